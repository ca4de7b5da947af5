"""A user's function gets its own answer: from a recording that is exact, or from itself."""

import contextlib
import math
import os
import subprocess
import sys
import warnings
from collections.abc import Iterable

import numpy as np
import pytest
from random_functions import SIZE, random_function
from recordings import by_python, is_real, on_backend, route_of

import gpurel as gr
from gpurel._backends import choice
from gpurel._recording.call import PLAIN_SUMMARIES

OPTIONS = {"n_resamples": 1000, "rng": 1}
SAMPLES = gr.sample("exponential", 20, **OPTIONS)
pytestmark = pytest.mark.filterwarnings("ignore:.*undefined in", "ignore::RuntimeWarning")


def outcomes(function, samples):
    """Each row's value, with None where Python raises an error."""
    found = []
    for x in samples:
        try:
            values = np.array(function(x.copy()), float)
        except (TypeError, ValueError, ArithmeticError, IndexError):
            values = None
        found.append(values)
    return found


def check_random_functions(backend, seeds):
    samples, cases, valid = 3 * gr.sample("exponential", SIZE, n_resamples=16, rng=2), [], 0
    for function, text in map(random_function, seeds):
        expected = outcomes(function, samples)
        if sum(values is None for values in expected) > 1:
            continue
        valid += 1
        with contextlib.suppress(Exception):
            cases.append((function, route_of(function, SIZE, 3.0), text, expected))
    assert len(cases) > 0.7 * valid > 0.3 * len(seeds)
    functions, routes, texts, expected = zip(*cases, strict=True)
    found = on_backend(backend, functions, samples, routes)
    assert np.mean([kept for _, kept in found]) > 0.9
    for text, wanted, (values, kept) in zip(texts, expected, found, strict=True):
        for row in np.flatnonzero(kept):
            assert wanted[row] is not None, f"A guard is missing in\n{text}"
            np.testing.assert_array_equal(values[row], wanted[row], err_msg=text)


def test_random_functions_agree_with_numpy_or_are_declined(backend):
    check_random_functions(backend, range(500 if backend in ("numpy", "native") else 40))


@pytest.mark.slow
@pytest.mark.parametrize("first", [1000, 4000])
def test_many_more_random_functions(first):
    check_random_functions(choice.on_cpu().name, range(first, first + 3000))


def through_a_view(x):
    y = x[:]
    y[y > 6] = 6
    return x.mean()


def through_a_slice(x):
    x[1:] -= x[0]
    tail = x[10:]
    x *= 2
    return tail.sum()


EXACT = [
    *PLAIN_SUMMARIES,
    lambda x: np.diff((x > 1) & (x < 8)).sum() + x[0],
    lambda x: np.dot(x > 4, x > 4),
    lambda x: np.max(x > 4) + np.max(x > 1),
    lambda x: (abs(x > 4) + abs(x > 1)).sum(),
    lambda x: np.stack([x[0] < 1, x[-1] > 4]) + np.stack([x[1] < 1, x[-2] > 4]),
    lambda x: np.median(np.sqrt(6 - x)),
    lambda x: np.quantile(np.sqrt(6 - x), [0.1, 0.75]),
    through_a_view,
    through_a_slice,
    lambda x: np.minimum(x, 7).mean() if isinstance(x, np.ndarray) else x.mean(),
    lambda x: np.floor(np.log10(1000 * np.ceil(x))).sum(),
    lambda x: np.hypot(x * 1e200, 1e199).mean() / 1e200,
    lambda x: np.floor(np.cbrt(np.ceil(x) ** 3)).sum() + np.floor(np.exp2(np.ceil(x))).sum(),
    lambda x: np.min(np.sqrt(6 - x)),
    lambda x: np.max(np.sqrt(6 - x)),
    lambda x: np.sum(x / x.max() == 1),
    lambda x: np.isinf(np.log(np.exp(-800 * np.floor(x)))).sum(),
    lambda x: np.floor(np.log2(np.ceil(x * 8))).sum(),
    lambda x: 1 / -np.sum(x > 6),
    lambda x: np.sum(x // 0.1) + np.sum(np.ceil(10 * x) // 3) + np.sum(x % 0.3),
    lambda x: (x > 1).astype(np.int8).sum() % 3,
]


def test_types_views_and_nan_are_kept(backend):
    found = on_backend(backend, EXACT, SAMPLES)
    for number, (function, (values, kept)) in enumerate(zip(EXACT, found, strict=True)):
        assert kept.all()
        expected = by_python(function, SAMPLES)
        np.testing.assert_allclose(values, expected, rtol=1e-12, err_msg=f"function {number}")


@pytest.mark.parametrize("function", EXACT)
def test_they_pass_the_check_too(function):
    assert gr.sampling_distribution(function, 20, "exponential", **OPTIONS).run.recorded


def swallowing(x):
    try:
        if np.i0(x[-1]) > 150:
            return 0.0
    except Exception:
        pass
    return x.mean()


def raising(x):
    try:
        with np.errstate(invalid="raise"):
            return np.sqrt(9 - x).sum()
    except FloatingPointError:
        return 0.0


def unmasking(x):
    return np.minimum(x, 7).mean() if is_real(x) else x.mean()


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (swallowing, "calls i0"),
        (raising, "floating-point errors"),
        (unmasking, "other values"),
        (lambda x: 1.0 * isinstance(max(0, x[10] - 0.3), int), "type of a number"),
        (lambda x: x.mean() if hasattr(x, "tobytes") else 0.0, "tobytes"),
        (lambda x: np.ceil(x[-1]) // 0.1, "often meets"),
        (lambda x: ((x * 50).astype(np.uint8) + 100).sum(), "uint8"),
        (lambda x: x.astype(np.float32).sum(), "float32"),
        (lambda x: np.sum(x, dtype=int), "dtype=int64"),
    ],
)
def test_the_rest_are_declined(function, cause):
    with pytest.warns(gr.GpurelWarning, match=cause):
        result = gr.sampling_distribution(function, 20, "exponential", **OPTIONS)
    np.testing.assert_allclose(result.values, by_python(function, SAMPLES)[:, 0], rtol=1e-12)


