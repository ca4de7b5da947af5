"""Records statistics, and checks recordings of users' functions against the functions."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gpurel._backends import choice
from gpurel._backends.base import Array
from gpurel._catalogue.statistic import Statistic
from gpurel._engine.job import Job
from gpurel._errors import InputError, warn
from gpurel._program import build
from gpurel._program.graph import Node
from gpurel._program.traced import Traced, wrap
from gpurel._sampling.sample import Sample

_PROBES = 4
_PROBE_SEED = 0x5EED


def compute(nodes: Sequence[Node], count: int = 1) -> list[Array]:
    """The values of a few replicates, as a ``(count, size)`` array for each node."""
    if all(node.op == "constant" for node in nodes):
        return [np.tile(node.data, (count, 1)) for node in nodes]
    values = Job(choice.on_cpu(), nodes, seed=_PROBE_SEED).values(0, count, order="F").T
    return np.split(values, np.cumsum([node.size for node in nodes[:-1]]), axis=1)


def bind(statistic: Statistic, options: dict[str, Any]) -> Callable[..., Any]:
    """The formula with its parameters in place."""
    missing = [k for k, v in statistic._defaults.items() if _is_required(v) and k not in options]
    if missing and missing != ["axis"]:
        raise InputError(
            f"{statistic.name} needs {missing[0]}. Write {statistic.name}:{missing[0]}=VALUE."
        )
    return functools.partial(statistic.formula, **dict.fromkeys(missing, -1) | options)


def _is_required(default: Any) -> bool:
    return getattr(default, "__name__", "") == "_empty"


def one_by_one(function: Callable[..., Any], *batches: Array) -> Array:
    """Call a function on each row. It gets copies, which it is free to change."""
    with np.errstate(all="ignore"):
        results = [function(*(row.copy() for row in rows)) for rows in zip(*batches, strict=True)]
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


class Recorder:
    """Records statistics for one public call. Nothing outlives it, as globals may change."""

    def __init__(self) -> None:
        self._checked: dict[tuple[Any, ...], tuple[Any, tuple[int, ...]] | None] = {}
        self._said: set[Any] = set()

    def say(self, key: Any, message: str) -> None:
        """Warn, once for each key."""
        if key not in self._said:
            self._said.add(key)
            warn(message)

    def record(self, statistic: Statistic, sample: Sample) -> Traced:
        """Return the statistic's value in each replicate of a sample."""
        arrays, options = statistic._arguments(sample)
        function = bind(statistic, options)
        if statistic._trusted and statistic._recordable:
            return _traced(function, arrays)
        key = (statistic, *(x.size for x in arrays))
        if key not in self._checked:
            self._checked[key] = self._fallback(statistic, function, arrays)
        if (fallback := self._checked[key]) is None:
            return _traced(function, arrays)
        on_batches, shape = fallback
        return Traced(build.call(on_batches, [x.node for x in arrays], int(np.prod(shape))), shape)

    def _fallback(
        self, statistic: Statistic, function: Callable[..., Any], arrays: Sequence[Traced]
    ) -> tuple[Any, tuple[int, ...]] | None:
        """Return None if the recording is right, else a function of batches and its shape."""
        result, cause = None, "its recording gives other values than the function itself"
        try:
            result = _traced(function, arrays) if statistic._recordable else None
        except InputError:
            raise
        except Exception as error:  # whatever a user's code raises on a recording array
            cause = str(error) or type(error).__name__
        count = _PROBES if arrays[0].size < 10_000 else 2
        probes = compute([x.node for x in (*arrays, result) if x is not None], count)
        expected = one_by_one(function, *probes[: len(arrays)])
        if result is not None and _agree(probes[-1], expected):
            return None
        on_batches = _batched(statistic, function, probes[: len(arrays)], expected)
        if statistic._recordable:
            how = "on batches" if on_batches else "on one sample at a time"
            self.say(
                statistic.formula,
                f"{statistic.name} cannot be recorded, because {cause}. It is called {how} "
                "instead: the results are right, but much slower.",
            )
        return on_batches or functools.partial(one_by_one, function), expected.shape[1:]


def _traced(function: Callable[..., Any], arrays: Sequence[Traced]) -> Traced:
    with np.errstate(all="ignore"):
        result = wrap(function(*(Traced(x.node) for x in arrays)))
    return Traced(result.vector, result.shape)


def _batched(
    statistic: Statistic, function: Callable[..., Any], probes: Sequence[Array], expected: Array
) -> Callable[..., Any] | None:
    """The function itself, if it takes ``axis`` as SciPy's do and that gives the right values."""
    if "axis" not in statistic._defaults:
        return None
    on_batches = functools.partial(function, axis=-1)
    try:
        with np.errstate(all="ignore"):
            values = np.asarray(on_batches(*(x.copy() for x in probes)), float)
    except (TypeError, ValueError, IndexError):
        return None
    return on_batches if values.shape == expected.shape and _agree(values, expected) else None


def value(statistic: Statistic, sample: Sample) -> Array:
    """The statistic on observed data. A user's function is simply called."""
    arrays, options = statistic._arguments(sample)
    function = bind(statistic, options)
    if statistic._trusted and statistic._recordable:
        result = _traced(function, arrays)
        return compute([result.node])[0].reshape(result.shape)
    return one_by_one(function, *compute([x.node for x in arrays]))[0, ...]


def depends_on_unit(statistic: Statistic, sample: Sample) -> bool:
    """Whether the statistic changes when the times are given in another unit."""
    arrays, options = statistic._arguments(sample)
    function, probes = bind(statistic, options), compute([x.node for x in arrays], _PROBES)
    times = 2 if statistic._takes == "two-sample" else 1
    # A power of two rescales without rounding, so even counts and ties must stay as they are.
    rescaled = [x * 64 if k < times else x for k, x in enumerate(probes)]
    return not _agree(one_by_one(function, *rescaled), one_by_one(function, *probes))
