"""Records a user's function: a copy of it runs on stand-ins, along each of its usual paths."""

from __future__ import annotations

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

_FEW_PATHS = 8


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
) -> Recording:
    """Samples that are inputs have no values to show the paths, and need a `route`."""
    copiers = copiers or Copiers()
    samples = [x.node for x in arrays]

    def run(copy: Copier) -> Traced:
        paths.current().namespace = copy(np)
        return _numbers(copy(function)(*map(stand_in.of_sample, arrays)))

    def joined() -> Recording:
        recording = branches.explore(lambda: run(copiers.joining), samples)
        return dataclasses.replace(recording, route=recording.route._replace(joins=True))

    with np.errstate(all="ignore"):
        if route is not None:
            copy = copiers.joining if route.joins else copiers.plain
            return branches.repeat(lambda: run(copy), route)
        # Rewriting needs the source and takes time, so it waits until paths have multiplied.
        try:
            return branches.explore(lambda: run(copiers.plain), samples, _FEW_PATHS)
        except paths.Declined:
            return joined()


def _numbers(result: Any) -> Traced:
    if isinstance(result, tuple):  # named ones too
        result = tuple(result)
    value = idioms.shapes.as_array(result)._read().traced
    if value.ndim > 1:
        raise Unrecordable("it returns a matrix")
    return Traced(value.node, value.shape)
