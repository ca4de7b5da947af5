"""Summaries of fixed size that merge exactly, in any order."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gpurel._backends.tally import Tally
from gpurel._errors import InputError

_SMALLEST_POWER = 1074 + 53  # every double is a whole multiple of 2**-1127


@dataclass(frozen=True, eq=False)
class Histogram:
    """The counts of one window, with the least and greatest value of each cell."""

    low: float
    scale: float
    total: int
    below: int
    above: int
    counts: NDArray[np.int64]
    minima: NDArray[np.float64]
    maxima: NDArray[np.float64]

    @classmethod
    def split(cls, tally: Tally, total: int) -> list[Histogram]:
        """One histogram for each window of a tally."""
        cells = map(slice, tally.edges[:-1], tally.edges[1:])
        return [
            cls(w.low, w.scale, total, int(below), int(above), *(x[at] for x in tally.state[1:]))
            for w, (below, above), at in zip(tally.windows, tally.outside, cells, strict=True)
        ]

    @property
    def valid(self) -> int:
        """How many replicates were not NaN."""
        return self.below + int(self.counts.sum()) + self.above

    def __add__(self, other: Histogram) -> Histogram:
        """Merge. Other hardware may have chosen a slightly different window from its pilot, but
        all cells lie on one binary lattice, so the windows' common part still merges exactly."""
        scale = min(self.scale, other.scale)
        a, b = self, other
        if a.counts.size or b.counts.size:
            first = math.ceil(max(h.low for h in (a, b)) * scale)
            end = math.floor(min(h.low + h.counts.size / h.scale for h in (a, b)) * scale)
            a, b = (h._on_lattice(scale, first, max(first, end)) for h in (a, b))
        sums = a.total + b.total, a.below + b.below, a.above + b.above
        minima, maxima = np.minimum(a.minima, b.minima), np.maximum(a.maxima, b.maxima)
        return Histogram(min(a.low, b.low), scale, *sums, a.counts + b.counts, minima, maxima)

    def _on_lattice(self, scale: float, first: int, end: int) -> Histogram:
        if (scale, first, end - first) == (self.scale, self.low * scale, self.counts.size):
            return self
        starts = self.low + np.arange(self.counts.size) / self.scale
        cell = np.clip(np.floor(starts * scale) - first, -1, end - first).astype(np.intp) + 1
        counts = np.zeros(end - first + 2, np.int64)
        minima, maxima = np.full(counts.size, np.inf), np.full(counts.size, -np.inf)
        np.add.at(counts, cell, self.counts)
        np.minimum.at(minima, cell, self.minima)
        np.maximum.at(maxima, cell, self.maxima)
        below, above = self.below + int(counts[0]), self.above + int(counts[-1])
        inside = counts[1:-1], minima[1:-1], maxima[1:-1]
        return Histogram(first / scale, scale, self.total, below, above, *inside)

    def mirrored(self) -> Histogram:
        """The histogram of the negated values, which turns a lower tail into an upper one."""
        low = -self.low - self.counts.size / self.scale
        cells = self.counts[::-1], -self.maxima[::-1], -self.minima[::-1]
        return Histogram(low, self.scale, self.total, self.above, self.below, *cells)

    def largest(self, rank: float, *, clip: bool = False) -> float:
        """The `rank`-th largest value. Within a cell, values count as evenly spaced."""
        passed = self.above + np.cumsum(self.counts[::-1])
        if not self.counts.any() or not (clip or self.above < rank <= passed[-1]):
            raise InputError(
                "A quantile of the statistic could not be bracketed: too many of its values are "
                "infinite or NaN. Mend the statistic, or use dtype='float64'."
            )
        rank = min(max(rank, self.above + 1), passed[-1])
        step = int(np.searchsorted(passed, rank))
        count, low, high = (x[-1 - step] for x in (self.counts, self.minima, self.maxima))
        share = min(1.0, (passed[step] - rank) / max(count - 1, 1))
        return float(high if share == 1 else low + (high - low) * share)

    def exceeding(self, value: float) -> float:
        """How many values are greater than `value`, which lies in the window."""
        cut = (self.minima <= value) & (value < self.maxima)
        share = (self.maxima[cut] - value) / (self.maxima[cut] - self.minima[cut])
        whole = self.above + self.counts[self.minima > value].sum()
        return float(whole + np.ceil(share * (self.counts[cut] - 1) - 1e-9).clip(1).sum())


@dataclass(frozen=True)
class Sums:
    """The exact sum of the finite values of an output, as an integer, with both counts."""

    scaled: int = 0
    count: int = 0
    missing: int = 0

    @classmethod
    def of(cls, values: NDArray[Any]) -> Sums:
        finite = values[np.isfinite(values)].astype(np.float64, copy=False)
        fractions, exponents = np.frexp(finite)
        # Halves of 26 or 27 bits add up without rounding in a double, one sum for each exponent.
        high = np.trunc(fractions * 2.0**26)
        halves = high, fractions * 2.0**53 - high * 2.0**27
        high, low = (np.bincount(exponents + (_SMALLEST_POWER - 53), half) for half in halves)
        used = np.flatnonzero((high != 0) | (low != 0)).tolist()
        return cls(
            sum(((int(high[k]) << 27) + int(low[k])) << k for k in used),
            finite.size,
            values.size - finite.size,
        )

    def __add__(self, other: Sums) -> Sums:
        return Sums(
            self.scaled + other.scaled, self.count + other.count, self.missing + other.missing
        )

    @property
    def mean(self) -> float:
        return (
            float(Fraction(self.scaled, self.count << _SMALLEST_POWER)) if self.count else math.nan
        )


@dataclass(frozen=True, eq=False)
class Summary:
    """What is kept of a range of replicates. Each kind of table fills one field."""

    histograms: Sequence[Histogram] = ()
    sums: Sequence[Sums] = ()
    replicates: NDArray[Any] | None = None  # for the bootstrap: themselves, one in each column

    def __add__(self, later: Summary) -> Summary:
        """The summary of this range and the one after it."""
        replicates = self.replicates
        if replicates is not None and later.replicates is not None:
            replicates = np.concatenate([replicates, later.replicates], axis=1)
        return Summary(
            [a + b for a, b in zip(self.histograms, later.histograms, strict=True)],
            [a + b for a, b in zip(self.sums, later.sums, strict=True)],
            replicates,
        )
