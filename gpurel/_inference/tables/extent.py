"""The limits on a table's size, which is counted from its request before anything is built."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeVar

from gpurel import _machine, _names
from gpurel._engine.pilot import CELLS
from gpurel._errors import InputError
from gpurel._inference.tabulation import Tabulation, levels, sizes
from gpurel._requests import Request

R = TypeVar("R", bound=Request)

MAX_CASES = 100_000  # each is recorded before any is simulated, in about half a millisecond
MAX_ROWS = 500_000
_HISTOGRAM_BYTES = 24 * CELLS
_REMEDY = "Use coarser ranges, or split it into several."


@dataclass(frozen=True)
class Extent:
    """The length of each list of a request, or 1 if it has no such list."""

    statistics: int
    laws: int
    sizes: list[int]
    levels: int

    @classmethod
    def of(cls, request: Request) -> Extent:
        given = vars(request)
        laws = given.get("distributions", "")
        return cls(
            _names.count(request.statistics, "The list of statistics"),
            _names.count(laws, "The list of distributions"),
            sizes(given.get("n", 1)),
            len(levels(given.get("alpha", 0.05))),
        )

    @property
    def cases(self) -> int:
        return self.statistics * self.laws * len(self.sizes)

    @property
    def rows(self) -> int:
        return self.cases * self.levels


def check_counts(what: str, cases: int, rows: int) -> None:
    for count, limit, things in (
        (cases, MAX_CASES, "combinations of statistic, distribution and n"),
        (rows, MAX_ROWS, "combinations of statistic, distribution, n and alpha"),
    ):
        if count > limit:
            raise InputError(
                f"{what} has {count:,} {things}, and the limit is {limit:,}. {_REMEDY}"
            )


def checked(request: R) -> R:
    """The request, if its table is within the limits. Iterators, which serve once, become lists."""
    once = {k: _names.several(v, k) for k, v in vars(request).items() if isinstance(v, Iterator)}
    request = dataclasses.replace(request, **once)
    extent = Extent.of(request)
    check_counts("The table", extent.cases, extent.rows)
    if vars(request).get("censoring") is None:  # each case keeps a weight for each observation
        weights = extent.statistics * extent.laws * sum(extent.sizes)
        _machine.copies_that_fit(8 * weights, 1, "Preparing a table of these sizes", _REMEDY)
    return request


def check_histograms(table: Tabulation, request: Request, per_sample: int) -> None:
    """Refuse a table that cannot keep this many histograms for each n, under every law."""
    if table.simulations:  # the first critical values to be simulated stand for the rest
        return
    extent = Extent.of(request)
    count = per_sample * len(extent.sizes) * (1 + extent.laws * hasattr(request, "distributions"))
    what = f"Keeping the {count:,} histograms of this table"
    _machine.copies_that_fit(count * _HISTOGRAM_BYTES, 1, what, _REMEDY)
