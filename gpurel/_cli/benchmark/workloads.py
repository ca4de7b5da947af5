"""The six workloads, as gpurel's users write them. Each takes n and a count of replicates.

Each returns a few numbers that every implementation must agree on within Monte Carlo error.
"""

import numpy as np

import gpurel as gr

BETAS = np.arange(1, 10) / 5
SHAPES = (1.2, 1.5, 2.0, 2.5, 3.0)
TITLES = {
    "W1": "null distribution of fgcre",
    "W2": "null distribution of anderson_darling",
    "W3": "null distribution of a user's NumPy statistic",
    "W4": "power of wcrkl_t against gamma(2.5)",
    "W5": "BCa interval of cre",
    "W6": "power of fgcre, 9 values of beta by 5 Weibull shapes",
}
# Samples that one replicate stands for: W4 simulates its null too, and W6 five laws.
SAMPLES = dict.fromkeys(TITLES, 1) | {"W4": 2, "W6": len(SHAPES)}


def own_statistic(x):
    """The largest gap between the TTT plot and its diagonal, plus a Laplace transform."""
    n = x.shape[-1]
    total = np.cumsum(np.arange(n, 0, -1) * np.diff(x, prepend=0), axis=-1)
    gap = np.max(np.abs(total / total[..., -1:] - np.arange(1, n + 1) / n), axis=-1)
    return gap + np.mean(np.exp(-x / np.mean(x, axis=-1, keepdims=True)), axis=-1)


def data(n):
    return np.random.default_rng(n).weibull(1.5, n)


def _null(statistic):
    return lambda n, count, **options: (
        gr.null_distribution(statistic, n, n_resamples=count, rng=1, **options).values
    )


def _power(statistics, laws):
    return lambda n, count, **options: gr.power(
        statistics, laws, n, n_resamples=count, rng=1, **options
    ).power.to_numpy()


def _interval(n, count, **options):
    return np.array(
        gr.bootstrap(data(n), "cre", n_resamples=count, rng=1, **options).confidence_interval
    )


GPUREL = {
    "W1": _null("fgcre"),
    "W2": _null("anderson_darling"),
    "W3": _null(own_statistic),
    "W4": _power("wcrkl_t", "gamma:2.5"),
    "W5": _interval,
    "W6": _power([gr.stats.fgcre(beta=beta) for beta in BETAS], [f"weibull:{s}" for s in SHAPES]),
}
