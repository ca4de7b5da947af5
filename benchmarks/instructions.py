"""Counts the instructions that each workload's CUDA kernel spends on a sampled value.

The counts are static: they come from machine code, need no GPU, and are not speeds.
`machine_code.py` has the method.
"""

import argparse
import os
import time
import warnings
from collections.abc import Callable, Iterator
from typing import Any
from unittest import mock

import machine_code
import nvrtc

from gpurel._backends.cupy import codegen
from gpurel._cli.benchmark import workloads
from gpurel._engine.simulator import Simulator
from gpurel._program.graph import Code, flatten

N = 50
COLUMNS = {
    "kernel": "kernel",
    "architecture": "sm",
    "fp64": "FP64",
    "integer": "integer",
    "local": "local loads, stores",
    "total": "total",
    "total_float32": "total in float32",
    "registers": "registers",
    "local_bytes": "local bytes",
    "seconds": "compiling, s",
}


def programs_of(run: Callable[[int, int], Any]) -> list[Code]:
    """The programs that a workload simulates, caught on their way to the backend."""
    spy = mock.patch.object(Simulator, "job", autospec=True, side_effect=Simulator.job)
    with spy as job, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "With beta > 1")
        run(N, 1000)
    return [flatten(call.args[1]).code for call in job.call_args_list]


def kernels() -> Iterator[tuple[str, Code]]:
    for name, run in workloads.GPUREL.items():
        codes = programs_of(run)
        parts = [""] if len(codes) == 1 else [" null", " alternative"]
        yield from ((name + part, code) for part, code in zip(parts, codes, strict=True))


def measure(code: Code, dtype: str, architecture: int) -> dict[str, float]:
    source, start = codegen.kernel(code, dtype).source, time.process_time()
    cubin, resources = nvrtc.compiled(source, architecture)
    seconds = time.process_time() - start
    counts = machine_code.issued(machine_code.disassemble(cubin), "replicates")
    return {kind: round(counts[kind] / N, 1) for kind in ("fp64", "integer", "local")} | {
        "total": round(counts.total() / N, 1),
        "registers": resources["registers"],
        "local_bytes": resources["stack"],
        "seconds": round(seconds, 1),
    }


def rows(architectures: list[int]) -> Iterator[dict[str, Any]]:
    named = list(kernels())
    for architecture in architectures:
        for name, code in named:
            row = {"kernel": name, "architecture": architecture}
            single = measure(code, "float32", architecture)["total"]
            yield row | measure(code, "float64", architecture) | {"total_float32": single}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("architectures", nargs="*", type=int, default=[80, 89, 120])
    options = parser.parse_args()
    os.environ["CUDA_CACHE_DISABLE"] = "1"  # where there is a driver, NVRTC keeps what it compiles
    print(f"| {' | '.join(COLUMNS.values())} |\n| --- |{' ---: |' * (len(COLUMNS) - 1)}")
    for row in rows(options.architectures):
        print(f"| {' | '.join(str(row[key]) for key in COLUMNS)} |", flush=True)


if __name__ == "__main__":
    main()
