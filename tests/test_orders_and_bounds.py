"""Orders of laws, bounds on measures, and the values that the ageing tests estimate."""

import math

import numpy as np
import pytest
import scipy.stats
from helpers import digits, load
from hypothesis import given, settings
from hypothesis import strategies as st

import gpurel as gr
from gpurel import measures as m

W15, CARRIERS = "weibull:1.5", load("grubbs1971_carriers")
EVERY = "st hr rh icx lu disp c star"
ORDERS = [
    ("exponential:2", "exponential", EVERY),
    ("exponential", "exponential:2", "c star"),
    ("uniform", "exponential", "st hr icx lu disp c star"),
    (W15, "exponential", "icx c star lu"),
    ("exponential", "pareto:1.5", "st rh icx c lu"),
    ("uniform", "power:2", "st hr rh icx"),
    ("uniform:1:2", "weibull:2", "disp star lu"),
]


def holding(x, y):
    table = m.stochastic_orders(x, y)
    assert table.fails_at.isna().tolist() == table.holds.tolist()
    return set(table.order[table.holds])


@pytest.mark.parametrize(("x", "y", "orders"), ORDERS)
def test_orders_in_any_unit(x, y, orders):
    assert holding(x, y) == holding(f"{x}:scale=1e5", f"{y}:scale=1e5") == set(orders.split())


def test_the_first_age_that_breaks_an_order():
    table = m.stochastic_orders(W15, "exponential").set_index("order")
    assert table.fails_at["st"] == digits(8.3152837e-07, 7)


@pytest.mark.parametrize("other", ["gamma:1", scipy.stats.expon(), lambda u: -np.log1p(-u)])
def test_a_law_lies_below_itself_however_it_is_written(other):
    assert holding("exponential", other) == holding(other, "exponential") == set(EVERY.split())


def test_a_pole_of_the_density_leaves_the_entropy_finite():
    t = 1 - np.logspace(-6, -1, 6)
    expected = np.log(2 * (1 - t)) - 1
    assert m.residual_entropy("beta:1:0.5", t=t) == pytest.approx(expected, abs=1e-3)
    assert holding("beta:1:0.5", "beta:1:0.5:scale=3") >= {"lu", "c", "star", "disp"}


def test_icx_is_flagged_where_it_says_nothing():
    with pytest.warns(gr.GpurelWarning, match="finite mean"):
        assert "st" not in holding("lomax:0.5", "lomax:0.8")


