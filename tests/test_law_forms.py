"""The forms of SciPy's laws against SciPy, on ordinary arrays."""

import itertools
import warnings

import numpy as np
import pytest
import scipy.stats

from gpurel._program.traced import Unrecordable
from gpurel._recording.equivalents.laws import fits as law_fits
from gpurel._recording.equivalents.laws import methods as laws
from gpurel._recording.equivalents.laws.standard import LAWS

METHODS = "cdf", "sf", "logcdf", "logsf", "pdf", "logpdf", "ppf", "isf"
SIZES = [0, 1e-9, 1e-3, 0.2, 0.5, 0.9, 1, 1.3, 2, 5, 30, 800, np.inf]
POINTS = np.array([np.nan, *SIZES, *np.negative(SIZES)])
LEVELS = np.array([np.nan, -0.1, 0, 1e-200, 1e-5, 0.2, 0.5 - 1e-9, 0.5, 0.6, 1 - 1e-9, 1, 1.1])
SHAPES = [0.4, 1, 2, 3.7, 0, -0.5, -1, np.nan]
PLACES = [(0, 1), (-1, 2), (0.25, 0.5), (0, 0), (0, -1), (np.nan, 1), (0, np.nan)]


def own(name, method, /, *args, **options):
    with warnings.catch_warnings(action="ignore"):
        return getattr(getattr(scipy.stats, name), method)(*args, **options)


def methods_of(name):
    return [method for method in METHODS if (name, method) != ("beta", "ppf")]


def grid(name, method):
    """Every point with all shapes, locations and scales: one array for each argument."""
    points = LEVELS if method in ("ppf", "isf") else POINTS
    rows = itertools.product(points, *[SHAPES] * len(LAWS[name].shapes), PLACES)
    return np.array([(*row[:-1], *row[-1]) for row in rows]).T


@pytest.mark.parametrize("name", LAWS)
def test_each_method_on_and_off_the_support_and_for_invalid_parameters(name):
    for method in methods_of(name):
        args = grid(name, method)
        got = laws.FORMS[f"scipy.stats.{name}.{method}"](*args)
        slack = 1e-15 if method == "logpdf" else 1e-300  # the terms of a logpdf cancel at its zeros
        np.testing.assert_allclose(got, own(name, method, *args), 1e-11, slack, err_msg=method)


@pytest.mark.parametrize(
    ("args", "options"),
    [
        ((2, 3), {}),
        (([1, 2], 3, 0.5), {"scale": [[2], [3]]}),
        ((), {"x": 2.0, "c": 1.5, "scale": 3, "loc": -1}),
    ],
)
def test_arguments_are_bound_and_broadcast_as_in_scipy(args, options):
    got = laws.FORMS["scipy.stats.weibull_min.pdf"](*args, **options)
    expected = own("weibull_min", "pdf", *args, **options)
    assert type(got) is type(expected)
    np.testing.assert_allclose(got, expected, rtol=1e-14, strict=True)


@pytest.mark.parametrize(
    ("args", "options"),
    [
        ((1,), {}),
        ((1, 2, 0, 1, 1), {}),
        ((1, 2), {"df": 2}),
        ((1, 2), {"shape": 2}),
        ((1, np.inf), {}),
        ((1, np.float32(0.1)), {}),
        ((np.ma.array([1.0]), 2), {}),
    ],
)
def test_other_arguments_are_declined(args, options):
    with pytest.raises(Unrecordable):
        laws.FORMS["scipy.stats.t.cdf"](*args, **options)


SAMPLE = np.random.default_rng(1).gamma(2, size=12)
FITS = [
    *itertools.product(["norm", "expon", "uniform", "laplace"], [{}, {"floc": -1}, {"fscale": 20}]),
    ("rayleigh", {"floc": 0}),
    ("lognorm", {"floc": -0.5, "method": "MLE"}),
]


@pytest.mark.parametrize(("name", "options"), FITS)
def test_fits(name, options):
    got = law_fits.FORMS[f"scipy.stats.{name}.fit"](SAMPLE, **options)
    expected = own(name, "fit", SAMPLE, **options)
    assert got == pytest.approx(expected, rel=1e-14)
    assert list(map(type, got)) == list(map(type, expected))


@pytest.mark.parametrize(
    ("name", "sample", "options"),
    [
        ("norm", [1, np.inf], {}),
        ("norm", SAMPLE, {"floc": 0, "fscale": 1}),
        ("norm", SAMPLE, {"method": "MM"}),
        ("expon", SAMPLE, {"floc": 1}),
        ("uniform", SAMPLE, {"floc": 1}),
        ("uniform", SAMPLE, {"fscale": 1}),
        ("rayleigh", SAMPLE, {}),
        ("rayleigh", [0, 1], {"floc": 0}),
        ("lognorm", [2, 2], {"floc": 0}),
        ("lognorm", SAMPLE, {"floc": 0, "f0": 1}),
    ],
)
def test_fits_that_raise_or_search_are_left_to_scipy(name, sample, options):
    with pytest.raises(Unrecordable):
        law_fits.FORMS[f"scipy.stats.{name}.fit"](sample, **options)
