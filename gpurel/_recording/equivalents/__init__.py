"""Recorded forms of library functions that do not ask their arguments how to be computed.

Each module has a table `FORMS`, by dotted public name. The copy of a user's function finds these
in place of the real ones. A form is called if a stand-in is among the arguments, or if its name is
in the module's `ALWAYS`; a list that holds stand-ins arrives as an array, except for builtins.
"""

from __future__ import annotations

import functools
import sys
from collections import defaultdict
from collections.abc import Callable
from typing import Any

from gpurel._recording.equivalents import arrays, builtin, optimize, scalars
from gpurel._recording.equivalents.laws import fits as law_fits
from gpurel._recording.equivalents.laws import methods as laws
from gpurel._recording.equivalents.statistics import (
    association,
    descriptive,
    distances,
    entropies,
    goodness_of_fit,
    means,
    normality,
    numerical,
    quantiles,
    rank_tests,
    ranks,
)

STATISTICS = (
    *(descriptive, quantiles, entropies, numerical, ranks, association),
    *(normality, goodness_of_fit, means, rank_tests, distances),
)
_MODULES = arrays, builtin, law_fits, laws, optimize, scalars, *STATISTICS

FORMS: dict[str, Callable[..., Any]] = {
    name: form for module in _MODULES for name, form in module.FORMS.items()
}
ALWAYS: set[str] = {name for module in _MODULES for name in getattr(module, "ALWAYS", ())}


@functools.cache
def _by_last_name() -> dict[str, list[str]]:
    names = defaultdict(list)
    for name in FORMS:
        names[name.rpartition(".")[2]].append(name)
    return names


def name_of(function: Any) -> str | None:
    """The key under which a library's function is listed, whatever the user calls it."""
    for name in _by_last_name().get(getattr(function, "__name__", ""), ()):
        module, _, last = name.rpartition(".")
        if getattr(sys.modules.get(module), "__dict__", {}).get(last) is function:
            return name
    return None
