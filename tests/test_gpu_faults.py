"""What happens when a GPU is wrong, busy, full or not worth using. All of it is emulated."""

import builtins
import json

import emulated_cupy
import numpy as np
import programs
import pytest

import gpurel as gr
from gpurel._backends import choice, estimates
from gpurel._backends.cupy import methods
from gpurel._backends.cupy.replay import Arrays
from gpurel._catalogue.registry import resolve_one
from gpurel._cli import main
from gpurel._program import build
from gpurel._program.graph import flatten


def null(n=10, **options):
    return gr.null_distribution("fgcre", n, **{"n_resamples": 500, "rng": 1} | options)


@pytest.fixture
def slow_cpu(monkeypatch):
    """Makes any job worth a GPU."""
    monkeypatch.setattr(estimates, "on_cpu", lambda work, backend: np.inf)
    monkeypatch.setattr(choice, "_installed", lambda module: module == "cupy")
    choice._warn_once.cache_clear()


def failing(at, error, when=lambda source: True):
    def hook(what, source=""):
        if what == at and when(source):
            raise error

    return hook


def with_wrong_philox(source):
    return source.replace("0xD2511F53u", "0xD2511F55u")


def test_the_probe_refuses_wrong_numbers(fake_cupy):
    fake_cupy.settings.edit = lambda source: source.replace("0xD2511F53u", "0xD2511F55u")
    with pytest.raises(gr.BackendError, match="wrong numbers"):
        null(backend="cupy")


def test_out_of_memory_halves_the_batch(fake_cupy):
    expected = null(backend="cupy").values
    fake_cupy.settings.largest_array = 1100
    np.testing.assert_array_equal(null(backend="cupy").values, expected)
    fake_cupy.settings.largest_array = 1
    with pytest.raises(gr.BackendError, match="backend='native'"):
        null(backend="cupy")


@pytest.mark.parametrize(
    ("setting", "value", "remedy"),
    [
        ("driver_error", RuntimeError("cudaErrorInsufficientDriver"), "driver 580"),
        ("devices", 0, "CUDA_VISIBLE_DEVICES"),
        ("compile_error", RuntimeError("Failure finding libnvrtc.so"), "cuda13"),
        ("compile_error", PermissionError(13, "Permission denied"), "CUPY_CACHE_DIR"),
    ],
)
def test_a_broken_installation_is_an_error_by_name_and_a_fallback_otherwise(
    fake_cupy, slow_cpu, setting, value, remedy
):
    setattr(fake_cupy.settings, setting, value)
    with pytest.raises(gr.BackendError, match=remedy):
        null(backend="cupy")
    with pytest.warns(gr.GpurelWarning, match=remedy):
        assert null().run.backend == choice.on_cpu().name


def test_an_import_that_cannot_write_its_cache(fake_cupy, monkeypatch):
    def failing(name, *args, real=builtins.__import__):
        if name == "cupy":
            raise PermissionError(13, "Permission denied")
        return real(name, *args)

    monkeypatch.setattr(builtins, "__import__", failing)
    with pytest.raises(gr.BackendError, match="CUPY_CACHE_DIR"):
        null(backend="cupy")


def test_doctor_says_what_works_and_why_not(fake_cupy, capsys):
    fake_cupy.settings.devices = 0
    assert main(["doctor", "--format", "json"]) == 0
    rows = {row["backend"]: row for row in json.loads(capsys.readouterr().out)["rows"]}
    assert not rows["cupy"]["works"] and "nvidia-smi" in rows["cupy"]["note"]
    assert rows["numpy"]["works"] and rows["numpy"]["million_values_per_second"] > 0


def break_device(settings, how, number):
    def is_it(source=""):
        return emulated_cupy.current() == number

    if how == "busy":
        settings.busy = {number}
    elif how == "unknown error":
        settings.lost = {number}
    elif how == "wrong numbers":
        settings.edit = lambda source: with_wrong_philox(source) if is_it() else source
    elif how == "could not compile":
        settings.hook = failing(
            "compile", RuntimeError("invalid value for --gpu-architecture"), is_it
        )
    else:
        settings.hook = failing("launch", emulated_cupy.OutOfMemoryError(), is_it)


