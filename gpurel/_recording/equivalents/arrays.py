"""NumPy's functions that make arrays."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._recording.arrays import matrices, typed
from gpurel._recording.arrays.idioms.counting import linspace
from gpurel._recording.arrays.idioms.shapes import array, as_array, decided
from gpurel._recording.arrays.stand_in import StandIn, holds_stand_in, of_array
from gpurel._recording.control import paths


def _buffer(x: Any) -> Any:
    """A new array of fixed numbers, which the function may go on to fill from the sample."""
    is_held = type(x) is np.ndarray and x.dtype in typed.HELD and x.ndim in (1, 2)
    if not is_held or (x.ndim == 2 and not 0 < x.size <= matrices.MOST_ENTRIES):
        return x
    paths.current().made_buffers = True
    return of_array(x) if paths.current().records_buffers else x


def _made(function: Callable[..., Any], /, *args: Any, **options: Any) -> Any:
    like = options.pop("like", None)
    result = function(*typed.each(decided, args), **typed.each(decided, options))
    return of_array(result) if isinstance(like, StandIn) else _buffer(result)


def _from_values(
    real: Callable[..., Any], form: Callable[..., Any], /, *args: Any, **options: Any
) -> Any:
    if holds_stand_in((args, options)):
        return form(*args, **options)
    return _buffer(real(*args, **options))


def _array(object: Any, dtype: Any = None, *, like: Any = None, **options: Any) -> Any:
    return array(object, dtype, **options)


def _asarray(a: Any, dtype: Any = None, *, copy: bool | None = None, device: Any = None) -> Any:
    return array(a, dtype, copy=copy)


def _full(shape: Any, fill_value: Any, dtype: Any = None) -> Any:
    return np.broadcast_to(array(fill_value, dtype), shape).copy()


def _fromiter(items: Any, dtype: Any, count: int = -1) -> Any:
    items = [item for _, item in zip(range(count), items, strict=False)] if count > 0 else [*items]
    return array(items, dtype) if holds_stand_in(items) else np.fromiter(items, dtype, count)


def _new_array(*args: Any, **options: Any) -> Any:
    if options.get("copy", True) or holds_stand_in(args):
        return _from_values(np.array, _array, *args, **options)
    return np.array(*args, **options)


def _finite(a: Any, dtype: Any = None) -> Any:
    paths.require(np.isfinite(a))
    return _asarray(a, dtype)


def _linspace(start: Any, stop: Any, num: Any = 50, endpoint: bool = True, **options: Any) -> Any:
    if options or not holds_stand_in((start, stop, num)):
        return _buffer(np.linspace(start, stop, num, endpoint, **options))
    return linspace(start, stop, num, endpoint)


_MAKERS: dict[str, Callable[..., Any]] = {
    **{name: functools.partial(_made, getattr(np, name)) for name in ("zeros", "ones", "arange")},
    "empty": functools.partial(_made, np.zeros),
    **{
        name: functools.partial(_from_values, getattr(np, name), getattr(np, name))
        for name in ("zeros_like", "ones_like", "full_like", "copy")
    },
    "empty_like": functools.partial(_from_values, np.zeros_like, np.zeros_like),
    "full": functools.partial(_from_values, np.full, _full),
    "array": _new_array,
    "fromiter": _fromiter,
    "linspace": _linspace,
}
_CONVERSIONS: dict[str, Callable[..., Any]] = {
    **dict.fromkeys(("asarray", "asanyarray", "ascontiguousarray"), _asarray),
    "asarray_chkfinite": _finite,
    "float64": lambda x: as_array(x).astype(float),
    "int64": lambda x: as_array(x).astype(int),
}
FORMS = {f"numpy.{name}": form for name, form in (_MAKERS | _CONVERSIONS).items()}
ALWAYS = [f"numpy.{name}" for name in _MAKERS]
