"""Splits text into cells, finding the separator from the lines that hold numbers."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence

from gpurel._errors import InputError
from gpurel._reader.table import Grid
from gpurel._reader.vocabulary import is_number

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
    return any(map(is_number, re.split(r'[\s,;|"]+', line)))


def _separator(lines: Sequence[str], decimal: str | None) -> str:
    sample = [line for line in (*lines[:_SAMPLE], *lines[_SAMPLE:][-_SAMPLE:]) if line.strip()]
    data = [line for line in sample if _holds_data(line)]
    # Titles may hold numbers too, but the table is what the file ends with.
    data = data[len(data) // 2 :]
    for separator in "\t;|,":
        split = sum(len(_cells(line, separator)) > 1 for line in data)
        if separator != "," and 2 * split >= len(data) > 0:
            return separator
    is_csv = 2 * split > len(data) and not _commas_are_within_numbers(sample, data, decimal)
    return "," if is_csv else " "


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


def split(text: str, decimal: str | None, skip: int) -> Grid:
    """Return the rows of a text, each with the number of the line on which it starts."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    lines = text.split("\n")
    try:
        stated = re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" "), re.IGNORECASE)
        separator = stated[1] if stated else _separator(lines[skip:], decimal)
        if separator == " ":
            plain = '"' not in text and text.isascii()
            return Grid(
                list(map(str.split if plain else _words, lines)),
                range(1, len(lines) + 1),
                " ",
                lines,
            )
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        rows, numbers, last = [], [], 0
        for row in reader:
            rows.append(row)
            numbers.append(last + 1)
            if reader.line_num > last + 1 and any(_swallowed(cell, separator) for cell in row):
                raise csv.Error(f"the quotation mark on row {last + 1} is not closed")
            last = reader.line_num
    except (csv.Error, ValueError) as error:
        raise InputError(
            f"The file cannot be split into cells: {error}. Mend it, or save it again as CSV."
        ) from None
    return Grid(_aligned(rows) if separator == "\t" else rows, numbers, separator)


def _swallowed(cell: str, separator: str) -> bool:
    """Whether a quoted cell has run on over rows of the table."""
    return any(
        separator in line and any(is_number(part.strip()) for part in line.split(separator))
        for line in cell.split("\n")[1:]
    )


def _aligned(rows: list[list[str]]) -> list[list[str]]:
    """Where tabs were doubled to line columns up, empty cells mean nothing."""
    sample = [row for row in rows[-_SAMPLE:] if any(map(is_number, row))]
    widths, filled = Counter(map(len, sample)), Counter(len(row) - row.count("") for row in sample)
    return (
        [[cell for cell in row if cell] for row in rows] if len(filled) == 1 < len(widths) else rows
    )
