"""Python's built-in functions. On anything but numbers they are the real ones, which branch."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._recording.arrays import loose, numbers
from gpurel._recording.arrays.idioms.shapes import as_array
from gpurel._recording.arrays.numbers import Number, is_pythons, number
from gpurel._recording.arrays.stand_in import StandIn, holds_stand_in
from gpurel._recording.control.paths import decline, require

_FEW = 3  # numbers that are compared one by one


def _is_vector(x: Any) -> bool:
    return isinstance(x, StandIn) and x.ndim == 1


def _is_number(x: Any) -> bool:
    return isinstance(x, float | int | np.floating | np.integer) and not isinstance(x, bool)


def _are_numbers(items: list[Any]) -> bool:
    """Whether all are integers or floats, and some of them recorded."""
    return holds_stand_in(items) and all(map(_is_number, items))


def _can_be_ranked(items: list[Any], keys: list[Any]) -> bool:
    return _are_numbers(keys) and all(map(_is_number, items))


def _without_nan(items: Any) -> Any:
    """As an array. Python's order around a NaN is arbitrary."""
    array = as_array(items)
    require(array == array)
    return array


def _typed_as(items: list[Any], value: Any) -> Any:
    """One of the items, which is Python's own number if they are."""
    pythons = sum(map(is_pythons, items))
    if len({np.result_type(getattr(item, "dtype", type(item))).kind for item in items}) > 1:
        loose.declare(value._read().traced.node)
    return number(value, *items, certain=pythons == len(items)) if pythons else value


def _extreme(real: Callable[..., Any], /, *args: Any, **options: Any) -> Any:
    """Python passes over a NaN unless it comes first, so a guard leaves those to it."""
    function = np.min if real is min else np.max
    if len(args) == 1 and _is_vector(args[0]) and not options:
        result = function(args[0])
        require(result == result)
        return result
    items = list(args[0]) if len(args) == 1 else list(args)
    if options.get("key") and items:
        keys = list(map(options["key"], items))
        if not _can_be_ranked(items, keys):
            return items[real(range(len(items)), key=keys.__getitem__)]
        first = np.argmin if real is min else np.argmax
        return _typed_as(items, as_array(items)[first(_without_nan(keys))])
    if not _are_numbers(items):
        return real(items, **options) if len(args) == 1 else real(*args, **options)
    if len(items) > _FEW:
        return _typed_as(items, _extreme(real, as_array(items)))
    best = items[0]
    for item in items[1:]:
        best = numbers.either(item < best if real is min else item > best, item, best)
    return best


def _sorted(values: Any, /, *, key: Any = None, reverse: bool = False) -> list[Any]:
    if key is not None:
        return _sorted_by(list(values), key, reverse)
    items = [] if _is_vector(values) else list(values)
    if not (_is_vector(values) or _are_numbers(items)):
        return sorted(items, reverse=reverse)
    ordered = np.sort(_without_nan(items or values))
    return [_typed_as(items, item) for item in (ordered[::-1] if reverse else ordered)]


def _sorted_by(items: list[Any], key: Callable[[Any], Any], reverse: bool) -> list[Any]:
    keys = list(map(key, items))
    if not _can_be_ranked(items, keys):
        return [items[k] for k in sorted(range(len(items)), key=keys.__getitem__, reverse=reverse)]
    order = np.argsort((-1 if reverse else 1) * _without_nan(keys), stable=True)
    return [_typed_as(items, item) for item in as_array(items)[order]]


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


def _asked(question: Callable[..., bool], x: Any, about: Any) -> bool:
    """`isinstance` or `hasattr` of what a stand-in stands for: a scalar has no length, say."""
    if not isinstance(x, StandIn) or x.ndim:
        return question(x, about)
    examples = [x.__class__(1)]
    if not getattr(x, "_certain", True):
        examples.append(x.dtype.type(1).item())
    if x.dtype.kind == "f" and isinstance(x, Number) and loose.may_be_integers(x._read().traced):
        examples.append(1)
    answers = {question(example, about) for example in examples}
    if len(answers) > 1:
        decline("it asks for the type of a number, which depends on the data (apply float() first)")
    return answers.pop()


FORMS: dict[str, Callable[..., Any]] = {
    "builtins.min": functools.partial(_extreme, min),
    "builtins.max": functools.partial(_extreme, max),
    "builtins.sorted": _sorted,
    "builtins.sum": _sum,
    "builtins.any": functools.partial(_truth, any),
    "builtins.all": functools.partial(_truth, all),
    "builtins.len": _len,
    "builtins.isinstance": functools.partial(_asked, isinstance),
    "builtins.hasattr": functools.partial(_asked, hasattr),
    "builtins.float": lambda x: number(x.astype(float)),
    "builtins.int": numbers.whole,
    "builtins.bool": _bool,
}
# A generator hides its stand-ins.
ALWAYS = [f"builtins.{name}" for name in ("min", "max", "sorted", "sum", "any", "all", "len")]
