"""Systems of dependent components."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel import _checks
from gpurel._errors import InputError
from gpurel._program.graph import Floats
from gpurel._types import Elementwise, Real, Values, Whole
from gpurel.systems._structures import Distortion, Paths, check_paths, working_states

Copula = Callable[[Floats], Values]
_MAX_COMPONENTS = 20  # the terms alternate in sign, and past this they cancel


def copula_distortion(paths: Paths, n: Whole | None, copula: Elementwise) -> Distortion:
    """Return the distortion when `copula`, a function of ``(..., n)`` arrays, joins the survivals.

    Examples
    --------
    >>> h = gr.systems.copula_distortion([{1, 2}], 2, gr.systems.fgm_copula(1))
    >>> float(h(0.5))
    0.3125
    """
    sets, n = check_paths(paths, n, _MAX_COMPONENTS)
    if not callable(copula):
        raise InputError("The copula must be a function, such as fgm_copula(0.5).")
    # Moebius inversion of the structure is inclusion and exclusion with equal unions merged.
    weights = working_states(sets, n).astype(np.int64)
    for bit in range(n):
        halves = weights.reshape(-1, 2, 2**bit)
        halves[:, 1] -= halves[:, 0]
    unions = np.flatnonzero(weights)
    weights = weights[unions]
    if getattr(copula, "exchangeable", False):
        weights = np.bincount(np.bitwise_count(unions), weights, n + 1)
        unions = 2 ** np.arange(n + 1) - 1
    members = (unions[:, None] >> np.arange(n)) & 1 == 1

    def distortion(v: Any) -> Any:
        v = np.asarray(v, float)[..., None]
        return sum(
            w * copula(np.where(row, v, 1.0)) for w, row in zip(weights, members, strict=True) if w
        )

    return distortion


def _exchangeable(copula: Copula) -> Copula:
    copula.exchangeable = True  # type: ignore[attr-defined]
    return copula


def fgm_copula(a: Real) -> Copula:
    """Return the Farlie-Gumbel-Morgenstern copula, prod(u) (1 + a prod(1 - u)), for |a| <= 1.

    Examples
    --------
    >>> float(gr.systems.fgm_copula(0)(np.array([0.5, 0.5])))
    0.25
    """
    if abs(_checks.number("a", a)) > 1:
        raise InputError(f"The FGM copula needs a from -1 to 1, not {a}.")
    return _exchangeable(lambda u: np.prod(u, axis=-1) * (1 + a * np.prod(1 - u, axis=-1)))


def clayton_copula(theta: Real) -> Copula:
    """Return Clayton's copula. A larger theta is stronger dependence; Chakraborty's a is 1/theta.

    Examples
    --------
    >>> round(float(gr.systems.clayton_copula(1)(np.array([0.5, 0.5]))), 6)
    0.333333
    """
    theta = _checks.positive("theta", theta)

    def copula(u: Any) -> Any:
        least = np.min(u, axis=-1)  # factored out, so that no power overflows
        with np.errstate(all="ignore"):
            total = (
                np.sum((least[..., None] / u) ** theta, axis=-1) - (u.shape[-1] - 1) * least**theta
            )
            return np.where(least > 0, least * total ** (-1 / theta), 0.0)

    return _exchangeable(copula)
