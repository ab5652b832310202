"""Lay a submission onto its handout, to see which cell is which, and what the student added.

A cell is known by nbgrader's label, by its id or by its text, so any two of them may be lost.
"""

import re
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

from esteach_kit.marking.assignment import Assignment
from esteach_kit.marking.exercise_source import WRITTEN_PROMPT, cells_with_role, role, student_copy
from esteach_kit.marking.handouts import OPENING_CALL, class_copy
from esteach_kit.marking.number_text import numbers_in
from esteach_kit.marking.submissions import Cell, File, cells_of

SOLUTION_MARK = "### BEGIN SOLUTION"
_OPENS_A_SET = re.compile(r"""exercises\.(?:start|sign_in)\(\s*["'](\w+)""")


class SameSet(IntEnum):
    """Whether a notebook is the set that was assigned."""

    NO = 0
    PERHAPS = 1  # it has none of the handout's cells, but uses the names of the answers
    YES = 2


@dataclass(frozen=True)
class HandoutCell:
    """A cell as it was handed out."""

    cell: Cell
    role: str  # "setup", "data", "answer", "test", "written" or "other"
    question: int  # the written question's number is one more than the last

    @property
    def is_heading(self) -> bool:
        """Whether it opens a question, or another part of the set."""
        return self.role == "other" and self.cell.text.startswith("## ")


class Handout:
    """The handout of one assignment."""

    def __init__(self, assignment: Assignment) -> None:
        self.set_name = assignment.name
        questions = enumerate(assignment.key.questions, 1)
        self.answer_names = {number: question.answer for number, question in questions}
        self.cells = _handout_cells(assignment)

        self._by_label = {each.cell.label: each for each in self.cells if each.cell.label}
        self._by_id = {each.cell.id: each for each in self.cells if each.cell.id}
        self._by_text = {bare_code(each.cell.text): each for each in self.cells}
        self._by_text.pop("", None)

        # All that the course wrote. The solutions' comments are in it, but not the rubric.
        course_cells = class_copy(assignment).cells + student_copy(assignment.source).cells
        course_cells += cells_with_role(assignment.source, "answer")
        self._course_text = _one_line(" ".join(cell.source for cell in course_cells))

    def original_of(self, cell: Cell) -> HandoutCell | None:
        """Return the handout's cell that this is, or None if the student added it."""
        known = self._by_label.get(cell.label) or self._by_id.get(cell.id)
        return known or self._by_text.get(bare_code(cell.text))

    def has_code(self, text: str) -> bool:
        """Tell whether some cell was handed out with just this code in it."""
        return bare_code(text) in self._by_text

    def students_lines(self, text: str) -> str:
        """Leave out the lines that the course wrote."""
        lines = text.replace(WRITTEN_PROMPT, "").splitlines()
        return "\n".join(line for line in lines if _one_line(line) not in self._course_text)

    @cached_property
    def numbers_in_questions(self) -> set[float]:
        """Every number in the handout's prose."""
        prose = [each.cell.text for each in self.cells if each.cell.kind == "markdown"]
        return set(numbers_in(" ".join(prose)))


def _handout_cells(assignment: Assignment) -> list[HandoutCell]:
    notebook = student_copy(assignment.source, "", assignment.key.series)
    cells = []
    question = 1
    for saved, cell in zip(notebook.cells, cells_of(notebook), strict=True):
        its_role = role(saved)
        if its_role == "other" and cell.kind == "code":
            its_role = "setup" if OPENING_CALL.search(cell.text) else "data"
        cells.append(HandoutCell(cell, its_role, question))
        if its_role == "test":
            question += 1
    return cells


@dataclass(frozen=True)
class LaidCell:
    """A cell as it was handed in, and where it lies on the handout."""

    cell: Cell
    number: int  # from the top, starting at 1
    original: HandoutCell | None  # None if the student added it
    under: int  # the question that it stands under

    @property
    def role(self) -> str:
        """The role of the handout's cell, or "added"."""
        return self.original.role if self.original else "added"

    @property
    def is_untouched(self) -> bool:
        """Whether it is as it was handed out, but for comments."""
        if self.original is None:
            return False
        return bare_code(self.cell.text) == bare_code(self.original.cell.text)


