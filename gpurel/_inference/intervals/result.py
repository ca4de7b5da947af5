"""What a bootstrap returns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from gpurel._backends.base import Array
from gpurel._engine.simulator import Run
from gpurel._engine.summaries import Summary
from gpurel._inference.intervals.layout import BootstrapLayout
from gpurel._inference.tabulation import (
    Row,
    frame,
)
from gpurel._types import Values

if TYPE_CHECKING:
    import pandas as pd


class ConfidenceInterval(NamedTuple):
    low: Values
    high: Values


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

    estimate: Values
    confidence_interval: ConfidenceInterval
    standard_error: Values
    bias: Values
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


def result_of(
    layout: BootstrapLayout, summaries: Sequence[Summary], run: Run, *, single: bool
) -> BootstrapResult:
    """`single` says that there is one scalar statistic, whose figures are then numbers."""
    rows, (replicates, _) = layout.rows(summaries), layout.replicates(summaries)

    def column(name: str) -> Any:
        return rows[0][name] if single else np.array([row[name] for row in rows])

    methods = {row["method"] for row in rows}
    notes = dict.fromkeys(part for row in rows for part in row["note"].split("; ") if part)
    return BootstrapResult(
        estimate=column("estimate"),
        confidence_interval=ConfidenceInterval(column("low"), column("high")),
        standard_error=column("standard_error"),
        bias=column("bias"),
        confidence_level=layout.confidence_level,
        simultaneous=layout.simultaneous,
        method=methods.pop() if len(methods) == 1 else "mixed",
        note="; ".join(notes),
        bootstrap_distribution=replicates[0] if single else replicates,
        run=run,
        _rows=rows,
    )
