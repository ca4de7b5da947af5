"""The special functions against mpmath, and against NumPy and SciPy where a value is exact."""

import functools
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import mpmath as mp
import numpy as np
import pytest
import scipy.special as sc
from helpers import ROOT

from gpurel._backends import choice
from gpurel._engine.arrays import apply
from gpurel._engine.job import Job
from gpurel._program import build, special
from gpurel._program.graph import ancestors
from gpurel._program.traced import Traced

DTYPES = ["float64", "float32"]
COMPILED = [pytest.param(name, marks=pytest.mark.slow) for name in ("jax", "emulated cupy", "cupy")]
quick_unless_compiled = pytest.mark.parametrize(
    "backend", ["numpy", "native", *COMPILED], indirect=True
)


class Case(NamedTuple):
    exact: object
    ulps: float
    spans: list  # each is sampled evenly, and evenly in the logarithm if it has one sign
    floor: float = 0  # errors are in ulps of the result, or of this if it is larger


def log_ndtr(x):
    if x < -1e6:
        return -x * x / 2 - mp.log(-x * mp.sqrt(2 * mp.pi)) - 1 / x**2
    return mp.log(mp.ncdf(x)) if x < 0 else mp.log1p(-mp.ncdf(-x))


def ndtri(p):
    """Two of Newton's steps from SciPy's value."""
    if p > 0.5:
        return -ndtri(1 - p)
    x = mp.mpf(sc.ndtri_exp(float(mp.log(p))))
    for _ in range(2):
        x -= (mp.ncdf(x) - p) / mp.npdf(x)
    return x


def erfcx(x):
    return mp.erfc(x) * mp.exp(x * x) if x < 1e9 else 1 / (x * mp.sqrt(mp.pi))


def erfinv(y):
    return ndtri((1 + y) / 2) / mp.sqrt(2) if abs(y) > 1e-9 else y * mp.sqrt(mp.pi) / 2


def gammaln(x):
    return mp.loggamma(x).real


TINY, HUGE = 1e-323, 1e308
UNIT = [(-1, 1), (TINY, 1), (0.45, 0.6), (0.999, 1), (-1, -0.999)]
LINE = [(-3, 3), (TINY, HUGE), (-HUGE, -TINY)]
TURNS = [(-7, 7), (TINY, 1), (1, 6400), (-6400, -1)]
CASES = {
    "sin": Case(mp.sin, 3, TURNS),
    "cos": Case(mp.cos, 3, TURNS),
    "tan": Case(mp.tan, 5, TURNS),
    "arcsin": Case(mp.asin, 3, UNIT),
    "arccos": Case(mp.acos, 2, UNIT),
    "arctan": Case(mp.atan, 3, [*LINE, (0.8, 1.2)]),
    "arcsinh": Case(mp.asinh, 4, LINE),
    "arccosh": Case(mp.acosh, 4, [(1, 3), (1, 1.001), (1, HUGE)]),
    "arctanh": Case(mp.atanh, 4, UNIT),
    "erf": Case(mp.erf, 3, [(-7, 7), (TINY, 1), (0.8, 1.2)]),
    "erfc": Case(mp.erfc, 6, [(-7, 7), (TINY, 1), (0, 11), (9, 26.6)]),
    "erfcx": Case(erfcx, 5, [(-26, 26), (-3, 3), (TINY, HUGE)]),
    "ndtr": Case(mp.ncdf, 6, [(-9, 9), (-1, -TINY), (-15, 0), (-37.6, -13)]),
    "log_ndtr": Case(log_ndtr, 6, [(-4, 4), (-37, 37), (-1e200, -1), (-1e10, -1)]),
    "ndtri": Case(ndtri, 5, [(0, 1), (TINY, 0.1), (1e-3, 0.02), (0.499, 0.501), (0.9999, 1)]),
    "erfinv": Case(erfinv, 5, UNIT),
    "erfcinv": Case(lambda y: -ndtri(y / 2) / mp.sqrt(2), 5, [(0, 2), (TINY, 1)]),
    "gammaln": Case(gammaln, 6, [(0, 3), (3, 20), (0.99, 1.01), (1.99, 2.01), (TINY, HUGE)]),
    "gammaln below 0": Case(gammaln, 8, [(-5, 0), (-30, -5), (-1e6, -TINY)], floor=4),
    "gamma": Case(mp.gamma, 8, [(-9, 9), (-33, 35), (-170, 172), (TINY, 1)]),
    "digamma": Case(mp.digamma, 5, [(0, 3), (3, 20), (1.46, 1.463), (TINY, HUGE)]),
    "digamma below 0": Case(mp.digamma, 8, [(-5, 0), (-30, -5), (-1e6, -TINY)], floor=4),
    "log1p": Case(mp.log1p, 4, [(-1, 3), (-0.42, -0.39), (-1, -TINY)]),
    "log_expit": Case(lambda x: -mp.log1p(mp.exp(-x)), 3, [(-40, 40), (-800, 800)]),
}


