"""SciPy's correlations, and its straight line."""

from __future__ import annotations

from typing import Any

import numpy as np

from gpurel._recording.control.paths import decline, require
from gpurel._recording.equivalents.statistics import pvalues
from gpurel._recording.equivalents.statistics.arguments import (
    centred,
    installed,
    one_of,
    paired,
    sample,
    table,
)
from gpurel._recording.equivalents.statistics.ranks import counts, midranks, run_starts, tie_sizes
from gpurel._recording.equivalents.statistics.results import Result, tested


def _correlation(name: str, x: Any, y: Any, alternative: str) -> Result:
    (dx, of_x), (dy, of_y), df = centred(x), centred(y), x.size - 2
    r = np.mean(dx * dy) / np.sqrt(of_x * of_y)
    require(r * r < 1 - 1e-8)  # nearer to 1, rounding decides Fisher's z and the p-value
    pvalue = pvalues.student(r * np.sqrt(df / (1 - r * r)), df, alternative)
    return tested(name, r, pvalue).also(correlation=r)


def pearsonr(x: Any, y: Any, alternative: str) -> Result:
    return _correlation("pearsonr", *paired(x, y, least=3), alternative)


def pointbiserialr(x: Any, y: Any) -> Result:
    return _correlation("pointbiserialr", *paired(x, y, least=3), "two-sided")


def spearmanr(a: Any, b: Any, alternative: str) -> Result:
    if b is None:
        decline("it calls spearmanr on a matrix, and not on two samples")
    x, y = paired(a, b, least=3)
    return _correlation("spearmanr", midranks(x), midranks(y), alternative)


def spearmanrho(x: Any, y: Any, alternative: str) -> Result:
    return tested("spearmanrho", *spearmanr(x, y, alternative))


def linregress(x: Any, y: Any, alternative: str) -> Result:
    if y is None:
        decline("it calls linregress on a matrix, and not on two samples")
    x, y = paired(x, y, least=3)
    r, pvalue = _correlation("linregress", x, y, alternative)
    of_x, of_y = centred(x)[1], centred(y)[1]
    slope = r * np.sqrt(of_y / of_x)
    error = np.sqrt((1 - r * r) * of_y / (of_x * (x.size - 2)))
    return Result(
        "linregress",
        slope=slope,
        intercept=np.mean(y) - slope * np.mean(x),
        rvalue=r,
        pvalue=pvalue,
        stderr=error,
    ).also(intercept_stderr=error * np.sqrt(of_x + np.mean(x) ** 2))


def probplot(x: Any, sparams: Any, dist: Any, fit: bool) -> tuple[Any, Any]:
    if not isinstance(dist, str):
        decline("it calls probplot with a law that is not given by its name")
    ordered = np.sort(sample(x))
    scores = installed("probplot")(np.arange(len(ordered)), sparams, dist, fit=False)[0]
    if not fit:
        return scores, ordered
    return (scores, ordered), linregress(scores, ordered, "two-sided")[:3]


def _inversions(ranks: Any) -> Any:
    """How many pairs of these whole numbers, which are below their count, are in falling order.

    As in a merge sort, blocks double in length. When two are merged, each value of the second
    moves forward by the number in the first that exceed it. A half added to it marks it.
    """
    n, total = ranks.size, 0.0
    positions = np.arange(n)
    for level in range((n - 1).bit_length()):
        is_second = (positions >> level) % 2
        merged = np.sort(ranks + (n * (positions >> level + 1) + is_second / 2))
        total = total + (positions @ is_second - 2.0 * positions @ (merged - np.floor(merged)))
    return total


def _kendall_variance(n: int, t: Any, u: Any) -> Any:
    """Of the concordant less the discordant pairs, given the sizes of each value's ties."""
    untied = n * (n - 1) * (2 * n + 5) - sum(np.sum((s - 1) * (2 * s + 5)) for s in (t, u))
    pairs = np.sum(t - 1) * np.sum(u - 1) / (2 * n * (n - 1))
    triples = np.sum((t - 1) * (t - 2)) * np.sum((u - 1) * (u - 2)) / (9 * n * (n - 1) * (n - 2))
    return untied / 18 + pairs + triples


def kendalltau(x: Any, y: Any, method: str, variant: str, alternative: str) -> Result:
    """Knight (1966): in the order of x, the discordant pairs are the inversions of y."""
    x, y = paired(x, y, least=3)
    n, t, u = x.size, tie_sizes(x), tie_sizes(y)
    base = 2.0 ** n.bit_length()
    both = np.sort(counts(x, x)[0] + counts(y, y)[0] / base)
    pairs = n * (n - 1) / 2
    tied_x, tied_y, tied_both = (np.sum(sizes - 1) / 2 for sizes in (t, u, tie_sizes(both)))
    require(np.maximum(tied_x, tied_y) < pairs)
    largest = np.maximum(tied_x, base * base)
    require(largest + 1 > largest)  # in float32, a long sample's two ranks do not fit one number
    if one_of("kendalltau", "method", method, "auto", "exact", "asymptotic") == "exact":
        require(tied_x + tied_y == 0)  # SciPy raises otherwise
    score = pairs - tied_x - tied_y + tied_both - 2 * _inversions((both - np.floor(both)) * base)
    if one_of("kendalltau", "variant", variant, "b", "c") == "b":
        tau = score / np.sqrt(pairs - tied_x) / np.sqrt(pairs - tied_y)
    else:
        classes = np.minimum(*(np.sum(run_starts(np.sort(v))) for v in (x, y)))
        tau = 2 * score * classes / (n * n * (classes - 1))
    tau, pvalue = np.clip(tau, -1.0, 1.0), None
    pvalues.side(alternative)
    if method == "asymptotic":
        pvalue = pvalues.normal(score / np.sqrt(_kendall_variance(n, t, u)), alternative)
    return tested("kendalltau", tau, pvalue).also(correlation=tau)


FORMS = table(
    "scipy.stats",
    *(pearsonr, pointbiserialr, spearmanr, spearmanrho, linregress, probplot, kendalltau),
)
