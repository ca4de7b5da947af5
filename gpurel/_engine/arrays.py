"""Applies a recorded function to the rows of the caller's own arrays, wherever they are."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gpurel import _machine
from gpurel._backends import choice
from gpurel._backends.array_api.replay import Replay
from gpurel._engine.guards import Guards
from gpurel._engine.host import as_floats, is_structured
from gpurel._engine.job import Job
from gpurel._errors import InputError
from gpurel._program import build
from gpurel._program.graph import Node, Program, flatten
from gpurel._program.traced import Traced

_HOST_MODULES = ("builtins", "numpy", "pandas")


def is_foreign(x: Any) -> bool:
    """Whether `x` is an array of a library other than NumPy."""
    library = type(x).__module__.partition(".")[0]
    marked = library in ("cupy", "torch") or hasattr(x, "__array_namespace__")
    return marked and library not in _HOST_MODULES and not isinstance(x, np.ndarray)


def is_cupy(x: Any) -> bool:
    """Whether `x` is a CuPy array."""
    if not is_foreign(x):
        return False
    import array_api_compat

    return bool(array_api_compat.is_cupy_array(x))


def _on_its_gpu(x: Any) -> contextlib.AbstractContextManager[Any]:
    """CuPy allocates, launches and waits on the current device, wherever its operands are."""
    return x.device if is_cupy(x) else contextlib.nullcontext()


def _fetched(x: Any) -> Any:
    """A CuPy array as a NumPy array, and anything else as it is."""
    with _on_its_gpu(x):
        return x.get() if is_cupy(x) else x


def to_host(x: Any, name: str = "The data") -> Any:
    """Return any array-like as a NumPy array of floats, which may share its memory."""
    return with_unit(x, name)[0]


def with_unit(x: Any, name: str) -> tuple[Any, str]:
    """As `to_host`, with the unit that durations were converted to."""
    x = _fetched(x)
    if isinstance(x, np.ma.MaskedArray) and not is_structured(x) and np.ma.is_masked(x):
        raise InputError(f"{name} have masked values. Remove them with .compressed().")
    try:
        return as_floats(x, name)
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError, RuntimeError) as error:
        raise InputError(f"{name} must be an array of real numbers ({error}).") from None


def apply(function: Callable[..., Traced], arrays: Sequence[Any]) -> Any:
    """Record ``function(*rows)`` and run it along the last axis of the arrays."""
    first = arrays[0]
    if not is_foreign(first):
        return _apply(np, function, [to_host(x) for x in arrays])
    import array_api_compat

    xp = array_api_compat.array_namespace(first)
    with _on_its_gpu(first):
        return _apply(xp, function, [_beside(xp, first, x) for x in arrays])


def _beside(xp: Any, first: Any, x: Any) -> Any:
    """`x` as a real array of the library of `first`, and on its device."""
    import array_api_compat

    if is_foreign(x) and array_api_compat.array_namespace(x) is xp:
        if "complex" in str(x.dtype):
            raise InputError(f"The data must be an array of real numbers (the type is {x.dtype}).")
        # CuPy's own copy between GPUs would not wait for the work that is making `x`.
        if not is_cupy(x) or x.device == first.device:
            return x
    return xp.asarray(to_host(x), device=array_api_compat.device(first))


def _apply(xp: Any, function: Callable[..., Traced], arrays: Sequence[Any]) -> Any:
    if any(x.ndim == 0 or x.shape[-1] == 0 for x in arrays):
        raise InputError("A sample is empty or a single number. Give values along the last axis.")
    inputs = [build.placeholder(x.shape[-1]) for x in arrays]
    result = function(*map(Traced, inputs))
    lead = np.broadcast_shapes(*(x.shape[:-1] for x in arrays))
    dtype = _precision(xp, arrays[0])
    parts = [xp.broadcast_to(x, (*lead, x.shape[-1])) for x in arrays]
    parts = [xp.astype(x, getattr(xp, dtype), copy=False) for x in parts]
    parts = [xp.reshape(x, (math.prod(lead), x.shape[-1])) for x in parts]
    rows = parts[0] if len(parts) == 1 else xp.concat(parts, axis=1)
    if not rows.shape[0] or not result.size:
        values = xp.zeros((rows.shape[0], result.size), dtype=rows.dtype)
    elif xp is np:
        values = _on_host(result.vector, inputs, dtype, rows)
    else:
        values = _guarded(xp, result.vector, inputs, dtype, rows)
    values = xp.reshape(values, (*lead, *result.shape))
    return values[()] if xp is np else values


def _precision(xp: Any, x: Any) -> str:
    # JAX has no float64 outside its 64-bit mode.
    default = xp.__array_namespace_info__().default_dtypes()["real floating"]
    single = x.dtype == xp.float32 or (x.dtype != xp.float64 and default == xp.float32)
    return "float32" if single else "float64"


def host_job(output: Node, inputs: Sequence[Node], dtype: str, workers: int) -> Job:
    """A job on the CPU, for work on the caller's own numbers."""
    backend = choice.named("numpy") if choice.requested("auto") == "numpy" else choice.on_cpu()
    return Job(backend, [output], inputs, dtype=dtype, workers=workers)


def _on_host(output: Node, inputs: Sequence[Node], dtype: str, rows: Any) -> Any:
    job = host_job(output, inputs, dtype, _machine.cpus() if len(rows) > 1 else 1)
    return job.values(0, len(rows), np.require(rows, requirements="A").T, order="F").T


def _guarded(xp: Any, output: Node, inputs: Sequence[Node], dtype: str, rows: Any) -> Any:
    """Rows stay where they are, unless one of them leaves a recording."""
    import array_api_compat

    guards = Guards([output], inputs, dtype)
    values = _in_place(xp, flatten(guards.outputs, inputs), dtype, rows)
    if len(guards.outputs) == 1:
        return values
    try:
        has_strays = bool(_fetched(xp.any(values[:, -1] != 0)))
    except TypeError:  # under jax.jit there are no values yet
        raise InputError(
            "This statistic has checks or branches that may need the host, so it cannot be "
            "compiled. Call it outside jit."
        ) from None
    if not has_strays:
        return values[:, :-1]
    mended = _on_host(output, inputs, dtype, to_host(rows))
    return xp.asarray(mended, device=array_api_compat.device(rows))


def _in_place(xp: Any, program: Program, dtype: str, rows: Any) -> Any:
    import array_api_compat

    if any(step.op == "call" for step in program.code.steps):
        raise InputError("This statistic runs on the host alone. Pass it a NumPy array.")
    if is_cupy(rows):
        return choice.named("cupy").apply(program, dtype, rows)  # type: ignore[attr-defined]
    if array_api_compat.is_jax_array(rows):
        from gpurel._backends.jax_backend import JaxReplay

        replay: Replay = JaxReplay(dtype)
    else:
        replay = Replay(xp, dtype, device=array_api_compat.device(rows))
    return replay.run(program.code, replay.upload(program.constants), 0, 0, rows.shape[0], rows)
