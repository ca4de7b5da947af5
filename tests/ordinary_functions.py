"""Statistics of one positive sample, in the styles that people write them. All can be recorded."""

import abc
import dataclasses
import functools
import itertools
import math
import operator
import statistics
from math import log, sqrt
from typing import NamedTuple

import numpy as np
from numpy import asarray

CORPUS = {}


def entry(function):
    CORPUS[function.__name__] = function
    return function


@entry
def chosen_by_keys(x):
    nearest = min(range(len(x)), key=lambda i: abs(x[i] - 1))
    by_whole_part = sorted(range(len(x)), key=lambda i: round(x[i]), reverse=True)
    return max(x, key=lambda t: -abs(t - 1)) + nearest + by_whole_part[4]


@entry
def with_more_of_math(x):
    lengths = math.hypot(x[0]) + math.hypot(*x[:3]) + math.dist(x[:3], x[3:6])
    return lengths + math.fmod(-x[-1], 0.3) + math.ldexp(x[0], 3)


@entry
def with_more_of_statistics(x):
    middle = statistics.median_high(x) - statistics.median_low(x) + statistics.harmonic_mean(x)
    return middle + statistics.correlation(x[1:], x[:-1]) + statistics.covariance(x[1:], x[:-1])


@entry
def other_quantiles(x):
    methods = "lower", "nearest", "midpoint", "hazen", "weibull", "averaged_inverted_cdf"
    return sum(np.quantile(x, [0.25, 0.33], method=method) for method in methods) @ [1, 2]


@entry
def cleaned_in_place(x):
    ratios = np.where(x > 1, np.nan, x)
    np.nan_to_num(ratios, copy=False)
    return ratios.sum()


def checked(values):
    values = np.asarray(values, dtype=np.float64).ravel()
    if values.size < 3 or not np.all(np.isfinite(values)):
        raise ValueError("three finite values are needed")
    if (values <= 0).any():
        raise ValueError(f"{values.min():g} is no lifetime")
    return values


@entry
def moran(x):
    y = checked(x)
    return np.euler_gamma + np.mean(np.log(y / y.mean()))


@entry
def imported_inside(x):
    from math import exp

    import numpy

    return exp(-numpy.asarray(x).mean())


@entry
def imported_by_name(x):
    return log(asarray(x).mean()) / sqrt(sum(v * v for v in x))


@entry
def gini_by_loop(x):
    n, total = len(x), 0.0
    ordered = sorted(x)
    for rank, (low, high) in enumerate(itertools.pairwise(ordered), 1):
        total += rank * (n - rank) * (high - low)
    return total / ((n - 1) * math.fsum(x))


@entry
def total_time_buffer(x):
    n = len(x)
    times = np.empty(n)
    times[0] = n * x[0]
    for k in range(1, n):
        times[k] = times[k - 1] + (n - k) * (x[k] - x[k - 1])
    return times[:-1].sum() / times[-1]


@entry
def accumulated_in_place(x):
    total = np.zeros(3)
    for power in (0.5, 1, 2):
        total += np.array([np.mean(x**power), np.min(x), 1])
    return total


@entry
def distance_table(x):
    table = np.zeros((6, 6))
    for i in range(6):
        for j in range(i):
            table[i, j] = table[j][i] = abs(x[i] - x[j])
    return table.mean(axis=0).max()


@entry
def listed_gaps(x):
    gaps = []
    for k in range(len(x) - 1):
        gaps.append(x[k + 1] - x[k])
    return max(gaps) / np.mean(gaps) + np.std(gaps) + min(gaps)


@entry
def kolmogorov_by_hand(x):
    n, mean, distance = len(x), float(np.mean(x)), 0
    for k, value in enumerate(sorted(x.tolist())):
        fitted = 1.0 - math.exp(-value / mean)
        distance = max(distance, (k + 1) / n - fitted, fitted - k / n)
    return distance


@entry
def with_the_standard_library(x):
    spread = statistics.stdev(x) / statistics.fmean(x)
    return spread + statistics.median(x) + functools.reduce(operator.add, map(math.log1p, x))


@entry
def mean_excess(x, age=0.7):
    left = x[x > age] - age
    if len(left) == 0:
        return 0.0
    return left.mean() / left.size**0.5


@entry
def without_outliers(x):
    low, high = np.percentile(x, [25, 75])
    kept = x[(x >= low - 1.5 * (high - low)) & (x <= high + 1.5 * (high - low))]
    return np.std(kept, ddof=1) / np.median(kept)


@entry
def hill(x):
    tail = x[x > np.median(x)]
    return np.mean(np.log(tail[1:] / tail[0]) * np.arange(1, len(tail)))


@entry
def xlogx_by_mask(x):
    terms = np.zeros_like(x)
    large = x > 1
    terms[large] = x[large] * np.log(x[large])
    return terms.mean()


@entry
def three_ways(x):
    ratio = x.std() / x.mean()
    if ratio < 0.6 and x[0] > 0.05:
        return -ratio
    elif ratio > 0.75 or x[-1] > 3:
        return ratio**2
    return 0.0


