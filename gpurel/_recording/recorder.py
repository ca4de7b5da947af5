"""Records statistics, and checks recordings of users' functions against the functions."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from gpurel._backends.base import Array
from gpurel._engine.guards import OFTEN, Detour
from gpurel._errors import InputError, warn
from gpurel._program import build
from gpurel._program.graph import ancestors
from gpurel._program.traced import Traced, Unrecordable, wrap
from gpurel._recording import advice, outside, probes
from gpurel._recording.call import Call
from gpurel._recording.control.branches import Recording, Route, explore
from gpurel._recording.probes import compute
from gpurel._recording.state import State, Stateful

Key = tuple[Any, ...]  # a call's owner, and the sizes of its arrays

_PROBES = 4
_DIFFERS = "its recording gives other values than the function itself"
_HEEDS = "it acts on floating-point errors or warnings (test the result with np.isfinite)"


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
        self._fallbacks: dict[Key, _Fallback] = {}
        self._routes: dict[Key, tuple[Route, tuple[int, ...]]] = {}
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
        if key not in self._fallbacks:
            has_values = all(node.op != "input" for node in ancestors(nodes))
            outcome = self._checked(call, key) if has_values else self._repeated(call, key)
            if isinstance(outcome, Recording):
                return _guarded(call, outcome)
            fallback = outcome
            if has_values:
                self._fallbacks[key] = fallback
        else:
            fallback = self._fallbacks[key]
        size = math.prod(fallback.shape)
        return Traced(build.call(fallback.on_batches, nodes, size), fallback.shape)

    def record_or_raise(self, call: Call, before: State) -> Traced:
        """For a caller with a fallback of its own, who has run the function since `before`."""
        if before.heeds_float_errors:
            raise Unrecordable(_HEEDS)
        return _guarded(call, self._compared(call, before))

    def _repeated(self, call: Call, key: Key) -> Recording | _Fallback:
        """Inputs have no values yet, so they rely on an earlier check at the same sizes."""
        route, shape = self._routes[key]
        try:
            return self._recording(call, route)
        except Exception:  # the check was on fixed data, which show no branch
            return _Fallback(functools.partial(one_by_one, call.function), shape)

    @functools.cached_property
    def _record_users(self) -> Callable[..., Recording]:
        from gpurel._recording import users  # the catalogue needs none of its tables

        return functools.partial(users.record, copiers=users.Copiers())

    def _recording(self, call: Call, route: Route | None = None) -> Recording:
        if not call.is_plain_python:
            return explore(lambda: _traced(call), [x.node for x in call.arrays])
        return self._record_users(call.function, call.arrays, route=route, dtypes=call.dtypes)

    def _checked(self, call: Call, key: Key) -> Recording | _Fallback:
        """The recording, if it is right on these samples."""
        samples = probes.ordinary([x.node for x in call.arrays])
        one_by_one(call.function, *(x[:1] for x in samples))  # fills any cache, with real arrays
        before, cause = State(call.function), None
        expected = one_by_one(call.function, *samples)
        if before.heeds_float_errors:
            if call.recordable:
                self.say(call.formula, advice.on_falling_back(call, Unrecordable(_HEEDS), False))
            return _Fallback(functools.partial(one_by_one, _heeding(call)), expected.shape[1:])
        try:
            before.check_unchanged()
            if call.recordable:
                recording = self._compared(call, before)
                self._routes[key] = recording.route, recording.value.shape
                return recording
        except InputError:
            raise
        except Exception as error:  # whatever a user's code raises on a stand-in
            cause = error
        on_batches = None if isinstance(cause, Stateful) else _batched(call, samples, expected)
        if cause and call.recordable:
            self.say(call.formula, advice.on_falling_back(call, cause, bool(on_batches)))
        each = functools.partial(one_by_one, call.function)
        return _Fallback(on_batches or each, expected.shape[1:])

    def _compared(self, call: Call, before: State) -> Recording:
        recording = self._recording(call)
        nodes = [x.node for x in call.arrays]
        found = probes.telling(nodes, recording.value.node, recording.path)
        if found.strays > OFTEN:
            raise recording.blame()
        expected = outside.unless_read(lambda: _on_host(call)(*found.samples))
        before.check_unchanged()
        if not _agree(found.values, expected):
            raise Unrecordable(_DIFFERS)
        return recording


def _on_host(call: Call) -> Callable[..., Array]:
    return call.on_batches or functools.partial(one_by_one, call.function)


def _heeding(call: Call) -> Callable[..., Any]:
    """The function with the caller's floating-point settings, which `one_by_one` would silence."""
    return np.errstate(**np.geterr())(call.function)


def _traced(call: Call) -> Traced:
    with np.errstate(all="ignore"):
        result = wrap(call.function(*(Traced(x.node) for x in call.arrays)))
    return Traced(result.vector, result.shape)


def _guarded(call: Call, recording: Recording) -> Traced:
    value, nodes = recording.value, [x.node for x in call.arrays]
    if recording.path is None:
        return value
    detour = Detour(_on_host(call), call.name, lambda: advice.on_straying(call, recording.blame()))
    return Traced(detour.guard(value.node, recording.strayed, nodes), value.shape)


def _batched(call: Call, samples: Sequence[Array], expected: Array) -> Callable[..., Any] | None:
    """The function itself, if it takes ``axis`` as SciPy's do and that gives the right values."""
    if not call.takes_axis:
        return None
    on_batches = functools.partial(call.function, axis=-1)
    try:
        with np.errstate(all="ignore"):
            values = np.asarray(on_batches(*(x.copy() for x in samples)), float)
    except (TypeError, ValueError, IndexError):
        return None
    return on_batches if values.shape == expected.shape and _agree(values, expected) else None


def value(call: Call) -> Array:
    """The function on observed data. A user's function is simply called."""
    if call.needs_no_check:
        result = _traced(call)
        return compute([result.node])[0].reshape(result.shape)
    heeds = not call.is_plain_summary and State(call.function).heeds_float_errors
    function = _heeding(call) if heeds else call.function
    return one_by_one(function, *compute([x.node for x in call.arrays]))[0, ...]


def depends_on_unit(call: Call, times: int) -> bool:
    """Whether the value changes when the first `times` arrays are given in another unit."""
    samples = compute([x.node for x in call.arrays], _PROBES)
    # A power of two rescales without rounding, so even counts and ties must stay as they are.
    rescaled = [x * 64 if k < times else x for k, x in enumerate(samples)]
    return not _agree(one_by_one(call.function, *rescaled), one_by_one(call.function, *samples))
