"""Write a value for a person to read, and find the numbers in a sentence."""

import re
from typing import Any

import numpy as np

A_FUNCTION = "a function"
_LONGEST = 300  # characters
_MOST_NUMBERS = 40
# A number that stands alone, as 1,234.5 does. The 5 in Q5 or 5th does not.
_NUMBER = re.compile(r"(?<![\w.])-?(?:\d{1,3}(?:,\d{3})+|\d+|(?=\.\d))(?:\.\d+)?(?!\w)")


def as_text(value: Any, digits: int = 6) -> str:
    """Write an answer briefly, with its numbers to so many significant digits."""
    if callable(value):
        return A_FUNCTION
    try:
        numbers = np.asarray(value).ravel()
    except ValueError:  # a list of lists of different lengths
        numbers = np.array([])
    if numbers.size and numbers.dtype.kind in "iuf":
        text = "; ".join(_rounded(number, digits) for number in numbers[:_MOST_NUMBERS])
        if numbers.size > _MOST_NUMBERS:
            text += "; …"
    else:
        text = str(value)
    return text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…"


def _rounded(number: float, digits: int) -> str:
    is_large = abs(number) >= 10 ** (digits - 1)  # where Python would go over to 1.2e+06
    return f"{number:,.0f}" if is_large else f"{number:z,.{digits}g}"  # z: never -0


def numbers_in(text: str) -> list[float]:
    """List the numbers that stand alone in `text`."""
    return [float(number.replace(",", "")) for number in _NUMBER.findall(text)]
