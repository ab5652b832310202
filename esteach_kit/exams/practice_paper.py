"""The practice paper in exercises/. To remake it: python -m esteach_kit.exams.practice_paper"""

from functools import cache
from pathlib import Path

from esteach_kit.exams.exam_pages import Front, Paper, key_page, paper_page
from esteach_kit.exams.fair_draws import practice_version
from esteach_kit.exams.question_files import SHIPPED, Question, read_question

_QUESTIONS = [
    "01a_three_months",
    "02a_two_years",
    "04a_centered_ratio",
    "06a_additive_season",
    "10b_textbook_weights",
    "12a_against_a_benchmark",
    "13b_how_much_to_stock",
    "18a_reorder_point",
]


@cache
def _practice_questions() -> list[Question]:
    return [read_question(SHIPPED / f"{name}.toml") for name in _QUESTIONS]


def is_on_practice_paper(question: Question) -> bool:
    """Say whether students have seen it. A copy counts, unless both its name and text changed."""
    return any(
        question.path.name == ours.path.name or question.text == ours.text
        for ours in _practice_questions()
    )


def practice_pages() -> dict[str, str]:
    """Return the paper and its key, by file name."""
    versions = [practice_version(question) for question in _practice_questions()]
    paper = Paper(Front("Practice paper"), None, versions)
    return {"practice_paper.html": paper_page(paper), "practice_key.html": key_page(paper)}


if __name__ == "__main__":
    exercises = Path(__file__).resolve().parents[2] / "exercises"
    for file_name, page in practice_pages().items():
        (exercises / file_name).write_bytes(page.encode())
