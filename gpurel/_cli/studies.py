"""The commands for studies: run and collect."""

from __future__ import annotations

import contextlib
import posixpath
from argparse import Namespace
from typing import Any

import gpurel as gr
from gpurel._cli import options
from gpurel._cli.report import Report, long_table
from gpurel._studies import computing, study


def _written(tables: dict[str, Any], out: str) -> Report:
    rows = [
        {"table": name, "rows": len(table), "file": posixpath.join(out, f"{name}.csv")}
        for name, table in tables.items()
    ]
    if not rows:
        return Report([], [f"This shard is done. When all are, run: gpurel collect {out}"])
    return Report(rows, [long_table(rows, list(rows[0]))])


def run(arguments: Namespace) -> Report:
    overrides = {
        "seed": arguments.seed,
        "n_resamples": arguments.resamples,
        "dtype": arguments.dtype,
    }
    loaded = study.load(arguments.study, arguments.define, **overrides)
    settings = options.picked(
        arguments, "shard", "shards", "backend", "workers", "checkpoint_seconds"
    )
    with (
        computing.connect(arguments.scheduler)
        if arguments.scheduler
        else contextlib.nullcontext() as client
    ):
        return _written(
            gr.run_study(loaded, arguments.out, client=client, **settings), arguments.out
        )


def collect(arguments: Namespace) -> Report:
    return _written(gr.collect(arguments.out), arguments.out)
