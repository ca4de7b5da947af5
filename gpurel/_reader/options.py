"""The reading options, and the questions that ask for one."""

from __future__ import annotations

import dataclasses
import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from gpurel._errors import InputError, QuestionError

ColumnName = str | int


@dataclass(frozen=True, kw_only=True)
class Reading:
    """The keyword arguments of `read_lifetimes`, which documents them."""

    time: ColumnName | None = None
    event: ColumnName | None = None
    failure: Any = None
    survivor: Any = None
    count: ColumnName | None = None
    by: ColumnName | None = None
    start: ColumnName | None = None
    end: ColumnName | None = None
    until: Any = None
    date_order: str | None = None
    survivor_time: ColumnName | None = None
    survivor_count: ColumnName | None = None
    at_risk: ColumnName | None = None
    ignore: Any = None
    sheet: str | int | None = None
    decimal: str | None = None
    encoding: str | None = None
    skip: int = 0
    signed: bool = False  # no option of users': the statistics decide if values may be negative


NAMES = tuple(field.name for field in dataclasses.fields(Reading) if field.name != "signed")


def says(option: Any, word: str) -> bool:
    return isinstance(option, str) and option.casefold() == word


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


class Choice:
    """One answer to a question: options to add, and when they are right."""

    def __init__(self, when: str = "", /, **options: str) -> None:
        self.when, self.options = when, options

    def __str__(self) -> str:
        words = [_spelt(flag_of(name), value) for name, value in self.options.items()]
        return " ".join([*words, self.when]).strip()

    def changes(self, reading: Reading) -> bool:
        return any(getattr(reading, name) != value for name, value in self.options.items())

    def added_to(self, reading: Reading) -> Reading:
        return dataclasses.replace(reading, **self.options)  # type: ignore[arg-type]


def _spelt(flag: str, value: str) -> str:
    """After a blank, a value with a leading dash would pass for another option."""
    joined = value.startswith("-") and not re.fullmatch(r"-\d*", value)
    return f"{flag}{'=' if joined else ' '}{shlex.quote(value)}"


class Question(Exception):
    """The table can be read in several ways. `read_lifetimes` offers the choices that work."""

    def __init__(self, doubt: str, choices: Sequence[Choice], remark: str = "") -> None:
        self.doubt, self.choices, self.remark = doubt, choices, remark

    def offering(self, choices: Sequence[Choice]) -> InputError:
        ways = f"Add {' or '.join(map(str, choices))}." if choices else ""
        message = " ".join(filter(None, [self.doubt, ways, self.remark]))
        return QuestionError(message, [choice.options for choice in choices])
