"""Properties of every test in the catalogue. A new entry is covered without a word here."""

import warnings

import numpy as np
import pytest
from helpers import noise

import gpurel as gr
from gpurel._catalogue import registry, takes

TESTS = registry.resolve(registry.TESTS.values())
SOUND = [entry for entry in TESTS if not entry.traits.corrected_form]
PLANS = {takes.TYPE1: "type1:1.5", takes.TYPE2: "type2:8", takes.CENSORED: "exponential:0.3"}
UNDEFINED_AT_ZERO = {
    "anderson_darling",
    "cox_oakes",
    "cox_oakes_censored",
    "moran",
    "epstein_spacings",
    "weibull_chi_square",
    "wong_wong",
    "early_trend",
    "hazard_turn",
    "tiku_singh",
    "mann_scheuer_fertig",
    *(entry.name for entry in TESTS if entry.traits.refit),
}
RATIOS = ("gnedenko", "harris", "wong_wong")  # exact, but of no known moments
FORCED = {"ebrahimi_kl": 0, "park_kl_type2": np.inf, "vasicek_uniform": -np.inf}
pytestmark = pytest.mark.filterwarnings("ignore:.*(undefined in|repeat another)")


def each(entries):
    return pytest.mark.parametrize("entry", entries, ids=lambda entry: entry.name)


def outcome(entry, x, **options):
    options = {"n_resamples": 199, "rng": 1} | options
    if entry.takes.samples == 2:
        return gr.compare(x, 0.7 * np.sort(x)[1:], entry, **options)
    if entry.takes.has_flags:
        x = gr.Lifetimes(np.minimum(x, 0.8 * max(x)), x < 0.8 * max(x))
    return gr.run_test(x, entry, **options)


@each(TESTS)
def test_size(entry):
    count = 20_000 if entry.traits.recordable else 3_000
    table = gr.power(
        entry,
        entry.null,
        [10, 23],
        [0.01, 0.05],
        censoring=PLANS.get(entry.takes),
        n_resamples=count,
        rng=1,
    )
    values = gr.null_distribution(
        entry, 10, censoring=PLANS.get(entry.takes), n_resamples=1000, rng=1
    ).values
    discrete = np.unique(values).size < 500
    for row in table.itertuples():
        assert (max(row.power, row.alpha) if discrete else row.power) == noise(
            row.alpha, count, count
        )
        assert row.power > 0 or (discrete and row.alpha < 0.05)


@each(SOUND)
def test_unit_and_order_do_not_matter(entry):
    x = np.random.default_rng(1).beta(1.5, 3, 15)
    first = outcome(entry, x)
    for factor in (1,) if entry.null == "uniform" else (1000, 0.001):
        other = outcome(entry, factor * x[::-1])
        assert (other.statistic, other.pvalue) == pytest.approx(
            (first.statistic, first.pvalue), rel=1e-9
        )


@each([entry for entry in TESTS if entry.traits.corrected_form])
def test_published_forms_warn_because_they_depend_on_the_unit(entry):
    x = np.random.default_rng(1).exponential(size=15)
    with pytest.warns(gr.GpurelWarning, match=f"use {entry.traits.corrected_form} on data"):
        assert outcome(entry, x).statistic != pytest.approx(outcome(entry, 9 * x).statistic)


@each([entry for entry in SOUND if entry.ageing])
def test_power_lies_in_the_stated_tail(entry):
    def powers(way):
        return gr.power(
            entry,
            "weibull:0.5,2.5",
            50 if entry.name == "late_trend" else 25,  # it reads half of the failures
            alternative=way,
            censoring=PLANS.get(entry.takes),
            n_resamples=2000,
            rng=1,
        ).power

    rising, falling = powers("increasing-hazard"), powers("decreasing-hazard")
    assert min(rising[1], falling[0]) > 0.25 and max(rising[0], falling[1]) < 0.03


@each([entry for entry in SOUND if not entry.ageing])
def test_other_tests_have_power(entry):
    laws = {"uniform": ["beta:3:6"], "weibull:1": ["lomax:0.5"]}.get(
        entry.null, ["weibull:0.3,5", "lognormal:0.6"]
    )
    if entry.traits.refit or entry.name in ("tiku_singh", "mann_scheuer_fertig"):
        laws = ["pareto:1", "uniform"]  # of none of the fitted families
    elif entry.name == "log_rank":
        laws = ["exponential:3"]  # it looks for a hazard that is higher throughout
    # Eight failures say too little of a law whose shape is free.
    plan = "type2:25" if entry.takes is takes.TYPE2 and entry.null != "exponential" else None
    plan = plan or PLANS.get(entry.takes)
    assert gr.power(entry, laws, 40, censoring=plan, n_resamples=500, rng=1).power.max() > 0.25


