"""Computes a statistic in every replicate of a source: by its recording, or else on the host."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Self

import numpy as np

from gpurel import _machine
from gpurel._backends import choice
from gpurel._backends.base import Array
from gpurel._engine.job import Job
from gpurel._engine.simulator import Simulator
from gpurel._errors import InputError
from gpurel._program.traced import Traced
from gpurel._recording.recorder import Recorder
from gpurel.scipy import _recorded, _ties
from gpurel.scipy._results import Run
from gpurel.scipy._sources import Reader, Source
from gpurel.scipy._statistic import Batch, Statistic

FIRST = 16  # replicates that the host computes before a recording is tried
_VALUES_IN_A_BATCH, _MOST_VALUES_FOR_LANES, _LANES = 2**18, 2**23, 8
_NUMBERS_AT_ONCE = 2**20
_TOO_LARGE = "The samples hold values that float64 does not."
OTHER_ON_BATCHES = "The statistic gives one sample another shape than it gives each of a batch."
_MIXES_SLICES = "The statistic does not treat each slice of the data by itself."


def batch_size(values: int) -> int:
    """How many replicates of this many values the host takes at once: about what its cache holds.

    A backend draws a few replicates in the time of one, so long samples get that many too.
    """
    values = max(1, values)
    if values * _LANES <= _VALUES_IN_A_BATCH:
        return _VALUES_IN_A_BATCH // values // _LANES * _LANES
    return max(1, min(_LANES, _MOST_VALUES_FOR_LANES // values))


def ranges(start: int, stop: int, size: int) -> Iterator[tuple[int, int]]:
    """The first replicate of each batch, and its size."""
    return ((first, min(size, stop - first)) for first in range(start, stop, size))


def allocated(shape: tuple[int, ...], count: int, dtype: Any) -> Array:
    size = math.prod(shape) * count * np.dtype(dtype).itemsize
    _machine.copies_that_fit(size, 1, f"Keeping {count:,} resamples", "Lower n_resamples.")
    return np.empty((*shape, count), dtype)


def gathered(parts: Iterable[Array], count: int) -> Array:
    """Parts side by side along their last axis, with no more than one of them held at a time."""
    first = next(parts := iter(parts))
    out, done = allocated(first.shape[:-1], count, first.dtype), 0
    for part in itertools.chain([first], parts):
        if part.shape[:-1] != out.shape[:-1]:
            raise InputError(
                f"The statistic gave values of shape {out.shape[:-1]} for some resamples and of "
                f"shape {part.shape[:-1]} for others. It must keep to one."
            )
        if not np.can_cast(part.dtype, out.dtype):
            narrow, out = out, allocated(out.shape[:-1], count, np.result_type(part, out))
            out[..., :done] = narrow[..., :done]
        out[..., done : done + part.shape[-1]] = part
        done += part.shape[-1]
    return out


class Engine:
    """Serves one public call, with `count` replicates in each of its simulations."""

    def __init__(self, count: int, batch: int | None, seed: int, **options: Any) -> None:
        self.count, self.batch = count, batch
        self.simulator = Simulator(n_resamples=max(1, count), rng=seed, **options)
        self.recorder = Recorder()
        self.cause: str | None = None  # of the first fall back
        self._on_cpu = functools.partial(
            Job, choice.on_cpu(), seed=seed, workers=self.simulator.workers
        )

    @property
    def run(self) -> Run:
        run = self.simulator.run
        return Run(run.backend, run.recorded and self.cause is None, self.cause)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.simulator.progress.close()

    def on_host(self, statistic: Statistic, batch: Batch, size: int) -> Array:
        values = statistic.on_batch(batch, size)
        self.simulator.progress.advance(size)
        return values

    def replicates(
        self, statistic: Statistic, source: Source, marks: _ties.Marks, start: int = 0
    ) -> Array:
        """The statistic's values, with the replicates from `start` on along the last axis."""
        plain = source.is_finite and _recorded.is_plain_summary(statistic, source.dtypes)
        cause = _recorded.obstacle(
            statistic, source.dtypes, self.count, sum(source.sizes),
            sliced=math.prod(source.slices) != 1, plain=plain,
        )  # fmt: skip
        cause = cause or (None if source.is_in_floats else _TOO_LARGE)
        if cause or 0 in source.slices:
            return self._fall_back(statistic, source, start, cause)
        slices = [source.samples(index) for index in np.ndindex(source.slices)]
        if plain:
            recorded = [_recorded.summary(statistic, samples) for samples in slices]
            values = self._run(source, recorded, start)
            dtype = statistic.function(np.zeros(1, source.dtypes[0])).dtype
            return self._settled(statistic, source, values, marks, start, dtype)
        return self._checked(statistic, source, slices, marks, start)

    def _checked(
        self,
        statistic: Statistic,
        source: Source,
        slices: list[list[Traced]],
        marks: _ties.Marks,
        start: int,
    ) -> Array:
        attempt = _recorded.Attempt(statistic, source.dtypes, self.recorder)
        size = min(FIRST, self.count, self.batch or self._batch_size(source))
        first = statistic.on_batch(source.reader(self._on_cpu)(start, size), size)
        recorded = attempt.record(slices)
        if isinstance(recorded, str):
            return self._fall_back(statistic, source, start, recorded, first)
        if not source.slices and recorded[0].shape != first.shape[:-1]:
            return self._fall_back(statistic, source, start, OTHER_ON_BATCHES, first)
        own_axis = 0 if recorded[0].shape else -2  # of a statistic that gives vectors
        if source.slices and statistic.vectorized:
            jobs = (source.job(self._on_cpu, [value]) for value in recorded)
            found = np.array([job.values(start, size, source.inputs(start, size)) for job in jobs])
            found = found.reshape(*source.slices, *recorded[0].shape, size)
            fitting = [k for k in (own_axis, -2) if _agree(np.moveaxis(found, -2, k), first)]
            if not fitting:
                return self._fall_back(statistic, source, start, _MIXES_SLICES, first)
            own_axis = fitting[0]
        values = self._run(source, recorded, start)
        values = np.moveaxis(values, -2, own_axis) if recorded[0].shape else values
        return self._settled(statistic, source, values, marks, start, first.dtype)

    def _run(self, source: Source, recorded: Sequence[Traced], start: int) -> Array:
        """The axes are those of the slices, of the statistic, and of the replicates."""
        for _ in recorded[1:]:
            self.simulator.expect(sum(source.sizes))
        parts = (self._of_slice(source, value, start) for value in recorded)
        if len(recorded) == 1:
            out = next(parts)
        else:
            out = allocated((len(recorded), recorded[0].size), self.count, np.float64)
            for k, part in enumerate(parts):
                out[k] = part
        return out.reshape(*source.slices, *recorded[0].shape, self.count)

    def _of_slice(self, source: Source, value: Traced, start: int) -> Array:
        job = source.job(self.simulator.job, [value])
        if source.number is None:
            _machine.copies_that_fit(
                8 * value.size * self.count, 1, f"Keeping {self.count:,} resamples",
                "Lower n_resamples.",
            )  # fmt: skip
            return job.values(start, self.count)
        steps = ranges(start, start + self.count, _NUMBERS_AT_ONCE)
        return gathered((job.values(*step, source.inputs(*step)) for step in steps), self.count)

    def _settled(
        self,
        statistic: Statistic,
        source: Source,
        values: Array,
        marks: _ties.Marks,
        start: int,
        dtype: np.dtype[Any],
    ) -> Array:
        """Recorded values, with the function's own wherever their last digits could matter."""
        doubtful = _ties.doubtful(values, marks)
        if doubtful.size:
            read, size = source.reader(self._on_cpu), self._batch_size(source)
            for near in np.split(doubtful, np.flatnonzero(np.diff(doubtful // size)) + 1):
                drawn = read(start + int(near[0]), int(near[-1] - near[0]) + 1)
                for first, count in ranges(0, near.size, self.batch or size):
                    rows = near[first : first + count]
                    batch = [x[rows - near[0]] for x in drawn]
                    values[..., rows] = statistic.on_batch(batch, count)
        return _recorded.as_type(values, dtype)

    def _fall_back(
        self,
        statistic: Statistic,
        source: Source,
        start: int,
        cause: str | None,
        first: Array | None = None,
    ) -> Array:
        self.cause = self.cause or cause or "The data have no slices."
        done = 0 if first is None else first.shape[-1]
        self.simulator.progress.advance(done)
        read = source.reader(self.simulator.job)
        batches = self._batches(read, start + done, start + self.count, self._batch_size(source))
        parts = (self.on_host(statistic, batch, len(batch[0])) for batch in batches)
        return gathered(parts if first is None else itertools.chain([first], parts), self.count)

    def _batches(self, read: Reader, start: int, stop: int, usual: int) -> Iterator[Batch]:
        """Small batches are drawn many at a time."""
        size = self.batch or usual
        for block in ranges(start, stop, size * max(1, usual // size)):
            drawn = read(*block)
            for first, count in ranges(0, block[1], size):
                yield [x[first : first + count] for x in drawn]

    @staticmethod
    def _batch_size(source: Source) -> int:
        return batch_size(sum(source.sizes) * math.prod(source.slices))


def _agree(recorded: Array, true: Array) -> bool:
    if recorded.shape != true.shape:
        return False
    size = abs(recorded).max(axis=-1, keepdims=True, where=np.isfinite(recorded), initial=0)
    return bool(np.isclose(recorded, true, rtol=1e-7, atol=1e-9 * size, equal_nan=True).all())
