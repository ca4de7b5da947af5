"""The survival and TTT curves as vector statistics, so that they can have bootstrap bands."""

from __future__ import annotations

from typing import Any

import numpy as np

from gpurel._catalogue.measure import at_ages, measure
from gpurel._errors import InputError
from gpurel._formulas import Vector, kaplan_meier, spacings
from gpurel._quadrature import integrate
from gpurel._sampling.laws import Law
from gpurel._types import Real, Reals

_FRACTIONS = tuple(k / 20 for k in range(1, 20))


def _ages(t: Any) -> Vector:
    if t is None:
        raise InputError(
            "survival needs its ages. Write survival:t=100, or survival(t=[100, 200])."
        )
    return at_ages(float, t)


@measure(
    "Kaplan and Meier 1958",
    population=lambda law, t=None: law.sf(_ages(t)),
    product_limit=True,
    accepts={"t": None},
)
def survival(x: Vector, event: Vector = None, *, t: Any = None) -> Vector:
    """The chance of outliving each age t."""
    passed = np.searchsorted(x, _ages(t), "right")
    return 1 - passed / x.size if event is None else np.append(1.0, kaplan_meier(event))[passed]


def _fractions(p: Any) -> Vector:
    p = at_ages(float, p)
    if np.max(p) > 1:
        raise InputError("p is a share of the failures, so it must lie in [0, 1].")
    return np.asarray(p)


def _true_ttt(law: Law, p: Any = _FRACTIONS) -> Any:
    until = np.vectorize(lambda share: integrate(law.sf, [law], 0, float(law.ppf(share))))
    return until(_fractions(p)) / integrate(law.sf, [law], 0, law.ends[1])


@measure("Barlow and Campo 1975", population=_true_ttt)
def ttt(x: Vector, p: Real | Reals = _FRACTIONS) -> Vector:
    """The scaled total time on test at each share p of the failures; by default 0.05 to 0.95."""
    position = _fractions(p) * x.size
    whole = np.minimum(np.floor(position), x.size - 1).astype(int)
    d = spacings(x)
    return (np.cumsum(d)[whole] - (whole + 1 - position) * d[whole]) / x.sum()
