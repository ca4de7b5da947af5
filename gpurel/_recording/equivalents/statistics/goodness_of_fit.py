"""SciPy's tests of a sample against a law, and of counts against their expectations."""

from __future__ import annotations

from typing import Any

import numpy as np

from gpurel._recording.control.paths import decline, require
from gpurel._recording.equivalents.laws import methods as laws
from gpurel._recording.equivalents.statistics import pvalues
from gpurel._recording.equivalents.statistics.arguments import (
    centred,
    floats,
    installed,
    one_of,
    sample,
    table,
)
from gpurel._recording.equivalents.statistics.distances import ks_2samp
from gpurel._recording.equivalents.statistics.results import Fields, Result, tested

_POWERS = {
    "pearson": 1,
    "log-likelihood": 0,
    "freeman-tukey": -1 / 2,
    "mod-log-likelihood": -1,
    "neyman": -2,
    "cressie-read": 2 / 3,
}


def _probabilities(x: Any, cdf: Any, args: Any) -> Any:
    """The distribution function at the sorted sample."""
    if isinstance(cdf, str):
        if f"scipy.stats.{cdf}.cdf" not in laws.FORMS:
            decline(f"it calls a test against the law {cdf!r}, which is not recorded")
        cdf = laws.FORMS[f"scipy.stats.{cdf}.cdf"]
    u = sample(cdf(np.sort(x), *args))
    if u.size != x.size:
        decline("it calls a test with a cdf that does not give one probability for each value")
    return u


def ks_1samp(x: Any, cdf: Any, args: Any, alternative: str, method: str) -> Result:
    one_of("ks_1samp", "method", method, "auto", "exact", "approx", "asymp")
    u, sign = _probabilities(sample(x), cdf, args), pvalues.side(alternative)
    steps = np.arange(u.size + 1) / u.size
    above, below = np.max(steps[1:] - u), np.max(u - steps[:-1])
    return tested("ks_1samp", {1: above, -1: below, 0: np.maximum(above, below)}[sign])


def kstest(rvs: Any, cdf: Any, args: Any, N: int, alternative: str, method: str) -> Result:
    """`N` counts only for a sample that SciPy is to draw, and that declines."""
    if isinstance(rvs, str) or callable(rvs):
        decline("it calls kstest on a sample that SciPy draws")
    if isinstance(cdf, str) or callable(cdf):
        return ks_1samp(rvs, cdf, args, alternative, method)
    return ks_2samp(rvs, cdf, alternative, method)


def cramervonmises(rvs: Any, cdf: Any, args: Any) -> Fields:
    u = _probabilities(sample(rvs, least=2), cdf, args)
    statistic = np.sum((u - (np.arange(u.size) + 0.5) / u.size) ** 2) + 1 / (12 * u.size)
    return Fields("cramervonmises", statistic=statistic, pvalue=None)


def _log_tails(ordered: Any, dist: str) -> tuple[Any, Any]:
    """The logarithms of the fitted distribution and survival functions."""
    if dist == "expon":
        require((ordered[0] >= 0) & (ordered[-1] > 0))
        z = ordered / np.mean(ordered)
        return np.log(-np.expm1(-z)), -z
    (deviations, variance), n = centred(ordered), ordered.size
    z, log_ndtr = deviations / np.sqrt(variance * n / (n - 1)), pvalues.special("log_ndtr")
    return log_ndtr(z), log_ndtr(-z)


def anderson(x: Any, dist: str, method: Any = None) -> Result:
    x, dist = sample(x, least=2), one_of("anderson", "dist", dist.lower(), "norm", "expon")
    one_of("anderson", "method", method, None, "interpolate")
    log_cdf, log_sf = _log_tails(np.sort(x), dist)
    weights = (2 * np.arange(x.size) + 1) / x.size
    statistic = -x.size - weights @ log_cdf - weights[::-1] @ log_sf
    # The critical values depend on the size alone, and on SciPy's version.
    example = None if method else installed("anderson")(np.arange(1.0, x.size + 1), dist)
    if example is None or len(example) == 2:
        return tested("anderson", statistic)
    return Result(
        "anderson", statistic=statistic, critical_values=example[1], significance_level=example[2]
    )


def _divergence(observed: Any, expected: Any, power: float) -> Any:
    """Cressie and Read (1984)."""
    if power == 1:
        return np.sum((observed - expected) ** 2 / expected)
    xlogy = pvalues.special("xlogy")
    if power == 0:
        return 2 * np.sum(xlogy(observed, observed / expected))
    if power == -1:
        return 2 * np.sum(xlogy(expected, expected / observed))
    return np.sum(observed * ((observed / expected) ** power - 1)) * (2 / (power * (power + 1)))


def power_divergence(
    f_obs: Any, f_exp: Any, ddof: Any, lambda_: Any, sum_check: bool = True
) -> Result:
    if isinstance(lambda_, str):
        lambda_ = _POWERS[one_of("power_divergence", "lambda_", lambda_, *_POWERS)]
    if np.ndim(ddof) or np.ndim(lambda_):
        decline("it calls power_divergence with several values of ddof or lambda_")
    observed = sample(f_obs)
    expected = np.mean(observed) if f_exp is None else floats(f_exp)
    if expected.shape not in ((), observed.shape):
        decline("it calls power_divergence with expected counts of another shape")
    require((np.min(observed) >= 0) & (np.min(expected) > 0) & np.isfinite(np.sum(expected)))
    if sum_check and f_exp is not None:  # SciPy raises if the totals differ
        require(abs(np.sum(observed - expected)) < 0.9e-8 * np.sum(observed))
    statistic = _divergence(observed, expected, 1 if lambda_ is None else lambda_)
    pvalue = pvalues.chi_squared(statistic, observed.size - 1 - ddof)
    return tested("power_divergence", statistic, pvalue)


def chisquare(f_obs: Any, f_exp: Any, ddof: Any, sum_check: bool = True) -> Result:
    return power_divergence(f_obs, f_exp, ddof, 1, sum_check)


FORMS = table(
    "scipy.stats", ks_1samp, kstest, cramervonmises, anderson, power_divergence, chisquare
)
