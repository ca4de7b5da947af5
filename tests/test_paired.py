"""Paired samples, in the bootstrap and in comparisons."""

import json

import numpy as np
import pandas as pd
import pytest
import reference_stream
import scipy.stats
from helpers import ROUGH_INTERVALS, noise

import gpurel as gr
from gpurel._cli import main
from gpurel._inference.intervals.limits import METHODS

pytestmark = ROUGH_INTERVALS
A, B, C = np.random.default_rng(0).exponential(size=(3, 30))
NEAR = A * 1.1 + B / 5  # goes with A
QUICK = {"n_resamples": 999, "rng": 1, "paired": True}


def distance(x, y, axis=-1):
    return np.mean(abs(x - y), axis=axis)


@pytest.mark.parametrize("method", ["percentile", "basic", "bca"])
@pytest.mark.parametrize(
    ("data", "ours", "theirs"),
    [
        ((A, B), distance, distance),
        ((A, NEAR), "mrl", lambda x, y, axis: np.mean(x - y, axis)),
        (
            (A, B, C),
            lambda *d: np.mean(d[0] * d[1] * d[2]),
            lambda *d, axis: np.mean(np.prod(d, 0), axis),
        ),
    ],
)
def test_intervals_agree_with_scipy(data, ours, theirs, method):
    options = {"paired": True, "method": method, "n_resamples": 40_000, "rng": 1}
    result = gr.bootstrap(data, ours, **options)
    reference = scipy.stats.bootstrap(data, theirs, **options)
    assert result.method == method
    assert result.estimate == pytest.approx(theirs(*data, axis=-1))
    errors = result.table[["low_se", "high_se"]].to_numpy()[0]
    gaps = np.subtract(result.confidence_interval, reference.confidence_interval)
    assert (abs(gaps) < 4.5 * 2 * errors).all()


@pytest.mark.parametrize("method", METHODS)
def test_pairs_are_drawn_and_left_out_whole(method):
    """With the same positions, a function of pairs is one of the sample of their differences."""
    order = np.argsort(abs(A - B))[:20]
    x, y = A[order], B[order]
    pairs = gr.bootstrap((x, y), distance, method=method, **QUICK)
    single = gr.bootstrap(abs(x - y), np.mean, method=method, n_resamples=999, rng=1)
    assert pairs.confidence_interval == pytest.approx(single.confidence_interval, rel=1e-9)


def test_the_stream_gives_the_positions_and_the_swaps():
    drawn = gr.bootstrap((A, B), lambda x, y: x - y, method="basic", **QUICK)
    positions = np.array(reference_stream.draws(1, 7, 512, 30, 30), int)
    np.testing.assert_array_equal(drawn.bootstrap_distribution[:, 7], (A - B)[positions])
    assert "order of the pairs" in drawn.note
    signs = 1 - 2 * np.array([reference_stream.draws(1, k, 512, 30, 2) for k in range(999)])
    result = gr.compare(A, B, lambda x, y: np.sum(x - y), alternative="greater", **QUICK)
    assert result.pvalue == (1 + np.sum(signs @ (A - B) >= np.sum(A - B))) / 1000


def test_catalogue_statistics_get_each_sample_sorted():
    result = gr.bootstrap((A, B), ["ks_two_sample", "cre"], **QUICK)
    expected = scipy.stats.ks_2samp(A, B).statistic, gr.measures.cre(A) - gr.measures.cre(B)
    assert result.estimate == pytest.approx(expected)
    assert not gr.bootstrap((A, A), ["ks_two_sample", "cre"], **QUICK).bootstrap_distribution.any()


def test_censored_pairs_keep_their_flags():
    data = gr.Lifetimes(A, B > 0.3), gr.Lifetimes(NEAR, C > 0.3)
    result = gr.bootstrap(data, "survival:t=1", **QUICK)
    at = np.array(reference_stream.draws(1, 0, 512, 30, 30), int)
    first, second = (
        scipy.stats.ecdf(scipy.stats.CensoredData.right_censored(x.time[at], ~x.event[at]))
        for x in data
    )
    expected = first.sf.evaluate(1) - second.sf.evaluate(1)
    assert result.bootstrap_distribution[0] == pytest.approx(expected) and result.method == "bca"


