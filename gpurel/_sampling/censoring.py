"""How an experiment observes its lifetimes: completely, or under a plan of censoring."""

from __future__ import annotations

import dataclasses
import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from gpurel import _checks, _names
from gpurel._errors import InputError, unknown_name, warn
from gpurel._program import build
from gpurel._program.traced import Traced, wrap
from gpurel._sampling import families
from gpurel._sampling import sample as draw
from gpurel._sampling.laws import Law, doubt_as_lifetimes
from gpurel._sampling.sample import Sample

_PLANS = ("none", "type1", "type2", "progressive")
SHIFTS = {"up": 1.0, "nearest": 0.5, "down": 0.0}  # x is recorded as floor(x + shift) steps


@dataclass(frozen=True)
class Censoring:
    """A plan. Only the fields of its kind are set."""

    kind: str = "none"
    label: str = "none"
    failures: int = 0
    scheme: tuple[int, ...] = ()
    stop: float = 0.0
    times: Callable[[Traced], Traced] | None = None  # censoring times from exponential draws
    # With a resolution, lifetimes are recorded as its multiples, and `stop` and `times` count them.
    resolution: float = 0.0
    rounding: str = "up"
    watched: float = math.inf  # how far, in steps, past its recorded time a survivor was watched

    def withdrawn(self, n: int) -> tuple[int, ...]:
        """The units taken off test at each failure, if the test stops at one."""
        if self.kind == "type2":
            if self.failures > n:
                raise InputError(f"{self.label} waits for more failures than n = {n}. Lower r.")
            return (0,) * (self.failures - 1) + (n - self.failures,)
        units = len(self.scheme) + sum(self.scheme)
        if self.scheme and units != n:
            raise InputError(
                f"The scheme {self.label} is for {units} units, not {n}. Use n={units}."
            )
        return self.scheme

    def observe(self, law: Law, n: int, stream: int) -> Sample:
        """Record one experiment on `n` units."""
        withdrawn = self.withdrawn(n)
        on_test = draw.at_risk(withdrawn) if withdrawn else np.arange(n, 0, -1)
        x = law.draw(draw.sorted_draws(on_test, stream + draw.LIFETIMES))
        if self.resolution and self.kind in ("type1", "random"):
            return self._inspected(x, stream)
        x = self._rounded(x)
        if self.kind == "type1":
            return Sample(
                wrap(np.minimum(x, self.stop)),
                "type1",
                wrap(x <= self.stop).astype(float),
                stop=self.stop,
            )
        if self.times is not None:
            limit = self.times(draw.draws(n, stream + draw.CENSORING))
            time, event = draw.in_time_order(wrap(np.minimum(x, limit)), wrap(x <= limit))
            return Sample(time, "random", event)

        def unsorted() -> Traced:
            return self._rounded(law.draw(draw.draws(n, stream + draw.LIFETIMES)))

        return Sample(x, self.kind, withdrawn=withdrawn, unsorted=None if withdrawn else unsorted)

    def _inspected(self, x: Traced, stream: int) -> Sample:
        """Censor in whole steps, where a failure and a stop at the same step compare exactly."""
        limit: Any = self.stop
        if self.times is not None:
            limit = self.times(draw.draws(x.size, stream + draw.CENSORING))
        steps: Any = self._steps(x)
        if self.watched < math.inf:
            steps = np.where(x / self.resolution <= limit + self.watched, steps, np.inf)
        time, event = wrap(np.minimum(steps, limit) * self.resolution), wrap(steps <= limit)
        if self.times is None:
            return Sample(time, "type1", event.astype(float), stop=self.stop * self.resolution)
        time, event = draw.in_time_order(time, event)
        return Sample(time, "random", event)

    def _steps(self, x: Traced) -> Traced:
        return wrap(np.floor(x / self.resolution + SHIFTS[self.rounding]))

    def _rounded(self, x: Traced) -> Traced:
        return wrap(self._steps(x) * self.resolution) if self.resolution else x

    def rounded(self, resolution: float, rounding: str, watched: float = math.inf) -> Censoring:
        """This plan, whose times count steps, for lifetimes that are recorded in such steps."""
        return dataclasses.replace(self, resolution=resolution, rounding=rounding, watched=watched)


def at_time(stop: float) -> Censoring:
    stop = _checks.positive("The stopping time", stop)
    return Censoring("type1", _names.label("type1", {"time": stop}), stop=stop)


def progressive(scheme: Sequence[Any]) -> Censoring:
    counts = check_scheme(scheme)
    return Censoring("progressive", "progressive:" + ",".join(map(str, counts)), scheme=counts)


def check_scheme(scheme: Any) -> tuple[int, ...]:
    """Return a progressive scheme, given as numbers or as text such as ``3,0*4,1``."""
    scheme = getattr(scheme, "scheme", scheme)
    if isinstance(scheme, str):
        fields = scheme.strip("() ").replace(",", " ").split()
        values = (value for field in fields for value in _repeated(field))
        scheme = list(itertools.islice(values, _checks.MAX_N + 1))
    if not isinstance(scheme, Sequence | np.ndarray) or not len(scheme):
        raise InputError("A scheme lists the units withdrawn at each failure, such as 0,0,3,0,5.")
    _checks.sample_size(len(scheme), "The number of failures in the scheme")
    counts = tuple(
        _checks.whole("Each withdrawal of a scheme", r, 0, _checks.MAX_N) for r in scheme
    )
    _checks.sample_size(len(counts) + sum(counts), "The number of units in the scheme")
    return counts


def _repeated(field: str) -> list[Any]:
    value, star, times = field.partition("*")
    count = (
        _checks.whole("A repeat", _names.parse_values(times)[0], 0, _names.MAX_VALUES)
        if star
        else 1
    )
    return (
        _names.parse_values(value)[:1] * count if ".." not in value else _names.parse_values(value)
    )


def from_table(times: Any, cumulative_hazards: Any) -> Censoring:
    """Censoring at `times` by a discrete law. Whatever mass is left lies at infinity."""
    edges, table = wrap(cumulative_hazards), wrap(np.append(times, np.inf))

    def invert(z: Traced) -> Traced:
        return Traced(build.take(table.node, build.rank(edges.node, z.node, inclusive=True)))

    return Censoring("random", "as observed", times=invert)


def parse(spec: Any) -> Censoring:
    """The plan that a ``censoring=`` argument stands for."""
    if spec is None or isinstance(spec, Censoring):
        return spec or Censoring()
    if hasattr(spec, "scheme") or isinstance(spec, list | tuple | np.ndarray):
        return progressive(spec)
    name = _names.head(spec).replace("type_", "type") if isinstance(spec, str) else None
    if name is None or name in families.FAMILIES:
        law = families.law(spec)
        if doubt := doubt_as_lifetimes(law, 100, "Censoring"):
            warn(doubt)
        return Censoring("random", law.label, times=law.draw)
    if name not in _PLANS:
        raise unknown_name("censoring", name, [*_PLANS, *families.FAMILIES])
    if name == "none":
        return Censoring()
    if name == "progressive":
        return progressive(spec.partition(":")[2])
    key = "r" if name == "type2" else "time"
    given, *more = _names.parse_parameters(spec, [key])
    if more or key not in given:
        raise InputError(f"{name} censoring needs one value of {key}, as in {name}:{key}=12.")
    if name == "type1":
        return at_time(given[key])
    failures = _checks.sample_size(given[key], "r")
    return Censoring("type2", f"type2:r={failures}", failures=failures)
