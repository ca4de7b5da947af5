"""Finds the syntax tree of a function, and compiles a changed one in its place."""

from __future__ import annotations
import __future__

import ast
import copy
import dis
import functools
import linecache
import types
from collections.abc import Iterator
from typing import Any

Definition = ast.FunctionDef | ast.Lambda
# These depend on what else the module imports, which a notebook compiles apart.
_INCIDENTAL = "PUSH_NULL", "EXTENDED_ARG", "NOP"


def tree_of(code: types.CodeType, scope: dict[str, Any]) -> Definition | None:
    """A fresh tree, unless the source is missing or has been edited since it was run."""
    try:
        module = _parsed("".join(linecache.getlines(code.co_filename, scope)))
    except (SyntaxError, ValueError):
        return None
    for node in ast.walk(module):
        if isinstance(node, Definition) and _first_line(node) == code.co_firstlineno:
            tree = copy.deepcopy(node)
            if list(_outline(compiled(tree, code))) == list(_outline(code)):
                return tree
    return None


@functools.lru_cache(maxsize=8)
def _parsed(text: str) -> ast.Module:
    return ast.parse(text)


def _first_line(node: Definition) -> int:
    return min(each.lineno for each in (node, *getattr(node, "decorator_list", ())))


def _outline(code: types.CodeType) -> Iterator[Any]:
    yield code.co_varnames, code.co_freevars
    for step in dis.get_instructions(code):
        if isinstance(step.argval, types.CodeType):
            yield from _outline(step.argval)
        elif step.opname not in _INCIDENTAL:
            name = step.opname.replace("LOAD_METHOD", "LOAD_ATTR")
            yield name, None if step.opcode in dis.hasjrel else repr(step.argval)


def compiled(tree: Definition, like: types.CodeType) -> types.CodeType:
    """The code of a function with the file and the free variables of another."""
    module: Any = ast.parse(f"def outer({', '.join(like.co_freevars)}): pass")
    # Under its own name, it would find itself among the outer function's variables.
    own = copy.copy(tree)
    if isinstance(own, ast.FunctionDef):
        own.name, own.decorator_list = "_joined", []
    module.body[0].body = [ast.Expr(own) if isinstance(own, ast.Lambda) else own]
    flags = like.co_flags & __future__.annotations.compiler_flag
    code = compile(ast.fix_missing_locations(module), like.co_filename, "exec", flags, True)
    for _ in range(2):  # the last, since any lambdas among its defaults come first
        code = [const for const in code.co_consts if isinstance(const, types.CodeType)][-1]
    return code
