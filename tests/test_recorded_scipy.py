"""SciPy's statistics are recorded, and give SciPy's own values."""

import contextlib
import importlib

import numpy as np
import pytest
import scipy
from recordings import by_python, on_backend
from scipy import stats
from scipy_calls import CALLS

import gpurel as gr
from gpurel._program.traced import Unrecordable
from gpurel._recording import equivalents
from gpurel._recording.control.branches import Route

pytestmark = pytest.mark.filterwarnings(
    "ignore::RuntimeWarning",
    "ignore:As of SciPy:FutureWarning",
    "ignore:p-value (capped|floored)|Parameter `variant`|scipy.stats.shapiro|`kurtosistest`",
    "ignore:Exact p-value calculation|Ties preclude|Sample size too small",
    "ignore:.*undefined in",
)
NO_BRANCH = Route([()], buffers=False)
IS_OLD = np.lib.NumpyVersion(scipy.__version__) < "1.17.0"
ORDINARY = 5


def dotted(name):
    return f"scipy.{name}" if "." in name else f"scipy.stats.{name}"


def calls_of(name):
    """Functions of one vector, whose halves are the two samples."""
    module, _, last = dotted(name).rpartition(".")
    function = getattr(importlib.import_module(module), last, None)
    if function is None:
        pytest.skip(f"this SciPy has no {name}")

    def call(arguments, options, pick):
        return lambda z: pick(function(*arguments(z[: z.size // 2], z[z.size // 2 :]), **options))

    return [(call(*parts), parts[1]) for parts in CALLS[name]]


def samples(n):
    """First ordinary ones, continuous and tied, and then those with something wrong."""
    rng = np.random.default_rng(n)
    continuous, tied = rng.exponential(size=(2, 2 * n)), rng.integers(1, 12, (2, 2 * n)) / 4
    resampled = np.tile(continuous[0], 2).reshape(2, -1)[:, rng.integers(n, size=n)].ravel()
    resampled[n:] = rng.choice(continuous[1], n)
    spoilt = np.tile(continuous[0], (7, 1))
    spoilt[:4, n // 2], spoilt[4, -1] = (np.nan, np.inf, 0, -1), np.nan
    spoilt[5, :n], spoilt[6] = 0.1, 0.7
    return np.vstack([continuous, tied, resampled, spoilt])


def compare(function, rows, backend="numpy", message=""):
    """Which rows the recording keeps. In those SciPy must give the same, and raise nothing."""
    ((values, kept),) = on_backend(backend, [function], rows, [NO_BRANCH])
    if kept.any():
        expected = by_python(function, rows[kept])
        np.testing.assert_allclose(values[kept], expected, 1e-9, 1e-12, err_msg=message)
    return kept


def is_refused_by_old_scipy(function, options, x):
    if not IS_OLD:
        return False
    try:
        function(x)
    except (TypeError, ValueError):
        return True
    return options.get("center") == "trimmed"


def test_every_form_is_exercised():
    listed = {name for module in equivalents.STATISTICS for name in module.FORMS}
    assert listed == set(map(dotted, CALLS))


@pytest.mark.parametrize("name", CALLS)
def test_each_option_gives_scipys_value(name):
    rows = samples(23)
    for function, options in calls_of(name):
        if not is_refused_by_old_scipy(function, options, rows[0]):
            assert compare(function, rows, message=str(options))[:ORDINARY].all(), options


@pytest.mark.parametrize("name", CALLS)
def test_tiny_samples_give_scipys_value_or_are_left_to_it(name):
    function, _ = calls_of(name)[0]
    for n in 1, 2, 3, 5:
        with contextlib.suppress(Unrecordable):
            compare(function, samples(n)[1:4], message=f"n = {n}")


@pytest.mark.parametrize("name", CALLS)
def test_a_simulation_runs_the_recording(name):
    function = gr.statistic(calls_of(name)[0][0], sort=False)
    assert gr.sampling_distribution(function, 60, "exponential", n_resamples=50, rng=1).run.recorded


@pytest.mark.parametrize(
    ("function", "n"),
    [
        *((lambda x: stats.shapiro(x), n) for n in (5, 6, 11, 12, 2000)),
        *((lambda x: stats.differential_entropy(x), n) for n in (10, 11, 1000, 1001)),
        (lambda x: stats.kendalltau(x[::2], x[1::2] + x[::2])[0], 2 * 1025),
        (lambda x: stats.mannwhitneyu(x[:9], x[9:]), 18),
        (lambda x: stats.wilcoxon(x - 1), 51),
    ],
)
def test_the_sizes_at_which_methods_change(function, n):
    assert compare(function, samples(n)[:2, :n]).all()


@pytest.mark.parametrize("n", [3, 30, 600])
def test_small_p_values_keep_their_digits(n):
    def tails(x):
        shifted = x[:n], x[n:] + x[0], x[n:] ** 2
        tests = stats.ttest_ind(*shifted[:2]), stats.f_oneway(*shifted), stats.kruskal(*shifted)
        return np.log([test.pvalue for test in tests])

    rows = np.tile(samples(n)[0], (12, 1))
    rows[:, 0] = np.geomspace(0.1, 40, 12) / np.sqrt(n)
    assert compare(tails, rows).all()


def test_every_backend_ranks_and_sums_alike(backend):
    def several(z):
        x, y = z[:9], z[9:]
        return stats.kendalltau(x, y)[0], *stats.ttest_ind(x, y), *stats.mannwhitneyu(x, y)

    assert compare(several, samples(9), backend)[:ORDINARY].all()


def unpacks(x):
    t, p = stats.ks_2samp(x[:9], x[9:])
    return t if isinstance(p, float) else 0


def asks_what_it_got(x):
    result = stats.kstest(x, stats.norm(1, 2).cdf)
    return len(result) * (result[0] if isinstance(result, tuple) else 0)


@pytest.mark.parametrize(
    "function",
    [
        stats.skew,
        stats.jarque_bera,
        unpacks,
        asks_what_it_got,
        lambda x: stats.kstest(x, "norm", args=(x.mean(), x.std())).statistic,
        lambda x: stats.gmean([x.min(), x.max(), 2]),
        lambda x: stats.tmean(x, (None, np.median(x))),
        lambda x: stats.ttest_ind(x[x > 0.7], x[x <= 0.7]).statistic,
        lambda x: stats.skew(x[x > 0.3]),
        lambda x: stats.sem(x > x.mean()),
        lambda x: stats.rankdata(x, "min") // 3 @ x,
    ],
)
def test_ways_of_calling(function):
    options = {"n_resamples": 60, "rng": 2}
    found = gr.sampling_distribution(function, 30, "exponential", **options)
    expected = by_python(function, gr.sample("exponential", 30, **options))
    assert found.run.recorded
    np.testing.assert_allclose(found.values.reshape(expected.shape), expected, 1e-9)


def test_replicates_with_nan_get_scipys_own_policy():
    def omitting(x):
        return stats.skew(np.sqrt(7 - x), nan_policy="omit")

    options = {"n_resamples": 1000, "rng": 3}
    rows = gr.sample("exponential", 12, **options)
    found = gr.sampling_distribution(omitting, 12, "exponential", **options)
    assert found.run.recorded and (rows > 7).any()
    np.testing.assert_allclose(found.values, by_python(omitting, rows).ravel(), 1e-9)


def swallows(x):
    try:
        return stats.ks_2samp(x[:9], x[9:]).pvalue < 0.05
    except Exception:
        return 0.0


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (swallows, "ks_2samp and uses its pvalue"),
        (lambda x: stats.ansari(x[:9], x[9:]), "ansari and uses its pvalue"),
        (lambda x: x[0] * stats.wilcoxon(x - 1)[1], "wilcoxon and uses its pvalue"),
        (lambda x: -np.log(stats.mannwhitneyu(x[:8], x[8:])[1]), "uses its pvalue"),
        (lambda x: stats.kstest(x, "expon").statistic_location, "its statistic_location"),
        (lambda x: stats.ttest_1samp(x, 0).confidence_interval()[0], "its confidence_interval"),
        (lambda x: stats.anderson(x, "logistic")[0], "dist='logistic'"),
        (lambda x: stats.gmean(x, dtype=np.float32), "a value of dtype"),
        (lambda x: stats.scoreatpercentile(x, 50, limit=(0, 1)), "a value of limit"),
        (lambda x: stats.pearsonr(x, x**2, method=stats.PermutationMethod())[0], "of method"),
        (lambda x: stats.ttest_1samp(x, 0, keepdims=True)[0], "keepdims=True"),
        (lambda x: stats.skew(x.reshape(2, -1)), r"shape \(2, 9\)"),
        (lambda x: stats.zmap(x, np.ma.masked_less([0.0, 1, 2], 1)), "masked array"),
        (lambda x: stats.boxcox(x)[1], "without lmbda"),
    ],
)
def test_what_is_not_reproduced_declines(function, cause):
    with pytest.raises(Unrecordable, match=f"^it calls .*{cause}"):
        on_backend("numpy", [function], samples(9), [NO_BRANCH])
