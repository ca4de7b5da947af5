"""Exact search for the best scheme.

An experimenter who could see how many of all n units are alive before choosing each withdrawal
would do at least as well as any fixed scheme. That value is a dynamic programme, and the bound.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from gpurel._program.graph import Floats
from gpurel.designs._schemes import Schemes, alive, from_at_risk, next_weights

NODE_LIMIT = 100_000
MAX_TABLE = 2**26  # entries
_SLACK = 1e-12
_PRICES = np.array([0, 1 / 4, 1 / 2, 0.8, 1, 1.25, 2, 4])


class Found(NamedTuple):
    scheme: Schemes | None  # None if nothing beats the value to beat
    proved: bool


def _stages(m: int, each: Floats, last: Floats) -> Iterator[Floats]:
    """From the last failure back, the best value to come, by [objective, withdrawn, band]."""
    n = each.shape[1]
    size = n - m + 1
    ahead = np.broadcast_to(last[:, None, alive(n, m, m - 1) - 1], (len(last), size, size))
    for i in reversed(range(m)):
        r, table = alive(n, m, i), np.zeros((len(last), size, size + 1))
        for j in reversed(range(size)):
            seen = r[j:] / r[j]
            gain = each[:, r[j] - 1, None] + ahead[:, j:, j]
            table[:, j:, j] = seen * gain + (1 - seen) * table[:, j:, j + 1]
        yield table[:, :, :size]
        ahead = np.maximum.accumulate(table[:, ::-1, :size], axis=1)[:, ::-1]


def _best_price(m: int, each: Floats, means: Floats, longest: float) -> float:
    """The price of time that gives the tightest bound at the root."""
    prices = m * np.ptp(each) / np.ptp(means) * np.geomspace(1e-3, 1e3, 37)
    for table in _stages(m, np.tile(each, (prices.size, 1)), -prices[:, None] * means):
        roots = table[:, 0, 0]
    return float(prices[np.argmin(roots + prices * longest)])


def search(
    m: int,
    each: Floats,
    means: Floats,
    to_beat: float,
    price: float = 0.0,
    longest: float = math.inf,
) -> Found:
    """Maximise the sum of `each` less `price` times the duration, which may not pass `longest`."""
    n, limited = each.size, longest < math.inf
    objectives = _PRICES.size + 1 if limited else 1
    if objectives * m * (n - m + 1) ** 2 > MAX_TABLE:
        return Found(None, False)
    prices = _best_price(m, each, means, longest) * _PRICES if limited else np.array([price])
    gains, charges = np.tile(each, (prices.size, 1)), prices
    if limited:  # the limit is relaxed at several prices, and a last objective finds the shortest
        gains, charges = np.vstack([gains, np.zeros(n)]), np.append(prices, 1.0)
    tables = list(_stages(m, gains, -charges[:, None] * means))[::-1]
    credit = prices[:, None] * longest if limited else 0.0
    best, bands = None, [alive(n, m, i) for i in range(m)]
    stack: list[tuple[float, tuple[int, ...], Any, float]] = [
        (math.inf, (n,), 1.0 * (bands[0] == n), 0.0)
    ]
    for _ in range(NODE_LIMIT):
        while stack and stack[-1][0] <= to_beat + _SLACK * abs(to_beat):
            stack.pop()
        if not stack:
            return Found(best, True)
        _, on_test, weights, value = stack.pop()
        i = len(on_test) - 1
        if i > 0:
            weights = next_weights(weights, bands[i], on_test[i])
        value += weights @ each[bands[i] - 1]
        if i == m - 1:  # its bound was its exact value, so it is the best so far
            best, to_beat = from_at_risk(on_test), value - price * weights @ means[bands[i] - 1]
            continue
        first = n - i - on_test[i]
        ahead = np.sum(tables[i + 1][:, first:] * weights, axis=2)
        bounds = value + np.min(ahead[: prices.size] + credit, axis=0)
        if limited:
            bounds[-ahead[-1] > longest] = -math.inf
        for child in np.argsort(bounds).tolist():
            if bounds[child] > to_beat:
                stack.append((bounds[child], (*on_test, on_test[i] - 1 - child), weights, value))
    return Found(best, False)
