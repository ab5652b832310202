"""The lessons in real JupyterLab."""

import json

import pytest
from jupyterlab_driver import jupyterlab
from lesson_runner import LESSONS

FIRST = "notebooks/01_simple_smoothing.ipynb"


@pytest.fixture(scope="module")
def lab():
    with jupyterlab() as lab:
        yield lab


def wait_for_a_new_picture(explorer, move):
    picture = explorer.locator("img").first
    before = picture.get_attribute("src")
    move()
    explorer.page.wait_for_function(
        "([img, before]) => img.src !== before && img.complete && img.naturalWidth > 0",
        arg=[picture.element_handle(), before],
    )


def test_a_lesson_shows_pictures_then_goes_live_then_saves_as_pictures(lab):
    lab.open(FIRST)
    pictures = lab.page.locator(".jp-RenderedImage img")
    pictures.first.wait_for()
    assert lab.errors() == [] and lab.explorers().count() == 0

    lab.run_all()
    explorer = lab.explorers().filter(has_text="Best fit").first
    figures, picture = explorer.locator(".esteach-figures"), explorer.locator("img")
    picture.scroll_into_view_if_needed()
    assert "Forecasting MSE 11.87" in figures.inner_text()
    opening = picture.screenshot()
    wait_for_a_new_picture(explorer, lambda: lab.drag(explorer.locator(".noUi-handle"), 300))
    figures.filter(has_text="Forecasting MSE 18.33").wait_for()
    assert picture.screenshot() != opening
    explorer.get_by_role("button", name="Reset").press("Enter")
    figures.filter(has_text="Forecasting MSE 11.87").wait_for()

    live = lab.explorers().count()
    lab.command("docmanager:save")
    saved = json.loads((lab.folder / FIRST).read_text(encoding="utf-8"))
    outputs = [output for cell in saved["cells"] for output in cell.get("outputs", [])]
    stand_ins = [
        o["data"] for o in outputs if "explorer" in o.get("metadata", {}).get("esteach", {})
    ]
    assert [sorted(data) for data in stand_ins] == [["image/png", "text/plain"]] * live


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_each_lesson_runs_and_each_explorer_answers_the_keyboard(lab, path):
    lab.open(f"notebooks/{path.name}")
    lab.run_all()
    assert lab.errors() == []
    typeset = lab.page.locator("mjx-container").all_text_contents()
    assert not [text for text in typeset if "billion" in text], "Two dollar signs were read as math"
    expected = path.read_text(encoding="utf-8").count('"explorer": true')
    lab.explorers().nth(expected - 1).wait_for()
    assert lab.explorers().count() == expected
    for explorer in lab.explorers().all():
        control = explorer.locator(".noUi-handle, select, input[type=checkbox]").first
        control.scroll_into_view_if_needed()
        key = control.evaluate(
            """c => c.type === 'checkbox' ? 'Space'
                : c.options ? (c.selectedIndex ? 'ArrowUp' : 'ArrowDown')
                : c.ariaValueNow === c.ariaValueMax ? 'ArrowLeft' : 'ArrowRight'"""
        )
        wait_for_a_new_picture(explorer, lambda control=control, key=key: control.press(key))
    assert lab.errors() == [] and lab.page.locator(".jp-OutputArea [role=alert]").count() == 0
