"""``scipy.stats``, with its four resampling functions on gpurel's engine.

`bootstrap`, `permutation_test`, `monte_carlo_test` and `power` take SciPy's arguments and give its
result fields. The draws are gpurel's, so a seed gives other numbers than it does in SciPy. Every
other name is SciPy's own.
"""

import typing as _typing

import scipy.stats as _scipy

from gpurel.scipy._bootstrap import bootstrap as bootstrap
from gpurel.scipy._monte_carlo import monte_carlo_test as monte_carlo_test
from gpurel.scipy._permutation import permutation_test as permutation_test
from gpurel.scipy._power import power as power

if not _typing.TYPE_CHECKING:  # a checker cannot read this list, and would take it for empty
    __all__ = list(_scipy.__all__)


def __getattr__(name: str) -> _typing.Any:
    if name.startswith("__") or not hasattr(_scipy, name):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}", name=name)
    return getattr(_scipy, name)


def __dir__() -> list[str]:
    return [name for name in dir(_scipy) if not name.startswith("_")]
