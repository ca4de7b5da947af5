"""Users' functions that call special functions and SciPy's laws are recorded, and right."""

import math
import warnings

import numpy as np
import pytest
import scipy.optimize
from recordings import by_python, on_backend
from scipy import special, stats
from test_law_forms import LEVELS, POINTS, methods_of

import gpurel as gr
from gpurel._recording.equivalents.laws.standard import LAWS

FROZEN = stats.weibull_min(1.5, scale=2)
GRID = (np.arange(8) + 0.5) / 8
FUNCTIONS = [
    lambda x: np.sum((stats.expon.cdf(np.sort(x), scale=x.mean()) - GRID) ** 2),
    lambda x: stats.norm(x.mean(), x.std()).logsf(x).sum() + stats.norm.logcdf(x).sum(),
    lambda x: FROZEN.cdf(x).max() + FROZEN.logpdf(x).sum(),
    lambda x: stats.weibull_min.sf(x, c=1 + x[0], loc=0.1, scale=np.median(x)).sum(),
    lambda x: np.sort(x) @ stats.lognorm.ppf(GRID, x.std(), scale=x.mean()),
    lambda x: stats.gamma.cdf(x, x.mean() ** 2 / x.var(), scale=x.var() / x.mean()).max(),
    lambda x: stats.t.sf(x.mean() / x.std(), len(x) - 1) + stats.chi2.sf(x.sum(), df=16),
    lambda x: stats.t.ppf(0.975, 7, x.mean(), x.std()),
    lambda x: stats.norm.logpdf(x[:, None], x, 0.5).sum(),
    lambda x: stats.expon.logpdf(x, *stats.expon.fit(x, floc=0)).sum(),
    lambda x: stats.lognorm(*stats.lognorm.fit(x, floc=0)).sf(2.0),
    lambda x: sum(stats.norm.fit(x) + stats.uniform.fit(x) + stats.laplace.fit(x, floc=1)),
    lambda x: stats.norm.cdf(float(x[0]), math.log(x[1]), scale=math.sqrt(x[2])),
    lambda x: stats.lomax.logsf([x[0], 2.0], [3, x[1]]).sum(),
    lambda x: stats.expon.cdf(x[x > 0.1], scale=x.mean()).sum() + np.sin(x[x > 1]).sum(),
    lambda x: stats.rayleigh.fit(x, floc=0)[1],
    lambda x: np.cos(x[:, None] - x).mean() + np.arctan2(np.sin(x).sum(), np.cos(x).sum()),
    lambda x: special.gammaln(x).sum() + special.digamma(x.mean()) + special.gamma(1 + x[0]),
    lambda x: math.erf(x[0]) + math.lgamma(x[1]) + math.sin(x[2]) + math.atan2(x[3], x[4]),
    lambda x: np.arctanh(np.tanh(x / 9)).sum() + special.ndtri(special.expit(x)).sum(),
    lambda x: special.erf(x > 1).sum() + np.sin((3 * x).astype(int)).sum(),
]


@pytest.mark.parametrize("function", FUNCTIONS, ids=range(len(FUNCTIONS)))
def test_usual_functions_are_recorded_and_right(function):
    options = {"distribution": "exponential", "n": 8, "n_resamples": 60, "rng": 1}
    result = gr.sampling_distribution(function, **options)
    samples = gr.sampling_distribution(lambda x: x, **options).values
    assert result.run.recorded
    np.testing.assert_allclose(result.values, by_python(function, samples)[:, 0], rtol=1e-11)


def quietly(function, samples):
    with warnings.catch_warnings(action="ignore"):
        return by_python(function, samples)


