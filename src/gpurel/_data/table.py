"""Finds the table among titles, prose and blank rows, and its header if it has one."""

from __future__ import annotations

import itertools
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from gpurel._data import vocabulary
from gpurel._errors import InputError

MAX_COLUMNS = 2_000
_PREAMBLE = 200  # rows that are searched for a header
_NUMBER = re.compile(
    r"[>+\-\u2212]? ?(?:\d{1,3}(?:[ ,.'\u2019\xa0\u202f]\d{3})+|"
    r"\d*)(?:[.,]\d*)?(?<=[\d.])(?:[eEdD][+-]?\d+)? ?\+?"
)
_RULE = re.compile(r"[-=_*:+| ]{3,}")


class Grid(NamedTuple):
    rows: list[list[str]]
    numbers: Sequence[int]  # of the rows, as an editor shows them
    separator: str
    lines: Sequence[str] = ()  # unsplit, where blanks separate
    typed: bool = False  # numbers were stored as numbers, so a point is a decimal point


class Table(NamedTuple):
    names: list[str]  # empty where a column has none
    columns: list[list[str]]
    numbers: Sequence[int]
    separator: str = ""
    typed: bool = False


def is_number(cell: str) -> bool:
    """Whether a cell spells a number in any convention, perhaps marked as a survivor."""
    return len(cell) < 100 and cell != "." and bool(_NUMBER.fullmatch(cell))


def _trimmed(row: list[str]) -> list[str]:
    cells = list(map(str.strip, row))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_rule(row: list[str]) -> bool:
    return row[0][:1] in "-=_*:+" and bool(_RULE.fullmatch("".join(row)))


def find_table(grid: Grid, skip: int) -> Table:
    """Return the columns. Every row after the header is kept, so that a bad one is reported."""
    kept = [
        (number, row)
        for number, row in zip(grid.numbers, map(_trimmed, grid.rows), strict=True)
        if row and number > skip and not _is_rule(row)
    ]
    numeric = [row for _, row in kept[-_PREAMBLE:] if any(map(is_number, row))]
    if not numeric:
        raise InputError(
            "No numbers were found. Give a table with a column of times, or a list of them."
        )
    start, header = _locate(
        [row for _, row in kept[:_PREAMBLE]], numeric[len(numeric) // 2 :], grid.separator
    )
    body = [
        (k, row)
        for k, row in kept[start:]
        if not (
            row[0] == "#"
            or row[0].startswith("# ")
            or (row[0][:1] == "#" and len(row) == 1 and row[0][1:2].islower())
        )
    ]
    numbers, rows = [k for k, _ in body], [row for _, row in body]
    if (
        len(rows) == 1
        and all(map(is_number, filter(None, rows[0])))
        and (header is None or len(kept[header][1]) != len(rows[0]))
    ):
        return Table(
            [""], [list(filter(None, rows[0]))], numbers * len(rows[0]), grid.separator, grid.typed
        )
    if not rows or (width := max(map(len, rows))) > MAX_COLUMNS:
        raise InputError(
            f"A table needs a row of data, and at most {MAX_COLUMNS:,} columns. Put the times in a "
            f"column."
        )
    names = [] if header is None else _names(grid, *kept[header], rows)
    _check_widths(names, rows, numbers, grid.separator)
    columns = list(map(list, itertools.zip_longest(*rows, fillvalue="")))
    columns += [[""] * len(rows) for _ in names[width:]]
    return Table(names + [""] * (width - len(names)), columns, numbers, grid.separator, grid.typed)


def _locate(
    rows: list[list[str]], sample: list[list[str]], separator: str
) -> tuple[int, int | None]:
    """The first row of data, and the header's row."""
    counts = Counter(k for row in sample for k, cell in enumerate(row) if is_number(cell))
    numeric = [k for k, count in counts.items() if 2 * count >= len(sample)] or list(counts)
    width = Counter(map(len, sample)).most_common(1)[0][0]

    def is_data(row: list[str]) -> bool:
        cells = [row[k] for k in numeric if k < len(row) and row[k]]
        numbers = sum(map(is_number, cells))
        values = sum(map(vocabulary.is_damaged_value, cells))
        if row[0].startswith("#") and not values:
            return False
        if (
            separator == " " and len(row) != width
        ):  # prose, unless it is numbers through and through
            return all(map(is_number, row))
        return 2 * (numbers + values) > len(cells) or (
            2 * numbers == len(cells) > 0
            and separator != " "
            and len(row) >= width
            and not names_time(row)
        )

    def names_time(row: list[str]) -> bool:
        return len(row) >= min(width, 2) and any(map(vocabulary.is_time, row))

    first = next((k for k, row in enumerate(rows) if is_data(row)), None)
    if first is None:
        raise InputError(
            f"No table starts in the first {_PREAMBLE} rows. Add --skip with the rows before it."
        )
    named = [
        k
        for k, row in enumerate(rows)
        if names_time(row)
        and not any(map(is_number, row))
        and (separator != " " or len(row) == width)
    ]
    if (
        named
        and named[0] > first
        and named[0] + 1 < len(rows)
        and is_data(rows[named[0] + 1])
        and not all(map(is_number, rows[first]))
    ):
        return named[0] + 1, named[0]  # the numbers above it were notes, such as "units, 40"
    above = [k for k in named if first - 5 <= k < first]
    if len(above) > 1 and above[-2] == first - 2 and vocabulary.is_units_row(rows[first - 1]):
        return first, first - 2
    if above and above[-1] < first - 1 and vocabulary.is_units_row(rows[first - 1]):
        return first, above[-1]
    if above and (width > 1 or len(rows[above[-1]]) == 1):
        if not any(map(vocabulary.is_known, rows[first - 1])) or above[-1] == first - 1:
            return above[-1] + 1, above[-1]
    return first, first - 1 if first else None


def _names(grid: Grid, number: int, header: list[str], rows: list[list[str]]) -> list[str]:
    width = Counter(map(len, rows[:_PREAMBLE])).most_common(1)[0][0]
    header = header[1:] if header[0] == "#" and len(header) == width + 1 else header
    if len(header) == width - 1 and all(row[0] == str(k) for k, row in enumerate(rows, 1)):
        return ["rownames", *header]  # R writes no name above them
    if grid.separator != " " or len(header) == width:
        return header if len(header) > 1 or width == 1 else []  # one cell above several is a title
    line = grid.lines[number - 1].strip("# \t")
    phrases = [line] if width == 1 else re.split(r"\s{2,}|\t", line)
    return phrases if len(phrases) == width else []


def _check_widths(
    names: list[str], rows: list[list[str]], numbers: list[int], separator: str
) -> None:
    """A row with more cells than names has slipped, and so may one with fewer between blanks."""
    usual = Counter(map(len, rows)).most_common(1)[0][0]
    limit = max(len(names), usual if separator != "," else 0)
    for row, number in zip(rows, numbers, strict=True) if names else ():
        if len(row) > limit or (separator == " " and len(row) < limit):
            raise InputError(
                f"Row {number} has {len(row)} cells, but the table has {limit} columns: "
                f"{separator.join(row)[:60]!r}. Mend or remove it; a number with a comma in it "
                f"needs quotes, or semicolons between columns."
            )
