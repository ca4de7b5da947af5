"""The rules T, S and H of docs/intervals.md, by plain loops that share no code with gpurel.

Each takes the exponentials of one replicate, and gives its draw of the integral.
"""

import itertools
import math

import numpy as np
import scipy.integrate

XI = 0.15


def plug_in(x, g, W, t, past):
    """`t` is None for a static measure."""
    x = sorted(x)
    if past:
        kept = x if t is None else [v for v in x if v <= t]
        edges, levels = [*kept, kept[-1] if t is None else t], range(1, len(kept) + 1)
    else:
        kept = x if t is None else [v for v in x if v > t]
        edges, levels = [t or 0, *kept], range(len(kept), 0, -1)
    pieces = zip(levels, itertools.pairwise(edges), strict=True)
    return sum(g(k / len(kept)) * (W(b) - W(a)) for k, (a, b) in pieces)


def with_error(x, g, W, t, past):
    if t is not None and sum((v <= t) == past for v in x) < 2:
        return math.nan, math.nan
    without = [plug_in(np.delete(x, j), g, W, t, past) for j in range(len(x))]
    return plug_in(x, g, W, t, past), math.sqrt((len(x) - 1) * np.var(without))


class RuleT:
    def __init__(self, x, g, w, W, t=None, past=False):
        self.x, self.n, self.measure = sorted(x), len(x), (g, W, t, past)
        self.k = min(math.ceil(self.n**0.75), self.n - 1)
        self.u = self.x[self.n - self.k - 1]
        self.sigma = (1 - XI) * (np.mean(self.x[-self.k :]) - self.u)
        self.estimate, self.error = with_error(self.x, *self.measure)
        curve = (lambda v: 1 - self.survival(v)) if past else self.survival
        low, high = (0, math.inf) if t is None else (0, t) if past else (t, math.inf)
        whole = 1 if t is None else curve(t)
        edges = sorted({low, high, *(v for v in self.x if low < v < high)})
        self.truth = sum(
            scipy.integrate.quad(lambda v: w(v) * g(curve(v) / whole), a, b, epsrel=1e-11)[0]
            for a, b in itertools.pairwise(edges)
        )

    def survival(self, v):
        if v < self.u:
            return sum(each > v for each in self.x) / self.n
        return self.k / self.n * (1 + XI * (v - self.u) / self.sigma) ** (-1 / XI)

    def quantile(self, U):
        if 1 - self.k / self.n >= U:
            return self.x[math.ceil(self.n * U) - 1]
        return self.u + self.sigma / XI * ((self.k / (self.n * (1 - U))) ** XI - 1)

    def draw(self, E):
        hazards = np.cumsum(np.array(E[: self.n]) / np.arange(self.n, 0, -1))
        value, error = with_error([self.quantile(-math.expm1(-z)) for z in hazards], *self.measure)
        return self.estimate - self.error * (value - self.truth) / error


def curves(event, E):
    """The upper, lower and middle curve on each gap, and the means of the last two."""
    n, rows = len(event), []
    for i in range(n + 1):
        A = sum(E[j] / (n - j) for j in range(i) if event[j])
        N = next((E[j] for j in range(i, n) if event[j]), E[n])
        r, product = n - i, math.prod((n - j) / (n - j + 1) for j in range(i) if event[j])
        if i < n:
            lower, middle = math.exp(-A - N / r), math.exp(-A - N / (2 * r))
        else:
            lower, middle = 0, math.exp(-A - N / 2) * (math.log(2) > N)
        rows.append([math.exp(-A), lower, middle, product * r / (r + 1), product * r / (r + 0.5)])
    return np.array(rows).T


def gap_of(time, event, t):
    return sum(z < t or (z == t and e) for z, e in zip(time, event, strict=True))


def survival(time, event, t, E):
    upper, lower = curves(event, E)[:2, gap_of(time, event, t)]
    return lower, upper


def quantile(time, event, p, E):
    upper, lower = curves(event, E)[:2]
    return [
        next((z for z, level in zip([0, *time], curve, strict=True) if level <= 1 - p), math.inf)
        for curve in (lower, upper)
    ]


def rule_h(time, event, g, W, horizon, t, past, replicates):
    """The draws of all the replicates, since their mean sets the shift."""
    first = 0 if past or t is None else sum(z <= t for z in time)
    time, event = time[first:], event[first:]
    low, high = (0, t or horizon) if past else (t or 0, horizon)
    widths = np.diff([W(min(v, high)) for v in (low, *time, high)])

    def pieces(E):
        _, lower, middle, mean_lower, mean_middle = curves(event, E[first:])
        if past:
            at = gap_of(time, event, high)
            middle, mean_middle = (
                (1 - middle) / (1 - lower[at]),
                (1 - mean_middle) / (1 - mean_lower[at]),
            )
        return [[g(min(u, 1)) for u in curve] * widths for curve in (middle, mean_middle)]

    drawn, smooth = np.array([pieces(E) for E in replicates]).swapaxes(0, 1)
    return drawn.sum(axis=1) + max(0, smooth[0, :-1].sum() - drawn[:, :-1].sum(axis=1).mean())
