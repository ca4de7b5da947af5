import numpy as np
import pytest
import scipy.signal
import scipy.stats
from helpers import ROUGH_INTERVALS, load, noise
from hypothesis import assume, given
from hypothesis import strategies as st

import gpurel as gr
from gpurel._inference.intervals import jackknife
from gpurel._inference.intervals.limits import METHODS

pytestmark = ROUGH_INTERVALS
X, Y = (
    load("grubbs1971_carriers").time,
    load("lawless2011_appliances_36").time,
)


def cre(x, axis=-1):
    p = 1 - np.arange(1, x.shape[-1]) / x.shape[-1]
    return np.diff(np.sort(x)) @ (-p * np.log(p))


def check_against_scipy(data, ours, theirs, **options):
    result = gr.bootstrap(data, ours, n_resamples=40_000, rng=1, **options)
    reference = scipy.stats.bootstrap(data, theirs, n_resamples=40_000, rng=1, **options)
    errors = result.table[["low_se", "high_se"]].to_numpy()[0]
    for got, expected, error in zip(
        result.confidence_interval, reference.confidence_interval, errors, strict=True
    ):
        assert got == pytest.approx(
            expected, abs=4.5 * 2 * error
        )  # both sides, and BCa's own bias term
    assert result.standard_error == pytest.approx(reference.standard_error, rel=0.025)


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
@pytest.mark.parametrize("method", ["percentile", "basic", "bca"])
def test_intervals_agree_with_scipy(method, alternative):
    check_against_scipy(
        (X,), "cre", cre, method=method, alternative=alternative, confidence_level=0.9
    )


def test_own_functions_and_two_samples_agree_with_scipy():
    check_against_scipy((X,), np.std, np.std)
    check_against_scipy((X, Y), "cre", lambda x, y, axis: cre(x) - cre(y), method="bca")
    check_against_scipy(
        (X, Y), lambda x, y: x.mean() / y.mean(), lambda x, y, axis: x.mean(axis) / y.mean(axis)
    )


def test_normal_and_studentized_intervals_of_the_mean():
    normal, student = (
        gr.bootstrap(X, "mrl", method=method, n_resamples=10**5, rng=1)
        for method in ("normal", "studentized")
    )
    half = 1.959964 * X.std() / np.sqrt(X.size)
    assert normal.confidence_interval == pytest.approx(
        (X.mean() - half, X.mean() + half), abs=0.01 * half
    )
    resamples = np.random.default_rng(1).choice(X, (10**5, X.size))
    pivots = (resamples.mean(axis=1) - X.mean()) / resamples.std(axis=1)
    assert student.confidence_interval == pytest.approx(
        X.mean() - X.std() * np.quantile(pivots, [0.975, 0.025]), rel=0.01
    )
    general = gr.bootstrap(X, np.mean, method="studentized", n_resamples=10**5, rng=1)
    assert general.confidence_interval == pytest.approx(student.confidence_interval, rel=1e-9)


def test_bias_and_shared_resamples():
    both = gr.bootstrap(X, ["mrl", np.var], n_resamples=10**5, rng=1)
    assert both.bias[1] == pytest.approx(-X.var() / X.size, abs=4.5 * both.standard_error[1] / 316)
    np.testing.assert_array_equal(
        both.bootstrap_distribution[0],
        gr.bootstrap(X, "mrl", n_resamples=10**5, rng=1).bootstrap_distribution,
    )


def test_parametric_bootstrap():
    fitted = gr.bootstrap(
        X, "mrl", parametric="exponential", method="percentile", n_resamples=10**5, rng=1
    )
    assert fitted.confidence_interval == pytest.approx(
        scipy.stats.gamma(19, scale=X.mean() / 19).interval(0.95), rel=0.01
    )
    given = gr.bootstrap(X, "mrl", parametric="uniform:0:10", rng=1)
    assert abs(given.bias) < 0.03 and given.method == "basic" and "BCa needs" in given.note


def test_blocks_see_dependence():
    series = scipy.signal.lfilter([1], [1, -0.7], np.random.default_rng(1).exponential(size=4000))[
        100:
    ]
    plain, blocks = (
        gr.bootstrap(series, "mrl", method="basic", block=b, n_resamples=2000, rng=1)
        for b in (1, 60)
    )
    assert blocks.standard_error / plain.standard_error == pytest.approx(
        np.sqrt(1.7 / 0.3), rel=0.2
    )


def test_blocks_wrap_round_so_that_every_value_is_as_likely():
    series = np.arange(12.0) ** 3
    result = gr.bootstrap(series, "mrl", method="basic", block=4, n_resamples=40_000, rng=1)
    means = [np.roll(series, -start)[:4].mean() for start in range(12)]
    error = np.std(means) / np.sqrt(3)
    assert result.bias == pytest.approx(0, abs=4.5 * error / 200)
    assert result.standard_error == pytest.approx(error, rel=0.02)


