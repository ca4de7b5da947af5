"""Decides which of a recomputed table's misses point to a fault in gpurel."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import gpurel as gr
from gpurel._engine.simulator import Options, Run
from gpurel._papers.index import BORDERLINE, Borderline

if TYPE_CHECKING:
    import pandas as pd

_SECOND_RUN_REPLICATES = 100_000  # at least: the tolerances rest on the normal approximation


@dataclass(frozen=True)
class Audit:
    """The rows that missed a figure which they should match, by what explains the miss."""

    borderline: list[int]  # the printed figure lies at the edge of its tolerance
    failed: list[int]  # nothing explains it
    by_chance: list[int] = field(default_factory=list)  # they match in the second run
    second_run: Run | None = None


def audit(name: str, table: pd.DataFrame, options: Options) -> Audit:
    """Sort the misses of a table that `reproduce` gave with these options.

    Among thousands of simulated cells one will now and then miss by chance, above all with few
    replicates. A fault persists, so a simulated cell fails only if it misses in a second run too.
    """
    misses = _misses(name, table)
    borderline = [k for k in table.index[table.expected & ~table.agrees] if k not in misses]
    run: Run = table.attrs["run"]
    if not misses or not run.n_resamples:
        return Audit(borderline, failed=misses)
    again = options.copy()
    again["n_resamples"] = max(run.n_resamples, _SECOND_RUN_REPLICATES)
    again["rng"] = (run.seed + 1) % 2**64
    second = gr.reproduce(name, **again)
    repeated = _misses(name, second)
    return Audit(
        borderline,
        failed=[k for k in misses if k in repeated],
        by_chance=[k for k in misses if k not in repeated],
        second_run=second.attrs["run"],
    )


def _misses(name: str, table: pd.DataFrame) -> list[int]:
    return [k for k, row in enumerate(table.to_dict("records")) if _is_miss(name, row)]


def _is_miss(name: str, row: dict[Any, Any]) -> bool:
    """A borderline cell must still match the independent recomputation."""
    if not row["confirmed"]:
        return True
    if row["agrees"] or not row["expected"]:
        return False
    return Borderline(name, row.get("statistic", ""), row["published"]) not in BORDERLINE
