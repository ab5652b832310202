"""Arithmetic as it is written on a board: `= Error = actual − forecast = 28 − 30 = −2`."""

import re
from dataclasses import dataclass

_LINE = "= .* = .* = .*"
BOARD = re.compile(rf"(?m)^{_LINE}(?:\n{_LINE})*")  # lines that follow each other make one board


@dataclass(frozen=True)
class Sum:
    """One line of a board."""

    name: str
    rule: str  # in words. A line may leave it out
    numbers: str
    result: str


def sums_on(board: str) -> list[Sum]:
    """Split a board into its lines, and each line at its equals signs."""
    sums = []
    for line in board.splitlines():
        name, *rule, numbers, result = line.removeprefix("= ").split(" = ")
        sums.append(Sum(name, " = ".join(rule), numbers, result))
    return sums
