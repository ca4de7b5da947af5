"""Finds and reads the numbers of units in each row: counts, two counts, or a life table."""

from __future__ import annotations

import itertools

import numpy as np
from numpy.typing import NDArray

from gpurel import _checks
from gpurel._errors import InputError
from gpurel._program.graph import Floats
from gpurel._reader import vocabulary as words
from gpurel._reader.cells import first_true
from gpurel._reader.options import Choice, Question
from gpurel._reader.roles import suspects, unsupported
from gpurel._reader.roles.columns import Column, Roles
from gpurel._reader.values import numbers

Counts = NDArray[np.int64]
_ONE_EACH = Choice("if not", count="none")
_OF_A_COUNT = words.COUNTS | words.MAYBE_COUNTS | {"of", "unit", "item", "items"}
_MOST_PAIRED = 6
_SMALL_COUNT = 20  # a column of counts has one no larger than this


def _whole(roles: Roles) -> list[Column]:
    return [c for c in roles.free if c.is_whole and not c.is_covariate and not c.is_index]


def _filled(column: Column) -> Floats:
    return np.nan_to_num(column.amounts())


def _counts_down(at_risk: Column, failures: Column, times: Floats) -> bool:
    """Whether one column falls from row to row by at least the other, as numbers at risk do."""
    if times.size < 2 or (np.diff(times) <= 0).any():
        return False
    left, lost = _filled(at_risk), _filled(failures)
    lost_next = left - np.append(left[1:], 0)
    named = at_risk.suggests("at risk")
    # Without the name, only a row that loses exactly its failures rules out a coincidence.
    exact = np.count_nonzero((lost_next == lost) & (lost > 0))
    return bool((lost_next >= lost).all() and lost.any() and (named or exact >= 2))


def _names_survivors(column: Column) -> bool:
    is_a_flag = column.flags <= {"0", "1"} and column.words & {"left", "interval"}
    return (column.suggests("survival") or column.suggests("removal")) and not is_a_flag


def as_tallies(roles: Roles, times: Floats) -> list[Choice]:
    """The ways to take small whole numbers at distinct times for counts, and not for a status."""
    whole = [c for c in _whole(roles) if not c.flags <= {"0", "1"} or c.suggests("failure")]
    if "count" in roles.parts or (np.diff(times) <= 0).any() or not 0 < len(whole) <= 2:
        return []
    if len(whole) == 2:
        return [
            Choice("if they count failures and survivors", count=a.option, survivor_count=b.option)
            for a, b in itertools.permutations(whole)
            if not (_names_survivors(a) or b.suggests("failure"))
        ]
    when = "if it counts the survivors withdrawn at each failure"
    return [
        Choice(when, count="none", survivor_count=c.option)
        for c in whole
        if "0" in c.flags and not c.suggests("failure") and "cnsr" not in c.words
    ]


def check_for_tallies(roles: Roles, times: Floats) -> None:
    """Find two counts in each row: failures, and either survivors or the units at risk."""
    if roles.parts.keys() & {"at_risk", "survivor_count", "event"}:
        return
    counted = [roles.parts["count"]] if "count" in roles.parts else []
    whole = [c for c in roles.free if c.is_whole and not c.is_covariate][:_MOST_PAIRED]
    for failures, other in itertools.product(counted or whole, whole):
        if other is not failures and _counts_down(other, failures, times):
            choice = Choice(count=failures.option, at_risk=other.option)
            raise Question(
                f"This looks like a life table: the {other.title} counts the units at risk, and "
                f"the {failures.title} their failures.",
                [choice, roles.ignoring(other, "if it is none")],
            )
    for failures, other in itertools.product(counted or whole, whole):
        named = failures in counted or failures.suggests("failure")
        if other is failures or not (named and _names_survivors(other)):
            continue
        if roles.reading.event is None and (_filled(failures) + _filled(other) != 1).any():
            raise Question(
                f"The {failures.title} and the {other.title} may count the failures and the "
                "survivors at each time.",
                [
                    Choice("if they do", count=failures.option, survivor_count=other.option),
                    roles.ignoring(other, "if not"),
                ],
            )


def _may_count(column: Column, *more: Choice) -> Question:
    return Question(
        f"The {column.title} may give the number of units in each row.",
        [Choice("if it does", count=column.option), *more, _ONE_EACH],
    )


def named_column(roles: Roles) -> Column | None:
    """The column whose name says that it counts. A name that only may is asked about."""
    free = roles.free
    sure = [c for c in free if c.words & words.COUNTS and c.words <= _OF_A_COUNT]
    sure += [c for c in free if c.words in ({"number", "in", "state"}, {"number", "of", "units"})]
    if len(sure) == 1:
        return sure[0]

    def may_count(c: Column) -> bool:
        named = (
            c.words & (words.COUNTS | words.MAYBE_COUNTS)
            or c.suggests("count")
            or {"no", "of"} <= c.words
        )
        tallies_failures = (
            c.suggests("failure") and c.words & words.PLURALS and not c.flags <= {"0", "1"}
        )
        return (
            bool(named or tallies_failures) and c.is_whole and not c.is_index and c.flags != {"1"}
        )

    if suspects := sure or list(filter(may_count, free)):
        raise _may_count(suspects[0])
    return None


