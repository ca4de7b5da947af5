"""Exact comparisons, which go through every split of two samples or every swap of their pairs."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from gpurel._catalogue.entry import Entry
from gpurel._data.observed import Observed
from gpurel._engine.pilot import tie_tolerance
from gpurel._engine.simulator import Simulator
from gpurel._errors import NotApplicableError
from gpurel._inference.significance.nulls import pooled_units
from gpurel._program.traced import Traced
from gpurel._recording.recorder import Recorder
from gpurel._sampling import enumeration, resampling
from gpurel._sampling import sample as draw

_AT_ONCE = 2**20
_FOR_THE_SPREAD = 128  # arrangements


class Counts(NamedTuple):
    at_least: int
    at_most: int
    valid: int  # not NaN


class Listing:
    """The null experiment whose replicates are all the arrangements, each once."""

    note = ""

    def __init__(self, first: Observed, second: Observed, *, paired: bool) -> None:
        self._sizes, self._paired = [first.data.n, second.data.n], paired
        self.values, self.count = sum(self._sizes), arrangements(*self._sizes, paired=paired)
        if self.count > enumeration.MOST:
            raise NotApplicableError(
                f"Samples of {first.data.n:,} and {second.data.n:,} values have too many "
                f"arrangements to list: the limit is {enumeration.MOST:,}. Use method='simulate'."
            )
        self._number = enumeration.number(self.count)
        if paired:
            both = np.append(first.data.time, second.data.time)
            places = enumeration.exchanges(self._number, first.data.n)
            self._sample = draw.joined([resampling.as_observed(each, both) for each in places])
        else:
            time, event = pooled_units([first, second])
            flags = None if event.all() else event
            places = enumeration.splits(self._number, self._sizes)
            self._sample = draw.joined([resampling.at(each, time, flags) for each in places])

    def sizes(self, statistic: Entry) -> list[int]:
        return self._sizes

    def record(self, statistic: Entry) -> Traced:
        if statistic.takes.keeps_order and not self._paired:
            raise NotApplicableError(
                f"{statistic.label} gets each sample in its order (sort=False), and only the "
                "splits can be listed, not their orders. Use method='simulate'."
            )
        return Recorder().record(statistic.on(self._sample))

    def around(self, value: float, recorded: Traced, simulator: Simulator) -> Counts:
        """Count the arrangements on either side of the observed value."""
        simulator.count = self.count
        simulator.expect(self.values)
        totals = np.zeros(3, np.int64)
        with simulator:
            job = simulator.job([recorded.node], [self._number.node])
            some = np.linspace(0, self.count - 1, min(self.count, _FOR_THE_SPREAD)).round()
            slack = tie_tolerance(
                job.values(0, some.size, some[None], quiet=True), value, "float64"
            )
            for start in range(0, self.count, _AT_ONCE):
                size = min(_AT_ONCE, self.count - start)
                x = job.values(start, size, enumeration.numbers(start, size))
                sides = x >= value - slack, x <= value + slack, ~np.isnan(x)
                totals += list(map(np.count_nonzero, sides))
        return Counts(*totals.tolist())


def arrangements(first: int, second: int, *, paired: bool) -> int:
    """Their number, or a smaller one that is still past 2^64."""
    return 2 ** min(first, 65) if paired else math.comb(first + second, min(first, second, 65))
