"""Bounds for a Weibull law whose shape is given (Nelson 1985). They need no simulation."""

from __future__ import annotations

import dataclasses
import math

import numpy as np

from gpurel._likelihood.model import Model


def at_unit_exposure(model: Model) -> Model:
    """The law of this shape under which the units' cumulative hazards add up to 1."""
    (time, _, units), longest = model.data, model.data.time[-1]
    exposure = units @ (time / longest) ** (1 / model.sigma)
    return dataclasses.replace(model, mu=math.log(longest) + model.sigma * math.log(exposure))


def values_of_a(model: Model, tail: float) -> tuple[float, float, float]:
    """The estimate and both limits of a, in the units of `at_unit_exposure`.

    Under the true law, the cumulative hazards at the d-th failure add up to a gamma variable. A
    stop by time falls between two failures, so each limit takes the cautious one.
    """
    from scipy.special import gammainccinv, gammaincinv

    d = model.data.failures
    most = gammainccinv(d + model.is_stopped_by_time, tail)
    with np.errstate(divide="ignore"):
        estimate, low, high = -np.log([d, most, gammaincinv(d, tail) if d else 0.0])
    return estimate, low, high
