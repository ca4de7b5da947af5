"""The replicates on which a recording is compared with its function."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gpurel._backends import choice
from gpurel._backends.base import Array
from gpurel._engine.job import Job
from gpurel._program import build
from gpurel._program.graph import Node, flatten

_SEED = 0x5EED
_ORDINARY = 2
_FOR_PATHS = 16
_BY_CHANCE = 2  # strays that say little of their share
_MOST_CANDIDATES = 1024
_MOST_VALUES, _MOST_COST = 2**14, 2**20  # some tenths of a millisecond each


def compute(nodes: Sequence[Node], count: int = 1) -> list[Array]:
    """The values of a few replicates, as a ``(count, size)`` array for each node."""
    if all(node.op == "constant" for node in nodes):
        return [np.tile(node.data, (count, 1)) for node in nodes]
    values = Job(choice.on_cpu(), nodes, seed=_SEED).values(0, count, order="F").T
    return np.split(values, np.cumsum([node.size for node in nodes[:-1]]), axis=1)


def ordinary(nodes: Sequence[Node]) -> list[Array]:
    return compute(nodes, _ORDINARY)


class Probes(NamedTuple):
    samples: list[Array]
    values: Array
    strays: float  # their share of the candidates, at a low estimate


def telling(samples: Sequence[Node], value: Node, path: Node | None) -> Probes:
    """Ordinary replicates, one on each path, and those with an extreme time or value.

    Rare branches and undefined values lie there. ``argmax`` takes a NaN first.
    """
    nodes = [*samples, value, path or build.constant(1)]
    code = flatten(nodes).code
    affordable = min(_MOST_CANDIDATES, _MOST_VALUES // code.width, _MOST_COST // code.cost)
    *values, paths = compute(nodes, max(_ORDINARY if path is None else _FOR_PATHS, affordable))
    kept = np.flatnonzero(paths)
    chosen = {
        *kept[:_ORDINARY],
        *kept[np.unique(paths[kept], return_index=True)[1]],
    }
    for x in (x[kept] for x in values if kept.size):
        chosen.update(kept[position // x.shape[1]] for position in (x.argmin(), x.argmax()))
    *rows, results = (x[np.array(sorted(chosen), int)] for x in values)
    return Probes(rows, results, (len(paths) - kept.size - _BY_CHANCE) / len(paths))
