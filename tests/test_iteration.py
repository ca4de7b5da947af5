"""Iterations: the operation on every backend, and `iterate` and `find_root` on top of it."""

import math

import array_api_strict
import numpy as np
import programs
import pytest
from helpers import need
from hypothesis import given
from hypothesis import strategies as st
from refits import own_values, score, simulated, slope
from scipy import optimize, special

import gpurel as gr
from gpurel._backends import choice
from gpurel._backends.array_api.replay import Replay
from gpurel._engine import arrays
from gpurel._engine.job import Job
from gpurel._program import build
from gpurel._program.graph import flatten
from gpurel._program.traced import Traced, Unrecordable, wrap
from gpurel._recording import loops

ROWS = np.random.default_rng(1).weibull(1.7, (70, 9))


def program(function, n=9):
    sample = build.placeholder(n)
    return [wrap(function(Traced(sample))).vector], [sample]


def run(backend, function, rows=ROWS, dtype="float64", **options):
    job = Job(choice.named(backend), *program(function, rows.shape[1]), dtype=dtype, **options)
    return job.values(0, len(rows), rows.T.astype(dtype)).T


def shape_by_bracket(x):
    return gr.find_root(lambda k: score(k, x), 0.05, 40)


def shape_by_newton(x):
    return gr.iterate(lambda k: k - score(k, x) / slope(k, x), 0.5)


def shape_by_profile(x):
    """The scale for each shape is a root too, so one iteration lies within the other."""

    def profile(k):
        scale = gr.find_root(lambda s: np.mean((x / s) ** k) - 1, x.min(), x.max())
        z = np.log(x / scale)
        return 1 / k + np.mean(z * (1 - np.exp(k * z)))

    return gr.find_root(profile, 0.3, 12)


def shapes(x):
    return [shape_by_bracket(x), shape_by_newton(x), shape_by_profile(x)]


def root(f, *args):
    return optimize.brentq(f, 0.01, 40, args, xtol=1e-15)


SHAPES = np.array([[root(score, x)] * 3 for x in ROWS])


def test_weibull_shapes_are_scipys(backend):
    np.testing.assert_allclose(run(backend, shapes), SHAPES, rtol=1e-11)


def test_float32_on_observed_data_which_are_constants(backend):
    job = Job(choice.named(backend), [shape_by_newton(wrap(ROWS[0])).node], dtype="float32")
    np.testing.assert_allclose(job.values(0, 2), SHAPES[0, 0], rtol=2e-6)


def test_the_tolerance_is_within_reach_in_float32():
    np.testing.assert_allclose(run("native", shapes, dtype="float32"), SHAPES, rtol=2e-5)


def test_plain_numbers():
    np.testing.assert_allclose([shapes(x) for x in ROWS[:5]], SHAPES[:5], rtol=1e-11)
    assert type(shape_by_bracket(ROWS[0])) is type(shape_by_newton(ROWS[0])) is np.float64


def test_no_bit_depends_on_batch_workers_or_neighbours(backend):
    rows = ROWS.copy()
    rows[::3] = np.nan
    whole = run(backend, shapes)
    np.testing.assert_array_equal(run(backend, shapes, ROWS[:2], batch=1), whole[:2])
    moved = run(backend, shapes, rows[::-1], batch=37, workers=2)[::-1]
    np.testing.assert_array_equal(moved, whole + 0 * rows[:, :1])


def test_a_replicate_keeps_its_state_until_the_steps_run_out(backend):
    def shrink(x):  # at a loose tolerance, any further step would show
        return gr.iterate(lambda v: 1 + (v - 1) / 2, x[0], tolerance=0.01, max_steps=20)

    rows = 1 + 2.0 ** np.arange(30)[:, None]
    expected = np.where(np.arange(30) + 7 <= 20, 1 + 2.0**-7, np.nan)
    np.testing.assert_array_equal(run(backend, shrink, rows)[:, 0], expected)
    np.testing.assert_array_equal([shrink(x) for x in rows], expected)


