"""The law of the likelihood root, by refitting replicates (Jeng and Meeker 2000)."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gpurel._engine.simulator import Simulator
from gpurel._errors import InputError, warn
from gpurel._formulas import Vector
from gpurel._inference.life.quantities import Quantity
from gpurel._likelihood.model import Model
from gpurel._likelihood.newton import Likelihood, climb, estimate
from gpurel._likelihood.rows import Rows
from gpurel._program.graph import Floats

_AT_ONCE = 16  # held fits in one program
_AFFORDABLE = 2e8  # rows in all replicates together: a few seconds on two cores
_WANTED, _TOO_FEW = 25, 5  # replicates beyond a limit


def choose_count(simulator: Simulator, sample: Rows, tail: float = 1.0) -> None:
    """9,999 replicates by default: fewer for long samples, and more for a far tail."""
    affordable = float(f"{np.clip(_AFFORDABLE / sample.y.size, 1_000, 10_000):.1g}")
    simulator.by_default(int(max(affordable, min(_enough(tail), 10**6))) - 1)
    if tail < 1:
        _refuse_if_too_few(simulator.count, tail)
    if tail < 1 and (simulator.count + 1) * tail < _TOO_FEW:
        warn(
            f"There are too few resamples for a tail of {tail:.3g}, so the limits are rough. Use "
            f"at least {_enough(tail):,}."
        )


def _enough(tail: float) -> int:
    return int(float(f"{_WANTED / tail:.2g}"))


def _refuse_if_too_few(count: int, tail: float) -> None:
    if (count + 1) * tail < 1 - 1e-9:
        raise InputError(
            f"{count:,} replicates cannot set a limit with a tail of {tail:.3g}. Use at least "
            f"{_enough(tail):,} resamples, or a less extreme confidence level."
        )


class Replicates:
    """One recorded sample from the fitted law, and its own fit."""

    def __init__(self, model: Model, simulator: Simulator, tail: float) -> None:
        self._family, self._simulator, self._rows = model.family, simulator, model.replicate()
        self._free = estimate(self._family, self._rows)
        choose_count(simulator, self._rows, min(tail, 1 - tail))

    def _size_of_root(self, held_loglik: Vector) -> Vector:
        return np.sqrt(2 * np.maximum(self._free.loglik - held_loglik, 0))

    def _root(self, quantity: Quantity) -> Vector:
        """The signed root at the true value."""
        (a, b, _), z = self._free, quantity.z
        if z is None:
            held = climb(Likelihood(self._family, self._rows), 0.0, 1.0, "b")
            excess = 1 - b if quantity.name == "sigma" else b - 1
        else:
            held = climb(Likelihood(self._family, self._rows.moved(1, z)), -z, 1.0, "a")
            excess = z + a - b * z
        return np.sign(excess) * self._size_of_root(held.loglik)

    def roots(self, quantities: Sequence[Quantity]) -> Iterator[Floats]:
        """Each quantity's root in every replicate."""
        chunks = [quantities[k : k + _AT_ONCE] for k in range(0, len(quantities), _AT_ONCE)]
        for _ in chunks:
            self._simulator.expect(self._rows.y.size)
        for chunk in chunks:
            yield from self._values([self._root(quantity) for quantity in chunk])

    def joint_root(self) -> Floats:
        """The root of the likelihood ratio for both parameters, in every replicate."""
        self._simulator.expect(self._rows.y.size)
        truth = Likelihood(self._family, self._rows).at(0.0, 1.0).value
        return self._values([self._size_of_root(truth)])[0]

    def _values(self, outputs: Sequence[Vector]) -> Floats:
        job = self._simulator.job([value.node for value in outputs])
        return job.values(0, self._simulator.count).astype(np.float64)


class Critical(NamedTuple):
    """A quantile of a root, between those two standard errors to either side."""

    roots: Floats
    missing: int  # replicates without an estimate


def critical(values: Floats, tail: float, *, upper: bool, floor: float = -math.inf) -> Critical:
    """The root that is passed with the chance `tail`. It lies at least `floor` out from 0."""
    valid = (values if upper else -values)[~np.isnan(values)]
    _refuse_if_too_few(valid.size, tail)
    shifts = 2 * math.sqrt(tail * (1 - tail) / valid.size) * np.array([0, -1, 1])
    found = np.quantile(valid, np.clip(1 - tail + shifts, 0, 1), method="weibull")
    return Critical(np.maximum(found, floor) * (1 if upper else -1), values.size - valid.size)
