"""Variable neighbourhood search (Mladenovic and Hansen 1997), for any objective."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from gpurel._types import Whole
from gpurel.designs._schemes import Schemes, check_size

Seed: TypeAlias = (
    int
    | np.integer[Any]
    | Sequence[int]
    | np.random.Generator
    | np.random.BitGenerator
    | np.random.SeedSequence
    | None
)
_PATIENCE = 50
_MOST_MOVES = 5_000  # past this, each step tries a random subset of the moves


def two_ended(n: int, m: int) -> Schemes:
    """The schemes that withdraw only at the first and last failures, from Type-II on."""
    schemes = np.zeros((n - m + 1, m), np.int64)
    schemes[:, 0] = np.arange(n - m + 1)
    schemes[:, -1] += np.arange(n - m, -1, -1)
    return schemes


def _moves(scheme: Schemes, rng: np.random.Generator, most: int) -> Schemes:
    """The schemes that move some units from one failure to another."""
    m, sources = scheme.size, np.repeat(np.arange(scheme.size), scheme)
    amounts = np.arange(sources.size) - np.searchsorted(sources, sources) + 1
    count = sources.size * (m - 1)
    unit, step = np.divmod(
        np.arange(count) if count <= most else rng.choice(count, most, False), m - 1
    )
    moved, rows = np.tile(scheme, (unit.size, 1)), np.arange(unit.size)
    moved[rows, sources[unit]] -= amounts[unit]
    moved[rows, (sources[unit] + step + 1) % m] += amounts[unit]
    return moved


def neighbourhood_search(
    n: Whole, m: Whole, objective: Callable[[Schemes], ArrayLike], rng: Seed = 0
) -> tuple[int, ...]:
    """Return a good scheme for an objective that scores an array of schemes. It proves nothing.

    Examples
    --------
    >>> gr.designs.neighbourhood_search(10, 3, lambda s: gr.designs.phi_a(s, "weibull:2"))
    (7, 0, 0)
    """
    n, m = check_size(n, m)
    generator = np.random.default_rng(rng)

    def descend(candidates: Schemes) -> tuple[Schemes, float]:
        scheme, score = candidates[0], -np.inf
        while (scores := np.asarray(objective(candidates))).max() > score:
            scheme, score = candidates[np.argmax(scores)], scores.max()
            candidates = _moves(scheme, generator, _MOST_MOVES)
        return scheme, score

    if m in (1, n):
        return tuple(two_ended(n, m)[0].tolist())
    best, score = descend(two_ended(n, m))
    failures = 0
    while failures < _PATIENCE:
        shaken = best[None]
        for _ in range(1 + failures % 5):
            shaken = _moves(shaken[0], generator, 1)
        scheme, new = descend(shaken)
        if new > score:
            best, score, failures = scheme, new, 0
        else:
            failures += 1
    return tuple(best.tolist())
