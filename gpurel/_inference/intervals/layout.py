"""From bootstrap replicates to the rows of their table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from gpurel._backends.base import Array
from gpurel._engine.summaries import Summary
from gpurel._inference.intervals import limits, shortage
from gpurel._inference.tabulation import Layout, Row


@dataclass(frozen=True)
class Estimate:
    """One component of one statistic, with what its interval needs of the data."""

    statistic: str
    at: float  # its place on a curve; NaN for a scalar
    value: float
    centre: float  # the true value in the world that is resampled
    jackknife: float  # BCa's acceleration, or the standard error that studentizes the value
    notes: list[str]


@dataclass(frozen=True)
class BootstrapLayout(Layout):
    method: str
    confidence_level: float
    alternative: str
    simultaneous: bool
    estimates: list[Estimate]

    def replicates(self, summaries: Sequence[Summary]) -> tuple[Array, Array]:
        """A row of replicates for each estimate, and of their standard errors if studentized."""
        (summary,) = summaries
        assert summary.replicates is not None
        count = len(self.estimates)
        return summary.replicates[:count], summary.replicates[count:]

    def intervals(self, summaries: Sequence[Summary]) -> list[limits.Interval]:
        replicates, errors = self.replicates(summaries)
        band = replicates if self.simultaneous and len(replicates) > 1 else None
        levels = limits.levels(self.confidence_level, self.alternative, self.method, band)
        components = (
            limits.Component(
                each.value,
                each.centre,
                replicates[k],
                each.jackknife,
                errors[k] if len(errors) else None,
            )
            for k, each in enumerate(self.estimates)
        )
        intervals = [limits.interval(component, self.method, levels) for component in components]
        sides = 2 if self.alternative == "two-sided" else 1
        bonferroni = None if band is None else (1 - self.confidence_level) / (sides * len(band))
        for interval in intervals:
            interval.notes.append(shortage.note(interval, limits.least_tail(levels), bonferroni))
        return intervals

    def rows(self, summaries: Sequence[Summary]) -> list[Row]:
        return list(map(_row, self.estimates, self.intervals(summaries)))


def _row(estimate: Estimate, interval: limits.Interval) -> Row:
    return {
        "statistic": estimate.statistic,
        "at": estimate.at,
        "estimate": estimate.value,
        "low": interval.low,
        "high": interval.high,
        "standard_error": interval.standard_error,
        "bias": interval.bias,
        "low_se": interval.low_se,
        "high_se": interval.high_se,
        "method": interval.method,
        "note": "; ".join(filter(None, estimate.notes + interval.notes)),
    }
