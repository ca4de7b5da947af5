"""Copies a user's function and all that it reaches, with libraries replaced by their substitutes.

Nothing is patched in place, because other threads may be using the originals.
"""

from __future__ import annotations

import abc
import builtins
import functools
import types
import typing
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._recording.arrays.stand_in import holds_stand_in
from gpurel._recording.bytecode import names_in, tests_identity_of_truth
from gpurel._recording.copying import joins, rewriting, substitutes
from gpurel._recording.sites import is_library
from gpurel._recording.state import content

_BUILTINS = (
    *("min", "max", "sorted", "sum", "any", "all", "len"),
    *("float", "int", "bool", "isinstance", "hasattr"),
)
_MODULES = "numpy.", "scipy.", "math.", "statistics.", "gpurel.scipy."
_PLAIN = type(None), bool, int, float, str, bytes, np.ndarray
_HARMLESS_BASES = object, abc.ABC, typing.Generic
# A twin registers nowhere, and closes nothing that its original still needs.
_NOT_INHERITED = {"__dict__", "__weakref__", "__init_subclass__", "__del__", "_abc_impl"}
_MOST_OBJECTS = 5_000
_MOST_ITEMS = 100  # a longer container holds data


class _Module:
    """A module whose members are copied as they are asked for."""

    def __init__(self, module: types.ModuleType, copy: Callable[[Any], Any]) -> None:
        vars(self).update(_module=module, _copy=copy)

    def __getattr__(self, name: str) -> Any:
        value = vars(self)[name] = self._copy(getattr(self._module, name))
        return value


class _Twin(type):
    """The class of copied classes, to which instances of the original belong too."""

    def __instancecheck__(cls, value: Any) -> bool:
        return super().__instancecheck__(value) or isinstance(value, vars(cls).get("_original", ()))


class Copier:
    def __init__(self, *, joins: bool = False) -> None:
        """With `joins`, the copies compute both arms of their small branches."""
        self._joins = joins
        self.tests_identity = False  # whether some of the code has ``is True`` or the like
        self.has_stored = False  # whether it has put stand-ins in the user's containers
        self._shared: list[tuple[Any, Any]] = []  # the user's own lists and dicts, as they were
        self._copies: dict[int, tuple[Any, Any]] = {}  # each original is kept, to keep its id
        self._scopes: dict[int, dict[str, Any]] = {}
        self._builtins = vars(builtins) | {
            name: self(getattr(builtins, name)) for name in _BUILTINS
        }
        self._builtins.update(__import__=self._import, type=_Type(self))

    def __call__(self, value: Any) -> Any:
        if type(value) in _PLAIN:
            return value
        if id(value) not in self._copies and len(self._copies) < _MOST_OBJECTS:
            self._keep(value, value)  # until there is a copy, should it contain itself
            self._keep(value, self._copy(value))
        return self._copies.get(id(value), (None, value))[1]

    def take_back(self) -> None:
        """Undo any storing of stand-ins in the user's containers."""
        changed = [
            (own, before)
            for own, before in self._shared
            if (len(own) != len(before) or len(own) <= _MOST_ITEMS) and holds_stand_in(own)
        ]
        for own, before in changed:
            own.clear()
            own.update(before) if type(own) is dict else own.extend(before)
        self.has_stored |= bool(changed)

    def _keep(self, value: Any, copy: Any) -> Any:
        self._copies[id(value)] = value, copy
        return copy

    def _import(self, *args: Any, **options: Any) -> Any:
        return self(__import__(*args, **options))

    def _copy(self, value: Any) -> Any:
        kind = type(value)
        if kind in (list, tuple, dict):
            return self._container(value)
        if kind is types.ModuleType:
            is_known = f"{value.__name__}.".startswith(_MODULES)
            return _Module(value, self) if is_known or not is_library(value.__name__) else value
        if kind is types.FunctionType and not is_library(value.__globals__.get("__name__")):
            return self._function(value)
        if kind is types.MethodType and self(value.__func__) is not value.__func__:
            return types.MethodType(self(value.__func__), self(value.__self__))
        if kind is functools.partial:
            return functools.partial(self(value.func), *self(value.args), **self(value.keywords))
        if kind in (staticmethod, classmethod):
            return kind(self(value.__func__))
        if kind is property:
            return property(self(value.fget), self(value.fset), self(value.fdel))
        if kind is np.vectorize and not (value.excluded or value.signature):
            return self(np.vectorize)(self(value.pyfunc), value.otypes)
        if _can_be_twinned(value):
            return self._class(value)
        if _can_be_twinned(kind):
            return self._instance(value)
        return substitutes.of(value)

    def _container(self, value: Any) -> Any:
        items = list(value.values() if type(value) is dict else value)
        copies = list(map(self, items)) if len(items) <= _MOST_ITEMS else items
        if all(copy is item for copy, item in zip(copies, items, strict=True)):
            self._shared += [] if type(value) is tuple else [(value, value.copy())]
            return value
        return dict(zip(value, copies, strict=True)) if type(value) is dict else type(value)(copies)

    def _function(self, function: types.FunctionType) -> Any:
        known, cells = function.__globals__, function.__closure__ or ()
        if id(known) not in self._scopes:
            self._scopes[id(known)] = known | {
                "__builtins__": self._builtins,
                rewriting.JOINS: joins,
            }
        self.tests_identity |= tests_identity_of_truth(function.__code__)
        scope, new = self._scopes[id(known)], tuple(types.CellType() for _ in cells)
        code = rewriting.with_joins(function) if self._joins else function.__code__
        copy = self._keep(function, types.FunctionType(code, scope, None, None, new))
        copy.__defaults__ = self(function.__defaults__)
        copy.__kwdefaults__ = self(function.__kwdefaults__)
        vars(copy).update(vars(function))
        for own, cell in zip(new, cells, strict=True):
            own.cell_contents = self(content(cell))
        for name in names_in(function.__code__):
            if name in known:
                scope[name] = self(known[name])
        return copy

    def _class(self, original: type) -> type:
        """A class of the same name and methods, which is no subclass of the user's."""
        bases = [self(base) for base in original.__bases__ if base not in _HARMLESS_BASES]
        if self._copies[id(original)][1] is not original:  # a base's method has led back here
            return self._copies[id(original)][1]
        twin = self._keep(original, _Twin(original.__name__, tuple(bases), {"_original": original}))
        for name, member in vars(original).items():
            if name not in _NOT_INHERITED and name != "__abstractmethods__":
                setattr(twin, name, self(member))
        return twin

    def _instance(self, original: Any) -> Any:
        twin = self._keep(original, object.__new__(self(type(original))))
        vars(twin).update({name: self(member) for name, member in vars(original).items()})
        return twin


def _can_be_twinned(kind: Any) -> bool:
    if type(kind) not in (type, abc.ABCMeta) or kind in _HARMLESS_BASES:
        return False
    own = (base for base in kind.__mro__ if base not in _HARMLESS_BASES)
    is_heap_type = 1 << 9
    return all(
        base.__flags__ & is_heap_type
        and "__dict__" in dir(base)
        and not vars(base).get("__slots__")
        and not is_library(base.__module__)
        for base in own
    )


class _Type(substitutes.Substitute):
    """``type``, which sees a stand-in as what it stands for."""

    def __init__(self, copy: Callable[[Any], Any]) -> None:
        super().__init__(type)
        self._copy = copy

    def __call__(self, *args: Any, **options: Any) -> Any:
        return self._copy(args[0].__class__) if len(args) == 1 else type(*args, **options)
