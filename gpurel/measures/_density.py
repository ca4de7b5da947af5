"""Measures of the density. Only Shannon's entropy has estimators."""

from __future__ import annotations

import inspect
from typing import Any

import numpy as np

from gpurel import _checks
from gpurel._catalogue.measure import at_ages, enter, measure
from gpurel._engine.arrays import to_host
from gpurel._errors import InputError
from gpurel._formulas import Vector, histogram_bins, log_widths, order_of, vasicek, xlogx
from gpurel._quadrature import integrate, off_poles
from gpurel._sampling.laws import Law
from gpurel._types import Data, Real, Reals
from gpurel.measures._cumulative import THESIS, power_of, scaled_log, tsallis_outer
from gpurel.measures._mechanism import SIDES, Function


def _population(
    g: Function, outer: Function, weighted: bool = False, usual_side: str = "residual"
) -> Function:
    def value(law: Law, t: Any = None, side: str = usual_side, **parameters: Any) -> Any:
        def over(low: float, high: float, mass: float) -> float:
            if not mass > 0:
                return np.nan
            low, high = max(low, law.ends[0]), min(high, law.ends[1])

            def integrand(x: Vector) -> Vector:
                heights = g(law.pdf(x) / mass, **parameters)
                return x * heights if weighted else heights

            return outer(np.float64(integrate(integrand, [law], low, high)), **parameters)

        if _checks.choice("side", side, SIDES) == "past" and t is not None:
            return at_ages(lambda t: over(0, t, law.cdf(t)), t)
        return at_ages(lambda t: over(t, np.inf, law.sf(t)), 0 if t is None else t)

    return value


def _enter(
    name: str,
    doc: str,
    g: Function,
    outer: Function,
    weighted: bool = False,
    side: str = "residual",
) -> None:
    own = {p.name: p.default for p in list(inspect.signature(g).parameters.values())[1:]}
    accepts = own | {"t": None, "side": side}
    enter(
        name, None, THESIS, doc, population=_population(g, outer, weighted, side), accepts=accepts
    )


def _shannon(v: Vector) -> Vector:
    return -xlogx(off_poles(v))


def _varma(v: Vector, theta1: float = 0.26, theta2: float = 1.25) -> Vector:
    return v ** order_of(theta1, theta2)


_enter("shannon_entropy", "Shannon's entropy.", _shannon, float)
_enter("weighted_entropy", "Shannon's entropy, weighted by age.", _shannon, float, True)
_enter(
    "past_entropy", "The entropy of a lifetime that has ended by t.", _shannon, float, side="past"
)
_enter("renyi_entropy", "Renyi's entropy.", power_of, lambda i, theta=2: np.log(i) / (1 - theta))
_enter("tsallis_entropy", "Tsallis's entropy.", power_of, tsallis_outer)
_enter("varma_entropy", "Varma's entropy.", _varma, scaled_log)
_enter(
    "extropy", "Minus half the integral of the squared density.", lambda v: v * v, lambda i: -i / 2
)
_enter("weighted_extropy", "Extropy, weighted by age.", lambda v: v * v, lambda i: -i / 2, True)
_entropy = _population(_shannon, float)


@measure(
    "Vasicek 1976",
    population=lambda law, m=None: _entropy(law),
    min_n=3,
    of_estimator=("m",),
    signed=True,
)
def vasicek_entropy(x: Vector, m: int | None = None) -> Vector:
    """Shannon's entropy, estimated from spacings of width 2m."""
    return vasicek(x, m)


@measure(
    "Benaoudia and Aissani 2023",
    population=lambda law, t=0, k=None: _entropy(law, t),
    min_n=3,
    of_estimator=("k",),
)
def residual_entropy(x: Vector, t: Real | Reals = 0, k: int | None = None) -> Vector:
    """The entropy of a lifetime that has passed t, estimated from a histogram of k bins."""
    ends = histogram_bins(x.size, k, x.size)
    inverse_densities = log_widths(x, ends)

    def at(t: float) -> Vector:
        masses = np.exp(-inverse_densities) * np.diff(np.maximum(x[ends], t))
        return np.log(masses.sum()) + masses @ inverse_densities / masses.sum()

    return at_ages(at, t)


def _probabilities(p: Any) -> Vector:
    p = to_host(p, "The probabilities")
    if p.ndim != 1 or not (p >= 0).all() or not abs(p.sum() - 1) < 1e-6:
        raise InputError("Give one list of probabilities that are not negative and add up to 1.")
    return p


def discrete_entropy(p: Data) -> float:
    """Return -sum p log p of a probability vector.

    Examples
    --------
    >>> round(gr.measures.discrete_entropy([0.5, 0.5]), 4)
    0.6931
    """
    return float(-xlogx(_probabilities(p)).sum())


def discrete_extropy(p: Data) -> float:
    """Return -sum (1 - p) log(1 - p) of a probability vector.

    Examples
    --------
    >>> round(gr.measures.discrete_extropy([0.25] * 4), 4)
    0.863
    """
    return float(-xlogx(1 - _probabilities(p)).sum())
