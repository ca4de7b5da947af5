"""Runs the steps of an algorithm on plain numbers, or records them as one iteration.

An algorithm is written once, with ``np.where`` in place of ``if``, for every kind of value.
"""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from gpurel._program import build
from gpurel._program.graph import Node, flatten
from gpurel._program.iteration import Iteration
from gpurel._program.traced import Traced, Unrecordable, wrap
from gpurel._recording.arrays import typed
from gpurel._recording.arrays.stand_in import StandIn
from gpurel._recording.control import paths

Value = Any  # a number or a vector, plain or recorded
Outcome = tuple[Sequence[Value], Value]  # a state, and whether it is the final one
Advance = Callable[[Sequence[Value], Value], Outcome]  # takes a state and the machine epsilon

EPSILON, SINGLE_EPSILON = 2.0**-52, 2.0**-23
_REMEMBERS = "a step of its iteration reads what earlier steps left (pass that on in the state)"


def is_recorded(value: Value) -> bool:
    return isinstance(value, Traced | StandIn)


def as_float(value: Value) -> Value:
    """The value in float64. A plain number becomes NumPy's, which divides by 0 as programs do."""
    if isinstance(value, StandIn):
        return StandIn(typed.converted(value._read(), float))
    if isinstance(value, Traced):
        return value.astype(float)
    return np.array(value, float)[()]


def choose(condition: Value, yes: Sequence[Value], no: Sequence[Value]) -> list[Value]:
    """``yes if condition else no``, for several values at once."""
    return [np.where(condition, a, b) for a, b in zip(yes, no, strict=True)]


def all_of(conditions: Iterable[Value]) -> Value:
    """Whether all the conditions hold, in all their elements."""
    return functools.reduce(operator.and_, (np.all(c) if np.ndim(c) else c for c in conditions))


def epsilon(*values: Value) -> Value:
    """The machine epsilon of the arithmetic that these values will be in."""
    if not any(map(is_recorded, values)):
        return EPSILON
    value = Traced(build.by_precision(EPSILON, SINGLE_EPSILON), ())
    return _stand_in(value) if any(isinstance(x, StandIn) for x in values) else value


def repeat(
    advance: Advance, start: Sequence[Value], max_steps: int, done: Value = False
) -> Outcome:
    """The last state, and whether it was reached within `max_steps` and without a NaN.

    With `done`, the start is the last state already.
    """
    state = [as_float(value) for value in start]
    for left in range(max_steps, 0, -1):
        if record := _recorder_for(*state, done):
            return record(advance, state, left, done)
        if done or not _is_defined(state):
            break
        following, last = advance(state, EPSILON)
        if record := _recorder_for(*following, last):  # the step closes over a sample
            return record(advance, state, left, done)
        state, done = [as_float(value) for value in following], last
    return state, done & _is_defined(state)


def total(term: Callable[[Value], Value], count: int) -> Value:
    """``term(0) + ... + term(count - 1)``, with one term in memory at a time."""

    def advance(state: Sequence[Value], epsilon: Value) -> Outcome:
        k, so_far = state
        return (k + 1, so_far + term(k)), k + 1 >= count

    return repeat(advance, (0, 0), count)[0][1]


def _is_defined(state: Sequence[Value]) -> Value:
    return all_of(np.equal(value, value) for value in state)


def _recorder_for(*values: Value) -> Callable[..., Outcome] | None:
    if any(isinstance(value, StandIn) for value in values):
        return _on_stand_ins
    return _on_traced if any(map(is_recorded, values)) else None


def _on_traced(advance: Advance, start: Sequence[Value], max_steps: int, done: Value) -> Outcome:
    first = [wrap(value) for value in start]

    def shaped(nodes: Sequence[Node]) -> list[Traced]:
        return [Traced(node, like.shape) for node, like in zip(nodes, first, strict=True)]

    iteration = Iteration([x.vector for x in first], (~wrap(done) & _is_defined(first)).node)
    following, last = advance(shaped(iteration.state), epsilon(*first))
    following = [wrap(value) for value in following]
    goes_on = ~wrap(last) & _is_defined(following)
    nodes, running = iteration.close([x.vector for x in following], goes_on.node, max_steps)
    state = shaped(nodes)
    return state, (Traced(running, ()) == 0) & _is_defined(state)


@paths.watched
def _on_stand_ins(advance: Advance, start: Sequence[Value], max_steps: int, done: Value) -> Outcome:
    """The state gets one more number, which turns NaN at the first step that fails a guard."""
    guards: list[Traced] = []

    def once(state: Sequence[Traced], epsilon: Traced) -> list[Traced]:
        with paths.guards_apart() as own:
            following, last = advance([_stand_in(x) for x in state], _stand_in(epsilon))
        guards[:] = own
        mark = np.where(all_of([True, *own]), 0.0, np.nan)
        return [_traced(value) for value in (*following, mark, last)]

    def guarded(state: Sequence[Traced], epsilon: Traced) -> Outcome:
        # One recorded step stands for all, so a second one must be the same.
        first, second = once(state[:-1], epsilon), once(state[:-1], epsilon)
        numbers = flatten([x.node for x in (*first, *second)]).code.outputs
        if numbers[: len(first)] != numbers[len(first) :]:
            raise Unrecordable(_REMEMBERS)
        return first[:-1], first[-1]

    (*state, mark), converged = _on_traced(
        guarded, [*map(_traced, start), 0.0], max_steps, _traced(done)
    )
    if guards:
        paths.require(mark == 0)
    return [_stand_in(x) for x in state], _stand_in(paths.whatever_the_ties(converged))


def _stand_in(x: Traced) -> StandIn:
    return StandIn(typed.Typed(x.like(x.node, x.shape), x.dtype))


def _traced(value: Value) -> Traced:
    return value._read().traced if isinstance(value, StandIn) else wrap(value)
