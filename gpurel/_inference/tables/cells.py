"""The layout of a table whose rows are computed one by one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from gpurel._engine.summaries import Summary
from gpurel._inference.distributions import report_nan
from gpurel._inference.tabulation import Layout, Row


class Cell(Protocol):
    def row(self, summaries: Sequence[Summary]) -> Row: ...


C = TypeVar("C", bound=Cell)


@dataclass(frozen=True)
class Cells(Layout, Generic[C]):
    cells: list[C]

    def rows(self, summaries: Sequence[Summary]) -> list[Row]:
        """The rows, with one warning for each statistic that had NaN replicates."""
        rows = [cell.row(summaries) for cell in self.cells]
        most: dict[str, int] = {}
        for row in rows:
            most[row["statistic"]] = max(row["n_nan"], most.get(row["statistic"], 0))
        for label, count in most.items():
            report_nan(label, count)
        return rows
