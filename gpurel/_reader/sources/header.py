"""Finds where a table starts below titles and prose, and which row names its columns."""

from __future__ import annotations

from collections import Counter

from gpurel._errors import InputError
from gpurel._reader import vocabulary
from gpurel._reader.vocabulary import is_number

Row = list[str]


class _Shape:
    """What rows of data look like, learnt from the end of the file."""

    def __init__(self, closing: list[Row], blanks_separate: bool) -> None:
        sample = [row for row in closing if any(map(is_number, row))]
        if not sample:
            raise InputError(
                "No numbers were found. Give a table with a column of times, or a list."
            )
        sample = sample[len(sample) // 2 :]
        counts = Counter(k for row in sample for k, cell in enumerate(row) if is_number(cell))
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
        numbers, damaged = (sum(map(f, cells)) for f in (is_number, vocabulary.is_damaged_value))
        if row[0].startswith("#") and not damaged:
            return False
        full = not self.blanks_separate and len(row) >= self.width
        half = 2 * numbers == len(cells) > 0 and full and not any(map(vocabulary.is_time, row))
        return half or 2 * (numbers + damaged) > len(cells)

    def names_a_time(self, row: Row) -> bool:
        fits = not self.is_prose(row) and (len(row) > 1) == (self.width > 1)
        return fits and any(map(vocabulary.is_time, row)) and not any(map(is_number, row))


def locate(rows: list[Row], closing: list[Row], *, blanks_separate: bool) -> tuple[int, int | None]:
    """Among a file's opening rows, return the first of the data, and the header."""
    shape = _Shape(closing, blanks_separate)
    data = [k for k, row in enumerate(rows) if shape.is_data(row)]
    if not data:
        raise InputError(
            f"No table starts in the first {len(rows)} rows. Add --skip with the rows before it."
        )
    first, named = data[0], [k for k, row in enumerate(rows) if shape.names_a_time(row)]
    if named and named[0] > first and named[0] + 1 in data and not all(map(is_number, rows[first])):
        return named[0] + 1, named[0]  # the numbers above it were notes, such as "units, 40"
    if not first:
        return 0, None
    earlier = [k for k in named if first - 5 <= k < first - 1]
    if earlier and vocabulary.is_units_row(rows[first - 1]):
        return first, earlier[-1]
    if earlier and not any(map(vocabulary.is_known, rows[first - 1])):
        return earlier[-1] + 1, earlier[-1]  # what lies between is bad data, and no header
    return first, first - 1
