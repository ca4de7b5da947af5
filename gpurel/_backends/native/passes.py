"""Lowers a pass to segments, each of which becomes one loop of machine code."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from gpurel._backends.native.instructions import (
    NOTHING,
    RUN,
    Instruction,
    Kind,
    Operand,
    encode,
    has_a_state,
)
from gpurel._backends.native.schedule import Group
from gpurel._backends.native.tile import Tile
from gpurel._program.graph import Step
from gpurel._program.operations import REDUCTIONS, SCANS

_DRAWS = ("exponential", "integers")
_UNFUSED = {"integers", "take", "spline", "power"}  # loops in C++, which go lane by lane
_CARRIED = {*REDUCTIONS, *SCANS}
_LONG = {"exponential", "exp", "expm1", "log", "log1p", "polynomial"}
_MOST_STEPS = 48


def _pass(length: int, body: list[Instruction]) -> list[Instruction]:
    return [encode("pass", Operand(0, length), (), len(body)), *body]


def _segment(length: int, body: list[Instruction], *, fuses: bool = True) -> list[Instruction]:
    has_state = any(map(has_a_state, body))
    return [encode("segment", Operand(0, length), (), len(body), has_state, fuses), *body]


def adding(total: Operand, term: Operand) -> list[Instruction]:
    """A pass that adds a term to a total, in place."""
    return _pass(total.size, _segment(total.size, [encode("add", total, [total, term])]))


def _is_one_loop(ops: Sequence[str], few_registers: bool) -> bool:
    """A loop is quickest if the processor can overlap its turns, which a second long formula
    would prevent, and if the registers hold all that it carries along for several columns."""
    long, carried = (sum(op in kind for op in ops) for kind in (_LONG, _CARRIED))
    beside_long = 1 if few_registers else 3
    fits = long <= 1 and carried <= (beside_long if long else 6)
    return fits and _UNFUSED.isdisjoint(ops)


def _segments(
    numbers: Sequence[int], steps: Sequence[Step], few_registers: bool
) -> Iterator[list[int]]:
    segment: list[int] = []
    notable: list[str] = []  # its operations that limit what may join it
    for number in numbers:
        op = steps[number].op
        fits = len(segment) < _MOST_STEPS and _is_one_loop([*notable, op], few_registers)
        if segment and not fits:
            yield segment
            segment, notable = [], []
        segment.append(number)
        if op in _LONG or op in _CARRIED or op in _UNFUSED:
            notable.append(op)
    yield segment


class Pass:
    """A segment overwrites nothing that it is given, since it may have to run a second time."""

    def __init__(self, group: Group, tile: Tile) -> None:
        self._group, self._length, self._tile = group, group.length, tile
        self._members = set(group.steps)
        self._states: list[Operand] = []
        self._runs: list[Operand] = []
        self._free: list[int] = []  # the starts of those that hold no value now
        draws = any(tile.steps[number].op in _DRAWS for number in group.steps)
        self._run_rows = RUN if draws else min(RUN, self._length)  # draws come in whole blocks

    def instructions(self, few_registers: bool) -> list[Instruction]:
        segments = _segments(self._group.steps, self._tile.steps, few_registers)
        body = [instruction for numbers in segments for instruction in self._lower(numbers)]
        for rows in (*self._states, *self._runs):
            self._tile.give_back(rows)
        return _pass(self._length, body)

    def _lower(self, numbers: list[int]) -> list[Instruction]:
        tile, own, instructions = self._tile, set(numbers), []
        # Draws are made before the segment starts, so no step of it may have used their rows.
        drawn = {k: self._run(Kind.RUN) for k in numbers if tile.steps[k].op in _DRAWS}
        spent: list[Operand] = []
        for number in numbers:
            step = tile.steps[number]
            args = [drawn[number]] if number in drawn else [tile.places[a] for a in step.args]
            ended = [
                tile.places[a] for a in sorted(set(step.args)) if tile.last_reader[a] == number
            ]
            self._free += [rows.start for rows in ended if rows.kind == Kind.LOCAL]
            spent += [rows for rows in ended if rows.kind == Kind.RUN]
            if step.op in REDUCTIONS or tile.outlives(number, self._members):
                tile.claim(number)
            elif step.op == "integers":
                tile.places[number] = drawn.pop(number)
            else:
                is_local = tile.last_reader[number] in own
                tile.places[number] = self._run(Kind.LOCAL if is_local else Kind.RUN)
            instructions.append(self._encode(step, tile.places[number], args))
        self._free += [rows.start for rows in (*spent, *drawn.values())]
        return _segment(self._length, instructions, fuses=step.op not in _UNFUSED)

    def _encode(self, step: Step, out: Operand, args: list[Operand]) -> Instruction:
        state = -1
        if step.op in _DRAWS:
            state = args[0].start
        elif step.op in REDUCTIONS:  # the last operand of a sum is for the total of its parts
            state, args = out.start, [*[*args, NOTHING][:2], self._state()]
        elif step.op in SCANS or (step.op == "divide" and args[1].size < self._length):
            state = self._state().start
        return encode(step.op, out, args, *step.params, state=state)

    def _state(self) -> Operand:
        self._states.append(self._tile.borrow(1))
        return self._states[-1]

    def _run(self, kind: Kind) -> Operand:
        if not self._free:
            self._runs.append(self._tile.borrow(self._run_rows))
            self._free.append(self._runs[-1].start)
        return Operand(self._free.pop(), self._length, kind)
