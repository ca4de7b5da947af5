"""Reads the times as the days from a start date to an end date."""

from __future__ import annotations

from datetime import UTC, datetime

import numpy as np
from numpy.typing import NDArray

from gpurel import _checks
from gpurel._errors import InputError
from gpurel._program.graph import Floats
from gpurel._reader import vocabulary as words
from gpurel._reader.cells import first_true
from gpurel._reader.options import Choice, Question
from gpurel._reader.roles import time_column, times
from gpurel._reader.roles.columns import Column, Roles
from gpurel._reader.roles.times import Times
from gpurel._reader.values import dates, numbers

_DAY = 86_400


def read(roles: Roles) -> Times:
    """A unit with no end date is a survivor, up to the date that ``--until`` gives."""
    if "time" in roles.parts:
        raise InputError("Give the times either by --time, or by --start and --end, not by both.")
    if not {"start", "end"} <= roles.parts.keys():
        given = roles.parts.get("start") or roles.parts["end"]
        pairs = time_column.date_pairs([given, *roles.free])
        raise Question("A life needs both its start and its end.", pairs)
    start, end = roles.parts["start"], roles.parts["end"]
    running = end.cells.where(_is_open)
    if start.is_numeric and end.kind != "date":
        first, last = (times.read(roles, c, may_be_blank=c is end) for c in (start, end))
        begins, ends, scale, unit = first.values, last.values, 1, first.unit
    else:
        order = _order(roles, start, end, running)
        begins, ends = _seconds(start, order), _seconds(end, order)
        scale, unit = _DAY, "days"
        _check_dates(start, np.isnan(begins))
        _check_dates(end, np.isnan(ends) & ~running)
    origin = f"{start.title} to {end.title}"
    if running.any():
        ends = np.where(running, _until(roles, end, running, begins, ends, scale), ends)
        origin += f", or to {roles.reading.until}"
    if (row := first_true(ends < begins)) is not None:
        raise InputError(
            f"{end.row(row)} ends, at {end.cells[row] or roles.reading.until}, before it starts, "
            f"at {start.cells[row]}. Correct it."
        )
    return Times((ends - begins) / scale, running, unit, origin, "no end")


def _is_open(cell: str) -> bool:
    return words.is_nothing(cell) or cell == "NaT"


def _seconds(column: Column, order: str) -> Floats:
    return column.cells.map(lambda cells: dates.all_seconds(cells, order))


def _check_dates(column: Column, unread: NDArray[np.bool_]) -> None:
    if (row := first_true(unread)) is not None:
        cell = column.cells[row][:60]
        problem = f"{cell!r}, which is no date from 1700 to 2199," if cell else "no date"
        raise InputError(
            f"{column.row(row)} has {problem} in {column.title}. Correct it. Dates such as "
            "2021-03-25 are always read, and an end is left blank while a unit still runs."
        )


def _order(roles: Roles, start: Column, end: Column, running: NDArray[np.bool_]) -> str:
    """The order of day and month. Only a date that is impossible otherwise can settle it."""
    if roles.reading.date_order is not None:
        return _checks.choice("date order", roles.reading.date_order, dates.ORDERS)
    cells = (cell for column in (start, end) for some in column.cells.texts() for cell in some)
    example = next(filter(dates.needs_order, cells), None)
    if example is None:
        return "ymd"
    readings = {o: np.append(_seconds(start, o), _seconds(end, o)[~running]) for o in dates.ORDERS}
    unread = {order: np.count_nonzero(np.isnan(x)) for order, x in readings.items()}
    possible = [order for order, count in unread.items() if count == min(unread.values())]
    first = readings[possible[0]]
    if min(unread.values()) or all(np.array_equal(readings[o], first) for o in possible):
        return possible[0]
    raise Question(
        f"Dates such as {example} do not show the order of day and month.",
        [Choice(dates.ORDERS[order], date_order=order) for order in possible],
    )


def _until(
    roles: Roles, end: Column, running: NDArray[np.bool_], begins: Floats, ends: Floats, scale: int
) -> float:
    latest = float(np.nanmax(np.append(begins, ends)))
    if roles.reading.until is None:
        if scale == _DAY:
            shown = datetime.fromtimestamp(np.ceil(latest / _DAY) * _DAY, UTC).date().isoformat()
        else:
            shown = repr(latest).removesuffix(".0")
        raise Question(
            f"{end.row(running.argmax())} has no end in {end.title}, so that unit still ran "
            "when the records closed.",
            [Choice("if they closed at their latest entry", until=shown)],
            "If they closed later, give that date instead.",
        )
    text = str(roles.reading.until)
    if scale != _DAY:
        until = numbers.parse_one(text, ".")
    else:
        until = np.nan if dates.needs_order(text) else dates.seconds(text, "ymd")
    if np.isnan(until):
        example = "2021-03-25" if scale == _DAY else "44280"
        raise InputError(f"The close of the records must be written like {example}, not {text!r}.")
    return until
