"""The catalogue of test statistics, listed in docs/catalogue.md.

Each is a `Statistic`: call it on samples along the last axis of an array, or pass it or its name
to the functions that simulate.

Examples
--------
>>> round(float(gr.stats.fgcre(gr.datasets.load("alqefari2026_aircon"), beta=0.6)), 6)
0.224476
"""

from gpurel import _calls
from gpurel._catalogue import registry as _registry
from gpurel.stats import (  # noqa: F401  (each enters its statistics in the catalogue)
    _censored,
    _classical,
    _counting,
    _distances,
    _durl,
    _entropy,
    _fgcre,
    _fitted,
    _nbucl,
    _pooled,
    _rayleigh,
    _spacing_ratios,
    _transforms,
    _turning,
    _two_sample,
    _uniformity,
)
from gpurel.stats._durl import durl_null_moments
from gpurel.stats._fgcre import fgcre_coefficients, fgcre_sigma_hat
from gpurel.stats._spacing_ratios import spacing_ratio_isf, spacing_ratio_sf
from gpurel.stats._uniformity import strip_endpoints

# Type checkers read these names from __init__.pyi, which docs/stubs.py writes.
globals().update(_registry.TESTS)
__all__ = [
    "durl_null_moments",
    "fgcre_coefficients",
    "fgcre_sigma_hat",
    "spacing_ratio_isf",
    "spacing_ratio_sf",
    "strip_endpoints",
]
__all__.extend(_registry.TESTS)
_calls.guard_all(globals())
