"""Fits, limits, distances and comparisons by their definitions, with SciPy and plain loops."""

import os
from pathlib import Path

import numpy as np
import pytest
import scipy.optimize
import scipy.special
import scipy.stats

import gpurel as gr

STANDARD = {
    "weibull": scipy.stats.gumbel_l,
    "lognormal": scipy.stats.norm,
    "loglogistic": scipy.stats.logistic,
}


def published(name, **options):
    """A data set that gpurel may not ship. tests/data/README.md says where to get it."""
    folder = os.environ.get("GPUREL_TEST_DATA")
    if not folder:
        pytest.skip(f"set GPUREL_TEST_DATA to a folder that holds {name}")
    return gr.read_lifetimes(Path(folder) / name, **options)


def censored(seed, n=30, shape=1.7):
    rng = np.random.default_rng(seed)
    life, limit = 100 * rng.weibull(shape, n), rng.uniform(0, 220, n)
    return gr.Lifetimes(np.minimum(life, limit), life <= limit)


@np.errstate(over="ignore")  # a search may stray far
def loglik(family, data, mu, sigma):
    law, y = STANDARD[family](mu, sigma), np.log(data.time)
    return (law.logpdf(y[data.event]) - y[data.event]).sum() + law.logsf(y[~data.event]).sum()


def mu_and_sigma(fit):
    spread, scale = fit.parameters.values()
    return np.log(scale), spread if fit.family == "lognormal" else 1 / spread


def fitted(family, data):
    y = np.log(data.time)
    found = scipy.optimize.minimize(
        lambda p: -loglik(family, data, p[0], np.exp(p[1])),
        [y.max(), np.log(y.std())],
        method="Nelder-Mead",
        options={"xatol": 1e-9, "fatol": 1e-12},
    )
    return found.x[0], np.exp(found.x[1]), -found.fun


def root(fit, data, quantity, at, value):
    """The size of the likelihood root, by a search over the one parameter that is left."""
    family, (mu, sigma) = fit.family, mu_and_sigma(fit)
    law = STANDARD[family]

    def point(x):
        if quantity in ("shape", "sigma"):
            return mu + x, value if quantity == "sigma" else 1 / value
        s = sigma * np.exp(x)
        if quantity == "reliability":
            return np.log(at) - s * law.isf(value), s
        mean = s**2 / 2 if family == "lognormal" else scipy.special.gammaln(1 + s)
        return np.log(value) - {"scale": 0, "mean": mean, "b_life": s * law.ppf(at / 100)}[
            quantity
        ], s

    found = scipy.optimize.minimize_scalar(lambda x: -loglik(family, data, *point(x)), (-0.1, 0.1))
    return np.sqrt(2 * (fit.loglik + found.fun))


def distances(fit, data):
    law, n = fit.law, data.n
    order = np.lexsort((~data.event, data.time))
    time, event = data.time[order], data.event[order]
    km = np.r_[0, 1 - np.cumprod(1 - event / np.arange(n, 0, -1))[event]]
    u = np.r_[0, law.cdf(time[event]), 1 if km[-1] == 1 else law.cdf(time[-1])]
    darling = 0.0
    for f, low, high in zip(km, u, u[1:], strict=False):
        darling += f**2 * np.log(high / low) if f else 0
        darling -= ((1 - f) ** 2 * np.log((1 - high) / (1 - low)) if f < 1 else 0) + high - low
    hazard = -law.logsf(time)
    v = np.array([np.minimum(hazard, h).sum() for h in hazard[event & (time < time[-1])]])
    v, j = v / hazard.sum(), np.arange(1, v.size + 1)
    positions = STANDARD[fit.family].ppf((km[1:] + km[:-1]) / 2)
    return {
        "anderson_darling": n * darling,
        "cramer_von_mises": n * np.sum((u[1:] - km) ** 3 - (u[:-1] - km) ** 3) / 3,
        "kolmogorov_smirnov": max(abs(km - u[:-1]).max(), abs(km - u[1:]).max()),
        "correlation": np.corrcoef(np.log(time[event]), positions)[0, 1],
        "exposure": -v.size - np.mean((2 * j - 1) * np.log(v * (1 - v[::-1]))),
    }


def log_rank(samples):
    """The scores, and their covariance."""
    scores, covariance = np.zeros(len(samples)), np.zeros((len(samples),) * 2)
    for t in np.unique(np.concatenate([x.time[x.event] for x in samples])):
        at_risk = np.array([np.sum(x.time >= t) for x in samples])
        failed = np.array([np.sum(x.event & (x.time == t)) for x in samples])
        y, d, p = at_risk.sum(), failed.sum(), at_risk / at_risk.sum()
        scores += failed - d * p
        covariance += d * (np.diag(p) - np.outer(p, p)) * (y - d) / max(y - 1, 1)
    return scores, covariance


def area(data, horizon, power):
    """The integral of S^power / power, and its variance."""
    times = np.unique(data.time[data.event & (data.time < horizon)])
    y = np.array([np.sum(data.time >= t) for t in times])
    d = np.array([np.sum(data.event & (data.time == t)) for t in times])
    pieces = np.r_[1, np.cumprod(1 - d / y)] ** power * np.diff(np.r_[0, times, horizon])
    terms = [
        pieces[k + 1 :].sum() ** 2 * d[k] / (y[k] * (y[k] - d[k])) for k in np.flatnonzero(y > d)
    ]
    return pieces.sum() / power, sum(terms)


def gap_of_areas(first, second, horizon, power):
    (x, of_x), (y, of_y) = area(first, horizon, power), area(second, horizon, power)
    return (x - y) / np.sqrt(of_x + of_y) if of_x + of_y else 0.0
