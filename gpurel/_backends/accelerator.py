"""A backend of several devices, each of which must pass a self-check, and may be left out."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

import numpy as np

from gpurel._backends import probe
from gpurel._backends.base import Backend, Runner
from gpurel._errors import BackendError, warn
from gpurel._program.graph import Code, Program

D = TypeVar("D")
T = TypeVar("T")


class Accelerator(Backend, Generic[D]):
    accelerated = True

    def __init__(self, devices: Sequence[D], names: Sequence[str]) -> None:
        self.devices, self._names = devices, names
        self.device = ", ".join(names)
        self.working: list[int] = []  # the devices that passed their latest check or preparation
        self._verdicts: dict[tuple[int, str, str], bool] = {}
        self._said: set[str] = set()

    @abstractmethod
    def runner(self, number: int, program: Program, dtype: str) -> Runner:
        """Prepare a program on one device, once that kind of kernel has passed its self-check."""

    @abstractmethod
    def check(self, number: int, *, all_kinds: bool) -> None:
        """Run a device's self-check: of its commonest kernel, or of all in both precisions."""

    @abstractmethod
    def speed(self, dtype: str) -> float:
        """A low guess of the `Code.cost` that the working devices get through in a second."""

    @abstractmethod
    def compiling_seconds(self, code: Code) -> float:
        """A high guess."""

    def runners(self, program: Program, dtype: str, workers: int) -> list[Runner]:
        runners = self._prepared(lambda number: self.runner(number, program, dtype))
        return sorted(runners, key=lambda runner: -runner.batch)  # the first sets a job's batch

    def check_devices(self, *, all_kinds: bool = False) -> None:
        self._on_each(lambda number: self.check(number, all_kinds=all_kinds))

    def require(self, number: int, kind: str, dtype: str, is_right: Callable[[], bool]) -> None:
        """Check one kind of kernel on its first use. A device that fails one is not used again."""
        failed = [key for key, passed in self._verdicts.items() if key[0] == number and not passed]
        key = failed[0] if failed else (number, kind, dtype)
        if key not in self._verdicts:
            self._verdicts[key] = is_right()
        if not self._verdicts[key]:
            raise probe.failure(f"{self.name}'s {key[1]} on {self._names[number]}", key[2])

    def _prepared(self, make: Callable[[int], Runner]) -> list[Runner]:
        """A runner for each device that can compute one replicate.

        A first launch compiles and allocates, and now a device that fails can still be left out.
        """

        def tried(number: int) -> Runner:
            runner = make(number)
            if self.accelerated:
                size = sum(runner.code.inputs)
                runner.values(0, 0, 1, np.ones((size, 1), runner.dtype) if size else None)
            return runner

        return self._on_each(tried)

    def _on_each(self, action: Callable[[int], T]) -> list[T]:
        """Leave out the devices on which it fails. A busy one is tried again for the next job."""
        results, errors = {}, {}
        for number in range(len(self.devices)):
            try:
                results[number] = action(number)
            except (RuntimeError, MemoryError) as error:
                errors[number] = as_backend_error(error)
        if not results:
            raise errors[0]
        self.working = list(results)
        self.device = ", ".join(self._names[number] for number in results)
        for number, reason in errors.items():
            message = f"Leaving out {self.name}'s device {number} ({self._names[number]}). {reason}"
            if message not in self._said:
                self._said.add(message)
                warn(message)
        return list(results.values())


def as_backend_error(error: Exception) -> BackendError:
    """CuPy and JAX raise kinds of `RuntimeError` and `MemoryError`."""
    if isinstance(error, BackendError):
        return error
    explained = BackendError(
        f"The GPU failed or is busy ({str(error) or 'out of memory'}). Check nvidia-smi and stop "
        "other programs that use it, or choose backend='native'."
    )
    explained.__cause__ = error
    return explained
