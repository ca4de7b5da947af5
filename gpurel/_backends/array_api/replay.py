"""Runs a program on ``(replicates, size)`` arrays of any array-API namespace."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gpurel._backends.array_api.stream import Stream
from gpurel._program.graph import Code, Floats, Step
from gpurel._program.operations import ELEMENTWISE, SPLINE_OCTAVES, SPLINE_TERMS
from gpurel._program.slots import input_offsets, last_uses

_RENAMED = {"absolute": "abs", "power": "pow"}
State = list[Any]  # the arrays that an iteration carries


class Replay:
    """The array form of every operation. A value shared by all replicates has a single row."""

    def __init__(self, xp: Any, dtype: str, **place: Any) -> None:
        self.xp, self.dtype, self.place = xp, getattr(xp, dtype), place

    def upload(self, constants: Sequence[Floats]) -> list[Any]:
        """Put a program's constants where the arrays are."""
        return [self.xp.asarray(c[None].copy(), dtype=self.dtype, **self.place) for c in constants]

    def run(
        self, code: Code, constants: Sequence[Any], seed: Any, start: Any, count: int, inputs: Any
    ) -> Any:
        """Return the outputs end to end, one replicate in each row. `inputs` is laid out alike."""
        draws = any(step.op in ("exponential", "integers") for step in code.steps)
        stream: Any = Stream(self.xp, seed, start, count, **self.place) if draws else None
        offsets = input_offsets(code)

        def source(step: Step) -> Any:
            if step.op == "constant":
                return constants[step.params[0]]
            if step.op == "input":
                return inputs[:, offsets[step.params[0]] : offsets[step.params[0]] + step.size]
            drawn = getattr(stream, step.op)(step.size, *step.params[:2])
            drawn = self.xp.astype(drawn, self.dtype)
            return self.xp.sort(drawn, axis=1) if step.params[2:] == (1,) else drawn

        return self._join(self._evaluate(code, source, None), count)

    def _evaluate(self, code: Code, source: Callable[[Step], Any], index: Any) -> list[Any]:
        last = last_uses(code)
        values: dict[int, Any] = {}
        for number, step in enumerate(code.steps):
            args = [values[arg] for arg in step.args]
            if not args:
                values[number] = source(step)
            elif step.op in ELEMENTWISE:
                values[number] = self._elementwise(step.op, args)
            elif step.op == "pick":
                values[number] = self.pick(args[0], index)
            else:
                values[number] = getattr(self, "_" + step.op)(step, *args)
            for arg in step.args:
                if last[arg] == number:
                    values.pop(arg, None)
        return [values[output] for output in code.outputs]

    def _rows(self, parts: Sequence[Any], count: int | None = None) -> list[Any]:
        count = count or max(x.shape[0] for x in parts)
        return [self.xp.broadcast_to(x, (count, x.shape[1])) for x in parts]

    def _join(self, parts: Sequence[Any], count: int | None = None) -> Any:
        return self.xp.concat(self._rows(parts, count), axis=1)

    def _elementwise(self, op: str, args: Sequence[Any]) -> Any:
        if op == "where":
            return self.xp.where(args[0] != 0, args[1], args[2])
        result = getattr(self.xp, _RENAMED.get(op, op))(*args)
        return result if result.dtype == self.dtype else self.xp.astype(result, self.dtype)

    def pick(self, x: Any, index: Any) -> Any:
        """One column, at a loop's index."""
        return x[:, index : index + 1]

    def repeat(self, count: int, term: Callable[[Any], Any]) -> Any:
        """The sum of ``term(index)`` over ``range(count)``."""
        total = term(0)
        for index in range(1, count):
            total = total + term(index)
        return total

    def while_running(self, most: int, step: Callable[[State], State], state: State) -> State:
        """Repeat a step, at most so often, until the state's first part is 0 in every row."""
        for _ in range(most):
            if not self.on_host(self.xp.any(state[0] != 0)):
                break
            with np.errstate(all="ignore"):  # rows that have stopped are computed too, and dropped
                state = step(state)
        return state

    def on_host(self, truth: Any) -> bool:
        """A truth value, which a device must first finish computing."""
        return bool(truth)

    def row_sums(self, x: Any) -> Any:
        """Sums whose rounding does not depend on the number of rows."""
        return self.xp.sum(x, axis=1, keepdims=True)

    def _loop(self, step: Step, *args: Any) -> Any:
        body, count = step.params
        return self.repeat(count, lambda j: self._evaluate(body, lambda s: args[s.params[0]], j)[0])

    def _iterate(self, step: Step, *args: Any) -> Any:
        body, most = step.params
        parts = len(body.outputs)

        def advance(state: State) -> State:
            inputs = [*state, *args[parts:]]
            return self._evaluate(body, lambda s: inputs[s.params[0]], None)

        start = self._rows(args[:parts], max(x.shape[0] for x in args))
        return self._join(self.while_running(most, advance, start))

    def _sum(self, step: Step, x: Any) -> Any:
        return self.row_sums(x)

    def _dot(self, step: Step, a: Any, b: Any) -> Any:
        return self.row_sums(a * b)  # a matrix product would round differently for each batch size

    def _min(self, step: Step, x: Any) -> Any:
        return self.xp.min(x, axis=1, keepdims=True)

    def _max(self, step: Step, x: Any) -> Any:
        return self.xp.max(x, axis=1, keepdims=True)

    def _cumsum(self, step: Step, x: Any) -> Any:
        return self.xp.cumulative_sum(x, axis=1)

    def _cumprod(self, step: Step, x: Any) -> Any:
        return self.xp.cumulative_prod(x, axis=1)

    def _spacings(self, step: Step, x: Any) -> Any:
        return self._join([x[:, :1], x[:, 1:] - x[:, :-1]])

    def _slice(self, step: Step, x: Any) -> Any:
        return x[:, step.params[0] : step.params[0] + step.size]

    def _concatenate(self, step: Step, *parts: Any) -> Any:
        return self._join(parts)

    def _clamp(self, x: Any, low: float, high: float) -> Any:
        """As ``clip``, but NaN becomes `low`."""
        return self.xp.where(x > low, self.xp.where(x < high, x, high), low)

    def _take(self, step: Step | None, source: Any, positions: Any) -> Any:
        xp = self.xp
        at = xp.astype(self._clamp(positions, 0.0, source.shape[1] - 1.0), xp.int32)
        if at.shape[0] == 1:
            return xp.take(source, at[0, :], axis=1)
        if source.shape[0] == 1:
            return xp.reshape(xp.take(source[0, :], xp.reshape(at, (-1,)), axis=0), at.shape)
        return xp.take_along_axis(source, at, axis=1)

    def _sort(self, step: Step, x: Any) -> Any:
        return self.xp.sort(x, axis=1, stable=False)

    def _sort_by(self, step: Step, keys: Any, values: Any) -> Any:
        xp = self.xp
        pair = self._rows([xp.where(xp.isnan(keys), xp.inf, keys), values])
        for which in (1, 0):
            order = xp.argsort(pair[which], axis=1, stable=True)
            pair = [xp.take_along_axis(x, order, axis=1) for x in pair]
        return self._join(pair)

    def _rank(self, step: Step, ordered: Any, queries: Any) -> Any:
        length = ordered.shape[1]
        found = self.xp.zeros_like(queries)
        for power in reversed(range(length.bit_length())):
            trial = found + float(2**power)
            value = self._take(None, ordered, trial - 1.0)
            below = value <= queries if step.params[0] else value < queries
            found = self.xp.where(below & (trial <= float(length)), trial, found)
        return found

    def _spline(self, step: Step, x: Any, table: Any) -> Any:
        xp, pieces = self.xp, float(2 ** step.params[0])
        first, end = float(SPLINE_OCTAVES.start), float(SPLINE_OCTAVES.stop)
        x = self._clamp(x, 2.0**first, 2.0**end)
        octave = self._clamp(xp.floor(xp.log2(x)), first, end - 1)
        powers = self.xp.asarray(
            [[2.0**-k for k in SPLINE_OCTAVES]], dtype=self.dtype, **self.place
        )
        position = (x * self._take(None, powers, octave - first) - 1.0) * pieces
        piece = self._clamp(xp.floor(position), 0.0, pieces - 1)
        row = ((octave - first) * pieces + piece) * float(SPLINE_TERMS)
        t, total = position - piece - 0.5, xp.zeros_like(x)
        for term in reversed(range(SPLINE_TERMS)):
            total = total * t + self._take(None, table, row + float(term))
        return total

    def _polynomial(self, step: Step, x: Any, terms: Any) -> Any:
        total = terms[:, :1]
        for k in range(1, terms.shape[1]):
            total = total * x + terms[:, k : k + 1]
        return total
