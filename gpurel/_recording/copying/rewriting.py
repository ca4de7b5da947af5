"""Rewrites a function's small branches into calls of `joins`, so that they make no new paths.

A branch is small if its arms only assign or return. That covers the counting loops, in which each
``if`` would otherwise double the number of paths.
"""

from __future__ import annotations

import ast
import copy
import itertools
import types
from typing import Any

from gpurel._recording.copying import sources

JOINS = "_gpurel_joins"  # the global under which rewritten code finds that module
_NO_ARGUMENTS = ast.arguments([], [], None, [], [], None, [])
# What cannot move into a lambda, or may hide an effect.
_NOT_MOVABLE = (
    *(ast.NamedExpr, ast.Yield, ast.YieldFrom, ast.Await, ast.Starred, ast.keyword),
    *(ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp),
)


def with_joins(function: types.FunctionType) -> types.CodeType:
    """The function's code, rewritten if its source can be found."""
    code = function.__code__
    tree = None if "__class__" in code.co_freevars else sources.tree_of(code, function.__globals__)
    if tree is None:
        return code
    taken = {*function.__globals__, *code.co_varnames, *code.co_freevars, *code.co_cellvars}
    return sources.compiled(_Rewriter(tree, taken).visit(tree), code)


def _join(name: str, *args: ast.expr) -> ast.Call:
    return ast.Call(ast.Attribute(_name(JOINS), name, ast.Load()), list(args), [])


def _name(name: str) -> ast.Name:
    return ast.Name(name, ast.Load())


def _assign(name: str, value: ast.expr) -> ast.Assign:
    return ast.Assign([ast.Name(name, ast.Store())], value)


def _is_movable(*nodes: ast.AST) -> bool:
    return not any(isinstance(part, _NOT_MOVABLE) for node in nodes for part in ast.walk(node))


def _is_small(statement: ast.stmt) -> bool:
    match statement:
        case ast.If(test, body, orelse):
            return _is_movable(test) and all(map(_is_small, [*body, *orelse]))
        case ast.Assign([target]) | ast.AugAssign(target):
            return isinstance(target, ast.Name | ast.Subscript) and _is_movable(statement)
    return isinstance(statement, ast.Pass)


def _uses(name: str, *nodes: ast.AST) -> int:
    parts = (part for node in nodes for part in ast.walk(node))
    return sum(isinstance(part, ast.Name) and part.id == name for part in parts)


def _assigned(statements: list[ast.stmt]) -> set[str]:
    """The names that some statements set on every way through them."""
    names = set()
    for statement in statements:
        match statement:
            case ast.Assign([ast.Name(name)]):
                names.add(name)
            case ast.If(_, body, orelse):
                names |= _assigned(body) & _assigned(orelse)
    return names


def _returned(statements: list[ast.stmt]) -> ast.expr | None:
    """The statements as one expression, if all that they do is to choose what to return."""
    match statements:
        case [ast.Return(value), *_] if value and _is_movable(value):
            return value
        case [ast.If(test, body, orelse), *rest] if _is_movable(test):
            yes, no = _returned(body), _returned([*orelse, *rest])
            return ast.IfExp(test, yes, no) if yes and no else None
    return None


class _Careful(ast.NodeTransformer):
    """Lets `joins` refuse what might have an effect."""

    def visit_Call(self, node: ast.Call) -> ast.AST:
        match node.func:
            case ast.Attribute(ast.Name(name)) if name == JOINS:  # its lambdas have been seen to
                node.args = [x if isinstance(x, ast.Lambda) else self.visit(x) for x in node.args]
                return node
        self.generic_visit(node)
        node.func = _join("harmless", node.func)
        return node

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        self.generic_visit(node)
        return ast.Subscript(_join("indexable", node.value), node.slice, ast.Load())

    def visit_Name(self, node: ast.Name) -> ast.AST:
        return ast.copy_location(_name(node.id), node)


