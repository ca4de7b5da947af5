"""The FGCRE test and its competitors (Alqefari 2026)."""

from __future__ import annotations

import functools
import math

import numpy as np

from gpurel import _checks
from gpurel._catalogue import takes
from gpurel._catalogue.registry import test
from gpurel._errors import InputError
from gpurel._formulas import Vector, gaps, ranks, spacings, sums_to_the_end
from gpurel._program.graph import Floats
from gpurel._quadrature import finite_mean, integrate
from gpurel._reader.objects import as_lifetimes
from gpurel._sampling import families
from gpurel._types import Data, Distribution, Real, Whole

_SOURCE = "Alqefari 2026"
_entry = functools.partial(test, ageing="upper", min_n=2)
_TOO_FEW = "It needs a failure before the longest time."


def _checked(beta: Real) -> float:
    if (beta := _checks.positive("beta", beta)) > 100:
        raise InputError(f"beta must be at most 100, not {beta:g}. Values up to 1 suit ageing.")
    return beta


def _score(u: Vector, beta: Real) -> Vector:
    beta, hazard = _checked(beta), -np.log1p(-u)
    return hazard ** (beta - 1) * (beta + 1 - hazard) / math.gamma(beta + 1)


def _scores(n: int, beta: Real) -> Vector:
    return _score(np.arange(1, n + 1) / (n + 1), beta)


def _caution(beta: float = 0.8) -> str | None:
    if beta > 1:
        return "With beta > 1, fgcre loses power under strong ageing. Prefer beta <= 1."
    return None


def fgcre_coefficients(n: Whole, beta: Real = 0.8) -> Floats:
    """Return the b for which `fgcre` is ``b @ D / sum(D)``, with D the normalised spacings.

    Examples
    --------
    >>> round(gr.stats.spacing_ratio_isf(gr.stats.fgcre_coefficients(10), 0.05), 6)
    0.703624
    """
    n = _checks.sample_size(n)
    return (np.cumsum(_scores(n, beta)[::-1]) / np.arange(1, n + 1))[::-1]


def _sigma_hat(x: Vector, beta: Real) -> Vector:
    return np.std(np.cumsum(np.append(0, _score(ranks(x)[:-1] / x.size, beta)) * gaps(x)))


def fgcre_sigma_hat(x: Data, beta: Real = 0.8) -> float:
    """Return the paper's estimate of spread (its equation 12), which carries the unit of x.

    Examples
    --------
    >>> round(gr.stats.fgcre_sigma_hat(gr.datasets.load("alqefari2026_aircon")), 4)
    51.1863
    """
    return float(_sigma_hat(np.sort(np.asarray(as_lifetimes(x))), beta))


def _influence(t: Vector, beta: float = 0.8) -> Vector:
    return (beta + 1) / beta * t**beta - t ** (beta + 1) / (beta + 1)


def fgcre_population(distribution: Distribution, beta: Real = 0.8) -> float:
    """Return the value that `fgcre` estimates: 0 for an exponential, and positive under ageing.

    Examples
    --------
    >>> round(gr.measures.fgcre_population("weibull:1.5"), 6)
    0.351099
    """
    from scipy.special import gammaincc, gammaln, xlogy

    law, beta = families.law(distribution), _checked(beta)

    def scores_beyond(x: Floats) -> Floats:
        """The integral of the score over the quantiles above x. So no density is needed."""
        hazard = np.minimum(np.where(law.cdf(x) < 0.5, -np.log1p(-law.cdf(x)), -law.logsf(x)), 1e4)
        return gammaincc(beta, hazard) / beta - np.exp(
            xlogy(beta, hazard) - hazard - gammaln(beta + 1)
        )

    mean = finite_mean(law, "fgcre")
    return integrate(scores_beyond, [law], 0, law.ends[1]) / mean


@_entry(f"after {_SOURCE}", takes=takes.CENSORED, caution=_caution, remedy=_TOO_FEW)
def fgcre_censored(time: Vector, event: Vector, beta: float = 0.8) -> Vector:
    """fgcre_z of the times on test between failures. The longest time counts as a failure."""
    failed = np.append(event[:-1], 1.0)
    count = failed.sum()
    scores = failed * _score(np.maximum(np.cumsum(failed), 1) / (count + 1), beta)
    b = sums_to_the_end(scores) / sums_to_the_end(failed)
    centred = b - failed @ b / count
    spread = np.sqrt(failed @ centred**2 / (count * (count + 1)))
    return np.where(count >= 2, centred @ spacings(time) / time.sum() / spread, np.nan)


@_entry(
    _SOURCE,
    censored_form=fgcre_censored,
    caution=_caution,
    influence=_influence,
    population=fgcre_population,
)
def fgcre(x: Vector, beta: float = 0.8) -> Vector:
    """Fractional generalised cumulative residual entropy, against an increasing hazard."""
    return _scores(x.size, beta) @ x / x.sum()


@_entry(f"{_SOURCE}, corrected", same_as="fgcre", censored_form=fgcre_censored, caution=_caution)
def fgcre_z(x: Vector, beta: float = 0.8) -> Vector:
    """fgcre, standardised by its exact null mean and variance."""
    b = fgcre_coefficients(x.size, beta)
    return (fgcre.formula(x, beta) - b.mean()) / np.sqrt(b.var() / (x.size + 1))


@_entry(_SOURCE, corrected_form="fgcre_z", moments=lambda n, beta=0.8: (0.0, 1.0))
def fgcre_z_published(x: Vector, beta: float = 0.8) -> Vector:
    """The paper's equation 13, which is invalid."""
    return np.sqrt(x.size) * fgcre.formula(x, beta) / _sigma_hat(x, beta)


@_entry("Klefsjo 1983", same_as="klefsjo_ifr")
def klefsjo(x: Vector) -> Vector:
    """Alqefari's A1: a cubic in the ranks of the normalised spacings."""
    j, m = ranks(x), x.size + 1
    return m * j * (m - j) * (m - 2 * j) / 6 @ spacings(x) / x.sum()


def _ahmad(y: Vector) -> Vector:
    n, e = y.size, np.exp(-y)
    pairs = e.sum() ** 2 - e @ e + 2 * (n - ranks(y)) @ ((1 + 2 * y) * (e * e))
    return 2 * e.mean() - pairs / (n * (n - 1))


@_entry(f"Ahmad, as A2 of {_SOURCE}, corrected")
def ahmad_exp(x: Vector) -> Vector:
    """An exponentially weighted pair statistic, against an increasing hazard."""
    return _ahmad(x / x.mean())


@_entry(f"Ahmad, as A2 of {_SOURCE}", corrected_form="ahmad_exp")
def ahmad_exp_published(x: Vector) -> Vector:
    """ahmad_exp on the raw times."""
    return _ahmad(x)


@_entry(f"Ahmad, as A3 and A5 of {_SOURCE}")
def ahmad_moment(x: Vector) -> Vector:
    """A moment inequality of increasing hazards."""
    n = x.size
    return ((4 * (n - ranks(x)) + 1) @ (x / x.mean()) ** 2 - n**2) / (n * (n - 1))


@_entry(f"Mitra and Anis, as A4 of {_SOURCE}", same_as="total_time_on_test")
def mitra_anis(x: Vector) -> Vector:
    """A linear form in the order statistics, against an increasing hazard."""
    return (3 * x.size + 2 - 4 * ranks(x)) / x.size @ x / x.sum()
