"""Reads lifetimes from users' files."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from gpurel import _checks
from gpurel._data import bundled
from gpurel._data.lifetimes import Lifetimes
from gpurel._errors import InputError
from gpurel._program.graph import Floats
from gpurel._reader import vocabulary
from gpurel._reader.roles import events
from gpurel._reader.roles import times as roles
from gpurel._reader.roles.times import Column
from gpurel._reader.sources import load as sources
from gpurel._reader.table import Table
from gpurel._reader.values import numbers
from gpurel._types import Frame, Path

_INTERVAL = re.compile(
    r"<=? ?\d.*|\d[\d.,]* ?-|[(\[]?\d[\d.]* ?(?:-|\u2013|to|\.\.) ?\d[\d.]*[)\]]?|[(\[]\d[\d.]* "
    r"?[,;].*"
)


def read_lifetimes(
    source: Path | IO[Any] | Frame,
    *,
    time: str | int | None = None,
    event: str | int | None = None,
    failure: str | float | Iterable[str | float] | None = None,
    count: str | int | None = None,
    by: str | int | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    skip: int = 0,
) -> Lifetimes:
    """Read a table or a list of lifetimes. If it is ambiguous, the error names the option to add.

    Errors spell options as on the command line: ``--event 3`` is ``event=3`` here. The result's
    ``source`` says what was read. The limits are 256 MB and ten million units.

    Parameters
    ----------
    source : path, file or DataFrame
        Delimited text or an Excel workbook; ``"-"`` for standard input; or ``"dataset:NAME"``.
    time, event, count, by : str or int, optional
        Columns, by name or by number from 1. ``event="none"`` says that every unit failed,
        ``count="none"`` that each row is one unit, and ``time="all"`` that every cell is a time.
    failure : value or list, optional
        What marks a failure in the event column. Every other value marks a survivor.
    sheet : str or int, optional
    decimal : {".", ","}, optional
    encoding : str, optional
    skip : int
        Rows to pass over first.

    Examples
    --------
    >>> import io
    >>> gr.read_lifetimes(io.StringIO("hours;state;qty\\n12,5;F;2\\n40;S;3")).failures
    2
    """
    if isinstance(source, str) and source.startswith("dataset:"):
        if any(option is not None for option in (time, event, failure, count, by, sheet)):
            raise InputError(
                "A bundled data set has no columns to choose. Leave the reading options out."
            )
        return bundled.load(source.removeprefix("dataset:"))
    if decimal not in (None, ".", ","):
        raise InputError(f"--decimal must be . or , and not {decimal!r}.")
    table = sources.load(source, sheet, encoding, decimal, _checks.whole("skip", skip, 0))
    if _says(time, "all"):
        table, time = _flattened(table), 1
    _refuse_summary_row(table)
    columns = [Column(table, index) for index in range(len(table.names))]
    given = {"time": time, "event": event, "count": count, "by": by}
    role = {
        name: roles.named(columns, value, f"--{name}")
        for name, value in given.items()
        if value is not None and not (name in ("event", "count") and _says(value, "none"))
    }
    if len(set(role.values())) < len(role):
        raise InputError(
            "One column cannot play two parts. Give --time, --event, --count and --by different "
            "ones."
        )

    def free() -> list[Column]:
        return [column for column in columns if column not in role.values()]

    role["time"] = role.get("time") or roles.time_column(columns, free(), table.separator)
    roles.refuse_intervals(columns, role["time"])
    decimal = decimal or numbers.decimal_mark(table, role["time"].index)
    times, marked = _times(role["time"], table, decimal)
    if count is None and (found := roles.count_column(free())):
        role["count"] = found
    if event is None and (found := events.event_column(free(), failure, bool(marked.any()))):
        role["event"] = found
    return _assemble(table, role, times, marked, failure, decimal)


def _says(option: Any, word: str) -> bool:
    return isinstance(option, str) and option.casefold() == word


def _flattened(table: Table) -> Table:
    cells = [
        (cell, k)
        for k, *row in zip(table.numbers, *table.columns, strict=False)
        for cell in row
        if cell
    ]
    return table._replace(
        names=[""], columns=[[cell for cell, _ in cells]], numbers=[k for _, k in cells]
    )


def _refuse_summary_row(table: Table) -> None:
    for row in range(max(1, len(table.columns[0]) - 5), len(table.columns[0])):
        for column in table.columns:
            if (
                column[row].casefold().strip(":") in vocabulary.SUMMARIES
                and column.count(column[row]) == 1
            ):
                raise InputError(
                    f"Row {table.numbers[row]} is a summary ({column[row]!r}), not a unit. "
                    "Remove it."
                )


def _times(column: Column, table: Table, decimal: str) -> tuple[Floats, NDArray[np.bool_]]:
    """The times, and which are marked as survivors by 123+ or >123."""
    marked = np.array([cell.endswith("+") or cell.startswith(">") for cell in column.cells])
    cells = (
        [cell.removesuffix("+").removeprefix(">").strip() for cell in column.cells]
        if marked.any()
        else column.cells
    )
    times = numbers.parse(cells, decimal)
    for row in np.flatnonzero(~((times >= 0) & (times < np.inf)))[:1]:
        cell, where = column.cells[row][:60], f"Row {table.numbers[row]}"
        if _INTERVAL.fullmatch(cell):
            raise roles.unsupported(f"{where} has the time {cell!r}")
        problem = (
            "no time"
            if not cell
            else f"{cell!r}, which is {'negative' if times[row] < 0 else 'not a number'},"
        )
        raise InputError(
            f"{where} has {problem} in {column.title}. Correct or remove the row, or choose "
            "another column with --time. Times are plain durations, with one decimal mark "
            "throughout."
        )
    return times, marked


def _counts(column: Column, table: Table, decimal: str) -> NDArray[np.int64]:
    counts = numbers.parse(column.cells, decimal)
    for row in np.flatnonzero(~((counts >= 0) & (counts == np.floor(counts))))[:1]:
        raise InputError(
            f"Row {table.numbers[row]} has {column.cells[row][:60]!r} in {column.title}, which "
            "is no count. Correct it, or add --count none."
        )
    if not 0 < counts.sum() <= _checks.MAX_N:
        raise InputError(
            f"The counts in {column.title} add up to {counts.sum():,.10g} units, but there must be "
            f"from 1 to {_checks.MAX_N:,}. Choose the right column with --count, or add --count "
            "none."
        )
    return counts.astype(np.int64)


def _assemble(
    table: Table, role: dict[str, Column], times: Floats, marked: Any, failure: Any, decimal: str
) -> Lifetimes:
    failed, rule = ~marked, "+ marks a survivor" if marked.any() else "every unit failed"
    if "event" in role:
        failed, rule = events.failures(role["event"], failure, table.numbers)
        for row in np.flatnonzero(failed & marked)[:1]:
            raise InputError(
                f"Row {table.numbers[row]} is marked both as a survivor and as a failure. "
                "Correct it."
            )
    elif failure is not None:
        raise InputError("--failure needs --event, to say which column holds that value.")
    said, counts, groups = [f"times from {role['time'].title}", rule], 1, None
    if "count" in role:
        counts = _counts(role["count"], table, decimal)  # type: ignore[assignment]
        said.append(f"counts from {role['count'].title}")
    if "by" in role:
        if "" in role["by"].cells:
            row = table.numbers[role["by"].cells.index("")]
            raise InputError(
                f"Row {row} has no group in {role['by'].title}. Fill it in, or remove the row."
            )
        groups = np.repeat(np.array(role["by"].cells, object), counts)
        said.append(f"groups from {role['by'].title}")
    first, last = table.numbers[0], table.numbers[-1]
    passed = last - first + 1 - len(set(table.numbers))
    rows = f"rows {first:,} to {last:,}"
    if passed:
        rows += f", less {passed:,} without data"
    return Lifetimes(
        np.repeat(times, counts),
        np.repeat(failed, counts),
        group=groups,
        source=f"{rows}: {'; '.join(said)}",
    )
