"""esteach exam, as an instructor uses it."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import outside
import pytest
from exam_example import example_file

from esteach_kit.commands.cli import main


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def exam(words):
    return main(["exam", *shlex.split(words)])


def pages(folder):
    return {path.name: path.read_text("utf-8") for path in Path(folder).glob("*.html")}


def titles(page):
    return re.findall(r"<h2><span>(.*?)</span>", page)


def test_it_writes_a_paper_and_a_key_for_each_version(capsys):
    assert exam("term/midterm --lessons 6 1 2 1 --versions 4 --seed 7 --title 'Ops 301'") == 0
    written = pages("term/midterm")
    assert set(written) == {f"{kind}-{n}.html" for kind in ("paper", "key") for n in range(1, 5)}
    assert len({tuple(titles(page)) for page in written.values()}) == 1
    assert " ".join(re.findall(r"lesson (\d+)<", written["key-1.html"])) == "01 01 01 02 02 06 06"
    assert "<h1>Ops 301</h1>" in written["paper-3.html"]
    assert "could guess the seed 7" in capsys.readouterr().out
    assert [path.name for path in Path("term").iterdir()] == ["midterm"]


def test_a_secret_seed_is_recorded_beside_the_keys_and_makes_the_exam_again(monkeypatch, capsys):
    for folder in ("first", "second"):
        assert exam(f"{folder} --lessons 1 2 --versions 2 --per-lesson 1") == 0
    first = pages("first")
    assert len(titles(first["paper-1.html"])) == 2 and first != pages("second")
    note = Path("first/seed.txt").read_text()
    seed = note.split()[1]
    assert len(seed) > 20 and seed not in "".join(first.values()) + capsys.readouterr().out
    monkeypatch.chdir("first")
    assert exam(note.splitlines()[-1].removeprefix("esteach exam")) == 0
    assert pages("again") == first


def test_the_front_gives_the_time_and_the_instructors_own_lines():
    exam("quiz --pick 1b --minutes 20 --instructions 'Closed book.' --instructions 'Pens\nonly'")
    front = pages("quiz")["paper-1.html"].split("<section>")[0]
    assert "Time allowed: 20 minutes" in front and "calculator" not in front
    assert "<p>Closed book.</p>\n<p>Pens</p>\n<p>only</p>" in front


@pytest.mark.skipif(os.name == "nt", reason="It needs a POSIX shell.")
@pytest.mark.parametrize("text", ["Zoë's R&D; part 2", '"Costs" in $US, `id`! 5%\\', "-x\ny"])
def test_the_command_in_seed_txt_makes_the_same_front_in_a_shell(monkeypatch, text):
    front = [f"--title={text}", f"--instructions={text}", "--instructions=Pens", "--minutes=50"]
    assert main(["exam", "first", "--pick", "2b", "1a", *front]) == 0
    command = Path("first/seed.txt").read_text("utf-8").splitlines()[-1]
    list_the_words = f'esteach() {{ printf "%s\\n" "$@"; }}; {command}'
    words = subprocess.check_output(["sh", "-c", list_the_words])
    first = pages("first")
    monkeypatch.chdir("first")
    assert main(words.decode().splitlines()) == 0
    assert pages("again") == first


def listed(capsys):
    """The names of the questions printed, each with whether it is on the practice paper."""
    lines = [line for line in capsys.readouterr().out.splitlines() if " pt " in line]
    return [(line.split()[0], "practice paper" in line) for line in lines]


def test_the_list_says_which_questions_are_on_the_practice_paper(capsys):
    assert exam("--list --lessons 2") == 0
    assert listed(capsys) == [("02a_two_years", True), ("02b_room_to_grow", False)]
    assert list(Path().iterdir()) == []


def test_questions_are_picked_by_name_and_join_the_lessons(capsys):
    assert exam("picked --pick 13b 1B 01b_two_forecasts.toml") == 0
    assert listed(capsys) == [("01b_two_forecasts", False), ("13b_how_much_to_stock", True)]
    assert titles(pages("picked")["paper-1.html"])[1] == "2. How much to stock"
    assert exam("both --lessons 3 --per-lesson 1 --pick 1c") == 0
    assert [name[:2] for name, _ in listed(capsys)] == ["01", "03"]


def test_a_renamed_copy_of_a_practice_question_is_still_pointed_out(capsys):
    exam("draft --pick 1a")
    Path("draft/questions/01a_three_months.toml").rename("draft/questions/coffee_2.toml")
    example_file(Path("draft/questions")).rename("draft/questions/coffee_1.toml")
    capsys.readouterr()
    exam("--list --questions draft/questions")
    assert listed(capsys) == [("coffee_1", False), ("coffee_2", True)]
    assert exam("quiz --questions draft/questions --pick coffee") == 2
    assert "could be coffee_1 or coffee_2" in capsys.readouterr().err


def test_the_seed_picks_the_questions():
    exam("draft --lessons 2")
    for seed in range(8):
        exam(f"exam-{seed} --questions draft/questions --per-lesson 1 --seed {seed}")
    assert len({titles(pages(f"exam-{seed}")["key-1.html"])[0] for seed in range(8)}) == 2


def test_an_instructors_own_question_joins_a_copy_of_ours():
    exam("draft --lessons 2")
    example_file(Path("draft/questions"))
    assert exam("all --questions draft/questions") == 0
    assert exam("one --questions draft/questions --lessons 1") == 0
    assert len(titles(pages("all")["paper-1.html"])) == 3
    assert titles(pages("one")["paper-1.html"]) == ["1. Next week&#39;s coffee"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "Say which lessons"),
        ("--lessons 1 14", "no questions for lesson 14. Choose among 1 2 3"),
        ("--lessons 1 --versions 0", "--versions must be"),
        ("--lessons 1 --per-lesson 0", "--per-lesson must be"),
        ("--lessons 1 --minutes 0", "--minutes must be"),
        ("--pick 1a 1", "no question 1. To see their names, add --list"),
        ("--pick 1a --per-lesson 1", "--per-lesson draws from --lessons"),
        ("--questions faulty", "coffee.toml: lesson is missing"),
    ],
)
def test_bad_input_gets_one_line_and_writes_nothing(capsys, words, message):
    example_file(Path("faulty"), {"lesson = 1": ""})
    assert exam(f"midterm {words}") == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line and not Path("midterm").exists()


def test_a_folder_must_be_named(capsys):
    assert exam("--lessons 1") == 2
    assert "Name a new folder" in capsys.readouterr().err


def test_nothing_is_overwritten(capsys):
    assert exam(". --lessons 1") == 2
    Path("midterm").mkdir()
    assert exam("midterm --lessons 1") == 0
    before = pages("midterm")
    for folder in ("midterm", "midterm/key-1.html"):
        assert exam(f"{folder} --lessons 2") == 2
    assert pages("midterm") == before
    assert capsys.readouterr().err.count("Name a new folder") == 3


@pytest.mark.parametrize("trouble", [OSError(28, "No space left"), KeyboardInterrupt()])
def test_an_exam_that_is_cut_short_leaves_nothing(monkeypatch, trouble):
    write = Path.write_bytes

    def fail_at_the_second_key(path, content):
        if path.name == "key-2.html":
            raise trouble
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", fail_at_the_second_key)
    assert exam("midterm --lessons 1 --versions 2") in (2, 130)
    assert list(Path().iterdir()) == []


def test_git_sees_nothing_of_an_exam_in_any_repository():
    git = outside.program("git")
    subprocess.run([git, "init", "--quiet"], check=True)
    exam("a/deep/midterm --lessons 1")
    Path("notes.txt").touch()
    assert subprocess.check_output([git, "status", "--short"], text=True) == "?? notes.txt\n"
