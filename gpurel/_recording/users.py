"""Records a user's function: a copy of it runs on stand-ins, along each of its usual paths."""

from __future__ import annotations

import contextlib
import dataclasses
import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gpurel._program.traced import Traced, Unrecordable
from gpurel._recording.arrays import idioms, stand_in
from gpurel._recording.control import branches, paths
from gpurel._recording.control.branches import Recording, Route
from gpurel._recording.copying.copies import Copier
from gpurel._recording.state import Stateful

_FEW_PATHS = 8


class _Restart(BaseException):
    """Ends all paths at once. An `Exception` ends one, which is passed over if it is rare."""


class Copiers:
    """Copies can serve all the recordings of one public call."""

    @functools.cached_property
    def plain(self) -> Copier:
        return Copier()

    @functools.cached_property
    def joining(self) -> Copier:
        return Copier(joins=True)


def record(
    function: Callable[..., Any],
    arrays: Sequence[Traced],
    copiers: Copiers | None = None,
    route: Route | None = None,
    dtypes: Sequence[Any] = (),
) -> Recording:
    """Samples that are inputs have no values to show the paths, and need a `route`."""
    copiers = copiers or Copiers()
    samples = [x.node for x in arrays]

    def run(copy: Copier) -> Traced:
        path, twin = paths.current(), copy(function)
        path.namespace, path.decides_truths = copy(np), copy.tests_identity
        try:
            result = twin(*map(stand_in.of_sample, arrays, dtypes or [float] * len(arrays)))
        finally:
            copy.take_back()
        if copy.has_stored or copy.tests_identity != path.decides_truths:
            raise _Restart  # a module's members are copied, and so seen, only when they are used
        return _numbers(result)

    def joined() -> Recording:
        recording = branches.explore(lambda: run(copiers.joining), samples)
        return dataclasses.replace(recording, route=recording.route._replace(joins=True))

    def attempt() -> Recording:
        if route is not None:
            copy = copiers.joining if route.joins else copiers.plain
            return branches.repeat(lambda: run(copy), route)
        # Rewriting needs the source and takes time, so it waits until paths have multiplied.
        try:
            return branches.explore(lambda: run(copiers.plain), samples, _FEW_PATHS)
        except paths.Declined:
            return joined()

    with np.errstate(all="ignore"):
        while not (copiers.plain.has_stored or copiers.joining.has_stored):
            with contextlib.suppress(_Restart):
                return attempt()
    raise Stateful


def _numbers(result: Any) -> Traced:
    if isinstance(result, tuple):  # named ones too
        result = tuple(result)
    value = idioms.shapes.as_array(result)._read().traced
    if value.ndim > 1:
        raise Unrecordable("it returns a matrix")
    return Traced(value.node, value.shape)
