"""The laws of scipy.stats at location 0 and scale 1, within their supports.

Where SciPy's arrangement of a formula cancels or overflows, so does this one: the value that counts
is the one that the user's function gives.
"""

from __future__ import annotations

import importlib
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy import exp, expm1, log, log1p

from gpurel._recording.control.paths import require

Formula = Callable[..., Any]

_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


class _Special:
    """scipy.special, imported on first use."""

    def __getattr__(self, name: str) -> Any:
        return getattr(importlib.import_module("scipy.special"), name)


sc = _Special()


class Law:
    """Each formula takes a point, or a probability, and then the shapes. It is NaN at NaN."""

    def __init__(
        self,
        shapes: str = "",
        support: tuple[float, float] | Formula = (0.0, np.inf),
        *,
        is_open: bool = False,
        signed_shapes: bool = False,
        **formulas: Formula,
    ) -> None:
        self.shapes = shapes.split()
        self.support = support if callable(support) else lambda *shapes: support
        self.is_open = is_open  # whether the density is 0 at the ends
        self.signed_shapes = signed_shapes
        self.formulas: dict[str, Formula] = {
            "pdf": lambda *args: exp(self.formulas["logpdf"](*args)),
            "logpdf": lambda *args: log(self.formulas["pdf"](*args)),
            "sf": lambda *args: 1 - self.formulas["cdf"](*args),
            "logcdf": lambda *args: self._logarithm("cdf", "sf", *args),
            "logsf": lambda *args: self._logarithm("sf", "cdf", *args),
            "isf": lambda q, *shapes: self.formulas["ppf"](1 - q, *shapes),
            **formulas,
        }

    def _logarithm(self, tail: str, other: str, *args: Any) -> Any:
        p = self.formulas[tail](*args)
        return np.where(p < 0.5, log(p), log1p(-self.formulas[other](*args)))


def _is_fixed(value: Any) -> bool:
    return type(value) in (np.float64, np.ndarray)


def _power(x: Any, c: Any) -> Any:
    """For x >= 0. A recorded exponent would call the C library for each value."""
    return x**c if _is_fixed(c) else exp(sc.xlogy(c, x))


def _log1p_over(c: Any, x: Any) -> Any:
    return np.where(c == 0, x, log1p(c * x) / c)


def _expm1_over(c: Any, x: Any) -> Any:
    return np.where(c == 0, x, expm1(c * x) / c)


def _symmetric(shapes: str = "", **formulas: Formula) -> Law:
    mirrored: dict[str, Formula] = {
        "sf": lambda x, *shapes: formulas["cdf"](-x, *shapes),
        "isf": lambda q, *shapes: -formulas["ppf"](q, *shapes),
    }
    if "logcdf" in formulas:
        mirrored["logsf"] = lambda x: formulas["logcdf"](-x)
    return Law(shapes, (-np.inf, np.inf), **mirrored, **formulas)  # type: ignore[arg-type]


def _from_hazard(shapes: str, hazard: Formula, inverse: Formula, **others: Any) -> Law:
    """The law with this cumulative hazard."""
    formulas: dict[str, Any] = {
        "cdf": lambda *args: -expm1(-hazard(*args)),
        "sf": lambda *args: exp(-hazard(*args)),
        "logsf": lambda *args: -hazard(*args),
        "ppf": lambda q, *shapes: inverse(-log1p(-q), *shapes),
        "isf": lambda q, *shapes: inverse(-log(q), *shapes),
    }
    return Law(shapes, **{**formulas, **others})


def _from_reversed_hazard(shapes: str, hazard: Formula, inverse: Formula, **others: Any) -> Law:
    """The law for which `hazard` is -log(cdf)."""
    formulas: dict[str, Any] = {
        "cdf": lambda *args: exp(-hazard(*args)),
        "sf": lambda *args: -expm1(-hazard(*args)),
        "logcdf": lambda *args: -hazard(*args),
        "ppf": lambda q, *shapes: inverse(-log(q), *shapes),
        "isf": lambda q, *shapes: inverse(-log1p(-q), *shapes),
    }
    return Law(shapes, **{**formulas, **others})


def _unless_underflow(hazard: Any) -> Any:
    """-hazard, for the laws of which SciPy takes the logarithm of exp(-hazard)."""
    require(~(abs(hazard - 727) < 19))  # where that is subnormal, and has lost digits
    return np.where(hazard > 727, -np.inf, -hazard)


def _weibull_pdf(x: Any, c: Any) -> Any:
    return c * _power(x, c - 1) * exp(-_power(x, c))


def _weibull_logpdf(x: Any, c: Any) -> Any:
    return log(c) + sc.xlogy(c - 1, x) - _power(x, c)


def _fisk_pdf(x: Any, c: Any) -> Any:
    return np.where(x == 0, c * _power(x, c - 1), c * _power(x, -c - 1) / (1 + _power(x, -c)) ** 2)


