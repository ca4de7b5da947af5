"""The fit of each family that `gpurel.fit` knows, under the names of its parameters."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from gpurel import _checks
from gpurel._data.observed import Sampled
from gpurel._errors import InputError, NotApplicableError
from gpurel._likelihood import model
from gpurel._likelihood.families import FAMILIES
from gpurel._likelihood.model import Model
from gpurel._program.graph import Floats
from gpurel._sampling import families
from gpurel._types import Real

_SHAPES = {"exponential": 1.0, "rayleigh": 2.0}  # as Weibull laws
NAMES = (*FAMILIES, *_SHAPES, "generalized_exponential")
_LARGEST_LOG = 709


class FittedLaw(NamedTuple):
    parameters: dict[str, float]
    loglik: float
    model: Model | None  # the generalised exponential has none


def fitted(family: str, sample: Sampled, shape: Real | None = None) -> FittedLaw:
    if shape is not None and family != "weibull":
        raise InputError(
            f"Only a Weibull's shape can be fixed. Omit shape, or fit weibull, not {family}."
        )
    if family == "generalized_exponential":
        return _generalized_exponential(sample)
    known = _SHAPES.get(family) if shape is None else _checks.positive("shape", shape)
    found = (
        model.with_known_shape(known, sample) if known else model.fitted(FAMILIES[family], sample)
    )
    log_scale = found.mu * (2 if family == "rayleigh" else 1)
    if _LARGEST_LOG < abs(log_scale) < math.inf:
        raise NotApplicableError(
            f"The fitted scale is about 1e{found.mu / math.log(10):.0f}, which is too extreme to "
            "compute with. Check the longest and the shortest time, or change their unit."
        )
    if family == "rayleigh":
        parameters = {"rate": math.exp(-log_scale)}
    elif family == "exponential":
        parameters = {"scale": _mean_life(found)}
    else:
        spread = found.sigma if found.family.spread == "sigma" else known or 1 / found.sigma
        parameters = {found.family.spread: spread, "scale": math.exp(log_scale)}
    return FittedLaw(parameters, found.loglik, found)


def _mean_life(found: Model) -> float:
    """As users would compute it, to the last digit."""
    time, _, units = found.data
    return float(units @ time) / found.data.failures if found.data.failures else math.inf


def _generalized_exponential(sample: Sampled) -> FittedLaw:
    if sample.kind != "none":
        raise NotApplicableError(
            "generalized_exponential is fitted to complete data alone. Fit weibull."
        )
    x = np.sort(sample.data.time)
    with np.errstate(all="ignore"):
        shape, rate = _shape_and_rate(x / x[-1])
        parameters = {"shape": shape, "scale": float(x[-1] / np.float64(rate))}
        if not all(0 < value < math.inf for value in parameters.values()):
            raise NotApplicableError(
                "No generalized_exponential law fits these data best. It needs positive times "
                "that differ."
            )
        law = families.named("generalized_exponential", **parameters)
        return FittedLaw(parameters, float(law.logpdf(x).sum()), None)


def _shape_and_rate(y: Floats) -> tuple[float, float]:
    from scipy.optimize import brentq

    def shape(rate: float) -> float:
        return -1 / np.mean(families.log1mexp(rate * y))

    def score(rate: float) -> float:
        return 1 / rate + (shape(rate) - 1) * np.mean(y / np.expm1(rate * y)) - y.mean()

    high = next((r for r in 2.0 ** np.arange(-10, 10) if score(r) < 0), math.nan)
    rate = brentq(score, high / 2, high, xtol=1e-300) if score(high / 2) > 0 else math.nan
    return float(shape(rate)), rate
