"""Comparisons of censored samples."""

import itertools

import numpy as np
import pytest
import reference_life as reference
import scipy.stats
from helpers import noise
from hypothesis import assume, given
from hypothesis import strategies as st

import gpurel as gr

QUICK = {"n_resamples": 199, "rng": 1}
A = gr.Lifetimes([2, 3, 3, 5, 8], [1, 1, 1, 0, 1])
B = gr.Lifetimes([3, 6, 7, 9], [0, 1, 1, 0])
BY_DEFINITION = {
    "log_rank": lambda x, y, horizon: (
        (found := reference.log_rank([x, y]))[0][0] / (np.sqrt(found[1][0, 0]) or np.inf)
    ),
    "restricted_mean": lambda x, y, horizon: reference.gap_of_areas(x, y, horizon, 1),
    "crex_z_censored": lambda x, y, horizon: -reference.gap_of_areas(x, y, horizon, 2),
}
# Few distinct times, so that failures tie with each other and with survivors.
SAMPLE = st.lists(st.tuples(st.integers(1, 6), st.booleans()), min_size=1, max_size=7).map(
    lambda units: gr.Lifetimes(*zip(*units, strict=True))
)


def test_check_values_of_the_leukaemia_trial():
    groups = reference.published("gehan.dat", time=2, event=3, failure=1, by=1).by_group()
    control, treated = sorted(groups.values(), key=lambda data: -data.failures)
    for name, z in {"log_rank": 4.097919, "restricted_mean": -4.452198, "crex_z": 3.878625}.items():
        assert gr.compare(control, treated, name, **QUICK).statistic == pytest.approx(z, rel=3e-7)
    result = gr.compare(control, treated, "restricted_mean", horizon=10, rng=1)
    assert result.statistic == pytest.approx(-3.312275, rel=3e-7)
    assert result.pvalue == pytest.approx(0.0023, abs=4 * np.hypot(0.0002, result.pvalue_se))


def test_check_value_of_the_motors():
    data = reference.published("motors.csv", event="cens", failure=1, by="temp")
    assert gr.compare(data, **QUICK).statistic == pytest.approx(22.96475, rel=3e-7)


@given(SAMPLE, SAMPLE)
def test_two_samples_by_the_definitions(x, y):
    assume(x.failures + y.failures)
    for name, expected in BY_DEFINITION.items():
        horizon = min(x.time.max(), y.time.max())
        assert getattr(gr.stats, name)(x, y) == pytest.approx(expected(x, y, horizon), abs=1e-10)


@given(st.lists(SAMPLE, min_size=3, max_size=5))
def test_many_samples_by_the_definition_even_if_one_is_never_at_risk(samples):
    assume(any(x.failures for x in samples))
    scores, covariance = reference.log_rank(samples)
    result = gr.compare(dict(enumerate(samples)), n_resamples=9, rng=1)
    expected = scores @ np.linalg.pinv(covariance, rtol=1e-9) @ scores
    assert (result.statistic, result.alternative) == (pytest.approx(expected, abs=1e-9), "greater")


def test_the_normal_limit_is_scipy_s():
    x, y = reference.censored(1), reference.censored(2, shape=0.8)
    theirs = scipy.stats.logrank(
        *(scipy.stats.CensoredData.right_censored(z.time, ~z.event) for z in (x, y))
    )
    ours = gr.compare(x, y, method="normal")
    assert (ours.name, ours.censoring) == ("log_rank", "random")
    assert (ours.statistic, ours.pvalue) == pytest.approx((theirs.statistic, theirs.pvalue))


def splits(samples):
    time, event = (np.concatenate([getattr(x, key) for x in samples]) for key in ("time", "event"))
    labels = np.repeat(range(len(samples)), [x.n for x in samples])
    for dealt in map(np.array, set(itertools.permutations(labels.tolist()))):
        yield [gr.Lifetimes(time[dealt == k], event[dealt == k]) for k in range(len(samples))]


