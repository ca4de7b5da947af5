"""A law that has been fitted to one data set."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from gpurel._data.grouped import Grouped, grouped
from gpurel._data.lifetimes import CENSORING_WORDS
from gpurel._data.observed import Sampled
from gpurel._errors import NotApplicableError
from gpurel._likelihood import replicates
from gpurel._likelihood.families import WEIBULL, Family
from gpurel._likelihood.newton import estimate
from gpurel._likelihood.rows import Rows
from gpurel._program.graph import Floats

GIVE_THE_SHAPE = (
    "Fit a Weibull law whose shape you know from experience, as with shape=2 or --shape 2. That "
    "bounds its life even without a failure."
)
_FAILURE_AT_ZERO = (
    "A unit failed at a time of zero, which has no logarithm, so this needs positive times. Give "
    "its true time if that was rounded, or leave it out as dead on arrival."
)
_COARSE = 0.045  # what ties add to an Anderson-Darling distance, which is about ten times that


@dataclass(frozen=True, eq=False)
class Model:
    """log t = mu + sigma z, where z has the family's standard law."""

    family: Family
    data: Grouped
    censoring: str
    unit: str
    mu: float  # infinite if no unit failed
    sigma: float
    loglik: float  # of the times
    shape_is_known: bool = False

    @property
    def is_stopped_by_time(self) -> bool:
        return self.censoring in ("type1", "random")

    def z(self, time: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return (np.log(time) - self.mu) / self.sigma

    @property
    def rows(self) -> Rows:
        """The data in the law's own units, where the fit is (a, b) = (0, 1)."""
        if self.data.time[0] == 0:
            raise NotApplicableError(_FAILURE_AT_ZERO)
        return Rows(self.z(self.data.time), self.data.failed, self.data.units)

    def replicate(self) -> Rows:
        """Record a sample from this law, censored as the data were."""
        if self.is_stopped_by_time:
            return replicates.stopped_by_time(self.family, self.rows)
        return replicates.stopped_at_a_failure(self.family, self.rows.failure_by_failure())

    @property
    def approximation(self) -> str:
        """Why `replicate` is no exact copy of the experiment, if it is not."""
        if not self.is_stopped_by_time:
            return ""
        return f"approximate under {CENSORING_WORDS[self.censoring].partition(' (')[0]}"

    @property
    def doubt(self) -> str:
        """Says if so many failures share their times that they cannot pass for exact."""
        failed, d = self.data.failed[self.data.failed > 0], self.data.failures
        middle = (np.cumsum(failed) - failed / 2) / d
        if np.sum((failed**3 - failed) / (middle * (1 - middle))) <= _COARSE * 12 * d**2:
            return ""
        return (
            f"as many as {failed.max():,.0f} of the {d:,} failures share a time, which is taken as "
            "exact, though rounded or inspection times bias the fit and its tests"
        )


def _at_risk(data: Grouped) -> Grouped:
    """Without the survivors at 0."""
    units = np.where(data.time > 0, data.units, data.failed)
    if not data.time[-1]:
        raise NotApplicableError("Every time is zero, and a fit needs positive times.")
    return Grouped(data.time[units > 0], data.failed[units > 0], units[units > 0])


def fitted(family: Family, sample: Sampled) -> Model:
    """The maximum-likelihood fit of both parameters."""
    data = _at_risk(grouped(sample.data))
    if not data.failures:
        raise NotApplicableError(f"No unit has failed, so nothing can be fitted. {GIVE_THE_SHAPE}")
    if data.time[0] == 0:
        raise NotApplicableError(_FAILURE_AT_ZERO)
    y = np.log(data.time)
    if not data.failed @ (y[-1] - y):
        raise NotApplicableError(
            f"No {family.title} law fits these data best, because no unit outlasts a failure: it "
            f"needs positive times that differ. {GIVE_THE_SHAPE}"
        )
    a, b, loglik = map(float, estimate(family, Rows(y - y[-1], data.failed, data.units)))
    if math.isnan(loglik):
        raise NotApplicableError(f"The {family.title} fit did not converge. Try another family.")
    where = float(y[-1] + a / b), 1 / b, loglik - float(data.failed @ y)
    return Model(family, data, sample.kind, sample.data.unit, *where)


def with_known_shape(shape: float, sample: Sampled) -> Model:
    """The Weibull law of a given shape that fits best. It has a closed form."""
    data = _at_risk(grouped(sample.data))
    d, longest = data.failures, data.time[-1]
    mu, loglik = math.inf, 0.0
    if d:
        mu = math.log(longest) + math.log(data.units @ (data.time / longest) ** shape / d) / shape
        with np.errstate(divide="ignore"):
            logs = float(data.failed[data.failed > 0] @ np.log(data.time[data.failed > 0]))
        loglik = d * (math.log(shape) - shape * mu - 1) + ((shape - 1) * logs if shape != 1 else 0)
    return Model(WEIBULL, data, sample.kind, sample.data.unit, mu, 1 / shape, float(loglik), True)
