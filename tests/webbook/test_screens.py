"""The screens of a class view: those that every lesson gets, and those that it writes."""

import re
from collections import Counter

import nbformat
import pytest
import refresh
from nbformat import v4

from webbook import build, project
from webbook.board import BOARD
from webbook.plain_text import screens_as_text
from webbook.screens import slides_of

UNLIKE_THE_REST = ("00", "14")  # the tour of Jupyter, and the reader's own data
each_lesson = pytest.mark.parametrize("lesson", project.lessons(), ids=lambda path: path.stem)
POLL = """**Quick question.** Is it up?

<details><summary>A. Up</summary>

Yes. It rose.

</details>
<details><summary>B. Down</summary>

No. It rose.

</details>"""


@each_lesson
def test_every_question_of_the_lesson_has_one_screen(lesson):
    notebook = project.read_notebook(lesson)
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    slides = slides_of(notebook)
    kinds = Counter(slide.kind for slide in slides)
    assert slides[0].heading == project.title_of(lesson) and slides[0].words
    assert kinds["poll"] == prose.count("<summary>A. ")
    assert kinds["turn"] == prose.count("**Your turn.**")
    assert kinds["prediction"] == prose.count("**Before you "), "Start a paragraph with it"
    for slide in slides:
        assert "<!--" not in repr(slide) and "<details" not in slide.words
        if slide.output is not None:
            assert notebook.cells[slide.output].outputs
        if slide.kind == "poll":
            assert [option.is_right for option in slide.options].count(True) == 1
        if slide.kind == "turn":
            assert slide.answer and slide.check
        if slide.kind == "prediction":
            assert slide.answer or slide.output


@each_lesson
def test_a_lessons_screens_have_a_board_and_no_python(lesson):
    slides = slides_of(project.read_notebook(lesson))
    kinds = {slide.kind for slide in slides}
    assert "marked" in kinds, "Write its screens, as docs/book.md says"
    if lesson.name[:2] not in UNLIKE_THE_REST:
        assert any(BOARD.search(slide.words) for slide in slides) and "recap" in kinds
        assert [slide.heading for slide in slides if "```" in slide.words + slide.answer] == []


def lesson_with(on_the_prose=(), on_the_code=()):
    prose = f"# Sales\n\nHow many?\n\n{POLL}\n\n> sales = price × units\n\nThey rose.<!--true 1 -->"
    printed = [v4.new_output("stream", text="6")]
    cells = [
        v4.new_markdown_cell(prose, metadata={"screens": list(on_the_prose)}),
        v4.new_code_cell("print(2 * 3)", outputs=printed, metadata={"screens": list(on_the_code)}),
        v4.new_markdown_cell("## What to remember\n\n- Sell more."),
    ]
    return v4.new_notebook(cells=cells)


def test_a_lesson_with_no_marks_gets_its_opening_questions_and_recap():
    assert [slide.kind for slide in slides_of(lesson_with())] == ["decision", "poll", "recap"]


@pytest.mark.parametrize(
    "prose",
    ["# Only a title", "# T\n\n**Your turn.** Add.", "**Before you go:** a sum\n= 2", POLL[:30]],
)
def test_a_lesson_that_keeps_none_of_our_habits_still_has_a_class_view(prose):
    notebook = v4.new_notebook(cells=[v4.new_markdown_cell(prose)])
    assert screens_as_text(notebook).count("===== 1. ") == prose.count("**") // 2


def test_screens_keep_the_lessons_order_and_the_order_that_they_are_written_in():
    written = ["## First", "## Rule", "@ price × units", "## Last"]
    headings = [slide.heading for slide in slides_of(lesson_with(written, ["## Code"]))]
    assert headings[1:-1] == ["Quick question", "First", "Rule", "Last", "Code"]
    slides = slides_of(lesson_with(["## Ahead of it", "## The poll", "@ Is it up"]))
    assert [slide.heading for slide in slides[1:-1]] == ["Ahead of it", "The poll"]


def test_a_screen_that_quotes_a_question_takes_its_place():
    written = ["## Vote", "@ price × units", "@ Is it up => Are sales up?"]
    _, poll, _ = slides_of(lesson_with(written))
    assert re.split(r"\n+", poll.words) == ["> sales = price × units", "Are sales up?"]
    assert [option.words for option in poll.options] == ["A. Up", "B. Down"]


def test_the_text_labels_all_that_is_hidden():
    written = ["## Sum", "= Sales = price × units = 2 × 3 = 6<!--= 6 -->", "---", "@ print"]
    text = " ".join(screens_as_text(lesson_with(on_the_code=written)).split())
    assert "A. Up [hidden: Yes. It rose.]" in text
    assert "Sales = price × units = 2 × 3 = [hidden: 6] [hidden until asked for:] 6" in text


@pytest.mark.parametrize(
    ("written", "said"),
    [
        (["Words"], 'Start a screen with "## "'),
        (["## A", "@ nowhere"], "fits 0 paragraphs .* cell 1"),
        (["## A", "@ rose"], "fits 3 paragraphs"),
        (["## A", "@ Is it up", "@ How many"], "two questions"),
        (["## A", "= Sales = 6"], "name = rule = numbers = result"),
    ],
)
def test_a_faulty_screen_stops_the_build_before_any_work(written, said, tmp_path):
    lesson, notebook = tmp_path / "20_new.ipynb", lesson_with(written)
    notebook.cells[1].execution_count = 1
    nbformat.write(notebook, lesson)
    with pytest.raises(SystemExit, match=f"20_new.ipynb .*{said}"):
        build.build(tmp_path / "book", [lesson], cache=tmp_path)
    assert list(tmp_path.iterdir()) == [lesson]


def test_the_screens_can_be_read_with_no_build(tmp_path, capsys):
    build.main([str(tmp_path), "--lessons", "1", "--text"])
    assert "28 − 30 = [hidden: −2]" in capsys.readouterr().out and not list(tmp_path.iterdir())


def test_a_refresh_keeps_the_screens(tmp_path):
    lesson = tmp_path / "20_new.ipynb"
    nbformat.write(lesson_with(["## On prose"], ["## On code"]), lesson)
    refresh.refresh(lesson)
    headings = [slide.heading for slide in slides_of(project.read_notebook(lesson))]
    assert headings[2:4] == ["On prose", "On code"]
