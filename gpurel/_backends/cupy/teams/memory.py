"""Where a team keeps the vectors that outlive a pass."""

from __future__ import annotations

from typing import NamedTuple

from gpurel._program.slots import Slots

QUAD = 4  # consecutive values that a lane holds at a time


def padded(size: int) -> int:
    """The size in whole quads."""
    return -(-size // QUAD) * QUAD


class Place(NamedTuple):
    """Where a value starts in memory."""

    area: str  # a pointer in the kernel
    start: int
    in_quads: bool = True  # whether the area is aligned, and its vectors padded

    def __str__(self) -> str:
        return f"({self.area} + {self.start})"

    def after(self, count: int) -> Place:
        return self._replace(start=self.start + count)

    @property
    def aligned(self) -> bool:
        return self.in_quads and self.start % QUAD == 0


class Scratch:
    """Hands out shared memory (``near``) while it lasts, and then global memory (``far``).

    Release a place only after a barrier, since its next owner may write at once.
    """

    def __init__(self, near_bytes: int, itemsize: int) -> None:
        self.itemsize = itemsize
        self.near = 0  # values in use, at most
        self._limit = near_bytes // itemsize
        self._slots = Slots()
        self._claimed: dict[Place, tuple[int, int]] = {}

    @property
    def far(self) -> int:
        return self._slots.size - self.near

    def claim(self, size: int) -> Place:
        size = padded(size)
        start = self._slots.claim(size)
        if start + size <= self._limit:
            self.near = max(self.near, start + size)
            place = Place("near", start)
        else:  # new slots only go upwards, so `near` has stopped growing
            place = Place("far", start - self.near)
        self._claimed[place] = start, size
        return place

    def release(self, place: Place) -> None:
        self._slots.release(*self._claimed.pop(place))
