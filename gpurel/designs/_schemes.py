"""Schemes, and which ordinary order statistic each of their failures is.

If withdrawn units ran on, each observed failure would be one of the n order statistics. So every
criterion is a mixture with weights that are not negative, where the published sums alternate and
cancel. Failure i (from 0) has r units alive, for r in a band: ``r = n - i - j`` for j = 0..n-m.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from gpurel import _checks
from gpurel._engine import arrays
from gpurel._errors import InputError
from gpurel._formulas import Vector
from gpurel._program.graph import Floats
from gpurel._sampling.censoring import check_scheme
from gpurel._sampling.sample import at_risk
from gpurel._types import HasScheme, Scheme, Whole

Schemes = NDArray[np.int64]
ListedScheme: TypeAlias = str | Sequence[Whole] | HasScheme
SchemeRows: TypeAlias = NDArray[Any] | Sequence[Sequence[Whole] | NDArray[Any]]  # or one, in 1-D
MAX_UNITS = 800  # products in `next_weights` reach 1 / C(n, n/2), which must stay a normal double
_MAX_LISTED = 10**8
_BLOCK = 2**16


def check_size(n: Any, m: Any) -> tuple[int, int]:
    n = _checks.whole("n", n, 1, MAX_UNITS)
    return n, _checks.whole("The number of failures m", m, 1, n)


def check_schemes(schemes: Any) -> Schemes:
    """Return one scheme, or an array of them with one in each row."""
    many = isinstance(schemes, Sequence | np.ndarray) and not isinstance(schemes, str)
    if many and len(schemes) and np.ndim(schemes[0]):
        if len({len(row) for row in schemes[:_BLOCK]}) > 1:
            raise InputError(
                "Schemes that are evaluated together need the same number of failures."
            )
        rows = np.asarray(schemes)
        check_scheme(rows[0])
        if not ((rows >= 0) & (rows % 1 == 0)).all() or np.ptp(rows.sum(axis=1)):
            raise InputError(
                "Schemes need whole withdrawals, none negative, with one total for all."
            )
    else:
        rows = np.array(check_scheme(schemes))
    check_size(units(rows), rows.shape[-1])
    return rows.astype(np.int64, copy=False)


def units(schemes: Schemes) -> int:
    return int(np.atleast_2d(schemes)[0].sum()) + schemes.shape[-1]


def at_risk_counts(scheme: Scheme) -> Schemes:
    """Return the units on test just before each failure.

    Examples
    --------
    >>> gr.designs.at_risk_counts([1, 0, 1]).tolist()
    [5, 3, 2]
    """
    return at_risk(check_schemes(scheme))


def from_at_risk(counts: Any) -> Schemes:
    return -np.diff(counts, append=0, axis=-1) - 1


def blocks(n: int, m: int) -> Iterator[Schemes]:
    """Every scheme, some thousands at a time."""
    later = itertools.combinations(range(n - 1, 0, -1), m - 1)
    for start in range(0, total := math.comb(n - 1, m - 1), _BLOCK):
        size = min(_BLOCK, total - start)
        flat = np.fromiter(itertools.chain.from_iterable(itertools.islice(later, size)), np.int64)
        yield from_at_risk(np.column_stack([np.full(size, n), flat.reshape(size, m - 1)]))


def all_schemes(n: Whole, m: Whole) -> Schemes:
    """Return all C(n-1, m-1) schemes, one in each row.

    Examples
    --------
    >>> gr.designs.all_schemes(4, 2).tolist()
    [[0, 2], [1, 1], [2, 0]]
    """
    n, m = check_size(n, m)
    if (count := math.comb(n - 1, m - 1)) * m > _MAX_LISTED:
        raise InputError(f"There are {count:.3g} schemes, too many to list. Use optimal_design.")
    return np.concatenate(list(blocks(n, m)))


def alive(n: int, m: int, i: int) -> NDArray[np.int64]:
    """The band of r for failure i."""
    return np.arange(n - i, m - i - 1, -1)


def next_weights(weights: Vector, r: Vector, on_test: Vector) -> Vector:
    """Of r units alive `on_test` are watched, so a failure is seen with chance on_test/r."""
    missed = np.where(r > on_test, 1 - on_test / r, 1.0)
    reached = np.cumprod(missed) / missed
    return np.where(r >= on_test, reached * np.cumsum(weights / reached) * (on_test / r), 0.0)


def each_weights(on_test: Vector, n: int) -> Iterator[tuple[Any, Vector]]:
    """For each failure, its band and its chance of being each order statistic there."""
    m = on_test.size
    weights = 1.0 * (alive(n, m, 0) == n)
    for i in range(m):
        if i > 0:
            weights = next_weights(weights, alive(n, m, i), on_test[i])
        yield alive(n, m, i), weights


def rank_weights(scheme: Scheme) -> Floats:
    """Return p, where ``p[i, r - 1]`` is the chance that failure i comes with r of all n alive.

    Examples
    --------
    >>> gr.designs.rank_weights([1, 0, 1])[-1].round(10).tolist()
    [0.0, 0.5, 0.5, 0.0, 0.0]
    """
    counts = at_risk(check_schemes(check_scheme(scheme)))
    table = np.zeros((counts.size, counts[0]))
    for row, (r, weights) in zip(table, each_weights(counts, counts[0]), strict=True):
        row[r - 1] = weights
    return table


def mixtures(schemes: Schemes, each: Floats, last: Floats) -> Floats:
    """For each scheme, the expected sum of `each` over its failures, and `last` at the last one.

    Both are indexed by r - 1. The formula is recorded, so many schemes run on the tuned path.
    """
    n = units(schemes)

    def formula(on_test: Vector) -> Vector:
        total = 0.0
        for r, weights in each_weights(on_test, n):
            total = total + weights @ each[r - 1]
        return np.hstack([total + 0 * on_test[0], weights @ last[r - 1]])

    counts = at_risk(schemes)
    return formula(counts) if schemes.ndim == 1 else arrays.apply(formula, [counts])
