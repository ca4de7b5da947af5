"""Computes pieces of a study, in this process or on a Dask cluster."""

from __future__ import annotations

import itertools
import threading
import time
from collections.abc import Iterator, Sequence
from typing import Any

from gpurel._engine.summaries import Summary
from gpurel._errors import BackendError, InputError
from gpurel._studies.folder import Piece
from gpurel._studies.study import Study, Table

Done = tuple[Piece, Summary, dict[str, Any]]
# A guess at a slow machine's speed sizes the first step. Later steps follow the measured speed.
_VALUES_PER_SECOND = 2e7
_WORKER_PLANS: dict[str, list[Table]] = {}
_WORKER_LOCK = threading.Lock()


def _compute(tables: Sequence[Table], piece: Piece) -> Done:
    plan, began = tables[piece.table].plan, time.perf_counter()
    summary = plan.units[piece.unit].summarise(piece.start, piece.end - piece.start)
    where = {
        key: plan.simulator.run[key]
        for key in ("backend", "device", "dtype", "recorded", "version")
    }
    return piece, summary, where | {"seconds": time.perf_counter() - began}


class _Pace:
    """Cuts ranges into steps that each take about the time between checkpoints."""

    def __init__(self, tables: Sequence[Table], seconds: float, least_steps: int = 1) -> None:
        self._tables, self._seconds, self._least_steps = tables, seconds, least_steps
        self._speeds: dict[tuple[int, int], float] = {}

    def observe(self, done: Done) -> None:
        piece, _, where = done
        self._speeds[piece[:2]] = (piece.end - piece.start) / max(where["seconds"], 1e-6)

    def steps(self, gaps: Sequence[Piece]) -> Iterator[Piece]:
        for gap in gaps:
            plan, start = self._tables[gap.table].plan, gap.start
            guess = min(_VALUES_PER_SECOND / plan.units[gap.unit].values, plan.least_speed)
            while start < gap.end:
                size = min(
                    self._speeds.get(gap[:2], guess) * self._seconds,
                    (gap.end - gap.start) / self._least_steps,
                )
                end = min(gap.end, start + int(size) + 1)
                yield gap._replace(start=start, end=end)
                start = end


def in_process(tables: Sequence[Table], gaps: Sequence[Piece], seconds: float) -> Iterator[Done]:
    pace = _Pace(tables, seconds)
    for piece in pace.steps(gaps):
        done = _compute(tables, piece)
        pace.observe(done)
        yield done


def _on_worker(study: Study, key: str, machine: dict[str, Any], piece: Piece) -> Done:
    from distributed import get_worker

    # A job already uses all of the worker's threads or its GPU, so tasks take turns.
    with _WORKER_LOCK:
        if key not in _WORKER_PLANS:
            _WORKER_PLANS.clear()
            threads = machine["workers"] or get_worker().state.nthreads
            _WORKER_PLANS[key] = study.tables(**machine | {"workers": threads, "progress": False})
        return _compute(_WORKER_PLANS[key], piece)


def on_cluster(
    client: Any,
    study: Study,
    tables: Sequence[Table],
    gaps: Sequence[Piece],
    seconds: float,
    machine: dict[str, Any],
) -> Iterator[Done]:
    """Dask runs a lost task again, and its result arrives once."""
    from distributed import KilledWorker, as_completed

    def capacity() -> int:
        return 2 * max(1, len(client.nthreads()))

    pace, running = _Pace(tables, seconds, capacity()), as_completed(loop=client.loop)
    steps, key = pace.steps(gaps), study.fingerprint + repr(machine)

    def top_up() -> None:
        for piece in itertools.islice(steps, max(0, capacity() - running.count())):
            running.add(client.submit(_on_worker, study, key, machine, piece, pure=False))

    try:
        top_up()
        for future in running:
            done = future.result()
            pace.observe(done)
            top_up()
            yield done
    except KilledWorker as error:
        raise BackendError(
            f"One task keeps killing workers ({error}). Give them more memory, and run again."
        ) from error
    finally:
        client.cancel(list(running.futures))


def connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'A scheduler needs Dask. Run pip install ".[cluster]" in gpurel\'s folder.'
        ) from None
    try:
        return Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address} ({error}). Check the address."
        ) from None
