"""Checks the kernels of `gpurel.batched` against NumPy."""

from __future__ import annotations

from typing import Any

import numpy as np

from gpurel._backends.cupy.apply import apply
from gpurel._backends.cupy.device import Device
from gpurel._backends.cupy.rows import TILE, method_for, normalized_spacings
from gpurel._program import build
from gpurel._program.graph import flatten
from gpurel._program.traced import Traced

_SHAPES = (60, 50), (2, TILE + 5)  # several rows in a tile, and several tiles in a row


def _spacings(x: Any) -> Any:
    return np.arange(x.shape[-1], 0, -1) * np.diff(np.sort(x), prepend=0)


def _cumsum(x: Any) -> Any:
    return np.cumsum(x, axis=-1)


def is_right(device: Device, dtype: str) -> bool:
    """The values are small multiples of 1 or of the least subnormal, so nothing rounds them."""
    for shape in _SHAPES:
        rows = np.random.default_rng(1).integers(-999, 1000, shape).astype(dtype)
        rows[0] *= np.finfo(dtype).smallest_subnormal
        x = build.placeholder(shape[1])
        for recorded, plain in ((normalized_spacings, _spacings), (_cumsum, _cumsum)):
            with device.current():
                program = flatten([recorded(Traced(x)).node], [x])
                maker = method_for(program)
                assert maker is not None
                found = apply(device, program, dtype, [maker], device.cupy.asarray(rows))
                if not np.array_equal(device.cupy.asnumpy(found), plain(rows)):
                    return False
    return True
