"""One reading of a table: every column gets a part or is accounted for, and rows become units."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gpurel import _checks
from gpurel._data.lifetimes import Lifetimes, Reals
from gpurel._errors import InputError
from gpurel._program.graph import Floats
from gpurel._reader import vocabulary as words
from gpurel._reader.cells import first_true
from gpurel._reader.options import Choice, Question, flag_of, says
from gpurel._reader.roles import (
    counts,
    events,
    flags,
    spans,
    suspects,
    time_column,
    times,
    unsupported,
)
from gpurel._reader.roles.columns import Column, Roles
from gpurel._reader.roles.times import Times

_TALLIES = {"survivor_count", "at_risk"}


@dataclass(frozen=True)
class _Units:
    """Sets of like units. A row of the table gives one set, or two."""

    rows: NDArray[np.intp]
    time: Floats
    failed: NDArray[np.bool_]
    count: NDArray[np.int64] | None
    unit: str
    said: list[str]


def lifetimes(roles: Roles) -> Lifetimes:
    _refuse_summary_row(roles)
    if not roles.parts.keys() & {"time", "start", "end"}:
        time_column.find(roles)
    units = _from_two_lists(roles) if "survivor_time" in roles.parts else _from_rows(roles)
    count = 1 if units.count is None else units.count
    if units.count is not None and not 0 < units.count.sum() <= _checks.MAX_N:
        raise InputError(
            f"The counts add up to {units.count.sum():,} units, but there must be from 1 to "
            f"{_checks.MAX_N:,}. Check that they are the right columns."
        )
    said, groups = units.said, None
    if by := roles.parts.get("by"):
        groups = np.repeat(_groups(by)[units.rows], count)
        said = [*said, f"groups from {by.title}"]
    return (Reals if units.time.min(initial=0) < 0 else Lifetimes)(
        np.repeat(units.time, count),
        np.repeat(units.failed, count),
        group=groups,
        unit=units.unit,
        source=f"{_extent(roles)}: {'; '.join(said)}",
    )


def _refuse_summary_row(roles: Roles) -> None:
    size = roles.table.numbers.size
    last = np.arange(max(1, size - 5), size)
    for column in roles.columns:
        for row, cell in zip(last, column.cells.at(last), strict=True):
            is_summary = cell.casefold().strip(":") in words.SUMMARIES
            if is_summary and np.count_nonzero(column.cells.where(cell.__eq__)) == 1:
                raise InputError(
                    f"{column.row(row)} is a summary ({cell!r}), not a unit. Remove it."
                )


def _groups(column: Column) -> NDArray[np.object_]:
    labels = column.cells.map(lambda cells: np.array(cells, object))
    if (row := first_true(labels == "")) is not None:
        raise InputError(
            f"{column.row(row)} has no group in {column.title}. Fill it in, or remove the row."
        )
    return labels


def _extent(roles: Roles) -> str:
    numbers = roles.table.numbers
    first, last = int(numbers[0]), int(numbers[-1])
    passed = last - first - np.count_nonzero(np.diff(numbers))
    rows = f"rows {first:,} to {last:,}"
    return f"{rows}, less {passed:,} without data" if passed else rows


def _only(roles: Roles, part: str, allowed: set[str]) -> None:
    if others := roles.parts.keys() - {part, "by", *allowed}:
        other = min(others)
        raise InputError(f"{flag_of(part)} and {flag_of(other)} exclude each other. Drop one.")
    if roles.reading.failure is not None or roles.reading.survivor is not None:
        raise InputError(f"With {flag_of(part)} there is no status, so name none of its values.")


def _from_two_lists(roles: Roles) -> _Units:
    _only(roles, "survivor_time", {"time", "count"})
    failures, survivors = (
        times.read(roles, roles.parts[part], may_be_blank=True)
        for part in ("time", "survivor_time")
    )
    if failures.unit and survivors.unit and failures.unit != survivors.unit:
        raise InputError(
            f"The failures are in {failures.unit}, but the survivors in {survivors.unit}. Convert "
            "them to one unit."
        )
    _check_for_holes(roles, np.isnan(failures.values), np.isnan(survivors.values))
    failed, survived = (np.flatnonzero(~np.isnan(x.values)) for x in (failures, survivors))
    rows = np.append(failed, survived)
    said = [f"failures from {failures.origin}", f"survivors from {survivors.origin}"]
    _find_named_count(roles)
    count = _counts(roles, said)
    return _Units(
        rows,
        np.append(failures.values[failed], survivors.values[survived]),
        np.append(~failures.marked[failed], np.zeros(survived.size, bool)),
        None if count is None else count[rows],
        failures.unit or survivors.unit,
        said,
    )


def _check_for_holes(roles: Roles, *blanks: NDArray[np.bool_]) -> None:
    """Two lists stand side by side until one ends, or take turns row by row."""
    if (blanks[0] != blanks[1]).all():
        return
    for part, blank in zip(("time", "survivor_time"), blanks, strict=True):
        column = roles.parts[part]
        if (row := first_true(blank[:-1] & ~blank[1:])) is not None:
            raise InputError(
                f"{column.row(row)} has no time in {column.title}, though the list goes on below. "
                "Fill it in, or close the gap."
            )


def _find_named_count(roles: Roles) -> None:
    if roles.reading.count is None and (found := counts.named_column(roles)):
        roles.give("count", found)


def _counts(roles: Roles, said: list[str]) -> NDArray[np.int64] | None:
    if "count" not in roles.parts:
        return None
    said.append(f"counts from {roles.parts['count'].title}")
    return counts.read(roles, "count", blank_is_zero=False)


def _from_rows(roles: Roles) -> _Units:
    is_span = bool(roles.parts.keys() & {"start", "end"})
    if is_span:
        found = spans.read(roles)
    else:
        unsupported.refuse_named_bounds(roles, roles.parts["time"])
        time_column.check_for_survivors(roles)
        found = times.read(roles, roles.parts["time"], signed=roles.reading.signed)
    if roles.parts.keys() & _TALLIES:
        return _from_tallies(roles, found)
    time = roles.parts["end" if is_span else "time"]
    bounds = unsupported.check_bounds(roles, time, found.values)
    _find_counts_and_status(roles, time, found)
    status = _status(roles, found)
    said = [f"times from {found.origin}", status.rule]
    count = _counts(roles, said)
    if count is None and roles.reading.count is None:
        for column in counts.check_unnamed(roles, time, found.values, status.failed)[:3]:
            said.append(f"{column.title} was not taken for counts")
    for column in [column for column in bounds if column in roles.free][:3]:
        said.append(f"{column.title} never exceeds the time, and was not taken for an entry age")
    return _Units(
        np.arange(found.values.size), found.values, status.failed, count, found.unit, said
    )


def _find_counts_and_status(roles: Roles, time: Column, found: Times) -> None:
    reading = roles.reading
    if not says(reading.count, "none"):
        counts.check_for_tallies(roles, found.values)
        _find_named_count(roles)
        counts.check_frequency_table(roles, found.values)
    if reading.event is None and (column := events.find(roles, time, found)):
        roles.give("event", column)


def _status(roles: Roles, found: Times) -> flags.Status:
    column, reading = roles.parts.get("event"), roles.reading
    if roles.modes:
        each = [flags.status(mode, reading, found.values) for mode in roles.modes]
        rule = f"a failure by any {' or '.join(status.rule for status in each)}"
        return flags.Status(np.any([status.failed for status in each], axis=0), rule)
    if column is None:
        if reading.failure is not None or reading.survivor is not None:
            raise InputError("With no column of statuses, there are no values to name.")
        rule = f"{found.mark} marks a survivor" if found.marked.any() else "every unit failed"
        unread = [
            c.title for c in roles.free if not c.is_covariate and suspects.has_word_categories(c)
        ]
        if unread and reading.event is None and not found.marked.any():
            rule += f", as no word for a survivor was found in {' or '.join(unread[:3])}"
        return flags.Status(~found.marked, rule)
    status = flags.status(column, reading, found.values)
    if (row := first_true(status.failed & found.marked)) is not None:
        raise InputError(
            f"{column.row(row)} is marked both as a survivor and as a failure. Correct it."
        )
    return status


def _from_tallies(roles: Roles, found: Times) -> _Units:
    part = "at_risk" if "at_risk" in roles.parts else "survivor_count"
    _only(roles, part, {"time", "count"})
    if "count" in roles.parts:
        failures = counts.read(roles, "count", blank_is_zero=True)
        counted = f"failures counted in {roles.parts['count'].title}"
    elif says(roles.reading.count, "none"):
        failures, counted = np.ones(found.values.size, np.int64), "one failure in each row"
    else:
        choices = [Choice(count=column.option) for column in roles.free if column.is_whole]
        one_each = Choice("if each row is one failure", count="none")
        raise Question(
            "The failures at each time have to be counted too.", [*choices[:6], one_each]
        )
    if part == "at_risk":
        survivors, how = counts.withdrawals(roles, found.values, failures), "units at risk"
    else:
        survivors, how = counts.read(roles, part, blank_is_zero=True), "survivors"
    said = [
        f"times from {found.origin}",
        counted,
        f"{how} counted in {roles.parts[part].title}",
    ]
    rows = np.repeat(np.arange(failures.size), 2)
    failed = np.tile([True, False], failures.size)
    count = np.column_stack([failures, survivors]).ravel()
    return _Units(rows, found.values[rows], failed, count, found.unit, said)
