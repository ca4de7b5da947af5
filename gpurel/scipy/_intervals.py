"""The limits of a bootstrap interval, by SciPy's conventions. Replicates are the last axis."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from gpurel._backends.base import Array
from gpurel.scipy._replicates import batch_size, gathered, ranges
from gpurel.scipy._statistic import Statistic

_LONG = 2**14  # replicates, from which selecting beats sorting


def quantiles(values: Array, levels: Any) -> Array:
    """Linear quantiles, with levels along the last axis. Any NaN spreads to them."""
    levels = np.broadcast_to(levels, (*values.shape[:-1], np.shape(levels)[-1]))
    place = np.nan_to_num(levels) * (values.shape[-1] - 1)
    index = place.astype(np.intp)
    (below, above), share = _neighbours(values, index), place - index
    with np.errstate(invalid="ignore"):
        between = (1 - share) * below + share * above
    found = np.where((below == above) | (share == 0), below, between)
    undefined = np.isnan(levels) | np.isnan(values).any(axis=-1, keepdims=True)
    return np.where(undefined, np.nan, found).astype(np.result_type(values, 1.0))


def _neighbours(values: Array, index: Array) -> Array:
    """The order statistics at each index, and those after them."""
    last = values.shape[-1] - 1
    if last < _LONG:
        ordered = np.sort(values, axis=-1)
        return np.array(
            [np.take_along_axis(ordered, np.minimum(index + k, last), -1) for k in (0, 1)]
        )
    found = np.empty((2, *index.shape), values.dtype)
    for row in np.ndindex(values.shape[:-1]):
        own = values[row].copy()
        for j, k in enumerate(index[row]):
            own.partition(k)  # NumPy is much slower with several indices at once
            found[:, *row, j] = own[k], own[min(k + 1, last) :].min()
    return found


def bca_levels(values: Array, observed: Array, acceleration: Array, tail: float) -> Array:
    """The levels that take the place of `tail` and ``1 - tail`` (Efron 1987). Ties count half."""
    axis = -1 if values.ndim > 1 else None
    below = np.count_nonzero(values < observed[..., None], axis=axis)
    not_above = np.count_nonzero(values <= observed[..., None], axis=axis)
    bias = np.asarray(ndtri((below + not_above) / (2 * values.shape[-1])))[..., None]
    with np.errstate(all="ignore"):
        shifted = bias + ndtri(tail) * np.array([1, -1])
        return ndtr(bias + shifted / (1 - acceleration[..., None] * shifted))


def acceleration(
    statistic: Statistic, data: Sequence[Array], paired: bool, batch: int | None
) -> Array:
    """From the jackknife of each sample in turn, or of the pairs (Efron and Tibshirani 1993)."""
    size = batch or batch_size(sum(math.prod(x.shape) for x in data))
    cubes: Any = 0
    squares: Any = 0
    for group in [range(len(data))] if paired else [[k] for k in range(len(data))]:
        n = data[group[0]].shape[-1]
        values = gathered(_jackknife(statistic, data, group, size), n).astype(np.float64)
        with np.errstate(all="ignore"):
            influence = (values.mean(axis=-1, keepdims=True) - values) * ((n - 1) / n)
            cubes, squares = cubes + (influence**3).sum(-1), squares + (influence**2).sum(-1)
    with np.errstate(all="ignore"):
        return np.asarray(cubes / (6 * squares**1.5))


def _jackknife(
    statistic: Statistic, data: Sequence[Array], group: Sequence[int], size: int
) -> Iterator[Array]:
    """The statistic without each observation of the samples in `group`."""
    n = data[group[0]].shape[-1]
    for first, count in ranges(0, n, size):
        batch = [
            _without(x, first, count) if k in group else np.broadcast_to(x, (count, *x.shape))
            for k, x in enumerate(data)
        ]
        yield statistic.on_batch(batch, count)


def _without(x: Array, first: int, count: int) -> Array:
    """Copies that each lack one of the `count` observations from `first` on."""
    out, end = np.empty((count, *x.shape[:-1], x.shape[-1] - 1), x.dtype), first + count - 1
    out[..., :first], out[..., end:] = x[..., :first], x[..., end + 1 :]
    kept = np.tri(count, count - 1, -1, bool).reshape(count, *(1,) * (x.ndim - 1), count - 1)
    out[..., first:end] = np.where(kept, x[..., first:end], x[..., first + 1 : end + 1])
    return out
