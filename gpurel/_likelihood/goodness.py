"""How far sorted rows lie from their fitted law.

A distance takes rows in the law's own units, none of which has more than one failure.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gpurel._formulas import TINY, Vector, gaps, sums_to_the_end
from gpurel._likelihood.families import Family
from gpurel._likelihood.newton import estimate
from gpurel._likelihood.rows import Rows

LEAST_FAILURES = 3


def _kaplan_meier(rows: Rows) -> tuple[Vector, Vector]:
    """The survival just before each row, and just after."""
    after = np.cumprod(1 - rows.failed / sums_to_the_end(rows.units))
    return np.append(1.0, after[:-1]), after


def _cdf(family: Family, rows: Rows) -> Vector:
    return -np.expm1(-family.cumulative(rows.y))


def exposure(family: Family, rows: Rows) -> Vector:
    """Anderson-Darling on the shares of the fitted exposure that had passed at the failures."""
    steps = sums_to_the_end(rows.units) * gaps(family.cumulative(rows.y))
    passed, to_come = np.cumsum(steps), np.append(sums_to_the_end(steps)[1:], 0.0)
    inner = rows.failed * (rows.y < rows.y[-1])  # the others have a share of 1
    k, odd = inner.sum(), 2 * np.cumsum(inner) - 1
    early, late = (np.log(np.maximum(x / passed[-1], TINY)) for x in (passed, to_come))
    return -k - inner @ (odd * early + (2 * k - odd) * late) / k


def anderson_darling(family: Family, rows: Rows) -> Vector:
    """The squared distance from Kaplan-Meier, with more weight in the tails."""
    before, after = _kaplan_meier(rows)
    u = np.maximum(_cdf(family, rows), TINY)
    log_u = np.log(u)
    seen = (1 - before) ** 2 @ gaps(log_u) + before**2 @ gaps(family.cumulative(rows.y)) - u[-1]
    return rows.units.sum() * (seen + (after[-1] == 0) * (u[-1] - 1 - log_u[-1]))


def cramer_von_mises(family: Family, rows: Rows) -> Vector:
    """The squared distance from Kaplan-Meier."""
    (before, after), u = _kaplan_meier(rows), _cdf(family, rows)
    seen = np.sum((u - 1 + before) ** 3 - (np.append(0.0, u[:-1]) - 1 + before) ** 3)
    return rows.units.sum() * (seen + (after[-1] == 0) * (1 - u[-1]) ** 3) / 3


def kolmogorov_smirnov(family: Family, rows: Rows) -> Vector:
    """The largest distance from Kaplan-Meier."""
    (before, after), u = _kaplan_meier(rows), _cdf(family, rows)
    return np.maximum(u - 1 + before, 1 - after - u).max()


def plotting_positions(family: Family, rows: Rows) -> Vector:
    """For each failure, the z at the middle of its Kaplan-Meier step."""
    before, after = _kaplan_meier(rows)
    return family.inverse(-np.log(np.where(rows.failed, (before + after) / 2, 0.5)))


def correlation(family: Family, rows: Rows) -> Vector:
    """The correlation of the failures on probability paper."""
    z = plotting_positions(family, rows)
    y, z = (rows.failed * (x - rows.failed @ x / rows.failed.sum()) for x in (rows.y, z))
    return y @ z / np.sqrt((y @ y) * (z @ z))


class Distance(NamedTuple):
    formula: Callable[[Family, Rows], Vector]
    source: str
    tail: str = "upper"


DISTANCES = {
    each.formula.__name__: each
    for each in (
        Distance(exposure, "after Barlow and Proschan 1969"),
        Distance(anderson_darling, "Pettitt and Stephens 1976"),
        Distance(cramer_von_mises, "Koziol and Green 1976"),
        Distance(kolmogorov_smirnov, "after Lilliefors 1969"),
        Distance(correlation, "on the curve of Kaplan and Meier 1958", "lower"),
    )
}


def with_enough_failures(rows: Rows, value: Vector) -> Vector:
    return np.where(rows.failed.sum() >= LEAST_FAILURES, value, np.nan)


def refitted(distance: Distance, family: Family, rows: Rows) -> Vector:
    """A distance of sorted rows, in any unit, from their own fit."""
    a, b, _ = estimate(family, rows)
    return with_enough_failures(rows, distance.formula(family, rows.moved(b, a)))


def log_ratio(family: Family, rival: Family, rows: Rows) -> Vector:
    """By how much one family's log-likelihood exceeds another's (Cox 1961)."""
    return with_enough_failures(rows, estimate(family, rows).loglik - estimate(rival, rows).loglik)
