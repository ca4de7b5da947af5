"""Decides which column is which. Where a wrong guess could pass unseen, it asks instead."""

from __future__ import annotations

import functools
import shlex
from collections.abc import Sequence
from typing import Any

from gpurel._errors import InputError, unknown_name
from gpurel._reader import vocabulary as words
from gpurel._reader.table import Table
from gpurel._reader.vocabulary import is_number

_SAMPLE = 2_000
_CODES = {"-1", "0", "1", "2", ""}


class Column:
    def __init__(self, table: Table, index: int) -> None:
        self.index, self.name, self.cells = index, table.names[index], table.columns[index]
        self.words = words.words(self.name)
        unique = (
            self.name and [name.casefold() for name in table.names].count(self.name.casefold()) == 1
        )
        usable = (
            unique
            and self.name.isprintable()
            and self.name[0] not in "-0123456789"
            and self.name.casefold() not in ("none", "all")
        )
        self.option = shlex.quote(self.name) if usable else str(index + 1)
        self.title = f"column {self.name!r}" if unique else f"column {index + 1}"

    @functools.cached_property
    def spellings(self) -> dict[str, str]:
        """Each distinct cell as a flag, if they are few enough to be flags."""
        distinct = set(self.cells)
        return {cell: words.flag(cell) for cell in distinct} if len(distinct) <= 200 else {}

    @property
    def flags(self) -> set[str]:
        return set(self.spellings.values())

    @functools.cached_property
    def is_numeric(self) -> bool:
        filled = list(filter(None, self.cells[:_SAMPLE]))
        return 2 * sum(map(is_number, filled)) > len(filled)

    @property
    def is_index(self) -> bool:
        head = list(map(words.flag, self.cells[:_SAMPLE]))
        counts_rows = len(head) > 2 and any(
            head == [str(k + start) for k in range(len(head))] for start in (0, 1)
        )
        return counts_rows or bool(
            self.words
            and self.words <= words.INDEXES | {"number", "0"}
            and self.words != {"number"}
        )

    @property
    def is_coded(self) -> bool:
        return (
            bool(self.flags - {""})
            and self.flags <= _CODES
            and not (len(self.flags) == len(self.cells) > 2)
        )


def named(columns: Sequence[Column], given: Any, option: str) -> Column:
    """The column that an option names, or numbers from 1."""
    text = str(given).strip()
    for matches in (
        [c for c in columns if c.name == text],
        [c for c in columns if c.name.casefold() == text.casefold()],
    ):
        if len(matches) == 1 and isinstance(given, str):
            return matches[0]
    if text.isascii() and text.isdigit() and len(text) < 6 and 1 <= int(text) <= len(columns):
        return columns[int(text) - 1]
    listing = f"Give {option} one of: {', '.join(column.option for column in columns[:30])}."
    raise unknown_name("or repeated column", given, [column.name for column in columns], listing)


def unsupported(evidence: str) -> InputError:
    return InputError(
        f"{evidence}, which means interval or left censoring (or late entry). gpurel handles right "
        "censoring alone: give each unit one time, at which it failed or was last seen working."
    )


def refuse_intervals(columns: Sequence[Column], time: Column | None) -> None:
    for first, second in words.INTERVALS:
        pair = [
            next((c for c in columns if word in c.words and c.is_numeric), None)
            for word in (first, second)
        ]
        if pair[0] and pair[1] and pair[0] is not pair[1] and (time is None or time in pair):
            raise unsupported(f"The {pair[0].title} and the {pair[1].title} bound each time")


def time_column(columns: Sequence[Column], free: Sequence[Column], separator: str) -> Column:
    filled = [c for c in free if any(c.cells)]
    by_name = [c for c in filled if words.is_time(c.name)]
    by_name = [
        c for c in by_name if c.is_numeric and not (c.is_coded and words.status_words(c.name))
    ] or by_name
    refuse_intervals(columns, by_name[0] if len(by_name) == 1 else None)
    spoken_for = [c for c in filled if c.is_index or c.is_coded or c.words & words.COUNTS]
    candidates = by_name or [c for c in filled if c.is_numeric and c not in spoken_for]
    if not candidates and len(filled) == 1:
        candidates = filled
    one_comma = len(columns) == 2 and separator == "," and not any(c.name for c in columns)
    if len(candidates) == 1 and not (one_comma and not any(c.is_coded for c in columns)):
        return candidates[0]
    choices = " or ".join(f"--time {c.option}" for c in (candidates or filled or columns)[:8])
    hints = []
    if not any(c.name for c in columns):
        hints.append(" If every cell is a time, add --time all.")
    if one_comma:
        hints.append(" If the commas are decimal marks, add --decimal , instead.")
    problem = "Several columns could hold" if candidates else "No column clearly holds"
    raise InputError(f"{problem} the times. Add {choices}.{''.join(hints)}")


def count_column(free: Sequence[Column]) -> Column | None:
    sure = [
        c
        for c in free
        if c.words & words.COUNTS
        and c.words <= words.COUNTS | words.MAYBE_COUNTS | {"of", "unit", "item", "items"}
    ]
    sure += [c for c in free if c.words in ({"number", "in", "state"}, {"number", "of", "units"})]
    if len(sure) == 1:
        return sure[0]
    maybe = [
        c
        for c in free
        if c.words & (words.COUNTS | words.MAYBE_COUNTS) and not c.is_index and c.flags != {"1"}
    ]
    for column in sure or [
        c for c in maybe if all(words.flag(cell).isdigit() for cell in c.cells[:_SAMPLE])
    ]:
        raise InputError(
            f"The {column.title} may give the number of units in each row. Add --count "
            f"{column.option} if it does, or --count none if not."
        )
    return None
