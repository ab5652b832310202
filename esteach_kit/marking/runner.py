"""Run one student's code, and note every try at an answer where it was left.

Code runs a statement at a time, so a fault costs only the answers that depend on it. Each name
remembers the fault that spoiled it, so that the cause is reported and not its consequences.
"""

import ast
import builtins
import re
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd
from IPython.core.interactiveshell import InteractiveShell
from IPython.display import display

import esteach.charts
import esteach.exercises
from esteach_kit.marking import left_blank
from esteach_kit.marking.attempts import Attempt, Examiner, Given, Sighting, mentions
from esteach_kit.marking.code_to_run import Step
from esteach_kit.marking.number_text import numbers_in
from esteach_kit.marking.outcomes import Outcome
from esteach_kit.marking.statements import ParsedCell, Statement, parse_cell
from esteach_kit.marking.which_answer import outcomes_of

_MOST_SHOWN = 100  # values kept from what one statement prints
_LONGEST_TEXT = 1000  # characters of printed text that are searched for numbers
_FEW_FIGURES = 3  # a statement that shows more is a listing, and not an answer
_DEFINED_NAME = re.compile(r"^\s*(?:def +)?(\w+) *[=(]", re.M)


class Shell(InteractiveShell):
    """Jupyter's own way to read a cell, so that its `%` and `!` lines are understood."""

    def enable_matplotlib(self, gui: str | None = None) -> tuple[None, str]:
        """No window may open, whatever `%matplotlib` asks for."""
        return None, "agg"


@dataclass
class _SilentWork:
    """Stands in for the student's `work`. It notes what they check, and shows nothing."""

    y: pd.Series
    checked: dict[int, Any] = field(default_factory=dict)

    @property
    def series(self) -> pd.Series:
        return self.y.copy()

    def check(self, number: int, answer: Any) -> None:
        self.checked[number] = answer

    def __getattr__(self, name: str) -> Callable[..., None]:
        return lambda *_, **__: None  # hint, progress and the rest


@dataclass(frozen=True)
class _Origin:
    """Where a name last got its value, in the student's own code."""

    cell: int
    line: int


