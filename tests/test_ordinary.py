"""Python as people write it is recorded unchanged, and gives its own values."""

import builtins
import collections
import functools
import linecache
import math
import re
import threading

import numpy as np
import ordinary_functions
import pandas as pd
import pytest
import scipy.optimize
import scipy.stats
from helpers import need
from ordinary_functions import CORPUS
from recordings import by_python, on_backend

import gpurel as gr
from gpurel._recording.control import branches

OPTIONS = {"n_resamples": 300, "rng": 1}
LAW, N = "weibull:1.5", 20
SAMPLES = gr.sample(LAW, N, **OPTIONS)


def own_values(function, law=LAW, n=N, **options):
    options = OPTIONS | options
    result = gr.sampling_distribution(function, n, law, **options)
    expected = by_python(function, gr.sample(law, n, n_resamples=options["n_resamples"], rng=1))
    np.testing.assert_allclose(result.values.reshape(expected.shape), expected, 1e-9, 1e-12)
    return result


@pytest.mark.parametrize("name", CORPUS)
def test_it_is_recorded(name):
    assert own_values(CORPUS[name]).run.recorded


@pytest.mark.parametrize("step", [5, pytest.param(1, marks=pytest.mark.slow)])
def test_every_backend_gives_its_values(backend, step):
    samples = gr.sample("exponential", 8, n_resamples=50, rng=1)
    functions = list(CORPUS.values())[::step]
    for function, (values, kept) in zip(
        functions, on_backend(backend, functions, samples), strict=True
    ):
        assert kept.mean() > 0.8
        np.testing.assert_allclose(values[kept], by_python(function, samples[kept]), 1e-9, 1e-12)


@pytest.mark.filterwarnings("ignore::gpurel.GpurelWarning", "ignore::RuntimeWarning")
@pytest.mark.parametrize("name", list(CORPUS)[::3])
def test_resamples_and_their_jackknife_get_its_values(name):
    data, function, options = SAMPLES[0], CORPUS[name], {"n_resamples": 200, "rng": 1}
    found = gr.bootstrap(data, function, **options)
    expected = gr.bootstrap(data, lambda x: x.tobytes() and function(x), **options)
    assert not expected.run.recorded
    np.testing.assert_allclose(
        found.bootstrap_distribution, expected.bootstrap_distribution, 1e-9, 1e-12
    )
    np.testing.assert_allclose(found.confidence_interval, expected.confidence_interval, 1e-7, 1e-9)


def rarely_unrecordable(x):
    return float(np.i0(x[-1])) if x[-1] > 4 else x.mean() / x[-1]


def test_strays_are_computed_by_the_function_itself(backend):
    result = own_values(rarely_unrecordable, n_resamples=3000, backend=backend)
    assert result.run.recorded and 0 < np.mean(result.values > 1) < 0.02


@pytest.mark.parametrize("options", [{"batch": 7}, {"batch": 1000, "workers": 2}, {"workers": 1}])
def test_batches_and_threads_change_no_stray(options):
    def run(**more):
        return gr.sampling_distribution(
            rarely_unrecordable, N, LAW, n_resamples=9000, rng=1, **more
        )

    np.testing.assert_array_equal(run(**options).values, run().values)


@pytest.mark.filterwarnings("ignore:.*unit of time", "ignore:.*cannot be recorded")
def test_tables_count_strays_too(backend):
    def table(function):
        statistic = gr.statistic(function, tail="upper", null=LAW)
        options = {"n_resamples": 20_000, "rng": 1, "backend": backend}
        return gr.critical_values([statistic, "gini"], N, alpha=[0.05, 0.002], **options)

    found, expected = (
        table(rarely_unrecordable),
        table(lambda x: x.tobytes() and rarely_unrecordable(x)),
    )
    assert found.attrs["run"].recorded and not expected.attrs["run"].recorded
    numbers = [t.select_dtypes("number") for t in (found, expected)]
    assert numbers[0].filter(regex="value|critical").max().max() > 10  # only strays lie that high
    np.testing.assert_allclose(*numbers, rtol=1e-9)


def test_an_input_check_raises_when_a_replicate_fails_it():
    def checked(x):
        if x[-1] > 5.3:
            raise OverflowError("too long a life")
        return x.mean()

    assert own_values(checked, n_resamples=100).run.recorded
    with pytest.raises(OverflowError, match="too long a life"):
        gr.sampling_distribution(checked, N, LAW, n_resamples=100_000, rng=1)


def test_guards_that_often_fail_do_not_count_as_recorded():
    def often(x):
        return float(np.i0(x[-1])) if x[-1] > 2.5 else x.mean()

    with pytest.warns(gr.GpurelWarning, match="calls i0"):
        assert not own_values(often).run.recorded


def test_strays_that_few_trials_missed_are_noticed_in_the_run():
    def first_digit(x):  # long samples get few trials, and those cannot take all ten paths
        return [x[k] for k in range(10)][int(x[-1] * 1e4) % 10]

    with pytest.warns(gr.GpurelWarning, match=r"line \d+, because .*too many paths"):
        assert not own_values(first_digit, n=20_000, n_resamples=200).run.recorded


