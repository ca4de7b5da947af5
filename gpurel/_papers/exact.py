"""Tables that need no simulation."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

import gpurel as gr
from gpurel._papers.calls import Calls
from gpurel._papers.cells import Gap, Optimum, Outcome, PrintedCell
from gpurel._types import FittedFamily

Floats = NDArray[np.float64]


@dataclass(frozen=True, kw_only=True)
class Exact(ABC):
    """The tolerances are those of the independent recomputation. The wider one applies."""

    relative: float = 1e-8
    absolute: float = 1e-14

    @abstractmethod
    def value(self, cell: PrintedCell) -> float:
        """gpurel's value of a cell."""

    def optimum(self, cell: PrintedCell) -> Optimum | None:
        return None

    def recompute(self, cells: Sequence[PrintedCell], calls: Calls) -> list[Outcome]:
        return [self._outcome(cell) for cell in cells]

    def _outcome(self, cell: PrintedCell) -> Outcome:
        value = self.value(cell)
        # Papers truncate, so a printed figure may be two units of its last digit away.
        printed = Gap(abs(value - cell.published.value), 2 * cell.published.last_digit)
        independent = self._gap(value, cell.recomputed.value)
        return Outcome(value, 0.0, printed, independent, self.optimum(cell))

    def _gap(self, value: float, reference: float) -> Gap:
        return Gap(abs(value - reference), max(self.relative * abs(reference), self.absolute))


@dataclass(frozen=True)
class Efficiencies(Exact):
    """Pitman efficiencies."""

    parameters: tuple[str, ...]

    def value(self, cell: PrintedCell) -> float:
        return gr.pitman_efficiency(cell.statistic(self.parameters), cell["alternative"]).efficiency


@dataclass(frozen=True)
class Systems(Exact):
    """Measures of coherent systems, from their path sets."""

    def value(self, cell: PrintedCell) -> float:
        signature = gr.systems.signature_from_paths(cell["paths"], int(cell["n"]))
        if cell["quantity"] == "crex_density_bound_upper":
            return gr.systems.crex_density_bounds(signature, 0, 1)[1]
        return float(getattr(gr.systems, cell["quantity"])(signature, cell["component"]))


@dataclass(frozen=True)
class Models(Exact):
    """Two models of one data set, and the first one's figure minus the second's."""

    dataset: str
    printed_fits: Mapping[FittedFamily, str]  # for each family, the law with the paper's estimates

    def value(self, cell: PrintedCell) -> float:
        if cell["model"] != "difference":
            return self._of(cell["model"], cell)
        first, second = self.printed_fits
        return self._of(first, cell) - self._of(second, cell)

    def _of(self, family: FittedFamily, cell: PrintedCell) -> float:
        if cell["parameters"] == "printed":
            return float(getattr(gr.measures, cell["quantity"])(self.printed_fits[family]))
        fit = gr.fit(gr.datasets.load(self.dataset), family)
        return {"log_likelihood": fit.loglik, "aic": fit.aic, "bic": fit.bic}[cell["quantity"]]


@dataclass(frozen=True)
class Designs(Exact):
    """The value of a printed censoring scheme, with the true optimum beside it.

    A table maximises its quantity, does so within a budget, or weighs a criterion against cost.
    """

    goal: Literal["maximum", "budget", "compromise"]

    def value(self, cell: PrintedCell) -> float:
        return _value_of_scheme(cell["scheme"], cell)

    def optimum(self, cell: PrintedCell) -> Optimum:
        scheme = tuple(self._best(cell).scheme)
        value = _value_of_scheme(scheme, cell)
        return Optimum(scheme, value, self._gap(value, float(cell["optimal_value"])))

    def _best(self, cell: PrintedCell) -> gr.designs.Design:
        problem = int(cell["n"]), int(cell["m"]), _weibull(cell)
        if self.goal == "maximum":
            return gr.designs.optimal_design(*problem, cell["quantity"])
        if self.goal == "budget":
            budget = float(cell["budget"])
            return gr.designs.budget_design(*problem, budget, _costs(cell), cell["quantity"])
        if cell["design"] == "max_criterion":
            return gr.designs.optimal_design(*problem, cell["criterion"])
        weight = 1.0 if cell["design"] == "min_cost" else float(cell["weight"])
        return gr.designs.compound_design(*problem, weight, _costs(cell), cell["criterion"])


def _weibull(cell: PrintedCell) -> str:
    return f"weibull:shape={cell['shape']}:scale={1 / float(cell['rate'])}"


def _costs(cell: PrintedCell) -> list[float]:
    return [float(cell[column]) for column in ("cost_fixed", "cost_failure", "cost_time")]


def _value_of_scheme(scheme: str | tuple[int, ...], cell: PrintedCell) -> float:
    if cell["quantity"] == "experiment_cost":
        return float(gr.designs.experiment_cost(scheme, _weibull(cell), _costs(cell)))
    return float(getattr(gr.designs, cell["quantity"])(scheme, _weibull(cell)))


@dataclass(frozen=True)
class UniformMoments(Exact):
    """The mean and variance of an estimator on uniform samples, weighted by their density."""

    def value(self, cell: PrintedCell) -> float:
        n, measure = int(cell["n"]), getattr(gr.measures, cell["statistic"])
        estimator = measure(first_interval=False, antiderivative=lambda x: x)
        mean, terms = _linear_in_spacings(estimator, np.full(n, 1 / (n + 1)))
        # The n + 1 spacings add up to 1, so any two have a negative covariance.
        variance = float(((n + 1) * terms @ terms - terms.sum() ** 2) / (n + 2))
        return {"mean": mean, "variance": variance}[cell["quantity"]]


@dataclass(frozen=True)
class RayleighMoments(Exact):
    """The mean and variance of an estimator with the weight x, on Rayleigh samples."""

    def value(self, cell: PrintedCell) -> float:
        n, measure = int(cell["n"]), getattr(gr.measures, cell["statistic"])
        # The squares are exponential, so their spacings are independent and exponential too.
        mean, terms = _linear_in_spacings(
            lambda squares: measure(np.sqrt(squares), first_interval=False),
            1 / np.arange(n, 0, -1),
        )
        return {"mean": mean, "variance": float(terms @ terms)}[cell["quantity"]]


def _linear_in_spacings(estimator: Callable[[Floats], Any], means: Floats) -> tuple[float, Floats]:
    """The mean of a weighted sum of spacings, and each spacing's part in that mean.

    The mean is the estimate at the mean spacings, and halving one of them halves its part.
    """
    mean = float(estimator(np.cumsum(means)))
    one_halved = np.cumsum(means - np.diag(means) / 2, axis=1)
    return mean, 2 * (mean - estimator(one_halved))
