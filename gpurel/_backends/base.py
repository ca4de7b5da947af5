"""What the engine asks of a backend."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gpurel._backends.tally import Tally
from gpurel._program.graph import Program

Array = NDArray[Any]


class Runner(ABC):
    """One program, ready to run on one thread or device."""

    batch: int  # a good number of replicates for one call
    granule: int = 1  # calls waste least when they start and end at multiples of this

    def __init__(self, program: Program, dtype: str) -> None:
        self.code = program.code
        self.width = program.code.width
        self.dtype = dtype

    @abstractmethod
    def fill(self, seed: int, start: int, inputs: Array | None, out: Array) -> None:
        """Write replicates from `start` on into the columns of `out`, which has any strides.

        `inputs` has a column for each replicate too, and holds the program's inputs end to end.
        """

    def values(self, seed: int, start: int, count: int, inputs: Array | None = None) -> Array:
        """Return `count` replicates, one in each column."""
        out = np.empty((self.width, count), self.dtype)
        self.fill(seed, start, inputs, out)
        return out

    def tally(self, seed: int, start: int, count: int, tally: Tally) -> None:
        """Count replicates into `tally`."""
        self.count(self.values(seed, start, count), tally)

    def count(self, values: Array, tally: Tally) -> None:
        """Count values that are on the host into `tally`."""
        tally.add(values)


class Backend(ABC):
    """A way to run programs. Its constructor raises `BackendError` if it cannot work here."""

    name: str
    device: str
    accelerated = False

    @abstractmethod
    def runners(self, program: Program, dtype: str, workers: int) -> list[Runner]:
        """Prepare a program for each thread that should work on it."""

    def stage(self, program: Program, dtype: str, batch: int) -> Runner:
        """One runner, for calls of at most `batch` replicates."""
        return self.runners(program, dtype, 1)[0]

    def versions(self) -> dict[str, str]:
        """Of the libraries and drivers that only this backend uses."""
        return {}
