"""What nbval cannot see in a lesson: its prose, pictures, controls and formulas."""

import io
import re
import warnings

import nbformat
import numpy as np
import outside
import pytest
from lesson_runner import LESSONS, run_lesson, run_notebook
from nbformat import v4
from plotted import assert_draws_its_scene, ends

import esteach as es
from esteach_kit.excel.downloads import Download

each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


@each_lesson
def test_the_prose_agrees_with_the_code(path):
    assert run_lesson(path).faults == []


@pytest.mark.parametrize(
    ("prose", "faults"),
    [
        ("It is 0.67<!--= x -->, so **0.67** in Figure 4-1 of 1998.<!--true x < 1 -->", 0),
        ("It is 0.66<!--= x -->.", 1),
        ("It is 0.67.", 1),
        ("It is 67%<!--= 100 * x --> of 1,250<!--given-->, or −0.7<!--= -x -->.", 0),
        ("It rose.<!--true x > 1 -->", 1),
        ("It is big<!--= x -->.", 1),
    ],
)
def test_the_prose_check_can_fail(prose, faults):
    cells = [v4.new_code_cell("x = 2 / 3"), v4.new_markdown_cell(prose)]
    assert len(run_notebook(v4.new_notebook(cells=cells)).faults) == faults


@pytest.mark.parametrize(
    ("line", "fault"),
    [
        ("= Share = part ÷ whole = 2,000 ÷ 3,000 = 0.67<!--= x -->", None),
        ("= Share = √(1² + 3) × 3<sup>−1</sup> = 67%<!--= 100 * x --> of it", None),
        ("= Share = 50% × exp(ln(4 ÷ 3)) = 0.667<!--= x -->", None),
        ("= Share = 2 ÷ 3 = 0.67", "needs a mark"),
        ("= Share = 3 ÷ 4 = 0.75<!--= x -->", "but x is 0.66"),
        ("= Share = 3 ÷ 4 = 0.67<!--= x -->", "makes 0.75"),
        ("= Share = part ÷ whole = 0.67<!--= x -->", "is not arithmetic"),
        ("The cell prints 0.667.", None),
        ("It is 0.75.", "Nothing checks 0.75"),
        ("@ x = 2 => It is 0.75.", "Nothing checks 0.75"),
    ],
)
def test_the_check_of_a_class_screen_can_fail(line, fault):
    cell = v4.new_code_cell("x = 2 / 3", outputs=[v4.new_output("stream", text="0.667")])
    cell.metadata["screens"] = ["## Shares", line]
    faults = run_notebook(v4.new_notebook(cells=[cell])).faults
    assert [fault in found for found in faults] == ([True] if fault else [])


@each_lesson
def test_the_lesson_is_started_where_esteach_is_first_imported(path):
    code = [c.source for c in nbformat.read(path, as_version=4).cells if c.cell_type == "code"]
    assert "es.lesson.start()" in next(cell for cell in code if "import esteach" in cell)


@each_lesson
def test_the_saved_notebook_is_run_clean_and_shows_pictures(path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert "widgets" not in notebook.metadata
    outputs = [output for cell in code for output in cell.outputs]
    for output in outputs:
        data = output.get("data", {})
        text = output.get("text", "") + data.get("text/plain", "")
        assert output.output_type != "error" and output.get("name") != "stderr"
        assert "application/vnd.jupyter.widget-view+json" not in data
        assert not re.search(r"np\.(float|int)|dtype:| at 0x|\.\d{9}", text), f"Raw output: {text}"
        assert "<td>...</td>" not in data.get("text/html", ""), "A table hides rows or columns"
        assert "image/png" not in data or len(output.metadata["image/png"]["alt"]) > 40
    explorers = [
        output for output in outputs if "explorer" in output.get("metadata", {}).get("esteach", {})
    ]
    assert explorers and all("image/png" in output.data for output in explorers)


@each_lesson
def test_every_control_works_at_both_ends(path):
    explorers = run_lesson(path).all(es.explore.Explorer)
    assert explorers
    for explorer in explorers:
        opening = assert_draws_its_scene(explorer)
        for name, control in explorer.controls.items():
            assert control.description
            pictures = []
            for value in ends(control):
                control.value = value
                pictures.append(assert_draws_its_scene(explorer))
            assert len({np.concatenate(p).tobytes() for p in pictures}) > 1, f"{name} does nothing"
            explorer.buttons["Reset"].click()
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            for button in explorer.buttons.values():  # Reset is the last
                button.click()
                now = assert_draws_its_scene(explorer)
        np.testing.assert_array_equal(np.concatenate(now), np.concatenate(opening))


@pytest.mark.parametrize("path", LESSONS[1:14], ids=lambda path: path.stem)
def test_a_lessons_formulas_are_the_ones_in_its_workbook(path):
    run, openpyxl = run_lesson(path), outside.package("openpyxl")
    books = [openpyxl.load_workbook(io.BytesIO(offer.content)) for offer in run.all(Download)]
    held = {
        (c.coordinate, c.value) for book in books for sheet in book for row in sheet for c in row
    }
    shown = re.findall(r"(?:`([A-Z]+\d+)`[^`\n]*)?`(=[^`=][^`]*)`(?!<!--not)", "\n".join(run.prose))
    assert books and (shown or path.name >= "12")
    for address, formula in shown:
        assert any(text == formula and address in ("", where) for where, text in held), formula


def test_every_published_number_is_claimed_by_one_lesson():
    row = ["place", "series", "quantity", "key"]
    reports = [report for path in LESSONS for report in run_lesson(path).all(es.book.Report)]
    claimed = [tuple(key) for report in reports for key in report.table[row].to_numpy()]
    assert sorted(claimed) == sorted(map(tuple, es.book.published()[row].to_numpy()))
