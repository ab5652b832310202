"""Every reason why a question is left blank for the instructor, and not scored 0.

A 0 needs evidence that the marker saw all of the work, and saw it as the student did. Without
that, the question gets no mark, and the marking page shows the reason beside the work. No other
file makes a blank. The reasons come here in the order in which marking meets them:

1. There is no notebook to mark.
2. Its code could not be run here as it ran for the student.
3. Its answer cannot be judged.
4. It has the right number and a wrong one, and either could be the answer.
5. It would score 0, but is not plainly wrong, or the saved notebook tells another story.

A function that returns None has found no reason.
"""

import re
from dataclasses import replace
from types import ModuleType
from typing import Any

from IPython.core.error import UsageError

from esteach_kit.checker.judging import Verdict
from esteach_kit.checker.key import WORDS
from esteach_kit.marking.assignment import Assignment
from esteach_kit.marking.code_to_run import Step
from esteach_kit.marking.handout_cells import LaidNotebook, SameSet
from esteach_kit.marking.number_text import as_text, numbers_in
from esteach_kit.marking.outcomes import Outcome
from esteach_kit.marking.pictures import PICTURE
from esteach_kit.marking.submissions import Cell, File

# These say that this machine lacks a package, file, keyboard or memory that the student's had.
_NOT_ON_THIS_MACHINE = (ImportError, OSError, EOFError, MemoryError, UsageError)
_THE_SAME_IN_A_VERDICT = re.compile(r"\b(ModuleNotFound|Import|FileNotFound|EOF|Memory)Error\b.*")
_NAMES_A_QUESTION = re.compile(r"\b(q|question|exercise|lesson)\.? *\d+\b", re.I)
_MOST_PIECES = 8  # the last numbers of the working, among which an answer's will be
_VERDICTS = WORDS["verdicts"]


def _blank(reason: str, value: str = "") -> Outcome:
    return Outcome("blank", "This could not be marked automatically.", fault=reason, value=value)


# 1. There is no notebook to mark.


def for_no_file() -> Outcome:
    """Nothing was handed in, so marker.py gives no marks at all, and a note that says so.

    If the instructor then types a mark for work on paper, by_hand.py blanks the rest with this.
    """
    return _blank("")


def for_the_wrong_file(file: File, set_name: str) -> Outcome:
    """It is empty, damaged, not a notebook, or another set."""
    fault = file.fault or f"is not the set {set_name}"
    return _blank(f"{file.name} {fault}.")


# 2. Its code could not be run here as it ran for the student.


def for_no_python() -> Outcome:
    """The marking machine could not start a process."""
    return _blank("Python could not be started for it. Mark again.")


def for_stopped_code(which_code: str, why: str) -> Outcome:
    """It ran too long, used too much memory, or crashed Python. It might have been right."""
    return _blank(f"{which_code} {why}.")


def for_an_error(step: Step, error: BaseException, fault: str) -> Outcome | None:
    """An error costs marks only if it is the student's own, and they would have seen it too."""
    is_handouts_code = not step.cell
    if isinstance(error, _NOT_ON_THIS_MACHINE) or is_handouts_code:
        return _blank(fault)
    if step.ran_for_student:
        return _blank(f"{fault} It ran for the student.")
    return None


# 3. Its answer cannot be judged.


def for_an_unreadable_answer(question: int, error: BaseException) -> Outcome:
    """Merely looking at the answer raised an error."""
    return _blank(f"The answer to question {question} could not be read ({error!r:.200}).")


def for_a_wrong_verdict(question: int, answer: Any, verdict: Verdict) -> Outcome | None:
    """The self-check says wrong, but for a reason that may not be the student's arithmetic."""
    lack = _THE_SAME_IN_A_VERDICT.search(str(verdict))
    if lack:
        return _blank(f"The answer to question {question} stopped with {lack[0].strip():.300}")
    if verdict.cause in WORDS["forms"].values() and _may_hold_a_number(answer):
        reason = "An answer is text, a table or the like, so the right number may be in it."
        return replace(_blank(reason), said=str(verdict))
    return None


