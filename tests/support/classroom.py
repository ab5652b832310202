"""Made-up students, and the things that they do to a handout."""

import base64
import csv
import io

import nbformat
from outside import ROOT
from PIL import Image

from esteach_kit.checker.key import load_key
from esteach_kit.commands.cli import main
from esteach_kit.marking.assignment import NEWEST_RULES, Assignment
from esteach_kit.marking.exercise_source import role, student_copy
from esteach_kit.marking.marker import Marker
from esteach_kit.marking.owners import Upload
from esteach_kit.marking.result_cache import ResultCache
from esteach_kit.marking.roster import Student
from esteach_kit.marking.submissions import File, cells_of

SET = "01_simple_smoothing"
SOURCES = ROOT / "exercises" / "instructor"
SETS = sorted(path.stem for path in SOURCES.glob("*.ipynb"))
KEY = load_key(SET)
SOLUTIONS = [question.solution for question in KEY.questions]
code, markdown = nbformat.v4.new_code_cell, nbformat.v4.new_markdown_cell


def assign(home, rows, name=SET, encoding="utf-8"):
    """Make home/week1 from a roster's rows, and an empty home/inbox."""
    with (home / "roster.csv").open("w", encoding=encoding, newline="") as file:
        csv.writer(file).writerows(rows)
    arguments = SOURCES / f"{name}.ipynb", home / "roster.csv", home / "week1"
    assert main(["assign", *map(str, arguments)]) == 0
    (home / "inbox").mkdir(exist_ok=True)


def mark(home, *options):
    """Mark home/inbox, and return the folder of marks."""
    assert main(["mark", str(home / "week1"), str(home / "inbox"), *options]) == 0
    return max(home.glob("week1/marks-*"), key=lambda path: int(path.name[6:]))


def marks(folder):
    with (folder / "marks.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["id"]: row for row in csv.DictReader(file)}


def handout(home, student_id):
    return nbformat.read(home / "week1" / "handouts" / f"{SET}_{student_id}.ipynb", 4)


def signed_in(home, typed):
    notebook = nbformat.read(home / "week1" / f"{SET}_assignment.ipynb", 4)
    next(c for c in notebook.cells if c.id == "your-id").source = f"student_id = {typed!r}"
    return notebook


def answered(notebook, codes=SOLUTIONS, written=None):
    for cell, text in zip([c for c in notebook.cells if role(c) == "answer"], codes, strict=True):
        cell.source = text
    if written:
        labelled(notebook, "written").source = written
    return notebook


def labelled(notebook, label):
    return next(
        c for c in notebook.cells if c.metadata.get("nbgrader", {}).get("grade_id") == label
    )


def insert(notebook, label, *cells):
    """Add cells just after the one with this label."""
    place = notebook.cells.index(labelled(notebook, label)) + 1
    notebook.cells[place:place] = cells


def delete(notebook, *labels):
    for label in labels:
        notebook.cells.remove(labelled(notebook, label))


def hand_in(home, name, notebook):
    path = home / "inbox" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(nbformat.v4.writes(notebook), encoding="utf-8")
    return path


def drop_metadata(notebook):
    for number, cell in enumerate(notebook.cells):
        cell.metadata, cell.id = {}, f"new-{number}"


def in_memory(name, tmp_path, rules=NEWEST_RULES):
    """Return an assignment for one student, who has the set's own series, and its marker."""
    who = Student("s1", "", [], load_key(name).series)
    assignment = Assignment(nbformat.read(SOURCES / f"{name}.ipynb", 4), [who], "", rules)
    marker = Marker(assignment, ResultCache(tmp_path, seconds=30))

    def result_of(notebook):
        return marker.mark(who, [Upload(File(("work",), 0, cells_of(notebook)))])

    return assignment, result_of


def solved_but_for(name, answers, tmp_path, added=(), rules=NEWEST_RULES):
    """Mark a set that is solved but for these answers. Added cells go under the first of them."""
    assignment, result_of = in_memory(name, tmp_path, rules)
    solutions = dict(enumerate((question.solution for question in assignment.key.questions), 1))
    notebook = answered(student_copy(assignment.source), (solutions | answers).values())
    insert(notebook, f"question_{min(answers)}", *added)
    return result_of(notebook)


def marks_in(result):
    """Write a student's marks as one word, such as 23-022, with - for a blank."""
    return "".join(str(result.points.get(column, "-")) for column in result.outcomes)


def picture(kind="PNG", size=(30, 20), **options):
    """Return a red rectangle in base 64, as a notebook holds a pasted picture."""
    file = io.BytesIO()
    Image.new("RGB", size, "red").save(file, kind, **options)
    return base64.b64encode(file.getvalue()).decode()