class Run:
    """One run through a notebook, from the top."""

    def __init__(self, shell: Shell, examiner: Examiner) -> None:
        self.shell = shell
        self.names = shell.user_ns
        self.examiner = examiner
        self.timer = examiner.timer
        questions = enumerate(examiner.key.questions, 1)
        self.answer_names = {number: question.answer for number, question in questions}

        self.attempts: dict[int, list[Attempt]] = {number: [] for number in self.answer_names}
        self.sightings: list[Sighting] = []
        self.origins: dict[str, _Origin] = {}
        self.cells_that_use_others: set[int] = set()
        self.spoiled: dict[str, Outcome] = {}  # the fault behind each name that has one
        self.lacking: dict[Step, str] = {}  # the name that each cell failed for want of
        self.skipped_installs = False

        self.shown: deque[Any] = deque(maxlen=_MOST_SHOWN)  # by the statement that is running
        self.names["print"] = self._noting_what_is_shown(print)
        self.names["display"] = self._noting_what_is_shown(display)
        self.work = _SilentWork(examiner.y)
        for opener in ("start", "sign_in"):
            setattr(esteach.exercises, opener, lambda *_, **__: self.work)

    def _noting_what_is_shown(self, show: Callable[..., Any]) -> Callable[..., Any]:
        def note_and_show(*values: Any, **options: Any) -> Any:
            self.shown.extend(values)
            return show(*values, **options)

        return note_and_show

    def outcomes_of(self, steps: list[Step], put_right: Sequence[int] = ()) -> list[Outcome]:
        """Run the cells, and settle each question. The key's values replace those `put_right`."""
        for step in steps:
            # A student who answered higher up does not run the blank cell that would undo it.
            if not (step.is_untouched and self._is_right_by_name(step.answer_to)):
                self.run_cell(step)
            if step.under in put_right:
                self.names.update(self.examiner.names_set_by_the_key(step.under))

        # Cells can be run in any order, so one may have used a name from further down.
        for _ in steps:
            ready = [step for step, name in self.lacking.items() if name in self.names]
            for step in ready:
                self._forget(step)
                self.run_cell(step)

        for question, name in self.answer_names.items():
            if not self._is_right_by_name(question):
                value = self.names.get(name, ...)
                attempt = self.examiner.attempt(question, value, Given.AT_THE_END, Step(""))
                if attempt.outcome.is_right:
                    self.attempts[question].append(attempt)
        return outcomes_of(self.attempts, self.sightings, self.examiner)

    def _is_right_by_name(self, question: int) -> bool:
        named = [each for each in self.attempts[question] if each.given is Given.BY_NAME]
        return any(attempt.outcome.is_right for attempt in named)

    def _forget(self, step: Step) -> None:
        """Drop the tries that failed in a cell that is about to be run again."""
        del self.lacking[step]
        for attempts in self.attempts.values():
            in_that_cell = [attempt for attempt in attempts if attempt.step == step]
            for attempt in in_that_cell:
                if not attempt.outcome.is_right:
                    attempts.remove(attempt)

    # Running

    def run_cell(self, step: Step) -> None:
        """Run one cell, and note the answers that it gives."""
        cell = self._parsed(step)
        self.skipped_installs |= cell.had_installs
        self.work.checked.clear()
        faults = []
        shown_in_cell: list[Any] = []
        for statement in cell.statements:
            is_handouts_chart = not step.cell and ast.unparse(statement.node).startswith(
                "es.charts."
            )
            if not is_handouts_chart:
                faults.append(self._run_statement(step, statement))
                shown_in_cell += self.shown

        if cell.error:
            self._spoil_what_was_lost(step, cell.not_python, _failure(step, cell.error))
        elif self._leaves_its_answer_unnamed(step, cell):
            first_fault = next(filter(None, faults), None)
            if first_fault:
                self.spoiled.setdefault(self.answer_names[step.answer_to], first_fault)
            else:
                self._note_last_value(step, cell.statements[-1], shown_in_cell)
        if step.cell and not step.is_untouched:
            self._note_named_answers(step, cell)
        self._note_checks(step)

    def _parsed(self, step: Step) -> ParsedCell:
        try:
            if self.timer.start(f"cell {step.cell}"):
                raise SyntaxError("it is too large to read")
            return parse_cell(self.shell.transform_cell(step.code))
        except (SyntaxError, ValueError, RecursionError) as error:
            return ParsedCell(not_python=step.code, error=error)

    def _spoil_what_was_lost(self, step: Step, not_python: str, fault: Outcome) -> None:
        """Lines that are not Python spoil the names that they meant to set, and their answer."""
        for name in _DEFINED_NAME.findall(not_python):
            if not hasattr(builtins, name):  # print( is a call, and sets nothing
                self.spoiled[name] = fault
        if step.answer_to:
            self.spoiled[self.answer_names[step.answer_to]] = fault

    def _run_statement(self, step: Step, statement: Statement) -> Outcome | None:
        """Run it, and pass any fault, its own or inherited, to the names that it sets."""
        self.shown.clear()
        fault = self._inherited_fault(statement)
        changed = set(statement.sets)
        node = statement.node
        why_stopped = self.timer.start(f"cell {step.cell}, line {node.lineno}, {node.col_offset}")
        if why_stopped:
            fault = left_blank.for_stopped_code(step.description, why_stopped)
            # A loop that was stopped may have been filling any list that it uses.
            for name in statement.reads:
                if isinstance(self.names.get(name), list | dict):
                    changed.add(name)
        else:
            error = self._execute(node)
            if isinstance(error, NameError) and error.name:
                self.lacking.setdefault(step, error.name)
            if error and not step.is_untouched:
                fault = fault or _failure(step, error)
            if step.cell and not step.is_untouched:
                self._note_values(step, statement, has_failed=error is not None)

        for name in changed:
            self.spoiled.pop(name, None)
            if fault:
                self.spoiled[name] = fault
        return fault

    def _inherited_fault(self, statement: Statement) -> Outcome | None:
        """Return the fault behind a name that it reads. A blank comes before a 0."""
        faults = [self.spoiled[name] for name in sorted(statement.reads) if name in self.spoiled]
        blanks = [fault for fault in faults if fault.is_blank]
        if blanks:
            return blanks[0]
        return faults[0] if faults else None

    def _execute(self, node: ast.stmt) -> BaseException | None:
        """Run one statement, and return the error that it raised, if any."""
        try:
            if isinstance(node, ast.Expr):
                value = eval(compile(ast.Expression(node.value), "<cell>", "eval"), self.names)
                if value is not None:
                    self.shown.append(value)
                    self.names["_"] = value  # as Jupyter keeps the last thing shown
            else:
                exec(compile(ast.Module([node], []), "<cell>", "exec"), self.names)
        except BaseException as error:  # a student's code can raise anything at all
            return error
        return None

    # Noting what was given

    def _note_values(self, step: Step, statement: Statement, has_failed: bool) -> None:
        """Note where each name came from, and every value that might turn out to be an answer."""
        line = statement.node.lineno
        sources = [self.origins[name] for name in statement.reads if name in self.origins]
        if any(origin.cell != step.cell for origin in sources):
            self.cells_that_use_others.add(step.cell)
        for name in sorted(statement.sets):
            self.origins[name] = _Origin(step.cell, line)
            if name in self.names and not has_failed:
                self.sightings.append(Sighting(step, line, self.names[name], name))

        figures = _figures_in(list(self.shown))
        is_listing = sum(not isinstance(figure, str) for figure in figures) > _FEW_FIGURES
        self.sightings += [
            Sighting(step, line, each, is_one_of_many=is_listing) for each in figures
        ]

    def _leaves_its_answer_unnamed(self, step: Step, cell: ParsedCell) -> bool:
        if not step.answer_to or step.is_untouched or not cell.statements:
            return False
        return self.names.get(self.answer_names[step.answer_to], ...) is ...

    def _note_last_value(self, step: Step, last: Statement, shown: list[Any]) -> None:
        """The cell ends by giving its answer some other name, or by showing it."""
        if len(last.sets) == 1:
            (name,) = last.sets
            values = [self.names.get(name, ...)]
        else:  # a figure comes before the words that were printed with it
            texts = [value for value in shown if isinstance(value, str)]
            values = texts + [value for value in shown if not isinstance(value, str)]
        if values and values[-1] is not ...:
            attempt = self.examiner.attempt(step.answer_to, values[-1], Given.AT_CELLS_END, step)
            self.attempts[step.answer_to].append(attempt)

    def _note_named_answers(self, step: Step, cell: ParsedCell) -> None:
        """Judge the answers that a cell mentions, as they stand at its end."""
        for question, name in self.answer_names.items():
            if step.answer_to != question and not mentions(step, name):
                continue
            attempt = self.examiner.attempt(
                question, self.names.get(name, ...), Given.BY_NAME, step
            )
            if not attempt.outcome.is_right and name in self.spoiled:
                attempt.outcome = self.spoiled[name]
            attempt.is_new = any(name in statement.sets for statement in cell.statements)
            origin = self.origins.get(name)
            if origin and attempt.is_new:
                attempt.line = origin.line
                uses_others = step.cell in self.cells_that_use_others
                attempt.outcome = replace(attempt.outcome, uses_other_cells=uses_others)
            # Another question's working may use the same name for something else.
            if attempt.outcome.is_right or step.answer_to in (0, question):
                self.attempts[question].append(attempt)

    def _note_checks(self, step: Step) -> None:
        """Note which answers were checked, and judge what the student's own checks were given."""
        for question, attempts in self.attempts.items():
            if question not in self.work.checked:
                continue
            value = self.work.checked[question]
            for attempt in attempts:
                if attempt.value is value:
                    attempt.is_checked = True
            if step.cell:
                attempt = self.examiner.attempt(question, value, Given.TO_A_CHECK, step)
                attempt.is_checked = True
                attempts.append(attempt)


def _figures_in(shown: list[Any]) -> list[Any]:
    """Put the numbers in each printed sentence in its place. Other text may itself be an answer."""
    figures = []
    for value in shown:
        numbers = numbers_in(value[:_LONGEST_TEXT]) if isinstance(value, str) else []
        figures += numbers or [value]
    return figures


def _failure(step: Step, error: BaseException) -> Outcome:
    """An error in the student's code makes an answer wrong, unless it leaves it blank."""
    kind = type(error).__name__
    fault = f"{step.description} stopped with {kind}: {str(error)[:300].rstrip('.')}."
    wrong = Outcome("wrong", fault, cause=f"The code stopped with {kind}.", fault=fault)
    return left_blank.for_an_error(step, error, fault) or wrong
