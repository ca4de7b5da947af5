"""Says when there are too few resamples for an interval's level."""

from __future__ import annotations

import math

from gpurel._errors import warn
from gpurel._inference.intervals.limits import Interval

TOO_FEW = "too few resamples"  # the words by which such a note is known
_BEYOND_A_LIMIT = 25  # replicates: what 999 resamples leave at 95%
_BEYOND_A_MOVED_LIMIT = 5  # BCa often moves a level far out, so it is asked for less
_FOR_A_STANDARD_ERROR = 50
_MOST_TO_SUGGEST = 10**7


def note(interval: Interval, tail: float, band_tail: float | None) -> str:
    """`tail` lies beyond a limit before BCa moves it. A band's is never below `band_tail`."""
    count = interval.resamples
    if not count:
        return ""
    if interval.method == "normal" and band_tail is None:
        is_short = count < _FOR_A_STANDARD_ERROR
        return _note("a standard error", 2 * _FOR_A_STANDARD_ERROR) if is_short else ""
    if (count + 1) * tail < _BEYOND_A_LIMIT - 1e-6:
        what = "this level" if band_tail is None else "this band"
        return _note(what, _BEYOND_A_LIMIT / (band_tail or tail))
    if interval.method == "bca" and (count + 1) * interval.tail < _BEYOND_A_MOVED_LIMIT:
        return _note("the level to which BCa moves a limit", _BEYOND_A_LIMIT / interval.tail)
    return ""


def _note(what: str, needed: float) -> str:
    if needed > _MOST_TO_SUGGEST:
        return f"{TOO_FEW} for {what}: use a lower level or another method"
    step = 10 ** math.floor(math.log10(needed))
    return f"{TOO_FEW} for {what}: use {math.ceil(needed / step - 1e-6) * step:,} or more"


def warn_of(notes: str) -> None:
    """Repeat as a warning the first of these notes that asks for more resamples."""
    if found := [part for part in notes.split("; ") if part.startswith(TOO_FEW)]:
        warn(f"There are {found[0]}.")
