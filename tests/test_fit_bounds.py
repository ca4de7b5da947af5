"""Intervals and bands of fitted laws."""

import numpy as np
import pytest
import reference_life as reference
import scipy.stats
from helpers import load, noise

import gpurel as gr
from gpurel._engine.simulator import Simulator
from gpurel._fits import model_of
from gpurel._inference.life import quantities
from gpurel._inference.life.region import Region
from gpurel._likelihood.families import FAMILIES

each_family = pytest.mark.parametrize("family", FAMILIES)
QUICK = {"n_resamples": 999, "rng": 1}


def agrees(table, quantity, side, expected, error):
    """`error` is the check value's own."""
    (row,) = table[table.quantity == quantity].to_dict("records")
    allowed = 4 * np.hypot(error, row[f"{side}_se"]) or 5e-7 * expected
    return row[side] == pytest.approx(expected, abs=allowed)


def test_check_values_of_the_bearings(backend):
    fit, count = gr.fit(load("gupta2003_bearings")), 199_999 if backend == "native" else 1_999
    table = fit.intervals(10, 50, confidence_level=0.9, n_resamples=count, rng=1, backend=backend)
    for quantity, low, high, error in [
        ("shape", 1.518, 2.589, 0.002),
        ("b_life", 16.86, 37.85, 0.04),
        ("mean", 60.53, 87.33, 0.06),
        ("reliability", 0.5505, 0.8124, 0.0007),
    ]:
        assert agrees(table, quantity, "low", low, error)
        assert agrees(table, quantity, "high", high, error)
    assert table.attrs["run"].recorded


def test_check_values_of_the_shock_absorbers():
    fit = gr.fit(reference.published("ShockAbsorber.txt"))
    table = fit.intervals(10, 10_000, confidence_level=0.9, n_resamples=199_999, rng=1)
    for quantity, low, error, on_the_floor in [
        ("shape", 1.976, 0.004, 4.487678),
        ("b_life", 9781, 15, 16709.43),
        ("reliability", 0.8949, 0.0004, 0.9880117),
    ]:
        assert agrees(table, quantity, "low", low, error)
        assert agrees(table, quantity, "high", on_the_floor, 0)


def test_the_band_lies_where_the_root_has_its_check_value():
    data = load("gupta2003_bearings")
    fit = gr.fit(data)
    for row in fit.band([10, 150], confidence_level=0.9, n_resamples=199_999, rng=1).itertuples():
        assert row.low < row.estimate == pytest.approx(fit.law.sf(row.at))
        for limit in (row.low, row.high):
            assert reference.root(fit, data, "reliability", row.at, limit) == pytest.approx(
                2.195, abs=0.025
            )


@each_family
@pytest.mark.parametrize("data", [reference.censored(1), gr.Lifetimes([3, 5, 9, 9], [1, 1, 0, 0])])
def test_limits_are_where_the_profile_has_the_root(family, data):
    fit = gr.fit(data, family)
    model = model_of(fit)
    asked = [quantities.spread(model), *quantities.asked(model, [1], [20])]
    asked = [q for q in asked if (family, q.name) != ("loglogistic", "mean")]
    for root in (1.9, -1.3):
        limits = Region(model).limits(asked, np.full((len(asked), 1), root))
        for q, (limit,) in zip(asked, limits, strict=True):
            assert (q.value() - limit) * root > 0
            assert reference.root(fit, data, q.name, q.at, limit) == pytest.approx(abs(root), 1e-6)


@each_family
def test_estimates_are_those_of_the_law(family):
    fit = gr.fit(reference.censored(2), family)
    table, law = fit.intervals([1, 50], [0, 60], **QUICK), fit.law
    expected = [*fit.parameters.values(), law.mean(), *law.ppf([0.01, 0.5]), 1, law.sf(60)]
    assert table.estimate.tolist() == pytest.approx(expected)
    assert table.quantity[0] == ("sigma" if family == "lognormal" else "shape")
    assert table.low[5] == table.high[5] == 1
    assert table.note[table.method != "none"].str.contains("approximate under random").all()
    assert table.low.isna().tolist() == [family == "loglogistic" and k == 2 for k in range(7)]


