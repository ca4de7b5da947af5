"""Compiles CUDA source for the host under ASan and UBSan, and launches it in a child process."""

import functools
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np

_FOLDER = tempfile.TemporaryDirectory()
_FLAGS = (
    "-std=c++17 -O0 -w -ffp-contract=off -fsanitize=address,undefined,float-cast-overflow "
    "-fno-sanitize-recover=all -static-libasan -static-libubsan"
)
_ENVIRONMENT = {"PATH": os.environ["PATH"], "ASAN_OPTIONS": "detect_leaks=0"}


@functools.cache
def compiled(source, name):
    descriptor, path = tempfile.mkstemp(dir=_FOLDER.name)
    os.close(descriptor)
    main = f"\nint main(int, char** words) {{ return host::run({name}, words); }}\n"
    command = [
        "g++",
        *_FLAGS.split(),
        "-include",
        Path(__file__).with_name("host.hpp"),
        "-xc++",
        "-",
        "-o",
        path,
    ]
    done = subprocess.run(
        command, input=source + main, text=True, capture_output=True, env=_ENVIRONMENT
    )
    assert done.returncode == 0, done.stderr[:3000]
    return path


def launch(program, blocks, threads, arguments):
    """`arguments` are NumPy arrays, which are updated in place, and NumPy scalars."""
    headers = [
        np.array([isinstance(x, np.ndarray), ord(x.dtype.kind), x.itemsize, x.nbytes], np.int64)
        for x in arguments
    ]
    sent = b"".join(
        header.tobytes() + x.tobytes() for header, x in zip(headers, arguments, strict=True)
    )
    done = subprocess.run(
        [program, str(blocks), str(threads)], input=sent, capture_output=True, env=_ENVIRONMENT
    )
    assert done.returncode == 0, done.stderr.decode()[:3000]
    offset = 0
    for x in arguments:
        if isinstance(x, np.ndarray) and x.flags.writeable:
            x[...] = np.frombuffer(done.stdout, x.dtype, x.size, offset).reshape(x.shape)
        offset += x.nbytes
