"""Bins, distinct values and look-ups."""

from __future__ import annotations

import operator
from typing import Any

import numpy as np

from gpurel._program.traced import Unrecordable
from gpurel._recording.arrays.exact import unfused
from gpurel._recording.arrays.idioms.shapes import as_array, decided
from gpurel._recording.arrays.masks import select
from gpurel._recording.arrays.stand_in import IDIOMS, holds_stand_in
from gpurel._recording.control.paths import require


def linspace(start: Any, stop: Any, num: Any = 50, endpoint: bool = True) -> Any:
    count = decided(num)
    if not holds_stand_in((start, stop)):
        return np.linspace(start, stop, count, endpoint)
    if np.ndim(start) or np.ndim(stop) or count < 2:
        raise Unrecordable("it calls linspace on vectors, or for a single value")
    values = unfused(np.arange(count) * ((stop - start) / (count - endpoint))) + start
    if endpoint:
        values[-1] = stop
    return values


def _edges(x: Any, bins: Any, range: Any) -> Any:
    if isinstance(bins, str):
        raise Unrecordable(f"it chooses bins by the rule {bins!r} (give their number)")
    if np.ndim(bins):
        edges = as_array(bins)
        require(edges[:-1] <= edges[1:])
        return edges
    low, high = (np.min(x), np.max(x)) if range is None else range
    edges = as_array(linspace(1.0 * low, 1.0 * high, operator.index(bins) + 1))
    require(np.isfinite(edges[-1] - edges[0]) & np.all(edges[:-1] < edges[1:]))
    return edges


def _histogram(x: Any, bins: Any = 10, range: Any = None, density: Any = None) -> tuple[Any, Any]:
    x = np.ravel(as_array(x))
    edges, ordered = _edges(x, bins, range), np.sort(x)
    below = np.searchsorted(ordered, edges[:-1]), np.searchsorted(ordered, edges[-1:], "right")
    counts = np.diff(np.concatenate(below))
    return counts / np.diff(edges) / counts.sum() if density else counts, edges


def _digitize(x: Any, bins: Any, right: bool = False) -> Any:
    bins = as_array(bins)
    require(bins[:-1] <= bins[1:])
    return np.searchsorted(bins, x, "left" if right else "right")


def _bincount(x: Any, *, minlength: int = 0) -> Any:
    require(x >= 0)
    length = operator.index(np.maximum(np.max(x) + 1, minlength))
    return np.diff(np.searchsorted(np.sort(x), np.arange(length + 1)))


def _unique(
    x: Any, return_index: bool = False, return_inverse: bool = False, return_counts: bool = False
) -> Any:
    if x.ndim > 1 and return_inverse:
        raise Unrecordable("it calls unique on a matrix")
    x = np.ravel(x)
    ordered = np.sort(x)
    require(~np.isnan(ordered[-1]))
    is_first = np.concatenate([[True], ordered[1:] != ordered[:-1]])
    results = [select(ordered, is_first)]
    if return_index:
        results.append(select(np.argsort(x, stable=True), is_first))
    if return_inverse:
        results.append((np.cumsum(is_first) - 1)[np.searchsorted(ordered, x)])
    if return_counts:
        ends = np.searchsorted(ordered, ordered, "right")
        results.append(select(ends - np.arange(len(x)), is_first))
    return tuple(results) if len(results) > 1 else results[0]


def _isin(x: Any, among: Any) -> Any:
    ordered = np.sort(np.ravel(as_array(among)))
    return ordered[np.minimum(np.searchsorted(ordered, x), len(ordered) - 1)] == x


def _interp(x: Any, xp: Any, fp: Any, left: Any = None, right: Any = None) -> Any:
    x, xp, fp = (1.0 * as_array(each) for each in (x, xp, fp))
    require(np.all(xp[:-1] <= xp[1:]) & np.isfinite(fp).all() & ~np.isnan(x).any())
    k = np.clip(np.searchsorted(xp, x, "right") - 1, 0, len(xp) - 2)
    inside = (fp[k + 1] - fp[k]) / (xp[k + 1] - xp[k]) * (x - xp[k]) + fp[k]
    inside = np.where(x == xp[-1], fp[-1], inside)
    inside = np.where(x > xp[-1], fp[-1] if right is None else right, inside)
    return np.where(x < xp[0], fp[0] if left is None else left, inside)


def _isclose(a: Any, b: Any, rtol: Any = 1e-5, atol: Any = 1e-8, equal_nan: bool = False) -> Any:
    a, b = 1.0 * as_array(a), 1.0 * as_array(b)
    close = ((abs(a - b) <= atol + rtol * abs(b)) & np.isfinite(b)) | (a == b)
    return close | (np.isnan(a) & np.isnan(b)) if equal_nan else close


def _nan_to_num(
    x: Any, copy: bool = True, nan: float = 0.0, posinf: Any = None, neginf: Any = None
) -> Any:
    if not copy and x.ndim:
        x[...] = _nan_to_num(x, True, nan, posinf, neginf)
        return x
    if x.dtype.kind != "f":
        return x.copy()
    largest = np.finfo(float).max
    high, low = largest if posinf is None else posinf, -largest if neginf is None else neginf
    return np.select([np.isnan(x), x == np.inf, x == -np.inf], [nan, high, low], x)


IDIOMS.update(
    linspace=linspace,
    histogram=_histogram,
    digitize=_digitize,
    bincount=_bincount,
    unique=_unique,
    isin=_isin,
    interp=_interp,
    isclose=_isclose,
    allclose=lambda *args, **options: np.all(_isclose(*args, **options)),
    array_equal=lambda a, b: np.shape(a) == np.shape(b) and np.all(as_array(a) == as_array(b)),
    nan_to_num=_nan_to_num,
    isposinf=lambda x: x == np.inf,
    isneginf=lambda x: x == -np.inf,
    iscomplexobj=lambda x: False,
    isrealobj=lambda x: True,
    result_type=lambda *each: np.result_type(*(getattr(x, "dtype", x) for x in each)),
    around=lambda x, decimals=0: np.round(x, decimals),
)
