"""Decides which rows are failures."""

from __future__ import annotations

import shlex
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gpurel import _names
from gpurel._errors import InputError
from gpurel._reader import vocabulary as words
from gpurel._reader.roles.times import Column, unsupported

_WORDS = words.FAILED | words.SURVIVED


def _failure_flags(column: Column, chosen: bool) -> set[str] | None:
    """The flags that mean failure, if the column leaves no doubt."""
    flags, name = column.flags - {""}, words.status_words(column.name)
    if flags and flags <= _WORDS and (chosen or name or flags & words.FAILED):
        return flags & words.FAILED
    truths = flags <= words.TRUE | words.FALSE
    qualified = any(word in words.NEGATIONS or word.isdigit() for word in column.words)
    if not flags or qualified or not (truths or flags <= {"0", "1"}):
        return None
    if truths and name and name <= words.SURVIVAL_NAMES:
        return flags & words.FALSE
    # Under a name such as "cens", 1 marks a failure in some files and a survivor in others.
    if any(
        word in words.SURVIVAL_NAMES or word.startswith(("cens", "surv", "susp"))
        for word in column.words
    ):
        return None
    of_failure = name & words.FAILURE_NAMES and not column.words & words.ABOUT_A_FAILURE
    return flags & (words.TRUE | {"1"}) if chosen or of_failure else None


def _mentions_status(column: Column) -> bool:
    """Whether remarks such as "not yet failed" occur in it."""
    remarks = [] if column.is_numeric else sorted(set(column.cells))[:200]
    found = column.flags.union(*map(words.words, remarks))
    return any(len(word) > 2 for word in found & _WORDS)


def _looks_like_status(column: Column) -> bool:
    if words.status_words(column.name) or _mentions_status(column):
        return True
    if column.words & words.GROUPS or not column.flags - {""}:
        return False
    two_words = len(column.flags) == 2 < len(column.cells) and not column.is_numeric
    return two_words or column.is_coded or column.flags <= _WORDS | words.OTHER_CENSORING


def _options(columns: Sequence[Column]) -> str:
    return " or ".join(f"--event {column.option}" for column in columns[:4])


def _ask(column: Column, may_be_other: bool, others: Sequence[Column] = ()) -> InputError:
    values = sorted(
        {flag: cell for cell, flag in sorted(column.spellings.items()) if cell}.values()
    )
    ways = [
        f"--event {column.option} --failure {shlex.quote(cell)}" for cell in values[:4] or ["VALUE"]
    ]
    if may_be_other:
        ways.append("--event none if every unit failed")
    rivals = f" The status could also be {_options(others)}." if others else ""
    if not any(column.cells):
        return InputError(
            f"The {column.title} is empty. Fill it in, or add --event none if every unit failed."
        )
    return InputError(
        f"The {column.title} may tell failures from survivors, but it is not clear which value "
        f"means failure (conventions differ). Add {' or '.join(ways)}.{rivals}"
    )


def _refuse_other_censoring(column: Column) -> None:
    if other := column.flags & words.OTHER_CENSORING:
        spelt_out = any(len(flag) > 5 for flag in other)
        if spelt_out or column.flags & words.FAILED or words.status_words(column.name):
            raise unsupported(f"The {column.title} has the flag {min(other)!r}")


def _split(column: Column) -> tuple[bool, ...]:
    first = column.spellings[column.cells[0]]
    return tuple(column.spellings[cell] == first for cell in column.cells)


def _agreed(clear: dict[Column, set[str]], named: Sequence[Column]) -> Column:
    """The most telling of the clear columns, if all that are named as the status agree with it."""
    best = max(clear, key=lambda c: (len(c.flags) > 1, bool(words.status_words(c.name))))
    rivals = list(dict.fromkeys([best, *named]))
    first_row = {c.spellings[c.cells[0]] in clear[c] for c in rivals if c in clear}
    if len(rivals) > 1 and (len(set(map(_split, rivals))) > 1 or len(first_row) > 1):
        raise InputError(
            f"Several columns could hold the status, and they disagree. Add {_options(rivals)}."
        )
    return best


def event_column(free: Sequence[Column], failure: Any, marked: bool) -> Column | None:
    """Find the column of flags. There is none only if nothing looks like one."""
    suspects = list(filter(_looks_like_status, free))
    suspects.sort(key=lambda c: (not words.status_words(c.name), c.flags != {"0", "1"}))
    for column in suspects:
        _refuse_other_censoring(column)
    named = [c for c in suspects if words.status_words(c.name) and len(c.flags - {""}) == 2]
    if failure is not None:
        if len(likely := named or suspects) == 1:
            return likely[0]
        raise InputError("--failure needs --event, to say which column holds that value.")
    clear = {c: failed for c in suspects if (failed := _failure_flags(c, False)) is not None}
    if clear:
        return _agreed(clear, named)
    if named or (suspects and not marked):
        raise _ask(suspects[0], True, suspects[1:])
    return None


def failures(column: Column, failure: Any, numbers: Sequence[int]) -> tuple[NDArray[np.bool_], str]:
    """Which rows failed, and a description of the rule."""
    if not column.spellings:
        raise InputError(
            f"The {column.title} has too many values to be a status. Choose another with --event."
        )
    _refuse_other_censoring(column)
    # "None" and "-" can name the failure mode of a survivor.
    unknown = (words.MISSING | {""}) - {"none", "-"}
    for cell in (cell for cell in column.spellings if cell.casefold() in unknown):
        row = numbers[column.cells.index(cell)]
        raise InputError(f"Row {row} has no status in {column.title}. Fill it in, or remove it.")
    failed = _failure_flags(column, True) if failure is None else _stated(column, failure)
    if failed is None:
        raise _ask(column, False)
    spelt = {flag: cell for cell, flag in column.spellings.items()}
    sides = (
        ", ".join(sorted(spelt[flag] for flag in side)) for side in (failed, column.flags - failed)
    )
    rule = "; ".join(
        f"{cells} = {what}"
        for cells, what in zip(sides, ("failure", "survivor"), strict=True)
        if cells
    )
    is_failure = {cell: flag in failed for cell, flag in column.spellings.items()}
    return np.array(
        [is_failure[cell] for cell in column.cells]
    ), f"status from {column.title} ({rule})"


def _stated(column: Column, failure: Any) -> set[str]:
    whole = (
        isinstance(failure, str)
        and words.flag(failure) in column.flags
        and not {*failure.split(",")} <= column.flags
    )
    values = (
        failure.split(",")
        if isinstance(failure, str) and not whole
        else _names.several(failure, "failure")
    )
    stated = {words.flag(str(value).strip()) for value in values}
    if absent := stated - column.flags:
        raise InputError(
            f"No row has {min(absent)!r} in {column.title}. Give --failure one of: "
            f"{', '.join(sorted(column.spellings)[:12])}."
        )
    return stated
