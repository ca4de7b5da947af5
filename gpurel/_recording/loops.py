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
from gpurel._program.iteration import Iteration
from gpurel._program.traced import Traced, wrap

Value = Any  # a number or a vector, plain or recorded
# From a state and the machine epsilon: the next state, and whether that is the last.
Advance = Callable[[Sequence[Value], Value], tuple[Sequence[Value], Value]]

EPSILON, SINGLE_EPSILON = 2.0**-52, 2.0**-23


def is_recorded(value: Value) -> bool:
    return type(value) is Traced


def as_float(value: Value) -> Value:
    """The value in float64. A plain number becomes NumPy's, which divides by 0 as programs do."""
    if is_recorded(value):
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
    return Traced(build.by_precision(EPSILON, SINGLE_EPSILON), ())


def repeat(
    advance: Advance, start: Sequence[Value], max_steps: int, done: Value = False
) -> tuple[Sequence[Value], Value]:
    """The last state, and whether it was reached within `max_steps` and without a NaN.

    With `done`, the start is the last state already.
    """
    state = [as_float(value) for value in start]
    for left in range(max_steps, 0, -1):
        if any(map(is_recorded, (*state, done))):
            return _recorded(advance, state, left, done)
        if done or not _is_defined(state):
            break
        following, last = advance(state, EPSILON)
        if any(map(is_recorded, (*following, last))):  # the step closes over a sample
            return _recorded(advance, state, left, done)
        state, done = [as_float(value) for value in following], last
    return state, done & _is_defined(state)


def _is_defined(state: Sequence[Value]) -> Value:
    return all_of(~np.isnan(value) for value in state)


def _recorded(
    advance: Advance, start: Sequence[Value], max_steps: int, done: Value
) -> tuple[Sequence[Value], Value]:
    first = [wrap(value) for value in start]

    def shaped(nodes: Sequence[Any]) -> list[Traced]:
        return [Traced(node, like.shape) for node, like in zip(nodes, first, strict=True)]

    iteration = Iteration([x.vector for x in first], (~wrap(done) & _is_defined(first)).node)
    following, last = advance(shaped(iteration.state), epsilon(*first))
    following = [wrap(value) for value in following]
    goes_on = ~wrap(last) & _is_defined(following)
    nodes, running = iteration.close([x.vector for x in following], goes_on.node, max_steps)
    state = shaped(nodes)
    return state, (Traced(running, ()) == 0) & _is_defined(state)
