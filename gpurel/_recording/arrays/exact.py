"""Forms of NumPy's functions that also agree with it at NaN, at infinity and at exact values.

The catalogue's formulas never meet those, and keep the shorter forms of `_program`. A form here
takes recording arrays, and the type that NumPy gives the result.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._program import build
from gpurel._program.traced import Traced, Unrecordable, wrap
from gpurel._program.ufuncs import truth
from gpurel._recording.control.paths import require

Dtype = np.dtype[Any]
_WHOLE = 2.0**53  # floats hold every integer below this
_HUGE = 2.0**500  # its square is finite, and so is the square of its inverse


def cast(x: Any, dtype: Dtype) -> Traced:
    """The values as an array of that type holds them."""
    x = wrap(x)
    if dtype.kind == "b":
        return truth(x)
    if dtype.kind == "f" or x.boolean:
        return Traced(x.node, x.shape, column=x.column)
    require(abs(x) < _WHOLE)  # what NaN becomes depends on the processor
    return without_negative_zero(np.trunc(x))


def without_negative_zero(x: Any) -> Traced:
    """Integers have none, and a division would show it."""
    return x if x.node.nonnegative else wrap(np.where(x == 0, 0, x))


def unfused(product: Any) -> Any:
    """The same values. JAX would fuse the bare product with a sum, and round just once."""
    return np.where(product == product, product, np.nan)


def _unless_nan(ordered: Any, value: Any) -> Any:
    if ordered.node.finite:
        return value
    return np.where((ordered[0] <= ordered[-1]), value, np.nan)


def _median(_: Dtype, x: Any, axis: Any = None) -> Any:
    ordered, middle = np.sort(x, axis), x.size // 2
    value = ordered[middle] if x.size % 2 else (1.0 * ordered[middle - 1] + ordered[middle]) / 2
    return _unless_nan(ordered, value)


def _quantile(_: Dtype, x: Any, q: Any, axis: Any = None, *, method: str = "linear") -> Any:
    position = np.asarray(q) * (x.size - 1)
    if method != "linear":  # each method picks a position, which NumPy shows on 0, 1, 2, ...
        position = np.quantile(np.arange(x.size), q, method=method)  # type: ignore[call-overload]
        require(np.isfinite(x))
    low, ordered = np.floor(position).astype(int), np.sort(x, axis)
    below, above, share = ordered[low], ordered[np.minimum(low + 1, x.size - 1)], position - low
    gap = above - below
    value = np.where(share < 0.5, below + gap * share, above - gap * (1 - share))
    return _unless_nan(ordered, value)


def _position_of(extreme: Callable[..., Any], _: Dtype, x: Traced, axis: Any = None) -> Any:
    found = (x == extreme(x, axis)) | np.isnan(x)
    return np.min(np.where(found, np.arange(x.size), x.size))


def _argsort(_: Dtype, x: Traced, axis: Any = -1, kind: Any = None, *, stable: Any = None) -> Any:
    """A NaN key sorts as infinity, so its position is raised to put it after that."""
    if x.node.finite:
        return np.argsort(x, axis)
    raised = wrap(np.arange(x.size) + x.size * np.isnan(x))
    order = Traced(build.sort_by(x.vector, raised.vector)[1])
    return abs(order - x.size * (order >= x.size))


def _searchsorted(_: Dtype, ordered: Any, queries: Any, side: str = "left") -> Any:
    ordered, queries = wrap(ordered), wrap(queries)
    found = np.searchsorted(ordered, queries, side)  # type: ignore[call-overload]
    if queries.node.finite:
        return found
    last = ordered.size if side == "right" else np.sum(~np.isnan(ordered))
    return np.where(np.isnan(queries), last, found)


def _diff(dtype: Dtype, x: Any, n: int = 1, axis: int = -1, **ends: Any) -> Any:
    if dtype.kind == "b" and n > 1:
        return _diff(dtype, truth(wrap(np.diff(x, 1, axis, **ends))), n - 1)
    return np.diff(x, n, axis, **ends)


def _quotient(dtype: Dtype, x: Any, y: Any) -> Any:
    """``floor(x / y)`` is exact, unless rounding has carried the ratio up to a whole number."""
    x, y = wrap(x), wrap(y)
    if dtype.kind == "i":
        return np.where(y == 0, 0, np.floor(x / y))
    ratio = x / y
    if y.node.op == "constant" and (abs(np.frexp(y.node.data)[0]) == 0.5).all():
        return np.where(np.isfinite(x), np.floor(ratio), np.nan)
    are_whole = (x == np.floor(x)) & (y == np.floor(y))
    require(
        (abs(x) + abs(y) + abs(ratio) < _WHOLE)
        & ((ratio != np.floor(ratio)) | are_whole | (x == 0))
    )
    return np.floor(ratio)


def _remainder(dtype: Dtype, x: Any, y: Any) -> Any:
    rest = x - y * _quotient(dtype, x, y)
    return np.where(wrap(y) == 0, 0, rest) if dtype.kind == "i" else rest


@functools.cache
def _powers(base: int) -> Any:
    """The powers from -300 to 300, each correctly rounded."""
    return np.array([float(f"1e{k}") if base == 10 else 2.0**k for k in range(-300, 301)])


def _power_near(base: int, exponent: Any) -> tuple[Any, Any]:
    whole = np.clip(np.floor(exponent + 0.5), -300, 300)
    return whole, wrap(_powers(base))[abs(whole + 300)]


def _logarithm(base: int, _: Dtype, x: Traced) -> Any:
    rough = np.log(x) / math.log(base)
    whole, power = _power_near(base, rough)
    return np.where(x == power, whole, rough)


def _exp2(_: Dtype, x: Traced) -> Any:
    whole, power = _power_near(2, x)
    return np.where(x == whole, power, np.exp2(x))


def _cbrt(_: Dtype, x: Traced) -> Any:
    rough = np.cbrt(x)
    whole = np.floor(rough + 0.5)
    return np.where(whole * whole * whole == x, whole, rough)


def _hypot(_: Dtype, x: Any, y: Any) -> Any:
    x, y = 1.0 * wrap(x), 1.0 * wrap(y)
    larger = np.maximum(abs(x), abs(y))
    scale = np.where(larger > _HUGE, 2.0**-600, np.where(larger < 1 / _HUGE, 2.0**600, 1.0))
    return np.where(np.isinf(x) | np.isinf(y), np.inf, np.hypot(x * scale, y * scale) / scale)


def _add(dtype: Dtype, x: Traced, y: Traced) -> Any:
    """The builder drops a zero that is added, but in NumPy that turns -0 into 0."""
    total = np.add(x, y)
    adds_zero = any(v.node.op == "constant" and v.node.data.tobytes() == bytes(8) for v in (x, y))
    return without_negative_zero(total) if adds_zero and dtype.kind == "f" else total


def _round(dtype: Dtype, x: Traced, decimals: int = 0) -> Any:
    if decimals < 0:
        return np.rint(x / 10.0**-decimals) * 10.0**-decimals
    return np.rint(unfused(x * 10.0**decimals)) / 10.0**decimals if dtype.kind == "f" else x


def _norm(_: Dtype, x: Traced, ord: float | None = None) -> Any:
    if ord is not None and (ord <= 0 or x.ndim > 1):
        raise Unrecordable(f"it takes the norm of order {ord} of an array of shape {x.shape}")
    return np.linalg.norm(1.0 * x, ord)


def _reciprocal(dtype: Dtype, x: Traced) -> Any:
    if dtype.kind != "f":
        raise Unrecordable("it takes np.reciprocal of integers (1 / x is recorded)")
    return 1 / x


def _insert(dtype: Dtype, x: Any, position: int, values: Any) -> Any:
    return np.insert(wrap(x), position, cast(values, dtype))


def _growing(function: Callable[..., Any], dtype: Dtype, *args: Any, **options: Any) -> Any:
    """Integers soon leave the range that floats hold, and then that of int64."""
    result = function(*args, **options)
    if dtype.kind == "i":
        require(abs(wrap(result)) < _WHOLE)
    return result


def _power(dtype: Dtype, base: Any, exponent: Any) -> Any:
    """A fixed fraction goes through the logarithm, which minus infinity lacks."""
    fixed = wrap(exponent).node
    is_fraction = fixed.op == "constant" and fixed.size == 1 and fixed.data[0] % 1
    if is_fraction and fixed.data[0] != 0.5 and not wrap(base).node.nonnegative:
        base = np.where(base == -np.inf, np.inf, base)
    return _growing(np.power, dtype, base, exponent)


FORMS: dict[str, Callable[..., Any]] = {
    "median": _median,
    "quantile": _quantile,
    "percentile": lambda dtype, x, q, *args, **options: _quantile(
        dtype, x, np.divide(q, 100), *args, **options
    ),
    "argmin": functools.partial(_position_of, np.min),
    "argmax": functools.partial(_position_of, np.max),
    "argsort": _argsort,
    "searchsorted": _searchsorted,
    "diff": _diff,
    "insert": _insert,
    "add": _add,
    "floor_divide": _quotient,
    "remainder": _remainder,
    "reciprocal": _reciprocal,
    "log2": functools.partial(_logarithm, 2),
    "log10": functools.partial(_logarithm, 10),
    "exp2": _exp2,
    "cbrt": _cbrt,
    "hypot": _hypot,
    "logaddexp": lambda _, x, y: np.where(x == y, x + math.log(2), np.logaddexp(x, y)),
    "round": _round,
    "rint": lambda _, x: np.rint(unfused(x)),
    "norm": _norm,
    "power": _power,
    **{name: functools.partial(_growing, getattr(np, name)) for name in ("prod", "cumprod")},
}
