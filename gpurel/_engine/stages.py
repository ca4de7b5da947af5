"""Runs graphs that call Python: programs on the backend, with the calls on the host between."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from gpurel._backends.base import Array, Backend, Runner
from gpurel._program.graph import Node, ancestors, flatten

_VALUES_PER_CALL = 2**16


class StagedRunner(Runner):
    """Each stage computes the arguments of the next calls, and later stages take their results.

    Nothing else passes between stages: a draw is a pure function, so it is simply drawn again.
    """

    def __init__(
        self, backend: Backend, outputs: Sequence[Node], inputs: Sequence[Node], dtype: str
    ) -> None:
        super().__init__(flatten(outputs, inputs), dtype)
        self.batch = max(1, _VALUES_PER_CALL // self.code.longest)
        self._stages: list[tuple[Runner, list[Node]]] = []
        known = list(inputs)
        while calls := _ready_calls(outputs, known):
            program = flatten([arg for call in calls for arg in call.args], known)
            self._stages.append((backend.stage(program, dtype, self.batch), calls))
            known += calls
        self._last = backend.stage(flatten(outputs, known), dtype, self.batch)

    def fill(self, seed: int, start: int, inputs: Array | None, out: Array) -> None:
        count = out.shape[1]
        for runner, calls in self._stages:
            values = runner.values(seed, start, count, inputs)
            ends = np.cumsum([arg.size for call in calls for arg in call.args])
            args = (np.array(x.T, np.float64, order="C") for x in np.split(values, ends[:-1]))
            with np.errstate(all="ignore"):
                results = [call.params[0](*(next(args) for _ in call.args)) for call in calls]
                rows = [np.reshape(result, (count, -1)).T for result in results]
                inputs = np.concatenate(
                    rows if inputs is None else [inputs, *rows], dtype=self.dtype
                )
        self._last.fill(seed, start, inputs, out)


def _ready_calls(outputs: Sequence[Node], known: Sequence[Node]) -> list[Node]:
    done, waiting, ready = set(known), set[Node](), []
    for node in ancestors(outputs, done.__contains__):
        if node in done:
            continue
        if any(arg in waiting for arg in node.args):
            waiting.add(node)
        elif node.op in ("call", "guard"):
            waiting.add(node)
            ready.append(node)
    return ready
