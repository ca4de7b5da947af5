"""The cells of the papers' tables that are simulated, each with the paper's own calibration."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from statistics import NormalDist
from typing import Any

import numpy as np

from gpurel._backends.base import Array
from gpurel._catalogue import registry
from gpurel._catalogue.entry import Entry
from gpurel._engine.simulator import Simulator
from gpurel._inference import hypotheses
from gpurel._inference.tables.power import Power
from gpurel._inference.tabulation import Row
from gpurel._papers.exact import Outcome, last_digit
from gpurel._program import build
from gpurel._program.traced import Traced
from gpurel._recording.recorder import Recorder
from gpurel._requests import PowerRequest
from gpurel._sampling import censoring, families
from gpurel._sampling import sample as draw

_RECOMPUTED = 20_000  # a cautious count of the replicates behind the independent recomputation
_KERNEL_REPLICATES = 2_000  # kernel estimators are not recorded, and cost a thousand times more
_NORMAL = NormalDist()


class _Quiet(Recorder):
    def say(self, key: Any, message: str) -> None:
        """The papers' own choices need no warning here."""


def _statistic(cell: Row) -> str:
    given = [
        f"{key}={cell[key]}"
        for key in ("beta", "lam", "k", "sort", "m", "first_interval")
        if cell.get(key)
    ]
    return ":".join([cell["statistic"], *given])


def _censoring(cell: Row) -> str | None:
    if "r" in cell or "t_c" in cell:
        return f"type2:r={cell['r']}" if "r" in cell else f"type1:time={cell['t_c']}"
    return "exponential" if "censoring" in cell else None


def _alternative(cell: Row) -> str | None:
    if cell.get("quantity") == "-W" or cell.get("tail") == "lower":
        return "less"
    return "greater" if cell["statistic"] == "wcrkl_type2" else None


def _law(family: str, parameter: str) -> str:
    return f"{family}:{parameter}" if parameter else family


def _judge(
    cell: Row, value: float, error: float, close: Callable[[float, int, bool], bool]
) -> Outcome:
    """`close` takes a figure, the replicates behind it, and whether it is the printed one."""
    agrees = close(float(cell["published"]), int(cell["published_replicates"] or 1_000), True)
    return Outcome(
        value, error, bool(agrees), bool(close(float(cell["recomputed"]), _RECOMPUTED, False)), {}
    )


def _values(simulator: Simulator, value: Traced, n: int, count: int | None = None) -> Array:
    simulator.expect(1, n)
    return simulator.job([value.node]).values(0, count or simulator.count)[0].astype(float)


def _critical(cells: Sequence[Row], simulator: Simulator) -> list[Outcome]:
    """Probabilities are compared, not quantiles: the share of replicates beyond the figure."""
    first, n = cells[0], int(cells[0]["n"])
    experiment = hypotheses.Experiment(_Quiet(), n, censoring.parse(_censoring(first)))
    values = _values(simulator, experiment.under_null(registry.resolve_one(_statistic(first))), n)
    values = np.sort(values[~np.isnan(values)] * (-1 if first.get("quantity") == "-W" else 1))

    def outcome(cell: Row) -> Outcome:
        p = float(cell.get("probability") or cell["alpha"])
        p = p if "probability" in cell or cell.get("tail") == "lower" else 1 - p

        def close(figure: float, count: int, printed: bool) -> bool:
            allowed = 4.5 * math.sqrt(p * (1 - p) * (1 / count + 1 / values.size))
            return bool(abs(np.searchsorted(values, figure) / values.size - p) <= allowed)

        shift = 2 * math.sqrt(p * (1 - p) / values.size)
        low, value, high = values[
            np.clip(np.array([p - shift, p, p + shift]) * values.size, 0, values.size - 1).astype(
                int
            )
        ]
        return _judge(cell, float(value), float(high - low) / 4, close)

    return list(map(outcome, cells))


def _judge_power(cell: Row, power: float, error: float, count: int) -> Outcome:
    alpha = float(cell["alpha"])

    def close(figure: float, theirs: int, printed: bool) -> bool:
        p = min(max((power + figure) / 2, 1 / count), 1 - 1 / count)
        variance = p * (1 - p) * (1 / theirs + 1 / count)
        if "family" not in cell:  # the critical value was simulated too
            nulls = (5_000 if "sort" in cell else 10_000) if printed else _RECOMPUTED
            slope = _NORMAL.pdf(_NORMAL.inv_cdf(p)) / _NORMAL.pdf(_NORMAL.inv_cdf(alpha))
            variance += slope**2 * alpha * (1 - alpha) * (1 / nulls + 1 / count)
        return abs(power - figure) <= 5 * math.sqrt(variance) + 0.003

    return _judge(cell, power, error, close)


