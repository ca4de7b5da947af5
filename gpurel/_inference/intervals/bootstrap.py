"""Bootstrap intervals and bands."""

from __future__ import annotations

import functools
from typing import TYPE_CHECKING, Any, NamedTuple, Unpack

import numpy as np

from gpurel import _checks, _fits, _machine
from gpurel._backends.base import Array
from gpurel._catalogue import registry
from gpurel._catalogue.entry import Entry
from gpurel._catalogue.evaluation import on_data
from gpurel._data.lifetimes import Lifetimes
from gpurel._data.observed import Observed
from gpurel._engine.simulator import Options, Simulator, simulates
from gpurel._engine.summaries import Summary
from gpurel._errors import InputError, NotApplicableError
from gpurel._inference.intervals import jackknife, limits
from gpurel._inference.intervals.estimator import Estimator
from gpurel._inference.intervals.layout import BootstrapLayout, Estimate
from gpurel._inference.intervals.result import BootstrapResult, result_of
from gpurel._inference.tabulation import (
    Tabulation,
)
from gpurel._program.traced import Traced
from gpurel._reader.objects import as_lifetimes
from gpurel._recording.recorder import Recorder
from gpurel._requests import BootstrapRequest
from gpurel._sampling import families, resampling
from gpurel._sampling import sample as draw
from gpurel._sampling.censoring import Censoring
from gpurel._sampling.sample import Sample
from gpurel._types import (
    Data,
    Distribution,
    Statistics,
)

if TYPE_CHECKING:
    pass

_SIDES = ("two-sided", "less", "greater")
_PARTS = (draw.LIFETIMES, draw.SECOND_SAMPLE)


class _Target(NamedTuple):
    """One statistic, with an entry in each array for each of its components."""

    estimator: Estimator
    estimate: Array
    centre: Array
    note: str


def _samples(data: Any) -> list[Lifetimes]:
    if not (isinstance(data, tuple) and data and all(hasattr(item, "__len__") for item in data)):
        return [as_lifetimes(data)]
    samples = [as_lifetimes(item) for item in data]
    if len(samples) > 2:
        raise InputError(f"The bootstrap takes one sample or two, not {len(samples)}.")
    flags = (
        len(samples) == 2 and len(data[0]) == len(data[1]) and not isinstance(data[1], Lifetimes)
    )
    if flags and np.isin(samples[1].time, (0, 1)).all():
        raise InputError(
            "The second sample looks like event flags. Pass gpurel.Lifetimes(time, event)."
        )
    return samples


