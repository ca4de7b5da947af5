"""Turns a program into one CUDA kernel, in which each thread computes one replicate.

The program is cut into passes. A pass is one loop over positions, and within it values flow from
operation to operation in registers. Only a value that a later pass reads gets a per-thread array.
"""

from __future__ import annotations

import functools
import itertools
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from gpurel._backends.cupy import thread_draws
from gpurel._backends.cupy.expressions import EXPRESSIONS
from gpurel._backends.cupy.sources import device_code, with_precision
from gpurel._backends.cupy.stages import Stages
from gpurel._program.graph import Code, Step
from gpurel._program.operations import LOOPS
from gpurel._program.slots import Slots, input_offsets

# The starting value of a running state, and its update from the current values of the arguments.
_RUNNING = {
    "sum": ("0", "{s} += {0}"), "dot": ("0", "{s} = fma({0}, {1}, {s})"),
    "min": ("infinity<real>()", "{s} = minimum({s}, {0})"),
    "max": ("-infinity<real>()", "{s} = maximum({s}, {0})"),
    "cumsum": ("-0.0f", "{s} += {0}"), "cumprod": ("1", "{s} *= {0}"),
    "spacings": ("0", "advance({s}, {0})"),
}  # fmt: skip
_EXACT_IN_FLOAT32 = 2**24


class Kernel(NamedTuple):
    source: str
    array_size: int  # values that each thread keeps in local memory


