"""The cumulative residual extropy of systems, its bounds, and divergences built on it."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any, overload

import numpy as np

from gpurel import _checks, _quadrature
from gpurel._errors import InputError
from gpurel._formulas import xlogx
from gpurel._program.graph import Floats
from gpurel._sampling import families
from gpurel._sampling.laws import Law
from gpurel._types import Batch, Distribution, Elementwise, ExactComponent, Real, Values
from gpurel.systems._structures import (
    ListedSignature,
    Signature,
    System,
    check_signature,
    check_signatures,
    minimal_signature,
    order_densities,
    order_survivals,
    signature_distortion,
)


def _diverges(law: Law) -> InputError:
    return InputError(
        f"The integral diverges for {law.label} components. Use a law with a lighter tail."
    )


def _integral(integrand: Any, dist: Any) -> float:
    law = families.law(dist)
    value = _quadrature.integrate(lambda x: integrand(law, x), [law], 0, law.ends[1])
    if not math.isfinite(value):
        raise _diverges(law)
    return value


def _distortion(h: Any) -> Elementwise:
    return h if callable(h) else signature_distortion(h)


def distortion_crex(h: System, dist: Distribution = "exponential") -> float:
    """Return -1/2 of the integral of h(S)^2, for a distortion or a signature.

    Examples
    --------
    >>> round(gr.systems.distortion_crex(lambda v: v**2), 10)
    -0.125
    """
    h = _distortion(h)
    return -_integral(lambda law, x: h(law.sf(x)) ** 2, dist) / 2


def relative_crex(h1: System, h2: System, dist: Distribution = "exponential") -> float:
    """Return half the squared distance between the survival curves of two systems.

    Examples
    --------
    >>> round(gr.systems.relative_crex([1, 0], [0, 1]), 6)
    0.166667
    """
    h1, h2 = _distortion(h1), _distortion(h2)
    return _integral(lambda law, x: (h1(law.sf(x)) - h2(law.sf(x))) ** 2, dist) / 2


def _products(s: Floats, dist: Any, every_order: bool = False) -> tuple[Floats, float]:
    """The integrals of the products of the order statistics' survivals, from `start` on."""
    law, n = families.law(dist), s.shape[-1]
    nodes = _quadrature.panels(_quadrature.edges(law, min(1 / 8, n**-0.5)))
    curves = order_survivals(n, law.sf(nodes.x)) * np.sqrt(nodes.weights)[..., None]
    squares = np.sum(curves**2, axis=1)
    unresolved = squares[-1] > _quadrature.UNRESOLVED * squares.sum(axis=0)
    if unresolved[every_order | s.reshape(-1, n).any(axis=0)].any():
        raise _diverges(law)
    flat = curves.reshape(-1, n)
    return flat.T @ flat, nodes.start


def _distances(s: Floats, dist: Any, every_order: bool = False) -> Floats:
    products, _ = _products(s, dist, every_order)
    return (np.diag(products)[:, None] + np.diag(products)) / 2 - products


def _plain(values: Any) -> Any:
    return values if values.ndim else float(values)


@overload
def system_crex(s: ListedSignature, dist: Distribution = "exponential") -> float: ...
@overload
def system_crex(s: Batch, dist: Distribution = "exponential") -> Values: ...
def system_crex(s: ListedSignature | Batch, dist: Distribution = "exponential") -> float | Floats:
    """Return the CREx for one signature, or for an array of them. Lower means longer-lived.

    Examples
    --------
    >>> gr.systems.system_crex([[1, 0], [0, 1]]).round(4).tolist()
    [-0.125, -0.4583]
    """
    s = check_signatures(s)
    products, start = _products(s, dist)
    return _plain(-(np.sum(s @ products * s, axis=-1) + start) / 2)


@overload
def crex_jensen_bound(s: ListedSignature, dist: Distribution = "exponential") -> float: ...
@overload
def crex_jensen_bound(s: Batch, dist: Distribution = "exponential") -> Values: ...
def crex_jensen_bound(
    s: ListedSignature | Batch, dist: Distribution = "exponential"
) -> float | Floats:
    """Return the mean CREx of the order statistics, a lower bound of `system_crex`.

    Examples
    --------
    >>> round(gr.systems.crex_jensen_bound("1/3 2/3 0"), 10)
    -0.2
    """
    s = check_signatures(s)
    products, start = _products(s, dist)
    return _plain(-(s @ np.diag(products) + start) / 2)


@overload
def jcrex_divergence(s: ListedSignature, dist: Distribution = "exponential") -> float: ...
@overload
def jcrex_divergence(s: Batch, dist: Distribution = "exponential") -> Values: ...
def jcrex_divergence(
    s: ListedSignature | Batch, dist: Distribution = "exponential"
) -> float | Floats:
    """Return `system_crex` less `crex_jensen_bound`: zero just for k-out-of-n systems.

    It carries the unit of time and grows with irrelevant components.

    Examples
    --------
    >>> round(gr.systems.jcrex_divergence("1/3 2/3 0"), 6)
    0.016667
    """
    s = check_signatures(s)
    return _plain(np.sum(s @ _distances(s, dist) * s, axis=-1) / 2)


