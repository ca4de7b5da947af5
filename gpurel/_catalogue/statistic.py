"""A formula with what inference needs to know about it."""

from __future__ import annotations

import dataclasses
import functools
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from gpurel import _checks, _names
from gpurel._errors import NotApplicableError, unknown_name
from gpurel._sampling.sample import STOPPED_AT_A_FAILURE, Sample

TAILS = ("upper", "lower", "both")
PAIR_LIMIT = 5_000  # the largest n for statistics whose cost grows with its square
# What a formula takes, and how many arrays that is. A "series" is in its order of observation.
ARRAYS = {"complete": 1, "series": 1, "type2": 1, "censored": 2, "type1": 2, "two-sample": 2}
_SUITS = {
    "complete": ("none", *STOPPED_AT_A_FAILURE),
    "type2": ("none", "type2"),
    "type1": ("type1",),
    "censored": ("none", *STOPPED_AT_A_FAILURE, "type1", "random"),
}
_NEEDS = {"type1": "Type-I censored data", "type2": "complete or Type-II censored data"}


@dataclass(frozen=True, eq=False, repr=False)
class Statistic:
    """A statistic of the catalogue, or one made by `gpurel.statistic`.

    Call it on samples along the last axis of an array, in any order, to get its values. Call it
    with parameters alone to get a copy in which they are fixed.

    Attributes
    ----------
    name, label : str
        Its name, and its name with the parameters that are fixed.
    tail : {"upper", "lower", "both"}
        Where it rejects by default.
    ageing : {"upper", "lower", None}
        The tail that signals an increasing hazard, if there is one.
    null : str or distribution
        The law that it tests.
    source : str
        Its origin.
    """

    formula: Callable[..., Any]
    name: str
    tail: str = "both"
    ageing: str | None = None
    null: Any = "exponential"
    source: str = ""
    parameters: Mapping[str, Any] = field(default_factory=dict)
    _takes: str = "complete"
    _min_n: int = 1
    _max_n: int = _checks.MAX_N
    _omnibus: bool = False  # one tail of it already answers to both directions of ageing
    _same_as: str | None = None  # the test that has the same p-value, at default parameters
    _published: str | None = None  # the corrected form of a statistic that depends on the unit
    _censored: str | None = None  # the form to use on censored data
    _exact: Callable[..., Any] | None = None  # n and parameters to a null law
    _moments: Callable[..., tuple[float, float]] | None = None  # sizes and parameters likewise
    _caution: Callable[..., str | None] | None = None  # parameters to a warning about them
    _influence: Callable[..., Any] | None = None  # its influence function at Exp(1)
    _accepts: Mapping[str, Any] | None = None  # parameters, where the formula does not list them
    _limit: float | None = (
        None  # the value that a zero gap forces, which is reported with a warning
    )
    _remedy: str = "Choose another statistic."  # for data on which it is undefined
    _builtin: bool = False
    _recordable: bool = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "__doc__", getattr(self.formula, "__doc__", None))

    @property
    def label(self) -> str:
        return _names.label(self.name, self.parameters)

    @functools.cached_property
    def _defaults(self) -> dict[str, Any]:
        """The formula's parameters, after its arrays."""
        if self._accepts is not None:
            return dict(self._accepts)
        try:
            every = list(inspect.signature(self.formula).parameters.values())
        except (TypeError, ValueError):  # some compiled functions have no signature
            return {}
        named = [p for p in every if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
        return {p.name: p.default for p in named[ARRAYS[self._takes] :]}

    @property
    def _trusted(self) -> bool:
        """Whether the formula is wholly ours, so that a recording of it needs no check."""
        return self._builtin and not any(map(callable, self.parameters.values()))

    @property
    def _in_order(self) -> bool:
        return self._takes == "series" or (self._builtin and not self.parameters.get("sort", True))

    def _with(self, **parameters: Any) -> Self:
        for name in parameters.keys() - self._defaults.keys():
            raise unknown_name(f"parameter of {self.name}", name, self._defaults)
        return (
            dataclasses.replace(self, parameters={**self.parameters, **parameters})
            if parameters
            else self
        )

    def __call__(self, *data: Any, **parameters: Any) -> Any:
        from gpurel._catalogue.evaluation import evaluate

        if "event" in parameters:
            data = (*data, parameters.pop("event"))
        fixed = self._with(**parameters)
        return evaluate(fixed, data) if data else fixed

    def _for_censoring(self, kind: str) -> Statistic:
        """The form of this statistic that suits a kind of censoring."""
        if kind in _SUITS.get("series" if self._in_order else self._takes, ("none",)) and (
            kind == "none" or self.null == "exponential"
        ):
            return self
        if self._censored and kind != "none":
            from gpurel._catalogue.registry import lookup

            return lookup(self._censored)._with(**self.parameters)
        if self._takes == "censored":
            return self
        raise NotApplicableError(
            f"{self.label} needs {_NEEDS.get(self._takes, 'data without censoring')}. For any "
            "right-censored data use total_time_on_test, cox_oakes or nbucl, or a function of "
            "(time, event)."
        )

    def _for_data(self, kind: str, longest: float) -> tuple[Statistic, str]:
        """The form that suits one data set, and a note if it is not the one asked for."""
        form = self._for_censoring(kind)
        return form, "" if form is self else f"the censored form of {self.name}"

    def _arguments(self, sample: Sample) -> tuple[tuple[Any, ...], dict[str, Any]]:
        """What the formula is called with."""
        options = dict(self.parameters)
        if self._takes == "two-sample":
            if sample.second is None:
                raise NotApplicableError(f"{self.label} compares two samples. Use compare(x, y).")
            arrays: tuple[Any, ...] = sample.time, sample.second.time
        elif self._takes in ("censored", "type1"):
            arrays = sample.units()
            if self._takes == "type1" and sample.stop is not None:
                options["stop"] = sample.stop
        elif self._in_order:
            if sample.unsorted is None:
                raise NotApplicableError(
                    f"{self.label} needs a complete sample in its order of observation."
                )
            arrays = (sample.unsorted(),)
        elif self._takes == "type2":
            arrays, options = (sample.time,), {"n": sample.n} | options
        else:
            arrays = (sample.as_complete(),)
        self._check_sizes([x.size for x in arrays])
        return arrays, options

    def _check_sizes(self, sizes: list[int]) -> None:
        if min(sizes) < self._min_n:
            raise NotApplicableError(
                f"{self.label} needs at least {self._min_n} observations, not {min(sizes)}."
            )
        if max(sizes) > self._max_n:
            raise NotApplicableError(
                f"{self.label} compares all pairs, so it is limited to n = {self._max_n:,}, not "
                f"{max(sizes):,}. Choose a statistic whose cost is linear, such as gini."
            )

    def __repr__(self) -> str:
        return f"<{type(self).__name__.lower()} {self.label}>"
