"""Tests, tables and intervals, over what they share: hypotheses, experiments and tabulations."""

import sys
import types

import gpurel
from gpurel import measures, stats  # noqa: F401  (they fill the catalogue, where names are found)


def _public_class(name: str) -> type:
    if not name[0].isupper():
        raise AttributeError(name)
    return getattr(gpurel, name)


# Pickles name a class by its module. Those of version 0.1.0 still find their results through these.
for _former in ("battery", "bootstrap", "power", "testing"):
    _alias = sys.modules[f"{__name__}.{_former}"] = types.ModuleType(f"{__name__}.{_former}")
    vars(_alias)["__getattr__"] = _public_class
