import itertools
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from helpers import digits, rows
from hypothesis import given
from hypothesis import strategies as st

import gpurel as gr
from gpurel import systems as s

BRIDGE, SEVENTH = s.signature_from_paths("14 25 135 234"), s.signature_from_paths("12 34")


def measures(signature, law="exponential"):
    return tuple(
        f(signature, law) for f in (s.system_crex, s.jcrex_divergence, s.delta_discrimination)
    )


@pytest.mark.parametrize("row", rows("systems_of_order_4.csv"), ids=lambda row: row["paths"])
def test_the_twenty_systems_of_order_four(row):
    signature = s.signature_from_paths(row["paths"], 4)
    assert [12 * share for share in signature] == list(map(int, row["twelve_s"].split()))
    assert s.system_crex_exact(signature) == Fraction(row["crex"])
    assert measures(signature) == pytest.approx(
        [float(Fraction(row[k])) for k in ("crex", "jcrex", "delta")], abs=5.1e-5
    )


@pytest.mark.parametrize(
    ("paths", "expected"),
    [
        ("12 13", (-0.1833333333, 0.0166666667, -0.4666666667)),
        ("12 3", (-0.3416666667, 0.0333333333, 0.2)),
        (s.component_redundancy("12 13"), (-0.3779581530, 0.0340909091, 0.0295893861)),
        (s.system_redundancy("12 13"), (-0.3177128427, 0.0297619048, -0.1401590225)),
        (s.component_redundancy("12 3"), (-0.5872835498, 0.0429292929, 0.5040921491)),
        (s.system_redundancy("12 3"), (-0.5509199134, 0.0535353535, 0.4381514212)),
        ("1,4 2,5 1,3,5 2,3,4", (-0.2609126984, 0.0190476190, -0.2740740741)),
    ],
)
def test_check_values(paths, expected):
    assert measures(s.signature_from_paths(paths)) == digits(expected)


def test_more_check_values():
    assert measures(BRIDGE, "weibull:2") == digits((-0.3437092557, 0.0109754409, -0.0869831201))
    assert s.minimal_signature(BRIDGE) == (0, 2, 2, -5, 2)
    assert s.crex_ratio_bounds(SEVENTH) == (digits(-8 / 27), 0)
    assert s.crex_density_bounds(SEVENTH, 0, 1) == (-np.inf, digits(-0.1698412698))
    assert s.delta_discrimination(np.eye(4)) == digits(np.array([-227, -127, 23, 227]) / 227)
    assert [
        s.delta_discrimination("0 1/2 1/4 1/4", law) for law in ("weibull:2", "uniform")
    ] == pytest.approx([0.1109, 0.1604], abs=5e-5)
    mixtures = [s.system_crex([0.5, *[0] * (n - 2), 0.5]) for n in (2, 3, 4, 10)]
    assert mixtures == digits([-0.25, -0.2520833333, -0.2583333333, -0.3137744710])
    assert [
        f(x)
        for x in (SEVENTH, BRIDGE)
        for f in (s.jensen_shannon_divergence, s.jensen_extropy_divergence)
    ] == digits([0.09861228867, 0.03809523810, 0.1431134602, 0.05714285714])
    parallel = [0] * 39 + [1]
    assert (
        s.system_crex(parallel)
        == digits(float(s.system_crex_exact(parallel)))
        == pytest.approx(-1.796, abs=5e-4)
    )
    assert s.system_crex(BRIDGE, "uniform:3:4") == digits(
        float(s.system_crex_exact(BRIDGE, "uniform")) - 1.5
    )


@pytest.mark.parametrize(
    "row",
    [
        row
        for row in rows("chakraborty2023_examples5.csv")
        if hasattr(s, row["quantity"]) and row["copula"] == "independent"
    ],
)
def test_worked_examples(row):
    assert getattr(s, row["quantity"])(
        s.signature_from_paths(row["paths"]), row["component"]
    ) == digits(float(row["recomputed"]), 8)


def test_dependent_components():
    fgm = [
        s.distortion_crex(s.copula_distortion("12 34", 4, s.fgm_copula(a))) for a in (-1, 0.5, 1)
    ]
    assert fgm == digits([-0.2305062993, -0.2285004926, -0.2278367466])
    series = [s.copula_distortion("123", 3, s.clayton_copula(1 / a)) for a in (0.5, 1, 5)]
    assert list(map(s.distortion_crex, series)) == digits(
        [-0.1373265361, -0.1126734639, -0.0890527121]
    )
    assert [s.crex_density_bounds(h, 0, 1)[1] for h in series] == digits(
        [-0.1009554913, -0.0880203917, -0.0749284466]
    )
    independent = s.copula_distortion("14 25 135 234", 5, lambda u: u.prod(axis=-1))
    assert s.relative_crex(independent, BRIDGE) < 1e-25


@pytest.mark.filterwarnings("ignore:Components")
@given(st.lists(st.sets(st.integers(1, 5), min_size=1), min_size=1, max_size=5))
def test_signatures_count_the_failure_orders(paths):
    fatal = Counter(
        max(min(order[c - 1] for c in path) for path in paths)
        for order in itertools.permutations(range(5))
    )
    assert s.signature_from_paths(paths, 5) == tuple(Fraction(fatal[i], 120) for i in range(5))


@pytest.mark.filterwarnings("ignore:.*cannot be tabulated")
@pytest.mark.parametrize("system", [BRIDGE, s.copula_distortion("123", 3, s.clayton_copula(1))])
def test_simulation_confirms_the_crex(system):
    law, expected = (
        s.system_distribution(system, "weibull:2"),
        s.distortion_crex(system, "weibull:2"),
    )
    row = gr.accuracy("crex_unbiased", law, 10, n_resamples=5000, rng=1).iloc[0]
    assert row.true_value == digits(expected) and abs(row.bias) < 4.5 * row.bias_se


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: s.signature_from_paths([range(1, 41)]), "limit is 25"),
        (lambda: s.signature_from_paths([{1}, set()]), "may be empty"),
        (lambda: s.signature_from_paths([{1, 5}], 3), "from 1 to n"),
        (lambda: s.system_crex([0.5, 0.6]), "add up to 1"),
        (lambda: s.system_crex([0, 1], "lomax:0.4"), "lighter tail"),
        (lambda: s.fgm_copula(2), "from -1 to 1"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(gr.InputError, match=cause):
        call()


def test_irrelevant_components_are_named():
    with pytest.warns(gr.GpurelWarning, match=r"\[2, 3, 4\]"):
        assert s.jcrex_divergence(s.signature_from_paths([{1}, {1, 2}], 4)) == pytest.approx(
            0.0839, abs=5e-5
        )
