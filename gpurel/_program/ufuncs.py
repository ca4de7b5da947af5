"""NumPy's and SciPy's ufuncs, written in the recorded operations."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._program import build
from gpurel._program.operations import BINARY, UNARY
from gpurel._program.traced import UFUNCS, Traced, apply, wrap

_COMPARISONS = ("less", "less_equal", "equal")


def primitive(op: str, *operands: Any) -> Traced:
    """Record one elementwise operation."""
    args = [wrap(operand) for operand in operands]
    logical = all(arg.boolean for arg in (args[1:] if op == "where" else args))
    if logical and op == "add":
        op = "maximum"  # as in NumPy, True + True is True
    boolean = op in _COMPARISONS or (logical and op in ("multiply", "minimum", "maximum", "where"))
    return apply(functools.partial(build.elementwise, op), *args, boolean=boolean)


def truth(x: Traced) -> Traced:
    """Whether each value differs from zero."""
    return x if x.boolean else _not(x == 0)


def _not(x: Traced) -> Traced:
    return primitive("equal", x, 0)


def _where(condition: Any, a: Any, b: Any) -> Any:
    return primitive("where", condition, a, b)


def _rint(x: Any) -> Any:
    low = np.floor(x)
    odd = low != 2 * np.floor(low / 2)
    return low + ((x - low > 0.5) | ((x - low == 0.5) & odd))


def _tanh(x: Any) -> Any:
    decay = np.expm1(-2 * abs(x))
    return np.sign(x) * -decay / (decay + 2)


def _bitwise(logical: Callable[..., Any]) -> Callable[..., Any]:
    def handler(*args: Traced) -> Any:
        if not all(arg.boolean for arg in args):
            raise TypeError("bitwise operators apply to truth values alone")
        return logical(*args)

    return handler


_DERIVED: dict[str, Callable[..., Any]] = {
    "negative": lambda x: -1.0 * x,
    "positive": lambda x: 1.0 * x,
    "fabs": abs,
    "square": lambda x: x * x,
    "reciprocal": lambda x: 1 / x,
    "float_power": lambda x, y: x**y,
    "cbrt": lambda x: np.sign(x) * abs(x) ** (1 / 3),
    "hypot": lambda x, y: np.sqrt(x * x + y * y),
    "log2": lambda x: np.log(x) / math.log(2),
    "log10": lambda x: np.log(x) / math.log(10),
    "exp2": lambda x: np.exp(x * math.log(2)),
    "logaddexp": lambda x, y: np.maximum(x, y) + np.log1p(np.exp(-abs(x - y))),
    "sinh": lambda x: (np.expm1(x) - np.expm1(-x)) / 2,
    "cosh": lambda x: (np.exp(x) + np.exp(-x)) / 2,
    "tanh": _tanh,
    "ceil": lambda x: -np.floor(-x),
    "trunc": lambda x: np.sign(x) * np.floor(abs(x)),
    "rint": _rint,
    "floor_divide": lambda x, y: np.floor(x / y),
    "remainder": lambda x, y: x - y * np.floor(x / y),
    "sign": lambda x: _where(x > 0, 1.0, _where(x < 0, -1.0, x)),
    "heaviside": lambda x, at: _where(x == 0, at, np.maximum(np.sign(x), 0.0)),
    "fmin": lambda x, y: _where((x < y) | np.isnan(y), x, y),
    "fmax": lambda x, y: _where((x > y) | np.isnan(y), x, y),
    "greater": lambda x, y: y < x,
    "greater_equal": lambda x, y: y <= x,
    "not_equal": lambda x, y: _not(x == y),
    "isnan": lambda x: _not(np.equal(x, x)),
    "isinf": lambda x: abs(x) == np.inf,
    "isfinite": lambda x: abs(x) < np.inf,
    "logical_not": _not,
    "logical_and": lambda x, y: truth(x) * truth(y),
    "logical_or": lambda x, y: truth(x) + truth(y),
    "logical_xor": lambda x, y: truth(x) != truth(y),
    "invert": _bitwise(np.logical_not),
    "bitwise_and": _bitwise(np.logical_and),
    "bitwise_or": _bitwise(np.logical_or),
    "bitwise_xor": _bitwise(np.logical_xor),
    "matmul": np.dot,
    "vecdot": np.dot,
    "xlogy": lambda x, y: _where((x == 0) & ~np.isnan(y), 0.0, x * np.log(y)),
    "xlog1py": lambda x, y: _where((x == 0) & ~np.isnan(y), 0.0, x * np.log1p(y)),
    "entr": lambda x: _where(x <= 0, _where(x == 0, 0.0, -np.inf), -x * np.log(x)),
    "expit": lambda x: 1 / (1 + np.exp(-x)),
    "logit": lambda x: np.log(x / (1 - x)),
}

UFUNCS.update({(op, "__call__"): functools.partial(primitive, op) for op in (*UNARY, *BINARY)})
UFUNCS.update({(name, "__call__"): handler for name, handler in _DERIVED.items()})
for _name, _reduce in {
    "add": "sum",
    "multiply": "prod",
    "minimum": "min",
    "maximum": "max",
}.items():
    UFUNCS[_name, "reduce"] = functools.partial(getattr(np, _reduce), axis=0)
UFUNCS["add", "accumulate"] = np.cumsum
UFUNCS["multiply", "accumulate"] = np.cumprod
