"""Lifetimes as one row for each distinct time, so that work follows the rows and not the units."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gpurel._data.lifetimes import Lifetimes, starts_of_runs
from gpurel._data.ties import tied
from gpurel._program.graph import Floats


class Grouped(NamedTuple):
    """Ascending times, with the failures and all the units at each."""

    time: Floats
    failed: Floats
    units: Floats

    @property
    def n(self) -> int:
        return int(self.units.sum())

    @property
    def failures(self) -> int:
        return int(self.failed.sum())


def grouped(data: Lifetimes) -> Grouped:
    starts = starts_of_runs(data)
    runs = np.diff(starts, append=data.n)
    time, row = np.unique(tied(data.time[starts]), return_inverse=True)
    failed, units = (np.bincount(row, x).astype(float) for x in (runs * data.event[starts], runs))
    return Grouped(time, failed, units)