@each(SOUND)
def test_known_laws_and_moments_agree_with_simulation(entry):
    x = np.random.default_rng(2).beta(1.2, 3, 14)
    known, simulated = (
        outcome(entry, x),
        outcome(entry, x, method="simulate", n_resamples=9_999 if entry.traits.recordable else 99),
    )
    assert known.statistic == simulated.statistic
    if known.method == "exact":
        assert known.pvalue == pytest.approx(simulated.pvalue, abs=4.5 * simulated.pvalue_se + 2e-4)
    if (known.method == "exact" and entry.name not in RATIOS) or entry.name in (
        "durl",
        "hollander_proschan_nbu",
        "wilcoxon_rank_sum",
    ):
        values, (mean, variance) = (
            gr.null_distribution(entry, 14, n_resamples=40_000, rng=1).values,
            gr.null_moments(entry, 14),
        )
        assert values.mean() == pytest.approx(mean, abs=4.5 * variance**0.5 / 200)
        assert values.var() == pytest.approx(variance, rel=0.05)


@each([entry for entry in TESTS if entry.traits.same_as])
def test_equivalent_tests_share_a_pvalue(entry):
    x = np.random.default_rng(3).gamma(2, size=17)
    assert gr.run_test(x, entry).pvalue == pytest.approx(
        gr.run_test(x, entry.traits.same_as).pvalue, rel=1e-9
    )


@each(SOUND)
def test_zeros_ties_and_tiny_samples(entry):
    x = np.linspace(0.05, 0.9, 12) ** 2
    with_zero, with_tie = np.append(0, x), np.append(x[3], x)
    if entry.name in UNDEFINED_AT_ZERO:
        with pytest.raises(gr.NotApplicableError, match="a time of zero"):
            outcome(entry, with_zero)
    elif entry.name != "ad_uniform":
        assert np.isfinite(outcome(entry, with_zero).statistic)
    if entry.name == "epstein_spacings":
        with pytest.raises(gr.NotApplicableError, match="ties"):
            outcome(entry, with_tie)
    else:
        assert np.isfinite(outcome(entry, with_tie).statistic)
    with pytest.raises(gr.InputError):
        outcome(entry, x[: entry.traits.min_n - 1])
    for awkward in (x[: entry.traits.min_n + (entry.takes.samples == 2)], np.full(8, 0.5)):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", gr.GpurelWarning)
            try:
                assert 0 <= outcome(entry, awkward).pvalue <= 1
            except gr.NotApplicableError as refusal:
                assert (
                    entry.name in str(refusal)
                    or "No unit has failed" in str(refusal)
                    or "Lower" in str(refusal)
                )


@pytest.mark.parametrize("name", FORCED)
def test_a_zero_gap_forces_rejection_with_a_warning(name):
    with pytest.warns(gr.GpurelWarning, match="force rejection"):
        result = gr.run_test([0.1] * 9 + [0.3, 0.5, 0.9], name, n_resamples=99, rng=1)
    assert (result.statistic, result.pvalue) == (FORCED[name], 0.01)


def test_documented_refusals_and_warnings():
    with pytest.raises(gr.NotApplicableError, match="smaller k"):
        gr.run_test([1, 1, 1, 1, 1, 1, 2, 3], "durl")
    with pytest.raises(gr.NotApplicableError, match=r"\[0, 1\]"):
        gr.run_test([0.5, 1.5, 0.7], "ks_uniform")
    with pytest.warns(gr.GpurelWarning, match="beta > 1"):
        gr.run_test([1, 2, 3], "fgcre:1.8")


def test_arrays_of_any_shape_and_order_are_left_alone():
    x = np.random.default_rng(1).random((2, 3, 8))
    x.flags.writeable = False
    np.testing.assert_allclose(
        gr.stats.fgcre(x, beta=0.6)[1, 2], gr.stats.fgcre(sorted(x[1, 2]), beta=0.6)
    )
    np.testing.assert_allclose(
        gr.stats.nbucl_censored(x, x < 0.7)[0, 1], gr.stats.nbucl_censored(x[0, 1], x[0, 1] < 0.7)
    )
    np.testing.assert_allclose(
        gr.stats.crex_z(x, x[0, 0, :5])[1, 1], gr.stats.crex_z(x[1, 1], x[0, 0, :5])
    )
    np.testing.assert_allclose(
        gr.stats.weibull_chi_square(x)[1, 0], gr.stats.weibull_chi_square(x[1, 0])
    )
    assert gr.stats.gini(x.astype("float32")).dtype == np.float32
