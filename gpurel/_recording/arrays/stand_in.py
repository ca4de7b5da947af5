"""What a user's function gets in place of a sample: it behaves as a NumPy array, or declines."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable, Iterator
from typing import Any, NoReturn

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from gpurel._program import build
from gpurel._program.traced import FUNCTIONS, METHODS, UFUNCS, Traced, Unrecordable
from gpurel._recording import sites
from gpurel._recording.arrays import matrices, typed
from gpurel._recording.arrays.buffers import Buffer
from gpurel._recording.arrays.typed import Typed
from gpurel._recording.control import paths
from gpurel._recording.control.paths import watched

Part = Callable[[Any], Any]  # picks a view out of an array, whether NumPy's or a recording one

# Filled by `idioms`: NumPy's functions and arrays' methods, written on stand-ins. An idiom that
# returns NotImplemented leaves the call to the recording array.
IDIOMS: dict[str, Callable[..., Any]] = {}
ARRAY_METHODS: dict[str, Callable[..., Any]] = {}

_OUTSIDE = "it writes values of the sample into an array made outside it (use np.zeros inside it)"


def plain(value: Any) -> Any:
    """The current values of the stand-ins in nested lists, tuples and dicts."""
    return value._read() if isinstance(value, StandIn) else typed.each(_current, value)


def _current(value: Any) -> Any:
    return value._read() if isinstance(value, StandIn) else value


def holds_stand_in(value: Any) -> bool:
    if type(value) in (list, tuple):
        return any(map(holds_stand_in, value))
    if type(value) is dict:
        return any(map(holds_stand_in, value.values()))
    return isinstance(value, StandIn)


def as_real(value: Any) -> Any:
    """A stand-in that does not depend on the data as a read-only array; all else as it is."""
    fixed = typed.fixed(value._read()) if isinstance(value, StandIn) else None
    return value if fixed is None else fixed[()]


def _key(key: Any) -> Any:
    """An index, with what does not depend on the data made real, and its slices decided."""
    if type(key) is tuple:
        return _key(key[0]) if len(key) == 1 else tuple(map(_key, key))
    if type(key) is slice:
        ends = key.start, key.stop, key.step
        return slice(*(end if end is None else operator.index(end) for end in ends))
    if type(key) is list and holds_stand_in(key):
        key = IDIOMS["array"](key)
    return key if getattr(key, "_is_selection", False) else as_real(key)


def _is_whole(key: Any) -> bool:
    return type(key) is int or issubclass(type(key), np.integer)


def _is_basic(key: Any) -> bool:
    """Whether NumPy answers this index with a view."""
    keys = key if type(key) is tuple else (key,)
    return all(k is None or k is Ellipsis or type(k) is slice or _is_whole(k) for k in keys)


class StandIn(NDArrayOperatorsMixin):
    """It holds its values, or else is a view: a part of its base, which it reads and writes."""

    _buffer: Buffer
    _view: tuple[StandIn, Part] | None = None
    _is_selection = False

    def __init__(self, value: Typed, view: tuple[StandIn, Part] | None = None) -> None:
        vars(self).update(_buffer=Buffer(value), _view=view)

    def _read(self) -> Typed:
        if self._view is None:
            return self._buffer.read()
        base, part = self._view
        return Typed(part(base._read().traced), self.dtype)

    def _places(self) -> tuple[Buffer, Any]:
        """The buffer that holds the values, and their positions in it, with NumPy's strides."""
        if self._view is None:
            return self._buffer, self._buffer.places
        buffer, places = self._view[0]._places()
        return buffer, self._view[1](places)

    def _write(self, value: Typed) -> None:
        if self._view is None:
            self._buffer.replace(value)
        else:
            buffer, places = self._places()
            buffer.write(places, value)

    def _part(self, part: Part) -> StandIn:
        value = Typed(part(self._read().traced), self.dtype)
        return StandIn(value, (self, part) if self.ndim else None)

    def _moved(self, move: Part) -> StandIn:
        """Apply what only picks and moves entries. It gives a view where NumPy's would."""
        places = self._places()[1]

        def part(x: Any) -> Any:
            return matrices.rearranged(x, move) if isinstance(x, Traced) else move(x)

        result = self._part(part)
        return result if np.may_share_memory(move(places), places) else StandIn(result._read())

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """`isinstance` believes this."""
        return np.ndarray if self.ndim else self.dtype.type

    @property
    def dtype(self) -> np.dtype[Any]:
        return self._buffer.dtype

    @property
    def shape(self) -> tuple[int, ...]:
        return self._buffer.shape

    @property
    def size(self) -> int:
        return self._buffer.size

    @property
    def ndim(self) -> int:
        return len(self._buffer.shape)

    @property
    def T(self) -> StandIn:
        return self._part(lambda x: x.T) if self.ndim > 1 else self

    @property
    def real(self) -> StandIn:
        return self

    def __array_namespace__(self, *, api_version: str | None = None) -> Any:
        return paths.current().namespace

    def __len__(self) -> int:
        if not self.ndim:
            raise TypeError("a scalar has no length")
        return self._buffer.shape[0]

    @watched
    def __array_ufunc__(self, ufunc: Any, method: str, *args: Any, **options: Any) -> Any:
        if "raise" in np.geterr().values():
            raise Unrecordable("it asks NumPy to raise floating-point errors")
        (target,), name = options.pop("out", (None,)), ufunc.__name__
        name = name if method == "__call__" else f"{name}.{method}"
        if "where" in options and method == "__call__" and target is not None:
            where = options.pop("where")
            return _into(target, np.where(where, ufunc(*args, **options), target))
        if name in IDIOMS:
            result = IDIOMS[name](*args, **options)
        elif method == "outer":
            result = ufunc(np.reshape(args[0], (-1, 1)), args[1], **options)
        elif (ufunc.__name__, method) not in UFUNCS:
            result = _if_fixed(name, getattr(ufunc, method), args, options)
        elif method == "__call__" and ufunc.signature is None and not options:
            result = StandIn(typed.elementwise(ufunc, *map(plain, args)))
        else:
            result = StandIn(typed.called(getattr(ufunc, method), "", plain(args), plain(options)))
        return result if target is None else _into(target, result)

    @watched
    def __array_function__(self, function: Any, types: Any, args: Any, options: Any) -> Any:
        name = function.__name__
        result = IDIOMS[name](*args, **options) if name in IDIOMS else NotImplemented
        if result is not NotImplemented:
            return result
        if name not in FUNCTIONS:
            return _if_fixed(name, function, args, options)
        return StandIn(typed.called(function, name, plain(args), plain(options)))

    def __getattr__(self, name: str) -> Any:
        if name in ARRAY_METHODS:
            return functools.partial(watched(ARRAY_METHODS[name]), self)
        if name in METHODS:
            return functools.partial(getattr(np, name), self)
        if not name.startswith("_") and hasattr(self.__class__, name):
            paths.decline(f"it uses the array attribute {name}, which is not recorded")
        raise AttributeError(f"{self.__class__.__name__!r} object has no attribute {name!r}")

    def __setattr__(self, name: str, value: Any) -> NoReturn:
        paths.decline(f"it sets the array attribute {name}")

    @watched
    def __getitem__(self, key: Any) -> Any:
        key = _key(key)
        if holds_stand_in(key):
            return IDIOMS["getitem"](self, key)
        keys = key if type(key) is tuple else (key,)
        if len(keys) == self.ndim and all(map(_is_whole, keys)):
            buffer, places = self._places()
            return as_real(StandIn(buffer.item(int(places[key]))))
        if self.ndim > 1 or (self.ndim and not _is_basic(key) and type(key) is tuple):
            return self._moved(lambda x: x[key])
        if _is_basic(key):
            return self._part(lambda x: x[key])
        return StandIn(Typed(self._read().traced[key], self.dtype))

    @watched
    def __setitem__(self, key: Any, value: Any) -> None:
        if not self.ndim:
            raise Unrecordable("it assigns to an array of no dimensions")
        key = _key(key)
        if holds_stand_in(key):
            IDIOMS["setitem"](self, key, value)
        else:
            buffer, places = self._places()
            buffer.write(places[key], plain(value))

    @watched
    def __iter__(self) -> Iterator[Any]:
        iter(self._read().traced)  # which declines a long sample
        return (self[k] for k in range(len(self)))

    @watched
    def __contains__(self, value: Any) -> bool:
        return bool(np.any(self == value))

    @watched
    def __bool__(self) -> bool:
        if self.size != 1:
            raise ValueError("The truth value of an array with more than one element is ambiguous")
        truth = matrices.flat(typed.converted(self._read(), bool).traced)
        return bool(paths.current().turn(truth.node))

    def __index__(self) -> int:
        if self.ndim or self.dtype.kind == "f":  # NumPy asks this of any index, and then goes on
            raise TypeError("only integer scalar arrays can be converted to a scalar index")
        return int(watched(paths.current().turn)(self._read().traced.node))  # type: ignore[arg-type]

    def _real(self) -> Any:
        real = as_real(self)
        if real is self and sites.is_storing():
            paths.decline(_OUTSIDE)
        if real is self:
            paths.decline("it passes values of the sample to code that needs real ones")
        return real

    def __float__(self) -> float:
        return float(self._real())

    def __int__(self) -> int:
        return int(self._real())

    def __array__(self, *args: Any, **options: Any) -> Any:
        return np.asarray(self._real()).__array__(*args, **options)

    def __hash__(self) -> int:
        paths.decline("it puts values of the sample in a set or a dict (np.unique is recorded)")

    def __format__(self, style: str) -> str:
        paths.decline("it writes values of the sample as text (use np.round, and print outside it)")

    def __round__(self, digits: int | None = None) -> Any:
        return self.__getattr__("__round__")(digits)

    def __copy__(self, *memo: Any) -> Any:
        return StandIn(self._read()) if self.ndim else self

    __deepcopy__ = __copy__


