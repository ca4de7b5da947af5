"""Tells which values of a recording may differ from NumPy's in their last digits.

A backend adds in another order, has its own logarithm, and may fuse a product with a sum.
"""

from __future__ import annotations

import enum
import zlib
from collections.abc import Callable, Sequence

import numpy as np

from gpurel._program import build
from gpurel._program.graph import Node, ancestors
from gpurel._program.operations import ELEMENTWISE


class Digits(enum.IntEnum):
    WHOLE = 0  # multiples of 1/64, which add up exactly
    SAME = 1  # NumPy's own bits
    ROUNDED = 2


SUMS = {"sum", "dot", "cumsum"}
_COUNTS = {"integers", "floor", "rank", "less", "less_equal", "equal"}
_PICKS = {"slice", "concatenate", "sort", "sort_by", "pick", "min", "max", "minimum", "maximum"}
_ONE_STEP = {"absolute", "add", "subtract", "multiply", "spacings"}

_ZERO, _ONE = build.constant(0), build.constant(1)
# A step rounds nothing if one of these pairs is equal, as in log(t) - log(t) and 0 / mean.
_EXACT_IF: dict[str, Callable[[Node, Node], list[tuple[Node, Node]]]] = {
    **dict.fromkeys(("add", "subtract"), lambda a, b: [(a, b), (a, _ZERO), (b, _ZERO)]),
    "multiply": lambda a, b: [(a, _ZERO), (b, _ZERO)],
    "divide": lambda a, b: [(a, b), (a, _ZERO)],
    "log": lambda a, _: [(a, _ONE)],
    **dict.fromkeys(("absolute", "sqrt", "exp", "expm1", "log1p"), lambda a, _: [(a, _ZERO)]),
}


class Rounding:
    def __init__(self, samples: Sequence[Node]) -> None:
        self._digits: dict[Node, Digits] = {}
        self._labels: dict[Node, int] = {}
        self._origins: dict[Node, Node] = {}
        self._digits.update({x: min(self.digits(x), Digits.SAME) for x in samples})
        self.choices: list[Node] = []  # each `minimum` and `maximum` that an origin has followed

    def digits(self, root: Node) -> Digits:
        for node in ancestors([root], self._digits.__contains__):
            if node not in self._digits:
                self._digits[node] = _digits(node, [self._digits[x] for x in _sources(node)])
        return self._digits[root]

    def is_rounded(self, node: Node) -> bool:
        return self.digits(node) == Digits.ROUNDED

    def set_rounded(self, node: Node) -> None:
        self._digits[node] = Digits.ROUNDED

    def origin(self, root: Node) -> Node:
        """Numbers that are equal only where the values come from equal inputs by the same steps.

        Such values are equal on every backend, as the logarithms of two equal times are.
        """

        def is_settled(node: Node) -> bool:
            return node in self._origins or not self.is_rounded(node)

        for node in ancestors([root], lambda node: is_settled(node) or not _is_followed(node)):
            if not is_settled(node):
                self._origins[node] = self._origin(node)
        return self._origins.get(root, root)

    def _origin(self, node: Node) -> Node:
        if not _is_followed(node):
            return build.constant(_scattered(self._label(node)) + np.arange(node.size))
        own = [self._origins.get(arg, arg) for arg in node.args]
        match node.op:
            case "slice":
                return build.part(own[0], node.params[0], node.size)
            case "concatenate":
                return build.concatenate(own)
            case "pick":
                return build.pick(own[0])
            case "take":
                return build.take(own[0], node.args[1])
            case "sort":
                return build.sort_by(node.args[0], own[0])[1]
            case "where":
                return build.broadcast(_where(node.args[0], *own[1:]), node.size)
            case "min" | "max":
                found = _where(_equal(node.args[0], node), own[0], build.constant(np.inf))
                return build.extreme("min", found)
            case "minimum" | "maximum":
                self.choices.append(node)
                return _where(_equal(node.args[0], node), *own)
            case "spacings":
                before = build.concatenate([_ZERO, build.part(own[0], 0, node.size - 1)])
                return _combined("subtract", own[0], before)
            case "multiply" | "divide" if any(map(_is_power_of_two, node.args)):
                return build.elementwise(node.op, *own)
        return _combined(node.op, *own)

    def _label(self, root: Node) -> int:
        """The same for two nodes that a function has computed twice."""
        for node in ancestors([root], self._labels.__contains__):
            if node not in self._labels:
                steps = node.op, node.params, [self._labels[arg] for arg in node.args]
                text = node.data.tobytes() if node.op == "constant" else repr(steps).encode()
                self._labels[node] = zlib.crc32(text)
        return self._labels[root]


def _sources(node: Node) -> Sequence[Node]:
    """The arguments, except that each half of `sort_by` comes from one of its own."""
    if node.op == "slice" and node.args[0].op == "sort_by":
        keys, values = node.args[0].args
        return [keys if node.params[0] < keys.size else values]
    return node.args


def _digits(node: Node, given: list[Digits]) -> Digits:
    if node.op == "constant":
        is_whole = (abs(node.data) < 2**24) & (node.data * 64 == np.floor(node.data * 64))
        return Digits.WHOLE if is_whole.all() else Digits.SAME
    if node.op in _COUNTS:
        return Digits.WHOLE
    if node.op == "take":
        return given[0]
    if node.op == "where":
        return max(given[1:])
    if max(given, default=0) == Digits.SAME and any(_is_fused(arg, node) for arg in node.args):
        return Digits.ROUNDED
    if node.op in _PICKS or node.op in _ONE_STEP:
        return max(given)
    if node.op in ("divide", "sqrt"):
        return max(Digits.SAME, *given)
    return Digits.WHOLE if node.op in SUMS and max(given) == Digits.WHOLE else Digits.ROUNDED


def _is_fused(part: Node, whole: Node) -> bool:
    """Whether JAX makes one step of the two (``a * b + c``), or NumPy did (``x**3``)."""
    if part.op != "multiply":
        return False
    a, b = part.args
    if whole.op in ("add", "subtract"):
        return not _is_power_of_two(a)
    return whole.op in ("multiply", "divide") and a is b


def _is_power_of_two(node: Node) -> bool:
    return node.op == "constant" and bool((abs(np.frexp(node.data)[0]) == 0.5).all())


def _is_followed(node: Node) -> bool:
    """Whether each value comes from a value or two of each argument."""
    return node.op in (*ELEMENTWISE, "take", "spacings") or node.op in _PICKS - {"sort_by"}


def _combined(op: str, *origins: Node) -> Node:
    """The origin of an elementwise step."""
    mixed = build.constant(_scattered(zlib.crc32(op.encode())))
    for k, origin in enumerate(origins):
        weight = build.constant(_scattered(zlib.crc32(f"{op} {k}".encode())))
        mixed = build.elementwise("add", mixed, build.elementwise("multiply", weight, origin))
    a, b = origins[0], origins[-1]
    for left, right in _EXACT_IF[op](a, b) if op in _EXACT_IF else ():
        mixed = _where(_equal(left, right), build.elementwise(op, *origins), mixed)
    return mixed


def _scattered(label: int) -> float:
    """A number from 1 to 2, which no data are likely to hold."""
    return 1 + label / 2**32


def _equal(a: Node, b: Node) -> Node:
    return build.elementwise("equal", a, b)


def _where(condition: Node, yes: Node, no: Node) -> Node:
    return build.elementwise("where", condition, yes, no)
