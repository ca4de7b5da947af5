"""The cumulative measures. Each line gives the names with weight 1 and with weight x."""

from __future__ import annotations

import functools
import math

import numpy as np

from gpurel import _checks
from gpurel._catalogue.measure import enter
from gpurel._errors import InputError
from gpurel._formulas import Vector, order_of, tsallis, xlogx
from gpurel.measures._mechanism import AGE, ONE, Cumulative, Function

THESIS = "Chakraborty 2023"


def _enter(
    plain: str, weighted: str, side: str, doc: str, *functions: Function, source: str = THESIS
) -> None:
    for name, weight, suffix in ((plain, ONE, "."), (weighted, AGE, ", weighted by age.")):
        if name:
            mechanism = Cumulative(side, weight, *functions)
            enter(
                name,
                functools.partial(mechanism.estimate),
                source,
                doc + suffix,
                **mechanism.traits(),
            )


def generalised(u: Vector, theta1: float = 0.26, theta2: float = 1.25) -> Vector:
    return u ** order_of(theta1, theta2)


def scaled_log(integral: Vector, theta1: float = 0.26, theta2: float = 1.25) -> Vector:
    return np.log(integral) / (theta2 - theta1)


def _tsallis(u: Vector, theta: float = 2) -> Vector:
    return tsallis(u, theta)


def power_of(u: Vector, theta: float = 2) -> Vector:
    if _checks.positive("theta", theta) == 1:
        raise InputError("This measure has no value at theta = 1. Use another order.")
    return u**theta


def tsallis_outer(integral: Vector, theta: float = 2) -> Vector:
    return (1 - integral) / (theta - 1)


def _fractional(u: Vector, beta: float = 0.8) -> Vector:
    hazard = abs(np.log(np.where(u > 0, u, 1.0)))
    return u * hazard ** _checks.positive("beta", beta) * math.exp(-math.lgamma(beta + 1))


def _square(u: Vector) -> Vector:
    return u * u


_enter("mrl", "wmrl", "residual", "Mean residual life", lambda u: u)
_enter("mpl", "wmpl", "past", "Mean past life", lambda u: u)
_enter("cre", "wcre", "residual", "Cumulative residual entropy", lambda u: -xlogx(u))
_enter("ce", "wce", "past", "Cumulative entropy", lambda u: -xlogx(u))
_enter("gse", "gwse", "residual", "Generalised survival entropy", generalised, scaled_log)
_enter("gfe", "gwfe", "past", "Generalised failure entropy", generalised, scaled_log)
_enter("ctre", "wctre", "residual", "Cumulative Tsallis residual entropy", _tsallis)
_enter("ctpe", "wctpe", "past", "Cumulative Tsallis past entropy", _tsallis)
_enter(
    "ctre_sati_gupta",
    "wctre_khammar_jahanshahi",
    "residual",
    "An earlier cumulative Tsallis entropy",
    power_of,
    tsallis_outer,
)
_enter("crex", "wsex", "residual", "Cumulative residual extropy", _square, lambda i: -i / 2)
_enter(
    "wesex", "", "residual", "Survival extropy for a weight= of your own", _square, lambda i: -i / 2
)
_enter("", "wnsex", "residual", "Negative survival extropy", _square, lambda i: i / 2)
_enter(
    "",
    "risk_delta",
    "residual",
    "The root of the negative survival extropy",
    _square,
    lambda i: np.sqrt(i / 2),
)
_enter(
    "ncex",
    "wncex",
    "residual",
    "Negative cumulative extropy",
    lambda u: u * (2 - u),
    lambda i: i / 2,
)
_enter(
    "fractional_cre",
    "",
    "residual",
    "Fractional cumulative residual entropy",
    _fractional,
    source="Alqefari 2026",
)
