"""Guards the jumps that rounding decides, such as ``x > x.mean()`` on a resample of tenths.

On continuous draws the last digits change no comparison, rank or floor. Resamples and rounded
times can make two values equal but for rounding.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from gpurel._backends.base import Array
from gpurel._program import build
from gpurel._program.graph import Node, ancestors
from gpurel._program.traced import Traced
from gpurel._recording.control.rounding import SUMS, Digits, Rounding

CAUSE = (
    "rounding often decides one of its comparisons or ranks, as on resamples of decimals (scale "
    "the data to whole numbers, or compare with a tolerance)"
)
_NEAR = 1e-11  # as a share of the values' usual size


def can_occur(samples: Sequence[Node]) -> bool:
    """Whether the samples take their values from a list."""
    return any(
        node.op == "floor" or (node.op == "take" and node.args[0].op == "constant")
        for node in ancestors(samples)
    )


class Ties:
    def __init__(self, samples: Sequence[Node], values: Callable[[Node], Array]) -> None:
        """`values` gives a scalar in some trial replicates."""
        self._values, self._rounding = values, Rounding(samples)
        self._seen = set(samples)
        self._rows = 1  # of the matrix that is being looked at

    def pass_over(self, result: Traced) -> list[Node]:
        """The steps of a result that are new, and are not to be looked at again."""
        new = [x for x in ancestors([result.node], self._seen.__contains__) if x not in self._seen]
        self._seen.update(new)
        self._seen.update(ancestors([result.column or result.node], self._seen.__contains__))
        return new

    def guards(self, result: Traced, operands: Sequence[Traced] = ()) -> Iterator[Traced]:
        """For each new jump on the way to a result, the condition that it meets no tie."""
        # A sum of x / 3 is recorded as a third of a sum, which may look exact.
        sums_round = any(self._rounding.digits(x.node) > Digits.WHOLE for x in operands)
        self._rows = result.shape[0] if result.ndim > 1 else 1
        for node in self.pass_over(result):
            if sums_round and node.op in SUMS:
                self._rounding.set_rounded(node)
            if node.iteration or (node.looped and result.ndim < 2):
                continue
            found = [self._at(node)]
            while self._rounding.choices:
                found.append(self._between(*self._rounding.choices.pop().args))
            yield from (self._total(tied) == 0 for tied in found if tied is not None)

    def _at(self, node: Node) -> Any:
        """The places at which a step meets a tie, or None if it cannot."""
        match node.op:
            case "less" | "less_equal" | "equal":
                return self._between(*node.args)
            case "where":
                return self._between(node.args[0], build.constant(0))
            case "floor":
                return self._between(node.args[0], np.floor(_array(node.args[0]) + 0.5).node)
            case "sort_by" if self._rounding.is_rounded(node.args[0]):
                ordered = _array(build.sort(node.args[0]))
                return self._between(ordered[1:].node, ordered[:-1].node)
            case "rank" if any(map(self._rounding.is_rounded, node.args)):
                return self._among(*node.args)
        return None

    def _between(self, a: Node, b: Node) -> Any:
        if a is b or _is_infinite(b) or not any(map(self._rounding.is_rounded, (a, b))):
            return None
        x, y = _array(a), _array(b)
        near = abs(x - y) <= self._tolerance(np.minimum(abs(x), abs(y)) + abs(x - y))
        return near & (self._origin(a) != self._origin(b))

    def _among(self, ordered: Node, queries: Node) -> Any:
        x, at, slack = _array(ordered), _array(queries), self._tolerance(abs(_array(ordered)))
        first, end = np.searchsorted(x, at - slack), np.searchsorted(x, at + slack, "right")
        origins, own = self._origin(ordered), self._origin(queries)
        return (first < end) & ((origins[first] != own) | (origins[abs(end - 1)] != own))

    def _origin(self, node: Node) -> Any:
        return _array(self._rounding.origin(node))

    def _tolerance(self, sizes: Any) -> float:
        total = self._values(self._total(np.where(sizes < np.inf, sizes, 0)).node)
        count = sizes.size * (self._rows if sizes.node.looped else 1)
        return _NEAR * float(np.median(total)) / count

    def _total(self, x: Any) -> Any:
        total = build.total(x.node)
        return Traced(build.loop(total, self._rows) if total.looped else total, ())


def _array(node: Node) -> Any:
    return Traced(node)


def _is_infinite(node: Node) -> bool:
    return node.op == "constant" and not np.isfinite(node.data).any()
