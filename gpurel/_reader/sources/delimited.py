"""Splits text into cells, finding the separator from the lines that hold numbers."""

from __future__ import annotations

import contextlib
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from gpurel._errors import InputError
from gpurel._reader.sources.layout import WHOLE_LINES, Grid
from gpurel._reader.sources.text import Stretch
from gpurel._reader.values.kinds import is_value
from gpurel._reader.values.numbers import is_number

_SAMPLE = 300  # lines from each end
_LONG_LINE = 50_000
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
    return any(map(is_number, re.split(r'[\s,;|"]+', line)))


def _holds_values(line: str) -> bool:
    return any(is_value(cell.strip()) for cell in re.split(r'[\t,;|"]+', line))


def _start_of(line: str) -> str:
    """Enough of a very long line to show its separator, up to the end of a cell."""
    return line if len(line) < _LONG_LINE else re.sub(r"[\s,;|][^\s,;|]*$", "", line[:_LONG_LINE])


def _separator(lines: Sequence[str], decimal: str | None) -> str:
    sample = [line for line in (*lines[:_SAMPLE], *lines[_SAMPLE:][-_SAMPLE:]) if line.strip()]
    sample = list(map(_start_of, sample))
    data = list(filter(_holds_data, sample))
    if 2 * len(data) < len(sample):
        data = [line for line in sample if _holds_data(line) or _holds_values(line)]
    # Titles may hold numbers too, but the table is what the file ends with.
    data = data[len(data) // 2 :]
    if _is_one_value_a_line(sample, data):
        return WHOLE_LINES
    for separator in "\t;|,":
        split = sum(len(_cells(line, separator)) > 1 for line in data)
        if separator != "," and 2 * split >= len(data) > 0:
            return separator
    is_csv = 2 * split > len(data) and not _commas_are_within_numbers(sample, data, decimal)
    return "," if is_csv else " "


def _is_one_value_a_line(sample: Sequence[str], data: Sequence[str]) -> bool:
    """Whether lines are single values, of which some hold blanks or commas, as "3 days" does."""
    lines = list(map(_unquoted, sample))
    phrases = [k for k, line in enumerate(lines) if is_value(line) and not is_number(line)]
    if not phrases or 2 * sum(is_value(_unquoted(line)) for line in data) <= len(data):
        return False
    first = next(k for k, line in enumerate(lines) if is_value(line))
    if not first:
        return True
    names_columns = "," in lines[first - 1] and all("," in line for line in data)
    return not names_columns


def _unquoted(line: str) -> str:
    cell = line.strip()
    return cell[1:-1] if cell.count('"') == 2 and cell[0] == cell[-1] == '"' else cell


def _commas_are_within_numbers(
    sample: Sequence[str], data: Sequence[str], decimal: str | None
) -> bool:
    """Whether 1,5 is one number or two. The header says, if there is one."""
    bare = [word for line in data for _, word in _WORD.findall(line) if "," in word]
    widths = {len(_words(line)) for line in data}
    if len(widths) == 1 and widths != {1} and all(map(is_number, bare)):
        above = (line for line in sample if not _holds_data(line) and "," not in line)
        if any({len(_words(line))} == widths for line in above):
            return True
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
    if separator == WHOLE_LINES:
        rows = [[_unquoted(line)] if line.strip() else [] for line in text.split("\n")]
        return Grid(rows, range(first, first + len(rows)), separator)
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
