"""`bootstrap`. SciPy, given the same resamples, must find the same interval."""

# ruff: noqa: F811  (fixtures are imported)
import functools

import numpy as np
import pytest
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy_helpers import X, Y, always_record, batches_given, cpu_backend, gap, trend  # noqa: F401

import gpurel as gr
from gpurel.scipy import _intervals, stats

pytestmark = pytest.mark.usefixtures("always_record")
GRID = np.random.default_rng(3).normal(size=(2, 3, 8))


def resamples(data, **options):
    return batches_given(stats.bootstrap, data, method="percentile", **options)


def both_moments(x, axis):
    return np.stack([np.mean(x, axis=axis), np.std(x, axis=axis)])


def check_against_scipy(data, statistic, **options):
    ours = stats.bootstrap(data, statistic, n_resamples=300, rng=1, **options)
    theirs = scipy.stats.bootstrap(data, statistic, n_resamples=0, bootstrap_result=ours, **options)
    assert_allclose(ours.confidence_interval, theirs.confidence_interval, rtol=1e-9, strict=True)
    assert_allclose(ours.standard_error, theirs.standard_error, strict=True)
    return ours


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
@pytest.mark.parametrize("method", ["BCa", "percentile", "basic"])
def test_limits(method, alternative):
    check_against_scipy((X, Y), gap, method=method, alternative=alternative, confidence_level=0.9)


@pytest.mark.parametrize(
    ("data", "statistic", "options"),
    [
        ((X,), np.median, {}),
        ((X,), stats.skew, {}),
        ((X[:9], Y), lambda x, y: stats.pearsonr(x, y)[0], {"paired": True}),
        ((X, Y, X[:5]), trend, {}),
        ((X,), both_moments, {}),
        ((GRID,), both_moments, {"axis": -1}),
        ((GRID,), lambda x: [x.mean(), x.std()], {"axis": 2}),
        ((GRID.T, Y[:, None, None]), gap, {}),
    ],
)
def test_bca_of_recorded_statistics(data, statistic, options):
    assert check_against_scipy(data, statistic, **options).run.recorded


