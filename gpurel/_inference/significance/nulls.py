"""The null experiment that matches one observed data set."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gpurel import _checks
from gpurel._catalogue.entry import Entry, Refit
from gpurel._catalogue.takes import Pooled
from gpurel._data.observed import Observed, Sampled
from gpurel._errors import NotApplicableError, warn
from gpurel._formulas import kaplan_meier
from gpurel._inference.hypotheses import Experiment
from gpurel._inference.significance.rounding import doubt, in_steps, unrounded
from gpurel._likelihood.families import FAMILIES
from gpurel._likelihood.model import fitted
from gpurel._program.graph import Floats
from gpurel._program.traced import Traced, wrap
from gpurel._recording.recorder import Recorder
from gpurel._sampling import censoring as plans
from gpurel._sampling import resampling
from gpurel._types import Real

_APPROXIMATE = {
    "type1": "approximate: the stopping time is scaled by the fitted mean",
    "random": "approximate: censoring times are drawn from their estimated law",
}


class Null:
    """Exponential samples, censored and rounded as the data were."""

    def __init__(
        self, observed: Observed, resolution: Real | None = None, rounding: str | None = None
    ) -> None:
        if not observed.event.any():
            raise NotApplicableError(
                "No unit has failed, so there is nothing to test. Wait for a failure."
            )
        if not observed.time.any():
            raise NotApplicableError("Every time is zero, so there is nothing to test.")
        self._least = float(observed.time[0])
        if self._least < 0 and resolution is not None:
            raise NotApplicableError("resolution is for lifetimes, not negative values. Omit it.")
        if resolution is None:
            step, mean = None, observed.data.total_time / observed.data.failures
            plan = _plan(observed, lambda time: time / mean)
            self.note = _APPROXIMATE.get(observed.kind, "")
        else:
            step = _checks.positive("resolution", resolution)
            # Zeros rule out rounding up. Otherwise it is the cautious guess: it mimics ageing.
            rounding = _checks.choice(
                "rounding", rounding or ("up" if observed.time[0] else "nearest"), plans.SHIFTS
            )
            mean, watched = unrounded(observed, step, rounding)
            plan = _plan(observed, functools.partial(in_steps, step=step))
            plan = plan.rounded(1 / mean, rounding, watched)
            self.note = (
                f"approximate: times are rounded {rounding.replace('nearest', 'off')} to multiples "
                f"of {step:g}"
            )
        # A warning is shown once and is easily lost, so results repeat it.
        self.doubt = doubt(observed, step)
        if self.doubt:
            warn(f"{self.doubt}.")
        self.remarks = [observed.assumption, self.doubt]
        self._experiment = Experiment(Recorder(), observed.data.n, plan)
        self.sizes = self._experiment.sizes
        self.values, self._observed = observed.data.n, observed

    def suiting(self, statistic: Entry) -> Null | Refits:
        """A test of a fitted law has a null experiment of its own if a time stopped the test."""
        refit, plan = statistic.traits.refit, self._experiment.plan
        if refit is None or plan.kind not in _APPROXIMATE or plan.resolution:
            return self
        return Refits(self._observed, refit) if statistic.null == f"{refit.family}:1" else self

    def record(self, statistic: Entry) -> Traced:
        if self.note and statistic.null != "exponential":
            times, remedy = "censored", "Use a test of the exponential, or of a fitted law."
            if self._experiment.plan.resolution:
                times, remedy = (
                    "rounded",
                    "Omit resolution, and let ties cast doubt on a rejection.",
                )
            raise NotApplicableError(
                f"{statistic.label} has no p-value for {times} times, as its null is not "
                f"exponential. {remedy}"
            )
        if self._least < 0 <= (law := self._experiment.null(statistic)).ends[0]:
            raise NotApplicableError(
                f"{statistic.label} tests the law {law.label}, which cannot give the value "
                f"{self._least:g}. Correct the data, or give it another null, as in null='normal'."
            )
        value = self._experiment.under_null(statistic)
        # Rounding can make a statistic infinite. On the data it is not, so those replicates go.
        return (
            wrap(np.where(np.isfinite(value), value, np.nan))
            if self._experiment.plan.resolution
            else value
        )


class Refits:
    """Samples from a fitted law. Where a time stops the test, its null depends on that law."""

    def __init__(self, observed: Observed, refit: Refit) -> None:
        self._model = fitted(FAMILIES[refit.family], Sampled(observed.data, observed.kind))
        self._of_rows, self.note = refit.of_rows, self._model.approximation

    def sizes(self, statistic: Entry) -> list[int]:
        return [self._model.data.n]

    def record(self, statistic: Entry) -> Traced:
        return wrap(self._of_rows(self._model.replicate().in_order()))


def pooled_units(data: Sequence[Observed]) -> tuple[Floats, NDArray[np.bool_]]:
    """The times and flags of all the samples, in order of time and with failures first."""
    time = np.concatenate([observed.time for observed in data])
    event = np.concatenate([observed.event for observed in data])
    order = np.lexsort((~event, time))
    return time[order], event[order]


class Permutations:
    """Random splits of pooled samples. A time keeps its flag (Neuhaus 1993)."""

    note = ""

    def __init__(self, data: Sequence[Observed]) -> None:
        self._sizes, self._recorder = [observed.data.n for observed in data], Recorder()
        self.values = _checks.sample_size(sum(self._sizes), "The pooled size")
        self._time, self._event = pooled_units(data)

    def sizes(self, statistic: Entry) -> list[int]:
        return self._sizes

    def record(self, statistic: Entry) -> Traced:
        if isinstance(statistic.takes, Pooled):
            sample = resampling.relabelled(self._time, self._event, self._sizes)
        else:
            sample = resampling.permutation(self._time, self._sizes[0])
        return self._recorder.record(statistic.on(sample))


def _plan(observed: Observed, scaled: Callable[[Any], Any]) -> plans.Censoring:
    """The censoring of the data, with its times in the unit of the simulation."""
    if observed.kind == "random":
        # Kaplan-Meier with the roles exchanged estimates the law of the censoring times.
        left = ~observed.event
        with np.errstate(divide="ignore"):
            hazards = -np.log(kaplan_meier(left)[left])
        return plans.from_table(scaled(observed.time[left]), hazards)
    if observed.stop is not None:
        return plans.at_time(float(scaled(observed.stop)))
    if observed.kind == "type2":
        return plans.parse(f"type2:r={observed.data.failures}")
    return plans.progressive(observed.withdrawn) if observed.withdrawn else plans.Censoring()
