"""Look for a slip that gives a wrong answer, by making each known slip on the same series.

A slip is *listed* by its question, or is *general*: one of the rewrites in feedback.toml.
"""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from esteach import checks
from esteach_kit.checker.comparing import (
    EVERY_DIGIT,
    FIVE_DIGITS,
    SIX_DIGITS,
    agree,
    half_last_digit,
    numbers,
    too_few_digits,
)
from esteach_kit.checker.key import WORDS, Worked
from esteach_kit.checker.precision import half_fourth_digit, to_four_digits, usual_results
from esteach_kit.checker.steps import Rounding

_VERDICTS = WORDS["verdicts"]
_BREAKS_DOWN = "breaks down"  # stands for any error, blank or infinity among results

# The most that a match may owe to luck, for its slip to be named, or to be suggested.
_SURE = 0.01
_POSSIBLE = 0.1
_NEARBY = 0.1  # luck is judged from the outcomes that are within this share of the answer
_ROUNDING_REACH = 0.05  # a slip this near the answer is worked again with rounded figures


@dataclass(frozen=True)
class _Outcome:
    """What one slip gives, and whether the student's results are the same."""

    message: str
    results: list[Any]
    matches: bool


def cause_of(worked: Worked, given: list[Any]) -> str | None:
    """Name the slip that gives these results. If several do, or luck might, say so."""
    given = _with_breakdowns_alike(given)
    listed = _outcomes(worked, worked.question.listed_slips(), given)
    general = _outcomes(worked, worked.question.general_slips(), given)

    causes = _matching_messages(listed, general)
    is_exact = any(_is_identical(given[0], slip.results[0]) for slip in listed if slip.matches)
    expected = worked.results_of(worked.answer)
    if not is_exact and all(map(too_few_digits, given, expected)):
        return _VERDICTS["too_few_digits"]

    luck = 0.0
    theirs = numbers(given[0])
    if theirs.size and not worked.trials:
        luck = _chance_of_a_lucky_match(theirs, numbers(worked.answer), listed + general)
        if is_exact:
            luck = min(luck, _POSSIBLE)  # even a short number is worth a suggestion
        if _coarse_rounding_gives(worked, given):
            causes.append(_VERDICTS["rounded_on_the_way"])

    if not causes or luck > _POSSIBLE:
        return None
    if len(causes) > 1:
        return "\n- ".join([_VERDICTS["several"], *causes])
    if luck > _SURE:
        return f"{_VERDICTS['possible']} {causes[0]}"
    return causes[0]


def any_gives(worked: Worked, given: list[Any]) -> bool:
    """Say whether any known slip gives these results."""
    known = worked.question.general_slips() | worked.question.listed_slips()
    return any(slip.matches for slip in _outcomes(worked, known, given))


def is_exactly_listed(worked: Worked, answer: Any) -> bool:
    """Say whether `answer` is what a listed slip gives, in every one of its digits."""
    listed = _outcomes(worked, worked.question.listed_slips(), [answer])
    return any(agree([answer], slip.results, EVERY_DIGIT) for slip in listed)


def _outcomes(worked: Worked, messages: dict[str, str], given: list[Any]) -> list[_Outcome]:
    """Make each slip. Leave out those that make no difference, and those that always break down."""
    expected = worked.results_of(worked.answer)
    outcomes = []
    for code, message in messages.items():
        with suppress(Exception):  # a slip that cannot be made on this series was not made
            results = _with_breakdowns_alike(worked.results(code))
            always_breaks = all(result is _BREAKS_DOWN for result in results)
            if not always_breaks and not agree(results, expected):
                results = _by_hand_if_that_matches(worked, code, results, given)
                outcomes.append(_Outcome(message, results, _matches(worked, given, results)))
    return outcomes


def _matches(worked: Worked, given: list[Any], results: list[Any]) -> bool:
    # A function's many results are evidence enough. A lone number must match more closely.
    return agree(given, results, FIVE_DIGITS if worked.trials else SIX_DIGITS)


