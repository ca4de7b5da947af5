"""Kernels in which a warp or a block computes each replicate, run in the emulator."""

import math
import re

import numpy as np
import programs
import pytest
from helpers import ROUGH_INTERVALS
from test_backends import inputs_for
from test_cuda import compile_for_real

import gpurel as gr
from gpurel._backends.cupy import methods
from gpurel._backends.cupy.device import Device
from gpurel._backends.cupy.replay import Arrays
from gpurel._backends.cupy.runner import CupyRunner
from gpurel._backends.cupy.teams import Blocks, Warps
from gpurel._backends.cupy.teams.source import kernel
from gpurel._backends.cupy.threads import Threads
from gpurel._backends.numpy_backend import NumpyRunner
from gpurel._cli.benchmark import workloads
from gpurel._engine.simulator import Simulator
from gpurel._program import build
from gpurel._program.graph import flatten
from gpurel._program.traced import Traced, wrap

TEAMS = pytest.mark.parametrize("team", [Warps, Blocks])
LONG = {Warps: 261, Blocks: 2051}  # two whole tiles and a part of a third


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


def runner(cupy, team, program, dtype="float64"):
    return CupyRunner(Device(cupy, cupy.namespace, 0), program, dtype, [team])


def on_rows(cupy, team, program, rows):
    """A program's results for the rows of an array, in its precision."""
    out = np.empty((program.code.width, len(rows)), rows.dtype)
    runner(cupy, team, program, rows.dtype.name).fill(0, 0, rows.T, out)
    return out.T


def recorded(function, n):
    x = build.placeholder(n)
    return flatten([wrap(value).node for value in function(Traced(x))], [x])


@pytest.mark.parametrize(
    ("team", "n", "dtype"),
    [
        (Warps, 261, "float64"),
        slow(Blocks, 2051, "float64"),
        slow(Warps, 1, "float64"),
        slow(Warps, 128, "float32"),
        slow(Blocks, 11, "float32"),
    ],
)
def test_every_operation(fake_cupy, team, n, dtype):
    rows = inputs_for(n, 9).astype(dtype)
    got = on_rows(fake_cupy, team, flatten(*programs.operations_program(n)), rows)
    with np.errstate(all="ignore"):
        expected = [np.hstack(programs.operations(row[:n], row[n:])).astype(dtype) for row in rows]
    slack = 1e-12 if dtype == "float64" else 2e-5
    np.testing.assert_allclose(got, expected, rtol=slack, atol=slack * n)


@pytest.mark.parametrize(
    ("team", "n", "dtype"),
    [(Blocks, 4099, "float64"), slow(Warps, 261, "float32"), slow(Warps, 1, "float64")],
)
def test_draws(fake_cupy, team, n, dtype):
    few = build.integers(n, 514, 3, ordered=True)
    program = flatten(
        [*programs.draws_program(n), few, build.integers(n, 514, 10**7, ordered=True)]
    )
    got = runner(fake_cupy, team, program, dtype).values(9, 2**32 - 2, 5)
    expected = NumpyRunner(program, "float64").values(9, 2**32 - 2, 5)
    slack = 1e-12 if dtype == "float64" else 1e-6
    np.testing.assert_allclose(got[: 3 * n], expected[: 3 * n], rtol=slack)
    np.testing.assert_array_equal(got[3 * n :], expected[3 * n :])


@pytest.mark.parametrize("team", [Blocks, slow(Warps)])
def test_sorts_put_ties_and_special_values_where_numpy_does(fake_cupy, team):
    n, pool = LONG[team], [np.nan, np.inf, -np.inf, 0.0, -0.0, 1.0, 2.0]
    rows = np.random.default_rng(1).choice(pool, (3, 2 * n))
    rows[1], rows[2] = np.arange(2 * n), -np.arange(2 * n)
    keys, values = build.placeholder(n), build.placeholder(n)
    program = flatten([build.sort(keys), *build.sort_by(keys, values)], [keys, values])
    for got, (x, y) in zip(
        on_rows(fake_cupy, team, program, rows), rows.reshape(3, 2, n), strict=True
    ):
        mended = np.where(np.isnan(x), np.inf, x)
        order = np.lexsort([y, mended])
        expected = np.hstack([np.sort(x, stable=True), mended[order], y[order]])
        np.testing.assert_array_equal(got, expected)
        np.testing.assert_array_equal(np.signbit(got), np.signbit(expected))


def _halve_until_small(x):
    return programs.halved(4 * x, x[0])[0]


