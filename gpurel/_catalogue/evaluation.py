"""Calls a statistic on the user's own arrays."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from gpurel._catalogue import ages, comparisons
from gpurel._catalogue.domain import sample_for
from gpurel._catalogue.entry import Entry
from gpurel._data.lifetimes import Lifetimes, check_events, check_times, check_values
from gpurel._data.observed import Observed
from gpurel._data.ties import tied, tied_together
from gpurel._data.together import together
from gpurel._engine import arrays
from gpurel._errors import InputError, NotApplicableError, warn
from gpurel._program import build
from gpurel._program.traced import Traced
from gpurel._reader.objects import as_arguments, as_lifetimes
from gpurel._recording import recorder as recording
from gpurel._recording.state import State
from gpurel._sampling import censoring, families
from gpurel._sampling import sample as draw
from gpurel._sampling.sample import Sample

_LARGEST = float(np.finfo(float).max)
_NO_CONVERGENCE = "If its iteration did not converge, widen the bracket or raise max_steps."


def evaluate(statistic: Entry, data: Sequence[Any]) -> Any:
    """The value of a statistic for each sample along the last axis."""
    takes = statistic.takes
    data = as_arguments(data, flagged=takes.samples == 1)
    single = all(isinstance(x, Lifetimes) or _is_one_sample(x) for x in data)
    if len(data) == 2 and takes.array_count == 1 and np.ndim(data[1]):  # times and flags
        if single:
            return evaluate(statistic, [Lifetimes(*data)])
        return evaluate(statistic.for_censoring("random"), data)
    if single and takes.has_flags and len(data) in (1, 2):
        return _on_one(statistic, data if len(data) == 1 else [Lifetimes(*data)])
    if len(data) != takes.array_count and not (statistic.traits.refit and len(data) == 1):
        wanted = "times and event flags" if takes.has_flags else f"{takes.samples} sample(s)"
        raise InputError(f"{statistic.name} takes {wanted}. Give its parameters by keyword.")
    return _on_one(statistic, data) if single else _on_batches(statistic, data)


def _on_one(statistic: Entry, data: Sequence[Any]) -> Any:
    samples = together([sample_for([statistic], x) for x in data], [statistic.parameters])
    observed, *second = map(Observed.alone if len(samples) == 1 else Observed, samples)
    if statistic.takes.has_stop:
        stop = statistic.parameters.get("stop")
        observed = Observed(observed.data, "type1" if stop is None else f"type1:{stop}")
    if second and not statistic.traits.is_measure:
        observed, *second = comparisons.observed(samples)
        asked, statistic = statistic, comparisons.suiting(statistic, [observed, *second])
        if statistic.name != asked.name:
            warn(f"These data are censored, so this is {statistic.label}.")
    elif not statistic.takes.has_flags:
        statistic, note = statistic.for_data(observed.kind, observed.time[-1])
        if note:
            warn(f"These data are censored, so this is {statistic.label}: {note}.")
    for other in second:
        statistic.for_censoring(other.kind)
    return on_data(statistic, observed, *second, beyond="warn")[()]


def _is_one_sample(x: Any) -> bool:
    return not arrays.is_foreign(x) and arrays.to_host(x).ndim == 1


def _on_batches(statistic: Entry, data: Sequence[Any]) -> Any:
    flagged = statistic.takes.has_flags
    check = check_times if flagged or statistic.is_of_lifetimes else check_values
    in_order = draw.lifetimes if statistic.is_of_lifetimes else draw.ascending
    if not arrays.is_foreign(data[0]):
        data = [arrays.to_host(x) for x in data]
        for position, x in enumerate(data):
            (check_events if flagged and position else check)(x)
        if len(data) == 2 and all(x.ndim and x.size for x in data):  # ties decide an order
            data = [tied(data[0]), data[1]] if flagged else tied_together(*data)
            if statistic.takes.has_stop:
                _check_one_stop(statistic, *data)
    warn_if_published(statistic)

    def record(x: Traced, other: Traced | None = None) -> Traced:
        if other is not None and flagged:
            time, event = draw.in_time_order(x, other)
            value = _checked(statistic, Sample(time, "random", event))
            return ages.within_the_data(statistic, value, time, event)
        second = None if other is None else Sample(in_order(other), unsorted=lambda: other)
        return _checked(statistic, Sample(in_order(x), second=second, unsorted=lambda: x))

    return arrays.apply(record, data)


def _check_one_stop(statistic: Entry, time: Any, event: Any) -> None:
    left_early = (event == 0) & (time > 0) & (time < time.max(axis=-1, keepdims=True))
    if left_early.any():
        raise NotApplicableError(
            f"{statistic.label} needs {statistic.takes.needs}, but a survivor left before its "
            "sample's longest time. For any right-censored data use cox_oakes or nbucl."
        )


def _checked(statistic: Entry, sample: Sample) -> Traced:
    """Record on inputs. They have no values yet, so a user's function is first tried on draws."""
    recorder = recording.Recorder()
    if not (statistic.trusted and statistic.traits.recordable):
        law = families.named("uniform")
        trial = censoring.Censoring(times=None if sample.event is None else law.draw).observe(
            law, sample.n, 0
        )
        if sample.second is not None:
            other = Traced(build.exponential(sample.second.n, 1))
            trial = draw.joined([trial, Sample(draw.lifetimes(other), unsorted=lambda: other)])
        recorder.record(statistic.on(trial))
    return recorder.record(statistic.on(sample))


