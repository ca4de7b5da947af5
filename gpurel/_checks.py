"""Checks of single arguments, shared by the public functions."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable
from typing import Any, TypeVar, cast

from gpurel._errors import InputError, brief, unknown_name

Name = TypeVar("Name", bound=str)

MAX_N = 10_000_000  # positions are held as floats, and float32 counts exactly to 16.7 million


def number(name: str, value: Any) -> float:
    """Return a finite real number."""
    if "timedelta" in type(value).__name__.lower():  # NumPy's passes for an integer
        raise InputError(
            f"{name} must be a number in the unit of the times, not {value!r}. Durations are read "
            "in hours, so divide it by one hour."
        )
    if not isinstance(value, bool) and isinstance(value, numbers.Real):
        try:
            if math.isfinite(value):
                return float(value)
        except OverflowError:
            pass
    raise InputError(f"{name} must be a finite number, not {brief(value)}.")


def positive(name: str, value: Any) -> float:
    """Return a finite number above zero."""
    if number(name, value) <= 0:
        raise InputError(f"{name} must be greater than 0, not {value!r}.")
    return float(value)


def nonnegative(name: str, value: Any) -> float:
    """Return a finite number that is zero or more."""
    if number(name, value) < 0:
        raise InputError(f"{name} must be 0 or more, not {value!r}.")
    return float(value)


def probability(name: str, value: Any) -> float:
    """Return a number strictly between 0 and 1."""
    if not 0 < number(name, value) < 1:
        hint = f" For {value:g}%, write {value / 100:g}." if 1 <= value < 100 else ""
        raise InputError(f"{name} must lie strictly between 0 and 1, not {value!r}.{hint}")
    return float(value)


def whole(name: str, value: Any, low: int = 1, high: int = 2**62) -> int:
    """Return an integer within limits. A whole float such as 1e7 is accepted."""
    if number(name, value) != math.floor(value) and not isinstance(value, numbers.Integral):
        raise InputError(f"{name} must be a whole number, not {value!r}.")
    if value < low:
        raise InputError(f"{name} must be at least {low:,}, not {value!r}.")
    if value > high:
        raise InputError(f"{name} must be at most {high:,}, not {value!r}.")
    return int(value)


def sample_size(value: Any, name: str = "n") -> int:
    """Return a sample size that the engine supports."""
    return whole(name, value, 1, MAX_N)


def flag(name: str, value: Any) -> bool:
    """Return a truth value, given as one or as 0 or 1."""
    if value not in (True, False):
        raise InputError(f"{name} must be true or false, not {brief(value)}.")
    return bool(value)


def canonical(name: str) -> str:
    """Names ignore case, and ``-`` against ``_``."""
    return name.strip().lower().replace("-", "_")


def choice(kind: str, value: Name, known: Iterable[str]) -> Name:
    """Return the one of the `known` names that `value` spells."""
    spellings = {canonical(name): name for name in known}
    if not isinstance(value, str) or canonical(value) not in spellings:
        raise unknown_name(kind, value, spellings.values())
    return cast(Name, spellings[canonical(value)])
