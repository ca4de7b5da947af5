"""``x[mask]``: an array whose length depends on the data.

It is kept as the whole vector with its mask, which serves for arithmetic and summaries. Anything
else needs the length, and so records a path for each length that occurs.
"""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._program.graph import flatten
from gpurel._recording.arrays.buffers import Buffer
from gpurel._recording.arrays.numbers import number
from gpurel._recording.arrays.stand_in import StandIn, of_array
from gpurel._recording.control import paths
from gpurel._recording.control.paths import require, watched


def select(x: Any, mask: Any) -> StandIn:
    """``x[mask]`` for two vectors."""
    x = x.copy() if isinstance(x, StandIn) else of_array(x)
    if x.shape != mask.shape:
        raise IndexError("the boolean index does not match the array")
    selection = Selection(x, mask.copy())
    # A mask that is always true, or never, costs just a guard.
    count = paths.current().turn(selection.count._read().traced.node, may_vary=True)
    return selection if count is None else selection.first(int(count))


class Selection(StandIn):
    whole: StandIn
    mask: StandIn

    def __init__(self, whole: Any, mask: Any) -> None:
        vars(self).update(whole=whole, mask=mask)

    @functools.cached_property
    def count(self) -> Any:
        return np.count_nonzero(self.mask)

    @functools.cached_property
    def _buffer(self) -> Buffer:  # type: ignore[override]
        return Buffer(self.first(self.count.__index__())._read())

    @property
    def _is_selection(self) -> bool:  # type: ignore[override]
        """False once the length is decided, for it may then be written to."""
        return "_buffer" not in vars(self)

    def packed(self) -> Any:
        """The whole vector, with the selected values first."""
        return self.whole[np.argsort(~self.mask, stable=True)]

    def first(self, count: int) -> Any:
        return self.whole.copy() if count == self.whole.size else self.packed()[:count].copy()

    def leading(self, whole: Any, fewer: int = 0) -> Selection:
        """As many of the first values of a vector as this holds, or some fewer."""
        return Selection(whole, np.arange(whole.size) < self.count - fewer)

    def filled(self, value: Any) -> Any:
        return np.where(self.mask, self.whole, np.array(value).astype(self.dtype))

    @property
    def dtype(self) -> np.dtype[Any]:
        return self.whole.dtype

    @property
    def ndim(self) -> int:
        return 1

    @property
    def size(self) -> Any:
        return number(self.count) if self._is_selection else super().size

    @property
    def shape(self) -> Any:
        return (self.size,)

    def __array_ufunc__(self, ufunc: Any, method: str, *args: Any, **options: Any) -> Any:
        # x[mask] += 1 changes a copy that nothing else has seen, and then stores it.
        in_place = options.keys() == {"out"} and options["out"][0] is self
        is_plain = method == "__call__" and ufunc.signature is None and (in_place or not options)
        wholes = self._alike(args) if is_plain else None
        if wholes is None:
            return super().__array_ufunc__(ufunc, method, *map(_decided, args), **options)
        if not in_place:
            return Selection(ufunc(*wholes), self.mask)
        ufunc(*wholes, out=(self.whole,))
        return self

    def __array_function__(self, function: Any, types: Any, args: Any, options: Any) -> Any:
        name = function.__name__
        wholes = self._alike(args) if name in _ELEMENTWISE and len(args) > 1 else None
        if wholes and not options:
            return Selection(function(*wholes), self.mask)
        if name in _FORMS and args and args[0] is self and self._is_selection:
            others = {k: v for k, v in options.items() if k != "axis" or v not in (None, 0, -1)}
            if len(args) == 1 and others.keys() <= ({"ddof"} if name in ("var", "std") else set()):
                return watched(_FORMS[name])(self, **others)
        if name == "dot" and self._alike(args) and not options:
            return np.sum(args[0] * args[1]) if all(map(np.ndim, args)) else args[0] * args[1]
        return super().__array_function__(function, types, tuple(map(_decided, args)), options)

    def __getitem__(self, key: Any) -> Any:
        if self._is_selection and type(key) is int:
            require(self.count > (key if key >= 0 else -1 - key))
            return self.packed()[key if key >= 0 else self.count + key]
        if isinstance(key, Selection) and key.dtype.kind == "b" and self._alike([self, key]):
            return Selection(self.whole.copy(), self.mask & key.whole)
        return super().__getitem__(key)

    def _alike(self, operands: Any) -> list[Any] | None:
        """The whole vectors of operands, if all are scalars or selections by this mask."""
        wholes = []
        for x in operands:
            if isinstance(x, Selection) and x._is_selection and same_mask(x.mask, self.mask):
                wholes.append(x.whole)
            elif (x.ndim if isinstance(x, StandIn) else np.ndim(x)) == 0:
                wholes.append(x)
            else:
                return None
        return wholes


def _decided(x: Any) -> Any:
    if isinstance(x, Selection):
        len(x)
    return x


def same_mask(a: StandIn, b: StandIn) -> bool:
    first, second = a._read().traced.node, b._read().traced.node
    return first is second or len(set(flatten([first, second]).code.outputs)) == 1


def _mean(x: Selection) -> Any:
    return np.sum(x.filled(0)) / x.count


def _var(x: Selection, ddof: float = 0) -> Any:
    squares = np.where(x.mask, np.square(x.whole - _mean(x)), 0.0)
    return np.sum(squares) / np.maximum(x.count - ddof, 0)


def _extreme(function: Callable[..., Any], beyond: float, x: Selection) -> Any:
    require(x.count > 0)
    return function(np.where(x.mask, x.whole, beyond)).astype(x.dtype)


def _sorted(x: Selection) -> Selection:
    last = np.nan if x.dtype.kind == "f" else np.max(x.whole)
    return x.leading(np.sort(np.where(x.mask, x.whole, last)))


def _median(x: Selection) -> Any:
    ordered, last = np.sort(np.where(x.mask, x.whole, np.nan)), np.maximum(x.count - 1, 0)
    low, high = ordered[last // 2], ordered[(last + 1) // 2]
    return np.where(np.isnan(ordered[last]), np.nan, np.where(low == high, low, (low + high) / 2))


_ELEMENTWISE = {"where", "clip", "round", "astype"}
_FORMS: dict[str, Callable[..., Any]] = {
    "sum": lambda x: np.sum(x.filled(0)),
    "prod": lambda x: np.prod(x.filled(1)),
    "any": lambda x: np.any(x.filled(0)),
    "all": lambda x: np.all(x.filled(1)),
    "count_nonzero": lambda x: np.count_nonzero(x.filled(0)),
    "mean": _mean,
    "var": _var,
    "std": lambda x, ddof=0: np.sqrt(_var(x, ddof)),
    "min": functools.partial(_extreme, np.min, np.inf),
    "max": functools.partial(_extreme, np.max, -np.inf),
    "ptp": lambda x: np.max(x) - np.min(x),
    "median": _median,
    "sort": _sorted,
    "cumsum": lambda x: Selection(np.cumsum(x.filled(0)), x.mask),
    "cumprod": lambda x: Selection(np.cumprod(x.filled(1)), x.mask),
    "diff": lambda x: x.leading(np.diff(x.packed()), 1),
    "copy": lambda x: Selection(x.whole.copy(), x.mask),
    "size": lambda x: x.size,
    "shape": lambda x: x.shape,
    "ndim": lambda x: 1,
}
