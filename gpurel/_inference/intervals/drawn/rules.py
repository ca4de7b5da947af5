"""Which interval ``method="auto"`` gives a statistic, and when to doubt another."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from gpurel._catalogue.entry import Entry
from gpurel._data.observed import Observed
from gpurel._errors import NotApplicableError
from gpurel._inference.intervals.drawn.integral import integrals_of

METHODS = TAIL, BETA_PRODUCT = "tail", "beta_product"
_TOO_HEAVY = 4  # for rule T. From 1 / 0.15 on, a measure is infinite under its law
_UNSTUDENTIZED = ("bca", "percentile", "basic", "normal")
_FOR = {
    TAIL: "a cumulative measure, without a horizon, of complete and independent samples",
    BETA_PRODUCT: "survival, quantile, or a cumulative measure with a horizon or with censoring, "
    "of independent samples",
}


class Choice(NamedTuple):
    method: str = ""  # empty if no rule fits, and the interval is BCa
    doubt: str = ""  # about that BCa interval
    reliance: float = 0.0  # on the tail


def choose(statistic: Entry, data: Sequence[Observed], *, paired: bool) -> Choice:
    """The rules draw for each sample alone, so they do not suit pairs."""
    choice = _for_independent_samples(statistic, data)
    if not (paired and choice.method):
        return choice
    if choice.method == TAIL and choice.reliance < 1:
        return Choice(reliance=choice.reliance)
    cause = "as the measure leans on the tail"
    if choice.method == BETA_PRODUCT:
        cause = "above all where few units have failed or few are left"
    doubt = (
        f"the BCa interval of pairs may cover too rarely, {cause}: without paired it is cautious "
        "for pairs that vary together"
    )
    return Choice("", doubt, choice.reliance)


def _for_independent_samples(statistic: Entry, data: Sequence[Observed]) -> Choice:
    if not statistic.traits.mechanism:
        return Choice(BETA_PRODUCT if statistic.traits.reads else "")
    censored = any(observed.kind != "none" for observed in data)
    if censored or statistic.parameters.get("horizon") is not None:
        return Choice(BETA_PRODUCT)
    integral = integrals_of(statistic)[0]
    if not integral.has_target:
        return Choice(
            doubt="the interval has nothing to cover, as the measure is infinite for a law without "
            "an end: give an age t or a horizon"
        )
    if not integral.has_whole_weight:
        return Choice(
            doubt="the interval may cover too rarely, as the weight fails past the data, where "
            "their tail is fitted: give a horizon, or a weight for all ages"
        )
    reliance = max(integral.reliance_on_tail(observed.time[-1]) for observed in data)
    if reliance <= _TOO_HEAVY:
        return Choice(TAIL, reliance=reliance)
    remedy = "an age t or a horizon" if integral.is_past else "a horizon"
    doubt = (
        f"the interval may cover far too rarely, as the far tail rules the measure: give {remedy}"
    )
    return Choice("", doubt, reliance)


def doubt_of(named: str, choice: Choice) -> str:
    """About a method that the user named, where it is known to cover too rarely."""
    if named not in _UNSTUDENTIZED or choice.reliance < 1:
        return ""
    return (
        f"the {named.replace('bca', 'BCa')} interval may cover too rarely, as no resample reaches "
        f"past the longest time: {'use the method auto' if choice.method else 'give a horizon'}"
    )


def refusal(named: str, statistic: Entry) -> NotApplicableError:
    """For a rule that is named where ``auto`` would not choose it."""
    return NotApplicableError(
        f"The method {named} does not suit {statistic.label} here. It is for {_FOR[named]}, "
        "without parametric or block. Use method='auto'."
    )
