"""Reports the registers, stack and spills of each workload's CUDA kernel. It needs no GPU.

With the argument ``-`` it compiles the (source, architecture) pairs on standard input instead.
"""

import io
import json
import re
import sys
import warnings

from cupy.cuda.compiler import _NVRTCProgram  # the public routes need a driver

from gpurel._backends.cupy import codegen, device

ADDED_BY_CUPY = ("-ftz=true", "--device-as-default-execution-space")


def resources(source, architecture):
    options = (
        *device.OPTIONS,
        *ADDED_BY_CUPY,
        f"-arch=sm_{architecture}",
        "--ptxas-options=-v",
    )
    _NVRTCProgram(source, "kernel.cu", method="cubin").compile(options, log := io.StringIO())
    patterns = {
        "registers": "registers",
        "stack": "bytes stack frame",
        "spills": "bytes spill stores",
    }
    return {
        key: max(map(int, re.findall(rf"(\d+) {words}", log.getvalue())))
        for key, words in patterns.items()
    }


def kernels_of(run):
    """The programs that a call simulates, caught on their way to the backend."""
    from unittest import mock

    from gpurel._engine.simulator import Simulator
    from gpurel._program.graph import flatten

    with mock.patch.object(Simulator, "job", autospec=True, side_effect=Simulator.job) as job:
        run()
    return [flatten(call.args[1]).code for call in job.call_args_list]


def main():
    import workloads

    warnings.filterwarnings("ignore", "With beta > 1")

    print("| kernel | float64: registers, stack, spills | float32 |\n| --- | --- | --- |")
    for name, run in workloads.GPUREL.items():
        for number, code in enumerate(codes := kernels_of(lambda run=run: run(50, 1000))):
            reports = (
                resources(codegen.kernel(code, d).source, 80) for d in ("float64", "float32")
            )
            part = (" null", " alternative")[number] if len(codes) > 1 else ""
            print(
                f"| {name}{part} | {' | '.join(', '.join(map(str, r.values())) for r in reports)} |"
            )


if __name__ == "__main__":
    if sys.argv[1:] == ["-"]:
        print(json.dumps([resources(*job) for job in json.load(sys.stdin)]))
    else:
        main()
