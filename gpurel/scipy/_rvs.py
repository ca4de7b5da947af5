"""Recognises an `rvs` as the method of a NumPy generator or a SciPy law, and simulates with it."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import scipy.stats

from gpurel._backends.base import Array
from gpurel._sampling import sample
from gpurel.scipy import _host_draws, _laws, _seeds, _ties
from gpurel.scipy._laws import Law
from gpurel.scipy._replicates import Engine
from gpurel.scipy._sources import Simulated
from gpurel.scipy._statistic import Statistic


def _integers(low: Any, high: Any = None) -> Law:
    return Law("randint", (0, low) if high is None else (low, high))


# With the names and defaults of NumPy's parameters. Any other, such as `dtype`, is for the host.
METHODS: dict[str, Callable[..., Law]] = {
    "normal": lambda loc=0, scale=1: Law("norm", (), loc, scale),
    "standard_normal": lambda: Law("norm"),
    "lognormal": lambda mean=0, sigma=1: Law("lognorm", (sigma,), 0, np.exp(mean)),
    "random": lambda: Law("uniform"),
    "random_sample": lambda: Law("uniform"),
    "uniform": lambda low=0, high=1: Law("uniform", (), low, np.subtract(high, low, dtype=float)),
    "exponential": lambda scale=1: Law("expon", (), 0, scale),
    "standard_exponential": lambda: Law("expon"),
    "gamma": lambda shape, scale=1: Law("gamma", (shape,), 0, scale),
    "standard_gamma": lambda shape: Law("gamma", (shape,)),
    "chisquare": lambda df: Law("chi2", (df,)),
    "standard_t": lambda df: Law("t", (df,)),
    "standard_cauchy": lambda: Law("cauchy"),
    "beta": lambda a, b: Law("beta", (a, b)),
    "laplace": lambda loc=0, scale=1: Law("laplace", (), loc, scale),
    "logistic": lambda loc=0, scale=1: Law("logistic", (), loc, scale),
    "gumbel": lambda loc=0, scale=1: Law("gumbel_r", (), loc, scale),
    "weibull": lambda a: Law("weibull_min", (a,)),
    "rayleigh": lambda scale=1: Law("rayleigh", (), 0, scale),
    "pareto": lambda a: Law("lomax", (a,)),
    "power": lambda a: Law("powerlaw", (a,)),
    "poisson": lambda lam=1: Law("poisson", (lam,)),
    "binomial": lambda n, p: Law("binom", (n, p)),
    "geometric": lambda p: Law("geom", (p,)),
    "negative_binomial": lambda n, p: Law("nbinom", (n, p)),
    "integers": _integers,
    "randint": _integers,
}


class Known(NamedTuple):
    drawing: _laws.Drawing
    dtype: np.dtype[Any]
    generator: _seeds.Generator  # that `rvs` would have drawn from


class Sampler:
    """One `rvs`, with any keywords in place."""

    def __init__(self, rvs: Callable[..., Any], **keywords: Any) -> None:
        self.rvs = functools.partial(rvs, **keywords)  # which also flattens a partial
        try:
            self.known = _known(self.rvs)
        except (TypeError, ValueError, ArithmeticError):  # `rvs` itself may say what is wrong
            self.known = None


def parameters(function: Callable[..., Any]) -> set[str]:
    """The keywords that a function is known to take. Some methods have no signature to tell."""
    bound = functools.partial(function)
    method: Any = bound.func
    if _is_numpys(method):
        return set(list(inspect.signature(METHODS[method.__name__]).parameters)[len(bound.args) :])
    if (family := _family(method)) is not None and family is method.__self__:
        return set(list(_signature(family).parameters)[len(bound.args) :])
    try:
        return set(inspect.signature(function).parameters)
    except ValueError:
        return set()


def _is_numpys(method: Any) -> bool:
    kind = type(getattr(method, "__self__", None))
    return kind in (np.random.Generator, np.random.RandomState) and method.__name__ in METHODS


def _family(method: Any) -> Any:
    """The law of `scipy.stats` whose `rvs` this is, frozen or not. A subclass is none."""
    owner = getattr(method, "__self__", None)
    if getattr(method, "__name__", "") != "rvs" or not type(owner).__module__.startswith("scipy."):
        return None
    family = getattr(owner, "dist", owner)
    public = getattr(scipy.stats, str(getattr(family, "name", "")), None)
    is_univariate = isinstance(family, scipy.stats.rv_continuous | scipy.stats.rv_discrete)
    return family if is_univariate and type(public) is type(family) else None


def _signature(family: Any) -> inspect.Signature:
    kind, shapes = inspect.Parameter.POSITIONAL_OR_KEYWORD, (family.shapes or "").replace(",", " ")
    defaults = {"loc": 0} if isinstance(family, scipy.stats.rv_discrete) else {"loc": 0, "scale": 1}
    own = [inspect.Parameter(name, kind) for name in shapes.split()]
    shared = [inspect.Parameter(name, kind, default=value) for name, value in defaults.items()]
    return inspect.Signature(own + shared)


def _known(rvs: functools.partial[Any]) -> Known | None:
    method: Any = rvs.func
    args, keywords = rvs.args, {key: value for key, value in rvs.keywords.items() if key != "size"}
    if _is_numpys(method):
        law, generator = METHODS[method.__name__](*args, **keywords), method.__self__
    elif (family := _family(method)) is not None and family.name in _laws.NAMES:
        owner, state = method.__self__, keywords.pop("random_state", None)
        generator = _seeds.generator(owner.random_state if state is None else state)
        if owner is not family:
            if args or keywords:
                return None
            args, keywords = owner.args, owner.kwds
        bound = _signature(family).bind(*args, **keywords)
        bound.apply_defaults()
        law = Law(family.name, bound.args[: family.numargs], *bound.args[family.numargs :])
    else:
        return None
    drawing = law.drawing()
    return drawing and Known(drawing, law.dtype, generator)


def seed(simulations: Sequence[Sequence[Sampler]]) -> int:
    """From the generator behind each `rvs` that the backend stands in for."""
    columns = zip(*simulations, strict=True)
    known = (next((each.known for each in column if each.known), None) for column in columns)
    return _seeds.draw(each.generator for each in known if each)


def replicates(
    engine: Engine,
    statistic: Statistic,
    samplers: Sequence[Sampler],
    sizes: Sequence[int],
    marks: _ties.Marks,
    start: int = 0,
) -> Array:
    """The statistic on simulated samples, with the replicates along the last axis."""
    drawn = {
        k: (each.known.drawing(n, sample.NULL + sample.part_of_sample(k)), each.known.dtype)
        for k, (each, n) in enumerate(zip(samplers, sizes, strict=True))
        if each.known and n > 0
    }
    if len(drawn) == len(samplers):
        source = Simulated(*map(list, zip(*drawn.values(), strict=True)))
        return engine.replicates(statistic, source, marks, start)

    def draw(k: int) -> _host_draws.Draw:
        if k not in drawn:
            return lambda first, count: samplers[k].rvs(size=(count, sizes[k]))
        read = Simulated([drawn[k][0]], [drawn[k][1]]).reader(engine.simulator.job)
        return lambda first, count: read(start + first, count)[0]

    draws = [draw(k) for k in range(len(samplers))]
    return _host_draws.replicates(engine, statistic, draws, sizes, marks)