def ufunc(name):
    name = name.split()[0]
    return getattr(np, name, None) or getattr(sc, name)


def run(backend, dtype, calls):
    """One program for all the calls, each a function and its arrays, to compile only once."""
    count = max(len(arrays[0]) for _, *arrays in calls)
    rows = np.array([np.resize(x, count) for _, *arrays in calls for x in arrays], dtype)
    inputs = [build.placeholder(1) for _ in rows]
    supply = map(Traced, inputs)
    outputs = [function(*(next(supply) for _ in arrays)).node for function, *arrays in calls]
    values = Job(choice.named(backend), outputs, inputs, dtype=dtype).values(0, count, rows)
    return [row[: len(arrays[0])] for row, (_, *arrays) in zip(values, calls, strict=True)]


def sampled(spans, dtype, count):
    rng, info, parts = np.random.default_rng(1), np.finfo(dtype), []
    for span in spans:
        low, high = np.sign(span) * np.clip(np.abs(span), info.smallest_subnormal, info.max)
        parts.append(rng.uniform(low, high, count))
        if min(span) > 0 or max(span) < 0:
            parts.append(
                np.sign(low) * np.exp(rng.uniform(*np.sort(np.log(np.abs([low, high]))), count))
            )
    return np.concatenate(parts).astype(dtype)


def exactly(function, *arrays):
    """Each value as the sum of two doubles."""
    with mp.workdps(40):
        values = [function(*map(mp.mpf, row)) for row in np.array(arrays, float).T.tolist()]
        return np.array([(float(v), float(v - float(v))) for v in values]).T


@functools.cache
def reference(name, dtype, count):
    x = sampled(CASES[name].spans, dtype, count)
    with np.errstate(all="ignore"):
        x = x[np.isfinite(ufunc(name)(x.astype(float))) | (abs(x) < 1e-300)]  # not at a pole
    return x, exactly(CASES[name].exact, x)


def flushes(backend, dtype):
    """XLA turns subnormal numbers into 0. So does CuPy in float32, whatever options it is given."""
    return backend == "jax" or (backend == "cupy" and dtype == "float32")


def worst_error(got, exact, backend, *arguments, floor=0):
    """In ulps. What overflows must be infinite."""
    head, rest = exact
    with np.errstate(all="ignore"):
        nearest = head.astype(got.dtype)
        errors = abs(got - head - rest) / np.spacing(np.maximum(abs(nearest), floor))
    errors = np.where(np.isinf(nearest), np.where(got == nearest, 0, np.inf), errors)
    if flushes(backend, got.dtype):
        least = 4 * np.finfo(got.dtype).tiny
        errors = errors[np.min(np.abs([head, *arguments]), axis=0) > least]
    return errors.max()


def errors_in_ulps(backend, dtype, count):
    references = {name: reference(name, dtype, count) for name in CASES}
    results = run(backend, dtype, [(ufunc(name), x) for name, (x, _) in references.items()])
    return {
        name: worst_error(got, exact, backend, x, floor=CASES[name].floor)
        for got, (name, (x, exact)) in zip(results, references.items(), strict=True)
    }


def check_accuracy(backend, dtype, count):
    errors = errors_in_ulps(backend, dtype, count)
    assert not {name: error for name, error in errors.items() if not error <= CASES[name].ulps}


COUNTS = [15, pytest.param(1500, marks=pytest.mark.slow)]


