"""Checks the kernels of `gpurel.batched` against NumPy."""

from __future__ import annotations

from typing import Any

import numpy as np

from gpurel._backends.cupy.apply import apply
from gpurel._backends.cupy.device import Device
from gpurel._backends.cupy.rows import TILE
from gpurel._program import build
from gpurel._program.graph import flatten
from gpurel._program.traced import Traced

_SHAPES = (60, 50), (2, TILE + 5)  # several rows in a tile, and several tiles in a row


def _spacings(x: Any) -> Any:
    return np.arange(x.shape[-1], 0, -1) * np.diff(np.sort(x), prepend=0)


def _cumsum(x: Any) -> Any:
    return np.cumsum(x, axis=-1)


def is_right(device: Device, dtype: str) -> bool:
    """The values are small whole numbers, so no order of addition rounds them."""
    for shape in _SHAPES:
        rows = np.random.default_rng(1).integers(-999, 1000, shape).astype(dtype)
        x = build.placeholder(shape[1])
        for function in (_spacings, _cumsum):
            with device.current():
                program = flatten([function(Traced(x)).node], [x])
                found = apply(device, program, dtype, device.cupy.asarray(rows))
                if not np.array_equal(device.cupy.asnumpy(found), function(rows)):
                    return False
    return True
