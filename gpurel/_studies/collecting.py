"""Merges a finished folder's checkpoints into its tables, and writes them with the manifest."""

from __future__ import annotations

import functools
import json
import operator
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from gpurel import _text
from gpurel._engine.simulator import Run
from gpurel._engine.summaries import Summary
from gpurel._inference.tabulation import Row, frame
from gpurel._studies import sealing
from gpurel._studies.checkpoint import Piece, Place
from gpurel._studies.folder import MANIFEST, Folder
from gpurel._studies.record import Record, RecordedTable
from gpurel._version import __version__

if TYPE_CHECKING:
    import pandas as pd


@dataclass
class _Work:
    replicates: int = 0
    seconds: float = 0.0


@dataclass(frozen=True)
class _Finished:
    table: RecordedTable
    rows: list[Row]
    work: dict[Place, _Work]


def publish(folder: Folder) -> dict[str, pd.DataFrame]:
    """Write the tables, and last the manifest. Return the tables by name."""
    folder.check_complete()
    finished = [_finish(folder, number) for number in range(len(folder.record.tables))]
    for each in finished:
        folder.store.write(f"{each.table.name}.csv", _text.to_csv(each.rows).encode())
    manifest = json.dumps(_manifest(folder.record, finished), indent=2)
    folder.store.write(MANIFEST, manifest.encode() + b"\n")
    return {each.table.name: frame(each.rows, _run(folder.record, each)) for each in finished}


def _finish(folder: Folder, number: int) -> _Finished:
    table, work = folder.record.tables[number], defaultdict[Place, _Work](_Work)

    def summaries(whole: Piece) -> Iterator[Summary]:
        for done in folder.checkpoints(whole):
            work[done.place].replicates += done.piece.size
            work[done.place].seconds += done.seconds
            yield done.summary

    wholes = [piece for piece in folder.shares() if piece.table == number]
    merged = [functools.reduce(operator.add, summaries(whole)) for whole in wholes]
    return _Finished(table, table.layout.rows(merged), work)


def _manifest(record: Record, finished: Sequence[_Finished]) -> dict[str, Any]:
    tables = [
        {
            "name": each.table.name,
            "kind": each.table.kind,
            "n_resamples": each.table.n_resamples,
            "computed_on": [
                place.as_json() | {"replicates": work.replicates, "seconds": work.seconds}
                for place, work in each.work.items()
            ],
        }
        for each in finished
    ]
    return {
        "format_version": sealing.FORMAT_VERSION,
        "version": __version__,
        "seed": record.study["seed"],
        "fingerprint": record.owner.fingerprint,
        "tables": tables,
        "study": record.study,
    }


def _run(record: Record, finished: _Finished) -> Run:
    places = finished.work.keys()
    return Run(
        seed=record.study["seed"],
        n_resamples=finished.table.n_resamples if places else 0,
        backend=", ".join(sorted({place.backend for place in places})),
        device=", ".join(sorted({place.device for place in places})),
        dtype=record.study.get("dtype", "float64"),
        recorded=all(place.recorded for place in places),
        version=", ".join(sorted({place.version for place in places})) or __version__,
        seconds=sum(work.seconds for work in finished.work.values()),
    )
