"""Massive resampling for reliability statistics, on CuPy, JAX or the CPU.

Examples
--------
>>> import gpurel as gr
>>> round(gr.run_test(gr.datasets.load("alqefari2026_aircon"), "fgcre").pvalue, 4)
0.2778
"""

import importlib as _importlib
import typing as _typing

from gpurel._version import __version__

# Each name is imported when it is first used, which keeps start-up short.
_MODULES = ("batched", "curves", "datasets", "designs", "measures", "plot", "stats", "systems")
_HOMES = {
    "_catalogue.registry": ("statistic",),
    "_catalogue.statistic": ("Statistic",),
    "_data.lifetimes": ("Lifetimes",),
    "_reader.reader": ("read_lifetimes",),
    "_engine.simulator": ("Run",),
    "_errors": ("BackendError", "GpurelWarning", "InputError", "NotApplicableError"),
    "_fits": ("Fit", "fit"),
    "_inference.tables.accuracy": ("accuracy",),
    "_inference.significance.battery": ("BatteryResult", "run_battery"),
    "_inference.intervals.bootstrap": ("BootstrapResult", "ConfidenceInterval", "bootstrap"),
    "_inference.tables.critical": ("critical_values",),
    "_inference.distributions": (
        "SimulatedDistribution",
        "null_distribution",
        "null_moments",
        "sample",
        "sampling_distribution",
    ),
    "_inference.efficiency": ("Efficiency", "pitman_efficiency"),
    "_inference.tables.power": ("SampleSize", "power", "sample_size"),
    "_inference.significance.single": ("TestResult", "compare", "run_test"),
    "_papers.published": ("reproduce",),
    "_studies.running": ("collect", "run_study"),
}
_NAMES = {name: home for home, names in _HOMES.items() for name in names}
__all__ = ["__version__"]
__all__.extend([*_MODULES, *_NAMES])


def __getattr__(name: str) -> _typing.Any:
    if name in _MODULES:
        return _importlib.import_module(f"gpurel.{name}")
    if name not in _NAMES:
        raise AttributeError(f"module 'gpurel' has no attribute {name!r}")
    globals()[name] = getattr(_importlib.import_module(f"gpurel.{_NAMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted(__all__)
