"""Finds out whether float32 has lost a job's answer, from a few replicates in float64."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from gpurel._backends import choice
from gpurel._backends.base import Array
from gpurel._engine.job import Job
from gpurel._errors import warn
from gpurel._program.graph import Node, flatten

_FEWEST, _MOST = 8, 4096  # replicates to compare
_MOST_IN_PYTHON = 64
_AFFORDABLE = 2**26  # in the units of `Code.cost`: some milliseconds
_MOST_OUTPUTS, _MOST_VALUES = 4096, 2**16
_HARMLESS = 0.02  # an error, as a share of the range that holds the middle 80% of replicates
_STRAYS = 1 / 16  # the share of replicates that may miss, as when a near tie goes the other way


def warn_if_lost(single: Job, outputs: Sequence[Node], seed: int, total: int) -> bool:
    """Compare the first replicates of a float32 job with float64, and return whether it warned."""
    most = min(_MOST, _MOST_VALUES // single.width, total) if single.recorded else 0
    most = max(most, _MOST_IN_PYTHON)
    count = int(np.clip(_AFFORDABLE // flatten(outputs).code.cost, _FEWEST, most))
    rows = slice(None, None, -(-single.width // _MOST_OUTPUTS))
    rough = single.values(0, count, quiet=True)[rows].astype(np.float64)
    exact = Job(choice.on_cpu(), outputs, seed=seed).values(0, count)[rows]
    with np.errstate(all="ignore"):
        close = abs(rough - exact) <= _tolerances(exact)
    # Where float64 has no finite value either, there is nothing to lose.
    missed = ~close & np.isfinite(exact)
    if missed.mean(axis=1).max() <= _STRAYS:
        # An overflow is never harmless, and nor is a 0 in an output that has none in float64.
        missed &= ~np.isfinite(rough) | ((rough == 0) & exact.all(axis=1, keepdims=True))
    if not missed.any():
        return False
    row = int(np.argmax(missed.sum(axis=1)))
    example = int(np.argmax(missed[row]))
    warn(
        f"float32 is too coarse here: {missed[row].sum()} of {count:,} replicates differ from "
        f"float64, such as {rough[row, example]:.10g} for {exact[row, example]:.10g}. Use "
        "dtype='float64'."
    )
    return True


def _tolerances(exact: Array) -> Array:
    """For each output, the error that its spread makes harmless."""
    ordered = np.sort(np.where(np.isfinite(exact), exact, np.nan), axis=1)  # NaN comes last
    last = np.maximum(np.isfinite(ordered).sum(axis=1, keepdims=True) - 1, 0)
    least, low, high, most = (
        np.take_along_axis(ordered, np.rint(share * last).astype(int), axis=1)
        for share in (0, 0.1, 0.9, 1)
    )
    size = np.maximum(abs(least), abs(most))
    rounding = 1e-13 * size
    spread = np.where(high - low > rounding, high - low, most - least)
    # An output that never varies is judged by its leading digits.
    return np.where(spread > rounding, _HARMLESS * spread, 1e-4 * np.maximum(size, 1))
