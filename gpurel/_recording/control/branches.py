"""Records a function that branches: once for each path that trial replicates take, then joined.

A replicate that takes none of them is a stray, which the function itself must compute.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, NoReturn

import numpy as np

from gpurel._backends.base import Array
from gpurel._engine.guards import OFTEN
from gpurel._program import build
from gpurel._program.graph import Node
from gpurel._program.traced import Traced, Unrecordable
from gpurel._recording import sites
from gpurel._recording.control import ties
from gpurel._recording.control.paths import Abandoned, Declined, Path, Turn
from gpurel._recording.control.trial import Trial

MOST_OPERATIONS = 100_000  # over all paths: a few seconds
MOST_PATHS = 64
_MOST_POSTPONED = 3
_TOO_MANY = (
    "its branches on the data take too many paths (np.where, and sums of conditions such as "
    "np.sum(x > t), take one)"
)


class _Postponed(Abandoned):
    """A first path has turned out to be rare. If all are, little is lost by not finishing it."""


class Route(NamedTuple):
    """Enough to record the same paths on samples that have no values yet."""

    scripts: Sequence[Sequence[Turn]]
    buffers: bool
    joins: bool = False  # whether the function was rewritten to join its small branches


class _Fork(NamedTuple):
    script: Sequence[Turn]
    members: Array  # the trial replicates that go this way


@dataclass(frozen=True)
class _Run:
    path: Path
    value: Traced
    members: Array


@dataclass(frozen=True)
class Recording:
    value: Traced
    path: Node | None  # the number of each replicate's path, from 1, and 0 for a stray
    route: Route
    blame: Callable[[], Declined]  # if it strays often

    @property
    def strayed(self) -> Node:
        return build.elementwise("equal", self.path or build.constant(1), build.constant(0))


class _Explorer:
    """Follows the majority at each turn, and comes back for the others."""

    def __init__(
        self, function: Callable[[], Traced], samples: Sequence[Node], most_paths: int
    ) -> None:
        self._function, self._trial = function, Trial(max(x.size for x in samples))
        self._ties = ties.Ties(samples, self._trial.of) if ties.can_occur(samples) else None
        # All paths run for every replicate, and NumPy is nearly as fast on a long sample.
        self._paths_left = min(most_paths, self._trial.count // 2)
        self._members = np.arange(self._trial.count)
        self._forks = [_Fork((), self._members)]
        self._lost = 0
        self._last_fork: sites.Site | None = None
        self.runs: list[_Run] = []
        self.made_buffers = False

    def turn(self, node: Node, earlier: Sequence[Turn], *, may_vary: bool) -> Turn:
        found = self._trial.of(node)[self._members]
        if (found == found[0]).all():
            return float(found[0])
        values, counts = np.unique(found, return_counts=True)
        if may_vary:
            return None
        self._last_fork, chosen = sites.of_caller(), values[counts.argmax()]
        for value in values[values != chosen]:
            self._forks.append(_Fork((*earlier, float(value)), self._members[found == value]))
        self._members = self._members[found == chosen]
        if not self.runs and self._members.size * self._paths_left < self._trial.count:
            self._forks.append(_Fork((*earlier, float(chosen)), self._members))
            raise _Postponed
        return float(chosen)

    def explore(self, *, buffers: bool) -> None:
        budget, postponed = MOST_OPERATIONS, 0
        while self._forks and self._paths_left:
            self._forks.sort(key=lambda fork: fork.members.size)
            script, self._members = self._forks.pop()
            path = Path(script, self, budget, buffers=buffers)
            path.ties = self._ties
            try:
                value = path.run(self._function)
                if self.runs and value.shape != self.runs[0].value.shape:
                    raise Unrecordable("the length of its result depends on the data")
                self.runs.append(_Run(path, value, self._members))
            except _Postponed:
                postponed += 1
                if postponed == _MOST_POSTPONED:
                    break
            except Exception:  # an input check, or a rare arm that cannot be recorded
                self.made_buffers |= path.made_buffers
                if self._loses(self._members.size):
                    raise
            budget, self._paths_left = path.budget, self._paths_left - 1
        if self._loses(sum(fork.members.size for fork in self._forks)) or not self.runs:
            raise Declined(_TOO_MANY, self._last_fork)

    def _loses(self, count: int) -> bool:
        self._lost += count
        return self._lost > OFTEN * self._trial.count

    def blame(self) -> Declined:
        """The guard that fails most often, or else the last fork."""
        failures = [
            (np.count_nonzero(self._trial.of(guard.condition)[run.members] == 0), guard)
            for run in self.runs
            for guard in run.path.requirements[:200]
        ]
        count, guard = max(failures, key=lambda each: each[0], default=(0, None))
        if count and guard:
            return Declined(guard.cause, guard.site)
        return Declined(_TOO_MANY, self._last_fork)


def _joined(runs: Sequence[tuple[Path, Traced]]) -> tuple[Traced, Node | None]:
    (_, last), holds = runs[-1], [path.holds() for path, _ in runs]
    if len(runs) == 1 and holds[0].op == "constant":
        return last, None
    value, number = last.vector, build.constant(0)
    for k, ((_, own), test) in enumerate(zip(runs, holds, strict=True), 1):
        value = value if k == len(runs) else build.elementwise("where", test, own.vector, value)
        term = build.elementwise("multiply", build.constant(k), test)
        number = build.elementwise("add", number, term)
    return Traced(value, last.shape), number


def explore(
    function: Callable[[], Traced], samples: Sequence[Node], most_paths: int = MOST_PATHS
) -> Recording:
    """Record a function of no arguments that works on `samples`, or raise what stops that."""
    explorer, buffers = _Explorer(function, samples, most_paths), False
    try:
        explorer.explore(buffers=False)
    except (Abandoned, Declined):
        raise
    except Exception:
        # Real arrays can do more than stand-ins, so buffers stay real until one is written to.
        if not explorer.made_buffers:
            raise
        explorer, buffers = _Explorer(function, samples, most_paths), True
        explorer.explore(buffers=True)
    value, number = _joined([(run.path, run.value) for run in explorer.runs])
    route = Route([run.path.turns for run in explorer.runs], buffers)
    return Recording(value, number, route, explorer.blame)


class _NoGuide:
    def turn(self, node: Node, earlier: Sequence[Turn], *, may_vary: bool) -> NoReturn:
        raise Unrecordable("it branches on the data")


def repeat(function: Callable[[], Traced], route: Route) -> Recording:
    """Record the paths of an earlier recording."""
    paths = [
        Path(turns, _NoGuide(), MOST_OPERATIONS, buffers=route.buffers) for turns in route.scripts
    ]
    value, number = _joined([(path, path.run(function)) for path in paths])
    return Recording(value, number, route, functools.partial(Declined, _TOO_MANY, None))