def check_law(backend, name, fixed):
    """Each row holds a point, a probability, two shapes, the location and the scale."""
    law, count, rng = getattr(stats, name), len(LAWS[name].shapes), np.random.default_rng(1)
    methods = methods_of(name)[: 6 if name in ("t", "gamma", "chi2", "beta", "f") else 8]

    def function(x):
        shapes = [fixed] * count if fixed else [x[2], x[3]][:count]
        at = [x[int(method in ("ppf", "isf"))] for method in methods]
        pairs = zip(methods, at, strict=True)
        return np.array([getattr(law, m)(point, *shapes, x[4], x[5]) for m, point in pairs])

    # With one degree of freedom, SciPy's stdtr rounds the value at 1e-9 to 1/2.
    points = POINTS[abs(POINTS) != 1e-9] if name == "t" else POINTS
    columns = points, LEVELS, [0.4, 1, 2, 3.7] * 3 + [0, -0.5], [0.5, 2], [0], [1] * 9 + [0.5, -1]
    samples = np.array([rng.permutation(np.resize(column, 54)) for column in columns], float).T
    (found,) = on_backend(backend, [function], samples)
    assert found.kept.mean() > 0.6
    got, expected = found.values[found.kept], quietly(function, samples[found.kept])
    np.testing.assert_allclose(got, expected, rtol=1e-11, atol=1e-15)


LONG = {"t", "beta", "f"}  # with recorded shapes, each has thousands of steps


@pytest.mark.parametrize("name", [name for name in LAWS if name not in LONG])
def test_each_law_with_recorded_parameters(name):
    check_law("native", name, None)


@pytest.mark.slow
@pytest.mark.parametrize("fixed", [0.5, 1, 2, 2.5])
@pytest.mark.parametrize("name", [name for name, law in LAWS.items() if law.shapes])
def test_each_law_with_fixed_shapes(name, fixed):
    check_law("native", name, fixed)


@pytest.mark.slow
@pytest.mark.parametrize("name", LAWS)
def test_each_law_on_each_backend(backend, name):
    check_law(backend, name, None)


@pytest.mark.parametrize(
    ("function", "outside"),
    [
        (lambda x: np.sin(x).sum(), 1e9),
        (lambda x: np.cos(x[:, None] * x).sum(), 2e4),
        (lambda x: math.tan(x[0]), -1e300),
        (lambda x: special.gammaln(x[0]), 1e-310),
        (lambda x: special.betaln(x[0], 2), -0.5),
        (lambda x: np.copysign(1, x[0]), -np.nan),
        (lambda x: stats.gamma.cdf(150, x[0] + 1), 149),
        (lambda x: stats.gompertz.logsf(x[0], 1), 6.6),
        (lambda x: stats.t.logpdf(1, x[0]), np.inf),
        (lambda x: stats.expon.fit(x, floc=0)[1], -1),
        (lambda x: stats.norm.fit(x)[0], np.nan),
    ],
)
def test_a_replicate_outside_a_formula_s_range_fails_a_guard(function, outside):
    (found,) = on_backend("native", [function], np.array([[0.5, 1, 2], [outside, 1, 2]]))
    assert found.kept.tolist() == [True, False]


def test_the_function_itself_computes_those_replicates():
    def function(x):
        return np.sin(1.6e7 * x[-1])

    options = {"distribution": "exponential", "n": 3, "n_resamples": 2000, "rng": 1}
    samples = gr.sampling_distribution(lambda x: x, **options).values
    result = gr.sampling_distribution(function, **options)
    assert result.run.recorded and (1.6e7 * samples[:, -1] > 1e8).any()
    np.testing.assert_allclose(result.values, np.sin(1.6e7 * samples[:, -1]), atol=1e-7)


def test_special_functions_inside_an_iteration(backend):
    def shape(x):
        gap = np.log(x.mean()) - np.log(x).mean()
        return scipy.optimize.brentq(lambda a: np.log(a) - special.digamma(a) - gap, 0.01, 1000)

    options = {"distribution": "exponential", "n": 8, "n_resamples": 20, "rng": 1}
    samples = gr.sampling_distribution(lambda x: x, **options).values
    result = gr.sampling_distribution(shape, backend=backend, **options)
    assert result.run.recorded
    np.testing.assert_allclose(
        result.values, [stats.gamma.fit(x, floc=0)[0] for x in samples], 1e-9
    )
