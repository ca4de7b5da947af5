"""Names the shape of a hazard from its trends over the two halves of the failures."""

from __future__ import annotations

from typing import Literal

from gpurel._catalogue import registry
from gpurel._catalogue.evaluation import on_data
from gpurel._data.observed import Observed
from gpurel._errors import NotApplicableError
from gpurel._inference.significance.rounding import doubt

Shape = Literal["increasing", "decreasing", "bathtub", "hump", "unclear"]

# What each trend must pass, in standard deviations. A flat half passes 1 one time in six, so a
# monotone hazard can seem to turn. benchmarks/hazard_shape.py measures how often.
_ENOUGH, _ENOUGH_FOR_A_CENSORED_TURN = 1.0, 1.5


def named(early: float, late: float, censoring: str) -> Shape:
    """The shape that two trends show."""
    turns = (early > 0) != (late > 0)
    enough = _ENOUGH_FOR_A_CENSORED_TURN if turns and censoring == "random" else _ENOUGH
    if not (abs(early) > enough and abs(late) > enough):
        return "unclear"
    if turns:
        return "hump" if early > 0 else "bathtub"
    return "increasing" if early > 0 else "decreasing"


def shape_of(observed: Observed, *, is_rounded: bool) -> Shape:
    """The shape of data on which a battery has rejected. `is_rounded` if it allowed for that."""
    if is_rounded and doubt(observed, None):  # coarse steps move the trends past their thresholds
        return "unclear"
    trends = registry.resolve([registry.TESTS["early_trend"], registry.TESTS["late_trend"]])
    try:
        early, late = (float(on_data(trend, observed)) for trend in trends)
    except NotApplicableError:
        return "unclear"
    return named(early, late, observed.kind)
