"""Rewrites that spare work on the positions of a resample, and change no bit."""

from __future__ import annotations

from collections import Counter

from gpurel._program.graph import Code, Step


def looking_up_less(code: Code) -> Code:
    """Where only a few values of a look-up are read, as by a median, look up only those."""
    read = Counter({output: code.steps[output].size for output in code.outputs})
    for step in code.steps:
        for arg in step.args:
            read[arg] += step.size if step.op == "slice" else code.steps[arg].size
    sparse = {
        number
        for number, step in enumerate(code.steps)
        if step.op == "take"
        and code.steps[step.args[1]].op == "integers"
        and 2 * read[number] < step.size
    }
    if not sparse:
        return code
    steps: list[Step] = []
    numbers: dict[int, int] = {}
    for number, step in enumerate(code.steps):
        if number in sparse:
            continue
        if sparse.isdisjoint(step.args):
            steps.append(step._replace(args=tuple(numbers[arg] for arg in step.args)))
        else:
            source, positions = (numbers[arg] for arg in code.steps[step.args[0]].args)
            steps.append(step._replace(args=(positions,)))
            steps.append(Step("take", (source, len(steps) - 1), step.size, ()))
        numbers[number] = len(steps) - 1
    return code._replace(steps=tuple(steps), outputs=tuple(numbers[k] for k in code.outputs))


def keeping_integers(code: Code) -> Code:
    """Mark the integer draws that serve only as positions, and the look-ups that read them."""
    steps = code.steps
    draw_of = {k: k for k, step in enumerate(steps) if step.op == "integers"}
    if not draw_of:
        return code
    needed_as_floats = set()
    for number, step in enumerate(steps):
        for position, draw in ((k, draw_of[a]) for k, a in enumerate(step.args) if a in draw_of):
            looks_up = (step.op, position) == ("take", 1)
            if step.op == "slice":
                draw_of[number] = draw
            elif not (looks_up and steps[draw].params[1] <= steps[step.args[0]].size):
                needed_as_floats.add(draw)
    needed_as_floats |= {draw_of[k] for k in code.outputs if k in draw_of}
    kept = {k for k, draw in draw_of.items() if draw not in needed_as_floats}
    marked = (
        step._replace(params=(*step.params, 1)) if kept & {k, *step.args} else step
        for k, step in enumerate(steps)
    )
    return code._replace(steps=tuple(marked))
