"""A table as independent simulations whose summaries merge: one call, or a study in shards."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from gpurel import _checks, _names
from gpurel._engine.simulator import Simulator
from gpurel._engine.summaries import Summary

if TYPE_CHECKING:
    import pandas as pd

Row = dict[str, Any]


class Unit(NamedTuple):
    """One simulation of `Simulator.count` replicates."""

    values: int  # sampled in each replicate
    summarise: Callable[[int, int], Summary]  # the first replicate and the count


class Plan(ABC):
    """Building one checks every argument and records every formula, but simulates nothing."""

    least_speed = math.inf  # replicates a second, for plans that are slow whatever their size

    def __init__(self, simulator: Simulator) -> None:
        self.simulator = simulator
        self.units: list[Unit] = []

    def add(self, values: int, summarise: Callable[[int, int], Summary]) -> int:
        """Add a unit, and return its number."""
        self.units.append(Unit(values, summarise))
        self.simulator.expect(1, values)
        return len(self.units) - 1

    @abstractmethod
    def layout(self) -> Any:
        """All that `finish` needs besides the summaries, as JSON values. Study folders store it,
        so that collecting a study runs none of the user's code."""

    @staticmethod
    @abstractmethod
    def finish(layout: Any, summaries: Sequence[Any]) -> list[Row]:
        """The table, from each unit's summary of all its replicates."""

    def rows(self) -> list[Row]:
        return self.finish(self.layout(), self.summaries())

    def summaries(self) -> list[Summary]:
        """Simulate everything now."""
        with self.simulator:
            return [unit.summarise(0, self.simulator.count) for unit in self.units]

    def table(self) -> pd.DataFrame:
        return frame(self.rows(), self.simulator.run)


def frame(rows: Sequence[Row], run: Any) -> pd.DataFrame:
    import pandas as pd

    table = pd.DataFrame(rows)
    table.attrs["run"] = run
    return table


def sizes(n: Any) -> list[int]:
    return [_checks.sample_size(value) for value in _names.numbers(n, "n")]


def levels(alpha: Any) -> list[float]:
    return [_checks.probability("alpha", value) for value in _names.numbers(alpha, "alpha")]
