"""What a formula takes: which arrays of a sample it is given, and which censoring suits it."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Collection
from typing import Any

import numpy as np

from gpurel._errors import NotApplicableError
from gpurel._program.traced import Traced
from gpurel._sampling.sample import STOPPED_AT_A_FAILURE, Sample, pooled


class Takes:
    """One sorted sample. A test that stopped at a failure gives the equivalent complete one."""

    description = "complete"  # as the catalogue lists it
    suits: tuple[str, ...] = ("none", *STOPPED_AT_A_FAILURE)  # kinds of censoring
    needs = "data without censoring"  # what is said to other kinds
    suits_any_null = False  # censored samples reach it as they are, whatever their law
    samples = 1
    has_flags = False  # event flags follow the times
    has_stop = False  # it is told when the test stopped, which fixes the unit of time
    keeps_order = False
    is_plain = True  # one sorted array, and nothing else

    @property
    def array_count(self) -> int:
        return self.samples + self.has_flags

    def arrays(self, sample: Sample, label: str) -> tuple[Traced, ...]:
        """The formula's positional arguments. `label` names it in a refusal."""
        return (sample.as_complete(),)

    def keywords(self, sample: Sample, parameters: dict[str, Any]) -> dict[str, Any]:
        """The formula's parameters, with any that the sample supplies."""
        return parameters


class _Series(Takes):
    """One complete sample, in its order of observation."""

    suits, keeps_order, is_plain = ("none",), True, False
    needs = "data without censoring, as it is not sorted (sort=False)"

    def arrays(self, sample: Sample, label: str) -> tuple[Traced, ...]:
        if sample.unsorted is None:
            raise NotApplicableError(
                f"{label} needs a complete sample in its order of observation."
            )
        return (sample.unsorted(),)


class _Type2(Takes):
    """The first failures, and as ``n`` the number of units."""

    description, needs = "Type II", "complete or Type-II censored data"
    suits, suits_any_null, is_plain = ("none", "type2"), True, False

    def arrays(self, sample: Sample, label: str) -> tuple[Traced, ...]:
        return (sample.time,)

    def keywords(self, sample: Sample, parameters: dict[str, Any]) -> dict[str, Any]:
        return {"n": sample.n} | parameters


class _Censored(Takes):
    """The sorted time and the event flag of every unit."""

    description, has_flags, is_plain = "any censoring", True, False
    suits: tuple[str, ...] = ("none", *STOPPED_AT_A_FAILURE, "type1", "random")

    def arrays(self, sample: Sample, label: str) -> tuple[Traced, ...]:
        return sample.units()


class _Type1(_Censored):
    """Times and flags, and as ``stop`` the time at which the test ended."""

    description, needs = "Type I", "Type-I censored data"
    suits, has_stop = ("type1",), True

    def keywords(self, sample: Sample, parameters: dict[str, Any]) -> dict[str, Any]:
        return parameters if sample.stop is None else parameters | {"stop": sample.stop}


class Samples(Takes):
    """Several complete samples: each sorted, or each in its order of observation."""

    description, is_plain = "two samples", False
    suits: tuple[str, ...] = ("none",)

    def __init__(self, count: int, *, keeps_order: bool = False) -> None:
        self.samples, self.keeps_order = count, keeps_order

    def arrays(self, sample: Sample, label: str) -> tuple[Traced, ...]:
        each = SERIES if self.keeps_order else COMPLETE
        return tuple(x for part in _parts(sample, label) for x in each.arrays(part, label))


class Pooled(Samples):
    """The units of several samples in one order of time: times, flags, and each one's members."""

    description, suits, suits_any_null = "two samples, any censoring", _Censored.suits, True

    def arrays(self, sample: Sample, label: str) -> tuple[Traced, ...]:
        whole = sample if sample.members else pooled(_parts(sample, label))
        return (*whole.units(), *whole.members)


def _parts(sample: Sample, label: str) -> list[Sample]:
    if sample.second is None:
        raise NotApplicableError(f"{label} compares two samples. Use compare(x, y).")
    return sample.parts()


COMPLETE, SERIES, TYPE2 = Takes(), _Series(), _Type2()
CENSORED, TYPE1, TWO_SAMPLES, POOLED = _Censored(), _Type1(), Samples(2), Pooled(2)


def _arguments(function: Callable[..., Any]) -> list[inspect.Parameter]:
    # Reading a signature takes a tenth of a short bootstrap, and NumPy's never change.
    return (_remembered if type(function) is type(np.mean) else _read)(function)


def _read(function: Callable[..., Any]) -> list[inspect.Parameter]:
    try:
        return list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):  # some compiled functions have no signature
        return []


_remembered = functools.lru_cache(maxsize=64)(_read)


def _required(function: Callable[..., Any]) -> list[str]:
    return [
        p.name
        for p in _arguments(function)
        if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD) and p.default is p.empty
    ]


def from_signature(function: Callable[..., Any], *, sort: bool = True) -> Takes:
    """A second required argument is the flags if it is called ``event``, and a sample if ``y``."""
    second = _required(function)[1:2]
    if second == ["y"]:
        return Samples(2, keeps_order=not sort)
    if not sort:
        return SERIES
    return CENSORED if second == ["event"] else COMPLETE


def has_room_for(function: Callable[..., Any], count: int, fixed: Collection[str]) -> bool:
    """Whether a function asks for `count` samples, by any names, besides its `fixed` parameters."""
    asked = sum(name not in fixed and name != "axis" for name in _required(function))
    open_ended = any(p.kind is p.VAR_POSITIONAL for p in _arguments(function))
    return asked == count or (open_ended and asked < count)


def parameters_of(function: Callable[..., Any], arrays: int) -> dict[str, Any]:
    """The parameters that follow a function's arrays, with their defaults."""
    every = _arguments(function)
    positional = [p for p in every if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    named = [*positional[arrays:], *(p for p in every if p.kind is p.KEYWORD_ONLY)]
    return {p.name: p.default for p in named}
