"""What a bootstrap returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from gpurel._backends.base import Array
from gpurel._engine.simulator import Run
from gpurel._inference.tabulation import Row, frame

if TYPE_CHECKING:
    import pandas as pd


class ConfidenceInterval(NamedTuple):
    low: Any
    high: Any


@dataclass(frozen=True, eq=False)
class BootstrapResult:
    """Bootstrap estimates: numbers for one scalar statistic, and otherwise arrays.

    Attributes
    ----------
    estimate, standard_error, bias
    confidence_interval : ConfidenceInterval
        With ``low`` and ``high``.
    method : str
        The method that was used, or "mixed" if some components fell back to another.
    note : str
        Any fallback, approximation or resamples left out.
    bootstrap_distribution : ndarray
        The replicates, along the last axis.
    table : DataFrame
        One row for each component, with the Monte Carlo errors of its limits.
    run : Run
    """

    estimate: Any
    confidence_interval: ConfidenceInterval
    standard_error: Any
    bias: Any
    confidence_level: float
    simultaneous: bool
    method: str
    note: str
    bootstrap_distribution: Array = field(repr=False)
    run: Run
    _rows: list[Row] = field(repr=False)

    @property
    def table(self) -> pd.DataFrame:
        return frame(self._rows, self.run)

    def __str__(self) -> str:
        shown = (
            self.table.drop(columns=["low_se", "high_se"])
            .replace("", None)
            .dropna(axis=1, how="all")
        )
        return (
            f"{100 * self.confidence_level:g}% bootstrap intervals\n{shown.to_string(index=False)}"
        )
