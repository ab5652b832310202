"""A released seed gives the same numbers, and a stored exam folder makes its exam again."""

import html
import json
import re
import shlex
import shutil

import pytest
from outside import ROOT

from esteach_kit.commands.cli import main

STORED = ROOT / "tests" / "released" / "6c0a6c2"
EXAMS = json.loads((STORED / "exams.json").read_text(encoding="utf-8"))


def questions_of(page):
    return page.read_text(encoding="utf-8").split("<section>")[1:]


def without_tags(text):
    return html.unescape(re.sub("<.*?>", "", text))


def answers_in(question):
    """Each step's number and tolerance, and the number that each slip gives."""
    return " | ".join(map(without_tags, re.findall('<span class="number">(.*?)</span>', question)))


def numbers_in(question):
    numbers = re.findall(r"−?\d[\d,]*(?:\.\d+)?", without_tags(question))
    return [float(number.replace(",", "").replace("−", "-")) for number in numbers]


@pytest.mark.parametrize("options", EXAMS)
def test_a_released_seed_picks_the_same_questions_and_numbers(options, tmp_path):
    assert main(["exam", str(tmp_path), *options.split()]) == 0
    picked = sorted(path.name for path in (tmp_path / "questions").iterdir())
    assert picked == EXAMS[options]["questions"]
    for name, answers in EXAMS[options]["keys"].items():
        assert [answers_in(question) for question in questions_of(tmp_path / name)] == answers


def test_a_stored_folder_with_an_instructors_own_question_makes_its_exam_again(
    tmp_path, monkeypatch
):
    folder = shutil.copytree(STORED / "exam", tmp_path / "midterm")
    monkeypatch.chdir(folder)
    command = (folder / "seed.txt").read_text(encoding="utf-8").splitlines()[-1]
    assert main(shlex.split(command)[1:]) == 0
    for name in ("paper-1.html", "paper-2.html", "key-1.html", "key-2.html"):
        then = [numbers_in(question) for question in questions_of(folder / name)]
        now = [numbers_in(question) for question in questions_of(folder / "again" / name)]
        assert len(then) == 3 and now == then
