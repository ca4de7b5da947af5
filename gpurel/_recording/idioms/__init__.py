"""The rest of NumPy, written on stand-ins in terms of what the recording array can do.

Importing a module fills the tables that `StandIn` dispatches on.
"""

from gpurel._recording.idioms import counting as counting
from gpurel._recording.idioms import indexing as indexing
from gpurel._recording.idioms import methods as methods
from gpurel._recording.idioms import shapes as shapes
from gpurel._recording.idioms import summaries as summaries
