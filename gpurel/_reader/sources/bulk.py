"""Lets pandas' C parser split the long body of a table whose layout is known.

A stretch with anything unusual in it is declined. The ordinary path then reads or reports it, so
that both give the same table.
"""

from __future__ import annotations

import io
import re
import warnings
from typing import Any

import numpy as np

from gpurel._reader.cells import MAX_LEVELS, Numbers, Part, Texts
from gpurel._reader.sources.layout import REMARK_STARTS, WHOLE_LINES, Layout
from gpurel._reader.sources.text import Stretch
from gpurel._reader.table import Block
from gpurel._reader.values import numbers

_WHOLE = re.compile(r"-?(?:0|[1-9][0-9]{0,14})|")


class Bulk:
    def __init__(self, layout: Layout, opening: Block, decimal: str | None) -> None:
        self._layout = layout
        cells = {k: part.as_texts().distinct.tolist() for k, part in enumerate(opening.columns)}
        # Only a column of many values is read as numbers: flags and groups keep their spelling.
        many = {k: distinct for k, distinct in cells.items() if len(distinct) > MAX_LEVELS}
        marks = {k: numbers.mark_shown(distinct) for k, distinct in many.items()}
        self._mark = decimal or next(filter(None, marks.values()), ".")
        self._fractional = {k for k, mark in marks.items() if mark == self._mark}
        whole = {k for k, distinct in many.items() if all(map(_WHOLE.fullmatch, distinct))}
        self._numeric = self._fractional | whole

    def block(self, stretch: Stretch) -> Block | None:
        text, layout = stretch.text, self._layout
        if not self._is_ordinary(text):
            return None
        frame = self._parsed(text, self._numeric)
        if frame is None or len(frame) != text.count("\n") + (not text.endswith("\n")):
            return None
        if doubtful := {k for k in self._numeric if not self._is_sound(k, frame[k])}:
            frame = self._parsed(text, self._numeric - doubtful)
        parts = [self._part(k, frame[k]) for k in frame.columns]
        filled = np.array([_is_filled(part) for part in parts])
        rows = np.flatnonzero(filled.any(axis=0))
        width = layout.width
        too_short = layout.separator == " " and not filled[width - 1, rows].all()
        if filled[width:].any() or too_short or _has_remarks(parts[0]):
            return None
        if rows.size < len(frame):
            parts = [_rows_of(part, rows) for part in parts]
        return Block(parts[:width], (stretch.first + rows).astype(np.int32))

    def _is_ordinary(self, text: str) -> bool:
        layout = self._layout
        if layout.separator == WHOLE_LINES or (layout.aligned and " " in text):
            return False
        if layout.separator == " " and not text.isascii():
            return False
        quoted_blank = layout.width == 1 and '""' in text
        return not quoted_blank and layout.separator.isascii() and layout.separator != self._mark

    def _parsed(self, text: str, numeric: set[int]) -> Any:
        import pandas as pd

        layout = self._layout
        columns = range(layout.raw_width + 1)
        kinds = {k: object for k in columns if k not in numeric}
        # From version 3.1 on, pandas rounds correctly unasked.
        is_old = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
        exactly: dict[str, Any] = {"float_precision": "round_trip"} if is_old else {}
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("error", pd.errors.ParserWarning)
                return pd.read_csv(
                    io.BytesIO(text.encode()),
                    sep=r"\s+" if layout.separator == " " or layout.aligned else layout.separator,
                    names=list(columns),
                    index_col=False,
                    dtype=kinds,
                    decimal=self._mark,
                    keep_default_na=False,
                    na_values=[""],
                    skip_blank_lines=False,
                    skipinitialspace=True,
                    low_memory=False,
                    engine="c",
                    **exactly,
                )
        except (ValueError, pd.errors.ParserWarning):
            return None

    def _is_sound(self, index: int, column: Any) -> bool:
        """Whether a column came out as numbers that can mean nothing else."""
        if column.dtype.kind == "f":
            return index in self._fractional and not np.isinf(column.to_numpy()).any()
        return column.dtype.kind == "i"

    def _part(self, index: int, column: Any) -> Part:
        import pandas as pd

        if column.dtype.kind == "i":
            return Numbers(pd.to_numeric(column.to_numpy(), downcast="integer"))
        if column.dtype.kind == "f":
            return Numbers(column.to_numpy(), self._mark)
        codes, distinct = pd.factorize(column)
        cells = list(map(str.strip, distinct.to_numpy()))
        if (codes < 0).any():
            codes, cells = np.where(codes < 0, len(cells), codes), [*cells, ""]
        return Texts.coded(cells, codes)


def _is_filled(part: Part) -> Any:
    if isinstance(part, Numbers):
        return ~np.isnan(part.values)
    return (part.distinct != "")[part.codes]


def _has_remarks(first: Part) -> bool:
    """Whether a row may be a comment or a rule."""
    if isinstance(first, Numbers):
        return False
    suspects = first.distinct[~np.strings.isalnum(first.distinct.astype("U1"))]
    return any(map(REMARK_STARTS.match, suspects.tolist()))


def _rows_of(part: Part, rows: Any) -> Part:
    if isinstance(part, Numbers):
        return Numbers(part.values[rows], part.mark)
    used, codes = np.unique(part.codes[rows], return_inverse=True)
    return Texts.coded(part.distinct[used].tolist(), codes)
