"""Rule T: a studentized bootstrap (Efron 1982) from a law with a Pareto tail (Pickands 1975).

No resample reaches past the longest time, and so resamples miss most of the error of a measure
that leans on the tail. The two constants were tuned by simulation.
"""

from __future__ import annotations

import functools
import math
from typing import Any

import numpy as np

from gpurel._backends.base import Array
from gpurel._inference.intervals.drawn.draws import Draws, whole_range
from gpurel._inference.intervals.drawn.integral import Integral
from gpurel._program.graph import Floats
from gpurel._program.traced import Traced, wrap
from gpurel._quadrature import integrate
from gpurel._recording.recorder import Recorder
from gpurel._sampling import families
from gpurel._sampling import sample as draw
from gpurel.measures._mechanism import counts_on_gaps, heights_without_one

_SHARE_IN_TAIL = 0.75  # the top n^0.75 values give way to the tail
_SHAPE = 0.15
_HEAVY, _FEW_VALUES, _FEW_DISTINCT = 1.5, 15, 5  # past these, an interval may cover too rarely


class TailedLaw:
    """The empirical law up to a threshold, and a generalised Pareto law from there on."""

    def __init__(self, x: Floats) -> None:
        self.n = x.size
        self.k = min(math.ceil(round(self.n**_SHARE_IN_TAIL, 9)), self.n - 1)
        self._body = x[: self.n - self.k]
        self.threshold = float(self._body[-1])
        self.scale = (1 - _SHAPE) * float(np.mean(x[-self.k :] - self.threshold))

    def sample(self, word: int) -> Traced:
        """Record a sorted sample of the data's size."""
        z: Any = draw.sorted_draws(np.arange(self.n, 0, -1), word)
        position = np.clip(self.n - 1 - np.floor(self.n * np.exp(-z)), 0, self._body.size - 1)
        excess = np.expm1(np.maximum(z - math.log(self.n / self.k), 0) * _SHAPE)
        return wrap(wrap(self._body)[position] + self.scale / _SHAPE * excess)

    def _survival(self, age: float) -> float:
        if age < self.threshold:
            return 1 - np.count_nonzero(self._body <= age) / self.n
        growth = _SHAPE * (age - self.threshold) / self.scale if self.scale else np.inf
        return float(self.k / self.n * (1 + growth) ** (-1 / _SHAPE))

    def true_value(self, integral: Integral) -> float:
        """The integral under this law itself."""
        if integral.is_static:
            whole = 1.0
        elif integral.is_past:
            whole = 1 - self._survival(integral.end)
        else:
            whole = self._survival(integral.start)

        def height(survival: Floats) -> Any:
            return integral.g(
                np.minimum((1 - survival if integral.is_past else survival) / whole, 1)
            )

        widths = integral.widths(self._body)
        steps = height(1 - np.arange(self._body.size) / self.n) @ widths[: self._body.size]
        if not self.scale:
            return float(steps + np.sum(height(np.zeros(1)) * widths[self._body.size :]))
        excess, unit = families.named("lomax", shape=1 / _SHAPE), self.scale / _SHAPE

        def integrand(y: Floats) -> Any:
            flat = y.ravel()  # a user's function may loop over its argument
            weight = integral.weight.at(self.threshold + unit * flat)
            return (weight * height(self.k / self.n * excess.sf(flat))).reshape(y.shape)

        low, high = (max(age - self.threshold, 0) / unit for age in (integral.start, integral.end))
        return float(steps + unit * integrate(integrand, [excess], low, high))


def _counted(integral: Integral, x: Any) -> Any:
    """Which values a dynamic measure rests on."""
    return x <= integral.end if integral.is_past else x > integral.start


def with_error(integral: Integral, x: Any) -> Any:
    """The plug-in integral and its delete-one jackknife standard error, from one running sum."""
    n, widths = x.size, integral.widths(x)
    counts = counts_on_gaps(integral.side, widths.size)
    whole = n if integral.is_static else np.sum(_counted(integral, x))
    heights = integral.g(np.minimum(counts / whole, 1))
    if_later, if_earlier = heights_without_one(integral.g, integral.side, counts, whole)
    changes = np.cumsum((if_later - if_earlier) * widths)[:n]
    if not integral.is_static:  # leaving out any other value changes nothing
        changes = np.where(_counted(integral, x), changes + (if_earlier - heights) @ widths, 0)
    error = np.sqrt((n - 1) * np.var(changes))
    return np.hstack([heights @ widths, np.where(whole < 2, np.nan, error)])


class TailRule:
    """The draws for one complete sample. One law serves all its measures and ages."""

    def __init__(self, x: Floats, word: int, recorder: Recorder) -> None:
        self._x, self._word, self._recorder = x, word, recorder

    @functools.cached_property
    def _law(self) -> TailedLaw:
        return TailedLaw(self._x)

    @functools.cached_property
    def _sample(self) -> Traced:
        return self._law.sample(self._word)

    def draws(self, integral: Integral) -> Draws:
        x = self._x
        count = x.size if integral.is_static else int(np.count_nonzero(_counted(integral, x)))
        if count < 2:
            return whole_range(integral.ends, "one value has no standard error")
        with np.errstate(all="ignore"):
            estimate, error = with_error(integral, x)
            if not error > 1e-14 * abs(estimate):
                return whole_range(integral.ends, "the jackknife standard error is zero")
            truth = self._law.true_value(integral)
        if not math.isfinite(truth + error):
            return whole_range(integral.ends, "the measure overflows under the fitted tail")
        formula = functools.partial(with_error, integral)
        value, spread = integral.record(formula, self._sample, self._recorder)

        def finish(rows: Array, means: Array) -> list[Array]:
            with np.errstate(all="ignore"):
                return [integral.measure_of(estimate - error * rows[0])] * 2

        pivot = wrap((value - truth) / spread)
        return Draws(pivot, finish, integral.ends, self._doubt(integral, count))

    def _doubt(self, integral: Integral, count: int) -> str:
        x = self._x
        causes = {
            "the measure leans heavily on the tail": integral.reliance_on_tail(x[-1]) > _HEAVY,
            f"it rests on fewer than {_FEW_VALUES} values": count < _FEW_VALUES,
            f"the data have fewer than {_FEW_DISTINCT} distinct values": (
                1 + np.count_nonzero(np.diff(x)) < _FEW_DISTINCT
            ),
        }
        found = " and ".join(cause for cause, holds in causes.items() if holds)
        return found and f"the interval may cover too rarely, as {found}: consider a horizon"
