"""Rewrites that spare work on the positions of a resample, and change no bit."""

from __future__ import annotations

from gpurel._program.graph import Code


def keeping_integers(code: Code) -> Code:
    """Mark the integer draws that serve only as positions, and the look-ups that read them."""
    steps = code.steps
    kept = {k for k, step in enumerate(steps) if step.op == "integers"} - set(code.outputs)
    for step in steps if kept else ():
        for position, arg in enumerate(step.args):
            looks_up = arg in kept and (step.op, position) == ("take", 1)
            if not (looks_up and steps[arg].params[1] <= steps[step.args[0]].size):
                kept.discard(arg)
    marked = (
        step._replace(params=(*step.params, 1)) if kept & {k, *step.args} else step
        for k, step in enumerate(steps)
    )
    return code._replace(steps=tuple(marked))
