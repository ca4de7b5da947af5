"""Other classical tests of exponentiality, whose nulls are simulated."""

from __future__ import annotations

import math

import numpy as np

from gpurel import _checks
from gpurel._catalogue.entry import PAIR_LIMIT
from gpurel._catalogue.registry import test
from gpurel._errors import NotApplicableError
from gpurel._formulas import Vector, fitted_cdf, gaps, ranks, spacings
from gpurel._likelihood.families import WEIBULL
from gpurel._likelihood.newton import estimate
from gpurel._likelihood.rows import Rows
from gpurel.stats._censored import cox_oakes_censored
from gpurel.stats._uniformity import cvm_uniform, ks_uniform


@test("Lilliefors 1969", tail="upper")
def kolmogorov_smirnov(x: Vector) -> Vector:
    """The largest distance from the fitted exponential."""
    return ks_uniform.formula(fitted_cdf(x))


@test("Stephens 1974", tail="upper")
def cramer_von_mises(x: Vector) -> Vector:
    """The squared distance from the fitted exponential."""
    return cvm_uniform.formula(fitted_cdf(x))


@test("Stephens 1974", tail="upper")
def anderson_darling(x: Vector) -> Vector:
    """The squared distance from the fitted exponential, with more weight in the tails."""
    weights = (2 * ranks(x) - 1) / x.size
    return weights[::-1] @ x / x.mean() - weights @ np.log(fitted_cdf(x)) - x.size


@test("Cox and Oakes 1984", ageing="upper", censored_form=cox_oakes_censored)
def cox_oakes(x: Vector) -> Vector:
    """The score test of the Weibull shape."""
    y = x / x.mean()
    return x.size + (1 - y) @ np.log(y)


@test("Epps and Pulley 1986", ageing="lower")
def epps_pulley(x: Vector) -> Vector:
    """The empirical Laplace transform at the fitted rate."""
    return np.sqrt(48 * x.size) * (0.5 - fitted_cdf(x).mean())


@test("Moran 1951", ageing="upper")
def moran(x: Vector) -> Vector:
    """The score test of the gamma shape."""
    return np.euler_gamma + np.log(x / x.mean()).mean()


@test("Greenwood 1946", ageing="lower")
def greenwood(x: Vector) -> Vector:
    """The sum of the squared shares of the total time."""
    return x @ x / x.sum() ** 2


@test("Shapiro and Wilk 1972", ageing="upper")
def shapiro_wilk_exponential(x: Vector) -> Vector:
    """The squared range below the mean over the variance; it ignores the origin too."""
    excess = x - x[0]
    return excess.mean() ** 2 / ((x.size - 1) * excess.var())


@test("Gail and Gastwirth 1978", ageing="lower")
def pietra(x: Vector) -> Vector:
    """Half the mean absolute deviation, over the mean."""
    return abs(x - x.mean()).mean() / (2 * x.mean())


@test("Epstein 1960", tail="upper")
def epstein_spacings(x: Vector) -> Vector:
    """Bartlett's test that the normalised spacings share one mean."""
    n = x.size
    return 2 * n * (np.log(x.mean()) - np.log(spacings(x)).mean()) / (1 + (n + 1) / (6 * n))


@test("Patwardhan 1988", tail="upper")
def patwardhan(x: Vector) -> Vector:
    """The sum of the squared shares of the normalised spacings."""
    d = spacings(x)
    return x.size * (x.size + 1) * np.sum((d / x.sum()) ** 2)


@test("Mimoto and Zitikis 2008", ageing="upper")
def atkinson(x: Vector, p: float = 0.99) -> Vector:
    """The power mean of order p over the mean, less an exponential's."""
    p = _checks.probability("p", p)
    power_mean = np.mean((x / x.mean()) ** p) ** (1 / p)
    return np.sqrt(x.size) * (power_mean - math.exp(math.lgamma(1 + p) / p))


@test("Baringhaus and Henze 1991", tail="upper", max_n=PAIR_LIMIT)
def baringhaus_henze(x: Vector, a: float = 1.0) -> Vector:
    """A differential equation of the Laplace transform, with weight exp(-a t)."""
    y = x / x.mean()
    total, product = y[:, None] + y, y[:, None] * y
    r = 1 / (total + _checks.positive("a", a))
    return np.sum(r * (1 - total + product + r * (2 * product * (1 + r) - total))) / x.size


@test("Benaoudia and Aissani 2023", tail="upper", null="weibull:1", min_n=5)
def weibull_chi_square(x: Vector, cells: int | None = None, axis: int = -1) -> Vector:
    """Pearson's test of a fitted Weibull law, in equally likely cells."""
    n = x.shape[axis]  # a formula gets one sample, but released callers may give axis
    cells = min(max(n // 5, 4), 10) if cells is None else _checks.whole("cells", cells, 2)
    if cells > n:
        raise NotApplicableError(f"{cells} cells are more than the {n} observations. Use fewer.")
    y = np.log(x)
    a, b, _ = estimate(WEIBULL, Rows(y, np.ones(n), np.ones(n)))
    fitted = -np.expm1(-WEIBULL.cumulative(b * y - a))
    counts = gaps(np.append(np.searchsorted(cells * fitted, np.arange(1, cells)), n))
    return np.where(np.isnan(b), np.nan, cells / n * (counts @ counts) - n)
