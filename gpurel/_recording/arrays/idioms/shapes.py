"""Functions that only move entries. NumPy itself shows how, when it is given their positions."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._program.traced import Unrecordable
from gpurel._recording.arrays import matrices, typed
from gpurel._recording.arrays.stand_in import IDIOMS, StandIn, as_real, holds_stand_in, of_array

_MOVES = (
    *("reshape", "ravel", "transpose", "swapaxes", "moveaxis", "squeeze", "expand_dims"),
    *("atleast_1d", "atleast_2d", "flip", "fliplr", "flipud", "roll", "repeat", "tile", "delete"),
    *("diagonal", "broadcast_to", "sliding_window_view"),
)
_JOINS = "concatenate", "stack", "vstack", "hstack", "column_stack"


def decided(value: Any) -> Any:
    """A size or a position as a real number, on a path of its own if it depends on the data."""
    value = as_real(value)
    if not isinstance(value, StandIn):
        return value
    if value.ndim or value.dtype.kind == "f":
        raise Unrecordable("it gives an array a size or an order that depends on the data")
    return operator.index(value)


def _moved(name: str, x: Any, /, *args: Any, **options: Any) -> Any:
    args, options = typed.each(decided, (args, options))
    function = getattr(np, name, np.lib.stride_tricks.sliding_window_view)
    if not isinstance(x, StandIn):
        return function(x, *args, **options)
    if x.ndim == 1 and name in ("ravel", "atleast_1d") and x._view is None and not args:
        return x
    return x._moved(lambda places: function(places, *args, **options))


def _split(function: Callable[..., Any], x: StandIn, *args: Any, **options: Any) -> list[Any]:
    args, options = typed.each(decided, (args, options))

    def piece(k: int, places: Any) -> Any:
        return function(places, *args, **options)[k]

    count = len(function(x._places()[1], *args, **options))
    return [x._moved(functools.partial(piece, k)) for k in range(count)]


def as_array(x: Any) -> StandIn:
    """A stand-in, a real array or nested lists of them, as a stand-in."""
    if isinstance(x, StandIn):
        return x
    return _joined(np.stack, x) if holds_stand_in(x) else of_array(x)


def _joined(function: Callable[..., Any], parts: Any, *args: Any, **options: Any) -> StandIn:
    values = [as_array(part)._read() for part in parts]
    dtype = np.dtype(options.pop("dtype", None) or np.result_type(*{x.dtype for x in values}))
    pieces = [typed.converted(x, dtype).traced for x in values]
    result = matrices.concatenated(pieces)
    if function is not np.stack or args or options or any(x.ndim for x in pieces):
        starts = np.cumsum([0, *(x.size for x in pieces)])
        places = [start + matrices.places(x) for start, x in zip(starts, pieces, strict=False)]
        positions = function(places, *args, **options)
        result = matrices.rearranged(result, lambda _: positions)
    return StandIn(typed.Typed(result, dtype))


def array(x: Any, dtype: Any = None, *, copy: bool | None = True, ndmin: int = 0) -> Any:
    """``np.array``"""
    result = as_array(x)
    result = result.astype(dtype or result.dtype, copy=bool(copy))
    if type(result) is not StandIn and not result.ndim:  # no longer one of Python's numbers
        result = StandIn(result._read())
    return result if ndmin <= result.ndim else result[(None,) * (ndmin - result.ndim)]


def _append(x: Any, values: Any, axis: int | None = None) -> Any:
    parts = [as_array(x), as_array(values)]
    return np.concatenate([np.ravel(p) for p in parts] if axis is None else parts, axis or 0)


def _pad(x: Any, pad_width: Any, mode: str = "constant", constant_values: Any = 0) -> Any:
    if mode in ("edge", "wrap", "reflect", "symmetric"):
        return x._moved(lambda places: np.pad(places, pad_width, mode))  # type: ignore[call-overload]
    if mode != "constant" or x.ndim != 1:
        raise Unrecordable(f"it pads an array in the mode {mode!r}")
    widths, values = np.broadcast_to(np.ravel(pad_width), 2), array(constant_values, x.dtype)
    ends = np.broadcast_to(np.ravel(values), 2)
    return np.concatenate([np.repeat(ends[:1], widths[0]), x, np.repeat(ends[1:], widths[1])])


def _diag(x: Any, k: int = 0) -> Any:
    if x.ndim != 2:
        raise Unrecordable("it spreads a vector over a diagonal matrix")
    return np.diagonal(x, k)


def _meshgrid(x: Any, y: Any, indexing: str = "xy") -> tuple[Any, Any]:
    x, y = as_array(x), as_array(y)
    x, y = (x[None, :], y[:, None]) if indexing == "xy" else (x[:, None], y[None, :])
    everywhere = (x == x) | (y == y) | True
    return np.where(everywhere, x, x), np.where(everywhere, y, y)


IDIOMS.update(
    {name: functools.partial(_moved, name) for name in _MOVES}
    | {name: functools.partial(_joined, getattr(np, name)) for name in _JOINS},
    split=functools.partial(_split, np.split),
    array_split=functools.partial(_split, np.array_split),
    array=array,
    arange=lambda *args, **options: of_array(np.arange(*typed.each(decided, args), **options)),
    append=_append,
    pad=_pad,
    diag=_diag,
    trace=lambda x: np.sum(np.diagonal(x)),
    meshgrid=_meshgrid,
    real=lambda x: x,
    shape=lambda x: x.shape,
    ndim=lambda x: x.ndim,
    size=lambda x, axis=None: x.size if axis is None else x.shape[axis],
)
