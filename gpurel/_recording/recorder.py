"""Records statistics, and checks recordings of users' functions against the functions."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from gpurel._backends.base import Array
from gpurel._errors import InputError, warn
from gpurel._program import build
from gpurel._program.graph import ancestors
from gpurel._program.traced import Traced, wrap
from gpurel._recording import stand_in
from gpurel._recording.call import Call
from gpurel._recording.probes import compute, telling
from gpurel._recording.state import State

_PROBES = 4
_DIFFERS = "its recording gives other values than the function itself"
_HAS_STATE = "it draws random numbers or keeps state (draw them once, outside it)"


def one_by_one(function: Callable[..., Any], *batches: Array) -> Array:
    """Call a function on each row. It gets copies, which it is free to change."""
    try:
        with np.errstate(all="ignore"):
            results = [function(*map(np.copy, rows)) for rows in zip(*batches, strict=True)]
    except MemoryError as error:
        raise InputError(
            f"The function ran out of memory on a sample of {batches[0].shape[1]:,} values "
            f"({error}). Use fewer values, or write it without a matrix of all pairs."
        ) from None
    try:
        values = np.array(results)
        if values.ndim <= 2 and values.dtype.kind in "biuf" and values.size:
            return values.astype(np.float64)
    except ValueError:
        pass
    raise InputError(
        "A statistic must return a number, or vectors of one length, but it returned "
        f"{results[0]!r}."
    )


def _agree(a: Array, b: Array) -> bool:
    if a.size != b.size:
        return False
    a, b = a.ravel(), b.ravel()
    finite = np.isfinite(b)
    slack = 1e-7 * abs(b[finite]) + 1e-9 * abs(b[finite]).max(initial=0.0)
    close = (abs(a[finite] - b[finite]) <= slack).all()
    return bool(close and (finite.all() or np.array_equal(a[~finite], b[~finite], equal_nan=True)))


@dataclass(frozen=True)
class _Fallback:
    """How to call a function that has no sound recording."""

    on_batches: Callable[..., Any]
    shape: tuple[int, ...]  # of one replicate's value


class Recorder:
    """Records statistics for one public call. Nothing outlives it, as globals may change."""

    def __init__(self) -> None:
        self._fallbacks: dict[tuple[Any, ...], _Fallback] = {}
        self._said: set[Any] = set()

    def say(self, key: Any, message: str) -> None:
        """Warn, once for each key."""
        if key not in self._said:
            self._said.add(key)
            warn(message)

    def record(self, call: Call) -> Traced:
        """Return the function's value in each replicate."""
        if call.needs_no_check or (call.is_plain_summary and call.recordable):
            return _traced(call)
        nodes = [x.node for x in call.arrays]
        key = (call.owner, *(node.size for node in nodes))
        # Inputs have no values yet, so they rely on an earlier check at the same sizes.
        if key not in self._fallbacks and any(node.op == "input" for node in ancestors(nodes)):
            return _traced(call)
        outcome = self._fallbacks.get(key) or self._checked(call)
        if isinstance(outcome, Traced):
            return outcome
        self._fallbacks[key] = outcome
        size = math.prod(outcome.shape)
        return Traced(build.call(outcome.on_batches, nodes, size), outcome.shape)

    def _checked(self, call: Call) -> Traced | _Fallback:
        """The recording, if it is right on these samples."""
        result, cause = None, _DIFFERS
        try:
            result = _traced(call) if call.recordable else None
        except InputError:
            raise
        except Exception as error:  # whatever a user's code raises on a recording array
            cause = str(error) or type(error).__name__
        probes = telling([x.node for x in (*call.arrays, result) if x is not None])
        samples = probes[: len(call.arrays)]
        before = State(call.function)  # the attempt to record it has filled any cache
        expected = one_by_one(call.function, *samples)
        has_state = before.draws_from_outside() or before.marks != State(call.function).marks
        if result is not None and not has_state and _agree(probes[-1], expected):
            return result
        on_batches = None if has_state else _batched(call, samples, expected)
        if call.recordable:
            how = "on batches" if on_batches else "on one sample at a time"
            self.say(
                call.formula,
                f"{call.name} cannot be recorded, because {_HAS_STATE if has_state else cause}. "
                f"It is called {how} instead: the results are right, but much slower.",
            )
        each = functools.partial(one_by_one, call.function)
        return _Fallback(on_batches or each, expected.shape[1:])


def _traced(call: Call) -> Traced:
    with np.errstate(all="ignore"):
        if call.is_plain_python:
            result = stand_in.record(call.function, call.arrays)
        else:
            result = wrap(call.function(*(Traced(x.node) for x in call.arrays)))
    return Traced(result.vector, result.shape)


def _batched(call: Call, probes: Sequence[Array], expected: Array) -> Callable[..., Any] | None:
    """The function itself, if it takes ``axis`` as SciPy's do and that gives the right values."""
    if not call.takes_axis:
        return None
    on_batches = functools.partial(call.function, axis=-1)
    try:
        with np.errstate(all="ignore"):
            values = np.asarray(on_batches(*(x.copy() for x in probes)), float)
    except (TypeError, ValueError, IndexError):
        return None
    return on_batches if values.shape == expected.shape and _agree(values, expected) else None


def value(call: Call) -> Array:
    """The function on observed data. A user's function is simply called."""
    if call.needs_no_check:
        result = _traced(call)
        return compute([result.node])[0].reshape(result.shape)
    return one_by_one(call.function, *compute([x.node for x in call.arrays]))[0, ...]


def depends_on_unit(call: Call, times: int) -> bool:
    """Whether the value changes when the first `times` arrays are given in another unit."""
    probes = compute([x.node for x in call.arrays], _PROBES)
    # A power of two rescales without rounding, so even counts and ties must stay as they are.
    rescaled = [x * 64 if k < times else x for k, x in enumerate(probes)]
    return not _agree(one_by_one(call.function, *rescaled), one_by_one(call.function, *probes))
