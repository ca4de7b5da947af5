"""The recording array: it looks like a NumPy array, and builds a graph instead of computing."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator
from typing import Any, NoReturn

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from gpurel._program import build
from gpurel._program.graph import Node

# Filled by `ufuncs` and `functions`. Ufuncs go by name, so that SciPy's need no import of SciPy.
UFUNCS: dict[tuple[str, str], Callable[..., Any]] = {}
FUNCTIONS: dict[str, Callable[..., Any]] = {}

_MAX_MATRIX = 2**22
_MAX_ITERATION = 2_000
METHODS = {
    *("sum", "mean", "var", "std", "min", "max", "prod", "cumsum", "cumprod", "dot", "clip"),
    *("any", "all", "argsort", "argmin", "argmax", "searchsorted", "take", "ravel", "copy"),
    *("astype", "squeeze", "round"),
}


class Unrecordable(Exception):
    """A function did something that a program cannot express."""


class Traced(NDArrayOperatorsMixin):
    """A scalar, vector or matrix that belongs to one replicate.

    A matrix is never formed. It is kept as its typical row (`node`) and its typical column, and a
    sum over it becomes a loop, so pair statistics take O(n) memory.
    """

    def __init__(
        self,
        node: Node,
        shape: tuple[int, ...] | None = None,
        *,
        boolean: bool = False,
        column: Node | None = None,
    ) -> None:
        self.node = node
        self.shape = (node.size,) if shape is None else shape
        self.boolean = boolean
        self.column = column

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def ndim(self) -> int:
        return len(self.shape)

    @property
    def dtype(self) -> np.dtype[Any]:
        return np.dtype(bool if self.boolean else float)

    @property
    def T(self) -> Traced:
        if self.column is None:
            return self
        return Traced(self.column, self.shape[::-1], boolean=self.boolean, column=self.node)

    @property
    def vector(self) -> Node:
        """The node of a scalar or vector."""
        if self.ndim > 1:
            raise Unrecordable("it does more with a matrix than arithmetic and sums")
        return self.node

    def typical_column(self) -> Node:
        """The column at a loop's index, once `self` is broadcast to a matrix."""
        return self.column or build.pick(self.node)

    def like(self, node: Node, shape: tuple[int, ...] | None = None) -> Traced:
        """Wrap a rearrangement of these values."""
        return Traced(node, shape, boolean=self.boolean)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *args: Any, **options: Any) -> Any:
        (target,) = options.pop("out", (None,))
        if method == "outer":
            method, args = "__call__", (wrap(args[0])[:, None], args[1])
        handler = UFUNCS.get((ufunc.__name__, method))
        if handler is None:
            name = ufunc.__name__ if method == "__call__" else f"{ufunc.__name__}.{method}"
            raise Unrecordable(f"it calls {name}, which is not a recorded operation")
        result = handler(*map(wrap, args), **options)
        if isinstance(target, Traced) and target.ndim:
            vars(target).update(vars(result))
            return target
        if isinstance(target, np.ndarray):
            raise Unrecordable("it writes values of the sample into an ordinary array")
        return result

    def __array_function__(self, function: Any, types: Any, args: Any, options: Any) -> Any:
        if function.__name__ not in FUNCTIONS:
            raise Unrecordable(f"it calls {function.__name__}, which is not a recorded operation")
        return FUNCTIONS[function.__name__](*args, **options)

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name not in METHODS:
            raise AttributeError(f"the array attribute {name!r} is not recorded")
        return lambda *args, **options: FUNCTIONS[name](self, *args, **options)

    def sort(self, *args: Any, **options: Any) -> None:
        self.node = np.sort(self, *args, **options).vector  # type: ignore[attr-defined]

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("a scalar has no length")
        return self.shape[0]

    def __iter__(self) -> Iterator[Traced]:
        if len(self) > _MAX_ITERATION:
            raise Unrecordable("it loops over a long sample in Python")
        return (self[i] for i in range(len(self)))

    def __getitem__(self, key: Any) -> Traced:
        node = self.vector
        keys = key if isinstance(key, tuple) else (key,)
        if any(item is None for item in keys):
            return self._with_new_axis(keys)
        keys = tuple(item for item in keys if item is not Ellipsis)
        if not keys:
            return self.like(node, self.shape)
        if len(keys) > 1 or not self.shape:
            raise IndexError("too many indices for one sample")
        if isinstance(keys[0], Traced):
            return self._at(keys[0])
        chosen = range(self.size)[keys[0]] if isinstance(keys[0], slice) else None
        if chosen is not None and chosen.step == 1:
            return self.like(build.part(node, chosen.start, len(chosen)))
        positions = np.asarray(np.arange(self.size)[keys[0]])
        return apply(lambda at: build.take(node, at), wrap(positions), boolean=self.boolean)

    def _with_new_axis(self, keys: tuple[Any, ...]) -> Traced:
        rest = self[tuple(item for item in keys if item is not None)]
        if rest.ndim + sum(item is None for item in keys) > 2:
            raise Unrecordable("it forms an array of three or more dimensions")
        if not rest.ndim:
            return rest.like(rest.node)
        row = Traced(rest.node, (1, rest.size), boolean=self.boolean, column=build.pick(rest.node))
        return row if keys[0] is None else row.T

    def _at(self, positions: Traced) -> Traced:
        if positions.boolean:
            raise Unrecordable("it selects values by a condition on the data (np.where can do it)")
        if not positions.node.nonnegative:
            positions = wrap(np.where(positions < 0, positions + self.size, positions))
        return apply(lambda at: build.take(self.node, at), positions, boolean=self.boolean)

    def __setitem__(self, key: Any, value: Any) -> None:
        value = wrap(value)
        if isinstance(key, Traced):
            if not key.boolean or value.ndim:
                raise Unrecordable("it assigns to positions that depend on the data")
            self.node = wrap(np.where(key, value, self)).vector
            return
        positions = np.arange(self.size)
        count = np.size(positions[key])
        positions[key] = (self.size + np.arange(count)).reshape(np.shape(positions[key]))
        joined = build.concatenate([self.vector, build.broadcast(value.vector, count)])
        self.node = build.take(joined, build.constant(positions))

    def __bool__(self) -> NoReturn:
        raise Unrecordable("it branches on the data (np.where, np.minimum and np.maximum do not)")

    def __float__(self) -> NoReturn:
        raise Unrecordable("it turns a value into a Python number, as float() and math.* do")

    __int__ = __index__ = __float__

    def __array__(self, *args: Any, **options: Any) -> NoReturn:
        raise Unrecordable(
            "it converts the sample to an ordinary array, as np.asarray and SciPy do"
        )


