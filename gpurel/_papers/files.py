"""Reads the files of the printed tables."""

from __future__ import annotations

import csv
import math
from pathlib import Path

from gpurel._papers.cells import Figure, PrintedCell

FOLDER = Path(__file__).with_name("tables")
_RECOMPUTED_REPLICATES = 20_000  # a cautious count: the files do not record it
# Columns that begin so hold answers or remarks. The others say what a cell is.
_RESULTS = (
    "published",
    "recomputed",
    "status",
    "note",
    "optimal",
    "scheme_",
    "schemes",
    "efficiency",
    "printed_",
    "stated_",
    "group",
    "signature",
)
_TEXTS = ("paths", "scheme")  # even where they look like one number


def read(name: str) -> list[PrintedCell]:
    """The cells of a table. Figures that a paper only quotes have no recomputation, and no cell."""
    with open(FOLDER / f"{name}.csv", newline="", encoding="utf-8") as file:
        return [_cell(line) for line in csv.DictReader(file) if line["recomputed"]]


def _cell(line: dict[str, str]) -> PrintedCell:
    return PrintedCell(
        published=Figure(line["published"], int(line["published_replicates"] or 0)),
        recomputed=Figure(line["recomputed"], _RECOMPUTED_REPLICATES),
        expected=line["status"] == "reproduced",
        columns=line,
    )


def description(cell: PrintedCell) -> dict[str, object]:
    """The columns that say what a cell is, with numbers as numbers."""
    return {
        column: text if column in _TEXTS else _parsed(text)
        for column, text in cell.columns.items()
        if not column.startswith(_RESULTS)
    }


def _parsed(text: str) -> object:
    if not text:
        return math.nan
    if text.isdigit():
        return int(text)
    try:
        return float(text)
    except ValueError:
        return text