class _Scope(Stages):
    """Generates the code of a program, or of a loop's body."""

    def __init__(self, code: Code, prefix: str, sources: dict[int, str], slots: Slots) -> None:
        super().__init__(code, sources)
        self.outputs, self.prefix, self.slots = code.outputs, prefix, slots
        self.pointers = dict(sources)  # where each vector that is in memory starts
        self.lines: defaultdict[int, list[str]] = defaultdict(list)

    def name(self, number: int) -> str:
        return f"{self.prefix}{number}"

    def _pointer(self, number: int) -> str:
        return self.pointers.get(number) or f"(&{self.name(number)})"

    def _element(self, number: int, stage: int, position: str) -> str:
        if self.steps[number].size == 1:
            position = "0"
        if number not in self.pointers or (number in self.flowing and self.stage[number] == stage):
            return self.name(number)
        return f"{self.pointers[number]}[{position}]"

    def _expression(self, number: int, step: Step, at: str) -> str:
        stage, op, params = self.stage[number], step.op, step.params
        read = f"{at} + {params[0]}" if op == "slice" else at
        args = [self._element(arg, stage, read) for arg in step.args]
        first = step.args and f"{self._pointer(step.args[0])}, {self.steps[step.args[0]].size}"
        state = f"{self.name(number)}_"
        if op == "divide" and step.size > 1 and self.steps[step.args[1]].size == 1:
            self.lines[stage - 1].append(f"const Divisor<real> {state}({args[1]});")
            return f"{state}.into({args[0]})"
        if op in EXPRESSIONS:
            return EXPRESSIONS[op].format(*args)
        if op in _RUNNING:
            self.lines[stage - 1].append(f"real {state} = {_RUNNING[op][0]};")
            return f"({_RUNNING[op][1].format(*args, s=state)})"
        if op in ("exponential", "integers"):
            declarations, value = thread_draws.drawing(step, self.name(number), at)
            self.lines[stage & ~1] += declarations
            return value
        if op == "take" and self._takes_at_fresh_draws(number, step):
            return f"{self._pointer(step.args[0])}[{thread_draws.integer(self.name(step.args[1]))}]"
        if op == "concatenate":
            return self._concatenation(step, stage, at)
        return {
            "sort": lambda: args[0],
            "sort_by": lambda: (
                f"({self.pointers[number]}[{step.size // 2} + {at}] = {args[1]}, {args[0]})"
            ),
            "take": lambda: f"take({first}, {args[1]})",
            "rank": lambda: f"rank<{params[0]}>({first}, {args[1]})",
            "spline": lambda: f"spline({args[0]}, {self._pointer(step.args[1])}, {params[0]})",
            "polynomial": lambda: (
                f"polynomial<{self.steps[step.args[1]].size}>"
                f"({args[0]}, {self._pointer(step.args[1])})"
            ),
            "pick": lambda: f"{self._pointer(step.args[0])}[j]",
        }[op]()

    def _takes_at_fresh_draws(self, number: int, step: Step) -> bool:
        """Whether the positions are drawn in this very pass, and all lie within the source."""
        source, positions = (self.steps[arg] for arg in step.args)
        fresh = positions.op == "integers" and self.stage[step.args[1]] == self.stage[number]
        return fresh and positions.params[1] <= min(source.size, _EXACT_IN_FLOAT32)

    def _concatenation(self, step: Step, stage: int, at: str) -> str:
        starts = [0, *itertools.accumulate(self.steps[arg].size for arg in step.args)]
        parts = [
            self._element(a, stage, f"{at} - {s}") for a, s in zip(step.args, starts, strict=False)
        ]
        choices = (
            f"{at} < {end} ? {part} : " for end, part in zip(starts[1:-1], parts, strict=False)
        )
        return "".join(choices) + parts[-1]

    def _emit(self, number: int, step: Step, sinks: Sequence[str]) -> None:
        stage, shift, name = self.stage[number], self.shift[number], self.name(number)
        in_pass = f"(i - {shift})" if shift else "i"
        at = in_pass if stage % 2 else "0"
        if step.op in LOOPS:
            lines = (self._loop if step.op == "loop" else self._iteration)(number, step)
            self.lines[stage] += lines + self._deliver_whole(number, sinks)
            return
        value = self._expression(number, step, at)
        if stage % 2 == 0:
            self.lines[stage] += [f"const real {name} = {value};", *_deliver(sinks, "0", name)]
            return
        self.lines[stage - 1].append(f"real {name} = 0;")
        body = [f"{name} = {value};"]
        if number in self.pointers:
            body.append(f"{self.pointers[number]}[{at}] = {name};")
        if number in self.flowing:
            body += _deliver(sinks, at, name)
        else:
            self.lines[stage + 1] += self._sorting(number, step) + self._deliver_whole(
                number, sinks
            )
        guard = f"if (i >= {shift} && i < {shift + self._extent(step)})"
        self.lines[stage].append(f"{guard} {{ {' '.join(body)} }}")

    def _sorting(self, number: int, step: Step) -> list[str]:
        function = "sort_by" if step.op == "sort_by" else "sort"
        call = f"{function}<{self._extent(step)}>({self._pointer(number)});"
        return [call] if step.size > 1 else []

    def _deliver_whole(self, number: int, sinks: Sequence[str]) -> list[str]:
        if self.steps[number].size == 1:
            return _deliver(sinks, "0", self._element(number, -2, "0"))
        stores = _deliver(sinks, "i", self._element(number, -2, "i"))
        return [f"for (int i = 0; i < {self.steps[number].size}; ++i) {store}" for store in stores]

    def _body(self, number: int, inputs: Sequence[str], sinks: Sequence[str]) -> list[str]:
        """The lines inside a loop, given where each of its inputs starts."""
        body = self.steps[number].params[0]
        sources = {k: inputs[s.params[0]] for k, s in enumerate(body.steps) if s.op == "input"}
        inner = _Scope(body, self.name(number) + "_", sources, self.slots)
        return ["  " + line for line in inner.generate(sinks)]

    def _loop(self, number: int, step: Step) -> list[str]:
        total, inputs = self._pointer(number), [self._pointer(arg) for arg in step.args]
        return [
            *([f"real {self.name(number)};"] if step.size == 1 else []),
            f"for (int i = 0; i < {step.size}; ++i) {total}[i] = 0;",
            f"for (int j = 0; j < {step.params[1]}; ++j) {{",
            *self._body(number, inputs, [total + "[{at}] += {value};"]),
            "}",
        ]

    def _iteration(self, number: int, step: Step) -> list[str]:
        body, most = step.params
        parts, state = len(body.outputs), self._pointer(number)
        offsets, inputs = input_offsets(body)[:parts], [self._pointer(arg) for arg in step.args]
        lines = []
        for k, offset in enumerate(offsets):
            start, inputs[k] = inputs[k], f"({state} + {offset})"
            lines.append(_copy(inputs[k], start, body.inputs[k]))
        following = self.slots.claim(step.size)  # the body reads the old state until it ends
        sinks = [f"local[{following + offset} + {{at}}] = {{value}};" for offset in offsets]
        lines += [
            f"for (int k = 0; k < {most} && {state}[0] != 0; ++k) {{",
            *self._body(number, inputs, sinks),
            "  " + _copy(state, f"(local + {following})", step.size),
            "}",
        ]
        self.slots.release(following, step.size)
        return lines

    def generate(self, sinks: Sequence[str]) -> list[str]:
        """Return the lines of code. Each output goes to its sink, a statement to be formatted."""
        wanted, stages = defaultdict(list), defaultdict(list)
        for output, sink in zip(self.outputs, sinks, strict=True):
            wanted[output].append(sink)
        for number, stage in self.stage.items():
            stages[stage].append(number)
        for number in stages[-1]:
            self.lines[0] += self._deliver_whole(number, wanted[number])
        starts: dict[int, int] = {}
        for stage in range(max(stages) + 2):
            for number in stages[stage]:
                if number in self.last_read:
                    starts[number] = self.slots.claim(self.steps[number].size)
                    self.pointers[number] = f"(local + {starts[number]})"
                self._emit(number, self.steps[number], wanted[number])
            for number in [k for k in starts if self.last_read[k] <= stage]:
                self.slots.release(starts.pop(number), self.steps[number].size)
        return [line for stage in sorted(self.lines) for line in self._block(stage, stages[stage])]

    def _block(self, stage: int, members: Sequence[int]) -> list[str]:
        if stage % 2 == 0:
            return self.lines[stage]
        end = max(self.shift[k] + self._extent(self.steps[k]) for k in members)
        body = (
            "  " + line.removeprefix(f"if (i >= 0 && i < {end}) ") for line in self.lines[stage]
        )
        unrolling = thread_draws.unrolling([self.steps[k] for k in members])
        return [*unrolling, f"for (int i = 0; i < {end}; ++i) {{", *body, "}"]