@pytest.mark.parametrize("count", COUNTS)
@pytest.mark.parametrize("dtype", ["float64", pytest.param("float32", marks=pytest.mark.slow)])
def test_accuracy_on_each_backend(backend, dtype, count):
    check_accuracy(backend, dtype, count)


@pytest.mark.parametrize("count", COUNTS)
@pytest.mark.parametrize("dtype", DTYPES)
def test_accuracy_with_each_instruction_set(instruction_set, dtype, count):
    check_accuracy("native", dtype, count)


def check_values(backend, dtype, calls, ulps=16, share=0.3):
    """Infinities, NaN and zeros must be NumPy's or SciPy's own, wherever a formula says so."""
    calls = [(name, *np.array(arrays, dtype)) for name, *arrays in calls]
    results = run(backend, dtype, [(ufunc(name), *arrays) for name, *arrays in calls])
    info = np.finfo(dtype)
    for got, (name, *arrays) in zip(results, calls, strict=True):
        with np.errstate(all="ignore"):
            expected = ufunc(name)(*np.array(arrays, float)).astype(dtype)
        held = in_range(name, dtype, *arrays)
        assert held.mean() > share, name
        tolerance = {"rtol": ulps * info.eps, "atol": 2 * info.smallest_subnormal}
        np.testing.assert_allclose(got[held], expected[held], **tolerance, err_msg=name)


def in_range(name, dtype, *arrays):
    if name not in special.RANGES:
        return np.ones(len(arrays[0]), bool)
    return run("numpy", dtype, [(special.RANGES[name], *arrays)])[0] == 1


def edges(backend, dtype):
    info = np.finfo(dtype)
    sizes = [0, 0.5, 1, 2, 3, 28, 39, 200, 2.0**23 + 1, 2.0**52 + 1, 2.0**70, np.inf]
    if flushes(backend, dtype):  # near the ends, but with no subnormal result
        sizes += [info.tiny * 64, info.max / 64]
    else:
        sizes += [info.smallest_subnormal * 4, info.tiny / 3, info.tiny, info.max]
    return np.array([np.nan, *sizes, *np.negative(sizes)], dtype)


UNARY = [name for name in CASES if " " not in name] + ["deg2rad", "rad2deg", "radians", "degrees"]


@pytest.mark.parametrize("dtype", DTYPES)
@quick_unless_compiled
def test_zeros_poles_infinities_and_nan(backend, dtype):
    x = edges(backend, dtype)
    check_values(backend, dtype, [(name, x) for name in UNARY])


@pytest.mark.parametrize("dtype", DTYPES)
@quick_unless_compiled
def test_only_subnormal_results_are_flushed(backend, dtype):
    x = np.finfo(dtype).tiny * np.array([2, 1], dtype)
    (halves,) = run(backend, dtype, [(lambda x: x / 2, x)])
    assert list(halves) == [x[1], 0 if flushes(backend, dtype) else x[1] / 2]


@pytest.mark.parametrize("dtype", DTYPES)
@quick_unless_compiled
def test_functions_of_two_arguments(backend, dtype):
    rng, ends = np.random.default_rng(2), [0, -0.0, 1, -1, 0.3, -2.5, 7, np.inf, -np.inf, np.nan]
    x, y = np.hstack([np.reshape(np.meshgrid(ends, ends), (2, -1)), rng.normal(1, 1, (2, 400))])
    check_values(backend, dtype, [("arctan2", x, y), ("copysign", x, y)], ulps=3)
    far = np.array([[1e-30, 1e30, 1 + 1e-6], [1e30, 1e-30, 1]]) ** (10 if dtype == "float64" else 1)
    calls = [("rel_entr", *np.hstack([[x, y], far])), ("boxcox", x, y), ("boxcox1p", x, y)]
    check_values(backend, dtype, calls)


EXACT = {
    "sin": [0, np.pi / 2, -np.pi / 2, np.pi, 2 * np.pi],
    "cos": [0, np.pi, np.pi / 2],
    "tan": [0],
    "arcsin": [-1, 0, 1],
    "arccos": [-1, 0, 1],
    "arctan": [-np.inf, -1, 0, 1, np.inf],
    "erf": [0, 6, -6],
    "erfc": [0, -6, 26.7],
    "erfcx": [0],
    "ndtr": [0, 9, -37.7],
    "ndtri": [0.5],
    "gammaln": [1, 2],
    "gamma": list(range(1, 24)),
}


