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
_MANY = 2**16  # replicates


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
    resamples: int = 0  # that gave a value
    tail: float = 1.0  # the lesser share of them beyond a limit, after any move by BCa


class Edge(NamedTuple):
    """The replicates of which one tail gives one limit of each component."""

    rows: Sequence[Array]
    upper: bool


class _Undefined(Exception):
    """A method cannot give limits here."""


def _blocks(values: Array) -> list[Array]:
    """Parts that stay in the cache, with whatever is computed from them."""
    return [values[start : start + 2**15] for start in range(0, values.size, 2**15)]


def extremes(values: Array, count: int, upper: bool) -> Array:
    """The `count` least values or the greatest, in ascending order."""
    if values.size > _MANY and 4 * count < values.size:
        # The first few give a threshold that leaves little to sort. It is checked, not trusted.
        pilot, expected = values[: values.size // 64], count / 64
        rank = math.ceil(expected + 6 * math.sqrt(expected) + 3)
        edge = extremes(pilot, rank, upper)[0 if upper else -1]
        passes = np.greater_equal if upper else np.less_equal
        beyond = np.concatenate([x[np.flatnonzero(passes(x, edge))] for x in _blocks(values)])
        values = beyond if beyond.size >= count else values
    parted = np.partition(values, -count if upper else count - 1)
    return np.sort(parted[-count:] if upper else parted[:count])


def _with_error(values: Array, p: float) -> tuple[float, float]:
    """A quantile and its Monte Carlo error."""
    shift = 2 * math.sqrt(p * (1 - p) / values.size)
    positions = [min(max(q, 0.0), 1.0) * (values.size - 1) for q in (p - shift, p, p + shift)]
    first, end = (0, math.ceil(positions[-1]) + 1) if p < 0.5 else (int(positions[0]), values.size)
    tail = extremes(values, end - first, upper=p >= 0.5)

    def at(position: float) -> float:
        low, high = (float(tail[k - first]) for k in (math.floor(position), math.ceil(position)))
        if math.isfinite(high - low):
            return low + (high - low) * (position % 1)
        return high if p > 0.5 else low

    inner, value, outer = map(at, positions)
    return value, (outer - inner) / 4 if math.isfinite(outer - inner) else 0.0


def _bca_levels(part: Component, values: Array, levels: Sequence[float]) -> list[float]:
    """Efron (1987). Replicates that tie with the estimate count one half."""
    slack = tie_tolerance(values[:128], part.estimate, part.replicates.dtype.name)
    low, high = part.estimate - slack, part.estimate + slack
    counts = (np.count_nonzero(x < low) + np.count_nonzero(x <= high) for x in _blocks(values))
    below, acceleration = int(sum(counts)) / (2 * values.size), part.jackknife
    if not math.isfinite(acceleration):
        raise _Undefined("the acceleration is undefined")
    if not 0 < below < 1:
        raise _Undefined("every replicate lies on one side of the estimate")
    bias = _NORMAL.inv_cdf(below)

    def moved(p: float) -> float:
        z = bias + _NORMAL.inv_cdf(p)
        if acceleration * z >= 1:
            raise _Undefined("the acceleration is too large for this level")
        return min(max(_NORMAL.cdf(bias + z / (1 - acceleration * z)), 1e-15), 1 - 1e-15)

    return [moved(p) if 0 < p < 1 else p for p in levels]


def _pivots(part: Component) -> Array:
    errors = part.replicates - part.centre
    with np.errstate(all="ignore"):
        pivots = np.where(errors == 0, 0.0, errors / part.errors)
    if not (part.jackknife > 0 and np.isfinite(pivots).any()):
        raise _Undefined("the standard error of the estimate is zero or undefined")
    return pivots[~np.isnan(pivots)]


def _limit(
    part: Component, values: Array, spread: float, method: str, p: float
) -> tuple[float, float]:
    """The limit below which the truth lies with confidence p, and its Monte Carlo error."""
    if p in (0, 1):
        return math.copysign(math.inf, p - 0.5), 0.0
    if method == "normal":
        z = _NORMAL.inv_cdf(p)
        return part.estimate + z * spread, abs(z) * spread / math.sqrt(2 * values.size)
    if method in ("percentile", "bca"):
        return _with_error(values, p)
    if method == "basic":
        value, error = _with_error(values, 1 - p)
        return part.estimate + part.centre - value, error
    value, error = _with_error(_pivots(part), 1 - p)
    if not math.isfinite(value):
        raise _Undefined("too many resamples have a standard error of zero")
    return part.estimate - value * part.jackknife, error * part.jackknife


def _mean_and_spread(values: Array) -> tuple[float, float]:
    """From the first value, so that equal ones give 0."""
    total = squares = 0.0
    for block in (x - values[0] for x in _blocks(values)):
        total, squares = total + block.sum(), squares + np.einsum("i,i", block, block)
    variance = max(squares - total**2 / values.size, 0.0) / (values.size - 1)
    return float(values[0] + total / values.size), math.sqrt(variance)


class Resamples(NamedTuple):
    """A component's replicates that are not NaN, with the moments of the finite ones."""

    values: Array
    all_finite: bool
    standard_error: float  # infinite if there are too few
    bias: float
    notes: list[str]


def resamples_of(part: Component) -> Resamples:
    values = finite = part.replicates.astype(np.float64, copy=False)
    if not np.isfinite(values).all():
        values, finite = values[~np.isnan(values)], values[np.isfinite(values)]
    left_out = {
        "undefined resamples left out": part.replicates.size - values.size,
        "infinite resamples left out of the standard error": values.size - finite.size,
    }
    notes = [f"{count:,} {what}" for what, count in left_out.items() if count]
    mean, spread = _mean_and_spread(finite) if finite.size > 1 else (part.centre, math.inf)
    return Resamples(values, finite.size == values.size, spread, mean - part.centre, notes)


def interval(part: Component, method: str, levels: Sequence[float]) -> Interval:
    """Fall back to the percentile interval where a method is undefined, and say so."""
    values, all_finite, spread, bias, notes = resamples_of(part)
    if spread == math.inf and np.count_nonzero(np.isfinite(values)) < 2:
        notes.append("too few resamples have a finite value to give limits")
        return Interval(-math.inf, math.inf, math.inf, 0.0, 0.0, 0.0, "none", notes)
    try:
        if spread == 0 and all_finite:
            raise _Undefined("every resample gives the same value")
        moved = _bca_levels(part, values, levels) if method == "bca" else levels
        limits = [_limit(part, values, spread, method, p) for p in moved]
        if method == "studentized" and (lost := values.size - _pivots(part).size):
            notes.append(f"{lost:,} resamples with an undefined standard error left out")
    except _Undefined as reason:
        notes.append(
            str(reason) if method == "percentile" else f"{reason}, so the interval is percentile"
        )
        method, moved = "percentile", levels
        limits = [_limit(part, values, spread, method, p) for p in levels]
    (low, low_se), (high, high_se) = limits
    tail = least_tail(moved)
    return Interval(low, high, spread, bias, low_se, high_se, method, notes, values.size, tail)


def least_tail(levels: Sequence[float]) -> float:
    """The open side of a one-sided interval does not count."""
    return min((min(p, 1 - p) for p in levels if 0 < p < 1), default=1.0)


def levels(alpha: float, alternative: str, band: Sequence[Edge] = ()) -> tuple[float, float]:
    """The levels of the two limits. A `band`, given by its two edges, is covered at once."""
    sides = {"two-sided": (False, True), "greater": (False,), "less": (True,)}[alternative]
    tail = alpha / len(sides)
    if band:
        tail = simultaneous_tail([band[side] for side in sides], alpha)
    return (tail if False in sides else 0.0), (1 - tail if True in sides else 1.0)


def simultaneous_tail(edges: Sequence[Edge], alpha: float) -> float:
    """The pointwise tail at which a share `alpha` of whole curves leave the band somewhere.

    This is the rank envelope of Davison and Hinkley (1997).
    """
    least = np.ones(len(edges[0].rows[0]))
    for rows, upper in edges:
        for values in rows:
            order = np.argsort(values)[: np.count_nonzero(~np.isnan(values))]
            x = values[order]
            beyond = x.size - np.searchsorted(x, x) if upper else np.searchsorted(x, x, "right")
            least[order] = np.minimum(least[order], beyond / max(x.size, 1))
    # One rank less, so that interpolating a quantile cannot cut off the last curve that is wanted.
    tail = float(np.quantile(least, alpha, method="lower")) - 1 / least.size
    return min(alpha / len(edges), max(tail, 0.01 / least.size))
