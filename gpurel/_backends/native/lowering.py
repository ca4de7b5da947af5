"""Lowers a program to the instructions of the C++ interpreter."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gpurel._backends.native.instructions import RUN, Instruction, Kind, Operand, encode
from gpurel._backends.native.passes import Pass, adding
from gpurel._backends.native.positions import keeping_integers, looking_up_less
from gpurel._backends.native.schedule import schedule
from gpurel._backends.native.tile import Tile
from gpurel._program.graph import Code, Step
from gpurel._program.slots import Slots, input_offsets


class Lowered(NamedTuple):
    instructions: NDArray[np.int64]
    setup: int  # how many of them run once, before the first tile
    rows: int


_Delivery = Callable[[Operand, int], object]  # takes a result, and its offset among them all


class _Lowering:
    def __init__(self, code: Code, few_registers: bool) -> None:
        self.slots, self.few_registers = Slots(), few_registers
        self.setup: list[Instruction] = []
        self.body: list[Instruction] = []
        self.inputs = input_offsets(code)
        sizes = {step.params[0]: step.size for step in code.steps if step.op == "constant"}
        starts = itertools.accumulate((sizes[slot] for slot in range(len(sizes))), initial=0)
        self.constants = [
            self.constant(start, sizes[slot])
            for slot, start in zip(range(len(sizes)), starts, strict=False)
        ]

    def constant(self, start: int, size: int) -> Operand:
        """Scalar constants fill their rows once, so those rows can never be shared."""
        table = Operand(start, size, Kind.CONSTANTS)
        if size != 1:
            return table
        row = self.claim(1)
        self.setup.append(encode("copy", row, [table]))
        return row

    def emit(self, op: str, out: Operand, args: Sequence[Operand], *params: int) -> None:
        self.body.append(encode(op, out, args, *params))

    def claim(self, size: int) -> Operand:
        return Operand(self.slots.claim(size), size)

    def lower(self, code: Code, deliver: _Delivery, outer: Sequence[Operand] = ()) -> None:
        """Lower a program, or the body of a loop, whose inputs are in the `outer` places."""
        groups, columns = schedule(code.steps, is_body=bool(outer)), _output_columns(code)
        tile = Tile(code, groups, self.slots)
        for group in groups:
            if group.length:
                self.body += Pass(group, tile).instructions(self.few_registers)
            else:
                self.place(group.steps[0], tile, outer)
            for number in group.steps:
                for column in columns.get(number, ()):
                    deliver(tile.places[number], column)
            tile.release_after(group)

    def place(self, number: int, tile: Tile, outer: Sequence[Operand]) -> None:
        """Lower a step that stands in no pass."""
        step = tile.steps[number]
        args = [tile.places[arg] for arg in step.args]
        if step.op == "constant":
            tile.places[number] = self.constants[step.params[0]]
        elif step.op == "input" and outer:
            tile.places[number] = outer[step.params[0]]
        elif step.op == "slice":
            start = args[0].start + step.params[0]
            tile.places[number] = args[0]._replace(start=start, size=step.size)
        elif step.op == "sort":
            self.compute(step, tile.inherit(number, step.args[0]), args)
        else:
            self.compute(step, tile.claim(number), args)

    def output(self, value: Operand, column: int) -> None:
        self.compute(Step("output", (), value.size, (column,)), Operand(0, value.size), [value])

    def compute(self, step: Step, out: Operand, args: list[Operand]) -> None:
        if step.op == "concatenate":
            self.concatenate(out, args)
        elif step.op == "loop":
            self.repeat(step, out, args, lambda term, _: self.body.extend(adding(out, term)))
        elif step.op == "iterate":
            self.iterate(step, out, args)
        elif step.op == "input":
            self.emit("input", out, [], self.inputs[step.params[0]])
        elif step.op == "pick":
            self.emit("pick", out, args)
        else:
            self.compute_with_temporaries(step, out, args)

    def copy(self, out: Operand, value: Operand, offset: int) -> Operand:
        part = Operand(out.start + offset, value.size)
        self.emit("copy", part, [value])
        return part

    def concatenate(self, out: Operand, args: Sequence[Operand]) -> list[Operand]:
        """Copy values end to end, and return their new places."""
        offsets = itertools.accumulate((arg.size for arg in args[:-1]), initial=0)
        return [self.copy(out, arg, offset) for arg, offset in zip(args, offsets, strict=True)]

    def repeat(
        self,
        step: Step,
        out: Operand,
        inputs: Sequence[Operand],
        deliver: _Delivery,
        *args: Operand,
    ) -> None:
        """Emit the instruction of a loop, followed by its body."""
        body, count = step.params
        position = len(self.body)
        self.lower(body, deliver, inputs)
        length = len(self.body) - position
        self.body.insert(position, encode(step.op, out, args, length, count))

    def iterate(self, step: Step, out: Operand, args: Sequence[Operand]) -> None:
        parts = len(step.params[0].outputs)
        state = self.concatenate(out, args[:parts])
        following = self.claim(out.size)  # the body reads the old state until it ends
        deliver = functools.partial(self.copy, following)
        self.repeat(step, out, [*state, *args[parts:]], deliver, following)
        self.slots.release(*following[:2])

    def compute_with_temporaries(self, step: Step, out: Operand, args: list[Operand]) -> None:
        temporaries = []
        for position, arg in enumerate(args):
            if arg.kind == Kind.CONSTANTS:
                args[position] = self.claim(arg.size)
                temporaries.append(args[position])
                self.emit("copy", args[position], [arg])
        if step.op == "integers":
            args = temporaries = [self.claim(_sorting_rows(step.size, step.params[1]))]
        self.emit(step.op, out, args, *step.params)
        for temporary in temporaries:
            self.slots.release(*temporary[:2])


def _sorting_rows(size: int, bound: int) -> int:
    """Room for 16-bit copies of small indices, or a byte for each value. A lane has 4 or more."""
    return 1 + max((size + RUN) // 2 if bound < 2**15 else 0, bound // 4)


def _output_columns(code: Code) -> dict[int, list[int]]:
    columns: dict[int, list[int]] = {}
    column = 0
    for output in code.outputs:
        columns.setdefault(output, []).append(column)
        column += code.steps[output].size
    return columns


@functools.lru_cache(maxsize=128)
def lower(code: Code, vector_bytes: int) -> Lowered:
    """Return the instructions for a program, whose constants are laid end to end."""
    lowering = _Lowering(code, few_registers=vector_bytes == 32)  # AVX2
    lowering.lower(keeping_integers(looking_up_less(code)), lowering.output)
    instructions = np.array(lowering.setup + lowering.body, dtype=np.int64)
    return Lowered(instructions, len(lowering.setup), lowering.slots.size)
