"""What is asked of each kind of table.

A function, a command and a study each build one of these, and pass it on whole. The fields are the
arguments of the public function, which documents them; the table checks them.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from gpurel._types import (
    CensoringLike,
    Data,
    Distribution,
    Distributions,
    HasDistribution,
    Numbers,
    Statistics,
)


@dataclass(frozen=True, kw_only=True)
class Request:
    statistics: Statistics

    @classmethod
    def pick(cls, values: Mapping[str, Any]) -> Self:
        """Take every field from the value of its name, as in a function's ``locals()``."""
        return cls(**{field.name: values[field.name] for field in dataclasses.fields(cls)})


@dataclass(frozen=True, kw_only=True)
class CriticalValuesRequest(Request):
    n: Numbers
    alpha: Numbers = 0.05
    alternative: str | None = None
    method: str = "auto"
    null: Distribution | None = None
    censoring: CensoringLike | None = None


@dataclass(frozen=True, kw_only=True)
class PowerRequest(CriticalValuesRequest):
    distributions: Distributions


@dataclass(frozen=True, kw_only=True)
class AccuracyRequest(Request):
    distributions: Distributions
    n: Numbers
    true_value: float | None = None
    coverage: str | None = None
    confidence_level: float = 0.95
    n_bootstrap: int = 999
    censoring: CensoringLike | None = None


@dataclass(frozen=True, kw_only=True)
class BootstrapRequest(Request):
    data: Data | tuple[Data, ...]
    method: str = "auto"
    confidence_level: float = 0.95
    alternative: str = "two-sided"
    simultaneous: bool = False
    parametric: Distribution | HasDistribution | None = None
    block: int | None = None
    paired: bool = False
