"""Splits text into cells, finding the separator from the lines that hold numbers."""

from __future__ import annotations

import contextlib
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from gpurel._errors import InputError
from gpurel._reader.sources.layout import Grid
from gpurel._reader.sources.text import Stretch
from gpurel._reader.values.kinds import is_value
from gpurel._reader.values.numbers import is_number

_SAMPLE = 300  # lines from each end
_WORD = re.compile(r'"([^"]*)"|([^ \t]+)')


def _words(line: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(line)]


def _cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        return _words(line)
    return [
        cell.strip()
        for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    ]


def _holds_data(line: str) -> bool:
    return any(map(is_number, re.split(r'[\s,;|"]+', line[:10_000])))


def _holds_values(line: str) -> bool:
    return any(is_value(cell.strip()) for cell in re.split(r'[\t,;|"]+', line[:10_000]))


def _separator(lines: Sequence[str], decimal: str | None) -> str:
    sample = [line for line in (*lines[:_SAMPLE], *lines[_SAMPLE:][-_SAMPLE:]) if line.strip()]
    data = list(filter(_holds_data, sample))
    if 2 * len(data) < len(sample):
        data = [line for line in sample if _holds_data(line) or _holds_values(line)]
    # Titles may hold numbers too, but the table is what the file ends with.
    data = data[len(data) // 2 :]
    if _are_phrases(data):
        return "\t"
    for separator in "\t;|,":
        split = sum(len(_cells(line, separator)) > 1 for line in data)
        if separator != "," and 2 * split >= len(data) > 0:
            return separator
    is_csv = 2 * split > len(data) and not _commas_are_within_numbers(sample, data, decimal)
    return "," if is_csv else " "


def _are_phrases(data: Sequence[str]) -> bool:
    """Whether lines are single values with blanks or commas in them, such as "3 days"."""
    phrases = [line for line in map(str.strip, data) if is_value(line) and not is_number(line)]
    return 2 * len(phrases) > len(data)


def _commas_are_within_numbers(
    sample: Sequence[str], data: Sequence[str], decimal: str | None
) -> bool:
    """Whether 1,5 is one number or two. The header says, if there is one."""
    if not all(is_number(word) for line in data for word in line.split(" ") if "," in word):
        return False
    first = next(k for k, line in enumerate(sample) if any(map(is_number, line.split(" "))))
    if first:
        return "," not in sample[first - 1]
    return decimal is not None or not all(
        "," in line and " " not in line.strip() for line in sample
    )


def split_opening(stretch: Stretch, decimal: str | None) -> Grid:
    """Split the start of a file, and learn its separator."""
    lines = stretch.text.split("\n")
    with _reporting():
        stated = re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" "), re.IGNORECASE)
        separator = stated[1] if stated else _separator(lines, decimal)
    grid = split(stretch, separator, aligned=False)
    return _aligned(grid) if separator == "\t" and _has_doubled_tabs(grid.rows) else grid


def split(stretch: Stretch, separator: str, aligned: bool) -> Grid:
    """Return the rows of a text, each with the number of the line on which it starts."""
    text, first = stretch.text, stretch.first
    if separator == " ":
        lines, plain = text.split("\n"), '"' not in text and text.isascii()
        rows = list(map(str.split if plain else _words, lines))
        return Grid(rows, range(first, first + len(lines)), " ", lines)
    rows, numbers, last = [], [], 0
    with _reporting():
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        for row in reader:
            rows.append(row)
            numbers.append(first + last)
            if reader.line_num > last + 1 and any(_swallowed(cell, separator) for cell in row):
                raise csv.Error(f"the quotation mark on row {first + last} is not closed")
            last = reader.line_num
    grid = Grid(rows, numbers, separator)
    return _aligned(grid) if aligned else grid


@contextlib.contextmanager
def _reporting() -> Iterator[None]:
    try:
        yield
    except (csv.Error, ValueError) as error:
        raise InputError(
            f"The file cannot be split into cells: {error}. Mend it, or save it again as CSV."
        ) from None


def _swallowed(cell: str, separator: str) -> bool:
    """Whether a quoted cell has run on over rows of the table."""
    return any(
        separator in line and any(is_number(part.strip()) for part in line.split(separator))
        for line in cell.split("\n")[1:]
    )


def _has_doubled_tabs(rows: list[list[str]]) -> bool:
    """Whether rows differ in length only by empty cells, which then just line columns up."""
    sample = [row for row in rows[-_SAMPLE:] if any(map(is_number, row))]
    widths, filled = Counter(map(len, sample)), Counter(len(row) - row.count("") for row in sample)
    return len(filled) == 1 < len(widths)


def _aligned(grid: Grid) -> Grid:
    rows = [[cell for cell in row if cell] for row in grid.rows]
    return Grid(rows, grid.numbers, grid.separator, aligned=True)
