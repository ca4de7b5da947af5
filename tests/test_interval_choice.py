"""Which interval the bootstrap gives by default, and when it warns."""

import json
import math

import numpy as np
import pytest

import gpurel as gr
from gpurel._catalogue import registry
from gpurel._cli import main
from gpurel._inference.intervals.drawn.integral import integrals_of

X = gr.sample("weibull:1.5", 40, n_resamples=1, rng=1)[0]
CENSORED = gr.Lifetimes(X, np.arange(40) % 4 > 0)
QUICK = {"n_resamples": 999, "rng": 1}


@pytest.mark.parametrize(
    ("data", "statistic", "options", "method"),
    [
        (X, "cre", {}, "tail"),
        (X, "ce", {}, "tail"),
        (X, "mpl:t=1", {}, "tail"),
        ((X, X * 2), "crex", {}, "tail"),
        (X, "wcre:horizon=1", {}, "beta_product"),
        (X, "survival:t=1", {}, "beta_product"),
        (CENSORED, "mpl", {}, "beta_product"),
        ((X, CENSORED), "mrl", {}, "beta_product"),
        (CENSORED, "quantile:p=0.1", {}, "beta_product"),
        (X, "gini", {}, "bca"),
        (X, np.mean, {}, "bca"),
        ((X, X[::-1]), "crex", {"paired": True}, "bca"),
        (X, "cre", {"parametric": "weibull"}, "basic"),
        (X, "survival:t=1", {"block": 2}, "percentile"),
    ],
)
def test_the_first_case_that_fits_decides(data, statistic, options, method):
    result = gr.bootstrap(data, statistic, **options, **QUICK)
    assert result.method == method
    named = gr.bootstrap(data, statistic, method=method, **options, **QUICK)
    assert named.confidence_interval == result.confidence_interval


@pytest.mark.parametrize(
    ("data", "statistic", "method"),
    [(CENSORED, "cre", "tail"), (X, "cre", "beta_product"), (X, np.mean, "tail")],
)
def test_a_rule_is_refused_where_it_does_not_fit(data, statistic, method):
    with pytest.raises(gr.NotApplicableError, match="Use method='auto'"):
        gr.bootstrap(data, statistic, method=method)


@pytest.mark.parametrize(
    ("measure", "expected"),
    [
        *(("crex", 0.5), ("mrl", 1), ("cre", 1), ("ce", 1), ("fractional_cre:beta=3", 1)),
        *(("wcre", 2), ("wce", 2), ("gse", 1.96), ("gwse", 3.92), ("wce:t=1", 0)),
    ],
)
def test_reliance_on_the_tail_has_its_known_values(measure, expected):
    assert integrals_of(registry.resolve_one(measure))[0].reliance_on_tail(7.0) == expected


@pytest.mark.parametrize(
    ("data", "measure", "method", "words"),
    [
        (X, "wcre", "tail", "leans heavily on the tail: consider a horizon"),
        (X[:14], "crex", "tail", "fewer than 15 values"),
        (X, f"mrl:t={X[25]}", "tail", "fewer than 15 values"),
        (np.arange(40) % 4 + 1, "mrl", "tail", "fewer than 5 distinct values"),
        (X, "mpl", "bca", "give an age t or a horizon"),
        (X, "gwfe", "bca", "give an age t or a horizon"),
        (X, "wctre:theta=0.4", "bca", "give a horizon"),
    ],
)
def test_a_doubt_is_a_warning_and_a_note(data, measure, method, words):
    with pytest.warns(gr.GpurelWarning, match=words) as caught:
        result = gr.bootstrap(data, measure, **QUICK)
    assert result.method == method and words in result.note and len(caught) == 1
    remedied = gr.bootstrap(data, f"{measure}:horizon={max(data)}", **QUICK)
    assert remedied.method == "beta_product" and not remedied.note.count("horizon")


def test_fifteen_values_of_five_kinds_pass_in_silence():
    assert not gr.bootstrap(np.arange(15) % 5 + 1, "cre", **QUICK).note