def test_a_complete_lognormal_sample_gets_the_classical_exact_intervals():
    data = load("gupta2003_bearings")
    y, n = np.log(data.time), data.n
    table = gr.fit(data, "lognormal").intervals(n_resamples=99_999, rng=1)
    mean, sd, tails = y.mean(), y.std(ddof=1), [0.025, 0.975]
    shift = scipy.stats.nct.ppf(tails, n - 1, np.sqrt(n) * scipy.stats.norm.ppf(0.1))
    for quantity, limits in {
        "sigma": sd * np.sqrt((n - 1) / scipy.stats.chi2.isf(tails, n - 1)),
        "scale": np.exp(mean + sd * scipy.stats.t.ppf(tails, n - 1) / np.sqrt(n)),
        "b_life": np.exp(mean + sd * shift / np.sqrt(n)),
    }.items():
        assert agrees(table, quantity, "low", limits[0], 0)
        assert agrees(table, quantity, "high", limits[1], 0)


def test_the_monte_carlo_errors_are_the_spread_between_seeds():
    fit = gr.fit(load("wang2000_devices"))
    tables = [fit.intervals(None, n_resamples=1999, rng=seed) for seed in range(16)]
    spread, stated = (np.array([t[[f"low{x}", f"high{x}"]] for t in tables]) for x in ("", "_se"))
    ratios = spread.std(axis=0, ddof=1) / stated.mean(axis=0)
    assert ((ratios > 0.5) & (ratios < 1.7)).all()


def test_sides_rows_threads_and_units_change_no_other_limit():
    data = reference.censored(3)
    fit, options = gr.fit(data), {"at": 40, **QUICK}
    both = fit.intervals(confidence_level=0.9, **options)
    lower = fit.intervals(alternative="greater", workers=1, batch=7, **options)
    upper = fit.intervals([10, *range(20, 40)], alternative="less", **options).iloc[
        [0, 1, 2, 3, -1]
    ]
    np.testing.assert_allclose([lower.low, upper.high], [both.low, both.high], rtol=1e-12)
    assert (lower.high.tolist(), set(upper.low)) == ([np.inf] * 4 + [1], {0})
    scaled = gr.fit(gr.Lifetimes(1e9 * data.time, data.event))
    other = scaled.intervals(at=4e10, confidence_level=0.9, **QUICK)
    np.testing.assert_allclose(other.low, both.low * [1, 1e9, 1e9, 1e9, 1], rtol=1e-8)


def test_no_limit_lies_inside_the_normal_one_if_a_time_stopped_the_test():
    data = gr.Lifetimes([3, 11, 24, 25, 31, *[40] * 45], np.arange(50) < 5)
    fit = gr.fit(data)
    table = fit.intervals(confidence_level=0.9, rng=1)
    roots = [
        reference.root(fit, data, row.quantity, row.at, limit)
        for row in table.itertuples()
        for limit in (row.low, row.high)
    ]
    assert min(roots) == pytest.approx(scipy.stats.norm.ppf(0.95), rel=1e-6)
    assert max(roots) > 1.05 * min(roots)  # and the others are calibrated
    assert table.n_nan[0] / 9999 == noise(fit.law.sf(40) ** 50, 9999)
    assert f"want of an estimate: {table.n_nan[0]}" in table.note[0]


def test_replicates_share_the_plan_of_the_data():
    """Kaplan-Meier gives the limits 2, 4 and none to 7 / 6, 35 / 12 and 35 / 12 of the units."""
    fit = gr.fit(gr.Lifetimes([1, 2, 3, 3.5, 4, 4, 5], [1, 0, 1, 1, 0, 1, 1]))
    rows = model_of(fit).replicate()
    y, failed = np.split(Simulator(rng=1).job([rows.y.node, rows.failed.node]).values(0, 20_000), 2)
    time = fit.law.isf(np.exp(-np.exp(y)))
    assert np.allclose(time[0, failed[0] == 0], 2) and np.allclose(time[1:4][failed[1:4] == 0], 4)
    assert failed[0].mean() == noise(fit.law.cdf(2), 20_000)
    assert failed[1:4].mean() == noise(fit.law.cdf(4), 60_000)
    assert failed[4:].all() and len(failed) == 7
    assert scipy.stats.kstest(time[4:].ravel(), fit.law.cdf).pvalue > 1e-3


def test_the_rows_of_a_replicate_follow_the_failures_and_not_the_units():
    time = np.repeat([5, 20, 45, 70, 100, 200], [1, 1, 1, 1, 10**5, 10**5])
    rows = model_of(gr.fit(gr.Lifetimes(time, np.arange(time.size) < 4))).replicate()
    assert rows.y.size < 60
    assert rows.units.sum() == time.size