def test_vectors_sorts_and_pair_sums_in_a_step():
    def bandwidth(x):
        gaps = x[:, None] - x
        return gr.find_root(lambda h: np.mean(np.exp(-abs(gaps) / h)) - 0.5, 0.01, 40)

    def smoothed(x):
        def step(state):
            v, middle = state
            return x + np.sum(v[:, None] - v, axis=1) / 50, np.sort(v)[4] + middle / 4

        return np.append(*gr.iterate(step, (x, 0.0)))

    def expected(x):
        v = np.linalg.solve(np.eye(9) + (1 - 9 * np.eye(9)) / 50, x)
        h = root(lambda h: np.mean(np.exp(-abs(x[:, None] - x) / h)) - 0.5)
        return [*v, np.median(v) * 4 / 3, h]

    got = run("native", lambda x: np.append(smoothed(x), bandwidth(x)))
    np.testing.assert_allclose(got, [expected(x) for x in ROWS], rtol=0, atol=1e-11)


def test_every_operation_in_a_step(backend):
    def twice(x):
        def advance(state, epsilon):
            a, b, _ = state
            return (b, a + x, np.hstack(programs.operations(a, b))), False

        width = np.hstack(programs.operations(ROWS[0], ROWS[0])).size
        return loops.repeat(advance, (x[::-1], x, np.zeros(width)), 2)[0][2]

    expected = [np.hstack(programs.operations(x, x[::-1] + x)) for x in ROWS]
    np.testing.assert_allclose(run(backend, twice), expected, rtol=1e-12, atol=1e-12)


def test_what_does_not_converge_is_nan():
    def attempts(x):
        return [
            gr.iterate(lambda v: 1 + v * x[0], 1.0),  # a geometric series
            *gr.iterate(lambda s: (s[0] / 2 + 1, np.sqrt(0.2 - x[0])), (0.0, 0.0)),
            gr.find_root(lambda v: v - x[0], 0, 0.5),
            gr.find_root(lambda v: np.where(abs(v - x[0]) < 0.1, np.nan, v - 0.125), -1, 2),
            gr.find_root(lambda v: np.exp(v) - 2 + x[0], -9, 9, max_steps=3),
        ]

    nan = np.nan
    rows = np.array([[0.0], [0.5], [-1.0], [1e9], [nan]])
    expected = [
        [1, 2, 0.2**0.5, 0, 0.125, nan],
        [2, nan, nan, 0.5, nan, nan],
        [nan, 2, 1.2**0.5, nan, nan, nan],
        [nan, nan, nan, nan, 0.125, nan],
        [nan, nan, nan, nan, 0.125, nan],
    ]
    np.testing.assert_allclose(run("native", attempts, rows), expected, rtol=1e-11)
    with np.errstate(all="ignore"):
        np.testing.assert_allclose([attempts(x) for x in rows], expected, rtol=1e-11)


def test_a_batch_stops_with_its_last_replicate():
    class Counting(Replay):
        steps = 0

        def _max(self, step, x):
            self.steps += 1
            return super()._max(step, x)

    code, constants = flatten(*program(lambda x: gr.iterate(lambda v: np.max(v - x), 3.0), 2))
    replay = Counting(np, "float64")
    replay.run(code, replay.upload(constants), 0, 0, 2, np.array([[0, 1], [np.nan, 1]]))
    assert replay.steps == 1


@pytest.mark.parametrize("size", [1e-14, 1.0, 1e30])
def test_the_tolerance_is_relative(size):
    assert gr.iterate(lambda v: (v + size**2 / v) / 2, 1e9) == pytest.approx(size, 1e-12, 0)
    assert gr.find_root(lambda v: np.log(v / size), 1e-20, 1e35) == pytest.approx(size, 1e-12, 0)


def test_zero_is_reached_too():
    assert abs(gr.iterate(lambda v: v / 2, 1.0)) < 1e-27
    assert abs(gr.find_root(lambda v: (v > 0) - 0.5, -1, 3)) < 1e-27


@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_rounding_does_not_keep_a_location_near_zero_from_settling(dtype):
    def location(x):
        return gr.iterate(lambda m: m + np.mean(np.clip(x - m, -9, 9)), x[0], tolerance=0)

    rows = np.random.default_rng(2).normal(size=(2000, 9))
    rows -= rows.mean(axis=1, keepdims=True)
    assert abs(run("native", location, rows, dtype)).max() < 8 * np.finfo(dtype).eps


