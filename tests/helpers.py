"""What several test modules share."""

import csv
import importlib
import math
import os
from pathlib import Path

import numpy as np
import pytest

import gpurel as gr
from gpurel._catalogue import registry

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "data"
# For tests that bootstrap short samples, or with few resamples, and are about something else.
ROUGH_INTERVALS = pytest.mark.filterwarnings("ignore:For .* may cover|There are too few resamples")


def need(module):
    """Import an optional package. CI installs them all, so there a missing one is a failure."""
    return (
        importlib.import_module(module)
        if os.environ.get("GPUREL_TEST_ALL")
        else pytest.importorskip(module)
    )


def rows(name):
    with open(DATA / name, newline="") as file:
        return list(csv.DictReader(file))


def load(name):
    fixture = DATA / f"{name}.csv"
    return gr.read_lifetimes(fixture) if fixture.exists() else gr.datasets.load(name)


def named(text):
    """The statistic that a name with its parameters stands for."""
    (statistic,) = registry.expand(text)
    return statistic


def digits(expected, count=9):
    """Equal to a check value that is given to about ten digits."""
    return pytest.approx(expected, rel=10.0**-count, abs=6e-11 * (np.min(np.abs(expected)) > 1e-4))


def noise(p, *counts, sigmas=4.5):
    """Equal to a probability, within the Monte Carlo error of simulations of these sizes."""
    return pytest.approx(
        p, abs=sigmas * math.sqrt(p * (1 - p) * sum(1 / count for count in counts))
    )


def rounded(text, *counts):
    """Equal to a simulated probability that is quoted to a few digits."""
    p = float(text)
    allowed = 4.5 * math.sqrt(max(p * (1 - p), 1e-4) * sum(1 / count for count in counts))
    return pytest.approx(p, abs=allowed + 0.5 * 10.0 ** -len(text.partition(".")[2]))
