"""Recordings of users' functions without the check, which could hide a fault by falling back."""

from typing import NamedTuple

import numpy as np

from gpurel._backends import choice
from gpurel._engine.job import Job
from gpurel._program import build
from gpurel._program.traced import Traced
from gpurel._recording import users
from gpurel._sampling import sample as draw


class Found(NamedTuple):
    values: np.ndarray
    kept: np.ndarray  # the rows that follow a recorded path


def route_of(function, n, scale=1.0):
    """The paths that sorted exponential samples take."""
    return users.record(function, [scale * draw.sorted_draws(np.arange(n, 0, -1), 0)]).route


def on_backend(backend, functions, samples, routes=None):
    x = build.placeholder(samples.shape[1])
    routes = routes or [route_of(function, x.size) for function in functions]
    recordings = [
        users.record(function, [Traced(x)], route=route)
        for function, route in zip(functions, routes, strict=True)
    ]
    nodes = [build.concatenate([each.value.node, each.strayed]) for each in recordings]
    values = Job(choice.named(backend), nodes, [x]).values(0, len(samples), samples.T.copy())
    parts = np.split(values.T, np.cumsum([node.size for node in nodes[:-1]]), axis=1)
    return [Found(part[:, :-1], part[:, -1] == 0) for part in parts]


def by_python(function, samples):
    return np.array([np.ravel(function(x.copy())) for x in samples], float)


def is_real(x):
    """No stand-in can hide from this, so a function that asks it differs from its recording."""
    return not hasattr(x, "_buffer")
