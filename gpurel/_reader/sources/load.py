"""Gets the cells of a file, a workbook or a DataFrame, as text."""

from __future__ import annotations

import codecs
import io
import os
import sys
import warnings
import zipfile
from collections.abc import Iterable
from typing import Any, BinaryIO

from gpurel._errors import InputError
from gpurel._reader.sources import delimited
from gpurel._reader.table import Grid, Table, find_table
from gpurel._reader.vocabulary import is_number

MAX_BYTES = 256 * 2**20
_MAX_CELLS = 50_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def load(source: Any, sheet: Any, encoding: str | None, decimal: str | None, skip: int) -> Table:
    if hasattr(source, "columns"):
        return _from_frame(source)
    content = _content(source)
    if isinstance(content, bytes) and content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return find_table(_from_workbook(content, sheet), skip)
    if sheet is not None:
        raise InputError("This is a text file, which has no sheets. Leave --sheet out.")
    text = content if isinstance(content, str) else _decode(content, encoding)
    return find_table(delimited.split(text.lstrip("\ufeff").rstrip("\x1a"), decimal, skip), skip)


def _too_large() -> InputError:
    return InputError(
        f"The file holds over {MAX_BYTES >> 20} MB, which is the limit. Keep only the columns of "
        "times, flags and counts."
    )


def _content(source: Any) -> bytes | str:
    if not (hasattr(source, "read") or isinstance(source, str | os.PathLike)):
        raise InputError(
            "Give a path, an open file or a DataFrame. For arrays use Lifetimes(time, event)."
        )
    try:
        if hasattr(source, "read") or source == "-":
            return _limited(source if source != "-" else getattr(sys.stdin, "buffer", sys.stdin))
        with open(os.path.expanduser(source), "rb") as file:
            if os.fstat(file.fileno()).st_size > MAX_BYTES:
                raise _too_large()
            return _limited(file)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot read {str(source)!r}: {reason}. Check the path.") from None


def _limited(file: BinaryIO | Any) -> bytes | str:
    content = file.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise _too_large()
    return content


def _decode(content: bytes, encoding: str | None) -> str:
    """Digits are the same in every code page, so a wrong guess among those changes no number."""
    encoding = encoding or next((name for mark, name in _MARKS if content.startswith(mark)), None)
    head = content[:4096]
    if encoding is None and head.count(0) > len(head) / 4:
        wide = "32" if head.count(0) > 0.6 * len(head) else "16"
        encoding = f"utf-{wide}-{'be' if head[::2].count(0) > head[1::2].count(0) else 'le'}"
    try:
        text = content.decode(encoding or "utf-8")
    except (UnicodeError, LookupError) as error:
        if encoding:
            raise InputError(
                f"The file is not {encoding} text ({error}). Name its --encoding."
            ) from None
        text = content.decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError(
            "This is neither text nor an Excel workbook. Unpack it, or export it as CSV."
        )
    return text


def _text(value: Any) -> str:
    return "" if value is None or value != value else str(value).strip()


def _from_frame(frame: Any) -> Table:
    import pandas as pd

    frame = (
        frame
        if isinstance(frame, pd.DataFrame)
        else pd.DataFrame({k: list(frame[k]) for k in frame.columns})
    )
    cells = [
        [
            "" if gone else str(value).strip()
            for value, gone in zip(column.tolist(), column.isna().tolist(), strict=True)
        ]
        for _, column in frame.items()
    ]
    if frame.empty:
        raise InputError("The DataFrame is empty. Give it a column of times.")
    names = [name if isinstance(name, str) else "" for name in frame.columns]
    return Table(names, cells, range(1, len(frame) + 1), typed=True)


def _sheets(content: bytes) -> dict[str, Iterable[Iterable[Any]]]:
    if not content.startswith(b"PK"):
        import xlrd

        def value(cell: Any) -> Any:  # dates and error codes are stored as numbers too
            return {xlrd.XL_CELL_DATE: "a date", xlrd.XL_CELL_ERROR: "#ERROR"}.get(
                cell.ctype, bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
            )

        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO())
        return {page.name: (map(value, row) for row in page.get_rows()) for page in book.sheets()}
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > 2 * MAX_BYTES:
            raise _too_large()
    pages = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets
    for page in pages:
        page.reset_dimensions()  # some writers state them wrongly
    return {page.title: page.iter_rows(values_only=True) for page in pages}


def _rows(sheet: Iterable[Iterable[Any]]) -> list[list[str]]:
    rows, cells = [], 0
    for row in sheet:
        rows.append(list(map(_text, row)))
        if (cells := cells + len(rows[-1]) + 1) > _MAX_CELLS:
            raise _too_large()
    return rows


def _from_workbook(content: bytes, sheet: Any) -> Grid:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions, which hold no data
            sheets = _sheets(content)
            names = [
                name
                for k, name in enumerate(sheets, 1)
                if sheet is None or str(sheet).casefold() == name.casefold()
            ]
            names = names or [name for k, name in enumerate(sheets, 1) if str(sheet) == str(k)]
            grids = {name: _rows(sheets[name]) for name in names}
    except InputError:
        raise
    except Exception as error:  # damaged archives fail in many ways
        raise InputError(
            f"This is no Excel workbook that can be opened ({error}). Export it as CSV."
        ) from None
    filled = [
        name for name, rows in grids.items() if any(is_number(c) for row in rows for c in row)
    ]
    if len(filled) != 1:
        problem = "Several sheets hold numbers" if filled else "No such sheet holds numbers"
        raise InputError(
            f"{problem}. Add --sheet with one of: {', '.join(map(repr, filled or sheets))}."
        )
    return Grid(grids[filled[0]], range(1, len(grids[filled[0]]) + 1), "", typed=True)
