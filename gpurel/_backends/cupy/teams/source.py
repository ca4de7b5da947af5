"""Turns a program into one CUDA kernel, in which each team computes a replicate at a time."""

from __future__ import annotations

import functools
import itertools
from typing import NamedTuple

import numpy as np

from gpurel._backends.cupy.sources import device_code, with_precision
from gpurel._backends.cupy.teams.memory import Place, Scratch, padded
from gpurel._backends.cupy.teams.scope import Scope
from gpurel._backends.cupy.teams.values import Sink
from gpurel._program.graph import Code, Program, Step
from gpurel._program.slots import input_offsets

SHARED_BYTES = 32 * 1024  # of a block. A processor has 64 KB to 228 KB for all of its blocks.


class Shape(NamedTuple):
    warps: int  # of a team
    teams: int  # of a block

    @property
    def threads(self) -> int:
        return 32 * self.warps * self.teams


class Kernel(NamedTuple):
    source: str
    scratch: int  # values that each team keeps in global memory


def constant_table(program: Program, dtype: str) -> np.ndarray:
    """The constants end to end, each in whole quads."""
    parts = [np.pad(values, (0, padded(values.size) - values.size)) for values in program.constants]
    with np.errstate(over="ignore"):  # one more element, because an empty array has no address
        return np.concatenate([*parts, [0.0]], dtype=dtype)


def _sinks(code: Code) -> list[Sink]:
    columns = itertools.accumulate((code.steps[k].size for k in code.outputs[:-1]), initial=0)
    return [
        Sink(
            f"if (team.lane == 0) out[{column} * value_stride] = {{value}};",
            f"store<{{size}}>(out + {column} * value_stride, i, {{value}}, value_stride);",
        )
        for column in columns
    ]


@functools.lru_cache(maxsize=128)
def kernel(code: Code, dtype: str, shape: Shape) -> Kernel:
    """Return the source of the kernel ``teams``. It reads its constants from `constant_table`."""
    sizes = (padded(step.size) for step in code.steps if step.op == "constant")
    starts, offsets = [0, *itertools.accumulate(sizes)], input_offsets(code)

    def source(step: Step) -> Place:
        if step.op == "constant":
            return Place("constants", starts[step.params[0]])
        return Place(f"inputs + row * {offsets[-1]}", offsets[step.params[0]], in_quads=False)

    scratch = Scratch(SHARED_BYTES // shape.teams, np.dtype(dtype).itemsize)
    lines = Scope(code, "v", scratch, _sinks(code)).lines(source)
    head = (
        f"constexpr int kTeamWarps = {shape.warps}, kTeams = {shape.teams};\n"
        f"constexpr long long kNear = {scratch.near}, kFar = {scratch.far};\n"
    )
    frame = device_code("cuda/teams.cu").replace("// PROGRAM", "\n    ".join(lines))
    return Kernel(with_precision(head + frame, dtype), scratch.far)
