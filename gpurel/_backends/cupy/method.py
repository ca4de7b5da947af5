"""What a runner asks of each way to compute a program on a GPU."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any


class Method(ABC):
    """One program, ready on one device, which is the current one in every call."""

    scratch: int = 0  # values of device memory that a replicate needs besides its own

    def batch_for(self, brief: int) -> int:
        """The replicates of a launch, given how many would keep it brief on a full device."""
        return brief

    @abstractmethod
    def compute(self, seed: int, start: int, count: int, inputs: Any, by_replicate: bool) -> Any:
        """Return replicates on the device, in rows or in columns. `inputs` has them in rows.

        No bit of a replicate may depend on `start`, `count` or the device's size.
        """
