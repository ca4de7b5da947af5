"""SciPy's solvers inside users' functions: recorded, and with SciPy's own values."""

import contextlib
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from refits import own_values, score, simulated, slope
from scipy import optimize

import gpurel as gr
from gpurel._program.traced import Unrecordable
from gpurel._recording.equivalents.optimize import FORMS


def bend(k, x):
    return 2 / k**3  # a part of the second derivative, which is enough to change the steps


# At loose tolerances, any other algorithm or stopping rule would be off in the third digit.
SOLVES = {
    "brentq": lambda x: optimize.brentq(score, 0.1, 30, x, xtol=0.05),
    "closure": lambda x: optimize.brentq(lambda k: score(k, x), a=30, b=0.1),
    "brenth": lambda x: optimize.brenth(score, 0.1, 30, (x,), rtol=0.05),
    "bisect": lambda x: optimize.bisect(score, 0.1, 30, args=(x,), xtol=0.01),
    "newton": lambda x: optimize.newton(score, 1, slope, (x,), tol=0.05),
    "halley": lambda x: optimize.newton(score, 1, slope, (x,), rtol=0.05, fprime2=bend),
    "secant": lambda x: optimize.newton(score, 1 / np.log(x).std(), args=(x,), tol=0.05),
    "full": lambda x: optimize.newton(score, 1, args=(x,), x1=0.9, full_output=True)[1].root,
    "scalar": lambda x: optimize.root_scalar(score, x, bracket=[0.1, 30], xtol=0.05).root,
    "scalar newton": lambda x: optimize.root_scalar(score, x, x0=1, fprime=slope, xtol=0.1).root,
    "del2": lambda x: optimize.fixed_point(lambda v: np.sqrt(v + x[0]), 1, xtol=0.05),
    "vector": lambda x: optimize.fixed_point(
        lambda v: np.sqrt(v + x), x, xtol=0.01, method="iteration"
    ),
}


@pytest.mark.parametrize("name", SOLVES)
def test_solvers_give_scipys_values(name):
    own_values(SOLVES[name], rtol=1e-9, count=40)


@pytest.mark.parametrize("name", ["closure", "full"])
def test_float32_reaches_the_default_tolerances(name, monkeypatch):
    monkeypatch.setattr("gpurel._engine.guards.Guards._mend", None)  # no replicate may stray
    own_values(SOLVES[name], rtol=1e-4, count=100, dtype="float32")


def no_sign_change(x):
    try:
        return optimize.brentq(score, 0.1, 3.7, (x,))
    except ValueError:
        return -1.0


def too_few_steps(x):
    found = optimize.root_scalar(score, (x,), x0=1, fprime=slope, maxiter=7)
    return found.root if found.converged else -1.0


def zero_slope(x):
    with contextlib.suppress(RuntimeError):
        return optimize.newton(lambda v: v * v - x[0], 9, lambda v: 2 * v * (v > 0.16))
    return -1.0


@pytest.mark.parametrize("function", [no_sign_change, too_few_steps, zero_slope])
def test_scipy_itself_gets_the_replicates_in_which_it_fails(function):
    found, expected = simulated(function, 300)
    assert found.run.recorded and (expected == -1).any()
    np.testing.assert_allclose(found.values, expected, rtol=1e-9)


def test_a_count_of_steps_is_not_made_up():
    def steps(x):
        return optimize.root_scalar(score, x, bracket=(0.1, 30)).iterations

    with pytest.warns(gr.GpurelWarning, match="reads iterations"):
        own_values(steps, recorded=False, count=10)


@given(
    st.sampled_from(["brentq", "brenth", "bisect", "newton"]),
    st.lists(st.integers(-9, 9), min_size=2, max_size=5),
    st.floats(-4, 0),
    st.floats(0.1, 4),
    st.sampled_from([1e-12, 1e-3, 0.3]),
    st.sampled_from([1, 4, 8, 100]),
)
def test_scipys_value_or_none(name, terms, a, b, tolerance, maxiter):
    def f(v):
        return np.polyval(terms, v) + 9 * v**5

    options = {"x1": b, "tol": tolerance} if name == "newton" else {"b": b, "xtol": tolerance}
    ours = FORMS[f"scipy.optimize.{name}"]
    try:
        with warnings.catch_warnings(action="error"):
            expected = getattr(optimize, name)(f, a, maxiter=maxiter, **options)
    except (ValueError, RuntimeError, RuntimeWarning):
        with pytest.raises(Unrecordable), np.errstate(all="ignore"):
            ours(f, a, maxiter=maxiter, **options)
    else:
        assert ours(f, a, maxiter=maxiter, **options) == pytest.approx(expected, 1e-13, 1e-300)
