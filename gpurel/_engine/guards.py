"""Runs graphs with guards: the recorded paths on the backend, and the strays again on the host."""

from __future__ import annotations

import dataclasses
import functools
import threading
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from gpurel._backends import choice
from gpurel._backends.base import Array, Runner
from gpurel._backends.tally import Tally, Window
from gpurel._engine.stages import StagedRunner
from gpurel._program import build
from gpurel._program.graph import Node, ancestors

OFTEN = 0.05  # with a larger share of strays, the host sets the pace
_FEW = 20  # strays that say nothing of their share


@dataclasses.dataclass(frozen=True, eq=False)
class Detour:
    """How the replicates that leave a recording get their values."""

    function: Callable[..., Array]  # of ``(replicates, size)`` arrays
    name: str
    warning: Callable[[], str]  # to give if many do

    def guard(self, value: Node, strayed: Node, samples: Sequence[Node]) -> Node:
        """`value`, except that where `strayed` is 1 it is the function of `samples`."""
        return Node("guard", (value, strayed, *samples), value.size, (self,))

    def __call__(self, values: Array, strayed: Array, *samples: Array) -> Array:
        rows = np.flatnonzero(strayed)
        if rows.size:
            values[rows] = self.function(*(x[rows] for x in samples)).reshape(rows.size, -1)
        return values


@dataclasses.dataclass
class _Group:
    """The outputs that rest on the same guards."""

    outputs: list[Node] = dataclasses.field(default_factory=list)
    rows: list[int] = dataclasses.field(default_factory=list)
    runner: Runner | None = None
    strays: int = 0


class Guards:
    """The guards of one job, which all its threads share.

    `outputs` are the job's outputs on the recorded paths, and then a flag for each group of them.
    """

    def __init__(self, outputs: Sequence[Node], inputs: Sequence[Node], dtype: str) -> None:
        self._inputs, self._dtype = inputs, dtype
        self._lock, self._replicates = threading.Lock(), 0
        usual, guards = _without_guards(outputs, inputs)
        self._groups: dict[tuple[Node, ...], _Group] = {}
        self.width = 0
        for node in outputs:
            if guards[node]:
                group = self._groups.setdefault(guards[node], _Group())
                group.outputs.append(node)
                group.rows += range(self.width, self.width + node.size)
            self.width += node.size
        either = functools.partial(build.elementwise, "maximum")
        flags = [functools.reduce(either, (usual[g.args[1]] for g in key)) for key in self._groups]
        self.outputs = [*(usual[node] for node in outputs), *flags]

    def mend(self, seed: int, start: int, inputs: Array | None, values: Array) -> Array:
        """The job's values, from those of `outputs`."""
        self.passed(values.shape[1])
        for group, flag in zip(self._groups.values(), values[self.width :], strict=True):
            if flag.any():
                with self._lock:  # a Python function may not be thread-safe
                    self._mend(group, np.flatnonzero(flag), seed, start, inputs, values)
        return values[: self.width]

    def passed(self, count: int) -> None:
        """Count replicates that have been looked at."""
        with self._lock:
            self._replicates += count

    def _mend(
        self, group: _Group, strays: Array, seed: int, start: int, inputs: Array | None, out: Array
    ) -> None:
        group.strays += strays.size
        if group.runner is None:  # on the CPU, since a device would draw whole blocks for one stray
            group.runner = StagedRunner(choice.on_cpu(), group.outputs, self._inputs, self._dtype)
        for near in _clusters(strays, group.runner.batch):
            first, end = int(near[0]), int(near[-1]) + 1
            part = None if inputs is None else inputs[:, first:end]
            values = group.runner.values(seed, start + first, end - first, part)
            out[np.array(group.rows)[:, None], near] = values[:, near - first]

    def often_left(self) -> list[Detour]:
        """Of the functions from whose recordings many replicates have strayed so far."""
        most = max(_FEW, OFTEN * self._replicates)
        often = (key for key, group in self._groups.items() if group.strays > most)
        return [guard.params[0] for key in often for guard in key]


def _without_guards(
    outputs: Sequence[Node], inputs: Sequence[Node]
) -> tuple[dict[Node, Node], dict[Node, tuple[Node, ...]]]:
    """For each node, its form on the recorded paths, and the guards that it rests on."""
    usual: dict[Node, Node] = {node: node for node in inputs}
    guards: dict[Node, tuple[Node, ...]] = dict.fromkeys(inputs, ())
    for node in ancestors(outputs, set(inputs).__contains__):
        if node in usual:
            continue
        guards[node] = tuple(dict.fromkeys(guard for arg in node.args for guard in guards[arg]))
        if node.op == "guard":
            usual[node], guards[node] = usual[node.args[0]], (*guards[node], node)
        elif guards[node]:
            usual[node] = dataclasses.replace(node, args=tuple(usual[arg] for arg in node.args))
        else:
            usual[node] = node
    return usual, guards


def _clusters(strays: Array, longest: int) -> Iterator[Array]:
    """Strays that lie close enough to be drawn again in one range."""
    for near in np.split(strays, np.flatnonzero(np.diff(strays) > longest // 4) + 1):
        yield from np.split(near, np.flatnonzero(np.diff((near - near[0]) // longest)) + 1)


class GuardedRunner(Runner):
    """Wraps a runner of `Guards.outputs`."""

    def __init__(self, usual: Runner, guards: Guards, *, on_device: bool) -> None:
        self._usual, self._guards, self._on_device = usual, guards, on_device
        self.code, self.width, self.dtype = usual.code, guards.width, usual.dtype
        self.batch, self.granule = usual.batch, usual.granule

    def values(self, seed: int, start: int, count: int, inputs: Array | None = None) -> Array:
        values = self._usual.values(seed, start, count, inputs)
        return self._guards.mend(seed, start, inputs, values)

    def fill(self, seed: int, start: int, inputs: Array | None, out: Array) -> None:
        out[...] = self.values(seed, start, out.shape[1], inputs)

    def tally(self, seed: int, start: int, count: int, tally: Tally) -> None:
        # A device keeps its values until the first stray shows that the host will need them.
        if self._on_device:
            flags = [Window(row, 0.5, 0.5) for row in range(self.width, self._usual.width)]
            trial, own = Tally([*tally.windows, *flags]), len(tally.windows)
            self._usual.tally(seed, start, count, trial)
            self._on_device = not trial.outside[own:, 1].any()
            if self._on_device:
                self._guards.passed(count)
                return tally.absorb(trial.outside[:own], *trial.state[1:])
        return self._usual.count(self.values(seed, start, count), tally)
