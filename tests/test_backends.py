import array_api_strict
import numpy as np
import programs
import pytest
import reference_stream
import scipy.stats
from helpers import need

import gpurel as gr
from gpurel._backends import choice, probe
from gpurel._backends.array_api.replay import Replay
from gpurel._backends.array_api.stream import philox
from gpurel._backends.native.backend import TILE_LIMIT
from gpurel._backends.tally import Window
from gpurel._engine.job import Job
from gpurel._program import build
from gpurel._program.graph import flatten
from gpurel._program.operations import LOOPS, OPERATIONS
from gpurel._recording.recorder import one_by_one

SPECIAL = [0.0, -0.0, 1.0, -1.0, np.inf, -np.inf, np.nan, 2.0, 0.5]


def inputs_for(n, count):
    rng = np.random.default_rng(n)
    values = rng.normal(1, 2, (count, 2 * n))
    return np.where(
        rng.random(values.shape) < 1 / (n + 4), rng.choice(SPECIAL, values.shape), values
    )


def check_operations(name, n, dtype="float64", count=37):
    rows = inputs_for(n, count).astype(dtype)
    got = (
        Job(choice.named(name), *programs.operations_program(n), dtype=dtype)
        .values(0, count, rows.T)
        .T
    )
    with np.errstate(all="ignore"):
        expected = [np.hstack(programs.operations(row[:n], row[n:])).astype(dtype) for row in rows]
    slack = 1e-12 if dtype == "float64" else 2e-5
    np.testing.assert_allclose(got, expected, rtol=slack, atol=slack * n)


def check_draws(name, n, dtype="float64", count=37):
    got, expected = (
        Job(choice.named(which), programs.draws_program(n), dtype=precision, seed=9).values(
            2**32 - 5, count
        )
        for which, precision in ((name, dtype), ("numpy", "float64"))
    )
    np.testing.assert_allclose(
        got[: 3 * n], expected[: 3 * n], rtol=1e-12 if dtype == "float64" else 1e-6
    )
    np.testing.assert_array_equal(got[3 * n :], expected[3 * n :])


def test_these_programs_use_every_operation():
    codes = flatten(*programs.operations_program(5)).code, flatten(programs.draws_program(5)).code
    bodies = [step.params[0] for step in codes[0].steps if step.op in LOOPS]
    assert {step.op for code in (*codes, *bodies) for step in code.steps} == set(OPERATIONS)


@pytest.mark.parametrize(("n", "dtype"), [(1, "float64"), (11, "float64"), (11, "float32")])
def test_every_operation(backend, n, dtype):
    check_operations(backend, n, dtype)
    check_draws(backend, n, dtype)


@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_every_instruction_set_at_many_sizes(instruction_set, dtype):
    for n in (*range(1, 20), 31, 32, 33, 50, 64, 65, 129, 257, 1025):
        check_operations("native", n, dtype)
        check_draws("native", n, dtype)


@pytest.mark.parametrize("n", [4097, TILE_LIMIT + 3])
def test_long_samples(instruction_set, n):
    check_operations("native", n, count=5 if n > 5000 else 21)
    for dtype in ("float64", "float32"):
        check_draws("native", n, dtype, count=11)


@pytest.mark.parametrize(("size", "bound"), [(16_384, 16_384), (16_385, 16_385), (3000, 7)])
def test_sorted_integers_are_the_unsorted_ones_in_order(instruction_set, size, bound):
    for dtype, count in (("float64", 41), ("float32", 3)):
        drawn, ordered = (
            Job(choice.named("native"), [build.integers(size, 5, bound, ordered=o)], dtype=dtype)
            for o in (False, True)
        )
        np.testing.assert_array_equal(ordered.values(9, count), np.sort(drawn.values(9, count), 0))


@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_short_integers_are_sorted_at_every_size(instruction_set, dtype):
    for n in range(1, 131):
        nodes = [build.integers(n, 5, 2 * n, ordered=o) for o in (False, True)]
        drawn, ordered = np.split(Job(choice.named("native"), nodes, dtype=dtype).values(0, 256), 2)
        np.testing.assert_array_equal(ordered, np.sort(drawn, axis=0))


def test_replay_on_a_strict_namespace_and_device():
    place = {"device": array_api_strict.Device("device1")}
    nodes, inputs = programs.operations_program(9)
    program, rows = flatten(nodes + programs.draws_program(9), inputs), inputs_for(9, 5)
    results = []
    for xp, where in ((array_api_strict, place), (np, {})):
        replay = Replay(xp, "float64", **where)
        with np.errstate(all="ignore"):
            results.append(
                replay.run(
                    program.code,
                    replay.upload(program.constants),
                    3,
                    7,
                    5,
                    xp.asarray(rows, **where),
                )
            )
    on_host = results[0].to_device(array_api_strict.Device("CPU_DEVICE"))
    np.testing.assert_allclose(np.from_dlpack(on_host), results[1], rtol=1e-13)


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        (0, "6627e8d5 e169c58d bc57ac4c 9b00dbd8"),
        (2**32 - 1, "408f276d 41c83b0e a20bc7c6 6d5451fd"),
    ],
)
def test_philox_gives_the_published_answers(word, expected):
    for function in (philox, reference_stream.philox):
        assert " ".join(f"{w:08x}" for w in function([word] * 4, [word] * 2)) == expected


