"""Negative values, any number of samples, and exact comparisons."""

import json

import numpy as np
import pandas as pd
import pytest
import reference_stream
import scipy.stats
from helpers import noise
from hypothesis import assume, given
from hypothesis import strategies as st

import gpurel as gr
from gpurel._catalogue import registry
from gpurel._cli import main
from gpurel._data.ties import tied

X, Y, Z = np.random.default_rng(3).normal(-0.2, 1, size=(3, 24))
QUICK = {"n_resamples": 999, "rng": 1}
HALVES = st.lists(st.integers(-6, 6).map(lambda k: k / 2), min_size=2, max_size=6)


def roots(x):
    """Each part is simplified wrongly if its values are taken for positive."""
    return np.max(x * x) + np.sort(abs(x))[1] + np.sum(np.cumsum(x) < 0) + np.median(x**3)


def contrast(x, y, z, axis=-1):
    return np.mean(x, axis) + np.median(y, axis) - 2 * np.std(z, axis)


def resampled(x, replicate, part):
    return x[reference_stream.draws(1, replicate, 512 + part, x.size, x.size)]


def test_a_bootstrap_of_negative_values_is_the_function_on_each_resample(backend):
    result = gr.bootstrap(X, gr.Statistic(roots, "roots"), backend=backend, **QUICK)
    expected = [roots(np.sort(resampled(np.sort(X), k, 0))) for k in range(20)]
    assert result.run.recorded and result.estimate == pytest.approx(roots(np.sort(X)))
    np.testing.assert_allclose(result.bootstrap_distribution[:20], expected, rtol=1e-12)


def test_so_is_one_of_pairs_or_of_blocks():
    measure = gr.Statistic(roots, "roots")
    pairs = gr.bootstrap((X, Y), measure, paired=True, **QUICK).bootstrap_distribution
    blocks = gr.bootstrap(X, measure, block=1, **QUICK).bootstrap_distribution
    first, second = np.array(
        [[roots(np.sort(resampled(x, k, 0))) for k in range(20)] for x in (X, Y)]
    )
    np.testing.assert_allclose([blocks[:20], pairs[:20]], [first, first - second], rtol=1e-12)


def test_each_further_sample_has_its_own_part_of_the_stream():
    data = np.sort(X), np.sort(Y[:10]), np.sort(Z[:15]), np.sort(X[:5])
    result = gr.bootstrap(data, lambda *samples: [x.mean() for x in samples], **QUICK)
    expected = [resampled(x, 7, part).mean() for x, part in zip(data, (0, 2, 6, 8), strict=True)]
    np.testing.assert_allclose(result.bootstrap_distribution[:, 7], expected, rtol=1e-12)


@pytest.mark.parametrize("paired", [False, True])
@pytest.mark.parametrize("method", ["percentile", "bca"])
def test_three_samples_agree_with_scipy(method, paired):
    data = (X, Y, Z) if paired else (X, Y[:15], Z[:20])
    options = {"method": method, "paired": paired, "n_resamples": 40_000, "rng": 1}
    ours, theirs = (
        gr.bootstrap(data, contrast, **options),
        scipy.stats.bootstrap(data, contrast, **options),
    )
    error = 4.5 * np.sqrt(2) * ours.table[["low_se", "high_se"]].to_numpy().max()
    assert ours.method == method
    assert ours.confidence_interval == pytest.approx(theirs.confidence_interval, abs=error)


def test_hundreds_of_samples_are_drawn_independently():
    data = tuple(np.tile([-1.0, 1.0], (300, 1)))
    result = gr.bootstrap(data, lambda *xs: sum(x.sum() for x in xs), method="normal", **QUICK)
    assert result.standard_error == pytest.approx(np.sqrt(600), rel=0.1)


def test_two_samples_of_zeros_and_ones_are_no_times_with_flags():
    a, b = (X > 0) * 1, (Y > 0) * 1
    assert gr.bootstrap((a, b), np.mean, **QUICK).estimate == pytest.approx(a.mean() - b.mean())
    with pytest.raises(gr.InputError, match=r"gpurel.Lifetimes\(y\)"):
        gr.bootstrap((X, b), np.mean)
    assert gr.bootstrap((X, gr.Lifetimes(b)), np.mean, **QUICK).estimate < 0


def test_a_quantile_of_real_values_may_have_no_lower_limit():
    result = gr.bootstrap(X, "quantile:p=0.05,0.5", n_resamples=10**5, rng=1)
    # By the binomial law, the median of 24 values lies between the 7th and the 18th.
    assert result.confidence_interval.low.tolist() == [-np.inf, np.sort(X)[6]]
    assert result.confidence_interval.high[1] == np.sort(X)[17]


