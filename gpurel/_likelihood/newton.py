"""The maximum of the likelihood, by Newton's method, as one formula for data and replicates."""

from __future__ import annotations

import operator
from typing import Literal, NamedTuple

import numpy as np

from gpurel._formulas import Vector
from gpurel._iteration import iterate
from gpurel._likelihood.families import LOG_ROOT_2PI, Family
from gpurel._likelihood.rows import Rows
from gpurel._recording import loops

Held = Literal["a", "b"] | None

_MOST_PASSES = 100
_NEGLIGIBLE_GAIN = 1e-10  # of a step, doubled. The step is still taken, and leaves about its square
_ROUNDING = 4096  # epsilons of the log-likelihood, by which it may seem to fall


class Estimate(NamedTuple):
    """All three are NaN where there is none. The log-likelihood is that of the log times."""

    a: Vector
    b: Vector
    loglik: Vector


class Local(NamedTuple):
    """The log-likelihood at a point, its gradient, and minus its Hessian."""

    value: Vector
    by_a: Vector
    by_b: Vector
    aa: Vector
    ab: Vector
    bb: Vector

    def newton_step(self, held: Held) -> tuple[Vector, Vector]:
        if held == "a":
            return 0.0, self.by_b / self.bb
        if held == "b":
            return self.by_a / self.aa, 0.0
        ratio = self.ab / self.aa
        db = (self.by_b - ratio * self.by_a) / (self.bb - ratio * self.ab)
        return self.by_a / self.aa - ratio * db, db


class Likelihood:
    """The log-likelihood of some rows, which is concave in (a, b) (Burridge 1981)."""

    def __init__(self, family: Family, rows: Rows) -> None:
        self._family, self.failures = family, rows.failed.sum()
        self._centre = rows.failed @ rows.y / self.failures
        self._scatter = rows.failed @ (rows.y - self._centre) ** 2 if family.is_normal else None
        y, weight = rows.y, family.weight(rows.failed, rows.units)
        if isinstance(weight, np.ndarray):  # a lognormal failure needs no cumulative hazard
            y, weight = y[np.flatnonzero(weight)], weight[weight > 0]
        self._y, self._weights = y, (weight, weight * y, weight * y * y)

    def at(self, a: Vector, b: Vector) -> Local:
        return self._with_failures(a, b, self._of_hazards(a, b))

    def near(self, a: Vector, b: Vector) -> tuple[Vector, Local]:
        """An a that is at least as likely, and the likelihood there.

        A Weibull's best a only rescales the hazards, so it costs no further pass through the rows.
        """
        hazards = self._of_hazards(a, b)
        if self._family.is_proportional:
            factor = self.failures / hazards.aa
            a, hazards = a - np.log(factor), Local(*(factor * x for x in hazards))
        return a, self._with_failures(a, b, hazards)

    def _with_failures(self, a: Vector, b: Vector, hazards: Local) -> Local:
        return Local(*map(operator.add, self._of_failures(a, b), hazards))

    def _of_hazards(self, a: Vector, b: Vector) -> Local:
        if not self._y.size:
            return Local(*[0.0] * 6)
        cumulative, hazard, slope = self._family.derivatives(b * self._y - a)
        once, by_y, by_square = self._weights
        return Local(
            -(once @ cumulative),
            once @ hazard,
            -(by_y @ hazard),
            once @ slope,
            -(by_y @ slope),
            by_square @ slope,
        )

    def _of_failures(self, a: Vector, b: Vector) -> Local:
        """The terms that need only the failures' first two moments."""
        d, centre, scatter = self.failures, self._centre, self._scatter
        z, log_b, by_b = b * centre - a, d * np.log(b), d / b
        if scatter is None:
            return Local(log_b + d * z, -d, by_b + d * centre, 0.0, 0.0, by_b / b)
        return Local(
            log_b - (d * z * z + b * b * scatter) / 2 - d * LOG_ROOT_2PI,
            d * z,
            by_b - d * z * centre - b * scatter,
            d,
            -d * centre,
            by_b / b + d * centre * centre + scatter,
        )


def climb(likelihood: Likelihood, a: Vector, b: Vector, held: Held = None) -> Estimate:
    """The maximum from a starting point, over both parameters or with one of them held."""

    def step(state: Vector) -> Vector:
        a, b, best, da, db, passes = state  # a point to try, and the step that led to it
        moved, here = (a, likelihood.at(a, b)) if held == "a" else likelihood.near(a, b)
        epsilon, d = loops.epsilon(here.value), likelihood.failures
        slack = _ROUNDING * epsilon * (abs(best) + d)
        kept = np.isfinite(here.value) & (here.value >= best - slack)
        next_da, next_db = here.newton_step(held)
        gain = here.by_a * next_da + here.by_b * next_db
        # No step takes over three quarters of b, or moves a far beyond its own size.
        excess = np.maximum(1, np.maximum(-next_db / (0.75 * b), abs(next_da) / (4 + abs(moved))))
        next_da, next_db = next_da / excess, next_db / excess
        arrived = gain < _NEGLIGIBLE_GAIN + _ROUNDING * epsilon * epsilon * d
        # Once it has arrived the passes are no longer counted, which lets the state settle.
        rest = loops.choose(
            arrived,
            (here.value + gain / 2, da, db, passes),
            (here.value, next_da, next_db, passes + 1),
        )
        halved = a - da / 2, b - db / 2, best, da / 2, db / 2, passes + 1
        return np.stack(loops.choose(kept, (moved + next_da, b + next_db, *rest), halved))

    start = np.stack([a, b, -np.inf, 0.0, 0.0, 0.0])
    with np.errstate(all="ignore"):
        return Estimate(*iterate(step, start, 0.5 / _MOST_PASSES, _MOST_PASSES)[:3])


def estimate(family: Family, rows: Rows) -> Estimate:
    """The maximum-likelihood fit. It exists just if some unit outlasts a failure."""
    with np.errstate(all="ignore"):
        d, longest = rows.failed.sum(), rows.y.max()
        lead = rows.failed @ (longest - rows.y) / d
        u = (rows.y - longest) / lead  # at most 0, and -1 on average over the failures
        start = 0.0 if family.is_proportional else np.log(rows.units @ np.exp(u) / d)
        b = 1 / np.sqrt(1 + np.maximum(start, 0) / 2) if family.is_normal else 1.0
        a, b, loglik = climb(Likelihood(family, rows._replace(y=u)), start * b, b)
        return Estimate(a + b * longest / lead, b / lead, loglik - d * np.log(lead))


def with_unit_slope(rows: Rows) -> Vector:
    """The a of a Weibull fit that holds b at 1."""
    longest = rows.y.max()
    return longest + np.log(rows.units @ np.exp(rows.y - longest) / rows.failed.sum())
