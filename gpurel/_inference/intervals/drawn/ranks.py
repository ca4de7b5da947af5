"""Limits that are order statistics of the draws. Interpolating between them would cover less."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gpurel._backends.base import Array
from gpurel._inference.intervals import limits
from gpurel._inference.intervals.drawn.draws import Ends


class Rule(NamedTuple):
    method: str
    ends: Ends


class _Limit(NamedTuple):
    value: float
    error: float  # Monte Carlo
    valid: int  # the draws that are not NaN


def _limit(draws: Array, tail: float, end: float, *, upper: bool) -> _Limit:
    """The floor((B + 1) tail)-th draw from one end, or the measure's own `end` if there is none."""
    draws = draws[~np.isnan(draws)]
    if tail == 0:  # the open side of a one-sided interval
        return _Limit(math.inf if upper else -math.inf, 0.0, draws.size)
    rank = min(math.floor((draws.size + 1) * tail + 1e-9), draws.size)
    if rank < 1:
        return _Limit(end, 0.0, draws.size)
    margin = math.ceil(2 * math.sqrt(rank * (1 - tail)))
    outermost = limits.extremes(draws, min(rank + margin, draws.size), upper)[:: -1 if upper else 1]
    spread = abs(float(outermost[-1]) - float(outermost[max(rank - 1 - margin, 0)]))
    return _Limit(float(outermost[rank - 1]), spread / 4 if spread < math.inf else 0.0, draws.size)


def interval(
    part: limits.Component, rule: Rule, draws: Sequence[Array], levels: Sequence[float]
) -> limits.Interval:
    """The standard error and the bias are still those of the resamples."""
    low = _limit(draws[0], levels[0], rule.ends.low, upper=False)
    high = _limit(draws[1], 1 - levels[1], rule.ends.high, upper=True)
    valid, resamples = min(low.valid, high.valid), limits.resamples_of(part)
    spread, bias, notes = resamples.standard_error, resamples.bias, resamples.notes
    if math.isnan(part.estimate):
        spread, bias, notes = math.nan, math.nan, []
    if valid < draws[0].size:
        notes.append(f"{draws[0].size - valid:,} undefined draws left out")
    found = low.value, high.value, spread, bias, low.error, high.error
    return limits.Interval(*found, rule.method, notes, valid, limits.least_tail(levels))
