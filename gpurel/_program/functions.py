"""NumPy's array functions, written in the recorded operations."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._program import build
from gpurel._program.traced import FUNCTIONS, Traced, Unrecordable, apply, wrap
from gpurel._program.ufuncs import primitive, truth

Handler = Callable[..., Any]


def _records(*names: str) -> Callable[[Handler], Handler]:
    def register(handler: Handler) -> Handler:
        FUNCTIONS.update(dict.fromkeys(names, handler))
        return handler

    return register


def _along(x: Any, axis: int | None) -> Traced:
    x = wrap(x)
    if axis not in (None, 0, -1):
        raise Unrecordable(f"it works along axis {axis}, but is given one sample at a time")
    return x.like(x.vector)


def _scalar(node: Any, keepdims: bool) -> Traced:
    return Traced(node, (1,) if keepdims else ())


@_records("sum")
def _sum(
    x: Any, axis: Any = None, dtype: Any = None, keepdims: bool = False, where: Any = None
) -> Any:
    x = wrap(x if where is None else np.where(where, x, 0.0))
    if x.ndim < 2:
        return _scalar(build.total(_along(x, axis).node), keepdims)
    if axis in (1, -1):
        result = _sum(x.T, 0)
        return result[:, None] if keepdims else result
    if axis == 0:
        result = Traced(build.loop(x.node, x.shape[0]))
        return result[None, :] if keepdims else result
    return Traced(build.loop(build.total(x.node), x.shape[0]), ())


def _count(x: Any, axis: int | None) -> int:
    return int(wrap(x).size if axis is None else wrap(x).shape[axis])


@_records("mean")
def _mean(
    x: Any, axis: Any = None, dtype: Any = None, keepdims: bool = False, where: Any = None
) -> Any:
    count = _count(x, axis) if where is None else _sum(where, axis, keepdims=keepdims)
    return _sum(x, axis, keepdims=keepdims, where=where) / count


@_records("average")
def _average(x: Any, axis: Any = None, weights: Any = None) -> Any:
    return _mean(x, axis) if weights is None else _sum(x * weights, axis) / _sum(weights, axis)


@_records("var")
def _var(x: Any, axis: Any = None, *, ddof: float = 0, keepdims: bool = False) -> Any:
    deviation = x - _mean(x, axis, keepdims=axis is not None)
    return _sum(deviation * deviation, axis, keepdims=keepdims) / (_count(x, axis) - ddof)


def _extreme(op: str, x: Any, axis: Any = None, *, keepdims: bool = False) -> Traced:
    return _scalar(build.extreme(op, _along(x, axis).node), keepdims)


def _scan(op: str, x: Any, axis: Any = None, dtype: Any = None) -> Traced:
    return Traced(build.scan(op, _along(x, axis).node))


@_records("cumulative_sum")
def _cumulative_sum(x: Any, *, axis: Any = None, include_initial: bool = False) -> Any:
    result = _scan("cumsum", x, axis)
    return _concatenate([0.0, result]) if include_initial else result


@_records("prod")
def _prod(x: Any, axis: Any = None) -> Any:
    return _scan("cumprod", x, axis)[-1] if wrap(x).size else wrap(1.0)


@_records("dot")
def _dot(a: Any, b: Any) -> Any:
    if isinstance(a, np.ndarray) and a.ndim == 2 and len(a) <= 256 and wrap(b).ndim == 1:
        return wrap([_dot(row, b) for row in a])
    a, b = wrap(a), wrap(b)
    if a.ndim == b.ndim == 1:
        return Traced(build.dot(a.node, b.node), ())
    if not (a.ndim and b.ndim):
        return a * b
    if a.ndim == b.ndim:
        raise Unrecordable("it multiplies two matrices")
    return _sum(a * b, 1) if a.ndim == 2 else _sum(b.T * a, 1)


@_records("concatenate", "concat", "hstack")
def _concatenate(parts: Any, axis: Any = 0) -> Traced:
    vectors = [_along(item, axis) for item in parts]
    boolean = all(item.boolean for item in vectors)
    return Traced(build.concatenate([item.node for item in vectors]), boolean=boolean)


@_records("diff")
def _diff(x: Any, n: int = 1, axis: int = -1, prepend: Any = None, append: Any = None) -> Any:
    if n == 0:
        return x
    from_zero = isinstance(prepend, int | float) and prepend == 0
    parts = [None if from_zero else prepend, x, append]
    result = _scan("spacings", _concatenate([item for item in parts if item is not None], axis))
    result = result if from_zero else result[1:]
    return _diff(result, n - 1) if n > 1 else result


@_records("insert")
def _insert(x: Any, position: int, values: Any) -> Any:
    return _concatenate([x[:position], values, x[position:]])


@_records("sort")
def _sort(x: Any, axis: Any = -1, kind: Any = None, *, stable: Any = None) -> Traced:
    return x.like(build.sort(_along(x, axis).node))


@_records("argsort")
def _argsort(x: Any, axis: Any = -1, kind: Any = None, *, stable: Any = None) -> Traced:
    return Traced(build.sort_by(_along(x, axis).node, build.constant(np.arange(x.size)))[1])


def _first(found: Any) -> Any:
    return np.min(np.where(found, np.arange(found.size), found.size))


@_records("searchsorted")
def _searchsorted(ordered: Any, queries: Any, side: str = "left") -> Traced:
    table = wrap(ordered).vector
    return apply(lambda node: build.rank(table, node, inclusive=side == "right"), wrap(queries))


@_records("quantile")
def _quantile(x: Any, q: Any, axis: Any = None, *, method: str = "linear") -> Any:
    if method != "linear":
        raise Unrecordable(f"it takes quantiles by the method {method!r}")
    position = np.asarray(q) * (x.size - 1)
    low = np.floor(position).astype(int)
    ordered = _sort(x, axis)
    below, above = ordered[low], ordered[np.ceil(position).astype(int)]
    return below + (above - below) * (position - low)


@_records("clip")
def _clip(x: Any, a_min: Any = None, a_max: Any = None, *, min: Any = None, max: Any = None) -> Any:
    low, high = a_min if min is None else min, a_max if max is None else max
    x = x if low is None else primitive("maximum", x, low)
    return x if high is None else primitive("minimum", x, high)


@_records("where")
def _where(condition: Any, *branches: Any) -> Traced:
    if not branches:
        raise Unrecordable("it lists the positions where a condition holds")
    return primitive("where", condition, *branches)


@_records("astype")
def _astype(x: Traced, dtype: Any, copy: bool = True) -> Any:
    kind = np.dtype(dtype).kind
    if kind == "b":
        return truth(x)
    return np.trunc(x) if kind in "iu" and not x.boolean else apply(lambda node: node, x)


@_records("trapezoid")
def _trapezoid(y: Any, x: Any = None, dx: float = 1.0, axis: int = -1) -> Any:
    return _sum((dx if x is None else _diff(x)) * (y[1:] + y[:-1])) / 2


def _triangle(keep: Callable[[Any, Any], Any], x: Traced, k: int = 0) -> Traced:
    rows, columns = (wrap(np.arange(size)) for size in x.shape)
    return primitive("where", keep(columns[None, :] - rows[:, None], k), x, False)


def _filled(x: Any, value: float, dtype: Any = None) -> Traced:
    return wrap(np.full(x.shape, value, dtype=dtype or x.dtype))


def _norm(x: Any, ord: float | None = None) -> Any:
    return np.max(abs(x)) if ord == np.inf else np.sum(abs(x) ** (ord or 2)) ** (1 / (ord or 2))


FUNCTIONS.update(
    {name: functools.partial(_extreme, name[-3:]) for name in ("min", "max", "amin", "amax")},
    cumsum=functools.partial(_scan, "cumsum"),
    cumprod=functools.partial(_scan, "cumprod"),
    triu=functools.partial(_triangle, np.greater_equal),
    tril=functools.partial(_triangle, np.less_equal),
    std=lambda *args, **options: np.sqrt(_var(*args, **options)),
    ptp=lambda x, axis=None: np.max(x, axis) - np.min(x, axis),
    median=lambda x, axis=None: _quantile(x, 0.5, axis),
    percentile=lambda x, q, *args, **options: _quantile(x, np.divide(q, 100), *args, **options),
    any=lambda x, axis=None: _sum(truth(x), axis) > 0,
    all=lambda x, axis=None: _sum(~truth(x), axis) == 0,
    count_nonzero=lambda x, axis=None: _sum(truth(x), axis),
    argmin=lambda x, axis=None: _first(x == np.min(x, axis)),
    argmax=lambda x, axis=None: _first(x == np.max(x, axis)),
    nansum=lambda x, axis=None: _sum(x, axis, where=~np.isnan(x)),
    nanmean=lambda x, axis=None: _mean(x, axis, where=~np.isnan(x)),
    inner=lambda a, b: _dot(wrap(a).like(wrap(a).vector), b),
    outer=lambda a, b: wrap(a)[:, None] * b,
    norm=_norm,
    flip=lambda x, axis=None: _along(x, axis)[::-1],
    roll=lambda x, shift, axis=None: _along(x, axis)[np.roll(np.arange(x.size), shift)],
    delete=lambda x, which: x[np.delete(np.arange(x.size), which)],
    take=lambda x, positions, axis=None: _along(x, axis)[positions],
    take_along_axis=lambda x, positions, axis=-1: _along(x, axis)[positions],
    append=lambda x, values, axis=None: _concatenate([x, values], axis),
    stack=lambda items, axis=0: wrap(list(items)),
    array=lambda items, dtype=None: wrap(items),
    arange=lambda *args, **options: wrap(np.arange(*args, **options)),
    round=lambda x, decimals=0: np.rint(x * 10.0**decimals) / 10.0**decimals,
    zeros_like=lambda x, dtype=None: _filled(x, 0, dtype),
    empty_like=lambda x, dtype=None: _filled(x, 0, dtype),
    ones_like=lambda x, dtype=None: _filled(x, 1, dtype),
    full_like=_filled,
    copy=lambda x: apply(lambda node: node, x, boolean=x.boolean),
    ravel=lambda x: x.like(x.vector),
    atleast_1d=lambda x: x.like(x.vector),
    squeeze=lambda x, axis=None: x.like(x.vector, () if x.size == 1 else None),
    size=lambda x, axis=None: _count(x, axis),
    shape=lambda x: x.shape,
    ndim=lambda x: x.ndim,
)
