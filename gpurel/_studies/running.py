"""Runs a study into a folder, and collects it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from gpurel import _checks
from gpurel._engine.progress import Progress, Reporter
from gpurel._engine.simulator import Run
from gpurel._inference.tabulation import frame
from gpurel._studies import computing
from gpurel._studies import shards as sharding
from gpurel._studies import study as studies
from gpurel._studies.folder import Folder
from gpurel._version import __version__

if TYPE_CHECKING:
    import pandas as pd


def _record(study: studies.Study, tables: Sequence[studies.Table]) -> dict[str, Any]:
    described = [
        {
            "name": name,
            "kind": kind,
            "n_resamples": plan.simulator.count,
            "units": len(plan.units),
            "layout": plan.layout(),
        }
        for name, kind, plan in tables
    ]
    return {"fingerprint": study.fingerprint, "study": study.spec, "tables": described}


def run_study(
    study: Any,
    out: Any,
    *,
    shard: int | str | None = None,
    shards: int | None = None,
    client: Any = None,
    define: Sequence[Any] = (),
    backend: str = "auto",
    workers: int | None = None,
    progress: Reporter = None,
    checkpoint_seconds: float = 10.0,
) -> dict[str, pd.DataFrame]:
    """Check a study, compute what its folder still lacks, and return its tables by name.

    A shard returns no tables: call `collect` once all have run. See docs/studies.md.

    Parameters
    ----------
    study : path, URL or mapping
        A study file, or its content.
    out : path or URL
    shard, shards : optional
        ``shard="3/8"``, counting from 0; or ``shards=8``, with the index from the array job.
    client : distributed.Client, optional
        Compute on this Dask cluster.
    define : list of paths
        Files of your own statistics, besides those that the study lists.
    backend, workers, progress
        As in `power`. They do not change which study it is.
    checkpoint_seconds : float
        About how much work an interruption may lose.

    Examples
    --------
    >>> table = {"name": "ad", "statistics": ["anderson_darling"], "n": 20}
    >>> study = {"format_version": 1, "seed": 1, "critical_values": [table]}
    >>> gr.run_study(study, "memory://example")["ad"].critical_value.round(1).tolist()
    [1.3]
    """
    part, seconds = (
        sharding.which(shard, shards),
        _checks.positive("checkpoint_seconds", checkpoint_seconds),
    )
    study = study if isinstance(study, studies.Study) else studies.load(study, define)
    machine, bar = {"backend": backend, "workers": workers}, Progress(progress)
    tables = study.tables(**machine if client is None else {}, progress=False)
    folder = Folder(out)
    folder.check_owner(study.fingerprint, [f"{table.name}.csv" for table in tables])
    if not folder.record:
        folder.claim(_record(study, tables))
    if part:
        folder.announce(part[1])
    gaps = [gap for share in folder.shares(*part or ()) for gap in folder.gaps(share)]
    bar.total = sum(gap.end - gap.start for gap in gaps)
    if client is None:
        work = computing.in_process(tables, gaps, seconds)
    else:
        work = computing.on_cluster(client, study, tables, gaps, seconds, machine)
    try:
        for piece, summary, where in work:
            folder.save(piece, summary, where)
            bar.advance(piece.end - piece.start)
    finally:
        bar.close()
    return {} if part else _collect(folder)


def collect(out: Any) -> dict[str, pd.DataFrame]:
    """Merge a study's checkpoints, write its tables and manifest, and return the tables by name.

    If the study is not finished, the error names the missing shards. No code from the folder runs.

    Examples
    --------
    >>> table = {"name": "ad", "statistics": ["anderson_darling"], "n": 20}
    >>> study = {"format_version": 1, "seed": 1, "critical_values": [table]}
    >>> [gr.run_study(study, "memory://shards", shard=f"{i}/2") for i in (1, 0)]
    [{}, {}]
    >>> list(gr.collect("memory://shards"))
    ['ad']
    """
    return _collect(Folder(out))


def _collect(folder: Folder) -> dict[str, pd.DataFrame]:
    folder.check_complete()
    rows, places, runs = {}, dict[str, Any](), {}
    for number, table in enumerate(folder.record["tables"]):
        name = studies.file_name(table["name"])
        summaries = folder.summaries(number, places.setdefault(name, {}))
        rows[name] = studies.KINDS[table["kind"]].finish(table["layout"], summaries)
        runs[name] = _run(folder.record["study"], table["n_resamples"], list(places[name].values()))
    folder.publish(rows, places)
    return {name: frame(rows[name], runs[name]) for name in rows}


def _run(spec: dict[str, Any], count: int, places: Sequence[dict[str, Any]]) -> Run:
    backend, device, version = (
        ", ".join(sorted({p[key] for p in places})) for key in ("backend", "device", "version")
    )
    recorded, seconds = all(p["recorded"] for p in places), sum(p["seconds"] for p in places)
    return Run(
        spec["seed"],
        count * bool(places),
        backend,
        device,
        spec.get("dtype", "float64"),
        recorded,
        version or __version__,
        seconds,
    )
