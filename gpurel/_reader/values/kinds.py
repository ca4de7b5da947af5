"""What kind of value a cell holds."""

from __future__ import annotations

import re

from gpurel._reader import vocabulary
from gpurel._reader.values import dates, durations
from gpurel._reader.values.numbers import is_number


def unmarked(cell: str) -> str:
    """Without the + or > that marks a survivor."""
    return cell.removesuffix("+").removeprefix(">").strip()


def may_be_marked(cells: list[str]) -> bool:
    """A quick look that spares most long columns a look at each cell."""
    text = "".join(cells)
    return "+" in text or ">" in text


def marks(cells: list[str]) -> list[bool]:
    """Which cells are marked as survivors."""
    if not may_be_marked(cells):
        return [False] * len(cells)
    return [cell.endswith("+") or cell.startswith(">") for cell in cells]


def is_duration(cell: str) -> bool:
    return durations.parse(unmarked(cell)) is not None


def is_value(cell: str) -> bool:
    """Whether a cell is a number, a duration or a date."""
    return is_number(cell) or is_duration(cell) or dates.is_date(cell)


def is_damaged_value(cell: str) -> bool:
    """Whether a cell that is no number is still meant as a value, and not as a name."""
    return cell.casefold() in vocabulary.MISSING or bool(
        re.fullmatch(r"[<~(\[]? ?\d[\d.,:/ -]*[a-zA-Z*\])]{0,3}\d*", cell[:100])
        and not re.fullmatch(r"[\d.,]+", cell)
    )
