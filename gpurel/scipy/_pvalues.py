"""The p-value of an observed statistic among its replicates, by SciPy's conventions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from gpurel._backends.base import Array
from gpurel._errors import warn

_TIED = 100  # machine epsilons, as a share of the observed value


def pvalue(
    observed: Array, null: Array, alternative: str, data: Sequence[Array], *, exact: bool
) -> Any:
    """The replicates run along the first axis. Unless they are all, the data count as one more."""
    slack: Any = 0
    if observed.dtype.kind == "f":
        slack = (
            _TIED * np.finfo(observed.dtype).eps * abs(np.where(np.isinf(observed), 0, observed))
        )
        slack = slack.astype(observed.dtype)
    counts = []
    if alternative != "greater":
        counts.append(_count(null <= observed + slack))
    if alternative != "less":
        counts.append(_count(null >= observed - slack))
    added = 0 if exact else 1
    share = np.minimum(len(counts) * ((np.min(counts, axis=0) + added) / (len(null) + added)), 1)
    return np.where(_undefined(observed, null), np.nan, share).astype(_precision(data))[()]


def _count(truths: Array) -> Any:
    return np.count_nonzero(truths, axis=0 if truths.ndim > 1 else None)


def _undefined(observed: Array, null: Array) -> Any:
    """A NaN lies in neither tail, so counting alone would make it highly significant."""
    undefined = observed != observed
    if np.any(undefined):
        warn("The statistic is NaN on the data, and so is its p-value. Look for NaN in the data.")
    missing = _count(null != null) * ~np.asarray(undefined)
    if np.any(missing):
        warn(
            f"The statistic is NaN in {np.max(missing):,} of {len(null):,} resamples. They count "
            "in neither tail, as in SciPy, so the p-value may be too small. Give it a value there."
        )
    return undefined


def _precision(data: Sequence[Array]) -> np.dtype[Any]:
    if all(x.dtype.kind in "biuf" for x in data):
        return np.result_type(*data, 1.0)
    return np.dtype(np.float64)
