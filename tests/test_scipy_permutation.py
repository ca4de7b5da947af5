"""`permutation_test`. Exact tests must equal SciPy's, and random ones must draw evenly."""

# ruff: noqa: F811  (fixtures are imported)
import math

import numpy as np
import pytest
import scipy.stats
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy_helpers import X, Y, always_record, batches_given, cpu_backend, gap, trend  # noqa: F401

import gpurel as gr
from gpurel.scipy import stats

pytestmark = pytest.mark.usefixtures("always_record")
TYPES = [
    ("independent", (3, 2)),
    ("independent", (2, 2, 2)),
    ("samples", (4,)),
    ("samples", (4, 4)),
    ("samples", (2, 2, 2)),
    ("pairings", (4,)),
    ("pairings", (3, 3)),
]


def check_against_scipy(data, statistic, backend="auto", **options):
    ours = stats.permutation_test(data, statistic, backend=backend, **options)
    theirs = scipy.stats.permutation_test(data, statistic, **options)
    assert_allclose(ours.null_distribution, theirs.null_distribution, atol=1e-12, strict=True)
    assert_allclose(ours.statistic, theirs.statistic, strict=True)
    assert_allclose(ours.pvalue, theirs.pvalue, strict=True)
    return ours


@pytest.mark.parametrize(("kind", "sizes"), TYPES)
def test_exact_tests(kind, sizes, cpu_backend):
    data = np.split(X[: sum(sizes)], np.cumsum(sizes)[:-1])
    assert check_against_scipy(data, trend, cpu_backend, permutation_type=kind).run.recorded


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
@pytest.mark.parametrize("kind", ["independent", "samples", "pairings"])
def test_slices(kind, alternative):
    data = X.reshape(2, 3, 2), Y[:3, None]
    check_against_scipy(data, trend, axis=1, permutation_type=kind, alternative=alternative)


def test_many_slices_on_the_host():
    data = np.random.default_rng(1).normal(size=(2, 3, 4, 5)).astype("float32")
    check_against_scipy(data, lambda x, y, axis: x[..., 0] - y.max(axis))


