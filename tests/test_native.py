import re

import cpu_tables
import numpy as np
import pytest
import reference_stream
from helpers import ROOT, need
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

import gpurel as gr
from gpurel._backends import choice
from gpurel._backends.native import instructions, race
from gpurel._engine.arrays import apply
from gpurel._engine.job import Job
from gpurel._program import build

need("gpurel._native")


def arguments(name, dtype):
    rng, info = np.random.default_rng(1), np.finfo(dtype)
    any_bits = rng.integers(0, 256, 100_000 * info.bits // 8, np.uint8).view(dtype)
    widest = 1.06 * np.log(info.max)
    usual = {"log": rng.uniform(0.3, 3, 300_000), "log1p": rng.uniform(-0.9, 2, 300_000)}
    usual = usual.get(
        name, np.append(rng.uniform(-widest, widest, 100_000), rng.normal(0, 1, 200_000))
    )
    return np.concatenate([usual.astype(dtype), any_bits])


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize(("name", "limit"), [("log", 2), ("exp", 2), ("log1p", 3), ("expm1", 3)])
def test_accuracy_in_ulp(instruction_set, name, limit, dtype):
    function, x = getattr(np, name), arguments(name, dtype)
    got = apply(function, [x.reshape(-1, 10)]).ravel()
    with np.errstate(all="ignore"):
        exact = function(x.astype(np.longdouble))
        nearest = exact.astype(dtype)
        errors = abs(got - exact) / np.spacing(abs(nearest))
    finite = np.isfinite(nearest)
    assert errors[finite].max() <= limit
    np.testing.assert_array_equal(got[~finite], nearest[~finite])


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("function", [np.log, np.exp, np.log1p, np.expm1])
def test_special_values_are_numpy_s_and_change_no_neighbour(instruction_set, function, dtype):
    info = np.finfo(dtype)
    special = np.array(
        [
            0,
            -0.0,
            np.inf,
            -np.inf,
            np.nan,
            -1,
            info.smallest_subnormal,
            info.tiny / 3,
            info.max,
            -info.max,
        ],
        dtype,
    )
    ordinary = np.linspace(0.1, 5, 200, dtype=dtype)
    mixed = apply(function, [np.append(special, ordinary)])
    with np.errstate(all="ignore"):
        # NumPy's vector loops are less accurate on some processors. Long doubles have none.
        expected = function(special.astype(np.longdouble)).astype(dtype)
        np.testing.assert_allclose(mixed[:10], expected, rtol=2 * info.eps)
    np.testing.assert_array_equal(mixed[10:], apply(function, [ordinary]))


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("function", [np.log1p, np.expm1])
@pytest.mark.parametrize("neighbour", [0.5, np.inf])
def test_a_zero_keeps_its_sign(instruction_set, function, dtype, neighbour):
    got = apply(function, [np.array([0.0, -0.0, neighbour], dtype)])
    assert np.signbit(got).tolist() == [False, True, False]


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_powers_are_within_3_ulp(instruction_set, dtype):
    rng, widest = np.random.default_rng(2), 0.99 * np.log(np.finfo(dtype).max)
    x = np.exp(rng.uniform(-1, 1, 400_000) * rng.choice([0.5, 5, widest], 400_000)).astype(dtype)
    y = (rng.uniform(-1, 1, x.size) * rng.choice([1, 4, 40], x.size)).astype(dtype)
    got = apply(np.power, [x.reshape(-1, 10), y.reshape(-1, 10)]).ravel()
    with np.errstate(all="ignore"):
        exact = x.astype(np.longdouble) ** y
        nearest = exact.astype(dtype)
        errors = abs(got - exact) / np.spacing(nearest)
    finite = np.isfinite(nearest)
    assert errors[finite].max() <= 3
    np.testing.assert_array_equal(got[~finite], nearest[~finite])


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_exact_and_special_powers_are_numpy_s(instruction_set, dtype):
    exact = [(3, 2, 9), (10, 5, 1e5), (49, 0.5, 7), (81, 0.75, 27), (-2, 3, -8), (0.7, 1, 0.7)]
    ends = [(0, 0, 1), (0, 0.3, 0), (0, -0.3, np.inf), (np.inf, 0.3, np.inf), (np.inf, -0.3, 0)]
    odd = [(1, 0.3, 1), (1, np.nan, 1), (np.nan, 0, 1), (-2, 0.3, np.nan), (2, np.nan, np.nan)]
    x, y, expected = np.array([*exact, *ends, *odd], dtype).T
    np.testing.assert_array_equal(apply(np.power, [x, y]), expected)


@pytest.mark.parametrize(("dtype", "limit"), [("float64", 3), ("float32", 4)])
def test_accuracy_of_draws_in_ulp(instruction_set, dtype, limit):
    """Against the logarithm of the documented uniform, which a long double holds exactly."""
    got = Job(choice.named("native"), [build.exponential(2, 0)], dtype=dtype).values(0, 300_000)
    words = reference_stream.philox([0, 0, np.arange(300_000, dtype=np.uint64), 0], [0, 0])
    bits = np.array([high << 20 | low >> 12 for high, low in (words[:2], words[2:])])
    exact = -np.log((bits.astype(np.longdouble) + 0.5) / 2**52)
    assert (abs(got - exact) / np.spacing(got)).max() <= limit


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("values", ["ordinary", "extreme", "any bits"])
def test_a_vector_over_a_scalar_is_correctly_rounded(instruction_set, dtype, values):
    rng, info, shape = np.random.default_rng(3), np.finfo(dtype), (4000, 71)
    # Fractions with long runs of zeros or ones round most narrowly.
    narrow = rng.choice([1, 1.5, 2], shape) + rng.integers(-9, 9, shape) * info.eps
    x = np.where(rng.random(shape) < 0.3, narrow, rng.uniform(-2, 2, shape))
    if values == "extreme":  # neighbours share their magnitudes, so some tiles keep the quick code
        powers = rng.integers(info.minexp - 30, info.maxexp - 1, (32, 2)).repeat(125, axis=0)
        x = np.ldexp(x, powers[:, [0] * 70 + [1]])
    x = rng.bytes(x.size * info.bits // 8) if values == "any bits" else x.astype(dtype).tobytes()
    x = np.frombuffer(x, dtype).reshape(shape)
    with np.errstate(all="ignore"):
        np.testing.assert_array_equal(apply(lambda v: v / v[-1], [x]), x / x[:, -1:])


def test_adding_zero_takes_the_sign_off_a_zero():
    null = gr.null_distribution(lambda x: -np.maximum(x[0] / x[1] - 9, 0) + 0.0, 5, rng=1)
    assert not np.signbit(null.values).any()


def test_the_maximum_over_itself_is_one(instruction_set):
    null = gr.null_distribution(lambda x: np.sum(x / x.max() == 1), 20, n_resamples=20_000, rng=1)
    assert (null.values == 1).all()


def test_the_tables_are_those_that_their_script_writes():
    assert cpu_tables.HEADER.read_text() == cpu_tables.header()


def test_operation_codes_match_the_interpreter():
    names = re.search(
        r"enum class Op : Index \{(.*?)\}",
        (ROOT / "kernels/cpu/instructions.hpp").read_text(),
        re.S,
    )[1]
    assert re.findall(r"\w+", names) == list(instructions.OPCODES)


def test_an_instruction_set_that_is_not_there_is_an_error(monkeypatch):
    monkeypatch.setenv("GPUREL_SIMD", "mmx")
    with pytest.raises(gr.BackendError, match="baseline"):
        gr.null_distribution("gini", 5)


@given(
    st.lists(st.floats(1e-3, 1e3), max_size=12),
    st.lists(st.floats(1e-3, 1e3), min_size=1, max_size=12),
)
def test_both_forms_of_the_recurrence_agree(gains, losses):
    pair = np.array(gains), np.array(losses)
    assert race.outweighs(*pair) == pytest.approx(race.outweighs_in_numpy(*pair), rel=1e-13)
    assert race.outweighs(*pair) + race.outweighs(*pair[::-1]) == pytest.approx(1)


@given(arrays(st.sampled_from([np.float64, np.float32]), array_shapes(max_side=23)))
def test_batched_functions_match_numpy(x):
    x.flags.writeable = False
    with np.errstate(all="ignore"):
        np.testing.assert_array_equal(gr.batched.sort(x), np.sort(x))
        np.testing.assert_array_equal(gr.batched.sort(x.T[::-1]), np.sort(x.T[::-1]))
        np.testing.assert_array_equal(gr.batched.cumsum(x), np.cumsum(x, axis=-1))
        np.testing.assert_array_equal(
            gr.batched.spacings(x), np.diff(np.sort(x), prepend=x.dtype.type(0))
        )


def test_batched_functions_on_odd_shapes():
    assert gr.batched.sort(np.empty((0, 4))).shape == (0, 4)
    np.testing.assert_allclose(gr.batched.spacings([[5, 1, 2]], normalized=True).sum(), 8)
    with pytest.raises(gr.InputError, match="last axis"):
        gr.batched.sort(3.0)


@pytest.mark.parametrize("exponent", [1.5, -0.3])
def test_a_fixed_power_of_minus_infinity_is_numpy_s(exponent):
    def statistic(x):
        return np.where(x > 5, -np.inf, x) ** exponent

    options = {"n_resamples": 3000, "rng": 1}
    result = gr.sampling_distribution(statistic, 3, "exponential", **options)
    x = gr.sample("exponential", 3, **options)
    assert result.run.recorded and (x > 5).any()
    np.testing.assert_allclose(result.values, statistic(x), rtol=1e-13)
