"""Chooses how a program is computed on a GPU. Only the program and the precision decide."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from gpurel._backends.cupy import codegen
from gpurel._backends.cupy.device import Device
from gpurel._backends.cupy.method import Method
from gpurel._backends.cupy.replay import Arrays
from gpurel._backends.cupy.teams import Blocks, Warps
from gpurel._backends.cupy.threads import Threads
from gpurel._program.graph import Code, Program

Maker = Callable[[Device, Program, str], Method]

# The driver reserves local memory for every thread that could be resident, several GB at 16 KB.
LOCAL_BYTES_LIMIT = 16 * 1024
# The longest samples of a thread and of a warp. A warp takes 128 positions at a time and a block
# 1,024, so beyond these at least two thirds of their lanes have work.
THREAD_LIMIT, WARP_LIMIT = 256, 2048


def for_code(code: Code, dtype: str) -> list[Maker]:
    """The best first. Each of the others serves if the device refuses those before it.

    Each method adds in its own order. So the sample's size decides wherever it can, since another
    statistic in the program does not change that.
    """
    if needs_teams(code):
        return [_team_for(_sample_size(code)), Arrays]
    local = codegen.kernel(code, dtype).array_size * np.dtype(dtype).itemsize
    others = [_team_for(code.longest), Arrays]
    return [Threads, *others] if local <= LOCAL_BYTES_LIMIT else others


def needs_teams(code: Code) -> bool:
    return _sample_size(code) > THREAD_LIMIT


def _sample_size(code: Code) -> int:
    given = (step.size for step in code.steps if step.op in ("input", "exponential", "integers"))
    return max(given, default=0)


def _team_for(size: int) -> Maker:
    return Warps if size <= WARP_LIMIT else Blocks
