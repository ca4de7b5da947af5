"""What the families of special functions share."""

from __future__ import annotations

import math
import sys
from collections.abc import Sequence
from typing import Any

from gpurel._program import build
from gpurel._program.traced import Traced, apply, wrap
from gpurel._program.ufuncs import primitive

LOG_OF_LARGEST = math.log(sys.float_info.max)


def where(condition: Any, a: Any, b: Any) -> Any:
    return primitive("where", condition, a, b)


def polynomial(x: Any, coefficients: Sequence[float]) -> Any:
    return apply(lambda node: build.polynomial(node, coefficients), wrap(x))


def by_precision(double: float, single: float) -> Any:
    """One number in float64, and another in float32."""
    return Traced(build.by_precision(double, single), ())


def is_negative(x: Any) -> Any:
    """As ``x < 0``, but true of -0.0 too."""
    return x + 1 / x < 0
