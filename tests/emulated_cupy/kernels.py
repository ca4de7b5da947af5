"""Compiles CUDA source for the host under sanitizers, and launches it in a child process."""

import functools
import io
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

_FOLDER = tempfile.TemporaryDirectory()
_FLAGS = "-std=c++17 -w -ffp-contract=off -fno-strict-aliasing -pthread"
_CHECKS = {
    "address": "-O0 -fsanitize=address,undefined,float-cast-overflow -fsanitize-sections=shared "
    "-fno-sanitize-recover=all -static-libasan -static-libubsan",
    "thread": "-O0 -g1 -fsanitize=thread -static-libtsan",
    None: "-O1",  # for long samples
}
_ENVIRONMENT = {
    "PATH": os.environ["PATH"],
    "ASAN_OPTIONS": "detect_leaks=0:detect_stack_use_after_return=0",
    "TSAN_OPTIONS": "halt_on_error=1:atexit_sleep_ms=0",
}
_KERNEL = r"__global__\s+void\s+(?:__launch_bounds__\(.*?\)\s+)?(\w+)\s*\("
_MEETING = r"__shared__|__sync|_sync\("


class Program(NamedTuple):
    command: tuple[str, ...]
    threads_meet: bool


@functools.cache
def compiled(source, sanitizer="address"):
    descriptor, path = tempfile.mkstemp(dir=_FOLDER.name)
    os.close(descriptor)
    main = [
        "int main(int, char** words) {",
        "  if (sizeof(real) == 4) host::flush_subnormals();",
        *(
            f'  if (!strcmp(words[1], "{name}")) return host::run({name}, words);'
            for name in re.findall(_KERNEL, source)
        ),
        '  host::require(false, "no such kernel");',
        "}",
    ]
    flags = f"{_FLAGS} {_CHECKS[sanitizer]}".split()
    host = Path(__file__).with_name("host.hpp")
    done = subprocess.run(
        ["g++", *flags, "-include", host, "-xc++", "-", "-o", path],
        input="\n".join([source, *main]),
        text=True,
        capture_output=True,
        env=_ENVIRONMENT,
    )
    assert done.returncode == 0, done.stderr[:3000]
    command = (*_fixed_addresses(), path) if sanitizer == "thread" else (path,)
    return Program(command, bool(re.search(_MEETING, source)))


@functools.cache
def _fixed_addresses():
    """Older ThreadSanitizers fail under the wide random addresses of newer Linux kernels."""
    prefix = ("setarch", "-R")
    tried = shutil.which("setarch") and subprocess.run([*prefix, "true"], capture_output=True)
    return prefix if tried and tried.returncode == 0 else ()


def launch(program, name, blocks, threads, arguments):
    """`arguments` are NumPy arrays, which are updated in place, and NumPy scalars."""
    headers = [
        np.array([isinstance(x, np.ndarray), ord(x.dtype.kind), x.itemsize, x.nbytes], np.int64)
        for x in arguments
    ]
    sent = b"".join(
        header.tobytes() + x.tobytes() for header, x in zip(headers, arguments, strict=True)
    )
    words = map(str, (name, blocks, threads, int(program.threads_meet)))
    done = subprocess.run(
        [*program.command, *words], input=sent, capture_output=True, env=_ENVIRONMENT
    )
    assert done.returncode == 0, done.stderr.decode()[:3000]
    received = io.BytesIO(done.stdout)
    for x in arguments:
        if size := np.frombuffer(received.read(8), np.int64)[0]:
            x[...] = np.frombuffer(received.read(size), x.dtype).reshape(x.shape)
