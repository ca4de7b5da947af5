"""The commands that tabulate simulations."""

from __future__ import annotations

from argparse import Namespace

import gpurel as gr
from gpurel._catalogue import registry
from gpurel._cli import options
from gpurel._cli.report import Report, figure, long_table, records, wide_tables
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
