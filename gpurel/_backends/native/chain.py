"""Lowers a pass to a chain of stages, each of which hands one value on in the registers."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from gpurel._backends.native.instructions import (
    BLOCK_ROWS,
    NOTHING,
    RUN,
    Instruction,
    Kind,
    Operand,
    encode,
)
from gpurel._backends.native.schedule import Group, needs_whole
from gpurel._backends.native.tile import Tile
from gpurel._program.graph import Step
from gpurel._program.operations import REDUCTIONS, SCANS

_HOLDS_ONLY = {"where": 0, "take": 1, "spline": 0, "polynomial": 0}  # this argument
_STATELESS = -1


class _Link(NamedTuple):
    number: int
    holds: list[int]  # which of its arguments are in the registers
    loads: bool  # whether they must be put there first


def as_pass(length: int, stages: list[Instruction]) -> list[Instruction]:
    return [encode("pass", 0, length, [], len(stages) + 1), *stages, _stage("end", length)]


def _stage(op: str, length: int, *args: Operand) -> Instruction:
    return encode(op, _STATELESS, length, args)


def adding(total: Operand, term: Operand) -> list[Instruction]:
    """A pass that adds a term to a total, in place."""
    held = Operand(0, total.size, Kind.HELD)
    stages = {"load": [term], "add": [held, total], "store": [total]}
    return as_pass(total.size, [_stage(op, total.size, *args) for op, args in stages.items()])


class Chain:
    def __init__(self, group: Group, tile: Tile) -> None:
        self._group, self._length, self._tile = group, group.length, tile
        self._members = set(group.steps)
        self._borrowed: list[Operand] = []
        self._free_blocks: list[Operand] = []
        self._spent: list[int] = []  # values whose rows later stages may overwrite

    def instructions(self) -> list[Instruction]:
        tile, links, stages = self._tile, list(self._links()), []
        reread = {
            arg
            for link in links
            for k, arg in enumerate(tile.steps[link.number].args)
            if link.loads or k not in link.holds
        }
        out_of_step = self._read_out_of_step()
        for link in links:
            number, step = link.number, tile.steps[link.number]
            if link.loads:
                stages.append(_stage("load", self._length, tile.places[step.args[link.holds[0]]]))
            stages.append(self._compute(link))
            self._retire({k for k in step.args if tile.last_reader[k] == number} - out_of_step)
            if step.op in REDUCTIONS:
                continue
            if tile.outlives(number, self._members):
                stages.append(_stage("store", self._length, tile.claim(number, self._spent)))
            elif number in reread:
                tile.places[number] = self._block()
                stages.append(_stage("store", self._length, tile.places[number]))
        for rows in self._borrowed:
            tile.give_back(rows)
        return as_pass(self._length, stages)

    def _links(self) -> Iterator[_Link]:
        held = None
        for number in self._group.steps:
            step = self._tile.steps[number]
            choices = self._holdable(step)
            loads = bool(choices) and all(step.args[k] != held for k in choices)
            held = step.args[choices[0]] if loads else held
            yield _Link(number, [k for k in choices if step.args[k] == held], loads)
            held = held if step.op in REDUCTIONS else number

    def _holdable(self, step: Step) -> list[int]:
        """The arguments that a stage can take in the registers, the best to load first."""
        args = [self._tile.steps[arg] for arg in step.args]
        if step.op == "take" and self._tile.places[step.args[1]].kind == Kind.CONSTANTS:
            return []
        if step.op in _HOLDS_ONLY:
            return [_HOLDS_ONLY[step.op]]
        choices = [k for k, arg in enumerate(args) if arg.size == self._length]
        return sorted(choices, key=lambda k: args[k].op == "constant")

    def _read_out_of_step(self) -> set[int]:
        """The values of which a block may still need rows that lie in an earlier block."""
        tile, found = self._tile, set()
        for step in (tile.steps[number] for number in self._group.steps):
            slices = {arg for arg in step.args if tile.owners[arg] != arg}
            found |= {tile.owners[arg] for arg in slices | needs_whole(step, tile.steps)}
        return found

    def _retire(self, values: set[int]) -> None:
        for number in sorted(values):
            if self._tile.places[number].kind == Kind.BLOCK:
                self._free_blocks.append(self._tile.places[number])
            elif number not in self._members:
                self._spent.append(number)

    def _compute(self, link: _Link) -> Instruction:
        step, held = self._tile.steps[link.number], Operand(0, self._length, Kind.HELD)
        args = [held if k in link.holds else self._tile.places[a] for k, a in enumerate(step.args)]
        state = _STATELESS
        if step.op in ("exponential", "integers"):
            args = [self._borrow(RUN)._replace(kind=Kind.RUN)]
            state = args[0].start
        elif step.op in REDUCTIONS:
            state = self._tile.claim(link.number).start
            if step.op in ("sum", "dot"):  # the last operand is for the total of partial sums
                args = [*[*args, NOTHING][:2], self._borrow(1)]
        elif step.op in SCANS or (step.op == "divide" and args[1].size < self._length):
            state = self._borrow(1).start
        return encode(step.op, state, self._length, args, *step.params)

    def _borrow(self, size: int) -> Operand:
        """Rows until the pass ends."""
        self._borrowed.append(self._tile.borrow(size))
        return self._borrowed[-1]

    def _block(self) -> Operand:
        if self._free_blocks:
            return self._free_blocks.pop()
        rows = self._borrow(min(self._length, BLOCK_ROWS))
        return Operand(rows.start, self._length, Kind.BLOCK)
