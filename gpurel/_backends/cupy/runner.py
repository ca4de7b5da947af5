"""Runs one program on one GPU, in pieces that fit its memory."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gpurel._backends.base import Array, Runner
from gpurel._backends.cupy import methods, sources
from gpurel._backends.cupy.device import THREADS_PER_BLOCK, Device
from gpurel._backends.tally import Tally
from gpurel._errors import BackendError
from gpurel._program.graph import Program

_TALLY_BLOCKS = 256
_COST_PER_LAUNCH = 2**33  # short enough for Ctrl-C and for a display's watchdog


class CupyRunner(Runner):
    def __init__(
        self, device: Device, program: Program, dtype: str, makers: Sequence[methods.Maker] = ()
    ) -> None:
        """`makers` take the place of the usual methods."""
        super().__init__(program, dtype)
        self._device, self._cupy = device, device.cupy
        makers = makers or methods.for_code(self.code, dtype)
        with device.current():
            self.method = makers[0](device, program, dtype)
            free = device.free_bytes()
        held = self.width + sum(self.code.inputs) + self.method.scratch
        brief = self.code.replicates_for(_COST_PER_LAUNCH)
        self.batch = max(1, min(free // (32 * held), brief, 2**24))
        self._limit = 2**31  # halved by each out-of-memory error

    def compute(self, seed: int, start: int, count: int, inputs: Any, by_replicate: bool) -> Any:
        """As `Method.compute`. It is for the work that `in_pieces` calls."""
        return self.method.compute(seed, start, count, inputs, by_replicate)

    def in_pieces(self, count: int, work: Callable[[int, int], None]) -> None:
        """Call ``work(offset, size)`` over a range, halving the size when memory runs out."""
        done = 0
        with self._device.current():
            while done < count:
                size = min(count - done, self._limit)
                try:
                    work(done, size)
                    done += size
                    continue
                except self._cupy.cuda.memory.OutOfMemoryError:
                    self._limit = size // 2
                if not self._limit:
                    raise BackendError(
                        "The GPU has no memory for even one replicate. Stop other programs that "
                        "use it, lower n, or choose backend='native'."
                    )
                self._cupy.get_default_memory_pool().free_all_blocks()

    def fill(self, seed: int, start: int, inputs: Array | None, out: Array) -> None:
        def work(offset: int, size: int) -> None:
            part = slice(offset, offset + size)
            rows = None if inputs is None else self._cupy.asarray(inputs[:, part].T.copy())
            out[:, part] = self._cupy.asnumpy(self.compute(seed, start + offset, size, rows, False))

        self.in_pieces(out.shape[1], work)

    def tally(self, seed: int, start: int, count: int, tally: Tally) -> None:
        cupy = self._cupy
        source = sources.with_precision(sources.device_code("cuda/tally.cu"), self.dtype)

        def work(offset: int, size: int) -> None:
            values = self.compute(seed, start + offset, size, None, False)
            cells = tally.counts.size + 1
            blank = np.zeros_like(tally.outside), np.zeros(cells, np.int64)
            ends = (_keys(np.full(cells, end).view(np.int64)) for end in (np.inf, -np.inf))
            state = [cupy.asarray(array) for array in (*blank, *ends)]
            windows = cupy.asarray(tally.places), cupy.asarray(tally.bounds)
            sizes = np.int64(size), np.int64(len(tally.windows))
            blocks = min(_TALLY_BLOCKS, -(-size // THREADS_PER_BLOCK))
            self._device.launch(source, "tally", blocks, values, *sizes, *windows, *state)
            outside, counts, minima, maxima = map(cupy.asnumpy, state)
            tally.absorb(
                outside, counts[:-1], *(_keys(k[:-1]).view(float) for k in (minima, maxima))
            )

        self.in_pieces(count, work)


def _keys(bits: Array) -> Array:
    """Map the bits of doubles to integers in the same order, or back: atomics need integers."""
    return bits ^ ((bits >> 63) & np.int64(2**63 - 1))