def test_known_answers(backend):
    assert choice.examined(backend).name == backend
    z = np.cumsum(reference_stream.draws(2026, 3, 0, 7) / np.arange(7.0, 0, -1))
    drawn = gr.sample("weibull:2", 7, n_resamples=4, rng=2026, backend=backend)
    np.testing.assert_allclose(drawn[3], np.sqrt(z), rtol=1e-14)


def test_the_file_of_known_answers_follows_the_documented_mapping():
    import json

    known = json.loads(probe.KNOWN_ANSWERS.read_text())
    for case in known["cases"]:
        where = case["seed"], case["replicate"]
        assert case["values"] == [
            v for d in known["draws"] for v in reference_stream.draws(*where, **d)
        ]


def test_indices_are_uniform_up_to_ten_million():
    node = build.integers(1000, 512, 10**7, ordered=False)
    drawn = Job(choice.on_cpu(), [node], seed=1).values(0, 2000).ravel().astype(int)
    for cells in (drawn // 10**5, drawn % 100):
        assert scipy.stats.chisquare(np.bincount(cells)).pvalue > 1e-4


@pytest.mark.parametrize(
    "group", [0, *(pytest.param(k, marks=pytest.mark.slow) for k in range(1, 8))]
)
def test_catalogue_agrees_with_plain_numpy_replicate_by_replicate(backend, group):
    """The formulas themselves, called on each sample, are the reference."""
    check_catalogue(backend, list(programs.entries())[group::8])


def test_whole_catalogue_on_the_cpu():
    check_catalogue(choice.on_cpu().name, list(programs.entries()))


def check_catalogue(name, entries):
    recorded = [programs.record(entry, plan) for entry, plan in entries]
    got = Job(choice.named(name), [node for node, _ in recorded], seed=5).values(0, 19)
    ends = np.cumsum([node.size for node, _ in recorded])[:-1]
    for (entry, _), (_, sample), values in zip(entries, recorded, np.split(got, ends), strict=True):
        call = entry.on(sample)
        drawn = [Job(choice.named("numpy"), [x.node], seed=5).values(0, 19).T for x in call.arrays]
        expected = one_by_one(call.function, *drawn).reshape(19, -1).T
        np.testing.assert_allclose(values, expected, rtol=1e-9, atol=1e-11, err_msg=entry.label)


def test_batch_and_workers_change_no_bit(backend):
    def results(count=300, **options):
        options |= {"rng": 4, "backend": backend, "n_resamples": count}
        table = gr.power("nbucl", "gamma:2", 9, **options)
        return (
            gr.null_distribution("nbucl", 9, **options).values,
            table.power[0],
            table.standard_error[0],
        )

    first = results()
    np.testing.assert_equal(results(batch=77, workers=1), first)
    np.testing.assert_equal(results(batch=128, workers=3), first)
    np.testing.assert_equal(results(411)[0][:300], first[0])


@pytest.mark.parametrize("name", ["native", "numpy"])
@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_threads_change_no_bit(name, dtype):
    need("gpurel._native")
    runs = [
        gr.null_distribution(
            "anderson_darling", 50, n_resamples=20_003, rng=1, backend=name, dtype=dtype, **options
        )
        for options in ({"workers": 1}, {"workers": 4}, {"workers": 2, "batch": 1001})
    ]
    assert len({run.values.tobytes() for run in runs}) == 1
    assert runs[0].values.dtype == dtype


def test_summaries_agree_with_the_reference(backend):
    def results(name):
        options = {"rng": 2, "backend": name, "n_resamples": 2_000}
        data = gr.datasets.load("efron1988_head_neck")
        table = gr.critical_values("gwse_signed", 8, **options)
        return [
            *table.critical_value,
            gr.run_test(data, "nbucl", **options).pvalue,
            *gr.bootstrap(data, "mrl", **options).confidence_interval,
        ]

    np.testing.assert_allclose(results(backend), results("numpy"), rtol=1e-10)


@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_a_window_includes_its_lower_edge_and_compares_in_double_precision(backend, dtype):
    node = build.integers(1, 512, 4, ordered=False)
    job = Job(choice.named(backend), [node], dtype=dtype, seed=1)
    drawn = [reference_stream.draws(1, replicate, 512, 1, 4)[0] for replicate in range(200)]
    zeros, ones, twos, threes = np.bincount(np.array(drawn, int))
    past_two = 2 + 1e-9  # float32 cannot tell it from 2
    windows = [Window(0, 1.0, 3.0), Window(0, 2.0, 2.0), Window(0, past_two, past_two)]
    assert [(h.below, *h.counts, h.above) for h in job.histograms(0, 200, windows)] == [
        (zeros, ones, twos, threes),
        (zeros + ones, twos + threes),
        (zeros + ones + twos, threes),
    ]


def test_unrecorded_functions_run_between_programs(backend):
    with pytest.warns(gr.GpurelWarning, match="cannot be recorded"):
        null = gr.null_distribution(
            lambda x: min(set(x)) / x[-1], 5, n_resamples=50, rng=1, backend=backend
        )
    drawn = gr.sample("exponential", 5, n_resamples=50, rng=1)
    np.testing.assert_allclose(null.values, drawn[:, 0] / drawn[:, -1], rtol=1e-13)
    assert (null.run.backend, null.run.recorded) == (backend, False)
