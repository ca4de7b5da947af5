"""The form of a statistic that suits the samples which it is to compare."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence

import numpy as np

from gpurel import _checks
from gpurel._catalogue.entry import Entry
from gpurel._catalogue.takes import Pooled
from gpurel._data.lifetimes import Lifetimes
from gpurel._data.observed import Observed
from gpurel._errors import InputError, NotApplicableError, warn
from gpurel._types import Real

MOST_SAMPLES = 50


def observed(samples: Sequence[Lifetimes]) -> list[Observed]:
    """Survivors at 0 are left out, unless a unit of any sample failed at 0 beside them."""
    failed_at_zero = any(sample.event[sample.time == 0].any() for sample in samples)
    return list(map(Observed if failed_at_zero else Observed.alone, samples))


def takes_a_horizon(statistic: Entry) -> bool:
    form = statistic.traits.censored_form or statistic
    return isinstance(form.takes, Pooled) and "horizon" in form.defaults


def suiting(statistic: Entry, data: Sequence[Observed], horizon: Real | None = None) -> Entry:
    """The statistic for so many samples and their censoring, with its horizon fixed."""
    is_censored = any(each.kind != "none" for each in data)
    if horizon is not None and not takes_a_horizon(statistic):
        warn(
            f"horizon has no effect on {statistic.name}. Omit it, or use restricted_mean or crex_z."
        )
        horizon = None
    if is_censored or horizon is not None:
        statistic = statistic.for_censoring("random")
    if len(data) > 2:
        statistic = _for_many(statistic, len(data))
    if not isinstance(statistic.takes, Pooled):
        return statistic
    if not any(each.event.any() for each in data):
        raise NotApplicableError(
            "No unit has failed, so there is nothing to compare. Wait for a failure."
        )
    return _with_horizon(statistic, data, horizon) if "horizon" in statistic.defaults else statistic


def _for_many(statistic: Entry, count: int) -> Entry:
    if not statistic.traits.many_samples:
        raise InputError(
            f"{statistic.name} compares two samples, not {count}. Use log_rank, or keep two."
        )
    if count > MOST_SAMPLES:
        raise InputError(
            f"There are {count:,} samples, and the limit is {MOST_SAMPLES}. Join some."
        )
    many = statistic.with_traits(takes=Pooled(count), omnibus=True, moments=None)
    return dataclasses.replace(many, tail="upper")


def _with_horizon(statistic: Entry, data: Sequence[Observed], horizon: Real | None) -> Entry:
    """It must not follow the permutations, which would make the test reject too often."""
    own = statistic.parameters.get("horizon")
    if None not in (own, horizon) and own != horizon:
        raise InputError(f"The horizon is given twice, as {own} and as {horizon}. Omit one.")
    common, given = min(float(each.time[-1]) for each in data), own if horizon is None else horizon
    if not common:
        raise NotApplicableError("A sample has no time above zero, so no horizon. Use log_rank.")
    if given is not None and _checks.positive("horizon", given) > common:
        last = np.format_float_positional(common, trim="-")
        raise InputError(f"One sample ends at {last}. Use a horizon up to that.")
    return statistic.with_parameters(horizon=common if given is None else float(given))
