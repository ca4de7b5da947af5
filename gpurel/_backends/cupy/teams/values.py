"""How generated code names the values of a program, and computes one number from others."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from gpurel._backends.cupy.expressions import EXPRESSIONS
from gpurel._backends.cupy.teams.memory import Place
from gpurel._program.graph import Step


class Sink(NamedTuple):
    """The statements that take an output: the ``{value}`` of a scalar, or a quad of ``{size}``."""

    scalar: str
    quad: str


def stream(step: Step) -> str:
    return f"Stream{{seed, replicate, {step.params[0]}u}}"


def draws(step: Step, position: str) -> str:
    """The quad of a step's draws that starts at a position."""
    function = "exponentials" if step.op == "exponential" else f"integers<real, {step.params[1]}u>"
    return f"{stream(step)}.{function}({position})"


class Values:
    """The values of a program, or of a loop's body. A scalar with no place is in a register."""

    def __init__(self, steps: Sequence[Step], prefix: str) -> None:
        self._steps, self._prefix = steps, prefix
        self.places: dict[int, Place] = {}
        self.aliases: dict[int, str] = {}  # scalars of the enclosing program

    def size(self, number: int) -> int:
        return self._steps[number].size

    def name(self, number: int) -> str:
        return self.aliases.get(number, f"{self._prefix}{number}")

    def scalar(self, number: int) -> str:
        return f"{self.places[number]}[0]" if number in self.places else self.name(number)

    def pointer(self, number: int) -> str:
        return str(self.places[number]) if number in self.places else f"(&{self.name(number)})"

    def expression(self, step: Step, element: Callable[[int], str]) -> str:
        """One element of a step, given the element of each argument at the same position."""
        op, first, last = step.op, step.args[0], step.args[-1]
        if op == "take" and self.size(first) == 1:  # an index would force it out of its register
            return self.scalar(first)
        if op in ("take", "rank"):
            function = "take" if op == "take" else f"rank<{step.params[0]}>"
            return f"{function}({self.pointer(first)}, {self.size(first)}, {element(last)})"
        if op == "spline":
            return f"spline({element(first)}, {self.pointer(last)}, {step.params[0]})"
        if op == "polynomial":
            return f"polynomial<{self.size(last)}>({element(first)}, {self.pointer(last)})"
        if op in ("slice", "pick"):
            return f"{self.pointer(first)}[{step.params[0] if op == 'slice' else 'j'}]"
        return EXPRESSIONS[op].format(*map(element, step.args))