def _may_hold_a_number(answer: Any) -> bool:
    if isinstance(answer, str):
        return bool(re.search(r"\d", _NAMES_A_QUESTION.sub("", answer)))
    return not (answer is None or callable(answer) or isinstance(answer, ModuleType))


def for_a_list_in_pieces(wanted: int, pieces: list[tuple[str, Any]]) -> Outcome:
    """Each piece is a number's name, if it has one, and its value. Any may be working."""
    names: dict[str, str] = {}
    for name, value in pieces:
        names[as_text(value)] = name or names.get(as_text(value), "")
    texts = [f"{name} = {number}" if name else number for number, name in names.items()]
    seen = "; ".join(texts[-_MOST_PIECES:])
    return _blank(f"A list of {wanted} numbers is wanted. It has separate numbers: {seen}.", seen)


def for_another_series() -> Outcome:
    """The number is right for a classmate's series. That may be copying, or a mix-up."""
    return _blank("Typed numbers are right for the series it was opened on, not theirs.")


# 4. It has the right number and a wrong one, and either could be the answer.


def for_a_right_number_in_passing(where: str, value: Any) -> Outcome:
    """The right number is in the work, but the answer is another, or it is there by chance."""
    reason = f"The right answer, {as_text(value)}, is {where}, but is not given as the answer."
    return _blank(reason, as_text(value))


def for_a_second_value(right: Outcome, later: Outcome, later_step: Step) -> Outcome:
    """A right answer was checked, and then changed but not checked. It may be only a what-if."""
    return _blank(
        f"The right answer, {right.value}, was checked. Cell {later_step.cell} from the top then "
        f"changes it to {later.value}, which may be a new answer, or only a trial.",
        f"{right.value}, and then {later.value}",
    )


# 5. It would score 0, but is not plainly wrong, or the saved notebook tells another story.


def for_a_doubtful_zero(
    outcome: Outcome,
    question: int,
    right_answer: str,
    notebook: LaidNotebook,
    other_files: list[File],
    assignment: Assignment,
) -> Outcome | None:
    """Look at what was saved with a wrong or missing answer, and at what came with it."""
    checks = [cell for cell in notebook.file.cells if question in cell.verdicts]
    failed = [cell for cell in checks if not _is_a_pass(cell.verdicts[question], assignment)]
    passed = [cell for cell in checks if cell not in failed]
    if passed and not outcome.replaced_a_right_answer:
        return _for_a_pass_that_is_not_repeated(outcome, question, notebook, passed, assignment)

    if outcome.cause == _VERDICTS["near"]:
        reason = (
            f"Its answer, {outcome.value}, is near the right one, {right_answer}, but I cannot "
            "tell whether rounding or a wrong method gave it."
        )
        return replace(_blank(reason, outcome.value), said=outcome.said)

    if assignment.key.questions[question - 1].options:
        in_other_words = _for_a_choice_in_other_words(outcome, question, notebook)
        if in_other_words:
            return in_other_words

    in_words = _for_an_answer_in_words(outcome, question, right_answer, notebook)
    if in_words:
        return in_words

    if notebook.same_set is SameSet.PERHAPS:
        reason = "None of the handout's cells is in it. It may be the wrong notebook."
        return _blank(reason, outcome.value)

    if outcome.state == "unanswered":
        return _for_work_in_another_file(other_files)
    return _for_another_order_of_running(outcome, question, notebook, failed)


def _for_a_pass_that_is_not_repeated(
    outcome: Outcome,
    question: int,
    notebook: LaidNotebook,
    passed: list[Cell],
    assignment: Assignment,
) -> Outcome:
    """The check may be stale or pasted, or the work may be right and its figures since lost."""
    last_run = max((cell.run_count for cell in notebook.cells_naming(question)), default=0)
    if any(check.run_count >= last_run for check in passed):
        likely_cause = (
            "a name that it uses was given another value, or a cell was edited or deleted"
        )
    else:
        likely_cause = "the answer was changed: its cell was run again after that check"
    said = "Correct" if passed[0].verdicts[question].startswith("Correct.") else "the step is right"
    reason = f"Its saved check says {said}, but what its code gives does not pass now."
    reason += f" Most likely {likely_cause}."
    if assignment.near_is_right and outcome.state == "wrong":
        reason += " Or an earlier release's check took a slip for rounding."
    return _blank(reason, _both_runs(outcome, question, notebook))


