"""Lets the source folder of a checkout run the kernels that an install compiled.

Python looks in the working directory first, so in a checkout ``import gpurel`` finds the source,
which has no compiled module. The installed copy lends its own, if the C++ has not changed since.
"""

from __future__ import annotations

import glob
import os
import sys

_PACKAGE = os.path.dirname(os.path.abspath(__file__))
_BESIDE = os.path.join(os.path.dirname(_PACKAGE), "kernels")
IS_CHECKOUT = os.path.isfile(os.path.join(_BESIDE, "cpu", "binding.cpp"))
KERNELS = _BESIDE if IS_CHECKOUT else os.path.join(_PACKAGE, "_kernels")


def lenders() -> list[str]:
    """The folders of installed copies that hold a compiled module, if this is a checkout."""
    if not IS_CHECKOUT:
        return []
    folders = (os.path.join(entry, "gpurel") for entry in sys.path)
    return [folder for folder in folders if glob.glob("_native.*", root_dir=folder)]


def source_digest() -> str:
    """Identifies the checkout's C++. CMakeLists.txt computes the same for the compiled module."""
    import hashlib

    digests = []
    own = sorted(glob.glob("cpu/**/*pp", root_dir=KERNELS, recursive=True))
    for name in [*own, "philox.hpp", "spline.hpp"]:
        with open(os.path.join(KERNELS, name), "rb") as file:
            digests.append(hashlib.sha256(file.read()).hexdigest())
    return hashlib.sha256("".join(digests).encode()).hexdigest()
