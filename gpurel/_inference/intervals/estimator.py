"""A statistic as the bootstrap applies it, to one sample or several."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from gpurel._catalogue.entry import Entry
from gpurel._program.graph import Floats
from gpurel._program.traced import Traced, wrap
from gpurel._recording.call import PLAIN_SUMMARIES
from gpurel._recording.recorder import Recorder, one_by_one
from gpurel._sampling.sample import Sample, joined

_CALLED_DIRECTLY = 16  # so few calls of a function take less time than recording it again
_SUMMARISED_DIRECTLY = 200  # the same for one call of NumPy's on a matrix


def _without_each(time: Floats) -> Floats:
    """Row k lacks value k."""
    return np.where(np.tri(time.size, time.size - 1, -1, bool), time[:-1], time[1:])


class Estimator:
    """A statistic on one sample or several. One of one sample gives the difference of two."""

    def __init__(self, statistic: Entry, recorder: Recorder) -> None:
        self.statistic, self._recorder = statistic, recorder

    def __call__(self, samples: Sequence[Sample]) -> Traced:
        if self.statistic.takes.samples == len(samples):
            return self._recorder.record(self.statistic.on(joined(samples)))
        first, *second = (self._recorder.record(self.statistic.on(sample)) for sample in samples)
        return wrap(first - second[0]) if second else first

    def leave_one_out(self, time: Any) -> Any:
        """All estimates without one value, if a running sum or a few plain calls give them."""
        entry = self.statistic
        plain = not entry.traits.builtin and entry.takes.is_plain and not isinstance(time, Traced)
        is_summary = entry.formula in PLAIN_SUMMARIES and not entry.parameters
        if plain and is_summary and 2 < time.size <= _SUMMARISED_DIRECTLY:
            with np.errstate(all="ignore"):
                return entry.formula(_without_each(time), axis=-1)
        if plain and 2 < time.size <= _CALLED_DIRECTLY:
            return one_by_one(entry.bound(entry.parameters), _without_each(time)).T
        running = entry.traits.leave_one_out
        if running is None or (isinstance(time, Traced) and not self.statistic.trusted):
            return None
        with np.errstate(all="ignore"):
            return running(time, **self.statistic.parameters)
