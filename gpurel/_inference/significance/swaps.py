"""The null experiment for paired samples."""

from __future__ import annotations

from gpurel import _checks
from gpurel._catalogue.entry import Entry
from gpurel._data.observed import Observed
from gpurel._program.traced import Traced
from gpurel._recording.recorder import Recorder
from gpurel._sampling import resampling


class Swaps:
    """Pairs whose two values are exchanged at random."""

    note = "values swapped within pairs"

    def __init__(self, first: Observed, second: Observed) -> None:
        self._n, self._recorder = first.data.n, Recorder()
        self.values = _checks.sample_size(2 * self._n, "The pooled size")
        self._sample = resampling.swaps(first.data.time, second.data.time)

    def sizes(self, statistic: Entry) -> list[int]:
        return [self._n, self._n]

    def record(self, statistic: Entry) -> Traced:
        return self._recorder.record(statistic.on(self._sample))
