"""GPUs and TPUs through XLA: the array replay under ``jit``."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gpurel._backends.array_api.replay import Replay, State
from gpurel._backends.base import Array, Backend, Runner
from gpurel._backends.tally import Tally
from gpurel._errors import BackendError
from gpurel._program.graph import Code, Program, Step

_MOST_COST_PER_VALUE = 2**16  # a block cannot be interrupted, and this keeps it to seconds


class JaxReplay(Replay):
    """Keeps loops rolled, so that compilation does not grow with n."""

    def __init__(self, dtype: str) -> None:
        import jax

        super().__init__(jax.numpy, dtype)
        self._lax = jax.lax

    def _elementwise(self, op: str, args: Sequence[Any]) -> Any:
        if op == "divide" and args[0].shape != args[1].shape:
            # XLA would multiply by the reciprocal of a broadcast divisor, and x / x would not be 1.
            args = [args[0], self.xp.where(self.xp.isnan(args[0]), *args)]
        if op == "log1p":  # XLA's is off by 127 ulp near -0.41, and is right above 0
            x, negative = args[0], (args[0] < 0) & (args[0] > -0.5)
            value = self.xp.log1p(self.xp.where(negative, -x / (1 + x), x))
            return self.xp.where(negative, -value, value)
        value = super()._elementwise(op, args)
        if op == "exp":  # XLA would cancel it against a log, and so lose its overflow and underflow
            return self.xp.where(self.xp.isnan(args[0]), args[0], value)
        return value

    def _min(self, step: Step, x: Any) -> Any:
        return self._unless_nan(x, super()._min(step, x))

    def _max(self, step: Step, x: Any) -> Any:
        return self._unless_nan(x, super()._max(step, x))

    def _unless_nan(self, x: Any, extreme: Any) -> Any:
        """XLA's reductions on the CPU can drop NaN."""
        return self.xp.where(self.xp.isnan(x).any(axis=1, keepdims=True), self.xp.nan, extreme)

    def pick(self, x: Any, index: Any) -> Any:
        return self._lax.dynamic_slice_in_dim(x, index, 1, axis=1)

    def repeat(self, count: int, term: Callable[[Any], Any]) -> Any:
        return self._lax.fori_loop(1, count, lambda j, total: total + term(j), term(0))

    def while_running(self, most: int, step: Callable[[State], State], state: State) -> State:
        _, last = self._lax.while_loop(
            lambda carry: (carry[0] < most) & (carry[1][0] != 0).any(),
            lambda carry: (carry[0] + 1, step(carry[1])),
            (0, state),
        )
        return list(last)


@functools.lru_cache(maxsize=128)
def jitted(code: Code, dtype: str, block: int) -> Any:
    """One compiled function serves every seed, every range and all values of the constants."""
    import jax

    def replicates(constants: Any, seed: Any, start: Any, inputs: Any) -> Any:
        return JaxReplay(dtype).run(code, constants, seed, start, block, inputs).T

    return jax.jit(replicates)


@functools.cache
def _jitted_tally() -> Any:
    import jax
    import jax.numpy as jnp

    def tally(values: Any, begin: Any, end: Any, places: Any, bounds: Any, cells: int) -> Any:
        position = jnp.arange(values.shape[1])
        x = values[places[:, 0]].astype(jnp.float64)
        x = jnp.where((position >= begin) & (position < end), x, jnp.nan)
        low, high, scale = bounds.T[:, :, None]
        outside = jnp.stack([(x < low).sum(axis=1), (x >= high).sum(axis=1)], axis=1)
        cell = jnp.floor(x * scale) - low * scale + places[:, 1:]
        cell = jnp.where((low <= x) & (x < high), cell, cells).astype(jnp.int64)
        counts = jnp.zeros(cells, jnp.int64).at[cell].add(1, mode="drop")
        minima = jnp.full(cells, jnp.inf).at[cell].min(x, mode="drop")
        return outside, counts, minima, jnp.full(cells, -jnp.inf).at[cell].max(x, mode="drop")

    return jax.jit(tally, static_argnums=5)


class JaxRunner(Runner):
    """Runs whole blocks of a fixed size, so `batch` can change neither the code nor a bit."""

    def __init__(self, jax: Any, program: Program, dtype: str, device: Any) -> None:
        super().__init__(program, dtype)
        self._jax, self._device = jax, device
        values = 2**16 if device.platform == "cpu" else 2**24
        fitting = values // max(self.code.longest, self.width)
        bearable = values * _MOST_COST_PER_VALUE // self.code.worst_cost
        self.granule = self.batch = max(1, min(fitting, bearable))
        self._function = jitted(self.code, dtype, self.batch)
        # 64-bit mode is local to a thread, so every method enters it for itself.
        with jax.enable_x64(True), np.errstate(over="ignore"):
            constants = [c[None].astype(dtype) for c in program.constants]
            self._constants = jax.device_put(constants, device)

    def _blocks(self, start: int, count: int) -> list[tuple[int, int, int]]:
        """Each block's first replicate, and the part of it that lies in the range."""
        firsts = range(start - start % self.batch, start + count, self.batch)
        return [(k, max(start - k, 0), min(start + count - k, self.batch)) for k in firsts]

    def _run(self, seed: int, first: int, rows: Array | None) -> Any:
        arguments = self._jax.device_put((np.uint64(seed), np.uint64(first), rows), self._device)
        try:
            return self._function(self._constants, *arguments).block_until_ready()
        except self._jax.errors.JaxRuntimeError as error:
            raise BackendError(
                f"JAX failed ({error}). If memory ran out, stop other programs on the device or "
                "set XLA_PYTHON_CLIENT_PREALLOCATE=false; backend='native' runs on the CPU."
            ) from error

    def fill(self, seed: int, start: int, inputs: Array | None, out: Array) -> None:
        with self._jax.enable_x64(True):
            for first, begin, end in self._blocks(start, out.shape[1]):
                part, rows = slice(first + begin - start, first + end - start), None
                if inputs is not None:
                    rows = np.ones((self.batch, len(inputs)), self.dtype)
                    rows[begin:end] = inputs[:, part].T
                out[:, part] = np.asarray(self._run(seed, first, rows))[:, begin:end]

    def tally(self, seed: int, start: int, count: int, tally: Tally) -> None:
        with self._jax.enable_x64(True):
            for first, begin, end in self._blocks(start, count):
                values = self._run(seed, first, None)
                windows = tally.places, tally.bounds, tally.counts.size
                tally.absorb(*map(np.asarray, _jitted_tally()(values, begin, end, *windows)))


class JaxBackend(Backend):
    name = "jax"

    def __init__(self) -> None:
        try:
            import jax

            self._devices = jax.local_devices()
        except Exception as error:  # a broken plug-in fails in many ways
            raise BackendError(
                f'JAX cannot start ({error}). Run pip install ".[jax]" in gpurel\'s folder, and '
                'pip install "jax[cuda13]" or "jax[tpu]" for an accelerator.'
            ) from error
        self._jax = jax
        self.device = ", ".join(device.device_kind for device in self._devices)
        self.accelerated = self._devices[0].platform != "cpu"

    def runners(self, program: Program, dtype: str, workers: int) -> list[Runner]:
        return [JaxRunner(self._jax, program, dtype, device) for device in self._devices]
