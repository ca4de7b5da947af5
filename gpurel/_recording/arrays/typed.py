"""Records a call of NumPy with the type that NumPy itself gives the result, or declines.

Programs hold floats alone. So each call is first made on ones of the operands' types and shapes.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from gpurel._program import special
from gpurel._program.graph import ancestors
from gpurel._program.traced import UFUNCS, Traced, Unrecordable, wrap
from gpurel._program.ufuncs import primitive
from gpurel._recording.arrays import exact, loose, matrices
from gpurel._recording.control import paths, ties

HELD = np.dtype(bool), np.dtype(np.int64), np.dtype(np.float64)
_FILLED = "zeros_like", "ones_like", "full_like"
# These give integers for floats without rounding any.
_COUNTING = "argsort", "argmin", "argmax", "searchsorted", "count_nonzero"


class Typed(NamedTuple):
    traced: Traced
    dtype: np.dtype[Any]


def each(function: Callable[[Any], Any], value: Any) -> Any:
    """Apply a function to what is in nested lists, tuples and dicts."""
    if type(value) in (list, tuple):
        return type(value)(each(function, item) for item in value)
    if type(value) is dict:
        return {key: each(function, item) for key, item in value.items()}
    return function(value)


def _traced(value: Any) -> Any:
    return value.traced if isinstance(value, Typed) else value


def _ones(value: Any) -> Any:
    if not isinstance(value, Typed):
        return value
    one = value.dtype.type(1)
    return np.broadcast_to(one, value.traced.shape) if value.traced.ndim else one


def _one(value: Any) -> Any:
    """Stands for an operand of an elementwise call. Python's own numbers adapt to the others."""
    if type(value) in (bool, int, float):
        return value
    if isinstance(value, Typed):
        return value.dtype.type(1)
    return np.asarray(each(_ones, value)).dtype.type(1)


def _guard_ties(result: Traced, operands: Sequence[Traced] = ()) -> Traced:
    known = paths.current().ties
    for absent in known.guards(result, operands) if known else ():
        paths.require(absent, ties.CAUSE)
    return result


def held(dtype: np.dtype[Any], result: Any, operands: Sequence[Traced] = ()) -> Typed:
    """Values that NumPy gives this type."""
    if dtype not in HELD:
        raise Unrecordable(f"it computes in {dtype} (bool, int64 and float64 are recorded)")
    traced = wrap(result)
    if dtype.kind == "i" and not traced.boolean:
        return Typed(_guard_ties(exact.without_negative_zero(traced)), dtype)
    return Typed(_guard_ties(exact.cast(traced, dtype), operands), dtype)


def converted(x: Typed, dtype: Any) -> Typed:
    """``x.astype(dtype)``. Every type of number holds truth values."""
    dtype = np.dtype(dtype)
    if x.dtype.kind == "b" and dtype.kind in "iuf":
        return Typed(exact.cast(x.traced, dtype), dtype)
    return held(dtype, x.traced if x.dtype == dtype else exact.cast(x.traced, dtype))


def elementwise(ufunc: Any, *operands: Any) -> Typed:
    dtype, form = ufunc(*map(_one, operands)).dtype, exact.FORMS.get(ufunc.__name__)
    traced = [x.traced if type(x) is Typed else wrap(each(_traced, x)) for x in operands]
    if ufunc.__name__ in special.FORMULAS:
        return held(dtype, _special(ufunc, traced))
    result = form(dtype, *traced) if form else UFUNCS[ufunc.__name__, "__call__"](*traced)
    return held(dtype, result)


def _special(ufunc: Any, operands: list[Traced]) -> Any:
    """Fixed values stay fixed, and others are guarded to lie in the formula's range."""
    if all(x.node.op == "constant" and x.ndim < 2 for x in operands):
        return ufunc(*(x.node.data.reshape(x.shape) for x in operands))
    if ufunc.__name__ in special.RANGES:
        paths.require(special.RANGES[ufunc.__name__](*operands))
    return paths.whatever_the_ties(ufunc(*operands))  # the pieces of a formula meet without a jump


def where(condition: Any, yes: Any, no: Any) -> Typed:
    dtype = np.result_type(_one(yes), _one(no))
    return held(dtype, primitive("where", *each(_traced, (condition, yes, no))))


def called(function: Callable[..., Any], name: str, args: Any, options: Any) -> Typed:
    """Record any other function."""
    example = function(*each(_ones, args), **each(_ones, options))
    dtype = np.asarray(example).dtype
    if name in (*_FILLED, "empty_like") and dtype.kind == "f" and isinstance(args[0], Typed):
        loose.require_floats(args[0].traced)
    if name in _FILLED and not _has_traced_fill(args, options):
        return held(dtype, example)
    if name == "empty_like":
        return held(dtype, np.zeros_like(example))
    if dtype.kind in "ib" and name not in _COUNTING and _rounds_floats(args, options):
        raise Unrecordable(f"it calls {name} with dtype={dtype} on floats")
    args, options, form = each(_traced, args), each(_traced, options), exact.FORMS.get(name)
    values = form(dtype, *args, **options) if form else function(*args, **options)
    result = held(dtype, values, [x for x in args if isinstance(x, Traced) and dtype.kind == "f"])
    if result.traced.shape != np.shape(example):
        raise Unrecordable(f"it calls {name} in a way that is not recorded")
    return result


def _has_traced_fill(args: Any, options: Any) -> bool:
    return any(isinstance(value, Typed) for value in (*args[1:], *options.values()))


def _rounds_floats(args: Any, options: Any) -> bool:
    """Whether a type is asked for, by keyword or by position, and the operand holds floats."""
    asked = any(isinstance(v, type | np.dtype) for v in args[1:]) or options.get("dtype")
    return bool(asked) and np.asarray(each(_ones, args[0])).dtype.kind == "f"


def for_storing(value: Any, dtype: np.dtype[Any]) -> Traced:
    """What an assignment to an array of that type stores."""
    if dtype not in HELD:
        raise Unrecordable(f"it assigns to an array of {dtype}")
    if isinstance(value, Typed) and value.dtype == dtype:
        return value.traced
    return _guard_ties(exact.cast(wrap(each(_traced, value)), dtype))


def fixed(x: Typed) -> Any:
    """The values as a read-only array, or None if they depend on the data."""
    if x.traced.ndim > 1:
        needed = ancestors([x.traced.node], lambda node: not node.looped)
        if any(node.op != "constant" for node in needed if not node.looped):
            return None
    node = matrices.flat(x.traced).node
    if node.op != "constant":
        return None
    values = node.data.astype(x.dtype).reshape(x.traced.shape)
    values.flags.writeable = False
    return values
