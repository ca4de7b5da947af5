"""Tests that censored samples share a law.

Each takes the pooled units in order of time, and for each sample a vector that marks its members.
"""

from __future__ import annotations

import functools
from collections.abc import Sequence

import numpy as np

from gpurel import _checks
from gpurel._catalogue import takes
from gpurel._catalogue.registry import test
from gpurel._formulas import Vector, plain
from gpurel._program.traced import Traced
from gpurel._recording import loops

_entry = functools.partial(
    test, takes=takes.POOLED, tail="both", min_n=2, moments=lambda *sizes, **_: (0.0, 1.0)
)


def _at_risk(members: Vector) -> Vector:
    """How many members stand at each position or after it."""
    return members.sum() - np.cumsum(members) + members


def _standardised(score: Vector, variance: Vector) -> Vector:
    return np.where(variance > 0, score / np.sqrt(variance), 0.0)


@_entry("Mantel 1966", many_samples=True)
def log_rank(time: Vector, event: Vector, *members: Vector) -> Vector:
    """Failures beyond those expected, standardised; positive if x fails sooner.

    For three samples or more it is the quadratic form, which is large if any of them differ.
    """
    if not isinstance(plain(time), Traced):  # permutations change only the members
        time, event = plain(time), plain(event)
    first, end = np.searchsorted(time, time), np.searchsorted(time, time, "right")
    at_risk, failed = time.size - first, np.append(0.0, np.cumsum(event))
    weights = event * (at_risk - (failed[end] - failed[first])) / np.maximum(at_risk - 1, 1)
    shares = [_at_risk(each)[first] / at_risk for each in members[:-1]]
    scores = [event @ (each - share) for each, share in zip(members, shares, strict=False)]
    if len(scores) == 1:
        return _standardised(scores[0], weights @ (shares[0] * (1 - shares[0])))
    return _quadratic_form(np.stack(scores), _covariance(weights, shares))


def _covariance(weights: Vector, shares: Sequence[Vector]) -> list[Vector]:
    """Each row from its diagonal on."""
    weighted = [weights * share for share in shares]
    return [
        np.stack([row @ (1 - shares[g]), *(-(row @ other) for other in shares[g + 1 :])])
        for g, row in enumerate(weighted)
    ]


def _quadratic_form(scores: Vector, rows: list[Vector]) -> Vector:
    """U' V^-1 U by elimination. A sample that is never at risk leaves a pivot of 0."""
    total, noise = 0.0, [1e3 * loops.epsilon(scores) * row[0] for row in rows]
    for least in noise:
        row, *rows = rows
        inverse = np.where(row[0] > least, 1 / row[0], 0.0)
        total = total + scores[0] ** 2 * inverse
        factors = row[1:] * inverse
        scores = scores[1:] - factors * scores[0]
        rows = [other - factors[k] * row[k + 1 :] for k, other in enumerate(rows)]
    return total


def _area(widths: Vector, event: Vector, members: Vector, power: int) -> tuple[Vector, Vector]:
    """The integral of Kaplan-Meier's S^power / power after the first time, and its variance."""
    at_risk, failed = _at_risk(members), event * members
    survival = np.cumprod(1 - failed / np.maximum(at_risk, 1))
    beyond = np.cumsum((survival**power * widths)[::-1])[::-1]
    return beyond[0] / power, beyond**2 @ (failed / np.maximum(at_risk * (at_risk - 1), 1))


def _gap_of_areas(
    time: Vector, event: Vector, members: Sequence[Vector], horizon: float | None, power: int
) -> Vector:
    """A curve that ends before the horizon goes on flat."""
    if horizon is None:
        horizon = np.minimum(*(np.max(time * each) for each in members))
    else:
        horizon = _checks.positive("horizon", horizon)
    widths = np.diff(np.minimum(plain(time) / horizon, 1), append=1.0)
    (x, of_x), (y, of_y) = (_area(widths, event, each, power) for each in members)
    return _standardised(x - y, of_x + of_y)


@_entry("Ditzhaus, Yu and Xu 2023")
def restricted_mean(
    time: Vector, event: Vector, *members: Vector, horizon: float | None = None
) -> Vector:
    """The standardised difference in mean life up to a horizon; positive if x lives longer."""
    return _gap_of_areas(time, event, members, horizon, 1)


@_entry("after Chakraborty 2023")
def crex_z_censored(
    time: Vector, event: Vector, *members: Vector, horizon: float | None = None
) -> Vector:
    """The standardised difference in E min(X, X') up to a horizon; positive if x lives less."""
    return -_gap_of_areas(time, event, members, horizon, 2)
