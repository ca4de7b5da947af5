"""Tests that two samples share a law. Their p-values come from permutations."""

from __future__ import annotations

import functools

import numpy as np

from gpurel import _checks
from gpurel._catalogue import takes
from gpurel._catalogue.registry import test
from gpurel._formulas import Vector, crex_l, crex_variance
from gpurel.stats._pooled import crex_z_censored

_entry = functools.partial(test, takes=takes.TWO_SAMPLES, min_n=2)


@_entry(
    "Chakraborty 2023",
    tail="both",
    moments=lambda n1, n2, unbiased=True: (0.0, 1.0),
    censored_form=crex_z_censored,
)
def crex_z(x: Vector, y: Vector, unbiased: bool = True) -> Vector:
    """The standardised difference in E min(X, X'); positive if x is the shorter-lived."""
    unbiased = _checks.flag("unbiased", unbiased)
    variance = crex_variance(x) / x.size + crex_variance(y) / y.size
    return (crex_l(x, unbiased) - crex_l(y, unbiased)) / np.sqrt(variance)


@_entry("Smirnov 1939", tail="upper", signed=True)
def ks_two_sample(x: Vector, y: Vector) -> Vector:
    """The largest distance between the two empirical distribution functions."""
    pooled = np.concatenate([x, y])
    lead = y.size * np.searchsorted(x, pooled, "right") - x.size * np.searchsorted(
        y, pooled, "right"
    )
    return abs(lead).max() / (x.size * y.size)


def _rank_sum_moments(n1: int, n2: int) -> tuple[float, float, float]:
    return n1 * (n1 + n2 + 1) / 2, n1 * n2 * (n1 + n2 + 1) / 12, 0.5


@_entry("Wilcoxon 1945", tail="both", moments=_rank_sum_moments, signed=True)
def wilcoxon_rank_sum(x: Vector, y: Vector) -> Vector:
    """The sum of the mid-ranks of x."""
    beaten = np.searchsorted(y, x).sum() + np.searchsorted(y, x, "right").sum()
    return (x.size * (x.size + 1) + beaten) / 2
