"""Guesses whether a GPU would finish a job before the CPU. Each guess errs towards the CPU.

The CPU's speed and the times to compile are measured. A GPU's speed is reckoned from its count of
arithmetic units and from the kernels' counts of instructions.
"""

from __future__ import annotations

from typing import NamedTuple

from gpurel._program.graph import Code
from gpurel._program.operations import LOOPS

STARTING_SECONDS = 4.0  # to import CuPy or JAX, make a context, and compile the self-check
_CORE_SPEEDS = {"native": 1.3e10, "numpy": 5e8}  # `Code.cost` a second, at best
_COPYING_SPEED = 4e9  # bytes a second, from a GPU to pageable memory
_CLOCK = 1e9  # a second, which allows for stalls
_LANES, _INSTRUCTIONS = 64, 6  # of one multiprocessor, and for one unit of cost
_SLOW_LANES, _DOUBLE_INSTRUCTIONS = 2, 1.5  # the same for float64, on most cards
_FULL_DOUBLES = {(6, 0), (7, 0), (8, 0), (9, 0), (10, 0)}  # compute capabilities


class Work(NamedTuple):
    """All the simulations of one call, as judged from the first program."""

    code: Code
    replicates: float  # of that program, which would take as long as they do
    programs: int
    dtype: str
    workers: int


def on_cpu(work: Work, backend: str) -> float:
    """Seconds. A Python function sets the pace of any backend, so a GPU could save none."""
    if any(step.op == "call" for step in work.code.steps):
        return 0.0
    speed = _CORE_SPEEDS[backend] * work.workers * (1.5 if work.dtype == "float32" else 1)
    return work.replicates * work.code.cost / speed


def on_gpu(work: Work, speed: float, compiling_seconds: float) -> float:
    copying = 8 * work.code.width / _COPYING_SPEED
    running = work.replicates * (work.code.cost / speed + copying)
    return STARTING_SECONDS + work.programs * compiling_seconds + running


def speed_of_gpu(processors: int, capability: tuple[int, int], dtype: str) -> float:
    """`Code.cost` a second, in one fused kernel."""
    is_slow = dtype == "float64" and capability not in _FULL_DOUBLES
    return (
        processors
        * _CLOCK
        * (_SLOW_LANES / _DOUBLE_INSTRUCTIONS if is_slow else _LANES / _INSTRUCTIONS)
    )


def steps_in(code: Code) -> int:
    return sum(1 + (steps_in(step.params[0]) if step.op in LOOPS else 0) for step in code.steps)


def nvrtc_seconds(code: Code, *, in_teams: bool = False) -> float:
    """The sorts and scans of a warp or a block take far longer to compile than a thread's."""
    return 0.7 + steps_in(code) / (40 if in_teams else 800)
