"""Tests for any right-censored sample, and the entropy tests for Type-I and Type-II censoring."""

from __future__ import annotations

import functools

import numpy as np

from gpurel import _checks
from gpurel._catalogue import takes
from gpurel._catalogue.registry import test
from gpurel._errors import NotApplicableError
from gpurel._formulas import Vector, gaps, log_windows, spacings, survivors, xlogx

_THESIS = "Chakraborty 2023"
_any = functools.partial(test, takes=takes.CENSORED, ageing="upper", min_n=2)
_type2 = functools.partial(test, takes=takes.TYPE2)


@_any("after Barlow and Proschan 1969")
def total_time_on_test_censored(time: Vector, event: Vector) -> Vector:
    """The scaled total times on test at the failures, standardised."""
    failures = event.sum()
    return (event @ np.cumsum(spacings(time)) / time.sum() - failures / 2) / np.sqrt(failures / 12)


@_any("after Cox and Oakes 1984")
def cox_oakes_censored(time: Vector, event: Vector) -> Vector:
    """The score test of the Weibull shape."""
    failures = event.sum()
    y = time * (failures / time.sum())
    unseen = y + event == 0  # a survivor at 0 adds y log y, which is 0
    return (failures + (event - y) @ np.log(y + unseen)) / np.sqrt(failures)


def _scaled(x: Vector, n: int | None, r: int | None) -> tuple[Vector, Vector, int]:
    """The first r of n failures over the estimated mean, and the survival on each gap."""
    n = x.size if n is None else _checks.whole("n", n, x.size)
    if r is not None and _checks.whole("r", r, 3) > x.size:
        raise NotApplicableError(f"r = {r} is more than the {x.size} failures. Lower r.")
    if r is not None:
        x = x[: int(r)]
    return x / ((x.sum() + (n - x.size) * x[-1]) / x.size), survivors(x, n), n


def _weighted_divergence(x: Vector, n: int | None, r: int | None, cubic: float) -> Vector:
    y, p, _ = _scaled(x, n, r)
    rest = 1 - (1 + y[-1]) * np.exp(-y[-1])
    return (xlogx(p) @ gaps(y**2) / 2 + cubic * p @ gaps(y**3) + rest) / (p @ gaps(y**2) / 2) - 1


@_type2(_THESIS, tail="both", ageing="lower")
def wcrkl_type2(x: Vector, n: int | None = None, r: int | None = None) -> Vector:
    """The thesis's weighted statistic for the first r of n failures."""
    return _weighted_divergence(x, n, r, 1)


@_type2(f"{_THESIS}, corrected", tail="upper")
def wcrkl_type2_divergence(x: Vector, n: int | None = None, r: int | None = None) -> Vector:
    """The weighted cumulative residual Kullback-Leibler divergence, to the r-th failure."""
    return _weighted_divergence(x, n, r, 1 / 3)


@_type2(f"Park and Lim, as in {_THESIS}", tail="upper")
def park_lim_crkl_type2(x: Vector, n: int | None = None, r: int | None = None) -> Vector:
    """The cumulative residual Kullback-Leibler divergence, to the r-th failure."""
    y, p, n = _scaled(x, n, r)
    return n / y.size * (xlogx(p) @ gaps(y) + p @ gaps(y**2) / 2 - np.expm1(-y[-1])) - 1


@_type2(f"Park, as in {_THESIS}", tail="upper", limit=np.inf)
def park_kl_type2(
    x: Vector, n: int | None = None, r: int | None = None, m: int | None = None
) -> Vector:
    """The Kullback-Leibler divergence to the r-th failure, from Vasicek's entropy."""
    y, _, n = _scaled(x, n, r)
    return (y.size - log_windows(y, m, n).sum()) / n + xlogx(1 - y.size / n)


@test(_THESIS, takes=takes.TYPE1, tail="upper", min_n=2)
def wcrkl_type1(time: Vector, event: Vector, stop: float | None = None) -> Vector:
    """The weighted divergence from uniformity of the failures before a fixed time."""
    failures = event.sum()
    rate = failures / time.sum()
    end = time[-1] if stop is None else _checks.positive("stop", stop)
    u = np.minimum(np.expm1(-rate * time) / np.expm1(-rate * end), 1)
    q = np.maximum(1 - (np.cumsum(event) - event) / failures, 0)
    primitive = -(1 + u) * xlogx(1 - u) / 2 - u**2 / 4 - u / 2
    last = np.max(u * event)
    return (xlogx(q) - q) @ gaps(u**2) / 2 - q @ gaps(primitive) + last**2 / 2 - last**3 / 3