@pytest.mark.parametrize("number", [0, 1])
@pytest.mark.parametrize(
    "how", ["busy", "unknown error", "wrong numbers", "could not compile", "no memory"]
)
def test_a_bad_device_is_left_out_and_the_other_goes_on(fake_cupy, how, number):
    break_device(fake_cupy.settings, how, number)
    with pytest.warns(gr.GpurelWarning, match=f"Leaving out cupy's device {number}.*{how}") as said:
        choice.named("cupy")
        fake_cupy.settings.launches.clear()
        result = null(backend="cupy", batch=100)
    assert len(said) == 1 and result.run.device == "emulated"
    assert {device for _, device in fake_cupy.settings.launches} == {1 - number}
    np.testing.assert_allclose(result.values, null().values, atol=1e-13)


@pytest.mark.parametrize("how", ["could not compile", "no memory"])
def test_a_device_that_fails_after_its_self_check_is_left_out_too(fake_cupy, slow_cpu, how):
    choice.named("cupy")
    expected = null(backend="numpy").values
    break_device(fake_cupy.settings, how, 0)
    with pytest.warns(gr.GpurelWarning, match=f"Leaving out cupy's device 0.*{how}"):
        np.testing.assert_allclose(null(backend="cupy", batch=100).values, expected, atol=1e-13)
    fake_cupy.settings.busy = {1}
    with pytest.warns(gr.GpurelWarning, match=f"Using another backend.*{how}"):
        assert null().run.backend == choice.on_cpu().name


def test_a_device_that_was_busy_serves_the_next_job(fake_cupy):
    fake_cupy.settings.busy = {1}
    with pytest.warns(gr.GpurelWarning, match="busy"):
        null(backend="cupy")
    fake_cupy.settings.busy = set()
    assert null(backend="cupy").run.device == "emulated, emulated"


def test_a_lone_device_that_was_busy_at_first_serves_later(fake_cupy, slow_cpu):
    fake_cupy.settings.devices, fake_cupy.settings.busy = 1, {0}
    with pytest.raises(gr.BackendError, match="busy"):
        null(backend="cupy")
    fake_cupy.settings.busy = set()
    assert null().run.backend == "cupy"


def test_float32_has_its_own_self_check(fake_cupy, slow_cpu):
    fake_cupy.settings.edit = lambda s: with_wrong_philox(s) if "real = float" in s else s
    assert null().run.backend == "cupy"
    with pytest.warns(gr.GpurelWarning, match="wrong numbers in the self-check in float32"):
        assert null(dtype="float32").run.backend == choice.on_cpu().name
    with pytest.raises(gr.BackendError, match="wrong numbers"):
        null(backend="cupy")


def test_the_array_replay_has_its_own_self_check(fake_cupy, monkeypatch):
    monkeypatch.setattr(methods, "for_code", lambda code, dtype: [Arrays])
    monkeypatch.setattr("array_api_compat.numpy.sort", lambda x, **options: x)
    with pytest.raises(gr.BackendError, match="array operations on emulated gave wrong numbers"):
        null(backend="cupy")


@pytest.mark.parametrize("function", [gr.batched.sort, gr.batched.cumsum])
def test_the_kernels_of_batched_have_their_own_self_check(fake_cupy, function):
    fake_cupy.settings.sanitizer = None
    fake_cupy.settings.edit = lambda source: source.replace("__syncthreads();", "")
    with pytest.raises(gr.BackendError, match=r"gpurel\.batched on emulated gave wrong numbers"):
        function(fake_cupy.asarray([1.0, 2.0]))


@pytest.mark.slow
@pytest.mark.parametrize("dtype", ["float64", "float32"])
@pytest.mark.parametrize(("n", "kind"), [(500, "warps"), (5000, "blocks")])
def test_the_kernels_of_teams_have_their_own_self_check(fake_cupy, n, kind, dtype):
    fake_cupy.settings.edit = lambda source: source.replace("__shfl_down_sync", "__shfl_up_sync")
    with pytest.raises(gr.BackendError, match=f"{kind} on emulated gave wrong numbers.*{dtype}"):
        null(n, backend="cupy", dtype=dtype)


def test_a_plain_memory_error_halves_the_batch_too(fake_cupy):
    expected, grids = null(backend="cupy").values, fake_cupy.settings.grids
    fake_cupy.settings.hook = failing("copy", MemoryError(), lambda _: grids[-1][0] > 1)
    np.testing.assert_array_equal(null(backend="cupy").values, expected)


