"""The workloads, as gpurel's users write them. Each takes n and a count of replicates.

Each returns a few numbers, or a distribution, on which every implementation must agree.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

import gpurel as gr

Workload = Callable[..., Any]

BETAS = np.arange(1, 10) / 5
SHAPES = (1.2, 1.5, 2.0, 2.5, 3.0)
LONG = "long"
TITLES = {
    "W1": "null distribution of fgcre",
    "W2": "null distribution of anderson_darling",
    "W3": "null distribution of a user's NumPy statistic",
    "W4": "power of wcrkl_t against gamma(2.5)",
    "W5": "BCa interval of cre",
    "W6": "power of fgcre, 9 values of beta by 5 Weibull shapes",
    LONG: "bootstrap distribution of cre",
}
# Samples that one replicate stands for: W4 simulates its null too, and W6 five laws.
SAMPLES = dict.fromkeys(TITLES, 1) | {"W4": 2, "W6": len(SHAPES)}


def own_statistic(x: Any) -> Any:
    """The largest gap between the TTT plot and its diagonal, plus a Laplace transform."""
    n = x.shape[-1]
    total = np.cumsum(np.arange(n, 0, -1) * np.diff(x, prepend=0), axis=-1)
    gap = np.max(np.abs(total / total[..., -1:] - np.arange(1, n + 1) / n), axis=-1)
    return gap + np.mean(np.exp(-x / np.mean(x, axis=-1, keepdims=True)), axis=-1)


def data(n: int) -> Any:
    return np.random.default_rng(n).weibull(1.5, n)


def _null(statistic: Any) -> Workload:
    return lambda n, count, **options: (
        gr.null_distribution(statistic, n, n_resamples=count, rng=1, **options).values
    )


def _power(statistics: Any, laws: Any) -> Workload:
    return lambda n, count, **options: gr.power(
        statistics, laws, n, n_resamples=count, rng=1, **options
    ).power.to_numpy()


def _interval(n: int, count: int, **options: Any) -> Any:
    return np.array(
        gr.bootstrap(
            data(n), "cre", method="bca", n_resamples=count, rng=1, **options
        ).confidence_interval
    )


def long_bootstrap(n: int, count: int, **options: Any) -> Any:
    result = gr.bootstrap(data(n), "cre", method="percentile", n_resamples=count, rng=1, **options)
    return result.bootstrap_distribution


GPUREL: dict[str, Workload] = {
    "W1": _null("fgcre"),
    "W2": _null("anderson_darling"),
    "W3": _null(own_statistic),
    "W4": _power("wcrkl_t", "gamma:2.5"),
    "W5": _interval,
    "W6": _power([gr.stats.fgcre(beta=beta) for beta in BETAS], [f"weibull:{s}" for s in SHAPES]),
}


def agree_by_chance(workload: str, theirs: Any, ours: Any, counts: tuple[int, int]) -> bool:
    """Whether answers from different random numbers are within five standard errors."""
    error = 5 * np.sqrt(sum(1 / count for count in counts))
    if workload == "W5":
        return np.allclose(theirs, ours, rtol=0, atol=1.5 * error * np.ptp(ours))
    if workload in ("W4", "W6"):  # a simulated critical value adds to the error of a power
        return np.allclose(theirs, ours, rtol=0, atol=error * (1.5 if workload == "W4" else 0.5))
    shares = np.array([0.05, 0.5, 0.95])
    below = np.mean(theirs[:, None] <= np.quantile(ours, shares), axis=0)
    return np.allclose(below, shares, rtol=0, atol=error / 2)
