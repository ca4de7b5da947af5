"""The commands that tabulate simulations."""

from __future__ import annotations

import dataclasses
from argparse import Namespace
from typing import Any

import gpurel as gr
from gpurel._catalogue import registry
from gpurel._cli import options
from gpurel._cli.report import Report, Row, Table, figure, long_table, records, wide_tables
from gpurel._sampling import families

_HYPOTHESIS = ("alpha", "alternative", "method", "null", "censoring")


def critical(arguments: Namespace) -> Report:
    settings = options.simulation(arguments) | options.picked(arguments, *_HYPOTHESIS)
    table = gr.critical_values(arguments.statistics, arguments.n, **settings)
    rows = records(table)
    named = [row | {"tail": f"{row['tail']} tail"} for row in rows]
    blocks = []
    for label in table["statistic"].unique():
        own = [row for row in named if row["statistic"] == label]
        blocks += wide_tables(
            own,
            ["n"],
            ["statistic", "alpha", "tail"],
            "critical_value",
            "standard_error",
            "Critical values",
        )
    return Report(
        rows, blocks, table.attrs["run"], draw=lambda axes: gr.plot.critical_values(table, axes[0])
    )


def power(arguments: Namespace) -> Report:
    settings = options.simulation(arguments) | options.picked(arguments, *_HYPOTHESIS)
    table = gr.power(arguments.statistics, arguments.against, arguments.n, **settings)
    rows = records(table)
    by_size = sorted(rows, key=lambda row: (row["n"], -row["alpha"]))
    blocks = wide_tables(
        by_size,
        ["n", "alpha", "distribution", "parameter"],
        ["statistic"],
        "power",
        "standard_error",
        "Power",
    )
    return Report(rows, blocks, table.attrs["run"], draw=lambda axes: gr.plot.power(table, axes[0]))


def sample_size(arguments: Namespace) -> Report:
    settings = options.simulation(arguments) | options.picked(
        arguments, *_HYPOTHESIS, "power", "max_n"
    )
    entries, laws = registry.expand(arguments.statistics), families.laws(arguments.against)
    results = [gr.sample_size(entry, law, **settings) for entry in entries for law in laws]
    rows = [
        {key: value for key, value in vars(result).items() if key != "run"} for result in results
    ]
    shown = [row | {"power": figure(row["power"], row["standard_error"])} for row in rows]
    title = f"The smallest n with power {arguments.power:g} at the level {arguments.alpha:g}"
    return Report(
        rows,
        [title, long_table(shown, ["statistic", "distribution", "n", "power"])],
        results[-1].run,
    )


def accuracy(arguments: Namespace) -> Report:
    settings = options.simulation(arguments) | options.picked(
        arguments, "true_value", "coverage", "confidence_level", "censoring"
    )
    table = gr.accuracy(arguments.statistics, arguments.distribution, arguments.n, **settings)
    rows, blocks = records(table), []
    for value, title in (("bias", "Bias"), ("mse", "Mean squared error"), ("coverage", "Coverage")):
        if value in table:
            blocks += wide_tables(
                rows, ["distribution", "parameter", "n"], ["statistic"], value, f"{value}_se", title
            )
    return Report(rows, blocks, table.attrs["run"])


def _tally(name: str, rows: list[Row]) -> Row:
    counts = {key: sum(row[key] for row in rows) for key in ("agrees", "expected", "confirmed")}
    return {"table": name, "cells": len(rows), **counts}


def _short(scheme: str) -> str:
    from gpurel._cli.planning import scheme_text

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
    from gpurel._papers import published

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
