import inspect
import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import emulated_cupy
import numpy as np
import programs
import pytest
import test_backends
import test_gpu_faults
from helpers import need
from hypothesis import given, settings
from hypothesis import strategies as st
from test_recorder import expressions

import gpurel as gr
from gpurel._backends import choice
from gpurel._backends.cupy import codegen, device, methods, sources
from gpurel._backends.cupy.replay import Arrays
from gpurel._catalogue.registry import resolve_one
from gpurel._engine.job import Job
from gpurel._program import build
from gpurel._program.graph import flatten
from gpurel._program.traced import Traced, wrap


def null(n=10, **options):
    return gr.null_distribution("fgcre", n, **{"n_resamples": 500, "rng": 1} | options)


def test_devices_share_a_job(fake_cupy):
    result = null(50, n_resamples=40_000, backend="cupy")
    np.testing.assert_allclose(result.values, null(50, n_resamples=40_000).values, atol=1e-13)
    assert {device for _, device in fake_cupy.settings.launches[-8:]} == {0, 1}


def test_the_array_replay_computes_everything(fake_cupy, monkeypatch):
    choice.named("cupy")
    fake_cupy.settings.launches.clear()
    monkeypatch.setattr(methods, "for_code", lambda code, dtype: [Arrays])
    options = {"n_resamples": 200, "rng": 1}
    tables = [
        gr.critical_values("pietra", 3000, backend=name, **options) for name in ("cupy", "numpy")
    ]
    assert tables[0].critical_value[0] == pytest.approx(tables[1].critical_value[0], rel=1e-12)
    test_backends.check_operations("cupy", 11)
    test_backends.check_draws("cupy", 11, "float32")
    assert {name for name, _ in fake_cupy.settings.launches} == {"tally"}


def test_device_arrays_stay_on_the_device(fake_cupy):
    x = np.random.default_rng(1).random((3, 5, 9))
    for function in (gr.batched.sort, gr.batched.cumsum, gr.batched.spacings, gr.stats.gini):
        result = function(fake_cupy.asarray(x)[:, :, ::-1])
        assert isinstance(result, fake_cupy.ndarray)
        np.testing.assert_allclose(result.get(), function(x[:, :, ::-1]), rtol=1e-13)
    assert (
        gr.run_test(fake_cupy.asarray(x[0, 0]), "gini").pvalue
        == gr.run_test(x[0, 0], "gini").pvalue
    )


def test_a_launch_refuses_host_arrays_views_and_python_numbers(fake_cupy):
    for bad in (np.zeros(3), fake_cupy.asarray(np.zeros((3, 3))).T, 3):
        with pytest.raises(TypeError, match="dense device arrays"):
            choice.named("cupy").devices[0].launch("", "replicates", 1, bad)


@pytest.mark.parametrize(
    ("old", "new", "report"),
    [
        ("if (thread >= count) return;", "", "heap-buffer-overflow"),
        ("u64 seed, u64 first", "u32 seed, u64 first", "wrong type"),
    ],
)
def test_the_emulation_catches_faults(fake_cupy, old, new, report):
    fake_cupy.settings.edit = lambda source: source.replace(old, new)
    with pytest.raises(AssertionError, match=report):
        choice.named("cupy")


@pytest.mark.parametrize("name", ["fgcre", "cre", "greenwood", "wcrkl_t"])
def test_one_pass_statistics_keep_no_array(name):
    kernel = codegen.kernel(programs.code_of(resolve_one(name), None, 50).code, "float64")
    assert kernel.array_size == 0
    assert kernel.source.rpartition("__global__")[2].count("for (") == 1


@pytest.mark.slow
@settings(max_examples=12)
@given(st.lists(expressions, min_size=8, max_size=8))
def test_random_programs(fake_cupy, functions):
    x, rows = build.placeholder(7), np.random.default_rng(0).uniform(0.5, 2, (7, 3))
    nodes = [wrap(f(Traced(x))).node for f in functions]
    got, expected = (
        Job(choice.named(name), nodes, [x]).values(0, 3, rows) for name in ("cupy", "numpy")
    )
    np.testing.assert_allclose(got, expected, rtol=1e-9, atol=1e-9)


def _accepts(target, positional, keywords):
    try:
        inspect.signature(target).bind_partial(*[None] * positional, **dict.fromkeys(keywords))
    except ValueError:  # compiled objects have their signature in the docstring
        return all(re.search(rf"\b{keyword}\b", target.__doc__ or "") for keyword in keywords)
    except TypeError:
        return False
    return True


def test_every_name_and_keyword_is_in_the_real_cupy(request):
    real = {"cupy": need("cupy"), "array_api_compat.cupy": need("array_api_compat.cupy")}
    fake, patch = request.getfixturevalue("fake_cupy"), request.getfixturevalue("monkeypatch")
    test_device_arrays_stay_on_the_device(fake)
    test_gpu_faults.test_out_of_memory_halves_the_batch(fake)
    fake.settings.largest_array = 2**30
    test_the_array_replay_computes_everything(fake, patch)
    text = "".join(path.read_text() for path in Path(device.__file__).parent.rglob("*.py"))
    written = re.findall(r"(?<!_backends\.)\b_?cupy((?:\.\w+)+)", text)
    for name, positional, keywords in emulated_cupy.USED | {
        ("cupy" + name, None, ()) for name in written
    }:
        root = next(root for root in real if name.startswith(root + "."))
        target = real[root]
        for part in name.removeprefix(root + ".").split("."):
            target = getattr(target, part)
        assert positional is None or _accepts(target, positional, keywords), (name, keywords)
    real["cupy"].RawModule(code="", options=device.OPTIONS)


def compile_for_real(jobs):
    """Compile (source, architecture) pairs with NVRTC, in processes that hold the real CuPy."""
    need("cupy")

    def half(part):
        script = Path(__file__).parents[1] / "benchmarks" / "nvrtc.py"
        done = subprocess.run(
            [sys.executable, script, "-"], input=json.dumps(part), text=True, capture_output=True
        )
        assert done.returncode == 0, done.stderr[-3000:]
        return json.loads(done.stdout)

    with ThreadPoolExecutor(2) as pool:
        return [
            report
            for reports in pool.map(half, [jobs[: len(jobs) // 2], jobs[len(jobs) // 2 :]])
            for report in reports
        ]


def test_nvrtc_gives_the_first_workload_no_array_and_no_spills():
    code = programs.code_of(resolve_one("fgcre"), None, 50).code
    for report in compile_for_real(
        [(codegen.kernel(code, dtype).source, 80) for dtype in ("float64", "float32")]
    ):
        assert (report["stack"], report["spills"]) == (0, 0)


@pytest.mark.slow
@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_nvrtc_compiles_the_catalogue(dtype):
    every = [
        codegen.kernel(programs.code_of(*pair).code, dtype).source for pair in programs.entries()
    ]
    whole = [flatten(*programs.operations_program(9)), flatten(programs.draws_program(9))]
    sample = [*every[::40], *(codegen.kernel(p.code, dtype).source for p in whole)]
    sample.append(sources.with_precision(sources.device_code("cuda/tally.cu"), dtype))
    jobs = [(source, 80) for source in dict.fromkeys(every)]
    jobs += [(source, arch) for source in sample for arch in (75, 86, 89, 90, 100, 120)]
    reports = compile_for_real(jobs[::2] + jobs[1::2])
    assert len(reports) == len(jobs) and all(report["registers"] > 0 for report in reports)
