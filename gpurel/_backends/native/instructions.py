"""The format of the C++ interpreter's instructions, as `instructions.hpp` declares it."""

from __future__ import annotations

import enum
from collections.abc import Sequence
from typing import NamedTuple

from gpurel._program.operations import OPERATIONS

_ADDED = ("copy", "output", "pass", "load", "store", "end")
OPCODES = {name: code for code, name in enumerate((*OPERATIONS, *_ADDED))}
BLOCK_ROWS = 8  # the most that the stages of a pass hold at once
RUN = 32  # positions that a pass draws at once
PADDING = 1024  # bytes after the constants, which a vector load may reach into

Instruction = list[int]


class Kind(enum.IntEnum):
    """Where a value is. The last three exist only within a pass."""

    ROWS = 0
    CONSTANTS = 1
    HELD = 2  # in the registers
    BLOCK = 3  # in rows that keep just the block in hand
    RUN = 4  # in rows that keep one run of draws


class Operand(NamedTuple):
    start: int
    size: int
    kind: Kind = Kind.ROWS


NOTHING = Operand(0, 0)


def encode(op: str, out: int, size: int, args: Sequence[Operand], *params: int) -> Instruction:
    """`out` is the first row of the result. In a pass it is that of the state, or -1."""
    a, b, c = (*args, NOTHING, NOTHING, NOTHING)[:3]
    return [OPCODES[op], out, size, *a, *b, *c, *(*params, 0, 0, 0, 0)[:4]]
