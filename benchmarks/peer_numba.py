"""The workloads as Numba loops over replicates, with sorted samples built from spacings."""

import numba
import numpy as np
from peer_scipy import bca

from gpurel._cli.benchmark.in_scipy import entropy_weights, exact_points, scores
from gpurel._cli.benchmark.workloads import BETAS, SHAPES, data

jit = numba.njit(fastmath=True)
BLOCK = 256  # replicates that share one scratch array


@jit
def exponentials(x, given):
    total = 0.0
    for i in range(x.size):
        total += np.random.standard_exponential() / (x.size - i)  # noqa: NPY002
        x[i] = total


@jit
def gammas(x, given):
    for i in range(x.size):
        x[i] = np.random.standard_gamma(2.5)  # noqa: NPY002
    x.sort()


@jit
def dot(a, b):
    total = 0.0
    for i in range(a.size):
        total += a[i] * b[i]
    return total


@jit
def fgcre(x, w):
    return dot(w, x) / x.sum()


@jit
def anderson_darling(x, w):
    n, rate, total = x.size, x.size / x.sum(), 0.0
    for i in range(n):
        total += (2 * i + 1) * (np.log(1 - np.exp(-rate * x[i])) - rate * x[n - 1 - i])
    return -n - total / n


@jit
def own(x, w):
    n, whole, running, previous, gap, laplace = x.size, x.sum(), 0.0, 0.0, 0.0, 0.0
    for i in range(n):
        running += (n - i) * (x[i] - previous)
        previous = x[i]
        gap = max(gap, abs(running / whole - (i + 1) / n))
        laplace += np.exp(-x[i] * n / whole)
    return gap + laplace / n


@jit
def wcrkl(x, w):
    mean, second, third, entropy = x.mean(), 0.0, 0.0, 0.0
    for i in range(x.size):
        second += x[i] ** 2
        third += x[i] ** 3
        entropy -= w[i] * x[i] ** 2
    return (entropy + 2 / 3 * third / x.size / mean + 2 * mean**2) / (second / x.size) - 1


def simulation(draw, statistic):
    @numba.njit(parallel=True, fastmath=True)
    def run(n, count, weights):
        out = np.empty(count)
        for block in numba.prange(-(-count // BLOCK)):
            x = np.empty(n)
            for k in range(block * BLOCK, min(count, (block + 1) * BLOCK)):
                draw(x, weights)
                out[k] = statistic(x, weights)
        return out

    return run


@numba.njit(parallel=True, fastmath=True)
def resampled(x, count, running_weights):
    """Counting replaces the sort: each value gets the weights of the ranks that it fills."""
    out = np.empty(count)
    for block in numba.prange(-(-count // BLOCK)):
        counts = np.zeros(x.size, np.int64)
        for k in range(block * BLOCK, min(count, (block + 1) * BLOCK)):
            for _ in range(x.size):
                counts[int(np.random.random() * x.size)] += 1  # noqa: NPY002
            rank, total = 0, 0.0
            for i in range(x.size):
                total += x[i] * (running_weights[rank + counts[i]] - running_weights[rank])
                rank += counts[i]
                counts[i] = 0
            out[k] = total
    return out


@numba.njit(parallel=True, fastmath=True)
def table(n, count, weights, points):
    blocks = -(-count // BLOCK)
    rejected = np.zeros((blocks, len(points), len(SHAPES)))
    for block in numba.prange(blocks):
        z, x = np.empty(n), np.empty(n)
        for _ in range(block * BLOCK, min(count, (block + 1) * BLOCK)):
            exponentials(z, points)
            for i in range(n):
                z[i] = np.log(z[i])
            for s in range(len(SHAPES)):
                for i in range(n):
                    x[i] = np.exp(z[i] / SHAPES[s])
                total = x.sum()
                for b in range(len(points)):
                    rejected[block, b, s] += dot(weights[b], x) > points[b] * total
    return rejected.sum(axis=0).ravel() / count


def _null(statistic, weights=scores):
    run = simulation(exponentials, statistic)
    return lambda n, count: run(n, count, weights(n))


_WCRKL_NULL, _WCRKL_GAMMA = _null(wcrkl, entropy_weights), simulation(gammas, wcrkl)
WORKLOADS = {
    "W1": _null(fgcre),
    "W2": _null(anderson_darling),
    "W3": _null(own),
    "W4": lambda n, count: np.array(
        [
            np.mean(
                _WCRKL_GAMMA(n, count, entropy_weights(n))
                > np.quantile(_WCRKL_NULL(n, count), 0.95)
            )
        ]
    ),
    "W5": lambda n, count: bca(
        resampled(np.sort(data(n)), count, np.append(0, np.cumsum(entropy_weights(n)))), data(n)
    ),
    "W6": lambda n, count: table(
        n, count, np.array([scores(n, beta) for beta in BETAS]), exact_points(n)
    ),
}
use_threads = numba.set_num_threads
