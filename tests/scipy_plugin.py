"""A pytest plug-in under which SciPy's own tests of resampling call gpurel's functions."""

import os

import numpy as np
import pytest

from gpurel.scipy import stats

NAMES = "bootstrap", "permutation_test", "monte_carlo_test", "power"


def pytest_collection_modifyitems(items):
    """No sooner, because SciPy's decorators look its own functions up in a table."""
    for module in {item.module for item in items}:
        module.stats = stats
        for name in NAMES:
            setattr(module, name, getattr(stats, name))
    excluded = os.environ.get("EXCLUDED_SCIPY_TESTS", "").split()
    items[:] = [item for item in items if item.originalname not in excluded]


@pytest.fixture(autouse=True)
def seeded():
    """For the tests that give no seed."""
    np.random.seed(0)  # noqa: NPY002
