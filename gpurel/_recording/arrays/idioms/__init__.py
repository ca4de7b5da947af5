"""The rest of NumPy, written on stand-ins in terms of what the recording array can do.

Importing a module fills the tables that `StandIn` dispatches on.
"""

from gpurel._recording.arrays.idioms import counting as counting
from gpurel._recording.arrays.idioms import indexing as indexing
from gpurel._recording.arrays.idioms import methods as methods
from gpurel._recording.arrays.idioms import shapes as shapes
from gpurel._recording.arrays.idioms import summaries as summaries
