"""Data together with the kind of censoring that is assumed for them."""

from __future__ import annotations

import contextlib
import dataclasses
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from gpurel import _checks
from gpurel._data.lifetimes import CENSORING_WORDS, Lifetimes, at_risk, in_time_order, kind_of
from gpurel._data.ties import tied_to
from gpurel._errors import InputError, NotApplicableError
from gpurel._program import build
from gpurel._program.traced import Traced, wrap
from gpurel._sampling import censoring as plans
from gpurel._sampling.sample import STOPPED_AT_A_FAILURE, Sample, with_withdrawals


class Observed:
    """Sorted times and flags. The kind of censoring is read off them unless the user states it."""

    def __init__(self, data: Lifetimes, censoring: Any = None) -> None:
        self.stop: float | None = None
        if censoring is None or (isinstance(censoring, str) and ":" not in censoring):
            self.kind = _checks.choice(
                "kind of censoring", censoring or kind_of(data), CENSORING_WORDS
            )
        else:
            plan = plans.parse(censoring)
            self.kind, self.stop, data = plan.kind, plan.stop or None, _under(plan, data)
        self.data = data
        self.time, self.event = in_time_order(data)
        self._check_kind()
        self.assumption = ""  # says what was guessed, if the data fit two kinds
        if censoring is None and self.kind == "type1" and self._ends_at_a_failure():
            self.assumption = (
                "the tied failures suggest a fixed stop, so give censoring 'type2' if the test "
                "stopped at a failure"
            )
        if self.kind == "type1" and self.stop is None:
            self.stop = float(self.time[-1])
        self.withdrawn = self._withdrawals() if self.kind in STOPPED_AT_A_FAILURE else ()

    @classmethod
    def alone(cls, data: Lifetimes, censoring: Any = None) -> Observed:
        """A sample whose units pair with no others, so that survivors at 0 can be left out."""
        return cls(at_risk(data), censoring)

    def _ends_at_a_failure(self) -> bool:
        return bool(self.event[self.time == self.time[-1]].any())

    def _check_kind(self) -> None:
        shown = kind_of(self.data)
        if self.kind in ("none", "type1", "type2") and shown not in ("none", self.kind):
            either = {self.kind, shown} == {"type1", "type2"} and self._ends_at_a_failure()
            if not either:
                raise self._mismatch()

    @contextlib.contextmanager
    def explaining(self) -> Iterator[None]:
        """Add the `assumption` to a refusal that it may have caused."""
        try:
            yield
        except NotApplicableError as error:
            if not self.assumption:
                raise
            raise NotApplicableError(f"{error} Here {self.assumption}.") from None

    def _mismatch(self) -> InputError:
        return InputError(
            f"These data cannot come from {CENSORING_WORDS[self.kind]}: they look like "
            f"{CENSORING_WORDS[kind_of(self.data)]}. Leave censoring out, or use 'random'."
        )

    def _withdrawals(self) -> tuple[int, ...]:
        failures, survivors = self.time[self.event], self.time[~self.event]
        if not np.isin(survivors, failures).all():
            raise self._mismatch()
        owners = np.searchsorted(failures, survivors, side="right") - 1
        return tuple(np.bincount(owners, minlength=failures.size).tolist())

    def sample(self, second: Observed | None = None) -> Sample:
        """The data as constants of a program."""
        times = self.time[self.event] if self.withdrawn else self.time
        x = Traced(build.assume(build.constant(times), ascending=True))
        flagged = self.kind in ("type1", "random")
        sample = Sample(
            x, self.kind, wrap(1.0 * self.event) if flagged else None, self.withdrawn, self.stop
        )
        unsorted = (lambda: wrap(self.data.time)) if self.kind == "none" else None
        return dataclasses.replace(
            sample, second=second.sample() if second else None, unsorted=unsorted
        )

    def flaws(self) -> str:
        """What in the data can leave a statistic undefined, as the end of a sentence."""
        failures = self.time[self.event]
        found = {
            "no failure": not failures.size,
            "a time of zero": 0 in self.time,
            "negative values": self.time[0] < 0,
            "ties": (np.diff(failures) == 0).any(),
            "times too large or small to compute with (change the unit)": not 1e-50
            < (abs(self.time).max() or 1)
            < 1e50,
        }
        names = [name for name, present in found.items() if present]
        return f", which have {' and '.join(names)}" if names else ""


class Sampled(NamedTuple):
    """Data with their kind of censoring, for work that need not sort every unit."""

    data: Lifetimes
    kind: str


def sampled(data: Lifetimes, censoring: Any = None) -> Sampled:
    if censoring is None:
        data = at_risk(data)
        return Sampled(data, kind_of(data))
    observed = Observed.alone(data, censoring)
    return Sampled(observed.data, observed.kind)


def _under(plan: plans.Censoring, data: Lifetimes) -> Lifetimes:
    """The data as a stated plan records them. Complete data are cut where the plan stops."""
    time, event = in_time_order(data)
    time = tied_to(time, plan.stop) if plan.stop else time
    failures = time[event]
    if plan.kind == "progressive":
        stated = (
            Lifetimes(*with_withdrawals(failures, plan.scheme))
            if failures.size == len(plan.scheme)
            else None
        )
        if stated is None or not (event.all() or np.array_equal(stated.time, time)):
            raise InputError(
                f"The scheme {plan.label} does not fit these data, which have {failures.size} "
                "failures. Give one withdrawal for each failure, or use censoring='progressive'."
            )
        return stated
    if plan.kind == "random":
        return data
    if plan.failures > failures.size:
        raise InputError(
            f"{plan.label} needs {plan.failures} failures, but there are {failures.size}."
        )
    stop = plan.stop or failures[plan.failures - 1]
    if (time[~event] < stop).any():
        raise InputError(f"Some units left before {plan.label} would stop. Use censoring='random'.")
    failed = time <= stop if plan.stop else np.arange(time.size) < plan.failures
    return Lifetimes(np.minimum(time, stop), event & failed, source=data.source, unit=data.unit)
