"""Where each value of a program lies in the tile, and when its rows are free again."""

from __future__ import annotations

from collections.abc import Sequence

from gpurel._backends.native.instructions import NOTHING, Operand
from gpurel._backends.native.schedule import Group
from gpurel._program.graph import Code
from gpurel._program.slots import Slots


class Tile:
    def __init__(self, code: Code, groups: Sequence[Group], slots: Slots) -> None:
        self.steps, self._slots, self._outputs = code.steps, slots, set(code.outputs)
        self.places = [NOTHING] * len(code.steps)
        self._claimed: dict[int, Operand] = {}
        # A slice has no rows of its own. Outputs are delivered as soon as they exist.
        self.owners = list(range(len(code.steps)))
        self.last_reader = list(self.owners)
        for number in (number for group in groups for number in group.steps):
            step = code.steps[number]
            if step.op == "slice":
                self.owners[number] = self.owners[step.args[0]]
            for arg in step.args:
                self.last_reader[self.owners[arg]] = number

    def outlives(self, number: int, steps: set[int]) -> bool:
        """Whether a value is still needed after these steps."""
        return number in self._outputs or self.last_reader[number] not in steps

    def borrow(self, size: int) -> Operand:
        return Operand(self._slots.claim(size), size)

    def give_back(self, rows: Operand) -> None:
        self._slots.release(rows.start, rows.size)

    def claim(self, number: int) -> Operand:
        self.places[number] = self._claimed[number] = self.borrow(self.steps[number].size)
        return self.places[number]

    def inherit(self, number: int, arg: int) -> Operand:
        """Claim the rows of an argument of the same size, if nothing else will read it."""
        if self.last_reader[arg] != number or arg not in self._claimed:
            return self.claim(number)
        self.places[number] = self._claimed[number] = self._claimed.pop(arg)
        return self.places[number]

    def release_after(self, group: Group) -> None:
        members = set(group.steps)
        for number in group.steps:
            for owner in (self.owners[k] for k in (*self.steps[number].args, number)):
                if self.last_reader[owner] in members and owner in self._claimed:
                    self.give_back(self._claimed.pop(owner))
