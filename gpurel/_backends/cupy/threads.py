"""A thread for each replicate, in one generated kernel."""

from __future__ import annotations

from typing import Any

import numpy as np

from gpurel._backends.cupy import codegen
from gpurel._backends.cupy.device import THREADS_PER_BLOCK, Device
from gpurel._backends.cupy.method import Method
from gpurel._program.graph import Program


class Threads(Method):
    def __init__(self, device: Device, program: Program, dtype: str) -> None:
        self._device, self._dtype, self._width = device, dtype, program.code.width
        self._source = codegen.kernel(program.code, dtype).source
        with np.errstate(over="ignore"):  # one more element, because an empty array has no address
            table = np.concatenate([*program.constants, [0.0]], dtype=dtype)
        self._constants = device.cupy.asarray(table)

    def compute(self, seed: int, start: int, count: int, inputs: Any, by_replicate: bool) -> Any:
        cupy, width = self._device.cupy, self._width
        out = cupy.empty((count, width) if by_replicate else (width, count), self._dtype)
        strides = (1, width) if by_replicate else (count, 1)
        rows = self._constants if inputs is None else cupy.ascontiguousarray(inputs)
        numbers = np.uint64(seed), np.uint64(start), *map(np.int64, (count, *strides))
        blocks = -(-count // THREADS_PER_BLOCK)
        self._device.launch(
            self._source, "replicates", blocks, out, self._constants, rows, *numbers
        )
        return out
