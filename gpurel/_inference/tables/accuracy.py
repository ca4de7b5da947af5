"""Bias, mean squared error and the coverage of intervals, by simulation."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from gpurel import _checks
from gpurel._backends import choice
from gpurel._catalogue import registry
from gpurel._catalogue.entry import Entry
from gpurel._data.lifetimes import Lifetimes
from gpurel._engine.simulator import Options, Simulator, simulates
from gpurel._engine.summaries import Sums
from gpurel._errors import InputError
from gpurel._inference import hypotheses
from gpurel._inference.intervals import limits
from gpurel._inference.intervals.bootstrap import Bootstrap
from gpurel._inference.tables.critical import reporting_nan
from gpurel._inference.tabulation import Plan, Row, sizes
from gpurel._program import build
from gpurel._program.traced import Traced, wrap
from gpurel._recording.recorder import Recorder
from gpurel._sampling import censoring as plans
from gpurel._sampling import families
from gpurel._sampling import sample as draw
from gpurel._sampling.laws import Law

if TYPE_CHECKING:
    import pandas as pd


def _truth(statistic: Entry, law: Law, given: float | None) -> float:
    if given is not None:
        return _checks.number("true_value", given)
    if not statistic.traits.population or statistic.takes.samples == 2:
        raise InputError(f"The true value of {statistic.label} is not known. Give true_value.")
    value = hypotheses.scalar(statistic, np.asarray(statistic.of_laws(law))).item()
    if not math.isfinite(value):
        raise InputError(
            f"{statistic.label} of {law.label} is {value}. Use a law with lighter tails."
        )
    return float(value)


class Accuracy(Plan):
    def __init__(
        self,
        simulator: Simulator,
        statistics: Any,
        distributions: Any,
        n: Any,
        true_value: float | None = None,
        coverage: str | None = None,
        confidence_level: float = 0.95,
        n_bootstrap: int = 999,
        censoring: Any = None,
    ) -> None:
        super().__init__(simulator)
        plan, self._recorder = plans.parse(censoring), Recorder()
        self._method = coverage and _checks.choice("interval method", coverage, limits.METHODS)
        self._level = _checks.probability("confidence_level", confidence_level)
        self._inner = _checks.whole("n_bootstrap", n_bootstrap, 2)
        if coverage:
            simulator.by_default(2_000)
            self.least_speed = 100.0
        entries = [s.for_censoring(plan.kind) for s in registry.resolve(statistics)]
        self._cells: list[Row] = []
        for entry, law in itertools.product(entries, families.laws(distributions)):
            truth = _truth(entry, law, true_value)
            for size in sizes(n):
                experiment = hypotheses.Experiment(self._recorder, size, plan)
                error = hypotheses.scalar(entry, experiment.under(entry, law)) - truth
                powers = [error, error**2, error**4]
                if coverage:
                    powers.append(
                        self._covers(entry, experiment.sample(entry, law, draw.NULL), truth)
                    )
                self.add(size, self._adder([wrap(value).node for value in powers]))
                names = {
                    "statistic": entry.label,
                    "distribution": law.family,
                    "parameter": law.parameter,
                }
                self._cells.append(names | {"n": size, "true_value": truth})

    def _adder(self, nodes: Any) -> Any:
        job = self.simulator.deferred(nodes)
        return lambda start, count: job().sums(start, count)

    def _covers(self, entry: Entry, sample: draw.Sample, truth: float) -> Traced:
        """Record whether each sample's interval holds the truth. Its seed is two of its draws."""

        def covered(times: Any, events: Any, words: Any) -> list[float]:
            return list(map(one, times, events, words.astype(np.int64).tolist()))

        def one(time: Any, event: Any, words: list[int]) -> float:
            inner = Simulator(
                n_resamples=self._inner,
                rng=words[0] << 24 | words[1],
                backend=choice.on_cpu().name,
                progress=False,
            )
            try:
                plan = Bootstrap(
                    inner,
                    Lifetimes(time, event),
                    entry,
                    self._method or "",
                    self._level,
                    recorder=self._recorder,
                )
            except InputError:
                return math.nan
            low, high = plan.result().confidence_interval
            return float(low <= truth <= high)

        words = build.integers(2, draw.NULL + draw.GROUPING, 2**24, ordered=False)
        return Traced(build.call(covered, [*(x.node for x in sample.units()), words], 1), ())

    def layout(self) -> list[Row]:
        return self._cells

    @staticmethod
    def finish(layout: list[Row], summaries: Sequence[list[Sums]]) -> list[Row]:
        rows = []
        for cell, sums in zip(layout, summaries, strict=True):
            bias, mse, fourth, *coverage = (total.mean for total in sums)
            row = cell | {"mean": cell["true_value"] + bias}
            row |= {"bias": bias, "bias_se": _error(mse - bias**2, sums[0])}
            row |= {"mse": mse, "mse_se": _error(fourth - mse**2, sums[1])}
            for share in coverage:
                row |= {"coverage": share, "coverage_se": _error(share * (1 - share), sums[3])}
            rows.append(row | {"n_nan": max(total.missing for total in sums)})
        return reporting_nan(rows)


def _error(variance: float, total: Sums) -> float:
    return math.sqrt(max(variance, 0.0) / max(total.count - 1, 1))


@simulates
def accuracy(
    statistics: Any,
    distributions: Any,
    n: Any,
    *,
    true_value: float | None = None,
    coverage: str | None = None,
    confidence_level: float = 0.95,
    n_bootstrap: int = 999,
    censoring: Any = None,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """Tabulate the bias and mean squared error of estimators, with their standard errors.

    Parameters
    ----------
    statistics, distributions, n, censoring
        As in `power`.
    true_value : float, optional
        By default the measure's value for each distribution.
    coverage : str, optional
        A method of `bootstrap`, whose coverage is then measured too, by default on 2,000 samples.
    confidence_level, n_bootstrap
        The level and the number of resamples of each of those intervals.

    Examples
    --------
    >>> gr.accuracy("crex", "exponential", n=10, rng=1).bias.round(3).tolist()
    [-0.025]
    """
    arguments = true_value, coverage, confidence_level, n_bootstrap, censoring
    return Accuracy(Simulator(**options), statistics, distributions, n, *arguments).table()
