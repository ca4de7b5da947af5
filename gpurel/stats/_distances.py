"""Omnibus tests: distances of a sample's quantiles or integrated curves from an exponential's."""

from __future__ import annotations

import functools

import numpy as np

from gpurel._catalogue.registry import test
from gpurel._formulas import Vector, decay_rate, fitted_cdf, ranks

_omnibus = functools.partial(test, tail="upper")


def _midpoints(x: Vector) -> Vector:
    return (ranks(x) - 0.5) / x.size


@_omnibus("Frozini 1987")
def frozini(x: Vector) -> Vector:
    """The absolute distance from the fitted exponential."""
    return abs(fitted_cdf(x) - _midpoints(x)).sum() / np.sqrt(x.size)


@_omnibus("Michael 1983; Kimber 1985")
def kimber_michael(x: Vector) -> Vector:
    """The largest distance in the stabilised probability plot."""
    fitted, seen = (np.arcsin(np.sqrt(p)) for p in (fitted_cdf(x), _midpoints(x)))
    return 2 / np.pi * abs(fitted - seen).max()


def _quantile_errors(x: Vector) -> Vector:
    return x / x.mean() + np.log1p(-ranks(x) / (x.size + 1))


@_omnibus("Hegazy and Green 1975")
def hegazy_green_1(x: Vector) -> Vector:
    """The mean absolute distance from the fitted exponential's quantiles."""
    return abs(_quantile_errors(x)).mean()


@_omnibus("Hegazy and Green 1975")
def hegazy_green_2(x: Vector) -> Vector:
    """The mean squared distance from the fitted exponential's quantiles."""
    return np.mean(_quantile_errors(x) ** 2)


@_omnibus("Klar 2001")
def klar(x: Vector, a: float = 1.0) -> Vector:
    """The squared distance of the integrated survival curve, with weight exp(-a t)."""
    n, y, a = x.size, x / x.mean(), decay_rate(a)
    cross = 2 * n * (3 * a + 2) / (2 + a) - 2 * a**3 * np.exp(-(1 + a) * y).sum()
    pairs = a * (n - np.cumsum(y)) - (n - ranks(x)) * (a * y + 2) - 1
    return cross / (1 + a) ** 2 + 2 / n * (np.exp(-a * y) @ pairs)


def _time_on_test(y: Vector) -> Vector:
    """The mean of min(y, t) at each y. An exponential's is its distribution function."""
    return (np.cumsum(y) + (y.size - ranks(y)) * y) / y.size


@_omnibus("Baringhaus and Henze 2000")
def baringhaus_henze_ks(x: Vector) -> Vector:
    """The largest departure from a constant mean residual life."""
    excess = _time_on_test(x / x.mean()) - ranks(x) / x.size
    return np.sqrt(x.size) * np.maximum(excess + 1 / x.size, -excess).max()


@_omnibus("Baringhaus and Henze 2000")
def baringhaus_henze_cvm(x: Vector) -> Vector:
    """The squared departure from a constant mean residual life."""
    n, y = x.size, x / x.mean()
    return 2 * n + np.exp(-y) @ (10 * ranks(x) - 6 * n - 5 - 4 * n * _time_on_test(y)) / n
