"""Samples that the backend draws, for recordings and for statistics on the host alike."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gpurel._backends.base import Array
from gpurel._engine.job import Job
from gpurel._program import build
from gpurel._program.graph import Node
from gpurel._program.traced import Traced
from gpurel._sampling import enumeration
from gpurel.scipy._statistic import Batch

JobMaker = Callable[[Sequence[Node], Sequence[Node]], Job]  # of outputs and inputs
Reader = Callable[[int, int], Batch]  # of the first replicate, and their count

_MANY_SLICES = 16


def fits_in_floats(x: Array) -> bool:
    """Whether float64 holds these values exactly, and sums of whole ones along the last axis."""
    if x.dtype.kind in "iu" and x.size:
        return max(int(x.max()), -int(x.min())) * x.shape[-1] < 2**53
    return x.dtype.kind in "bf" and x.dtype.itemsize <= 8


class Source(ABC):
    """Any replicate can be drawn at any time, and is always the same."""

    slices: tuple[int, ...] = ()  # the shape of the data without their observations
    sizes: list[int]
    dtypes: list[np.dtype[Any]]
    number: Traced | None = None  # of the arrangement, if all are gone through
    is_in_floats = True
    is_finite = True

    @abstractmethod
    def samples(self, index: tuple[int, ...]) -> list[Traced]:
        """The samples of one slice."""

    def job(self, make: JobMaker, outputs: Sequence[Traced]) -> Job:
        return make([x.node for x in outputs], [] if self.number is None else [self.number.node])

    def inputs(self, start: int, count: int) -> Array | None:
        return None if self.number is None else enumeration.numbers(start, count)

    def reader(self, make: JobMaker) -> Reader:
        """A function that brings replicates to the host."""
        return self._reader(make, self.samples(()), self.dtypes)

    def _reader(self, make: JobMaker, drawn: Sequence[Traced], dtypes: Sequence[Any]) -> Reader:
        job, ends = self.job(make, drawn), np.cumsum(self.sizes)

        def read(start: int, count: int) -> Batch:
            rows = job.values(start, count, self.inputs(start, count), order="F", quiet=True).T
            parts = zip(np.split(rows, ends[:-1], axis=1), dtypes, strict=True)
            return [x.astype(dtype, copy=False) for x, dtype in parts]

        return read


class Simulated(Source):
    """Draws from laws."""

    def __init__(self, drawn: list[Traced], dtypes: list[np.dtype[Any]]) -> None:
        self._drawn, self.dtypes, self.sizes = drawn, dtypes, [x.size for x in drawn]

    def samples(self, index: tuple[int, ...]) -> list[Traced]:
        return self._drawn


class Rearranged(Source):
    """Each sample is the values of its table at some positions, the same in every slice."""

    def __init__(
        self, tables: Sequence[Array], positions: list[Traced], number: Traced | None = None
    ) -> None:
        self._tables, self._positions, self.number = tables, positions, number
        self.slices, self.sizes = tables[0].shape[:-1], [at.size for at in positions]
        self.dtypes = [table.dtype for table in tables]
        distinct = {id(table): table for table in tables}.values()
        self.is_in_floats = all(map(fits_in_floats, distinct))
        self.is_finite = self.is_in_floats and all(np.isfinite(x).all() for x in distinct)

    def samples(self, index: tuple[int, ...]) -> list[Traced]:
        constants = {id(table): table[index] for table in self._tables}
        nodes = {key: build.constant(values) for key, values in constants.items()}
        return [
            Traced(build.take(nodes[id(table)], at.node))
            for table, at in zip(self._tables, self._positions, strict=True)
        ]

    def reader(self, make: JobMaker) -> Reader:
        if self.is_in_floats and not self.slices:
            return super().reader(make)
        positions = self._reader(make, self._positions, [np.intp] * len(self.sizes))
        # Many slices lie side by side in memory, so that NumPy's inner loops run across them.
        axis = 0 if math.prod(self.slices) >= _MANY_SLICES else len(self.slices)
        tables = [np.ascontiguousarray(np.moveaxis(x, -1, axis)) for x in self._tables]
        return lambda start, count: [
            np.moveaxis(np.take(table, at, axis=axis), (axis, axis + 1), (0, -1))
            for table, at in zip(tables, positions(start, count), strict=True)
        ]
