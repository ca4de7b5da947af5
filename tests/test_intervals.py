"""The default intervals: against check values, exact limits and an independent implementation."""

import functools
import math

import numpy as np
import pytest
import reference_intervals as reference
import reference_stream
import scipy.stats
from helpers import ROUGH_INTERVALS, load, noise
from hypothesis import given
from hypothesis import strategies as st

import gpurel as gr
from gpurel._catalogue import registry
from gpurel._inference.intervals.drawn import tail
from gpurel._inference.intervals.drawn.integral import integrals_of

pytestmark = ROUGH_INTERVALS
CARRIERS, CENSORED = load("grubbs1971_carriers"), load("efron1988_head_neck")
X = np.array([0.2, 0.5, 0.5, 0.9, 1.1, 1.4, 1.9, 2.0, 2.6, 3.3, 4.1, 6.0])
EVENT = np.array([1, 1, 0, 1, 0, 1, 1, 0, 1, 1, 1, 0], bool)
FEW = {"n_resamples": 39, "rng": 7, "confidence_level": 0.8}  # the fourth draw from each end


def entropy(u):
    return -u * math.log(u) if u > 0 else 0.0


def identity(v):
    return v


# The integrand, the weight, its antiderivative, whether it is a past measure, the outer function.
ONE, AGE = (lambda v: 1, identity), (identity, lambda v: v * v / 2)
MEASURES = {
    "mrl": (identity, *ONE, False, identity),
    "cre": (entropy, *ONE, False, identity),
    "wcre": (entropy, *AGE, False, identity),
    "crex": (np.square, *ONE, False, lambda i: -i / 2),
    "ce": (entropy, *ONE, True, identity),
    "wmpl": (identity, *AGE, True, identity),
}


@functools.cache
def exponentials(part):
    return [reference_stream.draws(7, replicate, 512 + part, 13) for replicate in range(39)]


def fourth_from_each_end(lower, upper):
    lower, upper = (np.sort(x[~np.isnan(x)]) for x in map(np.array, (lower, upper)))
    rank = math.floor((lower.size + 1) / 10)
    return lower[rank - 1], upper[-rank]


def kept(name, draws, span):
    g, _, _, _, outer = MEASURES[name]
    return outer(np.clip(draws, 0, (1 / math.e if g is entropy else 1) * span))


def tail_draws(name, x, t, part=0):
    g, w, W, past, _ = MEASURES[name]
    rule = reference.RuleT(x, g, w, W, t, past)
    return kept(name, list(map(rule.draw, exponentials(part))), W(t) if past and t else np.inf)


@pytest.mark.parametrize(
    ("name", "t"),
    [*((name, t) for name in MEASURES for t in (1.2, 3.0)), *((k, None) for k in [*MEASURES][:5])],
)
def test_rule_t_gives_the_limits_of_an_independent_implementation(name, t):
    draws = tail_draws(name, X, t)
    result = gr.bootstrap(X, registry.lookup(name)(t=t), **FEW)
    assert result.method == "tail"
    assert result.confidence_interval == pytest.approx(fourth_from_each_end(draws, draws), rel=1e-7)
    lost = np.count_nonzero(np.isnan(draws))
    assert (f"{lost} undefined draws left out" in result.note) == (lost > 0)


def horizon_draws(name, event, horizon, t, part=0):
    g, _, W, past, _ = MEASURES[name]
    draws = reference.rule_h(X, event, g, W, horizon, t, past, exponentials(part))
    return kept(name, draws, W(t or horizon) if past else W(horizon) - W(t or 0))


@pytest.mark.parametrize("name", MEASURES)
@pytest.mark.parametrize(("horizon", "t"), [(3.0, None), (5.0, 2.0), (8.0, None)])
@pytest.mark.parametrize("event", [EVENT, np.ones(12, bool)], ids=["censored", "complete"])
def test_so_does_rule_h(name, horizon, t, event):
    draws = horizon_draws(name, event, horizon, t)
    measure = registry.lookup(name)(t=t, horizon=horizon)
    result = gr.bootstrap(gr.Lifetimes(X, event), measure, **FEW)
    assert result.method == "beta_product"
    assert result.confidence_interval == pytest.approx(fourth_from_each_end(draws, draws), rel=1e-7)
    assert ("beyond the longest time" in result.note) == (horizon > 6)
    assert ("as flat" in result.note) == (horizon > 6 and not event[-1])


