"""Makes the many public calls behind one table look like a single one."""

from __future__ import annotations

import dataclasses
from typing import cast

from gpurel._engine.simulator import Options, Run, Simulator
from gpurel._types import BackendName


class Calls:
    """Gives each call the same seed and backend, and joins their progress and their records."""

    def __init__(self, simulator: Simulator, options: Options) -> None:
        self.n_resamples = simulator.count
        self._simulator = simulator
        self._options = options
        self._runs: list[Run] = []

    def options(self, n_resamples: int | None = None) -> Options:
        """The options of the next call."""
        progress = self._simulator.progress
        before = progress.done

        def relay(done: int, total: int) -> None:
            progress.total = before + total
            progress.advance(before + done - progress.done)

        options = self._options.copy()
        options["n_resamples"] = n_resamples or self.n_resamples
        options["rng"] = self._simulator.seed
        options["progress"] = relay
        if self._runs:
            options["backend"] = cast(BackendName, self._runs[0].backend)
        return options

    def note(self, run: Run) -> None:
        """Keep the record of a call that has ended."""
        self._runs.append(run)

    @property
    def run(self) -> Run:
        """The record of all the calls."""
        whole = self._simulator.run
        if not self._runs:
            return whole
        return dataclasses.replace(
            self._runs[0],
            n_resamples=self.n_resamples,
            recorded=all(run.recorded for run in self._runs),
            seconds=whole.seconds,
        )
