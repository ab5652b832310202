"""What a release promised: its questions, names, results and stored files all keep working.

Each folder here was recorded from the release whose commit names it. Add one at a release, and
never edit one.
"""

import inspect
import json
import re
import shutil
from functools import reduce

import nbformat
import numpy as np
import pandas as pd
import pytest
from classroom import mark, marks
from outside import ROOT
from pages import text_of

import esteach as es
from esteach_kit.checker.key import load_key, worked
from esteach_kit.commands.cli import main

RELEASED = ROOT / "tests" / "released"


def recorded(filename):
    """Gather one kind of record from every release that has it, as (name, record) test cases."""
    cases = []
    for path in sorted(RELEASED.glob(f"*/{filename}")):
        for name, record in json.loads(path.read_text(encoding="utf-8")).items():
            cases.append(pytest.param(name, record, id=f"{path.parent.name}-{name}"))
    return cases


@pytest.mark.parametrize(("name", "record"), recorded("answers.json"))
def test_no_question_has_moved(name, record):
    cells = nbformat.read(ROOT / "exercises" / f"{name}.ipynb", as_version=4).cells
    marks = [cell.metadata.nbgrader for cell in cells if "nbgrader" in cell.metadata]
    graded = [[m.grade_id, m.get("points")] for m in marks if m.grade or m.solution]
    assert graded == record["cells"]
    assert [question.answer for question in load_key(name).questions] == record["names"]
    own = next(iter(record["answers"]))
    assert es.exercises.start(name).series.equals(es.exercises.start(name, series=own).series)


@pytest.mark.parametrize(("name", "record"), recorded("answers.json"))
def test_no_answer_has_changed(name, record, capsys):
    for series, answers in record["answers"].items():
        work = es.exercises.start(name, student="s1", series=series)
        for number, released in enumerate(answers, 1):
            today = worked(load_key(name), work.series, number)[0]
            if isinstance(released, dict):
                for arguments, result in released["calls"]:
                    np.testing.assert_allclose(today(*arguments), result, rtol=1e-9, atol=1e-9)
                released = today
            elif isinstance(released, str):
                assert today == released
            else:
                np.testing.assert_allclose(today, released, rtol=1e-7, atol=1e-9)
            capsys.readouterr()
            work.check(number, released)
            assert f"Question {number}: Correct." in capsys.readouterr().out


@pytest.mark.parametrize(("name", "record"), recorded("names.json"))
def test_a_released_name_takes_what_it_took(name, record):
    *path, last = name.split(".")
    owner = reduce(getattr, path, es)
    assert hasattr(owner, last) or last in inspect.get_annotations(owner)
    if record is None:
        return
    now = [
        [p.name, p.kind.name, "required" if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(getattr(owner, last)).parameters.values()
    ]
    by_position = [p for p in record if p[1] == "POSITIONAL_OR_KEYWORD"]
    assert now[: len(by_position)] == by_position
    assert [p for p in record if p not in now] == []
    assert [p for p in now if p not in record and p[2] == "required"] == []


@pytest.mark.parametrize(("call", "record"), recorded("results.json"))
def test_a_released_call_gives_what_it_gave(call, record):
    np.testing.assert_allclose(np.asarray(eval(call), dtype=float), record, rtol=1e-6, atol=1e-8)


@pytest.mark.parametrize(("command", "flags"), recorded("flags.json"))
def test_a_released_command_keeps_its_flags(command, flags, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert set(flags) <= set(re.findall(r"-[\w-]+", capsys.readouterr().out))


@pytest.mark.parametrize(("line", "record"), recorded("commands.json"))
def test_a_named_method_gives_what_it_gave_in_a_terminal(line, record, tmp_path):
    file, *flags = line.split()
    output = tmp_path / "forecasts.csv"
    main(["forecast", str(ROOT / "tests" / "samples" / file), *flags, "--output", str(output)])
    np.testing.assert_allclose(pd.read_csv(output, index_col=0), record, rtol=1e-6, atol=1e-8)


each_marked_class = pytest.mark.parametrize(
    "release",
    sorted(path.parent for path in RELEASED.glob("*/marks.json")),
    ids=lambda release: release.name,
)


@each_marked_class
def test_a_stored_class_keeps_its_automatic_and_typed_marks(release, tmp_path):
    shutil.copytree(release / "class", tmp_path / "week1")
    shutil.move(tmp_path / "week1" / "submissions", tmp_path / "inbox")
    folder = mark(tmp_path)
    today = marks(folder)
    for student, row in json.loads(text_of(release / "marks.json")).items():
        assert {column: today[student][column] for column in row} == row
    for student, typed in json.loads(text_of(release / "class" / "by-hand.json"))["typed"].items():
        ticks = re.findall("[✓✗]", text_of(folder / "feedback" / f"{student}.html"))
        assert "".join(str(int(tick == "✓")) for tick in ticks) == typed.get("written_ticks", "")


@each_marked_class
def test_a_stored_class_handout_still_signs_a_student_in(release):
    notebook = nbformat.read(release / "class" / "submissions" / "s002.ipynb", as_version=4)
    names = {}
    for cell in notebook.cells:
        if cell.cell_type == "code" and "y" not in names:
            exec(cell.source, names)
    stored = json.loads(text_of(release / "class" / "assignment.json"))
    theirs = es.exercises.start(stored["set"], series=stored["students"][1]["series"])
    assert names["y"].equals(theirs.series)
