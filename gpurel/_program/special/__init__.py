"""Special functions, each a formula over the recorded operations, so every backend has them.

A formula serves float64 and float32 alike. Both arms of a ``where`` are always computed, so the
pieces are few and their polynomials long.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from gpurel._program.special import circular, gamma, incomplete, logarithmic, normal
from gpurel._program.traced import UFUNCS, Traced


def _on_numbers(formula: Callable[..., Any]) -> Callable[..., Any]:
    """Truth values add up differently."""
    return lambda *args: formula(*(Traced(x.node, x.shape, column=x.column) for x in args))


FORMULAS = {
    name: _on_numbers(formula)
    for family in (circular, gamma, incomplete, logarithmic, normal)
    for name, formula in family.FORMULAS.items()
}
# Where a formula is known to give NumPy's or SciPy's value, for those that do not everywhere.
RANGES = {
    name: _on_numbers(condition)
    for family in (circular, gamma, incomplete, logarithmic)
    for name, condition in family.RANGES.items()
}

UFUNCS.update({(name, "__call__"): formula for name, formula in FORMULAS.items()})
