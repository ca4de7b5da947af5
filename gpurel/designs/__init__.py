"""Progressive Type-II censoring schemes, and the best of them by entropy (Chakraborty 2023).

A scheme lists the survivors withdrawn at each of m failures. It may be text, such as ``3,0*9,1``.
The criteria reward information about the lifetimes' spread, not precise estimates: see
docs/designs.md. A `Design` can be passed as ``censoring=`` to any simulation.

Examples
--------
>>> best = gr.designs.optimal_design(50, 10, "weibull:2", criterion="phi_b")
>>> best.scheme, round(best.value, 4), best.proved
((31, 0, 0, 0, 0, 0, 0, 0, 0, 9), 31.3709, True)
"""

from gpurel import _calls
from gpurel.designs._criteria import (
    expected_duration,
    experiment_cost,
    phi_a,
    phi_b,
    progressive_ce,
    progressive_cre,
    progressive_entropy,
    progressive_sample,
)
from gpurel.designs._moments import order_moments
from gpurel.designs._neighbourhood import neighbourhood_search
from gpurel.designs._optimal import (
    Design,
    balanced_design,
    budget_design,
    compound_design,
    efficiency_curve,
    optimal_design,
)
from gpurel.designs._schemes import all_schemes, at_risk_counts, rank_weights

__all__ = [
    "Design",
    "all_schemes",
    "at_risk_counts",
    "balanced_design",
    "budget_design",
    "compound_design",
    "efficiency_curve",
    "expected_duration",
    "experiment_cost",
    "neighbourhood_search",
    "optimal_design",
    "order_moments",
    "phi_a",
    "phi_b",
    "progressive_ce",
    "progressive_cre",
    "progressive_entropy",
    "progressive_sample",
    "rank_weights",
]
_calls.guard_all(globals())
