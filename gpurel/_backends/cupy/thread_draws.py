"""The code of the draws, in a kernel in which each thread computes one replicate."""

from __future__ import annotations

from collections.abc import Sequence

from gpurel._program.graph import Code, Step
from gpurel._program.operations import LOOPS

_MOST_IN_REGISTERS, _BYTE = 128, 256  # a thread has at most 255 registers
_DRAWS_IN_A_BLOCK = {"exponential": 2, "integers": 4}
_MOST_UNROLLED_STEPS = 64  # in a longer pass the draws matter little, and compiling takes long


def integer(name: str) -> str:
    """The variable that holds the latest of some integer draws, before it becomes a real."""
    return f"{name}_integer"


def drawing(step: Step, name: str, at: str) -> tuple[list[str], str]:
    """Return the declarations that a step needs, and the expression of its next draw."""
    stream, state = f"Draws{{seed, replicate, {step.params[0]}u}}", f"{name}_"
    if step.op == "exponential":
        return [f"auto {state} = {stream};"], f"{state}.exponential<real>({at})"
    bound, arguments = f"{step.params[1]}u", at
    if _is_sorted(step):
        kind = "SortedInRegisters" if _fits_registers(step) else "SortedInMemory"
        stream = f"{kind}<{step.size}, {bound}>({stream})"
    else:
        arguments += f", {bound}"
    declarations = [f"auto {state} = {stream};", f"u32 {integer(name)} = 0;"]
    return declarations, f"real({integer(name)} = {state}.integer({arguments}))"


def unrolling(steps: Sequence[Step]) -> list[str]:
    """The pragma with which a pass uses whole Philox blocks, and never asks if it needs one."""
    factor = max(_DRAWS_IN_A_BLOCK.get(step.op, 1) for step in steps)
    worthwhile = factor > 1 and factor * len(steps) <= _MOST_UNROLLED_STEPS
    return [f"#pragma unroll {factor}"] if worthwhile else []


def array_size(code: Code) -> int:
    """How many sorted draws a thread keeps in local memory."""
    own = sum(step.size for step in code.steps if _is_sorted(step) and not _fits_registers(step))
    return own + sum(array_size(step.params[0]) for step in code.steps if step.op in LOOPS)


def _is_sorted(step: Step) -> bool:
    return step.op == "integers" and step.params[2] and step.size > 1


def _fits_registers(step: Step) -> bool:
    return step.size <= _MOST_IN_REGISTERS and step.params[1] <= _BYTE
