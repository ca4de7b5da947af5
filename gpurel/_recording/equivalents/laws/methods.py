"""The methods of the common laws of scipy.stats: location, scale, and what lies off the support."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._recording.arrays.idioms.shapes import array
from gpurel._recording.arrays.stand_in import holds_stand_in
from gpurel._recording.control.paths import decline, require
from gpurel._recording.equivalents.laws.standard import LAWS, Law

_BELOW_AND_ABOVE = {
    "cdf": (0.0, 1.0),
    "sf": (1.0, 0.0),
    "logcdf": (-np.inf, 0.0),
    "logsf": (0.0, -np.inf),
    "pdf": (0.0, 0.0),
    "logpdf": (-np.inf, -np.inf),
}
_QUANTILES = "ppf", "isf"


def floats(value: Any) -> Any:
    """An argument in float64, whether it is recorded or fixed."""
    x: Any = array(value) if holds_stand_in(value) else np.asanyarray(value)
    if isinstance(x, np.ma.MaskedArray) or not (x.dtype.kind in "bi" or x.dtype == float):
        decline(f"it gives a law of SciPy's a masked array or one of {x.dtype}")
    return x.astype(float)[()]


def _bound(names: list[str], args: Any, options: dict[str, Any]) -> list[Any]:
    given = dict(zip(names, args, strict=False))
    values = {"loc": 0, "scale": 1, **given, **options}
    if len(args) > len(names) or given.keys() & options.keys() or values.keys() != set(names):
        decline(f"it calls a law of SciPy's with other arguments than {', '.join(names)}")
    return [floats(values[name]) for name in names]


def _if(valid: Any, value: Any) -> Any:
    return np.where(valid, value, np.nan)[()]


def _is_infinite(end: Any) -> bool:
    return type(end) is float and abs(end) == np.inf


def _at_point(law: Law, method: str, z: Any, shapes: list[Any]) -> Any:
    value, (low, high) = law.formulas[method](z, *shapes), law.support(*shapes)
    below, above = _BELOW_AND_ABOVE[method]
    is_density = method.endswith("pdf")
    is_closed = is_density and not law.is_open
    # At an infinite end, the formulas of the tails give the limits themselves.
    if not _is_infinite(low):
        value = np.where(z < low if is_closed else z <= low, below, value)
    if not _is_infinite(high) or (is_density and law.is_open):
        value = np.where(z > high if is_closed else z >= high, above, value)
    return value


def _quantile(law: Law, method: str, q: Any, shapes: list[Any]) -> Any:
    first, last = law.support(*shapes)[:: 1 if method == "ppf" else -1]
    end = np.where(q == 0, first, np.where(q == 1, last, np.nan))
    inside = (q > 0) & (q < 1)
    return np.where(inside, law.formulas[method](np.where(inside, q, 0.5), *shapes), end)


def _call(law: Law, method: str, /, *args: Any, **options: Any) -> Any:
    if "raise" in np.geterr().values():
        decline("it asks NumPy to raise floating-point errors")
    names = ["q" if method in _QUANTILES else "x", *law.shapes, "loc", "scale"]
    x, *shapes, loc, scale = _bound(names, args, options)
    # An invalid parameter becomes NaN, and the scale spreads that to every value.
    shapes = shapes if law.signed_shapes else [_if(shape > 0, shape) for shape in shapes]
    scale = _if(scale > 0, scale)
    for shape in shapes:
        require(~np.isinf(shape))  # some laws have a limit there
        scale = _if(~np.isnan(shape), scale)
    with np.errstate(all="ignore"):
        if method in _QUANTILES:
            return (_quantile(law, method, x, shapes) * scale + loc)[()]
        z = (x - loc) / scale
        value = _at_point(law, method, z, shapes)
        if method.endswith("pdf"):
            value = value / scale if method == "pdf" else value - np.log(scale)
        return value[()]


FORMS: dict[str, Callable[..., Any]] = {
    f"scipy.stats.{name}.{method}": functools.partial(_call, law, method)
    for name, law in LAWS.items()
    for method in (*_BELOW_AND_ABOVE, *_QUANTILES)
    if method in law.formulas
}
