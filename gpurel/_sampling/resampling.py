"""Bootstrap and permutation draws from observed data."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from gpurel._program import build
from gpurel._program.graph import Floats
from gpurel._program.traced import Traced, wrap
from gpurel._sampling import sample as draw
from gpurel._sampling.sample import Sample


def _sorted_table(values: Floats) -> Traced:
    return Traced(build.assume(build.constant(values), ascending=True))


def _indices(size: int, bound: int, part: int, *, ordered: bool) -> Traced:
    return Traced(build.integers(size, draw.RESAMPLING + part, bound, ordered=ordered))


def positions(n: int, part: int) -> Traced:
    """The positions that `bootstrap` draws, in the order drawn."""
    return _indices(n, n, part, ordered=False)


def at(positions: Traced, time: Floats, event: Any = None) -> Sample:
    """The units at sorted positions of sorted data."""
    x = _sorted_table(time)[positions]
    return Sample(x) if event is None else Sample(x, "random", wrap(1.0 * event)[positions])


def bootstrap(time: Floats, event: Any = None, part: int = draw.LIFETIMES) -> Sample:
    """Resample sorted data. Sorting the indices is much cheaper than sorting the values."""
    return at(_indices(time.size, time.size, part, ordered=True), time, event)


def as_observed(positions: Traced, time: Floats, event: Any = None) -> Sample:
    """The units at any positions of data in their order of observation."""
    x = wrap(time)[positions]
    if event is None:
        return Sample(draw.ascending(x), unsorted=lambda: x)
    ordered, flags = draw.in_time_order(x, wrap(1.0 * event)[positions])
    return Sample(ordered, "random", flags)


def in_order(time: Floats, event: Any, part: int, block: int = 1) -> Sample:
    """Resample circular blocks of a series (Politis and Romano 1992), keeping their order.

    Series of one length that draw from the same `part` get the same positions.
    """
    n = time.size
    starts = _indices(-(-n // block), n, part, ordered=False)
    drawn = starts[np.arange(n) // block] + np.arange(n) % block
    circle = np.arange(n + block - 1) % n
    return as_observed(drawn, time[circle], None if event is None else event[circle])


def permutation(pooled: Floats, size: int) -> Sample:
    """Split sorted pooled values at random into samples of `size` and of the rest."""
    n = pooled.size
    keys = draw.draws(n, draw.RESAMPLING)
    order = Traced(build.sort_by(keys.node, build.constant(np.arange(n)))[1])
    table = _sorted_table(pooled)

    def share(part: Traced) -> Sample:
        return Sample(table[draw.lifetimes(part)], unsorted=lambda: table[part])

    return draw.joined([share(order[:size]), share(order[size:])])


def relabelled(time: Floats, event: Any, sizes: Sequence[int]) -> Sample:
    """Deal sorted pooled units at random to samples of these sizes, and leave them in order."""
    keys, labels = draw.draws(time.size, draw.RESAMPLING), np.repeat(range(len(sizes)), sizes)
    dealt = Traced(build.sort_by(keys.node, build.constant(labels))[1])
    members = draw.members_of(dealt, len(sizes))
    return Sample(_sorted_table(time), "random", wrap(1.0 * event), members=members)


def swaps(first: Floats, second: Floats) -> Sample:
    """Exchange the two values of each pair, or leave them, with equal chances."""
    n, both = first.size, np.append(first, second)
    swapped = _indices(n, 2, draw.LIFETIMES, ordered=False)
    places = (wrap(n * side + np.arange(n)) for side in (swapped, 1 - swapped))
    return draw.joined([as_observed(each, both) for each in places])