@pytest.mark.parametrize("name", BY_DEFINITION)
def test_pvalues_are_those_of_all_splits_with_the_horizon_fixed(name, backend):
    values = np.array([BY_DEFINITION[name](x, y, 8) for x, y in splits([A, B])])
    observed = BY_DEFINITION[name](A, B, 8)
    p = min(np.mean(values >= observed - 1e-9), np.mean(values <= observed + 1e-9))
    drawn = gr.compare(A, B, name, n_resamples=3999, rng=1, backend=backend)
    assert drawn.pvalue / 2 == noise(p, 3999)
    if backend == "numpy":
        assert gr.compare(A, B, name, method="exact").pvalue == pytest.approx(2 * p)


def test_the_pvalue_of_three_samples_is_that_of_all_splits():
    samples = [
        gr.Lifetimes(*x) for x in (([1, 2], [1, 1]), ([2, 4, 5], [0, 1, 1]), ([4, 7], [1, 0]))
    ]
    forms = (reference.log_rank(each) for each in [samples, *splits(samples)])
    observed, *values = (u @ np.linalg.pinv(v, rtol=1e-9) @ u for u, v in forms)
    result = gr.compare(dict(zip("abc", samples, strict=True)), rng=1)
    assert result.pvalue == noise(np.mean(np.array(values) >= observed - 1e-9), 99_999)


def test_ways_to_give_samples_and_horizons():
    grouped = gr.Lifetimes(np.r_[A.time, B.time], np.r_[A.event, B.event], group=[*"aaaaabbbb"])
    results = [
        gr.compare(A, B, "restricted_mean", horizon=6, **QUICK),
        gr.compare({"A": A, "B": B}, "restricted_mean:horizon=6", **QUICK),
        gr.compare(grouped, statistic="restricted_mean", horizon=6, **QUICK),
    ]
    assert len({(r.name, r.statistic, r.pvalue) for r in results}) == 1
    assert gr.compare(A, B, "crex_z", **QUICK).name == "crex_z_censored:horizon=8"
    assert gr.compare(A.time, B.time, **QUICK).name == "crex_z"
    assert gr.compare(A.time, B.time, horizon=4, **QUICK).name == "crex_z_censored:horizon=4"
    with pytest.warns(gr.GpurelWarning, match="horizon has no effect on log_rank"):
        gr.compare(A, B, horizon=4, **QUICK)


def test_a_censored_second_sample_is_never_taken_as_complete():
    with pytest.warns(gr.GpurelWarning, match="crex_z_censored"):
        value = gr.stats.crex_z(A.time, B)
    assert value == pytest.approx(BY_DEFINITION["crex_z_censored"](gr.Lifetimes(A.time), B, 8))


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        ((A, B, "restricted_mean"), {"horizon": 8.5}, "ends at 8"),
        ((A, B, "restricted_mean:horizon=3"), {"horizon": 4}, "given twice"),
        ((A, B, "ks_two_sample"), {}, "use log_rank"),
        ((A, B, lambda x, y: x.mean() - y.mean()), {}, "use log_rank"),
        ((A, A), {"paired": True}, "complete samples can be paired"),
        (({1: A, 2: B, 3: A}, "crex_z"), {}, "two samples, not 3"),
        (({1: A, 2: B, 3: A},), {"method": "exact"}, "two samples are listed"),
        ((dict.fromkeys(range(51), A),), {}, "limit is 50"),
        (({"A": A, "B": [1, np.nan]},), {}, "In sample 'B'"),
        (({1: A},), {}, "two or more"),
        ((A, B, A), {}, "two or more"),
        ((A,), {}, "two samples"),
        ((gr.Lifetimes([1, 2], [0, 0]),) * 2, {}, "No unit has failed"),
    ],
)
def test_refusals(arguments, options, cause):
    with pytest.raises(gr.InputError, match=cause):
        gr.compare(*arguments, **options)


def test_survivors_at_zero_are_at_risk_beside_the_other_sample_s_failures():
    x, y = gr.Lifetimes([0, 0, 0, 2, 4, 6]), gr.Lifetimes([0] * 12 + [1, 3, 5], [0] * 12 + [1] * 3)
    assert gr.compare(x, y, **QUICK).statistic == pytest.approx(BY_DEFINITION["log_rank"](x, y, 0))