def _by_hand_if_that_matches(
    worked: Worked, code: str, results: list[Any], given: list[Any]
) -> list[Any]:
    """A student may have made a slip, and have copied down rounded figures too."""
    if worked.trials or _matches(worked, given, results):
        return results
    if agree(given, results, _ROUNDING_REACH):
        for rounded in usual_results(worked, code, [to_four_digits, _as_in_a_summary]):
            if agree(given, [rounded], EVERY_DIGIT):  # there are many of these, so be strict
                return [rounded]
    return results


def _matching_messages(listed: list[_Outcome], general: list[_Outcome]) -> list[str]:
    """A question's words for a slip are better than the general words for the same results."""
    listed_matches = [slip for slip in listed if slip.matches]
    messages = [slip.message for slip in listed_matches]
    for slip in general:
        is_listed_too = any(agree(slip.results, other.results) for other in listed_matches)
        if slip.matches and not is_listed_too:
            messages.append(slip.message)
    return list(dict.fromkeys(messages))


def _is_identical(given: Any, result: Any) -> bool:
    theirs, ours = numbers(given), numbers(result)
    return theirs.size == ours.size and np.allclose(theirs, ours, rtol=0, atol=EVERY_DIGIT)


def _with_breakdowns_alike(results: list[Any]) -> list[Any]:
    """Make every way of breaking down alike, since a slip may break down on some of the trials."""
    alike = []
    for result in results:
        broke_down = isinstance(result, BaseException) or not np.isfinite(numbers(result)).all()
        alike.append(_BREAKS_DOWN if broke_down else result)
    return alike


def _chance_of_a_lucky_match(
    theirs: np.ndarray, right: np.ndarray, outcomes: list[_Outcome]
) -> float:
    """How likely an answer is to match a slip by luck. A list's right numbers are no evidence."""
    alike = [numbers(outcome.results[0]) for outcome in outcomes]
    alike = [values for values in alike if values.size == theirs.size]
    chance = 1.0
    for place, number in enumerate(theirs):
        is_right = theirs.size == right.size and agree([number], [right[place]])
        if not is_right:
            chance *= min(1, _chance_for_one_number(number, [values[place] for values in alike]))
    return chance


def _chance_for_one_number(number: float, outcomes: list[float]) -> float:
    """How likely a number of so many digits is to match one of the outcomes near it by luck.

    That is the width of its last digit, times the outcomes near it, over the width of that range.
    """
    size = abs(number)
    if size == 0:
        return 1.0  # there are many ways to get 0
    nearby = {f"{value:.6g}" for value in outcomes if abs(value - number) < _NEARBY * size}
    rounding = half_last_digit(numbers(number))
    if size == to_four_digits(size):  # 21,300 may stand for anything from 21,295 up
        rounding = max(rounding, half_fourth_digit(size))
    width_of_a_match = max(rounding / size, FIVE_DIGITS)
    return max(len(nearby), 1) * width_of_a_match / _NEARBY


def _coarse_rounding_gives(worked: Worked, given: list[Any]) -> bool:
    """Say whether the solution gives these results when each step is cut to a few decimals."""
    roundings: list[Rounding] = [_as_in_a_summary]
    roundings += [partial(_to_decimals, decimals=decimals) for decimals in range(5)]
    for rounding in roundings:
        with suppress(ValueError, ArithmeticError):
            if agree(given, worked.results(worked.question.solution, rounding)):
                return True
    return False


def _as_in_a_summary(figure: float) -> float:
    return float(checks.readable(figure).replace(",", ""))


def _to_decimals(figure: float, decimals: int) -> float:
    if abs(figure) < 2:  # an index of 1.02 that is taken as 1 has been left out, not rounded
        decimals = max(decimals, 2)
    return round(figure, decimals)
