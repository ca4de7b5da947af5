"""Reads the one sheet of an Excel workbook that holds the data."""

from __future__ import annotations

import contextlib
import datetime
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from gpurel._errors import GpurelWarning, InputError, warn
from gpurel._reader.options import Choice, Question
from gpurel._reader.sources import layout
from gpurel._reader.table import MAX_COLUMNS, Table, check_width
from gpurel._reader.values.kinds import is_value

MAX_UNPACKED = 128 * 2**20  # a million rows of three columns, which take half a minute
_SLOW_UNPACKED = 32 * 2**20
_MAX_ROWS = 2**20  # as in Excel
_MAX_CELLS = 50_000_000  # empty ones included
_ROWS_AT_ONCE = 20_000
_FIRST_DATE = datetime.datetime(1904, 1, 1)  # Excel shows long durations as days before this

Sheet = Callable[[], Iterable[Sequence[Any]]]


def load(content: bytes, sheet: str | int | None, skip: int) -> Table:
    with _reporting():
        sheets = _new_sheets(content) if content.startswith(b"PK") else _old_sheets(content)
        name = _chosen(sheets, sheet)
        grids = _grids(itertools.islice(_rows(sheets[name]), skip, None), skip + 1)
        found, first = layout.opening(next(grids))
        return Table.of(found.names, itertools.chain([first], map(found.block, grids)), typed=True)


@contextlib.contextmanager
def _reporting() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # of styles, which hold no data
            yield
    except (InputError, GpurelWarning, MemoryError):
        raise
    except Exception as error:  # damaged archives fail in many ways
        raise InputError(
            f"This is no Excel workbook that can be opened ({error}). Export it as CSV."
        ) from None


def _chosen(sheets: dict[str, Sheet], wanted: str | int | None) -> str:
    by_name = [name for name in sheets if name.casefold() == str(wanted).casefold()]
    by_number = [name for k, name in enumerate(sheets, 1) if str(k) == str(wanted)]
    if wanted is not None and (named := by_name or by_number) and _has_values(sheets[named[0]]):
        return named[0]
    filled = [name for name, rows in sheets.items() if _has_values(rows)]
    if wanted is None and len(filled) == 1:
        return filled[0]
    doubt = "Several sheets hold numbers." if wanted is None else "No such sheet holds numbers."
    choices = [Choice(sheet=name) for name in filled]
    raise Question(doubt if filled else "No sheet holds numbers.", choices).offering(choices)


def _has_values(sheet: Sheet) -> bool:
    rows = itertools.islice(sheet(), 2_000)
    return any(is_value(_text(cell)) for row in rows if any(row) for cell in row if cell)


def _rows(sheet: Sheet) -> Iterator[list[str]]:
    cells = 0
    for number, row in enumerate(sheet(), 1):
        if (cells := cells + len(row)) > _MAX_CELLS or number > _MAX_ROWS:
            raise InputError(
                f"The sheet spans over {_MAX_CELLS:,} cells or {_MAX_ROWS:,} rows, which is the "
                "limit. Copy the columns of times, flags and counts to a new workbook."
            )
        beyond = row[MAX_COLUMNS:]
        if beyond.count(None) < len(beyond):
            check_width(len(row))
        yield list(map(_text, row[: _used_width(row[:MAX_COLUMNS])]))


def _used_width(row: Sequence[Any]) -> int:
    """Formatting alone can stretch a row over thousands of empty cells."""
    width = len(row)
    while width > 8 and row[width // 2 : width].count(None) == width - width // 2:
        width //= 2
    return width


def _grids(rows: Iterator[list[str]], first: int) -> Iterator[layout.Grid]:
    while True:
        some = list(itertools.islice(rows, _ROWS_AT_ONCE))
        yield layout.Grid(some, range(first, first + len(some)))
        if len(some) < _ROWS_AT_ONCE:
            return
        first += len(some)


def _text(value: Any) -> str:
    if isinstance(value, datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.datetime) and value < _FIRST_DATE:
        from openpyxl.utils.datetime import to_excel

        value = datetime.timedelta(seconds=round(to_excel(value) * 86_400, 3))
    return "" if value is None or value != value else str(value).strip()


def _new_sheets(content: bytes) -> dict[str, Sheet]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(m.file_size for m in archive.infolist() if not m.filename.startswith("xl/media"))
    if size > MAX_UNPACKED:
        raise InputError(
            f"The workbook unpacks to {size >> 20:,} MB, but the limit is {MAX_UNPACKED >> 20} MB. "
            "Save the sheet as CSV, which is also read much faster."
        )
    if size > _SLOW_UNPACKED:
        warn(f"The workbook unpacks to {size >> 20} MB, and will be slow to read. CSV is fast.")
    book = openpyxl.load_workbook(
        io.BytesIO(content), read_only=True, data_only=True, keep_links=False
    )

    def rows_of(page: Any) -> Sheet:
        page.reset_dimensions()  # some writers state them wrongly
        return lambda: page.iter_rows(values_only=True)

    return {page.title: rows_of(page) for page in book.worksheets}


def _old_sheets(content: bytes) -> dict[str, Sheet]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), formatting_info=True)

    def value(cell: Any) -> Any:  # dates, truth values and error codes are stored as numbers too
        if cell.ctype == xlrd.XL_CELL_DATE:
            shown = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
            if re.search("[yd]", re.sub(r'\[.*?\]|".*?"', "", shown.lower())):
                return xlrd.xldate_as_datetime(cell.value, book.datemode)
            return datetime.timedelta(seconds=round(cell.value * 86_400, 3))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return "#ERROR"
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    def rows_of(page: Any) -> Sheet:
        return lambda: (list(map(value, row)) for row in page.get_rows())

    return {page.name: rows_of(page) for page in book.sheets()}
