"""A cumulative measure at one age, as the integral whose draws give its interval."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._backends.base import Array
from gpurel._catalogue.entry import Entry
from gpurel._catalogue.measure import at_ages
from gpurel._inference.intervals.drawn.draws import Ends
from gpurel._program.traced import Traced
from gpurel._recording.call import Call
from gpurel._recording.recorder import Recorder

_LEVELS = np.linspace(0, 1, 4097)
_FAR = 2.0 ** -np.array([20, 30, 40])  # chances of survival that 1 - S holds exactly
_FITTING = np.linalg.inv(np.stack([np.log(_FAR), np.log(-np.log(_FAR)), np.ones(3)], axis=1))


class Integral:
    """Of the weight times g, from `start` to `end`. Its first interval always counts."""

    def __init__(self, measure: Entry, age: float | None) -> None:
        self._measure, self.side = measure, measure.traits.mechanism.side
        self.weight, self.g, self._outer, _, horizon = measure.traits.mechanism.fix(
            measure.parameters
        )
        self.is_past = self.side == "past"
        self.start = 0.0 if self.is_past or age is None else age
        self.end: float = horizon if age is None or not self.is_past else age
        self.is_static = self.start == 0 and self.end == np.inf

    def widths(self, x: Any) -> Any:
        """The weight of the gap before each sorted time, and of the last gap if it has an end."""
        if self.is_static:
            return np.diff(self.weight.integral(x), prepend=0)
        edges = np.append(self.start, np.maximum(x, self.start) if self.start else x)
        if self.end < np.inf:
            edges = np.append(np.minimum(edges, self.end), self.end)
        return np.diff(self.weight.integral(edges))

    def record(self, formula: Callable[[Any], Any], x: Traced, recorder: Recorder) -> Traced:
        """Record a formula that uses g or the weight, which may be a user's own."""
        measure = self._measure
        call = Call(
            formula, (x,), owner=object(), formula=measure.formula, name=measure.name,
            trusted=measure.trusted, is_plain_python=False, recordable=True, takes_axis=False,
        )  # fmt: skip
        return recorder.record(call)

    @functools.cached_property
    def _bounds(self) -> tuple[float, float]:
        """What the integral can be: the extremes of g, times the whole weight."""
        with np.errstate(all="ignore"):
            heights, span = self.g(_LEVELS), self._span()
        if math.isnan(span) or np.isnan(heights).any():
            return -np.inf, np.inf
        least, most = float(heights.min()), float(heights.max())
        return (least * span if least < 0 else 0.0), (most * span if most > 0 else 0.0)

    def _span(self) -> float:
        """The whole weight, or NaN if any of it is negative."""
        ages = self.start + min(self.end - self.start, 1e30) * np.geomspace(1e-60, 1, 200)
        if self._measure.trusted or not (self.weight.at(ages) < 0).any():
            if self.end == np.inf and self.weight.antiderivative is None:
                return np.inf
            span = np.diff(self.weight.integral(np.array([self.start, self.end])))[0]
            return float(span) if span >= 0 else np.inf
        return np.nan

    def measure_of(self, integrals: Array) -> Array:
        """The measure for each draw of the integral, kept to what that can be."""
        with np.errstate(all="ignore"):
            return np.asarray(self._outer(np.clip(integrals, *self._bounds)), float)

    @functools.cached_property
    def ends(self) -> Ends:
        """Unbounded, unless the outer function is monotone."""
        values = self.measure_of(
            np.concatenate([[-np.inf], np.geomspace(1e-30, 1e30, 601), [np.inf]])
        )
        rises, falls = (values[1:] >= values[:-1]).all(), (values[1:] <= values[:-1]).all()
        return (
            Ends(values.min() + 0.0, values.max() + 0.0)
            if rises or falls
            else Ends(-np.inf, np.inf)
        )

    @property
    def has_target(self) -> bool:
        """Whether it can be finite for a law that has no end."""
        with np.errstate(all="ignore"):
            return not (self.is_past and self.is_static and abs(self.g(np.ones(1))[0]) > 1e-12)

    @property
    def has_whole_weight(self) -> bool:
        """Whether the weight can be called at any age. A user's table of it may end somewhere."""
        if self._measure.trusted:
            return True
        function = self.weight.antiderivative or self.weight.at
        try:
            with np.errstate(all="ignore"):
                for each in (function, self.weight.at):
                    each(min(self.end, 1e30) * np.geomspace(1e-30, 1, 7))
        except (ValueError, IndexError, OverflowError):
            return False
        return True

    def reliance_on_tail(self, longest: float) -> float:
        """K = b / a, where W grows like x^b, and g falls like S^a but for logarithms."""
        if self.end < np.inf:
            return 0.0
        with np.errstate(all="ignore"):
            heights = abs(self.g(1 - _FAR if self.is_past else _FAR))
            if not heights.all():
                return 0.0
            near, far = self.weight.integral(np.array([1.0, 2.0]) * (longest or 1))
            ratio = np.log2(abs(far / near)) / max(_FITTING[0] @ np.log(heights), 0)
        return np.inf if np.isnan(ratio) else round(float(ratio), 2)


def integrals_of(measure: Entry) -> list[Integral]:
    """One for each of a cumulative measure's ages."""
    t = measure.parameters.get("t")
    ages = [None] if t is None else np.ravel(at_ages(float, t)).tolist()
    return [Integral(measure, age) for age in ages]
