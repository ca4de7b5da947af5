"""Decides when a program gets machine code. The interpreter gives the same bits until then."""

from __future__ import annotations

import functools
import os
from typing import Any

from gpurel import _checks
from gpurel._backends.native.lowering import lower
from gpurel._program.graph import Code

# For one instruction, in the units of `Code.cost`: to compile it, and to call it in a replicate.
_COMPILING, _CALLING = 2**18, 32


def is_wanted() -> bool:
    """``GPUREL_JIT=0`` is for systems that object to a process which writes its own code."""
    value = os.environ.get("GPUREL_JIT") or "1"
    return _checks.choice("value of GPUREL_JIT", value, ("0", "1")) == "1"


class Compiler:
    """Compiles one program, once its replicates add up to a few times the cost of doing so."""

    def __init__(self, kernels: Any, wide: bool, code: Code, item_bytes: int) -> None:
        instructions = lower(code, kernels.vector_bytes).instructions
        self._compile = functools.cache(lambda: kernels.compile(wide, instructions, item_bytes))
        count = len(instructions)
        self._to_go = _COMPILING * count // (code.work + _CALLING * count)

    def code_for(self, replicates: int) -> Any:
        """The machine code, or None if these replicates are to be interpreted."""
        self._to_go -= replicates
        return self._compile() if self._to_go <= 0 else None


compiler = functools.lru_cache(maxsize=128)(Compiler)
