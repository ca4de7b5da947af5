"""Chooses how a program is computed on a GPU. Only the program and the precision decide."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from gpurel._backends.cupy import codegen
from gpurel._backends.cupy.device import Device
from gpurel._backends.cupy.method import Method
from gpurel._backends.cupy.replay import Arrays
from gpurel._backends.cupy.threads import Threads
from gpurel._program.graph import Code, Program

Maker = Callable[[Device, Program, str], Method]

# The driver reserves local memory for every thread that could be resident, several GB at 16 KB.
LOCAL_BYTES_LIMIT = 16 * 1024


def for_code(code: Code, dtype: str) -> list[Maker]:
    """The best first. Each of the others serves if the device refuses those before it."""
    local = codegen.kernel(code, dtype).array_size * np.dtype(dtype).itemsize
    return [Threads, Arrays] if local <= LOCAL_BYTES_LIMIT else [Arrays]
