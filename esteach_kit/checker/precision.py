"""What a solution gives when it is worked by hand, to the precision that the sets ask for.

nearest_by_hand  Each figure is kept whole or rounded, in every combination. This decides what is
                 right. Where figures nearly cancel, its results are points with gaps between.
usual_results    The figures are all rounded, or none is. These are few, so a match shows a slip.
rounding_room    How far from the answer rounding could lead, by any route at all.
"""

import math
import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import combinations, product
from typing import Any

import numpy as np
import pandas as pd

from esteach_kit.checker.comparing import largest, numbers
from esteach_kit.checker.figures import Figure, is_a_multiplier
from esteach_kit.checker.key import WORDS, Worked
from esteach_kit.checker.steps import Rounding

# Takes a figure of the true working, and what it has now come to. Returns what is written down.
_CopyDown = Callable[[float, float], float]

_MOST_COPIES = 200  # of one figure. Beyond that they lie so close that five digits list them all


def _to_digits(figure: float, digits: int) -> float:
    """Round a figure to so many significant digits."""
    return float(f"{figure:.{digits}g}")


def half_fourth_digit(figure: float) -> float:
    """Return the most that rounding can move a figure of this size."""
    first_digit = 10.0 ** math.floor(math.log10(abs(figure)))
    return 0.5 * first_digit / 1000


# Every set asks for at least four significant digits. More than six are as good as all.
to_four_digits = partial(_to_digits, digits=4)
_to_five_digits = partial(_to_digits, digits=5)
_ROUNDINGS: list[Rounding] = [to_four_digits, _to_five_digits, partial(_to_digits, digits=6)]
# A multiplier as tables print it: 1.64, 1.645, 1.6449 or 1.64485. Some round 1.645 on, to 1.65.
_TABLES: list[Rounding] = [partial(round, ndigits=decimals) for decimals in (2, 3, 4, 5)]
_TABLES.append(lambda multiplier: round(multiplier + math.copysign(0.0005, multiplier), 2))
_COLUMN_ROUNDINGS = [
    '.map("{:.4g}".format).astype(float)',
    '.map("{:.5g}".format).astype(float)',
    ".round(4)",
]


def nearest_by_hand(worked: Worked, answer: Any) -> Iterator[np.ndarray]:
    """Yield, for each way to work the solution, the result nearest to `answer` that it can give."""
    between_steps: list[Rounding] = [to_four_digits, _to_five_digits]
    for result in _results_of_each_way(worked, worked.question.solution, between_steps):
        nearest = []
        for figure, theirs in zip(_figures_of(result), numbers(answer), strict=True):
            with warnings.catch_warnings(action="ignore"):
                copies = np.array(_copies(figure))
            nearest.append(copies[np.abs(copies - theirs).argmin()])
        yield np.array(nearest)


def usual_results(worked: Worked, code: str, between_steps: list[Rounding]) -> Iterator[np.ndarray]:
    """Yield what `code` gives with each table, rounded between its steps or at every figure."""
    for result in _results_of_each_way(worked, code, between_steps):
        for from_a_table in _ways_to_use_a_table(result):
            yield _worked_again(result, from_a_table)
            yield _worked_again(result, partial(_then_to_four_digits, first=from_a_table))


def rounding_room(worked: Worked) -> float:
    """Return the farthest that right work can land from the answer, if it keeps four digits.

    That is the sum of what each figure's rounding can do, and of what a table or another way does.
    """

    def shift(result: Any) -> float:
        return largest(numbers(result) - numbers(worked.answer))

    other_results = list(_results_of_each_way(worked, worked.question.solution, []))
    for from_a_table in _ways_to_use_a_table(worked.answer):
        other_results.append(_worked_again(worked.answer, from_a_table))
    room = max(map(shift, other_results))
    for figure in set(_figures_behind(worked.answer)):
        if not math.isclose(figure, to_four_digits(figure)):
            room += shift(_worked_again(worked.answer, partial(_nudged, only=figure)))
    return room


def _results_of_each_way(worked: Worked, code: str, between_steps: list[Rounding]) -> Iterator[Any]:
    """Run `code` as it stands, with its columns rounded too, and in the key's other ways."""
    runs: list[tuple[str, Rounding | None]] = [(code, None)]
    runs += [(code, rounding) for rounding in between_steps]
    for pattern, replacement in WORDS["other_ways"]:
        other_way = re.sub(pattern, replacement, code)
        if other_way != code:
            runs += [(other_way.replace(".copied", copied), None) for copied in _COLUMN_ROUNDINGS]
    for way, rounding in runs:
        with suppress(ValueError, ArithmeticError):  # rounding may leave a 0 to divide by
            yield worked.results(way, rounding)[0]


def _figures_of(result: Any) -> list[Any]:
    if isinstance(result, float):
        return [result]
    return list(result) if isinstance(result, list | tuple) else numbers(result).tolist()


def _copies(value: Any) -> list[Any]:
    """List all that a value can have become, by the time that a student has written it down."""
    if isinstance(value, pd.Series):
        return [value, *(value.map(rounding) for rounding in _ROUNDINGS)]
    if not isinstance(value, float):
        return [value]
    if isinstance(value, Figure) and value.copies:
        return value.copies

    results = {float(value)}
    if isinstance(value, Figure):
        for operands in product(*map(_copies, value.operands)):
            with suppress(ValueError, ArithmeticError, TypeError):
                results.add(float(value.operation(*operands)))
    if len(results) > _MOST_COPIES:
        results = set(map(_to_five_digits, results))
    roundings = _ROUNDINGS + _TABLES if is_a_multiplier(value) else _ROUNDINGS
    copies = list(results | {rounding(result) for result in results for rounding in roundings})
    if isinstance(value, Figure):
        value.copies = copies
    return copies


def _worked_again(result: Any, copy_down: _CopyDown) -> np.ndarray:
    """Repeat the working of a result, passing each figure through `copy_down`."""
    done: dict[int, Any] = {}

    def again(value: Any) -> Any:
        if not isinstance(value, float):
            return value
        if not isinstance(value, Figure):
            return copy_down(value, value)
        if id(value) not in done:
            done[id(value)] = copy_down(value, value.operation(*map(again, value.operands)))
        return done[id(value)]

    with suppress(ValueError, ArithmeticError, TypeError), warnings.catch_warnings(action="ignore"):
        return numbers([again(figure) for figure in _figures_of(result)])
    return numbers(result)


def _figures_behind(result: Any) -> list[float]:
    """List every figure in the working of a result."""
    found = []

    def note(true: float, figure: float) -> float:
        found.append(true)
        return figure

    _worked_again(result, note)
    return found


def _ways_to_use_a_table(result: Any) -> Iterator[_CopyDown]:
    """Use no table, or take any of the working's multipliers from any one table."""
    yield lambda true, figure: figure
    multipliers = list(filter(is_a_multiplier, _figures_behind(result)))
    for count in range(1, len(multipliers) + 1):
        for looked_up, table in product(combinations(multipliers, count), _TABLES):
            yield partial(_from_a_table, looked_up=looked_up, table=table)


def _from_a_table(true: float, figure: float, looked_up: Sequence[float], table: Rounding) -> float:
    return table(figure) if any(true is multiplier for multiplier in looked_up) else figure


def _then_to_four_digits(true: float, figure: float, first: _CopyDown) -> float:
    return to_four_digits(first(true, figure))


def _nudged(true: float, figure: float, only: float) -> float:
    return figure + half_fourth_digit(only) if true == only else figure
