"""Reads a column of numbers, in whichever convention the file itself shows."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from gpurel._program.graph import Floats
from gpurel._reader.cells import Cells, Numbers
from gpurel._reader.options import Choice, Question
from gpurel._reader.table import Table

_SPACES = r"[ '\u2019\xa0\u202f]"


_NUMBER = re.compile(
    r"[>+\-\u2212]? ?(?:\d{1,3}(?:[ ,.'\u2019\xa0\u202f]\d{3})+|"
    r"\d*)(?:[.,]\d*)?(?<=[\d.])(?:[eEdD][+-]?\d+)? ?\+?"
)


def is_number(cell: str) -> bool:
    """Whether a cell spells a number in any convention, perhaps marked as a survivor."""
    return len(cell) < 100 and cell != "." and bool(_NUMBER.fullmatch(cell))


@functools.cache
def _grouped(mark: str) -> re.Pattern[str]:
    """A number in which `mark` could separate thousands."""
    other = "," if mark == "." else r"\."
    return re.compile(rf"[1-9]\d{{0,2}}(?:{re.escape(mark)}\d{{3}})+(?:{other}\d*)?")


def _marked(cells: Iterable[str]) -> Iterator[str]:
    """The numbers that hold a point or a comma."""
    for cell in cells:
        if "," in cell or "." in cell:
            number = re.sub(r"(?<=\d) ?[^\W\d_]+\.?$", "", cell)  # it may have a unit
            if is_number(number):
                yield number.strip("+> ")


def _mark_shown(number: str) -> str | None:
    """The decimal mark that one number shows. One such as 1,234 shows none."""
    last = max(",.", key=number.rfind)
    if not _grouped(last).fullmatch(number):
        return last
    if number.count(last) > 1:
        return "," if last == "." else "."
    return None


def mark_shown(cells: Iterable[str]) -> str | None:
    """The decimal mark that the first telling number among some cells shows."""
    return next(filter(None, map(_mark_shown, _marked(cells))), None)


def own_mark(cells: Cells) -> str | None:
    for part in cells.parts:
        if mark := part.mark if isinstance(part, Numbers) else mark_shown(part.distinct.tolist()):
            return mark
    return None


def decimal_mark(table: Table, cells: Cells) -> str:
    """Find the decimal mark: from a column if it shows it, and else from other columns."""
    if mark := own_mark(cells):
        return mark
    doubtful = [number for texts in cells.texts() for number in _marked(texts)]
    if not doubtful:
        return "."
    if mark := next(filter(None, map(own_mark, table.columns)), None):
        return mark
    example = next((number for number in reversed(doubtful) if "," in number), doubtful[-1])
    hundreds = any(len(cell) == 3 and cell.isdigit() for cell in cells.sample)
    if "," in example or (not table.typed and (table.separator == ";" or hundreds)):
        mark, other = (",", ".") if "," in example else (".", ",")
        raise Question(
            f"The time {example} is ambiguous.",
            [
                Choice(f"if its {mark!r} is a decimal mark", decimal=mark),
                Choice("if it separates thousands", decimal=other),
            ],
        )
    return "."


def parse_one(cell: str, decimal: str) -> float:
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
    cells = [cell or "nan" for cell in cells]
    joined = "\n".join(cells)
    if not any(sign in joined for sign in ("_", "," if decimal == "." else ".")):
        try:
            return np.array(
                cells if decimal == "." else [c.replace(",", ".") for c in cells], float
            )
        except ValueError:
            pass
    return np.array([parse_one(cell, decimal) for cell in cells])
