import numpy as np
import pytest
import scipy.stats
from helpers import digits
from hypothesis import given, settings
from hypothesis import strategies as st

import gpurel as gr
from gpurel import designs as d
from gpurel.designs import _branch_and_bound
from gpurel.designs._schemes import mixtures

SCHEME, COSTS = (0, 0, 3, 0, 3, 0, 0, 5), (100, 10, 50)
sizes = st.integers(3, 13).flatmap(lambda n: st.tuples(st.just(n), st.integers(1, n)))


@pytest.mark.parametrize(
    ("law", "expected"),
    [
        ("weibull:2", (2.1055442018, 3.1814927794, 0.8570852016, 10.3560996999, 15.6481428367)),
        ("weibull:0.5", (3.1707554580, 3.2526483352, 0.6663146062, 572.3213601740, 587.1030245090)),
        ("exponential", (2.7082123673, 3.4663095833, 0.7617908837, 51.4560349781, 65.8598820823)),
        ("lognormal:1", (3.4875912082, 4.5070128571, 1.1021620290, 19.3866309899, 25.0533362172)),
        (
            scipy.stats.gamma(3),
            (6.7227849814, 9.9004256437, 2.7752933975, 9.0549332645, 13.3349041717),
        ),
        (
            lambda u: np.sqrt(-np.log1p(-u)),
            (2.1055442018, 3.1814927794, 0.8570852016, 10.3560996999, 15.6481428367),
        ),
    ],
)
def test_criteria(law, expected):
    functions = d.progressive_cre, d.progressive_ce, d.expected_duration, d.phi_a, d.phi_b
    assert tuple(f(SCHEME, law) for f in functions) == digits(expected)


def test_other_check_values():
    assert [f("0*49,50", "weibull:2") for f in (d.phi_a, d.phi_b, d.expected_duration)] == digits(
        [146.4663165306, 228.0716911546, 0.8274089774]
    )
    assert d.expected_duration("0*249,250", "weibull:2") == pytest.approx(0.831522, abs=5e-7)
    assert d.rank_weights([1, 0, 1]).sum(axis=0) == pytest.approx([0, 1 / 2, 3 / 4, 3 / 4, 1])
    assert [d.progressive_entropy(SCHEME, law) for law in ("weibull:2", "exponential")] == digits(
        [-10.78889506, -11.53499125]
    )
    a, b, _ = d.order_moments("exponential", 10)
    assert (a[-4:].sum(), b[:4].sum()) == digits((1.126190476, 3.480367061))


def test_the_largest_experiment_is_stable():
    for scheme in ("0*399,400", "400,0*399", "1*400"):
        assert d.expected_duration(scheme, "exponential") == digits(
            np.sum(1 / d.at_risk_counts(scheme))
        )


def test_known_optima():
    for n, m, first, value in ((50, 10, 31, 31.3708627115), (100, 50, 8, 228.2464665444)):
        best = d.optimal_design(n, m, "weibull:2", "phi_b")
        assert (best.scheme[0], best.value, best.method, best.proved) == (
            first,
            digits(value),
            "branch and bound",
            True,
        )
    best = d.optimal_design(10, 6, scipy.stats.burr12(8, 1), "phi_b")
    assert (best.scheme, best.value) == ((0, 0, 0, 0, 4, 0), pytest.approx(1.741405, abs=5e-7))
    best = d.balanced_design(25, 10, "weibull:2", COSTS)
    assert (best.scheme, best.cost_efficiency) == (
        (12, 1, 0, 0, 1, 0, 0, 0, 0, 1),
        digits(0.8766382902),
    )
    best = d.compound_design(15, 11, "weibull:2", 0.66, COSTS)
    assert (best.cost_efficiency, best.criterion_efficiency, best.cost) == digits(
        (0.9422096963, 0.9173260851, 281.1064407)
    )
    assert d.budget_design(20, 5, "exponential", 120, (20, 10, 50)).value == digits(47)


@settings(max_examples=40)
@given(
    sizes,
    st.sampled_from(["weibull:0.7", "weibull:3", "lognormal:0.4", "bathtub", "uniform:1:2"]),
    st.sampled_from(["phi_a", "phi_b"]),
    st.floats(0, 1),
)
def test_optimisers_match_enumeration(size, law, criterion, share):
    schemes = d.all_schemes(*size)
    values, costs = getattr(d, criterion)(schemes, law), d.experiment_cost(schemes, law, COSTS)
    budget = costs.min() + share * np.ptp(costs)
    assert d.optimal_design(*size, law, criterion).value == digits(values.max())
    assert d.budget_design(*size, law, budget, COSTS, criterion).value == digits(
        values[costs <= budget * (1 + 1e-12)].max()
    )
    found = d.compound_design(*size, law, share, COSTS, criterion)
    objective = share * costs.min() / costs + (1 - share) * values / values.max()
    assert share * found.cost_efficiency + (1 - share) * found.criterion_efficiency == digits(
        objective.max()
    )


@given(sizes, st.integers(0, 1000))
def test_branch_and_bound_on_random_terms(size, seed):
    each, means = np.random.default_rng(seed).random((2, size[0]))
    found = _branch_and_bound.search(size[1], each, means, -1.0)
    assert found.proved
    assert mixtures(found.scheme, each, means)[0] == digits(
        mixtures(d.all_schemes(*size), each, means)[:, 0].max()
    )


def test_past_the_node_limit_the_search_takes_over_and_proves_nothing(monkeypatch):
    exact = d.budget_design(15, 5, "weibull:2", 140, (20, 10, 50))
    monkeypatch.setattr(_branch_and_bound, "NODE_LIMIT", 1)
    found = d.budget_design(15, 5, "weibull:2", 140, (20, 10, 50))
    assert (found.scheme, found.method, found.proved) == (
        exact.scheme,
        "neighbourhood search",
        False,
    )


def test_simulation_confirms_the_criteria():
    design, law = d.optimal_design(19, 8, "weibull:2", "phi_b"), scipy.stats.weibull_min(2)
    x = gr.sample("weibull:2", 19, censoring=design, n_resamples=50_000, rng=1)
    simulated = {
        d.expected_duration: x[:, -1],
        d.progressive_cre: np.sum(-law.sf(x) * law.logsf(x) / law.pdf(x), axis=1),
        d.progressive_ce: np.sum(-law.cdf(x) * law.logcdf(x) / law.pdf(x), axis=1),
    }
    for function, values in simulated.items():
        assert values.mean() == pytest.approx(
            function(design, "weibull:2"), abs=4.5 * scipy.stats.sem(values)
        )


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (
            lambda: d.budget_design(15, 5, "weibull:2", 80, (20, 10, 50)),
            "below 100.*Raise the budget",
        ),
        (lambda: d.optimal_design(10, 5, "lomax:0.9"), "lighter tail"),
        (lambda: d.optimal_design(5, 6, "exponential"), "at most 5"),
        (lambda: d.optimal_design(10**6, 6, "exponential"), "at most 800"),
        (lambda: d.phi_a([1, -1], "exponential"), "at least 0"),
        (lambda: d.phi_a("1,x", "exponential"), "Cannot read 'x'"),
        (lambda: d.phi_a([[1, 1], [1, 2]], "exponential"), "one total"),
        (lambda: d.all_schemes(100, 50), "too many"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(gr.InputError, match=cause):
        call()


def test_a_divergent_integral_without_weight_is_harmless():
    assert d.expected_duration([9], "lomax:0.9") == digits(1 / 8)
