"""SciPy's tests of normality."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyval

from gpurel._recording.control.paths import require
from gpurel._recording.equivalents.statistics import pvalues
from gpurel._recording.equivalents.statistics.arguments import centred, table, vector
from gpurel._recording.equivalents.statistics.descriptive import kurtosis, skew
from gpurel._recording.equivalents.statistics.results import Result, tested

# Royston (1995), algorithm AS R94: what is added to the two outer weights, in powers of n ** -0.5.
_OUTER_WEIGHTS = (
    (0, 0.221157, -0.147981, -2.071190, 4.434685, -2.706056),
    (0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633),
)


def jarque_bera(x: Any) -> Result:
    x = vector(x)
    statistic = x.size * (skew(x) ** 2 / 6 + kurtosis(x) ** 2 / 24)
    return tested("jarque_bera", statistic, np.exp(-statistic / 2))


def skewtest(a: Any, alternative: str = "two-sided") -> Result:
    """D'Agostino (1970): a Johnson SU transform of the skewness."""
    x = vector(a, least=8)
    n, skewness = x.size, skew(x)
    require(abs(skewness) > 1e-9)  # SciPy's statistic jumps at exactly 0
    beta = 3 * (n * n + 27 * n - 70) * (n + 1) * (n + 3) / ((n - 2) * (n + 5) * (n + 7) * (n + 9))
    w2 = math.sqrt(2 * beta - 2) - 1
    y = abs(skewness) * math.sqrt((w2 - 1) * (n + 1) * (n + 3) / (12 * (n - 2)))
    z = np.sign(skewness) * np.log(y + np.sqrt(y * y + 1)) / math.sqrt(math.log(w2) / 2)
    return tested("skewtest", z, pvalues.normal(z, alternative))


def kurtosistest(a: Any, alternative: str = "two-sided") -> Result:
    """Anscombe and Glynn (1983): a cube-root transform of the standardised kurtosis."""
    x = vector(a, least=5)
    n = x.size
    variance = 24 * n * (n - 2) * (n - 3) / ((n + 1) ** 2 * (n + 3) * (n + 5))
    standard = (kurtosis(x) + 6 / (n + 1)) / math.sqrt(variance)
    beta = 216 * (n * n - 5 * n + 2) ** 2 * (n + 3) * (n + 5)
    beta /= ((n + 7) * (n + 9)) ** 2 * n * (n - 2) * (n - 3)
    shape = 6 + 8 * (2 + math.sqrt(beta + 4)) / beta
    base = 1 + standard * math.sqrt(2 / (shape - 4))
    require(abs(base) > 1e-7)  # the transform has a pole
    z = (1 - 2 / (9 * shape) - np.cbrt((1 - 2 / shape) / base)) * math.sqrt(4.5 * shape)
    return tested("kurtosistest", z, pvalues.normal(z, alternative))


def normaltest(a: Any) -> Result:
    statistic = skewtest(a)[0] ** 2 + kurtosistest(a)[0] ** 2
    return tested("normaltest", statistic, np.exp(-statistic / 2))


def _lower_normal_scores(p: Any) -> Any:
    """Beasley and Springer (1977), algorithm AS 111.

    SciPy's weights rest on it. With exact scores W differs by 1e-9, and by 4e-7 at n = 6,000.
    """
    q, r = p - 0.5, np.sqrt(-np.log(p))
    central = q * polyval(q * q, (2.50662823884, -18.61500062529, 41.39119773534, -25.44106049637))
    central /= polyval(q * q, (1, -8.47351093090, 23.08336743743, -21.06224101826, 3.13082909833))
    tail = polyval(r, (-2.78718931138, -2.29796479134, 4.85014127135, 2.32121276858))
    tail /= polyval(r, (1, 3.54388924762, 1.63706781897))
    return np.where(q >= -0.42, central, -tail)


def _shapiro_weights(n: int) -> Any:
    """The weights of the sorted sample, whose squares sum to 1."""
    if n == 3:
        return np.array([-1, 0, 1]) / math.sqrt(2)
    scores = -_lower_normal_scores((np.arange(n // 2) + 0.625) / (n + 0.25))
    count = 2 if n > 5 else 1
    outer = scores[:count] / math.sqrt(2 * scores @ scores)
    outer += [polyval(n**-0.5, terms) for terms in _OUTER_WEIGHTS[:count]]
    inner = scores[count:]
    half = np.append(outer, inner * math.sqrt((0.5 - outer @ outer) / (inner @ inner)))
    return np.concatenate([-half, np.zeros(n % 2), half[::-1]])


def _shapiro_pvalue(w: Any, n: int) -> Any:
    """Royston's transforms of 1 - W to a normal law."""
    if n == 3:
        return None
    y = np.log1p(-w)
    if n <= 11:
        y = -np.log(0.459 * n - 2.273 - y)
        mean = polyval(n, (0.5440, -0.39978, 0.025054, -6.714e-4))
        log_deviation = polyval(n, (1.3822, -0.77857, 0.062767, -0.0020322))
    else:
        mean = polyval(math.log(n), (-1.5861, -0.31082, -0.083751, 0.0038915))
        log_deviation = polyval(math.log(n), (-0.4803, -0.082676, 0.0030302))
    return pvalues.normal((y - mean) / math.exp(log_deviation), "greater")


def shapiro(x: Any) -> Result:
    x = np.sort(vector(x, least=3))
    deviations, variance = centred(x)
    require(variance > 1e-36)  # SciPy takes a range below 1e-19 for none
    w = np.minimum((_shapiro_weights(x.size) @ deviations) ** 2 / (x.size * variance), 1.0)
    return tested("shapiro", w, _shapiro_pvalue(w, x.size))


FORMS = table("scipy.stats", jarque_bera, skewtest, kurtosistest, normaltest, shapiro)
