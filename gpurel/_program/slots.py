"""Reuse of scratch memory between values whose lives do not overlap."""

from __future__ import annotations

import itertools
from collections import defaultdict

from gpurel._program.graph import Code


class Slots:
    """Hands out ranges of a scratch area, and takes them back."""

    def __init__(self) -> None:
        self.size = 0
        self._free: defaultdict[int, list[int]] = defaultdict(list)

    def claim(self, size: int) -> int:
        """Return the start of a free range."""
        if free := self._free[self._rounded(size)]:
            return free.pop()
        self.size += self._rounded(size)
        return self.size - self._rounded(size)

    def release(self, start: int, size: int) -> None:
        """Make a range free again."""
        self._free[self._rounded(size)].append(start)

    @staticmethod
    def _rounded(size: int) -> int:
        # Vectors of n - 1, n and n + 1 values then mostly share their ranges.
        return size if size == 1 else (size + 3) // 4 * 4


def last_uses(code: Code) -> list[int]:
    """For each step, the last step that reads it. Outputs are read after the last step."""
    last = list(range(len(code.steps)))
    for number, step in enumerate(code.steps):
        for arg in step.args:
            last[arg] = number
    for output in code.outputs:
        last[output] = len(code.steps)
    return last


def input_offsets(code: Code) -> list[int]:
    """Where each input starts when the inputs are laid end to end."""
    return [0, *itertools.accumulate(code.inputs)]
