"""Finds the backends that work here, and chooses among them."""

from __future__ import annotations

import copy
import functools
import importlib.util
import math
import os
import sys
from typing import Any

from gpurel import _checks
from gpurel._backends import estimates, probe
from gpurel._backends.accelerator import Accelerator, as_backend_error
from gpurel._backends.base import Backend
from gpurel._backends.native.backend import NativeBackend
from gpurel._backends.numpy_backend import NumpyBackend
from gpurel._errors import BackendError, warn

NAMES = ("cupy", "jax", "native", "numpy")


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
        return _create(name)
    except (RuntimeError, MemoryError) as error:
        return as_backend_error(error)


def named(name: str) -> Backend:
    """Return a backend, or raise the reason why it cannot run."""
    backend = _start(name, os.environ.get("GPUREL_SIMD"))
    if isinstance(backend, BackendError):
        raise copy.copy(backend) from backend.__cause__  # the original would gather tracebacks
    if isinstance(backend, Accelerator) and backend.accelerated and not backend.working:
        backend.check_devices()  # its failure is not kept, since a busy GPU may become free
    return backend


def requested(name: str) -> str:
    """Check a backend's name. ``GPUREL_BACKEND`` stands in for ``"auto"``."""
    name = _checks.choice("backend", name, ("auto", *NAMES))
    if name == "auto" and (preferred := os.environ.get("GPUREL_BACKEND")):
        return _checks.choice("backend in GPUREL_BACKEND", preferred, ("auto", *NAMES))
    return name


def _installed(module: str) -> bool:
    return bool(sys.modules.get(module) or importlib.util.find_spec(module))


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


def gpu() -> Accelerator[Any] | None:
    """The best backend with a working GPU, which this starts."""
    # Without a plug-in JAX has no GPU, and is not worth importing.
    for name, modules in {"cupy": ["cupy"], "jax": ["jax", "jax_plugins"]}.items():
        backend = _if_it_works(name) if all(map(_installed, modules)) else None
        if isinstance(backend, Accelerator) and backend.accelerated:
            return backend
    return None


def fastest(work: estimates.Work) -> Backend:
    """The backend that should finish first. No GPU is started unless one could."""
    cpu = on_cpu()
    seconds = estimates.on_cpu(work, cpu.name)
    if seconds <= estimates.on_gpu(work, math.inf, estimates.nvrtc_seconds(work.code)):
        return cpu
    if not (backend := gpu()):
        return cpu
    on_gpu = estimates.on_gpu(work, backend.speed(work.dtype), backend.compiling_seconds(work.code))
    return backend if on_gpu < seconds else cpu


def instead_of(backend: Backend, error: BackendError) -> Backend:
    """The backend to go on with, when one that was chosen unasked cannot take a job."""
    _warn_once(f"Using another backend, because {backend.name} cannot run. {error}")
    return on_cpu()


def examined(name: str) -> Backend:
    """A backend that has passed the self-check of all its kernels, in both precisions."""
    backend = named(name)
    if isinstance(backend, Accelerator):
        backend.check_devices(all_kinds=True)
        return backend
    for dtype in probe.DTYPES:
        if not probe.is_right(functools.partial(backend.stage, dtype=dtype, batch=1), dtype):
            raise probe.failure(f"The {name} backend", dtype)
    return backend
