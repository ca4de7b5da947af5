"""Integrals over the support of a lifetime law, on Gauss-Legendre panels between its quantiles."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from gpurel._errors import InputError
from gpurel._program.graph import Floats
from gpurel._sampling.laws import Law

POINTS = 16
UNRESOLVED = 1e-7  # an end panel that holds more of an integral than this has not seen its end

THINNEST = 1e-200  # of the tails that can be cut into panels before they underflow


class Nodes(NamedTuple):
    """Points and weights, one panel in each row. The first panel starts at `start`."""

    x: Floats
    weights: Floats
    start: float


@functools.cache
def rule() -> tuple[Floats, Floats]:
    """Gauss-Legendre points and weights on (0, 1)."""
    points, weights = np.polynomial.legendre.leggauss(POINTS)
    return (points + 1) / 2, weights / 2


def tail_probabilities(step: float = 1 / 8) -> Floats:
    """From 1/2 down to 1e-100, thinning doubly exponentially."""
    return 1 / (1 + np.exp(np.sinh(step * np.arange(math.asinh(230) / step))))


def edges(law: Law, step: float = 1 / 8) -> Floats:
    """Quantiles in both tails, as far out as the law computes them truly."""
    if law.ends[0] < 0:
        raise InputError(f"{law.label} takes negative values. Use a law of lifetimes.")
    q, found = tail_probabilities(step), []
    with np.errstate(all="ignore"):
        for inverse, forward in ((law.ppf, law.cdf), (law.isf, law.sf)):
            x = inverse(q)
            sound = (x > 0) & (abs(forward(x) / q - 1) < 0.5)
            found.append(x[np.logical_and.accumulate(sound)])
    if min(map(len, found)) < 8:
        raise InputError(f"{law.label} cannot be integrated. Use a continuous law of lifetimes.")
    return np.unique(np.concatenate([*found, [end for end in law.ends if 0 < end < np.inf]]))


def panels(ends: Floats) -> Nodes:
    """The rule in log x between each pair of positive, increasing ends."""
    points, weights = rule()
    widths = np.log1p(np.diff(ends) / ends[:-1])[:, None]
    x = ends[:-1, None] * np.exp(widths * points)
    return Nodes(x, x * widths * weights, float(ends[0]))


def _between(laws: Sequence[Law], low: float, high: float, breaks: Any) -> Floats:
    """Each law's edges, with those of its parts above `low` and below `high`."""
    q = tail_probabilities()
    levels, found = np.append(q, 1 - q), [np.asarray(breaks, float), np.array([low, high])]
    for law in laws:
        found.append(edges(law))
        if low > 0:
            found.append(law.isf(law.sf(low) * levels))
        if high < np.inf:
            found.append(law.ppf(law.cdf(high) * levels))
    ends = np.unique(np.concatenate(found))
    ends = ends[(ends >= max(low, 1e-300)) & (ends <= min(high, 1e300))]
    # Below a support that starts above 0 the integrand is smooth, but a weight may not be.
    return (
        np.append(ends[0] * np.exp2(np.arange(-60, 0, 3)), ends)
        if low == 0 and ends[0] > 1e-200
        else ends
    )


def integrate(
    integrand: Callable[[Floats], Any],
    laws: Sequence[Law],
    low: float,
    high: float,
    breaks: Any = (),
) -> float:
    """The integral from `low` to `high`; infinite if it diverges."""
    if low >= high:
        return 0.0
    with np.errstate(all="ignore"):
        ends = _between(laws, low, high, breaks)
        nodes = panels(ends)
        parts = np.sum(integrand(nodes.x) * nodes.weights, axis=1)
        per_octave = abs(parts) / np.log(ends[1:] / ends[:-1])
    total = float(parts.sum())
    for open_end, last, before in ((low == 0, 0, 1), (high == np.inf, -1, -2)):
        if open_end and math.isfinite(total) and abs(parts[last]) > UNRESOLVED * abs(parts).sum():
            if per_octave[last] >= per_octave[before] * (1 - 1e-9):
                return math.copysign(math.inf, parts[last])
            raise InputError(
                f"An integral over {laws[0].label} converges too slowly to compute. Use a law with "
                "lighter tails, or give a horizon if the measure takes one."
            )
    return total


def off_poles(density: Floats) -> Floats:
    """A density, less the nodes that have rounded onto a pole at an end of its support."""
    return np.where(density == np.inf, 0.0, density)


def area_beyond(law: Law, t: Any) -> Any:
    """The area under the survival curve beyond each age."""

    def area(start: float) -> float:
        return integrate(law.sf, [law], start, law.ends[1]) if law.sf(start) > THINNEST else 0.0

    return np.vectorize(area, otypes=[float])(t)


def finite_mean(law: Law, user: str) -> float:
    """The mean, for a `user` that cannot do without one."""
    if (mean := float(area_beyond(law, 0.0))) == math.inf:
        raise InputError(
            f"{law.label} has no finite mean, which {user} needs. Use a law with lighter tails."
        )
    return mean
