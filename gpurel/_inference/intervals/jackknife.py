"""The jackknife, which gives BCa its acceleration and studentizes estimates."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gpurel._backends import choice
from gpurel._backends.base import Array
from gpurel._engine.job import Job
from gpurel._errors import NotApplicableError
from gpurel._inference.intervals.estimator import Estimator
from gpurel._inference.intervals.pools import Pool
from gpurel._program import build
from gpurel._program.graph import Node
from gpurel._program.traced import Traced, wrap
from gpurel._recording.probes import compute
from gpurel._sampling import sample as draw
from gpurel._sampling.sample import Sample

FULL_JACKKNIFE = 1_000  # longer samples leave out one of `GROUPS` random groups at a time
GROUPS = 100
STUDENT_GROUPS = 20  # the jackknife inside every resample can afford no more
_VALUES_AT_ONCE = 2**22
Kept = Callable[[Pool, Array], Traced]  # from places in a random order to the pool's positions


def _with(samples: Sequence[list[Sample]], which: int, own: list[Sample]) -> list[Sample]:
    """The samples of all pools, with those of one replaced."""
    return [sample for k, some in enumerate(samples) for sample in (own if k == which else some)]


def _shuffled(n: int, seed: int) -> Array:
    """A random order from the stream, which unlike NumPy's generators never changes."""
    keys = Job(choice.on_cpu(), [build.exponential(n, draw.RESAMPLING + draw.GROUPING)], seed=seed)
    return np.argsort(keys.values(0, 1)[:, 0])


def _estimating(
    estimator: Estimator, pools: Sequence[Pool], which: int, kept: Traced, given: Node, workers: int
) -> Job:
    """A job for the estimate from the `kept` positions of one pool, which follow from `given`."""
    pool, whole = pools[which], [each.first(each.n) for each in pools]
    estimator(_with(whole, which, pool.first(kept.size)))  # checks it
    positions = Traced(build.assume(kept.node, ascending=True, nonnegative=True))
    value = estimator(_with(whole, which, pool.at(positions)))
    return Job(choice.on_cpu(), [value.node], [given], workers=workers)


def _without_each_unit(
    estimator: Estimator, pools: Sequence[Pool], which: int, workers: int
) -> Array:
    n, left_out = pools[which].n, build.placeholder(1)
    kept = wrap(np.arange(n - 1) + (np.arange(n - 1) >= Traced(left_out, ())))
    job = _estimating(estimator, pools, which, kept, left_out, workers)
    return job.values(0, n, np.arange(n, dtype=float)[None])


def _without_each_group(
    estimator: Estimator, pools: Sequence[Pool], which: int, seed: int, workers: int
) -> Array:
    n = pools[which].n
    groups = _shuffled(n, seed)[: n - n % GROUPS].reshape(GROUPS, -1)
    positions = build.placeholder(n - groups.shape[1])
    job, results = _estimating(estimator, pools, which, Traced(positions), positions, workers), []
    for some in np.array_split(groups, min(len(groups), 1 + len(groups) * n // _VALUES_AT_ONCE)):
        keep = np.ones((len(some), n), bool)
        np.put_along_axis(keep, some, False, axis=1)
        kept = np.broadcast_to(np.arange(n, dtype=float), keep.shape)[keep].reshape(len(some), -1)
        results.append(job.values(0, len(some), kept.T))
    return np.concatenate(results, axis=1)


def acceleration(
    estimator: Estimator, pools: Sequence[Pool], seed: int, workers: int
) -> tuple[Array, str]:
    """BCa's acceleration for each component, from the jackknife, and a note on how."""
    cubes = squares = np.zeros(1)
    note = ""
    for which, pool in enumerate(pools):
        is_plain = not pool.in_order and pool.data[0].kind == "none"
        values = estimator.leave_one_out(pool.data[0].time) if is_plain else None
        if values is not None:
            values = np.atleast_2d(values) * (-1) ** which
        else:
            try:
                if pool.n <= FULL_JACKKNIFE:
                    values = _without_each_unit(estimator, pools, which, workers)
                else:
                    values = _without_each_group(estimator, pools, which, seed, workers)
                    note = f"grouped jackknife ({GROUPS} groups)"
            except NotApplicableError:  # one value fewer is too few for the statistic
                return np.full(1, np.nan), ""
        with np.errstate(all="ignore"):
            influence = (values.mean(axis=1, keepdims=True) - values) * (1 - 1 / values.shape[1])
            influence *= np.ptp(values, axis=1, keepdims=True) > 1e-13 * abs(values[:, :1])
            squares, cubes = (
                squares + np.sum(influence**2, axis=1),
                cubes + np.sum(influence**2 * influence, axis=1),
            )
    with np.errstate(all="ignore"):
        return cubes / (6 * squares**1.5), note


def jackknife_error(
    estimator: Estimator, pools: Sequence[Pool], samples: Sequence[list[Sample]], kept: Kept | None
) -> Traced:
    """Record the jackknife standard error on the `samples` of each pool."""
    variance: Any = 0.0
    for which, (pool, (sample, *partners)) in enumerate(zip(pools, samples, strict=True)):
        is_plain = sample.event is None and not partners
        values = estimator.leave_one_out(sample.time) if is_plain else None
        if values is not None:
            variance = variance + (pool.n - 1) * np.var(values)
            continue
        if kept is None or pool.n < 2:
            raise NotApplicableError(
                "With blocks, a parametric law or one observation, a studentized interval needs a "
                "static cumulative measure of one sample. Use method='basic'."
            )
        count, estimates = min(pool.n, STUDENT_GROUPS), []
        for group in range(count):
            positions = kept(pool, np.flatnonzero(np.arange(pool.n) % count != group))
            estimates.append(estimator(_with(samples, which, pool.at(positions))))
        # Taken from the first, equal estimates leave an error of exactly 0, and no rounding.
        estimates = [value - estimates[0] for value in estimates]
        mean = sum(estimates) / count
        variance = variance + sum((value - mean) ** 2 for value in estimates) * (1 - 1 / count)
    return wrap(np.sqrt(variance))


def observed_error(estimator: Estimator, pools: Sequence[Pool], seed: int) -> Array:
    """The standard error of the estimate, by the same rule as in every resample."""
    shuffled = functools.cache(lambda n: _shuffled(n, seed))

    def kept(pool: Pool, places: Array) -> Traced:
        return draw.lifetimes(wrap(shuffled(pool.n)[places]))

    error = jackknife_error(estimator, pools, [pool.first(pool.n) for pool in pools], kept)
    (values,) = compute([error.node])
    return values[0]  # of the one replicate
