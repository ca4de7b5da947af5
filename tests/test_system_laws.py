"""The lifetime of a system as a distribution."""

import numpy as np
import pytest
import scipy.stats

import gpurel as gr


@pytest.mark.parametrize(
    ("system", "law"),
    [
        ([1, 0, 0], scipy.stats.expon(scale=1 / 3)),
        (lambda v: v**3, scipy.stats.expon(scale=1 / 3)),
        ([0, 0, 1], scipy.stats.exponweib(3, 1)),
        (lambda v: 1 - (1 - v) ** 3, scipy.stats.exponweib(3, 1)),
    ],
)
def test_series_and_parallel_systems_of_exponentials_have_their_known_laws(system, law):
    found, points = gr.systems.system_distribution(system), np.array([0.1, 0.4, 0.9])
    for name in ("pdf", "cdf", "sf", "ppf", "isf"):
        assert getattr(found, name)(points) == pytest.approx(getattr(law, name)(points)), name
