"""Format 1 of study files: every key that a file may hold, and what it fills.

Users' files depend on these keys, so they are spelt out here, and not read from any signature.
If a field of a request is renamed, only the right-hand side of its line changes.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from gpurel._errors import InputError, refuse_unknown
from gpurel._requests import (
    AccuracyRequest,
    BootstrapRequest,
    CriticalValuesRequest,
    PowerRequest,
    Request,
)

FORMAT_VERSION = 1
SETTINGS = ("format_version", "seed", "n_resamples", "dtype", "define")
_OF_EVERY_TABLE = ("name", "n_resamples")
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,99}")


@dataclass(frozen=True)
class Kind:
    """A kind of table, with the request's field for each of its keys."""

    request: type[Request]
    required: Mapping[str, str]
    optional: Mapping[str, str]

    @property
    def fields(self) -> dict[str, str]:
        return {**self.required, **self.optional}


_OF_TESTS = {
    "alpha": "alpha",
    "alternative": "alternative",
    "method": "method",
    "null": "null",
    "censoring": "censoring",
}
KINDS = {
    "critical_values": Kind(
        CriticalValuesRequest, {"statistics": "statistics", "n": "n"}, _OF_TESTS
    ),
    "power": Kind(
        PowerRequest,
        {"statistics": "statistics", "distributions": "distributions", "n": "n"},
        _OF_TESTS,
    ),
    "accuracy": Kind(
        AccuracyRequest,
        {"statistics": "statistics", "distributions": "distributions", "n": "n"},
        {
            "true_value": "true_value",
            "coverage": "coverage",
            "confidence_level": "confidence_level",
            "n_bootstrap": "n_bootstrap",
            "censoring": "censoring",
        },
    ),
    "bootstrap": Kind(
        BootstrapRequest,
        {"data": "data", "statistics": "statistics"},
        {
            "method": "method",
            "confidence_level": "confidence_level",
            "alternative": "alternative",
            "simultaneous": "simultaneous",
            "parametric": "parametric",
            "block": "block",
            "paired": "paired",
        },
    ),
}
# Keys beside a `data` that names a file, with the argument of `read_lifetimes` for each.
READING = {
    "time": "time",
    "event": "event",
    "failure": "failure",
    "count": "count",
    "sheet": "sheet",
    "decimal": "decimal",
    "encoding": "encoding",
    "skip": "skip",
    "survivor": "survivor",
    "start": "start",
    "end": "end",
    "until": "until",
    "date_order": "date_order",
    "survivor_time": "survivor_time",
    "survivor_count": "survivor_count",
    "at_risk": "at_risk",
    "ignore": "ignore",
}


@dataclass(frozen=True)
class Section:
    """One table of a study file."""

    name: str
    kind: str
    n_resamples: float | None
    request: Request
    data_file: str | None  # a path, a URL or dataset:NAME, to be read into the request
    reading: Mapping[str, Any]
    keys: frozenset[str]  # that the file gives


def sections(content: Mapping[str, Any]) -> list[Section]:
    """Check a study file's content, and return its tables in the order of `KINDS`."""
    _check_settings(content)
    found: dict[str, Section] = {}
    for kind in KINDS:
        tables = content.get(kind, [])
        if not (isinstance(tables, list) and all(isinstance(table, dict) for table in tables)):
            raise InputError(f"Write each {kind} table under [[{kind}]], with double brackets.")
        for table in tables:
            section = _section(kind, table, content.get("n_resamples"))
            if (name := section.name.casefold()) in found:
                raise InputError(f"Two tables are called {name!r}. Give each its own name.")
            found[name] = section
    if not found:
        raise InputError(
            f"The study has no table. Add one of {', '.join(f'[[{k}]]' for k in KINDS)}."
        )
    return list(found.values())


def _check_settings(content: Mapping[str, Any]) -> None:
    if content.get("format_version") != FORMAT_VERSION:
        raise InputError(
            f"The study's format_version is {content.get('format_version')!r}. This gpurel reads "
            f"format_version = {FORMAT_VERSION}: write that, or upgrade gpurel."
        )
    refuse_unknown("key in the study", content, [*SETTINGS, *KINDS])
    if "seed" not in content:
        raise InputError("A study needs a seed, so that it can resume. Add, for example, seed = 1.")


def _section(kind: str, table: Mapping[str, Any], n_resamples: float | None) -> Section:
    keys = KINDS[kind]
    data_file = table["data"] if isinstance(table.get("data"), str) else None
    reading = {} if data_file is None else READING
    allowed = [*keys.fields, *reading, *_OF_EVERY_TABLE]
    refuse_unknown(f"key in [[{kind}]]", table, allowed)
    for key in ("name", *keys.required):
        if key not in table:
            raise InputError(f"A [[{kind}]] table lacks the key {key!r}. Add it.")
    return Section(
        name=file_name(table["name"]),
        kind=kind,
        n_resamples=table.get("n_resamples", n_resamples),
        request=keys.request(**_renamed(table, keys.fields)),
        data_file=data_file,
        reading=_renamed(table, reading),
        keys=frozenset(table),
    )


def _renamed(table: Mapping[str, Any], names: Mapping[str, str]) -> dict[str, Any]:
    return {name: table[key] for key, name in names.items() if key in table}


def file_name(name: Any) -> str:
    """A table's name, which must not lead out of its folder."""
    if not (isinstance(name, str) and _NAME.fullmatch(name)):
        raise InputError(
            f"{name!r} cannot name a table's file. Use letters, digits, '_', '.' and '-'."
        )
    return name
