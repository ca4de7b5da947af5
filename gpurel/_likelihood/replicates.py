"""Samples from a fitted law that are censored as the data were.

They are drawn in the law's own units, so the truth is (a, b) = (0, 1).
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from gpurel._formulas import Vector, sums_to_the_end
from gpurel._likelihood.families import Family
from gpurel._likelihood.rows import Rows
from gpurel._program.graph import Floats
from gpurel._sampling import sample as draw

Counts = NDArray[np.intp]

_WORD = draw.NULL + draw.LIFETIMES
_OVERFLOW = 1e-9  # the chance that a group has more failures than slots


def stopped_at_a_failure(family: Family, observed: Rows) -> Rows:
    """The same failures and withdrawals as in the data, which have a row for each failure."""
    on_test = sums_to_the_end(observed.units)
    return observed._replace(y=family.inverse(draw.sorted_draws(on_test, _WORD)))


def stopped_by_time(family: Family, observed: Rows) -> Rows:
    """Groups of units, each with its limit. The data have a row for each time, in fitted units.

    A group has a slot for each failure that it could well have, and one row for its other units.
    A slot whose failure would come too late is a survivor too.
    """
    limits, sizes = _groups(observed)
    with np.errstate(over="ignore"):
        slots = _slots(sizes, -np.expm1(-family.cumulative(limits)))
    group = np.repeat(np.arange(sizes.size), slots)
    rank = np.arange(group.size) - (np.cumsum(slots) - slots)[group]
    spacings = (1 / (sizes[group] - rank)) * draw.draws(group.size, _WORD)
    z, rest = family.inverse(_sums_within_groups(spacings, rank)), sizes > slots
    return Rows(
        np.concatenate([np.minimum(z, limits[group]), limits[rest]]),
        np.concatenate([1.0 * (z <= limits[group]), np.zeros(rest.sum())]),
        np.concatenate([np.ones(group.size), (sizes - slots)[rest]]),
    )


def _groups(observed: Rows) -> tuple[Floats, Counts]:
    """Limits, with the units that share each, by the Kaplan-Meier law of the censoring times."""
    n, left = observed.units.sum(), observed.units - observed.failed
    exposed = sums_to_the_end(observed.units) - observed.failed  # failures come first
    limited = n * (1 - np.cumprod(1 - left / np.maximum(exposed, 1)))
    sizes = np.diff(np.floor(limited + (0.5 + 1e-9)), prepend=0, append=n).astype(np.intp)
    return np.append(observed.y, np.inf)[sizes > 0], sizes[sizes > 0]


def _slots(sizes: Counts, chances: Floats) -> Counts:
    """For each group, the least count that its failures are unlikely to exceed."""
    from scipy.special import betainc

    low, high = np.zeros_like(sizes), sizes.copy()
    while (at := np.flatnonzero(low < high)).size:
        middle = (low[at] + high[at]) // 2
        enough = betainc(middle + 1, sizes[at] - middle, chances[at]) <= _OVERFLOW
        high[at[enough]], low[at[~enough]] = middle[enough], middle[~enough] + 1
    return high


def _sums_within_groups(x: Vector, rank: Counts) -> Vector:
    """Running sums that start again wherever `rank` is 0, in steps that double.

    Subtracting from one running sum would lose the tiny hazards of a large group.
    """
    if rank[-1] == rank.size - 1:
        return np.cumsum(x)
    for shift in 2 ** np.arange(int(rank.max()).bit_length()):
        x = x + (rank >= shift) * np.concatenate([np.zeros(shift), x[:-shift]])
    return x
