"""NVIDIA GPUs through CuPy."""

from __future__ import annotations

from typing import Any

from gpurel._backends.base import Backend, Runner
from gpurel._backends.cupy.apply import apply
from gpurel._backends.cupy.device import INSTALL, Device, unwritable_cache
from gpurel._backends.cupy.runner import CupyRunner
from gpurel._errors import BackendError
from gpurel._program.graph import Program


class CupyBackend(Backend):
    name = "cupy"
    accelerated = True

    def __init__(self) -> None:
        cupy = _import_cupy()
        import array_api_compat.cupy as xp

        try:
            count = cupy.cuda.runtime.getDeviceCount()
            self.devices = [Device(cupy, xp, number) for number in range(count)]
        except RuntimeError as error:
            raise BackendError(
                f"CuPy finds no working NVIDIA driver and GPU ({error}). CUDA 13 needs driver 580 "
                "or later, and CUDA 12 driver 525. In Docker, add --gpus all."
            ) from error
        if not self.devices:
            raise BackendError("CuPy finds no GPU. Check nvidia-smi and CUDA_VISIBLE_DEVICES.")
        self.device = ", ".join(device.name for device in self.devices)

    def runners(self, program: Program, dtype: str, workers: int) -> list[Runner]:
        return [CupyRunner(device, program, dtype) for device in self.devices]

    def apply(self, program: Program, dtype: str, rows: Any) -> Any:
        """Run a program on rows that are on a GPU, and leave the result there."""
        return apply(self.devices[rows.device.id], program, dtype, rows)


def _import_cupy() -> Any:
    try:
        import cupy
    except OSError as error:
        raise unwritable_cache(error) from error
    except Exception as error:  # a broken installation fails in many ways
        raise BackendError(f"CuPy cannot be imported ({error}). Run {INSTALL}.") from error
    return cupy