def _powers(cells: Sequence[Row], simulator: Simulator) -> list[Outcome]:
    first, specs = (
        cells[0],
        [(_statistic(c), _law(c["alternative"], c["parameter"]), float(c["alpha"])) for c in cells],
    )
    statistics, laws, alphas = (list(dict.fromkeys(column)) for column in zip(*specs, strict=True))
    request = PowerRequest(
        statistics=statistics,
        distributions=laws,
        n=int(first["n"]),
        alpha=alphas,
        alternative=_alternative(first),
        censoring=_censoring(first),
    )
    plan = Power(request, simulator, _Quiet())
    rows = np.reshape(
        np.array(plan.layout().rows(plan.summaries())), (len(statistics), len(laws), len(alphas))
    )
    found = (
        rows[statistics.index(s), laws.index(law), alphas.index(alpha)] for s, law, alpha in specs
    )
    return [
        _judge_power(cell, row["power"], row["standard_error"], simulator.count)
        for cell, row in zip(cells, found, strict=True)
    ]


def _two_samples(cell: Row, simulator: Simulator) -> Outcome:
    """The thesis uses normal quantiles, and rejects by Kolmogorov-Smirnov from 0.2 on."""
    first, second = (_law(cell["family"], cell[f"parameter{k}"]) for k in (1, 2))
    name, n = cell["statistic"].replace("crex_z", "crex_z:unbiased=false"), int(cell["n1"])
    (entry,) = hypotheses.with_null(registry.resolve(name), second)
    experiment = hypotheses.Experiment(_Quiet(), n, censoring.Censoring(), int(cell["n2"]))
    value = experiment.under(entry, families.law(first), draw.ALTERNATIVE)
    low, high = -math.inf, 0.2 - 1e-6
    if name != "ks_two_sample":
        law: Any = hypotheses.known_law(entry, value, experiment.sizes(entry), "normal")[0]
        low, high = (law.critical(float(cell["alpha"]) / 2, upper) for upper in (False, True))
    power = float(_values(simulator, (value < low) | (value > high), 2 * n).mean())
    return _judge_power(
        cell, power, math.sqrt(power * (1 - power) / simulator.count), simulator.count
    )


def _autoregression(entry: Entry, n: int, rho: float) -> Traced:
    """X(i) = rho X(i-1) + Exp(1), with the bandwidths i^(-1/2) that fit the thesis."""
    from scipy.signal import lfilter

    def estimates(shocks: Array) -> list[float]:
        return [
            entry.formula(x, h=np.arange(1, n + 1) ** -0.5) for x in lfilter([1], [1, -rho], shocks)
        ]

    return Traced(build.call(estimates, [draw.draws(n, draw.NULL).node], 1), ())


def _errors(cells: Sequence[Row], simulator: Simulator) -> list[Outcome]:
    first, n = cells[0], int(cells[0]["n"])
    entry, law = (
        registry.resolve_one(_statistic(first)),
        families.law(_law(first.get("distribution", "exponential"), first.get("rate", ""))),
    )
    if "rho" in first:
        value = _autoregression(entry, n, float(first["rho"]))
    else:
        value = hypotheses.Experiment(_Quiet(), n, censoring.Censoring()).under(entry, law)
    count = simulator.count if entry.traits.recordable else min(simulator.count, _KERNEL_REPLICATES)
    errors = _values(simulator, value, n, count) - entry.of_laws(law)

    def outcome(cell: Row) -> Outcome:
        terms = {"bias": errors, "true_minus_mean": -errors, "mse": errors**2}[cell["quantity"]]

        def close(figure: float, theirs: int, printed: bool) -> bool:
            rounding = last_digit(cell["published" if printed else "recomputed"])
            return bool(
                abs(terms.mean() - figure)
                <= 4.5 * terms.std() * math.sqrt(1 / theirs + 1 / count) + rounding
            )

        return _judge(cell, float(terms.mean()), float(terms.std() / math.sqrt(count)), close)

    return list(map(outcome, cells))


def recompute(cells: Sequence[Row], simulator: Simulator) -> list[Outcome]:
    """Cells that can share a simulation do."""
    if "family" in cells[0]:
        return [_two_samples(cell, simulator) for cell in cells]
    work = (
        _powers
        if "alternative" in cells[0]
        else _critical
        if "alpha" in cells[0] or "probability" in cells[0]
        else _errors
    )
    groups = defaultdict(list)
    for number, cell in enumerate(cells):
        own = () if work is _powers else (_statistic(cell), cell.get("rate"), cell.get("rho"))
        groups[cell["n"], _censoring(cell), _alternative(cell), *own].append(number)
    found: dict[int, Outcome] = {}
    for numbers in groups.values():
        found.update(zip(numbers, work([cells[k] for k in numbers], simulator), strict=True))
    return [found[number] for number in range(len(cells))]
