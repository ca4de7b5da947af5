"""What a user's function gets in place of a sample: it behaves as a NumPy array, or declines."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NoReturn, TypeVar, cast

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from gpurel._program.traced import FUNCTIONS, METHODS, UFUNCS, Traced, Unrecordable, wrap
from gpurel._recording import typed
from gpurel._recording.typed import Typed

F = TypeVar("F", bound=Callable[..., Any])
Part = Callable[[Any], Any]  # picks a view out of an array, whether NumPy's or a recording one

_VIEWS = "flip", "ravel", "squeeze", "atleast_1d"


def record(function: Callable[..., Any], arrays: Sequence[Traced]) -> Traced:
    """The function's result. Whatever an array raised is raised here, even if it was caught."""
    raised: list[Exception] = []
    samples = [StandIn(raised, Typed(Traced(x.node), np.dtype(float))) for x in arrays]
    try:
        result = function(*samples)
    finally:
        if raised:
            raise raised[0]
    return wrap(typed.each(lambda v: v._read().traced if type(v) is StandIn else v, result))


def _watched(method: F) -> F:
    @functools.wraps(method)
    def watched(self: StandIn, *args: Any, **options: Any) -> Any:
        try:
            return method(self, *args, **options)
        except Exception as error:
            self._raised.append(error)
            raise

    return cast(F, watched)


def _plain(value: Any) -> Any:
    return typed.each(lambda v: v._read() if type(v) is StandIn else v, value)


def _is_basic(key: Any) -> bool:
    """Whether NumPy answers this index with a view."""
    keys = key if type(key) is tuple else (key,)
    return all(k is None or k is Ellipsis or type(k) is slice for k in keys)


class StandIn(NDArrayOperatorsMixin):
    """It holds its values, or else is a view: a part of its base, which it reads and writes."""

    def __init__(
        self, raised: list[Exception], value: Typed, view: tuple[StandIn, Part] | None = None
    ) -> None:
        vars(self).update(_raised=raised, _value=value, _view=view)

    _raised: list[Exception]
    _value: Typed
    _view: tuple[StandIn, Part] | None

    def _read(self) -> Typed:
        if self._view is None:
            return self._value
        base, part = self._view
        return Typed(part(base._read().traced), self.dtype)

    def _write(self, value: Typed) -> None:
        if self._view is None:
            vars(self)["_value"] = value
            return
        base, part = self._view
        positions = part(np.arange(base._read().traced.vector.size))
        base._write(typed.assigned(base._read(), positions, value))

    def _new(self, value: Any) -> Any:
        return StandIn(self._raised, value) if isinstance(value, Typed) else value

    def _part(self, part: Part) -> StandIn:
        value = Typed(part(self._read().traced), self.dtype)
        return StandIn(self._raised, value, (self, part) if self.ndim else None)

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """`isinstance` believes this."""
        return np.ndarray if self.ndim else self.dtype.type

    @property
    def dtype(self) -> np.dtype[Any]:
        return self._value.dtype

    @property
    def shape(self) -> tuple[int, ...]:
        return self._value.traced.shape

    @property
    def size(self) -> int:
        return self._value.traced.size

    @property
    def ndim(self) -> int:
        return self._value.traced.ndim

    @property
    def T(self) -> StandIn:
        return self._part(lambda x: x.T)

    def __array_namespace__(self, *, api_version: str | None = None) -> Any:
        return np

    def __len__(self) -> int:
        return len(self._value.traced)

    @_watched
    def __array_ufunc__(self, ufunc: Any, method: str, *args: Any, **options: Any) -> Any:
        if "raise" in np.geterr().values():
            raise Unrecordable("it asks NumPy to raise floating-point errors")
        (target,), name = options.pop("out", (None,)), ufunc.__name__
        if method == "outer":
            method, args = "__call__", (np.atleast_1d(args[0])[:, None], args[1])
        if (name, method) not in UFUNCS:
            name = name if method == "__call__" else f"{name}.{method}"
            raise Unrecordable(f"it calls {name}, which is not a recorded operation")
        if method == "__call__" and ufunc.signature is None and not options:
            result = typed.elementwise(ufunc, *_plain(args))
        else:
            result = typed.called(getattr(ufunc, method), "", _plain(args), _plain(options))
        return self._new(result) if target is None else self._into(target, result)

    def _into(self, target: Any, result: Typed) -> Any:
        if type(target) is not StandIn:
            raise Unrecordable("it writes values of the sample into an ordinary array")
        if not target.ndim:  # a NumPy scalar is replaced, and never changed
            return self._new(result)
        if result.traced.shape != target.shape:
            raise Unrecordable("it spreads a result over a larger array with out=")
        target._write(typed.converted(result, target.dtype))
        return target

    @_watched
    def __array_function__(self, function: Any, types: Any, args: Any, options: Any) -> Any:
        name = function.__name__
        if name not in FUNCTIONS:
            raise Unrecordable(f"it calls {name}, which is not a recorded operation")
        if name == "astype":
            return args[0].astype(*args[1:], **options)
        if name in _VIEWS:
            return args[0]._part(lambda x: function(x, *args[1:], **options))
        if name in ("arange", "array"):  # these come here through like=
            return self._new(typed.called(_LIKE[name], name, _plain(args), _plain(options)))
        return self._new(typed.called(function, name, _plain(args), _plain(options)))

    @_watched
    def astype(self, dtype: Any, *, copy: bool = True) -> Any:
        if not copy and self.dtype == dtype:
            return self
        return self._new(typed.converted(self._read(), dtype))

    @_watched
    def sort(self, *args: Any, **options: Any) -> None:
        self._write(Typed(np.sort(self._read().traced, *args, **options), self.dtype))  # type: ignore[arg-type]

    def __getattr__(self, name: str) -> Any:
        if name in METHODS:
            return functools.partial(getattr(np, name), self)
        error = AttributeError(f"the array attribute {name!r} is not recorded")
        if not name.startswith("_") and hasattr(self.__class__, name):
            self._raised.append(error)
        raise error

    @_watched
    def __setattr__(self, name: str, value: Any) -> NoReturn:
        raise Unrecordable(f"it sets the array attribute {name!r}")

    @_watched
    def __getitem__(self, key: Any) -> StandIn:
        if _is_basic(key):
            return self._part(lambda x: x[key])
        return StandIn(self._raised, typed.item(self._read(), _plain(key)))

    @_watched
    def __setitem__(self, key: Any, value: Any) -> None:
        self._write(typed.assigned(self._read(), _plain(key), _plain(value)))

    @_watched
    def __iter__(self) -> Iterator[StandIn]:
        iter(self._value.traced)  # which declines a long sample
        return (self[k] for k in range(len(self)))

    @_watched
    def __bool__(self) -> bool:
        return bool(self._value.traced)

    @_watched
    def __float__(self, *args: Any) -> Any:
        return float(self._value.traced)

    __int__ = __index__ = __round__ = __trunc__ = __hash__ = __format__ = __float__

    @_watched
    def __array__(self, *args: Any, **options: Any) -> NoReturn:
        self._value.traced.__array__()

    def __copy__(self, *memo: Any) -> Any:
        return self._new(self._read())

    __deepcopy__ = __copy__


def _array(items: Any, dtype: Any = None) -> Any:
    is_recording = any(isinstance(item, Traced) for item in (items, *items))
    return wrap(items) if is_recording else np.array(items, dtype)


_LIKE: dict[str, Callable[..., Any]] = {"arange": np.arange, "array": _array}
