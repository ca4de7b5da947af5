"""Measures how often intervals hold the true value: python benchmarks/interval_coverage.py [T H S]

A cell is one measure, law, size and kind of censoring. Each entry is the range over its cells.
"""

import argparse
import dataclasses
import functools
import itertools
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import scipy.integrate
import scipy.optimize
import scipy.stats

import gpurel as gr
from gpurel._engine.simulator import Simulator
from gpurel._inference.intervals.bootstrap import Bootstrap
from gpurel._requests import BootstrapRequest

LAWS = [
    scipy.stats.expon(),
    scipy.stats.weibull_min(0.7),
    scipy.stats.weibull_min(2),
    scipy.stats.lognorm(0.8),
]
COLUMNS = ("BCa 95%", "95%", "90%", "95% lower bound", "95% upper bound")
RESAMPLES = 999
LEVELS = (0.99, 0.9, 0.75, 0.5, 0.2)  # of the survival curve


def limits(data, measures, method, seed, levels):
    """As `gr.bootstrap` gives them, but at several levels from one set of draws."""
    request = BootstrapRequest(data=data, statistics=measures, method=method)
    simulator = Simulator(n_resamples=RESAMPLES, rng=seed, workers=1, progress=False)
    bootstrap = Bootstrap(request, simulator, quiet=True)
    summaries, layout = bootstrap.summaries(), bootstrap.layout()
    layouts = (dataclasses.replace(layout, confidence_level=level) for level in levels)
    return [np.array([found[:2] for found in each.intervals(summaries)]).T for each in layouts]


def coverage(rule, count, number):
    """For each of `COLUMNS`, the share of a cell's samples in which each measure is covered."""
    (law, n, censoring, measures), seed = RULES[rule]()[1][number], number + 1
    truth, hits = np.array([measure(law) for measure in measures]), []
    drawn = gr.sample(law, n, censoring=censoring, n_resamples=count, rng=seed)
    for k, columns in enumerate(zip(*drawn, strict=True) if censoring else zip(drawn)):
        data, own = gr.Lifetimes(*columns), (seed << 32) + k
        wide, narrow = limits(data, measures, "auto", own, (0.95, 0.9))
        bca = np.full((2, truth.size), np.nan)
        if rule == "T":  # elsewhere the data may end before an age, which BCa refuses
            (bca,) = limits(data, measures, "bca", own, (0.95,))
        within = [(low <= truth) & (truth <= high) for low, high in (bca, wide, narrow)]
        hits.append([*within, narrow[0] <= truth, truth <= narrow[1]])
    return np.mean(hits, axis=0)


def plans(law):
    """Each plan of censoring with its horizon: 30% or 70% censored, at a fixed or random time."""
    for share, reaching in ((0.3, 0.25), (0.7, 0.1)):
        stop = float(law.isf(share))
        yield f"type1:time={stop!r}", stop
        for family in (scipy.stats.expon, scipy.stats.uniform):

            def excess(scale, family=family, share=share):
                censored = scipy.integrate.quad(lambda q: law.sf(family.ppf(q) * scale), 0, 1)[0]
                return censored - share

            times = family(scale=scipy.optimize.brentq(excess, 0.05, 50))

            def on_test(t, times=times, reaching=reaching):
                return law.sf(t) * times.sf(t) - reaching

            yield times, scipy.optimize.brentq(on_test, 0, 50)


@functools.cache
def rule_t():
    measures = [gr.measures.crex, gr.measures.mrl, gr.measures.cre, gr.measures.wcre]
    cells = [(law, n, None, measures) for law in LAWS for n in (20, 50, 200)]
    return [f"`{measure.name}`" for measure in measures], cells


@functools.cache
def rule_h():
    measures = [gr.measures.mrl, gr.measures.crex, gr.measures.cre]
    cells = [
        (law, n, censoring, [measure(horizon=horizon) for measure in measures])
        for law in LAWS
        for (censoring, horizon), n in itertools.product(plans(law), (20, 50))
    ]
    return [f"`{measure.name}` to a horizon" for measure in measures], cells


@functools.cache
def rule_s():
    law = LAWS[0]  # the rule looks at the order of the times alone
    measures = [gr.measures.survival(t=law.isf(level)) for level in LEVELS]
    censorings = [None, *(censoring for censoring, _ in plans(law))]
    cells = [(law, n, censoring, measures) for censoring in censorings for n in (20, 50)]
    return [f"`survival` where it is {level}" for level in LEVELS], cells


RULES = {"T": rule_t, "H": rule_h, "S": rule_s}


def span(shares):
    return f"{shares.min():.3f} to {shares.max():.3f}" if shares.any() else ""


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rules", nargs="*", default=[*RULES])
    parser.add_argument("--samples", type=int, default=2000)
    arguments = parser.parse_args()
    print(f"| rule | measure | {' | '.join(COLUMNS)} |\n{'| --- ' * (2 + len(COLUMNS))}|")
    with ProcessPoolExecutor() as pool:
        for rule in arguments.rules:
            names, cells = RULES[rule]()
            work = functools.partial(coverage, rule, arguments.samples)
            shares = np.array(list(pool.map(work, range(len(cells)))))
            for name, columns in zip(names, shares.T, strict=True):
                print(f"| {rule} | {name} | {' | '.join(map(span, columns))} |", flush=True)
