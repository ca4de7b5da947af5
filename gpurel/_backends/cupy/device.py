"""One GPU: compiles kernels and launches them, with every argument checked."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Iterator
from typing import Any

import numpy as np

from gpurel._errors import BackendError, warn

# Fused multiply-adds would let one statistic change the rounding of another in the same kernel.
OPTIONS = ("--std=c++17", "--fmad=false")
THREADS_PER_BLOCK = 128
# The driver's names for too much local memory, too many registers and too much shared memory.
_REFUSALS = "OUT_OF_MEMORY", "OUT_OF_RESOURCES", "INVALID_VALUE"
_UNKNOWN: dict[str, Any] = {"name": b"unknown", "multiProcessorCount": 0, "major": 0, "minor": 0}
INSTALL = 'pip install ".[cuda13]" in gpurel\'s folder (".[cuda12]" for drivers before 580)'


class Refused(BackendError):
    """A kernel did not start, so another kind of kernel may."""


class Device:
    """Its arrays are made, and its kernels launched, within ``with device.current():``."""

    def __init__(self, cupy: Any, xp: Any, number: int) -> None:
        self.cupy, self.xp, self.number = cupy, xp, number
        self._lost: RuntimeError | None = None
        try:
            properties = cupy.cuda.runtime.getDeviceProperties(number)
        except RuntimeError as error:  # it is raised on use, so that the other devices go on
            properties, self._lost = _UNKNOWN, error
        self.name: str = properties["name"].decode()
        self.processors: int = properties["multiProcessorCount"]
        self.capability: tuple[int, int] = properties["major"], properties["minor"]
        self._module = functools.lru_cache(maxsize=256)(self._load)
        self._function = functools.lru_cache(maxsize=1024)(self._compile)

    @contextlib.contextmanager
    def current(self) -> Iterator[None]:
        """As CuPy's own context, except that the device to go back to may be busy."""
        if self._lost:
            raise self._lost
        runtime = self.cupy.cuda.runtime
        previous = runtime.getDevice()
        runtime.setDevice(self.number)
        try:
            yield
        finally:
            with contextlib.suppress(RuntimeError):
                runtime.setDevice(previous)

    def free_bytes(self) -> int:
        pooled = self.cupy.get_default_memory_pool().free_bytes()
        return int(self.cupy.cuda.runtime.memGetInfo()[0] + pooled)

    def _load(self, source: str) -> Any:
        return self.cupy.RawModule(code=source, options=OPTIONS)

    def _compile(self, source: str, name: str) -> Any:
        try:
            return self._module(source).get_function(name)
        except OSError as error:
            raise unwritable_cache(error) from error
        except (RuntimeError, self.cupy.cuda.compiler.CompileException) as error:
            raise BackendError(
                f"CuPy could not compile a kernel ({error}). If NVRTC is missing or does not "
                f"support this GPU, run {INSTALL}."
            ) from error

    def launch(
        self, source: str, name: str, blocks: int, *args: Any, threads: int = THREADS_PER_BLOCK
    ) -> None:
        """Run a kernel. CuPy checks no argument and ignores strides, so this checks for it."""
        for arg in args:
            dense = isinstance(arg, self.cupy.ndarray) and arg.flags.c_contiguous
            if not (dense or isinstance(arg, np.generic)) or blocks < 1:
                raise TypeError("a launch takes dense device arrays, NumPy scalars and a grid")
        function = self._function(source, name)
        try:
            function((blocks,), (threads,), args)
        except RuntimeError as error:
            if not any(name in str(error) for name in _REFUSALS):
                raise  # an earlier kernel's fault, which no other kernel would survive
            raise Refused(
                f"The GPU refused a kernel ({error}). Stop other programs that use it, or choose "
                "backend='native'."
            ) from error

    def warn_of(self, refusal: Refused) -> None:
        warn(
            f"{self.name} refused a kernel ({refusal.__cause__}), so another kind is used. "
            "It may be slower, and differ in the last digits."
        )


def unwritable_cache(error: OSError) -> BackendError:
    return BackendError(
        f"CuPy cannot write its kernel cache ({error}). Set CUPY_CACHE_DIR to a writable folder."
    )
