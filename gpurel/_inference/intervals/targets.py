"""What is bootstrapped: each statistic in the form that suits the data, with its value on them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gpurel._backends.base import Array
from gpurel._catalogue import ages, order, takes
from gpurel._catalogue.comparisons import suiting
from gpurel._catalogue.entry import Entry
from gpurel._catalogue.evaluation import on_data
from gpurel._data.observed import Observed
from gpurel._errors import InputError, NotApplicableError
from gpurel._inference.intervals import arity
from gpurel._recording.recorder import one_by_one


@dataclass(frozen=True)
class Resampling:
    """How the data are resampled, as far as that bears on a statistic."""

    paired: bool
    in_blocks: bool
    with_jackknife: bool


@dataclass(frozen=True)
class Target:
    statistic: Entry
    estimate: Array  # with an entry for each component
    note: str
    rule: str


def target(
    statistic: Entry, data: Sequence[Observed], resampling: Resampling, rule: str = ""
) -> Target:
    """`rule` names the method of its draws, if it has any."""
    censored = any(observed.kind != "none" for observed in data)
    statistic = _for_samples(statistic, data, resampling, censored)
    longest = min(observed.time[-1] for observed in data)
    overreaches = bool(rule) and ages.has_horizon_beyond(statistic, longest)
    if statistic.traits.builtin and statistic.takes.samples == len(data) == 2:
        statistic = statistic if statistic.traits.is_measure else suiting(statistic, data)
    statistic, form = statistic.for_data(
        "random" if censored else "none", np.inf if overreaches else longest
    )
    # Beyond the data, a rule still has an interval to give.
    beyond = "flat" if overreaches else "nan" if rule and statistic.traits.reads else "refuse"
    if statistic.takes.samples == len(data):
        estimate, difference = on_data(statistic, *data, beyond=beyond), ""
    else:
        arity.warn_if_second_is_optional(statistic)
        first, second = (on_data(statistic, observed, beyond=beyond) for observed in data)
        estimate, difference = first - second, "first sample minus second"
    if resampling.with_jackknife and not resampling.paired:
        _refuse_if_it_needs_pairs(statistic, data)
    order.warn_if_sorted(statistic, data, has_blocks=len(data) == 1)
    notes = [
        "paired" if resampling.paired and len(data) > 1 else "",
        difference,
        form,
        _note_on_order(statistic, data, resampling),
        _note_on_reach(statistic, data, estimate)
        if rule
        else ages.note_if_beyond(statistic, longest),
    ]
    return Target(statistic, np.asarray(estimate), "; ".join(filter(None, notes)), rule)


def _note_on_reach(statistic: Entry, data: Sequence[Observed], estimate: Array) -> str:
    longest = min(observed.time[-1] for observed in data)
    if np.isnan(estimate).any():
        what = "the curve falls so far" if statistic.traits.reads == "age" else "that age"
        return (
            f"the data end at {longest:,.10g}, before {what}, so there are limits but no estimate"
        )
    if ages.has_horizon_beyond(statistic, longest):
        horizon = statistic.parameters["horizon"]
        is_open = any(not each.event[-1] and each.time[-1] < horizon for each in data)
        flat = ", from where the estimate takes the curve as flat" if is_open else ""
        return f"the horizon lies beyond the longest time, {longest:,.10g}{flat}"
    if (ages.reach(statistic) > longest).any():
        return f"the data end at {longest:,.10g}, and say nothing of later ages"
    return ""


def _for_samples(
    statistic: Entry, data: Sequence[Observed], resampling: Resampling, censored: bool
) -> Entry:
    count = len(data)
    if not (censored and statistic.takes.has_flags):
        together = statistic.for_samples(count, paired=resampling.paired)
        if not (statistic.takes.is_plain and _only_wraps_one_sample(together, data)):
            statistic = together
    if count > 2 and statistic.takes.samples != count:
        raise InputError(
            f"{statistic.label} cannot take {count} samples. Give a function with an argument for "
            "each, or fewer samples."
        )
    in_order = resampling.paired or resampling.in_blocks
    if in_order and statistic.traits.bare and statistic.takes.is_plain:
        return statistic.with_traits(takes=takes.SERIES)
    return statistic


def _only_wraps_one_sample(statistic: Entry, data: Sequence[Observed]) -> bool:
    if statistic.takes.samples == 1 or not arity.is_open_ended(statistic, len(data)):
        return False
    return arity.is_for_one_sample(statistic, [observed.time for observed in data])


def _refuse_if_it_needs_pairs(statistic: Entry, data: Sequence[Observed]) -> None:
    """The jackknife shortens one sample at a time, which a function of pairs cannot bear."""
    if statistic.traits.builtin or statistic.takes.samples < 2:
        return
    x, *others = (observed.time[None] for observed in data)
    if x.size < 2 or any(y.size != x.size for y in others):
        return
    try:
        one_by_one(statistic.bound(statistic.parameters), x[:, 1:], *others)
    except Exception as error:  # whatever a user's code raises
        raise NotApplicableError(
            f"{statistic.name} fails on samples of different lengths ({str(error).strip()}), "
            "which this method's jackknife makes. If the samples are pairs, give paired=True. If "
            "they are independent, use method='percentile'."
        ) from None


def _note_on_order(statistic: Entry, data: Sequence[Observed], resampling: Resampling) -> str:
    in_order = resampling.paired or resampling.in_blocks
    if statistic.takes.keeps_order and not in_order and order.sorting_matters(statistic, data):
        remedy = "block= for a series" if len(data) == 1 else "paired=True for pairs"
        return f"its value depends on the order, which independent draws destroy: give {remedy}"
    if statistic.takes.samples > 1:
        is_news = resampling.paired and not resampling.in_blocks
        return order.note_on_pairs(statistic, data) if is_news else ""
    if not in_order or statistic.takes.has_flags:
        return ""
    is_declared_series = statistic.takes.keeps_order and not statistic.traits.bare
    if is_declared_series or not order.sorting_matters(statistic, data):
        return ""
    if statistic.takes.keeps_order:
        return "it gets the data in their order, not sorted"
    return "it gets the data sorted, as it is not declared with sort=False"
