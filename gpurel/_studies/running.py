"""Runs a study into a folder, and collects it."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol

from gpurel import _checks
from gpurel._calls import guarded
from gpurel._engine.progress import Progress, Reporter
from gpurel._studies import collecting, computing
from gpurel._studies import shards as sharding
from gpurel._studies.folder import Folder
from gpurel._studies.record import Owner, Record, RecordedTable
from gpurel._studies.study import Machine, Study, StudyTable, load
from gpurel._types import BackendName, Path, Whole

if TYPE_CHECKING:
    import pandas as pd


class Client(Protocol):
    """A ``distributed.Client``, which need not be installed."""

    def submit(self, *args: Any, **options: Any) -> Any: ...


def _record(study: Study, tables: Sequence[StudyTable]) -> Record:
    recorded = [
        RecordedTable(
            name=table.name,
            kind=table.kind,
            n_resamples=table.tabulation.simulator.count,
            simulations=len(table.tabulation.simulations),
            layout=table.tabulation.layout(),
        )
        for table in tables
    ]
    return Record(Owner(study.fingerprint, study.interval), study.content, recorded)


@guarded
def run_study(
    study: Path | Mapping[str, Any] | Study,
    out: Path,
    *,
    shard: int | str | None = None,
    shards: int | None = None,
    client: Client | None = None,
    define: Sequence[Path] = (),
    backend: BackendName = "auto",
    workers: Whole | None = None,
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
    part = sharding.which(shard, shards)
    seconds = _checks.positive("checkpoint_seconds", checkpoint_seconds)
    if not isinstance(study, Study):
        study = load(study, define)
    machine, bar = Machine(backend, workers), Progress(progress)
    folder = Folder(out)
    if owner := folder.owner():
        study = dataclasses.replace(study, interval=owner.interval)
    tables = study.tables(machine if client is None else Machine())
    folder.check_owner(study.fingerprint, [f"{table.name}.csv" for table in tables])
    if not folder.is_claimed:
        folder.claim(_record(study, tables))
    if part:
        folder.announce(part[1])
    gaps = [gap for share in folder.shares(*part or ()) for gap in folder.gaps(share)]
    bar.total = sum(gap.size for gap in gaps)
    if client is None:
        work = computing.in_process(tables, gaps, seconds)
    else:
        work = computing.on_cluster(client, study, tables, gaps, seconds, machine)
    try:
        for done in work:
            folder.save(done)
            bar.advance(done.piece.size)
    finally:
        bar.close()
    return {} if part else collecting.publish(folder)


@guarded
def collect(out: Path) -> dict[str, pd.DataFrame]:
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
    return collecting.publish(Folder(out))
