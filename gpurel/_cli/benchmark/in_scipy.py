"""The workloads in vectorised SciPy and NumPy, in cache-sized batches."""

import numpy as np
import scipy.special
import scipy.stats

import gpurel as gr
from gpurel._cli.benchmark.workloads import BETAS, SHAPES, data, own_statistic


def scores(n, beta=0.8):
    hazard = -np.log1p(-np.arange(1, n + 1) / (n + 1))
    return hazard ** (beta - 1) * (beta + 1 - hazard) / scipy.special.gamma(beta + 1)


def entropy_weights(n):
    """The w for which the cumulative residual entropy of a sorted sample is w @ x."""
    return np.diff(scipy.special.xlogy(p := 1 - np.arange(n + 1) / n, p))


def exact_points(n):
    """No peer has the exact null, so each is given W6's critical values for nothing."""
    if n not in _POINTS:
        _POINTS[n] = np.array(
            [gr.stats.spacing_ratio_isf(gr.stats.fgcre_coefficients(n, b), 0.05) for b in BETAS]
        )
    return _POINTS[n]


_POINTS = {}


def bca(replicates, x):
    """The limits from a peer's replicates, which SciPy adds to none of its own."""
    n, x = x.size, np.sort(x)
    left = np.broadcast_to(x, (n, n))[~np.eye(n, dtype=bool)].reshape(n, -1) @ entropy_weights(
        n - 1
    )
    d = left.mean() - left
    a, bias = (
        np.sum(d**3) / 6 / np.sum(d**2) ** 1.5,
        scipy.special.ndtri(np.mean(replicates < entropy_weights(n) @ x)),
    )
    z = bias + scipy.special.ndtri([0.025, 0.975])
    return np.quantile(replicates, scipy.special.ndtr(bias + z / (1 - a * z)))


def _batch(n):
    return 2**15 // n


def _null(make):
    def run(n, count):
        formula, rng = make(n), np.random.default_rng(1)
        return scipy.stats.monte_carlo_test(
            data(n), rng.standard_exponential, lambda x, axis: formula(np.sort(x)),
            n_resamples=count, batch=_batch(n), alternative="greater",
        ).null_distribution  # fmt: skip

    return run


def _fgcre(n):
    weights = scores(n)
    return lambda x: x @ weights / x.sum(-1)


def _anderson_darling(n):
    weights = (2 * np.arange(n) + 1) / n
    reverse = weights[::-1].copy()

    def formula(x):
        y = x / x.mean(-1, keepdims=True)
        return y @ reverse - np.log(-np.expm1(-y)) @ weights - n

    return formula


def _wcrkl(n):
    weights = -entropy_weights(n)

    def formula(x):
        mean, square = x.mean(-1), x * x
        return (
            square @ weights + 2 / 3 * (square * x).mean(-1) / mean + 2 * mean**2
        ) / square.mean(-1) - 1

    return formula


def _sizes(n, count):
    return [(min(_batch(n), count - start), n) for start in range(0, count, _batch(n))]


def _power(n, count):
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


def _interval(n, count):
    def cre(x, axis):
        return np.sort(x) @ weights[x.shape[-1]]

    weights = {size: entropy_weights(size) for size in (n, n - 1)}
    return np.array(
        scipy.stats.bootstrap(
            (data(n),), cre, n_resamples=count, batch=_batch(n), rng=1
        ).confidence_interval
    )


def _table(n, count):
    weights, rng = np.transpose([scores(n, beta) for beta in BETAS]), np.random.default_rng(1)

    def rejected(shape, size):
        x = np.sort(rng.standard_exponential(size)) ** (1 / shape)
        return np.sum(x @ weights > exact_points(n) * x.sum(-1, keepdims=True), axis=0)

    return (
        np.transpose(
            [sum(rejected(shape, size) for size in _sizes(n, count)) for shape in SHAPES]
        ).ravel()
        / count
    )


WORKLOADS = {
    "W1": _null(_fgcre), "W2": _null(_anderson_darling), "W3": _null(lambda n: own_statistic),
    "W4": _power, "W5": _interval, "W6": _table,
}  # fmt: skip


def use_threads(count):
    """SciPy's resampling has one thread."""
