"""A feedback page for each student, and the page on which the instructor marks."""

from dataclasses import dataclass
from functools import cache

import jinja2

from esteach_kit.checker.key import WORDS
from esteach_kit.marking.assignment import Assignment
from esteach_kit.marking.number_text import A_FUNCTION
from esteach_kit.marking.outcomes import Outcome
from esteach_kit.marking.results import Result
from esteach_kit.marking.rubric import rubric_of


@dataclass(frozen=True)
class QuestionRow:
    """One question of one student, as the pages show it."""

    number: int
    column: str
    title: str
    points: float | None
    worth: float
    outcome: Outcome
    right_answer: str
    work: str
    is_marked_by_hand: bool

    @property
    def for_student(self) -> str:
        """What the feedback says. The reason for a blank is for the instructor alone."""
        if not self.is_marked_by_hand:
            return self.outcome.said
        if self.outcome.is_blank:
            return "Your instructor marked it."
        return f"Your instructor set this mark. {self.outcome.said}"

    @property
    def shows_right_answer(self) -> bool:
        """Whether the feedback gives it. A blank does not, since the work may be sent again."""
        if self.points is None or self.right_answer in ("", A_FUNCTION):
            return False
        carries_a_slip = self.outcome.said.startswith(WORDS["verdicts"]["carried"])
        return self.points < self.worth or carries_a_slip


def feedback_page(assignment: Assignment, result: Result) -> str:
    """Return a student's marks, and the mistake behind each lost one. The report stays private."""
    return _render("feedback.html", assignment, result=result)


def feedback_text(assignment: Assignment, result: Result) -> str:
    """Return the same as plain text."""
    return _render("feedback.txt", assignment, result=result)


def marking_page(assignment: Assignment, results: list[Result]) -> str:
    """Return the page for written answers, blanks and part marks."""
    handed_in = [result for result in results if result.outcomes]
    return _render("written.html", assignment, results=handed_in)


def _question_rows(assignment: Assignment, result: Result) -> list[QuestionRow]:
    rows = []
    for number, (column, outcome) in enumerate(result.outcomes.items(), 1):
        row = QuestionRow(
            number=number,
            column=column,
            title=assignment.question_titles[column],
            points=result.points.get(column),
            worth=assignment.worth[column],
            outcome=outcome,
            right_answer=result.true_numbers.answers[number - 1] if result.true_numbers else "",
            work=result.work.get(column, ""),
            is_marked_by_hand=column in result.marked_by_hand,
        )
        rows.append(row)
    return rows


def _render(template: str, assignment: Assignment, **values: object) -> str:
    page = _templates().get_template(template)
    return page.render(assignment=assignment, rubric=rubric_of(assignment), **values)


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__ or ""),
        autoescape=jinja2.select_autoescape(["html"]),  # so that students' text stays text
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    templates.filters["mark"] = _mark_as_text
    templates.globals["question_rows"] = _question_rows
    return templates


def _mark_as_text(mark: float | None) -> str:
    return "" if mark is None else f"{mark:zg}"
