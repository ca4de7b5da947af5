"""The standard laws of z = b log t - a. A Weibull's shape is b, and its scale exp(a / b).

Each method but `log_mean` takes plain numbers or recording arrays.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod

import numpy as np

from gpurel._formulas import Vector

LOG_ROOT_2PI = math.log(2 * math.pi) / 2


class Family(ABC):
    """A row adds ``failed * P(z) - weight * H(z)`` to the log-likelihood.

    H is the cumulative hazard. P(z) is z, or the normal log density if `is_normal`.
    """

    name: str
    title: str  # as prose spells it
    spread = "shape"  # the parameter that users know: b, or for "sigma" 1 / b
    is_normal = False
    is_proportional = False  # a change of a multiplies every hazard by one factor

    @abstractmethod
    def cumulative(self, z: Vector) -> Vector:
        """H(z)."""

    @abstractmethod
    def derivatives(self, z: Vector) -> tuple[Vector, Vector, Vector]:
        """H(z), and its first two derivatives."""

    @abstractmethod
    def inverse(self, hazard: Vector) -> Vector:
        """The z at which H reaches a value."""

    @abstractmethod
    def weight(self, failed: Vector, count: Vector) -> Vector: ...

    @abstractmethod
    def log_mean(self, sigma: Vector) -> Vector:
        """The logarithm of the mean life over the scale, with sigma = 1 / b."""

    def z_of_mean(self, sigma: float) -> float | None:
        """The z whose quantile varies as the mean does, or None if the mean gets no interval."""
        return None


class _Weibull(Family):
    name, title, is_proportional = "weibull", "Weibull", True

    def cumulative(self, z: Vector) -> Vector:
        return np.exp(z)

    def derivatives(self, z: Vector) -> tuple[Vector, Vector, Vector]:
        hazard = np.exp(z)
        return hazard, hazard, hazard

    def inverse(self, hazard: Vector) -> Vector:
        return np.log(hazard)

    def weight(self, failed: Vector, count: Vector) -> Vector:
        return count

    def log_mean(self, sigma: Vector) -> Vector:
        from scipy.special import gammaln

        return gammaln(1 + sigma)

    def z_of_mean(self, sigma: float) -> float:
        from scipy.special import digamma

        return float(digamma(1 + sigma))


class _LogLogistic(Family):
    name, title = "loglogistic", "log-logistic"

    def cumulative(self, z: Vector) -> Vector:
        return self.derivatives(z)[0]

    def derivatives(self, z: Vector) -> tuple[Vector, Vector, Vector]:
        odds = np.exp(-abs(z))
        larger = 1 / (1 + odds)
        smaller = odds * larger
        return np.maximum(z, 0) + np.log1p(odds), np.where(z < 0, smaller, larger), smaller * larger

    def inverse(self, hazard: Vector) -> Vector:
        return np.log(np.expm1(hazard))

    def weight(self, failed: Vector, count: Vector) -> Vector:
        return count + failed

    def log_mean(self, sigma: Vector) -> Vector:
        return np.where(sigma < 1, -np.log(abs(np.sinc(sigma))), np.inf)


class _LogNormal(Family):
    name, title, spread, is_normal = "lognormal", "lognormal", "sigma", True

    def cumulative(self, z: Vector) -> Vector:
        from scipy.special import log_ndtr

        return -log_ndtr(-z)

    def derivatives(self, z: Vector) -> tuple[Vector, Vector, Vector]:
        cumulative = self.cumulative(z)
        hazard = np.exp(cumulative - (z * z / 2 + LOG_ROOT_2PI))
        return cumulative, hazard, hazard * (hazard - z)

    def inverse(self, hazard: Vector) -> Vector:
        from scipy.special import ndtri

        below, above = -np.expm1(-hazard), np.exp(-hazard)
        z = ndtri(np.minimum(below, above))
        return np.where(below < above, z, -z)

    def weight(self, failed: Vector, count: Vector) -> Vector:
        return count - failed

    def log_mean(self, sigma: Vector) -> Vector:
        return sigma**2 / 2

    def z_of_mean(self, sigma: float) -> float:
        return sigma


WEIBULL, LOGNORMAL, LOGLOGISTIC = _Weibull(), _LogNormal(), _LogLogistic()
FAMILIES = {family.name: family for family in (WEIBULL, LOGNORMAL, LOGLOGISTIC)}
