"""Critical values."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Unpack

from gpurel._catalogue import registry
from gpurel._catalogue.entry import Entry
from gpurel._engine.simulator import Options, Simulator, simulates
from gpurel._inference import hypotheses
from gpurel._inference.distributions import report_nan
from gpurel._inference.tables.calibration import Calibration, critical
from gpurel._inference.tabulation import Plan, Row, levels, sizes
from gpurel._recording.recorder import Recorder
from gpurel._sampling import censoring as plans

if TYPE_CHECKING:
    import pandas as pd


def tests_for(statistics: Any, null: Any, plan: plans.Censoring) -> list[Entry]:
    return [
        s.for_censoring(plan.kind) for s in hypotheses.with_null(registry.resolve(statistics), null)
    ]


def reporting_nan(rows: list[Row]) -> list[Row]:
    """Warn once for each statistic that had NaN replicates."""
    for label in dict.fromkeys(row["statistic"] for row in rows):
        report_nan(label, max(row["n_nan"] for row in rows if row["statistic"] == label))
    return rows


class CriticalValues(Plan):
    def __init__(
        self,
        simulator: Simulator,
        statistics: Any,
        n: Any,
        alpha: Any = 0.05,
        alternative: str | None = None,
        method: str = "auto",
        null: Any = None,
        censoring: Any = None,
    ) -> None:
        super().__init__(simulator)
        plan, recorder, alphas = plans.parse(censoring), Recorder(), levels(alpha)
        self._statistics = tests_for(statistics, null, plan)
        self._calibrations = [
            (
                size,
                Calibration(
                    self,
                    hypotheses.Experiment(recorder, size, plan),
                    self._statistics,
                    alphas,
                    alternative,
                    method,
                ),
            )
            for size in sizes(n)
        ]

    def layout(self) -> list[Row]:
        cuts = [(cut, n, each) for n, each in self._calibrations for cut in each.cuts]
        return [
            {
                "names": {"statistic": self._statistics[cut.row].label, "n": n, "alpha": cut.alpha},
                "method": cut.method,
                "cut": calibration.describe(cut),
            }
            for cut, n, calibration in sorted(cuts, key=lambda item: item[0].row)
        ]

    @staticmethod
    def finish(layout: list[Row], summaries: Sequence[Any]) -> list[Row]:
        def row(cell: Row) -> Row:
            found = critical(cell["cut"], summaries)
            return {
                **cell["names"],
                "tail": "upper" if cell["cut"]["upper"] else "lower",
                "critical_value": found.value,
                "standard_error": abs(found.outer - found.inner) / 4,
                "method": cell["method"],
                "n_nan": found.n_nan,
            }

        return reporting_nan(list(map(row, layout)))


@simulates
def critical_values(
    statistics: Any,
    n: Any,
    alpha: Any = 0.05,
    *,
    alternative: str | None = None,
    method: str = "auto",
    null: Any = None,
    censoring: Any = None,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """Tabulate critical values. A test rejects strictly beyond its critical value.

    A two-sided test has two rows, with alpha/2 in each tail. Memory does not grow with the number
    of replicates.

    Parameters
    ----------
    statistics : str, Statistic, callable, or a list of them
    n : int, str or list
        Sample sizes, such as ``[10, 20]`` or ``"5..50/5"``.
    alpha : float, str or list
    alternative, method
        As in `run_test`.
    null, censoring
        As in `null_distribution`.

    Examples
    --------
    >>> gr.critical_values("fgcre", n=[10, 25]).critical_value.round(4).tolist()
    [0.7036, 0.4534]
    """
    return CriticalValues(
        Simulator(**options), statistics, n, alpha, alternative, method, null, censoring
    ).table()
