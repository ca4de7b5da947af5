"""Ranks with ties, by searching the sorted sample."""

from __future__ import annotations

from typing import Any

import numpy as np

from gpurel._recording.equivalents.statistics.arguments import (
    floats,
    installed,
    one_of,
    sample,
    table,
)
from gpurel._recording.equivalents.statistics.results import Result


def counts(x: Any, among: Any) -> tuple[Any, Any]:
    """How many of `among` lie below each of `x`, and how many at or below it."""
    ordered = np.sort(among)
    return 1.0 * np.searchsorted(ordered, x, "left"), 1.0 * np.searchsorted(ordered, x, "right")


def placements(x: Any, among: Any) -> Any:
    """How many of `among` lie below each of `x`, where a tie counts a half."""
    below, through = counts(x, among)
    return (below + through) / 2


def midranks(x: Any) -> Any:
    return placements(x, x) + 0.5


def tie_sizes(x: Any) -> Any:
    """For each value, how many are equal to it. A sum over runs is a sum of f(t) / t over these."""
    below, through = counts(x, x)
    return through - below


def run_starts(ordered: Any) -> Any:
    """One where a sorted value differs from the one before, and else zero."""
    return np.concatenate([[1.0], ordered[1:] != ordered[:-1]])


def rankdata(a: Any, method: str) -> Any:
    x = sample(a)
    one_of("rankdata", "method", method, "average", "min", "max", "dense", "ordinal")
    if method == "average":
        return midranks(x)
    below, through = counts(x, x)
    if method == "ordinal":
        ranks = np.argsort(np.argsort(x, kind="stable")) + 1
    elif method == "dense":
        ranks = np.cumsum(run_starts(np.sort(x)))[np.searchsorted(np.sort(x), x)]
    else:
        ranks = below + 1 if method == "min" else through
    return ranks.astype(installed("rankdata")([0.0], method).dtype)


def tiecorrect(rankvals: Any) -> Any:
    ranks = sample(rankvals, least=2)
    return 1 - np.sum(tie_sizes(ranks) ** 2 - 1) / (ranks.size**3.0 - ranks.size)


def percentileofscore(a: Any, score: Any, kind: str) -> Any:
    x, scores = sample(a), floats(score)
    sample(np.atleast_1d(scores))
    if scores.ndim:
        below, through = counts(scores, x)
    else:  # two passes cost less than a sort
        below, through = np.sum(x < scores), np.sum(x <= scores)
    doubled = {
        "strict": 2 * below,
        "weak": 2 * through,
        "mean": below + through,
        "rank": below + through + (below < through),
    }
    return doubled[one_of("percentileofscore", "kind", kind, *doubled)] * (50 / x.size)


def mode(a: Any) -> Result:
    ordered = np.sort(sample(a))
    sizes = tie_sizes(ordered)
    value = ordered[np.argmax(sizes)]
    is_whole = getattr(a, "dtype", np.dtype(float)).kind != "f"
    value = value.astype(a.dtype) if is_whole else value
    return Result("mode", mode=value, count=np.max(sizes).astype(int))


FORMS = table("scipy.stats", rankdata, tiecorrect, percentileofscore, mode)