def test_many_ages_warn_once():
    with pytest.warns(gr.GpurelWarning, match="wmrl:t=0.1 and 4 more") as caught:
        gr.bootstrap(X, "wmrl:t=0.1..0.5/0.1", **QUICK)
    assert len(caught) == 1


@pytest.mark.parametrize("method", ["bca", "percentile", "basic", "normal"])
def test_a_named_method_that_covers_too_rarely_is_warned_of(method):
    with pytest.warns(gr.GpurelWarning, match="may cover too rarely.*use the method auto"):
        gr.bootstrap(X, "mrl", method=method, **QUICK)
    gr.bootstrap(X, ["crex", "mrl:horizon=1", "mpl:t=1"], method=method, **QUICK)
    gr.bootstrap(X, "mrl", method="studentized", **QUICK)


def test_a_user_s_measure_is_judged_by_its_own_functions(monkeypatch):
    monkeypatch.setattr(registry, "DEFINED", {})
    cubic = gr.measures.define(lambda u: u**0.5, antiderivative=lambda v: v**3)
    with pytest.warns(gr.GpurelWarning, match="far tail"):
        assert gr.bootstrap(X, cubic, **QUICK).method == "bca"
    endless = gr.measures.define(lambda u: u * (2 - u), side="past")
    with pytest.warns(gr.GpurelWarning, match="nothing to cover"):
        assert gr.bootstrap(X, endless, **QUICK).method == "bca"


def test_a_negative_integrand_or_weight_is_not_clipped_at_zero(monkeypatch):
    monkeypatch.setattr(registry, "DEFINED", {})
    low, high = gr.bootstrap(X, "mrl", **QUICK).confidence_interval
    for own in (
        gr.measures.define(lambda u: -u),
        gr.measures.define(lambda u: u, antiderivative=lambda v: -v),
    ):
        assert gr.bootstrap(X, own, **QUICK).confidence_interval == pytest.approx((-high, -low))


def test_the_command_uses_the_default_and_writes_strict_json(capsys, tmp_path):
    (tmp_path / "units.csv").write_text("hours,failed\n5,1\n9,1\n12,0\n20,0\n20,0\n")
    line = ["bootstrap", str(tmp_path / "units.csv"), "-s", "quantile:p=0.1,0.9", "survival:t=30"]
    assert main([*line, "--seed", "1", "--format", "json"]) == 0
    rows = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)["rows"]
    assert [row["method"] for row in rows] == ["beta_product"] * 3
    assert [row["estimate"] for row in rows] == [5, None, None]
    assert rows[2]["low"] == 0 and math.isfinite(rows[2]["high"])
    assert main([*line, "--plot", str(tmp_path / "out.png")]) == 0
    assert "no estimate" in capsys.readouterr().out


@pytest.mark.parametrize("statistic", ["survival:t=1", "quantile:p=0.3", "mrl:horizon=1", "mrl"])
def test_pairs_are_warned_of_what_the_rules_would_have_cured(statistic):
    with pytest.warns(gr.GpurelWarning, match="pairs may cover too rarely"):
        result = gr.bootstrap((X, 2 * X[::-1]), statistic, paired=True, **QUICK)
    assert "without paired" in result.table.note[0]


@pytest.mark.filterwarnings("ignore:.*(not|cannot).* record")
def test_a_weight_that_ends_with_the_data_keeps_its_bca_interval():
    from scipy.interpolate import interp1d

    table = interp1d([0, 1.1 * X.max()], [0, 1.1 * X.max()])
    measure = gr.measures.define(lambda u: u, antiderivative=table, name="tabled")
    with pytest.warns(gr.GpurelWarning, match="weight fails past the data"):
        result = gr.bootstrap(X, measure, **QUICK)
    assert result.method == "bca"
    assert result.estimate == pytest.approx(X.mean())


@pytest.mark.filterwarnings("ignore:.*(not|cannot).* record")
def test_an_integrand_may_loop_over_its_argument():
    looped = gr.measures.define(lambda u: np.array([float(p) for p in u]), name="looped")
    ours, theirs = (gr.bootstrap(X, measure, **QUICK) for measure in ("mrl", looped))
    assert theirs.confidence_interval == pytest.approx(ours.confidence_interval)
