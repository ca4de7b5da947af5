"""Computes both arms of a small branch and joins them, for code that `rewriting` has prepared.

An arm is tried only as far as it can have no effect. Where it cannot be joined, the branch is
taken for real, as it would be without this module.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._recording.arrays import numbers
from gpurel._recording.arrays.stand_in import StandIn, as_real
from gpurel._recording.control import paths
from gpurel._recording.copying.substitutes import Substitute

Arm = Callable[[], Any]
_FAILED = object()


class _MayHaveEffects(Exception):
    pass


def _is_number(value: Any) -> bool:
    if isinstance(value, StandIn):
        return not value.ndim
    return type(value) in (bool, int, float, np.bool_, np.int64, np.float64)


def _varies(condition: Any) -> bool:
    return isinstance(condition, StandIn)


def truth(value: Any) -> Any:
    """True, False, or a recorded truth value."""
    value = as_real(value)
    return value.astype(bool) if _varies(value) and _is_number(value) else bool(value)


def opposite(condition: Any) -> Any:
    return ~condition if _varies(condition) else not condition


def _tried(condition: Any, arm: Arm) -> Any:
    """The arm's value, with guards that bind only where the condition holds."""
    path = paths.current()
    raised, was_trying, path.is_trying = len(path.raised), path.is_trying, True
    try:
        with paths.guards_apart() as guards:
            value = arm()
    except Exception as error:
        if isinstance(error, paths.Abandoned):
            raise
        del path.raised[raised:]
        return _FAILED
    finally:
        path.is_trying = was_trying
    for guard in guards:
        paths.require(guard | ~condition._read().traced if _varies(condition) else guard)
    return value


def both(condition: Any, other: Arm) -> Any:
    """``condition and other()``, for truth values."""
    second = _tried(condition, other) if _varies(condition) else _FAILED
    return bool(condition) and other() if second is _FAILED else truth(condition & second)


def choice(condition: Any, yes: Arm, no: Arm) -> Any:
    """``yes() if condition else no()``"""
    if _varies(condition):
        values = _tried(condition, yes), _tried(~condition, no)
        if all(map(_is_number, values)):
            return numbers.either(condition, *values)
    return yes() if condition else no()


def assignment(condition: Any, new: Arm, old: Arm, may_be_unset: bool) -> tuple[Any, ...]:
    """What a target holds after a conditional assignment; or nothing, if that must be a branch."""
    if not _varies(condition) or not _is_number(value := _tried(condition, new)):
        return ()
    before = _tried(True, old)
    if before is _FAILED:
        return (value,) if may_be_unset else ()
    return (numbers.either(condition, value, before),) if _is_number(before) else ()


def harmless(function: Any) -> Any:
    """The function. In an arm that is being tried, it must be a library's, called on numbers."""
    if not paths.current().is_trying:
        return function
    is_maths = getattr(function, "__self__", None) is math
    if not (is_maths or type(function) is Substitute or function in (abs, round, pow)):
        raise _MayHaveEffects

    def on_numbers(*args: Any) -> Any:
        if not all(map(_is_number, args)) and function != len:
            raise _MayHaveEffects
        return function(*args)

    return on_numbers


def indexable(container: Any) -> Any:
    """The container. Others, such as a defaultdict, may change when they are read."""
    is_plain = type(container) in (list, tuple, dict) or isinstance(container, np.ndarray)
    if paths.current().is_trying and not is_plain:
        raise _MayHaveEffects
    return container
