"""How the arguments of a SciPy function reach its form, and which samples a form computes.

SciPy's value for a sample with NaN, infinity or no spread depends on `nan_policy`, on its version
and on the last bit of a mean. Forms leave those replicates to SciPy itself, by guards.
"""

from __future__ import annotations

import functools
import importlib
import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._recording.control.paths import decline, require

Form = Callable[..., Any]

_FORMER_NAMES = {"mode": "method", "moment": "order"}
# For one finite sample, these make no difference.
_HARMLESS = {"axis": (None, 0, -1), "nan_policy": ("propagate", "omit", "raise")}
_LEAST_SPREAD = 1e-6  # of the mean: above its rounding even in float32
_LARGEST_VARIANCE = 1e140  # its square is finite, and so is the square of its inverse


def table(module: str, *forms: Form) -> dict[str, Form]:
    """Key each form by the function that it is named after, and give it that one's signature."""
    return {f"{module}.{form.__name__}": functools.partial(_call, module, form) for form in forms}


def installed(name: str, module: str = "scipy.stats") -> Any:
    """SciPy's own function. Whoever calls a form has imported SciPy already."""
    return getattr(importlib.import_module(module), name)


_signature = functools.cache(inspect.signature)


def _call(module: str, form: Form, /, *args: Any, **options: Any) -> Any:
    """The installed SciPy gives the order and the defaults, which differ between versions."""
    name, takes = form.__name__, _signature(form).parameters
    signature = _signature(installed(name, module))
    try:
        bound = signature.bind(*args, **{_FORMER_NAMES.get(k, k): v for k, v in options.items()})
    except TypeError as error:
        decline(f"it calls {name} with arguments that are not recorded ({error})")
    for key, value in bound.arguments.items():
        if key not in (*takes, "keepdims"):
            one_of(name, key, value, *_HARMLESS.get(key, [signature.parameters[key].default]))
    bound.apply_defaults()
    result = form(**{key: value for key, value in bound.arguments.items() if key in takes})
    if not bound.arguments.get("keepdims"):
        return result
    if not isinstance(result, np.generic | np.ndarray) or result.ndim:
        decline(f"it calls {name} with keepdims=True, which is not recorded")
    return np.atleast_1d(result)


def one_of(name: str, key: str, value: Any, *recorded: Any) -> Any:
    """The value of an argument, if it is among those that a form reproduces."""
    is_simple = isinstance(value, str | int | float | np.integer)
    if not any(value is other or (is_simple and value == other) for other in recorded):
        shown = f"{key}={value!r}" if is_simple else f"a value of {key}"
        decline(f"it calls {name} with {shown}, which is not recorded")
    return value


def floats(values: Any) -> Any:
    """A copy in float64, whether the values are recorded or fixed."""
    x = values if isinstance(values, np.ndarray | np.generic) else np.asarray(values)
    if isinstance(x, np.ma.MaskedArray) or not (x.dtype.kind in "biu" or x.dtype == float):
        decline(f"it calls SciPy on a masked array or one of {x.dtype}")
    return x.astype(float)


def vector(values: Any, least: int = 1) -> Any:
    x = floats(values)
    if x.ndim != 1:
        decline(f"it calls SciPy on an array of shape {x.shape}, and not on one sample")
    if x.size < least:
        decline(f"it calls SciPy on a sample of {x.size}, where {least} values are needed")
    return x


def sample(values: Any, least: int = 1) -> Any:
    """A vector of at least `least` values, guarded to be finite."""
    x = vector(values, least)
    require(np.isfinite(np.sum(x)))
    return x


def paired(first: Any, second: Any, least: int = 1) -> tuple[Any, Any]:
    x, y = sample(first, least), sample(second, least)
    if x.size != y.size:
        decline(f"it calls SciPy on pairs from samples of {x.size} and {y.size} values")
    return x, y


def groups(samples: Any, least: int = 1) -> list[Any]:
    if len(samples) < 2:
        decline("it calls a test of several samples on fewer than two")
    return [sample(x, least) for x in samples]


def require_spread(variance: Any, mean: Any) -> None:
    """Guard against a variance that is rounding alone, or whose powers leave the floats."""
    least = (_LEAST_SPREAD * mean) ** 2 + 1 / _LARGEST_VARIANCE
    require((variance > least) & (variance < _LARGEST_VARIANCE))


def centred(x: Any) -> tuple[Any, Any]:
    """The deviations from the mean and their mean square, guarded to have a spread."""
    mean = np.mean(x)
    deviations = x - mean
    variance = np.mean(deviations**2)
    require_spread(variance, mean)
    return deviations, variance
