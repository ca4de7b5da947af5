"""Compiles CUDA source as CuPy would, with no GPU and no driver.

With the argument ``-`` it compiles the (source, architecture) pairs on standard input, and prints
the registers, stack and spills of each.
"""

import io
import json
import re
import sys

from cupy.cuda.compiler import _NVRTCProgram  # the public routes need a driver

from gpurel._backends.cupy import device

ADDED_BY_CUPY = ("-ftz=true", "--device-as-default-execution-space")
_REPORTED = {"registers": "registers", "stack": "bytes stack frame", "spills": "bytes spill stores"}


def compiled(source: str, architecture: int) -> tuple[bytes, dict[str, int]]:
    """Return the machine code, and the most that any of its functions needs of each resource."""
    options = (*device.OPTIONS, *ADDED_BY_CUPY, f"-arch=sm_{architecture}", "--ptxas-options=-v")
    log = io.StringIO()
    cubin, _ = _NVRTCProgram(source, "kernel.cu", method="cubin").compile(options, log)
    resources = {
        key: max(map(int, re.findall(rf"(\d+) {words}", log.getvalue())))
        for key, words in _REPORTED.items()
    }
    return cubin + b"\0", resources  # CuPy drops the last byte, as if it ended a string


if __name__ == "__main__":
    if sys.argv[1:] != ["-"]:
        sys.exit(__doc__)
    print(json.dumps([compiled(*job)[1] for job in json.load(sys.stdin)]))
