"""Decide whether an answer is near enough to count as right."""

from collections.abc import Callable
from typing import Any

from esteach_kit.checker import slips
from esteach_kit.checker.comparing import (
    CLOSE,
    EVERY_DIGIT,
    agree,
    half_last_digit,
    largest,
    numbers,
)
from esteach_kit.checker.key import Worked
from esteach_kit.checker.precision import nearest_by_hand, rounding_room

# Where two large figures nearly cancel, rounding could reach almost any answer. Beyond this share
# of the right one, it is no longer given the benefit of the doubt.
_MOST_ROOM = 0.1
# The largest share by which rounding to so many digits can move a number.
_HALF_FOURTH_DIGIT = 5e-4
_HALF_FIFTH_DIGIT = 5e-5

Standard = Callable[[Worked, Any], bool]  # is_right, or the more lenient may_be_right


def is_right(worked: Worked, answer: Any) -> bool:
    """Say whether `answer` is right, or is what right work gives when four digits are kept."""
    given = worked.results_of(answer)
    expected = worked.results_of(worked.answer)
    if worked.trials:
        return agree(given, expected, CLOSE)
    if agree(given, expected):
        return True
    if not _may_be_rounded(worked, answer):
        return False
    is_close = agree(given, expected, CLOSE)
    if is_close and not _is_plainly_a_slip(worked, answer):
        return True

    # Figures may nearly cancel, or a multiplier may have come from a table.
    by_hand = list(nearest_by_hand(worked, answer))
    if any(agree(given, [result], EVERY_DIGIT) for result in by_hand):
        return True
    # Steps that are taken in another order round another figure on the way.
    is_near_one = any(agree(given, [result], _HALF_FOURTH_DIGIT) for result in by_hand)
    return is_near_one and not slips.any_gives(worked, given)


def may_be_right(worked: Worked, answer: Any) -> bool:
    """Say whether `answer` is right, or is within rounding's reach and is no known slip.

    Such an answer may come from right work by a route of the student's own, or from a wrong method
    that happens to land nearby. The number alone cannot tell which.
    """
    if is_right(worked, answer):
        return True
    given, expected = [answer], [worked.answer]
    if not _may_be_rounded(worked, answer) or not agree(given, expected, _MOST_ROOM):
        return False
    room = CLOSE + rounding_room(worked) / largest(numbers(worked.answer))
    return agree(given, expected, room) and not slips.any_gives(worked, given)


def _may_be_rounded(worked: Worked, answer: Any) -> bool:
    """A function, a choice or a count is never rounded."""
    if worked.trials or isinstance(worked.answer, str | int):
        return False
    return numbers(answer).size == numbers(worked.answer).size


def _is_plainly_a_slip(worked: Worked, answer: Any) -> bool:
    """Say whether a near miss is a listed slip's number, to five digits or more."""
    theirs = numbers(answer)
    if half_last_digit(theirs) > _HALF_FIFTH_DIGIT * largest(theirs):
        return False
    return slips.is_exactly_listed(worked, answer)
