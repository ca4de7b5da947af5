"""Decides which rows are failures."""

from __future__ import annotations

import shlex
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gpurel import _names
from gpurel._data import vocabulary as words
from gpurel._data.roles import Column, unsupported
from gpurel._errors import InputError


def _failure_flags(column: Column, chosen: bool) -> set[str] | None:
    """The flags that mean failure, if the column leaves no doubt."""
    flags, name = column.flags - {""}, column.words
    plain = not name & words.NEGATIONS and not any(word.isdigit() for word in name)
    of_survival = any(
        word in words.SURVIVAL_NAMES or word.startswith(("cens", "surv", "susp")) for word in name
    )
    if flags == {"f"} and of_survival:  # "failed" and "not censored" agree
        return flags
    if (
        flags
        and flags <= words.FAILED | words.SURVIVED
        and (chosen or flags & words.FAILED or words.is_status(column.name))
    ):
        return flags & words.FAILED
    truth = flags <= words.TRUE | words.FALSE
    if not (flags and plain and (truth or flags <= {"0", "1"})):
        return None
    if of_survival:
        return (
            flags & words.FALSE
            if truth and name & words.SURVIVAL_NAMES and not name & words.FAILURE_NAMES
            else None
        )
    about_else = name & {"mode", "type", "cause", "code", "id"} or (
        name & {"e", "d"} and len(name) > 1
    )
    return (
        flags & (words.TRUE | {"1"})
        if chosen or (name & words.FAILURE_NAMES and not about_else)
        else None
    )


def _looks_like_status(column: Column) -> bool:
    flags = column.flags
    if not any(column.cells):
        return words.is_status(column.name)
    remarks = (
        set()
        if column.is_numeric
        else flags | words.words(" ".join(list(set(column.cells))[:200]), 20_000)
    )
    telling = {word for word in remarks if len(word) > 2} & (words.SURVIVED | words.FAILED)
    if words.is_status(column.name) or telling:
        return True
    if column.words & words.GROUPS:
        return False
    two_words = len(flags) == 2 < len(column.cells) and not column.is_numeric
    return (
        two_words
        or column.is_coded
        or bool(flags and flags <= words.FAILED | words.SURVIVED | words.OTHER_CENSORING)
    )


def _ask(column: Column, may_be_other: bool, others: Sequence[Column] = ()) -> InputError:
    if not any(column.cells):
        return InputError(
            f"The {column.title} is empty. Fill it in, or add --event none if every unit failed."
        )
    shown = sorted({flag: cell for cell, flag in sorted(column.spellings.items()) if cell}.values())
    ways = " or ".join(
        f"--event {column.option} --failure {shlex.quote(cell)}" for cell in shown[:4]
    )
    rivals = (
        f" The status could also be {', '.join('--event ' + c.option for c in others[:4])}."
        * bool(others)
    )
    return InputError(
        f"The {column.title} may tell failures from survivors, but it is not clear which value "
        "means failure (conventions differ). Add "
        f"{ways or '--event ' + column.option + ' --failure VALUE'}"
        + (", or --event none if every unit failed." if may_be_other else ".")
        + rivals
    )


def _refuse_other_censoring(column: Column) -> None:
    if other := column.flags & words.OTHER_CENSORING:
        spelt_out = any(len(flag) > 5 for flag in other)
        if spelt_out or column.flags & words.FAILED or words.is_status(column.name):
            raise unsupported(f"The {column.title} has the flag {min(other)!r}")


def event_column(free: Sequence[Column], failure: Any, marked: bool) -> Column | None:
    """Find the column of flags. There is none only if nothing looks like one."""
    suspects = sorted(
        filter(_looks_like_status, free),
        key=lambda c: (not words.is_status(c.name), c.flags != {"0", "1"}),
    )
    for column in suspects:
        _refuse_other_censoring(column)
    named = [c for c in suspects if words.is_status(c.name) and len(c.flags - {""}) == 2]
    clear = {c: failed for c in suspects if (failed := _failure_flags(c, False)) is not None}
    if failure is not None:
        if len(likely := named or suspects) == 1:
            return likely[0]
        raise InputError("--failure needs --event, to say which column holds that value.")
    if clear:
        # Columns that name the status must all agree. One that is constant says the least.
        best = max(clear, key=lambda c: (len(c.flags) > 1, words.is_status(c.name)))
        splits = {
            tuple(c.spellings[cell] == c.spellings[c.cells[0]] for cell in c.cells)
            for c in [best, *named]
            if c in clear or len(best.flags) == 1
        }
        verdicts = {c.spellings[c.cells[0]] in clear[c] for c in [best, *named] if c in clear}
        if len(splits) == len(verdicts) == 1:
            return best
        raise InputError(
            "Several columns tell failures from survivors, and they disagree. Add "
            f"{' or '.join('--event ' + c.option for c in dict.fromkeys([best, *named]))}."
        )
    if suspects and not (marked and not named):
        raise _ask(suspects[0], True, suspects[1:])
    return None


def failures(column: Column, failure: Any, numbers: Sequence[int]) -> tuple[NDArray[np.bool_], str]:
    """Which rows failed, and a description of the rule."""
    if not column.spellings:
        raise InputError(
            f"The {column.title} has too many values to be a status. Choose another with --event."
        )
    _refuse_other_censoring(column)
    for cell, number in (
        zip(column.cells, numbers, strict=False) if column.flags & (words.MISSING | {""}) else ()
    ):
        if not cell or cell.casefold() in words.MISSING - {"none", "-"}:
            raise InputError(
                f"Row {number} has no status in {column.title}. Fill it in, or remove the row."
            )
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
