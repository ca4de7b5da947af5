"""One run of a user's function on stand-ins: the turns that it takes, and what they assume.

A recording holds for the replicates that meet all the conditions of its path.
"""

from __future__ import annotations

import contextlib
import contextvars
import functools
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, NoReturn, Protocol, TypeVar, cast

import numpy as np

from gpurel._program import build
from gpurel._program.graph import Node
from gpurel._program.iteration import LEAKED
from gpurel._program.traced import Traced, Unrecordable
from gpurel._recording import sites
from gpurel._recording.control.ties import Ties

F = TypeVar("F", bound=Callable[..., Any])
Turn = float | None  # the value that a path takes a node to have, or None if it leaves it open

_TOO_LONG = "it takes too many steps in Python (operations on whole arrays take one each)"
_IN_A_LOOP = "it branches on the state of an iteration (np.where, min and max are recorded)"
_FOR_PYTHON = (
    "it often meets a case that only Python can settle, such as NaN in max or in SciPy, a constant "
    "sample, an error in math.log or math.exp, or a tie in // (NumPy's max, log, exp and floor "
    "have no such cases)"
)
_CURRENT: contextvars.ContextVar[Path] = contextvars.ContextVar("path")


class Declined(Unrecordable):
    """A refusal that knows its line, as it was not raised there."""

    def __init__(self, cause: str, site: sites.Site | None) -> None:
        super().__init__(cause)
        self.site = site


class Abandoned(Unrecordable):
    """The recording of a path stops, whichever arm of a branch it is in."""


class Guide(Protocol):
    def turn(self, node: Node, earlier: Sequence[Turn], *, may_vary: bool) -> Turn:
        """The value of a scalar on this path. With `may_vary`, None unless it nearly never does."""


class Requirement(NamedTuple):
    condition: Node
    site: sites.Site | None
    cause: str  # to give if it often fails


class Path:
    """It first repeats the turns in `script`, and then asks its guide."""

    def __init__(self, script: Sequence[Turn], guide: Guide, budget: int, *, buffers: bool) -> None:
        self.turns: list[Turn] = []
        self.conditions: list[Node] = []  # of its turns
        self.requirements: list[Requirement] = []
        self.raised: list[Exception] = []
        self.budget = budget  # operations that it may still record
        self.records_buffers = buffers  # whether np.zeros and its like give stand-ins
        self.made_buffers = False
        self.is_trying = False  # an arm of a branch that may not be taken
        self.decides_truths = False  # whether Python's own truth values must be real ones
        self.loose: dict[Node, bool] = {}  # whether floats may be integers in some replicates
        self.ties: Ties | None = None  # where the samples allow them
        self.namespace: Any = np  # as the function sees it
        self._script, self._guide = script, guide

    def run(self, function: Callable[[], Traced]) -> Traced:
        """The result. Whatever a stand-in raised is raised here, even if it was caught."""
        token = _CURRENT.set(self)
        try:
            value = function()
            if value.node.iteration or any(each.condition.iteration for each in self.requirements):
                raise Unrecordable(LEAKED)
            return value
        finally:
            _CURRENT.reset(token)
            if self.raised:
                raise self.raised[0]

    def turn(self, node: Node, *, may_vary: bool = False) -> Turn:
        if node.iteration and may_vary:
            return None
        if node.looped or node.iteration:
            raise Declined(_IN_A_LOOP, sites.of_caller())
        value: Turn
        if node.op == "constant":
            value = float(node.data[0])
        elif len(self.turns) < len(self._script):
            value = self._script[len(self.turns)]
        else:
            value = self._guide.turn(node, self.turns, may_vary=may_vary)
        if value is None and not may_vary:
            raise Unrecordable("it takes other turns than it did before")
        self.turns.append(value)
        if value is not None and node.op != "constant":
            self.conditions.append(build.elementwise("equal", node, build.constant(value)))
        return value

    def holds(self) -> Node:
        """1 in the replicates for which this path is the function's, and else 0."""
        conditions = [*self.conditions, *(each.condition for each in self.requirements)]
        both = functools.partial(build.elementwise, "multiply")
        return functools.reduce(both, conditions) if conditions else build.constant(1)


def current() -> Path:
    path = _CURRENT.get(None)
    if path is None:
        raise Unrecordable("it hands the sample to another thread, or keeps it for later")
    return path


def spend(operations: int) -> None:
    path = current()
    path.budget -= operations
    if path.budget < 0:
        path.raised.append(Abandoned(_TOO_LONG))
        raise path.raised[-1]


def watched(function: F) -> F:
    """Count each call, and remember what it raises, so that no ``except`` can hide it."""

    @functools.wraps(function)
    def watching(*args: Any, **options: Any) -> Any:
        spend(1)
        try:
            return function(*args, **options)
        except Exception as error:
            current().raised.append(error)
            raise

    return cast(F, watching)


def decline(cause: str) -> NoReturn:
    """Give up this path, whatever the function does about the exception."""
    error = Unrecordable(cause)
    if path := _CURRENT.get(None):
        path.raised.append(error)
    raise error


def require(condition: Any, cause: str = _FOR_PYTHON) -> None:
    """A guard: the function itself computes each replicate in which any of `condition` is false."""
    met: Any = condition if getattr(condition, "ndim", None) == 0 else np.all(condition)
    if hasattr(met, "_read"):
        met = met._read().traced
    if isinstance(met, Traced) and met.node.op != "constant":
        node = met.node if met.boolean else cast(Traced, met != 0).node
        current().requirements.append(Requirement(node, sites.of_caller(), cause))
    elif not (met.node.data[0] if isinstance(met, Traced) else met):
        decline("it meets a case that is not recorded")


@contextlib.contextmanager
def guards_apart() -> Iterator[list[Traced]]:
    """Withhold the guards required within. On leaving, the list holds their conditions."""
    path, conditions = current(), list[Traced]()
    outer, path.requirements = path.requirements, []
    try:
        yield conditions
        conditions += (Traced(each.condition, (), boolean=True) for each in path.requirements)
    finally:
        path.requirements = outer


def whatever_the_ties(result: Traced) -> Traced:
    """A result whose new steps need no guard against ties."""
    if known := current().ties:
        known.pass_over(result)
    return result
