"""Choose, from all that a student tried for one question, the answer that counts.

A right answer counts wherever the student left it, and under whatever name. But an answer in the
question's own cell replaces rough work above it, and in a new assignment the last answer counts.
"""

from collections.abc import Sized
from dataclasses import replace
from numbers import Real
from typing import Any

from esteach_kit.checker.comparing import CLOSE, agree, numbers
from esteach_kit.marking import left_blank
from esteach_kit.marking.attempts import Attempt, Examiner, Given, Sighting
from esteach_kit.marking.code_to_run import Step
from esteach_kit.marking.number_text import as_text
from esteach_kit.marking.outcomes import RIGHT, UNANSWERED, Outcome


def outcomes_of(
    attempts: dict[int, list[Attempt]], sightings: list[Sighting], examiner: Examiner
) -> list[Outcome]:
    """Settle each question in turn, since a later one may carry on a slip from an earlier."""
    outcomes = []
    slips: dict[int, Any] = {}
    for question, tries in attempts.items():
        examiner.carry_slips(question, tries, slips)
        counted = _answer_that_counts(question, tries, examiner.job.last_answer_counts)
        outcome = counted.outcome
        if not any(attempt.outcome.is_right for attempt in tries):
            outcome = (
                _under_another_name(question, counted, sightings, slips, examiner)
                or _in_pieces(question, counted, sightings, examiner.numbers_wanted(question))
                or outcome
            )
        outcomes.append(outcome)

        is_a_slip = outcome.state == "wrong" and not outcome.fault
        # A figure that is left blank may have been carried on too. A function may never end.
        may_be_a_slip = outcome.is_blank and not callable(counted.value)
        if is_a_slip or may_be_a_slip:
            slips[question] = counted.value
    return outcomes


def _answer_that_counts(question: int, attempts: list[Attempt], last_counts: bool) -> Attempt:
    standing = _still_standing(question, attempts)
    right = [attempt for attempt in standing if attempt.outcome.is_right]
    if right and last_counts:
        return _last_answer(question, right, standing)
    if right:
        return right[-1]

    counted = _most_telling(question, standing, last_counts)
    had_it_right = any(attempt.outcome.is_right for attempt in attempts)
    return _changed(counted, replaced_a_right_answer=last_counts and had_it_right)


def _still_standing(question: int, attempts: list[Attempt]) -> list[Attempt]:
    """Drop all but the student's last check, and rough work above a wrong answer in its cell."""
    named = _given(attempts, Given.BY_NAME)
    for place, attempt in enumerate(named):
        if attempt.step.answer_to == question:
            if attempt.outcome.state == "wrong" and not attempt.outcome.fault:
                named = named[place:]
            break
    last_check = _given(attempts, Given.TO_A_CHECK)[-1:]
    unnamed = _given(attempts, Given.AT_CELLS_END) + _given(attempts, Given.AT_THE_END)
    return named + last_check + unnamed


def _most_telling(question: int, attempts: list[Attempt], last_counts: bool) -> Attempt:
    """None is right. A doubt comes first, and then an answer by name, and then any other."""
    answered = [attempt for attempt in attempts if attempt.outcome.state != "unanswered"]
    named = _given(answered, Given.BY_NAME)
    if last_counts:
        new = [attempt for attempt in named if attempt.is_new]
        preferred = [attempt for attempt in new if _is_for_question(attempt, question)]
    else:
        preferred = [attempt for attempt in named if attempt.step.answer_to]
    in_order = preferred[::-1] + named[::-1] + answered
    doubtful = [attempt for attempt in in_order if attempt.outcome.is_blank]
    if doubtful:
        return doubtful[0]
    if in_order:
        return in_order[0]
    return Attempt(Given.AT_THE_END, Step(""), ..., UNANSWERED)


