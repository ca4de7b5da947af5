"""Whether a user's function is meant for all samples at once, where its signature leaves doubt."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gpurel._backends.base import Array
from gpurel._catalogue import takes
from gpurel._catalogue.entry import Entry
from gpurel._errors import warn


def is_open_ended(statistic: Entry, count: int) -> bool:
    """Whether it has room for `count` samples only because it takes ``*args``."""
    return takes.has_room_for(statistic.formula, count + 1, ())


def all_ask_for(statistics: Sequence[Entry], count: int) -> bool:
    """Whether each must have that many samples, so that it cannot be applied to one at a time."""
    return count > 1 and all(
        each.for_samples(count).takes.samples == count and not is_open_ended(each, count)
        for each in statistics
    )


def is_for_one_sample(statistic: Entry, samples: Sequence[Array]) -> bool:
    """``*args`` seems to have room for any samples, so only calls can tell what it is for."""
    function = statistic.bound(statistic.parameters)
    samples = _distinct(samples)
    try:
        alone = [_call(function, x) for x in samples]
    except Exception:  # whatever a user's code raises when it misses a sample
        return False
    if _passes_on(statistic.formula, samples, alone):
        return True
    try:
        forwards, backwards = _call(function, *samples), _call(function, *samples[::-1])
    except TypeError:
        return True
    return np.array_equal(forwards, alone[0]) and np.array_equal(backwards, alone[-1])


def _distinct(samples: Sequence[Array]) -> Sequence[Array]:
    """On equal samples, a function of them all could pass for one of the first."""
    first, *middle, last = samples
    return [first, *middle, last + (np.ptp(last) or 1)] if np.array_equal(first, last) else samples


def _call(function: Callable[..., Any], *samples: Array) -> Any:
    with np.errstate(all="ignore"):
        return function(*(x.copy() for x in samples))


def _passes_on(wrapper: Any, samples: Sequence[Array], values: Sequence[Any]) -> bool:
    """Whether it is a decorator that gives the values of a function of one sample inside it."""
    around = inspect.getclosurevars(wrapper).nonlocals if inspect.isfunction(wrapper) else {}
    for inner in filter(callable, around.values()):
        if takes.has_room_for(inner, 1, ()) and not takes.has_room_for(inner, 2, ()):
            try:
                if all(map(np.array_equal, (_call(inner, x) for x in samples), values)):
                    return True
            except Exception:  # it is some other helper of the wrapper
                continue
    return False


def warn_if_second_is_optional(statistic: Entry) -> None:
    """Such a function, as NumPy's ``corrcoef`` is, gets one sample at a time."""
    is_unset = "y" in statistic.defaults and statistic.defaults["y"] is None
    if is_unset and "y" not in statistic.parameters and not statistic.traits.builtin:
        warn(
            f"{statistic.name} could take the second sample as y, but is applied to each sample "
            "alone, and the difference is taken. Say which you mean: lambda x, y: f(x, y), or "
            "lambda x: f(x)."
        )
