"""Functions that are a logarithm or an exponential, arranged so that nothing cancels."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._program.special.tools import by_precision, where

_HUGE = 2.0**56  # adding 1 changes nothing, and float32 holds the square


def _log1p_or_log_of_twice(x: Any, ordinary: Any) -> Any:
    huge = x > _HUGE
    return np.log1p(where(huge, x, ordinary)) + math.log(2) * huge


def arcsinh(x: Any) -> Any:
    size, square = abs(x), x * x
    return np.sign(x) * _log1p_or_log_of_twice(size, size + square / (1 + np.sqrt(1 + square)))


def arccosh(x: Any) -> Any:
    excess = where(x < 1, np.nan, x - 1)
    return _log1p_or_log_of_twice(x, excess + np.sqrt(excess * (x + 1)))


def arctanh(x: Any) -> Any:
    return 0.5 * np.sign(x) * np.log1p(2 * (abs(x) / (1 - abs(x))))


def log_expit(x: Any) -> Any:
    return np.minimum(x, 0) - np.log1p(np.exp(-abs(x)))


def rel_entr(x: Any, y: Any) -> Any:
    ratio = x / y
    is_normal = (ratio > by_precision(2.0**-1022, 2.0**-126)) & (ratio < np.inf)
    far = np.log(where(is_normal, ratio, x)) - np.log(where(is_normal, 1.0, y))
    value = x * where(abs(ratio - 1.25) < 0.75, np.log1p((x - y) / y), far)
    edge = where((x == 0) & (y >= 0), 0.0, np.inf)
    return where(np.minimum(x, y) <= 0, edge, value)


def _boxcox(logarithm: Any, power: Any) -> Any:
    exponent = power * logarithm
    is_limit = (abs(power) < 1e-19) | (abs(exponent) < 1e-19)
    return where(is_limit, logarithm, np.expm1(exponent) / power)


FORMULAS: dict[str, Callable[..., Any]] = {
    **{f.__name__: f for f in (arcsinh, arccosh, arctanh, log_expit, rel_entr)},
    "boxcox": lambda x, power: _boxcox(np.log(x), power),
    "boxcox1p": lambda x, power: _boxcox(np.log1p(x), power),
}
# Further out, SciPy divides before the power overflows.
RANGES: dict[str, Callable[..., Any]] = {
    "boxcox": lambda x, power: ~(power * np.log(x) > 709),
    "boxcox1p": lambda x, power: ~(power * np.log1p(x) > 709),
}
