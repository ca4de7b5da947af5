"""Information measures of samples and of distributions, listed in docs/catalogue.md.

Call a measure on samples along the last axis of an array, on `Lifetimes`, or on a distribution.
``t`` makes it dynamic, and a list of ages makes it a vector. Without data, a call fixes parameters.

Examples
--------
>>> round(float(gr.measures.wcre(gr.datasets.load("grubbs1971_carriers"), t=600)))
1101928
>>> round(gr.measures.crex("exponential"), 10)
-0.25
"""

from gpurel import _calls
from gpurel._catalogue import registry as _registry
from gpurel.measures import (  # noqa: F401  (each enters its measures in the catalogue)
    _cumulative,
    _curves,
    _density,
    _divergences,
    _extropy,
    _interval,
)
from gpurel.measures._bounds import measure_bounds, wcrkl_bound
from gpurel.measures._classes import (
    ageing_classes,
    hazard,
    measure_class,
    measure_slope,
    nbucl_gap,
    reversed_hazard,
)
from gpurel.measures._consecutive import consecutive_ce
from gpurel.measures._density import discrete_entropy, discrete_extropy
from gpurel.measures._extropy import crex_interval, price_risk
from gpurel.measures._mechanism import define
from gpurel.measures._orders import measure_order, stochastic_orders
from gpurel.stats._durl import durl_population
from gpurel.stats._fgcre import fgcre_population
from gpurel.stats._nbucl import nbucl_population

# Type checkers read these names from __init__.pyi, which docs/stubs.py writes.
globals().update(_registry.MEASURES)
__all__ = [
    "ageing_classes",
    "consecutive_ce",
    "crex_interval",
    "define",
    "discrete_entropy",
    "discrete_extropy",
    "durl_population",
    "fgcre_population",
    "hazard",
    "measure_bounds",
    "measure_class",
    "measure_order",
    "measure_slope",
    "nbucl_gap",
    "nbucl_population",
    "price_risk",
    "reversed_hazard",
    "stochastic_orders",
    "wcrkl_bound",
]
__all__.extend(_registry.MEASURES)
_calls.guard_all(globals())
