"""Python's built-in functions. On anything but numbers they are the real ones, which branch."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._recording.arrays import numbers
from gpurel._recording.arrays.idioms.shapes import as_array
from gpurel._recording.arrays.numbers import is_pythons, number
from gpurel._recording.arrays.stand_in import StandIn, holds_stand_in
from gpurel._recording.control.paths import require

_FEW = 3  # numbers that are compared one by one


def _is_vector(x: Any) -> bool:
    return isinstance(x, StandIn) and x.ndim == 1


def _are_numbers(items: list[Any]) -> bool:
    """Whether all are integers or floats, and some of them recorded."""
    kinds = float, int, np.floating, np.integer
    return holds_stand_in(items) and all(
        isinstance(item, kinds) and not isinstance(item, bool) for item in items
    )


def _typed_as(items: list[Any], value: Any) -> Any:
    """One of the items, which is Python's own number if they are."""
    pythons = sum(map(is_pythons, items))
    return number(value, *items, certain=pythons == len(items)) if pythons else value


def _extreme(real: Callable[..., Any], /, *args: Any, **options: Any) -> Any:
    """Python passes over a NaN unless it comes first, so a guard leaves those to it."""
    function = np.min if real is min else np.max
    if len(args) == 1 and _is_vector(args[0]) and not options:
        result = function(args[0])
        require(result == result)
        return result
    items = list(args[0]) if len(args) == 1 else list(args)
    if options.get("key") or not _are_numbers(items):
        return real(items, **options) if len(args) == 1 else real(*args, **options)
    if len(items) > _FEW:
        return _typed_as(items, _extreme(real, as_array(items)))
    best = items[0]
    for item in items[1:]:
        best = numbers.either(item < best if real is min else item > best, item, best)
    return best


def _sorted(values: Any, /, *, key: Any = None, reverse: bool = False) -> list[Any]:
    items = [] if _is_vector(values) else list(values)
    if key is not None or not (_is_vector(values) or _are_numbers(items)):
        return sorted(items or values, key=key, reverse=reverse)
    ordered = np.sort(as_array(items or values))
    require(ordered == ordered)  # Python's order around a NaN is arbitrary
    return [_typed_as(items, item) for item in (ordered[::-1] if reverse else ordered)]


def _sum(values: Any, /, start: Any = 0) -> Any:
    if not _is_vector(values) or type(start) not in (int, float):
        return sum(values, start)
    if values._is_selection:  # the sum of nothing is Python's own 0
        return number(start + np.sum(values), certain=False)
    return start + np.sum(values) if len(values) else start


def _truth(real: Callable[..., bool], values: Any, /) -> Any:
    function = np.any if real is any else np.all
    if _is_vector(values):
        return number(function(values))
    recorded = []
    for item in values:
        if isinstance(item, StandIn) and not item.ndim:
            recorded.append(item.astype(bool))
        elif bool(item) is (real is any):
            return real is any
    return number(function(as_array(recorded))) if recorded else real is all


def _len(x: Any) -> Any:
    return x.size if _is_vector(x) else len(x)


def _bool(x: Any) -> Any:
    return number(x.astype(bool)) if isinstance(x, StandIn) and not x.ndim else bool(x)


FORMS: dict[str, Callable[..., Any]] = {
    "builtins.min": functools.partial(_extreme, min),
    "builtins.max": functools.partial(_extreme, max),
    "builtins.sorted": _sorted,
    "builtins.sum": _sum,
    "builtins.any": functools.partial(_truth, any),
    "builtins.all": functools.partial(_truth, all),
    "builtins.len": _len,
    "builtins.float": lambda x: number(x.astype(float)),
    "builtins.int": numbers.whole,
    "builtins.bool": _bool,
}
# A generator hides its stand-ins.
ALWAYS = [f"builtins.{name}" for name in ("min", "max", "sorted", "sum", "any", "all", "len")]
