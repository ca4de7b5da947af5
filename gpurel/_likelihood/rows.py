"""A sample as a likelihood reads it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gpurel._formulas import Vector, plain
from gpurel._program import build
from gpurel._program.traced import Traced, wrap


class Rows(NamedTuple):
    """At each log time `y` there are `units`, of which `failed` failed and the rest survived.

    Whatever is the same in every replicate stays a NumPy array, which spares programs its work.
    """

    y: Vector
    failed: Vector
    units: Vector

    def moved(self, b: Vector, a: Vector) -> Rows:
        """The same rows at ``b y - a``."""
        return self._replace(y=b * self.y - a)

    def in_order(self) -> Rows:
        """Sort recorded rows, each of which is one failure or only survivors."""
        if not isinstance(self.failed, Traced):  # only a stop by time leaves them out of order
            return self
        y, survivors = map(Traced, build.sort_by(self.y.node, wrap(self.units - self.failed).node))
        return Rows(y, 1.0 * (survivors == 0), np.maximum(survivors, 1))

    def failure_by_failure(self) -> Rows:
        """Observed rows, with each failure in a row of its own. Survivors join the last."""
        repeats = np.maximum(self.failed, 1).astype(np.intp)
        failed = np.repeat(np.minimum(self.failed, 1), repeats)
        units = failed.copy()
        units[np.cumsum(repeats) - 1] += self.units - self.failed
        return Rows(np.repeat(self.y, repeats), failed, units)


def of_units(time: Vector, event: Vector) -> Rows:
    """A row for each unit of a sorted sample."""
    y, event = np.log(time), plain(event)
    if not isinstance(event, Traced) and event.all():
        return Rows(y, event, event)
    # A survivor at 0 was never at risk. It counts for nothing, at the first time that counts.
    counts = (time > 0) | (event > 0)
    return Rows(np.maximum(y, np.min(np.where(counts, y, np.inf))), event, 1.0 * counts)
