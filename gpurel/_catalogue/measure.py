"""A statistic that estimates a property of a distribution."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from gpurel import _checks, _names
from gpurel._catalogue import registry
from gpurel._catalogue.statistic import Statistic
from gpurel._errors import InputError, NotApplicableError
from gpurel._sampling import families


@dataclass(frozen=True, eq=False, repr=False)
class Measure(Statistic):
    """Like a `Statistic`, but it can also be called on distributions."""

    _population: Callable[..., Any] | None = None  # laws and parameters to the true value
    # A sorted sample and parameters to the n estimates without one value, or None: in O(n).
    _leave_one_out: Callable[..., Any] | None = None
    _product_limit: bool = False  # whether the formula also takes event flags

    def __call__(self, *data: Any, **parameters: Any) -> Any:
        if any(map(families.is_law, data)):
            return self._with(**parameters)._of_laws(*data)
        return super().__call__(*data, **parameters)

    def _of_laws(self, *laws: Any) -> Any:
        if self._population is None:
            raise NotApplicableError(f"{self.name} is defined for samples alone. Give it data.")
        if len(laws) != (2 if self._takes == "two-sample" else 1):
            raise InputError(f"{self.name} takes {'two laws' if len(laws) == 1 else 'one law'}.")
        given = [families.law(x) if families.is_law(x) else x for x in laws]
        with np.errstate(all="ignore"):
            value = self._population(*given, **self.parameters)
        return np.asarray(value, float) if np.ndim(value) else float(value)

    def _for_censoring(self, kind: str) -> Statistic:
        if kind == "none" or self._takes == "censored":
            return self
        if not self._product_limit:
            raise NotApplicableError(
                f"{self.label} has no form for censored data. Use a cumulative measure, such as "
                "mrl, cre or crex, which goes through Kaplan-Meier."
            )
        return dataclasses.replace(
            self, _takes="censored", _accepts=self._defaults, _leave_one_out=None
        )

    def _for_data(self, kind: str, longest: float) -> tuple[Statistic, str]:
        form = self._for_censoring(kind)
        if kind == "none" or "horizon" not in form._defaults:
            return form, ""
        horizon = form.parameters.get("horizon")
        if horizon is None:
            note = f"Kaplan-Meier, up to the longest time, {longest:g}; set horizon= to change that"
            return form._with(horizon=float(longest)), note
        if _checks.positive("horizon", horizon) > longest:
            raise InputError(f"The data say nothing past {longest:g}. Use a horizon up to that.")
        return form, ""


def enter(
    name: str,
    formula: Callable[..., Any] | None,
    source: str,
    doc: str | None = None,
    **fields: Any,
) -> Measure:
    """Enter a measure in the catalogue. Without a formula it is for distributions alone."""

    def no_estimator(*data: Any, **parameters: Any) -> Any:
        raise NotApplicableError(
            f"{name} has no estimator from samples alone. Call it on a distribution."
        )

    formula = formula or no_estimator
    formula.__doc__ = doc or formula.__doc__
    registry.MEASURES[name] = registry.make(Measure, formula, name, source=source, **fields)
    return registry.MEASURES[name]


def measure(source: str, **fields: Any) -> Callable[[Callable[..., Any]], Measure]:
    """Enter the formula below as a measure."""
    return lambda formula: enter(formula.__name__, formula, source, **fields)


def at_ages(value_at: Callable[[float], Any], t: Any) -> Any:
    """The value at one age, or the vector of the values at several."""
    if np.ndim(t) == 0:
        return value_at(_checks.nonnegative("The age t", np.asarray(t).item()))
    return np.hstack(
        [value_at(_checks.nonnegative("Each age t", age)) for age in _names.several(t, "t")]
    )
