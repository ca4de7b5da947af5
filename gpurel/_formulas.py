"""Pieces that several formulas share. All take one sorted sample, recorded or real."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from gpurel import _checks
from gpurel._errors import InputError, NotApplicableError
from gpurel._program.traced import Traced

Vector = Any  # a NumPy array or a recording array
TINY = 1e-37  # positive even in float32


def plain(x: Vector) -> Vector:
    """A vector that is the same in every replicate as a NumPy array, and any other as it is."""
    return x.node.data if isinstance(x, Traced) and x.node.op == "constant" else x


def ranks(x: Vector) -> Vector:
    """1, 2, ..., n."""
    return np.arange(1.0, x.size + 1)


def gaps(x: Vector) -> Vector:
    """x(i) - x(i-1), with x(0) = 0."""
    return np.diff(x, prepend=0)


def sums_to_the_end(x: Vector) -> Vector:
    """x(i) + ... + x(n)."""
    return np.cumsum(x[::-1])[::-1]


def spacings(x: Vector) -> Vector:
    """The normalised spacings D_i = (n - i + 1)(x(i) - x(i-1))."""
    return np.arange(x.size, 0.0, -1) * gaps(x)


def survivors(x: Vector, n: int | None = None) -> Vector:
    """The empirical survival function on each of the gaps: 1, 1 - 1/n, ..."""
    return 1 - np.arange(x.size) / (n or x.size)


def fitted_cdf(x: Vector) -> Vector:
    """The distribution function of the exponential with the sample's mean, at each value."""
    return -np.expm1(x * (-1 / x.mean()))


def decay_rate(a: float) -> float:
    """The a of a test's weight exp(-a t)."""
    if not 0.01 <= (a := _checks.positive("a", a)) <= 100:
        raise InputError(f"a must lie between 0.01 and 100, not {a:g}. Values near 1 are usual.")
    return a


def xlogx(u: Vector) -> Vector:
    """u log u for a probability, and 0 at 0."""
    return u * np.log(np.maximum(u, TINY if isinstance(u, Traced) else 5e-324))


def kaplan_meier(event: Vector) -> Vector:
    """The product-limit survival just after each sorted time (Kaplan and Meier 1958)."""
    return np.cumprod(1 - event / np.arange(event.size, 0.0, -1))


def window(size: int, m: int | None = None) -> int:
    """Half the width of Vasicek's window. The default is the one that fits Chakraborty's tables."""
    if m is None:
        m = math.isqrt(size) if size >= 25 else 1 + (size > 4) + (size > 7) + (size > 14)
    if 2 * _checks.whole("m", m) >= size:
        raise NotApplicableError(
            f"The window m = {m} needs more than {2 * m} observations. Lower m."
        )
    return int(m)


def log_windows(x: Vector, m: int | None, n: int) -> Vector:
    """log(n (x(i+m) - x(i-m)) / 2m), with positions kept inside the sample."""
    m, i = window(x.size, m), np.arange(x.size)
    return np.log(n / (2 * m) * (x[np.minimum(i + m, x.size - 1)] - x[np.maximum(i - m, 0)]))


def vasicek(x: Vector, m: int | None) -> Vector:
    """Vasicek's (1976) estimate of entropy."""
    return log_windows(x, m, x.size).mean()


def histogram_bins(points: int, k: int | None, n: int) -> Vector:
    """Where the k nearly equal bins of Benaoudia and Aissani (2023) end, counting from 0."""
    k = (n - 1).bit_length() if k is None else _checks.whole("k", k, 2)
    if not 2 <= k <= points - 1:
        raise NotApplicableError(f"k = {k} bins need more than the {n} observations. Lower k.")
    return (2 * (points - 1) * np.arange(k + 1) + k - 1) // (2 * k)


def log_widths(points: Vector, ends: Vector) -> Vector:
    """Minus the log of the histogram's density in each bin."""
    return np.log((points.size - 1) / np.diff(ends) * abs(np.diff(points[ends])))


def order_of(theta1: float, theta2: float) -> float:
    """The exponent of the generalised entropies."""
    if not (
        _checks.number("theta2", theta2) >= 1
        and theta2 - 1 < _checks.number("theta1", theta1) < theta2
    ):
        raise InputError(
            f"The orders need theta2 >= 1 and theta2 - 1 < theta1 < theta2, not {theta1} and "
            f"{theta2}."
        )
    return theta1 + theta2 - 1


def tsallis(u: Vector, theta: float) -> Vector:
    """(u - u^theta) / (theta - 1), or its limit at theta = 1."""
    return -xlogx(u) if _checks.positive("theta", theta) == 1 else (u - u**theta) / (theta - 1)


def crex_l(x: Vector, unbiased: bool) -> Vector:
    """The L-estimate of the cumulative residual extropy."""
    return -(1 - ranks(x) / x.size) / (x.size - unbiased) @ x


def crex_variance(x: Vector) -> Vector:
    """The estimate of n times the variance of `crex_l`."""
    return np.var(np.cumsum(np.append(0, survivors(x)[1:]) * gaps(x)))
