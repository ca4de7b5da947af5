"""Named columns of cells, whatever they were read from."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gpurel import _checks
from gpurel._errors import InputError
from gpurel._reader.cells import Cells, Part, Texts

MAX_COLUMNS = 2_000


@dataclass(frozen=True)
class Block:
    """Some consecutive rows of a table."""

    columns: list[Part]
    numbers: NDArray[np.integer[Any]]  # of the rows, as an editor shows them

    @classmethod
    def of(cls, rows: Sequence[Sequence[str]], numbers: Sequence[int]) -> Block:
        width = max(map(len, rows), default=0)
        check_width(width)
        columns: list[Part] = [
            Texts.of(row[k] if k < len(row) else "" for row in rows) for k in range(width)
        ]
        return cls(columns, np.array(numbers, np.int32))

    def column(self, index: int) -> Part:
        return self.columns[index] if index < len(self.columns) else Texts.blank(self.numbers.size)


@dataclass(frozen=True)
class Table:
    names: list[str]  # empty where a column has none
    columns: list[Cells]
    numbers: NDArray[np.integer[Any]]
    separator: str = ""
    typed: bool = False  # numbers were stored as numbers, so a point is a decimal point

    @classmethod
    def of(
        cls, names: list[str], blocks: Iterable[Block], separator: str = "", typed: bool = False
    ) -> Table:
        kept, rows = [], 0
        for block in blocks:
            kept.append(block)
            check_length(rows := rows + block.numbers.size)
        width = max(len(names), *(len(block.columns) for block in kept))
        return cls(
            names + [""] * (width - len(names)),
            [Cells([block.column(k) for block in kept]) for k in range(width)],
            np.concatenate([block.numbers for block in kept]),
            separator,
            typed,
        )

    def flattened(self) -> Table:
        """Every filled cell, row by row, as one column."""
        check_length(sum(int(cells.filled().sum()) for cells in self.columns))
        blocks = []
        for start in range(0, self.numbers.size, 2**15):
            rows = np.arange(start, min(start + 2**15, self.numbers.size))
            grid = np.array([cells.at(rows) for cells in self.columns], object).T
            filled = grid != ""
            numbers = np.repeat(self.numbers[rows], filled.sum(axis=1))
            blocks.append(Block([Texts.of(grid[filled])], numbers))
        return Table.of([""], blocks, self.separator, self.typed)


def check_width(columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise InputError(
            f"The table has {columns:,} columns, but the limit is {MAX_COLUMNS:,}. Keep only the "
            "columns of times, flags and counts."
        )


def check_length(rows: int) -> None:
    if rows > _checks.MAX_N:
        raise InputError(
            f"The table has over {_checks.MAX_N:,} rows, which is the limit. Take a random sample "
            "of them."
        )
