"""Give the verdict on an answer. If it is wrong, say no more of why than the evidence shows."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from esteach_kit.checker import slips, student_functions
from esteach_kit.checker.accepting import is_right, may_be_right
from esteach_kit.checker.carrying import carried_from
from esteach_kit.checker.comparing import CLOSE, agree
from esteach_kit.checker.key import WORDS, Key, Worked
from esteach_kit.checker.key import worked as worked_as_far_as
from esteach_kit.checker.plain_faults import relation, wrong_form

_VERDICTS = WORDS["verdicts"]


@dataclass(frozen=True)
class Verdict:
    """What the checker makes of one answer."""

    right: bool
    answered: bool
    cause: str  # the same words for every student who made the same mistake
    detail: str = ""  # anything that quotes this student's code or numbers
    carried_from: tuple[int, ...] = ()  # the step is right, but for slips in these questions

    def __str__(self) -> str:
        return f"{self.cause}\n{self.detail}".strip()


# The marker knows a saved check by the first words of these two, so they must not change.
RIGHT = Verdict(right=True, answered=True, cause="Correct.")
UNANSWERED = Verdict(right=False, answered=False, cause=_VERDICTS["unanswered"])


def judge(
    key: Key, y: pd.Series, number: int, answer: Any, earlier: Mapping[int, Any] | None = None
) -> Verdict:
    """Judge `answer` to question `number`, on the series `y`.

    `earlier` holds the student's answers by question. With it, a step that is right but for an
    earlier slip gets a verdict that is not `right`, and names those questions in `carried_from`.
    """
    if _still_has_dots(answer):
        return UNANSWERED
    worked = worked_as_far_as(key, y, number)
    if worked.trials:
        return _judge_function(worked, answer)
    if is_right(worked, answer):
        return RIGHT
    slipped_in = carried_from(key, y, number, answer, earlier or {})
    if slipped_in:
        return carried(slipped_in)
    return _wrong(_cause_of_wrong_value(worked, answer))


def carried(slipped_in: tuple[int, ...]) -> Verdict:
    """Give the verdict on a step that is right, but for slips in these questions."""
    questions = " and ".join(f"question {place}" for place in slipped_in)
    cause = f"{_VERDICTS['carried']} {questions}."
    return Verdict(right=False, answered=True, cause=cause, carried_from=slipped_in)


def _still_has_dots(answer: Any) -> bool:
    if isinstance(answer, list):
        return any(part is ... for part in answer)
    return answer is ...


def _wrong(cause: str, detail: str = "") -> Verdict:
    return Verdict(right=False, answered=True, cause=cause, detail=detail)


def _judge_function(worked: Worked, function: Any) -> Verdict:
    if not callable(function):
        return _wrong(_VERDICTS["wants_function"])
    given = worked.results_of(function)
    expected = worked.results_of(worked.answer)
    if agree(given, expected, CLOSE):
        return RIGHT
    if student_functions.is_unfinished(function):
        return UNANSWERED

    trial = student_functions.smallest_failure(function, worked, given, expected)
    cause = slips.cause_of(worked, given) or relation(given, expected)
    if cause:
        return _wrong(cause, trial)
    flaw = student_functions.flaw_in(function, worked, given)
    if flaw:
        return _wrong(flaw.cause, f"{flaw.evidence}\n{trial}".strip())
    return _wrong(wrong_form(given[0], expected[0]) or _VERDICTS["trial"], trial)


def _cause_of_wrong_value(worked: Worked, answer: Any) -> str:
    options = worked.question.options
    if options and not any(agree([answer], [option]) for option in options):
        return f"{_VERDICTS['no_option']} {', '.join(map(repr, options))}."
    return (
        slips.cause_of(worked, [answer])
        or relation([answer], [worked.answer])
        or wrong_form(answer, worked.answer)
        or _VERDICTS["near" if may_be_right(worked, answer) else "unknown"]
    )
