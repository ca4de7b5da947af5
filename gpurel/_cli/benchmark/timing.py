"""Times one workload in one implementation, with its compilation apart."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any, NamedTuple

SECONDS = 0.25  # that a timed call should take
_MOST_GROWTH = 30


class Timing(NamedTuple):
    compiling: float  # seconds, with all else that only a first call does
    replicates: int
    seconds: float
    first: Any  # the answer from the fewest replicates
    last: Any  # and from all of them


def _timed(run: Callable[[int], Any], count: int) -> tuple[float, Any]:
    """Each answer is a NumPy array on the host, so the device has finished when the clock stops."""
    began = time.perf_counter()
    answer = run(count)
    return time.perf_counter() - began, answer


def measure(run: Callable[[int], Any], fewest: int, most: int) -> Timing:
    """The better of two calls, with enough replicates to outweigh the fixed cost."""
    cold, first = _timed(run, fewest)
    seconds, last = _timed(run, count := fewest)
    compiling = max(0.0, cold - seconds)
    while seconds < SECONDS / 2 and count < most:
        count = min(most, int(count * min(_MOST_GROWTH, SECONDS / seconds)))
        seconds, last = _timed(run, count)
    if count > fewest:
        seconds = min(seconds, _timed(run, count)[0])
    return Timing(compiling, count, seconds, first, last)
