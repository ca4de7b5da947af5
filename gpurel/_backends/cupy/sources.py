"""Reads the CUDA source under kernels/."""

from __future__ import annotations

import functools
import re
from pathlib import Path

from gpurel import _checkout


@functools.cache
def device_code(name: str) -> str:
    """A file of kernels/ with its includes pasted in, since CuPy's cache overlooks headers."""
    return _pasted(name, set())


def _pasted(name: str, done: set[str]) -> str:
    if name in done:
        return ""
    done.add(name)
    text = Path(_checkout.KERNELS, name).read_text().replace("#pragma once\n", "")
    return re.sub(r'#include "(?:\.\./)+(.+)"', lambda match: _pasted(match[1], done), text)


def with_precision(source: str, dtype: str) -> str:
    """Define the type ``real`` ahead of some device code."""
    return f"using real = {'float' if dtype == 'float32' else 'double'};\n{source}"
