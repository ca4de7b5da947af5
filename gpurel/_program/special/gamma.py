"""The gamma function and its relatives.

Each has a polynomial from 1 to 8 with its zeros factored out, one step of the recurrence below
that, Stirling's form above it, and Euler's reflection for negative arguments.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._program.special import coefficients
from gpurel._program.special.tools import by_precision, polynomial, where
from gpurel._program.traced import wrap

_LARGE = 8
_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2
_FACTORIALS = [float(math.factorial(k)) for k in range(33)]  # float32 holds these too


def _stirling_error(x: Any) -> Any:
    inverse = 1 / x
    return inverse * polynomial(inverse * inverse, coefficients.STIRLING)


def _from_whole(x: Any) -> Any:
    """x less the nearest whole number, exactly, for x >= 0."""
    fraction = x - np.floor(x)
    return fraction - (fraction > 0.5)


def _sine_over_pi(rest: Any) -> Any:
    """|sin(pi rest)| / pi."""
    return abs(rest) * polynomial(rest * rest, coefficients.SINC)


def gammaln(x: Any) -> Any:
    size = abs(x)
    small, logarithm = size < 1, np.log(size)
    less_one = where(small, size, size - 1)  # of size + 1 if it is small
    shifted = less_one + 4
    middle = polynomial((less_one - 2) / shifted, coefficients.GAMMALN) / shifted
    large = (size - 0.5) * (logarithm - 1) + (_stirling_error(size) + (_LOG_ROOT_TWO_PI - 0.5))
    value = where(size < _LARGE, less_one * (less_one - 1) * middle, large)
    right = where(small, value - logarithm, value)
    if x.node.nonnegative:
        return right
    sine = _sine_over_pi(_from_whole(size))
    left = -np.log(where(x < 0, sine, 1.0)) - where(small, value, value + logarithm)
    return where(x < 0, where(sine > 0, left, np.inf), right)


def gamma(x: Any) -> Any:
    size = abs(x)
    fraction = size - np.floor(size)
    rising = 1 + fraction * (fraction - 1) * polynomial(fraction - 0.5, coefficients.GAMMA)
    for k in range(1, _LARGE - 1):
        rising = rising * np.maximum(size - k, 1)
    # The power comes in halves, because it overflows before the function does.
    bounded = np.clip(size, _LARGE, by_precision(200, 45))
    half = bounded ** (0.5 * bounded - 0.25)
    large = half * np.exp(-bounded) * np.exp(_stirling_error(bounded)) * math.sqrt(2 * math.pi)
    first, second = where(size < _LARGE, rising, large), where(size < _LARGE, 1.0, half)
    is_listed = (fraction == 0) & (size <= len(_FACTORIALS))
    value = where(is_listed, wrap(_FACTORIALS)[abs(size - 1)], first * second)
    right = where(size < 1, rising / x, value)
    if x.node.nonnegative:
        return right
    sign = where(np.floor(0.5 * size) == 0.5 * np.floor(size), -1.0, 1.0)
    left = sign / (_sine_over_pi(_from_whole(size)) * np.maximum(size, 1)) / first / second
    return where(x < 0, where(fraction > 0, left, np.nan), right)


def digamma(x: Any) -> Any:
    size = abs(x)
    small, inverse = size < 1, 1 / x
    raised = size + small
    head, rest = map(by_precision, coefficients.DIGAMMA_ZERO, coefficients.DIGAMMA_ZERO_SINGLE)
    middle = polynomial((raised - 3) / (raised + 3), coefficients.DIGAMMA) / (raised + 3)
    square = inverse * inverse
    excess = 0.5 * abs(inverse) + square * polynomial(square, coefficients.DIGAMMA_TAIL)
    value = where(size < _LARGE, (raised - head - rest) * middle, np.log(size) - excess)
    right = where(small, value - inverse, value)
    if x.node.nonnegative:
        return right
    off = _from_whole(size)
    cotangent = (1 - 2 * off) * (1 + 2 * off) * polynomial(off * off, coefficients.COT) / off
    left = where(small, value, value - inverse) + cotangent
    return where(x < 0, where(off == 0, np.nan, left), right)


def log_peak(a: Any) -> Any:
    """log(a^a exp(-a) / gamma(a)) for a > 0, without the cancellation of a large a."""
    logarithm = np.log(a)
    large = 0.5 * logarithm - _LOG_ROOT_TWO_PI - _stirling_error(a)
    return where(a < _LARGE, a * (logarithm - 1) - gammaln(abs(a)), large)


def _are_ordinary(a: Any, b: Any) -> Any:
    return (np.minimum(a, b) > 1e-30) & (a + b < 1e30)


def betaln(a: Any, b: Any) -> Any:
    low, high = abs(np.minimum(a, b)), abs(np.maximum(a, b))
    total = low + high
    powers = low * np.log(low / total) + high * np.log1p(-low / total)
    large = powers + (log_peak(total) - log_peak(high)) - log_peak(low)
    value = where(high < _LARGE, gammaln(low) + (gammaln(high) - gammaln(total)), large)
    return where(_are_ordinary(a, b), value, np.nan)


FORMULAS: dict[str, Callable[..., Any]] = {
    "gammaln": gammaln,
    "gamma": gamma,
    "psi": digamma,
    "betaln": betaln,
}
RANGES: dict[str, Callable[..., Any]] = {
    # SciPy's overflows at subnormal numbers, and has another sign at -inf.
    "gammaln": lambda x: (x > sys.float_info.min) | ((x < -sys.float_info.min) & (x > -np.inf)),
    "gamma": lambda x: ~(x < -170),  # SciPy's is 0 where it would be nearly subnormal
    "betaln": _are_ordinary,
}