def turning_warnings_into_errors(x):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        try:
            return np.sqrt(7 - x).sum()
        except Exception:
            return -1.0


def catching(x):
    try:
        return np.sqrt(7 - x).sum()
    except (FloatingPointError, ValueError):
        return -1.0


@pytest.mark.parametrize(
    ("function", "invalid"), [(turning_warnings_into_errors, "warn"), (catching, "raise")]
)
def test_floating_point_errors_reach_a_function_that_acts_on_them(function, invalid):
    with np.errstate(invalid=invalid), pytest.warns(gr.GpurelWarning, match="floating-point"):
        result = gr.sampling_distribution(function, 20, "exponential", **OPTIONS)
    np.testing.assert_array_equal(result.values == -1, SAMPLES[:, -1] > 7)
    assert (result.values == -1).any()


def test_one_that_silences_them_is_recorded():
    def quiet(x):
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", category=RuntimeWarning)
            return np.log(x).sum()

    assert gr.sampling_distribution(quiet, 20, "exponential", **OPTIONS).run.recorded


def cut_short(make):
    def function(x):
        values = make([max(0, x[10] - 0.35)] * 2)  # of integers, where max gives 0
        values[0] = 0.5
        return values.sum()

    return function


def matching(x):
    match math.isclose(x[10], 0.7, abs_tol=0.002):
        case True:
            return 1.0
    return 0.0


@pytest.mark.parametrize(
    "function",
    [
        lambda x: 1.0 * ((abs(float(x[10]) - 0.7) < 0.002) is True),
        lambda x: 1.0 * (bool(abs(x[10] - 0.7) > 0.002) is False),
        lambda x: 1.0 * ((x[10] > 0.7) is True),
        matching,
        lambda x: x[0] if isinstance(x[0], Iterable) or hasattr(x.mean(), "__len__") else x[1],
        cut_short(lambda values: np.array(values)),
        cut_short(lambda values: np.zeros_like(np.array(values) * 2)),
    ],
)
def test_python_s_own_types_are_kept(function):
    samples = gr.sample("exponential", 20, n_resamples=5000, rng=1)
    result = gr.sampling_distribution(function, 20, "exponential", n_resamples=5000, rng=1)
    assert result.run.recorded
    np.testing.assert_allclose(result.values, by_python(function, samples)[:, 0], rtol=1e-12)


def test_a_position_beyond_the_sample_raises_its_error():
    def next_after(x):
        try:
            return x[np.searchsorted(x, 1.5)]
        except IndexError:
            return -1.0

    result = gr.sampling_distribution(next_after, 20, "exponential", **OPTIONS)
    assert result.run.recorded and (result.values == -1).any()
    np.testing.assert_array_equal(result.values, by_python(next_after, SAMPLES)[:, 0])


def test_every_law_is_checked():
    def largest(x):
        return np.minimum(x[-1], 50) if is_real(x) else x[-1]

    statistic = gr.statistic(largest, null="exponential:scale=1")
    with pytest.warns(gr.GpurelWarning, match="other values"):
        table = gr.accuracy(statistic, ["exponential", "lognormal:9"], 20, true_value=0, **OPTIONS)
    assert table["mean"].max() <= 50


def test_scipys_array_api_mode_changes_nothing():
    script = (
        "import gpurel, scipy.special as s; f = lambda x: s.xlogy(x, x).sum(); "
        "assert gpurel.sampling_distribution(f, 9, 'uniform', n_resamples=9, rng=1).run.recorded"
    )
    subprocess.run(
        [sys.executable, "-c", script], env=os.environ | {"SCIPY_ARRAY_API": "1"}, check=True
    )
