"""A student's tries at an answer, and the self-check's verdict on each."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from numbers import Integral, Real
from typing import Any

import pandas as pd

from esteach_kit.checker.accepting import is_right, may_be_right
from esteach_kit.checker.carrying import carried_from
from esteach_kit.checker.comparing import numbers
from esteach_kit.checker.judging import carried, judge
from esteach_kit.checker.key import each_worked, load_key, worked
from esteach_kit.checker.pools import series_for
from esteach_kit.marking import left_blank
from esteach_kit.marking.code_to_run import Job, Step
from esteach_kit.marking.number_text import as_text
from esteach_kit.marking.outcomes import RIGHT, UNANSWERED, Outcome
from esteach_kit.marking.statements import parse_cell

_LONGEST_MESSAGE = 2000  # characters: a student's function can raise an error of any length
_MOST_CARRIED = 20  # of the values under other names: each is tried by working the set again
_LARGEST_TABLE = 2000  # cells that are searched for the right number
_NOT_CARRIED = "In this assignment, only the right number earns the marks."


class Given(Enum):
    """How an answer was given."""

    BY_NAME = auto()  # under the name that the handout asks for
    TO_A_CHECK = auto()  # in a call of work.check that the student wrote
    AT_CELLS_END = auto()  # as the last value of an answer's cell that never uses the name
    AT_THE_END = auto()  # the name holds it once every cell has run


@dataclass(eq=False)  # two tries are not one, even with equal values
class Attempt:
    """One try at one question."""

    given: Given
    step: Step
    value: Any
    outcome: Outcome
    is_new: bool = True  # False if the cell only mentions an answer that was given before
    line: int = 0
    is_checked: bool = False


@dataclass(frozen=True)
class Sighting:
    """A value that a student's cell named or showed, and that may be an answer."""

    step: Step
    line: int
    value: Any
    name: str = ""
    is_one_of_many: bool = False  # as in a loop that prints every period's forecast

    @property
    def where(self) -> str:
        """How a message points to it."""
        how = f"named {self.name}" if self.name else "shown"
        return f"{how} in cell {self.step.cell} from the top"


@dataclass(frozen=True)
class Timer:
    """The link to time_limits.py, which stops a piece of code that will never end."""

    announce: Callable[[str], None]
    stopped: dict[str, str]  # why each piece was stopped in an earlier try at this notebook

    def start(self, piece: str) -> str | None:
        """Start the clock for a piece. If it had to be stopped before, return why instead."""
        if piece in self.stopped:
            return self.stopped[piece]
        self.announce(piece)
        return None


