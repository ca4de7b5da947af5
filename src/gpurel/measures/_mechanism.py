"""The one mechanism behind every cumulative measure: a side, a weight, an integrand and an outer
function (Chakraborty 2023).

    residual side   I(t) = integral over (t, inf) of w(x) g(S(x) / S(t)) dx
    past side       I(t) = integral over (0, t)   of w(x) g(F(x) / F(t)) dx
"""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from gpurel import _checks
from gpurel._catalogue import registry
from gpurel._catalogue.measure import Measure, at_ages
from gpurel._errors import InputError
from gpurel._formulas import Vector, gaps, kaplan_meier
from gpurel._program.traced import Traced, Unrecordable
from gpurel._quadrature import integrate
from gpurel._sampling.laws import Law

Function = Callable[..., Any]
SIDES = ("residual", "past")
_SHARED = {"first_interval": True, "horizon": None, "weight": None, "antiderivative": None}


@dataclass(frozen=True)
class Weight:
    """A weight w and its antiderivative W, with W(0) = 0. Either can stand in for the other."""

    density: Function | None
    antiderivative: Function | None

    def at(self, x: Vector) -> Vector:
        if self.density is not None:
            return self.density(x)
        near, far = (self.integral(x * (1 + h)) - self.integral(x * (1 - h)) for h in (2e-4, 4e-4))
        return (8 * near - far) / (24e-4 * x)

    def integral(self, x: Vector) -> Vector:
        if self.antiderivative is not None:
            return self.antiderivative(x)
        if isinstance(x, Traced):
            raise Unrecordable("its weight has to be integrated numerically (give antiderivative=)")
        from scipy.integrate import quad_vec

        return quad_vec(lambda share: x * self.at(share * x), 0, 1, epsrel=1e-11)[0]


ONE, AGE = Weight(np.ones_like, lambda x: x), Weight(lambda x: x, lambda x: x * x / 2)


def _identity(integral: Vector, **parameters: Any) -> Vector:
    return integral


