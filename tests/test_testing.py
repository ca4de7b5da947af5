import numpy as np
import pandas as pd
import pytest
import scipy.optimize
import scipy.stats
from helpers import load, noise

import gpurel as gr


def test_simulation_agrees_with_the_exact_pvalue():
    result = gr.run_test(
        load("alqefari2026_aircon"), "FGCRE", method="simulate", n_resamples=10**6, rng=1
    )
    assert result.pvalue == pytest.approx(0.2777770507, abs=4 * result.pvalue_se)
    assert result.pvalue_se == pytest.approx(np.sqrt(0.2778 * 0.7222 / 10**6), rel=0.01)


def test_doubling_a_pvalue_doubles_its_error():
    options = {"method": "simulate", "n_resamples": 40_000, "rng": 1}
    result = gr.run_test(load("alqefari2026_aircon"), "fgcre", alternative="two-sided", **options)
    assert result.pvalue_se == pytest.approx(2 * np.sqrt(0.2778 * 0.7222 / 40_000), rel=0.02)


def test_normal_critical_values_of_a_count_have_a_continuity_correction():
    table = gr.critical_values("wilcoxon_rank_sum", 10, method="normal")
    mean, sd = 10 * 21 / 2, np.sqrt(10 * 10 * 21 / 12)
    distance = 0.5 + scipy.stats.norm.isf(0.025) * sd
    assert table.critical_value.tolist() == pytest.approx([mean - distance, mean + distance])


def test_alternatives():
    def pvalue(name, way):
        return gr.run_test(pd.Series([3, 5, 7, 8, 11, 12, 20]), name, alternative=way, rng=1).pvalue

    assert pvalue("gini", None) == pvalue("gini", "less") == pvalue("gini", "increasing_hazard")
    assert pvalue("gini", "decreasing-hazard") == pytest.approx(1 - pvalue("gini", None))
    assert pvalue("gini", "two-sided") == 2 * pvalue("gini", None)
    assert pvalue("anderson_darling", "two-sided") == pvalue("anderson_darling", None)
    with pytest.raises(gr.InputError, match="no tail that signals ageing"):
        pvalue("anderson_darling", "increasing-hazard")


def test_censored_data_get_a_censored_form_or_a_refusal():
    data = load("efron1988_head_neck")
    result = gr.run_test(data, "cox_oakes", n_resamples=99, rng=1)
    assert result.name == "cox_oakes_censored" and "approximate" in result.note
    for call in (
        lambda: gr.run_test(data, "jackson"),
        lambda: gr.stats.gini(data),
        lambda: gr.compare(data, [1, 2], "ks_two_sample"),
    ):
        with pytest.raises(gr.NotApplicableError, match="censor"):
            call()
    with pytest.raises(gr.InputError, match="look like random"):
        gr.run_test(data, "fgcre", censoring="none")
    with pytest.raises(gr.NotApplicableError, match="No unit has failed"):
        gr.run_battery(gr.Lifetimes([1, 2, 3], [0, 0, 0]))


@pytest.mark.parametrize(
    ("event", "kind"), [("1111", "none"), ("1110", "type2"), ("1100", "type1"), ("0110", "random")]
)
def test_kinds_of_censoring_are_recognised(event, kind):
    assert gr.Lifetimes([1, 2, 3, 3], list(map(int, event))).censoring == kind


def test_a_failure_at_the_stopping_time_is_a_failure():
    def failures(time, event):
        return event.sum()

    result = gr.run_test([1, 2, 3, 4, 5], failures, censoring="type1:3", n_resamples=99, rng=1)
    assert result.statistic == 3


def test_a_statistic_that_depends_on_the_unit_is_caught():
    with pytest.warns(gr.GpurelWarning, match=r"x / x.mean\(\)") as caught:
        gr.critical_values(lambda x: np.exp(-x).mean(), [5, 9], n_resamples=999, rng=1)
    assert len(caught) == 1
    gr.critical_values(
        lambda x: np.exp(-x).mean(), 5, null="exponential:scale=1", n_resamples=999, rng=1
    )


def test_a_declared_statistic_can_be_named_and_can_have_an_exact_law():
    @gr.statistic(tail="upper")
    def first_share(x, k=1):
        return x[:k].sum() / x.sum()

    result = gr.run_test([1, 4, 6, 9], "first-share:k=1", method="exact")
    assert result.pvalue == pytest.approx((1 - 4 / 20) ** 3)


