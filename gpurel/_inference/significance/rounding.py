"""Times that were recorded in whole steps: noticing them, and the exponential law behind them."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gpurel._data.observed import Observed
from gpurel._errors import InputError
from gpurel._program.graph import Floats
from gpurel._sampling.censoring import SHIFTS

_FAILURES_TO_TELL = 3  # expected in the last step, for it to speak for earlier survivors too
_SLACK = 0.01, 0.05  # in steps: months written as years to three decimals; a step of six digits


class Unrounded(NamedTuple):
    """The experiment before its times were rounded, measured in steps."""

    mean: float
    watched: float = math.inf  # as in `Censoring`


def in_steps(time: Floats, step: float) -> Floats:
    """Times over the step, as whole numbers where only their decimals keep them from it."""
    steps = time / step
    whole = np.rint(steps)
    slack = np.clip(1e-5 * whole, *_SLACK) * (whole > 0)
    return np.where(abs(steps - whole) <= slack, whole, steps)


def unrounded(observed: Observed, step: float, rounding: str) -> Unrounded:
    steps = in_steps(observed.time, step)
    mean = float(steps.sum()) / observed.data.failures
    if rounding == "up":
        if mean <= 1:
            raise InputError(
                f"A resolution of {step:g} is no finer than the mean life, {mean * step:g}. Check "
                "its unit."
            )
        return Unrounded(-1 / math.log1p(-1 / mean))
    if observed.kind in ("type1", "random"):
        return _with_survivors(steps, observed.event, SHIFTS[rounding])
    # The exponential mean whose rounded values have the observed mean.
    rate = 2 * math.asinh(1 / (2 * mean)) if rounding == "nearest" else math.log1p(1 / mean)
    return Unrounded(1 / rate)


def _with_survivors(steps: Floats, failed: NDArray[np.bool_], shift: float) -> Unrounded:
    """The fit to times rounded down or off.

    A survivor that is recorded at step k may have left anywhere within that step. The units that
    reached the last step tell where, by how many of them failed in it.
    """
    starts, ends = np.maximum(steps - shift, 0), steps - shift + 1
    widths, final = ends - starts, steps == steps[-1]

    def fitted(watched: float, known: NDArray[np.bool_]) -> float:
        survived = np.where(failed | ~known, starts, np.clip(steps + watched, starts, ends))
        return _grouped_mean(widths[failed & known], survived.sum())

    everyone = np.ones_like(failed)
    if (steps[~failed] % 1).any():  # their times were not rounded
        return Unrounded(fitted(0, everyone), 0)
    mean = fitted(math.inf, everyone)
    too_few = np.count_nonzero(final) < _FAILURES_TO_TELL * mean and (~failed & ~final).any()
    if failed[-1] or too_few or not (failed & ~final).any():
        return Unrounded(mean)
    hazard, watched = -math.log1p(-failed[final].mean()), 0.0
    for _ in range(3):  # each depends a little on the other
        mean = fitted(watched, ~final)
        watched = mean * hazard - shift
    return Unrounded(mean, watched)


def _grouped_mean(widths: Floats, survived: float) -> float:
    """The likeliest mean, given the width of each failure's step and the time surely survived."""
    from scipy.optimize import brentq

    def excess(mean: float) -> float:
        return float(np.sum(widths / np.expm1(widths / mean))) - survived

    with np.errstate(over="ignore"):
        return brentq(excess, survived / widths.size / 2, survived / widths.size + 1, rtol=1e-14)


def doubt(observed: Observed, step: float | None) -> str:
    """Why the ties in the data undermine a p-value at this resolution, if they do."""
    failures = observed.time[observed.event]
    gaps = np.diff(failures)
    ties, gaps = np.count_nonzero(gaps == 0), gaps[gaps > 0]
    repeats = f"{ties:,} of the {failures.size:,} failure times repeat another"
    if failures[0] < 0:
        least = gaps.min() if gaps.size else np.inf
        is_coarse = math.sqrt(failures.size) * least > 0.1 * failures.std()
        if ties < max(3, failures.size / 10) or not is_coarse:
            return ""
        return (
            f"{ties:,} of the {failures.size:,} values repeat another, and coarse recording makes "
            "tests reject too often. Round the values in the same way within your statistic"
        )
    if step is None:
        # Rounding shifts a test by about sqrt(n) step / scale of its standard deviation.
        scale = min(observed.data.total_time / failures.size, observed.time[-1])
        least = gaps.min(initial=scale) if gaps.size else failures[0] or scale
        if ties < max(3, failures.size / 10) or math.sqrt(failures.size) * least <= 0.1 * scale:
            return ""
        return (
            f"{repeats}, and coarse recording makes tests reject too often. If times were rounded "
            f"or found at inspections, give resolution (perhaps {_common_step(failures, gaps):g})"
        )
    if (in_steps(failures, step) % 1).any():
        return (
            f"Some failure times are no multiples of the resolution, {step:g}, so the simulated "
            "samples are not recorded as the data were. Give the step in the unit of the times"
        )
    intervals = np.diff(np.unique(failures), prepend=0)
    is_sparse = ties >= max(8, 0.6 * failures.size) and np.median(intervals) > 1.6 * step
    if is_sparse and _has_too_few_values(failures / step):
        return (
            f"{repeats}, more than a resolution of {step:g} explains, so tests may reject too "
            "often. Check its unit, and round unequal inspections up to one common step"
        )
    return ""


def _has_too_few_values(steps: Floats) -> bool:
    """Whether fewer steps hold a failure than an exponential law of this mean could explain."""
    mean = max(float(steps.mean()), 1.0)
    # Beyond the first steps, which are enough to tell, leaving some out only errs towards silence.
    edges = np.exp(-np.arange(min(20 * mean, 10**6)) / mean)
    empty = (1 + np.diff(edges)) ** steps.size
    expected, variance = np.sum(1 - empty), np.sum(empty * (1 - empty))
    return bool(np.unique(steps).size < expected - 2.5 * math.sqrt(variance))


def _common_step(failures: Floats, gaps: Floats) -> float:
    """The largest step of which all failure times are multiples, if it is near their least gap."""
    least = float(gaps.min() if gaps.size else failures[0] or 1)
    # The longest time gives more digits of the step than a gap does.
    last = float(failures[-1] or least)
    steps = (last / round(last * parts / least) for parts in range(1, 11))
    return next((step for step in steps if not (in_steps(failures, step) % 1).any()), least)
