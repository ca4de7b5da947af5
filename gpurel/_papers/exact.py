"""The cells of the papers' tables that need no simulation."""

from __future__ import annotations

import functools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from gpurel import datasets, designs, measures, systems
from gpurel._engine.simulator import Simulator
from gpurel._fits import fit
from gpurel._inference.efficiency import pitman_efficiency
from gpurel._inference.tabulation import Row
from gpurel._sampling import families

# The estimates that the thesis prints for its Table 6.7.
_PRINTED_FITS = {
    "weibull": {"shape": 2.1031, "scale": 1 / 0.0122},
    "generalized_exponential": {"shape": 5.2589, "scale": 1 / 0.0314},
}


class Outcome(NamedTuple):
    value: float
    standard_error: float
    agrees: bool  # with the printed figure
    confirmed: bool  # by the independent recomputation
    extra: Row


def last_digit(printed: str) -> float:
    return 10.0 ** -len(printed.partition(".")[2])


def _system(cell: Row) -> float:
    s, quantity = systems.signature_from_paths(cell["paths"], int(cell["n"])), cell["quantity"]
    if quantity == "crex_density_bound_upper":
        return systems.crex_density_bounds(s, 0, 1)[1]
    return float(getattr(systems, quantity)(s, cell["component"]))


def _design(cell: Row) -> tuple[float, Row]:
    """The printed scheme's value, and the true optimum beside it."""
    n, m, criterion = int(cell["n"]), int(cell["m"]), str(cell.get("criterion", cell["quantity"]))
    law = families.named("weibull", shape=float(cell["shape"]), scale=1 / float(cell["rate"]))
    costs = [float(cell.get(f"cost_{part}", 0)) for part in ("fixed", "failure", "time")]
    if "budget" in cell:
        best = designs.budget_design(n, m, law, float(cell["budget"]), costs, criterion)
    elif cell.get("design") in ("compound", "min_cost"):
        best = designs.compound_design(n, m, law, float(cell["weight"] or 1), costs, criterion)
    else:
        best = designs.optimal_design(n, m, law, criterion)
    extra = [costs] * (cell["quantity"] == "experiment_cost")
    printed, optimal = (
        getattr(designs, cell["quantity"])(s, law, *extra) for s in (cell["scheme"], best)
    )
    return printed, {"optimal_scheme": " ".join(map(str, best.scheme)), "optimal_value": optimal}


def _model(cell: Row) -> float:
    def of(family: str) -> float:
        if cell["parameters"] == "printed":
            return float(
                getattr(measures, cell["quantity"])(families.named(family, **_PRINTED_FITS[family]))
            )
        fitted = fit(datasets.load("gupta2003_bearings"), family)
        return float(getattr(fitted, cell["quantity"].replace("log_likelihood", "loglik")))

    return functools.reduce(
        float.__sub__, map(of, _PRINTED_FITS if cell["model"] == "difference" else [cell["model"]])
    )


def _moment(cell: Row) -> float:
    """Exact moments of the extropy estimates without their first interval."""
    n = int(cell["n"])
    p = 1 - np.arange(1, n) / n
    if cell["statistic"] == "wsex":  # a sum of independent exponential spacings of x^2
        c = -p / (4 * n)
        return float(c.sum() if cell["quantity"] == "mean" else c @ c)
    c = -(p**2) / 2  # on uniform spacings
    variance = ((n + 1) * c @ c - c.sum() ** 2) / ((n + 1) ** 2 * (n + 2))
    return float(c.sum() / (n + 1) if cell["quantity"] == "mean" else variance)


def _outcome(cell: Row) -> Outcome:
    extra: dict[str, Any] = {}
    tolerance = 1e-8
    if "paths" in cell:
        value = _system(cell)
    elif "scheme" in cell:
        value, extra = _design(cell)
    elif "model" in cell:
        value, tolerance = _model(cell), 1e-4
    elif "lam" in cell:
        value = pitman_efficiency(f"nbucl:lam={cell['lam']}", cell["alternative"]).efficiency
        tolerance = 1e-6 / value  # the reference has six decimals
    else:
        value = _moment(cell)
    pairs = [
        (value, cell["recomputed"]),
        *([(extra["optimal_value"], cell["optimal_value"])] if extra else []),
    ]
    confirmed = all(
        math.isclose(ours, float(theirs), rel_tol=tolerance, abs_tol=1e-14)
        for ours, theirs in pairs
    )
    # Papers truncate, so a printed figure may be two units of its last digit away.
    agrees = abs(value - float(cell["published"])) <= 2 * last_digit(cell["published"])
    return Outcome(value, 0.0, agrees, confirmed, extra)


def recompute(cells: Sequence[Row], simulator: Simulator) -> list[Outcome]:
    return list(map(_outcome, cells))
