"""Times gpurel.scipy.stats against scipy.stats: python benchmarks/scipy_functions.py [WORD]

Both get the same call, at n = 50 with 100,000 resamples. Each time is the best of several turns.
The target is 8 times SciPy's speed if the statistic is recorded, and SciPy's speed otherwise.
"""

import functools
import os
import sys
import time

import numpy as np
import scipy.stats
from targets import best

from gpurel.scipy import stats

N, RESAMPLES = 50, 10**5
SECONDS = 2.0  # for the turns of one row, if two turns fit
GENERATOR = np.random.default_rng(1)
X, Y = GENERATOR.normal(size=(2, N))
TENTHS = np.round(30 + X, 1), np.round(30 + Y, 1)  # they tie but for rounding
COUNTS = GENERATOR.poisson(20, N)
NORMALS = GENERATOR.normal, functools.partial(GENERATOR.normal, loc=0.5)


def variation(x, axis):
    return np.std(x, axis=axis) / np.mean(x, axis=axis)


def gap(x, y, axis):
    return np.mean(x, axis=axis) - np.mean(y, axis=axis)


def correlation(x, y, axis):
    return stats.pearsonr(x, y, axis=axis).statistic


def plain_range(x):
    return x.max() - x.min()


# None of the next four is recorded.
def tenth(x, axis):
    return np.partition(x, 9, axis=axis)[..., 9]


def gap_of_tenths(x, y, axis):
    return tenth(x, axis) - tenth(y, axis)


def plain_tenth(x):
    return np.partition(x, 9)[9]


def sign_test(x, y, axis):
    return stats.binom.cdf(np.sum(x > y, axis=axis), N, 0.5)


def own_rvs(size):
    return GENERATOR.normal(size=size)


ROWS = [
    ("bootstrap", "`np.mean`", ((X,), np.mean), {}),
    ("bootstrap", "`np.median`", ((X,), np.median), {}),
    ("bootstrap", "`stats.skew`", ((X,), stats.skew), {}),
    ("bootstrap", "std over mean, of integers", ((COUNTS,), variation), {}),
    ("bootstrap", "`pearsonr`, paired", ((X, Y), correlation), {"paired": True}),
    ("bootstrap", "range, without `axis`", ((X,), plain_range), {}),
    ("bootstrap", "`np.partition`", ((X,), tenth), {}),
    ("bootstrap", "`np.partition`, without `axis`", ((X,), plain_tenth), {}),
    ("bootstrap", "`np.mean` of float32", ((X.astype("float32"),), np.mean), {}),
    ("permutation_test", "gap of means", ((X, Y), gap), {}),
    ("permutation_test", "gap of means, of tenths", (TENTHS, gap), {}),
    ("permutation_test", "gap of means, samples", ((X, Y), gap), {"permutation_type": "samples"}),
    (
        "permutation_test",
        "`pearsonr`, pairings",
        ((X, Y), correlation),
        {"permutation_type": "pairings"},
    ),
    ("permutation_test", "`np.partition`", ((X, Y), gap_of_tenths), {}),
    ("monte_carlo_test", "`np.mean`, `norm.rvs`", (X, stats.norm.rvs, np.mean), {}),
    ("monte_carlo_test", "`stats.skew`, `rng.normal`", (X, GENERATOR.normal, stats.skew), {}),
    ("monte_carlo_test", "`np.mean`, `rng.random`", (X, GENERATOR.random, np.mean), {}),
    ("monte_carlo_test", "`np.partition`, `rng.normal`", (X, GENERATOR.normal, tenth), {}),
    ("monte_carlo_test", "`stats.skew`, own `rvs`", (X, own_rvs, stats.skew), {}),
    ("monte_carlo_test", "`np.partition`, own `rvs`", (X, own_rvs, tenth), {}),
    ("power", "`ttest_ind`, `rng.normal`", (stats.ttest_ind, NORMALS, (N, N)), {}),
    ("power", "`normaltest`, `gamma(5).rvs`", (stats.normaltest, stats.gamma(5).rvs, N), {}),
    ("power", "sign test, `rng.normal`", (sign_test, NORMALS, (N, N)), {}),
    ("power", "`ttest_ind`, own `rvs`", (stats.ttest_ind, (own_rvs, own_rvs), (N, N)), {}),
]


def row(name, label, args, options):
    ours, theirs = (
        functools.partial(getattr(module, name), *args, n_resamples=RESAMPLES, **options)
        for module in (stats, scipy.stats)
    )
    recorded, began = ours().run.recorded, time.perf_counter()
    theirs()
    rounds = int(np.clip(SECONDS / (time.perf_counter() - began), 2, 15))
    quick, slow = 1e3 * best(ours, theirs, rounds=rounds)
    cells = f"`{name}`", label, "yes" if recorded else "no", f"{slow:.0f}", f"{quick:.1f}"
    return f"| {' | '.join(cells)} | {slow / quick:.1f} |"


if __name__ == "__main__":
    os.environ.setdefault("GPUREL_BACKEND", "native")
    print("| function | statistic | recorded | SciPy, ms | gpurel, ms | ratio |")
    print("| --- | --- | --- | ---: | ---: | ---: |")
    for each in ROWS:
        if all(word in " ".join(each[:2]) for word in sys.argv[1:]):
            print(row(*each), flush=True)
