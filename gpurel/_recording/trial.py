"""The values that a recording's scalars have in some replicates, which show its usual paths."""

from __future__ import annotations

import numpy as np

from gpurel._backends import choice
from gpurel._backends.base import Array
from gpurel._engine.job import Job
from gpurel._program.graph import Node, ancestors

_SEED = 0x7E57  # not that of the probes, which judge the paths on other replicates
_FEWEST, _MOST, _MOST_VALUES = 8, 256, 2**17


class Trial:
    def __init__(self, sample_size: int) -> None:
        self.count = min(_MOST, max(_FEWEST, _MOST_VALUES // max(1, sample_size)))
        self._known: dict[Node, Array] = {}

    def of(self, node: Node) -> Array:
        """A scalar in each replicate. Those on the way are kept, so a long path costs no more."""
        if node not in self._known:
            needed = ancestors([node], self._known.__contains__)
            given = [each for each in needed if each in self._known]
            new = [
                each
                for each in needed
                if each.size == 1 and each not in self._known and (each.args or each is node)
            ]
            inputs = np.array([self._known[each] for each in given]) if given else None
            values = Job(choice.on_cpu(), new, given, seed=_SEED).values(0, self.count, inputs)
            self._known.update(zip(new, values, strict=True))
        return self._known[node]
