"""Path sets, signatures and distortions."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gpurel import _checks
from gpurel._errors import InputError, warn
from gpurel._program.graph import Floats
from gpurel._types import Column, Elementwise, Real, Values, Whole

Paths: TypeAlias = str | Iterable[Iterable[Whole]]
ListedSignature: TypeAlias = str | Sequence[Real] | Column  # "0 2/3 1/3", or [0, 0.5, 0.5]
Signature: TypeAlias = ListedSignature | NDArray[Any]
System: TypeAlias = Signature | Elementwise  # a function is its distortion
Distortion: TypeAlias = Callable[[ArrayLike], Values]
MAX_COMPONENTS = 25  # a structure is tabulated on all 2**n states
MAX_SIGNATURE = 1_000
_MAX_PATHS = 1_000_000


def check_paths(
    paths: Any, n: Whole | None, limit: int = MAX_COMPONENTS
) -> tuple[list[set[int]], int]:
    """Return path sets and the number of components. Text is ``12 34`` or ``1,2 3,4``."""
    if isinstance(paths, str):
        words = re.split(r"[\s;]+", re.sub(r"\s*,\s*", ",", paths).strip("; \t"))
        if not all(re.fullmatch(r"[0-9]{1,40}(,[0-9]{1,9})*", word) for word in words):
            raise InputError(
                f"Cannot read the paths {paths!r}. Write them as '12 34' or '1,2 3,4'."
            )
        paths = [map(int, word.split(",") if "," in paths else word) for word in words]
    try:
        sets = [{_checks.whole("A component's number", c) for c in path} for path in paths]
    except TypeError:
        raise InputError("Give the paths as a list of sets, such as [{1, 2}, {3, 4}].") from None
    if not sets or not all(sets):
        raise InputError("A system needs at least one path, and no path may be empty.")
    highest = max(map(max, sets))
    n = highest if n is None else _checks.whole("n", n)
    if highest > n:
        raise InputError(
            f"A path names component {highest}, but n is {n}. Number them from 1 to n."
        )
    if n > limit:
        raise InputError(
            f"{n} components are too many: the work doubles with each, and the limit is {limit}. "
            "Merge modules into single components, or give the signature itself."
        )
    return sets, n


def working_states(paths: list[set[int]], n: int) -> Any:
    """Whether the system works, for each bit mask of working components."""
    works = np.zeros(2**n, bool)
    works[[sum(1 << (c - 1) for c in path) for path in paths]] = True
    for bit in range(n):
        halves = works.reshape(-1, 2, 2**bit)
        halves[:, 1] |= halves[:, 0]
    return works


def signature_from_paths(paths: Paths, n: Whole | None = None) -> tuple[Fraction, ...]:
    """Return Samaniego's (1985) signature, exactly, for at most 25 components.

    Examples
    --------
    >>> [str(share) for share in gr.systems.signature_from_paths([{1, 2}, {3, 4}], 4)]
    ['0', '2/3', '1/3', '0']
    """
    sets, n = check_paths(paths, n)
    works = working_states(sets, n)
    halves = (works.reshape(-1, 2, 2**bit) for bit in range(n))
    if idle := [c for c, half in enumerate(halves, 1) if np.array_equal(half[:, 0], half[:, 1])]:
        warn(f"Components {idle} lie in no minimal path. They change the signature and JCREx.")
    sizes = np.bitwise_count(np.arange(2**n, dtype=np.uint32))[works]
    shares = [
        Fraction(int(np.count_nonzero(sizes == k)), math.comb(n, k)) for k in range(n, -1, -1)
    ]
    return tuple(more - fewer for more, fewer in itertools.pairwise(shares))


def check_signatures(s: Any) -> Floats:
    """Return one signature, or an array of them along the last axis, as floats."""
    try:
        shares = np.array(
            list(map(Fraction, s.replace(",", " ").split())) if isinstance(s, str) else s, float
        )
    except (TypeError, ValueError, ArithmeticError):
        shares = np.full(1, np.nan)
    if not (
        shares.ndim
        and shares.size
        and (shares >= 0).all()
        and (abs(shares.sum(-1) - 1) < 1e-9).all()
    ):
        raise InputError(
            "A signature is a list of shares, none negative, that add up to 1, such as 0,2/3,1/3."
        )
    _checks.whole("The length of a signature", shares.shape[-1], 1, MAX_SIGNATURE)
    return shares


def check_signature(s: Any) -> Floats:
    shares = check_signatures(s)
    if shares.ndim > 1:
        raise InputError("Give one signature here, not an array of them.")
    return shares


def order_survivals(n: int, v: Any) -> Floats:
    """Along a new last axis, the chance that failure i is still to come at component survival v."""
    from scipy.special import betainc

    i = np.arange(1, n + 1)
    return betainc(n - i + 1, i, np.asarray(v, float)[..., None])


def order_densities(n: int, v: Any) -> Floats:
    """The derivatives of `order_survivals`."""
    from scipy.special import betaln, xlog1py, xlogy

    i, v = np.arange(1, n + 1), np.asarray(v, float)[..., None]
    return np.exp(xlogy(n - i, v) + xlog1py(i - 1, -v) - betaln(n - i + 1, i))


def signature_distortion(s: Signature) -> Distortion:
    """Return h for independent components, such that the system's survival is h(S).

    Examples
    --------
    >>> float(gr.systems.signature_distortion([1, 0])(0.5))
    0.25
    """
    shares = check_signature(s)
    return lambda v: np.sum(order_survivals(shares.size, v) * shares, axis=-1)


def minimal_signature(s: Signature) -> tuple[Fraction, ...]:
    """Return the exact c with h(v) = sum of c_j v^j for j = 1..n. In floats these sums cancel.

    Examples
    --------
    >>> [int(c) for c in gr.systems.minimal_signature("0 1/5 3/5 1/5 0")]
    [0, 2, 2, -5, 2]
    """
    floats = check_signature(s)
    given: Any = floats if isinstance(s, str) else s
    shares = [
        x if isinstance(x, Fraction) else Fraction(float(x)).limit_denominator(10**9) for x in given
    ]
    n = len(shares)
    counts = [math.comb(n, k) * sum(shares[n - k :], Fraction()) for k in range(n + 1)]
    return tuple(
        sum(
            ((-1) ** (j - k) * math.comb(n - k, j - k) * counts[k] for k in range(j + 1)),
            Fraction(),
        )
        for j in range(1, n + 1)
    )


def component_redundancy(paths: Paths, n: Whole | None = None) -> list[set[int]]:
    """Return the paths when each component c has an active spare, numbered c + n.

    Examples
    --------
    >>> gr.systems.component_redundancy([{1, 2}], 2)
    [{1, 2}, {1, 4}, {2, 3}, {3, 4}]
    """
    sets, n = check_paths(paths, n)
    if sum(2 ** len(path) for path in sets) > _MAX_PATHS:
        raise InputError("That would give over a million paths. Use a system with shorter paths.")
    return [
        set(way) for path in sets for way in itertools.product(*((c, c + n) for c in sorted(path)))
    ]


def system_redundancy(paths: Paths, n: Whole | None = None) -> list[set[int]]:
    """Return the paths when the whole system has an active spare, numbered from n + 1.

    Examples
    --------
    >>> gr.systems.system_redundancy([{1, 2}], 2)
    [{1, 2}, {3, 4}]
    """
    sets, n = check_paths(paths, n)
    return sets + [{c + n for c in path} for path in sets]