class Bootstrap(Tabulation):
    def __init__(
        self, request: BootstrapRequest, simulator: Simulator, recorder: Recorder | None = None
    ) -> None:
        super().__init__(simulator)
        simulator.by_default(9_999)
        _checks.whole("n_resamples", simulator.count, 2)
        self._method = _checks.choice("method", request.method, limits.METHODS)
        self._level = _checks.probability("confidence_level", request.confidence_level)
        self._side = _checks.choice("alternative", request.alternative, _SIDES)
        self._simultaneous, self._note = _checks.flag("simultaneous", request.simultaneous), ""
        samples = _samples(request.data)
        self._data = [Observed(x, None if x.event.all() else "random") for x in samples]
        entries, recorder = registry.resolve(request.statistics), recorder or Recorder()
        self._law, self._block = self._model(request.parametric, request.block), request.block
        self._ordinary = self._law is None and self._block is None
        if not self._ordinary and self._method == "bca":
            self._method = "percentile" if self._law is None else "basic"
            self._note = f"BCa needs the ordinary bootstrap, so the interval is {self._method}"
        self._targets = [self._target(entry, recorder) for entry in entries]
        self._add_resampling(sum(map(len, samples)))

    def _add_resampling(self, values: int) -> None:
        nodes, resamples = [value.node for value in self._outputs()], self.simulator.count
        # Sorting and ranking the replicates takes a few copies of them.
        size = 8 * resamples * (sum(node.size for node in nodes) + 4)
        _machine.copies_that_fit(size, 1, f"Keeping {resamples:,} resamples", "Ask for fewer.")
        job = self.simulator.deferred(nodes)
        self.add(values, lambda start, count: Summary(replicates=job().values(start, count)))

    def _model(self, parametric: Any, block: int | None) -> Any:
        if parametric is None and block is None:
            return None
        if len(self._data) > 1 or self._data[0].kind != "none" or None not in (parametric, block):
            raise InputError(
                "parametric and block each need one complete sample, and exclude each other."
            )
        if block is not None:
            _checks.whole("block", block, 1, max(1, self._data[0].data.n // 2))
            return None
        if isinstance(parametric, str) and _checks.canonical(parametric) in _fits.FITS:
            parametric = _fits.fit(self._data[0].data, parametric)
        return families.law(getattr(parametric, "distribution", parametric))

    def _target(self, entry: Entry, recorder: Recorder) -> _Target:
        censored = any(observed.kind != "none" for observed in self._data)
        longest = min(observed.time[-1] for observed in self._data)
        entry, note = entry.for_data("random" if censored else "none", longest)
        if entry.takes.samples == 2 and len(self._data) == 2:
            estimate = on_data(entry, *self._data)
        else:
            first, *second = (on_data(entry, observed) for observed in self._data)
            estimate = first - second[0] if second else first
            if second:
                note = "; ".join(filter(None, ["first sample minus second", note]))
        if not np.isfinite(estimate).all():
            raise NotApplicableError(
                f"{entry.label} is undefined on these data. Keep its ages between the shortest "
                f"time and the longest, {longest:g}."
            )
        known = self._law is not None and entry.traits.population
        centre = entry.of_laws(self._law) if known else estimate
        return _Target(Estimator(entry, recorder), np.asarray(estimate), np.ravel(centre), note)

    def _resamples(self, statistic: Entry) -> list[Sample]:
        first = self._data[0]
        if self._law is not None:
            return [Censoring().observe(self._law, first.data.n, draw.RESAMPLING)]
        if self._block is not None:
            return [resampling.in_order(first.data.time, int(self._block))]
        if statistic.takes.keeps_order and len(self._data) == 1:
            return [resampling.in_order(first.data.time)]
        return self._sorted_resamples

    @functools.cached_property
    def _sorted_resamples(self) -> list[Sample]:
        flags = [None if observed.kind == "none" else observed.event for observed in self._data]
        return list(map(resampling.bootstrap, (d.time for d in self._data), flags, _PARTS))

    def _outputs(self) -> list[Traced]:
        def order(which: int) -> Traced:
            return resampling.positions(self._data[which].data.n, _PARTS[which])

        values, errors = [], []
        for target in self._targets:
            samples = self._resamples(target.estimator.statistic)
            values.append(target.estimator(samples))
            if self._method == "studentized":
                errors.append(
                    jackknife.jackknife_error(
                        target.estimator, self._data, samples, order if self._ordinary else None
                    )
                )
        return values + errors

    def _estimates(self, target: _Target) -> list[Estimate]:
        estimator, seed, how = target.estimator, self.simulator.seed, ""
        extra = np.full(1, np.nan)
        if self._method == "bca":
            extra, how = jackknife.acceleration(estimator, self._data, seed, self.simulator.workers)
        elif self._method == "studentized":
            extra = jackknife.observed_error(estimator, self._data, seed)
        return [
            Estimate(
                statistic=estimator.statistic.label,
                at=at,
                value=float(target.estimate.flat[k]),
                centre=float(target.centre[k]),
                jackknife=float(extra[k % extra.size]),
                notes=[target.note, self._note, how],
            )
            for k, at in enumerate(_positions(estimator.statistic, target.estimate))
        ]

    def layout(self) -> BootstrapLayout:
        estimates = [each for target in self._targets for each in self._estimates(target)]
        return BootstrapLayout(self._method, self._level, self._side, self._simultaneous, estimates)

    def result(self) -> BootstrapResult:
        summaries, layout = self.summaries(), self.layout()
        single = len(self._targets) == 1 and not self._targets[0].estimate.ndim
        return result_of(layout, summaries, self.simulator.run, single=single)


def _positions(statistic: Entry, estimate: Array) -> Any:
    """Where each component lies on its curve: at an age, a fraction or just an index."""
    given = {**statistic.defaults, **statistic.parameters}
    for grid in (given.get("t", ()), given.get("p", ())):
        if np.size(grid) == estimate.size and np.asarray(grid).dtype.kind in "iuf":
            return np.ravel(grid).astype(float).tolist()
    return range(estimate.size) if estimate.ndim else [np.nan]


@simulates
def bootstrap(
    data: Data | tuple[Data, ...],
    statistics: Statistics,
    *,
    method: str = "bca",
    confidence_level: float = 0.95,
    alternative: str = "two-sided",
    simultaneous: bool = False,
    parametric: Distribution | _fits.Fit | None = None,
    block: int | None = None,
    **options: Unpack[Options],
) -> BootstrapResult:
    """Give bootstrap intervals for measures or statistics, all from one set of resamples.

    There are 9,999 resamples by default. Censored data are resampled as (time, event) pairs.

    Parameters
    ----------
    data : array_like, Lifetimes, or a tuple of two
        For two samples, a one-sample measure gives the first's value minus the second's.
    statistics : str, Statistic, callable, or a list of them
        Any may give a vector, as ``gpurel.measures.mrl(t=[100, 200])`` does.
    method : {"bca", "percentile", "basic", "normal", "studentized"}
    confidence_level : float
    alternative : {"two-sided", "less", "greater"}
        As in SciPy: "less" gives an upper bound, and "greater" a lower one.
    simultaneous : bool
        Widen the intervals into a band that covers all components at once.
    parametric : str or distribution, optional
        Resample from this law. A bare family name that `fit` knows is fitted first.
    block : int, optional
        Resample circular blocks of this length, for dependent data in their order.

    Examples
    --------
    >>> ci = gr.bootstrap(gr.datasets.load("grubbs1971_carriers"), "cre", rng=1)
    >>> ci.confidence_interval.low < ci.estimate < ci.confidence_interval.high
    True
    """
    return Bootstrap(BootstrapRequest.pick(locals()), Simulator(**options)).result()
