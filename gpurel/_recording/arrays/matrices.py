"""Entries of matrices, which the recording array keeps as a typical row and never forms."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from gpurel._program import build
from gpurel._program.graph import Node, ancestors
from gpurel._program.operations import ELEMENTWISE
from gpurel._program.traced import Traced, Unrecordable

MOST_ENTRIES = 2**16
_MOST_ROWS = 256


def places(x: Traced) -> Any:
    """The position of each entry in the flattened array."""
    if x.ndim > 1 and x.size > MOST_ENTRIES:
        raise Unrecordable(
            f"it forms a matrix of over {MOST_ENTRIES:,} entries (sums over one need not form it)"
        )
    return np.arange(x.size).reshape(x.shape)


def entries(x: Traced, positions: Any) -> Node:
    """The vector ``x.ravel()[positions]``, computed from the typical row for those alone."""
    if x.ndim < 2:
        return build.take(x.node, build.constant(positions))
    rows, columns = map(build.constant, np.divmod(np.ravel(positions), x.shape[1]))
    spread: dict[Node, Node] = {}

    def at(node: Node) -> Node:
        return spread.get(node) or (node if node.size == 1 else build.take(node, columns))

    for node in ancestors([x.node], lambda node: not node.looped or node.op == "pick"):
        if node.op == "pick":
            spread[node] = build.take(node.args[0], rows)
        elif any(arg in spread for arg in node.args):
            spread[node] = _again(node, at)
    return build.broadcast(at(x.node), rows.size)


def _again(node: Node, at: Callable[[Node], Node]) -> Node:
    """An operation of the typical row, on other arguments."""
    first, last = node.args[0], node.args[-1]
    if node.op in ELEMENTWISE:
        return build.elementwise(node.op, *map(at, node.args))
    if node.op == "take":
        return build.take(first, at(last))
    if node.op == "rank":
        return build.rank(first, at(last), inclusive=bool(node.params[0]))
    if node.op == "polynomial":
        return build.polynomial(at(first), last.data)
    raise Unrecordable("it does more with a matrix than arithmetic and sums")


def flat(x: Traced) -> Traced:
    return x.like(x.node if x.ndim < 2 else entries(x, places(x)))


def shaped(x: Traced, shape: tuple[int, ...]) -> Traced:
    """A vector's values in a shape, row by row."""
    if len(shape) > 2:
        raise Unrecordable("it forms an array of three or more dimensions")
    if len(shape) < 2:
        return x.like(x.node, shape)
    if 1 in shape:
        return x[None, :] if shape[0] == 1 else x[:, None]
    positions = np.arange(math.prod(shape)).reshape(shape)
    row, column = (_typical(x.node, each) for each in (positions, positions.T))
    return Traced(row, shape, boolean=x.boolean, column=column)


def _typical(values: Node, positions: Any) -> Node:
    start = build.pick(build.constant(positions[:, 0]))
    return build.take(values, build.elementwise("add", start, build.constant(positions[0])))


def rearranged(x: Traced, rearrange: Callable[[Any], Any]) -> Traced:
    """Apply what only picks and moves entries, by applying it to their positions."""
    positions = np.asarray(rearrange(places(x)))
    return shaped(x.like(entries(x, positions)), positions.shape)


def by_lines(function: Callable[[Traced], Any], x: Traced, axis: int) -> Traced:
    """Apply a function of a vector along an axis of a matrix."""
    lines = places(x) if axis in (1, -1) else places(x).T
    if len(lines) > _MOST_ROWS:
        raise Unrecordable(f"it works on each of over {_MOST_ROWS} rows of a matrix")
    results = [function(x.like(entries(x, line))) for line in lines]
    joined = results[0].like(build.concatenate([result.node for result in results]))
    result = shaped(joined, (len(lines), *results[0].shape))
    return result if axis in (1, -1) else result.T


def concatenated(parts: list[Traced]) -> Traced:
    """The entries of arrays, end to end. Neighbouring pieces of one vector become one again."""
    nodes: list[Node] = []
    for node in (flat(part).node for part in parts):
        last = nodes[-1] if nodes else node
        follows = (
            last.op == node.op == "slice"
            and last.args[0] is node.args[0]
            and last.params[0] + last.size == node.params[0]
        )
        if follows:
            nodes[-1] = build.part(node.args[0], last.params[0], last.size + node.size)
        else:
            nodes.append(node)
    return Traced(build.concatenate(nodes), boolean=all(part.boolean for part in parts))