POINTS = [("survival", t) for t in (0.1, 0.5, 2.0, 6.0, 7.0)]
POINTS += [("quantile", p) for p in (0.05, 0.5, 0.9)]


def point_draws(name, at, event, part=0):
    return np.array([getattr(reference, name)(X, event, at, E) for E in exponentials(part)]).T


@pytest.mark.parametrize(("name", "at"), POINTS)
def test_so_does_rule_s(name, at):
    result = gr.bootstrap(gr.Lifetimes(X, EVENT), f"{name}:{at}", **FEW)
    expected = fourth_from_each_end(*point_draws(name, at, EVENT))
    assert result.confidence_interval == pytest.approx(expected, rel=1e-12)
    assert math.isnan(result.estimate) == (at in (7.0, 0.9)) == ("no estimate" in result.note)


def test_two_samples_subtract_their_draws():
    difference = tail_draws("cre", X, None) - tail_draws("cre", X[:9] * 2, None, 2)
    found = gr.bootstrap((X, X[:9] * 2), "cre", **FEW).confidence_interval
    assert found == pytest.approx(fourth_from_each_end(difference, difference), rel=1e-7)
    both, complete = (gr.Lifetimes(X, EVENT), X), np.ones(12, bool)
    difference = horizon_draws("cre", EVENT, 6, None) - horizon_draws("cre", complete, 6, None, 2)
    found = gr.bootstrap(both, "cre", **FEW).confidence_interval
    assert found == pytest.approx(fourth_from_each_end(difference, difference), rel=1e-7)
    first, second = point_draws("survival", 2, EVENT), point_draws("survival", 2, complete, 2)
    found = gr.bootstrap(both, "survival:t=2", **FEW).confidence_interval
    assert found == pytest.approx(fourth_from_each_end(*(first - second[::-1])), rel=1e-12)


@pytest.mark.parametrize(
    ("measure", "estimate", "error", "truth"),
    [
        ("cre", 709.820, 142.156, 896.305),
        ("crex", 598.784, 119.364, 575.872),
        ("cre:t=1200", 446.735, 161.143, 1064.09),
        ("mpl:t=1200", 580.286, 90.6108, 606.759),
    ],
)
def test_the_parts_of_rule_t_have_their_check_values(measure, estimate, error, truth):
    x, (integral,) = np.sort(CARRIERS.time), integrals_of(registry.resolve_one(measure))
    law = tail.TailedLaw(x)
    assert (law.k, law.threshold, law.scale) == pytest.approx((10, 706, 694.705))
    found = *tail.with_error(integral, x), law.true_value(integral)
    assert found == pytest.approx((estimate, error, truth), rel=5e-6)


# Each limit, with the standard deviation of one run.
LIMITS = {
    "cre": (CARRIERS, 556, 3, 2296, 30),
    "crex": (CARRIERS, -437.7, 2.4, -184.8, 1.6),
    "cre:t=1200": (CARRIERS, 331, 2, 4593, 124),
    "mpl:t=1200": (CARRIERS, 374, 4, 769, 3),
    "mrl:horizon=1000": (CENSORED, 278.0, 0.9, 464.3, 1.7),
    "crex:horizon=1000": (CENSORED, -130.7, 0.6, -70.9, 0.3),
    "cre:horizon=1000": (CENSORED, 257.5, 0.5, 328.6, 0.2),
    "mrl:horizon=1000:t=200": (CENSORED, 282.0, 1.4, 533.5, 1.6),
    "survival:t=100": (CARRIERS, 0.823533, 0.003, 1, 0),
    "survival:t=1000": (CARRIERS, 0.202521, 0.003, 0.665002, 0.003),
    "survival:t=3000": (CARRIERS, 0, 0, 0.176467, 0.003),
    "survival:t=5": (CENSORED, 0.930223, 0.003, 1, 0),
    "survival:t=365": (CENSORED, 0.218759, 0.003, 0.503391, 0.003),
    "survival:t=2000": (CENSORED, 0, 0, 0.196411, 0.003),
}


