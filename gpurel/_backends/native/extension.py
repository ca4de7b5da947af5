"""Loads the compiled module."""

from __future__ import annotations

import functools
from typing import Any

from gpurel import _checkout
from gpurel._errors import BackendError


@functools.cache
def extension() -> Any:
    """The module ``gpurel._native``, or a `BackendError` that says how to get it."""
    try:
        import gpurel._native as module
    except ImportError as error:
        raise BackendError(
            f"gpurel was installed without its C++ kernels ({error}). Install GCC or Clang and "
            "Python's headers, then reinstall gpurel with pip's --no-cache-dir."
        ) from error
    if _checkout.IS_CHECKOUT and getattr(module, "SOURCES", "") != _checkout.source_digest():
        raise BackendError(
            f"The installed kernels were compiled from other sources than {_checkout.KERNELS}. "
            "Run pip install . in this checkout, or start Python in another folder."
        )
    return module
