"""What a function's code shows without being run."""

from __future__ import annotations

import dis
import itertools
import types
from collections.abc import Iterator
from typing import Any

_SIGNALS = {"FloatingPointError", "RuntimeWarning", "Warning"}
_FILTERS = {"simplefilter", "filterwarnings"}


def _nested(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for const in code.co_consts:
        if isinstance(const, types.CodeType):
            yield from _nested(const)


def names_in(code: types.CodeType) -> list[str]:
    """The globals, attributes and modules that it names."""
    return [name for part in _nested(code) for name in part.co_names]


def _loaded_for(opname: str, code: types.CodeType) -> Iterator[Any]:
    """The names and constants that are loaded just before each instruction of one kind."""
    for part in _nested(code):
        if dis.opmap[opname] not in part.co_code[::2]:
            continue
        steps = list(dis.get_instructions(part))
        for k in (k for k, step in enumerate(steps) if step.opname == opname):
            loads = itertools.takewhile(
                lambda step: step.opname.startswith(("LOAD", "BUILD_TUPLE", "EXTENDED")),
                reversed(steps[:k]),
            )
            yield from (step.argval for step in loads)


def tests_identity_of_truth(code: types.CodeType) -> bool:
    """Whether it has ``is True`` or ``case False``, of which no stand-in would hear."""
    return any(type(value) is bool for value in _loaded_for("IS_OP", code))


def heeds_float_errors(code: types.CodeType) -> bool:
    """Whether it acts on NumPy's floating-point warnings or errors, which no kernel gives."""
    if _SIGNALS.intersection(map(str, _loaded_for("CHECK_EXC_MATCH", code))):
        return True
    if not (_FILTERS | {"catch_warnings"}).intersection(names_in(code)):
        return False
    consts = (const for part in _nested(code) for const in part.co_consts)
    words = (word for const in consts for word in (const if type(const) is tuple else [const]))
    return any(word in ("error", "record") for word in words)
