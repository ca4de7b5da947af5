"""Confidence limits from bootstrap replicates, for one component at a time."""

from __future__ import annotations

import math
from collections.abc import Sequence
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from gpurel._backends.base import Array
from gpurel._engine.pilot import tie_tolerance

METHODS = ("percentile", "basic", "bca", "normal", "studentized")
_NORMAL = NormalDist()


class Component(NamedTuple):
    """One estimated number, and what its interval may need."""

    estimate: float
    centre: float  # the true value in the world that is resampled
    replicates: Array
    jackknife: float  # BCa's acceleration, or the standard error that studentizes the estimate
    errors: Any  # the standard errors that studentize the replicates


class Interval(NamedTuple):
    low: float
    high: float
    standard_error: float
    bias: float
    low_se: float  # Monte Carlo errors of the limits
    high_se: float
    method: str
    notes: list[str]


class _Undefined(Exception):
    """A method cannot give limits here."""


def _quantile(ordered: Array, p: float) -> float:
    position = min(max(p, 0.0), 1.0) * (ordered.size - 1)
    low, high = float(ordered[math.floor(position)]), float(ordered[math.ceil(position)])
    return (
        low + (high - low) * (position % 1) if math.isfinite(high - low) else (low, high)[p > 0.5]
    )


def _with_error(ordered: Array, p: float) -> tuple[float, float]:
    shift = 2 * math.sqrt(p * (1 - p) / ordered.size)
    spread = _quantile(ordered, p + shift) - _quantile(ordered, p - shift)
    return _quantile(ordered, p), spread / 4 if math.isfinite(spread) else 0.0


def _bca_level(part: Component, ordered: Array, p: float) -> float:
    """Efron (1987). Replicates that tie with the estimate count one half."""
    slack = tie_tolerance(ordered[:: 1 + ordered.size // 128], part.estimate, ordered.dtype.name)
    ends = (
        np.searchsorted(ordered, part.estimate - slack),
        np.searchsorted(ordered, part.estimate + slack, "right"),
    )
    below = sum(ends) / (2 * ordered.size)
    if not math.isfinite(part.jackknife):
        raise _Undefined("the acceleration is undefined")
    if not 0 < below < 1:
        raise _Undefined("every replicate lies on one side of the estimate")
    bias = _NORMAL.inv_cdf(below)
    z = bias + _NORMAL.inv_cdf(p)
    if part.jackknife * z >= 1:
        raise _Undefined("the acceleration is too large for this level")
    return _NORMAL.cdf(bias + z / (1 - part.jackknife * z))


def _studentized(part: Component) -> Array:
    with np.errstate(all="ignore"):
        pivots = np.where(
            part.replicates == part.centre, 0.0, (part.replicates - part.centre) / part.errors
        )
    if not (part.jackknife > 0 and np.isfinite(pivots).any()):
        raise _Undefined("the standard error of the estimate is zero or undefined")
    return np.sort(pivots[~np.isnan(pivots)])


def _limit(
    part: Component, ordered: Array, spread: float, method: str, p: float
) -> tuple[float, float]:
    """The limit below which the truth lies with confidence p, and its Monte Carlo error."""
    if p in (0, 1):
        return math.copysign(math.inf, p - 0.5), 0.0
    if method == "normal":
        z = _NORMAL.inv_cdf(p)
        return part.estimate + z * spread, abs(z) * spread / math.sqrt(2 * ordered.size)
    if method in ("percentile", "bca"):
        return _with_error(ordered, _bca_level(part, ordered, p) if method == "bca" else p)
    if method == "basic":
        value, error = _with_error(ordered, 1 - p)
        return part.estimate + part.centre - value, error
    value, error = _with_error(_studentized(part), 1 - p)
    if not math.isfinite(value):
        raise _Undefined("too many resamples have a standard error of zero")
    return part.estimate - value * part.jackknife, error * part.jackknife


def interval(part: Component, method: str, levels: tuple[float, float]) -> Interval:
    """Fall back to the percentile interval where a method is undefined, and say so."""
    ordered = np.sort(part.replicates)
    ordered = ordered[: np.searchsorted(ordered, np.nan)]
    notes = [
        f"{k:,} undefined resamples left out" for k in [part.replicates.size - ordered.size] if k
    ]
    finite = ordered[np.isfinite(ordered)].astype(np.float64, copy=False)
    if finite.size < 2:
        notes.append("too few resamples have a finite value to give limits")
        return Interval(-math.inf, math.inf, math.inf, 0.0, 0.0, 0.0, "none", notes)
    if finite.size < ordered.size:
        notes.append(
            f"{ordered.size - finite.size:,} infinite resamples left out of the standard error"
        )
    constant = ordered[0] == ordered[-1]
    spread = 0.0 if constant else float(finite.std(ddof=1))
    try:
        if constant:
            raise _Undefined("every resample gives the same value")
        limits = [_limit(part, ordered, spread, method, p) for p in levels]
    except _Undefined as reason:
        notes.append(
            f"{reason}, so the interval is percentile" if method != "percentile" else str(reason)
        )
        method = "percentile"
        limits = [_limit(part, ordered, spread, method, p) for p in levels]
    (low, low_se), (high, high_se) = limits
    return Interval(
        low, high, spread, float(finite.mean() - part.centre), low_se, high_se, method, notes
    )


def levels(confidence: float, alternative: str, method: str, band: Any) -> tuple[float, float]:
    """The levels of the two limits. With `band`, its rows of replicates are covered at once."""
    sides = {"two-sided": (False, True), "greater": (False,), "less": (True,)}[alternative]
    tail = (1 - confidence) / len(sides)
    if band is not None:
        mirrored = method in ("basic", "studentized")  # their limits come from the opposite tail
        tail = simultaneous_tail(band, 1 - confidence, [side != mirrored for side in sides])
    return tail * (False in sides), 1 - tail * (True in sides)


def simultaneous_tail(rows: Sequence[Any], alpha: float, sides: Sequence[bool]) -> float:
    """The pointwise tail at which a share `alpha` of whole curves leave the band somewhere.

    This is the rank envelope of Davison and Hinkley (1997). `sides` says which tails count: true
    for the upper one.
    """
    least = np.ones(len(rows[0]))
    for values in rows:
        order = np.argsort(values)[: np.count_nonzero(~np.isnan(values))]
        x = values[order]
        for upper in sides:
            beyond = x.size - np.searchsorted(x, x) if upper else np.searchsorted(x, x, "right")
            least[order] = np.minimum(least[order], beyond / max(x.size, 1))
    # One rank less, so that interpolating a quantile cannot cut off the last curve that is wanted.
    tail = float(np.quantile(least, alpha, method="lower")) - 1 / least.size
    return min(alpha / len(sides), max(tail, 0.01 / least.size))
