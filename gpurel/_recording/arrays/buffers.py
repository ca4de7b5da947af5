"""The memory behind a stand-in and its views."""

from __future__ import annotations

import functools
import itertools
from typing import Any

import numpy as np

from gpurel._program import build
from gpurel._program.graph import Node
from gpurel._program.traced import Traced, Unrecordable
from gpurel._recording.arrays import loose, matrices, typed
from gpurel._recording.arrays.typed import Typed
from gpurel._recording.control import paths

_VALUES_PER_OPERATION = 500  # that take as long to rearrange as an operation takes to record


class Buffer:
    """Single entries are kept apart until the whole is read, so a loop that fills it is O(n)."""

    def __init__(self, value: Typed) -> None:
        self._whole, self.dtype = value
        self.shape, self.size = value.traced.shape, value.traced.size
        self._flat: Node | None = None  # of a matrix that has been written to
        self._entries: dict[int, Node] = {}
        self._is_new = True

    @functools.cached_property
    def places(self) -> Any:
        return matrices.places(self._whole)

    def read(self) -> Typed:
        if self._entries:
            self._keep(self._with_entries())
        return Typed(self._whole, self.dtype)

    def item(self, place: int) -> Typed:
        node = self._entries.get(place)
        if node is None and len(self.shape) > 1 and self._flat is None:
            node = matrices.entries(self._whole, [place])
        node = node or build.part(self._flattened(), place, 1)
        return Typed(self._whole.like(node, ()), self.dtype)

    def replace(self, value: Typed) -> None:
        self._check_type()
        self._whole, self._flat, self._entries = value.traced, None, {}

    def write(self, places: Any, value: Any) -> None:
        """``x.flat[places] = value``, for a `Typed` value, a real one or a list of them."""
        self._check_type()
        new = typed.for_storing(value, self.dtype)
        if np.size(places) == 1 and new.size == 1:
            self._entries[int(np.ravel(places)[0])] = matrices.flat(new).node
        elif new.shape == self.shape == np.shape(places) and (places == self.places).all():
            self.replace(Typed(new, self.dtype))
        else:
            self.read()
            sources = np.arange(self.size)
            sources[places] = self.size + matrices.places(new)
            both = build.concatenate([self._flattened(), matrices.flat(new).node])
            self._keep(build.take(both, build.constant(sources)))

    def _check_type(self) -> None:
        if self._is_new and self.dtype.kind == "f":
            loose.require_floats(self._whole)
        self._is_new = False

    def _flattened(self) -> Node:
        return self._flat or matrices.flat(self._whole).node

    def _with_entries(self) -> Node:
        old, pieces = self._flattened(), list[Node]()
        for before, place in itertools.pairwise([-1, *sorted(self._entries), self.size]):
            pieces.append(build.part(old, before + 1, place - before - 1))
            pieces += [self._entries[place]] if place < self.size else []
        self._entries = {}
        return matrices.concatenated([Traced(piece) for piece in pieces if piece.size]).node

    def _keep(self, flat: Node) -> None:
        if self.dtype not in typed.HELD:
            raise Unrecordable(f"it assigns to an array of {self.dtype}")
        paths.spend(self.size // _VALUES_PER_OPERATION)
        self._flat, self._whole = flat, matrices.shaped(self._whole.like(flat), self.shape)
