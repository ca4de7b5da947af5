"""Reads lifetimes from users' files."""

from __future__ import annotations

import dataclasses
import datetime
from collections.abc import Iterable
from typing import IO, Any

from gpurel import _checks
from gpurel._calls import guarded
from gpurel._data import bundled
from gpurel._data.lifetimes import Lifetimes
from gpurel._errors import InputError
from gpurel._reader.answers import Reader
from gpurel._reader.options import NAMES, Reading
from gpurel._reader.sources import load
from gpurel._types import DateOrder, DecimalMark, Frame, Path

Flags = str | float | Iterable[str | float]


@guarded
def read_lifetimes(
    source: Path | IO[Any] | Frame,
    *,
    time: str | int | None = None,
    event: str | int | None = None,
    failure: Flags | None = None,
    count: str | int | None = None,
    by: str | int | None = None,
    sheet: str | int | None = None,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
    skip: int = 0,
    survivor: Flags | None = None,
    start: str | int | None = None,
    end: str | int | None = None,
    until: str | float | datetime.date | None = None,
    date_order: DateOrder | None = None,
    survivor_time: str | int | None = None,
    survivor_count: str | int | None = None,
    at_risk: str | int | None = None,
    ignore: str | int | Iterable[str | int] | None = None,
) -> Lifetimes:
    """Read a table or a list of lifetimes. If it is ambiguous, the error names the option to add.

    Errors spell options as on the command line: ``--at-risk 3`` is ``at_risk=3`` here. The result's
    ``source`` says what was read. The limits are 256 MB and ten million units.

    Parameters
    ----------
    source : path, file or DataFrame
        Delimited text, an Excel workbook or a Stata file; ``"-"`` for standard input; or
        ``"dataset:NAME"``.
    time, event, count, by : str or int, optional
        Columns, by name or by number from 1. ``event="none"`` says that every unit failed,
        ``count="none"`` that each row is one unit, and ``time="all"`` that every cell is a time.
    failure, survivor : value or list, optional
        What marks each in the event column. Give either, and the other values are the rest.
        ``"blank"`` stands for an empty cell.
    sheet : str or int, optional
    decimal : {".", ","}, optional
    encoding : str, optional
    skip : int
        Rows to pass over first.
    start, end : str or int, optional
        Columns of dates, in place of `time`. The times are then in days.
    until : date or str, optional
        When the records closed. A unit with no end date survived until then.
    date_order : {"dmy", "mdy", "ymd"}, optional
    survivor_time : str or int, optional
        A column that lists the survivors' times, while `time` lists the failures'.
    survivor_count, at_risk : str or int, optional
        A column that counts the survivors, or the units at risk, while `count` counts failures.
    ignore : str, int or list, optional
        Columns that have no bearing on the lifetimes, and need not be asked about.

    Examples
    --------
    >>> import io
    >>> gr.read_lifetimes(io.StringIO("hours;state;qty\\n12,5;F;2\\n40;S;3")).failures
    2
    """
    given = locals()
    return read(source, Reading(**{name: given[name] for name in NAMES}))


def read(source: Any, reading: Reading) -> Lifetimes:
    if isinstance(source, str) and source.startswith("dataset:"):
        if (
            dataclasses.replace(reading, decimal=None, encoding=None, skip=0, signed=False)
            != Reading()
        ):
            raise InputError(
                "A bundled data set has no columns to choose. Leave the reading options out."
            )
        return bundled.load(source.removeprefix("dataset:"))
    if reading.decimal not in (None, ".", ","):
        raise InputError(f"The decimal mark must be . or , and not {reading.decimal!r}.")
    reading = dataclasses.replace(reading, skip=_checks.whole("skip", reading.skip, 0))
    content = load.content_of(source)
    reader = Reader(lambda mark: load.table_of(content, dataclasses.replace(reading, decimal=mark)))
    return reader.read(reading)
