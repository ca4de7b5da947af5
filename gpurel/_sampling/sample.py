"""One replicate's observations, as recording arrays."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gpurel._program import build
from gpurel._program.traced import Traced, wrap

# The counter word of a draw is 256 * stream + part.
NULL, ALTERNATIVE, RESAMPLING = 0, 256, 512  # streams
LIFETIMES, CENSORING, SECOND_SAMPLE, GROUPING = (
    0,
    1,
    2,
    4,
)  # parts; a second sample has parts 2 and 3

STOPPED_AT_A_FAILURE = ("type2", "progressive")


@dataclass(frozen=True)
class Sample:
    """Sorted times. If the test stopped at a failure they are the failures alone."""

    time: Traced
    censoring: str = "none"
    event: Traced | None = None  # with Type-I and random censoring
    withdrawn: tuple[int, ...] = ()  # at each failure, if the test stopped at one
    stop: float | None = None  # with Type-I censoring
    second: Sample | None = None  # the next sample, for a statistic of several
    unsorted: Callable[[], Traced] | None = None  # the times in their order of observation
    members: tuple[Traced, ...] = ()  # if it pools several samples: 1 at each one's units

    @property
    def n(self) -> int:
        """The number of units on test."""
        return self.time.size + sum(self.withdrawn)

    def parts(self) -> list[Sample]:
        """This sample, and those that were `joined` to it."""
        parts = [self]
        while following := parts[-1].second:
            parts.append(following)
        return parts

    def units(self) -> tuple[Traced, Traced]:
        """The time and event flag of every unit, with failures first at ties."""
        if self.event is not None:
            return self.time, self.event
        if not self.withdrawn:
            return self.time, wrap(np.ones(self.n))
        time, event = with_withdrawals(self.time, self.withdrawn)
        return time, wrap(1.0 * event)

    def as_complete(self) -> Traced:
        """A complete sample with the same normalised spacings: exponential if the lifetimes are."""
        if not any(self.withdrawn):
            return self.time
        ratio = at_risk(self.withdrawn) / np.arange(self.time.size, 0, -1)
        return wrap(np.cumsum(ratio * np.diff(self.time, prepend=0)))


def part_of_sample(number: int) -> int:
    """The part from which each of several samples draws, counting from 0."""
    return 2 * number if 2 * number < GROUPING else 2 * number + 2


def joined(samples: Sequence[Sample]) -> Sample:
    """Samples as one statistic takes them together."""
    return functools.reduce(lambda rest, first: replace(first, second=rest), reversed(samples))


def pooled(samples: Sequence[Sample]) -> Sample:
    """The units of all the samples in one order of time, with failures first at ties."""
    count, units = len(samples), [sample.units() for sample in samples]
    times = np.concatenate([time for time, _ in units])
    codes = np.concatenate([count * (1 - event) + k for k, (_, event) in enumerate(units)])
    time, code = map(Traced, build.sort_by(wrap(times).node, wrap(codes).node))
    labels = code - count * (code >= count)
    return Sample(time, "random", wrap(1.0 * (code < count)), members=members_of(labels, count))


def members_of(labels: Any, count: int) -> tuple[Traced, ...]:
    return tuple(wrap(1.0 * (labels == k)) for k in range(count))


def with_withdrawals(failures: Any, withdrawn: tuple[int, ...]) -> tuple[Any, Any]:
    """The time and event flag of every unit, given the failures and the withdrawals at each."""
    owner = np.repeat(np.arange(failures.size), np.add(withdrawn, 1))
    return failures[owner], np.diff(owner, prepend=-1) > 0


def at_risk(withdrawn: Any) -> Any:
    """The units on test just before each failure."""
    return np.cumsum(np.add(withdrawn, 1)[..., ::-1], axis=-1)[..., ::-1]


def draws(size: int, word: int) -> Traced:
    """Standard exponentials in the order drawn."""
    return Traced(build.exponential(size, word))


def sorted_draws(on_test: Any, word: int) -> Traced:
    """Exponential order statistics from their spacings (Renyi 1953): there is nothing to sort."""
    return wrap(np.cumsum((1 / on_test) * draws(len(on_test), word)))


def ascending(x: Traced) -> Traced:
    return Traced(build.sort(x.node))


def lifetimes(x: Traced) -> Traced:
    """Sort times that are known not to be negative."""
    return Traced(build.sort(build.assume(x.node, nonnegative=True)))


def in_time_order(
    time: Traced, event: Traced, *, failures_first: bool = True
) -> tuple[Traced, Traced]:
    """Sort (time, event) pairs."""
    ties = wrap(1 - event) if failures_first else event
    times, flags = map(Traced, build.sort_by(time.node, ties.node))
    return times, wrap(1 - flags) if failures_first else flags