def test_flags_blocks_and_long_samples():
    flags = B > 1
    rate = gr.bootstrap((A, flags), lambda time, event: event.sum() / time.sum(), **QUICK)
    assert rate.estimate == pytest.approx(flags.sum() / A.sum())
    blocks = gr.bootstrap((A, A + 2), distance, block=4, **QUICK)
    assert blocks.bootstrap_distribution == pytest.approx(2)
    long = tuple(np.random.default_rng(1).exponential(size=(2, 1100)))
    assert "grouped jackknife" in gr.bootstrap(long, distance, **QUICK).note


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ((A, B[1:]), "30 and 29 values"),
        ((A, scipy.stats.CensoredData.right_censored(B, C > 1)), "forgets their order"),
        ((A, -B), "sample 2: .* not negative"),
        ((pd.Series(A), pd.Series(B)[::-1]), "different indexes"),
    ],
)
def test_samples_that_cannot_be_paired_are_refused(data, cause):
    with pytest.raises(gr.InputError, match=cause):
        gr.bootstrap(data, "mrl", **QUICK)
    with pytest.raises(gr.InputError, match=cause):
        gr.compare(*data, **QUICK)


def test_other_refusals():
    with pytest.raises(gr.InputError, match="several samples"):
        gr.bootstrap(A, "mrl", **QUICK)
    with pytest.raises(gr.InputError, match="cannot take 3 samples"):
        gr.bootstrap((A, B, C), "mrl", **QUICK)
    with pytest.raises(gr.InputError, match="one complete sample"):
        gr.bootstrap((A, B), "mrl", parametric="weibull", **QUICK)
    with pytest.raises(gr.InputError, match="no normal null law"):
        gr.compare(A, B, method="normal", **QUICK)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (lambda a, b: np.mean(a * a * b), lambda a, b: np.mean(a * a * b)),
        ("wilcoxon_rank_sum", lambda a, b: scipy.stats.rankdata(np.r_[a, b])[: a.size].sum()),
    ],
)
def test_a_comparison_agrees_with_every_swap_counted(ours, theirs):
    data = A[:9], B[:9]
    exact = scipy.stats.permutation_test(
        data, theirs, permutation_type="samples", alternative="greater"
    )
    result = gr.compare(*data, ours, paired=True, alternative="greater", rng=1)
    assert result.statistic == pytest.approx(exact.statistic)
    assert result.pvalue == noise(exact.pvalue, 99_999)


def test_the_command_and_a_study_pair_as_the_functions_do(tmp_path, capsys):
    rows = [
        f"{k},{x}" for pair in zip(A, NEAR, strict=True) for k, x in zip("ab", pair, strict=True)
    ]
    (path := tmp_path / "pairs.csv").write_text("\n".join(["side,hours", *rows]))
    common = [str(path), "--by", "side", "--paired", "--seed", "1", "--resamples", "999"]

    def first_row(*words):
        assert main([*words, *common, "--format", "json"]) == 0
        return json.loads(capsys.readouterr().out)["rows"][0]

    expected = gr.bootstrap((A, NEAR), "cre", **QUICK).table
    assert first_row("bootstrap", "--statistic=cre")["low"] == pytest.approx(expected.low[0])
    assert first_row("compare")["pvalue"] == gr.compare(A, NEAR, **QUICK).pvalue
    table = {"name": "t", "data": [list(A), list(NEAR)], "statistics": "cre", "paired": True}
    study = {"format_version": 1, "seed": 1, "n_resamples": 999, "bootstrap": [table]}
    pd.testing.assert_frame_equal(gr.run_study(study, tmp_path / "out")["t"], expected)
