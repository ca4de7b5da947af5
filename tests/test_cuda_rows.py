"""The kernels of `gpurel.batched`, in the emulator and under NVRTC."""

import re
import subprocess
import sys

import numpy as np
import pytest
from helpers import need
from test_cuda import compile_for_real

import gpurel as gr
from gpurel._backends import choice
from gpurel._backends.accelerator import Accelerator
from gpurel._backends.cupy import rows, rows_probe
from gpurel._backends.cupy.rows import ITEMS, THREADS, TILE
from gpurel._program import build
from gpurel._program.graph import flatten
from gpurel._program.traced import Traced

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
    monkeypatch.setattr(Accelerator, "require", lambda *args: None)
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


def same_bits(a, b):
    return a.tobytes() == b.tobytes()


def launched(cupy, function, x):
    """The name and the number of blocks of each launch."""
    settings = cupy.settings
    settings.launches.clear(), settings.grids.clear()
    function(cupy.asarray(x))
    pairs = zip(settings.launches, settings.grids, strict=True)
    return [(name, blocks) for (name, _), (blocks, _) in pairs]


@pytest.mark.parametrize(
    ("count", "n", "dtype"),
    [
        (3, 1, "float64"),
        (THREADS + 1, 2, "float32"),
        (THREADS // 2 + 1, ITEMS + 1, "float64"),
        (3, 16 * ITEMS + 1, "float32"),
        (1, TILE, "float64"),
        (2, TILE + 1, "float64"),
        (1, 2 * TILE + 1, "float32"),
    ],
)
def test_rows_at_the_boundaries_match_numpy(cupy, count, n, dtype):
    check(cupy, whole_numbers((count, n), dtype))


def random_rows(seed, longest):
    """Of any length, in any of the orders that make a merge lopsided."""
    rng = np.random.default_rng(seed)
    n = int(longest ** rng.uniform(0.1, 1))
    x = whole_numbers((rng.integers(1, 2 + 2 * TILE // n), n), DTYPES[seed % 2], seed)
    return [x, np.sort(x), np.sort(x)[:, ::-1], np.sign(x)][rng.integers(4)]


@pytest.mark.parametrize("seed", range(4))
def test_random_shapes_match_numpy(cupy, seed):
    check(cupy, random_rows(seed, 3 * TILE), ["normalized", "cumsum"])


@pytest.mark.slow
def test_many_random_shapes_match_numpy(cupy):
    for seed in range(4, 44):
        check(cupy, random_rows(seed, 10 * TILE), ["normalized", "cumsum"])


@pytest.mark.slow
@pytest.mark.parametrize(("n", "dtype"), [(4 * TILE, "float32"), (33 * TILE - 1, "float64")])
def test_long_rows_match_numpy(cupy, n, dtype):
    """33 tiles leave one run without a partner, and are more than a warp has lanes."""
    cupy.settings.sanitizer = None
    x = whole_numbers((3, n), dtype) % 100
    check(cupy, np.stack([x[0], np.sort(x[1]), np.sort(x[2])[::-1]]), ["normalized", "cumsum"])


@pytest.mark.parametrize("dtype", DTYPES)
@pytest.mark.parametrize("n", [30, TILE + 30])
def test_sorting_keeps_every_pattern_of_bits(cupy, n, dtype):
    integers, limits = np.dtype(dtype).str.replace("f", "i"), np.finfo(dtype)
    x = np.frombuffer(np.random.default_rng(1).bytes(n * limits.bits // 8), dtype).copy()
    special = np.array([np.nan, np.inf, 0, limits.smallest_subnormal, limits.max], dtype)
    x[:10] = np.concatenate([special, -special])
    # The NaNs whose keys are the first and the last of each sign.
    infinities = np.array([np.inf, -np.inf], dtype).view(integers)
    x.view(integers)[-4:] = *(infinities + 1), -1, np.iinfo(integers).max
    got = gr.batched.sort(cupy.asarray(x)).get()
    with np.errstate(invalid="ignore"):
        np.testing.assert_array_equal(got, np.sort(x))
    assert same_bits(np.sort(got.view(integers)), np.sort(x.view(integers)))


@pytest.mark.parametrize("n", [30, TILE + 30])
def test_infinity_and_nan_spread_as_in_numpy_and_stay_in_their_row(cupy, n):
    x = whole_numbers((4, n), "float64")
    x[0, 3], x[0, -2], x[2, -15] = np.inf, -np.inf, -np.nan
    check(cupy, x, ["normalized", "cumsum"])


def test_sums_of_negative_zeros_keep_their_sign(cupy):
    x = np.full(TILE + 30, -0.0)
    x[-5] = 0.0
    assert same_bits(gr.batched.cumsum(cupy.asarray(x)).get(), np.cumsum(x))


def test_float32_subnormals_are_not_flushed(cupy):
    x = whole_numbers(TILE + 30, "float32") * np.finfo("float32").smallest_subnormal
    assert np.count_nonzero(x) > TILE
    check(cupy, x, ["normalized", "cumsum"])


@pytest.mark.parametrize("dtype", DTYPES)
def test_sums_are_accurate_and_never_fall(cupy, dtype):
    rng, n = np.random.default_rng(1), 4 * TILE
    x = rng.choice([0, 1e-20, 1], (2, n), p=[0.4, 0.4, 0.2]) * rng.random((2, n))
    x = x.astype(dtype)
    sums = gr.batched.cumsum(cupy.asarray(x)).get()
    steps = np.diff(sums, prepend=0)
    assert (steps >= 0).all() and not steps[x == 0].any()
    # Half an epsilon for each addition on the longest path: in a thread, two groups and the row.
    additions = (ITEMS - 1) + 15 + 15 + 3
    exact = np.cumsum(x.astype(np.longdouble), axis=1)
    assert (abs(sums - exact) <= additions * np.finfo(dtype).eps / 2 * exact).all()


@pytest.mark.parametrize(("count", "n"), [(60, 50), (3, TILE + 50)])
def test_a_row_has_the_same_bits_in_any_batch_and_on_any_device(cupy, count, n):
    x = np.random.default_rng(1).normal(size=(count, n))
    together = gr.batched.cumsum(cupy.asarray(x)).get()
    with cupy.cuda.Device(1):
        alone = cupy.asarray(x[-2])
    assert same_bits(gr.batched.cumsum(alone).get(), together[-2])
    assert cupy.settings.launches[-1] == ("cumsum_tiles", 1)


def test_views_are_read_by_their_strides_and_the_input_is_left_alone(cupy):
    x = whole_numbers((40, 30), "float64")
    on_device = cupy.asarray(x)
    for view in (on_device, on_device.T, on_device[::-3, 1::2]):
        np.testing.assert_array_equal(gr.batched.sort(view).get(), np.sort(view.get()))
    assert same_bits(on_device.get(), x)


def test_out_of_memory_halves_the_rows(cupy):
    x = whole_numbers((5, 50), "float64")
    cupy.settings.largest_array = x[:2].nbytes
    check(cupy, x, ["spacings"])
    assert len(cupy.settings.launches) == 3


def test_blocks_take_many_short_rows_or_one_tile_of_a_long_one(cupy):
    short, long = np.ones((3 * (THREADS // 5) + 1, 5 * ITEMS)), np.ones(3 * TILE + 1)
    normalized = FUNCTIONS["normalized"][0]
    assert launched(cupy, normalized, short) == [("sort_tiles", 4)]
    assert launched(cupy, gr.batched.cumsum, short) == [("cumsum_tiles", 4)]
    assert launched(cupy, normalized, long) == [("sort_tiles", 4), *[("merge_runs", 4)] * 2]
    expected = [("total_tiles", 4), ("offset_tiles", 1), ("cumsum_tiles", 4)]
    assert launched(cupy, gr.batched.cumsum, long) == expected


def test_programs_that_only_look_alike_are_left_to_other_methods():
    x = build.placeholder(4)
    spacings = np.diff(np.sort(Traced(x)), prepend=0)
    assert rows.method_for(flatten([spacings.vector], [x]))
    ordered = build.sort(x)
    for outputs, inputs in [
        ([(np.arange(1, 5) * spacings).vector], [x]),
        ([np.cumsum(np.sort(Traced(x))).vector], [x]),
        ([x, ordered], [x]),
        ([ordered], [build.placeholder(3), x]),
    ]:
        assert rows.method_for(flatten(outputs, inputs)) is None


def test_the_self_check_runs_every_kernel(cupy):
    dtype = "float32"
    assert rows_probe.is_right(choice.named("cupy").devices[1], dtype)
    kernels = re.findall(r"__launch_bounds__\(.*?\)\s+(\w+)", rows.source(dtype))
    assert set(cupy.settings.launches) == {(name, 1) for name in kernels}


def run_every_kernel(cupy):
    """Rows share a block, and then blocks share a row."""
    for shape in [(14, 200), (1, 2 * TILE - 1)]:
        check(cupy, whole_numbers(shape, "float64"), ["normalized", "cumsum"])


@pytest.mark.slow
def test_no_threads_race(cupy):
    cupy.settings.sanitizer = "thread"
    run_every_kernel(cupy)


@pytest.mark.slow
@pytest.mark.parametrize("barrier", re.findall(r"__syncthreads.*", rows.source("float64")))
def test_a_removed_barrier_is_caught(cupy, barrier):
    cupy.settings.sanitizer = "thread"
    cupy.settings.edit = lambda source: source.replace(barrier, "")
    with pytest.raises(AssertionError, match="data race"):
        run_every_kernel(cupy)


@pytest.mark.slow
def test_nvrtc_keeps_everything_in_registers():
    architectures = 75, 80, 86, 89, 90, 100, 120
    jobs = [(rows.source(dtype), arch) for dtype in DTYPES for arch in architectures]
    reports = compile_for_real(jobs)
    assert [(report["stack"], report["spills"]) for report in reports] == [(0, 0)] * len(jobs)


PRINT_PTX = """
import sys
from cupy.cuda.compiler import _NVRTCProgram
program = _NVRTCProgram(sys.stdin.read(), "rows.cu", method="ptx")
print(program.compile(("--std=c++17", "-ftz=true", "-arch=compute_80"))[0].decode())
"""


@pytest.mark.slow
def test_nvrtc_flushes_no_subnormals():
    """The emulator cannot run the instructions that are spelt out for a device."""
    need("cupy")
    command, source = [sys.executable, "-c", PRINT_PTX], rows.source("float32")
    ptx = subprocess.run(command, input=source, text=True, capture_output=True, check=True).stdout
    assert ".ftz" not in ptx and all(f"{op}.rn.f32" in ptx for op in ("add", "sub", "mul"))
