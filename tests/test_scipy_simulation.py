"""`monte_carlo_test` and `power`. With an `rvs` on the host, they must give SciPy's own numbers."""

# ruff: noqa: F811  (fixtures are imported)
from functools import partial

import numpy as np
import pytest
import scipy.stats
from numpy.testing import assert_allclose, assert_array_equal
from scipy_helpers import X, Y, always_record, batches_given, cpu_backend, gap, trend  # noqa: F401

import gpurel as gr
from gpurel.scipy import _laws, _replicates, _rvs, stats

pytestmark = pytest.mark.usefixtures("always_record")
SHAPES = {
    "bernoulli": (0.3,),
    "binom": (400, 0.6),
    "geom": (0.1,),
    "nbinom": (3, 0.4),
    "randint": (-3, 4),
    "genextreme": (-0.2,),
    "genpareto": (0.2,),
    "t": (5,),
}
ARGUMENTS = {
    "uniform": (-1, 3),
    "binomial": (9, 0.3),
    "geometric": (0.4,),
    "negative_binomial": (3, 0.4),
    "integers": (-2, 5),
    "randint": (6,),
    "lognormal": (1, 0.5),
}


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr(_replicates, "_VALUES_IN_A_BATCH", 2**10)


def on_host(method="normal", *args, seed=1):
    draw = getattr(np.random.default_rng(seed), method)
    return lambda size: draw(*args, size=size)


def draws(rvs, **options):
    return batches_given(stats.monte_carlo_test, X[:10], rvs, n_resamples=2000, **options)[0]


def check_same_law(rvs):
    assert _rvs.Sampler(rvs).known
    ours, theirs = draws(rvs), rvs(size=(2000, 10))
    assert ours.dtype == theirs.dtype
    assert scipy.stats.ks_2samp(ours.ravel(), theirs.ravel(), method="asymp").pvalue > 1e-3


@pytest.mark.parametrize("name", _laws.NAMES)
def test_scipys_laws_are_drawn_on_the_backend(name):
    family = getattr(stats, name)
    place = {"loc": -2} if name in _laws.DISCRETE else {"loc": -2, "scale": 3}
    frozen = family(*SHAPES.get(name, (2.5, 4)[: family.numargs]), **place)
    frozen.random_state = np.random.default_rng(1)
    check_same_law(frozen.rvs)


@pytest.mark.parametrize("name", _rvs.METHODS)
def test_numpys_methods_are_drawn_on_the_backend(name):
    for generator in (np.random.default_rng(1), np.random.RandomState(1)):
        if method := getattr(generator, name, None):
            args = ARGUMENTS.get(name, (2.5, 4)[: len(_rvs.parameters(method))])
            check_same_law(partial(method, *args))
            check_same_law(
                partial(
                    method, **dict(zip(_rvs.METHODS[name].__code__.co_varnames, args, strict=False))
                )
            )


@pytest.mark.parametrize("law", [stats.norm(1, 2), stats.laplace(), stats.poisson(4)])
def test_backends_draw_alike(law, cpu_backend):
    rvs = partial(law.rvs, random_state=1)
    assert_allclose(draws(rvs, backend=cpu_backend), draws(rvs, backend="numpy"), atol=1e-12)
    assert abs(draws(rvs, backend=cpu_backend).mean() - law.mean()) < 4 * law.std() / 20_000**0.5


class Shifted(type(scipy.stats.norm)):
    def _rvs(self, size=None, random_state=None):
        return 9 + random_state.standard_normal(size)


@pytest.mark.parametrize(
    "make",
    [
        lambda rng: partial(rng.standard_normal, dtype="float32"),
        lambda rng: partial(rng.normal, np.arange(10)),
        lambda rng: partial(rng.normal, 1, 0),
        lambda rng: partial(rng.integers, 3, endpoint=True),
        lambda rng: partial(rng.poisson, 1e7),
        lambda rng: partial(rng.gamma, 0.001),
        lambda rng: partial(rng.choice, X),
        lambda rng: partial(stats.vonmises.rvs, 2, random_state=rng),
        lambda rng: partial(Shifted(name="norm").rvs, random_state=rng),
    ],
)
def test_any_other_rvs_is_called(make):
    expected = make(np.random.default_rng(1))(size=(2000, 10))
    assert_array_equal(draws(make(np.random.default_rng(1))), expected, strict=True)


@pytest.mark.parametrize("rvs", [partial(np.random.normal, 0, -1), stats.gamma(-1).rvs])
def test_wrong_parameters_meet_the_error_of_rvs(rvs):
    with pytest.raises(ValueError, match=r"scale < 0|Domain error"):
        draws(rvs)


