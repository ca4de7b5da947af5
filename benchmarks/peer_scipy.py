"""The workloads in SciPy, and what the other peers borrow from it."""

import numpy as np
import scipy.special

from gpurel._cli.benchmark import in_scipy
from gpurel._cli.benchmark.in_scipy import entropy_weights

WORKLOADS = in_scipy.WORKLOADS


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


def use_threads(count):
    """SciPy's resampling has one thread."""
