"""Tests of exponentiality built on entropies, for complete samples."""

from __future__ import annotations

import numpy as np

from gpurel import _checks
from gpurel._catalogue.registry import test
from gpurel._formulas import Vector, gaps, order_of, survivors, vasicek, xlogx

_THESIS = "Chakraborty 2023"


@test(f"{_THESIS}, corrected", tail="both", ageing="lower")
def gwse_signed(
    x: Vector, theta1: float = 0.26, theta2: float = 1.25, first_interval: bool = True
) -> Vector:
    """Generalised weighted survival entropy, less that of the fitted exponential."""
    order = order_of(theta1, theta2)
    weights = survivors(x) ** order
    weights[0] = _checks.flag("first_interval", first_interval)
    return np.log(order**2 / 2 * (weights @ gaps(x**2)) / x.mean() ** 2) / (theta2 - theta1)


@test(_THESIS, tail="lower")
def gwse_t(
    x: Vector, theta1: float = 0.26, theta2: float = 1.25, first_interval: bool = True
) -> Vector:
    """exp(-|gwse_signed|), which is nearly blind to a decreasing hazard."""
    return np.exp(-abs(gwse_signed.formula(x, theta1, theta2, first_interval)))


@test(f"Baratpour and Habibi Rad, as in {_THESIS}", tail="upper")
def baratpour_rad(x: Vector) -> Vector:
    """The cumulative residual Kullback-Leibler divergence from the fitted exponential."""
    return 1 + 2 * (xlogx(survivors(x)) @ gaps(x)) * x.mean() / np.mean(x**2)


@test(f"Ebrahimi et al., as in {_THESIS}", tail="lower", limit=0.0)
def ebrahimi_kl(x: Vector, m: int | None = None) -> Vector:
    """Vasicek's entropy against that of the fitted exponential."""
    return np.exp(vasicek(x, m) - 1) / x.mean()


@test(_THESIS, tail="upper")
def wcrkl_t(x: Vector) -> Vector:
    """The weighted cumulative residual Kullback-Leibler divergence from the fitted exponential."""
    mean, square = x.mean(), x**2
    entropy = xlogx(survivors(x)) @ gaps(square)
    return (entropy + 2 / 3 * np.mean(square * x) / mean + 2 * mean**2) / square.mean() - 1
