"""The replicates on which a recording is compared with its function."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from gpurel._backends import choice
from gpurel._backends.base import Array
from gpurel._engine.job import Job
from gpurel._program.graph import Node, flatten

_SEED = 0x5EED
_ORDINARY = 2
_MOST_CANDIDATES = 1024
_MOST_VALUES, _MOST_COST = 2**14, 2**20  # some tenths of a millisecond each


def compute(nodes: Sequence[Node], count: int = 1) -> list[Array]:
    """The values of a few replicates, as a ``(count, size)`` array for each node."""
    if all(node.op == "constant" for node in nodes):
        return [np.tile(node.data, (count, 1)) for node in nodes]
    values = Job(choice.on_cpu(), nodes, seed=_SEED).values(0, count, order="F").T
    return np.split(values, np.cumsum([node.size for node in nodes[:-1]]), axis=1)


def telling(nodes: Sequence[Node]) -> list[Array]:
    """As `compute`, for some ordinary replicates and those in which a node is at its extremes.

    Rare branches and undefined values lie there. ``argmax`` takes a NaN first.
    """
    code = flatten(nodes).code
    affordable = min(_MOST_CANDIDATES, _MOST_VALUES // code.width, _MOST_COST // code.cost)
    values = compute(nodes, max(_ORDINARY, affordable))
    chosen = set(range(_ORDINARY))
    for x in values:
        chosen.update(int(position) // x.shape[1] for position in (x.argmin(), x.argmax()))
    return [x[sorted(chosen)] for x in values]
