"""What a scheme yields and costs. Each function takes one scheme, or an array of them."""

from __future__ import annotations

from typing import Any, NamedTuple, Unpack, cast, overload

import numpy as np

from gpurel import _checks, _names
from gpurel._engine.simulator import Options, simulates
from gpurel._errors import InputError
from gpurel._inference.distributions import sample
from gpurel._program.graph import Floats
from gpurel._sampling import censoring
from gpurel._sampling.sample import at_risk
from gpurel._types import Distribution, FloatArray, Numbers, Scheme, Values
from gpurel.designs._moments import log_hazards, needed, order_moments
from gpurel.designs._schemes import ListedScheme, SchemeRows, check_schemes, mixtures, units


class Costs(NamedTuple):
    fixed: float
    failure: float
    time: float

    @classmethod
    def check(cls, costs: Any) -> Costs:
        values = _names.numbers(costs, "costs")
        if len(values) != 3:
            raise InputError(
                "Give three costs: the fixed one, that of a failure, and that of a unit of time."
            )
        return cls(*(_checks.nonnegative("Each cost", value) for value in values))

    def of(self, m: int, duration: Any) -> Any:
        return self.fixed + self.failure * m + self.time * duration


def _mixture(scheme: Any, dist: Any, terms: Any, *, last: bool = False) -> Any:
    schemes = check_schemes(scheme)
    values: Floats = needed(terms(units(schemes)), int(schemes[..., -1].min()) + 1, dist)
    both = mixtures(schemes, values, values)
    result = both[..., 1] if last else both[..., 0]
    return result if result.ndim else float(result)


@overload
def progressive_cre(scheme: ListedScheme, dist: Distribution) -> float: ...
@overload
def progressive_cre(scheme: SchemeRows, dist: Distribution) -> Values: ...
def progressive_cre(scheme: ListedScheme | SchemeRows, dist: Distribution) -> float | Floats:
    """Return the joint cumulative residual entropy of the failures.

    Examples
    --------
    >>> round(gr.designs.progressive_cre("0,0,3,0,3,0,0,5", "weibull:2"), 6)
    2.105544
    """
    return _mixture(scheme, dist, lambda n: order_moments(dist, n).a)


@overload
def progressive_ce(scheme: ListedScheme, dist: Distribution) -> float: ...
@overload
def progressive_ce(scheme: SchemeRows, dist: Distribution) -> Values: ...
def progressive_ce(scheme: ListedScheme | SchemeRows, dist: Distribution) -> float | Floats:
    """Return the sum over the failures of E[-F log F / f].

    Examples
    --------
    >>> round(gr.designs.progressive_ce("0,0,3,0,3,0,0,5", "weibull:2"), 6)
    3.181493
    """
    return _mixture(scheme, dist, lambda n: order_moments(dist, n).b)


@overload
def expected_duration(scheme: ListedScheme, dist: Distribution) -> float: ...
@overload
def expected_duration(scheme: SchemeRows, dist: Distribution) -> Values: ...
def expected_duration(scheme: ListedScheme | SchemeRows, dist: Distribution) -> float | Floats:
    """Return the mean time of the last failure.

    Examples
    --------
    >>> round(gr.designs.expected_duration([0, 0], "exponential"), 10)
    1.5
    """
    return _mixture(scheme, dist, lambda n: order_moments(dist, n).e, last=True)


def criterion_terms(criterion: str, dist: Any, n: int) -> tuple[Floats, Floats]:
    """Each order statistic's share of a criterion, and its mean."""
    a, b, e = order_moments(dist, n)
    return {"phi_a": a, "phi_b": b}[criterion] / e[-1], e


@overload
def phi_a(scheme: ListedScheme, dist: Distribution) -> float: ...
@overload
def phi_a(scheme: SchemeRows, dist: Distribution) -> Values: ...
def phi_a(scheme: ListedScheme | SchemeRows, dist: Distribution) -> float | Floats:
    """Return `progressive_cre` over the mean time of the first failure. Larger is better.

    Examples
    --------
    >>> round(gr.designs.phi_a("5,0*4", "weibull:2"), 4)
    7.3051
    """
    return _mixture(scheme, dist, lambda n: criterion_terms("phi_a", dist, n)[0])


@overload
def phi_b(scheme: ListedScheme, dist: Distribution) -> float: ...
@overload
def phi_b(scheme: SchemeRows, dist: Distribution) -> Values: ...
def phi_b(scheme: ListedScheme | SchemeRows, dist: Distribution) -> float | Floats:
    """Return `progressive_ce` over the mean time of the first failure. Larger is better.

    Examples
    --------
    >>> round(gr.designs.phi_b("0*49,50", "weibull:2"), 4)
    228.0717
    """
    return _mixture(scheme, dist, lambda n: criterion_terms("phi_b", dist, n)[0])


@overload
def experiment_cost(scheme: ListedScheme, dist: Distribution, costs: Numbers) -> float: ...
@overload
def experiment_cost(scheme: SchemeRows, dist: Distribution, costs: Numbers) -> Values: ...
def experiment_cost(
    scheme: ListedScheme | SchemeRows, dist: Distribution, costs: Numbers
) -> float | Floats:
    """Return the expected cost, from `costs`: fixed, for each failure, and for each unit of time.

    Examples
    --------
    >>> round(gr.designs.experiment_cost([0, 0], "exponential", (100, 10, 50)), 8)
    195.0
    """
    return Costs.check(costs).of(check_schemes(scheme).shape[-1], expected_duration(scheme, dist))


@overload
def progressive_entropy(scheme: ListedScheme, dist: Distribution) -> float: ...
@overload
def progressive_entropy(scheme: SchemeRows, dist: Distribution) -> Values: ...
def progressive_entropy(scheme: ListedScheme | SchemeRows, dist: Distribution) -> float | Floats:
    """Return the joint Shannon entropy of the failures.

    Examples
    --------
    >>> round(gr.designs.progressive_entropy("0,0,3,0,3,0,0,5", "exponential"), 6)
    -11.534991
    """
    counts = at_risk(check_schemes(scheme))
    value = np.sum(1 - np.log(counts), axis=-1) - _mixture(
        scheme, dist, lambda n: log_hazards(dist, n)
    )
    return value if value.ndim else float(value)


@simulates
def progressive_sample(
    scheme: Scheme, dist: Distribution, **options: Unpack[Options]
) -> FloatArray:
    """Simulate the failure times of a scheme, one experiment in each row.

    Examples
    --------
    >>> gr.designs.progressive_sample([2, 0, 3], "weibull:2", n_resamples=4, rng=1).shape
    (4, 3)
    """
    plan = censoring.progressive(censoring.check_scheme(scheme))
    times = sample(dist, len(plan.scheme) + sum(plan.scheme), censoring=plan, **options)
    return cast(FloatArray, times)  # a progressive test gives no flags
