"""Turns rows of cells into named columns. The layout is learnt from the opening rows."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from gpurel._errors import InputError
from gpurel._reader.sources.header import locate
from gpurel._reader.table import Block, check_width
from gpurel._reader.values.numbers import is_number

WHOLE_LINES = "\n"  # the separator of a file in which each line is one cell
_PREAMBLE = 200  # rows that are searched for a header
_RULE = re.compile(r"[-=_*:+| ]{3,}|```\w*")
REMARK_STARTS = re.compile(r"#|```|[-=_*:+][-=_*:+| ]*$")  # the first cell of a comment or a rule


@dataclass(frozen=True)
class Grid:
    rows: list[list[str]]
    numbers: Sequence[int]  # of the rows, as an editor shows them
    separator: str = ""
    lines: Sequence[str] = ()  # unsplit, where blanks separate
    aligned: bool = False  # tabs were doubled to line columns up, so empty cells were dropped


@dataclass(frozen=True)
class Layout:
    names: list[str]
    separator: str
    aligned: bool
    width: int  # the columns of a row
    raw_width: int  # the same, with empty cells at the end

    def block(self, grid: Grid) -> Block:
        """Later rows of the table."""
        return self.checked(_without_comments(_filled(grid)))

    def checked(self, rows: list[_Row]) -> Block:
        """A row with more cells than names has slipped, as may one with fewer between blanks."""
        for row in rows if self.names else ():
            count = len(row.cells)
            if count > self.width or (self.separator == " " and count < self.width):
                raise InputError(
                    f"Row {row.number} has {count} cells, but the table has {self.width} columns: "
                    f"{self.separator.join(row.cells)[:60]!r}. Mend or remove it; a number with a "
                    "comma in it needs quotes, or semicolons between columns."
                )
        return Block.of([row.cells for row in rows], [row.number for row in rows])


@dataclass(frozen=True, slots=True)
class _Row:
    number: int
    cells: list[str]


def _filled(grid: Grid) -> list[_Row]:
    """The rows that hold something. A lone quoted blank is a missing value, and stays."""
    rows = []
    for number, raw in zip(grid.numbers, grid.rows, strict=True):
        cells = list(map(str.strip, raw))
        while cells and not cells[-1]:
            cells.pop()
        if grid.separator in (" ", WHOLE_LINES) and raw == [""]:
            rows.append(_Row(number, raw))
        elif cells and not (cells[0][:1] in "-=_*:+`" and _RULE.fullmatch("".join(cells))):
            rows.append(_Row(number, cells))
    return rows


def _without_comments(rows: list[_Row]) -> list[_Row]:
    def is_comment(cells: list[str]) -> bool:  # a name such as #12 is none
        first = cells[0]
        return first == "#" or first[1:2] == " " or (len(cells) == 1 and first[1:2].islower())

    return [row for row in rows if row.cells[0][:1] != "#" or not is_comment(row.cells)]


def opening(grid: Grid) -> tuple[Layout, Block]:
    """Find the table. Every row after the header is kept, so that a bad one is reported."""
    kept = _filled(grid)
    first, last = ([row.cells for row in part] for part in (kept[:_PREAMBLE], kept[-_PREAMBLE:]))
    start, position = locate(first, last, blanks_separate=grid.separator == " ")
    rows, header = _without_comments(kept[start:]), None if position is None else kept[position]
    if not rows:
        raise InputError("The table has no row of data. Give it one for each unit.")
    if _is_a_list(rows, header):
        rows, header = [_Row(rows[0].number, [cell]) for cell in rows[0].cells if cell], None
    check_width(widest := max(len(row.cells) for row in rows))
    names = [] if header is None else _names(grid, header, rows)
    check_width(len(names))
    width = max(len(names), _usual_width(rows) if grid.separator != "," else 0) if names else widest
    raw_width = max(width, *map(len, grid.rows[-_PREAMBLE:]))
    layout = Layout(names, grid.separator, grid.aligned, width, raw_width)
    return layout, layout.checked(rows)


def _is_a_list(rows: list[_Row], header: _Row | None) -> bool:
    """Whether the data are numbers on one line."""
    cells = list(filter(None, rows[0].cells))
    has_names = header is not None and len(header.cells) == len(rows[0].cells)
    return len(rows) == 1 and bool(cells) and all(map(is_number, cells)) and not has_names


def _usual_width(rows: list[_Row]) -> int:
    return Counter(len(row.cells) for row in rows).most_common(1)[0][0]


def _names(grid: Grid, header: _Row, rows: list[_Row]) -> list[str]:
    width, names = _usual_width(rows[:_PREAMBLE]), header.cells
    if names[0] == "#" and len(names) == width + 1:
        names = names[1:]
    if len(names) == width - 1 and all(row.cells[0] == str(k) for k, row in enumerate(rows, 1)):
        return ["rownames", *names]  # R writes no name above them
    if grid.separator != " " or len(names) == width:
        return names if len(names) > 1 or width == 1 else []  # one cell above several is a title
    line = grid.lines[header.number - grid.numbers[0]].strip("# \t")
    phrases = [line] if width == 1 else re.split(r"\s{2,}|\t", line)
    return phrases if len(phrases) == width else []
