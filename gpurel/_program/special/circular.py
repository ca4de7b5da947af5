"""The trigonometric functions and their inverses."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._program.special import coefficients
from gpurel._program.special.tools import by_precision, is_negative, polynomial, where


def _is_reducible(x: Any) -> Any:
    """Past 2**26 quarter turns, or 2**12 in float32, their products with the pieces would round."""
    return abs(x) <= by_precision(1e8, 6400)


def _reduced(x: Any) -> tuple[Any, Any, Any]:
    """Whole quarter turns, and the sine and cosine of the rest (Cody and Waite 1980)."""
    turns = where(_is_reducible(x), np.floor(x * (2 / math.pi) + 0.5), np.nan)
    for pieces in zip(coefficients.HALF_PI, coefficients.HALF_PI_SINGLE, strict=True):
        x = x - turns * by_precision(*pieces)
    square = x * x
    return turns, x * polynomial(square, coefficients.SIN), polynomial(square, coefficients.COS)


def _is_even(whole: Any) -> tuple[Any, Any]:
    """The answer, and the whole part of the half."""
    half = np.floor(0.5 * whole)
    return half == 0.5 * whole, half


def _turned(turns: Any, sine: Any, cosine: Any) -> Any:
    even, half_turns = _is_even(turns)
    value = where(even, sine, cosine)
    return where(_is_even(half_turns)[0], value, -value)


def sin(x: Any) -> Any:
    return _turned(*_reduced(x))


def cos(x: Any) -> Any:
    turns, sine, cosine = _reduced(x)
    return _turned(turns + 1, sine, cosine)


def tan(x: Any) -> Any:
    turns, sine, cosine = _reduced(x)
    even = _is_even(turns)[0]
    return where(even, sine, -cosine) / where(even, cosine, sine)


def _small_arcsin(x: Any) -> tuple[Any, Any]:
    """Whether |x| <= 1/2, and if so arcsin(x). Otherwise, half of arccos|x|."""
    small = abs(x) <= 0.5
    square = where(small, x * x, 0.5 - 0.5 * abs(x))
    root = where(small, x, np.sqrt(square))
    return small, root + root * (square * polynomial(square, coefficients.ARCSIN[:-1]))


def arcsin(x: Any) -> Any:
    small, angle = _small_arcsin(x)
    large = math.pi / 2 - 2 * angle
    return where(small, angle, where(x < 0, -large, large))


def arccos(x: Any) -> Any:
    small, angle = _small_arcsin(x)
    return where(small, math.pi / 2 - angle, where(x < 0, math.pi - 2 * angle, 2 * angle))


def _small_arctan(x: Any) -> Any:
    return x * polynomial(x * x, coefficients.ARCTAN)


def arctan(x: Any) -> Any:
    small = abs(x) < 1
    angle = _small_arctan(where(small, x, 1 / x))
    large = where(x < 0, -math.pi / 2, math.pi / 2) - angle
    return where(small, angle, where(abs(x) == 1, math.pi / 4 * x, large))


def arctan2(y: Any, x: Any) -> Any:
    across, up = abs(x), abs(y)
    angle = _small_arctan(np.minimum(across, up) / np.maximum(across, up))
    angle = where(across == up, where(up == 0, 0.0, math.pi / 4), angle)
    angle = where(across < up, math.pi / 2 - angle, angle)
    return copysign(where(is_negative(x), math.pi - angle, angle), y)


def copysign(x: Any, y: Any) -> Any:
    return where(is_negative(y), -abs(x), abs(x))


FORMULAS: dict[str, Callable[..., Any]] = {
    **{f.__name__: f for f in (sin, cos, tan, arcsin, arccos, arctan, arctan2, copysign)},
    **dict.fromkeys(("deg2rad", "radians"), lambda x: x * (math.pi / 180)),
    **dict.fromkeys(("rad2deg", "degrees"), lambda x: x * (180 / math.pi)),
}
RANGES: dict[str, Callable[..., Any]] = {
    "sin": _is_reducible,
    "cos": _is_reducible,
    "tan": _is_reducible,
    # Programs do not always keep the sign of a zero, and cannot read that of NaN.
    "copysign": lambda x, y: (abs(y) > 0) | (x == 0),
    "arctan2": lambda y, x: (y != 0) | (x > 0),
}
