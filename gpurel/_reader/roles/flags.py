"""Decides which rows of a status column are failures, or asks."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gpurel import _names
from gpurel._errors import InputError, warn
from gpurel._program.graph import Floats
from gpurel._reader import vocabulary as words
from gpurel._reader.cells import first_true
from gpurel._reader.options import Choice, Question, Reading
from gpurel._reader.roles import suspects, unsupported
from gpurel._reader.roles.columns import Column

BLANK = "blank"  # the word for an empty cell, or for one such as NA
_MOST_LISTED = 8


@dataclass(frozen=True)
class Status:
    failed: NDArray[np.bool_]
    rule: str


def plain_failures(column: Column, chosen: bool) -> set[str] | None:
    """The flags that mean failure, if the column leaves no doubt. The user may have `chosen` it."""
    flags, name = column.flags - {""}, words.status_words(column.name)
    if not flags:
        return None
    if flags <= words.FAILED | words.SURVIVED and (chosen or name or flags & words.FAILED):
        # C and S could be complete and suspended.
        return None if flags == {"c", "s"} else flags & words.FAILED
    are_truths = flags <= words.TRUE | words.FALSE
    qualified = any(word in words.NEGATIONS or word.isdigit() for word in column.words)
    if qualified or not (are_truths or flags <= {"0", "1"}):
        return None
    if are_truths and name and name <= words.SURVIVAL_NAMES:
        return flags & words.FALSE
    # Under a name such as "cens", 1 marks a failure in some files and a survivor in others.
    if column.words & words.SURVIVAL_NAMES or column.suggests("survival"):
        return None
    of_failure = name & words.FAILURE_NAMES and not column.words & words.ABOUT_A_FAILURE
    return flags & (words.TRUE | {"1"}) if chosen or of_failure else None


def refuse_other_censoring(column: Column) -> None:
    if (
        column.words & {"left", "interval"}
        and column.suggests("survival")
        and column.flags & {"1", *words.TRUE}
    ):
        raise unsupported.refusal(f"The {column.title} marks some rows")
    if other := column.flags & words.OTHER_CENSORING:
        spelt_out = any(len(flag) > 5 or flag[0] == "<" for flag in other)
        if spelt_out or column.flags & words.FAILED or words.status_words(column.name):
            raise unsupported.refusal(f"The {column.title} has the flag {min(other)!r}")


def _key(cell: str) -> str:
    return "" if words.is_blank(cell) else words.flag(cell)


def _spelt(cells: Iterable[str]) -> list[str]:
    """One spelling of each value, in order."""
    by_key = {_key(cell): cell for cell in sorted(cells)}
    return sorted(cell if key else BLANK for key, cell in by_key.items())


def answers(column: Column, times: Floats) -> list[Choice]:
    """The ways to say which of a column's values mean failure."""
    if not column.spellings:
        return [Choice("if a blank marks a survivor", event=column.option, survivor=BLANK)]
    values = [cell for cell in _spelt(column.spellings) if cell != BLANK]
    survivors = _spelt(suspects.survivor_values(column, times))
    modes = [cell for cell in values if cell not in survivors]
    if survivors == [BLANK] and 0 < len(values) <= 2 and column.kind != "date":
        return _with_blanks(column, values)
    if survivors:
        return [_all_but(column, survivors, modes)]
    if column.kind == "date":
        return []
    if len(values) <= 2:
        return [Choice(event=column.option, failure=cell) for cell in values]
    if column.is_numeric:
        # One code may be the failure, or the lowest or the highest the survivor.
        values.sort(key=lambda cell: (len(cell.lstrip("-")), cell))
        sets = [*values[:4], ",".join(values[1:]), ",".join(values[:-1])]
        return [Choice(event=column.option, failure=cells) for cells in sets]
    return [Choice(event=column.option, survivor=cell) for cell in values[:_MOST_LISTED]]


def _with_blanks(column: Column, values: list[str]) -> list[Choice]:
    """One mark may stand for either side, and beside two a blank may just be a gap."""
    sets = [",".join(values), *([BLANK] if len(values) == 1 else [])]
    if len(values) == 2 and column.is_numeric:
        sets = [*values, *sets]
    return [Choice(event=column.option, failure=cells) for cells in sets]


def _all_but(column: Column, survivors: list[str], modes: list[str]) -> Choice:
    if not modes and BLANK in survivors:  # the survivors alone are marked
        return Choice(event=column.option, failure=BLANK)
    blank_among_others = BLANK in survivors and len(survivors) > 1
    listable = 0 < len(modes) <= _MOST_LISTED and not any("," in cell for cell in modes)
    if listable and not blank_among_others and column.kind != "date":
        return Choice(event=column.option, failure=",".join(modes))
    return Choice(event=column.option, survivor=",".join(survivors))


