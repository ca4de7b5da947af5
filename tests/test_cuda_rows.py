"""The kernels of `gpurel.batched`, in the emulator and under NVRTC."""

import numpy as np
import pytest
from test_cuda import compile_for_real

import gpurel as gr
from gpurel._backends import choice, probe
from gpurel._backends.cupy import rows
from gpurel._backends.cupy.rows import TILE

DTYPES = ["float64", "float32"]


def gaps(x):
    return np.diff(np.sort(x), prepend=x.dtype.type(0))


# Each function, and its equal in NumPy.
FUNCTIONS = {
    "sort": (gr.batched.sort, np.sort),
    "spacings": (gr.batched.spacings, gaps),
    "normalized": (
        lambda x: gr.batched.spacings(x, normalized=True),
        lambda x: np.arange(x.shape[-1], 0, -1).astype(x.dtype) * gaps(x),
    ),
    "cumsum": (gr.batched.cumsum, lambda x: np.cumsum(x, axis=-1)),
}


@pytest.fixture
def cupy(fake_cupy, monkeypatch):
    """The stand-in without the backend's self-check, whose launches would hide those under test."""
    monkeypatch.setattr(probe, "check", lambda backend: None)
    choice.named("cupy")
    return fake_cupy


def whole_numbers(shape, dtype, seed=1):
    """Values with ties, whose sums are exact in any order."""
    return np.random.default_rng(seed).integers(-2000, 2000, shape).astype(dtype)


def check(cupy, x, names=FUNCTIONS):
    for name in names:
        function, reference = FUNCTIONS[name]
        with np.errstate(all="ignore"):
            expected = reference(x)
        got = function(cupy.asarray(x)).get()
        np.testing.assert_array_equal(got, expected, err_msg=f"{name} {x.shape}", strict=True)


@pytest.mark.parametrize("dtype", DTYPES)
@pytest.mark.parametrize("shape", [(3, 1), (257, 2), (52, 50), (2, TILE), (2, 2 * TILE + 1)])
def test_rows_match_numpy(cupy, shape, dtype):
    check(cupy, whole_numbers(shape, dtype))


def test_nvrtc_keeps_everything_in_registers():
    for report in compile_for_real([(rows.source(dtype), 89) for dtype in DTYPES]):
        assert (report["stack"], report["spills"]) == (0, 0)
