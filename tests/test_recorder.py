import numpy as np
import pytest
import scipy.special
import scipy.stats
from hypothesis import given, settings
from hypothesis import strategies as st
from recordings import is_real

import gpurel as gr
from gpurel._backends import choice
from gpurel._engine.job import Job
from gpurel._program import build
from gpurel._program.graph import flatten
from gpurel._program.traced import Traced, wrap
from gpurel._sampling import sample as draw

WEIGHTS = np.linspace(-1, 2, 7)
_STEPS = [
    lambda x: x * WEIGHTS,
    lambda x: 3 * x,
    lambda x: x / (1 + abs(x).sum()),
    lambda x: x - x.mean(),
    lambda x: np.cumsum(x),
    lambda x: np.diff(x, prepend=0),
    lambda x: np.sort(x),
    lambda x: x[::-1],
    lambda x: np.append(x[2:], x[:2]),
    lambda x: np.exp(-x * x),
    lambda x: np.sqrt(abs(x) + 1) ** 2,
    lambda x: x + WEIGHTS @ x,
    lambda x: x * x[3],
    lambda x: x.max() - x,
    lambda x: 1 / (1 + x**2),
    lambda x: np.append(0.0, x[1:] - x[:-1]),
    lambda x: np.sum(np.minimum(x[:, None], x), axis=0),
    lambda x: x[1:5].sum() * x[2:].min() + x,
    lambda x: np.insert(np.cumsum(x[1:]), 2, x[0]),
]
expressions = st.recursive(
    st.sampled_from(_STEPS),
    lambda inner: (
        st.builds(lambda f, g: lambda x: f(g(x)), inner, inner)
        | st.builds(lambda f, g: lambda x: f(x) - g(x) / 3, inner, inner)
    ),
    max_leaves=7,
)


@settings(max_examples=250)
@given(st.lists(expressions, min_size=1, max_size=3))
def test_rewrites_and_buffer_reuse_keep_the_meaning(functions):
    x = draw.sorted_draws(np.arange(7, 0, -1), 0)
    nodes = [wrap(f(Traced(x.node))).node for f in functions]
    samples = gr.sample("exponential", 7, n_resamples=3, rng=1)
    expected = [np.hstack([f(row) for f in functions]) for row in samples]
    got = Job(choice.on_cpu(), nodes, seed=1).values(0, 3)
    np.testing.assert_allclose(got.T, expected, rtol=1e-9, atol=1e-9)
    np.testing.assert_array_equal(got[:7], Job(choice.on_cpu(), nodes[:1], seed=1).values(0, 3))


def in_place(x):
    x /= x.mean()
    x[0] = 0
    x[x > 2] = 2
    return x.sum()


def with_axis(x, axis):
    return np.std(x, axis=axis, ddof=1) / np.mean(x, axis=axis)


RECORDED = [
    in_place,
    with_axis,
    np.median,
    np.var,
    np.ptp,
    lambda x: np.quantile(x, [0.1, 0.5]),
    lambda x: np.percentile(x, 30),
    lambda x: np.clip(x, 0.2, 1).prod(),
    lambda x: np.flip(x) @ x,
    lambda x: scipy.special.xlogy(x, x).sum() + scipy.special.entr(x).max(),
    lambda x: sum(x) / len(x),
    lambda x: np.mean(abs(np.subtract.outer(x, x))),
    lambda x: np.triu(x[:, None] * x, 1).sum(),
    lambda x: np.mean(x[:, None] > 0.5 * x[None, :], axis=1).std(),
    lambda x: np.eye(9)[:3] @ x,
    lambda x: np.average(x, weights=np.arange(9)),
    lambda x: np.count_nonzero((x > 0.5) & ~(x > 2)),
    lambda x: np.argmax(np.diff(x)),
    lambda x: x[np.argsort(-x)][1],
    lambda x: np.round(x, 1).sum(),
    lambda x: np.tanh(x).sum() + np.log2(x).mean(),
    lambda x: np.trapezoid(x**-2.5, x),
    lambda x: np.linalg.norm(x - 1) + np.sign(x - 1).sum(),
    lambda x: np.mean(x, where=x > x[2]),
    lambda x: np.interp(0.5, [0, 1], [0, 2]) * np.diff(x, 2).min(),
    lambda x: 1.5,
    lambda x: (x[:, None] * np.tri(9)).sum(),
    lambda x: np.any(x > 3) + x[-1] % 1,
]


