"""The ages at which data can say nothing of a dynamic measure, and why."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from gpurel import _checks
from gpurel._catalogue.entry import Entry
from gpurel._data.observed import Observed
from gpurel._formulas import kaplan_meier
from gpurel._program.graph import Floats


def is_dynamic(statistic: Entry) -> bool:
    return statistic.parameters.get("t") is not None


def may_be_out_of_reach(statistic: Entry) -> bool:
    """Whether a NaN means that the data do not go far enough."""
    return is_dynamic(statistic) or statistic.traits.reads == "age"


def _ages(statistic: Entry) -> Floats:
    """The ages that a statistic is asked for; none if its ``t`` is something else."""
    try:
        return (
            np.asarray(statistic.parameters["t"], float) if is_dynamic(statistic) else np.empty(0)
        )
    except (TypeError, ValueError):
        return np.empty(0)


def reach(statistic: Entry) -> Floats:
    """How far each component of a measure reads the Kaplan-Meier curve; empty for other entries."""
    if not statistic.traits.product_limit:
        return np.empty(0)
    horizon = statistic.parameters.get("horizon")
    return _ages(statistic) if horizon is None else np.asarray(horizon, float)


def has_horizon_beyond(statistic: Entry, longest: float) -> bool:
    """Whether the horizon lies past the data, though none of the ages does."""
    horizon = statistic.parameters.get("horizon")
    is_beyond = horizon is not None and _checks.positive("horizon", horizon) > longest
    return is_beyond and not (_ages(statistic) >= longest).any()


def within_the_data(statistic: Entry, value: Any, time: Any, event: Any) -> Any:
    """The value, or NaN where it needs the curve past a longest time that is censored."""
    needed = reach(statistic)
    if not needed.size:
        return value
    return np.where((time[-1] < needed) & (event[-1] == 0), np.nan, value)


def why_not_estimable(statistic: Entry, value: Any, data: Sequence[Observed]) -> str:
    """The cause of a NaN in a dynamic measure or a quantile, and its remedy."""
    if statistic.traits.reads == "age":
        return _why_no_quantile(statistic, data)
    ages = _ages(statistic).ravel()
    if ages.size != np.size(value):
        return f"{statistic.label} is not estimable on these data. Choose another t."
    missing = ages[np.isnan(value).ravel()]
    others = f" (nor at {missing.size - 1:,} more of its ages)" if missing.size > 1 else ""
    return (
        f"{statistic.name} is not estimable at t = {missing[0]:,.10g}{others}, because "
        f"{_cause(missing[0], statistic.parameters.get('horizon'), data)}"
    )


def _why_no_quantile(statistic: Entry, data: Sequence[Observed]) -> str:
    failed = min(1 - kaplan_meier(observed.event)[-1] for observed in data)
    remedy = "Choose a p below that." if failed else "Wait for a failure."
    return (
        f"{statistic.label} is not estimable, because by Kaplan-Meier a share of only "
        f"{failed:.4g} has failed when the data end. {remedy}"
    )


def _cause(age: float, horizon: float | None, data: Sequence[Observed]) -> str:
    longest = min(observed.time[-1] for observed in data)
    first = max(observed.time[observed.event].min(initial=np.inf) for observed in data)
    if horizon is not None and age >= horizon and horizon < longest:
        return f"its horizon is {horizon:,.10g}. Choose an age below that."
    if age >= longest:
        return f"the data end at {longest:,.10g}. Choose an age below that."
    if first == np.inf:
        return "no unit has failed. Wait for a failure."
    if age < first:
        return f"the first failure is at {first:,.10g}. Choose an age above that."
    return "too few distinct times lie around it. Choose another age."


def note_if_beyond(statistic: Entry, longest: float) -> str:
    """Past the last failure of complete data a measure may have a value, which no unit tests."""
    if not statistic.traits.is_measure or not (_ages(statistic) > longest).any():
        return ""
    return (
        f"the data end at {longest:,.10g}, so at later ages the interval assumes that no unit "
        "can live longer"
    )
