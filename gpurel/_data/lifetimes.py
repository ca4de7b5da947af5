"""Observed lifetimes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gpurel import _checks
from gpurel._engine.arrays import to_host
from gpurel._errors import InputError
from gpurel._types import Data

CENSORING_WORDS = {
    "none": "no censoring",
    "type1": "Type-I censoring (stopped at a fixed time)",
    "type2": "Type-II censoring (stopped at a failure)",
    "progressive": "progressive Type-II censoring",
    "random": "random censoring",
}


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Lifetimes:
    """Times on test, each ending in a failure or in right censoring.

    Parameters
    ----------
    time : array_like
        Finite times, zero or more. They are copied, and keep their order.
    event : array_like of bool, optional
        True for a failure and False for a survivor. By default every unit failed.
    group : array_like, optional
        A label for each unit, for `by_group`.
    source : str, optional
        Where the data came from and how they were read.
    unit : str, optional
        Of the times, such as ``"hours"``.

    Examples
    --------
    >>> gr.Lifetimes([3, 5, 8, 8], [True, True, False, False])
    Lifetimes: 4 units, 2 failures, total time 24, Type-I censoring (stopped at a fixed time)
    """

    time: NDArray[np.float64]
    event: NDArray[np.bool_]
    group: NDArray[Any] | None
    source: str
    unit: str = ""

    def __init__(
        self,
        time: Data,
        event: Data | None = None,
        *,
        group: ArrayLike | None = None,
        source: str = "",
        unit: str = "",
    ) -> None:
        times = np.array(to_host(time, "The times"), np.float64) + 0.0  # no negative zero
        if times.ndim != 1 or not times.size:
            raise InputError(
                f"The times must be one list that is not empty, not of shape {times.shape}."
            )
        _checks.sample_size(times.size, "The number of units")
        check_times(times)
        self._keep("time", times)
        self._keep("event", np.ones(times.size, bool) if event is None else check_events(event))
        self._keep("group", None if group is None else np.array(group))
        object.__setattr__(self, "source", source)
        object.__setattr__(self, "unit", unit)

    def _keep(self, name: str, column: NDArray[Any] | None) -> None:
        object.__setattr__(self, name, column)
        if column is not None:
            if column.shape != self.time.shape:
                raise InputError(f"There are {self.n} times, so {name} needs {self.n} values too.")
            column.flags.writeable = False

    @property
    def n(self) -> int:
        """The number of units."""
        return self.time.size

    @property
    def failures(self) -> int:
        """The number of units that failed."""
        return int(np.count_nonzero(self.event))

    @property
    def total_time(self) -> float:
        """The sum of all times, failed or censored."""
        return float(self.time.sum())

    @property
    def censoring(self) -> str:
        """What the data look like: ``"none"``, ``"type2"``, ``"type1"`` or ``"random"``."""
        survivors = self.time[~self.event]
        if not survivors.size:
            return "none"
        last = self.time[self.event].max(initial=-1.0)
        if survivors.min() < survivors.max() or survivors[0] < last:
            return "random"
        return "type2" if survivors[0] == last else "type1"

    def by_group(self) -> dict[Any, Lifetimes]:
        """Split the units by their labels, in order of first appearance."""
        if self.group is None:
            raise InputError("These lifetimes have no groups. Read them with by=COLUMN.")
        parts = {label: self.group == label for label in dict.fromkeys(self.group.tolist())}
        return {
            k: Lifetimes(self.time[at], self.event[at], source=self.source, unit=self.unit)
            for k, at in parts.items()
        }

    def __len__(self) -> int:
        return self.n

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        if not self.event.all():
            raise InputError(
                "Some of these times are censored. Use .time if you mean to ignore that."
            )
        return np.array(self.time, dtype)

    def __repr__(self) -> str:
        return (
            f"Lifetimes: {self.n:,} units, {self.failures:,} failures, "
            f"total time {total_with_unit(self)}, {CENSORING_WORDS[self.censoring]}"
        )


def total_with_unit(data: Lifetimes) -> str:
    return f"{data.total_time:,.10g} {data.unit}".strip()


def in_time_order(data: Lifetimes) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    """Times and flags in order of time, with failures first at ties."""
    if data.event.all():
        return np.sort(data.time), data.event
    order = np.lexsort((~data.event, data.time))
    return data.time[order], data.event[order]


def check_times(time: NDArray[Any]) -> None:
    """Refuse anything that is no lifetime."""
    if time.size and not (time.min() >= 0 and time.max() < np.inf):
        where = np.argwhere(~((time >= 0) & (time < np.inf)))[0]
        raise InputError(
            "Times must be finite and not negative, but the one at index "
            f"{', '.join(map(str, where))} is {time[tuple(where)]}. Remove or correct it; a "
            "survivor keeps its time, with event False."
        )


def check_events(event: Any) -> NDArray[np.bool_]:
    """Return flags that are all 0 or 1 as truth values."""
    flags = to_host(event, "The event flags")
    wrong = flags[(flags != 0) & (flags != 1)]
    if wrong.size:
        raise InputError(
            "Event flags must be True or 1 for a failure and False or 0 for a survivor, not "
            f"{wrong[0]:g}. Compare your codes with the one for failure, as in status == 2."
        )
    return flags == 1
