"""Finds the column that tells failures from survivors. There is none only if none could."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from gpurel._reader import vocabulary as words
from gpurel._reader.options import Choice, Question
from gpurel._reader.roles import counts, flags, suspects
from gpurel._reader.roles.columns import Column, Roles, listed
from gpurel._reader.roles.times import Times

_ALL_FAILED = Choice("if every unit failed", event="none")


def find(roles: Roles, time: Column, times: Times) -> Column | None:
    plain = list(filter(suspects.is_plain_suspect, roles.free))
    plain.sort(key=lambda c: (not words.status_words(c.name), c.flags != {"0", "1"}))
    for column in plain:
        flags.refuse_other_censoring(column)
    named = [c for c in plain if words.status_words(c.name) and len(c.flags - {""}) == 2]
    if roles.reading.failure is not None or roles.reading.survivor is not None:
        return _the_one_meant(named or plain or _hidden(roles, time, times))
    clear = {c: failed for c in plain if (failed := flags.plain_failures(c, False)) is not None}
    best = _agreed(clear, named) if clear else None
    if times.marked.any() and not named:
        return best
    if best is None:
        doubtful = plain + [c for c in _hidden(roles, time, times) if c not in plain]
    elif len(best.flags) == 1:  # it tells nothing apart, so another column may
        doubtful = [
            c for c in _hidden(roles, time, times) if suspects.survivor_values(c, times.values)
        ]
    else:
        doubtful = []
    if doubtful:
        raise _question(doubtful, times, counts.as_tallies(roles, times.values))
    return best


def _hidden(roles: Roles, time: Column, times: Times) -> list[Column]:
    return [c for c in roles.free if suspects.is_hidden_suspect(c, time, times.values)]


def _the_one_meant(likely: Sequence[Column]) -> Column:
    if len(likely) != 1:
        choices = [Choice(event=column.option) for column in likely[:6]]
        raise Question("It is not clear which column holds that status.", choices)
    return likely[0]


def _like_the_first(column: Column) -> NDArray[np.bool_]:
    first = column.spellings[column.cells[0]]
    return column.cells.map(lambda cells: [column.spellings[cell] == first for cell in cells])


def _agreed(clear: dict[Column, set[str]], named: Sequence[Column]) -> Column:
    """The most telling of the clear columns, if all that are named as the status agree with it."""
    best = max(clear, key=lambda c: (len(c.flags) > 1, bool(words.status_words(c.name))))
    rivals = [column for column in named if column is not best]

    def first_row_failed(column: Column) -> bool:
        return column.spellings[column.cells[0]] in clear[column]

    def agrees(column: Column) -> bool:
        if column in clear and first_row_failed(column) != first_row_failed(best):
            return False
        return np.array_equal(_like_the_first(column), _like_the_first(best))

    if not all(map(agrees, rivals)):
        choices = [Choice(event=column.option) for column in [best, *rivals][:4]]
        if all(column in clear and column.suggests("failure") for column in [best, *rivals]):
            choices.append(Choice("if each marks a mode of failure", event=listed([best, *rivals])))
        raise Question("Several columns could hold the status, and they disagree.", choices)
    return best


def _question(doubtful: list[Column], times: Times, tallies: list[Choice]) -> Question:
    def rank(column: Column) -> int:
        if words.status_words(column.name) and len(column.flags) != 1:
            return 0
        return (
            1 if column.kind != "number" and suspects.survivor_values(column, times.values) else 2
        )

    first, *others = sorted(doubtful, key=rank)
    if first.is_empty:
        return Question(f"The {first.title} is empty. Fill it in.", [_ALL_FAILED])
    rivals = [Choice("if that is the status", event=column.option) for column in others[:3]]
    return flags.question(first, times.values, *rivals, *tallies, _ALL_FAILED)
