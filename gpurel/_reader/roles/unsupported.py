"""Finds late entry, and left or interval censoring, which gpurel refuses by name.

Either leaves a second column that bounds each time. A covariate can do so by chance, so where the
name does not tell, the chance is computed: that of the bound holding with the rows shuffled.
"""

from __future__ import annotations

import numpy as np

from gpurel._errors import InputError, warn
from gpurel._program.graph import Floats
from gpurel._reader import vocabulary as words
from gpurel._reader.options import Question
from gpurel._reader.roles.columns import Column, Roles
from gpurel._reader.values import durations

_NO_ACCIDENT, _UNLIKELY, _DOUBTFUL = 1e-4, 0.05, 0.25  # chances that a bound is an accident
_OF_LIKE_SIZE = 1 / 3  # the least ratio of medians at which a column passes for an age
_SMALL = 0.1  # a ratio of means
_ROWS_WEIGHED = 20_000
_RIGHT_ALONE = (
    "gpurel handles right censoring alone, of units that are watched from age 0: give each unit "
    "one time, at which it failed or was last seen working."
)


def refusal(evidence: str) -> InputError:
    return InputError(
        f"{evidence}, which means interval or left censoring (or late entry). {_RIGHT_ALONE}"
    )


def refuse_named_bounds(roles: Roles, time: Column | None) -> None:
    """Refuse two columns that are called lower and upper, or the like."""
    usable = [c for c in roles.columns if c not in roles.ignored and c.holds_amounts]
    usable = [c for c in usable if time is not None or not c.holds_calendar_numbers]
    for names in words.INTERVALS:
        low, high = (next((c for c in usable if word in c.words), None) for word in names)
        if low and high and low is not high and time in (None, low, high):
            raise refusal(f"The {low.title} and the {high.title} bound each time")


def _chance_of_bound(low: Floats, high: Floats) -> float:
    """The share of all pairings of the rows in which no `low` exceeds its `high`."""
    step = 1 + low.size // _ROWS_WEIGHED
    low, high = np.sort(low[::step])[::-1], np.sort(high[::step])
    taken = np.arange(low.size)
    partners = high.size - np.searchsorted(high, low) - taken
    return float(np.prod(np.maximum(partners, 0) / (low.size - taken)))


def _restates(x: Floats, times: Floats) -> bool:
    """Whether a column is the times again: in another unit, or as logarithms."""
    x, times = x[times > 0], times[times > 0]
    if not x.size or (x == times).all():
        return True
    digits = next((k for k in range(7) if np.allclose(x, x.round(k), rtol=1e-12, atol=0)), 7)
    forms = (times * (x.sum() / times.sum()), np.log(times), np.log10(times))
    slack = min(10.0**-digits, 0.02 * np.ptp(x)) + 1e-3 * x
    return any(bool((abs(x - form) <= slack).all()) for form in forms)


def _may_be_a_bound(column: Column, time: Column) -> bool:
    if not column.holds_amounts:
        return False
    if column.suggests("entry"):
        return not (column.suggests("covariate") or column.identifies or column.is_index)
    units = {durations.unit_in(column.name), durations.unit_in(time.name)}
    in_other_units = len(units - {""}) == 2
    counts = (
        column.words & (words.COUNTS | words.MAYBE_COUNTS | words.PLURALS)
        or column.suggests("count")
        or column.suggests("at risk")
    )
    excused = (
        counts
        or column.is_index
        or column.is_coded
        or column.is_covariate
        or column.suggests("repair")
    )
    return not (excused or in_other_units)


def _paired(column: Column, times: Floats) -> tuple[Floats, Floats]:
    x = column.amounts()
    both = np.isfinite(x) & np.isfinite(times)
    return x[both], times[both]


def _size_ratio(low: Floats, high: Floats) -> float:
    return float(np.median(low) / np.median(high)) if np.median(high) > 0 else 0.0