def _last_answer(question: int, right: list[Attempt], attempts: list[Attempt]) -> Attempt:
    """Let a later, wrong value of the answer's name replace a right one, if it is an answer."""
    later = [each for each in _given(attempts, Given.BY_NAME) if _is_second_thought(each, right)]
    if not later:
        return right[-1]

    answers = [attempt for attempt in later if _is_for_question(attempt, question)]
    if not answers:  # the name was used again, for something else
        note = (
            f"Question {question} is right, and keeps its marks. Cell {later[-1].step.cell} from "
            f"the top, in another part of the notebook, changes it to {later[-1].outcome.value}."
        )
        return _changed(right[-1], note=note)

    last = answers[-1]
    is_meant = last.is_checked or last.step.is_called_final or last.step.answer_to == question
    if not is_meant and any(attempt.is_checked for attempt in right):
        blank = left_blank.for_a_second_value(right[-1].outcome, last.outcome, last.step)
        return replace(last, outcome=blank)
    note = (
        f"Question {question} was right at first, with {right[-1].outcome.value}. Its last "
        f"answer, {last.outcome.value}, is wrong, and counts."
    )
    said = f"You gave more than one answer, and the last one counts. {last.outcome.said}"
    return _changed(last, note=note, said=said, replaced_a_right_answer=True)


def _is_second_thought(attempt: Attempt, right: list[Attempt]) -> bool:
    """It is a new and wrong answer, below every right one, and was not run before any of them."""
    if not attempt.is_new or attempt.outcome.state != "wrong":
        return False
    for earlier in right:
        is_below = (attempt.step.cell, attempt.line) > (earlier.step.cell, earlier.line)
        was_run_before = 0 < attempt.step.run_count < earlier.step.run_count
        if not is_below or was_run_before or earlier.given is Given.AT_THE_END:
            return False
    return True


def _is_for_question(attempt: Attempt, question: int) -> bool:
    is_a_closing_answer = attempt.step.is_called_final and not attempt.step.under
    return attempt.step.under == question or attempt.is_checked or is_a_closing_answer


def _under_another_name(
    question: int,
    counted: Attempt,
    sightings: list[Sighting],
    slips: dict[int, Any],
    examiner: Examiner,
) -> Outcome | None:
    """Look for the right answer among all else that the student named or showed."""
    is_answered = counted.outcome.state == "wrong" and counted.given is not Given.AT_CELLS_END
    could_be_guessed = examiner.could_be_guessed(question)
    if is_answered or could_be_guessed:
        sightings = [each for each in sightings if each.step.under == question]
    else:  # an added cell may be anywhere, but another question's cell is that question's
        sightings = [each for each in sightings if each.step.answer_to in (0, question)]
    if is_answered and not counted.outcome.fault:
        # A right figure on the way to a wrong answer is only working.
        answer_at = (counted.step.cell, counted.line)
        sightings = [each for each in sightings if (each.step.cell, each.line) >= answer_at]
    its_name = examiner.key.questions[question - 1].answer
    sightings = [each for each in sightings if each.name != its_name]

    in_doubt = None
    for found in examiner.right_sightings(question, sightings, slips):
        has_a_rival = is_answered and not _is_shown_as_a_percentage(counted, found)
        if has_a_rival or could_be_guessed or found.is_one_of_many:
            in_doubt = left_blank.for_a_right_number_in_passing(found.where, found.value)
        else:
            note = f"Question {question} has its marks for the answer that is {found.where}."
            return replace(RIGHT, note=note, value=as_text(found.value))
    return in_doubt


def _in_pieces(
    question: int, counted: Attempt, sightings: list[Sighting], wanted: int
) -> Outcome | None:
    """A list is wanted and none is given, but the work has enough single numbers to make one."""
    is_a_list = isinstance(counted.value, Sized) and not isinstance(counted.value, str)
    has_a_list = is_a_list and counted.outcome.state != "unanswered"
    has_another_doubt = counted.outcome.is_blank and counted.given is not Given.AT_CELLS_END
    if wanted < 2 or has_a_list or has_another_doubt:
        return None
    under_it = [each for each in sightings if each.step.under == question]
    pieces = [each for each in under_it if isinstance(each.value, Real)]
    if len(pieces) < wanted:
        return None
    return left_blank.for_a_list_in_pieces(wanted, [(each.name, each.value) for each in pieces])


def _is_shown_as_a_percentage(answer: Attempt, found: Sighting) -> bool:
    """0.7636 that is printed as 76.36% is one answer, and not two."""
    as_a_percentage = 100 * numbers(answer.value)
    return "%" in found.step.code and agree([found.value], [as_a_percentage], CLOSE)


def _given(attempts: list[Attempt], given: Given) -> list[Attempt]:
    return [attempt for attempt in attempts if attempt.given is given]


def _changed(attempt: Attempt, **changes: Any) -> Attempt:
    return replace(attempt, outcome=replace(attempt.outcome, **changes))
