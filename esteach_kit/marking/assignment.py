"""The stored assignment, assignment.json. Later releases must go on opening it.

format     1
rules      The rules that it is marked by, as listed below. 1 if absent.
set        The exercise set's name.
students   Each with an `id`, a `name`, `aliases` and a `series`.
source     A copy of the instructor's notebook.
salt       For the digests in the class's handout. May be absent.
gradebook  Each ID's Canvas and Moodle codes. May be absent.

A release that knows of `rules` refuses an assignment with newer ones. A release from before them
opens it, marks it by the first rules, and drops `rules` if it runs `assign`.
"""

import hashlib
import json
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import nbformat

from esteach.saving import save
from esteach_kit.checker.key import Key, load_key
from esteach_kit.marking.exercise_source import cells_with_role, set_name
from esteach_kit.marking.roster import Student

FORMAT = 1
# An assignment is marked for good by the rules that it was made under.
FIRST_RULES = 1  # only the right number earns marks, wherever in the notebook it stands
SECOND_RULES = 2  # a slip that is carried on costs marks once, and the last answer counts
NEWEST_RULES = 3  # an answer that is near, but that no rounding gives, is blank and not right


@dataclass(frozen=True)
class Assignment:
    """One exercise set, given to one class."""

    source: Any  # a copy of the instructor's notebook, as it was when the set was assigned
    students: list[Student]
    salt: str  # makes the digests in the class's handout unlike any other class's
    rules: int = NEWEST_RULES

    @property
    def carries_slips(self) -> bool:
        """Whether a step that is right, but for an earlier slip, gets its marks."""
        return self.rules > FIRST_RULES

    @property
    def last_answer_counts(self) -> bool:
        """Whether a wrong answer replaces a right one that was given before it."""
        return self.rules > FIRST_RULES

    @property
    def near_is_right(self) -> bool:
        """Whether any answer within rounding's reach gets its marks, unless it is a known slip."""
        return self.rules <= SECOND_RULES

    @cached_property
    def name(self) -> str:
        """The name of the exercise set."""
        return set_name(self.source)

    @cached_property
    def key(self) -> Key:
        """The installed key of the set."""
        return load_key(self.name)

    @cached_property
    def title(self) -> str:
        """The heading that the notebook opens with."""
        first_line = self.source.cells[0].source.partition("\n")[0]
        return first_line.strip("# ") or self.name

    @cached_property
    def worth(self) -> dict[str, float]:
        """The points for each question that is marked automatically, by its column's name."""
        tests = [cell.metadata.nbgrader for cell in cells_with_role(self.source, "test")]
        return {test.grade_id: test.points for test in tests}

    @cached_property
    def question_titles(self) -> dict[str, str]:
        """The heading of each question, without its points, by its column's name."""
        prose = [cell.source for cell in self.source.cells if cell.cell_type == "markdown"]
        lines = "\n".join(prose).splitlines()
        titles = {}
        for number, column in enumerate(self.worth, 1):
            headings = [line for line in lines if line.startswith(f"## {number}.")]
            if headings:
                titles[column] = headings[0].removeprefix("## ").rsplit(" (", 1)[0]
            else:
                titles[column] = f"Question {number}"
        return titles

    @property
    def automatic_worth(self) -> float:
        """The points for all of the questions that are marked automatically."""
        return sum(self.worth.values())

    @cached_property
    def written_worth(self) -> float:
        """The points for the written answer."""
        cells = cells_with_role(self.source, "written")
        return sum(cell.metadata.nbgrader.points for cell in cells)

    @property
    def total_worth(self) -> float:
        """The points for everything."""
        return self.automatic_worth + self.written_worth

    @property
    def fingerprint(self) -> str:
        """A code by which one week's saved marks are told from another's."""
        first = self.students[0]
        return hashlib.sha256(f"{self.name}/{first.id}/{first.series}".encode()).hexdigest()[:12]


def open_assignment(folder: Path) -> Assignment:
    """Read the assignment that `assign` made in `folder`."""
    try:
        record = json.loads((folder / "assignment.json").read_text(encoding="utf-8"))
        rules = record.get("rules", FIRST_RULES)
        if record["format"] <= FORMAT and rules <= NEWEST_RULES:
            gradebook = record.get("gradebook", {})
            students = [
                Student(**stored, gradebook=gradebook.get(stored["id"], {}))
                for stored in record["students"]
            ]
            source = nbformat.from_dict(record["source"])
            return Assignment(source, students, record.get("salt", ""), rules)
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise ValueError(
            f"{folder} is not an assignment. Give the folder that assign made."
        ) from error
    raise ValueError(f"{folder} was made by a newer esteach. Upgrade to open it.")


def save_assignment(assignment: Assignment, folder: Path) -> None:
    """Write assignment.json. A student's record holds just the four fields of format 1."""
    students = [asdict(student) for student in assignment.students]
    record = {
        "format": FORMAT,
        "rules": assignment.rules,
        "set": assignment.name,
        "salt": assignment.salt,
        "gradebook": {student["id"]: student.pop("gradebook") for student in students},
        "students": students,
        "source": assignment.source,
    }
    save_json(folder / "assignment.json", record)


def save_json(path: Path, record: Any) -> None:
    """Write a record whole or not at all."""
    save(path, json.dumps(record, indent=1).encode(), ".json", overwrite=True)