@pytest.mark.parametrize("data", [CARRIERS, CENSORED], ids=["carriers", "head and neck"])
def test_every_backend_gives_the_check_values(data, backend):
    cases = {name: figures for name, (own, *figures) in LIMITS.items() if own is data}
    low, low_sd, high, high_sd = np.array([*cases.values()]).T
    result = gr.bootstrap(data, [*cases], rng=1, backend=backend)
    assert result.run.recorded and result.run.backend == backend
    assert (abs(result.confidence_interval.low - low) <= 4 * low_sd).all()
    assert (abs(result.confidence_interval.high - high) <= 4 * high_sd).all()


@pytest.mark.parametrize(
    ("data", "low", "high"), [(CARRIERS, [0, 393], [508, 1463]), (CENSORED, [7, 149], [129, 405])]
)
@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_quantiles_have_their_exact_limits(data, low, high, dtype):
    result = gr.bootstrap(data, "quantile:p=0.1,0.5", n_resamples=400_000, rng=1, dtype=dtype)
    assert [end.tolist() for end in result.confidence_interval] == [low, high]


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_survival_of_complete_data_has_the_limits_of_clopper_and_pearson(alternative):
    result = gr.bootstrap(X, "survival:t=2", alternative=alternative, n_resamples=10**5, rng=1)
    exact = scipy.stats.binomtest(4, 12, alternative=alternative).proportion_ci()
    assert np.clip(result.confidence_interval, 0, 1) == pytest.approx(exact, abs=0.004)


def test_the_monte_carlo_error_of_a_limit_is_its_spread_over_seeds():
    tables = [gr.bootstrap(CARRIERS, "crex", rng=seed).table.iloc[0] for seed in range(10)]
    assert np.mean([row.low_se for row in tables]) == pytest.approx(2.4, rel=0.3)
    assert np.mean([row.high_se for row in tables]) == pytest.approx(1.6, rel=0.3)


def test_resamples_still_give_the_distribution_the_standard_error_and_the_bias():
    measures = ["cre", "survival:t=500", "mrl:horizon=900", np.std]
    auto, named = (gr.bootstrap(CARRIERS, measures, method=m, rng=1) for m in ("auto", "bca"))
    for name in ("estimate", "bootstrap_distribution", "standard_error", "bias"):
        np.testing.assert_array_equal(getattr(auto, name), getattr(named, name))
    assert auto.table.method.tolist() == ["tail", "beta_product", "beta_product", "bca"]
    assert auto.table.iloc[3].equals(named.table.iloc[3])


def test_the_first_interval_changes_the_estimate_alone():
    whole, cut = (gr.bootstrap(X, gr.measures.mrl(first_interval=k), **FEW) for k in (True, False))
    assert whole.estimate - cut.estimate == pytest.approx(X[0])
    assert whole.confidence_interval == cut.confidence_interval


def test_threads_batches_and_shards_change_no_bit(tmp_path):
    measures = ["cre:horizon=3", "wcre", "quantile:p=0.3"]
    table = {"name": "ci", "data": X.tolist(), "statistics": measures, "n_resamples": 70_001}
    study = {"format_version": 1, "seed": 3, "bootstrap": [table]}
    for shard in ("2/3", "0/3", "1/3"):
        gr.run_study(study, tmp_path, shard=shard)
    direct = gr.bootstrap(X, measures, n_resamples=70_001, rng=3, workers=1, batch=999).table
    assert gr.collect(tmp_path)["ci"].equals(direct)


@pytest.mark.parametrize(
    ("measure", "expected"),
    [
        ("cre", (0, np.inf)),
        ("crex", (-np.inf, 0)),
        ("gse", (-np.inf, np.inf)),
        ("mpl:t=2", (0, 2)),
        ("wce:t=2", (0, 2 / math.e)),
        ("crex:t=1:horizon=5", (-2, 0)),
        ("survival:t=2", (0, 1)),
        ("quantile:p=0.5", (0, np.inf)),
    ],
)
def test_too_few_draws_for_the_level_give_the_ends_of_the_range(measure, expected):
    with pytest.warns(gr.GpurelWarning, match="too few resamples for this level: use 1,000"):
        result = gr.bootstrap(np.linspace(0.1, 5, 60), measure, n_resamples=38, rng=1)
    assert result.confidence_interval == pytest.approx(expected)


