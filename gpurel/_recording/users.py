"""Records a user's function: a copy of it runs on stand-ins, along each of its usual paths."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gpurel._program.traced import Traced, Unrecordable
from gpurel._recording import branches, idioms, paths, stand_in
from gpurel._recording.branches import Plan, Recording
from gpurel._recording.copies import Copier


def record(
    function: Callable[..., Any],
    arrays: Sequence[Traced],
    copy: Copier | None = None,
    plan: Plan | None = None,
) -> Recording:
    """Samples that are inputs have no values to show the paths, and need a `plan`."""
    copy = copy or Copier()
    copied = copy(function)

    def run() -> Traced:
        paths.current().namespace = copy(np)
        return _numbers(copied(*map(stand_in.of_sample, arrays)))

    with np.errstate(all="ignore"):
        if plan is not None:
            return branches.repeat(run, plan)
        return branches.explore(run, max(x.size for x in arrays))


def _numbers(result: Any) -> Traced:
    if isinstance(result, tuple):  # named ones too
        result = tuple(result)
    value = idioms.shapes.as_array(result)._read().traced
    if value.ndim > 1:
        raise Unrecordable("it returns a matrix")
    return Traced(value.node, value.shape)
