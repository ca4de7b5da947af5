"""Tables of intervals and bands for a fitted law."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import NormalDist

import numpy as np

from gpurel._engine.simulator import Simulator
from gpurel._errors import NotApplicableError, warn
from gpurel._inference.life import known_shape, quantities
from gpurel._inference.life.quantities import Quantity
from gpurel._inference.life.region import Region
from gpurel._inference.life.roots import Critical, Replicates, critical
from gpurel._inference.tabulation import Row
from gpurel._likelihood.model import GIVE_THE_SHAPE, Model

_SIDES = {"two-sided": ("low", "high"), "greater": ("low",), "less": ("high",)}
ALTERNATIVES = tuple(_SIDES)


@dataclass
class _Bounded:
    """A quantity on its way to a row. A side that is not asked for stays at its range's end."""

    quantity: Quantity
    estimate: float
    method: str
    notes: list[str]
    limits: dict[str, float] = field(default_factory=dict)
    errors: dict[str, float] = field(default_factory=dict)
    missing: int = 0

    def row(self) -> Row:
        low, high = self.quantity.ends
        left_out = f"replicates left out for want of an estimate: {self.missing:,}"
        notes = [*self.notes, left_out if self.missing else ""]
        return {
            "quantity": self.quantity.name,
            "at": self.quantity.at,
            "estimate": self.estimate,
            "low": self.limits.get("low", low),
            "high": self.limits.get("high", high),
            "low_se": self.errors.get("low", 0.0),
            "high_se": self.errors.get("high", 0.0),
            "method": self.method,
            "n_nan": self.missing,
            "note": "; ".join(dict.fromkeys(filter(None, notes))),
        }


def _started(model: Model, quantity: Quantity, estimate: float, method: str, note: str) -> _Bounded:
    age = quantity.at if quantity.name == "reliability" else estimate
    is_beyond = quantity.z is not None and model.data.time[-1] < age < math.inf
    notes = [note, model.doubt, "extrapolated past the longest time" if is_beyond else ""]
    return _Bounded(quantity, float(estimate), method, notes)


def _warn_if_coarse(model: Model) -> None:
    if model.doubt:
        warn(f"The bounds may be wrong: {model.doubt}.")


def _require_two_failures(model: Model) -> None:
    if model.data.failures < 2:
        raise NotApplicableError(f"One failure cannot bound two parameters. {GIVE_THE_SHAPE}")


def intervals(
    model: Model,
    percents: list[float],
    ages: list[float],
    level: float,
    alternative: str,
    simulator: Simulator,
) -> list[Row]:
    sides = _SIDES[alternative]
    tail = (1 - level) / len(sides)
    if model.shape_is_known:
        unit = known_shape.at_unit_exposure(model)
        found = _with_known_shape(model, quantities.asked(unit, percents, ages), tail, sides)
    else:
        _require_two_failures(model)
        asked = [quantities.spread(model), *quantities.asked(model, percents, ages)]
        found = _by_the_root(model, asked, tail, sides, simulator)
    _warn_if_coarse(model)
    return [each.row() for each in found]


def _with_known_shape(
    model: Model, asked: Sequence[Quantity], tail: float, sides: Sequence[str]
) -> list[_Bounded]:
    estimate, low, high = known_shape.values_of_a(model, tail)
    note = model.approximation and f"{model.approximation}, and cautious"
    if not model.data.failures:
        note = "no unit failed, so there is only a lower bound"
    found = []
    for quantity in asked:
        at_zero = quantity.name == "reliability" and quantity.at == 0
        best, *limits = np.ones(3) if at_zero else quantity.value([estimate, low, high])
        found.append(_started(model, quantity, best, "known_shape", note))
        both = dict(zip(_SIDES["two-sided"], map(float, limits), strict=True))
        found[-1].limits = {side: both[side] for side in sides}
    return found


def _by_the_root(
    model: Model, asked: Sequence[Quantity], tail: float, sides: Sequence[str], simulator: Simulator
) -> list[_Bounded]:
    found = []
    for quantity in asked:
        note = model.approximation or ("" if quantity.is_pivotal else "approximate")
        found.append(_started(model, quantity, quantity.value(), "likelihood_root", note))
    open_ones = [each for each in found if not _settle(each, sides)]
    # The count of failures is discrete, which would let a calibrated limit miss far too often.
    floor = -NormalDist().inv_cdf(tail) if model.is_stopped_by_time else -math.inf
    wanted = []
    with simulator:
        roots = Replicates(model, simulator, tail).roots([each.quantity for each in open_ones])
        for each, values in zip(open_ones, roots, strict=True):
            for side in sides:
                wanted.append(
                    (each, side, critical(values, tail, upper=side == "low", floor=floor))
                )
    _solve(model, wanted, simulator.workers)
    return found


def _settle(each: _Bounded, sides: Sequence[str]) -> bool:
    """Give the limits of a quantity that needs no search, and return whether it is one."""
    z = each.quantity.z
    if z is None or math.isfinite(z):
        return False
    if math.isnan(z):
        each.limits, each.method = {"low": math.nan, "high": math.nan}, "none"
        each.notes = [
            "a log-logistic mean gets no interval, as any shape up to 1 would make it infinite"
        ]
    else:  # the reliability at age 0
        each.limits = dict.fromkeys(sides, 1.0)
    return True


def _solve(model: Model, wanted: Sequence[tuple[_Bounded, str, Critical]], workers: int) -> None:
    if not wanted:
        return
    roots = np.array([root.roots for _, _, root in wanted])
    limits = Region(model, workers).limits([each.quantity for each, _, _ in wanted], roots)
    for (each, side, root), (limit, *around) in zip(wanted, limits.tolist(), strict=True):
        each.limits[side], each.missing = limit, root.missing
        each.errors[side] = abs(around[0] - around[1]) / 4 if math.isfinite(limit) else 0.0
        if math.isinf(limit):
            each.notes.append("the data allow values too large to compute with")


def band(model: Model, ages: list[float], level: float, simulator: Simulator) -> list[Row]:
    """Limits that hold the whole reliability curve at once (Cheng and Iles 1983)."""
    sides = _SIDES["two-sided"]
    if model.shape_is_known:  # with one parameter, each interval already holds them all
        unit = known_shape.at_unit_exposure(model)
        asked = [quantities.reliability(unit, age) for age in ages]
        found = _with_known_shape(model, asked, (1 - level) / 2, sides)
    else:
        _require_two_failures(model)
        found = []
        for quantity in (quantities.reliability(model, age) for age in ages):
            estimate = quantity.value()
            found.append(
                _started(model, quantity, estimate, "likelihood_band", model.approximation)
            )
        root = joint_critical(model, level, simulator)
        roots = {"low": root, "high": root._replace(roots=-root.roots)}
        open_ones = [each for each in found if not _settle(each, sides)]
        wanted = [(each, side, roots[side]) for each in open_ones for side in sides]
        _solve(model, wanted, simulator.workers)
    _warn_if_coarse(model)
    return [each.row() for each in found]


def joint_critical(model: Model, level: float, simulator: Simulator) -> Critical:
    """The root that bounds a confidence region for both parameters."""
    floor = math.sqrt(-2 * math.log1p(-level)) if model.is_stopped_by_time else 0.0
    with simulator:
        values = Replicates(model, simulator, 1 - level).joint_root()
    return critical(values, 1 - level, upper=True, floor=floor)
