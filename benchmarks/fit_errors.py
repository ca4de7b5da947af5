"""How often the 90% bounds of a Weibull fit miss: python benchmarks/fit_errors.py [SAMPLES]

A cell gives the percentage of samples whose lower limit is too high, and whose upper is too low.
Each should be 5, and the band should miss in 10. The true shape is 2, and a sample counts if it has
two failures or more.
"""

import functools
import math
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import scipy.optimize
import scipy.stats

import gpurel as gr
from gpurel._engine.simulator import Simulator
from gpurel._fits import model_of
from gpurel._inference.life.bounds import joint_critical

LAW, LEVEL, RESAMPLES = scipy.stats.weibull_min(2), 0.9, 199
AGE = LAW.isf(0.99)
TRUTH = np.array([2, 1, LAW.mean(), LAW.ppf(0.1), 0.99])
COLUMNS = "shape", "scale", "mean", "B10", "S(t) = 0.99", "band", "Wald: shape", "Wald: B10"
DESIGNS = {  # the units, the failures (expected ones, unless a failure stops it), and the cohorts
    "complete, 10": (10, 10, 0),
    "Type II, 3 of 20": (20, 3, 0),
    "Type I, 3 of 50": (50, 3, 1),
    "Type I, 5 of 50": (50, 5, 1),
    "Type I, 10 of 50": (50, 10, 1),
    "Type I, 30 of 100": (100, 30, 1),
    "staggered, 5 of 60": (60, 5, 6),
    "staggered, 10 of 60": (60, 10, 6),
    "staggered, 6 of 12,000": (12_000, 6, 12),
}


@functools.cache
def limits(n, failures, cohorts):
    """Equal cohorts enter at equal intervals, and all are last seen on one day."""
    ages = np.repeat(np.arange(1.0, cohorts + 1), n // cohorts)
    return ages * scipy.optimize.brentq(lambda c: LAW.cdf(c * ages).sum() - failures, 0, 10)


def draw(design, seed):
    """By NumPy's generator, so that the data owe nothing to the code under test."""
    (n, failures, cohorts), rng = design, np.random.default_rng([seed, *design])
    while True:
        life = rng.weibull(2, n)
        stop = limits(*design) if cohorts else np.sort(life)[failures - 1]
        if np.count_nonzero(life <= stop) >= 2:
            return gr.Lifetimes(np.minimum(life, stop), life <= stop)


def wald(fit, data):
    """Limits for the shape and B10, normal on their logarithms, by the observed information."""
    shape, scale = fit.parameters.values()
    z, z10 = shape * np.log(data.time / scale), math.log(-math.log(0.9))
    h = np.exp(z)
    covariance = np.linalg.inv([[h.sum(), -h @ z], [-h @ z, h @ z**2 + data.failures]])
    gradients = np.array([[0, 1], [1 / shape, -z10 / shape]])
    errors = np.sqrt(np.einsum("ki,ij,kj->k", gradients, covariance, gradients))
    factors = np.exp(np.outer(scipy.stats.norm.interval(LEVEL), errors))
    return factors * [shape, scale * math.exp(z10 / shape)]


def misses(design, seed):
    """For each of `COLUMNS`, whether the lower limit is too high and the upper too low."""
    warnings.simplefilter("ignore", gr.GpurelWarning)
    data, options = draw(design, seed), {"n_resamples": RESAMPLES, "rng": seed, "workers": 1}
    fit = gr.fit(data)
    table = fit.intervals(10, AGE, confidence_level=LEVEL, **options)
    # The band holds the true curve just if the true parameters lie in its region.
    root = joint_critical(model_of(fit), LEVEL, Simulator(**options)).roots[0]
    truly = LAW.logpdf(data.time[data.event]).sum() + LAW.logsf(data.time[~data.event]).sum()
    outside, (low, high) = 2 * (fit.loglik - truly) > root**2, wald(fit, data)
    return [
        [*(table.low > TRUTH), outside, *(low > TRUTH[[0, 3]])],
        [*(table.high < TRUTH), outside, *(high < TRUTH[[0, 3]])],
    ]


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 2000
    print(f"| design | {' | '.join(COLUMNS)} |\n{'| --- ' * (1 + len(COLUMNS))}|")
    with ProcessPoolExecutor() as pool:
        for name, design in DESIGNS.items():
            found = pool.map(functools.partial(misses, design), range(count), chunksize=20)
            cells = [
                f"{low:.1f}" if column == "band" else f"{low:.1f}/{high:.1f}"
                for column, low, high in zip(COLUMNS, *100 * np.mean(list(found), 0), strict=True)
            ]
            print(f"| {name} | {' | '.join(cells)} |", flush=True)
