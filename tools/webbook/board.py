"""Arithmetic as it is written on a board: `= Error = actual − forecast = 28 − 30 = −2`."""

import re
from dataclasses import dataclass

# Lines that follow each other make one board.
BOARD = re.compile(r"(?m)^= .*(?:\n= .*)*")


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
        parts = line.removeprefix("= ").split(" = ")
        if len(parts) == 3:
            parts.insert(1, "")
        if len(parts) != 4:
            raise ValueError(f'Write "= name = rule = numbers = result", in place of "{line}".')
        sums.append(Sum(*parts))
    return sums
