"""The columns of a table, what their cells are like, and which have been given a part."""

from __future__ import annotations

import functools
import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gpurel import _names
from gpurel._errors import InputError, unknown_name
from gpurel._program.graph import Floats
from gpurel._reader import vocabulary as words
from gpurel._reader.options import Choice, Reading, flag_of, says
from gpurel._reader.table import Table
from gpurel._reader.values import dates, durations, kinds, numbers

_CODES = {"-1", "0", "1", "2", ""}
_MOST_CODES = 6
# Recent dates as years, as a spreadsheet's days, and as Unix's seconds.
_CALENDARS = ((1950, 2050), (25_569, 55_153), (6e8, 2.5e9))
_PARTS = (
    "time", "event", "count", "by", "start", "end", "survivor_time", "survivor_count", "at_risk"
)  # fmt: skip


class Column:
    def __init__(self, table: Table, index: int, repeated: bool) -> None:
        self.index, self.name, self.cells = index, table.names[index], table.columns[index]
        self.words, self._numbers = words.words(self.name), table.numbers
        unique = self.name and not repeated
        usable = (
            unique
            and self.name.isprintable()
            and self.name[0] not in "-0123456789"
            and self.name.casefold() not in ("none", "all")
        )
        self.option = self.name if usable else str(index + 1)
        self.title = f"column {self.name!r}" if unique else f"column {index + 1}"

    def suggests(self, meaning: str) -> bool:
        return words.suggests(meaning, self.name)

    def row(self, position: Any) -> str:
        """A row, as a message starts with it."""
        return f"Row {self._numbers[position]}"

    @functools.cached_property
    def spellings(self) -> dict[str, str]:
        """Each distinct cell as a flag, if they are few enough to be flags."""
        levels = self.cells.levels
        return {cell: words.flag(cell) for cell in levels.names} if levels else {}

    @property
    def flags(self) -> set[str]:
        return set(self.spellings.values())

    @functools.cached_property
    def blank(self) -> NDArray[np.bool_]:
        return self.cells.where(words.is_blank)

    @functools.cached_property
    def is_empty(self) -> bool:
        return not any(self.cells.sample) and not self.cells.filled().any()

    @functools.cached_property
    def filled_sample(self) -> list[str]:
        filled = [cell for cell in self.cells.sample if not words.is_blank(cell)]
        if len(filled) < 20 and len(self.cells) > len(self.cells.sample):
            return self.cells.at(np.flatnonzero(~self.blank)[:200])
        return filled

    @functools.cached_property
    def kind(self) -> str:
        """What most cells are: "number", "duration", "date" or "text"."""
        if self.stored_unit:
            return "duration"
        some = self.filled_sample[:: 1 + len(self.filled_sample) // 300]
        if some and all(len(cell) == 8 and cell.isdigit() and dates.is_date(cell) for cell in some):
            return "date"
        counts = Counter(map(_kind_of, some))
        if counts["number"] < counts["duration"]:
            counts["duration"] += counts.pop("number", 0)
        else:
            counts["number"] += counts.pop("duration", 0)
        return next((kind for kind, count in counts.items() if 2 * count > len(some)), "text")

    @property
    def stored_unit(self) -> str:
        return getattr(self.cells.parts[0], "unit", "")

    @property
    def is_numeric(self) -> bool:
        return self.kind == "number"

    @property
    def holds_amounts(self) -> bool:
        return self.kind in ("number", "duration")

    def amounts(self) -> Floats:
        """Its values, read leniently to serve as evidence, with NaN for whatever is none."""
        return self.parsed(numbers.own_mark(self.cells) or ".")[0]

    @functools.cached_property
    def suffix(self) -> str:
        """An unknown unit that follows the number in every cell."""
        if not self.starts_with_numbers:
            return ""
        endings = {re.sub(r"^[\d.,\s]+", "", kinds.unmarked(cell)) for cell in self.filled_sample}
        ending = endings.pop()
        return ending if not endings and ending.rstrip(".").isalpha() else ""

    def parsed(self, decimal: str) -> tuple[Floats, NDArray[np.uint8]]:
        """Each row's amount or NaN, and the code of the unit that its cell states."""

        def of_texts(cells: list[str]) -> Floats:
            if self.suffix or kinds.may_be_marked(cells):
                cells = [kinds.unmarked(cell).removesuffix(self.suffix) for cell in cells]
            return durations.parse_all(list(map(str.strip, cells)), decimal)

        found = self.cells.map(
            of_texts,
            lambda x: np.column_stack([x, np.zeros(x.size)]),
        )
        return found[:, 0].copy(), found[:, 1].astype(np.uint8)

    @functools.cached_property
    def is_whole(self) -> bool:
        """Whether it holds whole numbers that are not negative, and perhaps blanks."""
        return self.is_numeric and all(words.flag(cell).isdigit() for cell in self.filled_sample)

    @functools.cached_property
    def is_index(self) -> bool:
        head = list(map(words.flag, self.cells.at(np.arange(min(len(self.cells), 2_000)))))
        counts_rows = len(head) > 2 and any(
            head == [str(k + start) for k in range(len(head))] for start in (0, 1)
        )
        named_so = self.words <= words.INDEXES | {"number", "0"} and self.words != {"number"}
        return counts_rows or bool(self.words and named_so)

    @property
    def is_coded(self) -> bool:
        all_differ = len(self.flags) == len(self.cells) > 2
        return bool(self.flags - {""}) and self.flags <= _CODES and not all_differ

    @property
    def has_small_codes(self) -> bool:
        """Whether it holds a few digits, such as 0 for a survivor and 1, 2, 3 for failure modes."""
        few = 0 < len(self.flags) <= min(_MOST_CODES, len(self.cells) - 1)
        return few and all(re.fullmatch(r"-?\d?|99", flag) for flag in self.flags)

    @functools.cached_property
    def is_covariate(self) -> bool:
        """Whether its name says that it describes or identifies the unit."""
        if any(map(self.suggests, ("failure", "foreign mode", "survival", "entry", "count"))):
            return False
        if "size" in self.words and self.words & {"sample", "group"}:
            return False
        described = self.suggests("covariate") or self.suggests("remark")
        return bool(self.words & words.GROUPS or self.identifies or described)

    @functools.cached_property
    def holds_calendar_numbers(self) -> bool:
        if not self.is_numeric:
            return False
        x = numbers.parse(self.filled_sample, ".")
        return any(((low <= x) & (x <= high)).all() for low, high in _CALENDARS)

    @property
    def identifies(self) -> bool:
        return bool(self.words & {"id", "serial", "sn", "nr", "no"}) and "of" not in self.words

    @functools.cached_property
    def starts_with_numbers(self) -> bool:
        """Whether it is text such as "120 dni", which may be durations in an unknown form."""
        some = self.filled_sample[:300]
        numbered = {cell for cell in some if cell[0].isdigit()}
        return self.kind == "text" and 2 * len(numbered) > len(some)


def _kind_of(cell: str) -> str:
    if numbers.is_number(cell):
        return "number"
    if kinds.is_duration(cell):
        return "duration"
    return "date" if dates.is_date(cell) else "text"


def columns_of(table: Table) -> list[Column]:
    counts = Counter(name.casefold() for name in table.names)
    return [Column(table, k, counts[name.casefold()] > 1) for k, name in enumerate(table.names)]


def listed(columns: Sequence[Column]) -> str:
    """Several columns, as one option takes them."""
    return ",".join(str(c.index + 1) if "," in c.option else c.option for c in columns)


class Roles:
    """The part that each column plays in one reading of a table."""

    def __init__(self, table: Table, columns: list[Column], reading: Reading) -> None:
        self.table, self.columns, self.reading = table, columns, reading
        self.parts: dict[str, Column] = {}
        self.ignored = self._several(reading.ignore, "ignore")
        self.modes = self._modes()  # a column of flags for each mode of failure
        for part in _PARTS:
            given = getattr(reading, part)
            if part == "event" and self.modes:
                continue
            if given is not None and not (part in ("event", "count") and says(given, "none")):
                column = self._named(given)
                if part in ("start", "end") and self.parts.get("time") is column:
                    del self.parts["time"]  # the dates were first taken for times
                self.give(part, column)

    def give(self, part: str, column: Column) -> None:
        for other, taken in self.parts.items():
            # An end date that is blank for survivors is the status too.
            if taken is column and {part, other} != {"end", "event"}:
                raise InputError(
                    f"The {column.title} cannot play two parts. Give {flag_of(other)} and "
                    f"{flag_of(part)} different columns."
                )
        self.parts[part] = column

    @property
    def free(self) -> list[Column]:
        """The columns that have no part, and that the user has not set aside."""
        taken = {*self.parts.values(), *self.ignored, *self.modes}
        return [column for column in self.columns if column not in taken]

    def ignoring(self, column: Column, when: str) -> Choice:
        """The choice to set a column aside, along with those that already are."""
        return Choice(when, ignore=listed([*self.ignored, column]))

    def _modes(self) -> list[Column]:
        event = self.reading.event
        is_list = isinstance(event, str) and "," in event
        named = self._several(event, "event") if is_list else []
        return named if len(named) > 1 else []

    def _several(self, given: Any, option: str) -> list[Column]:
        if not given:
            return []
        names = {column.name.casefold() for column in self.columns}
        found = []
        for item in _names.several(given, option):
            is_list = isinstance(item, str) and item.casefold() not in names
            found += [self._named(one) for one in (item.split(",") if is_list else [item])]
        return list(dict.fromkeys(found))

    def _named(self, given: Any) -> Column:
        """The column that an option names, or numbers from 1."""
        text, columns = str(given).strip(), self.columns
        for matches in (
            [c for c in columns if c.name == text],
            [c for c in columns if c.name.casefold() == text.casefold()],
        ):
            if len(matches) == 1 and isinstance(given, str):
                return matches[0]
        if text.isascii() and text.isdigit() and len(text) < 6 and 1 <= int(text) <= len(columns):
            return columns[int(text) - 1]
        listing = f"The columns are: {', '.join(column.option for column in columns[:30])}."
        raise unknown_name("or repeated column", given, [c.name for c in columns], listing)
