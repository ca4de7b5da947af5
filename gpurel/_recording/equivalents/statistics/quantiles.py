"""SciPy's statistics of the sorted sample.

Where a quantile lies depends on the size alone, so SciPy is asked for that of 0, 1, ..., n - 1.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from gpurel._recording.control.paths import decline
from gpurel._recording.equivalents.statistics.arguments import (
    installed,
    one_of,
    require_spread,
    sample,
    table,
)

_NORMAL_QUARTILE = 0.6744897501960817
_INTERPOLATING = (
    *("inverted_cdf", "averaged_inverted_cdf", "closest_observation", "interpolated_inverted_cdf"),
    *("hazen", "weibull", "linear", "median_unbiased", "normal_unbiased"),
)
_HIGHEST_L_MOMENT = 8  # the weights of higher ones cancel, and rounding shows


def _at(x: Any, positions: Any) -> Any:
    """The sorted sample, interpolated at positions that count from 0."""
    if np.ndim(positions) > 1 or not np.isfinite(positions).all():
        decline("it calls SciPy for quantiles at levels that are not a list of probabilities")
    ordered, low = np.sort(x), np.floor(positions).astype(int)
    below, above = ordered[low], ordered[np.minimum(low + 1, x.size - 1)]
    return below + (above - below) * (positions - low)


def _positions(x: Any) -> Any:
    return np.arange(float(x.size))


def quantile(x: Any, p: Any, method: str) -> Any:
    x = sample(x)
    if one_of("quantile", "method", method, *_INTERPOLATING, "harrell-davis") in _INTERPOLATING:
        return _at(x, installed("quantile")(_positions(x), p, method=method))
    if np.ndim(p) or not 0 < p < 1:
        decline("it calls quantile by Harrell and Davis at other than one level within (0, 1)")
    n, betainc = x.size, installed("betainc", "scipy.special")
    return np.diff(betainc(p * (n + 1), (1 - p) * (n + 1), np.arange(n + 1) / n)) @ np.sort(x)


def scoreatpercentile(a: Any, per: Any, interpolation_method: str) -> Any:
    x = sample(a)
    return _at(x, installed("scoreatpercentile")(_positions(x), per, (), interpolation_method))


def _divisor(name: str, scale: Any, normal: float) -> Any:
    if isinstance(scale, str):
        one_of(name, "scale", scale.lower(), "normal")
        return normal
    if np.ndim(scale):
        decline(f"it calls {name} with several scales")
    return scale


def iqr(x: Any, rng: Any, scale: Any, interpolation: str) -> Any:
    x = sample(x)
    rounding = "lower", "higher", "midpoint", "nearest"
    one_of("iqr", "interpolation", interpolation, *_INTERPOLATING, *rounding)
    low, high = (
        _at(x, installed("iqr")(_positions(x), rng=(0, level), interpolation=interpolation))
        for level in sorted(rng)
    )
    return (high - low) / _divisor("iqr", scale, 2 * _NORMAL_QUARTILE)


def median_abs_deviation(x: Any, center: Any, scale: Any) -> Any:
    x = sample(x)
    middle = np.median(x) if center is None else center(x, axis=-1)
    return np.median(abs(x - middle)) / _divisor("median_abs_deviation", scale, _NORMAL_QUARTILE)


def trimboth(a: Any, proportiontocut: float) -> Any:
    """SciPy leaves the order of the result undefined. Here it ascends."""
    x = sample(a)
    cut = int(proportiontocut * x.size)
    if proportiontocut < 0 or 2 * cut >= x.size:
        decline(f"it calls SciPy to trim {proportiontocut} from each end of {x.size} values")
    return np.sort(x)[cut : x.size - cut]


def trim_mean(a: Any, proportiontocut: float) -> Any:
    return np.mean(trimboth(a, proportiontocut))


def _l_weights(n: int, order: int) -> Any:
    """Hosking's unbiased weights: shifted Legendre polynomials in the falling powers of a rank."""
    weights, falling, r = np.zeros(n), np.ones(n), order - 1
    for k in range(order):
        if k:
            falling = falling * (np.arange(n) - k + 1) / (n - k)
        weights += (-1) ** (r - k) * math.comb(r, k) * math.comb(r + k, k) * falling
    return weights / n


def _l_moment(values: Any, order: int, is_sorted: bool, standardize: bool) -> Any:
    x = sample(values, least=one_of("lmoment", "order", order, *range(1, _HIGHEST_L_MOMENT + 1)))
    ordered = x if is_sorted else np.sort(x)
    value = _l_weights(x.size, order) @ ordered
    if order < 3 or not standardize:
        return value
    scale = _l_weights(x.size, 2) @ ordered
    require_spread(scale**2, np.mean(x))
    return value / scale


def lmoment(sample: Any, order: Any, sorted: bool, standardize: bool) -> Any:
    orders: Any = (1, 2, 3, 4) if order is None else order
    if not np.ndim(orders):
        return _l_moment(sample, orders, sorted, standardize)
    if np.ndim(orders) > 1 or len(orders) < 2:
        decline("it calls lmoment with orders that are not a list of several")
    return np.hstack([_l_moment(sample, k, sorted, standardize) for k in orders])


FORMS = table(
    "scipy.stats",
    *(quantile, scoreatpercentile, iqr, median_abs_deviation, trimboth, trim_mean, lmoment),
)
