"""Recomputes the papers' tables, and judges them against the printed figures."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Unpack

import gpurel as gr
from gpurel import _checks
from gpurel._engine.simulator import Options, Simulator, simulates
from gpurel._inference.tabulation import frame
from gpurel._papers import files
from gpurel._papers.calls import Calls
from gpurel._papers.cells import Outcome, PrintedCell
from gpurel._papers.index import TABLES

if TYPE_CHECKING:
    import pandas as pd


def table_name(table: str) -> str:
    """The name in the index. A table's number may be written with its dot."""
    return _checks.choice("table", str(table).replace(".", "_"), list(TABLES))


@simulates
def reproduce(table: str, **options: Unpack[Options]) -> pd.DataFrame:
    """Recompute a published table from scratch, such as ``"alqefari2026_table2"``.

    Each row is one printed number. ``published`` is that number and ``value`` is gpurel's.
    ``agrees`` says whether they match within rounding and the noise of both simulations, and
    ``expected`` whether they should: docs/departures.md explains the cells that do not.
    ``confirmed`` says whether `value` matches an independent recomputation.

    Examples
    --------
    >>> bool(gr.reproduce("chakraborty2023_table5_2").confirmed.all())
    True
    """
    name = table_name(table)
    cells = files.read(name)
    with Simulator(**options) as simulator, warnings.catch_warnings():
        # The choice of beta is the paper's, so the advice against it has no use here.
        warnings.filterwarnings("ignore", "With beta > 1", gr.GpurelWarning)
        calls = Calls(simulator, options)
        outcomes = TABLES[name].recompute(cells, calls)
    rows = [_row(cell, outcome) for cell, outcome in zip(cells, outcomes, strict=True)]
    return frame(rows, calls.run)


def _row(cell: PrintedCell, outcome: Outcome) -> dict[str, object]:
    row = files.description(cell) | {
        "published": cell.published.value,
        "value": outcome.value,
        "standard_error": outcome.standard_error,
        "agrees": outcome.agrees,
        "expected": cell.expected,
        "confirmed": outcome.confirmed,
    }
    if outcome.optimum is not None:
        row["optimal_scheme"] = " ".join(map(str, outcome.optimum.scheme))
        row["optimal_value"] = outcome.optimum.value
    return row
