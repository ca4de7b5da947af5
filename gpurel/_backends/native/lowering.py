"""Lowers a program to the instructions of the C++ interpreter, and lays out its tile."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gpurel._program.graph import Code, Step
from gpurel._program.operations import BINARY, ELEMENTWISE, OPERATIONS, SCANS
from gpurel._program.slots import Slots, input_offsets, last_uses

OPCODES = {name: code for code, name in enumerate((*OPERATIONS, "copy", "output"))}
_IN_PLACE = {*ELEMENTWISE, *SCANS, "sort", "polynomial"}
# The arguments that an instruction can read straight from the constants.
_READS_CONSTANTS = dict.fromkeys(BINARY, (0, 1)) | {
    "dot": (0,),
    "take": (0, 1),
    "spline": (1,),
    "polynomial": (1,),
    "pick": (0,),
}


class Lowered(NamedTuple):
    instructions: NDArray[np.int64]
    setup: int  # how many of them run once, before the first tile
    rows: int


class _Operand(NamedTuple):
    start: int
    size: int
    is_constant: bool = False


_NONE = _Operand(0, 0)
_Delivery = Callable[[_Operand, int], object]  # takes a result, and its offset among them all


class _Lowering:
    def __init__(self, code: Code) -> None:
        self.slots = Slots()
        self.setup: list[list[int]] = []
        self.body: list[list[int]] = []
        self.scalars: dict[_Operand, _Operand] = {}
        self.inputs = input_offsets(code)
        sizes = {step.params[0]: step.size for step in code.steps if step.op == "constant"}
        self.constants = [0, *itertools.accumulate(sizes[slot] for slot in range(len(sizes)))]
        # Scalar constants fill their rows once, so those rows can never be shared.
        for slot, size in sizes.items():
            if size == 1:
                table = _Operand(self.constants[slot], 1, True)
                self.scalars[table] = _Operand(self.slots.claim(1), 1)
                self.setup.append(_encode("copy", self.scalars[table], [table]))

    def emit(self, op: str, out: _Operand, args: Sequence[_Operand], *params: int) -> None:
        self.body.append(_encode(op, out, args, *params))

    def lower(self, code: Code, deliver: _Delivery, outer: Sequence[_Operand] = ()) -> None:
        """Lower a program, or the body of a loop, whose inputs are in the `outer` places."""
        places: list[_Operand] = []
        owners, last = _live_ranges(code)
        held: dict[int, _Operand] = {}
        columns = _output_columns(code)
        for number, step in enumerate(code.steps):
            args = [places[arg] for arg in step.args]
            dying = {owners[a] for a in step.args if last[owners[a]] == number} & held.keys()
            if step.op == "constant":
                place = _Operand(self.constants[step.params[0]], step.size, True)
                place = self.scalars.get(place, place)
            elif step.op == "input" and outer:
                place = outer[step.params[0]]
            elif step.op == "slice":
                place = args[0]._replace(start=args[0].start + step.params[0], size=step.size)
            else:
                reused = next((k for k in dying if _can_overwrite(step, args, held[k])), None)
                dying.discard(reused)
                place = held[number] = self.claim(step.size) if reused is None else held.pop(reused)
                self.compute(step, place, args)
            places.append(place)
            for column in columns.get(number, ()):
                deliver(place, column)
            if last[owners[number]] == number:
                dying.add(owners[number])
            for owner in dying & held.keys():
                self.slots.release(*held.pop(owner)[:2])

    def claim(self, size: int) -> _Operand:
        return _Operand(self.slots.claim(size), size)

    def output(self, value: _Operand, column: int) -> None:
        self.compute(Step("output", (), value.size, (column,)), _Operand(0, value.size), [value])

    def compute(self, step: Step, out: _Operand, args: list[_Operand]) -> None:
        if step.op == "concatenate":
            self.concatenate(out, args)
        elif step.op == "loop":
            self.repeat(step, out, args, lambda term, _: self.emit("add", out, [out, term]))
        elif step.op == "iterate":
            self.iterate(step, out, args)
        elif step.op == "input":
            self.emit("input", out, [], self.inputs[step.params[0]])
        else:
            self.compute_with_temporaries(step, out, args)

    def copy(self, out: _Operand, value: _Operand, offset: int) -> _Operand:
        part = _Operand(out.start + offset, value.size)
        self.emit("copy", part, [value])
        return part

    def concatenate(self, out: _Operand, args: Sequence[_Operand]) -> list[_Operand]:
        """Copy values end to end, and return their new places."""
        offsets = itertools.accumulate((arg.size for arg in args[:-1]), initial=0)
        return [self.copy(out, arg, offset) for arg, offset in zip(args, offsets, strict=True)]

    def repeat(
        self,
        step: Step,
        out: _Operand,
        inputs: Sequence[_Operand],
        deliver: _Delivery,
        *args: _Operand,
    ) -> None:
        """Emit the instruction of a loop, followed by its body."""
        body, count = step.params
        position = len(self.body)
        self.lower(body, deliver, inputs)
        self.body.insert(position, _encode(step.op, out, args, len(self.body) - position, count))

    def iterate(self, step: Step, out: _Operand, args: Sequence[_Operand]) -> None:
        parts = len(step.params[0].outputs)
        state = self.concatenate(out, args[:parts])
        following = self.claim(out.size)  # the body reads the old state until it ends
        deliver = functools.partial(self.copy, following)
        self.repeat(step, out, [*state, *args[parts:]], deliver, following)
        self.slots.release(*following[:2])

    def compute_with_temporaries(self, step: Step, out: _Operand, args: list[_Operand]) -> None:
        direct = _READS_CONSTANTS.get(step.op, ())
        if step.op == "take" and args[1].is_constant:
            direct = (1,)
        temporaries = []
        for position, arg in enumerate(args):
            if arg.is_constant and position not in direct:
                args[position] = self.claim(arg.size)
                temporaries.append(args[position])
                self.emit("copy", args[position], [arg])
        if step.op == "integers":
            args = temporaries = [self.claim(_sorting_rows(step.size, step.params[1]))]
        self.emit(step.op, out, args, *step.params)
        for temporary in temporaries:
            self.slots.release(*temporary[:2])


def _encode(op: str, out: _Operand, args: Sequence[_Operand], *params: int) -> list[int]:
    a, b, c = (*args, _NONE, _NONE, _NONE)[:3]
    return [OPCODES[op], out.start, out.size, *a, *b, *c, *(*params, 0, 0, 0, 0)[:4]]


def _sorting_rows(size: int, bound: int) -> int:
    """Room for 16-bit copies of small indices, or a count of each. A row has 16 bytes or more."""
    return 1 + max(size // 2 if bound < 2**15 else 0, bound // 4)


def _live_ranges(code: Code) -> tuple[list[int], list[int]]:
    """Each step's owner of rows (a slice has none of its own), and each owner's last reader."""
    last = last_uses(code._replace(outputs=()))  # outputs are delivered as soon as they exist
    owners = list(range(len(code.steps)))
    for number, step in enumerate(code.steps):
        if step.op == "slice":
            owners[number] = owners[step.args[0]]
            last[owners[number]] = max(last[owners[number]], last[number])
    return owners, last


def _output_columns(code: Code) -> dict[int, list[int]]:
    columns: dict[int, list[int]] = {}
    column = 0
    for output in code.outputs:
        columns.setdefault(output, []).append(column)
        column += code.steps[output].size
    return columns


def _can_overwrite(step: Step, args: Sequence[_Operand], rows: _Operand) -> bool:
    """Whether the step reads each of these rows only just before it would write it."""
    overlapping = [a for a in args if not a.is_constant and 0 <= a.start - rows.start < rows.size]
    return step.op in _IN_PLACE and rows.size == step.size and all(a == rows for a in overlapping)


def _keeping_integers(code: Code) -> Code:
    """Mark the integer draws that serve only as positions, and the look-ups that read them."""
    steps = code.steps
    kept = {k for k, step in enumerate(steps) if step.op == "integers"} - set(code.outputs)
    for step in steps if kept else ():
        for position, arg in enumerate(step.args):
            looks_up = arg in kept and (step.op, position) == ("take", 1)
            if not (looks_up and steps[arg].params[1] <= steps[step.args[0]].size):
                kept.discard(arg)
    marked = (
        step._replace(params=(*step.params, 1)) if kept & {k, *step.args} else step
        for k, step in enumerate(steps)
    )
    return code._replace(steps=tuple(marked))


@functools.lru_cache(maxsize=128)
def lower(code: Code) -> Lowered:
    """Return the instructions for a program, whose constants are laid end to end."""
    lowering = _Lowering(code)
    lowering.lower(_keeping_integers(code), lowering.output)
    instructions = np.array(lowering.setup + lowering.body, dtype=np.int64)
    return Lowered(instructions, len(lowering.setup), lowering.slots.size)