@pytest.mark.filterwarnings("ignore:The confidence interval is undefined")
def test_censored_pairs_give_greenwood_s_error():
    data = load("efron1988_head_neck")
    result = gr.bootstrap(data, "survival:t=200", method="normal", n_resamples=40_000, rng=1)
    band = scipy.stats.ecdf(
        scipy.stats.CensoredData.right_censored(data.time, ~data.event)
    ).sf.confidence_interval()
    assert result.confidence_interval == pytest.approx(
        [float(end.evaluate(200)) for end in band], abs=0.004
    )
    assert "up to the longest time" in gr.bootstrap(data, "cre", rng=1).note
    for bad in ((data, np.mean), ((data.time, data.event), "cre")):
        with pytest.raises(gr.InputError, match=r"censor|event flags"):
            gr.bootstrap(*bad)


@pytest.mark.parametrize(
    "curve",
    [
        gr.measures.mrl(t=np.linspace(0, 2000, 9)),
        gr.measures.ttt,
        gr.measures.survival(t=[500, 1000, 2500]),
    ],
)
def test_a_simultaneous_band_holds_whole_curves(curve):
    def share_inside(simultaneous):
        result = gr.bootstrap(Y, curve, method="percentile", simultaneous=simultaneous, rng=1)
        low, high = (end[:, None] for end in result.confidence_interval)
        return np.mean(
            ((low <= result.bootstrap_distribution) & (result.bootstrap_distribution <= high)).all(
                axis=0
            )
        )

    assert share_inside(False) < 0.95 <= share_inside(True) < 0.975


@pytest.mark.parametrize("alternative", ["less", "greater"])
def test_a_one_sided_basic_band_holds_the_reflected_curves(alternative):
    """The least lifetimes are large together far more often than they are small together."""
    options = {"parametric": "exponential", "simultaneous": True, "n_resamples": 20_000, "rng": 1}
    result = gr.bootstrap(X, lambda x: x[:8], method="basic", alternative=alternative, **options)
    reflected = 2 * result.estimate - result.bootstrap_distribution.T
    low, high = result.confidence_interval
    inside = ((low <= reflected) & (reflected <= high)).all(axis=1)
    assert inside.mean() == pytest.approx(0.95, abs=0.001)


def test_each_component_falls_back_on_its_own():
    result = gr.bootstrap(X, gr.measures.survival(t=[1, 700]), method="bca", rng=1)
    assert result.table.method.tolist() == ["percentile", "bca"] and result.method == "mixed"
    assert result.confidence_interval.low[0] == 1 and "same value" in result.note
    assert "acceleration is undefined" in gr.bootstrap([1, 2, 2, 2, 2, 3], np.median, rng=1).note
    assert "undefined resamples left out" in gr.bootstrap(X, "mrl:t=2500", method="bca", rng=1).note


@given(
    st.lists(st.integers(0, 3), min_size=1, max_size=6),
    st.sampled_from(METHODS),
    st.sampled_from(["cre", "crex", np.median]),
)
def test_degenerate_data_never_give_nan(x, method, statistic):
    assume(len(x) > 1 or method != "studentized")  # that is refused
    result = gr.bootstrap(x, statistic, method=method, n_resamples=99, rng=1)
    assert result.confidence_interval.low <= result.confidence_interval.high
    assert np.isfinite([result.standard_error, result.bias]).all()
    assert result.method == method or "percentile" in result.note


def test_long_samples_use_a_grouped_jackknife_and_say_so():
    x = gr.sample("exponential", jackknife.FULL_JACKKNIFE + 500, n_resamples=1, rng=1)[0]
    running, grouped = (
        gr.bootstrap(x, statistic, n_resamples=2000, rng=1) for statistic in ("mrl", np.mean)
    )
    assert (running.note, grouped.note) == ("", "grouped jackknife (100 groups)")
    assert grouped.confidence_interval == pytest.approx(
        running.confidence_interval, abs=0.2 * running.standard_error
    )


def test_accuracy_matches_theory():
    row = gr.accuracy("mrl", "exponential", 10, rng=1).iloc[0]
    assert row.bias == pytest.approx(0, abs=4.5 * row.bias_se) and row.bias_se == pytest.approx(
        0.001, rel=0.02
    )
    assert row.mse == pytest.approx(0.1, abs=4.5 * row.mse_se)
    row = gr.accuracy("crex_l", "exponential", 10, rng=1).iloc[0]
    assert row.bias == pytest.approx(0.025, abs=4.5 * row.bias_se)
    row = gr.accuracy(
        "mrl:horizon=1", "exponential", 200, censoring="exponential:0.5", n_resamples=2000, rng=1
    ).iloc[0]
    assert row["mean"] == pytest.approx(1 - np.exp(-1), abs=4.5 * row.bias_se)
    with pytest.raises(gr.InputError, match="true_value"):
        gr.accuracy(np.mean, "exponential", 10)


def test_the_error_of_a_mean_squared_error_matches_theory():
    variance, fourth_moment = 1 / 10, 3 / 10**2 + 6 / 10**3  # of the mean of ten exponentials
    table = gr.accuracy("mrl", "exponential", 10, n_resamples=10**6, rng=1)
    assert table.mse_se[0] == pytest.approx(np.sqrt(fourth_moment - variance**2) / 1000, rel=0.03)


def test_coverage():
    options = {
        "coverage": "studentized",
        "confidence_level": 0.8,
        "n_bootstrap": 199,
        "n_resamples": 400,
        "rng": 1,
    }
    assert gr.accuracy("mrl", "uniform", 30, **options).coverage[0] == noise(0.8, 400)