def question(column: Column, times: Floats, *more: Choice) -> Question:
    return Question(
        f"The {column.title} may tell failures from survivors, but it is not clear which value "
        "means failure (conventions differ).",
        [*answers(column, times), *more],
        "Check that the failures are just those." if len(column.flags) > 3 else "",
    )


def status(column: Column, reading: Reading, times: Floats) -> Status:
    """Which rows failed. A blank is a survivor only if the user says so, or nothing else is."""
    if not column.spellings:
        return _by_survivors_alone(column, reading, times)
    refuse_other_censoring(column)
    keys = set(map(_key, column.spellings))
    failed, survived = (
        _stated(column, given, keys) for given in (reading.failure, reading.survivor)
    )
    if failed is None and survived is not None:
        failed = keys - survived - {""}
    if failed is None:
        failed = plain_failures(column, chosen=True)
        if failed is None or ("" in keys and keys - {""} <= failed):
            raise question(column, times)
    if survived is None:
        survived = (keys - failed - {""}) or keys - failed
        _warn_of_a_third_code(column, reading, survived)
    _check_rows(column, failed, survived)
    sides = {"failure": failed, "survivor": survived}
    listed = {
        side: _spelt(cell for cell in column.spellings if _key(cell) in own)
        for side, own in sides.items()
    }
    rule = "; ".join(f"{_shortened(cells)} = {side}" for side, cells in listed.items() if cells)
    is_failure = column.cells.map(lambda cells: [_key(cell) in failed for cell in cells])
    return Status(is_failure, f"status from {column.title} ({rule})")


def _shortened(cells: list[str]) -> str:
    return ", ".join(cells) if len(cells) <= _MOST_LISTED else f"{len(cells)} values"


def _check_rows(column: Column, failed: set[str], survived: set[str]) -> None:
    if both := failed & survived:
        raise InputError(f"{min(both) or BLANK!r} cannot mean both failure and survival.")
    unnamed = column.cells.map(lambda cells: [_key(c) not in failed | survived for c in cells])
    if (position := first_true(unnamed)) is not None:
        row, cell = column.row(position), column.cells[position]
        if _key(cell):
            raise InputError(
                f"{row} has {cell!r} in {column.title}, which was named neither as a failure nor "
                "as a survivor. Add it to one of them."
            )
        survivors = _spelt(c for c in column.spellings if _key(c) in survived | {""})
        raise Question(
            f"{row} has no status in {column.title}. Fill it in, or remove it.",
            [Choice("if a blank marks a survivor", survivor=",".join(survivors))],
        )


def _warn_of_a_third_code(column: Column, reading: Reading, survived: set[str]) -> None:
    # In CDISC's CNSR every positive code is a reason for right censoring.
    if (
        reading.failure is None
        or not column.is_numeric
        or len(survived) < 2
        or "cnsr" in column.words
    ):
        return
    codes = sorted(survived)
    warn(
        f"The {column.title} has a third code: {' and '.join(codes)} were all taken for survivors. "
        "If one means left or interval censoring, as -1 and 2 often do, the results are wrong. If "
        f"not, add {Choice(survivor=','.join(codes))}."
    )


def _listed(given: Any, name: str) -> list[str]:
    items = given.split(",") if isinstance(given, str) else _names.several(given, name)
    return ["" if item is None else str(item).strip() for item in items]


def _stated(column: Column, given: Any, keys: set[str]) -> set[str] | None:
    """The flags that an option names: one value, which may hold commas, or a list."""
    if given is None:
        return None
    whole = isinstance(given, str) and _key(given) in keys and not {*given.split(",")} <= keys
    stated = {_key(value) for value in ([given] if whole else _listed(given, "The status"))}
    if BLANK not in keys and BLANK in stated:
        stated = stated - {BLANK} | {""}
    if absent := stated - keys - {""}:
        raise InputError(
            f"No row has {min(absent)!r} in {column.title}. Its values are: "
            f"{', '.join(_spelt(column.spellings)[:12])}."
        )
    return stated


def _by_survivors_alone(column: Column, reading: Reading, times: Floats) -> Status:
    """A column of many values, such as dates of failure, is a status by what survivors have."""
    if reading.survivor is None or reading.failure is not None:
        raise Question(
            f"The {column.title} has too many values to be a list of statuses.",
            answers(column, times) if column.blank.any() else [],
            "Check that it is the right column.",
        )
    named = _listed(reading.survivor, "survivor")
    keys = {"" if value == BLANK else _key(value) for value in named}
    survived = column.cells.where(lambda cell: _key(cell) in keys)
    if not survived.any():
        raise InputError(f"No row has {named[0]!r} in {column.title}. Check its spelling.")
    listed = ", ".join(value or BLANK for value in named)
    return Status(~survived, f"status from {column.title} ({listed} = survivor)")
