"""Programs that the tests of every backend share."""

import numpy as np

from gpurel._catalogue import registry, takes
from gpurel._inference.hypotheses import Experiment
from gpurel._program import build
from gpurel._program.graph import flatten
from gpurel._program.operations import BINARY, UNARY
from gpurel._program.traced import Traced, wrap
from gpurel._recording import loops
from gpurel._recording.recorder import Recorder
from gpurel._sampling import censoring, families

_PLANS = {takes.TYPE1: "type1:1.2", takes.TYPE2: "type2:8", takes.CENSORED: "exponential:0.5"}
_NEEDED = {
    "survival": {"t": [0.2, 1.0]},
    "quantile": {"p": [0.1, 0.5]},
    "interval_gwse": {"t1": 0.01, "t2": 2.0},
    "interval_gwse_published": {"t1": 0.01, "t2": 2.0},
}


def operations(x, y):
    """Every operation on two vectors, in NumPy terms: this runs on real arrays too."""
    n, table = x.size, np.linspace(-1, 2, 7)
    positions = np.floor(np.minimum(abs(np.where(y == y, y, 0)) * 3, n - 1)).astype(int)
    finite = np.where(abs(x) < 1e6, x, 0)
    ordered = np.sort(finite)
    return [
        *(getattr(np, name)(x) for name in UNARY),
        *(getattr(np, name)(x, y) for name in BINARY),
        *(np.where(x < y, x, 2.0), np.arange(n) - x, x / np.arange(1, n + 1), x * y[0]),
        *(polynomial(np.clip(finite, -1, 1), [0.5, 1, -2, 4]), polynomial(finite[0], [2, 1])),
        *(finite.sum(), finite @ ordered, np.arange(n) @ finite, x.min(), x.max()),
        *(np.cumsum(finite), np.cumprod(np.clip(finite, -1, 1)), np.diff(x, prepend=0)),
        *(x[1:] - y[:-1], x[::-1], np.concatenate([y[-1:], table, x]), x[positions], np.sort(x)),
        *(
            np.argsort(np.floor(finite), stable=True),
            np.take(wrap_like(table, x), np.minimum(positions, 6)),
        ),
        *(np.searchsorted(np.floor(ordered), np.floor(finite), side) for side in ("left", "right")),
        *(
            [np.sum(abs(finite[:, None] - ordered)), np.sum(finite[:, None] < ordered, axis=1)]
            if n < 300
            else []
        ),
        *halved(np.clip(finite, -99, 99), y[0]),
    ]


def halved(x, count):
    """Halve a vector until it is below 1, at most five times, and count. No step rounds."""

    def advance(state, epsilon):
        return (state[0] / 2, state[1] + 1), abs(state[0]).max() < 2

    state, converged = loops.repeat(advance, (x, count), 5, abs(x).max() < 1)
    return *state, converged


def polynomial(x, terms):
    if isinstance(x, Traced):
        return Traced(build.polynomial(x.node, terms), x.shape)
    return np.polyval(np.array(terms, x.dtype), x)


def wrap_like(values, x):
    return wrap(values) if isinstance(x, Traced) else values


def operations_program(n):
    inputs = [build.placeholder(n), build.placeholder(n)]
    return [value.node for value in operations(*map(Traced, inputs)) if value.size], inputs


def draws_program(n):
    """The operations that have no NumPy form."""
    z = build.exponential(n, 3)
    nodes = [
        build.integers(n, 512, bound, ordered=o) for bound in (n, 70_000) for o in (False, True)
    ]
    looked_up = [
        build.take(table, build.integers(n, 513, n, ordered=True))
        for table in (z, build.constant(np.arange(n)))
    ]
    return [z, families.named("gamma", shape=2.5).draw(Traced(z)).node, *looked_up, *nodes]


def entries():
    """Every recorded form of every entry, with a plan of censoring that suits it."""
    for entry in registry.resolve(registry.catalogue().values()):
        if not entry.traits.recordable or getattr(entry.formula, "__name__", "") == "no_estimator":
            continue
        entry = entry.with_parameters(**_NEEDED.get(entry.name, {}))
        yield entry, _PLANS.get(entry.takes)
        if entry.traits.is_measure and "horizon" in entry.defaults:
            yield entry.with_parameters(t=0.5), None
            yield entry.with_parameters(horizon=1.5).for_censoring("random"), "exponential:0.5"


def record(entry, plan, n=12):
    """The statistic's node, and the sample that it was recorded on."""
    experiment = Experiment(Recorder(), n, censoring.parse(plan))
    law = experiment.null(entry)
    return experiment.under(entry, law).node, experiment.sample(entry, law, 0)


def code_of(entry, plan, n=12):
    return flatten([record(entry, plan, n)[0]])
