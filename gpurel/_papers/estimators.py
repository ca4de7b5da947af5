"""Tables of the bias and the mean squared error of estimators."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

import gpurel as gr
from gpurel._papers.calls import Calls
from gpurel._papers.cells import Figure, Gap, Outcome, PrintedCell, in_groups

_STANDARD_ERRORS = 4.5
_TERMS = {"bias": np.positive, "true_minus_mean": np.negative, "mse": np.square}


@dataclass(frozen=True)
class Errors:
    """Errors of estimators on independent samples."""

    law: str  # with the names of columns in braces
    printed_replicates: int
    parameters: tuple[str, ...] = ()  # the columns that are arguments of the estimators
    most_replicates: Mapping[str, int] = field(default_factory=dict)  # for slow estimators

    def recompute(self, cells: Sequence[PrintedCell], calls: Calls) -> list[Outcome]:
        return in_groups(
            cells, key=self._setting, compute=lambda group: self._from_one_simulation(group, calls)
        )

    def _setting(self, cell: PrintedCell) -> tuple[str, ...]:
        return cell.statistic(self.parameters), cell["n"], cell.fill(self.law)

    def _estimator(self, cell: PrintedCell) -> Any:
        return cell.statistic(self.parameters)

    def _from_one_simulation(self, cells: list[PrintedCell], calls: Calls) -> list[Outcome]:
        first = cells[0]
        name, law = first["statistic"], first.fill(self.law)
        count = min(calls.n_resamples, self.most_replicates.get(name, calls.n_resamples))
        estimates = gr.sampling_distribution(
            self._estimator(first), int(first["n"]), law, **calls.options(count)
        )
        calls.note(estimates.run)
        errors = estimates.values.astype(float) - getattr(gr.measures, name)(law)
        return [self._outcome(cell, _TERMS[cell["quantity"]](errors)) for cell in cells]

    def _outcome(self, cell: PrintedCell, terms: NDArray[np.float64]) -> Outcome:
        mean, spread = float(terms.mean()), float(terms.std())

        def gap(figure: Figure, replicates: int) -> Gap:
            error = spread * math.sqrt(1 / replicates + 1 / terms.size)
            return Gap(abs(mean - figure.value), _STANDARD_ERRORS * error + figure.last_digit)

        return Outcome(
            mean,
            spread / math.sqrt(terms.size),
            gap(cell.published, self.printed_replicates),
            gap(cell.recomputed, cell.recomputed.replicates),
        )


@dataclass(frozen=True)
class AutoregressionErrors(Errors):
    """Errors of a recursive kernel estimator on the series X(i) = rho X(i-1) + shock.

    `law` is that of the shocks, from whose value the thesis measures the errors. The bandwidths
    i^(-1/2) are the ones that fit its figures.
    """

    def _setting(self, cell: PrintedCell) -> tuple[str, ...]:
        return *super()._setting(cell), cell["rho"]

    def _estimator(self, cell: PrintedCell) -> Any:
        from scipy.signal import lfilter

        measure, rho = getattr(gr.measures, cell["statistic"]), float(cell["rho"])
        bandwidths = np.arange(1, int(cell["n"]) + 1) ** -0.5

        def on_shocks(shocks: Any) -> Any:
            return measure.formula(lfilter([1], [1, -rho], shocks), h=bandwidths)

        # A copy of the measure gets its samples unsorted, as the measure does. gr.statistic could
        # declare that too, but would leave a new name in the user's catalogue.
        return dataclasses.replace(measure, formula=on_shocks)
