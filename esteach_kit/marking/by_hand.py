"""Marks and comments that the instructor typed, which are kept from one marking to the next.

They come from the marking page's saved files, or from any earlier marks.csv or copy of one. What
each held when last read is remembered, so that only an edit counts, and the latest edit wins.

Later releases must go on reading both of these:

written-marks.json  `assignment`, its fingerprint; the time `saved`; and `typed`.
by-hand.json        The fields of `Ledger`.

`typed` goes by ID and then by column. Its `written_ticks` has a 1 or a 0 for each criterion.
"""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from esteach_kit.marking import left_blank
from esteach_kit.marking.assignment import Assignment, save_json
from esteach_kit.marking.marks_table import (
    WORKED_OUT_COLUMNS,
    WRITTEN_COLUMNS,
    Cells,
    read_marks_table,
)
from esteach_kit.marking.results import Result
from esteach_kit.marking.rubric import rubric_of


@dataclass
class Ledger:
    """What by-hand.json holds. The fields' names are its format, so they cannot change."""

    typed: Cells = field(default_factory=dict)  # the marks, ticks and comments themselves
    seen: dict[str, Cells] = field(default_factory=dict)  # what each file held when last read
    answers: dict[str, str] = field(default_factory=dict)  # the written answer that was marked
    shown: dict[str, str] = field(default_factory=dict)  # the written answer on the latest page
    automatic: Cells = field(default_factory=dict)  # the latest automatic marks
    over: Cells = field(default_factory=dict)  # the automatic mark that each was typed over


def open_ledger(folder: Path) -> Ledger:
    """Read the assignment's by-hand.json, or start one."""
    path = folder / "by-hand.json"
    if not path.exists():
        return Ledger()
    try:
        return Ledger(**json.loads(path.read_text(encoding="utf-8")))
    except (ValueError, TypeError) as error:
        raise ValueError(
            f"{path} is damaged. Move it away, and your marks will be read again from marks.csv."
        ) from error


def close_ledger(ledger: Ledger, folder: Path, table: Path, assignment: Assignment) -> None:
    """Store it, with the new marks.csv as it was written, so that edits to that will show."""
    ledger.seen[table.relative_to(folder).as_posix()] = read_marks_table(table, assignment)
    save_json(folder / "by-hand.json", asdict(ledger))


# Taking in what has been typed since the last marking


def take_in_edits(ledger: Ledger, folder: Path, assignment: Assignment) -> list[str]:
    """Add each file's edits to the ledger, oldest file first. Return lines for the report."""
    tables = [path for path in folder.glob("marks-*/*") if _is_a_marks_table(path)]
    files = tables + list(folder.glob("written-marks*.json"))
    seen_before = dict(ledger.seen)
    report = []
    for path in sorted(files, key=lambda path: path.stat().st_mtime):
        name = path.relative_to(folder).as_posix()
        try:
            if path.suffix == ".json":
                edits = _edits_from_the_page(path, ledger, assignment)
            else:
                table = read_marks_table(path, assignment)
                copied_from = seen_before.get(f"{path.parent.name}/marks.csv")
                edits = _edits_to_a_table(table, ledger.seen.get(name), copied_from)
                ledger.seen[name] = table
        except (ValueError, OSError) as error:
            report.append(f"{name}: no marks were taken from it. {error}")
            continue
        for student_id, cells in edits.items():
            problems = _record(student_id, cells, ledger, assignment)
            report += [f"{name}: {problem}" for problem in problems]
    return report


def _is_a_marks_table(path: Path) -> bool:
    """Excel keeps a file that starts with ~$ beside a workbook that is open."""
    is_something_else = path.name.startswith(("canvas", "moodle", "~$", "."))
    return path.suffix.lower() in (".csv", ".xlsx", ".xls", ".ods") and not is_something_else


def _edits_from_the_page(path: Path, ledger: Ledger, assignment: Assignment) -> Cells:
    """Each saving from the page is read once, whatever its file is called."""
    edits: Cells = {}
    try:
        saved = json.loads(path.read_text(encoding="utf-8"))
        fingerprint = saved["assignment"]
        saving = f"the page, at {saved['saved']}"
        for student_id, cells in saved["typed"].items():
            edits[student_id] = {column: str(value) for column, value in cells.items()}
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise ValueError("It is damaged. Save it again from the page.") from error
    if fingerprint != assignment.fingerprint:
        raise ValueError("It is from another assignment's page.")
    if saving in ledger.seen:
        return {}
    ledger.seen[saving] = {}
    return edits


