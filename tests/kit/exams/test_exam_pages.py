"""A paper holds the questions and no answer, and both it and its key print well."""

import re

import outside
import pytest
from exam_example import example_file

from esteach_kit.exams.exam_pages import Front, Paper, key_page, paper_page
from esteach_kit.exams.fair_draws import practice_version
from esteach_kit.exams.question_files import SHIPPED, read_question, read_questions


def paper_of(path, title="Midterm"):
    return Paper(Front(title, 75, (title,)), 2, [practice_version(read_question(path))])


def test_the_key_has_the_working_and_the_paper_has_none(tmp_path):
    exam = paper_of(example_file(tmp_path))
    paper, key = paper_page(exam), key_page(exam)
    error, week_2, decision = exam.questions[0].parts[0].steps
    answers = [error.working, week_2.working, str(week_2.value), decision.working, *error.slips]
    for answer in [*answers, "The naive forecast."]:
        assert answer in key and answer not in paper
    for page in (paper, key):
        assert "Version 2 · 1 question · 5 points" in page and "made up" in page
        assert not re.search(r"<script|<link|src=|url\(|@import", page)
    assert "level weight × error" in paper and "2 pt" in key


def test_an_instructors_text_stays_text(tmp_path):
    places = ["Next week", "A cafe", "Bags used", "next forecast", "Forecast week", "The error"]
    places += ["Takes the", "They cover", "They do not", "The naive"]
    path = example_file(tmp_path, {words: f"<u>{words}" for words in places})
    exam = paper_of(path, title="<u> & more")
    for page in (paper_page(exam), key_page(exam)):
        assert "<u>" not in page and "&lt;u&gt; &amp; more" in page


def test_markdowns_line_under_a_tables_headings_is_not_printed(tmp_path):
    plain = paper_page(paper_of(example_file(tmp_path)))
    assert plain.count("<tr>") == 2
    assert paper_page(paper_of(example_file(tmp_path, {"| 1 |": "|---|--:|---|\n| 1 |"}))) == plain


@pytest.mark.parametrize(
    ("price", "printed"),
    [(14.5, "$14.50"), (14, "$14"), (1200.25, "$1,200.25"), (0.125, "$0.125"), (-3.1, "−$3.10")],
)
def test_money_prints_as_money(tmp_path, price, printed):
    changes = {"A cafe": "At ${price}, or £{price}, a cafe", '"error"]': '"error", "price"]'}
    changes["[numbers]"] = f"[numbers]\nprice = {price}"
    exam = paper_of(example_file(tmp_path, changes))
    for page in (paper_page(exam), key_page(exam)):
        assert f"At {printed}, or {printed.replace('$', '£')}, a cafe" in page
        assert re.search(r"weight of 0\.\d\.", page)


@pytest.mark.parametrize("size", ["A4", "Letter"])
def test_a_paper_has_a_page_for_each_question_and_its_key_runs_on(size):
    playwright = outside.package("playwright.sync_api")
    questions = [practice_version(question) for question in read_questions(SHIPPED)]
    exam = Paper(Front("Final", 120, ("Closed book.", "No phones.")), 1, questions)
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=outside.program("Chromium"))
        page = browser.new_page(viewport={"width": 657, "height": 900})  # A4, less the margins
        page.emulate_media(media="print")
        sheets = []
        for html in (paper_page(exam), key_page(exam)):
            page.set_content(html)
            assert page.evaluate("document.documentElement.scrollWidth") <= 657
            sheets.append(len(re.findall(rb"/Type /Page\b", page.pdf(format=size))))
        key_in_mm = page.evaluate("document.body.scrollHeight") * 25.4 / 96
    assert sheets[0] == len(questions)
    room_in_mm = {"A4": 297, "Letter": 279}[size] - 34
    assert key_in_mm / (sheets[1] * room_in_mm) > 0.8
