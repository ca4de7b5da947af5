"""The reference backend: the array replay on NumPy. It needs no compiler."""

from __future__ import annotations

import numpy as np

from gpurel._backends.array_api.replay import Replay
from gpurel._backends.base import Array, Backend, Runner
from gpurel._program.graph import Program

_VALUES_IN_CACHE = 2**16


class NumpyRunner(Runner):
    def __init__(self, program: Program, dtype: str) -> None:
        super().__init__(program, dtype)
        self._replay = Replay(np, dtype)
        with np.errstate(over="ignore"):
            self._constants = self._replay.upload(program.constants)
        self.batch = max(1, min(_VALUES_IN_CACHE // self.code.longest, 2**28 // self.code.cost))

    def fill(self, seed: int, start: int, inputs: Array | None, out: Array) -> None:
        rows = None if inputs is None else np.ascontiguousarray(inputs.T)
        with np.errstate(all="ignore"):
            out[...] = self._replay.run(
                self.code, self._constants, seed, start, out.shape[1], rows
            ).T


class NumpyBackend(Backend):
    name = "numpy"
    device = "cpu"

    def runners(self, program: Program, dtype: str, workers: int) -> list[Runner]:
        return [NumpyRunner(program, dtype)] * workers
