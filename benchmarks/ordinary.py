"""Times users' functions against SciPy's monte_carlo_test: python benchmarks/ordinary.py [FILE]

FILE defines CORPUS, a dict of statistics of one positive sample. By default it is the tests' own.
"""

import functools
import inspect
import runpy
import sys
import time
import warnings
from pathlib import Path

import numpy as np
from scipy import stats

import gpurel as gr

N, LAW, SHAPE = 50, "weibull:1.5", 1.5
SECONDS = 2.0  # that SciPy should take on each function
FEWEST, MOST = 1_000, 100_000


def timed(call):
    began = time.perf_counter()
    result = call()
    return time.perf_counter() - began, result


def scipys(function, count):
    """Vectorised and in cache-sized batches if the function takes `axis`."""
    rng = np.random.default_rng(1)
    takes_axis = "axis" in inspect.signature(function).parameters

    def draw(size):
        samples = rng.weibull(SHAPE, size)
        return samples if takes_axis else np.sort(samples)

    def first(x):  # monte_carlo_test takes one number from each sample
        return function(x)[0]

    is_vector = np.ndim(function(draw(N)))
    return stats.monte_carlo_test(
        draw(N), draw, first if is_vector else function, n_resamples=count, batch=10_000
    )


def ours(function, count):
    return gr.sampling_distribution(function, N, LAW, n_resamples=count, rng=1)


def measure(function):
    """Whether it is recorded, its replicates, SciPy's time over ours, and ours for 1,000."""
    scipys(function, 20)
    each = timed(functools.partial(scipys, function, 200))[0] / 200
    count = int(np.clip(SECONDS / each, FEWEST, MOST))
    samples = gr.sample(LAW, N, n_resamples=200, rng=1)
    expected = [function(x.copy()) for x in samples]
    np.testing.assert_allclose(ours(function, 200).values, expected, rtol=1e-7, atol=1e-10)
    calls = [functools.partial(tool, function, count) for tool in (scipys, ours)]
    turns = [[timed(call) for call in calls] for _ in range(3)]
    theirs, own = (min(turn[k][0] for turn in turns) for k in (0, 1))
    recorded = turns[0][1][1].run.recorded
    short = min(timed(lambda: ours(function, 1000))[0] for _ in range(3 if recorded else 1))
    return recorded, count, theirs / own, short


def main(path):
    print("| function | recorded | replicates | against SciPy | 1,000 replicates, ms |")
    print("| --- | --- | ---: | ---: | ---: |")
    rows = []
    for name, function in runpy.run_path(path)["CORPUS"].items():
        recorded, count, ratio, short = measure(function)
        rows.append((recorded, ratio, short))
        answer = "yes" if recorded else "no"
        print(f"| {name} | {answer} | {count:,} | {ratio:.2f} | {1e3 * short:.1f} |", flush=True)
    recorded, ratios, shorts = map(np.array, zip(*rows, strict=True))
    print(
        f"\n{recorded.sum()} of {len(rows)} are recorded. Their median is "
        f"{np.median(ratios[recorded]):.0f} times as fast as SciPy, and takes "
        f"{1e3 * np.median(shorts[recorded]):.1f} ms for 1,000 replicates. The least ratio of all "
        f"is {ratios.min():.2f}."
    )


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main(sys.argv[1] if sys.argv[1:] else Path(__file__).parents[1] / "tests/ordinary_functions.py")
