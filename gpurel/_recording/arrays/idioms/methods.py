"""The methods of arrays that are more than the NumPy function of the same name."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np

from gpurel._recording.arrays import numbers, typed
from gpurel._recording.arrays.masks import Selection
from gpurel._recording.arrays.stand_in import ARRAY_METHODS, IDIOMS, StandIn


def _astype(x: StandIn, dtype: Any, *, copy: bool = True) -> Any:
    if not copy and x.dtype == dtype:
        return x
    if isinstance(x, Selection) and x._is_selection:
        return Selection(x.whole.astype(dtype), x.mask)
    return StandIn(typed.converted(x._read(), dtype))


def _sort(x: StandIn, *args: Any, **options: Any) -> None:
    ordered = np.sort(x, *args, **options)
    if isinstance(ordered, Selection) and x._is_selection:
        vars(x).update(whole=ordered.whole, mask=ordered.mask)
    else:
        x[...] = ordered


def _fill(x: StandIn, value: Any) -> None:
    x[...] = value


def _tolist(x: StandIn) -> Any:
    return [_tolist(item) if np.ndim(item) else numbers.number(item) for item in x]


def _packed(function: Any, x: StandIn, *sizes: Any, **options: Any) -> Any:
    """Methods take their sizes one by one too."""
    return function(x, *([sizes] if len(sizes) > 1 else sizes), **options)


IDIOMS["astype"] = _astype
ARRAY_METHODS.update(
    astype=_astype,
    sort=_sort,
    fill=_fill,
    tolist=lambda x: _tolist(x) if x.ndim else numbers.number(x),
    item=lambda x: numbers.number(np.reshape(x, ())),
    flatten=lambda x: np.ravel(x).copy(),
    reshape=functools.partial(_packed, np.reshape),
    transpose=functools.partial(_packed, np.transpose),
    repeat=np.repeat,
    nonzero=np.nonzero,
    diagonal=np.diagonal,
    trace=np.trace,
    conj=lambda x: x,
    __round__=numbers.rounded,
)
