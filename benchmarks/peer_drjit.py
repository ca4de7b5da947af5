"""The workloads in Dr.Jit on LLVM: one lane for each replicate, fused into a single kernel.

Loops over positions are unrolled, and the kernels are frozen, so that neither tracing nor
compilation is timed. It has no sort within a lane and no gamma sampler, so W4 and W5 are left out.
"""

import functools

import drjit as dr
import numpy as np
from drjit.llvm import PCG32, Float64, UInt64

from gpurel._cli.benchmark.in_scipy import exact_points, scores
from gpurel._cli.benchmark.workloads import BETAS, SHAPES


def draws(lanes, n):
    rng = PCG32(1, initstate=lanes * 0x9E3779B97F4A7C15, initseq=lanes)
    return [-dr.log(1 - rng.next_float64()) for _ in range(n)]


def ordered(spacings):
    x, total = [], 0
    for i, spacing in enumerate(spacings):
        x.append(total := dr.fma(spacing, 1 / (len(spacings) - i), total))
    return x


def dot(weights, values):
    return functools.reduce(
        lambda total, pair: dr.fma(float(pair[0]), pair[1], total),
        zip(weights, values, strict=True),
        Float64(0),
    )


def fgcre(d, n):
    return [dot(np.cumsum(scores(n)[::-1])[::-1] / np.arange(n, 0, -1), d) / sum(d)]


def anderson_darling(d, n):
    x, rate, weights = ordered(d), n / sum(d), (2 * np.arange(n) + 1) / n
    return [
        dot(weights[::-1], x) * rate - dot(weights, [dr.log(1 - dr.exp(-rate * v)) for v in x]) - n
    ]


def own(d, n):
    inverse, running, gap = 1 / sum(d), 0, Float64(0)
    for i, spacing in enumerate(d):
        running = running + spacing
        gap = dr.maximum(gap, abs(dr.fma(running, inverse, -(i + 1) / n)))
    return [gap + sum(dr.exp(v * (-n * inverse)) for v in ordered(d)) / n]


def rejections(d, n):
    logs = [dr.log(v) for v in ordered(d)]
    samples = [[dr.exp(v * (1 / shape)) for v in logs] for shape in SHAPES]
    totals = list(map(sum, samples))
    return [
        dot(scores(n, beta), x) > float(point) * total
        for beta, point in zip(BETAS, exact_points(n), strict=True)
        for x, total in zip(samples, totals, strict=True)
    ]


@functools.cache
def frozen(statistic, n):
    return dr.freeze(lambda lanes: statistic(draws(lanes, n), n))


def simulate(statistic, n, count):
    return [result.numpy() for result in frozen(statistic, n)(dr.arange(UInt64, count))]


WORKLOADS = {
    "W1": lambda n, count: simulate(fgcre, n, count)[0],
    "W2": lambda n, count: simulate(anderson_darling, n, count)[0],
    "W3": lambda n, count: simulate(own, n, count)[0],
    "W6": lambda n, count: (
        np.array(list(map(np.count_nonzero, simulate(rejections, n, count)))) / count
    ),
}
use_threads = dr.set_thread_count
