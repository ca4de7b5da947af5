"""Constructors of nodes, which simplify as they build.

Every rewrite looks at a node's own arguments alone. That is why adding a statistic to a job
cannot change a bit of the others.
"""

from __future__ import annotations

import dataclasses
import functools
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gpurel._program.graph import Floats, Node, ancestors, flatten

_INCREASING = {"sqrt", "floor", "exp", "expm1", "log", "log1p"}
_ORDERLY = _INCREASING | {"add", "subtract", "multiply", "divide"}
_ALWAYS_NONNEGATIVE = {"absolute", "sqrt", "exp", "less", "less_equal", "equal"}
_KEEP_NONNEGATIVE = {"add", "multiply", "divide", "minimum", "maximum", "floor", "expm1", "log1p"}
_MOST_REPEATS = 16  # of a value among sorted integers, on average: the CPU counts them in bytes


def _node(op: str, args: Sequence[Node], size: int, *params: Any, **facts: bool) -> Node:
    node = Node(op, tuple(args), size, params, None, **facts)
    for arg in args:
        node.looped |= arg.looped
        node.iteration = max(node.iteration, arg.iteration)
    return node


def constant(values: ArrayLike) -> Node:
    """Numbers that are the same in every replicate."""
    data = np.array(values, dtype=np.float64).reshape(-1)
    if data.size > 8:
        finite, nonnegative = bool(np.isfinite(data).all()), bool(data.min() >= 0)
    else:  # most constants are tiny, and for those Python is several times faster
        finite, nonnegative = (
            all(map(math.isfinite, data.tolist())),
            all(x >= 0 for x in data.tolist()),
        )
    return Node("constant", (), data.size, (), data, data.size < 2, nonnegative, finite)


def by_precision(double: float, single: float) -> Node:
    """One number where the program runs in float64, and another in float32."""
    vanishing = constant(1e-60)  # float32 rounds it to 0, so this choice must not be folded here
    return _node("where", (vanishing, constant(double), constant(single)), 1)


def placeholder(size: int) -> Node:
    """Numbers that will be supplied: pass the node to `flatten` among its inputs."""
    return Node("input", (), size)


def exponential(size: int, word: int) -> Node:
    """Standard exponential draws."""
    return _node("exponential", (), size, word, nonnegative=True, finite=True)


def integers(size: int, word: int, bound: int, *, ordered: bool) -> Node:
    """Uniform draws from ``range(bound)``, sorted if `ordered`."""
    if ordered and size > _MOST_REPEATS * bound:
        return sort(integers(size, word, bound, ordered=False))
    facts = {"ascending": ordered, "nonnegative": True, "finite": True}
    return _node("integers", (), size, word, bound, int(ordered), **facts)


def call(function: Callable[..., Any], args: Sequence[Node], size: int) -> Node:
    """A Python function of ``(replicates, size)`` arrays, which the engine runs on the host."""
    return _node("call", args, size, function)


def assume(node: Node, **facts: bool) -> Node:
    """The same values, with facts that the caller knows."""
    if node.op == "input":  # an input is known by its identity, so it cannot be copied
        return _node("slice", (node,), node.size, 0, **facts)
    return dataclasses.replace(node, **facts)  # type: ignore[arg-type]


def alias(node: Node) -> Node:
    """The same values. No rewrite looks behind them, so `node` can be made a program's input."""
    return _node("slice", (node,), node.size, 0)


def _is(node: Node, value: float) -> bool:
    return node.op == "constant" and node.size == 1 and node.data[0] == value


def _scaled(node: Node) -> bool:
    """Whether `node` is finite draws times constants, so that factors may be merged freely."""
    return node.op == "multiply" and node.args[0].op == "constant" and node.finite


def elementwise(op: str, *args: Node) -> Node:
    """Apply one of the `ELEMENTWISE` operations."""
    sizes = {arg.size for arg in args} - {1}
    if len(sizes) > 1:
        raise ValueError(f"operands of sizes {sorted(sizes)} cannot be broadcast together")
    size = sizes.pop() if sizes else 1
    if size == 0:
        return constant(())
    if all(arg.op == "constant" for arg in args):
        with np.errstate(all="ignore"):
            return constant(getattr(np, op)(*(arg.data for arg in args)))
    if op in ("add", "multiply") and args[1].op == "constant":
        args = args[::-1]
    simpler = _simplify(op, args)
    return simpler or _node(op, args, size, **_facts(op, args))


