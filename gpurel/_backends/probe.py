"""Checks a runner against the stream's known answers and against the reference backend."""

from __future__ import annotations

import functools
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from gpurel._backends.base import Array, Runner
from gpurel._backends.numpy_backend import NumpyRunner
from gpurel._backends.tally import Tally, Window
from gpurel._errors import BackendError
from gpurel._program import build
from gpurel._program.graph import Node, Program, flatten
from gpurel._program.iteration import Iteration
from gpurel._program.traced import Traced

KNOWN_ANSWERS = Path(__file__).with_name("known_answers.json")
DTYPES = "float64", "float32"
_VALUES = 4000  # that are compared with the reference
_TOLERANCES = {"float64": (1e-13, 1e-10), "float32": (1e-6, 1e-3)}  # of draws, and of the rest


class WrongNumbers(BackendError):
    """A self-check has failed."""


def failure(what: str, dtype: str) -> WrongNumbers:
    return WrongNumbers(
        f"{what} gave wrong numbers in the self-check in {dtype}. Reinstall the backend and its "
        "driver, or choose backend='native'. TPUs and Metal lack the float64 that gpurel needs."
    )


def _square_root(x: Node) -> Node:
    """By six of Heron's steps."""
    iteration = Iteration([x], build.constant(1))
    root: Any = Traced(iteration.state[0])
    return iteration.close([((root + Traced(x) / root) / 2).node], build.constant(1), 6)[0][0]


def _operations(size: int) -> list[Node]:
    """Every kind of step, on short vectors and on those of `size`. No tie decides a value."""
    short, x = (Traced(build.exponential(n, 0)) for n in (20, size))
    few, counts = (Traced(build.integers(n, 1, n, ordered=True)) for n in (20, size))
    weights = np.linspace(1, 2, size)
    ordered: Any = np.sort(np.expm1(x / 4))
    keys = build.integers(size, 2, 64, ordered=False)
    values: list[Any] = [
        np.mean(ordered[counts] * weights) + np.mean(short[few]),
        np.mean(Traced(build.sort_by(keys, x.node)[1]) * weights),
        np.mean(np.searchsorted(counts, Traced(keys))) + np.max(x) - np.min(x),
        np.mean(abs(short[:, None] - short)) + np.mean(np.exp(-np.diff(ordered))),
        np.mean(np.sqrt(np.log1p(Traced(build.polynomial(short.node, [1, 2, 3]))))),
        Traced(_square_root(build.part(short.node, 0, 1)), ()),
        np.mean(np.log(1 + np.cumsum(ordered) / size)),
    ]
    return [value.node for value in values]


@functools.cache
def _case(size: int, dtype: str) -> tuple[Program, list[dict[str, Any]], Array]:
    known = json.loads(KNOWN_ANSWERS.read_text())
    draws = [
        build.integers(d["size"], d["word"], d["bound"], ordered=False)
        if "bound" in d
        else build.exponential(d["size"], d["word"])
        for d in known["draws"]
    ]
    program = flatten([*draws, *_operations(size)])
    reference = NumpyRunner(program, dtype).values(1, 0, max(2, _VALUES // size))
    return program, known["cases"], reference


def is_right(make: Callable[[Program], Runner], dtype: str, size: int = 100) -> bool:
    """Whether a kind of runner gives the right numbers, and counts them rightly."""
    program, cases, reference = _case(size, dtype)
    runner, count, (of_draws, of_rest) = make(program), reference.shape[1], _TOLERANCES[dtype]
    known = np.array([case["values"] for case in cases])
    drawn = [runner.values(c["seed"], c["replicate"], 1)[: known.shape[1], 0] for c in cases]
    window = [Window(len(reference) - 1, 0.0625, 0.125, 256.0)]
    values, counted, expected = runner.values(1, 0, count), Tally(window), Tally(window)
    runner.tally(1, 0, count, counted)
    expected.add(values)
    return bool(
        np.allclose(drawn, known, rtol=of_draws, atol=0)
        and np.allclose(values, reference, rtol=of_rest, atol=of_rest * 1e-3)
        and all(map(np.array_equal, counted.state, expected.state))
    )
