"""Coherent and mixed systems, and their cumulative residual extropy (Chakraborty 2023).

Components are numbered from 1 and share one lifetime law. A *signature* s gives the chance that
the i-th failure stops the system. A *distortion* h maps the components' survival to the system's.

Examples
--------
>>> bridge = gr.systems.signature_from_paths([{1, 4}, {2, 5}, {1, 3, 5}, {2, 3, 4}], 5)
>>> round(gr.systems.system_crex(bridge, "exponential"), 6)
-0.260913
"""

from gpurel import _calls
from gpurel.systems._dependence import clayton_copula, copula_distortion, fgm_copula
from gpurel.systems._extropy import (
    crex_density_bounds,
    crex_jensen_bound,
    crex_ratio_bounds,
    delta_discrimination,
    delta_precedes,
    distortion_crex,
    jcrex_divergence,
    jensen_extropy_divergence,
    jensen_shannon_divergence,
    relative_crex,
    system_crex,
    system_crex_exact,
)
from gpurel.systems._lifetime import system_distribution
from gpurel.systems._structures import (
    component_redundancy,
    minimal_signature,
    signature_distortion,
    signature_from_paths,
    system_redundancy,
)

__all__ = [
    "clayton_copula",
    "component_redundancy",
    "copula_distortion",
    "crex_density_bounds",
    "crex_jensen_bound",
    "crex_ratio_bounds",
    "delta_discrimination",
    "delta_precedes",
    "distortion_crex",
    "fgm_copula",
    "jcrex_divergence",
    "jensen_extropy_divergence",
    "jensen_shannon_divergence",
    "minimal_signature",
    "relative_crex",
    "signature_distortion",
    "signature_from_paths",
    "system_crex",
    "system_crex_exact",
    "system_distribution",
    "system_redundancy",
]
_calls.guard_all(globals())
