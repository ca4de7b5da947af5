"""The workloads in vectorised SciPy and NumPy, in cache-sized batches."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.special
import scipy.stats

import gpurel as gr
from gpurel._cli.benchmark.workloads import BETAS, SHAPES, Workload, data, own_statistic

Formula = Callable[[Any], Any]  # of sorted samples along the last axis


def scores(n: int, beta: float = 0.8) -> Any:
    hazard = -np.log1p(-np.arange(1, n + 1) / (n + 1))
    return hazard ** (beta - 1) * (beta + 1 - hazard) / scipy.special.gamma(beta + 1)


def entropy_weights(n: int) -> Any:
    """The w for which the cumulative residual entropy of a sorted sample is w @ x."""
    return np.diff(scipy.special.xlogy(p := 1 - np.arange(n + 1) / n, p))


@functools.cache
def exact_points(n: int) -> Any:
    """No peer has the exact null, so each is given W6's critical values for nothing."""
    coefficients = (gr.stats.fgcre_coefficients(n, beta) for beta in BETAS)
    return np.array([gr.stats.spacing_ratio_isf(each, 0.05) for each in coefficients])


def _batch(n: int) -> int:
    return max(1, 2**15 // n)


def _null(make: Callable[[int], Formula]) -> Workload:
    def run(n: int, count: int) -> Any:
        formula, rng = make(n), np.random.default_rng(1)
        return scipy.stats.monte_carlo_test(
            data(n), rng.standard_exponential, lambda x, axis: formula(np.sort(x)),
            n_resamples=count, batch=_batch(n), alternative="greater",
        ).null_distribution  # fmt: skip

    return run


def _fgcre(n: int) -> Formula:
    weights = scores(n)
    return lambda x: x @ weights / x.sum(-1)


def _anderson_darling(n: int) -> Formula:
    weights = (2 * np.arange(n) + 1) / n
    reverse = weights[::-1].copy()

    def formula(x: Any) -> Any:
        y = x / x.mean(-1, keepdims=True)
        return y @ reverse - np.log(-np.expm1(-y)) @ weights - n

    return formula


def _wcrkl(n: int) -> Formula:
    weights = -entropy_weights(n)

    def formula(x: Any) -> Any:
        mean, square = x.mean(-1), x * x
        return (
            square @ weights + 2 / 3 * (square * x).mean(-1) / mean + 2 * mean**2
        ) / square.mean(-1) - 1

    return formula


def _sizes(n: int, count: int) -> list[tuple[int, int]]:
    return [(min(_batch(n), count - start), n) for start in range(0, count, _batch(n))]


def _power(n: int, count: int) -> Any:
    point, formula, rng = (
        np.quantile(_null(_wcrkl)(n, count), 0.95),
        _wcrkl(n),
        np.random.default_rng(2),
    )
    return np.array(
        [
            sum(
                np.sum(formula(np.sort(rng.standard_gamma(2.5, size))) > point)
                for size in _sizes(n, count)
            )
            / count
        ]
    )


def _bootstrap(n: int, count: int, method: str) -> Any:
    weights = {size: entropy_weights(size) for size in (n, n - 1)}

    def cre(x: Any, axis: int) -> Any:
        return np.sort(x) @ weights[x.shape[-1]]

    return scipy.stats.bootstrap(
        (data(n),), cre, method=method, n_resamples=count, batch=_batch(n), rng=1
    )


def _interval(n: int, count: int) -> Any:
    return np.array(_bootstrap(n, count, "BCa").confidence_interval)


def long_bootstrap(n: int, count: int) -> Any:
    return _bootstrap(n, count, "percentile").bootstrap_distribution


def _table(n: int, count: int) -> Any:
    weights, rng = np.transpose([scores(n, beta) for beta in BETAS]), np.random.default_rng(1)

    def rejected(shape: float, size: tuple[int, int]) -> Any:
        x = np.sort(rng.standard_exponential(size)) ** (1 / shape)
        return np.sum(x @ weights > exact_points(n) * x.sum(-1, keepdims=True), axis=0)

    return (
        np.transpose(
            [sum(rejected(shape, size) for size in _sizes(n, count)) for shape in SHAPES]
        ).ravel()
        / count
    )


WORKLOADS: dict[str, Workload] = {
    "W1": _null(_fgcre), "W2": _null(_anderson_darling), "W3": _null(lambda n: own_statistic),
    "W4": _power, "W5": _interval, "W6": _table,
}  # fmt: skip
