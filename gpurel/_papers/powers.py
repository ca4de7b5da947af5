"""Tables of powers, each with the paper's own calibration."""

from __future__ import annotations

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from statistics import NormalDist
from typing import Any

import gpurel as gr
from gpurel._papers.calls import Calls
from gpurel._papers.cells import Figure, Gap, Outcome, PrintedCell, in_groups
from gpurel._types import Alternative, NullMethod

_STANDARD_ERRORS = 5
_SLACK = 0.003
_NORMAL = NormalDist()


def _gap(power: float, count: int, figure: Figure, alpha: float, nulls: int | None) -> Gap:
    """`nulls` counts the replicates behind the figure's critical value, if that was simulated."""
    p = min(max((power + figure.value) / 2, 1 / count), 1 - 1 / count)
    variance = p * (1 - p) * (1 / figure.replicates + 1 / count)
    if nulls is not None:
        slope = _NORMAL.pdf(_NORMAL.inv_cdf(p)) / _NORMAL.pdf(_NORMAL.inv_cdf(alpha))
        variance += slope**2 * alpha * (1 - alpha) * (1 / nulls + 1 / count)
    return Gap(abs(power - figure.value), _STANDARD_ERRORS * math.sqrt(variance) + _SLACK)


@dataclass(frozen=True)
class Powers:
    """Powers of one-sample tests, whose critical values the paper simulated."""

    null_replicates: int  # behind each of the paper's critical values
    parameters: tuple[str, ...] = ()  # the columns that are arguments of the statistics
    censoring: str | None = None  # with the names of columns in braces
    tails: Mapping[str, Alternative] = field(default_factory=dict)  # where not the statistic's own

    def recompute(self, cells: Sequence[PrintedCell], calls: Calls) -> list[Outcome]:
        return in_groups(
            cells,
            key=lambda cell: (cell["n"], self._censoring(cell), self.tails.get(cell["statistic"])),
            compute=lambda group: self._from_one_call(group, calls),
        )

    def _censoring(self, cell: PrintedCell) -> str | None:
        return None if self.censoring is None else cell.fill(self.censoring)

    def _from_one_call(self, cells: list[PrintedCell], calls: Calls) -> list[Outcome]:
        statistics = [cell.statistic(self.parameters) for cell in cells]
        laws = [cell.fill("{alternative}:{parameter}") for cell in cells]
        alphas = [float(cell["alpha"]) for cell in cells]
        table = gr.power(
            _distinct(statistics),
            _distinct(laws),
            int(cells[0]["n"]),
            _distinct(alphas),
            alternative=self.tails.get(cells[0]["statistic"]),
            censoring=self._censoring(cells[0]),
            **calls.options(),
        )
        calls.note(table.attrs["run"])
        layout = itertools.product(_distinct(statistics), _distinct(laws), _distinct(alphas))
        rows = dict(zip(layout, table.to_dict("records"), strict=True))
        outcomes = []
        for cell, statistic, law, alpha in zip(cells, statistics, laws, alphas, strict=True):
            row = rows[statistic, law, alpha]
            power, count = row["power"], calls.n_resamples
            printed = _gap(power, count, cell.published, alpha, self.null_replicates)
            independent = _gap(power, count, cell.recomputed, alpha, cell.recomputed.replicates)
            outcomes.append(Outcome(power, row["standard_error"], printed, independent))
        return outcomes


def _distinct(items: Sequence[Any]) -> list[Any]:
    return list(dict.fromkeys(items))


@dataclass(frozen=True)
class NormalQuantiles:
    """A two-sample test that takes its critical values from the normal law."""

    statistic: str

    def power(self, cell: PrintedCell, calls: Calls) -> float:
        return _two_sample_power(self.statistic, cell, float(cell["alpha"]), "normal", calls)


@dataclass(frozen=True)
class RejectsFrom:
    """A two-sample test that rejects from a fixed value on."""

    statistic: str
    threshold: float

    def power(self, cell: PrintedCell, calls: Calls) -> float:
        statistic = getattr(gr.stats, self.statistic)

        def rejects(x: Any, y: Any) -> Any:
            return statistic.formula(x, y) > self.threshold - 1e-6  # it may round to just below

        # gr.power takes no critical value. But the null median of this indicator is 0, so at the
        # level of one half its test rejects exactly when the paper's does.
        return _two_sample_power(rejects, cell, 0.5, "simulate", calls, alternative="greater")


def _two_sample_power(
    statistic: Any,
    cell: PrintedCell,
    alpha: float,
    method: NullMethod,
    calls: Calls,
    alternative: Alternative | None = None,
) -> float:
    table = gr.power(
        statistic,
        cell.fill("{family}:{parameter1}"),
        int(cell["n1"]),
        alpha,
        alternative=alternative,
        method=method,
        null=cell.fill("{family}:{parameter2}"),
        **calls.options(),
    )
    calls.note(table.attrs["run"])
    return float(table.power[0])


@dataclass(frozen=True)
class TwoSamplePowers:
    """Powers on two samples of one size, with critical values that nobody simulated."""

    tests: Mapping[str, NormalQuantiles | RejectsFrom]

    def recompute(self, cells: Sequence[PrintedCell], calls: Calls) -> list[Outcome]:
        return [self._outcome(cell, calls) for cell in cells]

    def _outcome(self, cell: PrintedCell, calls: Calls) -> Outcome:
        power = self.tests[cell["statistic"]].power(cell, calls)
        count, alpha = calls.n_resamples, float(cell["alpha"])
        return Outcome(
            power,
            math.sqrt(power * (1 - power) / count),
            _gap(power, count, cell.published, alpha, nulls=None),
            _gap(power, count, cell.recomputed, alpha, nulls=None),
        )
