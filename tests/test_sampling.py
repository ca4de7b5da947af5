import numpy as np
import pytest
import scipy.stats as st
from helpers import digits, noise

import gpurel as gr
from gpurel._engine.arrays import apply
from gpurel._sampling import families

LAWS = {
    "exponential:2": st.expon(scale=0.5),
    "weibull:shape=1.5:scale=100": st.weibull_min(1.5, scale=100),
    "gamma:0.4": st.gamma(0.4),
    "lognormal:2": st.lognorm(2),
    "loglogistic:3:scale=2": st.fisk(3, scale=2),
    "normal:-1:2": st.norm(-1, 2),
    "logistic:loc=3": st.logistic(3),
    "uniform:-2:-1": st.uniform(-2, 1),
    "gompertz:0.5": st.gompertz(0.5),
    "rayleigh": st.rayleigh(scale=0.5**0.5),
    "lomax:3": st.lomax(3),
    "pareto:2": st.pareto(2),
    "power:3": st.powerlaw(3),
    "generalized_exponential:5": st.exponweib(5, 1),
    "half-normal": st.halfnorm(),
    "uniform:1:3": st.uniform(1, 2),
    "beta:3:2.2": st.beta(3, 2.2),
    "stephens_a:2": st.beta(1, 2),
    "stephens_b:2": st.triang(0.5),
    "bathtub": st.exponpow(0.5),
}
CDFS = {
    "lfr:2": lambda x: 1 - np.exp(-x - x**2),
    "makeham:2": lambda x: 1 - np.exp(-x - 2 * (x + np.exp(-x) - 1)),
    "stephens_c:2": lambda x: 0.5 + np.sign(x - 0.5) * 2 * (x - 0.5) ** 2,
} | {name: law.cdf for name, law in LAWS.items()}


def drawn(law, **options):
    return gr.sample(law, 30, n_resamples=300, rng=1, **options)


def test_every_family_is_covered_here():
    assert {name.split(":")[0].replace("-", "_") for name in CDFS} == set(families.FAMILIES)


@pytest.mark.parametrize("name", CDFS)
def test_every_family_inverts_the_same_draws(name):
    u, law = -np.expm1(-drawn("exponential")), families.law(name)
    x = drawn(name)
    np.testing.assert_allclose(CDFS[name](x), u, rtol=2e-8)
    at_zero = 2e-5 * x.std() if x.min() < 0 < x.max() else 0  # where no relative error can hold
    single = drawn(name, dtype="float32")
    np.testing.assert_allclose(single, x, rtol=3e-4 if "_c" in name else 2e-5, atol=at_zero)
    np.testing.assert_allclose([law.cdf(x), 1 - law.sf(x)], [u, u], rtol=2e-8, atol=1e-15)
    middle = law.ppf(np.array([0.2, 0.7]))
    slope = (CDFS[name](middle * (1 + 1e-6)) - CDFS[name](middle * (1 - 1e-6))) / (2e-6 * middle)
    np.testing.assert_allclose(law.pdf(middle), slope, rtol=1e-6)


@pytest.mark.parametrize(
    "frozen",
    [
        st.gamma(2.5),
        st.gamma(0.1),
        st.lognorm(3),
        st.fatiguelife(1),
        st.norm(5, 2),
        st.beta(0.5, 0.5),
    ],
)
def test_tables_are_right_to_nine_digits_far_into_the_tails(frozen):
    z, law = np.exp(np.random.default_rng(1).uniform(-44, 4, 20_000)), families.law(frozen)
    exact = np.where(z < 0.5, frozen.ppf(-np.expm1(-z)), frozen.isf(np.exp(-z)))
    np.testing.assert_allclose(
        apply(law.draw, [z]), exact, rtol=1e-9, atol=1e-9 * (exact.min() < 0)
    )


@pytest.mark.parametrize(
    "frozen", [st.laplace(1, 2), st.triang(0.3, -1, 2), st.pearson3(1), st.halfnorm()]
)
def test_a_kink_or_a_rough_far_tail_is_still_tabulated(frozen):
    expected = frozen.ppf(-np.expm1(-drawn("exponential")))
    np.testing.assert_allclose(drawn(frozen), expected, rtol=1e-9, atol=1e-9 * frozen.std())


@pytest.mark.parametrize("frozen", [st.trapezoid(0.2, 0.7), st.poisson(3)])
def test_laws_that_fail_the_check_use_their_own_quantiles(frozen):
    with pytest.warns(gr.GpurelWarning, match="cannot be tabulated"):
        np.testing.assert_allclose(
            drawn(frozen), frozen.ppf(-np.expm1(-drawn("exponential"))), rtol=1e-9
        )


def test_quantile_functions():
    expected = drawn("weibull:2")
    np.testing.assert_allclose(drawn(lambda u: np.sqrt(-np.log1p(-u))), expected, rtol=1e-9)
    np.testing.assert_allclose(drawn(lambda u: st.weibull_min.ppf(u, 2)), expected, rtol=1e-9)
    with pytest.warns(gr.GpurelWarning, match="on the host"):
        np.testing.assert_array_equal(
            drawn(lambda u: st.poisson.ppf(u, 3)), st.poisson.ppf(drawn("uniform"), 3)
        )
    assert gr.measures.cre(lambda u: -np.log1p(-u)) == pytest.approx(1, rel=1e-9)
    with pytest.raises(gr.InputError, match="no quantile function"):
        drawn(lambda u: -u)


@pytest.mark.parametrize(
    ("name", "x"), [("weibull:2", 1), ("lfr:2", 0.6180339887), ("makeham:2", 0.6530183903)]
)
def test_inverse_cumulative_hazards(name, x):
    assert families.law(name).isf(np.exp(-1)) == digits(x)


def test_order_statistics_have_their_laws():
    x = gr.sample("exponential", 10, n_resamples=20_000, rng=2)
    for i in (0, 4, 9):
        assert st.kstest(-np.expm1(-x[:, i]), st.beta(i + 1, 10 - i).cdf).pvalue > 1e-3


def test_samples_are_the_ones_behind_the_null_distribution():
    null = gr.null_distribution("nbucl", 30, n_resamples=1000, rng=1)
    np.testing.assert_allclose(null.values[:300], gr.stats.nbucl(drawn("exponential")), atol=1e-13)


def test_plans_of_censoring():
    full = drawn("weibull:2")
    np.testing.assert_array_equal(drawn("weibull:2", censoring="type2:r=12"), full[:, :12])
    np.testing.assert_equal(
        drawn("weibull:2", censoring="type1:time=0.9"), (np.minimum(full, 0.9), full <= 0.9)
    )
    time, event = drawn("exponential", censoring="exponential:3")
    assert event.mean() == noise(0.25, event.size)
    assert (np.diff(time) >= 0).all() and st.kstest(
        time.ravel(), st.expon(scale=0.25).cdf
    ).pvalue > 1e-3


def test_progressive_samples_match_a_literal_life_test():
    rng, scheme, seen = np.random.default_rng(1), [0, 3, 0, 2], []
    for _ in range(3000):
        running, failures = list(rng.weibull(2, 9)), []
        for withdrawn in scheme:
            failures.append(running.pop(int(np.argmin(running))))
            running = running[withdrawn:]  # they are in random order
        seen.append(failures)
    ours = gr.sample("weibull:2", 9, censoring="progressive:0,3,0,2", n_resamples=20_000, rng=1)
    assert (
        min(st.ks_2samp(a, b).pvalue for a, b in zip(ours.T, np.transpose(seen), strict=True))
        > 1e-3
    )