def _copy(target: str, source: str, size: int) -> str:
    return f"for (int i = 0; i < {size}; ++i) {target}[i] = {source}[i];"


def _deliver(sinks: Sequence[str], at: str, value: str) -> list[str]:
    return [sink.format(at=at, value=value) for sink in sinks]


@functools.lru_cache(maxsize=128)
def kernel(code: Code, dtype: str) -> Kernel:
    """Return the source of the kernel ``replicates``. Constants are data, not part of it."""
    offsets, sources, start = input_offsets(code), {}, 0
    for number, step in enumerate(code.steps):
        if step.op == "constant":
            sources[number], start = f"(constants + {start})", start + step.size
        elif step.op == "input":
            sources[number] = f"(in + thread * {offsets[-1]} + {offsets[step.params[0]]})"
    columns = itertools.accumulate((code.steps[k].size for k in code.outputs[:-1]), initial=0)
    slots = Slots()
    lines = _Scope(code, "v", sources, slots).generate(
        [f"out[({column} + {{at}}) * value_stride] = {{value}};" for column in columns]
    )
    if slots.size:
        lines.insert(0, f"real local[{slots.size}];")
    body = "\n  ".join(lines)
    source = device_code("cuda/replicates.cu").replace("// PROGRAM", body)
    return Kernel(with_precision(source, dtype), slots.size + thread_draws.array_size(code))