class _Rewriter(ast.NodeTransformer):
    def __init__(self, tree: ast.AST, taken: set[str]) -> None:
        self._original, self._taken = copy.deepcopy(tree), taken
        self._fresh = (f"_gpurel_{k}" for k in itertools.count())

    def _arm(self, node: ast.expr) -> ast.Lambda:
        return ast.Lambda(_NO_ARGUMENTS, _Careful().visit(copy.deepcopy(node)))

    def _truth(self, node: ast.expr) -> ast.expr:
        match node:
            case ast.UnaryOp(ast.Not(), operand):
                return _join("opposite", self._truth(operand))
            case ast.BoolOp(ast.And(), [first, *rest]):
                others = ast.BoolOp(ast.And(), rest) if rest[1:] else rest[0]
                return _join("both", self._truth(first), self._arm(self._truth(others)))
            case ast.BoolOp(ast.Or(), values):
                neither = ast.BoolOp(ast.And(), [ast.UnaryOp(ast.Not(), each) for each in values])
                return _join("opposite", self._truth(neither))
            case ast.Compare(left, [first, second], [middle, right]) if not any(
                isinstance(part, ast.Call) for part in ast.walk(middle)
            ):
                halves = (
                    ast.Compare(left, [first], [middle]),
                    ast.Compare(middle, [second], [right]),
                )
                return self._truth(ast.BoolOp(ast.And(), list(halves)))
        return _join("truth", self.visit(copy.deepcopy(node)))

    def visit_IfExp(self, node: ast.IfExp) -> ast.AST:
        if not _is_movable(node):
            return self.generic_visit(node)
        arms = (self._arm(self.visit(arm)) for arm in (node.body, node.orelse))
        return ast.copy_location(_join("choice", self._truth(node.test), *arms), node)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        """A filtered sum is a sum with zeros, and the length of a filtered list a sum of ones."""
        match node:
            case ast.Call(
                ast.Name("sum" | "len" as name),
                [ast.GeneratorExp(item, loops) | ast.ListComp(item, loops)],
                [],
            ) if loops[-1].ifs and not self._taken & {"sum", "len"}:
                is_bare = not any(isinstance(part, ast.Call | ast.BinOp) for part in ast.walk(item))
                if name == "sum" or is_bare:
                    tests, loops[-1].ifs = loops[-1].ifs, []
                    test = ast.BoolOp(ast.And(), tests) if tests[1:] else tests[0]
                    term = ast.IfExp(
                        test, item if name == "sum" else ast.Constant(1), ast.Constant(0)
                    )
                    node.func, node.args = _name("sum"), [ast.ListComp(term, loops)]
        return self.generic_visit(node)

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        return node  # a lambda would not see its variables

    def generic_visit(self, node: Any) -> Any:
        for field in ("body", "orelse"):
            if isinstance(block := getattr(node, field, None), list):
                is_loop = field == "body" and isinstance(node, ast.For | ast.While)
                setattr(node, field, self._simplified(block, is_loop))
        return super().generic_visit(node)

    def _simplified(self, block: list[ast.stmt], is_loop: bool) -> list[ast.stmt]:
        """With ``continue`` as an else, and a choice of returns as one return."""
        for k, statement in enumerate(block):
            if not isinstance(statement, ast.If):
                continue
            if value := _returned(block[k:]):
                return [*block[:k], ast.copy_location(ast.Return(value), statement)]
            if is_loop and isinstance(statement.body[-1], ast.Continue):
                rest = self._simplified([*statement.orelse, *block[k + 1 :]], is_loop)
                statement.body[-1], statement.orelse = ast.Pass(), rest
                return block[: k + 1]
        return block

    def visit_If(self, node: ast.If) -> Any:
        if not _is_small(node):
            return self.generic_visit(node)
        statements = self._branch(node, None, _assigned([node]))
        return [ast.copy_location(statement, node) for statement in statements]

    def _branch(self, node: ast.If, outer: str | None, always_set: set[str]) -> list[ast.stmt]:
        yes, no, test = next(self._fresh), next(self._fresh), self._truth(node.test)
        otherwise = _join("opposite", _name(yes))
        if outer:
            test = _join("both", _name(outer), self._arm(test))
            otherwise = _join("both", _name(outer), self._arm(otherwise))
        statements: list[ast.stmt] = [_assign(yes, test)]
        statements += [_assign(no, otherwise)] if node.orelse else []
        for condition, arm in ((yes, node.body), (no, node.orelse)):
            own = {n for n in _assigned(arm) if _uses(n, *arm) == _uses(n, self._original)}
            for statement in arm:
                if isinstance(statement, ast.If):
                    statements += self._branch(statement, condition, always_set | own)
                elif not isinstance(statement, ast.Pass):
                    statements.append(self._assignment(statement, condition, always_set | own))
        return statements

    def _assignment(self, statement: Any, condition: str, may_be_unset: set[str]) -> ast.stmt:
        """``if joined := assignment(...): target = joined[0]``, ``elif condition:`` as it was."""
        is_update = isinstance(statement, ast.AugAssign)
        target = statement.target if is_update else statement.targets[0]
        value = self.visit(statement.value)
        statement.value, joined = value, next(self._fresh)
        new = ast.BinOp(target, statement.op, value) if is_update else value
        unset = ast.Constant(isinstance(target, ast.Name) and target.id in may_be_unset)
        call = _join("assignment", _name(condition), self._arm(new), self._arm(target), unset)
        store = ast.Assign([target], ast.Subscript(_name(joined), ast.Constant(0), ast.Load()))
        test = ast.NamedExpr(ast.Name(joined, ast.Store()), call)
        return ast.If(test, [store], [ast.If(_name(condition), [statement], [])])
