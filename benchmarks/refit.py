"""Times a Weibull shape refit at n = 50, in gpurel and in ``scipy.stats.monte_carlo_test``."""

import time

import numpy as np
import scipy.stats
from scipy.optimize import brentq

import gpurel as gr

N = 50


def score(k, logs):
    weights = np.exp(k * logs)
    return 1 / k + logs.mean() - weights @ logs / weights.sum()


def by_brentq(x):
    return brentq(score, 0.05, 50, args=(np.log(x / x.max()),))


def by_find_root(x):
    logs = np.log(x / x.max())
    return gr.find_root(lambda k: score(k, logs), 0.05, 50)


def newton_step(k, logs, **axis):
    weights = np.exp(k * logs)
    weighted = weights * logs
    total = weights.sum(**axis)
    mean, square = weighted.sum(**axis) / total, (weighted * logs).sum(**axis) / total
    return k + (1 / k + logs.mean(**axis) - mean) / (1 / k**2 + square - mean**2)


def by_iterate(x):
    logs = np.log(x / x.max())
    return gr.iterate(lambda k: newton_step(k, logs), 1.28 / logs.std())


def by_newton_on_batches(x, axis):
    logs = np.log(x / x.max(axis, keepdims=True))
    old, k = 0, 1.28 / logs.std(axis, keepdims=True)
    while (abs(k - old) > 1e-12 * k).any():
        old, k = k, newton_step(k, logs, axis=axis, keepdims=True)
    return k.squeeze(axis)


def in_scipy(statistic, count):
    rng = np.random.default_rng(1)
    data = rng.exponential(size=N)
    scipy.stats.monte_carlo_test(data, rng.exponential, statistic, n_resamples=count, batch=500)


def in_gpurel(statistic, count):
    options = {"n_resamples": count, "rng": 1, "backend": "native", "workers": 1}
    assert gr.null_distribution(statistic, N, **options).run.recorded


def microseconds(run, statistic, count):
    """Processor time for each replicate, in the best of five whole calls."""
    times = []
    for _ in range(5):
        start = time.process_time()
        run(statistic, count)
        times.append(time.process_time() - start)
    return 1e6 * min(times) / count


if __name__ == "__main__":
    for run, statistic, count in [
        (in_scipy, by_brentq, 2_000),
        (in_scipy, by_newton_on_batches, 50_000),
        (in_gpurel, by_brentq, 200_000),
        (in_gpurel, by_find_root, 200_000),
        (in_gpurel, by_iterate, 200_000),
    ]:
        taken = microseconds(run, statistic, count)
        print(f"{run.__name__:10} {statistic.__name__:21} {taken:7.2f} µs")