def _both_runs(outcome: Outcome, question: int, notebook: LaidNotebook) -> str:
    """What marking got may be a value that the student never saw, so say which is whose."""
    printed = " ".join(cell.printed for cell in notebook.cells_naming(question)).strip()
    theirs = f"Their cell showed: {printed}" if printed else "Their cell shows no value."
    return f"{theirs}\nRun from the top: {outcome.value or 'no answer'}"


def _for_a_choice_in_other_words(
    outcome: Outcome, question: int, notebook: LaidNotebook
) -> Outcome | None:
    """Only one of the options, in quotes, can be seen to be a wrong choice."""
    is_no_option = outcome.cause.startswith(_VERDICTS["no_option"])
    gives_no_value = outcome.state == "unanswered" or bool(outcome.fault)
    if not is_no_option and not gives_no_value:
        return None
    seen = outcome.value or notebook.typed_under(question)
    if not seen:
        return None
    return _blank(f"It gives none of the options, but has: {seen!r:.200}.", as_text(seen))


def _for_an_answer_in_words(
    outcome: Outcome, question: int, right_answer: str, notebook: LaidNotebook
) -> Outcome | None:
    """The code gives no answer, but a picture, a sentence or a comment may."""
    if outcome.state != "unanswered" and notebook.cells_naming(question):
        return None
    words = "\n".join(notebook.words_under(question))
    if PICTURE.search(words):
        return _blank("Its code gives no answer, but a picture may.", outcome.value)
    numbers = _possible_answers(words, right_answer, notebook)
    if numbers:
        reason = "Its code gives no answer, but there is a number in words or a comment."
        return _blank(reason, as_text(numbers))
    return None


def _for_work_in_another_file(other_files: list[File]) -> Outcome | None:
    """A workbook or a scan came with the notebook, and the marker cannot read it."""
    names = ", ".join(file.name for file in other_files if not file.cells)
    if not names:
        return None
    return _blank(f"Its code gives no answer, but the work may be in {names}.")


def _for_another_order_of_running(
    outcome: Outcome, question: int, notebook: LaidNotebook, failed_checks: list[Cell]
) -> Outcome | None:
    """Cells that were run twice, out of order or since deleted leave values that no rerun has."""
    order_matters = outcome.uses_other_cells and not outcome.fault
    if not order_matters or _was_run_from_the_top(notebook.file):
        return None
    if any(_saw_it_wrong(check, outcome, question, notebook) for check in failed_checks):
        return None
    reason = (
        "Run from the top, its answer is wrong. But it was run in another order and not "
        "checked afterwards, so the student may have had the right one."
    )
    return replace(_blank(reason, _both_runs(outcome, question, notebook)), said=outcome.said)


def _is_a_pass(said: str, assignment: Assignment) -> bool:
    is_carried = said.startswith(_VERDICTS["carried"])
    return said.startswith("Correct.") or (is_carried and assignment.carries_slips)


def _possible_answers(words: str, right_answer: str, notebook: LaidNotebook) -> list[float]:
    """A number that names a question, or that the handout gives, is no answer unless right."""
    quoted = notebook.handout.numbers_in_questions - set(numbers_in(right_answer))
    numbers = numbers_in(_NAMES_A_QUESTION.sub("", words))
    return [number for number in numbers if number not in quoted]


def _was_run_from_the_top(file: File) -> bool:
    counts = [cell.run_count for cell in file.cells if cell.run_count]
    return counts == list(range(1, len(counts) + 1))


def _saw_it_wrong(check: Cell, outcome: Outcome, question: int, notebook: LaidNotebook) -> bool:
    """The student checked after last running the answer, or was told just what marking finds."""
    said = check.verdicts[question]
    if "Not answered" in said:
        return False
    last_run = max((cell.run_count for cell in notebook.cells_naming(question)), default=0)
    return check.run_count >= last_run or outcome.said.startswith(said)
