"""Turns rows of cells into named columns."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from gpurel._errors import InputError
from gpurel._reader.sources.header import locate
from gpurel._reader.vocabulary import is_number

MAX_COLUMNS = 2_000
_PREAMBLE = 200  # rows that are searched for a header
_RULE = re.compile(r"[-=_*:+| ]{3,}|```\w*")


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


def _trimmed(row: list[str]) -> list[str]:
    cells = list(map(str.strip, row))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_rule(row: list[str]) -> bool:
    return row[0][:1] in "-=_*:+`" and bool(_RULE.fullmatch("".join(row)))


def _is_comment(row: list[str]) -> bool:
    """A name such as #12 is no comment."""
    return row[0] == "#" or row[0].startswith("# ") or (len(row) == 1 and row[0][1:2].islower())


def find_table(grid: Grid, skip: int) -> Table:
    """Return the columns. Every row after the header is kept, so that a bad one is reported."""
    numbered = zip(grid.numbers, map(_trimmed, grid.rows), strict=True)
    kept = [(k, row) for k, row in numbered if row and k > skip and not _is_rule(row)]
    opening, closing = ([row for _, row in part] for part in (kept[:_PREAMBLE], kept[-_PREAMBLE:]))
    start, header = locate(opening, closing, blanks_separate=grid.separator == " ")
    body = [item for item in kept[start:] if item[1][0][:1] != "#" or not _is_comment(item[1])]
    numbers, rows = [k for k, _ in body], [row for _, row in body]
    cells = list(filter(None, rows[0])) if len(rows) == 1 else []
    if (
        cells
        and all(map(is_number, cells))
        and (header is None or len(kept[header][1]) != len(rows[0]))
    ):
        return Table([""], [cells], numbers * len(cells), grid.separator, grid.typed)  # a list
    if not rows or (width := max(map(len, rows))) > MAX_COLUMNS:
        raise InputError(f"A table needs a row of data, and at most {MAX_COLUMNS:,} columns.")
    names = [] if header is None else _names(grid, *kept[header], rows)
    _check_widths(names, rows, numbers, grid.separator)
    columns = [
        [row[k] if k < len(row) else "" for row in rows] for k in range(max(width, len(names)))
    ]
    return Table(names + [""] * (width - len(names)), columns, numbers, grid.separator, grid.typed)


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
                "needs quotes, or semicolons between columns."
            )
