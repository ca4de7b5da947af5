"""Draws on the backend from those of SciPy's laws whose quantiles are quick and accurate."""

from __future__ import annotations

import functools
import math
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import scipy.stats

from gpurel._errors import GpurelWarning
from gpurel._program import build
from gpurel._program.graph import ancestors
from gpurel._program.traced import Traced
from gpurel._sampling import families, sample

Drawing = Callable[[int, int], Any]  # of a size and a counter word

_LOG_2 = math.log(2)
# Each gives the value whose cumulative hazard is z, as a table does.
_FORMULAS: dict[str, Callable[..., Any]] = {
    "expon": lambda z: z,
    "uniform": lambda z: -np.expm1(-z),
    "weibull_min": lambda z, c: z ** (1 / c),
    "rayleigh": lambda z: np.sqrt(2 * z),
    "pareto": lambda z, b: np.exp(z / b),
    "lomax": lambda z, c: np.expm1(z / c),
    "gompertz": lambda z, c: np.log1p(z / c),
    "powerlaw": lambda z, a: (-np.expm1(-z)) ** (1 / a),
    "laplace": lambda z: np.where(z < _LOG_2, np.log(-2 * np.expm1(-z)), z - _LOG_2),
    "gumbel_l": np.log,
}
_TABULATED = (
    *("norm", "lognorm", "t", "cauchy", "logistic", "gumbel_r", "gamma", "chi2", "chi"),
    *("beta", "maxwell", "nakagami", "invgamma", "invweibull", "fisk", "genextreme", "genpareto"),
)
_ALIASES = {"halfnorm": ("chi", (1.0,))}  # its own quantile function loses the lower tail
DISCRETE = "bernoulli", "binom", "poisson", "geom", "nbinom", "randint"
NAMES = (*_FORMULAS, *_TABULATED, *_ALIASES, *DISCRETE)

_LARGEST_DRAW = 37.0  # of a standard exponential on any backend; the least is exp(-37)
_MOST_STEPS = 2**12
_LARGEST_SHAPE = 1e5  # beyond it, a table may take seconds


class Law(NamedTuple):
    name: str  # in scipy.stats
    shapes: tuple[Any, ...] = ()
    loc: Any = 0
    scale: Any = 1

    @property
    def dtype(self) -> np.dtype[Any]:
        return np.dtype(np.int64 if self.name in DISCRETE else np.float64)

    def drawing(self) -> Drawing | None:
        """None if the host must draw, which also leaves it to refuse wrong parameters."""
        given = (*self.shapes, self.loc, self.scale)
        if not all(np.ndim(x) == 0 and np.asarray(x).dtype.kind in "iuf" for x in given):
            return None
        *shapes, loc, scale = numbers = [float(x) for x in given]
        if not all(map(math.isfinite, numbers)) or scale <= 0:
            return None
        if self.name in DISCRETE and not (loc.is_integer() and max(map(abs, numbers)) < 2**30):
            return None
        standard = _standard(*_ALIASES.get(self.name, (self.name, tuple(shapes))))
        if standard is None:
            return None
        return lambda size, word: loc + scale * standard(size, word)


@functools.lru_cache(maxsize=64)
def _standard(name: str, shapes: tuple[float, ...]) -> Drawing | None:
    family = getattr(scipy.stats, name)
    if np.isnan(family.support(*shapes)).any():
        return None
    if name in _FORMULAS:
        return lambda size, word: _FORMULAS[name](sample.draws(size, word), *shapes)
    if name == "randint":
        return functools.partial(_integers, *map(int, shapes))
    if name in DISCRETE:
        return _steps(family(*shapes))
    return _tabulated(family(*shapes)) if max(shapes, default=0) <= _LARGEST_SHAPE else None


def _tabulated(frozen: Any) -> Drawing | None:
    """Without a table a law would call its quantile function, which is slower than its `rvs`."""
    law = families.law(frozen)
    with warnings.catch_warnings(action="ignore", category=GpurelWarning):
        steps = ancestors([law.draw(sample.draws(1, 0)).node])
    if any(node.op == "call" for node in steps):
        return None
    return lambda size, word: law.draw(sample.draws(size, word))


def _whole(x: Any) -> Any:
    """The floor changes nothing, but tells a recording that the values can tie."""
    return np.floor(x)


def _integers(low: int, high: int, size: int, word: int) -> Any:
    return _whole(low + Traced(build.integers(size, word, high - low, ordered=False)))


def _steps(frozen: Any) -> Drawing | None:
    """A discrete draw counts the steps of the cumulative hazard that lie below an exponential."""
    with np.errstate(all="ignore"):
        mean, reach = frozen.mean(), 40 * frozen.std() + 40
    if not reach < 4 * _MOST_STEPS:
        return None
    values = np.arange(max(-1, math.floor(mean - reach)), math.ceil(mean + reach))
    with np.errstate(all="ignore"):
        below = frozen.cdf(values)
        hazards = np.where(below < 0.5, -np.log1p(-below), -np.log(frozen.sf(values)))
    first, end = np.searchsorted(hazards, [math.exp(-_LARGEST_DRAW), _LARGEST_DRAW])
    if not 0 < first < end < min(values.size, first + _MOST_STEPS):
        return None
    steps, least = build.constant(hazards[first:end]), int(values[first])

    def draw(size: int, word: int) -> Any:
        passed = build.rank(steps, build.exponential(size, word), inclusive=False)
        return _whole(least + Traced(passed))

    return draw
