"""Sorts, spacings and running sums of a caller's rows, by the kernels in kernels/cuda/rows.

A block takes several short rows, or one tile of a long row. Only a row's length decides which.
"""

from __future__ import annotations

import enum
import functools
from abc import abstractmethod
from typing import Any

import numpy as np

from gpurel._backends.cupy import sources
from gpurel._backends.cupy.device import Device
from gpurel._backends.cupy.method import Method
from gpurel._backends.cupy.methods import Maker
from gpurel._program.graph import Node, Program
from gpurel._program.traced import Traced

# As in tile.cuh.
THREADS, ITEMS, WARP = 256, 11, 32
TILE = THREADS * ITEMS


class Form(enum.IntEnum):
    """What the last launch of a sort writes, as in sort.cuh."""

    VALUES = 0
    SPACINGS = 1
    NORMALIZED_SPACINGS = 2


_FORMS = {
    ("sort",): Form.VALUES,
    ("sort", "spacings"): Form.SPACINGS,
    ("normalized_spacings",): Form.NORMALIZED_SPACINGS,
}


@functools.cache
def source(dtype: str) -> str:
    """Every kernel of this module, in one precision."""
    return sources.with_precision(sources.device_code("cuda/rows/rows.cu"), dtype)


def normalized_spacings(x: Traced) -> Traced:
    """A step that only these kernels know, which spares the host a weight for each value."""
    return Traced(Node("normalized_spacings", (x.vector,), x.size))


def method_for(program: Program) -> Maker | None:
    """The method for a program that is one of the functions of `gpurel.batched`."""
    if _is_of_one_row(program, "cumsum"):
        return Cumsum
    forms = (form for steps, form in _FORMS.items() if _is_of_one_row(program, *steps))
    return next((functools.partial(Sort, form=form) for form in forms), None)


def _is_of_one_row(program: Program, *operations: str) -> bool:
    """Whether the program applies just these operations, each to the result of the last."""
    code = program.code
    chain = [("input", ()), *((op, (number,)) for number, op in enumerate(operations))]
    same = [(step.op, step.args) for step in code.steps] == chain
    return same and len(code.inputs) == 1 and code.outputs == (len(operations),)


class _Tiled(Method):
    def __init__(self, device: Device, program: Program, dtype: str) -> None:
        self._device, self._dtype, self._n = device, dtype, program.code.width
        self._tiles = -(-self._n // TILE)  # of a row

    def compute(self, seed: int, start: int, count: int, inputs: Any, by_replicate: bool) -> Any:
        cupy = self._device.cupy
        out = cupy.empty((count, self._n), self._dtype)
        self._fill(cupy.ascontiguousarray(inputs), out)
        return out if by_replicate else cupy.ascontiguousarray(out.T)

    @abstractmethod
    def _fill(self, rows: Any, out: Any) -> None:
        """Both arrays are dense."""

    def _on_tiles(self, kernel: str, arrays: list[Any], *numbers: np.generic) -> None:
        """Launch a block for each tile of the rows, which are the first array."""
        count, team = arrays[0].shape[0], -(-self._n // ITEMS)
        blocks = count * self._tiles if self._tiles > 1 else -(-count // (THREADS // team))
        arguments = *arrays, np.int64(count), np.int64(self._n), *numbers
        self._device.launch(source(self._dtype), kernel, blocks, *arguments, threads=THREADS)


class Sort(_Tiled):
    """One launch, and another for each doubling from a tile to the whole row."""

    def __init__(self, device: Device, program: Program, dtype: str, form: Form) -> None:
        super().__init__(device, program, dtype)
        self._form, self._merges = form, (self._tiles - 1).bit_length()
        self.scratch = self._n if self._merges else 0

    def _fill(self, rows: Any, out: Any) -> None:
        spare = self._device.cupy.empty(out.shape, self._dtype) if self._merges else None
        # The two arrays take turns, in such an order that the last launch writes to `out`.
        target, other = (spare, out) if self._merges % 2 else (out, spare)
        forms = [*[Form.VALUES] * self._merges, self._form]
        self._on_tiles("sort_tiles", [rows, target], np.int32(forms[0]))
        for doublings, form in enumerate(forms[1:]):
            target, other = other, target
            self._on_tiles("merge_runs", [other, target], np.int64(2**doublings), np.int32(form))


class Cumsum(_Tiled):
    """One launch, after two that find the offsets of a long row's tiles."""

    def _fill(self, rows: Any, out: Any) -> None:
        offsets = self._offsets(rows) if self._tiles > 1 else rows  # any array, if none is read
        self._on_tiles("cumsum_tiles", [rows, offsets, out])

    def _offsets(self, rows: Any) -> Any:
        count, tiles = rows.shape[0], np.int64(self._tiles)
        sums = self._device.cupy.empty((count, self._tiles), self._dtype)
        self._on_tiles("total_tiles", [rows, sums])
        self._device.launch(source(self._dtype), "offset_tiles", count, sums, tiles, threads=WARP)
        return sums