def _is_another_ending(roles: Roles, x: Floats, times: Floats) -> bool:
    """Whether the user chose between two endpoints, such as relapse and death, that can agree."""
    return roles.reading.time is not None and bool(np.mean(x == times) >= 0.05 and x.min() > 0)


def _late_entry(roles: Roles, column: Column, time: Column) -> Question:
    return Question(
        f"The {column.title} stays at or below the times in {time.title}, as the age at which each "
        "unit entered the study would. That is late entry (left truncation), or else interval "
        "censoring, and to overlook it would show ageing where there is none.",
        [roles.ignoring(column, "if it is no such age")],
        _RIGHT_ALONE,
    )


def _check_below(roles: Roles, column: Column, time: Column, x: Floats, times: Floats) -> bool:
    """Stop at a likely entry age. Return whether the column is at least a possible one."""
    if not (x > 0).any() or x.min() < 0:
        return False
    slips = max(1, x.size // 10) if x.size > 3 else 0  # rows that may be mistyped
    named = column.suggests("entry") and not column.flags <= {"0", "1"}
    if named and np.count_nonzero(x > times) <= slips:
        raise _late_entry(roles, column, time)
    if (x > times).any() or _restates(x, times):
        return False
    chance = _chance_of_bound(x, times)
    # Small numbers are mostly codes, and an "age" beside days is mostly a patient's, in years.
    age_in_years = "age" in column.words and durations.unit_in(time.name) not in ("", "years")
    if x.mean() < _SMALL * times.mean() or (age_in_years and x.max() < 110):
        likely = doubtful = chance < _NO_ACCIDENT
    else:
        like_an_age = _size_ratio(x, times) >= _OF_LIKE_SIZE and np.unique(x).size > 3
        likely, doubtful = chance < _UNLIKELY, chance < _DOUBTFUL or like_an_age
    if (likely and not _is_another_ending(roles, x, times)) or (
        doubtful and roles.reading.time is None
    ):
        raise _late_entry(roles, column, time)
    if doubtful:
        warn(
            f"The {column.title} never exceeds the times. If it is the age at entry (late entry), "
            f"the results are wrong. If not, add {roles.ignoring(column, '')}."
        )
    return True


def _check_above(roles: Roles, column: Column, time: Column, x: Floats, times: Floats) -> None:
    if x.size < 2 or (x < times).any() or _restates(x, times):
        return
    named = (
        column.words & {high for _, high in words.INTERVALS if len(high) > 2}
        or "next" in column.words
    )
    close = _size_ratio(times, x) >= 0.5 and _chance_of_bound(times, x) < _UNLIKELY
    if (named and "exit" not in column.words) or (
        close and not _is_another_ending(roles, x, times)
    ):
        raise Question(
            f"The {column.title} stays at or just above the times in {time.title}, as the end of "
            "an interval would, or the age at exit after a late entry. That is interval censoring "
            "or late entry.",
            [roles.ignoring(column, "if it is neither")],
            _RIGHT_ALONE,
        )


def check_bounds(roles: Roles, time: Column, times: Floats) -> list[Column]:
    """Stop at a column that probably bounds the times. Return those that just possibly do."""
    possible = []
    for column in roles.free:
        if _may_be_a_bound(column, time):
            x, paired = _paired(column, times)
            _check_above(roles, column, time, x, paired)
            if _check_below(roles, column, time, x, paired):
                possible.append(column)
    return possible


def remark_on_pair(first: Column, second: Column) -> str:
    """A warning to whoever must choose between two columns of which one bounds the other."""
    for low, high in ((first, second), (second, first)):
        x, y = _paired(low, high.amounts())
        if x.size > 1 and (x <= y).all() and _chance_of_bound(x, y) < _DOUBTFUL:
            return (
                f"The {low.title} never exceeds the {high.title}: if they bound each life, that is "
                f"late entry or interval censoring. {_RIGHT_ALONE}"
            )
    return ""
