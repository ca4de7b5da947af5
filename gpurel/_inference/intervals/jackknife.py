"""The jackknife, which gives BCa its acceleration and studentizes estimates."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gpurel._backends import choice
from gpurel._backends.base import Array
from gpurel._data.observed import Observed
from gpurel._engine.job import Job
from gpurel._errors import NotApplicableError
from gpurel._inference.intervals.estimator import Estimator
from gpurel._program import build
from gpurel._program.traced import Traced, wrap
from gpurel._recording.recorder import compute
from gpurel._sampling import resampling
from gpurel._sampling import sample as draw
from gpurel._sampling.sample import Sample

FULL_JACKKNIFE = 1_000  # longer samples leave out one of `GROUPS` random groups at a time
GROUPS = 100
STUDENT_GROUPS = 20  # the jackknife inside every resample can afford no more
_VALUES_AT_ONCE = 2**22


def _at(observed: Observed, positions: Traced) -> Sample:
    return resampling.at(
        positions, observed.time, None if observed.kind == "none" else observed.event
    )


def _shuffled(n: int, seed: int) -> Array:
    """A random order from the stream, which unlike NumPy's generators never changes."""
    keys = Job(choice.on_cpu(), [build.exponential(n, draw.RESAMPLING + draw.GROUPING)], seed=seed)
    return np.argsort(keys.values(0, 1)[:, 0])


def _without_each_group(
    estimator: Estimator, data: Sequence[Observed], which: int, seed: int, workers: int
) -> Array:
    """The estimates with each value, or each random group, of one sample left out."""
    n = data[which].data.n
    groups = (
        np.arange(n)[:, None]
        if n <= FULL_JACKKNIFE
        else _shuffled(n, seed)[: n - n % GROUPS].reshape(GROUPS, -1)
    )
    positions = build.assume(
        build.placeholder(n - groups.shape[1]), ascending=True, nonnegative=True
    )
    samples = [_at(d, Traced(positions)) if k == which else d.sample() for k, d in enumerate(data)]
    estimator(
        [_at(d, wrap(np.arange(s.n))) for d, s in zip(data, samples, strict=True)]
    )  # checks it
    job = Job(choice.on_cpu(), [estimator(samples).node], [positions], workers=workers)
    results = []
    for some in np.array_split(groups, min(len(groups), 1 + len(groups) * n // _VALUES_AT_ONCE)):
        keep = np.ones((len(some), n), bool)
        np.put_along_axis(keep, some, False, axis=1)
        kept = np.broadcast_to(np.arange(n, dtype=float), keep.shape)[keep].reshape(len(some), -1)
        results.append(job.values(0, len(some), kept.T))
    return np.concatenate(results, axis=1)


def acceleration(
    estimator: Estimator, data: Sequence[Observed], seed: int, workers: int
) -> tuple[Array, str]:
    """BCa's acceleration for each component, from the jackknife, and a note on how."""
    cubes = squares = np.zeros(1)
    note = ""
    for which, observed in enumerate(data):
        values = estimator.leave_one_out(observed.time) if observed.kind == "none" else None
        if values is not None:
            values = np.atleast_2d(values) * (-1) ** which
        else:
            try:
                values = _without_each_group(estimator, data, which, seed, workers)
            except NotApplicableError:  # one value fewer is too few for the statistic
                return np.full(1, np.nan), ""
            note = (
                f"grouped jackknife ({GROUPS} groups)" if observed.data.n > FULL_JACKKNIFE else note
            )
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
    estimator: Estimator,
    data: Sequence[Observed],
    samples: Sequence[Sample],
    order: Callable[[int], Traced] | None,
) -> Traced:
    """Record the jackknife standard error. `order` gives a sample's positions in random order."""
    variance: Any = 0.0
    for which, sample in enumerate(samples):
        values = estimator.leave_one_out(sample.time) if sample.event is None else None
        if values is not None:
            variance = variance + (sample.n - 1) * np.var(values)
            continue
        if order is None or sample.n < 2:
            raise NotApplicableError(
                "With blocks, a parametric law or one observation, a studentized interval needs a "
                "static cumulative measure. Use method='basic'."
            )
        count, positions, estimates = min(sample.n, STUDENT_GROUPS), order(which), []
        for group in range(count):
            kept = draw.lifetimes(positions[np.flatnonzero(np.arange(sample.n) % count != group)])
            estimates.append(
                estimator([*samples[:which], _at(data[which], kept), *samples[which + 1 :]])
            )
        mean = sum(estimates) / count
        variance = variance + sum((value - mean) ** 2 for value in estimates) * (1 - 1 / count)
    return wrap(np.sqrt(variance))


def observed_error(estimator: Estimator, data: Sequence[Observed], seed: int) -> Array:
    """The standard error of the estimate, by the same rule as in every resample."""
    samples = [_at(observed, wrap(np.arange(observed.data.n))) for observed in data]
    error = jackknife_error(
        estimator, data, samples, lambda k: wrap(_shuffled(data[k].data.n, seed))
    )
    return compute([error.node])[0][0]
