"""Guards comparisons that rounding decides, such as ``x > x.mean()`` on a resample of tenths.

A backend's sums and logarithms differ from NumPy's in the last digits. On continuous draws that
changes no comparison. Resamples and rounded times can make the two sides equal but for rounding.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gpurel._backends.base import Array
from gpurel._engine.guards import OFTEN
from gpurel._program.graph import Node, ancestors
from gpurel._program.traced import Traced, wrap

# Whole numbers add up exactly. Other values have NumPy's bits until they are added up.
_WHOLE, _SAME, _ROUNDED = range(3)
_COUNTS = {"integers", "floor", "rank", "less", "less_equal", "equal"}
_PICKS = {"slice", "concatenate", "sort", "sort_by", "pick", "min", "max", "minimum", "maximum"}
_ONE_STEP = {"absolute", "add", "subtract", "multiply", "spacings"}
_SUMS = {"sum", "dot", "cumsum"}
_NEAR = 1e-11  # as a share of the usual size of the two sides

_COMPARISONS = "less", "less_equal", "greater", "greater_equal", "equal", "not_equal"
# For each function that jumps, the two values whose order decides it.
SIDES: dict[str, Callable[..., tuple[Any, Any]]] = {
    **{name: lambda a, b: (a, b) for name in _COMPARISONS},
    **{name: lambda x: (x, np.floor(x + 0.5)) for name in ("floor", "ceil", "trunc")},
    "sign": lambda x: (x, 0.0),
}


def can_occur(samples: Sequence[Node]) -> bool:
    """Whether the samples take their values from a list."""
    return any(
        node.op == "floor" or (node.op == "take" and node.args[0].op == "constant")
        for node in ancestors(samples)
    )


class Ties:
    def __init__(self, samples: Sequence[Node], values: Callable[[Node], Array]) -> None:
        """`values` gives a scalar in some trial replicates."""
        self._values, self._kinds = values, dict[Node, int]()
        self._kinds.update({node: min(self._kind(node), _SAME) for node in samples})
        self.are_common = False  # too common to guard, so they need more probes

    def _kind(self, root: Node) -> int:
        for node in ancestors([root], self._kinds.__contains__):
            if node not in self._kinds:
                self._kinds[node] = _kind(node, [self._kinds[arg] for arg in node.args])
        return self._kinds[root]

    def are_absent(self, name: str, operands: Sequence[Traced]) -> Traced | None:
        """The condition that a function of `SIDES` meets no tie, if that is worth a guard."""
        nodes = [x.node for x in operands]
        if any(node.iteration for node in nodes) or len(set(nodes)) < len(nodes):
            return None
        if max(map(self._kind, nodes)) < _ROUNDED:
            return None
        a, b = map(wrap, SIDES[name](*operands))
        sizes = self._values(wrap(np.mean(np.minimum(abs(a), abs(b)) + abs(a - b))).node)
        sizes = sizes[np.isfinite(sizes)]
        if not sizes.size:
            return None
        absent = wrap(np.sum(abs(a - b) <= _NEAR * np.median(sizes)) == 0)
        # Ties in most replicates are those of equal inputs, which give equal results everywhere.
        is_rare = self._values(absent.node).mean() > 1 - OFTEN / 2
        self.are_common |= not is_rare
        return absent if is_rare else None


def _kind(node: Node, kinds: list[int]) -> int:
    if node.op == "constant":
        is_whole = (abs(node.data) < 2**24) & (node.data * 64 == np.floor(node.data * 64))
        return _WHOLE if is_whole.all() else _SAME
    if node.op in _COUNTS:
        return _WHOLE
    if node.op == "take":
        return kinds[0]
    if node.op == "where":
        return max(kinds[1:])
    if node.op in _PICKS or node.op in _ONE_STEP:
        return max(kinds)
    if node.op in ("divide", "sqrt"):
        return max(_SAME, *kinds)
    return _WHOLE if node.op in _SUMS and max(kinds) == _WHOLE else _ROUNDED
