"""Makes times equal that differ by rounding alone, as 0.1 + 0.2 and 0.3 do."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

_LAST_BITS = 1e-15
_ROUNDING = 1e-12  # a difference of two readings keeps the error of the larger


def tied(time: NDArray[Any]) -> NDArray[Any]:
    """Give each time the least of its near equals along the last axis; `time` itself if none."""
    ordered = np.sort(time)
    gaps, sizes = np.diff(ordered), abs(ordered[..., 1:])
    if not ((gaps > 0) & (gaps <= _ROUNDING * sizes)).any():
        return time
    # Distinct times lie as close as 1 / n^2 by chance, and closer if they share a large offset.
    distinct = 1.0 + np.count_nonzero(gaps, axis=-1, keepdims=True)
    scale = np.minimum(sizes, 1e3 * np.ptp(ordered, axis=-1, keepdims=True))
    slack = np.minimum(_ROUNDING, 1e-3 / distinct**2) * scale
    ordered[..., 1:][gaps <= np.maximum(slack, _LAST_BITS * sizes)] = -np.inf
    result = np.empty_like(ordered)
    np.put_along_axis(result, np.argsort(time), np.maximum.accumulate(ordered, axis=-1), -1)
    return result


def tied_together(first: NDArray[Any], second: NDArray[Any]) -> list[NDArray[Any]]:
    """As `tied`, within and between two samples."""
    lead = np.broadcast_shapes(first.shape[:-1], second.shape[:-1])
    pooled = np.concatenate([np.broadcast_to(x, (*lead, x.shape[-1])) for x in (first, second)], -1)
    result = tied(pooled)
    return [first, second] if result is pooled else np.split(result, [first.shape[-1]], -1)


def tied_to(time: NDArray[Any], ages: ArrayLike) -> NDArray[Any]:
    """Move each time that is all but one of the `ages` onto it."""
    marks = np.unique(ages)
    marks = marks[np.isfinite(marks)]
    if not marks.size:
        return time
    nearest = marks[np.searchsorted(marks[:-1] / 2 + marks[1:] / 2, time)]
    sizes = abs(time)
    slack = np.maximum(_ROUNDING * np.minimum(sizes, 1e3 * np.ptp(time)), _LAST_BITS * sizes)
    return np.where(abs(time - nearest) <= slack, nearest, time)