@entry
def first_long_gap(x):
    k = 1
    while k < len(x) - 1 and x[k] - x[k - 1] < 0.05:
        k += 1
    return k


def exceeds(a, b):
    if a > b:
        return 1
    if a == b:
        return 0.5
    return 0


@entry
def pairs_by_a_helper(x):
    return sum(exceeds(a, 2 * b) for a in x[::4] for b in x[::3])


@entry
def pairs_by_filters(x):
    near = len([j for j in range(0, len(x), 3) for v in x[::4] if abs(v - x[j]) < 0.2])
    return near + sum(math.log(a - b) for a in x[::5] for b in x[1::5] if a > b and not b > 1)


@entry
def tallied_in_a_loop(x):
    counts, score, best = np.zeros(3), 0, 0.0
    for k in range(1, len(x)):
        gap = (len(x) - k) * (x[k] - x[k - 1])
        if gap == 0:
            continue
        if 0.3 < gap <= 1 or k % 7 == 0:
            counts[k % 2] += 1
            sign = 1
        elif gap > best:
            excess = math.sqrt(gap - best)
            score += excess
            best = gap
            sign = -1
        else:
            sign = 0
        score -= sign
    return counts[0] - counts[1], score, best


@entry
def caught_error(x):
    try:
        return math.log(x[-1] - 1.25) + 1 / int(x[-1] > 1.3)
    except (ValueError, ZeroDivisionError):
        return -9.0


@entry
def ranks_by_scatter(x):
    wave = np.abs(x - x.mean())
    ranks = np.empty(len(x))
    ranks[np.argsort(wave)] = np.arange(1, len(x) + 1)
    return ranks[x > x.mean()].sum()


@entry
def hodges_lehmann(x):
    return np.median(np.add.outer(x, x)[np.triu_indices(len(x))]) / 2


@entry
def nearest_neighbours(x):
    distances = np.abs(x[:, None] - x[None, :])
    np.fill_diagonal(distances, np.inf)
    return np.log(distances.min(axis=1)).mean()


@entry
def probability_plot(x):
    quantiles = -np.log1p(-(np.arange(len(x)) + 0.5) / len(x))
    slope, intercept = np.polyfit(quantiles, x, 1)
    return np.corrcoef(x, quantiles)[0, 1], slope, intercept, np.cov(x, x**2)[1][0]


@entry
def equal_bins(x):
    counts, edges = np.histogram(x, bins=5)
    shares = counts[counts > 0] / len(x)
    return -np.sum(shares * np.log(shares / (edges[1] - edges[0])))


@entry
def distinct_tenths(x):
    values, counts = np.unique(np.round(x, 1), return_counts=True)
    return np.sum(values * counts**2) / len(values)


@entry
def smoothed(x):
    average = np.convolve(x, np.ones(3) / 3, mode="valid")
    return np.interp([0.1, 0.5], np.linspace(0, 1, len(average)), average).sum()


@entry
def in_halves(x):
    first, second = np.array_split(np.diff(np.r_[0, x]), 2)
    return np.var(first, correction=1) / second.flatten().var(ddof=1)


@entry
def autocorrelated_gaps(x):
    gaps = np.ediff1d(x) - np.nanmean(np.diff(x))
    products = np.correlate(gaps, gaps, mode="full")[len(gaps) - 1 :]
    return products[1:4] / products[0]


@entry
def by_the_array_api(x):
    xp = x.__array_namespace__()
    return xp.max(xp.asarray(x) / xp.cumulative_sum(x))


@entry
def type_checked(x, window=2):
    if type(window) is not int or not isinstance(float(x[0]), float):
        raise TypeError
    return round(float(x[window:].astype(float).mean()), 3) + round(x[-1])


class Test(abc.ABC):
    def __init__(self, power):
        self.power = power

    def __call__(self, x):
        return self.statistic(self.scaled(x))

    @staticmethod
    def scaled(x):
        return np.array(x) / float(np.mean(x))

    @abc.abstractmethod
    def statistic(self, y):
        return math.sqrt(len(y))


class Atkinson(Test):
    def statistic(self, y):
        return super().statistic(y) * abs(math.pow(np.mean(y**self.power), 1 / self.power) - 1)


@dataclasses.dataclass(frozen=True)
class Summary:
    values: np.ndarray

    @property
    def range(self):
        return max(self.values) - min(self.values)


class Result(NamedTuple):
    statistic: float
    size: int


def logged(function):
    @functools.wraps(function)
    def wrapper(*args, **options):
        return math.log(function(*args, **options))

    return wrapper


_TRANSFORMS = {"root": lambda v: math.sqrt(v)}

CORPUS.update(
    callable_object=Atkinson(0.5),
    bound_method=Atkinson(2).statistic,
    object_made_inside=lambda x: Result(Summary(x).range, len(x)).statistic,
    decorated=logged(lambda x: max(x)),
    from_a_table=lambda x: sum(map(_TRANSFORMS["root"], x)),
    partial=functools.partial(mean_excess, age=0.2),
    vectorized=lambda x: np.vectorize(math.log)(x).sum(),
)
