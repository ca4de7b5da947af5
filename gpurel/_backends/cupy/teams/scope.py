"""The code of a program, or of a loop's body, stage by stage and with its barriers."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from gpurel._backends.cupy.teams.memory import Place, Scratch, padded
from gpurel._backends.cupy.teams.passes import BY_LANE, Pass
from gpurel._backends.cupy.teams.schedule import Schedule, is_counted, is_merged
from gpurel._backends.cupy.teams.values import Sink, Values, draws, stream
from gpurel._program.graph import Code, Step
from gpurel._program.slots import input_offsets

Source = Place | str  # where an input or a constant is: in memory, or in a named register
_BARRIER = "team.sync();"


class Scope:
    """Whatever writes a whole vector ends at a barrier, so that the next step may read it."""

    def __init__(self, code: Code, prefix: str, scratch: Scratch, sinks: Sequence[Sink]) -> None:
        self._schedule, self._scratch, self._sinks = Schedule(code), scratch, sinks
        self._steps = self._schedule.steps
        self._values = Values(self._steps, prefix)
        self._places = self._values.places

    def lines(self, source: Callable[[Step], Source]) -> list[str]:
        """Generate the code, once. `source` locates the inputs and the constants."""
        stages, kept, lines = self._schedule.stages, self._schedule.kept, []
        for stage in range(max(stages) + 2):
            if stage % 2:
                lines += self._passes(stages[stage])
            else:
                for number in stages[stage - 1]:
                    lines += self._merge(number) if is_merged(self._steps[number]) else []
                for number in stages[stage]:
                    lines += self._outside_passes(number, source)
            stored = stage % 2 and any(number in kept for number in stages[stage])
            ended = [number for number, last in kept.items() if last == stage]
            if (stored or ended) and lines[-1] != _BARRIER:
                lines.append(_BARRIER)
            for number in ended:
                self._scratch.release(self._places[number])
        return lines

    def _claim(self, number: int) -> Place:
        self._places[number] = self._scratch.claim(self._steps[number].size)
        return self._places[number]

    def _passes(self, members: Sequence[int]) -> list[str]:
        passes: dict[int, Pass] = {}
        for number in members:
            step = self._steps[number]
            size = self._schedule.extent(step)
            own = passes.setdefault(size, Pass(self._values, size))
            if number in self._schedule.kept:
                self._claim(number)
            if step.op == "deliver":
                own.deliver(step.args[0], self._sinks[step.params[0]])
            else:
                own.add(number, step)
        return [line for own in passes.values() for line in own.lines()]

    def _outside_passes(self, number: int, source: Callable[[Step], Source]) -> list[str]:
        step, values = self._steps[number], self._values
        if step.op in ("constant", "input"):
            if isinstance(found := source(step), Place):
                self._places[number] = found
            else:
                values.aliases[number] = found
            return []
        if step.op == "deliver":
            return [self._sinks[step.params[0]].scalar.format(value=values.scalar(step.args[0]))]
        if step.op == "slice" and step.size > 1:
            self._places[number] = self._places[step.args[0]].after(step.params[0])
            return []
        if step.op == "concatenate":
            return self._join(self._claim(number), step.args)
        if step.op == "loop":
            return self._loop(number, step)
        if step.op == "iterate":
            return self._iterate(number, step)
        if is_counted(step):
            return self._count(number, step)
        value = values.expression(step, values.scalar) if step.args else draws(step, "0") + ".at[0]"
        return [f"const real {values.name(number)} = {value};"]

    def _join(self, target: Place, parts: Sequence[int]) -> list[str]:
        lines = []
        for part in parts:
            if (size := self._values.size(part)) == 1:
                lines.append(f"if (team.lane == 0) {target}[0] = {self._values.scalar(part)};")
            else:
                lines.append(f"team.copy({target}, {self._places[part]}, {size});")
            target = target.after(size)
        return [*lines, _BARRIER]

    def _count(self, number: int, step: Step) -> list[str]:
        bound = step.params[1]
        # The counters claim first, since their atomics gain most from shared memory.
        counts = self._scratch.claim(padded(bound) * 4 // self._scratch.itemsize)
        arguments = f"team, {stream(step)}, reinterpret_cast<int*>{counts}, {self._claim(number)}"
        self._scratch.release(counts)
        return [f"sorted_integers<{step.size}, {bound}>({arguments});"]

    def _merge(self, number: int) -> list[str]:
        step = self._steps[number]
        size, item = self._schedule.extent(step), "Keyed" if step.op == "sort_by" else "Single"
        buffers = self._places[number], self._scratch.claim(step.size)
        rounds = (size - 1).bit_length()
        self._places[number] = buffers[rounds % 2]
        self._scratch.release(buffers[1 - rounds % 2])
        return [f"merge_sort<{size}, {item}>(team, {buffers[0]}, {buffers[1]});"]

    def _source(self, number: int) -> Source:
        return self._places.get(number) or self._values.name(number)

    def _body(
        self, number: int, body: Code, inputs: Sequence[Source], sinks: Sequence[Sink]
    ) -> list[str]:
        inner = Scope(body, self._values.name(number) + "_", self._scratch, sinks)
        return ["  " + line for line in inner.lines(lambda step: inputs[step.params[0]])]

    def _loop(self, number: int, step: Step) -> list[str]:
        body, count = step.params
        name, inputs = self._values.name(number), [self._source(arg) for arg in step.args]
        if step.size == 1:
            result = f"{name}_.value()"
            *others, last = body.steps
            if last.op in ("sum", "dot"):  # the lanes of a sum of sums need to meet only once
                body = body._replace(steps=(*others, last._replace(params=BY_LANE)))
                result = f"team.reduce({result}, Plus{{}})"
            before, after = [f"Sum {name}_;"], f"const real {name} = {result};"
            sink = Sink(f"{name}_.add({{value}});", "")
        else:  # a lane adds to its own positions alone, so the terms need no barrier between them
            total = self._claim(number)
            before, after = [f"team.clear({total}, {step.size});", _BARRIER], _BARRIER
            sink = Sink("", f"add_to<{{size}}>({total}, i, {{value}});")
        head = ["#pragma unroll 1", f"for (int j = 0; j < {count}; ++j) {{"]
        return [*before, *head, *self._body(number, body, inputs, [sink]), "}", after]

    def _iterate(self, number: int, step: Step) -> list[str]:
        body, most = step.params
        parts = len(body.outputs)
        offsets = input_offsets(body)[:parts]
        # The body reads the old state until it ends.
        state, following = self._claim(number), self._scratch.claim(step.size)
        inputs = [*map(state.after, offsets), *map(self._source, step.args[parts:])]
        sinks = [
            Sink(
                f"if (team.lane == 0) {place}[0] = {{value}};",
                f"store<{{size}}>({place}, i, {{value}});",
            )
            for place in map(following.after, offsets)
        ]
        lines = [
            *self._join(state, step.args[:parts]),
            "#pragma unroll 1",
            f"for (int k = 0; k < {most} && {state}[0] != 0; ++k) {{",
            *self._body(number, body, inputs, sinks),
            f"  {_BARRIER}",
            f"  team.copy({state}, {following}, {step.size});",
            f"  {_BARRIER}",
            "}",
        ]
        self._scratch.release(following)
        return lines
