"""The format of the C++ interpreter's instructions, as `instructions.hpp` declares it."""

from __future__ import annotations

import enum
from collections.abc import Sequence
from typing import NamedTuple

from gpurel._program.operations import OPERATIONS

_ADDED = ("copy", "output", "pass", "segment")
OPCODES = {name: code for code, name in enumerate((*OPERATIONS, *_ADDED))}
RUN = 64  # positions that a pass takes through all its segments at a time
PADDING = 1024  # bytes after the constants, which a vector load may reach into

Instruction = list[int]


class Kind(enum.IntEnum):
    """Where a value is. The last two exist only within a pass, and keep just the run in hand."""

    ROWS = 0
    CONSTANTS = 1
    RUN = 2  # rows that a later segment reads
    LOCAL = 3  # rows that only this segment reads


class Operand(NamedTuple):
    start: int
    size: int
    kind: Kind = Kind.ROWS


NOTHING = Operand(0, 0)


def encode(
    op: str, out: Operand, args: Sequence[Operand] = (), *params: int, state: int = -1
) -> Instruction:
    """`state` is the row that a step of a pass carries along, or draws into."""
    a, b, c = (*args, NOTHING, NOTHING, NOTHING)[:3]
    return [OPCODES[op], *out, *a, *b, *c, state, *(*params, 0, 0, 0, 0)[:4]]


def has_a_state(instruction: Instruction) -> bool:
    return instruction[-5] >= 0
