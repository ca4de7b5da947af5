"""NVIDIA GPUs through CuPy."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from gpurel._backends import estimates, probe
from gpurel._backends.accelerator import Accelerator, as_backend_error
from gpurel._backends.base import Runner
from gpurel._backends.cupy import methods, rows_probe
from gpurel._backends.cupy.apply import apply
from gpurel._backends.cupy.device import INSTALL, Device, Refused, unwritable_cache
from gpurel._backends.cupy.replay import Arrays
from gpurel._backends.cupy.rows import method_for
from gpurel._backends.cupy.runner import CupyRunner
from gpurel._backends.cupy.teams import Blocks, Warps
from gpurel._backends.cupy.threads import Threads
from gpurel._errors import BackendError
from gpurel._program.graph import Code, Program

# Each kind of kernel, with the length of the samples in its self-check.
_KINDS: dict[methods.Maker, tuple[str, int]] = {
    Threads: ("kernels of threads", 100),
    Warps: ("kernels of warps", 300),
    Blocks: ("kernels of blocks", 3000),
    Arrays: ("array operations", 100),
}


class CupyBackend(Accelerator[Device]):
    name = "cupy"

    def __init__(self) -> None:
        cupy = _import_cupy()
        import array_api_compat.cupy as xp

        try:
            devices = [Device(cupy, xp, k) for k in range(cupy.cuda.runtime.getDeviceCount())]
        except RuntimeError as error:
            raise BackendError(
                f"CuPy finds no working NVIDIA driver and GPU ({error}). CUDA 13 needs driver 580 "
                "or later, and CUDA 12 driver 525. In Docker, add --gpus all."
            ) from error
        if not devices:
            raise BackendError("CuPy finds no GPU. Check nvidia-smi and CUDA_VISIBLE_DEVICES.")
        super().__init__(devices, [device.name for device in devices])

    def runner(self, number: int, program: Program, dtype: str) -> Runner:
        makers = self._checked(number, methods.for_code(program.code, dtype), dtype)
        return CupyRunner(self.devices[number], program, dtype, makers)

    def apply(self, program: Program, dtype: str, rows: Any) -> Any:
        """Run a program on rows that are on a GPU, and leave the result there."""
        number = rows.device.id
        makers: Iterable[methods.Maker]
        try:
            if maker := method_for(program):
                self._check_rows(number, dtype)
                makers = [maker]
            else:
                makers = self._checked(number, methods.for_code(program.code, dtype), dtype)
            return apply(self.devices[number], program, dtype, makers, rows)
        except BackendError:
            raise
        except (RuntimeError, MemoryError) as error:
            raise as_backend_error(error) from error

    def _checked(
        self, number: int, makers: Sequence[methods.Maker], dtype: str
    ) -> Iterator[methods.Maker]:
        """The kinds of kernel that the device takes. Each is checked only once it is needed."""
        for maker in makers:
            try:
                self._check(number, maker, dtype)
            except Refused as error:
                if maker is makers[-1]:
                    raise
                self.devices[number].warn_of(error)
            else:
                yield maker

    def check(self, number: int, *, all_kinds: bool) -> None:
        next(self._checked(number, [Threads, Warps, Arrays], "float64"))
        for dtype in probe.DTYPES if all_kinds else ():
            self._check_rows(number, dtype)
            for maker in _KINDS:
                self._check(number, maker, dtype)

    def _check_rows(self, number: int, dtype: str) -> None:
        is_right = functools.partial(rows_probe.is_right, self.devices[number], dtype)
        self.require(number, "kernels of gpurel.batched", dtype, is_right)

    def _check(self, number: int, maker: methods.Maker, dtype: str) -> None:
        def make(program: Program) -> Runner:
            return CupyRunner(self.devices[number], program, dtype, [maker])

        kind, size = _KINDS[maker]
        self.require(number, kind, dtype, lambda: probe.is_right(make, dtype, size))

    def versions(self) -> dict[str, str]:
        cupy = self.devices[0].cupy
        numbers = cupy.cuda.runtime.runtimeGetVersion(), cupy.cuda.runtime.driverGetVersion()
        runtime, driver = (f"{number // 1000}.{number % 1000 // 10}" for number in numbers)
        return {"CuPy": cupy.__version__, "CUDA": runtime, "driver for CUDA": driver}

    def speed(self, dtype: str) -> float:
        devices = (self.devices[number] for number in self.working)
        return sum(estimates.speed_of_gpu(d.processors, d.capability, dtype) for d in devices)

    def compiling_seconds(self, code: Code) -> float:
        return estimates.nvrtc_seconds(code, in_teams=methods.needs_teams(code))


def _import_cupy() -> Any:
    try:
        import cupy
    except OSError as error:
        raise unwritable_cache(error) from error
    except Exception as error:  # a broken installation fails in many ways
        raise BackendError(f"CuPy cannot be imported ({error}). Run {INSTALL}.") from error
    return cupy
