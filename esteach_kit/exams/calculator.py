"""The formulas of a question file: arithmetic on named numbers, and nothing else.

A formula is parsed as Python, but never run as Python. So a borrowed file can do no harm.
"""

import ast
import inspect
import math
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from functools import partial
from random import Random
from statistics import NormalDist

MOST_DECIMALS = 6
_TOO_LARGE = 1e12  # beyond this, a number does not fit a calculator's display
_BELL = NormalDist()

Numbers = Mapping[str, float]
Functions = Mapping[str, Callable[..., float]]


def rounded(number: float, decimals: float = 0) -> float:
    """Round as a person does, with a half going away from zero."""
    # Nine decimals drop the binary dust that would turn 2.675 into 2.67499...
    exact = Decimal(f"{number:.9f}")
    return float(exact.quantize(Decimal(f"1e{-int(decimals)}"), ROUND_HALF_UP))


def shown(number: float) -> str:
    """Write a number for print: 1,200 or −0.25."""
    digits = f"{abs(number):,.{MOST_DECIMALS}f}".rstrip("0").rstrip(".")
    return f"−{digits}" if number < 0 and digits != "0" else digits


def shown_as_money(currency: str, number: float) -> str:
    """Write an amount for print: $14, $14.50 or −$0.125."""
    text = shown(number)
    if re.search(r"\.\d$", text):
        text += "0"
    return f"−{currency}{text[1:]}" if text.startswith("−") else f"{currency}{text}"


# Python's own log, min and max do not tell how many values they take, which _check_call asks.
def _ln(number: float) -> float:
    return math.log(number)


def _smallest(first: float, *others: float) -> float:
    return min([first, *others])


def _largest(first: float, *others: float) -> float:
    return max([first, *others])


def _normal_loss(multiplier: float) -> float:
    return _BELL.pdf(multiplier) - multiplier * (1 - _BELL.cdf(multiplier))


def _between(dice: Random, lowest: float, highest: float, step: float = 1) -> float:
    if highest < lowest or step <= 0:
        raise ValueError("between needs the lowest value first, and a step above 0")
    count = math.floor(round((highest - lowest) / step, 9)) + 1
    # Python promises that random() alone gives the same numbers in every version.
    return lowest + step * int(dice.random() * count)


def _one_of(dice: Random, first: float, *others: float) -> float:
    choices = [first, *others]
    return choices[int(dice.random() * len(choices))]


