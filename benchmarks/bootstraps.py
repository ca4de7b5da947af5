"""Times the commonest bootstraps against SciPy's: python benchmarks/bootstraps.py

Each figure is SciPy's time over gpurel's, for the whole call: the best of several turns.
"""

import functools
import os

import numpy as np
import scipy.stats
from targets import best

import gpurel as gr
from gpurel._cli.benchmark import workloads

SIZES = (30, 100, 300, 1000, 10**4, 10**5, 10**6)
MOST_VALUES = 2 * 10**8  # a few seconds of SciPy's


def quantile(x, axis=-1):
    return np.quantile(x, 0.9, axis=axis)


def ratio(statistic, n):
    x, method = workloads.data(n), "bca" if n <= 1000 else "percentile"
    options = {"n_resamples": min(9999, MOST_VALUES // n), "rng": 1, "method": method}
    ours, theirs = best(
        functools.partial(gr.bootstrap, x, statistic, **options),
        functools.partial(scipy.stats.bootstrap, (x,), statistic, batch=1 + 2**16 // n, **options),
        rounds=30 if n < 1000 else 5 if n == 1000 else 3,
    )
    return theirs / ours


if __name__ == "__main__":
    os.environ.setdefault("GPUREL_BACKEND", "native")
    print(f"| n | {' | '.join(f'{n:,}' for n in SIZES)} |\n| --- {'| ---: ' * len(SIZES)}|")
    for statistic in (np.mean, np.var, np.median, quantile):
        cells = (f"{ratio(statistic, n):.1f}" for n in SIZES)
        print(f"| `{statistic.__name__}` | {' | '.join(cells)} |", flush=True)
