"""Recomputes the papers' tables, and judges them against the printed figures."""

from __future__ import annotations

import csv
import math
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from gpurel import _checks
from gpurel._engine.simulator import Options, Simulator, simulates
from gpurel._inference.tabulation import Row, frame
from gpurel._papers import exact
from gpurel._papers import simulated as simulated_cells

if TYPE_CHECKING:
    import pandas as pd

TABLES = Path(__file__).with_name("tables")
# Columns that hold answers or remarks. The others say what a cell is.
_RESULTS = (
    "published",
    "recomputed",
    "status",
    "note",
    "optimal",
    "scheme_",
    "schemes",
    "efficiency",
    "printed_",
    "stated_",
    "group",
    "signature",
)


def names() -> list[str]:
    """The tables, as the paper's key and the table's number."""
    found = (path.stem for path in TABLES.glob("*.csv"))
    return sorted(found, key=lambda name: [part.zfill(2) for part in name.split("_")])


def cells(name: str) -> list[Row]:
    with open(TABLES / f"{name}.csv", newline="", encoding="utf-8") as file:
        return [
            row for row in csv.DictReader(file) if not row.get("statistic", "").startswith("quoted")
        ]


def _plain(text: str) -> object:
    try:
        return int(text) if text.isdigit() else float(text or math.nan)
    except ValueError:
        return text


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
    name = _checks.choice("table", str(table).replace(".", "_"), names())
    printed, rows = cells(name), []
    with Simulator(**options) as simulator:
        simulated = (
            "alpha" in printed[0]
            or "probability" in printed[0]
            or any(c.get("quantity") == "mse" for c in printed)
        )
        found = (simulated_cells if simulated else exact).recompute(printed, simulator)
    for cell, (value, error, agrees, confirmed, extra) in zip(printed, found, strict=True):
        texts = ("paths", "scheme")
        what = {
            k: v if k in texts else _plain(v) for k, v in cell.items() if not k.startswith(_RESULTS)
        }
        verdict = {
            "agrees": agrees,
            "expected": cell["status"] == "reproduced",
            "confirmed": confirmed,
        }
        rows.append(
            what
            | {"published": float(cell["published"]), "value": value, "standard_error": error}
            | verdict
            | extra
        )
    return frame(rows, simulator.run)
