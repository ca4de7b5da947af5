"""On resamples, last digits can decide a comparison or a rank. The answer is still NumPy's."""

import numpy as np
import pytest
from recordings import by_python
from scipy import stats

import gpurel as gr

pytestmark = pytest.mark.filterwarnings("ignore:.*undefined in", "ignore::RuntimeWarning")
OPTIONS = {"method": "percentile", "n_resamples": 2000, "rng": 1}
FEW = np.array([0.1, 0.2, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.7, 0.9, 1.1, 1.5])


def tenths(n):
    return np.sort(1 + np.arange(n) % (4 if n < 9 else 23)) / 10


def is_recorded(data, function, **options):
    """Compares each resample's value with the function's own."""
    resamples = gr.bootstrap(data, lambda x: x, **OPTIONS).bootstrap_distribution
    result = gr.bootstrap(data, function, **OPTIONS, **options)
    expected = by_python(function, resamples.T)[:, 0]
    np.testing.assert_allclose(result.bootstrap_distribution, expected, rtol=1e-9, atol=1e-12)
    return result.run.recorded


def spread_or_zero(x):
    spread = x.std()
    return 0.0 if spread == 0 else (x.mean() - np.median(x)) / spread


def stored_as_integer(x):
    counts = np.zeros(2, int)
    counts[0] = x.mean() * x.size * 10
    return counts.sum()


JUMPS = {
    "branch": spread_or_zero,
    "comparison": lambda x: np.sum(x > x.mean()),
    "sign": lambda x: np.sign(x - x.mean()).sum(),
    "floor": lambda x: np.floor(10 * x.mean()),
    "int": lambda x: int(x.mean() * 12),
    "assignment": stored_as_integer,
    "round": lambda x: round(x.mean(), 1),
    "truth": lambda x: np.count_nonzero(x - x.mean()),
    "where": lambda x: np.where(x - x.mean(), 1, 0).sum(),
    "maximum": lambda x: np.sum(np.maximum(x - x.mean(), 0) > 0),
    "argmin": lambda x: x[np.argmin(abs(x - x.mean()))],
    "cusum": lambda x: np.argmax(abs(np.cumsum(x - x.mean()))),
    "ranks": lambda x: stats.rankdata(abs(x - x.mean()))[x > 0.35].sum(),
    "argsort": lambda x: x[np.argsort(abs(x - x.mean()), kind="stable")[3]],
    "pairs": lambda x: np.sum(abs(x[:, None] - x) > x.mean()),
    "cube": lambda x: np.sum(x**3 >= 0.027),
    "shares": lambda x: np.sum(np.rint(10 * x) > np.sum(np.rint(10 * x) / x.size)),
}


@pytest.mark.filterwarnings("ignore:.*cannot be recorded", "ignore:.*often leaves")
@pytest.mark.parametrize("data", [tenths(5), FEW, tenths(40)], ids=len)
@pytest.mark.parametrize("name", JUMPS)
def test_what_rounding_decides_is_numpy_s(name, data):
    is_recorded(data, JUMPS[name])


def test_bin_edges_and_rounded_times_are_numpy_s(backend):
    def binned(x):
        return np.digitize(x, np.linspace(x.min(), x.max(), 5)).sum() + np.round(x / 2, 1).sum()

    assert is_recorded(FEW, binned, backend=backend)


@pytest.mark.parametrize(
    "function",
    [
        lambda x: stats.rankdata(np.log(x)) @ np.arange(x.size),
        lambda x: np.argmax(np.log(x) / x.mean()),
        lambda x: np.sum(np.log(x)[:, None] < np.log(x)),
        lambda x: np.sum(np.diff(np.log(x)) > 0),
        lambda x: np.sum(np.log(x) > np.median(np.log(x))),
        lambda x: np.sum(x >= np.quantile(x, 0.8)),
        lambda x: np.sum((x - x.min()) / x.std() > 0),
        lambda x: np.argsort(np.argsort(np.log(x)[::-1], kind="stable")) @ x,
        lambda x: gr.find_root(lambda k: np.mean(x**k) - 2 * k, 0, 1),
        lambda x: stats.kendalltau(x[::2], x[::-2]).statistic,
        lambda x: np.sum(np.rint(10 * x) > np.rint(10 * x).mean()),
    ],
)
def test_ties_of_equal_times_or_whole_numbers_stay_recorded(function):
    assert is_recorded(FEW, function)


def test_rare_ties_stay_recorded_and_frequent_ones_are_named():
    assert is_recorded(tenths(200), JUMPS["comparison"])
    with pytest.warns(gr.GpurelWarning, match=r"line \d+, because rounding often decides"):
        assert not is_recorded(FEW, JUMPS["cusum"])
