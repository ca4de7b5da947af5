"""The modules `math` and `statistics`. Where NumPy gives NaN or infinity they may raise errors."""

from __future__ import annotations

import functools
import math
import statistics
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._recording.arrays.idioms.shapes import as_array
from gpurel._recording.arrays.numbers import is_pythons, number, whole
from gpurel._recording.arrays.stand_in import holds_stand_in
from gpurel._recording.control.paths import require


def _special(name: str, x: Any) -> Any:
    from scipy import special

    return getattr(special, name)(x)


def _finite(function: Callable[..., Any], /, *args: Any) -> Any:
    result = function(*(as_array(x).astype(float) for x in args))
    require(np.isfinite(result))
    return number(result)


def _isclose(a: Any, b: Any, *, rel_tol: float = 1e-9, abs_tol: float = 0.0) -> Any:
    a, b = as_array(a).astype(float), as_array(b).astype(float)
    slack = np.maximum(rel_tol * np.maximum(abs(a), abs(b)), abs_tol)
    return number((a == b) | (np.isfinite(a - b) & (abs(a - b) <= slack)))


def _of_items(
    real: Callable[..., Any], form: Callable[..., Any], values: Any, /, *more: Any, **options: Any
) -> Any:
    items = values if holds_stand_in(values) else list(values)
    if more or options or not holds_stand_in(items):
        return real(items, *more, **options)
    array = as_array(items)
    if array.ndim != 1 or array.dtype.kind != "f":  # they give integers back as integers
        return real(items)
    result = form(array)
    require(np.isfinite(result))
    return number(result, certain=type(items) in (list, tuple) and all(map(is_pythons, items)))


def _ordered(x: Any) -> Any:
    require(x == x)
    return np.sort(x)


def _harmonic_mean(x: Any) -> Any:
    require(x > 0)
    return len(x) / np.sum(1 / x)


def _of_pairs(form: Callable[..., Any], x: Any, y: Any, /) -> Any:
    return _finite(lambda x, y: form(x, y)[0, 1], x, y)


_SAME = (
    *("exp", "expm1", "exp2", "log1p", "log2", "log10", "sqrt", "cbrt", "fabs"),
    *("sin", "cos", "tan", "sinh", "cosh", "tanh", "copysign"),
)
_REAL: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, name) for name in _SAME},
    **{f"a{name}": getattr(np, f"arc{name}") for name in ("sin", "cos", "tan", "tan2")},
    **{f"a{name}": getattr(np, f"arc{name}") for name in ("sinh", "cosh", "tanh")},
    **{name: functools.partial(_special, name) for name in ("erf", "erfc", "gamma")},
    "lgamma": functools.partial(_special, "gammaln"),
    "log": lambda x, *base: np.log(x) / _finite(np.log, *base) if base else np.log(x),
    "pow": np.power,
    "hypot": lambda *sides: functools.reduce(np.hypot, sides[1:], abs(sides[0])),
    "dist": lambda p, q: np.linalg.norm(p - q),
    "fmod": lambda x, y: np.sign(x) * (abs(x) % abs(y)),
    "ldexp": lambda x, exponent: x * np.exp2(exponent),
    "degrees": lambda x: x * (180 / math.pi),
    "radians": lambda x: x * (math.pi / 180),
}
_SUMMARIES: dict[str, Callable[..., Any]] = {
    "mean": np.mean,
    "fmean": np.mean,
    "median": np.median,
    "median_low": lambda x: _ordered(x)[(len(x) - 1) // 2],
    "median_high": lambda x: _ordered(x)[len(x) // 2],
    "harmonic_mean": _harmonic_mean,
    "variance": functools.partial(np.var, ddof=1),
    "stdev": functools.partial(np.std, ddof=1),
    "pvariance": np.var,
    "pstdev": np.std,
    "geometric_mean": lambda x: np.exp(_finite(np.positive, np.mean(np.log(x)))),
}
_OF_ITEMS: dict[str, Callable[..., Any]] = {
    "math.fsum": functools.partial(_of_items, math.fsum, np.sum),
    "math.prod": functools.partial(_of_items, math.prod, np.prod),
    **{
        f"statistics.{name}": functools.partial(_of_items, getattr(statistics, name), form)
        for name, form in _SUMMARIES.items()
    },
}
FORMS: dict[str, Callable[..., Any]] = {
    **{f"math.{name}": functools.partial(_finite, form) for name, form in _REAL.items()},
    "math.floor": lambda x: whole(np.floor(1.0 * x)),
    "math.ceil": lambda x: whole(np.ceil(1.0 * x)),
    "math.trunc": whole,
    "math.isnan": lambda x: number(np.isnan(x)),
    "math.isinf": lambda x: number(np.isinf(x)),
    "math.isfinite": lambda x: number(np.isfinite(x)),
    "math.isclose": _isclose,
    "statistics.covariance": functools.partial(_of_pairs, np.cov),
    "statistics.correlation": functools.partial(_of_pairs, np.corrcoef),
    **_OF_ITEMS,
}
ALWAYS = list(_OF_ITEMS)
