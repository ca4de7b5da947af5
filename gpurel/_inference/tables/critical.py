"""Critical values."""

from __future__ import annotations

import functools
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Unpack

from gpurel._backends.tally import Window
from gpurel._catalogue import registry
from gpurel._catalogue.entry import Entry
from gpurel._engine import pilot
from gpurel._engine.job import Job
from gpurel._engine.simulator import Options, Simulator, simulates
from gpurel._engine.summaries import Histogram
from gpurel._errors import InputError
from gpurel._inference import hypotheses
from gpurel._inference.distributions import report_nan
from gpurel._inference.tabulation import Plan, Row, levels, sizes
from gpurel._recording.recorder import Recorder
from gpurel._sampling import censoring as plans

if TYPE_CHECKING:
    import pandas as pd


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


def tests_for(statistics: Any, null: Any, plan: plans.Censoring) -> list[Entry]:
    return [
        s.for_censoring(plan.kind) for s in hypotheses.with_null(registry.resolve(statistics), null)
    ]


def reporting_nan(rows: list[Row]) -> list[Row]:
    """Warn once for each statistic that had NaN replicates."""
    for label in dict.fromkeys(row["statistic"] for row in rows):
        report_nan(label, max(row["n_nan"] for row in rows if row["statistic"] == label))
    return rows


class CriticalValues(Plan):
    def __init__(
        self,
        simulator: Simulator,
        statistics: Any,
        n: Any,
        alpha: Any = 0.05,
        alternative: str | None = None,
        method: str = "auto",
        null: Any = None,
        censoring: Any = None,
    ) -> None:
        super().__init__(simulator)
        plan, recorder, alphas = plans.censoring(censoring), Recorder(), levels(alpha)
        self._statistics = tests_for(statistics, null, plan)
        self._calibrations = [
            (
                size,
                Calibration(
                    self,
                    hypotheses.Experiment(recorder, size, plan),
                    self._statistics,
                    alphas,
                    alternative,
                    method,
                ),
            )
            for size in sizes(n)
        ]

    def layout(self) -> list[Row]:
        cuts = [(cut, n, each) for n, each in self._calibrations for cut in each.cuts]
        return [
            {
                "names": {"statistic": self._statistics[cut.row].label, "n": n, "alpha": cut.alpha},
                "method": cut.method,
                "cut": calibration.describe(cut),
            }
            for cut, n, calibration in sorted(cuts, key=lambda item: item[0].row)
        ]

    @staticmethod
    def finish(layout: list[Row], summaries: Sequence[Any]) -> list[Row]:
        def row(cell: Row) -> Row:
            found = critical(cell["cut"], summaries)
            return {
                **cell["names"],
                "tail": "upper" if cell["cut"]["upper"] else "lower",
                "critical_value": found.value,
                "standard_error": abs(found.outer - found.inner) / 4,
                "method": cell["method"],
                "n_nan": found.n_nan,
            }

        return reporting_nan(list(map(row, layout)))


@simulates
def critical_values(
    statistics: Any,
    n: Any,
    alpha: Any = 0.05,
    *,
    alternative: str | None = None,
    method: str = "auto",
    null: Any = None,
    censoring: Any = None,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """Tabulate critical values. A test rejects strictly beyond its critical value.

    A two-sided test has two rows, with alpha/2 in each tail. Memory does not grow with the number
    of replicates.

    Parameters
    ----------
    statistics : str, Statistic, callable, or a list of them
    n : int, str or list
        Sample sizes, such as ``[10, 20]`` or ``"5..50/5"``.
    alpha : float, str or list
    alternative, method
        As in `run_test`.
    null, censoring
        As in `null_distribution`.

    Examples
    --------
    >>> gr.critical_values("fgcre", n=[10, 25]).critical_value.round(4).tolist()
    [0.7036, 0.4534]
    """
    return CriticalValues(
        Simulator(**options), statistics, n, alpha, alternative, method, null, censoring
    ).table()
