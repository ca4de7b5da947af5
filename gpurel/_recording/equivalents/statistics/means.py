"""SciPy's tests of means and variances that do not rank."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np

from gpurel._recording.control.paths import decline, require
from gpurel._recording.equivalents.statistics import pvalues
from gpurel._recording.equivalents.statistics.arguments import (
    centred,
    floats,
    groups,
    installed,
    one_of,
    paired,
    require_spread,
    sample,
    table,
    vector,
)
from gpurel._recording.equivalents.statistics.quantiles import trim_mean, trimboth
from gpurel._recording.equivalents.statistics.results import Fields, Result, tested


def ttest_1samp(a: Any, popmean: Any, alternative: str, name: str = "ttest_1samp") -> Result:
    x, target = vector(a, least=2), floats(popmean)
    if target.ndim:
        decline("it calls ttest_1samp with an array for popmean")
    require(np.isfinite(target))
    df = x.size - 1
    t = (np.mean(x) - target) / np.sqrt(centred(x)[1] / df)
    return tested(name, t, pvalues.student(t, df, alternative)).also(df=np.int64(1) * df)


def ttest_rel(a: Any, b: Any, alternative: str) -> Result:
    x, y = paired(a, b)
    return ttest_1samp(x - y, 0.0, alternative, "ttest_rel")


def _squares(x: Any) -> Any:
    return np.sum((x - np.mean(x)) ** 2)


def _trimmed(x: Any, trim: float) -> tuple[int, Any, Any]:
    """Yuen (1974): the count and the mean of what is kept, and the winsorised sum of squares."""
    if not trim:
        return x.size, np.mean(x), _squares(x)
    kept = trimboth(x, trim)
    return kept.size, np.mean(kept), _squares(np.clip(x, kept[0], kept[-1]))


def ttest_ind(a: Any, b: Any, equal_var: bool, alternative: str, trim: float) -> Result:
    (m, mean_x, squares_x), (n, mean_y, squares_y) = (_trimmed(sample(x), trim) for x in (a, b))
    if min(m, n) < 2:
        decline("it calls ttest_ind on a sample of one value")
    most = m + n - 2
    require_spread((squares_x + squares_y) / most, abs(mean_x) + abs(mean_y))
    if equal_var:
        df, variance = np.float64(1) * most, (squares_x + squares_y) * ((1 / m + 1 / n) / most)
    else:
        of_x, of_y = squares_x / (m * (m - 1)), squares_y / (n * (n - 1))
        variance = of_x + of_y
        df = variance**2 / (of_x**2 / (m - 1) + of_y**2 / (n - 1))
    t = (mean_x - mean_y) / np.sqrt(variance)
    return tested("ttest_ind", t, pvalues.student(t, df, alternative, most)).also(df=df)


def sums_of_squares(samples: list[Any]) -> tuple[Any, Any]:
    """Between the samples, and within them."""
    mean = sum(map(np.sum, samples)) / sum(x.size for x in samples)
    return sum(x.size * (np.mean(x) - mean) ** 2 for x in samples), sum(map(_squares, samples))


def _analysis_of_variance(name: str, samples: list[Any], magnitude: Any) -> Result:
    k, n = len(samples), sum(x.size for x in samples)
    if n == k:
        decline(f"it calls {name} on samples of one value each")
    between, within = sums_of_squares(samples)
    require_spread(within / n, magnitude)
    require(within > 1e-7 * between)  # SciPy finds it as a difference
    f = between / within * ((n - k) / (k - 1))
    return tested(name, f, pvalues.fisher(f, k - 1, n - k))


def _precisions(samples: list[Any]) -> tuple[Any, Any, Any]:
    """Each sample's degrees of freedom, the weight of its mean, and that mean's deviation."""
    df, means = np.array([x.size - 1 for x in samples]), np.hstack([np.mean(x) for x in samples])
    weights = df / np.hstack([centred(x)[1] for x in samples])
    return df, weights, means - np.sum(weights * means) / np.sum(weights)


def f_oneway(samples: Any, equal_var: bool = True) -> Result:
    if equal_var:
        samples = groups(samples)
        return _analysis_of_variance("f_oneway", samples, sum(abs(np.mean(x)) for x in samples))
    k, (df, weights, deviations) = len(samples), _precisions(groups(samples, least=2))
    unevenness = np.sum((1 - weights / np.sum(weights)) ** 2 / df) / (k * k - 1)  # Welch (1951)
    f = np.sum(weights * deviations**2) / ((k - 1) * (1 + 2 * (k - 2) * unevenness))
    most = (k + 1) * df.max() * k / (3 * (k - 1))
    return tested("f_oneway", f, pvalues.fisher(f, k - 1, 1 / (3 * unevenness), most))


def alexandergovern(samples: Any) -> Fields:
    """Each mean's t statistic becomes a normal score, by Hill's (1970) expansion."""
    df, weights, deviations = _precisions(groups(samples, least=2))
    c2, b = (df - 0.5) * np.log1p(weights * deviations**2 / df), 48 * (df - 0.5) ** 2
    last = (((4 * c2 + 33) * c2 + 240) * c2 + 855) / (b * (10 * b + 8 * c2 * c2 + 1000))
    statistic = np.sum(c2 * (1 + (c2 + 3) / b - last) ** 2)
    pvalue = pvalues.chi_squared(statistic, df.size - 1)
    return Fields("alexandergovern", statistic=statistic, pvalue=pvalue)


def _trims_the_samples(name: str) -> bool:
    """Older versions of SciPy drop the outer values from the whole test, not just its centres."""
    test = functools.partial(installed(name), center="trimmed", proportiontocut=0.2)
    return test([0, 1, 3, 7, 8], [0, 2, 3, 9, 30]) == test([0, 1, 3, 7, 90], [0, 2, 3, 9, 10])


def centres(name: str, samples: list[Any], center: str, proportiontocut: float) -> list[Any]:
    if one_of(name, "center", center, "median", "mean", "trimmed") == "trimmed":
        if _trims_the_samples(name):
            decline(f"it calls {name} with center='trimmed', which needs a newer SciPy")
        return [trim_mean(x, proportiontocut) for x in samples]
    return [np.median(x) if center == "median" else np.mean(x) for x in samples]


def levene(samples: Any, center: str, proportiontocut: float) -> Result:
    samples = groups(samples)
    middles = centres("levene", samples, center, proportiontocut)
    distances = [abs(x - middle) for x, middle in zip(samples, middles, strict=True)]
    magnitude = sum(map(abs, middles)) + sum(map(np.mean, distances))
    return _analysis_of_variance("levene", distances, magnitude)


def bartlett(samples: Any) -> Result:
    samples = groups(samples, least=2)
    k, df = len(samples), np.array([x.size - 1 for x in samples])
    variances = np.hstack([centred(x)[1] for x in samples]) * ((df + 1) / df)
    pooled = np.sum(df * variances) / df.sum()
    correction = 1 + (np.sum(1 / df) - 1 / df.sum()) / (3 * (k - 1))
    statistic = np.maximum(np.sum(df * np.log(pooled / variances)) / correction, 0.0)
    return tested("bartlett", statistic, pvalues.chi_squared(statistic, k - 1))


FORMS = table(
    "scipy.stats", ttest_1samp, ttest_rel, ttest_ind, f_oneway, alexandergovern, levene, bartlett
)