FUNCTIONS: Functions = {
    "abs": abs,
    "sqrt": math.sqrt,
    "ln": _ln,
    "exp": math.exp,
    "min": _smallest,
    "max": _largest,
    "round": rounded,
    "normal_multiplier": _BELL.inv_cdf,
    "normal_loss": _normal_loss,
}
_OPERATORS: Mapping[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_COMPARISONS = {"<=": operator.le, ">=": operator.ge, "<": operator.lt, ">": operator.gt}
_PRINTED_SIGNS = {"**": "^", "*": "×", "/": "÷", "-": "−", "sqrt(": "√("}


def with_dice(dice: Random) -> Functions:
    """Return the functions, with the two that draw a made-up number."""
    return {**FUNCTIONS, "between": partial(_between, dice), "one_of": partial(_one_of, dice)}


@dataclass(frozen=True)
class Formula:
    """A formula as it was typed, its parsed form, and the names of the numbers that it uses."""

    text: str
    tree: ast.expr
    names: tuple[str, ...]

    def value(self, numbers: Numbers, functions: Functions = FUNCTIONS) -> float:
        """Work it out. Arithmetic that cannot be done is a ValueError."""
        try:
            result = _value(self.tree, numbers, functions)
        except (ArithmeticError, ValueError) as error:
            raise ValueError(f'"{self.text}" cannot be worked out ({error})') from error
        if not abs(result) < _TOO_LARGE:
            raise ValueError(f'"{self.text}" is too large for a calculator')
        return result

    def working(self, numbers: Numbers) -> str:
        """Write it as a student would, with numbers in place of names: 30 + 0.3 × (−2)."""

        def number_for(word: re.Match[str]) -> str:
            if word[0] not in self.names:
                return word[0]
            number = numbers[word[0]]
            return f"({shown(number)})" if number < 0 else shown(number)

        text = re.sub(r"\babs\(([^()]*)\)", r"|\1|", self.text)
        text = re.sub(r"\w+", number_for, text)
        text = re.sub(r"\|\((−[\d,.]+)\)\|", r"|\1|", text)  # the bars are brackets enough
        for typed, printed in _PRINTED_SIGNS.items():
            text = text.replace(typed, printed)
        text = re.sub(r" ?\^ ?2(?![\d.])", "²", text)
        return re.sub(r" ?\^ ?3(?![\d.])", "³", text)


@dataclass(frozen=True)
class Comparison:
    """Two formulas, with <, >, <= or >= between them."""

    text: str
    left: Formula
    sign: str
    right: Formula

    def holds(self, numbers: Numbers) -> bool:
        """Say whether it is true of these numbers."""
        return _COMPARISONS[self.sign](self.left.value(numbers), self.right.value(numbers))


def read_formula(text: str, known: set[str], functions: Functions = FUNCTIONS) -> Formula:
    """Parse a formula that may use the `known` names. A fault is a ValueError."""
    text = " ".join(text.split())
    try:
        tree = ast.parse(text.replace("^", "**"), mode="eval").body
        names = sorted(_names_in(tree, functions))
    except (SyntaxError, RecursionError) as error:
        raise ValueError(
            f'"{text}" is not a formula. Use numbers, names, brackets and + - * / ^'
        ) from error
    for name in names:
        if name not in known:
            raise ValueError(f'"{text}" uses {name}, but no number or step above has that name')
    return Formula(text, tree, tuple(names))


def read_comparison(text: str, known: set[str]) -> Comparison:
    """Parse a comparison of two formulas. A fault is a ValueError."""
    pieces = re.split("(<=|>=|<|>)", text)
    if len(pieces) != 3:
        raise ValueError(f'"{text}" must compare two formulas, with one of < > <= >=')
    left, sign, right = pieces
    return Comparison(text, read_formula(left, known), sign, read_formula(right, known))


def _names_in(node: ast.expr, functions: Functions) -> set[str]:
    """Collect the names of the numbers used, and refuse whatever is not arithmetic."""
    match node:
        case ast.Constant(value=int() | float()):
            return set()
        case ast.Name(id=name):
            return {name}
        case ast.UnaryOp(op=sign) if type(sign) in _OPERATORS:
            return _names_in(node.operand, functions)
        case ast.BinOp(op=sign) if type(sign) in _OPERATORS:
            return _names_in(node.left, functions) | _names_in(node.right, functions)
        case ast.Call(func=ast.Name(id=name), keywords=[]):
            _check_call(name, node.args, functions)
            return set().union(*(_names_in(argument, functions) for argument in node.args))
    raise SyntaxError


def _check_call(name: str, arguments: list[ast.expr], functions: Functions) -> None:
    if name not in functions:
        raise ValueError(f"there is no function {name} here. Use one of {', '.join(functions)}")
    try:
        inspect.signature(functions[name]).bind(*arguments)
    except TypeError as error:
        raise ValueError(f"{name} cannot take {len(arguments)} values in its brackets") from error


def _value(node: ast.expr, numbers: Numbers, functions: Functions) -> float:
    match node:
        case ast.Name(id=name):
            return numbers[name]
        case ast.BinOp(op=sign):
            left = _value(node.left, numbers, functions)
            right = _value(node.right, numbers, functions)
            return _OPERATORS[type(sign)](left, right)
        case ast.UnaryOp(op=sign):
            return _OPERATORS[type(sign)](_value(node.operand, numbers, functions))
        case ast.Call(func=ast.Name(id=name)):
            arguments = [_value(argument, numbers, functions) for argument in node.args]
            return functions[name](*arguments)
    return float(ast.literal_eval(node))
