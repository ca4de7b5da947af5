"""Tests of uniformity on [0, 1]."""

from __future__ import annotations

import functools

import numpy as np

from gpurel._catalogue.registry import test
from gpurel._data.containers import holds_events
from gpurel._data.lifetimes import Lifetimes
from gpurel._engine.arrays import to_host
from gpurel._errors import InputError
from gpurel._formulas import Vector, gaps, ranks, survivors, vasicek, xlogx
from gpurel._types import Data, FloatArray

_THESIS = "Chakraborty 2023"
_entry = functools.partial(test, null="uniform")


def strip_endpoints(x: Data) -> FloatArray:
    """Map a sample with unknown ends to one of size n - 2 on [0, 1], uniform if it was.

    Examples
    --------
    >>> gr.stats.strip_endpoints([10, 12, 15, 19, 20]).tolist()
    [0.2, 0.5, 0.9]
    """
    x = np.sort(to_host(Lifetimes(x) if holds_events(x) else x))
    if x.ndim != 1 or x.size < 5 or not np.isfinite(x).all() or x[0] == x[-1]:
        raise InputError("Give at least 5 finite values that are not all equal.")
    return (x[1:-1] - x[0]) / (x[-1] - x[0])


def _extropy_weights(x: Vector) -> Vector:
    return 1 - (ranks(x)[:-1] / x.size) ** 2


def _distances(x: Vector) -> tuple[Vector, Vector]:
    excess = ranks(x) / x.size - x
    return excess.max(), 1 / x.size - excess.min()


@_entry(_THESIS, tail="both")
def wncex_uniform(x: Vector) -> Vector:
    """Weighted negative cumulative extropy, without the first interval."""
    return _extropy_weights(x) / 4 @ np.diff(x**2)


@_entry(_THESIS, tail="both")
def ncex_uniform(x: Vector) -> Vector:
    """Negative cumulative extropy, without the first interval."""
    return _extropy_weights(x) / 2 @ np.diff(x)


@_entry(_THESIS, tail="both")
def cre_uniform(x: Vector) -> Vector:
    """Cumulative residual entropy."""
    return -xlogx(survivors(x)) @ gaps(x)


@_entry(_THESIS, tail="upper")
def order_deviation_uniform(x: Vector) -> Vector:
    """The mean squared distance of the order statistics from their expectations."""
    return np.mean((x - ranks(x) / (x.size + 1)) ** 2)


@_entry("Vasicek 1976", tail="lower", limit=-np.inf)
def vasicek_uniform(x: Vector, m: int | None = None) -> Vector:
    """Vasicek's entropy, which is largest for the uniform law."""
    return vasicek(x, m)


@_entry("Kolmogorov 1933", tail="upper")
def ks_uniform(x: Vector) -> Vector:
    """The largest distance from the uniform law."""
    return np.maximum(*_distances(x))


@_entry("Kuiper 1960", tail="upper")
def kuiper_uniform(x: Vector) -> Vector:
    """The largest distances above and below the uniform law, added."""
    return np.add(*_distances(x))


@_entry("Stephens 1974", tail="upper")
def cvm_uniform(x: Vector) -> Vector:
    """The Cramer-von Mises distance from the uniform law."""
    return 1 / (12 * x.size) + np.sum((x - (ranks(x) - 0.5) / x.size) ** 2)


@_entry("Stephens 1974", tail="upper", limit=np.inf)
def ad_uniform(x: Vector) -> Vector:
    """The Anderson-Darling distance from the uniform law."""
    weights = (2 * ranks(x) - 1) / x.size
    return -x.size - weights @ np.log(x) - weights[::-1] @ np.log1p(-x)
