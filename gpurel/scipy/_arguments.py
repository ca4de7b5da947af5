"""Checks of the arguments that the four functions share.

Each error is of SciPy's class, and its message opens with the words that SciPy's tests look for.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from gpurel._backends.base import Array
from gpurel._errors import CallError, InputError, brief, warn

ALTERNATIVES = "two-sided", "less", "greater"


def wrong(rule: str, value: Any) -> InputError:
    return InputError(f"{rule} It is {brief(value)}.")


def axis(value: Any) -> int:
    if value != int(value):
        raise wrong("`axis` must be an integer.", value)
    return int(value)


def resamples(value: Any, least: int = 1) -> int:
    if value != int(value) or value < least:
        kind = "positive" if least else "non-negative"
        raise wrong(f"`n_resamples` must be a {kind} integer.", value)
    return int(value)


def batch(value: Any) -> int | None:
    if value is not None and (value != int(value) or value < 1):
        raise wrong("`batch` must be a positive integer or None.", value)
    return None if value is None else int(value)


def choice(name: str, value: str, known: Sequence[str], relation: str = "in") -> str:
    if value.lower() not in known:
        raise wrong(f"`{name}` must be {relation} {set(known)}.", value)
    return value.lower()


def vectorized(value: Any, function: Any, name: str = "statistic") -> bool:
    """Whether the function is to be called on batches."""
    if value not in (True, False, None):
        raise wrong("`vectorized` must be `True`, `False`, or `None`.", value)
    if not callable(function):
        raise CallError(f"`{name}` must be callable. It is {brief(function)}.")
    if value is not None:
        return bool(value)
    try:
        return "axis" in inspect.signature(function).parameters
    except ValueError as error:
        raise InputError(
            f"Signature inspection of {name} {brief(function)} does not show whether it takes "
            "`axis`. Set `vectorized` to True or False."
        ) from error


def samplers(rvs: Any, each: Any, name: str) -> tuple[list[Callable[..., Any]], list[Any]]:
    """The functions that draw samples, and the item of the argument `name` that goes with each."""
    if not isinstance(rvs, Sequence):
        rvs, each = [rvs], [each]
    if not rvs or not all(map(callable, rvs)):
        raise CallError(f"`rvs` must be callable or sequence of callables. It is {brief(rvs)}.")
    if not hasattr(each, "__len__") or len(each) != len(rvs):
        raise InputError(
            f"If `rvs` is a sequence, `{name}` must be one of the same length, here {len(rvs)}."
        )
    return list(rvs), list(each)


def samples(data: Iterable[Any], axis: int, least: int = 2) -> list[Array]:
    """Read-only arrays with the observations on the last axis, and the other axes broadcast."""
    arrays = [_array(sample) for sample in data]
    if not arrays:
        raise InputError("`data` must contain at least one sample. It is empty.")
    ndim = max(x.ndim for x in arrays)
    if not -ndim <= axis < ndim:
        hint = "" if ndim else " `data` is a sequence of samples, so write (x,) for one."
        raise np.exceptions.AxisError(f"`axis` is out of bounds for {ndim} dimensions.{hint}")
    moved = [np.moveaxis(x[(None,) * (ndim - x.ndim)], axis, -1) for x in arrays]
    try:
        slices = np.broadcast_shapes(*(x.shape[:-1] for x in moved))
    except ValueError:
        raise InputError(
            "Array shapes are incompatible for broadcasting. Apart from `axis`, they must match or "
            f"be 1, and they are {', '.join(str(x.shape) for x in arrays)}."
        ) from None
    if min(sizes := [x.shape[-1] for x in moved]) < least:
        raise InputError(
            "each sample in `data` must contain two or more observations along `axis`, and the "
            f"sizes are {sizes}."
        )
    return [np.broadcast_to(x, (*slices, x.shape[-1])) for x in moved]


def _array(sample: Any) -> Array:
    if isinstance(sample, np.ma.MaskedArray) and np.ma.is_masked(sample):
        warn("The masked values count as data, as they do in SciPy. Drop them with .compressed().")
    return np.asarray(sample)


def require_paired(samples: Sequence[Array], setting: str) -> None:
    if len(set(sizes := [x.shape[-1] for x in samples])) > 1:
        raise InputError(
            f"When `{setting}`, all samples must have the same length along `axis`, and the "
            f"lengths are {sizes}."
        )