def of_sample(x: Traced, dtype: Any = float) -> StandIn:
    """The values must be ones that the type holds."""
    dtype = np.dtype(dtype)
    return StandIn(Typed(Traced(x.node, boolean=dtype.kind == "b"), dtype))


def of_array(x: Any) -> StandIn:
    """A stand-in for numbers that do not depend on the data."""
    x = np.asarray(x)
    return StandIn(typed.held(x.dtype, matrices.shaped(Traced(build.constant(x)), x.shape)))


def _into(target: Any, result: Any) -> Any:
    if not isinstance(target, StandIn):
        raise Unrecordable(_OUTSIDE)
    if not target.ndim:  # a NumPy scalar is replaced, and never changed
        return result
    if not np.can_cast(result.dtype, target.dtype, "same_kind"):
        raise TypeError(f"cannot cast a result from {result.dtype} to {target.dtype}")
    target[...] = result
    return target


def _if_fixed(name: str, function: Callable[..., Any], args: Any, options: Any) -> Any:
    """Any function may be called on what does not depend on the data, unless it gives views."""
    args, options = typed.each(as_real, (args, options))
    if not holds_stand_in((args, options)):
        result = function(*args, **options)
        results = result if type(result) in (list, tuple) else [result]
        if not any(isinstance(x, np.ndarray) and not x.flags.writeable for x in results):
            return result
    raise Unrecordable(f"it calls {name}, which is not a recorded operation")
