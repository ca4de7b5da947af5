"""NVIDIA GPUs through CuPy: one fused kernel for each program, or the replay for long samples."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._backends.array_api.replay import Replay
from gpurel._backends.base import Array, Backend, Runner
from gpurel._backends.cupy import codegen, sources
from gpurel._backends.tally import Tally
from gpurel._errors import BackendError
from gpurel._program.graph import Program

# Fused multiply-adds would let one statistic change the rounding of another in the same kernel.
OPTIONS = ("--std=c++17", "--fmad=false")
# The driver reserves local memory for every thread that could be resident, several GB at 16 KB.
LOCAL_BYTES_LIMIT = 16 * 1024
_THREADS_PER_BLOCK = 128
_TALLY_BLOCKS = 256
_COST_PER_LAUNCH = 2**33  # short enough for Ctrl-C and for a display's watchdog
_INSTALL = 'pip install ".[cuda13]" in gpurel\'s folder (".[cuda12]" for drivers before 580)'


class _DeviceReplay(Replay):
    def on_host(self, truth: Any) -> bool:
        return bool(truth.get())

    def row_sums(self, x: Any) -> Any:
        # CuPy's own reductions choose their order of addition by the shape of the batch.
        while x.shape[1] > 1:
            half = x.shape[1] // 2
            x = self._join([x[:, :half] + x[:, half : 2 * half], x[:, 2 * half :]])
        return x


class CupyRunner(Runner):
    def __init__(self, backend: CupyBackend, program: Program, dtype: str, device: int) -> None:
        super().__init__(program, dtype)
        self._backend, self._cupy, self._device = backend, backend.cupy, device
        itemsize = np.dtype(dtype).itemsize
        self._kernel = codegen.kernel(self.code, dtype)
        self.fused = self._kernel.array_size * itemsize <= LOCAL_BYTES_LIMIT
        self._replay = _DeviceReplay(backend.xp, dtype)
        with self._cupy.cuda.Device(device), np.errstate(over="ignore"):
            if self.fused:  # one more element, because an empty array has no address
                table = np.concatenate([*program.constants, [0.0]], dtype=dtype)
                self._constants = self._cupy.asarray(table)
            else:
                self._constants = self._replay.upload(program.constants)
            free = self._cupy.cuda.runtime.memGetInfo()[0]
            free += self._cupy.get_default_memory_pool().free_bytes()
        held = self.width + sum(self.code.inputs) + (0 if self.fused else 24 * self.code.longest)
        brief = self.code.replicates_for(_COST_PER_LAUNCH)
        self.batch = max(1, min(free // (32 * held), brief, 2**24))
        self._limit = 2**31  # halved by each out-of-memory error

    def compute(self, seed: int, start: int, count: int, inputs: Any, by_replicate: bool) -> Any:
        """Return replicates on the device, in rows or in columns. `inputs` has them in rows."""
        cupy = self._cupy
        if not self.fused:
            rows = self._replay.run(self.code, self._constants, seed, start, count, inputs)
            return rows if by_replicate else cupy.ascontiguousarray(rows.T)
        out = cupy.empty((count, self.width) if by_replicate else (self.width, count), self.dtype)
        strides = (1, self.width) if by_replicate else (count, 1)
        rows = self._constants if inputs is None else cupy.ascontiguousarray(inputs)
        numbers = np.uint64(seed), np.uint64(start), *map(np.int64, (count, *strides))
        blocks = -(-count // _THREADS_PER_BLOCK)
        self._backend.launch(
            self._kernel.source, "replicates", blocks, out, self._constants, rows, *numbers
        )
        return out

    def in_pieces(self, count: int, work: Callable[[int, int], None]) -> None:
        """Call ``work(offset, size)`` over a range, halving the size when memory runs out."""
        done = 0
        with self._cupy.cuda.Device(self._device):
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
            blocks = min(_TALLY_BLOCKS, -(-size // _THREADS_PER_BLOCK))
            self._backend.launch(source, "tally", blocks, values, *sizes, *windows, *state)
            outside, counts, minima, maxima = map(cupy.asnumpy, state)
            tally.absorb(
                outside, counts[:-1], *(_keys(k[:-1]).view(float) for k in (minima, maxima))
            )

        self.in_pieces(count, work)


def _keys(bits: Array) -> Array:
    """Map the bits of doubles to integers in the same order, or back: atomics need integers."""
    return bits ^ ((bits >> 63) & np.int64(2**63 - 1))


class CupyBackend(Backend):
    name = "cupy"
    accelerated = True

    def __init__(self) -> None:
        self.cupy = _import_cupy()
        try:
            self.count = self.cupy.cuda.runtime.getDeviceCount()
            names = [
                self.cupy.cuda.runtime.getDeviceProperties(k)["name"] for k in range(self.count)
            ]
        except RuntimeError as error:
            raise BackendError(
                f"CuPy finds no working NVIDIA driver and GPU ({error}). CUDA 13 needs driver 580 "
                "or later, and CUDA 12 driver 525. In Docker, add --gpus all."
            ) from error
        if not names:
            raise BackendError("CuPy finds no GPU. Check nvidia-smi and CUDA_VISIBLE_DEVICES.")
        self.device = ", ".join(name.decode() for name in names)
        import array_api_compat.cupy as xp

        self.xp = xp
        self._function = functools.lru_cache(maxsize=256)(self._compile)

    def _compile(self, source: str, name: str, device: int) -> Any:
        try:
            return self.cupy.RawModule(code=source, options=OPTIONS).get_function(name)
        except OSError as error:
            raise _unwritable_cache(error) from error
        except (RuntimeError, self.cupy.cuda.compiler.CompileException) as error:
            raise BackendError(
                f"CuPy could not compile a kernel ({error}). If NVRTC is missing or does not "
                f"support this GPU, run {_INSTALL}."
            ) from error

    def launch(self, source: str, name: str, blocks: int, *args: Any) -> None:
        """Run a kernel. CuPy checks no argument and ignores strides, so this checks for it."""
        for arg in args:
            dense = isinstance(arg, self.cupy.ndarray) and arg.flags.c_contiguous
            if not (dense or isinstance(arg, np.generic)) or blocks < 1:
                raise TypeError("a launch takes dense device arrays, NumPy scalars and a grid")
        function = self._function(source, name, self.cupy.cuda.runtime.getDevice())
        try:
            function((blocks,), (_THREADS_PER_BLOCK,), args)
        except RuntimeError as error:  # such as no room for the threads' local memory
            raise BackendError(
                f"The GPU refused a kernel ({error}). Stop other programs that use it, or choose "
                f"backend='native'."
            ) from error

    def runners(self, program: Program, dtype: str, workers: int) -> list[Runner]:
        return [CupyRunner(self, program, dtype, device) for device in range(self.count)]

    def apply(self, program: Program, dtype: str, rows: Any) -> Any:
        """Run a program on rows that are on a GPU, and leave the result there."""
        runner = CupyRunner(self, program, dtype, rows.device.id)
        parts = []

        def work(offset: int, size: int) -> None:
            parts.append(runner.compute(0, 0, size, rows[offset : offset + size, :], True))

        runner.in_pieces(rows.shape[0], work)
        return parts[0] if len(parts) == 1 else self.xp.concat(parts, axis=0)


def _unwritable_cache(error: OSError) -> BackendError:
    return BackendError(
        f"CuPy cannot write its kernel cache ({error}). Set CUPY_CACHE_DIR to a writable folder."
    )


def _import_cupy() -> Any:
    try:
        import cupy
    except OSError as error:
        raise _unwritable_cache(error) from error
    except Exception as error:  # a broken installation fails in many ways
        raise BackendError(f"CuPy cannot be imported ({error}). Run {_INSTALL}.") from error
    return cupy
