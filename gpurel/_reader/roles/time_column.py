"""Finds the column that holds the times, or asks for it."""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence

import numpy as np

from gpurel._reader import vocabulary as words
from gpurel._reader.options import Choice, Question
from gpurel._reader.roles import suspects, unsupported
from gpurel._reader.roles.columns import Column, Roles
from gpurel._reader.values import durations

_TIME_OF_DAY = re.compile(r"(?:[01]?\d|2[0-3])(?::[\d.]+)+")
_MOST_CHOICES = 8


def find(roles: Roles) -> None:
    """Give a column the part of the times, and perhaps another that of the survivors' times."""
    filled = [column for column in roles.free if not column.is_empty]
    named = _named_as_times(filled)
    unsupported.refuse_named_bounds(roles, named[0] if len(named) == 1 else None)
    if lists := _failures_and_survivors(filled):
        roles.give("time", lists[0])
        roles.give("survivor_time", lists[1])
        return
    candidates = _with_rivals(named, filled) if named else _by_values(filled)
    dated = [column for column in filled if column.kind == "date"]
    on_a_calendar = [column for column in filled if column.holds_calendar_numbers]
    are_dates = len(on_a_calendar) > 1 and set(candidates) <= set(on_a_calendar)
    if len(candidates) == 1 and not are_dates and not _may_be_one_list(roles):
        (only,) = candidates
        vouched_for = only.kind == "duration" or (named and not only.suggests("repair"))
        if vouched_for or len(dated) < (2 if named else 1):
            roles.give("time", only)
            return
    raise _question(roles, candidates, filled)


def _named_as_times(filled: Sequence[Column]) -> list[Column]:
    """English names come first. One over words or dates counts only if nothing else could."""
    english = [c for c in filled if words.is_time(c.name) and c.kind != "date"]
    other = [c for c in filled if c.suggests("time") or durations.unit_in(c.name)]
    other = [c for c in other if not c.words & words.NOT_TIMES]
    for named in (english, other):
        usable = [
            c
            for c in named
            if (c.holds_amounts or c.starts_with_numbers)
            and not (c.is_coded and words.status_words(c.name))
        ]
        if any(c.is_numeric for c in usable):
            usable = [c for c in usable if c.holds_amounts and not _is_time_of_day(c)]
        if usable:
            return usable
    return english


def _is_time_of_day(column: Column) -> bool:
    return column.kind == "duration" and all(map(_TIME_OF_DAY.fullmatch, column.filled_sample))


def _with_rivals(named: list[Column], filled: Sequence[Column]) -> list[Column]:
    """Durations under any other name could be the lives too."""
    of_repairs = all(column.suggests("repair") for column in named)
    rivals = [
        c
        for c in filled
        if c not in named
        and not (c.is_covariate or c.suggests("repair"))
        and ((c.kind == "duration" and not _is_time_of_day(c)) or (of_repairs and _is_timed(c)))
    ]
    return named + rivals


def _is_timed(column: Column) -> bool:
    return column.kind == "duration" or (column.is_numeric and column.suggests("time"))


def _may_be_timed(column: Column) -> bool:
    return column.starts_with_numbers and not (column.is_covariate or column.is_index)


def _by_values(filled: Sequence[Column]) -> list[Column]:
    def is_spoken_for(column: Column) -> bool:
        return column.is_index or column.is_coded or bool(column.words & words.COUNTS)

    timed = [c for c in filled if c.kind == "duration" or _may_be_timed(c)]
    numeric = [c for c in filled if c.is_numeric and not is_spoken_for(c)]
    if timed and not all(map(_is_time_of_day, timed)):
        numeric = [c for c in numeric if not c.is_covariate]
    if len(filled) == 1 and filled[0].kind != "date":
        return list(filled)
    return timed + numeric


def _may_be_one_list(roles: Roles) -> bool:
    """Whether two nameless columns may be one, with decimal commas."""
    columns = roles.columns
    nameless = len(columns) == 2 and not any(c.name for c in columns)
    numeric = all(c.is_numeric and not c.is_coded for c in columns)
    return nameless and roles.table.separator == "," and numeric


