"""List the code to run for a submission: the student's, with the handout's own code put back."""

import re
from dataclasses import dataclass

from esteach_kit.marking.handout_cells import (
    Handout,
    LaidCell,
    LaidNotebook,
    sets_name,
    with_bare_opening,
)

_FINAL_ANSWER = re.compile(r"final answer", re.I)


@dataclass(frozen=True)
class Step:
    """One cell to run."""

    code: str
    cell: int = 0  # its place in the student's notebook, or 0 for the handout's own code
    answer_to: int = 0  # the question whose answer cell it is, if any
    under: int = 0  # the question that it stands under, if any
    is_untouched: bool = False  # an answer cell that is still as it was handed out
    run_count: int = 0  # its place in the order in which the student ran the cells
    ran_for_student: bool = False  # the saved notebook shows it as run, with no error
    is_called_final: bool = False  # it, or a note just above it, says "final answer"
    passed: tuple[int, ...] = ()  # questions that its saved check, run after the answer, passed

    @property
    def description(self) -> str:
        """How a message names it."""
        if self.answer_to:
            return f"The cell for answer {self.answer_to}"
        return f"Cell {self.cell} from the top" if self.cell else "The handout's own code"


@dataclass(frozen=True)
class Job:
    """All that a notebook's marks depend on."""

    set_name: str
    series: str
    runs: list[list[Step]]  # each is one way to run the notebook
    opened_on: str = ""  # the series that it was opened on, if that was not the student's
    carries_slips: bool = True
    last_answer_counts: bool = True
    near_is_right: bool = False


def ways_to_run(notebook: LaidNotebook) -> list[list[Step]]:
    """Return the notebook's code as it stands, and again with fresh data for every question.

    The second is how it ran for a student who changed their series, and then ran its cell again.
    """
    return [_steps(notebook, fresh_data=False), _steps(notebook, fresh_data=True)]


def _steps(notebook: LaidNotebook, fresh_data: bool) -> list[Step]:
    handout = notebook.handout
    questions_kept = {laid.original.question for laid in notebook.cells if laid.original}
    setup = _handouts_code(handout, "setup")
    steps = list(setup)
    reached = 0
    for laid in notebook.cells:
        answered = _questions_answered(laid, handout)
        if laid.original:
            question = laid.original.question
        else:  # an added cell stands in for a question whose own cells were all deleted
            question = min(answered - questions_kept, default=0)
        fresh = setup + _handouts_code(handout, "data", question or min(answered, default=0))

        starts_an_answer = question > reached or bool(answered) or laid.role == "answer"
        if fresh_data and starts_an_answer:
            steps += fresh
        steps += _data_between(handout, reached, question)
        reached = max(reached, question)

        is_handouts_code = laid.role in ("setup", "data", "test")
        if is_handouts_code and laid.is_untouched:
            code = with_bare_opening(laid.cell.text)
            passed = _passed(laid, notebook)
            steps.append(Step(code, run_count=laid.cell.run_count, passed=passed))
        elif laid.role == "answer" or laid.cell.kind == "code":
            steps.append(_students_step(laid, notebook))
            if fresh_data and laid.role in ("setup", "data"):
                steps += fresh
    return steps + _data_between(handout, reached, len(handout.answer_names))


def _students_step(laid: LaidCell, notebook: LaidNotebook) -> Step:
    is_answer_cell = laid.role == "answer"
    is_under_a_question = laid.under in notebook.handout.answer_names
    text_with_note = laid.cell.text
    above = notebook.cells[laid.number - 2] if laid.number > 1 else laid
    if above.role == "added" and above.cell.kind != "code":
        text_with_note += above.cell.text
    return Step(
        code=laid.cell.text,
        cell=laid.number,
        answer_to=laid.under if is_answer_cell else 0,
        under=laid.under if is_under_a_question else 0,
        is_untouched=laid.is_untouched,
        run_count=laid.cell.run_count,
        ran_for_student=laid.cell.ran_without_error,
        is_called_final=bool(_FINAL_ANSWER.search(text_with_note)),
        passed=_passed(laid, notebook),
    )


def _passed(laid: LaidCell, notebook: LaidNotebook) -> tuple[int, ...]:
    passed = []
    for question in notebook.handout.answer_names:
        says_correct = laid.cell.verdicts.get(question, "").startswith("Correct.")
        if says_correct and notebook.was_checked_last(question, laid.cell):
            passed.append(question)
    return tuple(passed)


def _questions_answered(laid: LaidCell, handout: Handout) -> set[int]:
    names = handout.answer_names
    return {number for number, name in names.items() if sets_name(laid.cell.text, name)}


def _data_between(handout: Handout, reached: int, question: int) -> list[Step]:
    """Return the data that is given for the questions after `reached`, up to `question`."""
    steps = []
    for passed in range(reached + 1, question + 1):
        steps += _handouts_code(handout, "data", passed)
    return steps


def _handouts_code(handout: Handout, role: str, question: int | None = None) -> list[Step]:
    cells = [each for each in handout.cells if each.role == role]
    if question is not None:
        cells = [each for each in cells if each.question == question]
    return [Step(with_bare_opening(each.cell.text)) for each in cells]