@dataclass(frozen=True)
class Cumulative:
    """The integrand's keyword parameters are the measure's. The outer function gets them too."""

    side: str
    weight: Weight
    integrand: Function
    outer: Function = _identity

    def fields(self) -> dict[str, Any]:
        """What a `Measure` needs to know."""
        own = list(inspect.signature(self.integrand).parameters.values())[1:]
        return {
            "accepts": {p.name: p.default for p in own} | {"t": None} | _SHARED,
            "population": self.population,
            "leave_one_out": self.leave_one_out,
            "product_limit": True,
        }

    def _split(self, parameters: dict[str, Any]) -> tuple[Weight, Function, Function, bool, Any]:
        first, horizon, w, antiderivative = (parameters.pop(k, v) for k, v in _SHARED.items())
        if not all(f is None or callable(f) for f in (w, antiderivative)):
            raise InputError("weight and antiderivative must be functions of the age.")
        return (
            Weight(w, antiderivative) if w or antiderivative else self.weight,
            lambda u: self.integrand(u, **parameters),
            lambda integral: self.outer(integral, **parameters),
            _checks.flag("first_interval", first),
            None if horizon is None else _checks.positive("horizon", horizon),
        )

    def estimate(
        self, x: Vector, event: Vector = None, *, t: Any = None, **parameters: Any
    ) -> Vector:
        """The plug-in estimate. With event flags, the Kaplan-Meier curve is what is plugged in."""
        weight, g, outer, first_interval, horizon = self._split(parameters)
        if event is not None and horizon is None:
            raise InputError("A measure of censored samples needs a horizon, as in cre:horizon=2.")
        after = 1 - np.arange(1, x.size + 1) / x.size if event is None else kaplan_meier(event)
        # Stretch i runs from x(i) to x(i + 1); the last one runs on to the horizon or to t.
        survival = np.append(1.0, after)

        def residual(t: float) -> Vector:
            ends = (
                np.append(x, x[-1])
                if horizon is None
                else np.append(np.minimum(x, horizon), horizon)
            )
            if t == 0:
                heights = g(survival) * (first_interval | (np.arange(x.size + 1) > 0))
                return outer(
                    heights @ gaps(weight.integral(ends))
                    if horizon
                    else heights[:-1] @ gaps(weight.integral(x))
                )
            passed = np.sum(x <= t)
            left = survival[passed] if event is not None else 1 - passed / x.size
            heights = g(np.minimum(survival / left, 1))
            if not first_interval:
                heights = heights * (np.arange(x.size + 1) > passed)
            widths = np.diff(weight.integral(np.append(t, np.maximum(ends, t))))
            return np.where((left > 0) & (t < (horizon or np.inf)), outer(heights @ widths), np.nan)

        def past(t: Any) -> Vector:
            if t is None:
                return outer(g(1 - after[:-1]) @ np.diff(weight.integral(x)))
            passed = np.sum(x <= t)
            reached = 1 - survival[passed] if event is not None else passed / x.size
            widths = np.diff(weight.integral(np.append(np.minimum(x, t), t)))
            value = outer(g(np.minimum((1 - after) / reached, 1)) @ widths)
            return np.where((reached > 0) & (t <= (horizon or np.inf)), value, np.nan)

        if self.side == "residual":
            return at_ages(residual, 0 if t is None else t)
        return past(horizon) if t is None else at_ages(past, t)

    def leave_one_out(self, x: Vector, *, t: Any = None, **parameters: Any) -> Vector | None:
        """The static estimates without each value in turn, from one running sum."""
        weight, g, outer, first_interval, horizon = self._split(parameters)
        if t is not None or horizon is not None or x.size < 3:
            return None
        n, i, widths = x.size, np.arange(x.size), gaps(weight.integral(x))
        # On gap i, the level depends only on whether the missing value lies before or after it.
        levels = (n - 1 - i, n - i) if self.side == "residual" else (i, i - 1)
        if_later, if_earlier = (g(np.clip(level / (n - 1), 0, 1)) for level in levels)
        if self.side == "past":
            if_later[-1] = 0  # without the largest value, the integral ends one value sooner
        elif not first_interval:
            if_later[0] = if_earlier[:2] = 0
        return outer(if_earlier @ widths + np.cumsum((if_later - if_earlier) * widths))

    def population(self, law: Law, *, t: Any = None, **parameters: Any) -> Any:
        """The true value. `first_interval` concerns estimates alone."""
        weight, g, outer, _, horizon = self._split(parameters)
        end = min(law.ends[1], horizon or np.inf)

        def over(low: float, high: float, tail: Function, whole: float) -> float:
            if not whole > 0:
                return np.nan
            integral = integrate(
                lambda x: weight.at(x) * g(np.minimum(tail(x) / whole, 1)), [law], low, high
            )
            return outer(np.float64(integral))

        if self.side == "residual":
            return at_ages(lambda t: over(t, end, law.sf, law.sf(t)), 0 if t is None else t)
        if t is not None or horizon:
            return at_ages(lambda t: over(0, t, law.cdf, law.cdf(t)), horizon if t is None else t)
        if end == np.inf and g(np.ones(1))[0] != 0:
            raise InputError(f"This past measure of {law.label} is infinite. Give a finite age t.")
        return over(0, end, law.cdf, 1.0)


def define(
    integrand: Function,
    weight: Function | str | None = None,
    *,
    antiderivative: Function | None = None,
    side: str = "residual",
    outer: Function | None = None,
    name: str | None = None,
) -> Measure:
    """Define a cumulative measure of your own. It can then be named, like those of the catalogue.

    Parameters
    ----------
    integrand : callable
        g(u) on [0, 1]. It is taken as 0 at 0. Its keyword parameters become the measure's.
    weight : callable or "x", optional
        w(x); 1 by default.
    antiderivative : callable, optional
        W(x), with W(0) = 0. Without it a function `weight` is integrated numerically, slowly.
    side : {"residual", "past"}
    outer : callable, optional
        A function of the integral; by default the integral itself.
    name : str, optional
        By default, the integrand's.

    Examples
    --------
    >>> min_of_three = gr.measures.define(lambda u: u**3, name="min_of_three")
    >>> round(min_of_three("exponential"), 6)
    0.333333
    """
    if not callable(integrand) or not (weight in (None, "x") or callable(weight)):
        raise InputError(
            "The integrand must be a function, and the weight a function, 'x' or None."
        )

    def guarded(u: Vector, **parameters: Any) -> Vector:
        return np.where(u > 0, integrand(u, **parameters), 0.0)

    guarded.__signature__ = inspect.signature(integrand)  # type: ignore[attr-defined]
    custom = Weight(weight if callable(weight) else None, antiderivative)
    mechanism = Cumulative(
        _checks.choice("side", side, SIDES),
        custom if callable(weight) or antiderivative else AGE if weight else ONE,
        guarded,
        (lambda integral, **_: outer(integral)) if outer else _identity,
    )
    label = name or getattr(integrand, "__name__", "measure")
    return registry.define(
        registry.make(Measure, mechanism.estimate, label, builtin=False, **mechanism.fields())
    )
