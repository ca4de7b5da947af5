"""Tests of the Weibull, lognormal and log-logistic laws, which are refitted to every sample."""

from __future__ import annotations

import functools
from collections.abc import Callable

import numpy as np

from gpurel import _checks
from gpurel._catalogue import takes
from gpurel._catalogue.entry import Refit
from gpurel._catalogue.registry import test
from gpurel._formulas import Vector
from gpurel._likelihood import goodness
from gpurel._likelihood.families import FAMILIES, LOGNORMAL, WEIBULL, Family
from gpurel._likelihood.rows import Rows, of_units

_REMEDY = "It needs three failures at positive times that differ."


def _enter(
    name: str, text: str, family: Family, of_rows: Callable[[Rows], Vector], source: str, tail: str
) -> None:
    def formula(time: Vector, event: Vector) -> Vector:
        return of_rows(of_units(time, event))

    formula.__name__ = formula.__qualname__ = name
    formula.__doc__ = text
    traits = {"takes": takes.CENSORED, "refit": Refit(family.name, of_rows), "remedy": _REMEDY}
    test(source, tail=tail, null=f"{family.name}:1", **traits)(formula)  # type: ignore[arg-type]


for _family in FAMILIES.values():
    for _name, _distance in goodness.DISTANCES.items():
        _enter(
            f"{_family.name}_{_name}",
            f"{str(_distance.formula.__doc__).removesuffix('.')}, for the {_family.title} law.",
            _family,
            functools.partial(goodness.refitted, _distance, _family),
            _distance.source,
            _distance.tail,
        )

for _family, _rival in ((WEIBULL, LOGNORMAL), (LOGNORMAL, WEIBULL)):
    _enter(
        f"{_family.name}_vs_{_rival.name}",
        f"The log-likelihood of the {_family.title} fit, less that of the {_rival.title}.",
        _family,
        functools.partial(goodness.log_ratio, _family, _rival),
        "Cox 1961; Dumonceaux and Antle 1973",
        "lower",
    )


def _log_spacings(x: Vector, n: int | None) -> Vector:
    """The gaps between log failure times, over nearly their means under a Weibull law."""
    n = x.size if n is None else _checks.whole("n", n, x.size)
    p = np.arange(1, x.size + 1) / (n + 1)
    v = -np.log1p(-p)
    means = np.log(v) + p * (v - 1) / (2 * (n + 2) * (1 - p) * v**2)
    return np.diff(np.log(np.where(x > 0, x, np.nan))) / np.diff(means)


_spacings = functools.partial(test, takes=takes.TYPE2, null="weibull:1", tail="both")


@_spacings("Tiku and Singh 1981")
def tiku_singh(x: Vector, n: int | None = None) -> Vector:
    """The trend in the normalised spacings of the log failure times, for the Weibull law."""
    spacings = _log_spacings(x, n)
    return 2 * np.arange(x.size - 2, -1, -1) @ spacings / ((x.size - 2) * spacings.sum())


@_spacings("Mann, Scheuer and Fertig 1973")
def mann_scheuer_fertig(x: Vector, n: int | None = None) -> Vector:
    """The later half's share of those normalised spacings, for the Weibull law."""
    spacings = _log_spacings(x, n)
    return spacings[x.size // 2 :].sum() / spacings.sum()