def warn_if_published(statistic: Entry) -> None:
    if statistic.traits.corrected_form:
        warn(
            f"{statistic.name} changes with the unit of time, and so does its verdict. It exists "
            f"to reproduce a paper; use {statistic.traits.corrected_form} on data."
        )


def on_data(statistic: Entry, *data: Observed, beyond: str = "refuse") -> Any:
    """The value on one data set. Where it is undefined, the error says why.

    `beyond` is for a measure that needs more of the curve than the data show: "refuse", "nan",
    "warn" for NaN with a warning, or "flat" to continue the curve at its last level.
    """
    observed = data[0]
    warn_if_published(statistic)
    if statistic.null == "uniform" and observed.time[-1] > 1:
        raise NotApplicableError(
            f"{statistic.label} tests values in [0, 1], but the largest is {observed.time[-1]:g}. "
            "Rescale by the known ends, or use gpurel.stats.strip_endpoints."
        )
    is_our_test = statistic.traits.builtin and not statistic.traits.is_measure
    if is_our_test and any(float(each.time[-1]) * each.time.size > _LARGEST for each in data):
        raise NotApplicableError(
            f"{statistic.label} cannot add up times as large as these. Change their unit."
        )
    if len(data) <= 2:
        sample = observed.sample(*data[1:])
    else:
        sample = draw.joined([each.sample() for each in data])
    value = recording.value(statistic.on(sample))
    if beyond != "flat":
        value = ages.within_the_data(statistic, value, observed.time, observed.event)
    if statistic.traits.limit is not None and value == statistic.traits.limit:
        warn(f"Ties or end values force {statistic.label} to {value:g}, and so force rejection.")
    elif (
        ages.may_be_out_of_reach(statistic) and np.isnan(value).any() and not np.isinf(value).any()
    ):
        cause = ages.why_not_estimable(statistic, value, data)
        if beyond == "warn":
            warn(cause)
        elif beyond != "nan":
            raise NotApplicableError(cause)
    elif not np.isfinite(value).all():
        raise NotApplicableError(
            f"{statistic.label} is undefined or infinite on these data{observed.flaws()}. "
            f"{_NO_CONVERGENCE if _iterates(statistic) else statistic.traits.remedy}"
        )
    return value


def _iterates(statistic: Entry) -> bool:
    return bool(State(statistic.formula).names & {"iterate", "find_root"})


def on_laws(measure: Entry, laws: Sequence[Any]) -> Any:
    """A measure of laws, or of a law and a sample, which may not reach the age asked for."""
    value = measure.of_laws(*laws)
    if ages.is_dynamic(measure) and np.isnan(value).any():
        samples = [Observed(as_lifetimes(x)) for x in laws if not families.is_law(x)]
        if samples:
            warn(ages.why_not_estimable(measure, value, samples))
    return value
