"""The battery under random censoring: its size, and how often it misnames a monotone hazard.

Usage: python benchmarks/hazard_shape.py [names] [size]
"""

import collections
import itertools
import sys
import warnings

import numpy as np
from scipy.optimize import brentq

import gpurel as gr
from gpurel._inference.significance.shape import named

SIZES, SHARES = (20, 40, 100, 400), (0.2, 0.4, 0.7)
CENSORING = {"exponential": lambda z: -np.expm1(-z), "uniform": lambda z: np.minimum(z, 1)}
USUAL = {
    "increasing": "weibull:1.2 weibull:1.5 weibull:3 gamma:1.5 gamma:2 gamma:4 lfr:2 gompertz:0.5",
    "decreasing": "weibull:0.5 weibull:0.7 gamma:0.5 lomax:2",
}


def of_law(law):
    return lambda rng, size: gr.sample(law, size[1], n_resamples=size[0], rng=rng.integers(2**32))


def weak_units(rng, size):
    return rng.exponential(np.where(rng.random(size) < 0.2, 0.03, 1))


def guaranteed_life(rng, size):
    return 0.3 + rng.exponential(size=size)


def late_wear(rng, size):
    return np.minimum(rng.exponential(size=size), 1.2 * rng.weibull(10, size))


GROUPS = {
    "twelve usual laws": [
        (law, truth, of_law(law)) for truth, laws in USUAL.items() for law in laws.split()
    ],
    "20% of weak units": [("weak units", "decreasing", weak_units)],
    "a guaranteed life": [("guaranteed life", "increasing", guaranteed_life)],
    "late wear-out": [("late wear", "increasing", late_wear)],
}


def censored(draw, censoring, share, size):
    """Data sets in which the given share of the units is censored, on average."""
    rng = np.random.default_rng(1)
    pilot, cdf = draw(rng, (100, 200)), CENSORING[censoring]
    scale = np.exp(brentq(lambda v: cdf(pilot / np.exp(v)).mean() - share, -20, 20))
    life, leaves = draw(rng, size), scale * getattr(rng, censoring)(size=size)
    return np.minimum(life, leaves), life <= leaves


def wrong_shares(time, event, truth):
    """By the plain rule, and as the battery applies it. A name counts even without a rejection."""
    trends = list(
        zip(gr.stats.early_trend(time, event), gr.stats.late_trend(time, event), strict=True)
    )
    return [
        np.mean([named(*pair, kind) not in (truth, "unclear") for pair in trends])
        for kind in ("none", "random")
    ]


def batteries(time, event):
    for seed, row in enumerate(zip(time, event, strict=True)):
        try:
            yield gr.run_battery(gr.Lifetimes(*row), n_resamples=399, rng=seed)
        except gr.NotApplicableError:  # no unit failed
            continue


def names():
    print("| monotone laws | thresholds of 1 | as gpurel names | the battery, in that cell |")
    print("| --- | ---: | ---: | ---: |")
    for group, laws in GROUPS.items():
        cells = {}
        for (_, truth, draw), *design, n in itertools.product(laws, CENSORING, SHARES, SIZES):
            shares = wrong_shares(*censored(draw, *design, (4000, n)), truth)
            cells[truth, draw, *design, n] = shares
        truth, draw, *design, n = max(cells, key=lambda cell: cells[cell][1])
        given = collections.Counter(r.shape for r in batteries(*censored(draw, *design, (1000, n))))
        wrong = sum(k for name, k in given.items() if name not in (truth, "unclear", None))
        plain, held = np.max(list(cells.values()), axis=0)
        print(f"| {group} | {plain:.3f} | {held:.3f} | {wrong / given.total():.3f} |", flush=True)


def size():
    print(f"| censoring | share | {' | '.join(f'n = {n}' for n in SIZES[:3])} |")
    print("| --- | ---: | ---: | ---: | ---: |")
    for design in itertools.product(CENSORING, SHARES):
        sets = (censored(of_law("exponential"), *design, (2000, n)) for n in SIZES[:3])
        rates = (np.mean([r.pvalue <= 0.05 for r in batteries(*data)]) for data in sets)
        figures = " | ".join(f"{rate:.3f}" for rate in rates)
        print(f"| {design[0]} | {design[1]:.0%} | {figures} |", flush=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for part in sys.argv[1:] or ("names", "size"):
        {"names": names, "size": size}[part]()