@pytest.mark.parametrize(
    ("x", "measure", "cause"),
    [([3], "mrl", "one value"), (X, "cre:t=5", "one value"), ([2, 2, 2], "cre", "is zero")],
)
def test_data_without_a_standard_error_give_the_whole_range(x, measure, cause):
    with pytest.warns(gr.GpurelWarning, match=cause):
        result = gr.bootstrap(x, measure, rng=1)
    assert result.confidence_interval == (0, np.inf) and cause in result.note


@pytest.mark.filterwarnings("ignore:For .* whole range")
@given(
    st.lists(st.tuples(st.integers(0, 4), st.integers(0, 5).map(bool)), min_size=1, max_size=8),
    st.sampled_from(["cre", "crex", "ce", "wmrl", "survival:t=2", "quantile:p=0.4"]),
    st.sampled_from([1e-3, 1, 1e6]),
)
def test_limits_are_in_order_and_scale_with_the_unit(units, measure, scale):
    time, event = np.array([*units, (5, True)]).T
    base = gr.bootstrap(gr.Lifetimes(time, event), measure, **FEW).confidence_interval
    assert base.low <= base.high
    scaled = gr.Lifetimes(time * scale, event), measure.replace("t=2", f"t={2 * scale}")
    power = {"wmrl": 2, "survival:t=2": 0}.get(measure, 1)
    found = np.divide(gr.bootstrap(*scaled, **FEW).confidence_interval, scale**power)
    assert found == pytest.approx(base, rel=1e-6, abs=1e-9)


@pytest.mark.parametrize("measure", ["survival", "mrl"])
def test_a_band_is_wider_than_its_points_and_narrower_than_bonferroni_s(measure):
    curve = registry.lookup(measure)(t=np.linspace(200, 1200, 6))

    def limits(**options):
        return np.array(gr.bootstrap(CARRIERS, curve, rng=1, **options).confidence_interval)

    nested = limits(), limits(simultaneous=True), limits(confidence_level=1 - 0.05 / 6)
    widths = [high - low for low, high in nested]
    assert (widths[0] < widths[1]).all() and (widths[1] <= widths[2]).all()


def test_a_band_of_several_methods_shares_its_risk_among_them():
    measures = ["crex", "survival:t=500", np.std]
    band = gr.bootstrap(CARRIERS, measures, simultaneous=True, n_resamples=40_000, rng=1)
    each = gr.bootstrap(
        CARRIERS, measures, confidence_level=1 - 0.05 / 3, n_resamples=40_000, rng=1
    )
    np.testing.assert_allclose(band.confidence_interval, each.confidence_interval, rtol=0.01)


def python_square(u):
    return np.array([float(value) ** 2 for value in np.ravel(u)]).reshape(np.shape(u))


@pytest.mark.filterwarnings("ignore:.*(cannot be|is not) recorded")
@pytest.mark.parametrize("horizon", [None, 4])
@pytest.mark.parametrize(
    "options",
    [
        {"integrand": np.square, "weight": "x"},
        {"integrand": np.square, "antiderivative": lambda v: v * v / 2},
        {"integrand": np.square, "weight": lambda v: v},
        {"integrand": python_square, "weight": "x"},
    ],
    ids=["recorded", "antiderivative", "weight", "python"],
)
def test_a_user_s_measure_gets_the_interval_of_its_twin(options, horizon, monkeypatch):
    monkeypatch.setattr(registry, "DEFINED", {})
    own = gr.measures.define(
        **options | {"integrand": lambda u: options["integrand"](u)}, outer=lambda i: -i / 2
    )
    found, expected = (
        gr.bootstrap(X, measure(horizon=horizon), **FEW) for measure in (own, gr.measures.wsex)
    )
    assert found.method == expected.method
    assert found.confidence_interval == pytest.approx(expected.confidence_interval, rel=1e-7)


@pytest.mark.parametrize(
    ("measure", "censoring"),
    [("cre", None), ("wcre", None), ("cre:horizon=1.2", "exponential:0.4")],
)
def test_the_default_covers(measure, censoring):
    options = {"coverage": "auto", "n_bootstrap": 199, "n_resamples": 400, "rng": 1}
    table = gr.accuracy(measure, "exponential", 20, censoring=censoring, **options)
    assert table.coverage[0] == noise(0.945, 400, sigmas=3.5) and table.n_nan[0] == 0
