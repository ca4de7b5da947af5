"""Reading and writing at positions that depend on the data."""

from __future__ import annotations

from typing import Any

import numpy as np

from gpurel._program.traced import Unrecordable
from gpurel._recording.arrays import typed
from gpurel._recording.arrays.idioms.shapes import array, as_array
from gpurel._recording.arrays.masks import Selection, same_mask, select
from gpurel._recording.arrays.stand_in import IDIOMS, StandIn, plain
from gpurel._recording.arrays.typed import Typed
from gpurel._recording.control.paths import require


def _check(x: StandIn, key: Any) -> None:
    if type(key) is tuple or (x.ndim > 1 and key.dtype.kind != "b"):
        raise Unrecordable("it indexes a matrix at positions that depend on the data")
    if key.dtype.kind == "f":
        raise IndexError("arrays used as indices must be of integer (or boolean) type")


def _within(x: StandIn, positions: Any) -> None:
    """Beyond the ends NumPy raises an error."""
    require((positions < len(x)) & (positions >= -len(x)))


def _get(x: StandIn, key: Any) -> Any:
    if type(key) is tuple and x.ndim == 1 and len(key) == 2 and key[0] is Ellipsis:
        key = key[1]
    _check(x, key)
    if key.dtype.kind == "b":
        len(key)  # a mask that is itself a selection needs its length
        if x.ndim != key.ndim:
            raise Unrecordable("it selects rows of a matrix by a condition on the data")
        return select(np.ravel(x), np.ravel(key)) if x.ndim > 1 else select(x, key)
    _within(x, key)
    if isinstance(key, Selection) and key._is_selection:
        return Selection(_at(x, key.whole), key.mask)
    return _at(x, key)


def _at(x: StandIn, positions: StandIn) -> StandIn:
    return StandIn(Typed(x._read().traced[positions._read().traced], x.dtype))


def _set(x: StandIn, key: Any, value: Any) -> None:
    _check(x, key)
    value = array(value, x.dtype) if not isinstance(value, StandIn) else value
    if key.dtype.kind == "b":
        x[...] = _placed(x, key, value)
    elif key.ndim == 0:
        _within(x, key)
        x[...] = np.where(np.arange(len(x)) == key % len(x), value.astype(x.dtype), x)
    else:
        x[...] = _scattered(x, key, value.astype(x.dtype))


def _placed(x: StandIn, mask: StandIn, value: Any) -> Any:
    """`x` after ``x[mask] = value``."""
    if x.shape != mask.shape:
        raise Unrecordable("it assigns to rows of a matrix by a condition on the data")
    if isinstance(value, Selection) and value._is_selection and same_mask(value.mask, mask):
        value = value.whole
    elif value.ndim and len(value) != 1:
        require(np.count_nonzero(mask) == len(value))
        value = np.append(value, value.dtype.type(0))  # so that there is one, should none be placed
        value = value[np.clip(np.cumsum(np.ravel(mask)) - 1, 0, None)].reshape(x.shape)
    return np.where(mask, value.astype(x.dtype), x)


def _scattered(x: StandIn, positions: Any, values: Any) -> Any:
    """`x` after ``x[positions] = values``. Of repeated positions the last counts."""
    if not len(positions):
        return x
    _within(x, positions)
    places = np.arange(len(x))
    order = np.argsort(positions % len(x), stable=True)
    ordered = (positions % len(x))[order]
    last = np.maximum(np.searchsorted(ordered, places, "right") - 1, 0)
    new = values if values.size == 1 else np.broadcast_to(values, positions.shape)[order[last]]
    return np.where(ordered[last] == places, new, x)


def _nonzero(x: Any) -> tuple[Any]:
    if x.ndim != 1:
        raise Unrecordable("it lists the positions in a matrix where a condition holds")
    return (select(np.arange(len(x)), x.astype(bool)),)


def _where(condition: Any, *arms: Any) -> Any:
    return StandIn(typed.where(*map(plain, (condition, *arms)))) if arms else _nonzero(condition)


def _take(x: Any, positions: Any, axis: int | None = None) -> Any:
    x = as_array(x)
    if x.ndim > 1 and axis is not None:
        return x[:, positions] if axis in (1, -1) else x[positions]
    return np.ravel(x)[positions].copy()


def _take_along_axis(x: Any, positions: Any, axis: int = -1) -> Any:
    if np.ndim(x) > 1:
        raise Unrecordable("it indexes a matrix at positions that depend on the data")
    return as_array(x)[positions]


def _fill_diagonal(x: StandIn, value: Any) -> None:
    rows, columns = (np.arange(size, like=x) for size in x.shape)
    x[...] = np.where(rows[:, None] == columns, value, x)


def _select(conditions: Any, choices: Any, default: Any = 0) -> Any:
    for condition, choice in reversed(list(zip(conditions, choices, strict=True))):
        default = np.where(condition, choice, default)
    return default


IDIOMS.update(
    getitem=_get,
    setitem=_set,
    take=_take,
    take_along_axis=_take_along_axis,
    nonzero=_nonzero,
    flatnonzero=lambda x: _nonzero(np.ravel(x))[0],
    where=_where,
    extract=lambda condition, x: select(np.ravel(x), np.ravel(condition).astype(bool)),
    fill_diagonal=_fill_diagonal,
    select=_select,
)
