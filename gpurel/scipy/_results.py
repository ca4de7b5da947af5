"""What the four functions return. The fields are SciPy's, and `run` is an attribute beside them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from numpy.typing import NDArray

from gpurel._types import Values


@dataclass(frozen=True)
class Run:
    """How a result was computed. If the statistic was not `recorded`, `cause` says why."""

    backend: str
    recorded: bool
    cause: str | None


class _Result:
    run: Run

    def _after(self, run: Run) -> Self:
        self.run = run
        return self


class ConfidenceInterval(NamedTuple):
    low: Values
    high: Values


@dataclass
class BootstrapResult(_Result):
    """The last axis of `bootstrap_distribution` runs over the resamples."""

    confidence_interval: ConfidenceInterval
    bootstrap_distribution: NDArray[Any]
    standard_error: Values


@dataclass
class PermutationTestResult(_Result):
    """The first axis of `null_distribution` runs over the permutations."""

    statistic: Values
    pvalue: Values
    null_distribution: NDArray[Any]


@dataclass
class MonteCarloTestResult(_Result):
    """The first axis of `null_distribution` runs over the simulated samples."""

    statistic: Values
    pvalue: Values
    null_distribution: NDArray[Any]


@dataclass
class PowerResult(_Result):
    """The last axis of `pvalues` runs over the simulated samples."""

    power: Values
    pvalues: NDArray[Any]
