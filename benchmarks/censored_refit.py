"""Times a Weibull refit (n = 50, 30% censored) against Newton's method in vectorised NumPy.

Both have one thread, and take turns. NumPy is given gpurel's samples, as logarithms, in cache-sized
batches. gpurel draws and censors them as it goes, so its refit is its whole time, recording
included, less that of a run that only draws.
"""

import functools

import numpy as np
from targets import best

import gpurel as gr
from gpurel._engine.simulator import Simulator
from gpurel._fits import model_of
from gpurel._likelihood.newton import estimate

N, FAILURES, COUNT, BATCH = 50, 35, 200_000, 500
LIVES = np.sort(np.random.default_rng(1).weibull(1.5, N))
DATA = {
    "Type II": gr.Lifetimes(np.minimum(LIVES, LIVES[FAILURES - 1]), np.arange(N) < FAILURES),
    "Type I": gr.Lifetimes(np.minimum(LIVES, LIVES[FAILURES]), np.arange(N) < FAILURES),
    "random": gr.Lifetimes(LIVES, np.random.default_rng(2).permutation(N) < FAILURES),
}


def simulated(outputs):
    job = Simulator(rng=1, backend="native", workers=1).job([x.node for x in outputs])
    return job.values(0, COUNT)


def in_gpurel(model):
    return simulated(estimate(model.family, model.replicate()))[1]


def only_draws(model):
    rows = model.replicate()
    return simulated([rows.failed @ rows.y])


def samples(model):
    """The log time and the flag of every unit, with a sample in each row."""
    rows = model.replicate()
    owner = np.repeat(np.arange(rows.units.size), rows.units.astype(int))
    failed = simulated([0 * rows.y + rows.failed])[owner].T * (np.diff(owner, prepend=-1) > 0)
    return np.ascontiguousarray(simulated([rows.y])[owner].T), np.ascontiguousarray(failed)


def shapes(y, event):
    """Newton's method on the profile equation of the shape, to ten digits."""
    y = y - y.max(axis=1, keepdims=True)
    target, squares = np.vecdot(event, y) / event.sum(axis=1), y * y
    shape, step = -1 / target, np.inf
    while np.max(abs(step) / shape) > 1e-5:
        weights = np.exp(shape[:, None] * y)
        total = weights.sum(axis=1)
        mean, square = np.vecdot(weights, y) / total, np.vecdot(weights, squares) / total
        step = (1 / shape + target - mean) / (1 / shape**2 + square - mean**2)
        shape = shape + step
    return shape


def in_numpy(y, event):
    return np.concatenate(
        [shapes(y[k : k + BATCH], event[k : k + BATCH]) for k in range(0, COUNT, BATCH)]
    )


if __name__ == "__main__":
    print("| censoring | NumPy, µs | gpurel, µs | ratio | with its draws, µs | ratio |")
    print("| --- " + "| ---: " * 5 + "|")
    for name, data in DATA.items():
        model = model_of(gr.fit(data))
        calls = functools.partial(in_numpy, *samples(model)), functools.partial(in_gpurel, model)
        np.testing.assert_allclose(*(call() for call in calls), rtol=1e-8)
        theirs, whole, drawing = 1e6 * best(*calls, functools.partial(only_draws, model)) / COUNT
        cells = (f"{ours:.2f} | {theirs / ours:.1f}" for ours in (whole - drawing, whole))
        print(f"| {name} | {theirs:.2f} | {' | '.join(cells)} |", flush=True)
