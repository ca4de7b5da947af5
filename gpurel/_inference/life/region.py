"""The limits at which the likelihood root takes given values, on the observed data.

The points whose log-likelihood lies within r^2 / 2 of the fit form a convex region. The limit at
which a quantity's root is r is its least value there, and that for -r its greatest.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from gpurel._engine.arrays import host_job
from gpurel._formulas import Vector
from gpurel._inference.life.quantities import Quantity
from gpurel._iteration import find_root
from gpurel._likelihood.model import Model
from gpurel._likelihood.newton import Likelihood
from gpurel._program import build
from gpurel._program.graph import Floats
from gpurel._program.traced import Traced

_AROUND = 32  # directions in the first search, which a mean with two local extremes needs
_ROUNDS, _NEARBY = 9, np.arange(-3, 4)  # each looks four times as closely
_LEAST_ROOT = 1e-3  # below this, rounding would hide the fall of the log-likelihood


class Region:
    def __init__(self, model: Model, workers: int = 1) -> None:
        self._likelihood, ray = Likelihood(model.family, model.rows), build.placeholder(3)
        with np.errstate(all="ignore"):
            top = self._likelihood.at(0.0, 1.0)
            self._job = host_job(self._reach(Traced(ray)).node, [ray], "float64", workers)
        # In these axes the region is nearly a disc.
        self._axes = np.linalg.cholesky(np.linalg.inv([[top.aa, top.ab], [top.ab, top.bb]]))

    def _reach(self, ray: Vector) -> Vector:
        """The multiple of a step from the fit at which the log-likelihood has fallen so far."""
        da, db, wanted = ray

        def height(r: Vector) -> Vector:
            b = 1 + r * db
            return np.where(b > 0, self._likelihood.at(r * da, b).value, -np.inf)

        top = height(0.0)
        # The fall is convex, so beyond one step it grows at least in proportion.
        far = 1.01 * np.maximum(1, wanted / (top - height(1.0)))
        return find_root(lambda r: top - height(r) - wanted, 0.0, far, tolerance=1e-10)

    def _edge(self, angles: Floats, radii: Floats) -> tuple[Floats, Floats]:
        """The points (a, b) in some directions at which the root has these sizes."""
        angles, radii = np.broadcast_arrays(angles, np.maximum(radii, _LEAST_ROOT))
        steps = np.stack([radii * np.cos(angles), radii * np.sin(angles)], -1) @ self._axes.T
        rays = np.array([steps[..., 0], steps[..., 1], radii**2 / 2]).reshape(3, -1)
        reach = self._job.values(0, radii.size, rays).reshape(radii.shape)
        return reach * steps[..., 0], 1 + reach * steps[..., 1]

    def _directions(self, quantities: Sequence[Quantity], roots: Floats) -> Floats:
        """Where each quantity has its limit."""
        step, best = 2 * np.pi / _AROUND, np.zeros(roots.size)
        offsets = step * np.arange(_AROUND)
        for _ in range(1 + _ROUNDS):
            a, b = self._edge(best[:, None] + offsets, abs(roots)[:, None])
            values = np.array([q.rising(*at) for q, *at in zip(quantities, a, b, strict=True)])
            best += offsets[np.argmin(np.copysign(1, roots)[:, None] * values, axis=1)]
            step /= 4
            offsets = step * _NEARBY
        return best

    def limits(self, quantities: Sequence[Quantity], roots: Floats) -> Floats:
        """For each quantity, its limits at a row of roots.

        The first is the limit proper. The others lie near it, and are taken in its direction.
        """
        angles = self._directions(quantities, roots[:, 0])[:, None]
        angles = angles + np.pi * (roots * roots[:, :1] < 0)
        a, b = self._edge(angles, abs(roots))
        return np.array([q.value(*at) for q, *at in zip(quantities, a, b, strict=True)])
