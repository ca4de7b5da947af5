"""What the copy of a user's function finds in place of a library's function or distribution."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._recording import equivalents
from gpurel._recording.arrays import typed
from gpurel._recording.arrays.idioms.shapes import as_array
from gpurel._recording.arrays.stand_in import as_real, holds_stand_in
from gpurel._recording.control.paths import decline, watched

# The items of their first argument are arrays of their own.
_OF_SEVERAL = {"concatenate", "stack", "hstack", "vstack", "column_stack", "select"}
_TAKE_LISTS = (
    *("builtins.", "math.", "statistics.", "numpy."),
    *("scipy.optimize", "scipy.stats.anderson_ksamp"),
)


def _real(value: Any) -> Any:
    return value._real if type(value) is Substitute and isinstance(value._real, type) else value


def _arrays(value: Any) -> Any:
    is_list = type(value) in (list, tuple) and holds_stand_in(value)
    is_list = is_list and all(item is not None for item in value)  # limits may be open
    return as_array(value) if is_list else _real(value)


class Substitute:
    """A library's function or type, which is the real one unless it is given a stand-in."""

    def __init__(self, real: Any, name: str | None = None) -> None:
        self._real, self._name = real, name or ""

    def __call__(self, *args: Any, **options: Any) -> Any:
        form = equivalents.FORMS.get(self._name)
        if not holds_stand_in((args, options)):
            function = form if form and self._name in equivalents.ALWAYS else self._real
            return function(*map(_real, args), **{k: _real(v) for k, v in options.items()})
        return self._recorded(form, args, options)

    @watched
    def _recorded(self, form: Callable[..., Any] | None, args: Any, options: Any) -> Any:
        if form is None:
            return self._by_dispatch(args, options)
        convert = _real if self._name.startswith(_TAKE_LISTS) else _arrays
        return form(*map(convert, args), **{key: convert(v) for key, v in options.items()})

    def _by_dispatch(self, args: Any, options: Any) -> Any:
        """NumPy asks arrays how they are computed, but does not look for them in lists."""
        options = {key: _real(value) for key, value in options.items()}
        if getattr(self._real, "__name__", "") in _OF_SEVERAL and type(args[0]) in (list, tuple):
            return self._real(list(map(_arrays, args[0])), *map(_real, args[1:]), **options)
        first = 1 + isinstance(self._real, np.ufunc)
        return self._real(*map(_arrays, args[:first]), *map(_real, args[first:]), **options)

    def __getattr__(self, name: str) -> Any:
        if name == "dtype" and isinstance(self._real, type):  # as np.dtype looks for it
            return np.dtype(self._real)
        value = getattr(self._real, name)
        return Substitute(value) if isinstance(self._real, np.ufunc) and callable(value) else value

    def __instancecheck__(self, value: Any) -> bool:
        return isinstance(value, self._real)

    def __subclasscheck__(self, kind: Any) -> bool:
        return issubclass(_real(kind), self._real)

    def __eq__(self, other: object) -> bool:
        return bool(self._real == (other._real if type(other) is Substitute else other))

    def __hash__(self) -> int:
        return hash(self._real)

    def __or__(self, other: Any) -> Any:
        return self._real | _real(other)

    def __ror__(self, other: Any) -> Any:
        return other | self._real


class Law:
    """A distribution of ``scipy.stats``. Once frozen, it holds parameters that may be stand-ins."""

    def __init__(self, family: Any, frozen: tuple[Any, dict[str, Any]] | None = None) -> None:
        self._family, self._frozen = family, frozen

    @staticmethod
    def of(value: Any) -> Law | None:
        """The substitute of one of SciPy's own continuous laws."""
        stats = sys.modules.get("scipy.stats")
        is_frozen = type(value).__name__ == "rv_continuous_frozen"
        family = value.dist if is_frozen else value
        if stats is None or not isinstance(family, stats.rv_continuous):
            return None
        public = getattr(stats, str(family.name), None)
        if type(public) is not type(family) or not (is_frozen or public is family):
            return None
        return Law(public, (value.args, value.kwds) if is_frozen else None)

    def __call__(self, *args: Any, **options: Any) -> Law:
        return Law(self._family, (args, options))

    freeze = __call__

    def __getattr__(self, name: str) -> Any:
        key = f"scipy.stats.{self._family.name}.{name}"
        if self._frozen is None:
            value = getattr(self._family, name)
            return Substitute(value, key) if key in equivalents.FORMS else value
        args, options = self._frozen
        if key in equivalents.FORMS and name != "fit":
            method = Substitute(getattr(self._family, name), key)
            return lambda x: method(x, *args, **options)
        args, options = typed.each(as_real, self._frozen)
        if holds_stand_in((args, options)):
            decline(f"it uses {key}, which is not recorded")
        return getattr(self._family(*args, **options), name)


def of(value: Any) -> Any:
    """The substitute of a library's object, or else that object."""
    if value is np.r_:
        return _Joining()
    if value is np.vectorize:
        return _Vectorized
    if law := Law.of(value):
        return law
    if law := Law.of(getattr(value, "__self__", None)):
        return getattr(law, value.__name__)
    name = equivalents.name_of(value)
    is_numpys = str(getattr(value, "__module__", "")).startswith("numpy")
    dispatches = isinstance(value, np.ufunc) or (is_numpys and hasattr(value, "_implementation"))
    return Substitute(value, name) if name or dispatches else value


class _Joining:
    """``np.r_``"""

    def __getitem__(self, parts: Any) -> Any:
        if not holds_stand_in(parts):
            return np.r_[parts]
        parts = parts if type(parts) is tuple else (parts,)
        return np.hstack([np.r_[x] if type(x) is slice else _arrays(x) for x in parts])


class _Vectorized:
    """``np.vectorize`` of a user's function, which is called on each value in turn."""

    def __init__(self, function: Callable[..., Any], *args: Any, **options: Any) -> None:
        self._function, self._real = function, np.vectorize(function, *args, **options)

    def __call__(self, *args: Any, **options: Any) -> Any:
        if not holds_stand_in((args, options)):
            return self._real(*args, **options)
        if options or self._real.excluded or self._real.signature or max(map(np.ndim, args)) != 1:
            decline("it calls np.vectorize on more than vectors")
        size = max(np.size(x) for x in args)
        columns = (np.broadcast_to(as_array(x), size).tolist() for x in args)
        results = [self._function(*row) for row in zip(*columns, strict=True)]
        # NumPy takes the type of all from the first, and a branch may decide that.
        dtype = self._real.otypes[0] if self._real.otypes else as_array(results[0]).dtype
        if not self._real.otypes and not getattr(results[0], "_certain", True):
            decline("it calls np.vectorize without otypes=[float]")
        return as_array(results).astype(dtype)