@pytest.mark.parametrize("library", ["numpy", "jax.numpy", "array_api_strict"])
def test_rows_of_the_user_s_own_arrays_may_stray(library):
    xp, statistic = need(library), gr.statistic(rarely_unrecordable)
    for rows in (SAMPLES[:9] / 9, 2 * SAMPLES[:9]):
        found = np.from_dlpack(statistic(xp.asarray(rows)))
        np.testing.assert_allclose(found, by_python(rarely_unrecordable, rows)[:, 0], rtol=1e-5)


def test_nothing_is_patched_while_it_is_recorded():
    def originals():
        return (
            np.asarray,
            math.log,
            builtins.max,
            ordinary_functions.np,
            vars(ordinary_functions.Test)["scaled"],
        )

    before, seen = originals(), set()

    class Watcher(threading.Thread):  # a subclass of the library's is not copied
        def run(self):
            seen.add(originals())

    def watched(x):
        watcher = Watcher()
        watcher.start()
        watcher.join()
        return CORPUS["callable_object"](x)

    seen.add(before)
    assert own_values(watched).run.recorded
    assert seen == {before} and ordinary_functions.Test.__subclasses__() == [
        ordinary_functions.Atkinson
    ]


def test_a_cache_keeps_real_arrays():
    cache = {}

    def weighted(x):
        if len(x) not in cache:
            cache[len(x)] = np.arange(len(x))
        terms = np.zeros(len(x))
        terms[:] = cache[len(x)] * x
        return terms.sum()

    assert own_values(weighted).run.recorded and type(cache[N]) is np.ndarray


def test_an_arm_with_an_effect_is_not_joined():
    def with_effects(x):
        stack, counts, total = list(range(99)), collections.defaultdict(int), 0
        for k in range(0, len(x), 2):
            if x[k] > 1:
                total += stack.pop()
            if x[k] > 1:
                counts[k] += 1
        return total + 1000 * len(counts)

    assert own_values(with_effects).run.recorded


@pytest.mark.filterwarnings("ignore:.*cannot be recorded")
def test_a_name_that_only_a_branch_sets_stays_unset():
    def last_large(x):
        for value in x:
            if value > 1.6:
                last = value
        return last

    with pytest.raises(UnboundLocalError):
        gr.sampling_distribution(last_large, N, LAW, n_resamples=3000, rng=1)


PAIRS = """
def pairs(x):
    count = 0
    for a in x[::2]:
        for b in x[::2]:
            if a > 2 * b:
                count += 1
    return count
"""


def test_joins_need_the_source_that_was_run(tmp_path):
    path, scope = tmp_path / "own.py", {}
    path.write_text(PAIRS)
    exec(compile(PAIRS, path, "exec"), scope)
    assert own_values(scope["pairs"]).run.recorded
    path.write_text(PAIRS.replace("2 * b", "2.000001 * b"))
    linecache.checkcache()
    with pytest.warns(gr.GpurelWarning, match=r"own.py, line 6, because .* too many paths"):
        assert not own_values(scope["pairs"]).run.recorded


def test_a_recording_is_bounded(monkeypatch):
    monkeypatch.setattr(branches, "MOST_OPERATIONS", 500)
    with pytest.warns(gr.GpurelWarning, match="too many steps"):
        own_values(lambda x: sum(abs(a - b) for a in x for b in x))


def helper_with_a_fit(x):
    return scipy.stats.weibull_min.fit(x, floc=0)[0]


def test_the_warning_gives_the_line_the_cause_and_a_rewrite():
    line = helper_with_a_fit.__code__.co_firstlineno + 1
    text = rf"at {re.escape(__file__)}, line {line}, because it calls .*fit.*gpurel.find_root"
    with pytest.warns(gr.GpurelWarning, match=text) as caught:
        own_values(functools.partial(lambda x: 2 * helper_with_a_fit(x)), n_resamples=3)
    assert len(caught) == 1


def sorting_a_list(x):
    distances = [abs(t - 1) for t in x]
    distances.sort()
    return distances[3]


def overflowing(x):
    try:
        return min(1.0, math.exp(250 * x[-1]))
    except OverflowError:
        return 0.0


@pytest.mark.parametrize(
    ("function", "text"),
    [
        (sorting_a_list, "sorts a list in place.*use sorted"),
        (overflowing, "math.exp"),
        (lambda x: math.nextafter(x[0], 1), r"needs real ones \(write that step"),
        (lambda x: scipy.optimize.fsolve(lambda t: t - x.mean(), 1)[0], "fsolve.*brentq"),
        (lambda x: pd.Series(x).skew(), "pandas.Series.skew .*NumPy array"),
        (lambda x: len(collections.Counter(x)), "collections.Counter .*np.unique"),
        (lambda x: scipy.stats.binom.cdf(3, 20, x[0] / 9), "scipy.stats.binom.cdf "),
        (lambda x: scipy.stats.kstest(x, "expon").pvalue, "pvalue.*run_test"),
    ],
)
def test_the_warning_names_what_the_user_wrote(function, text, capfd):
    with pytest.warns(gr.GpurelWarning, match=rf"test_ordinary.py, line \d+, because .*{text}"):
        own_values(function, n_resamples=100)
    assert not capfd.readouterr().err
