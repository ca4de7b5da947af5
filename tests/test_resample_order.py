"""A resample is sorted only for statistics that need it, and is the same resample either way."""

import struct

import numpy as np
import pytest
import reference_stream
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st

import gpurel as gr
from gpurel._backends.native.positions import looking_up_less
from gpurel._catalogue import registry
from gpurel._inference.intervals import limits
from gpurel._program.graph import flatten
from gpurel._program.unordered import unordered
from gpurel._recording.recorder import Recorder
from gpurel._sampling import resampling

X = np.sort(np.random.default_rng(1).weibull(1.5, 40))
WEIGHTS = np.arange(40.0)
RARE = X.mean() + 2.3 * X.std() / np.sqrt(40)


def guarded(x):
    """One resample in 70 or so takes an arm that the host computes, from the sorted sample."""
    if x.mean() > RARE:
        return struct.unpack("d", struct.pack("d", x[3]))[0]
    return x.std()


ORDER_FREE = {
    "mean": np.mean,
    "variance": np.var,
    "range": lambda x: x.max() - x.min(),
    "skewness": lambda x: scipy.stats.skew(x),
    "share": lambda x: np.mean(np.exp(-x) > 0.4),
    "level weights": lambda x: np.full(40, 0.3) @ x,
    "guarded": guarded,
}
ORDERED = {
    "median": np.median,
    "quantiles": lambda x: np.quantile(x, [0.1, 0.9]),
    "mean and median": lambda x: x.mean() - np.median(x),
    "weights": lambda x: WEIGHTS @ x,
    "weighted squares": lambda x: np.sum((x - WEIGHTS) ** 2),
    "running sum": lambda x: np.cumsum(x).sum(),
    "reversed": lambda x: x @ x[::-1],
    "position": lambda x: np.argmax(x),
    "ranks": lambda x: np.searchsorted(x, x).sum(),
    "the sample": lambda x: np.sqrt(x),
}


def code_of(function):
    value = Recorder().record(registry.resolve_one(function).on(resampling.bootstrap(X)))
    node = unordered(value.node)
    return flatten([node.args[0] if node.op == "guard" else node]).code


@pytest.mark.parametrize("name", [*ORDER_FREE, *ORDERED])
def test_only_a_statistic_that_needs_the_order_gets_it(name):
    steps = code_of({**ORDER_FREE, **ORDERED}[name]).steps
    assert {step.params[2] for step in steps if step.op == "integers"} == {name in ORDERED}


@pytest.mark.parametrize("name", [*ORDER_FREE, *ORDERED])
def test_each_replicate_is_the_function_of_the_documented_resample(name):
    function = {**ORDER_FREE, **ORDERED}[name]
    got = gr.bootstrap(X, function, method="basic", n_resamples=600, rng=7).bootstrap_distribution
    positions = np.sort([reference_stream.draws(7, k, 512, 40, 40) for k in range(600)])
    expected = [function(resample) for resample in X[positions.astype(int)]]
    np.testing.assert_allclose(got.T, expected, rtol=1e-11, atol=1e-13)


def test_another_statistic_s_need_of_the_order_changes_no_bit():
    alone, beside = (gr.bootstrap(X, each, rng=1) for each in (np.var, [np.var, np.median]))
    assert alone.bootstrap_distribution.tobytes() == beside.bootstrap_distribution[0].tobytes()


def test_a_median_looks_up_only_the_middle_values():
    steps = looking_up_less(code_of(np.median)).steps
    assert [step.size for step in steps if step.op == "take"] == [1, 1]


@pytest.mark.parametrize("n", [16, 17, 200, 201, 500])
@pytest.mark.parametrize("function", [np.var, lambda x, axis=-1: np.mean(x**3, axis)])
def test_every_way_to_the_jackknife_gives_scipy_s_bca_limits(n, function):
    x = np.random.default_rng(n).lognormal(size=n)
    ours = gr.bootstrap(x, function, rng=1)
    given = scipy.stats.bootstrap((x,), function, n_resamples=2, method="basic", rng=1)
    given.bootstrap_distribution = ours.bootstrap_distribution.copy()
    theirs = scipy.stats.bootstrap((x,), function, n_resamples=0, bootstrap_result=given)
    assert ours.confidence_interval == pytest.approx(theirs.confidence_interval, rel=1e-9)


@given(st.floats(1e-7, 1 - 1e-7), st.sampled_from(["random", "tied", "rising", "falling"]))
def test_a_quantile_of_many_replicates_is_numpy_s_in_any_order(p, kind):
    values = np.random.default_rng(1).normal(size=70_001)
    forms = {"tied": np.round, "rising": np.sort, "falling": lambda x: -np.sort(x)}
    values = forms.get(kind, np.copy)(values)
    values.flags.writeable = False
    assert limits._with_error(values, p**3)[0] == pytest.approx(np.quantile(values, p**3), abs=1e-9)
    assert limits._with_error(values, p)[0] == pytest.approx(np.quantile(values, p), abs=1e-9)
