"""From bootstrap replicates to the rows of their table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gpurel._backends.base import Array
from gpurel._engine.summaries import Summary
from gpurel._inference.intervals import limits, shortage
from gpurel._inference.intervals.drawn import ranks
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
    rule: ranks.Rule | None = None  # if its limits come from draws, and not from the resamples


class _Part(NamedTuple):
    component: limits.Component
    rule: ranks.Rule | None
    rows: tuple[Array, Array]  # the replicates that decide its lower limit, and its upper one


@dataclass(frozen=True)
class BootstrapLayout(Layout):
    """The first simulation is of the resamples. The draws of any rules are a second."""

    method: str  # of the estimates that have no rule
    confidence_level: float
    alternative: str
    simultaneous: bool
    estimates: list[Estimate]

    def replicates(self, summaries: Sequence[Summary]) -> tuple[Array, Array]:
        """A row of replicates for each estimate, and of their standard errors if studentized."""
        resampled, count = summaries[0].replicates, len(self.estimates)
        assert resampled is not None
        return resampled[:count], resampled[count:]

    def _parts(self, summaries: Sequence[Summary]) -> list[_Part]:
        replicates, errors = self.replicates(summaries)
        draws = (row for summary in summaries[1:] for row in np.asarray(summary.replicates))
        return [
            _Part(
                limits.Component(
                    each.value,
                    each.centre,
                    replicates[k],
                    each.jackknife,
                    errors[k] if len(errors) else None,
                ),
                each.rule,
                (next(draws), next(draws)) if each.rule else (replicates[k], replicates[k]),
            )
            for k, each in enumerate(self.estimates)
        ]

    def intervals(self, summaries: Sequence[Summary]) -> list[limits.Interval]:
        parts = self._parts(summaries)
        methods = [part.rule.method if part.rule else self.method for part in parts]
        # Replicates of different methods say nothing of each other, so a band shares out its risk.
        alpha = (1 - self.confidence_level) / (len(set(methods)) if self.simultaneous else 1)
        found: dict[int, limits.Interval] = {}
        for method in dict.fromkeys(methods):
            own = {k: part for k, part in enumerate(parts) if methods[k] == method}
            found.update(zip(own, self._of_method(method, [*own.values()], alpha), strict=True))
        return [found[k] for k in range(len(parts))]

    def _of_method(
        self, method: str, parts: Sequence[_Part], alpha: float
    ) -> list[limits.Interval]:
        band, bonferroni = [], None
        if self.simultaneous and len(self.estimates) > 1:
            mirrored = method in ("basic", "studentized")  # their limits come from the other tail
            band = [
                limits.Edge([part.rows[upper] for part in parts], upper != mirrored)
                for upper in (False, True)
            ]
            bonferroni = alpha / ((2 if self.alternative == "two-sided" else 1) * len(parts))
        levels = limits.levels(alpha, self.alternative, band)
        intervals = [
            ranks.interval(part.component, part.rule, part.rows, levels)
            if part.rule
            else limits.interval(part.component, method, levels)
            for part in parts
        ]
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