def _fisk_logpdf(x: Any, c: Any) -> Any:
    inside = (-c - 1) * log(x) - 2 * log1p(_power(x, -c))
    return log(c) + np.where(x == 0, sc.xlogy(c - 1, x), inside)


def _logistic_ppf(q: Any) -> Any:
    """Unlike the logarithm of the odds, this keeps its digits near 1/2."""
    return np.sign(q - 0.5) * log1p(abs(2 * q - 1) / np.minimum(q, 1 - q))


def _cauchy_logpdf(x: Any) -> Any:
    larger, smaller = np.maximum(abs(x), 1), np.minimum(abs(x), 1)
    return -math.log(math.pi) - 2 * log(larger) - log1p((smaller / larger) ** 2)


def _cauchy_ppf(q: Any) -> Any:
    return np.sign(q - 0.5) / np.tan(math.pi * np.minimum(q, 1 - q))


def _student_logpdf(x: Any, df: Any) -> Any:
    if _is_fixed(df):  # SciPy's own betaln cancels when df is large
        constant = log(sc.poch(df / 2, 0.5) / math.sqrt(math.pi))
    else:
        constant = -sc.betaln(df / 2, 0.5)
    return constant - log(df) / 2 - (df + 1) / 2 * log1p(x * x / df)


def _fisher_logpdf(x: Any, m: Any, n: Any) -> Any:
    constant = m / 2 * log(m) + n / 2 * log(n) - sc.betaln(m / 2, n / 2)
    return constant + sc.xlogy(m / 2 - 1, x) - (m + n) / 2 * log(n + m * x)


