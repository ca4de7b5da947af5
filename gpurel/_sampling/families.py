"""The named families of distributions, and the parsing of whatever names a distribution."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel import _checks, _names
from gpurel._errors import InputError, unknown_name
from gpurel._sampling.laws import FrozenLaw, HazardLaw, Law
from gpurel._sampling.quantile_law import QuantileLaw

FAMILIES: dict[str, Callable[..., Any]] = {}
# Other parameters must be positive.
_CHECKS = {"theta": _checks.nonnegative} | dict.fromkeys(("low", "high", "loc"), _checks.number)


def _family(function: Callable[..., Any]) -> Callable[..., Any]:
    FAMILIES[function.__name__] = function
    return function


def _scipy(name: str, *shapes: float) -> Callable[[float], Law]:
    import scipy.stats

    return lambda scale: FrozenLaw(getattr(scipy.stats, name)(*shapes, scale=scale), name)


def log1mexp(a: Any) -> Any:
    """log(1 - exp(-a)), accurate at both ends."""
    return np.where(a < 0.7, np.log(-np.expm1(-a)), np.log1p(-np.exp(-a)))


@_family
def exponential(rate: float = 1) -> Law:
    """S = exp(-rate x)"""
    return HazardLaw(lambda x: rate * x, lambda x: rate + 0 * x, lambda z: z * (1 / rate))


@_family
def weibull(shape: float) -> Law:
    """S = exp(-x^shape)"""
    return HazardLaw(
        lambda x: x**shape, lambda x: shape * x ** (shape - 1), lambda z: z ** (1 / shape)
    )


@_family
def gamma(shape: float) -> Any:
    """density proportional to x^(shape-1) exp(-x)"""
    return _scipy("gamma", shape)


@_family
def lognormal(sigma: float) -> Any:
    """log x is normal, with mean 0"""
    return _scipy("lognorm", sigma)


@_family
def loglogistic(shape: float) -> Law:
    """S = 1 / (1 + x^shape)"""
    return HazardLaw(
        lambda x: np.log1p(x**shape),
        lambda x: shape / (x ** (1 - shape) + x),
        lambda z: np.expm1(z) ** (1 / shape),
    )


@_family
def normal(loc: float = 0) -> Any:
    """the mean is loc, and the standard deviation is scale; it takes negative values"""
    return _scipy("norm", loc)


@_family
def logistic(loc: float = 0) -> Any:
    """S = 1 / (1 + exp((x - loc) / scale)); it takes negative values"""
    return _scipy("logistic", loc)


@_family
def lfr(theta: float) -> Law:
    """linear failure rate: hazard 1 + theta x"""
    return HazardLaw(
        lambda x: x + theta * x**2 / 2,
        lambda x: 1 + theta * x,
        lambda z: 2 * z / (1 + np.sqrt(1 + 2 * theta * z)),
    )


@_family
def makeham(theta: float) -> Law:
    """hazard 1 + theta (1 - exp(-x))"""

    def cumulative(x: Any) -> Any:
        return x + theta * (x + np.expm1(-x))

    def hazard(x: Any) -> Any:
        return 1 - theta * np.expm1(-x)

    def inverse(z: Any) -> Any:
        x = np.minimum(z, (z + theta) / (1 + theta))
        for _ in range(
            8 + int(np.log2(1 + theta))
        ):  # Newton's method, from above on a convex curve
            x = x - (cumulative(x) - z) / hazard(x)
        return x

    return HazardLaw(cumulative, hazard, inverse, cheap=False)


@_family
def gompertz(shape: float) -> Law:
    """hazard shape exp(x)"""
    return HazardLaw(
        lambda x: shape * np.expm1(x), lambda x: shape * np.exp(x), lambda z: np.log1p(z / shape)
    )


@_family
def rayleigh(rate: float = 1) -> Law:
    """S = exp(-rate x^2)"""
    return HazardLaw(lambda x: rate * x**2, lambda x: 2 * rate * x, lambda z: np.sqrt(z / rate))


@_family
def lomax(shape: float) -> Law:
    """S = (1 + x)^-shape"""
    return HazardLaw(
        lambda x: shape * np.log1p(x), lambda x: shape / (1 + x), lambda z: np.expm1(z / shape)
    )


@_family
def pareto(shape: float) -> Law:
    """S = x^-shape, from 1"""
    return HazardLaw(lambda x: shape * np.log(x), lambda x: shape / x, lambda z: np.exp(z / shape))


@_family
def power(shape: float) -> Law:
    """F = x^shape on (0, 1)"""
    return HazardLaw(
        lambda x: -np.log1p(-(x**shape)),
        lambda x: shape * x ** (shape - 1) / (1 - x**shape),
        lambda z: (-np.expm1(-z)) ** (1 / shape),
    )


@_family
def generalized_exponential(shape: float) -> Law:
    """F = (1 - exp(-x))^shape"""
    return HazardLaw(
        lambda x: -log1mexp(-shape * log1mexp(x)),
        lambda x: shape * np.exp((shape - 1) * log1mexp(x) - x) / -np.expm1(shape * log1mexp(x)),
        lambda z: -log1mexp(-log1mexp(z) / shape),
        cheap=False,
    )


@_family
def half_normal() -> Any:
    """the absolute value of a standard normal"""
    return _scipy("chi", 1)  # the same law as halfnorm, whose ppf loses the lower tail


@_family
def uniform(low: float = 0, high: float = 1) -> Law:
    """uniform on (low, high)"""
    if low >= high:
        raise InputError(f"uniform needs low < high, not {low} and {high}. Write uniform:low:high.")
    return HazardLaw(
        lambda x: -np.log1p((low - x) / (high - low)),
        lambda x: 1 / (high - x),
        lambda z: low + (low - high) * np.expm1(-z),
    )


@_family
def beta(a: float, b: float) -> Any:
    """density proportional to x^(a-1) (1-x)^(b-1)"""
    return _scipy("beta", a, b)


@_family
def stephens_a(j: float) -> Law:
    """Stephens (1974): mass near 0, S = (1 - x)^j"""
    return HazardLaw(
        lambda x: -j * np.log1p(-x), lambda x: j / (1 - x), lambda z: -np.expm1(-z / j)
    )


@_family
def stephens_b(j: float) -> Law:
    """Stephens (1974): mass near 1/2"""

    def cumulative(x: Any) -> Any:
        return np.where(x <= 0.5, -np.log1p(-((2 * x) ** j) / 2), np.log(2) - j * np.log(2 - 2 * x))

    def inverse(z: Any) -> Any:
        edge = (2 * np.minimum(-np.expm1(-z), np.exp(-z))) ** (1 / j) / 2
        return np.where(z <= np.log(2), edge, 1 - edge)

    return HazardLaw(
        cumulative, lambda x: j * (1 - abs(2 * x - 1)) ** (j - 1) * np.exp(cumulative(x)), inverse
    )


@_family
def stephens_c(j: float) -> Law:
    """Stephens (1974): mass at both ends"""

    def cumulative(x: Any) -> Any:
        edge = -np.expm1(j * np.log1p(-2 * np.minimum(x, 1 - x))) / 2
        return np.where(x <= 0.5, -np.log1p(-edge), -np.log(edge))

    def inverse(z: Any) -> Any:
        tail = np.minimum(np.minimum(-np.expm1(-z), np.exp(-z)), 0.5)
        edge = -np.expm1(np.log1p(-2 * tail) / j) / 2
        return np.where(z <= np.log(2), edge, 1 - edge)

    return HazardLaw(
        cumulative, lambda x: j * abs(2 * x - 1) ** (j - 1) * np.exp(cumulative(x)), inverse
    )


@_family
def bathtub(shape: float = 0.5) -> Law:
    """Chen (2000): cumulative hazard exp(x^shape) - 1, a bathtub for shape < 1"""
    return HazardLaw(
        lambda x: np.expm1(x**shape),
        lambda x: shape * x ** (shape - 1) * np.exp(x**shape),
        lambda z: np.log1p(z) ** (1 / shape),
    )


def parameter_names(family: str) -> list[str]:
    """A family's parameters. Each ends with a scale, which stretches it about 0 or its loc."""
    return [*inspect.signature(FAMILIES[family]).parameters, "scale"]


