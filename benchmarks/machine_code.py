"""Counts the instructions that one warp issues, by walking through a kernel's machine code.

The walk computes whatever does not depend on the thread or on memory, which includes the counters
of loops. So a loop counts as often as it runs, and a branch on its counter as often as it is taken.
A branch on anything else counts both arms, as a warp that diverges runs both. The exception is an
arm that calls a subroutine: it is the slow path for unusual numbers, and is left out.
"""

import importlib.metadata
import re
import subprocess
import tempfile
from collections import Counter
from typing import NamedTuple

from machine_state import State, execute, join, truth

_LINE = re.compile(r"/\*[0-9a-f]{4,}\*/\s+(?:@(\S+)\s+)?([\w.]+)\s*(.*?)\s*;")
_KINDS = {
    "fp64": r"D(ADD|MUL|FMA|SETP|MNMX)|(MUFU|I2F|F2I|F2F|FRND)\..*64",
    "local": r"LDL|STL",
    "integer": r"U?(I(?!2F)|VI|LOP|PLOP|SHF|LEA|SEL|MOV|PRMT|FLO|POPC|BREV|SGXT|CS2R)",
}
_LONGEST_WALK = 10**6


class Instruction(NamedTuple):
    guard: str
    name: str
    operands: list[str]

    @property
    def kind(self) -> str:
        return next((kind for kind, names in _KINDS.items() if re.match(names, self.name)), "other")

    @property
    def label(self) -> str | None:
        """Where it jumps. A long jump is written as a call."""
        jumps = self.name.startswith(("BRA", "CALL")) and self.operands[-1].startswith("`(.L")
        return self.operands[-1][2:-1] if jumps else None

    @property
    def calls(self) -> bool:
        return self.name.startswith("CALL") and not self.label


def disassemble(cubin: bytes) -> str:
    files = importlib.metadata.files("nvidia-cuda-nvdisasm")
    tool = next(file.locate() for file in files if file.stem == "nvdisasm")
    with tempfile.NamedTemporaryFile() as file:
        file.write(cubin)
        file.flush()
        return subprocess.check_output([tool, "--print-code", file.name], text=True)


def _parse(listing: str) -> tuple[list[Instruction], dict[str, int]]:
    code, labels = [], {}
    for line in listing.replace(".reuse", "").splitlines():
        if match := _LINE.search(line):
            code.append(Instruction(match[1] or "PT", match[2], match[3].split(", ")))
        elif line.endswith(":"):
            labels[line[:-1].strip()] = len(code)
    return code, labels


def _is_slow_path(code: list[Instruction], start: int) -> bool:
    ends = (step for step in code[start:] if step.name.startswith(("BRA", "CALL", "EXIT", "BSYNC")))
    end = next(ends)
    return end.calls and end.guard == "PT"


def _following(code: list[Instruction], labels: dict[str, int], at: int, state: State) -> list[int]:
    """Run one instruction, and return the places to which the warp goes on."""
    step = code[at]
    if step.name == "EXIT":
        return [] if truth(state, [step.guard]) else [at + 1]
    if step.calls and step.guard == "PT":
        raise ValueError(f"the call at instruction {at} is not on a slow path")
    if not step.label:
        execute(state, *step)
        return [at + 1]
    target, taken = labels[step.label], truth(state, [step.guard, *step.operands[:-1]])
    if taken is not None:
        return [target if taken else at + 1]
    if target <= at:
        raise ValueError(f"cannot tell how often the loop at {step.label} runs")
    arms = [at + 1, target]
    return [arm for arm in arms if not _is_slow_path(code, arm)] or arms


def issued(listing: str, kernel: str) -> Counter[str]:
    """Return the count of each kind. One that its predicate turns off is still issued."""
    code, labels = _parse(listing)
    counts: Counter[str] = Counter()
    arms: dict[int, State] = {labels[kernel]: {}}
    while arms:
        at = min(arms)  # the arm that is behind catches up, so that arms meet where they join
        state = arms.pop(at)
        counts[code[at].kind] += 1
        places = _following(code, labels, at, state)
        if counts.total() > _LONGEST_WALK or (arms and any(place <= at for place in places)):
            raise ValueError(f"cannot follow the loop around instruction {at}")
        for place in places:
            own = dict(state) if len(places) > 1 else state
            arms[place] = join(arms[place], own) if place in arms else own
    return counts
