"""What `gpurel.scipy.stats` is as a module, and what its four functions share."""

import dataclasses
import inspect
import pickle
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
import scipy.stats
from helpers import ROOT, need
from scipy_helpers import X, Y, gap

import gpurel.scipy.stats
from gpurel._recording import recorder
from gpurel.scipy import stats

NAMES = "bootstrap", "permutation_test", "monte_carlo_test", "power"
GENERATOR = np.random.default_rng(1)
LONG = GENERATOR.normal(size=400)


def first(*samples, axis):
    """It lies between 0 and 1, so it serves as a p-value too."""
    return 1 / (1 + samples[0][..., 0] ** 2)


def unrecorded(*samples, axis):
    return first(np.ascontiguousarray(samples[0]).view(float), axis=axis)


def call(name, statistic, x=X, module=stats, rvs=None, **options):
    rvs = rvs or np.random.default_rng(1).normal
    args = {
        "bootstrap": ((x,), statistic),
        "permutation_test": ((x, Y), statistic),
        "monte_carlo_test": (x, rvs, statistic),
        "power": (statistic, rvs, x.size),
    }
    seed = {"random_state": 1} if name in ("bootstrap", "permutation_test") else {}
    return getattr(module, name)(*args[name], **seed, **options)


def test_other_names_are_scipys():
    imported = {}
    exec("from gpurel.scipy.stats import *", imported)
    assert gpurel.scipy.stats is stats
    assert set(scipy.stats.__all__) <= set(dir(stats)) & set(imported)
    differing = {n for n in scipy.stats.__all__ if imported[n] is not getattr(scipy.stats, n)}
    assert differing == set(NAMES)
    assert not hasattr(stats, "no_such_name")
    assert not hasattr(stats, "__path__")


@pytest.mark.parametrize("name", NAMES)
def test_arguments_and_defaults_are_scipys(name):
    ours, theirs = (
        {key: (p.kind, p.default) for key, p in inspect.signature(function).parameters.items()}
        for function in (getattr(stats, name), getattr(scipy.stats, name))
    )
    assert theirs.items() <= ours.items()
    assert ours.keys() - theirs.keys() - {"rng"} == {"backend", "workers", "progress"}


@pytest.mark.parametrize("name", NAMES)
def test_results_have_scipys_fields_and_can_be_pickled(name):
    ours, theirs = (call(name, first, module=m, n_resamples=200) for m in (stats, scipy.stats))
    copy = pickle.loads(pickle.dumps(ours))
    assert (repr(copy), copy.run) == (repr(ours), ours.run)
    assert type(ours).__name__ == type(theirs).__name__
    found, expected = (
        {key: (isinstance(v, np.generic), np.shape(v)) for key, v in dataclasses.asdict(r).items()}
        for r in (ours, theirs)
    )
    assert list(found.items()) == list(expected.items())


def test_a_result_says_why_its_statistic_was_not_recorded():
    def tenth(x):
        return np.partition(x, 9)[9]

    run = stats.bootstrap((LONG,), tenth, n_resamples=500, method="basic").run
    assert not run.recorded
    assert f"line {tenth.__code__.co_firstlineno + 1}" in run.cause
    assert "use np.sort" in run.cause


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("statistic", [first, unrecorded])
def test_progress_reaches_its_total(name, statistic):
    seen = []
    result = call(name, statistic, LONG, n_resamples=1500, progress=lambda *x: seen.append(x))
    assert result.run.recorded == (statistic is first)
    assert {total for _, total in seen} == {1500}
    assert seen[-1] == (1500, 1500)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("statistic", [first, unrecorded])
def test_ctrl_c_stops_a_run(name, statistic):
    def interrupt(done, total):
        seen.append(done)
        raise KeyboardInterrupt

    seen = []
    with pytest.raises(KeyboardInterrupt):
        call(name, statistic, LONG, n_resamples=10**6, progress=interrupt, workers=2)
    assert max(seen) < 10**5


def test_ctrl_c_is_not_taken_for_a_failure_to_record():
    def statistic(x, axis):
        if x.ndim == 1:  # only while it is recorded
            raise KeyboardInterrupt
        return first(x, axis=axis)

    with pytest.raises(KeyboardInterrupt):
        call("power", statistic, LONG)


def test_a_statistic_with_a_state_sees_each_resample_once():
    def statistic(x):
        seen.append(x.mean())
        return seen[-1]

    seen = []
    result = stats.bootstrap((X,), statistic, n_resamples=600, method="percentile")
    assert seen == result.bootstrap_distribution.tolist()


def test_numpy_may_be_set_to_raise():
    with np.errstate(divide="raise"), pytest.raises(FloatingPointError):
        stats.bootstrap((X,), lambda x: 1 / np.ptp(x[:3]), n_resamples=5000, rng=1)


def test_strays_of_a_vectorized_statistic_are_computed_in_batches(monkeypatch):
    def statistic(x, axis):
        return stats.skew(x, axis=axis)

    monkeypatch.setattr(recorder, "one_by_one", None)
    options = {"n_resamples": 15_000, "rng": 1}
    data = (np.append(np.zeros(16), [1, 2, 3, 5]),)  # one resample in ninety is constant
    with pytest.warns(stats.DegenerateDataWarning):
        result = stats.bootstrap(data, statistic, **options)
    assert result.run.recorded
    assert np.isnan(result.bootstrap_distribution).mean() == pytest.approx(0.8**20, abs=0.004)


def own_rvs(size):
    return GENERATOR.random(size)


@pytest.mark.parametrize(
    ("name", "rvs"), [*((name, None) for name in NAMES), ("monte_carlo_test", own_rvs)]
)
@pytest.mark.parametrize("statistic", [first, unrecorded])
def test_memory_is_bounded_without_batch(name, rvs, statistic):
    need("gpurel._native")
    count = 30_000
    call(name, statistic, LONG, rvs=rvs, n_resamples=1000)  # which imports and tabulates
    tracemalloc.start()
    try:
        call(name, statistic, LONG, rvs=rvs, n_resamples=count, workers=2)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < count * LONG.nbytes / 5


def test_samples_of_a_statistic_that_is_not_vectorized_have_a_common_type():
    def statistic(x, y):
        return x.dtype == y.dtype == float

    assert stats.bootstrap(([1, 2], Y), statistic, method="percentile").bootstrap_distribution.all()


def test_long_samples():
    x = np.arange(300_000.0)
    result = stats.permutation_test((x[::2], x[1::2]), gap, n_resamples=9, rng=1)
    assert result.null_distribution.std() == pytest.approx(2 * x.std() / x.size**0.5, rel=0.7)


@pytest.mark.slow
def test_a_type_checker_knows_the_four_and_allows_the_others(tmp_path):
    need("mypy")
    script = tmp_path / "script.py"
    script.write_text(
        "import numpy as np\n"
        "from gpurel.scipy import stats\n"
        "from gpurel.scipy.stats import bootstrap, norm\n"
        "low: float = bootstrap(([1, 2, 3],), np.mean, rng=1).confidence_interval.low\n"
        "stats.monte_carlo_test([1, 2], norm.rvs, stats.skew).p_value\n"
    )
    command = [sys.executable, "-m", "mypy", "--cache-dir", tmp_path, script]
    output = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    (error,) = [line for line in output.splitlines() if "script.py" in line]
    assert 'has no attribute "p_value"' in error