def check_frequency_table(roles: Roles, times: Floats) -> None:
    """Stop if, with no status anywhere, whole numbers stand beside evenly spaced times."""
    steps = np.diff(times)
    evenly_spaced = steps.size >= 3 and steps[0] > 0 and np.allclose(steps, steps[0])
    statuses = [c for c in roles.free if suspects.is_plain_suspect(c) and len(c.flags) <= 2]
    if not evenly_spaced or statuses or "event" in roles.parts:
        return
    for column in _whole(roles):
        if "count" not in roles.parts:
            raise _may_count(column)
        raise Question(
            f"The {column.title} may count the survivors at each time.",
            [
                Choice("if it does", survivor_count=column.option),
                Choice(
                    "if this is a life table, and they are the units at risk", at_risk=column.option
                ),
                roles.ignoring(column, "if not"),
            ],
        )


def check_unnamed(
    roles: Roles, time: Column, times: Floats, failed: NDArray[np.bool_]
) -> list[Column]:
    """Stop at whole numbers that behave as counts do. Return those that just possibly are."""
    candidates = [c for c in _whole(roles) if not (c.blank.any() or words.is_english(c.name))]
    sides = times[failed], times[~failed]
    if not candidates or sum(np.unique(side).size for side in sides) < 0.9 * times.size:
        return []  # with counts, rows would not repeat
    in_order = times.size > 2 and all((np.diff(side) > 0).all() for side in sides)
    unreadable, possible = not words.is_english(time.name), []
    for column in candidates:
        x = _filled(column)
        ones = np.mean(x == 1)
        numbers_groups = x.max() == np.unique(x).size <= 5 and ones < 0.6
        if not 1 <= x.min() <= _SMALL_COUNT or x.max() == 1 or numbers_groups:
            continue
        mostly_single = ones >= 1 / 3 and (x.max() > 2 or unreadable)
        if _survivors_come_in_lots(x, failed) or sum([mostly_single, in_order, unreadable]) >= 2:
            raise _may_count(column)
        if mostly_single:
            possible.append(column)
    return possible


def _survivors_come_in_lots(x: Floats, failed: NDArray[np.bool_]) -> bool:
    if failed.all() or not failed.any():
        return False
    return bool(np.median(x[failed]) <= 2 and np.median(x[~failed]) >= 5 * np.median(x[failed]))


def read(roles: Roles, part: str, *, blank_is_zero: bool) -> Counts:
    column = roles.parts[part]
    decimal = roles.reading.decimal or _decimal_mark(roles, column)
    counts = column.cells.map(lambda cells: numbers.parse(cells, decimal), np.asarray)
    if blank_is_zero:
        counts = np.where(column.cells.where(lambda cell: cell in ("", "-")), 0, counts)
    otherwise = [Choice("if each row is one unit", count="none")] if part == "count" else []
    if (row := first_true(~((counts >= 0) & (counts == np.floor(counts))))) is not None:
        raise Question(
            f"{column.row(row)} has {column.cells[row][:60]!r} in {column.title}, which is no "
            "count. Correct it.",
            otherwise,
        )
    if counts.max() > _checks.MAX_N or (part == "count" and counts.sum() > _checks.MAX_N):
        raise Question(
            f"The counts in {column.title} add up to {counts.sum():,.10g} units, but the limit is "
            f"{_checks.MAX_N:,}. Check that it is the right column.",
            otherwise,
        )
    return counts.astype(np.int64)


def _decimal_mark(roles: Roles, column: Column) -> str:
    """A count such as 1.000 is one unit or a thousand, as the file's other numbers show."""
    marks = (numbers.own_mark(cells) for cells in (column.cells, *roles.table.columns))
    if mark := next(filter(None, marks), None):
        return mark
    cells = [cell for texts in column.cells.texts() for cell in texts]
    if not any(cell.isdigit() for cell in cells):
        return numbers.decimal_mark(roles.table, column.cells)
    return "," if any("." in cell for cell in cells) else "."  # beside plain ones, it is grouped


def withdrawals(roles: Roles, times: Floats, failures: Counts) -> Counts:
    """The survivors that leave after each row of a life table."""
    column, at_risk = roles.parts["at_risk"], read(roles, "at_risk", blank_is_zero=False)
    if (row := first_true(np.diff(times, prepend=-np.inf) <= 0)) is not None:
        raise InputError(f"{column.row(row)} is out of order. Sort the life table by its times.")
    left = at_risk - failures - np.append(at_risk[1:], 0)
    if (row := first_true(left < 0)) is not None:
        raise unsupported.refusal(
            f"{column.row(row)} leaves fewer units than are at risk after it, in {column.title}"
        )
    return left
