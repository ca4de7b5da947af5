"""Stand-ins for Python's own numbers, whose rules differ from those of NumPy's scalars.

True + True is 2, and a division by zero raises an error. Guards leave such errors to the host.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._recording.arrays import loose
from gpurel._recording.arrays.stand_in import StandIn, as_real
from gpurel._recording.control import paths
from gpurel._recording.control.paths import require

_TYPES = {"b": bool, "i": int, "f": float}
_COMPARISONS = "lt", "le", "gt", "ge", "eq", "ne"
_LOGIC = "and", "or", "xor"
_DIVISIONS = "truediv", "floordiv", "mod"


class Number(StandIn):
    """Unless it is `_certain`, it is NumPy's scalar in some replicates, as ``max(x[0], 0)`` is."""

    _certain: bool

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return _TYPES[self.dtype.kind] if self._certain else self.dtype.type

    def __neg__(self) -> Any:
        return number(-_counted(self), self)

    def __pos__(self) -> Any:
        return number(_counted(self), self)

    def __abs__(self) -> Any:
        return number(abs(_counted(self)), self)

    def __invert__(self) -> Any:
        return number(-1 - _counted(self), self)


def is_pythons(value: Any) -> bool:
    return type(value) in (bool, int, float, Number)


def number(value: Any, *sources: Any, certain: bool = True) -> Any:
    """A scalar as Python's own number. It is as certain as the numbers that it comes from."""
    if isinstance(value, StandIn) and value.ndim:
        raise TypeError("only 0-dimensional arrays can be converted to Python scalars")
    value = as_real(value)
    if not isinstance(value, StandIn):
        return value.item() if isinstance(value, np.generic) else value
    result = Number(value._read())
    vars(result)["_certain"] = certain and all(getattr(x, "_certain", True) for x in sources)
    if result.dtype.kind != "b" or not paths.current().decides_truths:
        return result
    if not result._certain:
        paths.decline("it asks whether a value `is True` or `is False` (use the value itself)")
    return bool(result)


def _bare(value: Any) -> Any:
    return StandIn(value._read()) if isinstance(value, Number) else value


def _counted(value: Any) -> Any:
    """A truth value as 0 or 1."""
    if not isinstance(value, Number):
        return int(value) if type(value) is bool else value
    if value.dtype.kind != "b":
        return _bare(value)
    if not value._certain:
        paths.decline("it counts with a truth value that may be Python's or NumPy's (use int())")
    return _bare(value).astype(int)


def _is_truth(value: Any) -> bool:
    return type(value) is bool or (isinstance(value, Number) and value.dtype.kind == "b")


def _result(name: str, left: Any, right: Any) -> Any:
    function = getattr(operator, f"__{name}__")
    if name in _COMPARISONS or name in _LOGIC or not (_is_truth(left) and _is_truth(right)):
        a, b = _bare(left), _bare(right)
    else:
        a, b = _counted(left), _counted(right)
    if name in _DIVISIONS and (isinstance(b, StandIn) or b == 0):
        require(b != 0)
    if name == "pow" and type(b) is int and b < 0:
        a = 1.0 * a
    result = function(a, b)
    if name == "pow":  # Python raises an error, or gives a complex number or a fraction
        require(np.isfinite(result) if result.dtype.kind == "f" else b >= 0)
    return number(result, left, right)


def _operator(name: str, *, reflected: bool) -> Callable[[Number, Any], Any]:
    def method(self: Number, other: Any) -> Any:
        pair = (other, self) if reflected else (self, other)
        if is_pythons(other):
            return _result(name, *pair)
        if type(other) in (list, tuple) and name == "mul":
            return other * operator.index(self)
        return getattr(operator, f"__{name}__")(*map(_bare, pair))

    return method


for _name in ("add", "sub", "mul", "pow", *_DIVISIONS, *_LOGIC):
    setattr(Number, f"__{_name}__", _operator(_name, reflected=False))
    setattr(Number, f"__i{_name}__", _operator(_name, reflected=False))
    setattr(Number, f"__r{_name}__", _operator(_name, reflected=True))
for _name in _COMPARISONS:
    setattr(Number, f"__{_name}__", _operator(_name, reflected=False))


def whole(value: Any) -> Any:
    """``int(value)``"""
    return number(_bare(value).astype(int))


def rounded(value: Any, digits: int | None = None) -> Any:
    """``round(value, digits)``"""
    if digits is None:
        return whole(np.rint(1.0 * value))
    if not isinstance(value, Number):
        return np.round(value, digits)
    # Python rounds the exact decimal and NumPy a product, so they can differ next to a half.
    scaled = _bare(value) * 10.0**digits
    require((abs(scaled - np.floor(scaled) - 0.5) > 1e-6) & (abs(scaled) < 1e9))
    return number(np.round(_bare(value), digits), value)


def either(condition: Any, yes: Any, no: Any) -> Any:
    """``yes if condition else no`` for two scalars, with a branch only where their types clash."""
    kinds = {(x if isinstance(x, StandIn) else np.asarray(x)).dtype.kind for x in (yes, no)}
    pythons = sum(map(is_pythons, (yes, no)))
    if not kinds <= set("if") and (kinds != {"b"} or pythons == 1):
        return yes if condition else no
    result: Any = np.where(condition, yes, no)
    if len(kinds) > 1:
        loose.declare(result._read().traced.node)
    return number(result, yes, no, certain=pythons == 2) if pythons else result
