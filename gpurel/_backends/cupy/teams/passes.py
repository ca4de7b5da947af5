"""The code of one pass, in which each lane takes four positions at a time, from ``i``."""

from __future__ import annotations

from functools import partial

from gpurel._backends.cupy.teams.memory import QUAD
from gpurel._backends.cupy.teams.schedule import is_merged
from gpurel._backends.cupy.teams.values import Sink, Values, draws
from gpurel._program.graph import Step
from gpurel._program.operations import REDUCTIONS, SCANS

BY_LANE = ("by lane",)  # the parameters of a sum of which each lane keeps its own share

# The starting value of an extreme, and what combines it with the next value.
_EXTREMES = {
    "min": ("infinity<real>()", "Least{}"),
    "max": ("-infinity<real>()", "Greatest{}"),
}
# The starting value of a scan's carry, and the call that takes one tile.
_SCANS = {
    "cumsum": ("-0.0f", "scan({x}, {carry}, Plus{{}})"),
    "cumprod": ("1", "products<{size}>({x}, i, {carry})"),
    "spacings": ("0", "spacings({x}, {carry})"),
}


class Pass:
    """Add its steps in their order, and then take its `lines`."""

    def __init__(self, values: Values, size: int) -> None:
        self._values, self._size = values, size
        self._held: set[int] = set()  # vectors that are in registers
        self._before: list[str] = []
        self._body: list[str] = []
        self._after: list[str] = []

    def lines(self) -> list[str]:
        return [
            *self._before,
            "#pragma unroll 1",
            f"for (int i = team.first(); team.reaches(i, {self._size}); i += team.kTile) {{",
            *("  " + line for line in self._body),
            "}",
            *self._after,
        ]

    def deliver(self, number: int, sink: Sink) -> None:
        self._body.append(sink.quad.format(size=self._size, value=self._quad(number)))

    def add(self, number: int, step: Step) -> None:
        """Compute a step, and store it if it has a place."""
        name, place = self._values.name(number), self._values.places.get(number)
        if step.op in REDUCTIONS:
            self._reduce(name, step)
        elif step.op == "slice":
            self._catch(name, step)
        elif step.op == "sort_by":
            keys, values = map(self._quad, step.args)
            self._body.append(f"store_keyed<{self._size}>({place}, i, {keys}, {values});")
        else:
            value = self._vector(name, step)
            self._body.append(f"const Quad {name} = {value};")
            if place:
                self._body.append(f"store_aligned<{self._size}>({place}, i, {name});")
            if not is_merged(step):
                self._held.add(number)

    def _quad(self, number: int) -> str:
        name = self._values.name(number)
        if number not in self._held:
            self._held.add(number)
            place = self._values.places[number]
            load = "load_aligned" if place.aligned else "load"
            self._body.append(f"const Quad {name} = {load}<{self._size}>({place}, i);")
        return name

    def _element(self, k: int, number: int) -> str:
        if self._values.size(number) == 1:
            return self._values.scalar(number)
        return f"{self._quad(number)}.at[{k}]"

    def _vector(self, name: str, step: Step) -> str:
        if step.op in ("exponential", "integers"):
            return draws(step, "i")
        if step.op == "sort":
            return self._quad(step.args[0])
        if step.op in SCANS:
            return self._scan(f"{name}_", step)
        elements = (self._values.expression(step, partial(self._element, k)) for k in range(QUAD))
        return "{{" + ", ".join(elements) + "}}"

    def _scan(self, carry: str, step: Step) -> str:
        start, call = _SCANS[step.op]
        self._before.append(f"real {carry} = {start};")
        return "team." + call.format(x=self._quad(step.args[0]), carry=carry, size=self._size)

    def _reduce(self, name: str, step: Step) -> None:
        state, args = f"{name}_", ", ".join(map(self._quad, step.args))
        if step.op in _EXTREMES:
            start, combine = _EXTREMES[step.op]
            self._before.append(f"real {state} = {start};")
            self._body.append(f"{state} = fold<{self._size}>({state}, i, {args}, {combine});")
            self._after.append(f"const real {name} = team.reduce({state}, {combine});")
        else:
            self._before.append(f"Sum {state};")
            self._body.append(f"{state}.add<{self._size}>(i, {args});")
            share = f"{state}.value()"
            total = share if step.params == BY_LANE else f"team.reduce({share}, Plus{{}})"
            self._after.append(f"const real {name} = {total};")

    def _catch(self, name: str, step: Step) -> None:
        """Keep one value of a vector, which then need not be stored."""
        position = step.params[0]
        k = position % QUAD
        self._before.append(f"real {name}_ = 0;")
        self._body.append(f"if (i == {position - k}) {name}_ = {self._element(k, step.args[0])};")
        self._after.append(f"const real {name} = team.from_holder({name}_, {position});")
