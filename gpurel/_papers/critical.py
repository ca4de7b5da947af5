"""Tables of critical values."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

import gpurel as gr
from gpurel._papers.calls import Calls
from gpurel._papers.cells import Figure, Gap, Outcome, PrintedCell, in_groups

_STANDARD_ERRORS = 4.5


def upper_tail(cell: PrintedCell) -> float:
    return 1 - float(cell["alpha"])


def lower_tail(cell: PrintedCell) -> float:
    return float(cell["alpha"])


def quantile(cell: PrintedCell) -> float:
    return float(cell["probability"])


@dataclass(frozen=True)
class PrintedCriticalValues:
    """Quantiles of a null law. `share_below` reads the probability of a cell's quantile."""

    share_below: Callable[[PrintedCell], float]
    parameters: tuple[str, ...] = ()  # the columns that are arguments of the statistic
    censoring: str | None = None
    negated: bool = False  # the table is that of minus the statistic

    def recompute(self, cells: Sequence[PrintedCell], calls: Calls) -> list[Outcome]:
        return in_groups(
            cells,
            key=lambda cell: (cell.statistic(self.parameters), cell["n"]),
            compute=lambda group: self._from_one_simulation(group, calls),
        )

    def _from_one_simulation(self, cells: list[PrintedCell], calls: Calls) -> list[Outcome]:
        null = gr.null_distribution(
            cells[0].statistic(self.parameters),
            int(cells[0]["n"]),
            censoring=self.censoring,
            **calls.options(),
        )
        calls.note(null.run)
        values = null.values[~np.isnan(null.values)].astype(float)
        ordered = np.sort(-values if self.negated else values)
        return [_outcome(cell, ordered, self.share_below(cell)) for cell in cells]


def _outcome(cell: PrintedCell, ordered: NDArray[np.float64], p: float) -> Outcome:
    count = ordered.size

    def at(share: float) -> float:
        return float(ordered[int(np.clip(share * count, 0, count - 1))])

    def gap(figure: Figure) -> Gap:
        """Probabilities are compared, not quantiles, whose error depends on the density."""
        share = int(np.searchsorted(ordered, figure.value)) / count
        error = math.sqrt(p * (1 - p) * (1 / figure.replicates + 1 / count))
        return Gap(abs(share - p), _STANDARD_ERRORS * error)

    shift = 2 * math.sqrt(p * (1 - p) / count)
    standard_error = (at(p + shift) - at(p - shift)) / 4
    return Outcome(at(p), standard_error, gap(cell.published), gap(cell.recomputed))