class Examiner:
    """Puts one student's answers to the self-check, which runs any function of theirs."""

    def __init__(self, job: Job, timer: Timer) -> None:
        self.job = job
        self.timer = timer
        self.key = load_key(job.set_name)
        self.y = series_for(self.key.pool, job.series)
        self.solutions = dict(enumerate(each_worked(self.key, self.y), 1))
        self._accepts = may_be_right if job.near_is_right else is_right
        self._endless: dict[int, Attempt] = {}

    def attempt(self, question: int, value: Any, given: Given, step: Step) -> Attempt:
        """Judge a value as an answer."""
        endless = self._endless.get(question)
        if endless and endless.value is value:  # waiting for it once is enough
            return Attempt(given, step, value, endless.outcome)
        why_stopped = self.timer.start(f"question {question}, {given.name}, cell {step.cell}")
        if why_stopped:
            outcome = left_blank.for_stopped_code(f"The answer to question {question}", why_stopped)
            self._endless[question] = Attempt(given, step, value, outcome)
            return Attempt(given, step, value, outcome)
        try:
            is_working = given is Given.AT_CELLS_END and self._is_a_table_without(question, value)
            outcome = UNANSWERED if is_working else self._outcome(question, value)
            if outcome.state != "unanswered":
                outcome = replace(outcome, value=as_text(value))
        except BaseException as error:  # an answer can be any object at all
            outcome = left_blank.for_an_unreadable_answer(question, error)
        return Attempt(given, step, value, outcome)

    def _outcome(self, question: int, value: Any) -> Outcome:
        verdict = judge(self.key, self.y, question, value)
        if verdict.right:
            return RIGHT
        if not verdict.answered:
            return UNANSWERED
        if self.job.near_is_right and not callable(value) and self._is_right(question, value):
            return RIGHT
        blank = left_blank.for_a_wrong_verdict(question, value, verdict)
        if blank:
            return blank
        if self.job.opened_on:
            their_y = series_for(self.key.pool, self.job.opened_on)
            if judge(self.key, their_y, question, value).right:
                return left_blank.for_another_series()
        return Outcome("wrong", str(verdict)[:_LONGEST_MESSAGE], verdict.cause)

    def carry_slips(self, question: int, attempts: list[Attempt], slips: dict[int, Any]) -> None:
        """Judge the wrong attempts again, this time from the student's earlier wrong answers."""
        if not slips or self.timer.start(f"question {question}, with its slips"):
            return
        for attempt in attempts:
            outcome = attempt.outcome
            if outcome.state != "wrong" or outcome.fault:
                continue
            slipped_in = self._carried_from(question, attempt.value, slips)
            if not slipped_in:
                continue
            said = carried(slipped_in).cause
            if self.job.carries_slips:
                attempt.outcome = replace(RIGHT, said=said, value=outcome.value)
            else:
                attempt.outcome = replace(outcome, said=f"{said} {_NOT_CARRIED}", cause=said)

    def right_sightings(
        self, question: int, sightings: list[Sighting], slips: dict[int, Any]
    ) -> Iterator[Sighting]:
        """Yield the values that would have been right, had they been given as the answer."""
        if self.timer.start(f"question {question}, under other names"):
            return
        under_it = [each for each in sightings if each.step.under == question]
        may_carry = under_it[-_MOST_CARRIED:] if self.job.carries_slips else []
        for sighting in sightings:
            if self._is_right(question, sighting.value):
                yield sighting
        for sighting in may_carry:
            if self._carried_from(question, sighting.value, slips):
                yield sighting

    def names_set_by_the_key(self, question: int) -> dict[str, Any]:
        """Return what a question's solution leaves for the next one to use."""
        # Worked afresh, since the student's code may change what it is handed.
        afterwards = worked(self.key, self.y, question).names_after
        names = {}
        for statement in parse_cell(self.key.questions[question - 1].solution).statements:
            for name in statement.sets & afterwards.keys():
                names[name] = afterwards[name]
        return names

    def could_be_guessed(self, question: int) -> bool:
        """Tell whether the answer is a count or a choice, which working may hold by chance."""
        return isinstance(self.solutions[question].answer, Integral | str)

    def numbers_wanted(self, question: int) -> int:
        """Count the numbers in the answer. A function or a choice has none."""
        return numbers(self.solutions[question].answer).size

    def _is_a_table_without(self, question: int, value: Any) -> bool:
        """Tell whether one number is wanted, and this is a table that does not have it."""
        wants_a_number = isinstance(self.solutions[question].answer, Real)
        if not wants_a_number or not isinstance(value, pd.Series | pd.DataFrame):
            return False
        cells = value.to_numpy().ravel()
        if not 1 < len(cells) <= _LARGEST_TABLE:
            return False
        return not any(self._is_right(question, cell) for cell in [*cells, *value.index])

    def _is_right(self, question: int, value: Any) -> bool:
        solution = self.solutions[question]
        if callable(value) != callable(solution.answer):
            return False
        try:
            return self._accepts(solution, value)
        except BaseException:  # a value can be any object at all
            return False

    def _carried_from(self, question: int, value: Any, slips: dict[int, Any]) -> tuple[int, ...]:
        if not slips or callable(value):
            return ()
        try:
            return carried_from(self.key, self.y, question, value, slips, self._accepts)
        except BaseException:
            return ()


def mentions(step: Step, name: str) -> bool:
    """Tell whether a cell uses a name anywhere."""
    return bool(re.search(rf"\b{name}\b", step.code))
