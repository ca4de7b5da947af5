"""Lifetime laws. However it is computed, a draw is ``isf(exp(-z))`` for an exponential z."""

from __future__ import annotations

import functools
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._errors import InputError, NotApplicableError, warn
from gpurel._program import build
from gpurel._program.graph import Floats, Node
from gpurel._program.traced import Traced
from gpurel._sampling.tabulate import Table, tabulate

Function = Callable[[Any], Any]
_OFTEN, _AT_TIMES = 0.01, 1e-4  # chances of a negative value: in one draw, and in one sample


class Law(ABC):
    """A distribution, with the method names of a frozen SciPy one."""

    label: str  # names it in full
    family: str  # names it without `parameter`
    parameter: float = np.nan  # the first, which tables vary

    @abstractmethod
    def cdf(self, x: Any) -> Any: ...
    @abstractmethod
    def sf(self, x: Any) -> Any: ...
    @abstractmethod
    def pdf(self, x: Any) -> Any: ...
    @abstractmethod
    def ppf(self, q: Any) -> Any: ...
    @abstractmethod
    def isf(self, q: Any) -> Any: ...

    def logsf(self, x: Any) -> Any:
        return np.log(self.sf(x))

    def logcdf(self, x: Any) -> Any:
        return np.log(self.cdf(x))

    def logpdf(self, x: Any) -> Any:
        return np.log(self.pdf(x))

    @functools.cached_property
    def ends(self) -> tuple[float, float]:
        """The ends of the support."""
        with np.errstate(all="ignore"):
            return float(self.ppf(np.zeros(1))[0]), float(self.isf(np.zeros(1))[0])

    def invert(self, z: Floats) -> Floats:
        """The lifetimes whose cumulative hazards are `z`, each from its more accurate tail."""
        x, early = np.empty(z.shape), z < np.log(2)
        x[early], x[~early] = self.ppf(-np.expm1(-z[early])), self.isf(np.exp(-z[~early]))
        return x

    def draw(self, z: Traced) -> Traced:
        """Record the lifetimes for exponential draws `z`, which keep their order."""
        facts = {"ascending": z.node.ascending, "nonnegative": self.ends[0] >= 0}
        node = self._record(z)
        known = all(getattr(node, name) == value for name, value in facts.items())
        return Traced(node if known else build.assume(node, **facts))

    @functools.cached_property
    def _table(self) -> Table | None:
        return tabulate(self.invert)

    def _record(self, z: Traced) -> Node:
        if self._table is not None:
            return self._table.at(z.node)
        warn(
            f"The distribution {self.label} cannot be tabulated to nine digits, so its own "
            "quantile function is called on the host. The results are right, but slower."
        )
        return build.call(self.invert, [z.node], z.size)

    def __repr__(self) -> str:
        return f"<distribution {self.label}>"


class HazardLaw(Law):
    """A law given by its cumulative hazard, its hazard and the inverse of the first."""

    def __init__(
        self, cumulative: Function, hazard: Function, inverse: Function, *, cheap: bool = True
    ) -> None:
        self._cumulative, self._hazard, self._inverse = cumulative, hazard, inverse
        self._cheap = cheap  # whether recording the inverse beats looking it up
        self.scale = 1.0

    def invert(self, z: Any) -> Any:
        with np.errstate(all="ignore"):
            return self.scale * self._inverse(z)

    def _record(self, z: Traced) -> Node:
        return self.invert(z).node if self._cheap else super()._record(z)

    def _accumulated(self, x: Any) -> Any:
        with np.errstate(all="ignore"):
            inside = self._cumulative(np.clip(x, *self.ends) / self.scale)
        return np.where(np.asarray(x) >= self.ends[1], np.inf, np.maximum(inside, 0.0))

    def cdf(self, x: Any) -> Any:
        return -np.expm1(-self._accumulated(x))

    def sf(self, x: Any) -> Any:
        return np.exp(self.logsf(x))

    def logsf(self, x: Any) -> Any:
        return -self._accumulated(x)

    def logpdf(self, x: Any) -> Any:
        x, total = np.asarray(x, float), self._accumulated(x)
        with np.errstate(all="ignore"):
            inside = np.log(self._hazard(x / self.scale) / self.scale) - total
        return np.where((x < self.ends[0]) | (total == np.inf), -np.inf, inside)

    def pdf(self, x: Any) -> Any:
        return np.exp(self.logpdf(x))

    def ppf(self, q: Any) -> Any:
        with np.errstate(divide="ignore"):
            return self._quantile(-np.log1p(-np.asarray(q, float)))

    def isf(self, q: Any) -> Any:
        with np.errstate(divide="ignore"):
            return self._quantile(0.0 - np.log(q))

    def _quantile(self, z: Any) -> Any:
        x = self.invert(z)
        return np.where(np.isnan(x) & (z == np.inf), np.inf, x)


class FrozenLaw(Law):
    """A frozen SciPy distribution, or any object with the same methods."""

    def __init__(self, frozen: Any, label: str) -> None:
        self._frozen, self.label, self.family = frozen, label, label
        if not np.isscalar(median := np.asarray(self.ppf(0.5))[()]) or not np.isfinite(median):
            raise InputError(f"{label} has no median. Give it one valid value of each parameter.")

    def _call(self, names: str, x: Any) -> Any:
        """SciPy's newer random variables have other names for the same methods."""
        found = [name for name in names.split() if hasattr(self._frozen, name)]
        if not found:
            raise InputError(f"{self.label} has no {names.split()[0]}. Use a continuous law.")
        with np.errstate(all="ignore"):
            return getattr(self._frozen, found[0])(x)

    def cdf(self, x: Any) -> Any:
        return self._call("cdf", x)

    def sf(self, x: Any) -> Any:
        return self._call("sf ccdf", x)

    def pdf(self, x: Any) -> Any:
        return self._call("pdf", x)

    def logsf(self, x: Any) -> Any:
        return self._frozen.logsf(x) if hasattr(self._frozen, "logsf") else super().logsf(x)

    def logpdf(self, x: Any) -> Any:
        return self._frozen.logpdf(x) if hasattr(self._frozen, "logpdf") else super().logpdf(x)

    def ppf(self, q: Any) -> Any:
        return self._call("ppf icdf", q)

    def isf(self, q: Any) -> Any:
        return self._call("isf iccdf", q)


def doubt_as_lifetimes(law: Law, n: int, user: str) -> str:
    """Refuse a law that is often negative where lifetimes are needed, and doubt one that may be."""
    chance = float(law.cdf(np.zeros(1))[0]) if law.ends[0] < 0 else 0.0
    cause = f"{user} needs lifetimes, but {law.label} is negative with probability {chance:.2g}"
    if chance >= _OFTEN:
        raise NotApplicableError(f"{cause}. Use a law of lifetimes, or truncate this one at 0.")
    if n * chance < _AT_TIMES:
        return ""
    return f"{cause}, so some replicates mean nothing. Truncate the law at 0."


def bisect(rising: Function, target: Any, low: float, high: float) -> Any:
    """Solve ``rising(t) = target`` between two bounds, for a whole array of targets."""
    target = np.asarray(target, float)
    middle, step = np.full(target.shape, (low + high) / 2), (high - low) / 2
    for _ in range(64):
        step /= 2
        middle = middle + np.where(rising(middle) <= target, step, -step)
    return middle