class LaidNotebook:
    """A submission, with each of its cells laid onto the handout."""

    def __init__(self, file: File, handout: Handout) -> None:
        self.file = file
        self.handout = handout
        self.cells: list[LaidCell] = []
        under = 0
        for number, cell in enumerate(file.cells, 1):
            original = handout.original_of(cell)
            if original and (original.is_heading or original.role != "other"):
                under = original.question
            self.cells.append(LaidCell(cell, number, original, under))

    @cached_property
    def same_set(self) -> SameSet:
        """Whether it is the assigned set, as far as its content tells."""
        sets_opened = _OPENS_A_SET.findall(self.file.code)
        texts = {_one_line(cell.text) for cell in self.file.cells}
        headings = {_one_line(each.cell.text) for each in self.handout.cells if each.is_heading}
        # Every set has one heading in common with the others: "How far you have got".
        if self.handout.set_name in sets_opened or len(texts & headings) > 1:
            return SameSet.YES
        names = self.handout.answer_names.values()
        if not sets_opened and any(sets_name(self.file.code, name) for name in names):
            return SameSet.PERHAPS
        return SameSet.NO

    @property
    def is_worked_in(self) -> bool:
        """Whether it is a student's work, and not a handout as it came or the instructor's copy."""
        if SOLUTION_MARK in self.file.code:
            return False
        codes = [bare_code(cell.text) for cell in self._students_code_cells()]
        return any(code and not code.startswith("student_id") for code in codes)

    @property
    def is_practice_copy(self) -> bool:
        """Whether it opens the set as someone does who is studying alone."""
        return bool(
            re.search(rf"""start\(\s*["']{self.handout.set_name}["']\s*\)""", self.file.code)
        )

    def cells_naming(self, question: int) -> list[Cell]:
        """Return the student's cells that give a question's answer its name."""
        name = self.handout.answer_names[question]
        cells = self._students_code_cells()
        return [cell for cell in cells if sets_name(re.sub(r"= *\.\.\.", "", cell.text), name)]

    def was_checked_last(self, question: int, check: Cell) -> bool:
        """Tell whether every cell that names a question's answer was last run before this check."""
        return all(0 < cell.run_count <= check.run_count for cell in self.cells_naming(question))

    def words_under(self, question: int) -> list[str]:
        """Return the lines of prose, and the comments, that the student put under a question."""
        lines = []
        for laid in self.cells:
            if laid.under == question:
                text = laid.cell.text
                if laid.cell.kind == "code":
                    text = "\n".join(re.findall(r"#+ ?(.*)", with_bare_opening(text)))
                lines += self.handout.students_lines(text).splitlines()
        return lines

    def typed_under(self, question: int) -> str:
        """Return the lines under a question that were not handed out, and do not call `work`."""
        lines = []
        for laid in self.cells:
            if laid.under == question and laid.role in ("answer", "added"):
                handed_out = laid.original.cell.text.splitlines() if laid.original else []
                lines += [line for line in laid.cell.text.splitlines() if line not in handed_out]
        return _one_line(" ".join(line for line in lines if not line.startswith("work.")))

    def work_on(self, question: int) -> str:
        """Return what the student typed for a question, for someone who marks it by hand."""
        name = self.handout.answer_names[question]
        texts = []
        for laid in self.cells:
            is_under_it = laid.under == question and laid.role in ("answer", "added")
            names_it = laid.cell.kind == "code" and sets_name(laid.cell.text, name)
            if is_under_it or names_it:
                texts.append(laid.cell.text)
        return "\n\n".join(texts).strip()

    def _students_code_cells(self) -> list[Cell]:
        code_cells = [cell for cell in self.file.cells if cell.kind == "code"]
        return [cell for cell in code_cells if not self.handout.has_code(cell.text)]


def with_bare_opening(code: str) -> str:
    """Empty the call that opens the set. The runner supplies the student's series regardless."""
    return OPENING_CALL.sub("es.exercises.start()", code)


def bare_code(text: str) -> str:
    """Reduce a cell to what stays the same in every handout and under any editor."""
    lines = [line.rstrip() for line in text.splitlines() if not line.lstrip().startswith("# ")]
    return with_bare_opening("\n".join(line for line in lines if line))


def sets_name(code: str, name: str) -> bool:
    """Tell whether a line of `code` gives `name` a value, or defines it as a function."""
    return bool(re.search(rf"^\s*(def +{name}\b|{name} *=)", code, re.M))


def _one_line(text: str) -> str:
    return " ".join(text.split())
