"""The tests that R's exptest, EWGoF and NSM3 offer, against check values and their definitions."""

import itertools
import math
import tracemalloc

import numpy as np
import pytest
from helpers import digits, load, named, noise
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

import gpurel as gr
from gpurel._catalogue import registry
from gpurel._catalogue.peers import PEERS

CARRIERS = load("grubbs1971_carriers")
LAWS = ["weibull:0.7", "weibull:1.4", "lognormal:1", "bathtub:0.6"]
# The value on the carriers, and the two-sided powers at n = 40 from 5,000 samples.
CHECKS = {
    "ahsanullah": (0.17961802, 0.72, 0.63, 0.15, 0.42),
    "rossberg": (0.10776166, 0.65, 0.53, 0.26, 0.47),
    "atkinson": (0.0072577971, 0.73, 0.71, 0.20, 0.17),
    "wong_wong": (17.777778, 0.31, 0.40, 0.20, 0.29),
    "frozini": (0.23700668, 0.71, 0.66, 0.26, 0.25),
    "hegazy_green_1": (0.088734359, 0.75, 0.21, 0.33, 0.19),
    "hegazy_green_2": (0.0090354243, 0.60, 0.00, 0.33, 0.06),
    "kimber_michael": (0.14931078, 0.61, 0.58, 0.42, 0.33),
    "patwardhan": (26.754630, 0.31, 0.20, 0.19, 0.13),
    "henze": (0.035458020, 0.78, 0.72, 0.15, 0.27),
    "klar": (0.051976487, 0.72, 0.67, 0.21, 0.16),
    "baringhaus_henze_ks": (0.79731072, 0.61, 0.63, 0.19, 0.15),
    "baringhaus_henze_cvm": (0.19349959, 0.72, 0.67, 0.23, 0.20),
    "henze_meintanis": (0.81977594, 0.62, 0.59, 0.16, 0.25),
    "henze_meintanis:power=2": (0.14866769, 0.62, 0.59, 0.17, 0.12),
    "meintanis_iliopoulos": (0.34885410, 0.23, 0.72, 0.14, 0.06),
    "meintanis_iliopoulos:power=2": (0.17781071, 0.39, 0.73, 0.06, 0.08),
    "guess_hollander_proschan": (-0.26888652, 0.46, 0.24, 0.03, 0.19),
}
SAMPLE = np.random.default_rng(5).gamma(0.8, 30, 17)
Y = SAMPLE / SAMPLE.mean()


def integral(function, end=np.inf):
    cuts = [0, *np.sort(Y), end]
    pieces = itertools.pairwise(cuts)
    return sum(quad(function, *piece, epsabs=0, epsrel=1e-11, limit=500)[0] for piece in pieces)


@pytest.mark.parametrize("name", CHECKS)
def test_check_value(name):
    assert named(name)(CARRIERS) == digits(CHECKS[name][0], 7)


@pytest.mark.slow
@pytest.mark.parametrize("name", CHECKS)
def test_powers(name):
    table = gr.power(name, LAWS, 40, alternative="two-sided", n_resamples=20_000, rng=1)
    for row, expected in zip(table.itertuples(), CHECKS[name][1:], strict=True):
        # The quoted power has its own critical value's error too, and two decimals.
        assert abs(row.power - expected) < 0.005 + 4 * math.sqrt(5) * max(row.standard_error, 0.001)


@given(st.lists(st.integers(0, 9), min_size=3, max_size=9).filter(any))
def test_counts_are_those_of_every_pair_and_triple_even_with_ties(x):
    def above(values):
        return np.mean([[z > v for z in x] for v in values])

    pairs = list(itertools.product(x, x))
    ahsanullah = above(abs(a - b) for a, b in pairs) - above(2 * min(pair) for pair in pairs)
    gaps = (b - a for a, b, _ in itertools.combinations(sorted(x), 3))
    rossberg = above(gaps) - above(map(min, itertools.combinations(x, 2)))
    for rows in (0.1 * np.array(x), 0.1 * np.array([x, x])):
        assert gr.stats.ahsanullah(rows) == pytest.approx(ahsanullah, abs=1e-12)
        assert gr.stats.rossberg(rows) == pytest.approx(rossberg, abs=1e-12)


@pytest.mark.parametrize("a", [0.025, 0.5, 5, 100])
def test_henze_is_its_integral_at_any_weight(a):
    expected = integral(lambda t: (np.exp(-t * Y).mean() - 1 / (1 + t)) ** 2 * np.exp(-a * t))
    assert gr.stats.henze(SAMPLE, a=a) == pytest.approx(Y.size * expected, rel=1e-8)