def test_a_fault_that_surfaces_at_the_copy_is_explained(fake_cupy):
    choice.named("cupy")
    fake_cupy.settings.hook = failing("copy", RuntimeError("cudaErrorIllegalAddress"))
    for call in (null, lambda **o: gr.critical_values("pietra", 9, n_resamples=999, **o)):
        with pytest.raises(gr.BackendError, match=r"IllegalAddress.*backend='native'"):
            call(backend="cupy")


def test_a_fault_that_surfaces_at_a_launch_is_no_refusal(fake_cupy):
    choice.named("cupy")
    fake_cupy.settings.hook = failing("launch", RuntimeError("CUDA_ERROR_ILLEGAL_ADDRESS"))
    with pytest.raises(gr.BackendError, match=r"GPU failed.*ILLEGAL_ADDRESS"):
        null(backend="cupy")


@pytest.mark.parametrize("from_the_start", [False, True])
def test_a_refused_launch_falls_back_to_another_kind_of_kernel(fake_cupy, from_the_start):
    if not from_the_start:
        choice.named("cupy")
    error = RuntimeError("CUDA_ERROR_OUT_OF_MEMORY")
    fake_cupy.settings.hook = failing("launch", error, lambda source: " replicates(" in source)
    with pytest.warns(gr.GpurelWarning, match="refused a kernel .CUDA_ERROR_OUT_OF_MEMORY"):
        np.testing.assert_allclose(null(backend="cupy").values, null().values, atol=1e-13)


L4, H100 = (58, 8, 9), (132, 9, 0)  # multiprocessors, and compute capability
SIMPLE = programs.code_of(resolve_one("fgcre"), None, 50).code
IN_PYTHON = flatten([build.call(np.mean, [build.exponential(50, 0)], 1)]).code
KEPT = flatten([build.exponential(50, 0)]).code


@pytest.mark.parametrize(
    ("card", "work", "starts", "wins"),
    [
        (L4, (SIMPLE, 1e10, 1, "float64", 2), True, True),
        (L4, (SIMPLE, 1e7, 1, "float64", 2), False, False),  # the CPU needs under a second
        (L4, (SIMPLE, 1e9, 1, "float64", 64), False, False),
        (L4, (SIMPLE, 1e9, 200, "float64", 2), False, False),  # a table of many sizes to compile
        (L4, (SIMPLE, 1e12, 1, "float64", 16), True, False),  # its doubles are slow
        (L4, (SIMPLE, 1e12, 1, "float32", 8), True, True),
        (H100, (SIMPLE, 1e12, 1, "float64", 16), True, True),
        (H100, (IN_PYTHON, 1e12, 1, "float64", 2), False, False),
        (H100, (KEPT, 1e9, 1, "float64", 2), False, False),  # copying costs more than drawing
    ],
)
def test_auto_takes_a_gpu_only_if_it_should_finish_first(
    fake_cupy, monkeypatch, card, work, starts, wins
):
    if choice.on_cpu().name != "native":
        pytest.skip("the cases are for the native kernels")
    monkeypatch.setattr(estimates, "STARTING_SECONDS", 4.0)
    fake_cupy.settings.devices = 1
    fake_cupy.settings.properties = dict(zip(fake_cupy.settings.properties, card, strict=True))
    assert (choice.fastest(estimates.Work(*work)).name == "cupy") == wins
    assert bool(fake_cupy.settings.launches) == starts


def test_auto_charges_more_to_compile_for_long_samples(fake_cupy):
    short, long = (programs.code_of(resolve_one("fgcre"), None, n).code for n in (256, 257))
    backend = choice.named("cupy")
    assert backend.compiling_seconds(long) > backend.compiling_seconds(short)


def test_auto_weighs_all_the_simulations_of_a_call(monkeypatch):
    seen = []
    monkeypatch.setattr(choice, "fastest", lambda work: seen.append(work) or choice.on_cpu())
    gr.critical_values("pietra", [10, 30], n_resamples=999, workers=1)
    ((code, replicates, count, _, workers),) = seen
    assert (code.longest * replicates, count, workers) == (40 * 999, 2, 1)


def test_the_environment_overrules_auto(fake_cupy, slow_cpu, monkeypatch):
    monkeypatch.setenv("GPUREL_BACKEND", "numpy")
    assert null().run.backend == "numpy"
