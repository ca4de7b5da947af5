"""Finds the backends that work here, and chooses among them."""

from __future__ import annotations

import functools
import importlib.util
import os
import sys

from gpurel import _checks
from gpurel._backends.base import Backend
from gpurel._backends.native.backend import NativeBackend
from gpurel._backends.numpy_backend import NumpyBackend
from gpurel._errors import BackendError, warn

NAMES = ("cupy", "jax", "native", "numpy")
# About a second of CPU time: what starting a GPU and compiling a kernel is expected to cost.
WORTH_COMPILING = 10**9  # sampled values


def _create(name: str) -> Backend:
    if name == "cupy":
        from gpurel._backends.cupy.backend import CupyBackend

        return CupyBackend()
    if name == "jax":
        from gpurel._backends.jax_backend import JaxBackend

        return JaxBackend()
    return NativeBackend() if name == "native" else NumpyBackend()


@functools.cache
def _start(name: str, instruction_set: str | None) -> Backend | BackendError:
    """Start a backend once. The instruction set is only part of the cache's key."""
    try:
        backend = _create(name)
        if backend.accelerated:
            from gpurel._backends import probe

            probe.check(backend)
    except BackendError as error:
        return error
    except (RuntimeError, MemoryError) as error:
        return BackendError(f"The {name} backend failed on first use ({error}). Check nvidia-smi.")
    return backend


def named(name: str) -> Backend:
    """Return a backend, or raise the reason why it cannot run."""
    backend = _start(name, os.environ.get("GPUREL_SIMD"))
    if isinstance(backend, BackendError):
        raise BackendError(str(backend)) from backend.__cause__
    return backend


def requested(name: str) -> str:
    """Check a backend's name. ``GPUREL_BACKEND`` stands in for ``"auto"``."""
    name = _checks.choice("backend", name, ("auto", *NAMES))
    if name == "auto" and (preferred := os.environ.get("GPUREL_BACKEND")):
        return _checks.choice("backend in GPUREL_BACKEND", preferred, ("auto", *NAMES))
    return name


def _installed(*modules: str) -> bool:
    return any(sys.modules.get(name) or importlib.util.find_spec(name) for name in modules)


@functools.cache
def _warn_once(message: str) -> None:
    warn(message)


def _if_it_works(name: str) -> Backend | None:
    try:
        return named(name)
    except BackendError as error:
        if name == "native" and os.environ.get("GPUREL_SIMD"):
            raise
        instead = "the much slower numpy backend" if name == "native" else "another backend"
        _warn_once(f"Using {instead}, because {name} cannot run. {error}")
        return None


def on_cpu() -> Backend:
    """The best backend that needs no compilation."""
    return _if_it_works("native") or named("numpy")


def choose(name: str, work: float) -> Backend:
    """Return the backend for a job that samples about `work` values."""
    name = requested(name)
    if name != "auto":
        return named(name)
    if work >= WORTH_COMPILING:
        if _installed("cupy") and (backend := _if_it_works("cupy")):
            return backend
        # JAX takes most of a GPU's memory as it starts, and without a plug-in it has no GPU.
        if _installed("jax") and _installed("jax_plugins", "libtpu"):
            backend = _if_it_works("jax")
            if backend and backend.accelerated:
                return backend
    return on_cpu()