CURVES = [np.expm1, np.cbrt, np.sign, special.erf, lambda d: d**3, lambda d: d * (1e-9 + d**8)]


@given(
    st.sampled_from(CURVES),
    st.floats(1e-6, 1e6) | st.floats(-1e6, -1e-6),
    st.floats(1e-9, 1e9),
    st.floats(1e-9, 1e9),
    st.booleans(),
)
def test_any_bracketed_root_is_found_from_inside(curve, truth, below, above, reverse):
    low, high, tried = truth - below, truth + above, []

    def f(v):
        tried.append(v)
        with np.errstate(over="ignore"):
            return curve(v - truth)

    found = gr.find_root(f, *((high, low) if reverse else (low, high)))
    assert found == pytest.approx(truth, 1e-12, 0)
    assert low <= min(tried) <= max(tried) <= high


def test_a_smooth_root_takes_few_steps():
    """Bisection would take 45."""
    assert not np.isnan(
        [gr.find_root(lambda k, x=x: score(k, x), 0.05, 40, max_steps=14) for x in ROWS]
    ).any()


def test_a_step_may_change_its_argument():
    def step(v):
        v *= 0.5
        v += 1
        return v

    np.testing.assert_allclose(gr.iterate(step, np.zeros(2)), 2)
    np.testing.assert_allclose(run("numpy", lambda x: gr.iterate(step, x)), 2)


def test_results_share_one_loop_and_invariants_stay_outside():
    def fit(x):
        return list(gr.iterate(lambda s: (s[0] - score(s[0], x), 2 * score(s[0], x)), (1.0, 0.0)))

    code = flatten(*program(lambda x: fit(x) + fit(x))).code
    (loop,) = (step for step in code.steps if step.op == "iterate")
    inside = [step.op for step in loop.params[0].steps]
    assert "log" not in inside and inside.count("power") == inside.count("dot") == 1
    assert "\n    %0 = input(0) [1]\n" in str(code)


def test_parts_of_a_state_are_not_taken_for_each_other():
    a, b = build.placeholder(1), build.placeholder(1)
    assert len(set(flatten([a, b]).code.outputs)) == 2


def test_cost_is_typical_but_a_call_stays_short():
    def code(steps):
        def function(x):
            return gr.iterate(lambda v: np.append(v * x, x).sum(), 1, max_steps=steps)

        return flatten(*program(function)).code

    assert code(100).longest == 18
    assert code(2).cost < code(100).cost == code(10**6).cost
    assert code(10**6).replicates_for(2**25) * 1000 < code(100).replicates_for(2**25)
    with pytest.raises(Unrecordable, match="steps in a replicate"):
        code(10**7)


