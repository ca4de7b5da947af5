"""A printed number, and what became of it when gpurel computed it again."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Figure:
    """A number to compare with. `replicates` is 0 if it is exact, or if no count is stated."""

    text: str
    replicates: int

    @property
    def value(self) -> float:
        return float(self.text)

    @property
    def last_digit(self) -> float:
        """One unit of the last decimal."""
        return 10.0 ** -len(self.text.partition(".")[2])


@dataclass(frozen=True, eq=False)
class PrintedCell:
    """One line of a table's file. `expected` says whether the printed figure can be reproduced."""

    published: Figure
    recomputed: Figure
    expected: bool
    columns: Mapping[str, str]

    def __getitem__(self, column: str) -> Any:
        """The text of a column, which the function that is given it will check."""
        return self.columns[column]

    def fill(self, template: str) -> str:
        """Put this cell's values into a name such as ``"type2:r={r}"``."""
        return template.format_map(self.columns)

    def statistic(self, parameters: Iterable[str]) -> str:
        """The statistic's name. A parameter is blank in the lines that it does not apply to."""
        given = [f"{name}={self[name]}" for name in parameters if self[name]]
        return ":".join([self["statistic"], *given])


@dataclass(frozen=True)
class Gap:
    """How far gpurel is from a figure, and how far rounding and noise can explain."""

    distance: float
    allowed: float

    @property
    def is_tolerable(self) -> bool:
        return bool(self.distance <= self.allowed)


@dataclass(frozen=True)
class Optimum:
    """The best censoring scheme, which is shown beside a printed one."""

    scheme: tuple[int, ...]
    value: float
    from_recomputed: Gap


@dataclass(frozen=True)
class Outcome:
    value: float
    standard_error: float
    from_published: Gap
    from_recomputed: Gap
    optimum: Optimum | None = None

    @property
    def agrees(self) -> bool:
        return self.from_published.is_tolerable

    @property
    def confirmed(self) -> bool:
        if self.optimum is not None and not self.optimum.from_recomputed.is_tolerable:
            return False
        return self.from_recomputed.is_tolerable


def in_groups(
    cells: Sequence[PrintedCell],
    key: Callable[[PrintedCell], Hashable],
    compute: Callable[[list[PrintedCell]], list[Outcome]],
) -> list[Outcome]:
    """Compute the cells with one key together, and give the outcomes in the cells' order."""
    groups: dict[Hashable, list[PrintedCell]] = defaultdict(list)
    for cell in cells:
        groups[key(cell)].append(cell)
    outcomes: dict[PrintedCell, Outcome] = {}
    for group in groups.values():
        outcomes.update(zip(group, compute(group), strict=True))
    return [outcomes[cell] for cell in cells]