def _simplify(op: str, args: Sequence[Node]) -> Node | None:
    first, last = args[0], args[-1]
    if (op == "multiply" and _is(first, 1)) or (op == "add" and _is(first, 0)):
        return last
    if (op == "divide" and _is(last, 1)) or (op == "subtract" and _is(last, 0)):
        return first
    if op == "multiply" and first.op == "constant" and first.finite and _scaled(last):
        return elementwise(op, elementwise(op, first, last.args[0]), last.args[1])
    if op == "multiply" and first is last and first.op == "sqrt" and first.args[0].nonnegative:
        return first.args[0]
    if op == "power" and last.op == "constant" and last.size == 1 and last.finite:
        return _fixed_power(first, float(last.data[0]))
    return None


def _fixed_power(base: Node, exponent: float) -> Node | None:
    if exponent == 0:
        return constant(np.ones(base.size))
    if exponent == 1:
        return base
    if exponent == 0.5:
        return elementwise("sqrt", base)
    if not exponent.is_integer() or (abs(exponent) > 64 and base.nonnegative):
        # Powers of one base then share its logarithm, as the Weibull shapes of a table do.
        logarithm = elementwise("log", base)
        result = elementwise("exp", elementwise("multiply", constant(exponent), logarithm))
        return assume(result, ascending=base.ascending and base.nonnegative and exponent > 0)
    if abs(exponent) > 64:
        return None
    if exponent < 0:
        return elementwise("divide", constant(1), elementwise("power", base, constant(-exponent)))
    half = elementwise("power", base, constant(exponent // 2))
    square = elementwise("multiply", half, half)
    return elementwise("multiply", square, base) if exponent % 2 else square


def _facts(op: str, args: Sequence[Node]) -> dict[str, bool]:
    first, last = args[0], args[-1]
    nonnegative = all(arg.nonnegative for arg in args)
    rising = all(arg.ascending or arg.size == 1 for arg in args)
    keeps_order = op in _INCREASING or op in ("add", "multiply") or last.size == 1
    return {
        "ascending": rising and nonnegative and keeps_order and op in _ORDERLY,
        "nonnegative": op in _ALWAYS_NONNEGATIVE or (nonnegative and op in _KEEP_NONNEGATIVE),
        "finite": op == "multiply" and first.op == "constant" and first.finite and last.finite,
    }


def total(x: Node) -> Node:
    """The sum of a vector."""
    if x.op == "constant":
        return constant(x.data.sum())
    if x.size == 1:
        return x
    if x.op == "multiply" and x.args[0].size == x.args[1].size:
        return dot(*x.args)
    return _weighted(np.ones(x.size), x) or _node("sum", (x,), 1, nonnegative=x.nonnegative)


def dot(a: Node, b: Node) -> Node:
    """The inner product of two vectors."""
    if a.size != b.size:
        raise ValueError(f"vectors of sizes {a.size} and {b.size} have no inner product")
    if b.op == "constant":
        a, b = b, a
    if a.size == 1 or b.op == "constant":
        return total(elementwise("multiply", a, b))
    simpler = _weighted(a.data, b) if a.op == "constant" and a.finite else None
    return simpler or _node("dot", (a, b), 1, nonnegative=a.nonnegative and b.nonnegative)


def _weighted(weights: Floats, x: Node) -> Node | None:
    """Move a linear form towards the draws, so that fewer vectors are ever formed."""
    if x.op == "cumsum" and x.finite:
        return dot(constant(np.cumsum(weights[::-1])[::-1]), x.args[0])
    if _scaled(x) and x.args[1].size == x.size:
        return dot(constant(weights * x.args[0].data), x.args[1])
    if x.op in ("multiply", "divide") and x.args[1].size == 1:
        return elementwise(x.op, _linear_form(weights, x.args[0]), x.args[1])
    if x.op == "multiply" and x.args[0].size == 1:
        return elementwise(x.op, x.args[0], _linear_form(weights, x.args[1]))
    if x.op == "take" and _reverses(x):
        return _linear_form(weights[::-1], x.args[0])
    return None


def _linear_form(weights: Floats, x: Node) -> Node:
    return total(x) if (weights == 1).all() else dot(constant(weights), x)


def _reverses(x: Node) -> bool:
    source, positions = x.args
    return np.array_equal(positions.data, np.arange(source.size)[::-1])


def extreme(op: str, x: Node) -> Node:
    """The ``min`` or ``max`` of a vector."""
    if x.size == 0:
        raise ValueError(f"an empty vector has no {op}")
    if x.size == 1 or (x.ascending and x.finite):
        return part(x, 0 if op == "min" else x.size - 1, 1)
    return _node(op, (x,), 1, nonnegative=x.nonnegative)


def scan(op: str, x: Node) -> Node:
    """Apply one of the `SCANS`."""
    if x.size < 2:
        return x
    if op == "spacings":
        if x.op == "cumsum" and x.finite:
            return x.args[0]
        return _node(op, (x,), x.size, nonnegative=x.ascending and x.nonnegative)
    summed = op == "cumsum"
    facts = {"ascending": summed and x.nonnegative, "finite": summed and x.finite}
    return _node(op, (x,), x.size, nonnegative=x.nonnegative, **facts)


def part(x: Node, start: int, size: int) -> Node:
    """The `size` consecutive values from `start`."""
    if x.op == "constant" or size == 0:
        return constant(x.data[start : start + size] if size else ())
    if size == x.size:
        return x
    facts = {"ascending": x.ascending, "nonnegative": x.nonnegative, "finite": x.finite}
    if x.op == "slice":
        x, start = x.args[0], start + x.params[0]
    return _node("slice", (x,), size, start, **facts)


def concatenate(parts: Sequence[Node]) -> Node:
    """Vectors, end to end."""
    parts = [node for node in parts if node.size]
    if all(node.op == "constant" for node in parts):
        return constant(np.concatenate([(), *(node.data for node in parts)]))
    if len(parts) == 1:
        return parts[0]
    nonnegative = all(node.nonnegative for node in parts)
    return _node("concatenate", parts, sum(node.size for node in parts), nonnegative=nonnegative)


def take(source: Node, positions: Node) -> Node:
    """``source[positions]``."""
    if positions.op == "constant" and positions.finite:
        fixed = np.clip(positions.data, 0, source.size - 1).astype(np.intp)
        if source.op == "constant" or not fixed.size:
            return constant(source.data[fixed] if fixed.size else ())
        if (np.diff(fixed) == 1).all():
            return part(source, int(fixed[0]), fixed.size)
    ascending = source.ascending and positions.ascending
    facts = {"ascending": ascending, "nonnegative": source.nonnegative}
    return _node("take", (source, positions), positions.size, **facts)


def broadcast(x: Node, size: int) -> Node:
    """A scalar repeated `size` times; a vector of that size is returned as it is."""
    return x if x.size == size else take(x, constant(np.zeros(size)))


def sort(x: Node) -> Node:
    """Ascending order."""
    if x.ascending or x.size < 2:
        return x
    return _node("sort", (x,), x.size, ascending=True, nonnegative=x.nonnegative)


def sort_by(keys: Node, values: Node) -> tuple[Node, Node]:
    """Both vectors in the order of `keys`, with ties in the order of `values`."""
    if keys.size < 2:
        return keys, values
    both = _node("sort_by", (keys, values), 2 * keys.size)
    return (
        assume(part(both, 0, keys.size), ascending=True, nonnegative=keys.nonnegative),
        assume(part(both, keys.size, keys.size), nonnegative=values.nonnegative),
    )


def rank(ordered: Node, queries: Node, *, inclusive: bool) -> Node:
    """How many of `ordered` lie below each query, or at or below it if `inclusive`."""
    if not (ordered.size and queries.size):
        return constant(np.zeros(queries.size))
    return _node("rank", (ordered, queries), queries.size, int(inclusive), nonnegative=True)


def spline(x: Node, coefficients: Floats, bits: int) -> Node:
    """A tabulated function with ``2**bits`` pieces in each octave."""
    return _node("spline", (x, constant(coefficients)), x.size, bits)


def polynomial(x: Node, coefficients: ArrayLike) -> Node:
    """A polynomial of degree one or more, with the highest power first."""
    terms = constant(coefficients)
    if x.op == "constant":
        return constant(functools.reduce(lambda total, term: total * x.data + term, terms.data))
    return _node("polynomial", (x, terms), x.size)


def pick(x: Node) -> Node:
    """The element of `x` at the index of the loop that `loop` will close."""
    if x.size == 1:
        return x
    return Node("pick", (x,), 1, nonnegative=x.nonnegative, looped=True, iteration=x.iteration)


def loop(body: Node, count: int) -> Node:
    """The sum of `body` over ``range(count)``. What does not depend on the index stays outside."""
    if not body.looped:
        return elementwise("multiply", constant(count), body)
    outer = [node for node in ancestors([body], lambda node: not node.looped) if not node.looped]
    code = flatten([body], outer).code
    return _node("loop", outer, body.size, code, count, nonnegative=body.nonnegative)