@pytest.mark.parametrize("family", ["normal", "logistic"])
def test_a_bare_family_with_a_location_is_fitted_before_it_is_resampled(family):
    law = {"normal": scipy.stats.norm, "logistic": scipy.stats.logistic}[family]
    x = 1e4 + 30 * X
    fitted = law(*law.fit(x))
    result = gr.bootstrap(x, np.mean, parametric=family, n_resamples=40_000, rng=1)
    assert result.standard_error == pytest.approx(fitted.std() / np.sqrt(24), rel=0.02)
    assert result.bootstrap_distribution.mean() == pytest.approx(fitted.mean(), abs=0.15)


def student(x):
    return x.mean() / x.std(ddof=1) * np.sqrt(x.size)


def test_a_test_of_one_s_own_takes_negative_values():
    own = gr.Statistic(student, "student", null="normal")
    for x in (X, X - 5, X - X.mean()):
        expected = scipy.stats.ttest_1samp(x, 0)
        result = gr.run_test(x, own, rng=1)
        assert result.run.recorded and own(x) == pytest.approx(expected.statistic)
        assert result.pvalue == pytest.approx(expected.pvalue, abs=0.015)
    assert gr.run_battery(X, [own], rng=1).pvalue == pytest.approx(
        gr.run_test(X, own, rng=1).pvalue
    )
    np.testing.assert_allclose(own(np.array([X, Y])), [student(X), student(Y)])
    power = gr.power(own, "normal:0.5", 24, rng=1).power[0]
    critical = scipy.stats.t.isf(0.025, 23)
    assert power == noise(scipy.stats.nct.sf(critical, 23, 0.5 * np.sqrt(24)), 10**5, 10**4)


@pytest.mark.parametrize("law", ["normal:-3:2", "logistic", "uniform:-1:1", scipy.stats.laplace()])
def test_laws_with_negative_values_are_recorded(law):
    own = gr.Statistic(roots, "roots")
    found = gr.sampling_distribution(own, 9, law, **QUICK)
    assert found.run.recorded
    np.testing.assert_allclose(found.values, [*map(roots, gr.sample(law, 9, **QUICK))], rtol=1e-9)


@pytest.mark.parametrize(
    ("call", "remedy"),
    [
        (lambda: gr.bootstrap(X, [np.mean, "cre"]), "cre cannot serve"),
        (lambda: gr.bootstrap((abs(X), Y), "mrl", paired=True), "In sample 2.*mrl cannot serve"),
        (lambda: gr.bootstrap(X, np.mean, parametric="weibull"), "not negative"),
        (lambda: gr.bootstrap(abs(X), "cre", parametric="normal"), "cre needs lifetimes"),
        (lambda: gr.bootstrap([1, -2, np.nan], np.mean), "index 2 is nan"),
        (lambda: gr.compare(X, Y), "use ks_two_sample"),
        (lambda: gr.run_test(X, "gini"), "gini cannot serve"),
        (lambda: gr.run_battery(X), "cannot serve"),
        (lambda: gr.run_test(X, student), "null='normal'"),
        (lambda: gr.run_test(X, student, null="normal", resolution=0.1), "Omit it"),
        (lambda: gr.stats.gini(np.array([X, Y])), "not negative"),
        (lambda: gr.sampling_distribution("cre", 9, "normal:2"), "probability 0.023"),
        (lambda: gr.power("gini", "logistic", 9), "gini needs lifetimes"),
        (lambda: gr.sample("exponential", 9, censoring="normal"), "Censoring needs lifetimes"),
    ],
)
def test_what_needs_lifetimes_refuses_negative_values(call, remedy):
    with pytest.raises(gr.InputError, match=remedy):
        call()


def test_a_law_that_is_seldom_negative_still_serves_for_lifetimes():
    gr.sampling_distribution("cre", 20, "normal:10", **QUICK)
    with pytest.warns(gr.GpurelWarning, match="probability 0.0013"):
        gr.sampling_distribution("cre", 20, "normal:3", **QUICK)


def test_coarse_real_values_are_warned_of():
    with pytest.warns(gr.GpurelWarning, match="values repeat another"):
        gr.run_test(np.round(X), student, null="normal", **QUICK)


@given(st.lists(st.integers(-30, 30), min_size=1, max_size=12))
def test_values_of_either_sign_that_differ_by_rounding_are_tied(tenths):
    x = np.array(tenths) / 10
    both = tied(np.append(x, np.array(tenths) * 0.1))
    np.testing.assert_array_equal(both[: x.size], both[x.size :])
    np.testing.assert_allclose(both[: x.size], x, rtol=1e-15)


def difference(x, y):
    return x.mean() - y.mean()


