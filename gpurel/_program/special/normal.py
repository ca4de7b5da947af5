"""The error function, the normal law, and their inverses."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._program.special import coefficients
from gpurel._program.special.tools import LOG_OF_LARGEST, by_precision, polynomial, where

_BEYOND = 40.0  # both tails are 0 here


def _gaussian(x: Any, rate: float) -> Any:
    """exp(rate x^2), for x to 40 and a power of two, without the error of rounding x^2."""
    grid = by_precision(2.0**20, 2.0**8)
    head = np.floor(x * grid) * (1 / grid)  # its square is exact
    taylor = [rate**k / math.factorial(k) for k in range(5, -1, -1)]
    return np.exp(rate * (head * head)) * polynomial((x - head) * (x + head), taylor)


# One polynomial covers the half line, in the manner of Shepherd and Laframboise (1981).
def _erfcx(x: Any) -> Any:
    u = x / (x + 4)
    return (1 + u * polynomial(u - 0.5, coefficients.ERFCX)) / (1 + x)


def _scaled_tail(x: Any) -> Any:
    """ndtr(-x) exp(x^2 / 2)."""
    u = x / (x + 5)
    return (1 + u * polynomial(u - 0.5, coefficients.NORMAL_TAIL)) / (2 + x)


def _size(x: Any, rate: float) -> Any:
    """|x|, unless exp(-rate x^2) overflows: SciPy's tails are 0 from there on, not subnormal."""
    return where(abs(x) > math.sqrt(LOG_OF_LARGEST / -rate), _BEYOND, abs(x))


def erf(x: Any) -> Any:
    size = np.minimum(abs(x), 6)
    square = size * size
    large = 1 - np.exp(-square) * _erfcx(size)
    return where(size < 1, x * polynomial(square, coefficients.ERF), where(x < 0, -large, large))


def erfc(x: Any) -> Any:
    size = _size(x, -1)
    tail = _gaussian(size, -1) * _erfcx(size)
    return where(x < 0, 2 - tail, tail)


def erfcx(x: Any) -> Any:
    right = where(abs(x) == np.inf, 0.0, _erfcx(abs(x)))
    return where(x < 0, 2 * _gaussian(np.clip(-x, 0, _BEYOND), 1) - right, right)


def ndtr(x: Any) -> Any:
    size = _size(x, -0.5)
    tail = _gaussian(size, -0.5) * _scaled_tail(size)
    return where(x < 0, tail, 1 - tail)


def log_ndtr(x: Any) -> Any:
    # One log1p of the odds serves both sides.
    left = x < 0
    scaled = _scaled_tail(np.minimum(abs(x), 2.0**60))  # from there on, x^2 dwarfs its logarithm
    tail = _gaussian(_size(x, -0.5), -0.5) * scaled
    odds = where(left, 1 - scaled, tail) / where(left, scaled, 1 - tail)
    return where(left, (-0.5 * x) * x, 0.0) - np.log1p(odds)


def _quantile(off: Any, outside: Any) -> Any:
    """ndtri(1/2 + off), where `outside` is 1 - 2 |off| to full precision.

    The middle is a polynomial in the variable of Giles (2011).
    """
    middle = outside > 1 / 64
    w = -np.log(where(middle, outside * (2 - outside), outside))
    root = np.sqrt(w)
    tail = root * polynomial(1 / np.sqrt(root) - 0.4375, coefficients.NDTRI_TAIL)
    central = off * polynomial(w - 1.5, coefficients.NDTRI_MIDDLE)
    return where(middle, central, where(off < 0, -tail, tail))


def ndtri(p: Any) -> Any:
    return _quantile(p - 0.5, 2 * np.minimum(p, 1 - p))


def erfinv(y: Any) -> Any:
    return math.sqrt(0.5) * _quantile(0.5 * y, 1 - abs(y))


def erfcinv(y: Any) -> Any:
    return math.sqrt(0.5) * _quantile(0.5 - 0.5 * y, np.minimum(y, 2 - y))


FORMULAS: dict[str, Callable[..., Any]] = {
    f.__name__: f for f in (erf, erfc, erfcx, ndtr, log_ndtr, ndtri, erfinv, erfcinv)
}
