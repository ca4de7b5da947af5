"""Values that are recorded as floats, but are integers in some replicates, as ``max(0, t)`` is.

Arithmetic gives the same either way. An array of such values cuts short what is stored in it.
"""

from __future__ import annotations

import numpy as np

from gpurel._program.graph import Node, ancestors
from gpurel._program.traced import Traced
from gpurel._recording.control import paths

_CAUSE = "it fills an array that may hold integers (write 0.0 for 0, or give dtype=float)"
_GIVE_FLOATS = {"divide", "sqrt", "exp", "expm1", "log", "log1p"}


def declare(node: Node) -> None:
    paths.current().loose[node] = True


def may_be_integers(x: Traced) -> bool:
    known = paths.current().loose
    for node in ancestors([x.node], known.__contains__) if known else ():
        if node not in known:
            known[node] = node.op not in _GIVE_FLOATS and any(known[arg] for arg in node.args)
    return known.get(x.node, False)


def require_floats(x: Traced) -> None:
    """Guard against replicates in which this array of floats may have had an integer type."""
    if x.ndim and not x.boolean and may_be_integers(x):
        paths.require(np.any(x != np.floor(x)), _CAUSE)