def wrap(value: Any) -> Traced:
    """Return anything array-like as a recording array."""
    if isinstance(value, Traced):
        return value
    if isinstance(value, list | tuple) and any(isinstance(item, Traced) for item in value):
        items = [wrap(item) for item in value]
        if any(item.ndim for item in items):
            raise Unrecordable("it stacks vectors into a matrix")
        return Traced(build.concatenate([item.node for item in items]))
    array = np.asarray(value)
    if array.dtype.kind not in "biuf" or array.ndim > 2:
        raise Unrecordable(f"it uses a {array.ndim}-dimensional array of type {array.dtype}")
    boolean = array.dtype.kind == "b"
    if array.ndim < 2:
        return Traced(build.constant(array), array.shape, boolean=boolean)
    if array.size > _MAX_MATRIX:
        raise Unrecordable("it uses a fixed matrix of over four million entries")
    return Traced(_typical_row(array), array.shape, boolean=boolean, column=_typical_row(array.T))


def _typical_row(matrix: Any) -> Node:
    rows, columns = matrix.shape
    start = build.pick(build.constant(np.arange(rows) * columns))
    positions = build.elementwise("add", start, build.constant(np.arange(columns)))
    return build.take(build.constant(matrix), positions)


def apply(function: Callable[..., Node], *operands: Traced, boolean: bool = False) -> Traced:
    """Apply an elementwise function of nodes, with NumPy's broadcasting."""
    shapes = {operand.shape for operand in operands} - {()}
    shape = np.broadcast_shapes(*shapes) if len(shapes) > 1 else next(iter(shapes), ())
    node = function(*map(operator.attrgetter("node"), operands))
    column = function(*map(Traced.typical_column, operands)) if len(shape) == 2 else None
    return Traced(node, shape, boolean=boolean, column=column)