def simulated(function, **options):
    result = gr.sampling_distribution(function, 9, "weibull:1.5", n_resamples=40, rng=1, **options)
    extra = {"axis": -1} if function is with_axis else {}
    expected = [function(x, **extra) for x in gr.sample("weibull:1.5", 9, n_resamples=40, rng=1)]
    np.testing.assert_allclose(result.values, expected, rtol=1e-11, atol=1e-13)
    return result


@pytest.mark.parametrize("function", RECORDED)
def test_plain_numpy_is_recorded(function):
    assert simulated(function).run.recorded


def test_halves_round_to_the_even_neighbour():
    assert simulated(lambda x: np.round(np.floor(8 * x) / 2 - 3)).run.recorded


def unmasking(x):
    return x.sum() if is_real(x) else x.mean()


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda x: len(set(x)), "in a set"),
        (lambda x: np.i0(x).sum(), "calls i0"),
        (lambda x: scipy.stats.circmean(x), "circmean"),
        (unmasking, "other values"),
    ],
)
def test_other_functions_are_right_with_one_warning(function, cause):
    with pytest.warns(gr.GpurelWarning, match=cause) as caught:
        assert not simulated(function).run.recorded
    assert len(caught) == 1
    assert caught[0].filename == __file__


@pytest.mark.filterwarnings("ignore:.*undefined in")
@pytest.mark.parametrize("special", [np.inf, np.nan])
def test_a_recording_must_also_agree_where_the_function_is_not_finite(special):
    def differs(x):
        x[0] += special if is_real(x) else 0
        return x[:3]

    with pytest.warns(gr.GpurelWarning, match="other values"):
        assert not simulated(differs).run.recorded


def test_a_function_with_axis_runs_on_batches_and_a_table_warns_once():
    def circular(x, axis=-1):
        return scipy.stats.circvar(x / x.max(axis, keepdims=True), axis=axis)

    with pytest.warns(gr.GpurelWarning, match="on batches") as caught:
        gr.power(circular, "weibull:1,2", [8, 9], n_resamples=200, rng=1)
    assert len(caught) == 1


def test_a_changed_closure_is_seen():
    settings = {"k": 1}
    order_statistic = gr.statistic(lambda x: x[settings["k"]])
    first = gr.sampling_distribution(order_statistic, 5, "uniform", n_resamples=9, rng=1).values
    settings["k"] = 3
    assert (
        gr.sampling_distribution(order_statistic, 5, "uniform", n_resamples=9, rng=1).values > first
    ).all()


def test_simplification_shares_drops_and_skips():
    x = draw.sorted_draws(np.arange(7, 0, -1), 0)
    np.log(x)
    code = flatten([np.exp(np.sort(x) / x.mean()).node, np.sqrt(x / x.mean()).node]).code
    ops = [step.op for step in code.steps]
    assert "sort" not in ops and "log" not in ops
    assert sum(step.op == "divide" and step.size == 7 for step in code.steps) == 1
    assert "exponential(0) [7]" in str(code)


def test_pair_statistics_hold_no_matrix():
    x = Traced(build.placeholder(3000))
    program = flatten([gr.stats.proschan_pyke.formula(x).node], [x.node])
    assert max(program.code.longest, *map(np.size, program.constants)) == 3000


def test_a_statistic_must_return_numbers():
    with pytest.raises(gr.InputError, match="must return a number"):
        gr.null_distribution(lambda x: None, 5)