@pytest.mark.parametrize("dtype", DTYPES)
@quick_unless_compiled
def test_values_that_users_compare_are_exact(backend, dtype):
    calls = [(ufunc(name), np.array(x, dtype)) for name, x in EXACT.items()]
    for got, (function, x) in zip(run(backend, dtype, calls), calls, strict=True):
        np.testing.assert_array_equal(got, function(x.astype(float)).astype(dtype), str(function))


@pytest.mark.parametrize(("dtype", "largest"), [("float64", 1e8), ("float32", 6400)])
@quick_unless_compiled
def test_large_angles_are_accurate_near_zeros_and_larger_ones_are_nan(backend, dtype, largest):
    turns = np.append(np.arange(1, 400), np.geomspace(400, largest / 1.571, 200).round())
    x = np.append(turns * np.pi / 2, largest).astype(dtype)
    beyond = np.array([np.nextafter(x[-1], np.inf), -1e9, 1e30], dtype)
    *results, lost = run(backend, dtype, [(np.sin, x), (np.cos, x), (np.sin, beyond)])
    for got, function in zip(results, (mp.sin, mp.cos), strict=True):
        assert worst_error(got, exactly(function, x), backend) <= 3
    assert np.isnan(lost).all() and not in_range("sin", dtype, beyond).any()


@pytest.mark.parametrize("dtype", DTYPES)
@quick_unless_compiled
def test_betaln_does_not_cancel_for_large_arguments(backend, dtype):
    a, b = 10 ** np.random.default_rng(3).uniform(-2, [[2] * 150 + [12] * 150] * 2).astype(dtype)
    (got,) = run(backend, dtype, [(sc.betaln, a, b)])
    exact = exactly(lambda a, b: mp.log(mp.beta(a, b)), a, b)
    assert worst_error(got, exact, backend, floor=16) <= 8


def lower_gamma(a, x):
    return mp.gammainc(a, 0, x, regularized=True) if x < a else 1 - upper_gamma(a, x)


def upper_gamma(a, x):
    return mp.gammainc(a, x, regularized=True)


def lower_beta(a, b, x):
    return mp.betainc(a, b, 0, x, regularized=True)


def student(df, t):
    tail = lower_beta(df / 2, 0.5, df / (df + t * t)) / 2
    return tail if t < 0 else 1 - tail


def incomplete_cases(a, b, count):
    """Each function and its exact form, with arguments from the tails to where its pieces meet."""
    p = np.concatenate([np.geomspace(1e-12, 0.1, count), np.linspace(0.1, 0.9, count)])
    turn, x = max(a + 1, 3.5), np.append(sc.gammaincinv(a, p), sc.gammainccinv(a, p[:count]))
    x = np.append(x[x > 1e-30], [turn, turn * (1 - 1e-6)])
    u = np.append(sc.betaincinv(a, b, p), (a + 1) / (a + b + 2) * np.array([1 - 1e-6, 1 + 1e-6]))
    u, t = u[(u > 1e-30) & (u < 1 - 1e-6)], sc.stdtrit(2 * a, p)
    t = np.append(t[abs(t) < 1e15], -np.sqrt(3 * a / (a + 1)) * np.array([1 - 1e-6, 1 + 1e-6]))
    yield sc.gammainc, lower_gamma, [a], x
    yield sc.gammaincc, upper_gamma, [a], x
    yield sc.betainc, lower_beta, [a, b], u
    yield sc.betaincc, lambda a, b, x: lower_beta(b, a, 1 - x), [a, b], u
    yield sc.stdtr, student, [2 * a], t


def incomplete_errors(backend, dtype, a, b, count, *, recorded):
    """In multiples of the machine's epsilon."""
    calls, expected = [], []
    for function, exact, shapes, x in incomplete_cases(a, b, count):
        arrays = np.array(np.broadcast_arrays(*shapes, x), dtype)
        fixed = functools.partial(function, *shapes)
        calls.append((function, *arrays) if recorded else (fixed, arrays[-1]))
        expected.append(exactly(exact, *arrays)[0])
    results = zip(run(backend, dtype, calls), expected, strict=True)
    return [abs(got / exact - 1).max() / np.finfo(dtype).eps for got, exact in results]


