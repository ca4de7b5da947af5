"""No function gets its data reordered behind its back."""

import functools

import numpy as np
import pytest

import gpurel as gr

A, B = np.random.default_rng(0).exponential(size=(2, 30))
QUICK = {"n_resamples": 999, "rng": 1}


def lag_one(x):
    centred = x - x.mean()
    return centred[1:] @ centred[:-1] / (centred @ centred)


def distance(x, y):
    return np.mean(abs(x - y))


def ends(x):
    return x[0] / x[-1]


def test_blocks_keep_the_order_of_the_estimate_and_of_the_resamples():
    result = gr.bootstrap(A, lag_one, block=3, **QUICK)
    assert result.estimate == pytest.approx(0.268, abs=5e-4)
    assert "in their order" in result.note
    resamples = gr.bootstrap(np.arange(12.0), lambda x: x, block=3, **QUICK).bootstrap_distribution
    assert (np.diff(resamples.T.reshape(-1, 4, 3)) % 12 == 1).all()
    assert "order" not in gr.bootstrap(A, np.mean, block=3, **QUICK).note


def test_a_statistic_that_is_declared_for_sorted_data_gets_them_in_blocks_too():
    result = gr.bootstrap(A, gr.statistic(ends), block=3, **QUICK)
    assert result.estimate == A.min() / A.max() and "sort=False" in result.note