@pytest.mark.parametrize("scheme", [(0, 0, 7), (2, 0, 3, 1)])
def test_a_test_that_stops_at_a_failure_is_copied_exactly(scheme):
    plan = "progressive:" + ",".join(map(str, scheme))
    fit = gr.fit([2.0, 3.0, 7.0, 8.0][: len(scheme)], censoring=plan)
    rows = model_of(fit).replicate()
    y = Simulator(rng=1).job([rows.y.node]).values(0, 50).T
    np.testing.assert_allclose(
        np.exp(y), gr.sample("exponential", 10, censoring=plan, n_resamples=50, rng=1)
    )
    assert rows.units.tolist() == [1 + r for r in scheme]
    assert fit.intervals(**QUICK).note[0] == ""


def test_a_bound_without_a_failure():
    fit = gr.fit(gr.Lifetimes([1000] * 20, [0] * 20), shape=2)
    table = fit.intervals(at=[0, 500], alternative="greater")
    assert table.low[0] == pytest.approx(2583.827, rel=2e-7)
    law = scipy.stats.weibull_min(2, scale=table.low[0])
    assert table.low.tolist()[1:] == pytest.approx([law.mean(), law.ppf(0.1), 1, law.sf(500)])
    assert table.estimate.tolist() == table.high.tolist() == [np.inf] * 3 + [1, 1]
    assert table.note.str.contains("only a lower bound").all()
    with pytest.raises(gr.NotApplicableError, match="intervals"):
        _ = fit.law


@pytest.mark.parametrize(("last", "freedom"), [(9, 6), (12, 8)])
def test_the_exponential_gets_the_chi_square_interval(last, freedom):
    data = gr.Lifetimes([0, 4, 9, last, last], [1, 1, 1, 0, 0])
    fit = gr.fit(data, "exponential")
    row = fit.intervals(confidence_level=0.9).iloc[0]
    chi2 = np.array([scipy.stats.chi2.ppf(0.95, freedom), scipy.stats.chi2.ppf(0.05, 6)])
    assert [row.low, row.high] == pytest.approx(2 * data.total_time / chi2)
    assert fit.band(5, confidence_level=0.9).low[0] == pytest.approx(np.exp(-5 / row.low))


def test_one_failure_needs_the_shape():
    data = gr.Lifetimes([3, 9, 9], [1, 0, 0])
    for method in (gr.fit(data).intervals, lambda: gr.fit(data).band(5)):
        with pytest.raises(gr.NotApplicableError, match=r"One failure.*shape=2"):
            method()
    low = gr.fit(data, shape=2).intervals(alternative="greater").low[0]
    assert low == pytest.approx(np.sqrt(171 / scipy.stats.gamma.ppf(0.95, 2)))


@each_family
@pytest.mark.parametrize("event", [[1, 1, 1, 1, 1], [1, 1, 1, 1, 0]])
def test_a_huge_outlier_gets_limits(family, event):
    table = gr.fit(gr.Lifetimes([1, 2, 3, 5, 1e15], event), family).intervals(at=4, **QUICK)
    table = table[table.method != "none"]
    assert (table.low < table.high).all()
    assert table.note[np.isinf(table.high)].str.contains("too large").all()


def test_failures_that_share_their_times_are_doubted():
    fit = gr.fit(gr.Lifetimes([5, 5, 5, 9, 9], [1, 1, 1, 0, 0]))
    with pytest.warns(gr.GpurelWarning, match="taken as exact"):
        table = fit.intervals(**QUICK)
    assert (table.low < table.high).all() and table.note.str.contains("taken as exact").all()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"b_life": 100}, "percentage"),
        ({"b_life": 0}, "percentage"),
        ({"at": -1}, "0 or more"),
        ({"at": range(1001)}, "limit is 1,000"),
        ({"confidence_level": 90}, "write 0.9"),
        ({"alternative": "lower"}, "greater"),
        ({"n_resamples": 19}, "at least 1,000"),
        ({"seed": 1}, "'rng'"),
    ],
)
def test_bad_arguments(arguments, cause):
    with pytest.raises(gr.InputError, match=cause):
        gr.fit([1, 2, 4]).intervals(**arguments)