_LINE = -np.inf, np.inf
LAWS = {
    "norm": _symmetric(
        pdf=lambda x: exp(-0.5 * (x * x)) / math.sqrt(2 * math.pi),
        logpdf=lambda x: -0.5 * (x * x) - _LOG_ROOT_TWO_PI,
        cdf=lambda x: sc.ndtr(x),
        logcdf=lambda x: sc.log_ndtr(x),
        ppf=lambda q: sc.ndtri(q),
    ),
    "logistic": _symmetric(
        logpdf=lambda x: -abs(x) - 2 * log1p(exp(-abs(x))),
        cdf=lambda x: sc.expit(x),
        logcdf=lambda x: sc.log_expit(x),
        ppf=_logistic_ppf,
    ),
    "laplace": _symmetric(
        pdf=lambda x: 0.5 * exp(-abs(x)),
        cdf=lambda x: np.where(x > 0, 1 - 0.5 * exp(-abs(x)), 0.5 * exp(-abs(x))),
        ppf=lambda q: np.where(q > 0.5, -1.0, 1.0) * log(2 * np.minimum(q, 1 - q)),
    ),
    "cauchy": _symmetric(
        pdf=lambda x: 1 / math.pi / (1 + x * x),
        logpdf=_cauchy_logpdf,
        cdf=lambda x: np.arctan2(1.0, -x) / math.pi,
        ppf=_cauchy_ppf,
    ),
    "t": _symmetric(
        "df",
        logpdf=_student_logpdf,
        cdf=lambda x, df: sc.stdtr(df, x),
        ppf=lambda q, df: sc.stdtrit(df, q),
    ),
    "expon": _from_hazard("", lambda x: x, lambda h: h, logpdf=lambda x: -x),
    "weibull_min": _from_hazard(
        "c", _power, lambda h, c: _power(h, 1 / c), pdf=_weibull_pdf, logpdf=_weibull_logpdf
    ),
    "rayleigh": _from_hazard(
        "",
        lambda x: 0.5 * x * x,
        lambda h: np.sqrt(2 * h),
        is_open=True,
        logpdf=lambda x: log(x) - 0.5 * x * x,
    ),
    "gumbel_l": _from_hazard("", exp, log, support=_LINE, logpdf=lambda x: x - exp(x)),
    "gompertz": _from_hazard(
        "c",
        lambda x, c: c * expm1(x),
        lambda h, c: log1p(h / c),
        logpdf=lambda x, c: log(c) + x - c * expm1(x),
        logsf=lambda x, c: _unless_underflow(c * expm1(x)),
    ),
    "lomax": _from_hazard(
        "c",
        lambda x, c: c * log1p(x),
        lambda h, c: expm1(h / c),
        logpdf=lambda x, c: log(c) - (c + 1) * log1p(x),
        isf=lambda q, c: _power(q, -1 / c) - 1,
    ),
    "genpareto": _from_hazard(
        "c",
        lambda x, c: _log1p_over(c, x),
        lambda h, c: _expm1_over(c, h),
        support=lambda c: (0.0, np.where(c < 0, -1 / c, np.inf)),
        signed_shapes=True,
        logpdf=lambda x, c: np.where(c == 0, -x, -sc.xlog1py(c + 1, c * x) / c),
    ),
    "gumbel_r": _from_reversed_hazard(
        "", lambda x: exp(-x), lambda h: -log(h), support=_LINE, logpdf=lambda x: -x - exp(-x)
    ),
    "weibull_max": _from_reversed_hazard(
        "c",
        lambda x, c: _power(-x, c),
        lambda h, c: -_power(h, 1 / c),
        support=(-np.inf, 0.0),
        pdf=lambda x, c: _weibull_pdf(-x, c),
        logpdf=lambda x, c: _weibull_logpdf(-x, c),
        isf=lambda q, c: -_power(-log(1 - q), 1 / c),
    ),
    "invweibull": _from_reversed_hazard(
        "c",
        lambda x, c: _power(x, -c),
        lambda h, c: _power(h, -1 / c),
        is_open=True,
        pdf=lambda x, c: c * _power(x, -c - 1) * exp(-_power(x, -c)),
        logcdf=lambda x, c: _unless_underflow(_power(x, -c)),
    ),
    "uniform": Law(
        support=(0.0, 1.0),
        pdf=lambda x: np.where(np.isnan(x), x, 1.0),
        cdf=lambda x: x,
        ppf=lambda q: q,
    ),
    "powerlaw": Law(
        "a",
        (0.0, 1.0),
        logpdf=lambda x, a: np.where((x == 0) & (a < 1), -np.inf, log(a) + sc.xlogy(a - 1, x)),
        cdf=_power,
        sf=lambda x, a: -expm1(a * log(x)),
        logcdf=lambda x, a: a * log(x),
        ppf=lambda q, a: _power(q, 1 / a),
    ),
    "pareto": Law(
        "b",
        (1.0, np.inf),
        pdf=lambda x, b: b * _power(x, -b - 1),
        cdf=lambda x, b: 1 - _power(x, -b),
        sf=lambda x, b: _power(x, -b),
        ppf=lambda q, b: _power(1 - q, -1 / b),
        isf=lambda q, b: _power(q, -1 / b),
    ),
    "fisk": Law(
        "c",
        pdf=_fisk_pdf,
        logpdf=_fisk_logpdf,
        cdf=lambda x, c: 1 / (1 + _power(x, -c)),
        logcdf=lambda x, c: -log1p(_power(x, -c)),
        logsf=lambda x, c: log1p(-1 / (1 + _power(x, -c))),
        ppf=lambda q, c: _power(1 / q - 1, -1 / c),
        isf=lambda q, c: _power(q / (1 - q), -1 / c),
    ),
    "lognorm": Law(
        "s",
        is_open=True,
        logpdf=lambda x, s: -0.5 * (log(x) / s) ** 2 - log(x) - (log(s) + _LOG_ROOT_TWO_PI),
        cdf=lambda x, s: sc.ndtr(log(x) / s),
        sf=lambda x, s: sc.ndtr(-log(x) / s),
        logcdf=lambda x, s: sc.log_ndtr(log(x) / s),
        logsf=lambda x, s: sc.log_ndtr(-log(x) / s),
        ppf=lambda q, s: exp(s * sc.ndtri(q)),
        isf=lambda q, s: exp(-s * sc.ndtri(q)),
    ),
    "halfnorm": Law(
        logpdf=lambda x: math.log(2 / math.pi) / 2 - 0.5 * (x * x),
        cdf=lambda x: sc.erf(x / math.sqrt(2)),
        sf=lambda x: 2 * sc.ndtr(-x),
        ppf=lambda q: sc.ndtri((1 + q) / 2),
        isf=lambda q: -sc.ndtri(q / 2),
    ),
    "gamma": Law(
        "a",
        logpdf=lambda x, a: sc.xlogy(a - 1, x) - x - sc.gammaln(a),
        cdf=lambda x, a: sc.gammainc(a, x),
        sf=lambda x, a: sc.gammaincc(a, x),
        ppf=lambda q, a: sc.gammaincinv(a, q),
        isf=lambda q, a: sc.gammainccinv(a, q),
    ),
    "chi2": Law(
        "df",
        logpdf=lambda x, df: (
            sc.xlogy(df / 2 - 1, x) - x / 2 - (sc.gammaln(df / 2) + math.log(2) * df / 2)
        ),
        cdf=lambda x, df: sc.gammainc(df / 2, x / 2),
        sf=lambda x, df: sc.gammaincc(df / 2, x / 2),
        ppf=lambda q, df: 2 * sc.gammaincinv(df / 2, q),
        isf=lambda q, df: 2 * sc.gammainccinv(df / 2, q),
    ),
    "beta": Law(
        "a b",
        (0.0, 1.0),
        logpdf=lambda x, a, b: sc.xlog1py(b - 1, -x) + sc.xlogy(a - 1, x) - sc.betaln(a, b),
        cdf=lambda x, a, b: sc.betainc(a, b, x),
        sf=lambda x, a, b: sc.betaincc(a, b, x),
        isf=lambda q, a, b: sc.betainccinv(a, b, q),
    ),
    "f": Law(
        "dfn dfd",
        logpdf=_fisher_logpdf,
        cdf=lambda x, m, n: sc.fdtr(m, n, x),
        sf=lambda x, m, n: sc.fdtrc(m, n, x),
        ppf=lambda q, m, n: sc.fdtri(m, n, q),
    ),
}
