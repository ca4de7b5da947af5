"""The equation of a Weibull shape, and a comparison of a function with its simulation."""

import numpy as np

import gpurel as gr


def score(k, x):
    return 1 / k + np.log(x).mean() - (x**k @ np.log(x)) / (x**k).sum()


def slope(k, x):
    weights = x**k / (x**k).sum()
    return (weights @ np.log(x)) ** 2 - weights @ np.log(x) ** 2 - 1 / k**2


def simulated(function, count=200, **options):
    """A user's function in gpurel, and by itself on the same samples."""
    found, samples = (
        gr.sampling_distribution(f, 9, "weibull:1.7", n_resamples=count, rng=3, **options)
        for f in (function, lambda x: x)
    )
    with np.errstate(all="ignore"):
        return found, np.array([function(x) for x in samples.values])


def own_values(function, *, recorded=True, rtol=1e-11, **options):
    found, expected = simulated(function, **options)
    assert found.run.recorded == recorded
    np.testing.assert_allclose(found.values, expected, rtol=rtol)
