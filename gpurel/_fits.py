"""Maximum-likelihood fits of lifetime laws."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from gpurel import _checks, _names
from gpurel._calls import guarded
from gpurel._data.lifetimes import at_risk, in_time_order
from gpurel._errors import NotApplicableError
from gpurel._program.graph import Floats
from gpurel._reader.objects import as_lifetimes
from gpurel._sampling import families
from gpurel._types import Data, FittedFamily


@dataclass(frozen=True)
class Fit:
    """A fitted law. `distribution` is its name with its parameters, which gpurel accepts."""

    distribution: str
    parameters: Mapping[str, float]
    loglik: float
    aic: float
    bic: float


def weibull_shape(x: Floats, event: Any = True) -> Floats:
    """The likelihood's root for sorted samples along the last axis; NaN where there is none.

    The equation rises in the shape, so Newton's steps in its logarithm are safe once limited.
    """
    logs = np.log(x / x[..., -1:])
    target = np.mean(logs, axis=-1, keepdims=True, where=event)
    shape = -1 / target
    for _ in range(100):
        weights = np.exp(shape * logs)
        weights /= weights.sum(axis=-1, keepdims=True)
        mean = np.sum(weights * logs, axis=-1, keepdims=True)
        variance = np.sum(weights * (logs - mean) ** 2, axis=-1, keepdims=True)
        step = np.clip((mean - 1 / shape - target) / (shape * variance + 1 / shape), -0.5, 0.5)
        moving = abs(step) > 1e-13  # each sample stops on its own, so batches change nothing
        if not moving.any():
            break
        shape = np.where(moving, shape * np.exp(-step), shape)
    return np.where(np.isfinite(step), shape, np.nan)[..., 0]


def _exponential(x: Floats, event: Any) -> dict[str, float]:
    return {"scale": x.sum() / event.sum()}


def _rayleigh(x: Floats, event: Any) -> dict[str, float]:
    return {"rate": event.sum() / np.sum(x**2)}


def _weibull(x: Floats, event: Any) -> dict[str, float]:
    shape = float(weibull_shape(x, event))
    return {
        "shape": shape,
        "scale": x[-1] * (np.sum((x / x[-1]) ** shape) / event.sum()) ** (1 / shape),
    }


def _generalized_exponential(x: Floats, event: Any) -> dict[str, float]:
    from scipy.optimize import brentq

    if not event.all():
        raise NotApplicableError(
            "generalized_exponential is fitted to complete data alone. Fit weibull."
        )
    y = x / x[-1]

    def shape(rate: float) -> float:
        return -1 / np.mean(families.log1mexp(rate * y))

    def score(rate: float) -> float:
        return 1 / rate + (shape(rate) - 1) * np.mean(y / np.expm1(rate * y)) - y.mean()

    high = next((r for r in 2.0 ** np.arange(-10, 10) if score(r) < 0), math.nan)
    rate = brentq(score, high / 2, high, xtol=1e-300) if score(high / 2) > 0 else math.nan
    return {"shape": shape(rate), "scale": x[-1] / rate}


FITS: dict[str, Callable[[Floats, Any], dict[str, float]]] = {
    "exponential": _exponential,
    "rayleigh": _rayleigh,
    "weibull": _weibull,
    "generalized_exponential": _generalized_exponential,
}


@guarded
def fit(data: Data, family: FittedFamily = "weibull") -> Fit:
    """Fit a law by maximum likelihood.

    Parameters
    ----------
    data : array_like or Lifetimes
        Positive times. All but the generalised exponential allow right censoring.
    family : {"weibull", "exponential", "rayleigh", "generalized_exponential"}

    Examples
    --------
    >>> round(gr.fit(gr.datasets.load("wang2000_devices")).parameters["shape"], 4)
    1.1458
    """
    family = _checks.choice("family to fit", family, FITS)
    x, event = in_time_order(at_risk(as_lifetimes(data)))
    with np.errstate(all="ignore"):
        parameters = {name: float(value) for name, value in FITS[family](x, event).items()}
        if not all(0 < value < math.inf for value in parameters.values()):
            raise NotApplicableError(
                f"No {family} law fits these data best. It needs positive times, and a failure "
                "that is earlier than the longest time."
            )
        law = families.named(family, **parameters)
        loglik = float(np.where(event, law.logpdf(x), law.logsf(x)).sum())
    count = len(parameters)
    criteria = 2 * count - 2 * loglik, count * math.log(x.size) - 2 * loglik
    return Fit(_names.label(family, parameters), parameters, loglik, *criteria)
