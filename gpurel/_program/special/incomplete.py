"""The incomplete gamma and beta functions, and the laws that rest on them.

Series and continued fractions have a fixed length, enough for the largest shape that can occur.
So shapes have a range, outside which the value is NaN.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._program.special.gamma import log_peak
from gpurel._program.special.tools import LOG_OF_LARGEST, by_precision, polynomial, where
from gpurel._program.traced import wrap

_LEAST_SHAPE = 0.05  # below it, an upper tail is too small to be 1 less the lower one
_LARGEST_FIXED, _LARGEST_RECORDED = 1000.0, 100.0
_FAR = 1e30  # every upper tail is 0 here


def _largest(shape: Any) -> float:
    if shape.node.op != "constant" or shape.ndim > 1:
        return _LARGEST_RECORDED
    return float(np.max(shape.node.data, initial=1, where=shape.node.data <= _LARGEST_FIXED))


def _in_range(*shapes: Any) -> Any:
    inside = [(shape >= _LEAST_SHAPE) & (shape <= _largest(shape)) for shape in shapes]
    return inside[0] & inside[-1]


def _plain(shape: Any) -> Any:
    """One fixed shape as a number: hundreds of terms are then much quicker to record."""
    if shape.node.op == "constant" and not shape.ndim and _in_range(shape).node.data[0]:
        return float(shape.node.data[0])
    return shape


def _gamma_series(a: Any, x: Any) -> Any:
    """The sum of x^k / ((a + 1) ... (a + k))."""
    count = math.ceil(26 + 8 * math.sqrt(_largest(a)))
    a = _plain(a)
    if type(a) is float:  # this unit keeps the terms within the range of float32
        terms = np.cumprod([1, *((a + 4) / (a + np.arange(1, count + 1)))])
        return polynomial(x / (a + 4), terms[::-1].tolist())
    total: Any = 1.0
    for k in range(count, 0, -1):
        total = 1 + total * x * (1 / (a + k))
    return total


def _gamma_fraction(a: Any, x: Any) -> Any:
    """Legendre's continued fraction for x^a exp(-x) over the upper integral, from its far end."""
    count = math.ceil(20 + 8 * _largest(a) ** (1 / 3))
    a, excess, tail = _plain(a), x - a, 0.0
    for k in range(count, 0, -1):
        tail = k * (a - k) / (excess + (2 * k + 1) + tail)
    return excess + 1 + tail


def _gamma_tail(a: Any, x: Any) -> tuple[Any, Any]:
    """Whether the lower tail is the one computed, and that tail."""
    a, x = where(_in_range(a), a, np.nan), np.minimum(x, _FAR)
    turn = np.maximum(a + 1, 3.5)
    lower = x < turn
    exponent = a * np.log(x / a) + (a - x) + log_peak(a)
    front = where(exponent < -LOG_OF_LARGEST, 0.0, np.exp(exponent))  # as in SciPy
    series, fraction = _gamma_series(a, x) / a, _gamma_fraction(a, x)
    return lower, front * where(lower, series, 1 / fraction)


def gammainc(a: Any, x: Any) -> Any:
    lower, tail = _gamma_tail(a, x)
    return where(lower, tail, 1 - tail)


def gammaincc(a: Any, x: Any) -> Any:
    lower, tail = _gamma_tail(a, x)
    return where(lower, 1 - tail, tail)


def _beta_term(a: Any, b: Any, k: int) -> Any:
    m = k // 2
    return (-(a + m) * (a + b + m) if k % 2 else m * (b - m)) / ((a + (k - 1)) * (a + k))


def _beta_tails(a: Any, b: Any, x: Any, y: Any) -> tuple[Any, Any]:
    """Both tails at x, where y = 1 - x, by Gauss's continued fraction for the nearer end."""
    count = 2 * math.ceil(10 + 7 * max(_largest(a), _largest(b)) ** (1 / 3))
    total = where(_in_range(a, b), a + b, np.nan)
    peaks = log_peak(a) + log_peak(b) - log_peak(total)
    lower = x < (a + 1) / (total + 2)
    a, b, near, fraction = _plain(a), _plain(b), where(lower, x, y), 1.0
    for k in range(count, 0, -1):
        fraction = 1 + where(lower, _beta_term(a, b, k), _beta_term(b, a, k)) * near / fraction
    powers = a * np.log(x * (total / a)) + b * np.log(y * (total / b))
    front = np.exp(powers + peaks)
    tail = front / (where(lower, a, b) * fraction)
    return where(lower, tail, 1 - tail), where(lower, 1 - tail, tail)


def stdtr(df: Any, t: Any) -> Any:
    ratio = t * t / df
    outside = _beta_tails(0.5 * df, wrap(0.5), 1 / (1 + ratio), 1 / (1 + 1 / ratio))[0]
    return where(t < 0, 0.5 * outside, 1 - 0.5 * outside)


def _fisher_tails(dfn: Any, dfd: Any, x: Any) -> tuple[Any, Any]:
    ratio = where(x < 0, np.nan, x * (dfn / dfd))
    return _beta_tails(0.5 * dfn, 0.5 * dfd, 1 / (1 + 1 / ratio), 1 / (1 + ratio))


def _is_moderate(x: Any) -> Any:
    """A heavy tail is far from 0 where its argument's square, or inverse, overflows."""
    return (x == 0) | (abs(x) == np.inf) | (abs(np.log(abs(x))) < by_precision(300, 35))


FORMULAS: dict[str, Callable[..., Any]] = {
    "gammainc": gammainc,
    "gammaincc": gammaincc,
    "chdtr": lambda df, x: gammainc(0.5 * df, 0.5 * x),
    "chdtrc": lambda df, x: gammaincc(0.5 * df, 0.5 * x),
    "betainc": lambda a, b, x: _beta_tails(a, b, x, 1 - x)[0],
    "betaincc": lambda a, b, x: _beta_tails(a, b, x, 1 - x)[1],
    "stdtr": stdtr,
    "fdtr": lambda dfn, dfd, x: _fisher_tails(dfn, dfd, x)[0],
    "fdtrc": lambda dfn, dfd, x: _fisher_tails(dfn, dfd, x)[1],
}
RANGES: dict[str, Callable[..., Any]] = {
    "gammainc": lambda a, x: _in_range(a),
    "gammaincc": lambda a, x: _in_range(a),
    "chdtr": lambda df, x: _in_range(0.5 * df) & ~(x < 0),  # SciPy's releases differ below 0
    "chdtrc": lambda df, x: _in_range(0.5 * df) & ~(x < 0),
    "betainc": lambda a, b, x: _in_range(a, b),
    "betaincc": lambda a, b, x: _in_range(a, b),
    "stdtr": lambda df, t: _in_range(0.5 * df) & _is_moderate(t),
    "fdtr": lambda dfn, dfd, x: _in_range(0.5 * dfn, 0.5 * dfd) & _is_moderate(x),
    "fdtrc": lambda dfn, dfd, x: _in_range(0.5 * dfn, 0.5 * dfd) & _is_moderate(x),
}
