"""Massive resampling for reliability statistics, on CuPy, JAX or the CPU.

Examples
--------
>>> import gpurel as gr
>>> round(gr.run_test(gr.datasets.load("alqefari2026_aircon"), "fgcre").pvalue, 4)
0.2778
"""

import lazy_loader as _lazy_loader

from gpurel import _checkout

__path__.extend(_checkout.lenders())

# The names are listed in __init__.pyi. Each is imported on first use, which keeps start-up short.
__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
