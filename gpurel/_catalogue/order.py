"""Finds out whether the order of the data matters to a user's function, and says so."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from gpurel._backends.base import Array
from gpurel._catalogue.entry import Entry
from gpurel._data.observed import Observed
from gpurel._errors import warn
from gpurel._recording.call import PLAIN_SUMMARIES
from gpurel._recording.recorder import one_by_one

_ROUNDING = 1e-6  # wide enough for a function that adds up in single precision
_LAST_BITS = 1e-15


def _differ(statistic: Entry, given: Sequence[Array], rearranged: Sequence[Array]) -> bool:
    both = [np.stack(versions) for versions in zip(given, rearranged, strict=True)]
    try:
        first, second = one_by_one(statistic.bound(statistic.parameters), *both)
    except Exception:  # a function that rejects one of the orders cannot be misled by it
        return False
    zero = _LAST_BITS * abs(given[0]).max()  # what is left of a sum that cancels exactly
    both_zero = np.maximum(abs(first), abs(second)) <= zero
    same = np.isclose(first, second, rtol=_ROUNDING, atol=0, equal_nan=True)
    return not np.all(same | both_zero)


def _changes(statistic: Entry, given: Sequence[Array], orders: Sequence[Array]) -> bool:
    """Whether the value changes by more than rounding when each array is put in its order."""

    def differs_on(arrays: Sequence[Array]) -> bool:
        rearranged = [x[order] for x, order in zip(arrays, orders, strict=True)]
        same = all(map(np.array_equal, arrays, rearranged))
        return not same and _differ(statistic, arrays, rearranged)

    def bent(k: int, x: Array) -> Array:
        is_flags = k >= statistic.takes.samples or np.isin(x, (0, 1)).all()
        return x if is_flags else x * (1 - (k + 1) * 1e-3 * np.sqrt(abs(x) / abs(x).max()))

    # A value that cancels to zero is all rounding. On slightly bent data it no longer cancels.
    return differs_on(given) and differs_on([bent(k, x) for k, x in enumerate(given)])


def sorting_matters(statistic: Entry, data: Sequence[Observed]) -> bool:
    """Whether a user's function has another value on the sorted data than on those given."""
    if (
        statistic.traits.builtin
        or statistic.traits.is_measure
        or statistic.formula in PLAIN_SUMMARIES
    ):
        return False
    if statistic.takes.samples < len(data):
        return any(sorting_matters(statistic, [observed]) for observed in data)
    if statistic.takes.has_flags:
        units = data[0].data
        order = np.lexsort((~units.event, units.time))
        return _changes(statistic, [units.time, 1.0 * units.event], [order, order])
    given = [observed.data.time[observed.data.event] for observed in data]
    if not _differ(statistic, given, list(map(np.sort, given))):  # much quicker than argsort
        return False
    return _changes(statistic, given, [np.argsort(x) for x in given])


def note_on_pairs(statistic: Entry, data: Sequence[Observed]) -> str:
    """A function of pairs that minds which pair comes first may have expected sorted samples."""
    if not statistic.takes.keeps_order or statistic.takes.samples < 2:
        return ""
    given = [observed.data.time for observed in data]
    if not _changes(statistic, given, [np.argsort(given[0], kind="stable")] * len(given)):
        return ""
    return "its value depends on the order of the pairs, which are not sorted"


def _may_be_pairs(statistic: Entry, data: Sequence[Observed]) -> bool:
    return statistic.takes.samples > 1 and len({observed.data.n for observed in data}) == 1


def _pairing_matters(statistic: Entry, data: Sequence[Observed]) -> bool:
    """Pairs that rise together survive sorting, and yet independent draws break them up."""
    if not _may_be_pairs(statistic, data):
        return False
    given = [observed.data.time for observed in data]
    if all((np.diff(x) >= 0).all() for x in given):
        return False
    positions = np.arange(given[0].size)
    return _changes(statistic, given, [positions, *[positions[::-1]] * (len(given) - 1)])


def warn_if_sorted(statistic: Entry, data: Sequence[Observed], *, has_blocks: bool = False) -> None:
    """Warn if a bare function gets sorted data, and minds their order.

    `has_blocks` says that the caller offers a block bootstrap for these data.
    """
    if not statistic.traits.bare or statistic.takes.keeps_order:
        return
    if not (sorting_matters(statistic, data) or _pairing_matters(statistic, data)):
        return
    remedies = []
    if _may_be_pairs(statistic, data):
        remedies.append("If the samples are pairs, give paired=True.")
    remedies.append("If it is meant for sorted data, declare it: gpurel.statistic(f, sort=True).")
    if not statistic.takes.has_flags and all(observed.kind == "none" for observed in data):
        if has_blocks:
            remedies.append("For a series whose values depend on each other, give block=LENGTH.")
        remedies.append(
            "To keep the order of independent values, use gpurel.statistic(f, sort=False)."
        )
    warn(
        f"{statistic.name} gets its data sorted, but its value depends on their order. "
        + " ".join(remedies)
    )
