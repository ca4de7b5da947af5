"""Finds where a table starts below titles and prose, and which row names its columns."""

from __future__ import annotations

import re
from collections import Counter

from gpurel._errors import InputError
from gpurel._reader import vocabulary
from gpurel._reader.values.kinds import is_damaged_value, is_value
from gpurel._reader.values.numbers import is_number

Row = list[str]
_FLAGS = vocabulary.FAILED | vocabulary.SURVIVED


class _Shape:
    """What rows of data look like, learnt from the end of the file."""

    def __init__(self, closing: list[Row], blanks_separate: bool) -> None:
        # Titles often hold dates, so those mark the data only in a table with few numbers.
        numeric = sum(any(map(is_number, row)) for row in closing)
        valued = sum(any(map(is_value, row[:50])) for row in closing)
        self._is_value = is_number if 2 * numeric >= valued else is_value
        sample = [row for row in closing if any(map(self._is_value, row))]
        if not sample:
            raise InputError(
                "No numbers were found. Give a table with a column of times, or a list."
            )
        sample = sample[len(sample) // 2 :]
        counts = Counter(k for row in sample for k, cell in enumerate(row) if self._is_value(cell))
        self.numeric = [k for k, count in counts.items() if 2 * count >= len(sample)] or list(
            counts
        )
        self.width = Counter(map(len, sample)).most_common(1)[0][0]
        self.blanks_separate = blanks_separate

    def is_prose(self, row: Row) -> bool:
        return self.blanks_separate and len(row) != self.width

    def is_data(self, row: Row) -> bool:
        """A damaged value counts as data, so that it is reported and not taken for a name."""
        if self.is_prose(row):
            return all(map(is_number, row))
        cells = [row[k] for k in self.numeric if k < len(row) and row[k]]
        numbers, damaged = (sum(map(f, cells)) for f in (self._is_value, is_damaged_value))
        if row[0].startswith("#") and not damaged:
            return False
        full = not self.blanks_separate and len(row) >= self.width
        half = 2 * numbers == len(cells) > 0 and full and not any(map(vocabulary.is_time, row))
        return half or 2 * (numbers + damaged) > len(cells)

    def resembles(self, row: Row, below: list[Row]) -> bool:
        """Whether a row has a cell like those below it, and no known name above the values."""
        in_place_of_values = [row[k] for k in self.numeric if k < len(row)]
        if any(is_value(cell) and not is_number(cell) for cell in in_place_of_values):
            return True
        if any(map(vocabulary.is_known, in_place_of_values)):
            return False
        others = [k for k, cell in enumerate(row) if cell and k not in self.numeric]
        return any(_is_like_those_below(row[k], _column(below, k)) for k in others)

    def has_a_flag_from_below(self, row: Row, below: list[Row]) -> bool:
        """Whether a row holds a flag such as F, which would make a strange name for its column."""
        return not any(map(vocabulary.is_known, row)) and any(
            vocabulary.flag(cell) in _FLAGS and cell in _column(below, k)
            for k, cell in enumerate(row)
        )

    def could_name_all(self, row: Row) -> bool:
        """Whether a row has a name above every column of values."""
        names = [row[k] if k < len(row) else "" for k in self.numeric]
        return len(row) >= self.width and all(names) and not any(map(is_value, row))

    def lacks_values(self, row: Row) -> bool:
        """Whether its cells in the columns of values are blank, or begin as a value does."""
        cells = (row[k] for k in self.numeric if k < len(row))
        return all(vocabulary.is_nothing(cell) or re.match(r"\W*\d", cell) for cell in cells)

    def names_a_time(self, row: Row) -> bool:
        fits = not self.is_prose(row) and (len(row) > 1) == (self.width > 1)
        return fits and any(map(vocabulary.is_time, row)) and not any(map(is_value, row))


def _column(rows: list[Row], index: int) -> list[str]:
    return [row[index] for row in rows if index < len(row) and row[index]]


def _is_like_those_below(cell: str, column: list[str]) -> bool:
    is_flag = vocabulary.flag(cell) in _FLAGS
    flags_below = any(vocabulary.flag(c) in _FLAGS for c in column)
    return cell in column or (is_flag and flags_below) or is_value(cell)


def _gives_units(row: Row) -> bool:
    return vocabulary.is_units_row(row) and not any(map(is_value, row))


def _is_a_unit(shape: _Shape, rows: list[Row], position: int) -> bool:
    """Two of three signs make a row a unit: a header above, values lacking, and cells as below."""
    row = rows[position]
    if row == [""]:
        return True
    if shape.is_prose(row) or row[0].startswith("#") or _gives_units(row):
        return False
    if shape.has_a_flag_from_below(row, rows[position + 1 :]):
        return True
    under_a_header = any(map(shape.could_name_all, rows[max(0, position - 5) : position]))
    signs = under_a_header, shape.lacks_values(row), shape.resembles(row, rows[position + 1 :])
    return sum(signs) >= 2


def _first_unit(shape: _Shape, rows: list[Row], first: int) -> int:
    """Step back over damaged rows of data, so that none is taken for the header and lost."""
    while first and _is_a_unit(shape, rows, first - 1):
        first -= 1
    return first


def locate(rows: list[Row], closing: list[Row], *, blanks_separate: bool) -> tuple[int, int | None]:
    """Among a file's opening rows, return the first of the data, and the header."""
    shape = _Shape(closing, blanks_separate)
    data = [k for k, row in enumerate(rows) if shape.is_data(row)]
    if not data and not blanks_separate:  # the opening rows may fill other columns than the last
        data = [k for k, row in enumerate(rows) if all(map(is_value, filter(None, row)))]
    if not data:
        raise InputError(
            f"No table starts in the first {len(rows)} rows. Remove or skip the rows before it."
        )
    first, named = data[0], [k for k, row in enumerate(rows) if shape.names_a_time(row)]
    if named and named[0] > first and named[0] + 1 in data and not all(map(is_number, rows[first])):
        return named[0] + 1, named[0]  # the numbers above it were notes, such as "units, 40"
    first = _first_unit(shape, rows, first)
    if not first:
        return 0, None
    earlier = [k for k in named if first - 5 <= k < first - 1]
    if earlier and _gives_units(rows[first - 1]):
        return first, earlier[-1]
    if earlier and not any(map(vocabulary.is_known, rows[first - 1])):
        return earlier[-1] + 1, earlier[-1]  # what lies between is bad data, and no header
    return first, first - 1
