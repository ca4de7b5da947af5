"""A column's cells, kept compactly: each block of rows as numbers, or as codes of its texts."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gpurel._program.graph import Floats

MAX_LEVELS = 200  # a column with more distinct cells holds no categories
_SAMPLE = 2_000


@dataclass(frozen=True)
class Texts:
    distinct: NDArray[Any]  # of strings, in order of first appearance
    codes: NDArray[np.integer[Any]]

    @classmethod
    def of(cls, cells: Iterable[str]) -> Texts:
        known: dict[str, int] = {}
        codes = [known.setdefault(cell, len(known)) for cell in cells]
        return cls.coded(list(known), codes)

    @classmethod
    def coded(cls, distinct: Sequence[str], codes: Any) -> Texts:
        try:
            packed = np.array(distinct, np.dtypes.StringDType())
        except UnicodeEncodeError:  # half of a surrogate pair
            packed = np.array(distinct, object)
        return cls(packed, np.asarray(codes, np.min_scalar_type(len(distinct))))

    @classmethod
    def blank(cls, size: int) -> Texts:
        return cls.coded([""], np.zeros(size, np.uint8))

    def __len__(self) -> int:
        return self.codes.size

    def at(self, rows: Any) -> list[str]:
        return self.distinct[self.codes[rows]].tolist()

    def as_texts(self) -> Texts:
        return self


@dataclass(frozen=True)
class Numbers:
    """Cells that were plain numbers. NaN is a blank."""

    values: NDArray[Any]
    mark: str | None = None  # the decimal mark that they were written with
    unit: str = ""  # of durations that were stored as such

    def __len__(self) -> int:
        return self.values.size

    def at(self, rows: Any) -> list[str]:
        return _spelt(self.values[rows])

    def as_texts(self) -> Texts:
        distinct, codes = np.unique(self.values, return_inverse=True)
        return Texts.coded(_spelt(distinct), codes)


def _spelt(values: NDArray[Any]) -> list[str]:
    return [str(value) if value == value else "" for value in values.tolist()]


Part = Texts | Numbers


@dataclass(frozen=True)
class Levels:
    """A column of few distinct cells."""

    names: list[str]
    codes: NDArray[np.uint8]


def first_true(mask: NDArray[np.bool_]) -> int | None:
    return int(np.argmax(mask)) if mask.any() else None


class Cells:
    def __init__(self, parts: Sequence[Part]) -> None:
        self.parts = [part for part in parts if len(part)]
        self._starts = np.cumsum([0, *map(len, self.parts)])

    def __len__(self) -> int:
        return int(self._starts[-1])

    def __getitem__(self, row: int) -> str:
        return self.at(np.array([row]))[0]

    def at(self, rows: NDArray[np.integer[Any]]) -> list[str]:
        """The cells of some rows, which are in order."""
        groups = np.split(rows, np.searchsorted(rows, self._starts[1:-1]))
        within = zip(self.parts, groups, self._starts, strict=False)
        return [cell for part, some, start in within for cell in part.at(some - start)]

    @functools.cached_property
    def sample(self) -> list[str]:
        """All cells of a short column, and some from every stretch of a long one."""
        return self.at(np.linspace(0, len(self) - 1, min(len(self), _SAMPLE)).round().astype(int))

    def texts(self) -> Iterator[list[str]]:
        """The distinct cells of each block that is not plain numbers."""
        return (part.distinct.tolist() for part in self.parts if isinstance(part, Texts))

    def map(
        self,
        of_texts: Callable[[list[str]], Any],
        of_numbers: Callable[[Floats], Any] | None = None,
    ) -> NDArray[Any]:
        """A value for each row. `of_texts` sees each distinct cell of a block once."""

        def apply(part: Part) -> Any:
            if isinstance(part, Numbers) and of_numbers is not None:
                return of_numbers(part.values.astype(np.float64, copy=False))
            texts = part.as_texts()
            return np.asarray(of_texts(texts.distinct.tolist()))[texts.codes]

        return np.concatenate(list(map(apply, self.parts)))

    def where(self, chosen: Callable[[str], bool]) -> NDArray[np.bool_]:
        """The rows whose text is chosen. No plain number is, and a blank is judged as ``""``."""
        blank = chosen("")
        return self.map(lambda cells: list(map(chosen, cells)), lambda x: np.isnan(x) & blank)

    def filled(self) -> NDArray[np.bool_]:
        return ~self.where(lambda cell: not cell)

    @functools.cached_property
    def levels(self) -> Levels | None:
        if len(set(self.sample)) > MAX_LEVELS:
            return None
        known: dict[str, int] = {}
        codes = []
        for texts in (part.as_texts() for part in self.parts):
            if texts.distinct.size > 2 * MAX_LEVELS:
                return None
            own = [known.setdefault(cell, len(known)) for cell in texts.distinct.tolist()]
            if len(known) > MAX_LEVELS:
                return None
            codes.append(np.array(own, np.uint8)[texts.codes])
        return Levels(list(known), np.concatenate(codes))
