"""The values that a recording's scalars have in some replicates, which show its usual paths."""

from __future__ import annotations

import functools

import numpy as np

from gpurel._backends import choice
from gpurel._backends.base import Array
from gpurel._engine.job import Job
from gpurel._program.graph import Node, ancestors
from gpurel._program.operations import ELEMENTWISE

_SEED = 0x7E57  # not that of the probes, which judge the paths on other replicates
_FEWEST, _MOST, _MOST_VALUES = 8, 256, 2**17


class Trial:
    def __init__(self, sample_size: int) -> None:
        self.count = min(_MOST, max(_FEWEST, _MOST_VALUES // max(1, sample_size)))
        self._known: dict[Node, Array] = {}
        self._vector = functools.lru_cache(maxsize=8)(lambda node: self._run([node]))

    def of(self, node: Node) -> Array:
        """A scalar in each replicate. Those on the way are kept, so a long path costs no more."""
        for scalar in ancestors([node], lambda each: each in self._known or not _is_simple(each)):
            if scalar not in self._known:
                self._known[scalar] = self._scalar(scalar)
        return np.broadcast_to(self._known[node], self.count)

    def _scalar(self, node: Node) -> Array:
        if node.op == "constant":
            return node.data
        if node.op == "slice":
            return self._vector(node.args[0])[node.params[0]].copy()
        if _is_simple(node):  # for which NumPy is much quicker than a job
            with np.errstate(all="ignore"):
                return 1.0 * getattr(np, node.op)(*(self._known[arg] for arg in node.args))
        return self._run([node])[0]

    def _run(self, outputs: list[Node]) -> Array:
        needed = ancestors(outputs, self._known.__contains__)
        given = [node for node in needed if node.args and node in self._known]
        new = [
            node
            for node in needed
            if node.size == 1 and node.args and node not in self._known and node not in outputs
        ]
        inputs = np.array([self.of(node) for node in given]) if given else None
        values = Job(choice.on_cpu(), [*new, *outputs], given, seed=_SEED).values(
            0, self.count, inputs
        )
        self._known.update(zip(new, values, strict=False))
        return values[len(new) :]


def _is_simple(node: Node) -> bool:
    return node.op in ELEMENTWISE and node.size == 1