@given(HALVES, HALVES, st.sampled_from(["two-sided", "less", "greater"]), st.booleans())
def test_an_exact_comparison_is_scipy_s(x, y, alternative, paired):
    x, y = (np.array(each[: min(len(x), len(y))] if paired else each) for each in (x, y))
    assume(not np.isin(y, (0, 1)).all())  # that is taken for event flags
    ours = gr.compare(x, y, difference, method="exact", alternative=alternative, paired=paired)
    theirs = scipy.stats.permutation_test(
        (x, y),
        lambda a, b: a.sum() * b.size - b.sum() * a.size,  # the same order, without rounding
        permutation_type="samples" if paired else "independent",
        alternative=alternative,
        n_resamples=np.inf,
    )
    assert (ours.method, ours.pvalue_se) == ("exact", 0)
    assert ours.pvalue == pytest.approx(theirs.pvalue, rel=1e-12)
    assert ours.run.n_resamples == theirs.null_distribution.size


def test_exact_rank_tests_are_scipy_s(backend):
    x, y, options = X[:7], Y[:9] + 1, {"method": "exact", "backend": backend}
    ranks, distance = (
        gr.compare(x, y, name, **options).pvalue for name in ("wilcoxon_rank_sum", "ks_two_sample")
    )
    assert ranks == pytest.approx(scipy.stats.mannwhitneyu(x, y, method="exact").pvalue)
    assert distance == pytest.approx(scipy.stats.ks_2samp(x, y, method="exact").pvalue)


def test_millions_of_arrangements_are_listed_in_double_precision():
    x, y = X[:12], Y[:12] + 1
    with pytest.warns(gr.GpurelWarning, match="needs float64"):
        result = gr.compare(x, y, "wilcoxon_rank_sum", method="exact", dtype="float32")
    assert result.pvalue == pytest.approx(scipy.stats.mannwhitneyu(x, y, method="exact").pvalue)
    assert "all 2,704,156 arrangements" in result.note


def test_what_cannot_be_listed_is_refused_at_once():
    long = np.arange(10**6)
    for paired in (False, True):
        with pytest.raises(gr.NotApplicableError, match="Use method='simulate'"):
            gr.compare(long, long, method="exact", paired=paired)


def test_nor_are_the_orders_within_samples_listed(monkeypatch):
    monkeypatch.setattr(registry, "DEFINED", {})
    first = gr.statistic(lambda x, y: x[0] - y[0], sort=False)
    with pytest.raises(gr.NotApplicableError, match="sort=False"):
        gr.compare(X[:4], Y[:4], first, method="exact")


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.setattr(registry, "DEFINED", {})
    monkeypatch.chdir(tmp_path)
    table = pd.DataFrame({"change": np.r_[X[:6], Y[:6], Z[:6]], "line": np.repeat([*"abc"], 6)})
    table.to_csv("three.csv", index=False)
    table[:12].to_csv("two.csv", index=False)
    (tmp_path / "own.py").write_text(
        "def middle(x):\n    return x.mean()\n\n"
        "def bend(a, b, c):\n    return a.mean() - 2 * b.mean() + c.mean()\n"
    )
    return table


def first_row(line, capsys):
    assert main([*line.split(), "--define", "own.py", "--seed", "1", "--format", "json"]) == 0
    return json.loads(capsys.readouterr().out)["rows"][0]


def test_the_command_reads_negative_values_where_they_serve(files, capsys):
    x, y, z = files.change.to_numpy().reshape(3, 6)
    row = first_row("bootstrap three.csv -s middle", capsys)
    assert row["estimate"] == pytest.approx(files.change.mean())
    row = first_row("bootstrap three.csv --by line -s bend", capsys)
    assert row["estimate"] == pytest.approx(x.mean() - 2 * y.mean() + z.mean())
    row = first_row("compare two.csv --by line -s wilcoxon_rank_sum --method exact", capsys)
    assert row["pvalue"] == pytest.approx(scipy.stats.mannwhitneyu(x, y).pvalue)
    assert main(["bootstrap", "three.csv", "-s", "cre"]) == 2
    assert "negative" in capsys.readouterr().err


def test_so_do_tables_and_studies(files):
    assert gr.bootstrap(files, np.mean, **QUICK).estimate == pytest.approx(files.change.mean())
    lists = {"name": "lists", "data": [[-1, 2], [3, 4, 8], [0, -2]], "statistics": "bend"}
    file = {"name": "file", "data": "three.csv", "statistics": "middle"}
    study = {"format_version": 1, "seed": 1, "n_resamples": 99, "bootstrap": [lists, file]}
    tables = gr.run_study(study, "out", define=["own.py"])
    assert tables["lists"].estimate[0] == 0.5 - 10 - 1
    assert tables["file"].estimate[0] == pytest.approx(files.change.mean())


def test_censored_values_must_still_not_be_negative():
    table = pd.DataFrame({"time": [-1, 2, 3, 4], "failed": [1, 0, 1, 1]})
    with pytest.raises(gr.InputError, match="not negative"):
        gr.bootstrap(table, lambda time, event: time.sum())


def test_coverage_counts_samples_with_negative_values():
    table = gr.accuracy(np.mean, "normal", 30, true_value=0, coverage="bca", n_resamples=60, rng=1)
    assert table.coverage[0] == pytest.approx(0.94, abs=0.12)
