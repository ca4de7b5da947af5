"""The fits that SciPy solves in closed form. Where it raises, or searches, a guard calls it."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._recording.arrays.numbers import number
from gpurel._recording.control.paths import decline, require
from gpurel._recording.equivalents.laws.methods import floats

_LEAST_SHAPE = 1e-6  # below it, SciPy's check of a lognormal shape may turn on rounding


def _norm(x: Any, floc: Any, fscale: Any) -> tuple[Any, ...]:
    loc = np.mean(x) if floc is None else floc
    return loc, np.sqrt(np.mean((x - loc) ** 2)) if fscale is None else fscale


def _python_floats(*values: Any) -> tuple[Any, ...]:
    """Unlike NumPy's, these raise an error on division by zero."""
    return tuple(number(floats(value)) for value in values)


def _start(x: Any, floc: Any) -> Any:
    if floc is None:
        return np.min(x)
    require(np.min(x) >= floc)
    return floc


def _expon(x: Any, floc: Any, fscale: Any) -> tuple[Any, ...]:
    loc = _start(x, floc)
    return _python_floats(loc, np.mean(x) - loc if fscale is None else fscale)


def _uniform(x: Any, floc: Any, fscale: Any) -> tuple[Any, ...]:
    if fscale is None:
        loc = _start(x, floc)
        return _python_floats(loc, np.max(x) - loc)
    slack = fscale - np.ptp(x)
    require(slack >= 0)
    return _python_floats(np.min(x) - slack / 2, fscale)


def _laplace(x: Any, floc: Any, fscale: Any) -> tuple[Any, ...]:
    loc = np.median(x) if floc is None else floc
    return loc, np.mean(abs(x - loc)) if fscale is None else fscale


def _excess(x: Any, floc: Any) -> Any:
    if floc is None:
        decline("it fits a location that SciPy has to search for (a fit with floc= is recorded)")
    require(np.min(x) > floc)
    return x - floc


def _rayleigh(x: Any, floc: Any, fscale: Any) -> tuple[Any, ...]:
    return floc, np.sqrt(np.mean(_excess(x, floc) ** 2) / 2)


def _lognorm(x: Any, floc: Any, fscale: Any) -> tuple[Any, ...]:
    logarithms = np.log(_excess(x, floc))
    scale = np.exp(np.mean(logarithms)) if fscale is None else fscale
    require(scale > 0)
    shape = np.sqrt(np.mean((logarithms - np.log(scale)) ** 2))
    require(shape > _LEAST_SHAPE)
    return shape, floc, scale


def _fit(solve: Callable[..., Any], data: Any, /, *guesses: Any, **options: Any) -> Any:
    floc, fscale = options.pop("floc", None), options.pop("fscale", None)
    method = options.pop("method", "mle")
    if guesses or options or method not in ("mle", "MLE"):
        decline("it fits a law with more arguments than floc= or fscale=")
    if floc is not None and fscale is not None:
        decline("it fits a law with both floc= and fscale=")
    x = floats(data)
    fixed = [floats(value) for value in (floc, fscale) if value is not None]
    if x.ndim != 1 or not x.size or any(value.ndim for value in fixed):
        decline("it fits a law to something else than one sample")
    require(np.isfinite(np.sum(x)))
    return solve(x, floc, fscale)


FORMS: dict[str, Callable[..., Any]] = {
    f"scipy.stats.{solve.__name__[1:]}.fit": functools.partial(_fit, solve)
    for solve in (_norm, _expon, _uniform, _laplace, _rayleigh, _lognorm)
}
