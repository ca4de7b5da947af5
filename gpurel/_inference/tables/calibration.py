"""The critical values of tests in one experiment: known, or simulated under the null."""

from __future__ import annotations

import functools
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from gpurel._backends.tally import Window
from gpurel._catalogue.entry import Entry
from gpurel._engine import pilot
from gpurel._engine.job import Job
from gpurel._engine.summaries import Histogram
from gpurel._errors import InputError
from gpurel._inference import hypotheses
from gpurel._inference.tabulation import Plan, Row

if TYPE_CHECKING:
    pass


class Cut(NamedTuple):
    """One tail of one statistic at one level."""

    row: int
    alpha: float
    upper: bool
    probability: float
    method: str
    known: float | None


class Critical(NamedTuple):
    """A critical value, and its values two standard errors further out and further in."""

    value: float
    outer: float
    inner: float
    n_nan: int = 0


class Calibration:
    """The critical values of several statistics for one experiment, from one simulation."""

    def __init__(
        self,
        plan: Plan,
        experiment: hypotheses.Experiment,
        statistics: Sequence[Entry],
        alphas: Sequence[float],
        alternative: str | None,
        method: str,
    ) -> None:
        self._simulator = plan.simulator
        values = [hypotheses.scalar(s, experiment.under_null(s)) for s in statistics]
        self.cuts: list[Cut] = []
        for row, (statistic, value) in enumerate(zip(statistics, values, strict=True)):
            law, how = hypotheses.known_law(statistic, value, experiment.sizes(statistic), method)
            _, uppers = hypotheses.tails(statistic, alternative)
            for alpha, upper in ((alpha, upper) for alpha in alphas for upper in uppers):
                known = law.critical(alpha / len(uppers), upper) if law else None
                if known is None and method == "exact":
                    raise hypotheses.no_exact_law(statistic)
                how = "simulate" if known is None else how
                self.cuts.append(Cut(row, alpha, upper, alpha / len(uppers), how, known))
        self._open = [cut for cut in self.cuts if cut.known is None]
        self._rows = sorted({cut.row for cut in self._open})
        self._nodes = [values[row].node for row in self._rows]
        self._unit = plan.add(experiment.n, self._summarise) if self._open else None
        least = min((cut.probability for cut in self._open), default=1.0)
        if self._open and _rank(least, self._simulator.count) < 1:
            raise InputError(
                f"{self._simulator.count:,} replicates cannot resolve a tail of {least:g}. Use "
                f"n_resamples of at least {math.ceil(1 / least):,}, and better a hundred times "
                "that."
            )

    @functools.cached_property
    def _job(self) -> Job:
        return self._simulator.job(self._nodes)

    @functools.cached_property
    def _brackets(self) -> dict[Cut, pilot.Bracket]:
        wanted = [
            pilot.Quantile(self._rows.index(c.row), c.probability, c.upper) for c in self._open
        ]
        found = pilot.brackets(self._job, wanted, self._simulator.count, self._simulator.dtype)
        return dict(zip(self._open, found, strict=True))

    def _summarise(self, start: int, count: int) -> list[Histogram]:
        return self._job.histograms(
            start, count, [self._brackets[cut].window for cut in self._open]
        )

    def window(self, cut: Cut) -> Window:
        """Where to count the cut's statistic, so as to learn later how often it rejects."""
        if cut.known is None:
            return self._brackets[cut].window._replace(row=cut.row)
        edge = cut.known + (1e-12 if cut.upper else -1e-12) * max(abs(cut.known), 1e-3)
        return Window(cut.row, edge, edge)

    def describe(self, cut: Cut) -> Row:
        """What `critical` needs: the known value, or where the null histogram will be."""
        null = None if cut.known is not None else [self._unit, self._open.index(cut)]
        return {
            "upper": cut.upper,
            "probability": cut.probability,
            "known": cut.known,
            "null": null,
        }


def critical(cut: Row, summaries: Sequence[Any]) -> Critical:
    """The test rejects strictly beyond the value, so a discrete null keeps its size."""
    if cut["known"] is not None:
        return Critical(*[cut["known"]] * 3)
    (unit, index), p = cut["null"], cut["probability"]
    histogram = summaries[unit][index]
    histogram, sign = (histogram, 1) if cut["upper"] else (histogram.mirrored(), -1)
    rank, shift = max(1, _rank(p, histogram.valid)), 2 * math.sqrt(histogram.valid * p * (1 - p))
    outer, inner = (sign * histogram.largest(rank + step, clip=True) for step in (-shift, shift))
    return Critical(sign * histogram.largest(rank), outer, inner, histogram.total - histogram.valid)


def _rank(probability: float, count: int) -> int:
    """Beyond the value of this rank, the p-value (b + 1)/(B + 1) is at most `probability`."""
    return math.floor(probability * (count + 1) * (1 + 1e-14))
