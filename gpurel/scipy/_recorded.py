"""Records a statistic where that is sound and pays, and otherwise says why not."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np

from gpurel._backends.base import Array
from gpurel._program.traced import Traced, Unrecordable, wrap
from gpurel._recording import advice
from gpurel._recording.call import PLAIN_SUMMARIES, Call
from gpurel._recording.recorder import Recorder
from gpurel._recording.state import State
from gpurel.scipy._statistic import Statistic

Dtypes = Sequence[np.dtype[Any]]

_RECORDED_TYPES = np.dtype(bool), np.dtype(np.int64), np.dtype(np.float64)
# A recording takes milliseconds for each slice. With less work than this, the host is done sooner.
_LEAST_CALLS = 500
_LEAST_VALUES, _LEAST_VALUES_OF_A_SUMMARY = 2**18, 2**15
_SHARING = 8  # how much more a slice needs, since on the host all slices share their draws


def is_plain_summary(statistic: Statistic, dtypes: Dtypes) -> bool:
    """Whether it is one of NumPy's few whose recording needs no check on finite data."""
    is_listed = any(statistic.function is summary for summary in PLAIN_SUMMARIES)
    is_exact = dtypes[0].kind in "biu" or dtypes[0] == np.float64
    return is_listed and is_exact and len(dtypes) == 1 and not statistic.is_test


def obstacle(
    statistic: Statistic, dtypes: Dtypes, count: int, size: int, *, sliced: bool, plain: bool
) -> str | None:
    """What speaks against even trying, for `count` replicates of `size` values."""
    other = [dtype for dtype in statistic.types(dtypes) if dtype not in _RECORDED_TYPES]
    if other and not plain:
        return f"The samples are of type {other[0]}, and only bool, int64 and float64 are recorded."
    if "raise" in np.geterr().values():
        return "NumPy is set to raise floating-point errors, which a recording would not."
    if statistic.vectorized:
        least = _LEAST_VALUES_OF_A_SUMMARY if plain else _LEAST_VALUES
        pays = count * size >= least * (_SHARING if sliced else 1)
    else:
        pays = plain or count >= _LEAST_CALLS
    return None if pays else "There is too little work to repay a recording."


def summary(statistic: Statistic, samples: Sequence[Traced]) -> Traced:
    """The recording of a plain summary."""
    return wrap(statistic.function(*samples))


class Attempt:
    """Made before the statistic's first call, so that one with a state is never called in vain."""

    def __init__(self, statistic: Statistic, dtypes: Dtypes, recorder: Recorder) -> None:
        self._statistic, self._recorder = statistic, recorder
        self._dtypes, self._before = statistic.types(dtypes), State(statistic.of_samples)

    def record(self, slices: Sequence[Sequence[Traced]]) -> list[Traced] | str:
        """The value for the samples of each slice, or else the cause."""
        try:
            self._before.check_unchanged()
            values = [self._recorder.record_or_raise(self._call(x), self._before) for x in slices]
            if len({value.shape for value in values}) > 1:
                raise Unrecordable("the length of its result depends on the data")
        except Exception as error:  # if it is the function's own, the host will meet it again
            reason = advice.reason(self._statistic.function, error)
            return f"{self._name} cannot be recorded{reason}."
        return values

    @functools.cached_property
    def _name(self) -> str:
        return str(getattr(self._statistic.function, "__name__", "The statistic"))

    def _call(self, samples: Sequence[Traced]) -> Call:
        return Call(
            self._statistic.of_samples,
            tuple(samples),
            owner=self,
            formula=self._statistic.function,
            name=self._name,
            trusted=False,
            is_plain_python=True,
            recordable=True,
            takes_axis=self._statistic.vectorized,
            dtypes=self._dtypes,
            on_batches=self._on_floats,
        )

    def _on_floats(self, *samples: Array) -> Array:
        batch = [x.astype(dtype) for x, dtype in zip(samples, self._dtypes, strict=True)]
        with np.errstate(all="ignore"):
            values = self._statistic.on_batch(batch, len(batch[0]))
        return np.moveaxis(values, -1, 0).astype(np.float64, casting="same_kind")


def as_type(values: Array, dtype: np.dtype[Any]) -> Array:
    """Recorded values in the type that the statistic gave, unless that would change one."""
    if dtype.kind not in "biu":
        return values
    with np.errstate(invalid="ignore"):
        converted = values.astype(dtype)
    return converted if np.array_equal(converted, values) else values