@pytest.mark.parametrize(
    ("data", "statistic", "recorded"),
    [
        ((X, Y), trend, True),
        ((X,), np.var, True),
        ((X,), np.max, True),
        ((np.arange(-3, 9),), np.sum, True),
        ((np.arange(-3, 9, dtype="int8"),), np.min, True),
        ((np.arange(-3, 9),), lambda k, axis: np.sum(k * k // 2, axis=axis), True),
        ((X > 0, X), lambda m, x, axis: np.sum(x * ~m, axis=axis) + np.any(m + m, axis=axis), True),
        ((np.append(X, np.nan),), np.median, True),
        ((np.append(X, np.nan),), np.nanmean, True),
        ((np.append(X[:3], [np.inf] * 3),), np.median, True),
        ((X.astype("float32"),), np.mean, False),
        ((np.arange(12, dtype="uint8"),), lambda x, axis: np.sum(x - 5, axis=axis), False),
        ((2**60 + np.arange(5),), lambda x, axis: np.sum(x % 2, axis=axis), False),
        ((np.array(list("aabbc")),), lambda x, axis: np.mean(x == "a", axis=axis), False),
        ((X,), lambda x, axis: np.partition(x, 2, axis=axis)[..., 2], False),
    ],
)
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_each_value_is_the_statistic_of_its_resample(data, statistic, recorded, cpu_backend):
    options = {"n_resamples": 100, "rng": 2}
    result = stats.bootstrap(data, statistic, method="percentile", backend=cpu_backend, **options)
    drawn = resamples(data, **options)
    assert [x.dtype for x in drawn] == [x.dtype for x in data]
    assert (result.run.recorded, result.run.backend) == (recorded, cpu_backend)
    expected = statistic(*drawn, axis=-1)
    assert_allclose(result.bootstrap_distribution, expected, atol=1e-13, strict=True)


def test_resamples_are_uniform_independent_and_unsorted():
    x, y = resamples((np.arange(3), np.arange(3)), n_resamples=30_000, rng=1)
    counts = np.bincount(np.hstack([x, y]) @ 3 ** np.arange(6), minlength=3**6)
    assert scipy.stats.chisquare(counts).pvalue > 0.01


@pytest.mark.parametrize("slices", [2, 20])
def test_pairs_and_slices_share_their_positions(slices):
    rows = np.arange(6) + 10 * np.arange(slices)[:, None]
    x, y = resamples((rows, -rows), paired=True, axis=1, n_resamples=30, rng=1)
    assert x.shape == (slices, 30, 6)
    assert_array_equal(y, -x)
    assert_array_equal(x[1], x[0] + 10)


@pytest.mark.parametrize(
    "statistic",
    [
        lambda x, axis: np.mean(x[0] * x[1], axis=axis),
        lambda x, axis: np.mean(x - x.mean(axis=0), axis=axis) if x.ndim > 2 else x.mean(axis),
    ],
)
def test_a_statistic_may_join_the_slices(statistic):
    options = {"axis": -1, "n_resamples": 50, "rng": 1}
    result = stats.bootstrap((GRID[0],), statistic, method="percentile", **options)
    assert_allclose(result.bootstrap_distribution, statistic(*resamples((GRID[0],), **options), -1))
    assert not result.run.recorded


def test_rounding_does_not_split_the_ties_of_bca():
    """Whole numbers add up exactly, so their interval is the true one."""
    whole = np.array([1, 2, 2, 3, 7, 9])
    tenths, exact = (stats.bootstrap((x,), np.mean, rng=1) for x in (whole / 10, whole))
    tied = exact.bootstrap_distribution == whole.mean()
    assert_array_equal(tenths.bootstrap_distribution == np.mean(whole / 10), tied)
    assert_allclose(np.multiply(tenths.confidence_interval, 10), exact.confidence_interval)


@given(
    st.integers(1, 40) | st.just(20_000),
    st.lists(st.floats(0, 1), min_size=2, max_size=2),
    st.integers(0, 9),
)
def test_quantiles_are_numpys(count, levels, seed):
    values = np.random.default_rng(seed).normal(size=(2, count)).round(seed)
    expected = np.quantile(values, levels, axis=-1).T
    assert_allclose(_intervals.quantiles(values, levels), expected, atol=1e-11)


@pytest.mark.parametrize("batch", [1, 5, 12, 50])
def test_the_jackknife_in_batches(batch):
    check_against_scipy((GRID[0], GRID[1]), trend, axis=1, batch=batch)


@pytest.mark.parametrize("method", ["BCa", "percentile"])
def test_nan_gives_no_interval_and_a_warning_at_the_callers_line(method):
    with pytest.warns(stats.DegenerateDataWarning) as caught:
        result = stats.bootstrap(([1, 2, 3, np.nan],), np.mean, method=method)
    assert np.isnan(result.confidence_interval).all()
    assert caught[0].filename == __file__


def test_a_statistic_may_change_its_sample():
    def least(x, axis):
        x.sort(axis)
        return x[..., 0] + x[..., 1]

    data = X.copy()
    result = stats.bootstrap((data,), least, n_resamples=50, rng=1)
    expected = least(*resamples((X,), n_resamples=50, rng=1), -1)
    assert_allclose(result.bootstrap_distribution, expected)
    assert_array_equal(data, X)


def distribution(**options):
    options = {"n_resamples": 40, "method": "percentile"} | options
    return stats.bootstrap((X,), np.mean, **options).bootstrap_distribution


def test_seeds():
    assert_array_equal(distribution(rng=5), distribution(rng=np.random.default_rng(5), workers=1))
    assert_array_equal(distribution(rng=5), distribution(rng=np.random.SeedSequence(5), batch=7))
    legacy = distribution(random_state=5)
    assert_array_equal(legacy, distribution(random_state=np.random.RandomState(5)))
    np.random.seed(5)  # noqa: NPY002
    assert not np.array_equal(legacy, distribution(rng=None))
    assert_array_equal(legacy, distribution())
    assert not np.array_equal(legacy, distribution())


@pytest.mark.parametrize("make", [np.random.default_rng, np.random.RandomState])
def test_an_earlier_result_is_extended(make):
    extend = functools.partial(stats.bootstrap, (X,), np.mean, n_resamples=20)
    generator, whole = make(1), distribution(random_state=make(1))
    first = extend(random_state=generator)
    for state in (generator, make(1)):
        longer = extend(random_state=state, bootstrap_result=first)
        assert_allclose(longer.bootstrap_distribution, whole)
    other = extend(random_state=generator, bootstrap_result=first).bootstrap_distribution
    assert not np.isin(other[20:], whole).any()


def test_a_result_of_scipy_is_extended():
    theirs = scipy.stats.bootstrap((X,), np.std, n_resamples=200, random_state=1)
    again = stats.bootstrap((X,), np.std, n_resamples=0, bootstrap_result=theirs)
    assert_allclose(again.confidence_interval, theirs.confidence_interval)


@pytest.mark.parametrize(
    ("data", "statistic", "options", "error", "words"),
    [
        (X, np.mean, {}, np.exceptions.AxisError, r"write \(x,\)"),
        ((X,), np.mean, {"confidence_level": 95}, ValueError, "from 0 to 1"),
        ((X,), np.mean, {"rng": 1, "random_state": 1}, TypeError, "not both"),
        ((X,), np.mean, {"random_state": "1"}, ValueError, "cannot be used to seed"),
        ((X,), np.mean, {"backend": "fast"}, ValueError, "Unknown backend"),
        ((X,), np.mean, {"n_resamples": 10**14}, ValueError, "Lower n_resamples"),
        ((X,), lambda x, axis: x.mean(), {}, ValueError, "along `axis`"),
        ((X + 1j,), np.mean, {}, ValueError, "real numbers"),
        ((X,), lambda x: 1 / int(x[0] != x[1]), {}, ZeroDivisionError, "by zero"),
    ],
)
def test_errors(data, statistic, options, error, words):
    with pytest.raises(error, match=words):
        stats.bootstrap(data, statistic, **options)


def test_a_mask_is_not_dropped_in_silence():
    with pytest.warns(gr.GpurelWarning, match="masked values count"):
        stats.bootstrap((np.ma.masked_less(X, 0),), np.mean, n_resamples=99, rng=1)
