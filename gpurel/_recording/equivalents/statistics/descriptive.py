"""SciPy's moments, means and standard scores."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from gpurel._recording.control.paths import decline, require
from gpurel._recording.equivalents.statistics.arguments import (
    centred,
    floats,
    one_of,
    paired,
    sample,
    table,
    vector,
)
from gpurel._recording.equivalents.statistics.results import Result


def skew(a: Any, bias: bool = True) -> Any:
    deviations, variance = centred(vector(a))
    n, ratio = deviations.size, np.mean(deviations**3) / (variance * np.sqrt(variance))
    return ratio if bias or n < 3 else ratio * math.sqrt(n * (n - 1)) / (n - 2)


def kurtosis(a: Any, fisher: bool = True, bias: bool = True) -> Any:
    deviations, variance = centred(vector(a))
    n, excess = deviations.size, np.mean(deviations**4) / variance**2 - 3
    if not bias and n > 3:
        excess = ((n + 1) * excess + 6) * ((n - 1) / ((n - 2) * (n - 3)))
    return excess if fisher else excess + 3


def moment(a: Any, order: Any, center: Any) -> Any:
    if np.ndim(order):
        if np.ndim(order) > 1 or len(order) < 2:
            decline("it calls moment with orders that are not a list of several")
        return np.hstack([moment(a, k, center) for k in order])
    x, order = sample(a), one_of("moment", "order", order, *range(65))
    if center is not None:
        return np.mean((x - _number("moment", center)) ** order)
    return np.float64(0) if order == 1 else np.mean(centred(x)[0] ** order)


def _number(name: str, value: Any) -> Any:
    if np.ndim(value):
        decline(f"it calls {name} with an array where one number is recorded")
    return floats(value)[()]


def kstat(data: Any, n: int) -> Any:
    """Fisher's k-statistics, from central moments. SciPy's sums of powers cancel more."""
    x = sample(data, least=one_of("kstat", "n", n, 1, 2, 3, 4))
    if n == 1:
        return np.mean(x)
    (deviations, m2), size = centred(x), x.size
    require((np.mean(x) ** 2 / m2) ** (n / 2) < 1e7)  # beyond it, SciPy's own value is rounding
    factor = size ** min(n - 1, 2) / math.prod(range(size - int(n) + 1, size))
    if n == 4:
        return factor * ((size + 1) * np.mean(deviations**4) - 3 * (size - 1) * m2**2)
    return factor * np.mean(deviations**n)


def kstatvar(data: Any, n: int) -> Any:
    size, k2 = vector(data).size, kstat(data, 2)
    if one_of("kstatvar", "n", n, 1, 2) == 1:
        return k2 / size
    return (2 * size * k2**2 + (size - 1) * kstat(data, 4)) / (size * (size + 1))


def _variance(x: Any, ddof: float) -> Any:
    if x.size <= ddof:
        decline(f"it calls SciPy with ddof={ddof} on a sample of {x.size}")
    return centred(x)[1] * (x.size / (x.size - ddof))


def variation(a: Any, ddof: float) -> Any:
    x = vector(a)
    mean, deviation = np.mean(x), np.sqrt(_variance(x, ddof))
    require(abs(mean) > 1e-8 * deviation)  # a smaller mean may be rounding alone
    return deviation / mean


def sem(a: Any, ddof: float) -> Any:
    x = vector(a, least=2)
    return np.sqrt(_variance(x, ddof) / x.size)


def describe(a: Any, ddof: float, bias: bool) -> Result:
    x = vector(a)
    return Result(
        "describe",
        nobs=np.int64(x.size),
        minmax=(np.min(x), np.max(x)),
        mean=np.mean(x),
        variance=_variance(x, ddof),
        skewness=skew(x, bias),
        kurtosis=kurtosis(x, bias=bias),
    )


def pmean(a: Any, p: float, weights: Any) -> Any:
    x, w = (sample(a), None) if weights is None else paired(a, weights)
    require(np.min(x) >= 0)
    terms = np.log(x) if p == 0 else x ** float(p)
    mean = np.mean(terms) if w is None else np.sum(w * terms) / np.sum(w)
    return np.exp(mean) if p == 0 else mean ** (1 / p)


def gmean(a: Any, weights: Any) -> Any:
    return pmean(a, 0, weights)


def hmean(a: Any, weights: Any) -> Any:
    return pmean(a, -1, weights)


def gstd(a: Any, ddof: float) -> Any:
    return np.exp(np.sqrt(_variance(np.log(vector(a)), ddof)))


def zmap(scores: Any, compare: Any, ddof: float) -> Any:
    x, scores = vector(compare), floats(scores)
    if not scores.ndim:
        decline("it calls zmap on a single score")
    return (sample(scores) - np.mean(x)) / np.sqrt(_variance(x, ddof))


def zscore(a: Any, ddof: float) -> Any:
    return zmap(a, a, ddof)


def gzscore(a: Any, ddof: float) -> Any:
    return zscore(np.log(vector(a)), ddof)


def _within(x: Any, limits: Any, inclusive: Any) -> Any:
    """Which values lie within the limits, guarded to be some."""
    kept = np.ones(x.size, dtype=bool)
    for sign, limit, closed in zip((1, -1), limits, inclusive, strict=True):
        if limit is not None:
            beyond = sign * (x - _number("a trimmed statistic", limit))
            kept = kept & (beyond >= 0 if closed else beyond > 0)
    require(np.any(kept))
    return kept


def tmean(a: Any, limits: Any, inclusive: Any) -> Any:
    x = sample(a)
    if limits is None:
        return np.mean(x)
    kept = _within(x, limits, inclusive)
    return np.sum(x * kept) / np.sum(kept)


def tvar(a: Any, limits: Any, inclusive: Any, ddof: float) -> Any:
    x = sample(a)
    if limits is None:
        return _variance(x, ddof)
    kept = _within(x, limits, inclusive)
    require(np.sum(kept) > ddof)
    return np.sum((kept * (x - tmean(x, limits, inclusive))) ** 2) / (np.sum(kept) - ddof)


def tstd(a: Any, limits: Any, inclusive: Any, ddof: float) -> Any:
    return np.sqrt(tvar(a, limits, inclusive, ddof))


def tsem(a: Any, limits: Any, inclusive: Any, ddof: float) -> Any:
    x = sample(a)
    count = x.size if limits is None else np.sum(_within(x, limits, inclusive))
    return np.sqrt(tvar(x, limits, inclusive, ddof) / count)


def boxcox(x: Any, lmbda: Any) -> Any:
    if lmbda is None:
        decline("it calls boxcox without lmbda, which is then fitted")
    x, power = sample(x), _number("boxcox", lmbda)
    logs = np.log(x)
    result = logs if power == 0 else np.expm1(power * logs) / power
    require(np.isfinite(np.sum(result)))
    return result


FORMS = table(
    "scipy.stats",
    *(skew, kurtosis, moment, kstat, kstatvar, variation, sem, describe),
    *(gmean, hmean, pmean, gstd, zscore, gzscore, zmap, tmean, tvar, tstd, tsem, boxcox),
)