_STEPS = [
    lambda x: x * np.linspace(-1, 2, x.size),
    lambda x: x - x.mean(),
    lambda x: np.cumsum(x) / x.size,
    lambda x: np.cumprod(1 - 1 / (x.size + x * x)),
    lambda x: np.diff(x, prepend=0),
    np.sort,
    lambda x: x[::-1],
    lambda x: np.append(x[4:], x[:4]),
    lambda x: np.append(0.0, x[1:] - x[:-1]),
    lambda x: np.insert(np.sort(x[1:]), 2, x[0]),
    lambda x: np.exp(-x * x) + x[-1] * x[x.size // 2],
    lambda x: x[1:5].sum() * x[2:].min() + x.max() - x,
    lambda x: np.mean(np.minimum(x[:9, None], x), axis=0),
    lambda x: x + np.mean(abs(x[3:8, None] - np.sort(x))),
    _halve_until_small,
]


def random_function(seed):
    """Each step works on a mixture of two earlier vectors, so that their lives overlap."""

    def function(x):
        rng, vectors = np.random.default_rng(seed), [x]
        for step in rng.permutation(len(_STEPS)):
            a, b = rng.integers(len(vectors), size=2)
            vectors.append(_STEPS[step](vectors[a] - vectors[b] / 3 if step % 2 else vectors[-1]))
        return vectors[1:]

    return function


@pytest.mark.parametrize(
    ("team", "n", "sanitizer"),
    [
        (Warps, 300, "thread"),
        slow(Blocks, 1100, "thread"),
        *(slow(Warps, n, "address") for n in (13, 129, 512)),
        *(slow(Blocks, n, "address") for n in (1024, 3001)),
    ],
)
def test_random_programs(fake_cupy, monkeypatch, team, n, sanitizer):
    monkeypatch.setattr(Device, "free_bytes", lambda self: 0)  # a team then takes several rows
    fake_cupy.settings.sanitizer = sanitizer
    function, rows = random_function(n), np.random.default_rng(n).uniform(0.5, 2, (5, n))
    got = on_rows(fake_cupy, team, recorded(function, n), rows)
    np.testing.assert_allclose(got, [np.hstack(function(x)) for x in rows], rtol=1e-9, atol=1e-9)


@TEAMS
def test_running_totals_keep_their_order_and_their_ties(fake_cupy, team):
    n, rng = LONG[team], np.random.default_rng(2)
    rows = rng.exponential(size=(6, n)) * rng.choice([0, 1e-16, 1], (6, n))
    program = recorded(lambda x: [np.cumsum(x), np.cumprod(1 - x / 99)], n)
    sums, products = np.hsplit(on_rows(fake_cupy, team, program, rows), 2)
    np.testing.assert_allclose(sums, np.cumsum(rows, axis=1), rtol=1e-13)
    for steps in (np.diff(sums), -np.diff(products)):
        assert (steps >= 0).all() and (steps[rows[:, 1:] == 0] == 0).all()


@pytest.mark.parametrize(
    ("team", "dtype"), [(Warps, "float64"), slow(Warps, "float32"), slow(Blocks, "float64")]
)
def test_running_products_overflow_and_underflow_where_numpy_does(fake_cupy, team, dtype):
    fake_cupy.settings.sanitizer = "thread"
    n, huge = LONG[team], float(np.finfo(dtype).max) ** 0.75
    rows = np.ones((5, n), dtype)
    rows[0, [3, 4, 5]] = 1 / huge, huge, huge  # only a run of the factors overflows
    rows[1, [3, 4, 5]] = huge, 1 / huge, 1 / huge
    rows[2, [3, 4, 5]] = huge, huge, 1 / huge  # only the running product does
    rows[3, [3, 4, 5]] = 1 / huge, 1 / huge, huge
    rows[4, [n - 9, n - 2]] = 0, np.inf
    got = on_rows(fake_cupy, team, recorded(lambda x: [np.cumprod(x)], n), rows)
    with np.errstate(all="ignore"):
        np.testing.assert_array_equal(got, np.cumprod(rows, axis=1))


def test_a_long_float32_sum_loses_no_more_than_a_pairwise_one(fake_cupy):
    fake_cupy.settings.sanitizer = None
    n = 200_000
    rows = np.full((3, n), 0.1, np.float32)  # equal terms all round the same way
    rows[1, 5], rows[2, [5, -5]] = np.inf, [np.inf, -np.inf]
    got = on_rows(fake_cupy, Warps, recorded(lambda x: [x.sum(), x @ x], n), rows)
    term = float(rows[0, 0])
    expected = [[n * term, n * term**2], [np.inf, np.inf], [np.nan, np.inf]]
    np.testing.assert_allclose(got, expected, rtol=4 * np.finfo(np.float32).eps)


def resampled(n):
    """A program with counted indices, a merge sort, a scan, and vectors kept between passes."""
    x = np.sort(Traced(build.exponential(n, 0)))[Traced(build.integers(n, 1, n, ordered=True))]
    return flatten([np.max(np.cumsum(np.diff(x, prepend=0) / x.mean()) - x[::-1]).node])


@TEAMS
def test_neither_batch_nor_device_changes_a_bit(fake_cupy, monkeypatch, team):
    program = resampled(LONG[team] + 400)
    whole = runner(fake_cupy, team, program).values(3, 0, 9)
    np.testing.assert_allclose(whole, NumpyRunner(program, "float64").values(3, 0, 9), rtol=1e-11)
    np.testing.assert_array_equal(runner(fake_cupy, team, program).values(3, 6, 3), whole[:, 6:])
    monkeypatch.setattr(Device, "free_bytes", lambda self: 1)
    cramped, out = runner(fake_cupy, team, program), np.empty_like(whole)
    cramped.fill(3, 0, None, out)
    assert cramped.method.room and fake_cupy.settings.grids[-1][0] == 1
    np.testing.assert_array_equal(out, whole)


def test_a_batch_is_one_launch_whose_teams_fill_the_device(fake_cupy):
    program = resampled(LONG[Warps] + 400)
    warps = runner(fake_cupy, Warps, program)
    resident = 2 * 2048  # threads, on the stand-in's two processors
    fake_cupy.settings.largest_array = resident // 32 * warps.method.room * 8
    got = warps.values(3, 0, 150)
    assert [blocks * threads for blocks, threads in fake_cupy.settings.grids] == [resident]
    np.testing.assert_allclose(got, NumpyRunner(program, "float64").values(3, 0, 150), rtol=1e-11)


def test_the_longest_samples_fill_a_large_device(fake_cupy, monkeypatch):
    fake_cupy.settings.properties["multiProcessorCount"] = 128
    monkeypatch.setattr(Device, "free_bytes", lambda self: 80 * 2**30)
    x = Traced(build.constant(np.arange(10**6)))[
        Traced(build.integers(10**6, 1, 10**6, ordered=True))
    ]
    bootstrap = runner(fake_cupy, Blocks, flatten([np.std(x).node]))
    assert bootstrap.batch >= bootstrap.method.teams == 128 * 2048 // 256
    y = Traced(build.exponential(10**5, 0))
    pairs = runner(fake_cupy, Blocks, flatten([np.mean(np.exp(-y[:, None] * y)).node]))
    assert pairs.batch == 128  # more would lengthen a launch that is already long


def without_barrier(number):
    """An edit that removes one ``sync()`` from the source."""

    def edit(source):
        found = list(re.finditer(r"(team\.| )sync\(\);", source))[number]
        return source[: found.start()] + source[found.end() :]

    return edit


def counted(x):
    return [x[Traced(build.integers(x.size, 1, x.size, ordered=True))]]


def mirrored(x):
    return [np.cumsum(x)[::-1]]


@pytest.mark.parametrize(
    ("team", "function", "barrier"),
    [
        (Warps, mirrored, -1),  # between one replicate and the next
        slow(Blocks, mirrored, -2),  # between passes
        slow(Blocks, mirrored, 0),  # within a scan
        slow(Warps, counted, 1),
        slow(Blocks, counted, 2),
        slow(Blocks, counted, 3),
        slow(Warps, lambda x: [np.sort(x)], 4),
    ],
)
def test_a_removed_barrier_is_caught(fake_cupy, monkeypatch, team, function, barrier):
    monkeypatch.setattr(Device, "free_bytes", lambda self: 0)  # a team then takes several rows
    fake_cupy.settings.sanitizer = "thread"
    n = LONG[team] + 60  # so that lanes read what others wrote in the last tile
    program, rows = recorded(function, n), np.random.default_rng(3).random((5, n))
    on_rows(fake_cupy, team, program, rows)
    fake_cupy.settings.edit = without_barrier(barrier)
    with pytest.raises(AssertionError, match="data race"):
        on_rows(fake_cupy, team, program, rows)


@pytest.mark.parametrize(
    ("n", "expected"),
    [
        (256, [Threads, Warps, Arrays]),
        (257, [Warps, Arrays]),
        (2048, [Warps, Arrays]),
        (2049, [Blocks, Arrays]),
    ],
)
def test_the_sample_size_chooses_the_method(n, expected):
    x = build.exponential(n, 0)
    longer = build.total(build.concatenate([x, x, x]))
    for nodes in ([build.total(x)], [build.total(x), longer]):
        assert methods.for_code(flatten(nodes).code, "float64") == expected


def test_a_short_sample_with_long_vectors_gets_a_team():
    x = build.concatenate([build.exponential(50, 0), build.constant(np.arange(5000))])
    assert methods.for_code(flatten([build.sort(x)]).code, "float64") == [Blocks, Arrays]


def by_teams(cupy, call):
    """The results of a call in the emulator and in NumPy."""
    results = call(backend="cupy", rng=1), call(backend="numpy", rng=1)
    assert "teams" in {name for name, _ in cupy.settings.launches}
    return results


@pytest.mark.parametrize("n", [500, slow(20_001)])
@ROUGH_INTERVALS
def test_bootstraps_and_null_distributions(fake_cupy, n):
    def results(**options):
        data = workloads.data(n)
        resamples = gr.bootstrap(data, "cre", method="percentile", n_resamples=40, **options)
        null = gr.null_distribution("anderson_darling", n, n_resamples=9, **options)
        return resamples.bootstrap_distribution, null.values

    got, expected = by_teams(fake_cupy, results)
    np.testing.assert_allclose(got[0], expected[0], rtol=1e-12)
    np.testing.assert_allclose(got[1], expected[1], atol=1e-13 * n)  # its terms are about n


def awkward(x):
    """A pair sum, an iteration whose length varies, and a guard that some samples fail."""
    shape = gr.iterate(lambda k: (k + 1 / np.mean(x ** (1 / (1 + k * k)))) / 2, 1.0)
    try:
        return shape + np.mean(abs(x[:, None] - x)) + math.log(x[-1] - 4.8)
    except ValueError:
        return -99.0


@pytest.mark.slow
@TEAMS
def test_loops_iterations_and_guards(fake_cupy, monkeypatch, team):
    monkeypatch.setattr(methods, "for_code", lambda code, dtype: [team])
    options = {"n_resamples": 24, "rng": 1}
    found = gr.sampling_distribution(awkward, 300, "exponential", backend="cupy", **options)
    expected = [awkward(x) for x in gr.sample("exponential", 300, **options)]
    assert found.run.recorded and -99 in expected
    np.testing.assert_allclose(found.values, expected, rtol=1e-9)


@TEAMS
def test_another_statistic_changes_no_bit(fake_cupy, team):
    fake_cupy.settings.sanitizer = None
    x = Traced(build.exponential(LONG[team], 0))
    own = np.mean(np.log(np.cumsum(x) / x.sum())).node
    others = [np.sort(np.append(x, x)).sum().node, np.max(np.cumsum(x)[::-1] * x).node]
    alone, together = (
        runner(fake_cupy, team, flatten(nodes)).values(1, 0, 5) for nodes in ([own], [*others, own])
    )
    np.testing.assert_array_equal(together[-1], alone[0])


def workload_codes(monkeypatch, n):
    """The programs of W1 to W5, caught on their way to a backend."""
    codes, job = [], Simulator.job

    def noting(self, nodes, *args, **options):
        codes.append(flatten(nodes).code)
        return job(self, nodes, *args, **options)

    monkeypatch.setattr(Simulator, "job", noting)
    for name in ("W1", "W2", "W3", "W4", workloads.LONG):  # the last is W5 without its jackknife
        workloads.GPUREL.get(name, workloads.long_bootstrap)(n, 20)
    return codes


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::gpurel.GpurelWarning")
@pytest.mark.parametrize(("team", "n"), [(Warps, 500), (Blocks, 10**6)])
def test_nvrtc_gives_the_workloads_no_local_memory(monkeypatch, team, n):
    codes = [*workload_codes(monkeypatch, n), resampled(n).code]
    assert {methods.for_code(code, "float64")[0] for code in codes} == {team}
    sources = [kernel(c, d, team.shape).source for c in codes for d in ("float64", "float32")]
    reports = compile_for_real([(source, arch) for source in sources for arch in (75, 89, 120)])
    assert {(report["stack"], report["spills"]) for report in reports} == {(0, 0)}


@pytest.mark.slow
@TEAMS
def test_nvrtc_compiles_every_operation(team):
    whole = flatten(*programs.operations_program(261)), flatten(programs.draws_program(261))
    reports = compile_for_real([(kernel(p.code, "float64", team.shape).source, 80) for p in whole])
    assert all(report["registers"] > 0 for report in reports)