@overload
def delta_discrimination(s: ListedSignature, dist: Distribution = "exponential") -> float: ...
@overload
def delta_discrimination(s: Batch, dist: Distribution = "exponential") -> Values: ...
def delta_discrimination(
    s: ListedSignature | Batch, dist: Distribution = "exponential"
) -> float | Floats:
    """Return where a system lies between series (-1) and parallel (1).

    Examples
    --------
    >>> round(gr.systems.delta_discrimination("0 2/3 1/3"), 10)
    0.2
    """
    s = check_signatures(s)
    if s.shape[-1] < 2:
        raise InputError("Delta needs at least two components: one is both series and parallel.")
    distances = _distances(s, dist, every_order=True)
    return _plain(s @ (distances[0] - distances[-1]) / distances[0, -1])


def delta_precedes(s1: Signature, s2: Signature, dist: Distribution = "exponential") -> bool:
    """Say whether the first system precedes the second in the Delta ordering.

    Examples
    --------
    >>> gr.systems.delta_precedes("1/3 2/3 0", "0 2/3 1/3")
    True
    """
    first, second = (delta_discrimination(check_signature(s), dist) for s in (s1, s2))
    return bool(first <= second + 1e-12)


def system_crex_exact(s: Signature, dist: ExactComponent = "exponential") -> Fraction:
    """Return the CREx as a fraction, for standard exponential or uniform components.

    Examples
    --------
    >>> print(gr.systems.system_crex_exact([0, 0, 0, 1]))
    -1217/1680
    """
    dist = _checks.choice("component law", dist, ("exponential", "uniform"))
    shift = 3 if dist == "uniform" else 2
    c = np.array(minimal_signature(s), object)
    return -sum((term / (k + shift) for k, term in enumerate(np.convolve(c, c))), Fraction()) / 2


def crex_ratio_bounds(h: System, dist: Distribution = "exponential") -> tuple[float, float]:
    """Return a component's CREx times the greatest and the least of (h(v)/v)^2.

    Examples
    --------
    >>> [round(bound, 6) + 0 for bound in gr.systems.crex_ratio_bounds("0 2/3 1/3 0")]
    [-0.296296, 0.0]
    """
    from scipy.optimize import minimize_scalar

    h = _distortion(h)
    grid = np.append(np.geomspace(1e-100, 1e-3, 100, endpoint=False), np.linspace(1e-3, 1, 1000))

    def extreme(sign: int) -> float:
        values = sign * (h(grid) / grid) ** 2
        best = int(np.argmin(values))
        around = grid[max(best - 1, 0)], grid[min(best + 1, grid.size - 1)]
        refined = minimize_scalar(
            lambda v: sign * (h(v) / v) ** 2, bounds=around, options={"xatol": 1e-12}
        )
        found = sign * min(values[best], refined.fun)
        return float(found) if found > 1e-30 else 0.0

    component = distortion_crex(lambda v: v, dist)
    return extreme(-1) * component, extreme(1) * component + 0.0


def crex_density_bounds(
    h: System, f_min: Real = 0.0, f_max: Real = math.inf
) -> tuple[float, float]:
    """Bound the CREx by the least and greatest density of components whose support starts at 0.

    Examples
    --------
    >>> [round(bound, 6) for bound in gr.systems.crex_density_bounds("0 2/3 1/3 0", 0, 1)]
    [-inf, -0.169841]
    """
    if not (_checks.nonnegative("f_min", f_min) <= f_max and f_max > 0):
        raise InputError(f"The bounds need f_min <= f_max and f_max > 0, not {f_min} and {f_max}.")
    crex = distortion_crex(h, "uniform")
    return crex / float(f_min) if f_min else -math.inf, crex / float(f_max) + 0.0


def _jensen_gap(s: Floats, convex: Any, v: Floats) -> Floats:
    densities = order_densities(s.size, v)
    return convex(densities) @ s - convex(densities @ s)


def jensen_shannon_divergence(s: Signature) -> float:
    """Return the system's entropy less the mean entropy of the order statistics. It has no unit.

    Examples
    --------
    >>> round(gr.systems.jensen_shannon_divergence("0 2/3 1/3 0"), 6)
    0.098612
    """
    s = check_signature(s)
    return _integral(lambda law, v: _jensen_gap(s, xlogx, v), "uniform")


def jensen_extropy_divergence(s: Signature, dist: Distribution = "exponential") -> float:
    """Return the system's extropy less the mean extropy of the order statistics.

    Examples
    --------
    >>> round(gr.systems.jensen_extropy_divergence("0 2/3 1/3 0"), 6)
    0.038095
    """
    s = check_signature(s)
    return (
        _integral(lambda law, x: law.pdf(x) ** 2 * _jensen_gap(s, np.square, law.sf(x)), dist) / 2
    )
