"""The accuracy of the CUDA kernels' own functions, in the emulator."""

import shutil

import cuda_tables
import mpmath
import numpy as np
import pytest
from emulated_cupy import kernels

from gpurel._backends import choice
from gpurel._backends.cupy import codegen, sources
from gpurel._engine.job import Job
from gpurel._program import build
from gpurel._program.graph import flatten
from gpurel._program.traced import Traced

pytestmark = pytest.mark.skipif(not shutil.which("g++"), reason="the emulation needs g++")

EXPRESSIONS = {
    "log": "log_of(a[i])",
    "exp": "exp_of(a[i])",
    "expm1": "expm1_of(a[i])",
    "divide": "Divisor<real>(b[i]).into(a[i])",
    "draw": "exponential_of<real>(words[i] >> 32, u32(words[i]))",
}
KERNEL = """
extern "C" __global__ void {}_(real* out, const real* a, const real* b, const u64* words, int n) {{
  for (int i = 0; i < n; ++i) out[i] = {};
}}"""
HUGE, TINY = np.finfo(float).max, np.finfo(float).tiny
SPECIAL = np.array([0, 5e-324, 1e-310, TINY, 1e-200, 1, 512, 709.7, 710, 745, 746, HUGE, np.inf])
SPECIAL = np.concatenate([SPECIAL, -SPECIAL, [np.nan, -np.nan]])


def computed(name, a=(0,), b=(0,), words=(0,), dtype="float64"):
    source = sources.device_code("cuda/draws.cuh") + "using namespace gpurel;"
    source += "".join(KERNEL.format(*pair) for pair in EXPRESSIONS.items())
    out = np.empty(max(len(a), len(words)), dtype)
    given = np.array(a, dtype), np.array(b, dtype), np.array(words, np.uint64)
    program = kernels.compiled(sources.with_precision(source, dtype))
    kernels.launch(program, name + "_", 1, 1, [out, *given, np.int32(out.size)])
    return out


@mpmath.workprec(100)
def worst_ulps(got, function, arguments):
    exact = [function(mpmath.mpf(x)) for x in arguments.tolist()]
    errors = np.array([float(x - y) for x, y in zip(exact, got.tolist(), strict=True)])
    return np.max(abs(errors) / np.spacing(abs(np.array(exact, float)).astype(got.dtype)))


def beside(x):
    return np.concatenate([np.nextafter(x, -np.inf), x, np.nextafter(x, np.inf)])


def arguments_of(name, count):
    """Numbers of every size, many where terms cancel, and the ends of the tables' cells."""
    rng = np.random.default_rng(1)
    small = rng.choice([-1, 1], count) * 2 ** rng.uniform(-60, 0, count)
    near = rng.uniform(-0.02, 0.02, count)
    if name == "log":
        wide, ends = 2 ** rng.uniform(-1074, 1023, count), beside(np.arange(256, 1024) / 512)
        return np.concatenate([wide, rng.uniform(0.3, 3, count), 1 + small, 1 + near, ends])
    wide, ends = (
        rng.uniform(-700, 709, count),
        beside((np.arange(-200, 200) + 0.5) * np.log(2) / 128),
    )
    return np.concatenate([wide, rng.uniform(-2, 2, count), small, near, ends])


def words_of_draws(count):
    """Uniforms of every size, and as near to 1, to 1/2 and to sqrt(1/2) as they can be."""
    rng = np.random.default_rng(2)
    even = rng.integers(2**64, size=count, dtype=np.uint64)
    small = np.append(even >> rng.integers(1, 64, count, np.uint64), np.uint64(0))
    middles = [np.uint64(2**64 * u) + side for u in (0.5, 0.5**0.5) for side in (small, ~small)]
    return np.concatenate([even, small, ~small, *(words[::4] for words in middles)])


COUNTS = [2000, pytest.param(50_000, marks=pytest.mark.slow)]


def test_the_tables_are_those_that_their_generator_writes():
    assert cuda_tables.HEADER.read_text() == cuda_tables.header()