CALLS = {
    "run_test": lambda f, x: gr.run_test(x, f, **QUICK).statistic,
    "run_battery": lambda f, x: gr.run_battery(x, [f, "gini"], **QUICK).table.value[0],
    "bootstrap": lambda f, x: gr.bootstrap(x, f, **QUICK).estimate,
    "parametric": lambda f, x: gr.bootstrap(x, f, parametric="weibull", **QUICK).estimate,
    "difference": lambda f, x: gr.bootstrap((x, np.ones(5)), f, **QUICK).estimate + 1,
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_a_bare_function_that_minds_the_order_gets_one_warning_whose_remedies_work(call):
    with pytest.warns(gr.GpurelWarning, match="sort=False") as caught:
        assert call(ends, A) == pytest.approx(A.min() / A.max())
    assert len(caught) == 1
    assert call(gr.statistic(ends, sort=True), A) == pytest.approx(A.min() / A.max())
    assert call(gr.statistic(ends, sort=False), A) == pytest.approx(A[0] / A[-1])
    assert call(ends, np.sort(A)) == pytest.approx(A.min() / A.max())


@pytest.mark.parametrize("scale", [1e-9, 0.1, 1e9 / 3])
def test_rounding_is_not_taken_for_an_effect_of_the_order(scale):
    symmetric = scale * np.random.default_rng(1).permutation(np.arange(1.0, 40))
    gr.bootstrap(symmetric, [np.std, lambda x: np.mean((x - x.mean()) ** 3)], **QUICK)
    gr.bootstrap((scale * A, scale * A[::-1]), lambda x, y: x.sum() - y.sum(), **QUICK)
    with pytest.warns(gr.GpurelWarning, match="sort"):
        gr.bootstrap(symmetric, lambda x: np.mean(np.diff(x) ** 2), **QUICK)


def test_a_function_of_censored_data_is_told_too():
    with pytest.warns(gr.GpurelWarning, match="sort=True"):
        gr.bootstrap(gr.Lifetimes(A, B > 0.3), lambda time, event: time[0] * event.sum(), **QUICK)
    gr.bootstrap(gr.Lifetimes(A, B > 0.3), lambda time, event: time @ event, **QUICK)


def test_simulations_without_data_sort_by_contract():
    assert gr.null_distribution(ends, 10, **QUICK).values.max() < 1


def test_unpaired_samples_are_sorted_with_a_warning_that_names_paired():
    with pytest.warns(gr.GpurelWarning, match="paired=True"):
        result = gr.bootstrap((A, B), distance, method="percentile", **QUICK)
    assert result.estimate == pytest.approx(0.288, abs=5e-4)
    with pytest.warns(gr.GpurelWarning, match="paired=True"):
        assert gr.compare(A, B, distance, **QUICK).statistic == pytest.approx(result.estimate)
    in_order = gr.statistic(distance, sort=False)
    assert gr.compare(A, B, in_order, **QUICK).statistic == pytest.approx(distance(A, B))


@pytest.mark.parametrize("method", ["bca", "studentized"])
def test_a_jackknife_that_would_break_up_pairs_is_refused(method):
    with pytest.raises(gr.InputError, match="paired=True"):
        gr.bootstrap((A, B), distance, method=method, **QUICK)


def test_a_function_of_two_samples_may_call_them_anything():
    def diff(a, b):
        return a.mean() - b.mean()

    def scaled_mean(x, factor):
        return factor * x.mean()

    def decorated(*args):
        return (lambda x: x.mean())(*args)

    def estimate(statistic):
        return gr.bootstrap((A, B), statistic, **QUICK).estimate

    assert estimate(lambda *d: d[0].mean() / d[-1].mean()) == pytest.approx(1.231, abs=5e-4)
    fixed = gr.statistic(scaled_mean)(factor=1), functools.partial(scaled_mean, factor=1)
    for statistic in (diff, gr.statistic(diff), decorated, *fixed):
        assert estimate(statistic) == pytest.approx(A.mean() - B.mean())


def test_spare_arguments_do_not_make_a_function_one_of_two_samples():
    def logged(function):
        return lambda *args, **keywords: function(*args, **keywords)

    def ratio_of(function):
        return lambda *samples: function(samples[0]) / function(samples[-1])

    def moment(x, k=2):
        return np.mean(x**k)

    def estimate(statistic):
        return gr.bootstrap((A, B), statistic, method="percentile", **QUICK).estimate

    assert estimate(lambda x, *args: x.mean()) == pytest.approx(A.mean() - B.mean())
    assert estimate(logged(moment)) == pytest.approx(moment(A) - moment(B))
    assert estimate(ratio_of(moment)) == pytest.approx(moment(A) / moment(B))
    assert estimate(lambda *d: sum(x.mean() for x in d)) == pytest.approx(A.mean() + B.mean())


def test_an_optional_second_sample_is_pointed_out():
    def ratio(x, y=None):
        return x.mean() if y is None else x.mean() / y.mean()

    with pytest.warns(gr.GpurelWarning, match="lambda x, y"):
        assert gr.bootstrap((A, B), ratio, **QUICK).estimate == pytest.approx(A.mean() - B.mean())
    both = gr.bootstrap((A, B), lambda x, y: ratio(x, y), **QUICK)
    assert both.estimate == pytest.approx(A.mean() / B.mean())


def test_a_series_that_is_drawn_independently_is_pointed_to_blocks():
    with pytest.warns(gr.GpurelWarning, match="block=LENGTH"):
        gr.bootstrap(A, lag_one, **QUICK)
    assert "block=" in gr.bootstrap(A, gr.statistic(lag_one, sort=False), **QUICK).note
    pairs = gr.statistic(distance, sort=False)
    assert "paired=True" in gr.bootstrap((A, B), pairs, method="basic", **QUICK).note
    assert not gr.bootstrap(A, gr.statistic(np.mean, sort=False), **QUICK).note


def test_pairs_that_survive_sorting_are_noticed():
    with pytest.warns(gr.GpurelWarning, match="paired=True"):
        gr.bootstrap((A, 1.1 * A), distance, method="percentile", **QUICK)
    gr.bootstrap((np.sort(A), np.sort(B)), distance, method="percentile", **QUICK)


@pytest.mark.filterwarnings("ignore:.*cannot be recorded")
def test_a_value_that_always_cancels_has_no_order():
    gr.bootstrap(A, lambda x: np.mean(x - x.mean()), method="percentile", **QUICK)
