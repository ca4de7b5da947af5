"""The words in which a battery reports a rejection of the constant hazard."""

from __future__ import annotations

from gpurel._data.observed import Observed
from gpurel._inference.significance.shape import Shape

_CAUSES = "as early failures or a mixture of units would cause"
_SHAPES = {
    "increasing": "an increasing hazard (ageing)",
    "decreasing": f"a decreasing hazard, {_CAUSES}",
    "bathtub": "a bathtub hazard, which falls at first and later rises",
    "hump": "a humped hazard, which rises at first and later falls",
}
_OVERALL = {
    "increasing-hazard": "increases with age (ageing)",
    "decreasing-hazard": f"decreases with age, {_CAUSES}",
}


def of_direction(direction: str | None) -> str:
    """For a battery that does not look for a turn."""
    if direction is None:
        return "The tests show no single direction: look at the TTT plot."
    return f"The data point to a hazard that mostly {_OVERALL[direction]}."


def of_shape(shape: Shape, direction: str | None, observed: Observed) -> str:
    ages = f"Over the ages observed, {_ages(observed)},"
    if shape in ("bathtub", "hump") and direction:
        trend = "upward (ageing)" if direction == "increasing-hazard" else "downward"
        return (
            f"{ages} the data point to {_SHAPES[shape]}. Its overall trend is {trend}, but that "
            "hides the turn."
        )
    if shape != "unclear":
        return f"{ages} the data point to {_SHAPES[shape]}."
    if direction is None:
        return (
            f"{ages} the hazard's shape is unclear and the tests show no single direction. A turn "
            "is not excluded: look at the TTT plot."
        )
    return (
        f"{ages} the overall trend is a hazard that {_OVERALL[direction]}. Its exact shape is "
        "unclear: a turn is not excluded."
    )


def _ages(observed: Observed) -> str:
    unit = f" {observed.data.unit}" if observed.data.unit else ""
    return f"up to {observed.time[-1]:,.8g}{unit}"
