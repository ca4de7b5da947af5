"""Reads a column of numbers, in whichever convention the file itself shows."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from gpurel._errors import InputError
from gpurel._program.graph import Floats
from gpurel._reader.table import Table
from gpurel._reader.vocabulary import is_number

_SAMPLE = 2_000
_SPACES = r"[ '\u2019\xa0\u202f]"


def _grouped(mark: str) -> re.Pattern[str]:
    """A number in which `mark` could separate thousands."""
    other = "," if mark == "." else r"\."
    return re.compile(rf"[1-9]\d{{0,2}}(?:{re.escape(mark)}\d{{3}})+(?:{other}\d*)?")


def _marked(cells: Iterable[str]) -> Iterator[str]:
    """The numbers that hold a point or a comma."""
    return (cell.strip("+> ") for cell in cells if ("," in cell or "." in cell) and is_number(cell))


def _mark_shown(number: str) -> str | None:
    """The decimal mark that one number shows. One such as 1,234 shows none."""
    last = max(",.", key=number.rfind)
    if not _grouped(last).fullmatch(number):
        return last
    if number.count(last) > 1:
        return "," if last == "." else "."
    return None


def decimal_mark(table: Table, time: int) -> str:
    """Find the decimal mark: from the times if they show it, and else from other cells."""
    doubtful = []
    for number in _marked(table.columns[time]):
        if mark := _mark_shown(number):
            return mark
        doubtful.append(number)
    if not doubtful:
        return "."
    for number in _marked(cell for column in table.columns for cell in column[:_SAMPLE]):
        if mark := _mark_shown(number):
            return mark
    example = next((number for number in reversed(doubtful) if "," in number), doubtful[-1])
    hundreds = any(len(cell) == 3 and cell.isdigit() for cell in table.columns[time])
    if "," in example or (not table.typed and (table.separator == ";" or hundreds)):
        mark, other = (",", ".") if "," in example else (".", ",")
        raise InputError(
            f"The time {example} is ambiguous. Add --decimal {mark} if its {mark!r} is a decimal "
            f"mark, or --decimal {other} if it separates thousands."
        )
    return "."


def _one(cell: str, decimal: str) -> float:
    thousands = "," if decimal == "." else "."
    text = re.sub(_SPACES, "", cell).replace("\u2212", "-")
    if not is_number(cell) or (
        thousands in text and not _grouped(thousands).fullmatch(text.lstrip("+-"))
    ):
        return np.nan
    try:
        return float(text.replace(thousands, "").replace(",", ".").lower().replace("d", "e"))
    except ValueError:
        return np.nan


def parse(cells: Sequence[str], decimal: str) -> Floats:
    """Return the values, with NaN for whatever is no number."""
    joined = "\n".join(cells)
    if not any(sign in joined for sign in ("_", "," if decimal == "." else ".")):
        try:
            return np.array(
                cells if decimal == "." else [c.replace(",", ".") for c in cells], float
            )
        except ValueError:
            pass
    known = {cell: _one(cell, decimal) for cell in set(cells)}
    return np.array([known[cell] for cell in cells])
