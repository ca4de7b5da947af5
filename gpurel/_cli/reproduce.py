"""The command that recomputes the papers' tables."""

from __future__ import annotations

import dataclasses
from argparse import Namespace
from typing import Any

import gpurel as gr
from gpurel._cli import options
from gpurel._cli.design import scheme_text
from gpurel._cli.report import Report, Row, Table, figure, long_table, records
from gpurel._papers import published


def _tally(name: str, rows: list[Row]) -> Row:
    counts = {key: sum(row[key] for row in rows) for key in ("agrees", "expected", "confirmed")}
    return {"table": name, "cells": len(rows), **counts}


def _short(scheme: str) -> str:
    return scheme_text(list(map(int, scheme.split())))


def _comparison(rows: list[Row]) -> list[str | Table]:
    names = list(rows[0])[: list(rows[0]).index("published")]
    varying = [name for name in names if len({figure(row[name]) for row in rows}) > 1]
    fixed = ", ".join(
        f"{name}={figure(rows[0][name])}"
        for name in names
        if name not in varying and figure(rows[0][name])
    )

    def shown(row: Row) -> Row:
        verdict = "yes" if row["agrees"] else "NO" if row["expected"] else "no (known)"
        schemes = {key: _short(row[key]) for key in ("scheme", "optimal_scheme") if key in row}
        return (
            row
            | schemes
            | {"gpurel": figure(row["value"], row["standard_error"]), "agrees": verdict}
        )

    columns = [*varying, "published", "gpurel", "agrees", "optimal_scheme", "optimal_value"]
    keys = [name for name in varying if name in ("n", "m", "statistic", "system", "quantity")]
    table = long_table(
        list(map(shown, rows)), [*keys, *(c for c in columns if c not in keys)], len(keys)
    )
    counts = _tally("", rows)
    verdict = (
        f"{counts['agrees']} of {len(rows)} cells agree with the paper, where {counts['expected']} "
        f"should; {counts['confirmed']} match an independent recomputation. docs/departures.md "
        "explains the known differences."
    )
    return [*[fixed] * bool(fixed), table, verdict]


def reproduce(arguments: Namespace) -> Report:
    if arguments.table is None:
        rows = [{"table": name, "cells": len(published.cells(name))} for name in published.names()]
        return Report(
            rows,
            [
                long_table(rows, ["table", "cells"]),
                "Recompute one with 'gpurel reproduce TABLE', or all with 'all'.",
            ],
        )
    settings = options.simulation(arguments)
    if arguments.table != "all":
        table = gr.reproduce(arguments.table, **settings)
        return Report(records(table), _comparison(records(table)), table.attrs["run"])
    tables = {name: gr.reproduce(name, **settings) for name in published.names()}
    rows = [_tally(name, records(table)) for name, table in tables.items()]
    runs: list[Any] = [table.attrs["run"] for table in tables.values()]
    run = dataclasses.replace(runs[0], seconds=sum(run.seconds for run in runs))
    return Report(rows, [long_table(rows, list(rows[0]))], run)
