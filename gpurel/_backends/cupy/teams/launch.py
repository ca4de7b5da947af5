"""Launches a batch as one grid of teams, which stride over its replicates."""

from __future__ import annotations

from typing import Any, ClassVar

import numpy as np

from gpurel._backends.cupy.device import Device
from gpurel._backends.cupy.method import Method
from gpurel._backends.cupy.teams.source import Shape, constant_table, kernel
from gpurel._program.graph import Program

_THREADS_PER_PROCESSOR = 2048  # the most that any GPU keeps resident
_SHARE_OF_MEMORY = 4  # the teams' scratch takes at most one part in so many of what is free
_PATIENCE = 8  # a launch may take so many times longer than planned, if that fills the device


class Teams(Method):
    """`teams` replicates fill the device, and each team holds `room` values of its memory."""

    shape: ClassVar[Shape]

    def __init__(self, device: Device, program: Program, dtype: str) -> None:
        self._device, self._dtype, self._width = device, dtype, program.code.width
        self._source, self.room = kernel(program.code, dtype, self.shape)
        self._constants = device.cupy.asarray(constant_table(program, dtype))
        resident = device.processors * (_THREADS_PER_PROCESSOR // self.shape.threads)
        block_bytes = self.shape.teams * self.room * np.dtype(dtype).itemsize
        affordable = device.free_bytes() // (_SHARE_OF_MEMORY * max(1, block_bytes))
        self.teams = self.shape.teams * max(1, min(resident, affordable))

    def batch_for(self, brief: int) -> int:
        # A block on every processor takes no longer than one replicate does.
        side_by_side = self._device.processors * self.shape.teams
        return max(brief, min(self.teams, max(side_by_side, _PATIENCE * brief)))

    def compute(self, seed: int, start: int, count: int, inputs: Any, by_replicate: bool) -> Any:
        cupy, width, teams = self._device.cupy, self._width, min(count, self.teams)
        out = cupy.empty((count, width) if by_replicate else (width, count), self._dtype)
        scratch = cupy.empty((max(1, teams * self.room),), self._dtype)
        rows = self._constants if inputs is None else cupy.ascontiguousarray(inputs)
        strides = (1, width) if by_replicate else (count, 1)
        numbers = np.uint64(seed), np.uint64(start), *map(np.int64, (count, *strides))
        arguments = out, self._constants, rows, scratch, *numbers
        blocks = -(-teams // self.shape.teams)
        self._device.launch(self._source, "teams", blocks, *arguments, threads=self.shape.threads)
        return out


class Warps(Teams):
    """A warp for each replicate. The warps of a block never wait for each other."""

    shape = Shape(warps=1, teams=4)


class Blocks(Teams):
    """A block for each replicate."""

    shape = Shape(warps=8, teams=1)
