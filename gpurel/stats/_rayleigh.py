"""Scale-free tests of the Rayleigh law. At their defaults all four are one test: Gini's, on x^2."""

from __future__ import annotations

import functools

import numpy as np

from gpurel import _checks
from gpurel._catalogue.registry import test
from gpurel._formulas import Vector, spacings, survivors, tsallis

_entry = functools.partial(test, "Chakraborty 2023, corrected", null="rayleigh", tail="both")


def _standardised(x: Vector, c: Vector, first_interval: bool = True) -> Vector:
    c[0] *= _checks.flag("first_interval", first_interval)
    return (c @ spacings(x**2) / np.sum(x**2) - c.mean()) / np.sqrt(c.var() / (x.size + 1))


@_entry()
def rayleigh_wctre(x: Vector, theta: float = 2) -> Vector:
    """Weighted cumulative Tsallis residual entropy; large for more spread than Rayleigh."""
    return _standardised(x, tsallis(survivors(x), theta) / survivors(x))


@_entry(same_as="rayleigh_wctre")
def rayleigh_wctpe(x: Vector, theta: float = 2) -> Vector:
    """Weighted cumulative Tsallis past entropy."""
    return _standardised(x, tsallis(1 - survivors(x), theta) / survivors(x))


@_entry(same_as="rayleigh_wctre")
def rayleigh_wsex(x: Vector, first_interval: bool = True) -> Vector:
    """Weighted survival extropy."""
    return _standardised(x, -survivors(x), first_interval)


@_entry(same_as="rayleigh_wctre")
def rayleigh_wncex(x: Vector, first_interval: bool = True) -> Vector:
    """Weighted negative cumulative extropy."""
    return _standardised(x, 2 - survivors(x), first_interval)
