"""Cuts a program into the stages that a team runs.

In an odd stage the team makes a pass for each size of vector. There values flow from step to step
in registers, every lane holding the same positions of each. In an even stage every lane computes
every scalar, and the team works on whole vectors in memory.
"""

from __future__ import annotations

from collections import defaultdict

from gpurel._program.graph import Code, Step
from gpurel._program.operations import LOOPS, REDUCTIONS

_WHOLE = ("constant", "input", "concatenate", "pick", *LOOPS)
_LOOKED_UP = {"take": 0, "rank": 0, "spline": 1, "polynomial": 1}  # the argument read at any place
_COUNTERS_PER_DRAW = 16  # beyond this, a merge sort is less work than a scan of the counters


def is_counted(step: Step) -> bool:
    """Whether a step draws integers that are sorted by counting."""
    return _draws_in_order(step) and step.params[1] <= _COUNTERS_PER_DRAW * step.size


def is_merged(step: Step) -> bool:
    """Whether a step fills a buffer in a pass, and sorts it afterwards."""
    return step.op in ("sort", "sort_by") or (_draws_in_order(step) and not is_counted(step))


def _draws_in_order(step: Step) -> bool:
    return step.op == "integers" and bool(step.params[2]) and step.size > 1


class Schedule:
    """The stage of each step. A step ``deliver`` is added for each output."""

    def __init__(self, code: Code) -> None:
        self.steps = list(code.steps)
        for k, output in enumerate(code.outputs):
            if size := code.steps[output].size:
                self.steps.append(Step("deliver", (output,), size, (k,)))
        self.stages: defaultdict[int, list[int]] = defaultdict(list)
        self.flows: dict[int, int] = {}  # the stage in which a vector is in registers
        self.kept: dict[int, int] = {}  # the last stage that needs a vector in memory
        self._ready: dict[int, int] = {}  # the first even stage in which all of a value is known
        self._owner: dict[int, int] = {}  # the vector whose memory a slice shares
        for number, step in enumerate(self.steps):
            self._add(number, step)

    def extent(self, step: Step) -> int:
        """The positions of the pass that computes a step, or 0 if none does."""
        if step.op in _WHOLE or is_counted(step):
            return 0
        if step.op == "slice":  # one value can be caught as it flows by; more share memory
            caught = step.size == 1 and step.args[0] in self.flows
            return self.steps[step.args[0]].size if caught else 0
        size = self.steps[step.args[0]].size if step.op in (*REDUCTIONS, "sort_by") else step.size
        return size if size > 1 else 0

    def _earliest_pass(self, step: Step, position: int) -> int:
        arg = step.args[position]
        in_order = arg in self.flows and _LOOKED_UP.get(step.op) != position
        return self.flows[arg] if in_order else self._ready[arg] + 1

    def _add(self, number: int, step: Step) -> None:
        if self.extent(step):
            stage = max((self._earliest_pass(step, k) for k in range(len(step.args))), default=1)
        else:
            stage = max((self._ready[arg] for arg in step.args), default=0)
        self.stages[stage].append(number)
        self._ready[number] = stage + stage % 2
        for arg in step.args:
            if self.steps[arg].size > 1 and self.flows.get(arg) != stage:
                self._keep(self._owner.get(arg, arg), stage)
        if step.size == 1 or step.op == "deliver":
            return
        if step.op == "slice":
            self._owner[number] = self._owner.get(step.args[0], step.args[0])
        elif stage % 2 and not is_merged(step):
            self.flows[number] = stage
        else:
            self._keep(number, self._ready[number])

    def _keep(self, number: int, stage: int) -> None:
        if self.steps[number].op not in ("constant", "input"):
            self.kept[number] = max(stage, self.kept.get(number, 0))
