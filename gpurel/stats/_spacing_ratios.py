"""Classical ratios of linear forms in the spacings. Their exact null is read off the formula."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from gpurel import _checks
from gpurel._catalogue.null_laws import SpacingRatio
from gpurel._catalogue.registry import test
from gpurel._engine.arrays import to_host
from gpurel._errors import InputError, NotApplicableError
from gpurel._formulas import Vector, ranks, spacings, survivors, xlogx
from gpurel._types import Data, Real
from gpurel.stats._censored import total_time_on_test_censored

_TTT = "total_time_on_test"


def _law(b: Any) -> SpacingRatio:
    b = to_host(b, "The coefficients").astype(float)
    if b.ndim != 1 or not 0 < b.size <= SpacingRatio.largest_size or not np.isfinite(b).all():
        raise InputError(
            f"Give one list of 1 to {SpacingRatio.largest_size:,} finite coefficients."
        )
    return SpacingRatio(b, np.ones(b.size))


def spacing_ratio_sf(b: Data, t: Real) -> float:
    """Return P(b @ D / sum(D) > t) for independent exponentials D, by Varsi's (1973) recurrence.

    For the lower tail, negate both arguments.

    Examples
    --------
    >>> round(gr.stats.spacing_ratio_sf([1, 1, 1, 0, 0], 0.9), 10)
    0.0523
    """
    law, t = _law(b), _checks.number("t", t)
    return law.tail(t, upper=True) if law.a.max() > t else 0.0


def spacing_ratio_isf(b: Data, q: Real) -> float:
    """Return the t at which `spacing_ratio_sf` is q.

    Examples
    --------
    >>> round(gr.stats.spacing_ratio_isf([1, 0], 0.25), 10)
    0.75
    """
    return _law(b).critical(_checks.probability("q", q), upper=True)


def _cut(r: float | None, default: int, largest: int) -> int:
    r = default if r is None else _checks.whole("r", r, 0)
    if not 1 <= r <= largest:
        raise NotApplicableError(f"The cut r must lie from 1 to {largest} at this n, not at {r}.")
    return r


def _count_at(p: float, n: int) -> int:
    """How many of n values make up the share p."""
    r = math.floor(n * _checks.probability("p", p) + 1e-9)  # 100 * 0.29 falls short of 29
    if not 1 <= r < n:
        raise NotApplicableError(
            f"p = {p:g} cuts {n} values at r = {r}, which must lie from 1 to {n - 1}. Choose a p "
            "nearer to 0.5."
        )
    return r


@test(
    "Epstein 1960; Barlow and Proschan 1969",
    ageing="upper",
    censored_form=total_time_on_test_censored,
)
def total_time_on_test(x: Vector) -> Vector:
    """The sum of the scaled total times on test, against IFR and NBUE."""
    return (x.size - ranks(x)) @ spacings(x) / x.sum()


@test("Gail and Gastwirth 1978", ageing="lower", same_as=_TTT)
def gini(x: Vector) -> Vector:
    """Gini's index, against NBUE and HNBUE."""
    return (ranks(x) - 1) / (x.size - 1) @ spacings(x) / x.sum()


@test("Hollander and Proschan 1975", ageing="upper", same_as=_TTT)
def hollander_proschan_nbue(x: Vector) -> Vector:
    """New better than used in expectation."""
    return (3 * x.size + 1 - 4 * ranks(x)) / (2 * x.size) @ x / x.sum()


@test("Hollander and Proschan 1975", ageing="upper")
def hollander_proschan_dmrl(x: Vector) -> Vector:
    """Decreasing mean residual life."""
    n, i = float(x.size), ranks(x)
    weights = 4 * i**3 / 3 - 4 * n * i**2 + 3 * n**2 * i - n**3 / 2 + n**2 / 2 - i**2 / 2 + i / 6
    return weights / n**3 @ x / x.sum()


@test("Klefsjo 1983", ageing="upper")
def klefsjo_ifr(x: Vector) -> Vector:
    """Concavity of the TTT plot, against IFR."""
    n, i = float(x.size), ranks(x)
    weights = (n + 1) * i * (n + 1 - i) * (n + 1 - 2 * i) / 6
    return np.sqrt(7560 / n**7) * weights @ spacings(x) / x.sum()


@test("Klefsjo 1983", ageing="upper")
def klefsjo_ifra(x: Vector) -> Vector:
    """The TTT plot against IFRA."""
    n, i = float(x.size), ranks(x)
    weights = (2 * i**3 - 3 * i**2 + i * (1 - 3 * n - 3 * n**2) + n * (n + 1) * (n + 2)) / 6
    return np.sqrt(210 / n**5) * weights @ spacings(x) / x.sum()


@test("Klefsjo 1983", ageing="upper")
def klefsjo_hnbue(x: Vector) -> Vector:
    """Harmonic new better than used in expectation."""
    return (3 * (1 - ranks(x) / x.size) ** 2 - 1 / 3) @ x / x.sum()


@test("Kochar 1985", ageing="upper")
def kochar_ifra(x: Vector) -> Vector:
    """An L-statistic against IFRA."""
    p = 1 - ranks(x) / (x.size + 1)
    return np.sqrt(108 * x.size / 17) * (2 * (p - xlogx(p)) - 1) @ x / x.sum()


@test("Jackson 1967", ageing="lower")
def jackson(x: Vector) -> Vector:
    """The order statistics against their null expectations."""
    return np.cumsum(1 / ranks(x)[::-1]) @ x / x.sum()


@test("Gail and Gastwirth 1978", ageing="upper")
def lorenz(x: Vector, p: float = 0.5) -> Vector:
    """The Lorenz curve at p."""
    return x[: _count_at(p, x.size)].sum() / x.sum()


@test("Gnedenko et al. 1969", ageing="upper")
def gnedenko(x: Vector, r: int | None = None) -> Vector:
    """The first r spacings against the others: an F ratio."""
    d, r = spacings(x), _cut(r, x.size // 2, x.size - 1)
    return d[:r].mean() / d[r:].mean()


@test("Harris 1976", tail="both", min_n=4)
def harris(x: Vector, r: int | None = None) -> Vector:
    """The outer spacings against the inner: small for a bathtub hazard, large for a hump."""
    d, r = spacings(x), _cut(r, x.size // 4, (x.size - 1) // 2)
    return (d[:r].sum() + d[-r:].sum()) / (2 * r) / d[r:-r].mean()


@test("Wong and Wong, as in Ascher 1990", ageing="lower")
def wong_wong(x: Vector) -> Vector:
    """The longest lifetime over the shortest."""
    return x[-1] / x[0]


@test("Guess, Hollander and Proschan 1986", tail="both")
def guess_hollander_proschan(x: Vector, p: float = 0.5) -> Vector:
    """Large if the mean residual life rises until a share p has failed, and then falls."""
    r = _count_at(p, x.size)
    q, v = r / x.size, survivors(x)
    before = 2 / 3 - q + q**2 / 2 - (1 - q + q**2 / 2) * v + v**3 / 3
    after = -1 / 6 + q / 2 - q**2 / 2 + q**3 / 3 + (1 - q) ** 2 * v / 2 - v**3 / 3
    variance = 1 / 210 - q / 30 + q**2 / 10 - q**3 / 6 + q**4 / 6 - q**5 / 15
    return np.sqrt(x.size / variance) * np.append(before[:r], after[r:]) @ spacings(x) / x.sum()
