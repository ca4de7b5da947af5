"""Summaries with options, along the axes of matrices, and of two vectors."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._program.traced import Traced, Unrecordable
from gpurel._recording.arrays import matrices
from gpurel._recording.arrays.idioms.shapes import as_array
from gpurel._recording.arrays.masks import Selection
from gpurel._recording.arrays.stand_in import IDIOMS, StandIn
from gpurel._recording.arrays.typed import Typed
from gpurel._recording.control.paths import require

# The recording array has these for vectors. The value is the place of `axis` among the arguments.
_REDUCTIONS = dict.fromkeys(
    ("min", "max", "amin", "amax", "ptp", "prod", "median", "argmin", "argmax"), 1
) | {"quantile": 2, "percentile": 2}
_KEEP_THE_SHAPE = {"cumsum": 1, "cumprod": 1, "sort": 1, "argsort": 1, "diff": 2}
_SKIP_NAN = "min", "max", "median", "var", "std", "prod"


def along(function: Callable[[Any], Any], x: StandIn, axis: int) -> StandIn:
    """Apply a function of a vector along an axis of a matrix."""
    types = []

    def on_line(line: Traced) -> Traced:
        traced, dtype = as_array(function(StandIn(Typed(line, x.dtype))))._read()
        types.append(dtype)
        return traced

    result = matrices.by_lines(on_line, x._read().traced, axis)
    return StandIn(Typed(result, types[0]))


def _with_axis(name: str, place: int, *args: Any, **options: Any) -> Any:
    if not args or not isinstance(args[0], StandIn) or len(args) > place + 1:
        return NotImplemented
    x, function = args[0], getattr(np, name)
    if x.ndim < 2 and "keepdims" not in options:
        return NotImplemented
    keeps = options.pop("keepdims", False)
    default = -1 if name in ("sort", "argsort", "diff") else None
    axis = args[place] if len(args) > place else options.pop("axis", default)

    def on_vector(line: Any) -> Any:
        return function(line, *args[1:place], **options)

    if axis is None or x.ndim < 2:
        result = on_vector(np.ravel(x))
        return np.reshape(result, (*result.shape, *[1] * x.ndim)) if keeps else result
    result = along(on_vector, x, axis)
    if name in _REDUCTIONS and result.ndim > 1:
        raise Unrecordable("it takes several quantiles along an axis of a matrix")
    return np.expand_dims(result, axis) if keeps else result


def _skipping_nan(name: str, x: Any, axis: Any = None, **options: Any) -> Any:
    def on_vector(line: Any) -> Any:
        return getattr(np, name)(Selection(line, ~np.isnan(line)), **options)

    if name in ("var", "std"):  # with too few values these give NaN, where np.var gives infinity
        require(np.sum(~np.isnan(x), axis) > options.get("ddof", 0))
    return along(on_vector, x, axis) if x.ndim > 1 and axis is not None else on_vector(np.ravel(x))


def _without_nan(function: Callable[..., Any], x: Any, *args: Any, **options: Any) -> Any:
    require(~np.isnan(x))
    return function(x, *args, **options)


def _corrected(function: Callable[..., Any], *args: Any, **options: Any) -> Any:
    if "correction" not in options and "dtype" not in options:
        return NotImplemented
    if np.dtype(options.pop("dtype", None)) != float:
        raise Unrecordable("it takes a variance in another type than float64")
    if "correction" in options:
        options["ddof"] = options.pop("correction")
    return function(*args, **options)


def _variables(x: Any, y: Any, rowvar: bool) -> list[Any]:
    arrays = [as_array(each) for each in (x, y) if each is not None]
    return [line for a in arrays for line in ([a] if a.ndim < 2 else a if rowvar else a.T)]


def _cov(x: Any, y: Any = None, rowvar: bool = True, bias: bool = False, ddof: Any = None) -> Any:
    centred = [line - np.mean(line) for line in _variables(x, y, rowvar)]
    count = max(0, len(centred[0]) - (1 - bias if ddof is None else ddof))
    products = as_array([[np.dot(a, b) for b in centred] for a in centred])
    return np.squeeze(products * np.true_divide(1, count))


def _corrcoef(x: Any, y: Any = None, rowvar: bool = True) -> Any:
    covariance = _cov(x, y, rowvar)
    if not covariance.ndim:
        return covariance / covariance
    spread = np.sqrt(np.diagonal(covariance))
    return np.clip(covariance / spread[:, None] / spread, -1, 1)


def _polyfit(x: Any, y: Any, deg: int) -> Any:
    x, y = as_array(x), as_array(y)
    if deg != 1 or y.ndim != 1:
        raise Unrecordable("it fits a polynomial other than one straight line")
    centred = x - np.mean(x)
    squares = np.dot(centred, centred)
    slope = np.dot(centred, y - np.mean(y)) / squares
    require((squares > 1e-12 * np.dot(x, x)) & np.isfinite(slope))  # else the rank is in doubt
    return as_array([slope, np.mean(y) - slope * np.mean(x)])


def _polyval(coefficients: Any, x: Any) -> Any:
    x = as_array(x)
    return functools.reduce(lambda total, term: total * x + term, coefficients, np.zeros_like(x))


def _gradient(x: Any) -> Any:
    if x.ndim != 1:
        raise Unrecordable("it takes the gradient of a matrix")
    return np.concatenate([x[1:2] - x[:1], (x[2:] - x[:-2]) / 2.0, x[-1:] - x[-2:-1]])


def _ediff1d(x: Any, to_end: Any = (), to_begin: Any = ()) -> Any:
    ends = [as_array([] if end is None else end).astype(x.dtype) for end in (to_begin, to_end)]
    return np.hstack([ends[0], np.diff(np.ravel(x)), ends[1]])


def _convolve(a: Any, v: Any, mode: str = "full") -> Any:
    short, long = sorted([as_array(v), as_array(a)], key=len)
    padded = np.pad(long, len(short) - 1)
    windows = np.lib.stride_tricks.sliding_window_view(padded, len(short))
    full = windows @ short[::-1]
    start, count = {
        "full": (0, len(full)),
        "same": ((len(short) - 1) // 2, len(long)),
        "valid": (len(short) - 1, len(long) - len(short) + 1),
    }[mode]
    return full[start : start + count]


def _correlate(a: Any, v: Any, mode: str = "valid") -> Any:
    if mode == "same" and len(v) > len(a):
        raise Unrecordable("it correlates a vector with a longer one")
    return _convolve(a, as_array(v)[::-1], mode)


def _running(function: Callable[..., Any], x: Any, axis: int = 0) -> Any:
    """``function.accumulate`` in log n passes (Hillis and Steele 1986)."""
    if x.ndim != 1:
        raise Unrecordable("it accumulates extremes along a matrix")
    for shift in (2**k for k in range((len(x) - 1).bit_length())):
        x = np.concatenate([x[:shift], function(x[:-shift], x[shift:])])
    return x.copy()


IDIOMS.update(
    {
        name: functools.partial(_with_axis, name, place)
        for name, place in (_REDUCTIONS | _KEEP_THE_SHAPE).items()
    }
    | {f"nan{name}": functools.partial(_skipping_nan, name) for name in _SKIP_NAN}
    | {
        f"nan{name}": functools.partial(_without_nan, getattr(np, name))
        for name in ("quantile", "percentile", "argmin", "argmax", "cumsum")
    }
    | {
        "maximum.accumulate": functools.partial(_running, np.maximum),
        "minimum.accumulate": functools.partial(_running, np.minimum),
        "logical_and.reduce": lambda x, axis=0: np.all(as_array(x), axis),
        "logical_or.reduce": lambda x, axis=0: np.any(as_array(x), axis),
    },
    var=functools.partial(_corrected, np.var),
    std=functools.partial(_corrected, np.std),
    apply_along_axis=lambda f, axis, x: along(f, x, axis) if x.ndim > 1 else as_array(f(x)),
    cov=_cov,
    corrcoef=_corrcoef,
    polyfit=_polyfit,
    polyval=_polyval,
    gradient=_gradient,
    ediff1d=_ediff1d,
    convolve=_convolve,
    correlate=_correlate,
    vdot=lambda a, b: np.dot(np.ravel(a), np.ravel(b)),
)
