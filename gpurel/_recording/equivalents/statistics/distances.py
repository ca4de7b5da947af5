"""SciPy's distances between the empirical distributions of samples."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from gpurel._recording.control.paths import decline, require
from gpurel._recording.equivalents.statistics import pvalues
from gpurel._recording.equivalents.statistics.arguments import groups, one_of, paired, sample, table
from gpurel._recording.equivalents.statistics.ranks import counts, placements
from gpurel._recording.equivalents.statistics.results import Fields, Result, tested


def _lead(x: Any, y: Any) -> Any:
    """How far the distribution function of `x` gets above that of `y`."""
    behind = np.searchsorted(np.sort(y), np.sort(x), "right")
    return np.max(np.arange(1.0, x.size + 1) * y.size - float(x.size) * behind) / (x.size * y.size)


def ks_2samp(data1: Any, data2: Any, alternative: str, method: str) -> Result:
    one_of("ks_2samp", "method", method, "auto", "exact", "asymp")
    x, y = groups((data1, data2))
    above, below = _lead(x, y), _lead(y, x)
    by_side = {1: above, -1: below, 0: np.maximum(above, below)}
    return tested("ks_2samp", by_side[pvalues.side(alternative)])


def cramervonmises_2samp(x: Any, y: Any, method: str) -> Fields:
    """Anderson (1962), with midranks."""
    one_of("cramervonmises_2samp", "method", method, "auto", "exact", "asymptotic")
    x, y = groups((x, y), least=2)
    pooled, pairs = np.concatenate([x, y]), x.size * y.size
    u = sum(
        v.size * np.sum((placements(np.sort(v), pooled) - (np.arange(v.size) + 0.5)) ** 2)
        for v in (x, y)
    )
    statistic = u / (pairs * pooled.size) - (4 * pairs - 1) / (6 * pooled.size)
    return Fields("cramervonmises_2samp", statistic=statistic, pvalue=None)


def _anderson_sum(samples: list[Any], variant: str) -> Any:
    """Scholz and Stephens (1987). A sum over the pooled values weights each by its ties."""
    pooled = np.sort(np.concatenate(samples))
    n, (below, through) = pooled.size, counts(pooled, pooled)
    require(pooled[0] < pooled[-1])
    if variant == "midrank":
        level = (below + through) / 2
        weights = (n - 1) / n / (level * (n - level) - n * (through - below) / 4)
        own = [placements(pooled, x) for x in samples]
    else:
        level = through if variant == "right" else np.arange(1.0, n + 1)
        weights = (level < n) / np.maximum(level * (n - level), 1.0)
        own = [counts(pooled, x)[1] for x in samples]
    return sum(
        np.sum(weights * (n * count - x.size * level) ** 2) / (n * x.size)
        for x, count in zip(samples, own, strict=True)
    )


def _anderson_variance(sizes: list[int]) -> float:
    k, n, inverse = len(sizes), sum(sizes), sum(1 / size for size in sizes)
    harmonic = np.cumsum(1 / np.arange(1, n))
    h = harmonic[-1]
    g = np.sum((h - harmonic[:-1]) / (n - np.arange(1, n - 1)))
    cubic = (
        (4 * g - 6) * (k - 1) + (10 - 6 * g) * inverse,
        (2 * g - 4) * k * k + 8 * h * k + (2 * g - 14 * h - 4) * inverse - 8 * h + 4 * g - 6,
        (6 * h + 2 * g - 2) * k * k + (4 * h - 4 * g + 6) * k + (2 * h - 6) * inverse + 4 * h,
        (2 * h + 6) * k * k - 4 * h * k,
    )
    return float(np.polyval(cubic, n)) / math.perm(n - 1, 3)


def anderson_ksamp(samples: Any, midrank: Any = True, variant: Any = None) -> Result:
    if not isinstance(samples, list | tuple):
        decline("it calls anderson_ksamp on other than a list of samples")
    samples, is_named = groups(samples, least=2), isinstance(variant, str)
    variant = variant if is_named else "midrank" if midrank else "right"
    one_of("anderson_ksamp", "variant", variant, "midrank", "right", "continuous")
    deviation = math.sqrt(_anderson_variance([x.size for x in samples]))
    statistic = (_anderson_sum(samples, variant) - (len(samples) - 1)) / deviation
    if is_named:
        return tested("anderson_ksamp", statistic)
    return Result("anderson_ksamp", statistic=statistic, critical_values=None, pvalue=None)


def _distribution_function(values: Any, weights: Any, at: Any) -> Any:
    if weights is None:
        return counts(at, values)[1] / values.size
    values, weights = paired(values, weights)
    require((np.min(weights) >= 0) & (np.sum(weights) > 0))
    totals = np.append(0.0, np.cumsum(np.take_along_axis(weights, np.argsort(values), 0)))
    return np.take_along_axis(totals, np.searchsorted(np.sort(values), at, "right"), 0) / totals[-1]


def _integral(power: int, u: Any, v: Any, u_weights: Any, v_weights: Any) -> Any:
    """The integral of a power of the gap between two distribution functions."""
    pooled = np.sort(np.concatenate([u, v]))
    at = pooled[:-1]
    gap = _distribution_function(u, u_weights, at) - _distribution_function(v, v_weights, at)
    return np.sum(abs(gap) ** power * np.diff(pooled))


def wasserstein_distance(u_values: Any, v_values: Any, u_weights: Any, v_weights: Any) -> Any:
    u, v = sample(u_values), sample(v_values)
    if u_weights is not None or v_weights is not None:
        return _integral(1, u, v, u_weights, v_weights)
    # The same area lies between the quantile functions, whose steps are at fixed levels.
    m, n = u.size, v.size
    levels = np.union1d(np.arange(m + 1) * n, np.arange(n + 1) * m)
    gaps = np.sort(u)[levels[:-1] // n] - np.sort(v)[levels[:-1] // m]
    return np.diff(levels) / (m * n) @ abs(gaps)


def energy_distance(u_values: Any, v_values: Any, u_weights: Any, v_weights: Any) -> Any:
    return np.sqrt(2 * _integral(2, sample(u_values), sample(v_values), u_weights, v_weights))


FORMS = table(
    "scipy.stats",
    *(ks_2samp, cramervonmises_2samp, anderson_ksamp, wasserstein_distance, energy_distance),
)
