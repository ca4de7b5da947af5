"""Simulates with an `rvs` that only the host can call. The statistic may still be recorded."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from gpurel import _machine
from gpurel._backends.base import Array
from gpurel._errors import warn
from gpurel._program import build
from gpurel._program.graph import Node
from gpurel._program.traced import Traced
from gpurel.scipy import _recorded, _ties
from gpurel.scipy._replicates import FIRST, OTHER_ON_BATCHES, Engine, batch_size, gathered, ranges
from gpurel.scipy._sources import fits_in_floats
from gpurel.scipy._statistic import Batch, Statistic

Draw = Callable[[int, int], Any]  # one sample, from the first replicate and their count

_EXAMPLES = 256  # replicates on which a recording is made and checked
_TELLING = 20  # distinct values or samples, which no two batches share by chance
_OTHER_SHAPE = "`rvs` gives other than NumPy arrays of the shape in `size`."
_AS_QUICK = "NumPy computes this statistic as quickly on samples that are on the host already."


def replicates(
    engine: Engine,
    statistic: Statistic,
    draws: Sequence[Draw],
    sizes: Sequence[int],
    marks: _ties.Marks,
) -> Array:
    """The statistic's values, with the replicates along the last axis."""
    batches = _batches(draws, engine.count, engine.batch, sum(sizes))
    return gathered(_values(engine, statistic, batches, sizes, marks), engine.count)


def _batches(
    draws: Sequence[Draw], count: int, batch: int | None, values: int
) -> Iterator[tuple[Batch, int]]:
    """An `rvs` that seeds itself repeats its draws in each call, so it is called just once."""

    def drawn(start: int, size: int) -> tuple[Batch, int]:
        return [draw(start, size) for draw in draws], size

    size = batch or batch_size(values)
    if batch is None and count < 2 * size:
        size = count
    steps = ranges(0, count, size)
    first = drawn(*next(steps))
    if size < count:
        first = [_copy(x) for x in first[0]], size  # in case `rvs` fills one array each time
        second = drawn(*next(steps))
        pairs = zip(map(np.asarray, first[0]), map(np.asarray, second[0]), strict=True)
        repeated = [y for x, y in pairs if _opens_with(x, y) and not _is_fixed(x, size)]
        if repeated and batch is None:
            what = "`rvs` gives the same values in every call. Drawing them all in one"
            remedy = "Seed one generator outside `rvs`."
            _machine.copies_that_fit(8 * count * values, 1, what, remedy)
            yield drawn(0, count)
            return
        if any(map(_is_telling, repeated)):
            warn(
                "`rvs` gives the same values in every call, so the result rests on one batch of "
                f"{size:,} samples. Seed one generator outside `rvs`, or leave `batch` out."
            )
        yield from (first, second)
    else:
        yield first
    yield from itertools.starmap(drawn, steps)


def _copy(sample: Any) -> Any:
    return sample.copy() if isinstance(sample, np.ndarray) else sample


def _opens_with(first: Array, second: Array) -> bool:
    """The second batch is the shorter if it is the last."""
    nan = first.dtype.kind == "f"
    return all(
        np.array_equal(first.flat[:end], second.flat[:end], equal_nan=nan)
        for end in (min(_TELLING, second.size), second.size)
    )


def _is_fixed(batch: Array, size: int) -> bool:
    """Whether each replicate is one and the same sample, as a covariate is: no draw at all.

    A single value throughout is no sign of that, since it may be an event that is yet to happen.
    """
    if size < 2 or batch.shape[:1] != (size,) or not batch.size:
        return False
    return bool((batch == batch[0]).all() and (batch[0] != batch.flat[0]).any())


def _is_telling(batch: Array) -> bool:
    samples = {x.tobytes() for x in np.atleast_2d(batch)}
    return max(len(samples), np.unique(batch).size) >= _TELLING


def _values(
    engine: Engine,
    statistic: Statistic,
    batches: Iterator[tuple[Batch, int]],
    sizes: Sequence[int],
    marks: _ties.Marks,
) -> Iterator[Array]:
    batch, size = next(batches)
    cause = _obstacle(engine, statistic, batch, [(size, n) for n in sizes])
    recording = None
    if cause is None:
        attempt = _recorded.Attempt(statistic, [x.dtype for x in batch], engine.recorder)
        tables = [_examples(x) for x in batch]
        done = min(FIRST, size)
        first = engine.on_host(statistic, [x[:done] for x in batch], done)
        yield first
        found = attempt.record([[Traced(build.alias(table)) for table in tables]])
        if isinstance(found, str):
            cause = found
        elif found[0].shape != first.shape[:-1]:
            cause = OTHER_ON_BATCHES
        else:
            recording = _Recording(engine, found[0], tables, batch, first.dtype)
        batch, size = [x[done:] for x in batch], size - done
    engine.cause = engine.cause or cause
    for each, count in itertools.chain([(batch, size)] if size else [], batches):
        if recording and recording.takes(each, count):
            yield recording.values(statistic, each, marks)
        else:
            samples = each if statistic.vectorized else [np.asarray(x) for x in each]
            yield engine.on_host(statistic, samples, count)


def _obstacle(
    engine: Engine, statistic: Statistic, batch: Batch, shapes: Sequence[tuple[int, int]]
) -> str | None:
    if [type(x) is np.ndarray and x.size and x.shape for x in batch] != list(shapes):
        return _OTHER_SHAPE
    dtypes, size = [x.dtype for x in batch], sum(n for _, n in shapes)
    if statistic.vectorized and _recorded.is_plain_summary(statistic, dtypes):
        return _AS_QUICK
    return _recorded.obstacle(statistic, dtypes, engine.count, size, sliced=False, plain=False)


def _examples(x: Array) -> Node:
    """One of the first rows at random, until a job is given the real samples in its place."""
    rows, n = min(_EXAMPLES, len(x)), x.shape[1]
    # No row holds the last value. It keeps a recording from taking later rows for nonnegative, or
    # for whole, because these are.
    table = build.constant(np.append(x[:rows], -0.1 if x.dtype.kind == "f" else -1))
    row: Any = Traced(build.integers(1, 0, rows, ordered=False), ())
    return build.take(table, (row * n + np.arange(n)).node)


class _Recording:
    """A recorded statistic whose samples are the inputs of its job."""

    def __init__(
        self, engine: Engine, value: Traced, inputs: list[Node], like: Batch, dtype: np.dtype[Any]
    ) -> None:
        self._job = engine.simulator.job([value.node], inputs)
        self._shape, self._dtype = value.shape, dtype
        self._kinds = [(x.dtype, x.shape[1]) for x in like]

    def takes(self, batch: Batch, count: int) -> bool:
        return all(
            type(x) is np.ndarray
            and (x.dtype, x.shape) == (dtype, (count, n))
            and fits_in_floats(x)
            for x, (dtype, n) in zip(batch, self._kinds, strict=True)
        )

    def values(self, statistic: Statistic, batch: Batch, marks: _ties.Marks) -> Array:
        inputs = np.concatenate(batch, axis=1, dtype=np.float64).T
        values = self._job.values(0, len(batch[0]), inputs).reshape(*self._shape, -1)
        rows = _ties.doubtful(values, marks)
        if rows.size:
            values[..., rows] = statistic.on_batch([x[rows] for x in batch], rows.size)
        return _recorded.as_type(values, self._dtype)