def test_sample_size_is_the_first_to_reach_the_power():
    found = gr.sample_size("gini", "weibull:1.5", power=0.9, rng=1)
    powers = gr.power(
        "gini", "weibull:1.5", [found.n - 1, found.n], n_resamples=20_000, rng=1
    ).power
    assert powers[0] < 0.9 <= powers[1] == found.power
    with pytest.raises(gr.InputError, match="points that way"):
        gr.sample_size("gini", "weibull:0.5", max_n=50, rng=1)


@pytest.mark.parametrize(
    ("law", "direction"),
    [
        ("weibull:2", "increasing-hazard"),
        ("weibull:0.5", "decreasing-hazard"),
        ("exponential", None),
    ],
)
def test_the_battery_s_verdict(law, direction):
    result = gr.run_battery(gr.sample(law, 60, rng=1)[0], n_resamples=1999, rng=1)
    assert (result.direction, result.pvalue < 0.05) == (direction, direction is not None)
    assert ("does not show" in result.verdict) == (direction is None)
    assert result.pvalue >= min(result.table.pvalue.min(), 0.001)


def test_the_whole_battery_counts_equivalents_once_and_gives_reasons():
    table = gr.run_battery([0, *range(3, 20)], "all", n_resamples=199, rng=1).table.set_index(
        "statistic"
    )
    assert "gini" not in table.index and "gini is the same test" in table.note["total_time_on_test"]
    assert table.method["moran"] == "not applicable" and "zero" in table.note["moran"]
    assert not table.index.str.contains("published|uniform|rayleigh").any()


def rejections(test, count, law="exponential", n=25, censoring=None, record=lambda x: x):
    drawn = gr.sample(law, n, censoring=censoring, n_resamples=count, rng=7)
    samples = map(gr.Lifetimes, *drawn) if isinstance(drawn, tuple) else map(record, drawn)
    return np.mean(
        [test(x, n_resamples=199, rng=seed).pvalue <= 0.05 for seed, x in enumerate(samples)]
    )


@pytest.mark.filterwarnings("ignore:.*repeat another")
@pytest.mark.parametrize("count", [250, pytest.param(3000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("censoring", [None, "exponential:0.6", "type1:1"])
def test_the_combined_pvalue_holds_its_size(censoring, count):
    assert rejections(gr.run_battery, count, censoring=censoring) == noise(0.05, count)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rounding", "function"), [("up", np.ceil), ("nearest", np.round), ("down", np.floor)]
)
def test_resolution_restores_the_size(rounding, function):
    def test(x, **options):
        return gr.run_test(x, "total_time_on_test", resolution=0.2, rounding=rounding, **options)

    assert rejections(test, 4000, record=lambda x: 0.2 * function(x / 0.2)) == noise(0.05, 4000)


@pytest.mark.slow
def test_permutation_holds_its_size_for_unequal_samples():
    def test(x, **options):
        return gr.compare(
            *np.split(np.random.default_rng(options["rng"]).permutation(x), [10]), **options
        )

    assert rejections(test, 3000, "weibull:5", 60) == noise(0.05, 3000)


@pytest.mark.parametrize(("rounding", "first_edge"), [("nearest", 0.5), ("down", 1.0)])
def test_a_rounded_null_has_the_observed_mean_after_rounding(rounding, first_edge):
    steps = np.repeat([0, 1, 2, 3], [9, 5, 4, 2])
    edges = first_edge + np.arange(500)  # a lifetime is recorded as the number that it passes
    mean = scipy.optimize.brentq(lambda m: np.exp(-edges / m).sum() - steps.mean(), 0.1, 10)
    options = {"resolution": 5, "rounding": rounding, "n_resamples": 20_000, "rng": 1}
    result = gr.run_test(5 * steps, lambda x: np.sum(x == 0), alternative="greater", **options)
    zeros = scipy.stats.binom(steps.size, 1 - np.exp(-first_edge / mean))
    assert result.pvalue == noise(zeros.sf(8), 20_000)


def test_coarse_times_get_a_warning_that_resolution_answers():
    x = np.ceil(gr.sample("exponential:scale=3", 40, rng=1)[0])
    with pytest.warns(gr.GpurelWarning, match="perhaps 1"):
        naive = gr.run_test(x, "cox_oakes", n_resamples=999, rng=1)
    careful = gr.run_test(x, "cox_oakes", resolution=1, n_resamples=999, rng=1)
    assert "approximate" in careful.note and careful.pvalue > naive.pvalue
