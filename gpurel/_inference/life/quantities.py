"""What a fitted law tells an engineer: its spread, its scale, its mean, B-lives and reliability."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from gpurel import _checks, _names
from gpurel._errors import InputError
from gpurel._likelihood.model import Model
from gpurel._program.graph import Floats

MOST = 1_000  # B-lives or ages in one table: each needs a refit in every replicate


@dataclass(frozen=True)
class Quantity:
    """A function of (a, b) in the fitted law's own units, where the estimate is (0, 1)."""

    name: str
    at: float
    rising: Callable[[Floats, Floats], Floats]  # rises with it, and cannot overflow
    shown: Callable[[Floats], Floats]  # takes that to the quantity itself
    z: float | None  # of the quantile that is held to calibrate it; None holds b
    is_pivotal: bool = True  # its root has one law whatever the truth, if no time stops the test

    def value(self, a: Any = 0.0, b: Any = 1.0) -> Any:
        with np.errstate(all="ignore"):
            return self.shown(self.rising(np.asarray(a), np.asarray(b)))

    @property
    def ends(self) -> tuple[float, float]:
        return 0.0, 1.0 if self.name == "reliability" else math.inf


def spread(model: Model) -> Quantity:
    if model.family.spread == "sigma":
        return Quantity("sigma", math.nan, lambda a, b: -b, lambda x: -model.sigma / x, None)
    return Quantity("shape", math.nan, lambda a, b: b, lambda b: b / model.sigma, None)


def _life(model: Model, name: str, at: float, z: float) -> Quantity:
    return Quantity(
        name, at, lambda a, b: (z + a) / b, lambda y: np.exp(model.mu + model.sigma * y), z
    )


def scale(model: Model) -> Quantity:
    return _life(model, "scale", math.nan, 0.0)


def b_life(model: Model, percent: float) -> Quantity:
    z = float(model.family.inverse(-math.log1p(-percent / 100)))
    return _life(model, "b_life", percent, z)


def mean(model: Model) -> Quantity:
    family, sigma = model.family, model.sigma
    z = family.z_of_mean(sigma)
    return Quantity(
        "mean",
        math.nan,
        lambda a, b: sigma * a / b + family.log_mean(sigma / b),
        lambda y: np.exp(model.mu + y),
        math.nan if z is None else z,
        is_pivotal=False,
    )


def reliability(model: Model, age: float) -> Quantity:
    z = float(model.z(np.asarray(age)))
    return Quantity(
        "reliability",
        age,
        lambda a, b: a - b * z,
        lambda x: np.exp(-model.family.cumulative(-x)),
        z,
        is_pivotal=False,
    )


def _listed(values: Any, name: str, most: int) -> list[Any]:
    if values is None or (isinstance(values, list | tuple) and not values):
        return []
    found = _names.numbers(values, name)
    if len(found) > most:
        raise InputError(
            f"{name} has {len(found):,} values, and the limit is {most:,}. Give fewer."
        )
    return found


def percentages(values: Any) -> list[float]:
    found = [_checks.number("b_life", value) for value in _listed(values, "b_life", MOST)]
    for value in found:
        if not 1e-100 < value < 100:
            raise InputError(
                f"b_life is the percentage failed, between 0 and 100, not {value:g}. For B10, "
                "write 10."
            )
    return found


def ages(values: Any, name: str, most: int = MOST) -> list[float]:
    return [_checks.nonnegative(name, value) for value in _listed(values, name, most)]


def asked(model: Model, percents: list[float], at: list[float]) -> list[Quantity]:
    """The rows of a table of intervals, after the spread."""
    lives = [b_life(model, percent) for percent in percents]
    return [scale(model), mean(model), *lives, *(reliability(model, age) for age in at)]
