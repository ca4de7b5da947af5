"""The short text that names statistics, distributions and ranges. It is parsed, never evaluated."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from gpurel._checks import canonical
from gpurel._errors import InputError, brief, unknown_name

MAX_VALUES = 10_000  # of one range or list
MAX_TOTAL = 100_000  # of a list of ranges
_MAX_DEPTH = 20
_NUMBER = r"[+-]?(?:[0-9]{1,40}(?:\.[0-9]{1,40}|\.(?!\.))?|\.[0-9]{1,40})(?:[eE][+-]?[0-9]{1,3})?"
_RANGE = re.compile(rf"({_NUMBER})\.\.({_NUMBER})(?:/({_NUMBER}))?")
_FLAGS = {"true": True, "false": False}


def parse_values(text: str) -> list[Any]:
    """Expand ``10,20`` or ``5..50/5`` into numbers; ``true`` and ``false`` are flags."""
    values: list[Any] = []
    for part in text.replace(" ", "").lower().split(","):
        if part in _FLAGS:
            values.append(_FLAGS[part])
        elif re.fullmatch(_NUMBER, part):
            values.append(_plain(Decimal(part)))
        elif match := _RANGE.fullmatch(part):
            values += _expand(part, *(Decimal(end or 1) for end in match.groups()))
        else:
            raise InputError(
                f"Cannot read {brief(part)} in {brief(text)}. Write a number, a list such as "
                "10,20,50 or a range such as 5..50/5."
            )
        _refuse_past_limit(len(values), text)
    return values


def _plain(value: Decimal) -> float:
    if not math.isfinite(float(value)):
        raise InputError(f"{value} is too large. Numbers go up to about 1e308.")
    return int(value) if value == value.to_integral_value() and abs(value) < 2**64 else float(value)


def _expand(text: str, first: Decimal, last: Decimal, step: Decimal) -> list[float]:
    if step <= 0 or last < first:
        raise InputError(f"The range {text!r} is empty. Write low..high/step with a positive step.")
    count = int((last - first) / step) + 1
    _refuse_past_limit(count, text)
    return [_plain(first + k * step) for k in range(count)]


def _refuse_past_limit(count: int, text: str) -> None:
    if count > MAX_VALUES:
        raise InputError(f"{brief(text)} stands for over {MAX_VALUES:,} values. Use a larger step.")


def head(text: str) -> str:
    """Return the name that `text` starts with."""
    return canonical(text.partition(":")[0])


def parse_parameters(text: str, names: Sequence[str]) -> list[dict[str, Any]]:
    """Return every combination of parameters in ``name:a=1,2:b=3``; bare values go in order."""
    given: dict[str, list[Any]] = {}
    spellings = {canonical(name): name for name in names}
    for position, field in enumerate(text.split(":")[1:]):
        key, equals, values = field.rpartition("=")
        if equals and canonical(key) not in spellings:
            raise unknown_name(f"parameter of {head(text)}", key, names)
        if not equals and position >= len(names):
            raise InputError(
                f"{text!r} has too many parameters: {head(text)} takes "
                f"{', '.join(names) or 'none'}."
            )
        key = spellings[canonical(key)] if equals else names[position]
        if key in given:
            raise InputError(f"{text!r} gives {key} twice. List its values once: {key}=1,2.")
        given[key] = parse_values(values)
    _refuse_past_limit(math.prod(map(len, given.values())), text)
    return [dict(zip(given, row, strict=True)) for row in itertools.product(*given.values())]


def show(value: Any) -> str:
    """Write one parameter so that `parse_values` reads it back."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return repr(float(value) if isinstance(value, float) else value).removesuffix(".0")
    if isinstance(value, str):
        return value
    return getattr(value, "__name__", "...")


def label(name: str, parameters: Mapping[str, Any]) -> str:
    """Write a name with its parameters."""
    return ":".join([name, *(f"{key}={show(value)}" for key, value in parameters.items())])


def several(value: Any, name: str) -> list[Any]:
    """Return one thing, or any collection of things, as a list that is not empty."""
    if getattr(value, "ndim", None) == 0:
        value = value.item()
    if isinstance(value, str) or not isinstance(value, Iterable):
        return [value]
    items = list(itertools.islice(value, MAX_VALUES + 1))
    _refuse_past_limit(len(items), name)
    if not items:
        raise InputError(f"{name} is empty. Give at least one.")
    _check_flat(items, name)
    return items


def _check_flat(items: list[Any], name: str) -> None:
    """Refuse nesting so deep that no later message could show the item."""
    for _ in range(_MAX_DEPTH):
        lists = (item for item in items if isinstance(item, list | tuple))
        items = list(itertools.islice(itertools.chain.from_iterable(lists), MAX_VALUES))
        if not items:
            return
    raise InputError(f"{name} nests lists over {_MAX_DEPTH} deep. Give one flat list.")


def numbers(value: Any, name: str) -> list[Any]:
    """Return numbers given singly, as a collection or as text."""
    values: list[Any] = []
    for item in several(value, name):
        values += parse_values(item) if isinstance(item, str) else [item]
        _refuse_past_total(len(values), name)
    return values


def count(value: Any, name: str) -> int:
    """How many statistics or distributions `value` stands for, without making any."""
    total = 0
    for item in several(value, name):
        fields = item.split(":", _MAX_DEPTH)[1:] if isinstance(item, str) else []
        total += math.prod(len(parse_values(field.rpartition("=")[2])) for field in fields)
        _refuse_past_total(total, name)
    return total


def named(value: Any, name: str) -> list[Any]:
    """As `several`, for statistics or distributions, each of which may stand for many."""
    items = several(value, name)
    if len(items) > 1:
        count(items, name)
    return items


def _refuse_past_total(total: int, name: str) -> None:
    if total > MAX_TOTAL:
        raise InputError(
            f"{name} stands for over {MAX_TOTAL:,} values, which is the limit. Use coarser ranges."
        )
