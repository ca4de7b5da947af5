"""Turns what NumPy makes of a user's column into floats: durations in hours, and blanks as NaN."""

from __future__ import annotations

import datetime
import math
import numbers
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gpurel._errors import InputError

_DURATIONS = (datetime.timedelta, np.timedelta64)
_DATES = (datetime.date, np.datetime64)


def is_missing(value: Any) -> bool:
    """None, NaN, and the NA and NaT of pandas and NumPy."""
    return value is None or type(value).__name__ == "NAType" or bool(value != value)


def is_censored_data(x: Any) -> bool:
    """Whether `x` is SciPy's ``CensoredData``, which takes a second to import."""
    return any(kind.__name__ == "CensoredData" for kind in type(x).__mro__)


def is_structured(x: Any) -> bool:
    return isinstance(x, np.ndarray) and x.dtype.names is not None


def as_floats(x: Any, name: str) -> tuple[NDArray[Any], str]:
    """The values, which may share the memory of `x`, and their unit if they are durations."""
    if is_censored_data(x) or is_structured(x):
        raise InputError(
            f"{name} must be plain numbers here, without event flags. gpurel.Lifetimes(data).time "
            "gives the times alone."
        )
    array = np.asarray(x)
    if array.dtype.kind == "m" and isinstance(x, list | tuple) and array.ndim == 1:
        array = np.array(x, object)  # NumPy would lend its unit to a bare number among them
    if array.dtype.kind == "M":
        raise _dates(name)
    if array.dtype.kind == "m":
        return _hours(array, name), "hours"
    if array.dtype.kind == "O":
        return _from_objects(array, name)
    if array.dtype.kind == "c":
        raise TypeError(f"the type is {array.dtype}")
    return (array if array.dtype in (np.float32, np.float64) else array.astype(np.float64)), ""


def _from_objects(array: NDArray[Any], name: str) -> tuple[NDArray[Any], str]:
    missing = np.array([is_missing(value) for value in array.flat], bool).reshape(array.shape)
    present, values = array[~missing], np.full(array.shape, math.nan)
    kinds = set(map(type, present))
    if any(issubclass(kind, _DATES) or kind.__name__ == "Period" for kind in kinds):
        raise _dates(name)
    durations = {kind for kind in kinds if issubclass(kind, _DURATIONS)}
    if not durations:
        values[~missing] = present.astype(np.float64)
        return values, ""
    if any(issubclass(kind, numbers.Real) for kind in kinds - durations):
        raise InputError(f"{name} mix durations with bare numbers. Give them all one type.")
    values[~missing] = [_hours(value, name) for value in present]
    return values, "hours"


def _hours(duration: Any, name: str) -> Any:
    if not isinstance(duration, np.ndarray | np.timedelta64):
        return duration / datetime.timedelta(hours=1)
    if np.datetime_data(duration.dtype)[0] in ("Y", "M", "generic"):
        raise InputError(
            f"{name} are of type {duration.dtype}, which has no fixed length in hours. Pass plain "
            "numbers, as .astype(float) gives."
        )
    return duration / np.timedelta64(1, "h")


def _dates(name: str) -> InputError:
    return InputError(
        f"{name} are dates, and a lifetime is a duration. Subtract the date on which each unit "
        "started, as in end - start, or use gpurel.read_lifetimes(table, start=..., end=...)."
    )
