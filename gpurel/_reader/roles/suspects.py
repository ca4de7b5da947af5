"""Finds the columns that could tell failures from survivors, by their names and by their values."""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence

import numpy as np

from gpurel._program.graph import Floats
from gpurel._reader import vocabulary as words
from gpurel._reader.roles.columns import Column

_WORDS = words.FAILED | words.SURVIVED
_RARELY_BY_CHANCE = 0.2
_REMARKS_READ = 20_000


def _remarks(column: Column) -> Sequence[str]:
    if column.kind != "text":
        return []
    if column.spellings:
        return list(column.spellings)
    return list(
        itertools.islice(itertools.chain.from_iterable(column.cells.texts()), _REMARKS_READ)
    )


def _mentions_status(column: Column) -> bool:
    """Whether remarks such as "not yet failed" occur in it."""
    found = column.flags.union(*map(words.words, sorted(_remarks(column))[:200]))
    return any(len(word) > 2 for word in found & _WORDS)


def is_plain_suspect(column: Column) -> bool:
    """Whether it is named as a status, has the words of one, or has just two values."""
    if words.status_words(column.name) or column.flags & {"<", "<="} or _mentions_status(column):
        return True
    if column.words & words.GROUPS or not column.flags - {""}:
        return False
    two_words = len(column.flags) == 2 < len(column.cells) and column.kind == "text"
    return two_words or column.is_coded or column.flags <= _WORDS | words.OTHER_CENSORING


def is_hidden_suspect(column: Column, time: Column, times: Floats) -> bool:
    """Whether it could be a status of several values, perhaps in a language that gpurel lacks."""
    if column.is_index or column.is_empty or len(column.flags) == 1:
        return False
    if column.suggests("repair") and column.blank.any():  # no repair, so perhaps no failure
        return True
    if column.is_covariate:
        return column.suggests("remark") and any(map(_says_survival, _remarks(column)))
    if (
        column.suggests("survival")
        or column.suggests("foreign mode")
        or (column.suggests("removal") and column.kind == "text")
    ):
        return bool(column.spellings) or bool(column.blank.any())
    if column.holds_amounts:
        coded_from_zero = column.has_small_codes and bool(column.flags & {"0", ""})
        return coded_from_zero or longest_lived(column, times) is not None
    if column.cells.where(words.is_nothing).any():
        return not column.suggests("entry")
    if column.kind == "date":
        return False
    if survivor_values(column, times):
        return True
    in_english = words.is_english(time.name) or words.is_english(column.name)
    readable = in_english and "".join([column.name, *column.spellings]).isascii()
    return not readable and has_word_categories(column)


def has_word_categories(column: Column) -> bool:
    """Whether it has a few repeated words, and not labels such as A, B, C or "line 2"."""
    flags = sorted(column.flags)
    if column.kind != "text" or not 1 < len(flags) < min(len(column.cells), 20):
        return False
    letters = flags == [chr(ord("a") + k) for k in range(len(flags))]
    return not letters and not all(re.search(r"\d", flag) for flag in flags)


def longest_lived(column: Column, times: Floats) -> str | None:
    """The value that all units share which are tied at the longest time, as survivors are."""
    levels = column.cells.levels
    if levels is None or len(levels.names) > 20:
        return None
    last = np.flatnonzero(times == times.max())
    code = levels.codes[last[0]]
    if last.size < 2 or (levels.codes[last] != code).any():
        return None
    sharing, drawn = np.count_nonzero(levels.codes == code), np.arange(1, last.size)
    chance = np.prod((sharing - drawn) / (times.size - drawn))
    return levels.names[code] if chance <= _RARELY_BY_CHANCE else None


def survivor_values(column: Column, times: Floats) -> list[str]:
    """The cells that say that a unit did not fail, or else the one that behaves so."""

    is_text = column.kind == "text" and not column.flags <= words.TRUE | words.FALSE
    cells = _remarks(column) if is_text else list(filter(words.is_blank, column.spellings))
    if "f" in column.flags:  # only beside F do S and C mean survival
        letters = [cell for cell in cells if len(cell) == 1 and cell.casefold() in words.SURVIVED]
    else:
        letters = []
    if said := [c for c in cells if words.is_nothing(c) or _says_survival(c) or c in letters]:
        return said
    value = longest_lived(column, times) if len(column.flags) > 2 else None
    return [] if value is None else [value]


def _says_survival(cell: str) -> bool:
    flag, found = words.flag(cell), words.words(cell)
    if found & words.NEGATIONS and words.suggests("failure", cell):
        return True
    known = (len(flag) > 1 and flag in words.SURVIVED) or words.suggests("survival", cell)
    return flag in (">", ">=", "+") or (known and not found & words.FAILED)
