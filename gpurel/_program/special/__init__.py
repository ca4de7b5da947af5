"""Special functions, each a formula over the recorded operations, so every backend has them.

A formula serves float64 and float32 alike. Both arms of a ``where`` are always computed, so the
pieces are few and their polynomials long.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from gpurel._program.special import circular, gamma, incomplete, logarithmic, normal
from gpurel._program.traced import UFUNCS, Traced

# Where a formula is known to give NumPy's or SciPy's value, for those that do not everywhere.
RANGES: dict[str, Callable[..., Any]] = {
    **circular.RANGES,
    **gamma.RANGES,
    **incomplete.RANGES,
    **logarithmic.RANGES,
}


def _on_numbers(formula: Callable[..., Any]) -> Callable[..., Any]:
    """Truth values add up differently."""
    return lambda *args: formula(*(Traced(x.node, x.shape, column=x.column) for x in args))


for _family in (circular, gamma, incomplete, logarithmic, normal):
    UFUNCS.update({(name, "__call__"): _on_numbers(f) for name, f in _family.FORMULAS.items()})