def _failures_and_survivors(filled: Sequence[Column]) -> tuple[Column, Column] | None:
    """Two lists of times whose names say which is which, with nothing else that could be times."""
    lists = [c for c in filled if c.holds_amounts and not c.is_covariate]
    lists = [c for c in lists if not c.is_index or words.is_time(c.name)]
    if len(lists) != 2 or any(c.is_coded for c in lists):
        return None
    # Two full columns that are both called times may be two clocks of the same units.
    if all(words.is_time(c.name) and not c.blank.any() for c in lists):
        return None
    for failures, survivors in itertools.permutations(lists):
        says_failed = failures.words & words.FAILED and not failures.words & words.NEGATIONS
        says_survived = survivors.suggests("survival") and "survival" not in survivors.words
        if says_failed and says_survived and not survivors.has_small_codes:
            return failures, survivors
    return None


def date_pairs(columns: Sequence[Column]) -> list[Choice]:
    """The pairs of columns that could start and end each life."""
    pairs = list(itertools.permutations([c for c in columns if c.kind == "date"][:4], 2))
    serial = [c for c in columns if c.holds_calendar_numbers]
    pairs += itertools.permutations(serial[:4], 2)
    return [Choice(start=start.option, end=end.option) for start, end in pairs]


def _question(roles: Roles, candidates: Sequence[Column], filled: Sequence[Column]) -> Question:
    pairs, dated = date_pairs(filled), [c for c in filled if c.kind == "date"]
    offered = candidates or [c for c in filled if c.holds_amounts and not (pairs and c.is_coded)]
    if pairs:
        offered = [c for c in offered if not c.is_covariate]
    if len(offered) > 1 and all(c.is_whole for c in offered):  # they may count, at 1, 2, 3, ...
        offered = [*(c for c in filled[:1] if c not in offered and c.is_whole), *offered]
    choices = pairs + [Choice(time=c.option) for c in offered[:_MOST_CHOICES]]
    remark = ""
    if len(candidates) == 2:
        remark = unsupported.remark_on_pair(*candidates)
        nameless = len(filled) == 2 and not any(words.is_time(c.name) for c in candidates)
        if nameless or any(c.blank.any() for c in candidates):
            choices += _as_two_lists(candidates)
    if not any(c.name for c in roles.columns):
        choices.append(Choice("if every cell is a time", time="all"))
    if _may_be_one_list(roles):
        choices.append(Choice("if the commas are decimal marks", decimal=","))
    if len(dated) == 1:
        remark = f"The {dated[0].title} holds dates, but a life needs two: its start and its end."
    if pairs and not offered:
        return Question("The times may be the spans between two columns of dates.", choices)
    if len(candidates) + len(pairs) > 1:
        return Question("Several columns could hold the times.", choices, remark)
    return Question("No column clearly holds the times.", choices, remark)


def _as_two_lists(pair: Sequence[Column]) -> list[Choice]:
    units = {durations.unit_in(column.name) for column in pair} - {""}
    if len(units) > 1 or any(column.is_covariate for column in pair):
        return []
    return [
        Choice("if the second lists the survivors", time=a.option, survivor_time=b.option)
        for a, b in itertools.permutations(pair)
        if not (a.suggests("survival") or b.suggests("failure"))
    ]


def _tells_of_failure(column: Column) -> bool:
    """Whether a column is likely to be a status, or a count of failures."""
    if column.is_whole and column.suggests("failure"):
        return True
    return (column.is_coded or column.kind == "text") and suspects.is_plain_suspect(column)


def check_for_survivors(roles: Roles) -> None:
    """Stop if, with no status anywhere, another column may list the survivors' times."""
    time = roles.parts["time"]
    tallied = roles.parts.keys() & {"count", "survivor_count", "at_risk"}
    if roles.reading.event is not None or tallied or any(map(_tells_of_failure, roles.free)):
        return
    for column in roles.free:
        if not column.holds_amounts or column.is_covariate or column.has_small_codes:
            continue
        filled = ~column.blank
        ends_early = not filled.all() and (np.diff(filled.astype(np.int8)) <= 0).all()
        fills_the_gaps = time.blank.any() and filled[time.blank].all()
        like_named = len(column.name) == 1 or column.words & time.words  # as two groups are
        if (ends_early and not like_named) or fills_the_gaps or column.suggests("survival"):
            raise Question(
                f"The {column.title} may list the times of survivors.",
                [
                    Choice("if it does", survivor_time=column.option),
                    roles.ignoring(column, "if not"),
                ],
            )
