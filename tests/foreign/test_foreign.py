"""The native backend's tests, on builds for other processors. See .ci/other_processors.sh."""

import os
import subprocess

import numpy as np
import programs
import pytest
import test_backends
import test_native

from gpurel._backends import choice
from gpurel._backends.native.backend import TILE_LIMIT

DRIVERS = [
    command.split() for command in os.environ.get("GPUREL_TEST_DRIVERS", "").split(";") if command
]


class Driver:
    def __init__(self, command):
        self.command, self.vector_bytes = command, int(subprocess.check_output([*command, "width"]))

    def compile(self, wide, code, item_bytes):
        return None

    def run(self, wide, code, setup, compiled, constants, scratch, seed, start, inputs, out):
        inputs = np.empty(0) if inputs is None else inputs
        sizes = (
            len(code),
            setup,
            constants.size,
            scratch.size,
            seed,
            start,
            out.shape[1],
            len(inputs),
            len(out),
        )
        sent = b"".join(
            x.tobytes() for x in (np.array([wide, out.itemsize, *sizes]), code, constants, inputs)
        )
        out[...] = np.frombuffer(
            subprocess.check_output(self.command, input=sent), out.dtype
        ).reshape(out.shape)


@pytest.fixture(params=DRIVERS, ids=lambda command: os.path.basename(command[-1]), autouse=True)
def foreign_kernels(request, monkeypatch):
    monkeypatch.setattr(choice.named("native"), "_kernels", Driver(request.param))


@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_operations_and_draws(dtype):
    for n in (1, 2, 7, 8, 9, 17, 50, 129, 4097):
        test_backends.check_operations("native", n, dtype)
        test_backends.check_draws("native", n, dtype)
    test_backends.check_draws("native", TILE_LIMIT + 3, dtype, count=3)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("name", ["log", "exp"])
def test_mathematics(name, dtype):
    test_native.test_accuracy_in_ulp(None, name, 2, dtype)
    test_native.test_special_values_are_numpy_s_and_change_no_neighbour(
        None, getattr(np, name), dtype
    )


def test_catalogue():
    test_backends.check_catalogue("native", list(programs.entries()))