def _edits_to_a_table(table: Cells, last_read: Cells | None, copied_from: Cells | None) -> Cells:
    """Compare a table with itself as last read or, if it is a new copy, with its original."""
    earlier = last_read or copied_from or {}
    edits: Cells = {}
    for student_id, row in table.items():
        earlier_row = earlier.get(student_id, {})
        for column, text in row.items():
            # With nothing to compare it with, an automatic mark cannot be told from a typed one.
            if column not in earlier_row and column not in WRITTEN_COLUMNS:
                continue
            if _as_excel_keeps_it(text) == _as_excel_keeps_it(earlier_row.get(column, "")):
                continue
            # A cell that is empty in a new copy may have been filled in since the copy was made.
            can_be_erased = bool(last_read) and column not in WORKED_OUT_COLUMNS
            if text or can_be_erased:
                edits.setdefault(student_id, {})[column] = text
    return edits


def _as_excel_keeps_it(text: str) -> str:
    """Leave out what saving in Excel can change: decimal commas, and the ends of lines."""
    return " ".join(text.replace(",", ".").split())


def _record(
    student_id: str, cells: dict[str, str], ledger: Ledger, assignment: Assignment
) -> list[str]:
    """Keep one student's edits, with what they were typed for. Return any problems."""
    problems = []
    students = {student.id: student for student in assignment.students}
    if student_id not in students:
        problems.append(f"the marks for {student_id!r} match no student.")
    for column, text in cells.items():
        if column in WORKED_OUT_COLUMNS:
            problems.append(
                f"the {column} of {students.get(student_id, student_id)} was changed to {text!r}, "
                "which is not carried forward. Type under a question, written_mark or "
                "written_comment."
            )
            continue
        ledger.typed.setdefault(student_id, {})[column] = text
        if column in assignment.worth:
            automatic = ledger.automatic.get(student_id, {}).get(column, "")
            ledger.over.setdefault(student_id, {})[column] = automatic
        if column == "written_mark" and student_id in ledger.shown:
            ledger.answers[student_id] = ledger.shown[student_id]
    return problems


# Adding it to the results


def add_typed_marks(result: Result, ledger: Ledger, assignment: Assignment) -> None:
    """Give a result its written mark, ticks and comment, and any marks typed for its questions."""
    student_id = result.student.id
    typed = ledger.typed.get(student_id, {})
    ledger.automatic[student_id] = {column: f"{mark:g}" for column, mark in result.points.items()}

    for column, worth in assignment.worth.items():
        mark = _typed_mark(result, typed, column, worth)
        if mark is not None:
            if not result.outcomes:
                result.outcomes = dict.fromkeys(assignment.worth, left_blank.for_no_file())
            _mark_question(result, column, mark, ledger.over.get(student_id, {}).get(column, ""))

    result.written_mark = _typed_mark(result, typed, "written_mark", assignment.written_worth)
    result.comment = typed.get("written_comment", "")
    ticks = typed.get("written_ticks", "")  # such as 1011, for all but the second criterion
    if len(ticks) == len(rubric_of(assignment).criteria):
        result.ticks = [tick == "1" for tick in ticks]

    if result.outcomes:
        answer = result.written.as_typed
        ledger.shown[student_id] = answer
        if result.written_mark is not None and ledger.answers.get(student_id, answer) != answer:
            result.notes.append("The written answer has changed since you marked it.")


def _typed_mark(result: Result, typed: dict[str, str], column: str, worth: float) -> float | None:
    """Return the mark that was typed in a column. If it is no mark, say so in the notes."""
    text = typed.get(column, "")
    if not text:
        return None
    try:
        mark = float(text.replace(",", "."))
        if 0 <= mark <= worth:
            return mark
    except ValueError:
        pass
    result.notes.append(f"Your {column}, {text!r}, is not from 0 to {worth}. Correct it.")
    return None


def _mark_question(result: Result, column: str, mark: float, typed_over: str) -> None:
    """A typed mark stands until the automatic one changes, as it does when the work is mended."""
    automatic = result.points.get(column)
    if automatic == mark:
        return
    if automatic is not None:
        yours = f"Your {column}, {mark:g},"
        # A blank can become a 0 with a newer marker, which is no reason to undo a person's mark.
        was_blank_and_is_less = not typed_over and automatic < mark
        if typed_over != f"{automatic:g}" and not was_blank_and_is_less:
            result.notes.append(
                f"{yours} is set aside: the work now earns {automatic:g}. "
                "Type yours again to keep it."
            )
            return
        result.notes.append(f"{yours} replaces the automatic {automatic:g}.")
    result.points[column] = mark
    result.marked_by_hand.add(column)
