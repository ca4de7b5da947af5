"""Tabulates an inverse cumulative hazard as a piecewise polynomial, and checks the table.

Pieces are equal parts of each octave of z, so a float's own bits find its piece, and the polynomial
gives the lifetime itself. That needs no logarithm and no exponential, and allows negative values.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable

import numpy as np

from gpurel._program.graph import Floats
from gpurel._program.operations import SPLINE_OCTAVES, SPLINE_TERMS

TOLERANCE = 2e-10  # at the points where the error peaks, which keeps it under 1e-9 everywhere
_NODES = np.cos(np.pi * (np.arange(SPLINE_TERMS) + 0.5) / SPLINE_TERMS) / 2
_PEAKS = np.array([-0.5, 0.0, 0.25, 0.5])


def tabulate(inverse: Callable[[Floats], Floats]) -> tuple[Floats, int] | None:
    """Return coefficients and the log2 of the pieces in an octave, or None if no table will do."""
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")  # SciPy complains of far tails; the check will judge them
        try:
            for bits in (4, 6, 8):
                coefficients, error = _fit(inverse, bits)
                if error <= TOLERANCE:
                    return coefficients, bits
                if not error <= TOLERANCE * 2.0 ** (SPLINE_TERMS * (8 - bits) + 6):
                    break  # finer pieces cannot gain that much
        except (ArithmeticError, ValueError, RuntimeError):
            pass  # SciPy's generic root finder gives up in the far tails of some laws
    return None


def _fit(inverse: Callable[[Floats], Floats], bits: int) -> tuple[Floats, float]:
    octaves = np.repeat(2.0 ** np.array(SPLINE_OCTAVES), 2**bits)[:, None]
    middles = np.tile(np.arange(2**bits) + 0.5, len(SPLINE_OCTAVES))[:, None]
    values, exact = (inverse(octaves * (1 + (middles + t) / 2**bits)) for t in (_NODES, _PEAKS))
    # Products are summed by NumPy, not BLAS, whose threads would stay busy beside ours.
    solver = np.linalg.inv(np.vander(_NODES, increasing=True))
    coefficients = np.einsum("pn,tn->pt", values - values[:, :1], solver)
    coefficients[:, 0] += values[:, 0]
    fitted = np.einsum("pt,kt->pk", coefficients, np.vander(_PEAKS, SPLINE_TERMS, increasing=True))
    # A law that crosses zero is judged against its spread there.
    floor = np.ptp(inverse(np.array([0.3, 1.4]))) if exact.min() < 0 else 1e-290
    return coefficients, float(np.max(abs(fitted - exact) / np.maximum(abs(exact), floor)))
