"""The permutations of each of SciPy's three types: all of them in turn, or some at random."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gpurel._backends.base import Array
from gpurel._errors import InputError
from gpurel._program import build
from gpurel._program.traced import Traced, wrap
from gpurel._sampling import enumeration, sample
from gpurel.scipy import _arguments
from gpurel.scipy._sources import Rearranged

_ABOVE_KEYS = 64  # no standard exponential draw reaches this
_MOST_PACKED = 2**10
_LOG_OF_COUNTLESS = 80  # larger counts are slow to work out, and no test goes through them


def independent(samples: Sequence[Array], most: float) -> tuple[Rearranged, int]:
    """Pooled observations are dealt out again. Each type gives its source and its count."""
    sizes = [x.shape[-1] for x in samples]
    tables = [np.concatenate(samples, axis=-1)] * len(samples)
    logarithm = _log_factorial(sum(sizes)) - sum(map(_log_factorial, sizes))
    if count := _count_if_all(most, logarithm, lambda: enumeration.count_splits(sizes)):
        number = enumeration.number(count)
        return Rearranged(tables, enumeration.splits(number, sizes), number), count
    order, ends = _shuffled(sum(sizes), 0), np.cumsum(sizes).tolist()
    positions = [order[end - size : end] for size, end in zip(sizes, ends, strict=True)]
    return Rearranged(tables, positions), int(most)


def pairings(samples: Sequence[Array], most: float) -> tuple[Rearranged, int]:
    """Each sample is put in an order of its own."""
    _arguments.require_paired(samples, "permutation_type is 'pairings'")
    n, k = samples[0].shape[-1], len(samples)
    if count := _count_if_all(most, k * _log_factorial(n), lambda: enumeration.count_orders(n, k)):
        number = enumeration.number(count)
        return Rearranged(samples, enumeration.orders(number, n, k), number), count
    return Rearranged(samples, [_shuffled(n, j) for j in range(k)]), int(most)


def samples(samples: Sequence[Array], most: float) -> tuple[Rearranged, int]:
    """Paired observations change samples. Those of a lone sample change signs."""
    _arguments.require_paired(samples, "permutation_type is 'samples'")
    if len(samples) == 1 and samples[0].dtype.kind == "u":
        raise InputError("Unsigned integers cannot change signs. Convert them with .astype(int).")
    columns = samples if len(samples) > 1 else [samples[0], -samples[0]]
    n, k, kept = samples[0].shape[-1], len(columns), len(samples)
    tables = [np.concatenate(columns, axis=-1)] * kept
    logarithm = n * _log_factorial(k)
    if count := _count_if_all(most, logarithm, lambda: enumeration.count_exchanges(n, k)):
        number = enumeration.number(count)
        return Rearranged(tables, enumeration.exchanges(number, n, k)[:kept], number), count
    return Rearranged(tables, _exchanged(n, k)[:kept]), int(most)


TYPES = {"independent": independent, "samples": samples, "pairings": pairings}


def _log_factorial(n: int) -> float:
    return math.lgamma(n + 1)


def _count_if_all(most: float, logarithm: float, count: Callable[[], int]) -> int:
    """The count of all arrangements if it is at most `most`, and otherwise 0."""
    if logarithm < _LOG_OF_COUNTLESS:
        return count() if count() <= most else 0
    if most == math.inf:
        raise InputError(
            f"An exact test would go through about 10^{logarithm / math.log(10):.0f} permutations. "
            "Draw some at random instead, with a finite n_resamples."
        )
    return 0


def _shuffled(n: int, number: int) -> Traced:
    """Positions in the order of their keys."""
    keys: Any = sample.draws(n, sample.RESAMPLING + sample.part_of_sample(number))
    if n > _MOST_PACKED:
        return Traced(build.sort_by(keys.node, build.constant(np.arange(n)))[1])
    # A plain sort is quicker, so each position rides in the fraction of its key, cut to 2**-36.
    packed = np.sort(np.floor(keys * 2.0**36) + np.arange(n) / _MOST_PACKED)
    return wrap((packed - np.floor(packed)) * _MOST_PACKED)


def _exchanged(n: int, k: int) -> list[Traced]:
    """For each of `k` samples, positions among all of them, end to end, that keep to their rows."""
    rows = np.arange(n)
    if k == 2:
        swapped = Traced(build.integers(n, sample.RESAMPLING, 2, ordered=False))
        return [wrap(n * side + rows) for side in (swapped, 1 - swapped)]
    keys = sample.draws(n * k, sample.RESAMPLING) + _ABOVE_KEYS * np.tile(rows, k)
    order = Traced(build.sort_by(keys.node, build.constant(np.arange(n * k)))[1])
    return [order[j::k] for j in range(k)]
