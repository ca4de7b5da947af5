"""The null experiment that matches one observed data set."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from gpurel import _checks
from gpurel._catalogue.entry import Entry
from gpurel._data.observed import Observed
from gpurel._errors import InputError, NotApplicableError, warn
from gpurel._formulas import kaplan_meier
from gpurel._inference.hypotheses import Experiment
from gpurel._program.traced import Traced, wrap
from gpurel._recording.recorder import Recorder
from gpurel._sampling import censoring as plans
from gpurel._sampling import resampling

_APPROXIMATE = {
    "type1": "approximate: the stopping time is scaled by the fitted mean",
    "random": "approximate: censoring times are drawn from their estimated law",
}


class Null:
    """Exponential samples, censored and rounded as the data were."""

    def __init__(
        self, observed: Observed, resolution: float | None = None, rounding: str | None = None
    ) -> None:
        if not observed.event.any():
            raise NotApplicableError(
                "No unit has failed, so there is nothing to test. Wait for a failure."
            )
        if not observed.time[-1] > 0:
            raise NotApplicableError("Every time is zero, so there is nothing to test.")
        mean = observed.data.total_time / observed.data.failures
        self.note = _APPROXIMATE.get(observed.kind, "")
        if resolution is None:
            _warn_of_ties(observed.time[observed.event], mean)
            plan = _plan(observed, mean)
        else:
            step = _checks.positive("resolution", resolution)
            # Zeros rule out rounding up. Otherwise it is the cautious guess: it mimics ageing.
            rounding = _checks.choice(
                "rounding", rounding or ("up" if observed.time[0] else "nearest"), plans.ROUNDINGS
            )
            mean = _mean_before_rounding(mean, step, rounding)
            plan = _plan(observed, mean).rounded(step / mean, rounding)
            self.note = (
                f"approximate: times are rounded {rounding.replace('nearest', 'off')} to multiples "
                f"of {step:g}"
            )
        self._experiment = Experiment(Recorder(), observed.data.n, plan)
        self.sizes = self._experiment.sizes
        self.values = observed.data.n

    def record(self, statistic: Entry) -> Traced:
        if self.note and statistic.null != "exponential":
            raise NotApplicableError(
                f"{statistic.label} cannot be calibrated for censored or rounded times, as its "
                "null is not exponential."
            )
        value = self._experiment.under_null(statistic)
        # Rounding can make a statistic infinite. On the data it is not, so those replicates go.
        return (
            wrap(np.where(np.isfinite(value), value, np.nan))
            if self._experiment.plan.resolution
            else value
        )


class Permutations:
    """Random splits of two pooled samples."""

    note = ""

    def __init__(self, first: Observed, second: Observed) -> None:
        self._sizes, self._recorder = [first.data.n, second.data.n], Recorder()
        self.values = _checks.sample_size(sum(self._sizes), "The pooled size")
        self._sample = resampling.permutation(
            np.sort(np.append(first.time, second.time)), first.data.n
        )

    def sizes(self, statistic: Entry) -> list[int]:
        return self._sizes

    def record(self, statistic: Entry) -> Traced:
        return self._recorder.record(statistic.on(self._sample))


def _plan(observed: Observed, mean: float) -> plans.Censoring:
    if observed.kind == "random":
        # Kaplan-Meier with the roles exchanged estimates the law of the censoring times.
        left = ~observed.event
        with np.errstate(divide="ignore"):
            hazards = -np.log(kaplan_meier(left)[left])
        return plans.from_table(observed.time[left] / mean, hazards)
    if observed.stop is not None:
        return plans.at_time(observed.stop / mean)
    if observed.kind == "type2":
        return plans.parse(f"type2:r={observed.data.failures}")
    return plans.progressive(observed.withdrawn) if observed.withdrawn else plans.Censoring()


def _mean_before_rounding(mean: float, step: float, rounding: str) -> float:
    """The exponential mean whose rounded values have the observed mean."""
    if rounding == "nearest":
        return step / (2 * math.asinh(step / (2 * mean)))
    if rounding == "down":
        return step / math.log1p(step / mean)
    if step >= mean:
        raise InputError(
            f"A resolution of {step:g} is no finer than the mean life, {mean:g}. Check its unit."
        )
    return -step / math.log1p(-step / mean)


def _warn_of_ties(failures: Any, mean: float) -> None:
    """Rounding shifts a test by about sqrt(n) step / mean of its standard deviation."""
    gaps = np.diff(failures)
    ties, step = np.count_nonzero(gaps == 0), gaps[gaps > 0].min(initial=mean)
    if ties >= max(3, failures.size / 10) and math.sqrt(failures.size) * step > 0.1 * mean:
        warn(
            f"{ties:,} of the {failures.size:,} failure times repeat another, and coarse recording "
            "makes tests reject too often. If times were rounded, give resolution (perhaps "
            f"{step:g})."
        )
