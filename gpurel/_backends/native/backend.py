"""The CPU's tuned path: SIMD passes over cache-sized tiles, in C++."""

from __future__ import annotations

import copy
import os
from typing import Any

import numpy as np

from gpurel import _machine
from gpurel._backends.base import Array, Backend, Runner
from gpurel._backends.native.compiler import Compiler, compiler, is_wanted
from gpurel._backends.native.extension import extension
from gpurel._backends.native.instructions import PADDING
from gpurel._backends.native.lowering import lower
from gpurel._backends.tally import Tally
from gpurel._errors import BackendError
from gpurel._program.graph import Program

# Narrow tiles take a quarter of the memory. Samples past the limit get them, and so do those that
# are not short if a wide tile would outgrow the cache.
TILE_LIMIT, _SHORT, _CACHE = 2**16, 2**11, 3 * 2**20
_SHARED_SCRATCH = 2**29  # bytes for all threads; with that much in use, memory sets the pace
_COST_PER_CALL = 2**25  # a few milliseconds, so that Ctrl-C is prompt
_VALUES_PER_CALL = 2**18
_PADDING = np.zeros(PADDING // 4)


class NativeRunner(Runner):
    def __init__(self, program: Program, dtype: str, kernels: Any, wide_vectors: int) -> None:
        super().__init__(program, dtype)
        self._kernels, self._lowered = kernels, lower(program.code, kernels.vector_bytes)
        with np.errstate(over="ignore"):
            self._constants = np.concatenate([*program.constants, _PADDING], dtype=dtype)
        fits = self._lowered.rows * kernels.vector_bytes * wide_vectors <= _CACHE
        self._wide = self.code.longest <= (TILE_LIMIT if fits else _SHORT)
        row_bytes = kernels.vector_bytes * (wide_vectors if self._wide else 1)
        self.scratch_bytes = self._lowered.rows * row_bytes + 64
        self._scratch: Array | None = None
        self._compiles = is_wanted()
        self._compilers: dict[bool, Compiler] = {}  # by width
        self.granule = row_bytes // self._constants.itemsize
        self.batch = min(self.code.replicates_for(_COST_PER_CALL), _VALUES_PER_CALL // self.width)

    def fill(self, seed: int, start: int, inputs: Array | None, out: Array) -> None:
        if self._scratch is None:
            self._scratch = np.empty(self.scratch_bytes, np.uint8)
        # Both widths give the same bits, and the narrow one wastes less on a lone sample.
        wide = self._wide and 4 * out.shape[1] > self.granule
        if wide not in self._compilers:
            self._compilers[wide] = compiler(self._kernels, wide, self.code, out.itemsize)
        machine_code = self._compilers[wide].code_for(out.shape[1]) if self._compiles else None
        instructions, setup, _ = self._lowered
        self._kernels.run(
            wide, instructions, setup, machine_code, self._constants, self._scratch,
            seed, start, inputs, out,
        )  # fmt: skip

    def count(self, values: Array, tally: Tally) -> None:
        self._kernels.tally(values, tally.places, tally.bounds, *tally.state)


class NativeBackend(Backend):
    name = "native"

    def __init__(self) -> None:
        self._module = extension()
        available = self._module.supported()
        chosen = (os.environ.get("GPUREL_SIMD") or next(iter(available))).lower()
        chosen = "baseline" if chosen == "neon" and _machine.is_arm() else chosen
        if chosen not in available:
            raise BackendError(
                f"GPUREL_SIMD is {chosen!r}, but this processor offers {', '.join(available)}. "
                "Choose one of those, or unset it."
            )
        self._kernels = available[chosen]
        self.device = f"cpu ({chosen})"

    def runners(self, program: Program, dtype: str, workers: int) -> list[Runner]:
        first = NativeRunner(program, dtype, self._kernels, self._module.WIDE_VECTORS)
        workers = min(workers, max(2, _SHARED_SCRATCH // first.scratch_bytes))
        workers = _machine.copies_that_fit(first.scratch_bytes, workers, "The working space")
        return [copy.copy(first) for _ in range(workers)]
