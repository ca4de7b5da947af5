"""SciPy's rank tests of location and scale. Only asymptotic p-values are recorded."""

from __future__ import annotations

import itertools
import math
from typing import Any

import numpy as np

from gpurel._recording.control.paths import decline, require
from gpurel._recording.equivalents.statistics import pvalues
from gpurel._recording.equivalents.statistics.arguments import groups, one_of, paired, sample, table
from gpurel._recording.equivalents.statistics.means import centres, sums_of_squares
from gpurel._recording.equivalents.statistics.ranks import counts, midranks, placements, tie_sizes
from gpurel._recording.equivalents.statistics.results import Result, tested


def wilcoxon(
    x: Any, y: Any, zero_method: str, correction: bool, alternative: str, method: Any
) -> Result:
    one_of("wilcoxon", "zero_method", zero_method, "wilcox", "pratt", "zsplit")
    one_of("wilcoxon", "method", method, "auto", "exact", "asymptotic", "approx")
    d, sign = sample(x) if y is None else np.subtract(*paired(x, y)), pvalues.side(alternative)
    require(np.any(d != 0))
    ranks = midranks(abs(d))
    if zero_method == "wilcox":  # zeros rank first, so dropping them lowers the rest alike
        ranks = ranks - np.sum(d == 0)
    if zero_method != "zsplit":
        ranks = ranks * (d != 0)
    mean, excess = np.sum(ranks) / 2, np.sum(ranks * np.sign(d)) / 2
    statistic = mean + excess if sign else mean - abs(excess)
    if method == "exact" or (method == "auto" and d.size <= 50):
        return tested("wilcoxon", statistic)
    if correction:
        excess = excess - (sign or np.sign(excess)) / 2
    z = 2 * excess / np.sqrt(np.sum(ranks * ranks))
    result = tested("wilcoxon", statistic, pvalues.normal(z, alternative))
    return result if method == "auto" else result.also(zstatistic=z if sign else -abs(z))


def mannwhitneyu(x: Any, y: Any, use_continuity: bool, alternative: str, method: Any) -> Result:
    one_of("mannwhitneyu", "method", method, "auto", "exact", "asymptotic")
    (x, y), sign = groups((x, y)), pvalues.side(alternative)
    m, n, u = x.size, y.size, np.sum(placements(x, y))
    if method == "exact" or (method == "auto" and min(m, n) <= 8):
        return tested("mannwhitneyu", u)
    ties = np.sum(tie_sizes(np.concatenate([x, y])) ** 2 - 1) / ((m + n) * (m + n - 1))
    excess = sign * (u - m * n / 2) if sign else abs(u - m * n / 2)
    z = (excess - (0.5 if use_continuity else 0)) / np.sqrt(m * n / 12 * (m + n + 1 - ties))
    tail = pvalues.normal(z, "greater")
    return tested("mannwhitneyu", u, tail if sign else np.minimum(2 * tail, 1.0))


def ranksums(x: Any, y: Any, alternative: str) -> Result:
    x, y = groups((x, y))
    m, n = x.size, y.size
    z = (np.sum(placements(x, y)) - m * n / 2) / math.sqrt(m * n * (m + n + 1) / 12)
    return tested("ranksums", z, pvalues.normal(z, alternative))


def brunnermunzel(x: Any, y: Any, alternative: str, distribution: str) -> Result:
    x, y = groups((x, y), least=2)
    m, n, of_x, of_y = x.size, y.size, placements(x, y), placements(y, x)
    spread_x, spread_y = m * np.var(of_x, ddof=1), n * np.var(of_y, ddof=1)
    require(spread_x + spread_y > 1e-6)  # placements are halves, so less than this is none
    w = (np.sum(of_y) - m * n / 2) / np.sqrt(spread_x + spread_y)
    if one_of("brunnermunzel", "distribution", distribution, "t", "normal") == "normal":
        return tested("brunnermunzel", w, pvalues.normal(-w, alternative))
    df = (spread_x + spread_y) ** 2 / (spread_x**2 / (m - 1) + spread_y**2 / (n - 1))
    return tested("brunnermunzel", w, pvalues.student(-w, df, alternative, m + n - 2))


def _of_scores(name: str, scores: Any, samples: list[Any]) -> Result:
    """The share of the scores' variance that lies between the samples, which allows for ties."""
    ends = itertools.accumulate((x.size for x in samples), initial=0)
    between, within = sums_of_squares([scores[a:b] for a, b in itertools.pairwise(ends)])
    require(np.min(scores) < np.max(scores))
    statistic = (scores.size - 1) * between / (between + within)
    return tested(name, statistic, pvalues.chi_squared(statistic, len(samples) - 1))


def kruskal(samples: Any) -> Result:
    samples = groups(samples)
    return _of_scores("kruskal", midranks(np.concatenate(samples)), samples)


def fligner(samples: Any, center: str, proportiontocut: float) -> Result:
    samples = groups(samples, least=2)
    middles = centres("fligner", samples, center, proportiontocut)
    distances = np.concatenate([abs(x - c) for x, c in zip(samples, middles, strict=True)])
    if center != "median":  # the last bit of a mean must not decide a tie
        close = np.diff(np.sort(distances)) <= 1e-12 * (np.max(distances) + sum(map(abs, middles)))
        require(np.sum(close) == sum(np.sum(np.diff(np.sort(x)) == 0) for x in samples))
    n = distances.size
    by_doubled_rank = pvalues.special("ndtri")(0.5 + np.arange(2 * n + 1) / (4 * (n + 1)))
    scores = np.take_along_axis(by_doubled_rank, (2 * midranks(distances)).astype(int), 0)
    return _of_scores("fligner", scores, samples)


def friedmanchisquare(samples: Any) -> Result:
    samples = groups(samples)
    k = len(samples)
    if k < 3 or len({x.size for x in samples}) > 1:
        decline("it calls friedmanchisquare on other than three or more samples of one size")
    # Twice each rank's distance from the middle one.
    ranks = [sum(np.sign(x - y) for y in samples if y is not x) for x in samples]
    squares = sum(np.sum(r * r) for r in ranks)
    require(squares > 0)
    statistic = (k - 1) * sum(np.sum(r) ** 2 for r in ranks) / squares
    return tested("friedmanchisquare", statistic, pvalues.chi_squared(statistic, k - 1))


def ansari(x: Any, y: Any, alternative: str) -> Result:
    x, y = groups((x, y))
    pvalues.side(alternative)
    pooled = np.concatenate([x, y])
    ranks = placements(x, pooled) + 0.5
    return tested("ansari", np.sum(np.minimum(ranks, pooled.size + 1 - ranks)))


def mood(x: Any, y: Any, alternative: str) -> Result:
    """Mielke (1967): tied values share the mean of their squared distances from the middle rank."""
    x, y = groups((x, y), least=2)
    pooled = np.concatenate([x, y])
    n, (below, through) = pooled.size, counts(pooled, pooled)
    scores = ((below + through - n) / 2) ** 2 + ((through - below) ** 2 - n * n) / 12
    squares = np.sum(scores * scores)
    require(squares > 1e-6)
    z = np.sum(scores[: x.size]) / np.sqrt(squares * (x.size * y.size / (n * (n - 1))))
    return tested("mood", z, pvalues.normal(z, alternative))


FORMS = table(
    "scipy.stats",
    *(wilcoxon, mannwhitneyu, ranksums, brunnermunzel, kruskal, friedmanchisquare),
    *(fligner, ansari, mood),
)
