"""Tabulates an inverse cumulative hazard as a piecewise polynomial, and checks the table.

Pieces are equal parts of each octave of z, so a float's own bits find its piece, and the polynomial
gives the lifetime itself. That needs no logarithm and no exponential, and allows negative values.
"""

from __future__ import annotations

import contextlib
import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gpurel._program import build
from gpurel._program.graph import Floats, Node
from gpurel._program.operations import SPLINE_OCTAVES, SPLINE_TERMS

Inverse = Callable[[Floats], Floats]

TOLERANCE = 2e-10  # at the points where the error peaks, which keeps it under 1e-9 everywhere
_NODES = np.cos(np.pi * (np.arange(SPLINE_TERMS) + 0.5) / SPLINE_TERMS) / 2
_PEAKS = np.array([-0.5, 0.0, 0.25, 0.5])
# A quantile function that works on 1 - p cannot tell closer chances apart, nor give remoter tails.
_BLUR, _TRUSTED = 1e-15, (2.0**-46, 2.0**5)


class Table(NamedTuple):
    coefficients: Floats
    bits: int  # the log2 of the pieces in an octave
    stretch: float = 1.0  # of z, which puts a kink on the edge of a piece

    def at(self, z: Node) -> Node:
        stretched = build.elementwise("multiply", build.constant(self.stretch), z)
        return build.spline(stretched, self.coefficients, self.bits)


def tabulate(inverse: Inverse) -> Table | None:
    """None if no table will do."""
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")  # SciPy complains of far tails; the check will judge them
        for attempt in (_refined, _around_flaws):
            # SciPy's generic root finder gives up in the far tails of some laws.
            with contextlib.suppress(ArithmeticError, ValueError, RuntimeError):
                if table := attempt(inverse):
                    return table
    return None


def _refined(inverse: Inverse, blur: float = 0.0) -> Table | None:
    for bits in (4, 6, 8):
        coefficients, errors = _fit(inverse, *_pieces(bits), blur)
        if (error := errors.max()) <= TOLERANCE:
            return Table(coefficients, bits)
        if not error <= TOLERANCE * 2.0 ** (SPLINE_TERMS * (8 - bits) + 6):
            break  # finer pieces cannot gain that much
    return None


def _around_flaws(inverse: Inverse) -> Table | None:
    """For a law with one kink, as Laplace's has, or whose far tails are computed roughly."""

    def trimmed(stretch: float) -> Inverse:
        return lambda z: inverse(np.clip(z, *_TRUSTED) / stretch)

    kink = _roughest_point(trimmed(1))
    width = 2.0 ** (np.floor(np.log2(kink)) - 4)
    stretch = np.floor(kink / width) * width / kink
    table = _refined(trimmed(stretch), _BLUR)
    return table and table._replace(stretch=float(stretch))


def _roughest_point(inverse: Inverse) -> float:
    middles, widths = _pieces(4)
    for _ in range(40):
        errors = _fit(inverse, middles, widths, _BLUR)[1]
        middle, width = middles[errors.argmax()], widths[errors.argmax()]
        if not errors.max() > TOLERANCE / 100:
            break
        middles, widths = middle + width * np.linspace(-0.5, 0.5, 9), np.full(9, width / 2)
    return float(middle)


def _pieces(bits: int) -> tuple[Floats, Floats]:
    """Their middles and widths."""
    octaves = np.repeat(2.0 ** np.array(SPLINE_OCTAVES), 2**bits)
    places = np.tile(np.arange(2**bits) + 0.5, len(SPLINE_OCTAVES))
    return octaves * (1 + places / 2**bits), octaves / 2**bits


def _fit(inverse: Inverse, middles: Floats, widths: Floats, blur: float) -> tuple[Floats, Floats]:
    """Each piece's polynomial, and its error beyond what a change of `blur` in chance explains."""
    values, exact = (inverse(middles[:, None] + widths[:, None] * t) for t in (_NODES, _PEAKS))
    # Products are summed by NumPy, not BLAS, whose threads would stay busy beside ours.
    solver = np.linalg.inv(np.vander(_NODES, increasing=True))
    coefficients = np.einsum("pn,tn->pt", values - values[:, :1], solver)
    coefficients[:, 0] += values[:, 0]
    fitted = np.einsum("pt,kt->pk", coefficients, np.vander(_PEAKS, SPLINE_TERMS, increasing=True))
    explained = np.ptp(exact, axis=1) / widths * np.exp(middles) * blur
    # A law that crosses zero is judged against its spread there.
    floor = np.ptp(inverse(np.array([0.3, 1.4]))) if exact.min() < 0 else 1e-290
    errors = (abs(fitted - exact) - explained[:, None]) / np.maximum(abs(exact), floor)
    return coefficients, errors.max(axis=1)
