"""Users' own statistics in studies and commands: running their files, and noticing edits."""

from __future__ import annotations

import hashlib
import inspect
import marshal
import sys
import types

from gpurel import _checks
from gpurel._catalogue import registry
from gpurel._catalogue.statistic import Statistic, entry_of
from gpurel._errors import InputError


def source_of(entry: Statistic) -> str:
    """Its code, and the plain values that it takes from its surroundings."""
    function = inspect.unwrap(entry.formula)
    if not isinstance(function, types.FunctionType):
        raise InputError(
            f"A study cannot tell when {entry.name} changes. Put it in a file, and list that under "
            "define."
        )
    try:
        code = inspect.getsource(function)
    except OSError:
        code = marshal.dumps(function.__code__.replace(co_filename="", co_firstlineno=1), 2).hex()
    around = inspect.getclosurevars(function)
    plain = {
        k: v
        for k, v in {**around.globals, **around.nonlocals}.items()
        if isinstance(v, int | float | str | tuple | list)
    }
    return repr((code, function.__defaults__, plain, entry.tail, entry.ageing, str(entry.null)))


def run(name: str, source: bytes) -> None:
    """Run a file of the user's statistics, and make its plain functions known by name too."""
    module = types.ModuleType("gpurel_definitions_" + hashlib.sha256(source).hexdigest()[:12])
    module.__file__, before = name, dict(registry.DEFINED)
    sys.modules[module.__name__] = module
    try:
        exec(compile(source, name, "exec"), vars(module))
    except Exception as error:  # whatever a user's code raises
        raise InputError(
            f"{name} cannot be imported: {type(error).__name__}: {error}. Mend it."
        ) from None
    for key, entry in registry.DEFINED.items():
        if entry is not before.get(key) and registry.is_reserved(key):
            raise InputError(f"{name} defines {key}, which the catalogue has already. Rename it.")
    for key, value in vars(module).items():
        if isinstance(value, Statistic) and not entry_of(value).traits.builtin:
            registry.DEFINED[_checks.canonical(key)] = value
        elif isinstance(value, types.FunctionType) and value.__module__ == module.__name__:
            registry.define(registry.expand(value)[0])
