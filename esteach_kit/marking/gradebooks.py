"""The files that Canvas and Moodle import, and what to do there before importing them.

The rules are those of Canvas's gradebook_importer.rb, process_gradebook_upload.js,
content_zipper.rb and assignment.rb, and of Moodle's importgradeslib.php and importziplib.php.
"""

import io
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import PurePath

import nbformat

from esteach_kit.marking.assignment import Assignment
from esteach_kit.marking.csv_tables import as_csv
from esteach_kit.marking.pages import feedback_page, feedback_text
from esteach_kit.marking.results import Result
from esteach_kit.marking.senders import ANONYMOUS_CANVAS, CANVAS, MOODLE, Sender


@dataclass
class Gradebooks:
    """The grades that are ready to upload, and the files that carry them."""

    grades: dict[str, float]  # by ID
    out_of: float
    files: dict[str, bytes] = field(default_factory=dict)
    left_out: list[str] = field(default_factory=list)  # for the report: who is not in which file
    advice: list[str] = field(default_factory=list)  # what to do before uploading


def gradebooks_for(assignment: Assignment, results: list[Result]) -> Gradebooks:
    """Make each file for upload. Canvas's gradebook needs nothing but the roster."""
    books = _grades(assignment, results)
    ready = [result for result in results if result.student.id in books.grades]
    not_ready = [result for result in results if result.student.id not in books.grades]
    waiting = [result for result in not_ready if result.outcomes]
    absent = [result for result in not_ready if not result.outcomes]
    _leave_out(books, waiting, "every upload, until you give the missing marks")
    _leave_out(books, absent, "every upload, with nothing handed in")

    systems = {result.sender.system for result in results if result.sender}
    books.files["canvas.csv"] = _canvas_gradebook(assignment.title, ready, books)
    if MOODLE not in systems:
        books.advice.append(
            f"Before you import canvas.csv, set the assignment's points in Canvas to "
            f"{books.out_of:g}. Canvas takes them from a file only for a new assignment."
        )
    if ANONYMOUS_CANVAS in systems:
        books.advice.append(
            "This download is anonymous. Canvas refuses imported grades until you have posted the "
            "assignment's grades, which ends the anonymity."
        )
    if systems & {CANVAS, ANONYMOUS_CANVAS}:
        _add_canvas_feedback(books, assignment, ready)
    if any(map(_participant_number, results)):
        _add_moodle(books, assignment, ready)
    return books


def _grades(assignment: Assignment, results: list[Result]) -> Gradebooks:
    """The written question counts once anyone has a mark for it.

    A blank would count as 0 in a total, so a student who has one gets no grade.
    """
    if any(result.written_mark is not None for result in results):
        totals = {each.student.id: each.total for each in results if each.total is not None}
        return Gradebooks(totals, assignment.total_worth)
    sums = {each.student.id: sum(each.points.values()) for each in results if each.has_no_blanks}
    return Gradebooks(sums, assignment.automatic_worth)


def _leave_out(books: Gradebooks, results: list[Result], of_what: str) -> None:
    if results:
        students = "; ".join(str(result.student) for result in results)
        books.left_out.append(f"Left out of {of_what}: {students}.")


def _sender_in(system: str, result: Result) -> Sender | None:
    sender = result.sender
    return sender if sender and sender.system == system else None


def _canvas_gradebook(title: str, ready: list[Result], books: Gradebooks) -> bytes:
    """Canvas erases a grade whose cell is empty, which is why the unmarked have no row."""
    rows: list[list[object]] = [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", title],
        ["    Points Possible", "", "", "", "", books.out_of],
    ]
    for result in ready:
        student = result.student
        sender = _sender_in(CANVAS, result)
        # Any number in the ID column is taken for Canvas's own, so a school's must not go there.
        canvas_id = student.gradebook.get("ID") or (sender.code if sender else "")
        user_id = student.gradebook.get("SIS User ID", student.id)
        login_id = student.gradebook.get("SIS Login ID", student.id)
        name = student.name or student.id
        rows.append([name, canvas_id, user_id, login_id, "", books.grades[student.id]])
    return as_csv(rows, "utf-8")


def _add_canvas_feedback(books: Gradebooks, assignment: Assignment, ready: list[Result]) -> None:
    """Canvas finds the student and the submission by the two numbers in each file's name."""
    feedback = {}
    unnumbered = []
    for result in ready:
        sender = _sender_in(CANVAS, result)
        if sender:
            feedback[sender.upload_name] = _feedback_like(sender.upload_name, assignment, result)
        else:
            unnumbered.append(result)
    if feedback:
        books.files["canvas-feedback.zip"] = _zipped(feedback)
    why = "as their files lack Canvas's numbers. Send them their pages from feedback/"
    _leave_out(books, unnumbered, f"canvas-feedback.zip, {why}")


def _feedback_like(upload_name: str, assignment: Assignment, result: Result) -> str | bytes:
    """Canvas shows it under the name of the file that was handed in, so it must be of that kind."""
    kind = PurePath(upload_name).suffix.lower()
    if kind == ".zip":
        return _zipped({"feedback.html": feedback_page(assignment, result)})
    if kind == ".html":
        return feedback_page(assignment, result)
    text = feedback_text(assignment, result)
    if kind == ".ipynb":
        return nbformat.writes(nbformat.v4.new_notebook(cells=[nbformat.v4.new_raw_cell(text)]))
    return text


def _add_moodle(books: Gradebooks, assignment: Assignment, ready: list[Result]) -> None:
    # Moodle keeps a grade that was changed there after the time in the last column.
    now = datetime.now().astimezone().isoformat(timespec="seconds")
    headings = ["Identifier", "Full name", "Grade", "Maximum grade", "Last modified (grade)"]
    rows = []
    feedback = {}
    unnumbered = []
    for result in ready:
        number = _participant_number(result)
        if not number:
            unnumbered.append(result)
            continue
        grade = books.grades[result.student.id]
        rows.append([f"Participant {number}", result.student.name, grade, books.out_of, now])
        name = f"Participant_{number}_assignsubmission_file_feedback.html"
        feedback[name] = feedback_page(assignment, result)
    if rows:
        books.files["moodle.csv"] = as_csv([headings, *rows], "utf-8")
        books.files["moodle-feedback.zip"] = _zipped(feedback)
        books.advice.append(
            f"Before you import moodle.csv, set the maximum grade in Moodle to {books.out_of:g}."
        )
    why = "as Moodle's number for them is not known. Enter their grades by hand"
    _leave_out(books, unnumbered, f"moodle.csv and moodle-feedback.zip, {why}")


def _participant_number(result: Result) -> str:
    """Moodle numbers a student afresh for each assignment, so its download knows best."""
    sender = _sender_in(MOODLE, result)
    return sender.code if sender else result.student.gradebook.get("Participant", "")


def _zipped(files: Mapping[str, str | bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()