# The error grows with the shapes, and where a small shape makes one tail 1 less the other.
@pytest.mark.parametrize("dtype", DTYPES)
@pytest.mark.parametrize(
    ("a", "b", "limit"),
    [
        *[(0.5, 3, 300), (9, 20, 300), (0.0625, 0.0625, 1e4), (100, 0.0625, 1e4)],
        *[(100, 100, 1000), (1000, 1000, 1e4), (1000, 0.0625, 3e4)],
    ],
)
def test_incomplete_functions_of_fixed_shapes(a, b, limit, dtype):
    assert np.max(incomplete_errors("native", dtype, a, b, 3, recorded=False)) < limit


@pytest.mark.slow
@pytest.mark.parametrize("dtype", DTYPES)
@pytest.mark.parametrize("recorded", [False, True])
def test_incomplete_functions_on_each_backend(backend, recorded, dtype):
    assert np.max(incomplete_errors(backend, dtype, 2.5, 0.5, 20, recorded=recorded)) < 300


def test_the_fixed_lengths_are_enough_for_every_recorded_shape():
    rng = np.random.default_rng(5)
    a, b = np.exp(rng.uniform(np.log(0.05), np.log(100), (2, 3000)))
    near = np.exp(rng.normal(0, 0.01, 3000))  # convergence is slowest where the pieces meet
    x, u = np.maximum(a + 1, 3.5) * near, np.minimum((a + 1) / (a + b + 2) * near, 1)
    calls = [("gammainc", a, x), ("gammaincc", a, x), ("betainc", a, b, u), ("betaincc", a, b, u)]
    calls += [(name, 2 * a, 2 * x) for name in ("chdtr", "chdtrc")]
    calls += [(name, 2 * a, 2 * b, rng.f(2 * a + 1, 2 * b + 1)) for name in ("fdtr", "fdtrc")]
    check_values("numpy", "float64", [*calls, ("stdtr", 2 * a, rng.normal(0, 2, 3000))], ulps=1e4)


def test_incomplete_functions_at_the_ends_and_beyond_their_shapes():
    ends = [0, 1, 2, -1, np.inf, -np.inf, np.nan, 735, 1e40]
    a, x = np.reshape(np.meshgrid([0.5, 1, 3, 7, 101, 0.01, 0, -1, np.nan], ends), (2, -1))
    one, two = "gammainc gammaincc chdtr chdtrc stdtr", "betainc betaincc fdtr fdtrc"
    calls = [(name, a, x) for name in one.split()] + [(name, a, a + 1, x) for name in two.split()]
    check_values("numpy", "float64", calls, ulps=1000, share=0.25)
    beyond, x = np.array([101, 0.04, 0]), np.full(3, 0.5)
    calls = [(sc.gammainc, beyond, x), (sc.betainc, x, beyond, x), (sc.betaln, -beyond, x)]
    assert np.isnan(run("numpy", "float64", calls)).all()


@pytest.mark.slow
def test_the_coefficients_are_those_of_their_script():
    fitted = subprocess.check_output([sys.executable, ROOT / "docs" / "coefficients.py"], text=True)
    assert fitted == Path(special.coefficients.__file__).read_text()


@pytest.mark.parametrize("function", [sc.gammaln, sc.gamma, sc.digamma])
def test_an_argument_known_to_be_nonnegative_takes_fewer_steps_to_the_same_bits(function):
    x = np.append(np.random.default_rng(6).exponential(5, 200), [0, 1, np.inf, np.nan])
    short, full = run("numpy", "float64", [(lambda x: function(abs(x)), x), (function, x)])
    np.testing.assert_array_equal(short, full)
    x = Traced(build.placeholder(3))
    assert len(ancestors([function(abs(x)).node])) < len(ancestors([function(x).node]))


def test_matrices_and_truth_values():
    x = np.random.default_rng(4).normal(size=(3, 7))

    def pairs(x):
        return (sc.ndtr(x[:, None] - x) * np.cos(x[:, None] * x)).sum(axis=0) + sc.erfc(x > 0)

    np.testing.assert_allclose(apply(pairs, [x]), [pairs(row) for row in x], rtol=1e-7)
