"""Null laws that are known without simulation."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from statistics import NormalDist
from typing import Any

import numpy as np

from gpurel._backends.native.race import outweighs
from gpurel._program.graph import Floats


class NullLaw(ABC):
    """Tail probabilities and critical values. Either is None where it is not known."""

    size = 0  # what its cost grows with
    quick_size = 0  # up to this it is preferred to simulation
    largest_size = 0

    @abstractmethod
    def tail(self, value: float, upper: bool) -> float | None:
        """The probability of `value` or of one further into a tail."""

    def critical(self, probability: float, upper: bool) -> float | None:
        """The value beyond which, strictly, lies at most `probability`."""
        return None


class SpacingRatio(NullLaw):
    """The law of ``(a @ D) / (b @ D)`` for independent exponentials D."""

    quick_size, largest_size = 5_000, 50_000

    def __init__(self, a: Floats, b: Floats) -> None:
        self.a, self.b, self.size = a / b.max(), b / b.max(), a.size

    def tail(self, value: float, upper: bool) -> float:
        if math.isinf(value):
            return float((value < 0) == upper)
        # The lower tail is the upper one of the negation: subtracting from 1 would lose it.
        weights = (self.a - value * self.b) * (1 if upper else -1)
        return outweighs(weights[weights > 0], -weights[weights < 0]) if weights.any() else 1.0

    def critical(self, probability: float, upper: bool) -> float:
        from scipy.optimize import brentq

        centre = self.a.sum() / self.b.sum()
        step = np.linalg.norm(self.a - centre * self.b) / self.b.sum() * (1 if upper else -1)
        if step == 0:
            return float(centre)

        def excess(k: float) -> float:
            return self.tail(centre + k * step, upper) - probability

        guess = -NormalDist().inv_cdf(probability)
        low, high = _widen(excess, guess, -0.3), _widen(lambda k: -excess(k), guess, 0.3)
        return float(centre + step * brentq(excess, low, high, xtol=1e-13))

    def moments(self) -> tuple[float, float] | None:
        """The mean and variance, if the denominator is the total time on test."""
        if not np.allclose(self.b, 1, rtol=1e-9, atol=0):
            return None
        return float(self.a.mean()), float(self.a.var() / (self.size + 1))


def _widen(function: Callable[[float], float], start: float, step: float) -> float:
    while function(start + step) < 0:
        step *= 2
    return start + step


class Inversions(NullLaw):
    """The number of inversions in a random permutation (Kendall 1938)."""

    quick_size, largest_size = 500, 5_000

    def __init__(self, n: int) -> None:
        self.size, self._most = n, n * (n - 1) // 2

    def _lower_half(self, end: int) -> Floats:
        """P(T <= t) for t up to `end`. Below the middle, the terms rise and little cancels."""
        mass = np.ones(1)
        for k in range(2, self.size + 1):
            top = k * (k - 1) // 2
            needed = min(top, end) + 1
            rising = np.cumsum(np.append(mass, np.zeros(k))[: min(needed, top // 2 + 1)])
            rising[k:] -= rising[:-k].copy()
            mass = np.append(rising, rising[top - needed + 1 : top - rising.size + 1][::-1]) / k
        return np.cumsum(mass)

    def tail(self, value: float, upper: bool) -> float:
        count = math.floor((self._most - value if upper else value) + 1e-9)
        if 2 * count > self._most:
            return 1 - self.tail(self._most - count - 1, False)
        return float(self._lower_half(count)[-1]) if count >= 0 else 0.0

    def critical(self, probability: float, upper: bool) -> float:
        end = self._most if probability >= 0.5 else self._most // 2
        count = int(np.searchsorted(self._lower_half(end), probability * (1 + 1e-12), side="right"))
        return float(self._most - count if upper else count)


class AtomAtZero(NullLaw):
    """A law of which only the chance of its least value, 0, is known."""

    def __init__(self, chance: float) -> None:
        self._chance = chance

    def tail(self, value: float, upper: bool) -> float | None:
        if value != 0:
            return None
        return 1.0 if upper else self._chance


class Normal(NullLaw):
    """The normal approximation. `correction` is half the step of a discrete statistic."""

    def __init__(self, mean: float, variance: float, correction: float = 0.0) -> None:
        self._mean, self._sd, self._correction = mean, math.sqrt(variance), correction

    def tail(self, value: Any, upper: bool) -> float:
        distance = (value - self._mean) * (1 if upper else -1) - self._correction
        return math.erfc(distance / self._sd / math.sqrt(2)) / 2

    def critical(self, probability: float, upper: bool) -> float:
        distance = self._correction - NormalDist().inv_cdf(probability) * self._sd
        return self._mean + (distance if upper else -distance)