def test_arrays_of_other_libraries():
    def apply(rows):
        return arrays.apply(lambda x: wrap([shape_by_bracket(x), shape_by_newton(x)]), [rows])

    np.testing.assert_allclose(apply(array_api_strict.asarray(ROWS)), SHAPES[:, :2], rtol=1e-11)
    single = need("jax").jit(apply)(ROWS.astype(np.float32))
    np.testing.assert_allclose(single, SHAPES[:, :2], rtol=2e-5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gr.iterate(1.0, np.cos), "step must be a function"),
        (lambda: gr.iterate(np.cos, "one"), "start must be a real number or a 1-D array"),
        (lambda: gr.iterate(np.cos, np.eye(2)), r"not an array of shape \(2, 2\)"),
        (lambda: gr.iterate(np.cos, ()), "start is empty"),
        (lambda: gr.iterate(np.cos, 1, tolerance=-1), "tolerance must be 0 or more"),
        (lambda: gr.iterate(np.cos, 1, tolerance=50), "tolerance is relative"),
        (lambda: gr.iterate(np.cos, 1, max_steps=0), "max_steps must be at least 1"),
        (lambda: gr.iterate(lambda v: None, 1), "result of step must be .* not None"),
        (lambda: gr.iterate(sum, (1, 2)), "must return a tuple of 2"),
        (lambda: gr.iterate(lambda v: v * ROWS[0], 1), r"shape \(\) into one of shape \(9,\)"),
        (lambda: gr.find_root(np.log, 0, np.inf), "high must be finite"),
        (lambda: gr.find_root(np.log, (0, 2), 3), "low must be one real number"),
        (lambda: gr.find_root(lambda v: v - ROWS[0], 0, 9), "value of f must be one real number"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(gr.InputError, match=message):
        call()


def plain_python(x):
    def step(state):
        shape, _ = state
        total = sum(math.pow(t, shape) for t in x)
        return max(shape - score(shape, x) / slope(shape, x), 0.1), math.log(total / len(x))

    shape, level = gr.iterate(step, (1, 0))
    return math.exp(level / shape)


def trimmed(x):
    return gr.iterate(lambda m: x[x < m + 1].mean(), np.median(x))


@pytest.mark.parametrize("function", [shapes, plain_python, trimmed])
def test_users_functions_are_recorded(function):
    own_values(function, count=10 if function is shapes else 50)


def test_replicates_that_do_not_converge_are_counted():
    def bounded(x):
        return gr.find_root(lambda k: score(k, x), 0.05, 2)

    shape = gr.sampling_distribution(shape_by_newton, 9, "weibull:1.7", n_resamples=999, rng=3)
    count = np.count_nonzero(shape.values > 2)
    with pytest.warns(gr.GpurelWarning, match=f"undefined in {count} replicates"):
        found = gr.sampling_distribution(bounded, 9, "weibull:1.7", n_resamples=999, rng=3)
    assert found.run.recorded and found.n_nan == count > 100


def test_a_guard_in_a_later_step_sends_its_replicate_to_the_host():
    def descend(x):
        def inner(v):
            return gr.iterate(lambda w: math.log(v + x[0] - 0.03), 0.0)

        try:
            return gr.iterate(lambda v: np.maximum(v - 1, 0) + 0 * inner(v), 3.0) + x[0]
        except ValueError:
            return -1.0

    found, expected = simulated(descend, 150)
    assert found.run.recorded and (expected == -1).any()
    np.testing.assert_allclose(found.values, expected)


def test_a_small_branch_in_a_step_is_joined():
    def reduced(x):
        return gr.iterate(lambda v: v - x[-1] if v > 0 else v, x.sum())

    own_values(reduced)


def branching(x):
    def step(v):
        while v > 1:
            v = v / 2
        return v

    return gr.iterate(step, x.sum())


def swallowing(x):
    try:
        return branching(x)
    except Exception:
        return 0.0


def remembering(x):
    rate = 1.0

    def step(v):
        nonlocal rate
        rate = 0.5 + rate / 4
        return v + rate * (x[0] - v)

    return gr.iterate(step, 1.0)


def leaking(x):
    seen = []
    gr.iterate(lambda v: seen.append(v) or (v + x[0] / v) / 2, 1.0)
    return seen[-1]


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (branching, "branches on the state of an iteration"),
        (swallowing, "branches on the state of an iteration"),
        (remembering, "reads what earlier steps left"),
        (leaking, "keeps a value from inside a step"),
    ],
)
def test_what_one_step_cannot_stand_for_falls_back(function, cause):
    with pytest.warns(gr.GpurelWarning, match=cause):
        own_values(function, recorded=False, count=10)


def bounded_ratio(x):
    """Its bracket misses the root wherever the largest value is over three times the mean."""
    return gr.find_root(lambda r: r - x.max() / x.mean(), 0, 3)


def test_an_efficiency_counts_what_did_not_converge():
    x = gr.sample("exponential", 10, n_resamples=2000, rng=1)
    lost = np.sum(x.max(axis=1) > 3 * x.mean(axis=1))
    with pytest.warns(gr.GpurelWarning, match=f"undefined in {lost} replicates"):
        found = gr.pitman_efficiency(bounded_ratio, "weibull", n=10, n_resamples=2000, rng=1)
    assert 0 < found.efficiency < found.bound


def test_a_studentized_interval_counts_standard_errors_that_did_not_converge():
    data = [1.0, 2, 2.5, 3, 4, 4.5, 5, 9]
    result = gr.bootstrap(data, bounded_ratio, method="studentized", n_resamples=999, rng=1)
    assert "undefined standard error" in result.note


def test_data_on_which_it_does_not_converge_get_a_remedy():
    with pytest.raises(gr.NotApplicableError, match="widen the bracket"):
        gr.run_test([1, 1.5, 2, 2.5, 30], bounded_ratio)
