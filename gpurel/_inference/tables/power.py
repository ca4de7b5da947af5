"""Power tables."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Unpack

from gpurel._engine.simulator import Options, Simulator, simulates
from gpurel._engine.summaries import Histogram
from gpurel._inference import hypotheses
from gpurel._inference.tables.calibration import Calibration, critical
from gpurel._inference.tables.critical import reporting_nan, tests_for
from gpurel._inference.tabulation import Plan, Row, levels, sizes
from gpurel._program.graph import Node
from gpurel._recording.recorder import Recorder
from gpurel._sampling import censoring as plans
from gpurel._sampling import families
from gpurel._sampling import sample as draw

if TYPE_CHECKING:
    import pandas as pd

_OUTPUTS_PER_PROGRAM = 64  # larger programs outgrow the cache, and take long to compile


class _Cell(NamedTuple):
    """Where the histograms of one law at one n are."""

    n: int
    calibration: Calibration
    unit: int
    first: int


class Power(Plan):
    def __init__(
        self,
        simulator: Simulator,
        statistics: Any,
        distributions: Any,
        n: Any,
        alpha: Any = 0.05,
        alternative: str | None = None,
        method: str = "auto",
        null: Any = None,
        censoring: Any = None,
        recorder: Recorder | None = None,
    ) -> None:
        super().__init__(simulator)
        plan, recorder, self._alphas = (
            plans.parse(censoring),
            recorder or Recorder(),
            levels(alpha),
        )
        self._statistics, self._laws = (
            tests_for(statistics, null, plan),
            families.laws(distributions),
        )
        self._cells: list[list[_Cell]] = [[] for _ in self._laws]
        group = max(1, _OUTPUTS_PER_PROGRAM // len(self._statistics))
        for size in sizes(n):
            experiment = hypotheses.Experiment(recorder, size, plan)
            calibration = Calibration(
                self, experiment, self._statistics, self._alphas, alternative, method
            )
            for first in range(0, len(self._laws), group):
                laws = self._laws[first : first + group]
                nodes = [
                    experiment.under(s, law, draw.ALTERNATIVE).node
                    for law in laws
                    for s in self._statistics
                ]
                unit = self.add(size * len(laws), self._counter(calibration, nodes))
                for k in range(len(laws)):
                    self._cells[first + k].append(
                        _Cell(size, calibration, unit, k * len(calibration.cuts))
                    )

    def _counter(self, calibration: Calibration, nodes: Sequence[Node]) -> Any:
        job = self.simulator.deferred(nodes)

        def summarise(start: int, count: int) -> list[Histogram]:
            windows = [calibration.window(cut) for cut in calibration.cuts]
            offsets = range(0, len(nodes), len(self._statistics))
            return job().histograms(
                start, count, [w._replace(row=w.row + k) for k in offsets for w in windows]
            )

        return summarise

    def layout(self) -> list[Row]:
        found = []
        for (row, statistic), (law, cells) in itertools.product(
            enumerate(self._statistics), zip(self._laws, self._cells, strict=True)
        ):
            names = {
                "statistic": statistic.label,
                "distribution": law.family,
                "parameter": law.parameter,
            }
            for cell, alpha in itertools.product(cells, self._alphas):
                cuts = {
                    k: c
                    for k, c in enumerate(cell.calibration.cuts)
                    if (c.row, c.alpha) == (row, alpha)
                }
                tails = {
                    c.upper: cell.calibration.describe(c)
                    | {"alternative": [cell.unit, cell.first + k]}
                    for k, c in cuts.items()
                }
                method = cuts[min(cuts)].method
                found.append(
                    {
                        "names": names | {"n": cell.n, "alpha": alpha},
                        "method": method,
                        "cuts": list(tails.values()),
                    }
                )
        return found

    @staticmethod
    def finish(layout: list[Row], summaries: Sequence[Any]) -> list[Row]:
        return reporting_nan([cell["names"] | _power(cell, summaries) for cell in layout])


def _power(cell: Row, summaries: Sequence[Any]) -> Row:
    rejected = variance = 0.0
    for cut in cell["cuts"]:
        (unit, index), found = cut["alternative"], critical(cut, summaries)
        histogram = summaries[unit][index]
        count, outer, inner = (_beyond(histogram, cut["upper"], value) for value in found[:3])
        rejected, variance = rejected + count, variance + ((inner - outer) / 4) ** 2
    valid = histogram.valid or math.nan
    power, smoothed = rejected / valid, (rejected + 0.5) / (valid + 1)  # so 0 and 1 have errors
    error = math.sqrt(smoothed * (1 - smoothed) / valid + variance / valid**2)
    missing = max(histogram.total - histogram.valid, found.n_nan)
    return {"power": power, "standard_error": error, "method": cell["method"], "n_nan": missing}


def _beyond(histogram: Histogram, upper: bool, value: float) -> float:
    histogram, value = (histogram, value) if upper else (histogram.mirrored(), -value)
    # A thousandth of a cell absorbs the rounding of values that tie with the critical one.
    return histogram.exceeding(value + 1e-3 / histogram.scale)


@simulates
def power(
    statistics: Any,
    distributions: Any,
    n: Any,
    alpha: Any = 0.05,
    *,
    alternative: str | None = None,
    method: str = "auto",
    null: Any = None,
    censoring: Any = None,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """Tabulate the power of tests against distributions.

    Every distribution inverts the same draws, so curves come out smooth. The standard error
    includes that of a simulated critical value. A two-sample test takes its second sample from
    the null law.

    Parameters
    ----------
    distributions : str, distribution, or a list of them
        For example ``"weibull:1..3/0.25"``.
    statistics, n, alpha, alternative, method, null, censoring
        As in `critical_values`.

    Examples
    --------
    >>> gr.power("fgcre", "weibull:1,1.5", n=50, rng=1).power.round(2).tolist()
    [0.05, 0.96]
    """
    arguments = statistics, distributions, n, alpha, alternative, method, null, censoring
    return Power(Simulator(**options), *arguments).table()
