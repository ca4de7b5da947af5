"""A law that a user gives by its quantile function alone."""

from __future__ import annotations

from typing import Any

import numpy as np

from gpurel._engine import arrays
from gpurel._errors import InputError, warn
from gpurel._program import build
from gpurel._program.graph import Node
from gpurel._program.traced import Traced, wrap
from gpurel._sampling.laws import Function, Law, bisect

_LAST = 1 - 2.0**-53
_PROBES = np.geomspace(1e-4, 12, 24)


class QuantileLaw(Law):
    """The other functions come from inverting the quantile function numerically."""

    def __init__(self, quantile: Function) -> None:
        self._quantile = quantile
        self.label = self.family = getattr(quantile, "__name__", "quantile_function")
        x = self.invert(_PROBES)
        if not (np.isfinite(x).all() and (np.diff(x) >= 0).all()):
            raise InputError(
                f"{self.label} is no quantile function: it must map probabilities in (0, 1) to "
                "finite values that never fall."
            )

    @property
    def ends(self) -> tuple[float, float]:
        low, near, nearer = self.ppf(np.array([1e-300, 1 - 2.0**-43, _LAST]))
        unbounded = nearer - near > 0.01 * abs(nearer)
        return float(low) if abs(low) > 1e-20 * abs(
            nearer
        ) else 0.0, np.inf if unbounded else float(nearer)

    def ppf(self, q: Any) -> Any:
        q = np.clip(q, 1e-300, _LAST)
        with np.errstate(all="ignore"):
            try:
                return np.asarray(self._quantile(q), float).reshape(q.shape)
            except (TypeError, ValueError):  # it takes one number at a time
                return np.vectorize(self._quantile, otypes=[float])(q)

    def isf(self, q: Any) -> Any:
        return self.ppf(1 - np.asarray(q))

    def _hazard_sum(self, x: Any) -> Any:
        z = np.exp(bisect(lambda t: self.ppf(-np.expm1(-np.exp(t))), x, -600.0, 3.7))
        return np.where(z < 1e-250, 0.0, np.where(z > 37, np.inf, z))

    def cdf(self, x: Any) -> Any:
        return -np.expm1(-self._hazard_sum(x))

    def sf(self, x: Any) -> Any:
        return np.exp(-self._hazard_sum(x))

    def pdf(self, x: Any) -> Any:
        p = self.cdf(x)
        step = np.maximum(1e-5 * np.minimum(p, 1 - p), 2.0**-52 * p)
        with np.errstate(all="ignore"):
            density = 2 * step / (self.ppf(p + step) - self.ppf(p - step))
        return np.where((p > 0) & (p < 1) & np.isfinite(density), density, 0.0)

    def _record(self, z: Traced) -> Node:
        def formula(draws: Any) -> Traced:
            return wrap(self._quantile(-np.expm1(-draws)))

        try:
            if np.allclose(
                arrays.apply(formula, [_PROBES]), self.invert(_PROBES), rtol=1e-9, atol=0
            ):
                return formula(z).vector
            cause = "its recording gives other values than the function"
        except Exception as error:  # whatever a user's code raises on a recording array
            cause = str(error)
        if self._table is not None:
            return self._table.at(z.node)
        warn(
            f"The quantile function {self.label} runs on the host, which is slower, because "
            f"{cause}."
        )
        return build.call(self.invert, [z.node], z.size)
