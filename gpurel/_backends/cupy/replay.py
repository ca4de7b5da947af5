"""A program as CuPy's array operations: the last resort, with a launch or more for each step."""

from __future__ import annotations

from typing import Any

import numpy as np

from gpurel._backends.array_api.replay import Replay
from gpurel._backends.cupy.device import Device
from gpurel._backends.cupy.method import Method
from gpurel._program.graph import Program

_VECTORS = 24  # that a replay holds at once, at most


class _DeviceReplay(Replay):
    def on_host(self, truth: Any) -> bool:
        return bool(truth.get())

    def row_sums(self, x: Any) -> Any:
        # CuPy's own reductions choose their order of addition by the shape of the batch.
        while x.shape[1] > 1:
            half = x.shape[1] // 2
            x = self._join([x[:, :half] + x[:, half : 2 * half], x[:, 2 * half :]])
        return x


class Arrays(Method):
    def __init__(self, device: Device, program: Program, dtype: str) -> None:
        self._cupy, self._code = device.cupy, program.code
        self._replay = _DeviceReplay(device.xp, dtype)
        self.scratch = _VECTORS * program.code.longest
        with np.errstate(over="ignore"):
            self._constants = self._replay.upload(program.constants)

    def compute(self, seed: int, start: int, count: int, inputs: Any, by_replicate: bool) -> Any:
        rows = self._replay.run(self._code, self._constants, seed, start, count, inputs)
        return rows if by_replicate else self._cupy.ascontiguousarray(rows.T)
