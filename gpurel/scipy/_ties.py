"""Keeps the last digits of a recording from deciding a count.

The observed statistic comes from the function itself, and a recorded replicate that ties with it
may be off by rounding: by far more than its own last digit, if it is a difference.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from gpurel._backends.base import Array

_TIED = 50 * np.finfo(np.float64).eps  # half of what SciPy's tests allow a tie
_NEAR_BY_SIZE, _NEAR_BY_SPREAD = 1e-11, 2e-7  # the second is twice what a recording's check allows
_FOR_SPREAD = 256  # replicates


class Marks(NamedTuple):
    """What replicates will be compared with. Each mark broadcasts to the value of one replicate."""

    find: Callable[[], Sequence[Any]]
    are_observed: bool = True  # and not levels of significance, with which nothing ties


def doubtful(values: Array, marks: Marks) -> Array:
    """The replicates that the function itself must compute. Plain ties are made exact in place."""
    head = values[..., :_FOR_SPREAD]
    finite, found = np.isfinite(head), [np.empty(0, np.intp)]
    highest = head.max(axis=-1, where=finite, initial=-np.inf)
    lowest = head.min(axis=-1, where=finite, initial=np.inf)
    with np.errstate(all="ignore"):
        spread = np.maximum(highest - lowest, 0)
        for each in marks.find():
            mark = np.broadcast_to(np.asarray(each, np.float64), spread.shape)
            reach = _NEAR_BY_SIZE * abs(mark) + _NEAR_BY_SPREAD * spread
            near = (values >= (mark - reach)[..., None]) & (values <= (mark + reach)[..., None])
            places = np.unravel_index(np.flatnonzero(near), values.shape)
            own = mark[places[:-1]]
            tied = (abs(values[places] - own) <= _TIED * abs(own)) & marks.are_observed
            values[places] = np.where(tied, own, values[places])
            found.append(places[-1][~tied])
    return np.unique(np.concatenate(found))