def test_orders_by_a_measure():
    for name in ("gwse", "wsex", "mrl"):
        assert m.measure_order(name, "exponential:2", "exponential") is True
        assert m.measure_order(name, "exponential", "exponential:2") is False
    assert (m.gwfe("uniform"), m.gwfe("power:2")) == digits((-0.92957854, -1.1164210), 7)
    assert m.measure_order("gwfe", "power:2", "uniform")
    assert not m.measure_order("gwfe", "uniform", "power:2")
    # The means are in order, but the mean residual lives cross.
    assert m.measure_order("mrl:t=0", "exponential", "weibull:3:scale=2")
    assert not m.measure_order("mrl", "exponential", "weibull:3:scale=2")


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: m.stochastic_orders("normal", W15), "negative values"),
        (lambda: m.measure_order("gini", W15, W15), "no measure of one law"),
        (lambda: m.measure_order("wcrkl", W15, W15), "no measure of one law"),
        (lambda: m.measure_order("mrl", "uniform", "uniform:2:3"), "share no ages"),
        (lambda: m.measure_order("wmrl", "lomax:1", "lomax:1.5"), "infinite"),
        (lambda: m.measure_class("wcrkl", "uniform", "uniform:2:3"), "too few ages"),
        (lambda: m.measure_class("wcrkl", W15), "two laws"),
        (lambda: m.measure_bounds("uniform", 2), "an earlier age"),
        (lambda: m.measure_bounds(W15, 0, side="past"), "a later age"),
        (lambda: m.measure_bounds(W15, side="past"), "Give an age t"),
        (lambda: m.nbucl_population(W15, 1e-6), "at least 0.0001"),
        (lambda: gr.stats.nbucl(CARRIERS, lam=1e-6), "at least 0.0001"),
        (lambda: gr.stats.henze(W15), "samples alone"),
        (lambda: m.wcrkl_bound("lomax:1.5", W15), "infinite"),
        (lambda: m.consecutive_ce(W15, 5, 6), "s must"),
        (lambda: m.fgcre_population("lomax:0.8"), "no finite mean"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(gr.InputError, match=words):
        call()


@pytest.mark.parametrize(
    ("name", "value"), [("fgcre", 0.35109879), ("nbucl", 0.12359479), ("durl", 1 / 3)]
)
def test_population_values(name, value):
    function, statistic = getattr(m, f"{name}_population"), getattr(gr.stats, name)
    assert [function(W15), function(f"{W15}:scale=1e6"), statistic(W15)] == digits([value] * 3, 7)
    assert function("exponential:3") == pytest.approx(0, abs=1e-12)
    assert gr.accuracy(name, W15, 20, n_resamples=10, rng=1).true_value[0] == digits(value, 7)


@pytest.mark.parametrize("name", ["fgcre:beta=0.95", "nbucl:lam=2", "durl:k=400"])
@pytest.mark.parametrize("law", ["gamma:0.6", "uniform:1:2"])
def test_long_samples_near_the_population_value(name, law):
    table = gr.accuracy(name, law, 200_000, n_resamples=4, rng=1)
    assert abs(table.bias[0]) < (0.05 if name.startswith("durl") else 0.01)


def test_consecutive_order_statistics():
    assert m.consecutive_ce(W15, 10, 7) == digits(1.9769699, 7)
    assert m.consecutive_ce("exponential:0.5", 10, 7) == digits(2 * 3.4803671, 7)
    assert m.consecutive_ce(W15, 10, 1) == digits(10 * m.ce(W15))
    assert m.consecutive_ce("uniform", 2, 1) == digits(1 / 2)
    # In a long sample the binomial factor is a step at the median.
    beyond_the_median = 1 / 4 - (1 / 4 - math.log(1 / 2) / 2) / 4
    assert m.consecutive_ce("uniform", 10**6, 500_001) == digits(1e6 * beyond_the_median, 5)


def test_check_values_of_the_bounds():
    table = m.measure_bounds(W15)
    assert table.measure.tolist() == ["gwse", "wctre", "wsex", "wncex"]
    expected = [
        [-0.10895993, 0.38296564, np.inf],
        [0, 0.35906691, 0.79375957],
        [-0.29765984, -0.11812638, -0.10116347],
        [0.40465390, 0.47719329, np.inf],
    ]
    np.testing.assert_allclose(table[["lower", "value", "upper"]], expected, rtol=1e-7)
    assert m.measure_bounds("uniform", side="past").value[0] == digits(-0.92957854, 7)
    assert m.wcrkl_bound(W15, "exponential", t=1) == digits(0.4475078388)
    assert m.wcrkl_bound(W15, "exponential", t=[1], side="past") == digits([0.002913257521])


@settings(max_examples=25)
@given(
    st.sampled_from(["weibull:0.7", "gamma:3:scale=50", "uniform:1:2", "lognormal:0.5", "power:2"]),
    st.floats(0.05, 0.95),
    st.sampled_from(["residual", "past"]),
    st.sampled_from([(0.26, 1.25, 2), (1.2, 2, 0.6), (0.75, 1.25, 1)]),
)
def test_measures_lie_within_their_bounds(law, share, side, orders):
    parameters = dict(zip(("theta1", "theta2", "theta"), orders, strict=True))
    table = m.measure_bounds(law, m.quantile(law, p=share), side=side, **parameters)
    slack = 1e-9 * np.maximum(abs(table.value), 1)
    assert ((table.lower <= table.value + slack) & (table.value <= table.upper + slack)).all()


@pytest.mark.parametrize(
    ("x", "y", "expected"),
    [
        (W15, "exponential", "increasing"),
        ("weibull:2", "weibull:2:scale=2", "constant"),
        ("weibull:3", "weibull:3:scale=2", "decreasing"),
        ("gamma:3", "weibull:2:scale=3", "neither"),
    ],
)
def test_classes_of_a_divergence(x, y, expected):
    assert m.measure_class("wcrkl", x, y) == expected
    assert (m.wcrkl_bound(x, y, t=[0, 1]) < m.wcrkl(x, y, t=[0, 1])).all()


def test_counter_examples_of_the_manual():
    x, y, t = "weibull:3", "weibull:3:scale=2", [0.5, 1]
    psi = (1 - m.hazard(y, t) / m.hazard(x, t)) * (m.wmrl(y, t=t) - m.wmrl(x, t=t))
    assert psi.round(2).tolist() == [1.16, 1.08]


@pytest.mark.parametrize(
    ("name", "of_law", "of_sample"),
    [("interval_gwse", -1.5155840, 13.242474), ("interval_gwse_published", -0.77958352, 13.760253)],
)
def test_interval_gwse(name, of_law, of_sample):
    measure = getattr(m, name)
    assert measure(W15, t1=0.5, t2=1) == digits(of_law, 7)
    assert measure(CARRIERS, t1=500, t2=1500) == digits(of_sample, 7)
    for data, t in ((W15, 0.5), (CARRIERS, 500)):
        assert [measure(data, t1=t), measure(data, t1=t, t2=np.inf)] == digits(
            [m.gwse(data, t=t)] * 2
        )


@given(st.lists(st.integers(0, 12), max_size=12))
def test_interval_gwse_is_gwse_of_the_values_inside(others):
    x = np.array([5.0, *others])
    inside = x[(x > 3) & (x <= 9)]
    assert m.interval_gwse(x, t1=3, t2=9) == digits(m.gwse(inside, t=3))
