"""Spares the sorting of a resample when a statistic only adds it up or takes its extremes.

The decision is made for one statistic alone, so the others in its job cannot change its bits.
"""

from __future__ import annotations

import dataclasses
from typing import Any

from gpurel._program.graph import Node, ancestors
from gpurel._program.operations import ELEMENTWISE, REDUCTIONS

Draw = tuple[Any, ...]  # the size and parameters of some sorted integers

# These apply one function to each value of this argument. The other must not follow the draw.
_MAPS = {"take": 1, "rank": 1, "spline": 0, "polynomial": 0}


def unordered(value: Node) -> Node:
    """The same value up to rounding, from draws that are sorted only if it depends on that."""
    nodes = _computed(value)
    follows: dict[Node, Draw] = {}  # vectors whose values are in the order of a draw
    needed: set[Draw] = set()
    for node in nodes:
        draws = {follows[arg] for arg in _args(node) if arg in follows}
        if node.op == "integers" and node.params[2] and node.size > 1:
            follows[node] = (node.size, *node.params)
        elif len(draws) != 1 or not _treats_all_alike(node, follows):
            needed |= draws
        elif node.op not in REDUCTIONS:
            follows[node] = draws.pop()
    if value in follows:
        needed.add(follows[value])
    freed = {node for node, draw in follows.items() if draw not in needed}
    return _rebuilt(nodes, freed)[value] if freed else value


def _args(node: Node) -> tuple[Node, ...]:
    """A guard's samples go to the function itself, on the host, so they stay sorted."""
    return node.args[:2] if node.op == "guard" else node.args


def _computed(value: Node) -> list[Node]:
    nodes, wanted = ancestors([value]), {value}
    for node in reversed(nodes):
        if node in wanted:
            wanted.update(_args(node))
    return [node for node in nodes if node in wanted]


def _treats_all_alike(node: Node, follows: dict[Node, Draw]) -> bool:
    if node.op in _MAPS:
        return node.args[1 - _MAPS[node.op]] not in follows
    is_alike = (arg in follows or arg.size == 1 or _is_level(arg) for arg in node.args)
    return node.op in (*ELEMENTWISE, *REDUCTIONS) and all(is_alike)


def _is_level(node: Node) -> bool:
    return node.op == "constant" and node.data.tobytes() == node.data[:1].tobytes() * node.size


def _rebuilt(nodes: list[Node], freed: set[Node]) -> dict[Node, Node]:
    new: dict[Node, Node] = {}
    for node in nodes:
        args = (*(new[arg] for arg in _args(node)), *node.args[len(_args(node)) :])
        if node in freed:
            params = (*node.params[:2], 0) if node.op == "integers" else node.params
            new[node] = dataclasses.replace(node, args=args, params=params, ascending=False)
        else:
            new[node] = node if args == node.args else dataclasses.replace(node, args=args)
    return new