@pytest.mark.parametrize(
    "make",
    [
        lambda: np.random.default_rng(1).normal,
        lambda: np.random.RandomState(1).normal,
        lambda: partial(stats.norm.rvs, random_state=np.random.default_rng(1)),
        lambda: np.random.seed(1) or stats.norm(2).rvs,  # noqa: NPY002
        lambda: np.random.seed(1) or np.random.normal,  # noqa: NPY002
    ],
)
def test_the_generator_behind_rvs_seeds_the_draws_and_is_advanced(make):
    first, second = draws(rvs := make()), draws(rvs)
    assert_array_equal(draws(make(), batch=7), first)
    assert not np.isin(first, second).any()


@pytest.mark.parametrize("mixed", [False, True])
@pytest.mark.usefixtures("small_batches")
def test_several_samples_are_independent(mixed):
    rvs = np.random.default_rng(1).normal, on_host() if mixed else np.random.default_rng(1).normal
    null = stats.monte_carlo_test((X, Y), rvs, gap, n_resamples=2000).null_distribution
    assert np.unique(null).size == 2000
    assert scipy.stats.kstest(null, stats.norm(0, (1 / 12 + 1 / 9) ** 0.5).cdf).pvalue > 0.01


@pytest.mark.parametrize(
    ("data", "law", "statistic", "recorded"),
    [
        (X, (), trend, True),
        (X.reshape(3, 4), (), trend, True),
        (X, (), lambda x: x[0] if x[1] > 0 else x.max(), True),
        (np.arange(8), ("poisson", 3), lambda x, axis: np.sum(x // 2, axis=axis), True),
        (X.astype("float32"), (), np.mean, False),
        (X, (), lambda x: np.partition(x, 1)[1], False),
    ],
)
@pytest.mark.usefixtures("small_batches")
def test_an_rvs_on_the_host_gives_scipys_result(data, law, statistic, recorded, cpu_backend):
    ours = stats.monte_carlo_test(
        data, on_host(*law), statistic, n_resamples=600, backend=cpu_backend
    )
    theirs = scipy.stats.monte_carlo_test(data, on_host(*law), statistic, n_resamples=600)
    assert ours.run.recorded == recorded
    for field in ("statistic", "pvalue", "null_distribution"):
        assert_allclose(getattr(ours, field), getattr(theirs, field), atol=1e-13, strict=True)


@pytest.mark.usefixtures("small_batches")
def test_a_recording_assumes_nothing_of_later_draws():
    def rvs(size):
        calls.append(size)
        return np.full(size, 2.0 if len(calls) == 1 else -1.5)

    def statistic(x):
        return np.sqrt(x[0]) ** 2  # which is x[0] itself, unless that is negative

    calls = []
    with pytest.warns(gr.GpurelWarning, match="NaN in"):
        result = stats.monte_carlo_test(abs(X), rvs, statistic, n_resamples=300)
    assert result.run.recorded
    assert_allclose(result.null_distribution[[0, -1]], [2, np.nan])


@pytest.mark.usefixtures("small_batches")
def test_an_rvs_that_seeds_itself_is_called_once_for_all():
    def rvs(size):
        return np.random.default_rng(1).normal(size=size)

    assert_array_equal(draws(rvs), rvs((2000, 10)))
    with pytest.warns(gr.GpurelWarning, match="same values in every call"):
        draws(rvs, batch=100)


@pytest.mark.parametrize(("law", "batch"), [("normal", 1500), ("poisson", 100), ("poisson", 1500)])
def test_a_repeated_batch_is_noticed_if_it_is_cut_short_or_has_few_values(law, batch):
    with pytest.warns(gr.GpurelWarning, match="same values in every call"):
        draws(lambda size: getattr(np.random.default_rng(1), law)(size=size), batch=batch)


@pytest.mark.filterwarnings("error")
@pytest.mark.usefixtures("small_batches")
@pytest.mark.parametrize("batch", [None, 100])
def test_a_fixed_covariate_is_not_taken_for_an_rvs_that_seeds_itself(batch):
    def fixed(size):
        counts.append(size[0])
        return np.broadcast_to(doses, size)

    counts, doses = [], np.arange(30.0)
    rvs = fixed, np.random.default_rng(1).normal
    stats.monte_carlo_test((doses, doses), rvs, gap, n_resamples=2000, batch=batch)
    assert max(counts) < sum(counts) == 2000


@pytest.mark.parametrize("name", ["axis", "size"])
@pytest.mark.parametrize("module", [stats, scipy.stats])
def test_power_refuses_the_keywords_that_it_sets_itself(module, name):
    with pytest.raises(TypeError, match="multiple values"):
        module.power(stats.normaltest, on_host(), 20, kwargs={name: 0})


def test_an_rvs_of_several_variables():
    def statistic(x, axis):
        return np.mean(x[..., 0, :] * x[..., 1, :], axis=axis)

    def make():
        draw = on_host()
        return lambda size: draw((size[0], 2, size[1]))

    args = {"data": X.reshape(2, 6), "statistic": statistic, "axis": -1, "n_resamples": 99}
    ours, theirs = (m.monte_carlo_test(rvs=make(), **args) for m in (stats, scipy.stats))
    assert ours.pvalue == theirs.pvalue


@pytest.mark.parametrize("place", [0, -1])
def test_each_number_of_a_vector_meets_its_own_null(place):
    def both(x, axis):
        return np.stack([x.min(axis), x.max(axis)], axis=place)

    run = partial(stats.monte_carlo_test, X.reshape(6, 2), n_resamples=99)
    alone = [run(on_host(), each).pvalue for each in (np.min, np.max)]
    assert_array_equal(run(on_host(), both).pvalue, np.stack(alone, axis=place))


def test_power_on_a_grid_is_scipys():
    def test(x, y, shift, axis):
        return stats.ttest_ind(x + shift, y, axis=axis)

    def run(module):
        draw = on_host()
        rvs = draw, lambda size, scale: scale * draw(size)
        kwargs = {"shift": [0.0, 1.0], "scale": 2.0}
        return module.power(
            test, rvs, ([[5], [8]], 6), significance=[0.1, 0.2, 0.3], kwargs=kwargs, n_resamples=99
        )

    ours, theirs = run(stats), run(scipy.stats)
    assert ours.run.recorded
    assert_allclose(ours.pvalues, theirs.pvalues, strict=True)
    assert_allclose(ours.power, theirs.power, strict=True)


def test_power_of_several_pvalues_is_scipys():
    def test(x, axis):
        return np.stack([stats.ttest_1samp(x, mean, axis=axis).pvalue for mean in (0, 1)])

    ours, theirs = (
        m.power(test, on_host(), [5, 6, 7], n_resamples=50) for m in (stats, scipy.stats)
    )
    assert_allclose(ours.pvalues, theirs.pvalues, strict=True)


@pytest.mark.parametrize(
    "make", [lambda rng: rng.normal, lambda rng: partial(stats.norm.rvs, loc=9, random_state=rng)]
)
@pytest.mark.parametrize("vectorized", [True, False])
def test_power_of_the_t_test(make, vectorized, cpu_backend):
    n, loc = np.array([[6], [15]]), np.array([1, 1.7])
    result = stats.power(
        stats.ttest_1samp, make(np.random.default_rng(1)), n, significance=0.05,
        kwargs={"popmean": 1, "loc": loc}, vectorized=vectorized, backend=cpu_backend,
    )  # fmt: skip
    true = stats.ncf.sf(stats.f.isf(0.05, 1, n - 1), 1, n - 1, 1e-12 + n * (loc - 1) ** 2)
    assert result.run.recorded
    assert (abs(result.power - true) < 4 * np.sqrt(true * (1 - true) / 10_000)).all()


def test_a_keyword_passes_over_an_rvs_that_has_it_by_position():
    normal = np.random.default_rng(1).normal
    rvs, options = (partial(normal, 0), normal), {"kwargs": {"loc": 9}, "n_resamples": 20}
    assert stats.power(stats.ttest_ind, rvs, (9, 9), **options).power == 1


def test_a_pvalue_at_the_level_is_the_functions_own():
    def test(x, axis):
        return np.sum((x > 0) * 0.1, axis=axis) / 2

    levels = 0.1 * np.arange(11) / 2
    ours, theirs = (m.power(test, on_host(), 10, significance=levels) for m in (stats, scipy.stats))
    assert ours.run.recorded
    assert_array_equal(ours.power, theirs.power)


def test_power_warns_of_what_scipy_passes_over():
    with pytest.warns(gr.GpurelWarning, match="has a parameter 'los'"):
        stats.power(stats.skewtest, on_host(), 30, kwargs={"los": 1}, n_resamples=9)
    with pytest.warns(gr.GpurelWarning, match="9 of 9 p-values are NaN"):
        assert stats.power(lambda x: np.nan, on_host(), 5, n_resamples=9).power == 0
