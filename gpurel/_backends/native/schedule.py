"""Groups the steps of a program into passes, each of which goes once through the positions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from gpurel._program.graph import Step
from gpurel._program.operations import ELEMENTWISE, REDUCTIONS, SCANS

_FUSED = {*ELEMENTWISE, *SCANS, "exponential", "take", "spline", "polynomial"}
_WHOLE_ARGUMENT = {"take": 0, "spline": 1, "polynomial": 1}
_MOST_STEPS = 256  # of a pass, whose values keep their rows until it ends


class Group(NamedTuple):
    """The steps of a pass over `length` positions, or a single other step if `length` is 0."""

    length: int
    steps: list[int]


def length_of(step: Step, steps: Sequence[Step]) -> int:
    """The length of a pass that can hold the step, or 0 if none can."""
    if step.op in REDUCTIONS:
        return steps[step.args[0]].size
    is_unsorted_draw = step.op == "integers" and not step.params[2]
    return step.size if step.op in _FUSED or is_unsorted_draw else 0


def needs_whole(step: Step, steps: Sequence[Step]) -> set[int]:
    """The arguments that must be complete before the step starts. It reads the others in step."""
    length, whole = length_of(step, steps), _WHOLE_ARGUMENT.get(step.op)
    return {arg for k, arg in enumerate(step.args) if k == whole or steps[arg].size != length}


class _Schedule:
    """Keeps one pass over vectors open. Scalar work moves out of its way, to either side.

    Work on vectors keeps its order, so few more of them are alive at once than without passes.
    """

    def __init__(self, steps: Sequence[Step]) -> None:
        self._steps = steps
        self.groups: list[Group] = []
        self._open = Group(0, [])
        self._after: list[int] = []
        self._passing: set[int] = set()  # of the open pass, and known position by position
        self._later: set[int] = set()  # known only once it has ended

    def add(self, number: int) -> None:
        step = self._steps[number]
        length = length_of(step, self._steps)
        waits = not self._later.isdisjoint(step.args)
        waits = waits or not self._passing.isdisjoint(needs_whole(step, self._steps))
        if length > 1:
            if waits or length != self._open.length or len(self._open.steps) == _MOST_STEPS:
                self.close(length)
            self._open.steps.append(number)
            (self._later if step.op in REDUCTIONS else self._passing).add(number)
        elif step.size > 1 and step.op not in ("slice", "constant"):
            self.close()
            self._append(number)
        elif waits:
            self._after.append(number)
            self._later.add(number)
        else:
            self._append(number)

    def close(self, next_length: int = 0) -> None:
        if self._open.steps:
            self.groups.append(self._open)
        for number in self._after:
            self._append(number)
        self._open, self._after = Group(next_length, []), []
        self._passing, self._later = set(), set()

    def _append(self, number: int) -> None:
        step = self._steps[number]
        length, last = length_of(step, self._steps), (self.groups or [Group(0, [])])[-1]
        if last.length == length == 1 and len(last.steps) < _MOST_STEPS:
            last.steps.append(number)
        elif last.length == 1 and step.op == "slice" and step.args[0] not in last.steps:
            self.groups.insert(-1, Group(0, [number]))  # where it breaks no chain
        else:
            self.groups.append(Group(length, [number]))


def schedule(steps: Sequence[Step], *, is_body: bool = False) -> list[Group]:
    """Every step once, each after its arguments.

    What is in place already comes first, where it breaks no pass: constants, and a loop's inputs.
    """
    plan, in_place = _Schedule(steps), ("constant", "input") if is_body else ("constant",)
    for number in sorted(range(len(steps)), key=lambda k: steps[k].op not in in_place):
        plan.add(number)
    plan.close()
    return plan.groups
