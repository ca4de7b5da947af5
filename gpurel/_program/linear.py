"""Recognises a graph as a ratio of two linear forms in one vector of exponential draws."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gpurel._program.graph import Floats, Node, ancestors


class Ratio(NamedTuple):
    """``(above @ draws) / (below @ draws)``."""

    above: Floats
    below: Floats


class _Nonlinear(Exception):
    pass


def as_ratio(node: Node) -> Ratio | None:
    """Return the two forms, or None if the node is no such ratio."""
    sources = {(n.op, n.size, n.params) for n in ancestors([node]) if not n.args}
    draws = {source for source in sources if source[0] != "constant"}
    if node.size != 1 or len(draws) != 1 or draws.pop()[0] != "exponential":
        return None
    try:
        ratio = _ratio(node)
    except (_Nonlinear, RecursionError):
        return None
    usable = np.isfinite(ratio).all() and ratio.below.min() >= 0 and ratio.below.max() > 0
    return ratio if usable else None


def _ratio(node: Node) -> Ratio:
    if node.op not in ("add", "subtract", "multiply", "divide"):
        raise _Nonlinear
    left, right = node.args
    sign = -1 if node.op == "subtract" else 1
    if left.op == "constant" and node.op != "divide":
        (above, below), value = _ratio(right), left.data[0]
        return Ratio(
            value * above if node.op == "multiply" else value * below + sign * above, below
        )
    if right.op == "constant":  # the builder puts a constant first in sums and products
        (above, below), value = _ratio(left), right.data[0]
        return Ratio(above / value if node.op == "divide" else above - value * below, below)
    if node.op == "divide":
        return Ratio(_form(left), _form(right))
    raise _Nonlinear


def _form(scalar: Node) -> Floats:
    """The coefficients of a linear function of the draws, by reverse accumulation."""
    weights = {scalar: np.ones(1)}
    total = np.zeros(1)
    for node in reversed(ancestors([scalar])):
        if node not in weights:
            continue
        if node.op == "exponential":
            total = total + weights[node]
            continue
        for arg, share in _pull_back(node, weights[node]):
            share = share.sum(keepdims=True) if arg.size == 1 else share
            weights[arg] = weights.get(arg, np.zeros(arg.size)) + share
    return total


def _pull_back(node: Node, w: Floats) -> list[tuple[Node, Floats]]:
    op, args = node.op, node.args
    fixed = [arg.op == "constant" for arg in args]
    if op == "constant" and not node.data.any():
        return []
    if op in ("add", "subtract"):
        return [(args[0], w), (args[1], -w if op == "subtract" else w)]
    if op in ("multiply", "dot") and fixed[0]:
        return [(args[1], w * args[0].data)]
    if op == "divide" and fixed[1]:
        return [(args[0], w / args[1].data)]
    if op == "sum":
        return [(args[0], w)]
    if op == "cumsum":
        return [(args[0], np.cumsum(w[::-1])[::-1])]
    if op == "spacings":
        return [(args[0], -np.diff(w, append=0))]
    if op == "slice" or (op == "take" and fixed[1]):
        at = args[1].data.astype(np.intp) if op == "take" else node.params[0] + np.arange(node.size)
        return [(args[0], np.bincount(at, w, args[0].size).astype(np.float64))]
    if op == "concatenate":
        return list(zip(args, np.split(w, np.cumsum([a.size for a in args[:-1]])), strict=True))
    raise _Nonlinear
