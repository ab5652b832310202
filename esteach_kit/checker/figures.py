"""Let each number in a solution remember how it was worked out.

A *figure* is any number that a student might write down on the way to the answer. With its
working kept, precision.py can round any figure, and see where the answer goes, without running
the solution's fits again.
"""

import ast
from collections.abc import Callable
from typing import Any

import numpy as np

from esteach.intervals import t_multiplier

_ARITHMETIC = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**"}


class Figure(np.float64):
    """A number that is `operation(*operands)`. In every other way it is a plain number."""

    operation: Callable[..., Any]
    operands: tuple[Any, ...]
    copies: list[float] | None = None  # what rounding can make of it, once that is known


def work_out(operation: Callable[..., Any], *operands: Any) -> Any:
    """Return `operation(*operands)`, as a Figure if it is a number with decimals."""
    result = operation(*operands)
    if not isinstance(result, float):
        return result
    figure = Figure(result)
    figure.operation = operation
    figure.operands = operands
    return figure


def t_inv(chance: float, freedom: int) -> float:
    """Excel's T.INV for a chance above a half, for the slips that use Student's t."""
    return t_multiplier(2 * chance - 1, freedom)


def is_a_multiplier(value: Any) -> bool:
    """Say whether this is a z or a t, which a student may take from a printed table."""
    if not isinstance(value, Figure):
        return False
    return getattr(value.operation, "__name__", "") in ("inv_cdf", "t_inv")


def with_working_kept(step: ast.stmt) -> str:
    """Rewrite a step so that its sums and calls go through `work_out`.

    >>> with_working_kept(ast.parse("half = max(y) / 2").body[0])
    'half = work_out(lambda a, b: a / b, work_out(max, y), 2)'
    """
    return ast.unparse(_WorkingKeeper().visit(step))


class _WorkingKeeper(ast.NodeTransformer):
    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        return node  # nobody copies figures down inside a function

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        sign = _ARITHMETIC.get(type(node.op))
        if sign is None:
            return node
        return _call_of_work_out(_parsed(f"lambda a, b: a {sign} b"), node.left, node.right)

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.AST:
        self.generic_visit(node)
        if not isinstance(node.op, ast.USub):
            return node
        return _call_of_work_out(_parsed("lambda a: -a"), node.operand)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        if node.keywords:  # a fit, or the like, which nobody works by hand
            return node
        return _call_of_work_out(node.func, *node.args)


def _call_of_work_out(*arguments: ast.expr) -> ast.Call:
    return ast.Call(_parsed("work_out"), list(arguments), [])


def _parsed(expression: str) -> ast.expr:
    return ast.parse(expression, mode="eval").body
