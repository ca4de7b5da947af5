"""``gpurel doctor --benchmark`` on few replicates. No test here asks anything of a time."""

import csv
import io
import json

import numpy as np
import pytest
import scipy

import gpurel as gr
from gpurel._backends import choice
from gpurel._cli import main
from gpurel._cli.benchmark import command, timing, workloads


@pytest.fixture(autouse=True)
def brief(monkeypatch):
    *short, long = command.CASES
    monkeypatch.setattr(command, "CASES", [*short, long._replace(n=1000)])
    monkeypatch.setattr(timing, "SECONDS", 0)
    monkeypatch.setattr(choice, "NAMES", (choice.on_cpu().name, "numpy"))


def benchmark(capsys, style="json"):
    status = main(["doctor", "--benchmark", "--format", style])
    text = capsys.readouterr().out
    return status, json.loads(text) if style == "json" else text


def test_each_workload_has_a_row_for_scipy_and_each_backend(capsys):
    status, report = benchmark(capsys)
    rows = report["rows"]
    assert status == 0 and all(row["agrees"] for row in rows)
    assert {(row["workload"], row["backend"]) for row in rows} == {
        (workload, backend)
        for workload in ("W1", "W2", "W3", "W4", "W5", "W6", "long")
        for backend in ("scipy", *choice.NAMES)
    }
    for row in rows:
        values = row["replicates"] * row["n"] * {"W4": 2, "W6": 5}.get(row["workload"], 1)
        speed = values / row["seconds"] / 1e6
        assert row["million_values_per_second"] == pytest.approx(speed, rel=0.011)
        assert "cpu" in row["device"] and f"SciPy {scipy.__version__}" in row["versions"]


@pytest.mark.slow
def test_it_runs_on_an_emulated_gpu(fake_cupy, monkeypatch, capsys):
    monkeypatch.setattr(choice, "NAMES", ("cupy", "numpy"))
    fake_cupy.settings.devices, fake_cupy.settings.sanitizer = 1, None
    status, report = benchmark(capsys)
    rows = [row for row in report["rows"] if row["backend"] == "cupy"]
    assert status == 0 and len(rows) == 7
    assert all(row["device"] == "emulated" and "CUDA 13.0" in row["versions"] for row in rows)


@pytest.mark.parametrize("style", ["table", "markdown", "latex", "csv"])
def test_every_format_names_the_device_and_the_versions(monkeypatch, capsys, style):
    monkeypatch.setattr(command, "CASES", command.CASES[:1])
    _, text = benchmark(capsys, style)
    assert all(word in text for word in ("W1", "cpu", gr.__version__, np.__version__))
    if style == "csv":
        assert next(csv.DictReader(io.StringIO(text)))["backend"] == "scipy"


def slightly_off(n, count, **options):
    values = workloads.GPUREL["W1"](n, count, **options)
    return values + 1e-6 * (options["backend"] != "numpy")


def failing(n, count, **options):
    if options["backend"] != "numpy":
        raise gr.BackendError("It caught fire.")
    return workloads.GPUREL["W1"](n, count, **options)


@pytest.mark.parametrize(
    ("change", "agree"),
    [
        ({"ours": slightly_off}, [True, True, False]),
        ({"ours": failing}, [True, True, False]),
        ({"scipys": command.CASES[1].scipys}, [False] * 3),
    ],
)
def test_a_wrong_answer_is_shown_and_fails_the_command(monkeypatch, capsys, change, agree):
    if choice.on_cpu().name == "numpy":
        pytest.skip("it takes two backends")
    monkeypatch.setattr(command, "CASES", [command.CASES[0]._replace(**change)])
    status, report = benchmark(capsys)
    assert status == 1 and [row["agrees"] for row in report["rows"]] == agree


def test_a_backend_that_cannot_run_is_named(fake_cupy, monkeypatch, capsys):
    monkeypatch.setattr(choice, "NAMES", ("cupy", "numpy"))
    monkeypatch.setattr(command, "CASES", command.CASES[:1])
    fake_cupy.settings.devices = 0
    status, report = benchmark(capsys)
    assert status == 0 and "nvidia-smi" in report["left_out"]["cupy"]


@pytest.mark.parametrize("style", ["table", "csv"])
def test_a_gpu_that_fails_its_self_check_is_named(fake_cupy, monkeypatch, capsys, style):
    monkeypatch.setattr(choice, "NAMES", ("cupy", "numpy"))
    monkeypatch.setattr(command, "CASES", command.CASES[:1])
    fake_cupy.settings.edit = lambda source: source.replace("0xD2511F53u", "0xD2511F55u")
    status, text = benchmark(capsys, style)
    assert status == 1 and "gave wrong numbers" in " ".join(text.split())


def test_compilation_is_timed_apart(monkeypatch):
    now, costs = [0.0], iter([7.0, 0, 0, 0, 0, 0, 0])
    monkeypatch.setattr(timing.time, "perf_counter", lambda: now[0])
    monkeypatch.setattr(timing, "SECONDS", 1.0)

    def run(count):
        now[0] += next(costs) + count / 1024
        return count

    assert timing.measure(run, 64, 10**6) == (7.0, 1024, 1.0, 64, 1024)
