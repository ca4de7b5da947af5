"""Cuts a program into the passes of a kernel in which each thread computes one replicate."""

from __future__ import annotations

from collections.abc import Collection

from gpurel._program.graph import Code, Step
from gpurel._program.operations import ELEMENTWISE, LOOPS, REDUCTIONS, SCANS

_IN_ORDER = {*ELEMENTWISE, *REDUCTIONS, *SCANS, "slice", "spline", "polynomial", "sort", "sort_by"}


class Stages:
    """When each step of a program runs. The steps in `sources` are in memory from the start.

    Stage 2k is straight-line code, and stage 2k + 1 is a pass. In its pass, element e of a value
    is in a register when ``i == shift + e``.
    """

    def __init__(self, code: Code, sources: Collection[int]) -> None:
        self.steps = code.steps
        self.stage: dict[int, int] = dict.fromkeys(sources, -1)
        self.shift: dict[int, int] = {}
        self.flowing: set[int] = set()  # vectors that pass through a register
        self.last_read: dict[int, int] = {}  # of the vectors that need memory
        for number, step in enumerate(self.steps):
            if number not in sources:
                self._schedule(number, step)

    def _in_order(self, step: Step) -> tuple[int, ...]:
        """The arguments that a step reads one position at a time."""
        if step.op in ("take", "rank"):
            return step.args[1:]
        return step.args if step.op in _IN_ORDER else ()

    def _extent(self, step: Step) -> int:
        return self.steps[step.args[0]].size if step.op in (*REDUCTIONS, "sort_by") else step.size

    def _schedule(self, number: int, step: Step) -> None:
        ordered = [arg for arg in self._in_order(step) if arg in self.flowing]
        if step.op in ("take", "rank") and step.args[0] == step.args[1]:
            ordered = []
        ready = [self.stage[a] + (self.stage[a] % 2 and a not in ordered) for a in step.args]
        stage = max([0, *ready])
        shifts = {self.shift[arg] for arg in ordered if self.stage[arg] == stage}
        in_pass = self._extent(step) > 1 or (step.op == "slice" and bool(shifts))
        if step.op in LOOPS or not in_pass:
            stage += stage % 2
        elif len(shifts) > 1:
            stage, shifts = stage + 2, set()
        else:
            stage |= 1
        self.stage[number] = stage
        self.shift[number] = shifts.pop() + self._skip(step) if shifts and stage % 2 else 0
        for arg in step.args:
            if self.steps[arg].size > 1 and self.stage[arg] != stage:
                self.last_read[arg] = max(stage, self.last_read.get(arg, 0))
        if step.size > 1 and step.op in ("sort", "sort_by", *LOOPS):
            self.last_read[number] = stage + 1
        elif step.size > 1:
            self.flowing.add(number)

    @staticmethod
    def _skip(step: Step) -> int:
        return int(step.params[0]) if step.op == "slice" else 0