@pytest.mark.parametrize(
    ("data", "statistic"),
    [
        (([1, 5, 2], [4, 4, 9]), lambda x, y: x.sum() % 3 + (y // 2).max()),
        (([1, 5, 2], Y[:3]), lambda x, y: x.max() if x[0] > y[0] else math.exp(y[0])),
        ((X[:3].astype("float32"), Y[:3].astype("float32")), gap),
        ((X[:3] > 0, Y[:4] > 0), lambda x, y, axis: np.sum(~x, axis=axis)),
        ((X[:3], Y[:3]), lambda x, y, axis: np.stack([x.max(axis), y.min(axis)], axis=-1)),
        ((X[:3], Y[:3]), lambda x, y, axis: stats.mannwhitneyu(x, y, axis=axis).statistic),
        ((X[:3], Y[:3]), lambda x, y: np.partition(x, 1)[1]),
    ],
)
def test_kinds_of_data_and_statistics(data, statistic):
    check_against_scipy(data, statistic)


@pytest.mark.parametrize("batch", [None, 2])
@pytest.mark.parametrize("vectorized", [True, False])
def test_each_number_of_a_vector_has_its_own_pvalue(vectorized, batch):
    def both(x, y, axis=-1):
        return np.array([gap(x, y, axis), np.partition(x, 0, axis=axis)[..., 0]])

    data = X[:4], Y[:3]
    result = stats.permutation_test(data, both, vectorized=vectorized, batch=batch)
    for k in range(2):
        alone = scipy.stats.permutation_test(data, lambda x, y, k=k: both(x, y)[k])
        assert_allclose(result.null_distribution[:, k], alone.null_distribution)
        assert result.pvalue[k] == pytest.approx(alone.pvalue)


@settings(max_examples=25)
@given(st.lists(st.integers(0, 9), min_size=10, max_size=10), st.sampled_from([0, 30, 10_000]))
def test_the_last_digits_of_a_recording_lose_no_tie(digits, offset):
    """The gap between means of decimals is off by far more than SciPy allows a tie."""

    def statistic(x, y, axis):
        return np.sum(x / 5, axis=axis) - np.sum(y / 5, axis=axis)

    data = np.split(offset + np.array(digits) / 10, 2)
    ours = stats.permutation_test(data, statistic, alternative="less")
    theirs = scipy.stats.permutation_test(data, statistic, alternative="less")
    true = scipy.stats.permutation_test(
        np.split(np.array(digits), 2), lambda x, y, axis: x.sum(axis), alternative="less"
    )
    assert theirs.pvalue <= ours.pvalue <= true.pvalue


@pytest.mark.parametrize(("kind", "sizes"), TYPES)
def test_random_arrangements_are_even(kind, sizes):
    data = np.split(np.arange(1, 1 + sum(sizes)), np.cumsum(sizes)[:-1])
    every = np.hstack(batches_given(scipy.stats.permutation_test, data, permutation_type=kind))
    options = {"permutation_type": kind, "n_resamples": len(every) - 1}
    turns = [batches_given(stats.permutation_test, data, rng=k, **options) for k in range(25)]
    ordered = np.sort if kind == "independent" else np.asarray
    drawn = np.vstack([np.hstack([ordered(x) for x in turn]) for turn in turns])
    found, counts = np.unique(drawn, axis=0, return_counts=True)
    assert_array_equal(found, np.unique(every, axis=0))
    assert scipy.stats.chisquare(counts).pvalue > 0.001


@pytest.mark.parametrize("n", [20, 1024, 1025])
def test_a_long_shuffle_keeps_every_value_and_no_order(n, cpu_backend):
    options = {"permutation_type": "pairings", "n_resamples": 50, "rng": 1}
    (x,) = batches_given(stats.permutation_test, (np.arange(n),), backend=cpu_backend, **options)
    assert (np.sort(x) == np.arange(n)).all()
    rises = np.mean(np.diff(x) > 0)  # their count has the variance (n + 1) / 12
    assert abs(rises - 0.5) < 4 * math.sqrt((n + 1) / 12 / 50) / (n - 1)


@pytest.mark.parametrize("kind", ["independent", "samples", "pairings"])
def test_a_random_test_counts_the_data_among_its_permutations(kind, cpu_backend):
    data, options = (X[:9], Y), {"permutation_type": kind, "n_resamples": 199, "rng": 3}
    result = stats.permutation_test(data, trend, alternative="less", backend=cpu_backend, **options)
    null = trend(*batches_given(stats.permutation_test, data, **options), axis=-1)
    assert_allclose(result.null_distribution, null)
    assert result.pvalue == (1 + np.sum(null <= trend(*data, axis=-1))) / 200


def test_an_exact_test_keeps_the_order_of_the_data_within_each_sample():
    """SciPy leaves it to a set, whose order puts 8 before 5."""
    x, y = batches_given(stats.permutation_test, (np.arange(5), np.arange(5, 9)))
    assert len(x) == math.comb(9, 4)
    assert (np.diff(x) > 0).all()
    assert (np.diff(y) > 0).all()


def test_lopsided_samples_are_enumerated():
    result = stats.permutation_test(
        ([0.0, 1.0], np.arange(2.0, 300)), gap, n_resamples=np.inf, alternative="less"
    )
    assert result.pvalue == 1 / math.comb(300, 2)


def test_a_nan_statistic_is_not_significant():
    with pytest.warns(gr.GpurelWarning, match="NaN on the data"):
        result = stats.permutation_test(([[1, 2], [1, np.nan]], [3, 4]), gap, axis=-1)
    assert_allclose(result.pvalue, [1 / 3, np.nan])


def test_nan_permutations_are_reported():
    with pytest.warns(gr.GpurelWarning, match="NaN in 3 of 6"):
        check_against_scipy(([1, 2], [3, np.nan]), lambda x, y: x.sum())


def test_an_infinite_statistic_ties_with_itself():
    data = [1, np.inf], [2, 3]
    assert stats.permutation_test(data, lambda x, y: x.max(), alternative="greater").pvalue == 0.5


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        ((X, Y), {"permutation_type": "pairings"}, "same length"),
        ((X, Y), {"permutation_type": "samples"}, "same length"),
        ((np.ones(3, "uint8"),), {"permutation_type": "samples"}, "cannot change signs"),
        ((np.ones(20), np.ones(20)), {"n_resamples": np.inf}, "smaller n_resamples"),
        ((np.ones(10**5), np.ones(10**5)), {"n_resamples": np.inf}, "finite n_resamples"),
    ],
)
def test_errors(data, options, words):
    with pytest.raises(ValueError, match=words):
        stats.permutation_test(data, trend, **options)
