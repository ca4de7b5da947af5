"""Checks a backend against the stream's known answers and against the reference backend."""

from __future__ import annotations

import json
from pathlib import Path

import numpy as np

from gpurel._backends.base import Backend
from gpurel._backends.numpy_backend import NumpyRunner
from gpurel._backends.tally import Tally, Window
from gpurel._errors import BackendError
from gpurel._program import build
from gpurel._program.graph import Program, flatten

KNOWN_ANSWERS = Path(__file__).with_name("known_answers.json")


def _program(draws: list[dict[str, int]]) -> Program:
    """Every kind of draw, then a sort, a scan, a reduction and the transcendental functions."""
    nodes = [
        build.integers(d["size"], d["word"], d["bound"], ordered=False)
        if "bound" in d
        else build.exponential(d["size"], d["word"])
        for d in draws
    ]
    ordered = build.sort(build.elementwise("expm1", build.exponential(20, 0)))
    return flatten([*nodes, build.total(build.elementwise("log", build.scan("cumsum", ordered)))])


def check(backend: Backend) -> None:
    """Raise `BackendError` unless every device of a backend gives the right numbers."""
    known = json.loads(KNOWN_ANSWERS.read_text())
    program = _program(known["draws"])
    reference = NumpyRunner(program, "float64").values(1, 0, 200)
    window = [Window(len(reference) - 1, 8.0, 16.0, 4.0)]
    for runner in backend.runners(program, "float64", 1):
        drawn = [runner.values(c["seed"], c["replicate"], 1)[:-1, 0] for c in known["cases"]]
        values, counted, expected = runner.values(1, 0, 200), Tally(window), Tally(window)
        runner.tally(1, 0, 200, counted)
        expected.add(values)
        if not (
            np.allclose(drawn, [case["values"] for case in known["cases"]], rtol=1e-13, atol=0)
            and np.allclose(values, reference, rtol=1e-10, atol=1e-10)
            and all(map(np.array_equal, counted.state, expected.state))
        ):
            raise BackendError(
                f"The {backend.name} backend gave wrong numbers in its self-check on "
                f"{backend.device}. Reinstall it and its driver, or choose backend='native'."
            )
