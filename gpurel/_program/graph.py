"""Expression graphs, and the programs that they flatten into."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gpurel._program.operations import LOOPS

Floats = NDArray[np.float64]
_HEAVY = {"exponential", "exp", "expm1", "log", "log1p", "power", "spline", "polynomial"}
_TYPICAL_STEPS = 10  # of an iteration, in the slowest of the replicates that run side by side
_PATIENCE = 16  # how many times longer than planned a call may take if nothing converges


@dataclass(eq=False, repr=False, slots=True)
class Node:
    """One operation on earlier nodes, with what is known of its values."""

    op: str
    args: tuple[Node, ...]
    size: int
    params: tuple[Any, ...] = ()
    data: Any = None  # the values of a constant
    ascending: bool = False
    nonnegative: bool = False
    finite: bool = False
    looped: bool = False  # depends on the index of a loop that is still open
    iteration: int = 0  # the innermost open iteration on whose state it depends, or 0


class Step(NamedTuple):
    """One line of a program. Its arguments are the numbers of earlier lines."""

    op: str
    args: tuple[int, ...]
    size: int
    params: tuple[Any, ...]


class Code(NamedTuple):
    """A program without the values of its constants: the key of every compilation cache."""

    steps: tuple[Step, ...]
    outputs: tuple[int, ...]
    inputs: tuple[int, ...]  # their sizes

    @property
    def width(self) -> int:
        """The count of numbers that one replicate yields."""
        return sum(self.steps[output].size for output in self.outputs)

    @property
    def longest(self) -> int:
        """The size of the longest vector that a replicate holds."""
        bodies = (step.params[0].longest for step in self.steps if step.op in LOOPS)
        return max([1, *bodies, *(step.size for step in self.steps if step.op != "constant")])

    @property
    def cost(self) -> int:
        """Roughly how many elementary operations one replicate takes.

        It sets a test's default number of replicates, so a change would move seeded p-values.
        """
        return _total_cost(self, _TYPICAL_STEPS)

    @property
    def work(self) -> int:
        """The cost without what takes no time: constants, and the sorting of unsorted draws."""
        constants = sum(step.size for step in self.steps if step.op == "constant")
        unsorted = (step for step in self.steps if step.op == "integers" and not step.params[2])
        return self.cost - constants - sum(_cost(step, None) - 3 * step.size for step in unsorted)

    @property
    def worst_cost(self) -> int:
        """The cost of a replicate in which every iteration takes all its steps."""
        return _total_cost(self, None)

    def replicates_for(self, cost: int) -> int:
        """How many replicates take about this cost, and never so much more that Ctrl-C lags."""
        return min(cost // self.work, _PATIENCE * cost // self.worst_cost)

    def __str__(self) -> str:
        lines = []
        for number, (op, args, size, params) in enumerate(self.steps):
            shown = [f"%{arg}" for arg in args] + [str(p) for p in params if type(p) is not Code]
            lines.append(f"%{number} = {op}({', '.join(shown)}) [{size}]")
            if op in LOOPS:
                lines += ["    " + line for line in str(params[0]).splitlines()]
        return "\n".join([*lines, "return " + ", ".join(f"%{k}" for k in self.outputs)])


def _total_cost(code: Code, steps: int | None) -> int:
    return 1 + sum(_cost(step, steps) for step in code.steps)


def _cost(step: Step, steps: int | None) -> int:
    if step.op in LOOPS:
        body, count = step.params
        count = min(count, steps) if steps and step.op == "iterate" else count
        return int(_total_cost(body, steps) * count)
    if step.op in ("sort", "sort_by", "rank", "integers"):
        return step.size * (4 + step.size.bit_length() * 2)
    return step.size * (8 if step.op in _HEAVY else 1)


class Program(NamedTuple):
    """Everything that a backend needs to compute any replicate."""

    code: Code
    constants: tuple[Floats, ...]


def ancestors(outputs: Iterable[Node], stop: Callable[[Node], bool] | None = None) -> list[Node]:
    """List the nodes that `outputs` need, each after its arguments, not looking past `stop`."""
    order: list[Node] = []
    seen: set[Node] = set()
    stack = [(node, False) for node in reversed(list(outputs))]
    while stack:
        node, expanded = stack.pop()
        if expanded:
            order.append(node)
        elif node not in seen:
            seen.add(node)
            stack.append((node, True))
            if stop is None or not stop(node):
                stack += [(arg, False) for arg in reversed(node.args)]
    return order


def flatten(
    outputs: Sequence[Node], inputs: Sequence[Node] = (), twins: Mapping[Node, Node] | None = None
) -> Program:
    """Order a graph into a program, sharing equal subexpressions and dropping dead ones.

    The nodes in `inputs` are not computed: the program takes their values from its caller.
    `twins` maps further nodes to the inputs that they equal.
    """
    supplied = {node: position for position, node in enumerate(inputs)}
    supplied |= {node: supplied[twin] for node, twin in (twins or {}).items()}
    steps: dict[Step, int] = {}
    constants: dict[bytes, int] = {}
    numbers: dict[Node, int] = {}
    for node in ancestors(outputs, supplied.__contains__):
        if node in supplied:
            step = Step("input", (), node.size, (supplied[node],))
        elif node.op == "input":  # such a program cannot run, but it shows which nodes are equal
            step = Step("input", (), node.size, (id(node),))
        elif node.op == "constant":
            slot = constants.setdefault(node.data.tobytes(), len(constants))
            step = Step("constant", (), node.size, (slot,))
        else:
            step = Step(node.op, tuple([numbers[arg] for arg in node.args]), node.size, node.params)
        numbers[node] = steps.setdefault(step, len(steps))
    sizes = tuple(node.size for node in inputs)
    code = Code(tuple(steps), tuple(numbers[node] for node in outputs), sizes)
    return Program(code, tuple(np.frombuffer(raw) for raw in constants))
