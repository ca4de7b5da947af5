"""What the tests of gpurel.scipy share."""

import numpy as np
import pytest
from helpers import need

from gpurel.scipy import _recorded

X = np.random.default_rng(1).normal(size=12)
Y = np.random.default_rng(2).normal(0.5, size=9)


@pytest.fixture(params=["numpy", "native", pytest.param("jax", marks=pytest.mark.slow)])
def cpu_backend(request):
    need({"native": "gpurel._native"}.get(request.param, request.param))
    return request.param


@pytest.fixture
def always_record(monkeypatch):
    """However little work there is."""
    for name in vars(_recorded):
        if name.startswith("_LEAST_"):
            monkeypatch.setattr(_recorded, name, 0)


def gap(x, y, axis):
    return np.mean(x, axis=axis) - np.mean(y, axis=axis)


def trend(*samples, axis):
    """It changes with every order and every exchange."""
    weighted = (np.sum(x * np.sqrt(np.arange(1, 1 + x.shape[axis])), axis=axis) for x in samples)
    return sum((k + 1) * each for k, each in enumerate(weighted))


def batches_given(function, *args, **options):
    """The samples of every replicate, as a statistic that keeps them was given them."""
    seen = []

    def keep(*samples, axis):
        seen.append(samples)
        return np.zeros(samples[0].shape[:-1])

    function(*args, keep, **options)
    deepest = max(samples[0].ndim for samples in seen)
    batches = [samples for samples in seen if samples[0].ndim == deepest]
    axis = -2 if function.__name__ == "bootstrap" else 0
    return [np.concatenate(parts, axis=axis) for parts in zip(*batches, strict=True)]
