"""Tails of the normal, chi-squared, F and t laws. None stands for a p-value that is not recorded.

They set no guards, because a p-value that nobody uses must cost nothing.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from gpurel._recording.arrays.stand_in import holds_stand_in
from gpurel._recording.equivalents.statistics.arguments import installed, one_of

_MOST_FREEDOM = 2_000  # beyond it the series are long, and differences of gammaln lose digits


def special(name: str) -> Any:
    return installed(name, "scipy.special")


def side(alternative: str) -> int:
    """The sign of the statistics that speak for the alternative, or 0 for both."""
    signs = {"less": -1, "two-sided": 0, "greater": 1}
    return signs[one_of("a test", "alternative", alternative, *signs)]


def normal(z: Any, alternative: str) -> Any:
    sign, ndtr = side(alternative), special("ndtr")
    return ndtr(-sign * z) if sign else 2 * ndtr(-abs(z))


def chi_squared(x: Any, df: float) -> Any:
    """For whole degrees of freedom the upper tail is a finite sum."""
    if holds_stand_in(df) or df != int(df) or not 1 <= df <= _MOST_FREEDOM:
        return None
    half, powers = np.clip(x / 2, 1e-300, 1e300), np.arange(df % 2 / 2, df / 2)
    tail = normal(np.sqrt(x), "two-sided") if df % 2 else 0.0
    if powers.size:
        tail = tail + np.sum(np.exp(powers * np.log(half) - half - special("gammaln")(powers + 1)))
    return np.where(x < 0, special("chdtrc")(df, -1.0), np.minimum(tail, 1.0))[()]


def fisher(f: Any, between: int, within: Any, most: float | None = None) -> Any:
    """The upper tail of F. If `within` varies between replicates, `most` bounds it.

    It is the incomplete beta function I(x; a, b), by its hypergeometric series. Near x = 1 that is
    slow, so there it is 1 - I(1 - x; b, a), but only while the tail is too large to lose digits.
    """
    freedom = between + (within if most is None else most)
    if holds_stand_in(freedom) or freedom > _MOST_FREEDOM:  # the size of x[mask] varies
        return None
    a, b, gammaln = within / 2, between / 2, special("gammaln")
    odds = f * between / within
    log_x, log_rest = -np.log1p(odds), -np.log1p(1 / odds)
    front = np.exp(a * log_x + b * log_rest - (gammaln(a) + gammaln(b) - gammaln(a + b)))
    central = odds < np.minimum(1.0, (4 + b) / a)
    x, first = np.where(central, odds, 1.0) / (1 + odds), np.where(central, b, a)
    k = np.arange(math.ceil(4 * freedom) + 60.0)
    if holds_stand_in(a):
        ratios = (a + b + k) / (first + 1 + k)
    else:  # then no replicate needs to divide
        ratios = np.where(central, (a + b + k) / (b + 1 + k), (a + b + k) / (a + 1 + k))
    series = front / first * (1 + np.sum(np.cumprod(x * ratios)))
    return np.where(central, 1 - series, series)[()]


def student(t: Any, df: Any, alternative: str, most: float | None = None) -> Any:
    sign, both = side(alternative), fisher(t * t, 1, df, most)
    if both is None or not sign:
        return both
    return np.where(sign * t > 0, both / 2, 1 - both / 2)[()]
