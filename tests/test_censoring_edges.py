"""Survivors at zero, times that are all but equal, and failures that fall on the stop."""

import numpy as np
import pytest
import scipy.stats

import gpurel as gr
from gpurel._catalogue import registry

TIME = np.array([12.0, 30, 45, 61, 80, 95, 110, 140])
DESIGNS = {
    "none": (TIME, TIME > 0),
    "random": (TIME, [1, 0, 1, 1, 1, 0, 1, 1]),
    "type1": (np.minimum(TIME, 100), TIME < 100),
    "type2": (np.minimum(TIME, 95), TIME <= 95),
}


def test_cox_oakes_with_a_survivor_at_zero():
    time, event = [0, 12, 30, 45, 61, 80], [0, 1, 0, 1, 1, 1]
    result = gr.run_test(gr.Lifetimes(time, event), "cox_oakes", n_resamples=99, rng=1)
    assert result.statistic == pytest.approx(1.4582, abs=5e-5)
    assert gr.stats.cox_oakes_censored([time], [event]) == pytest.approx([result.statistic])


@pytest.mark.filterwarnings("ignore::gpurel.GpurelWarning")
@pytest.mark.parametrize("kind", DESIGNS)
def test_a_survivor_at_zero_adds_nothing(kind):
    time, event = DESIGNS[kind]
    plain, padded = gr.Lifetimes(time, event), gr.Lifetimes(np.r_[0, time], np.r_[0, event])
    assert (padded.censoring, padded.n) == (kind, 9)
    curves = [gr.curves.ttt_curve, gr.curves.exponential_qq, gr.curves.weibull_plot]
    for function in [*registry.catalogue().values(), *curves]:
        try:
            expected = function(plain)
        except gr.InputError:
            continue
        np.testing.assert_allclose(function(padded), expected, err_msg=str(function))
    for family in ("weibull", "exponential", "rayleigh"):
        assert gr.fit(padded, family) == gr.fit(plain, family)
    first, second = (gr.run_battery(x, n_resamples=199, rng=1) for x in (plain, padded))
    assert first.pvalue == second.pvalue


def test_a_survivor_at_zero_in_a_batch_of_type_1_samples():
    time, event = DESIGNS["type1"]
    padded = gr.stats.wcrkl_type1([np.r_[0, time]], [np.r_[0, event]])
    assert padded == pytest.approx([gr.stats.wcrkl_type1(time, event)])


def test_a_survivor_at_zero_outlives_a_failure_at_zero():
    data = gr.Lifetimes([0, 0, 4, 4], [1, 0, 1, 1])
    assert gr.measures.survival(data, t=1) == pytest.approx(3 / 4)


@pytest.mark.parametrize("nearly", [0.1 + 0.2, 100.4 - 100.1])
def test_a_failure_and_a_survivor_that_differ_by_rounding_are_tied(nearly):
    time, event = [0.1, nearly, 0.3, 0.5, 0.9], [1, 1, 0, 1, 1]
    data = gr.Lifetimes(time, event)
    assert data.time.tolist() == time and nearly > 0.3
    assert gr.curves.kaplan_meier(data)[1] == pytest.approx([0.8, 0.6, 0.3, 0])
    assert gr.measures.survival(data, t=0.35) == pytest.approx(0.6)
    assert gr.measures.survival([time], [event], t=0.35) == pytest.approx([0.6])
    assert gr.Lifetimes([0.1, nearly, 0.3], [1, 1, 0]).censoring == "type2"
    assert gr.Lifetimes([0.1, nearly, 0.3], [1, 0, 0]).censoring == "type1"


def test_times_are_tied_with_ages_stops_and_other_samples():
    x, y, options = [0.1, 0.1 + 0.2, 0.5, 0.9], [0.3, 0.4, 0.7], {"n_resamples": 99, "rng": 1}
    assert gr.measures.survival(x, t=0.3) == 0.5
    assert (
        gr.bootstrap(x, "survival:t=0.3", method="normal", n_resamples=999, rng=1).estimate == 0.5
    )
    failures = gr.run_test(x, lambda time, event: event.sum(), censoring="type1:0.3", **options)
    assert failures.statistic == 2
    exact = gr.stats.wilcoxon_rank_sum([0.1, 0.3, 0.5, 0.9], y)
    assert gr.stats.wilcoxon_rank_sum(x, y) == gr.stats.wilcoxon_rank_sum([x], [y]) == exact
    assert gr.compare(x, y, "wilcoxon_rank_sum", **options).statistic == exact


def test_close_times_that_are_distinct_stay_so():
    long = scipy.stats.expon.rvs(size=300_000, random_state=1)
    for time in (1e13 + np.arange(5.0), np.append(long, long[0] * (1 + 5e-13))):
        assert gr.curves.kaplan_meier(time)[0].size == time.size


@pytest.mark.parametrize(
    ("failures", "kind"),
    [
        ([3, 7, 12, 20], "type2"),
        ([3, 3, 7, 9, 12, 20], "type2"),
        ([*range(1, 21), 20], "type2"),
        ([*range(1, 21), 20, 20], "type1"),
        ([5, 10, 20, 20], "type1"),
        ([5, 5, 5, 10, 10, 10, 20], "type1"),
    ],
)
def test_coarse_failures_at_the_stop_are_type_1(failures, kind):
    assert gr.Lifetimes([*failures, 20, 20], [1] * len(failures) + [0, 0]).censoring == kind


def test_the_guess_of_type_1_is_stated_and_can_be_overruled():
    data = gr.Lifetimes([5, 10, 20, 20, 20], [1, 1, 1, 1, 0])
    assert "'type2'" in gr.run_test(data, "cox_oakes", n_resamples=99, rng=1).note
    with pytest.raises(gr.NotApplicableError, match="give censoring 'type2'"):
        gr.run_test(data, "jackson")
    assert gr.run_test(data, "jackson", censoring="type2").method == "exact"


def test_a_batch_must_have_the_censoring_that_a_statistic_needs():
    time = np.array([[1.0, 2, 3, 4, 5, 5]] * 2)
    stopped = np.array([[1, 1, 1, 1, 0, 0]] * 2)
    one = gr.stats.wcrkl_type1(time[0], stopped[0])
    assert gr.stats.wcrkl_type1(time, stopped) == pytest.approx([one, one])
    with pytest.raises(gr.NotApplicableError, match="Type-I"):
        gr.stats.wcrkl_type1(time, stopped[:, ::-1])