@pytest.mark.parametrize("a", [0.3, 1, 4])
def test_klar_is_its_integral(a):
    expected = integral(lambda t: (np.maximum(Y - t, 0).mean() - np.exp(-t)) ** 2 * np.exp(-a * t))
    assert gr.stats.klar(SAMPLE, a=a) == pytest.approx(Y.size * a**3 * expected, rel=1e-8)


def test_baringhaus_and_henze_measure_one_process():
    def process(t):
        return np.minimum(Y, t).mean() - np.mean(t >= Y)

    largest = max(abs(process(t)) for t in np.append(Y, np.nextafter(Y, 0)))
    squared = integral(lambda t: process(t) ** 2 * np.exp(-t), Y.max())
    assert gr.stats.baringhaus_henze_ks(SAMPLE) == digits(np.sqrt(Y.size) * largest)
    assert gr.stats.baringhaus_henze_cvm(SAMPLE) == digits(Y.size * squared)


@pytest.mark.parametrize(("a", "power"), [(2.5, 1), (80, 1), (0.5, 2), (80, 2)])
def test_characteristic_function_tests_are_their_integrals(a, power):
    def weighted(departure):
        def integrand(t):
            c, s = np.cos(t * Y).mean(), np.sin(t * Y).mean()
            return departure(t, c, s) ** 2 * np.exp(-a * t**power)

        return pytest.approx(
            Y.size * quad(integrand, 0, (40 / a) ** (1 / power), epsabs=0)[0], rel=1e-4
        )

    given = {"a": a, "power": power}
    assert gr.stats.henze_meintanis(SAMPLE, **given) == weighted(lambda t, c, s: s - t * c)
    assert gr.stats.meintanis_iliopoulos(SAMPLE, **given) / 2 == weighted(
        lambda t, c, s: c * c + s * s - c
    )


def test_a_tie_does_not_upset_guess_hollander_proschan():
    methylmercury = [42, 43, 51, 61, 66, 69, 71, 81, 82, 82]
    assert gr.stats.guess_hollander_proschan(methylmercury) == pytest.approx(-0.753, abs=5e-4)


def test_wong_and_wong_have_the_exact_tail_of_the_range():
    n, ratio = 19, 17.777778  # given the least, the others must all fall below ratio times it
    below = quad(lambda t: n * np.exp(-t) * (np.exp(-t) - np.exp(-ratio * t)) ** (n - 1), 0, 9)[0]
    result = gr.run_test(CARRIERS, "wong_wong")
    assert (result.method, result.pvalue) == ("exact", pytest.approx(below, rel=1e-5))


@pytest.mark.parametrize("name", ["ahsanullah", "rossberg", "henze", "henze_meintanis"])
def test_memory_grows_with_n_alone(name):
    x = np.random.default_rng(1).exponential(size=(2, 1000))
    tracemalloc.start()
    try:
        gr.null_distribution(name, 1000, n_resamples=2, backend="numpy", rng=1)
        named(name)(x[0])
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 100 * x.nbytes  # the pairs alone would take 500 times


@pytest.mark.slow
@pytest.mark.parametrize("name", ["henze", "klar", "meintanis_iliopoulos", "baringhaus_henze_cvm"])
def test_single_precision_keeps_the_size(name):
    critical = gr.critical_values(name, 200, n_resamples=4000, rng=1).critical_value[0]
    values = gr.null_distribution(name, 200, n_resamples=4000, dtype="float32", rng=2).values
    assert np.mean(values > critical) == noise(0.05, 4000, 4000)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("henze:a=0.001", "between 0.01 and 100"),
        ("klar:a=-1", "greater than 0"),
        ("henze_meintanis:power=3", "power"),
        ("atkinson:p=1", "between 0 and 1"),
        ("guess_hollander_proschan:p=0.01", "nearer to 0.5"),
    ],
)
def test_parameters_are_checked(name, words):
    with pytest.raises(gr.InputError, match=words):
        gr.run_test(CARRIERS, name)


@pytest.mark.parametrize("name", ["frozini", "gini", "cramer_von_mises"])
def test_times_whose_sum_overflows_are_refused(name):
    with pytest.raises(gr.NotApplicableError, match="Change their unit"):
        named(name)(Y * 2e307)
    assert named(name)(Y * 1e300) == digits(named(name)(Y))


def test_the_catalogue_names_every_test_of_exptest():
    assert PEERS.keys() <= registry.TESTS.keys()
    assert len({peers.exptest for peers in PEERS.values()} - {""}) == 24