@pytest.mark.parametrize("count", COUNTS)
@pytest.mark.parametrize("name", ["log", "exp", "expm1"])
def test_functions_are_within_two_ulp(name, count):
    x = arguments_of(name, count)
    assert worst_ulps(computed(name, x), getattr(mpmath, name), x) <= 2


@pytest.mark.parametrize("name", ["log", "exp", "expm1"])
def test_functions_have_numpys_special_values(name):
    with np.errstate(all="ignore"):
        got, expected = computed(name, SPECIAL), getattr(np, name)(SPECIAL)
    exact = ~np.isfinite(expected) | np.isin(expected, (0, 1, -1))
    np.testing.assert_array_equal(got[exact], expected[exact])
    np.testing.assert_array_max_ulp(got[~exact], expected[~exact], 2)
    assert (np.signbit(got) == np.signbit(expected))[~np.isnan(expected)].all()


@pytest.mark.parametrize("count", COUNTS)
@pytest.mark.parametrize(("dtype", "ulps"), [("float64", 2), ("float32", 2.5)])
def test_draws_are_accurate_at_every_size(dtype, ulps, count):
    words = words_of_draws(count)
    uniforms = ((words >> 12) + 0.5) / 2**52
    got = computed("draw", words=words, dtype=dtype)
    assert worst_ulps(got, lambda u: -mpmath.log(u), uniforms) <= ulps


def nearly_halfway(count):
    """Integers whose quotient is as near as can be to the middle between two floats."""
    rng = np.random.default_rng(3)
    divisors = [*rng.integers(2**52, 2**53, count).tolist(), *range(2**53 - 200, 2**53)]
    for b in (b | 1 for b in divisors):
        for scale in (2**53, 2**54):
            for miss in (-3, -1, 1, 3):
                yield miss * pow(scale, -1, b) % b + b * (scale == 2**53), b


def test_division_by_a_scalar_has_the_bits_of_ieee_division():
    rng = np.random.default_rng(4)
    anything = rng.integers(2**64, size=(2, 100_000), dtype=np.uint64).view(float)
    edges = beside(np.array([2.0**k for k in (-1022, -800, -400, 0, 1, 400, 800, 1023)]))
    last = 2 - np.arange(1, 100) * 2.0**-52
    grids = [np.reshape(np.meshgrid(x, x), (2, -1)) for x in (np.append(SPECIAL, edges), last)]
    hard = np.array(list(nearly_halfway(5000)), float).T
    a, b = np.hstack([anything, anything[[0, 0]], rng.normal(size=(2, 100_000)), *grids, hard])
    with np.errstate(all="ignore"):
        got, expected = computed("divide", a, b), a / b
    np.testing.assert_array_equal(got, expected)
    assert (np.signbit(got) == np.signbit(expected))[~np.isnan(expected)].all()


def test_sorted_draws_are_numpys_in_registers_and_in_memory(fake_cupy):
    shapes = [(2, 2), (3, 7), (33, 33), (50, 256), (50, 257), (128, 128), (129, 129), (9, 70_000)]
    nodes = [build.integers(size, 512, bound, ordered=True) for size, bound in shapes]
    table = build.constant(np.sqrt(np.arange(40.0)))
    nodes += [build.take(table, nodes[2]), build.take(table, nodes[3])]  # the second is clamped
    nodes.append((Traced(nodes[2]) / Traced(nodes[2]).sum()).node)  # which needs a second pass
    got, expected = (
        Job(choice.named(name), nodes, seed=5).values(0, 200) for name in ("cupy", "numpy")
    )
    np.testing.assert_array_equal(got, expected)
    assert {name for name, _ in fake_cupy.settings.launches[-1:]} == {"replicates"}


@pytest.mark.parametrize(("size", "kept"), [(50, 0), (128, 0), (129, 129)])
def test_only_many_sorted_draws_need_local_memory(size, kept):
    code = flatten([build.integers(size, 512, size, ordered=True)]).code
    assert codegen.kernel(code, "float64").array_size == kept
