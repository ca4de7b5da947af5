"""Every arrangement of some values, by its number: the positions that an exact test goes through.

Arrangements are numbered from 0 in lexicographic order, so number 0 leaves the data as they are.
The job must run in float64, since float32 cannot tell large numbers apart.

    number = enumeration.number(count := enumeration.count_splits(sizes))
    value = statistic(*(wrap(pooled)[at] for at in enumeration.splits(number, sizes)))
    job = simulator.job([value.node], [number.node])
    job.values(start, size, enumeration.numbers(start, size))
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from gpurel._errors import InputError, brief
from gpurel._program import build
from gpurel._program.graph import Floats
from gpurel._program.traced import Traced, wrap
from gpurel._sampling.sample import RESAMPLING

MOST = 2**31 - 1  # arrangements


def number(count: int) -> Traced:
    """The number of one of `count` arrangements. Pass its node to the job as an input.

    Until then it is a random draw, which gives the recorder arrangements to check a function on.
    """
    if count > MOST:
        raise InputError(
            f"An exact test can go through {MOST:,} arrangements, and the count here is "
            f"{brief(count)}. Draw some at random instead, with a smaller n_resamples."
        )
    return Traced(build.integers(1, RESAMPLING, count, ordered=False), ())


def numbers(start: int, count: int) -> Floats:
    """The input of a job for `count` arrangements from `start` on."""
    return np.arange(start, start + count, dtype=np.float64)[None]


def count_splits(sizes: Sequence[int]) -> int:
    """In how many ways pooled values split into samples of these sizes."""
    return math.prod(math.comb(sum(sizes[k:]), size) for k, size in enumerate(sizes))


def count_orders(n: int, samples: int = 1) -> int:
    """In how many ways samples of `n` values can each be put in order."""
    return int(math.factorial(n) ** samples)


def count_exchanges(rows: int, samples: int = 2) -> int:
    """In how many ways paired samples can exchange their values within each row."""
    return count_orders(samples, rows)


def splits(number: Traced, sizes: Sequence[int]) -> list[Traced]:
    """For each sample, the ascending positions of its values among the pooled ones."""
    radices = [math.comb(sum(sizes[k:]), size) for k, size in enumerate(sizes[:-1])]
    digits = _digits(number, radices)
    samples, left = [], wrap(np.arange(sum(sizes)))
    for k, size in enumerate(sizes[:-1]):
        chosen, others = map(_positions, _split(digits[k], left.size, size))
        samples.append(left[chosen] if k else chosen)
        left = left[others] if k else others
    return [Traced(build.assume(x.node, ascending=True)) for x in (*samples, left)]


def orders(number: Traced, n: int, samples: int = 1) -> list[Traced]:
    """For each sample, an order of the positions from 0 to ``n - 1``."""
    digits = _digits(number, [math.factorial(n)] * samples)
    return [_positions(_order(digits[k], n)) for k in range(samples)]


def exchanges(number: Traced, rows: int, samples: int = 2) -> list[Traced]:
    """For each sample, the positions of its values among all the samples, end to end.

    Its value in each row comes from that row of one of them.
    """
    digits = _digits(number, [math.factorial(samples)] * rows)
    return [_positions(source * rows + np.arange(rows)) for source in _order(digits, samples)]


def _positions(x: Any) -> Traced:
    return Traced(build.assume(wrap(x).node, nonnegative=True))


def _quotient(whole: Any, divisor: Any) -> Any:
    """The half keeps the floor right on a backend that divides through a reciprocal."""
    return np.floor((whole + 0.5) / divisor)


def _digits(number: Traced, radices: Sequence[int]) -> Any:
    """The digits of a number in mixed radices, the most significant first."""
    bases = np.array(radices, float)
    leading = _quotient(number, np.array([math.prod(bases[k + 1 :]) for k in range(bases.size)]))
    return leading - _quotient(leading, bases) * bases


def _order(number: Any, n: int) -> list[Any]:
    """The items of a permutation, from its Lehmer code. `number` may be a vector."""
    items: list[Any] = []
    for size in range(1, n + 1):
        rest = _quotient(number, size)
        first, number = number - rest * size, rest
        items = [first, *(item + (item >= first) for item in items)]
    return items


def _split(number: Any, n: int, size: int) -> tuple[Any, Any]:
    """A subset of ``range(n)`` and its complement. Only the smaller is found item by item."""
    if 2 * size > n:  # complements come in the reverse order
        others, chosen = _split(math.comb(n, size) - 1 - number, n, n - size)
        return chosen, others
    # In the combinatorial number system, the count of later subsets is a sum of binomials.
    later, items = math.comb(n, size) - 1 - number, []
    for left in range(size, 0, -1):
        binomials = wrap(np.array([math.comb(top, left) for top in range(n)], float))
        top = _count_up_to(binomials, later) - 1
        later = later - Traced(build.take(binomials.node, top.node), ())
        items.append(n - 1 - top)
    chosen, places = wrap(items), np.arange(n - size)
    return chosen, places + _count_up_to(chosen - np.arange(size), wrap(places))


def _count_up_to(ordered: Traced, limits: Traced) -> Any:
    return Traced(build.rank(ordered.node, limits.node, inclusive=True), limits.shape)
