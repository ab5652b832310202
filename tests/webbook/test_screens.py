"""Every lesson keeps the habits that its class view is cut by."""

import re
from collections import Counter

import pytest

from webbook import project
from webbook.screens import slides_of

UNLIKE_THE_REST = ("00", "14")  # the tour of Jupyter, and the reader's own data


@pytest.mark.parametrize("lesson", project.lessons(), ids=lambda path: path.stem)
def test_the_class_view_has_every_question_of_the_lesson(lesson):
    notebook = project.read_notebook(lesson)
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    slides = slides_of(notebook)
    kinds = Counter(slide.kind for slide in slides)
    assert slides[0].heading == project.title_of(lesson) and slides[0].words
    assert kinds["poll"] == prose.count("<summary>A. ")
    assert kinds["turn"] == prose.count("**Your turn.**")
    assert kinds["prediction"] == prose.count("**Before you "), "Start a paragraph with it"
    answered = [slide for slide in slides if slide.kind == "prediction" and slide.answer]
    assert len(answered) == prose.count("Check your prediction")
    for slide in slides:
        assert "<!--" not in repr(slide) and "<details" not in slide.words
        if slide.hides_output:
            assert notebook.cells[slide.output].outputs
        if slide.kind == "poll":
            assert [option.is_right for option in slide.options].count(True) == 1
        if slide.kind == "turn":
            assert slide.answer and "es.lesson.check(" in notebook.cells[slide.output].source
        if slide.kind == "prediction" and re.search("slider|control", slide.words[:40]):
            assert "es.explore." in notebook.cells[slide.output].source
    if lesson.name[:2] not in UNLIKE_THE_REST:
        assert kinds["by-hand"] and kinds["prediction"] and slides[-1].kind == "recap"


def test_the_slides_come_in_the_lessons_order():
    slides = slides_of(project.read_notebook(project.lessons()[1]))
    kinds = [slide.kind for slide in slides]
    assert kinds[:7] == ["decision", "poll", "chart", "by-hand", "by-hand", "rule", "turn"]
    assert "error = 28 - 30" in slides[3].code and slides[3].hides_output
    assert kinds[-2:] == ["decided", "recap"] and "book 12 shifts" in slides[-2].words
    quick_question = next(slide for slide in slides if slide.heading == "Quick question")
    assert "our forecast for January 2001" in quick_question.before and not slides[1].before
