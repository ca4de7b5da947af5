"""Runs a program on the rows of a caller's array, and leaves the result on its GPU."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from gpurel._backends.cupy.device import Device
from gpurel._backends.cupy.methods import Maker
from gpurel._backends.cupy.runner import CupyRunner
from gpurel._program.graph import Program


def apply(device: Device, program: Program, dtype: str, makers: Iterable[Maker], rows: Any) -> Any:
    runner, parts = CupyRunner(device, program, dtype, makers), []

    def work(offset: int, size: int) -> None:
        parts.append(runner.compute(0, 0, size, rows[offset : offset + size, :], True))

    runner.in_pieces(rows.shape[0], work)
    with device.current():
        return parts[0] if len(parts) == 1 else device.xp.concat(parts, axis=0)
