"""Builds the node of an iteration, in which each replicate stops by itself.

Backends only repeat a body while any replicate is running. The body itself keeps the state of those
that have stopped, so a replicate's bits cannot depend on its neighbours.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence

from gpurel._program import build
from gpurel._program.graph import Code, Node, ancestors, flatten
from gpurel._program.traced import Unrecordable

# Of nested iterations together. One replicate cannot be interrupted, so it must end soon.
MOST_STEPS = 2**22
LEAKED = "it keeps a value from inside a step of an iteration (return it in the state)"

_NUMBERS = itertools.count(1)  # an inner iteration opens later, so it has the higher number


class Iteration:
    """Build one step on the nodes of `state`, and then `close` the iteration."""

    def __init__(self, start: Sequence[Node], running: Node) -> None:
        """Replicates in which `running` is 0 take no step."""
        self._number = next(_NUMBERS)
        self._start = [running, *start]
        self._inputs = [Node("input", (), x.size, iteration=self._number) for x in self._start]
        self.state = self._inputs[1:]

    def close(
        self, following: Sequence[Node], goes_on: Node, max_steps: int
    ) -> tuple[list[Node], Node]:
        """The last state, and whether the replicate was still running after `max_steps`."""
        outputs = [
            build.elementwise("where", self._inputs[0], new, old)
            for new, old in zip([goes_on, *following], self._inputs, strict=True)
        ]
        if any(node.looped for node in (*self._start, *outputs)):
            raise Unrecordable("it iterates on a matrix")
        twins = _first_equals(self._invariants(outputs))
        others = list(dict.fromkeys(twins.values()))
        body = flatten(outputs, [*self._inputs, *others], twins).code
        if max_steps * _most_steps(body) > MOST_STEPS:
            raise Unrecordable(f"its iterations may take over {MOST_STEPS:,} steps in a replicate")
        args, sizes = (*self._start, *others), [node.size for node in outputs]
        enclosing = max(arg.iteration for arg in args)
        whole = Node("iterate", args, sum(sizes), (body, max_steps), iteration=enclosing)
        starts = itertools.accumulate(sizes[:-1], initial=0)
        running, *state = (build.part(whole, *part) for part in zip(starts, sizes, strict=True))
        return state, running

    def _invariants(self, outputs: Sequence[Node]) -> list[Node]:
        """What a step reads that does not depend on the state. It is computed once, outside."""
        nodes = ancestors(outputs, lambda node: node.iteration != self._number)
        if any(node.iteration > self._number for node in nodes):
            raise Unrecordable(LEAKED)
        if any(node.op == "call" and node.iteration == self._number for node in nodes):
            raise Unrecordable("a step of its iteration calls a function that runs on the host")
        return [node for node in nodes if node.iteration < self._number]


def _first_equals(nodes: Sequence[Node]) -> dict[Node, Node]:
    """For each node the first that equals it, so that a body shares its equal subexpressions."""
    numbers, first = flatten(nodes).code.outputs, dict[int, Node]()
    return {node: first.setdefault(k, node) for node, k in zip(nodes, numbers, strict=True)}


def _most_steps(code: Code) -> int:
    nested = (step.params for step in code.steps if step.op == "iterate")
    return max((count * _most_steps(body) for body, count in nested), default=1)