@functools.lru_cache(maxsize=256, typed=True)
def named(family: str, **given: float) -> Law:
    """Return one law of a family. Laws are cached with their tables."""
    own = inspect.signature(FAMILIES[family]).parameters
    for name, parameter in own.items():
        if parameter.default is parameter.empty and name not in given:
            raise InputError(f"{family} needs its {name}. Write, for example, {family}:{name}=2.")
    for name, value in given.items():
        _CHECKS.get(name, _checks.positive)(f"The {name} of {family}", value)
    scale = given.get("scale", 1.0)
    law = FAMILIES[family](**{name: float(given[name]) for name in own if name in given})
    if isinstance(law, HazardLaw):
        law.scale = float(scale)
    else:
        law = law(scale)
    ordered = {name: given[name] for name in parameter_names(family) if name in given}
    law.label = _names.label(family, ordered)
    law.parameter = float(ordered.pop(parameter_names(family)[0], np.nan))
    law.family = _names.label(family, ordered)
    return law


def laws(spec: Any) -> list[Law]:
    """Every distribution that a name, a SciPy law, a quantile function or a list stands for."""
    return [law for item in _names.named(spec, "The list of distributions") for law in _laws(item)]


def law(spec: Any) -> Law:
    """The one distribution that `spec` stands for."""
    found = laws(spec)
    if len(found) > 1:
        raise InputError(f"{spec!r} names {len(found)} distributions. Give one here.")
    return found[0]


def is_law(spec: Any) -> bool:
    """Whether `spec` is meant as a distribution rather than as data."""
    return isinstance(spec, str) or callable(spec) or hasattr(spec, "ppf") or hasattr(spec, "icdf")


def _laws(spec: Any) -> list[Law]:
    if isinstance(spec, Law):
        return [spec]
    if isinstance(spec, str):
        family = _names.head(spec)
        if family not in FAMILIES:
            raise unknown_name("distribution", family, FAMILIES)
        return [
            named(family, **given)
            for given in _names.parse_parameters(spec, parameter_names(family))
        ]
    if getattr(spec, "numargs", 0):
        raise InputError(f"Freeze the SciPy law by giving its parameters: {spec.name}(...).")
    if hasattr(spec, "ppf") or hasattr(spec, "icdf"):
        return [_frozen(spec)]
    if callable(spec):
        return [QuantileLaw(spec)]
    raise InputError(
        f"{spec!r} is no distribution. Give a name such as 'weibull:1.5', a frozen SciPy "
        "distribution or a quantile function."
    )


def _frozen(spec: Any) -> Law:
    if not hasattr(spec, "kwds"):
        return FrozenLaw(spec, getattr(spec, "name", None) or type(spec).__name__)
    given = [*map(str, spec.args), *(f"{key}={value}" for key, value in spec.kwds.items())]
    frozen = FrozenLaw(spec, f"{spec.dist.name}({', '.join(given)})")
    frozen.parameter = float(next(iter([*spec.args, *spec.kwds.values(), np.nan])))
    return frozen
