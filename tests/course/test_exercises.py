"""Every exercise set."""

import json
import pickle
import re
from functools import wraps
from itertools import islice

import nbformat
import numpy as np
import pytest
from make_exercises import products
from outside import ROOT
from pages import text_of

import esteach as es
from esteach_kit.checker import judging
from esteach_kit.checker.key import WORDS, each_worked, load_key, worked
from esteach_kit.checker.pools import series_for
from esteach_kit.marking.exercise_source import role
from esteach_kit.marking.suitable_series import members, unsound

SOURCES = sorted((ROOT / "exercises" / "instructor").glob("*.ipynb"))
each_set = pytest.mark.parametrize("path", SOURCES, ids=lambda path: path.stem)


@pytest.fixture
def each_fit_made_once(monkeypatch):
    """A question's slips mostly start from the same fit, so hand them the one already made."""
    made = {}

    def remembered(function):
        @wraps(function)
        def call(*arguments, **options):
            arguments = [getattr(argument, "__wrapped__", argument) for argument in arguments]
            given = pickle.dumps((function, arguments, options))
            if given not in made:
                made[given] = function(*arguments, **options)
            return made[given]

        return call

    slow = ["simple", "trend", "holt_winters", "seasonal_smoothing", "sobol_collins", "auto"]
    for name in [*slow, "backtest", "tune", "regression", "seasonal_adjust"]:
        monkeypatch.setattr(es, name, remembered(getattr(es, name)))


def cells_of(path):
    return nbformat.read(path, as_version=4).cells


def rubric_of(path):
    return next(cell.source for cell in cells_of(path) if role(cell) == "written")


def run_code(notebook):
    names = {}
    for cell in notebook.cells:
        if cell.cell_type == "code":
            exec(cell.source, names)


def test_each_lesson_has_a_set_and_each_usual_mistake_is_used():
    lessons = sorted(path.name for path in (ROOT / "notebooks").glob("*.ipynb"))
    with_sets = [name for name in lessons if name[:2] not in ("00", "14")]
    assert [path.name for path in SOURCES] == [*with_sets, "spreadsheet_detective.ipynb"]
    questions = [q for path in SOURCES for q in load_key(path.stem).questions]
    planted = [m for q in questions for m in q.mistakes + q.slips]
    assert set(WORDS["usual"]) <= {text for *_, text in planted + WORDS["rewrites"]}
    for pattern, *_ in WORDS["rewrites"]:
        assert any(re.search(pattern, q.solution) for q in questions), pattern


@each_set
def test_the_student_copy_and_the_key_are_not_stale(path):
    for target, text in products(path).items():
        stored = json.loads(target.read_text(encoding="utf-8"))
        assert stored == json.loads(text), f"{target.name} is stale. Run: python run.py refresh"


@each_set
def test_the_solutions_pass_and_a_blank_copy_gets_only_gentle_words(path, capsys):
    source = nbformat.read(path, as_version=4)
    roles = [role(cell) for cell in source.cells]
    assert roles.count("test") >= 5 and roles.count("written") == 1
    run_code(source)
    everything = ", ".join(str(n + 1) for n in range(roles.count("test")))
    said = capsys.readouterr().out
    assert said.count("Correct.") == roles.count("test")
    assert said.endswith(f"Right: {everything}. Wrong: none. Not yet tried: none.\n")
    blank = nbformat.reads(products(path)[ROOT / "exercises" / path.name], as_version=4)
    run_code(blank)
    said = capsys.readouterr().out
    assert said.count("Not answered yet") == roles.count("test")
    assert said.endswith(f"Right: none. Wrong: none. Not yet tried: {everything}.\n")
    assert "(../docs/crib.md)" in blank.cells[0].source
    text = "".join(cell.source for cell in blank.cells)
    assert "SOLUTION" not in text and "_require" not in text
    assert not any(line in text for line in rubric_of(path).splitlines() if line)


@each_set
def test_the_written_question_has_four_criteria_of_one_point_each(path):
    (written,) = [cell for cell in cells_of(path) if role(cell) == "written"]
    items = re.findall(r"^(\d+)\. (.*)", written.source, flags=re.M)
    assert [number for number, _ in items] == ["1", "2", "3", "4"]
    assert written.metadata.nbgrader.points == 4
    for _, sentence in items:
        assert sentence.endswith(".") and ". " not in sentence and len(sentence.split()) <= 30


def test_the_skeletons_fade():
    given = []
    for path in SOURCES[:13]:
        cells = nbformat.read(ROOT / "exercises" / path.name, as_version=4).cells
        (function,) = [c.source for c in cells if role(c) == "answer" and c.source[:4] == "def "]
        given.append(function.count("\n"))
    assert given == sorted(given, reverse=True) and given[0] == 7 and given[-1] == 1


@each_set
def test_each_planted_mistake_draws_its_own_message(path, each_fit_made_once):
    key = load_key(path.stem)
    y = series_for(key.pool, key.series)
    for number, work in enumerate(each_worked(key, y), 1):
        question = work.question
        assert len(question.hints) >= 2 and question.mistakes
        with pytest.MonkeyPatch.context() as patch:
            # Every verdict makes the same slips again, and `work` remembers them.
            patch.setattr(judging, "worked_as_far_as", lambda *_, work=work: work)
            for change in question.mistakes + question.slips:
                right, wrong, text = change
                assert right in question.solution
                names = dict(work.names)
                exec(question.solution.replace(right, wrong), names)
                answer = names[question.answer]
                verdict = judging.judge(key, y, number, answer)
                if verdict.right:  # only a slip that makes no difference on this series
                    assert change in question.slips
                    assert answer == pytest.approx(work.answer, rel=1e-5)
                else:
                    assert WORDS["usual"].get(text, text) in verdict.cause, change


@pytest.mark.thorough
@each_set
def test_enough_series_suit_the_set_for_a_large_class(path, each_fit_made_once):
    key = load_key(path.stem)
    suited = (name for name in members(key.pool) if not unsound(key, name))
    assert len(list(islice(suited, 100))) == 100


@pytest.mark.parametrize("path", SOURCES[:-1], ids=lambda path: path.stem)
def test_the_example_in_each_function_question_is_true(path):
    ((call, result),) = re.findall(r"For example, `(.*?)` gives `(.*?)`", text_of(path))
    key = load_key(path.stem)
    function = worked(key, series_for(key.pool, key.series), 2).answer
    assert eval(call, {function.__name__: function}) == pytest.approx(eval(result))


def test_the_python_in_the_crib_gives_what_it_says():
    text, names = text_of(ROOT / "docs" / "crib.md"), {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", text, flags=re.S)), names)
    claims = re.findall(r"`([^`\n]+)` gives `([^`]+)`", text)
    rows = [line.split(" | ") for line in text.splitlines() if line.endswith("` |")]
    for _, _, *ways, result in rows:
        claims += [(way, result.strip("`| ")) for way in re.findall("`(.*?)`", "".join(ways))]
    assert len(claims) > 40
    for way, result in claims:
        assert np.array(eval(way, names), float).round(2).tolist() == eval(result), way
