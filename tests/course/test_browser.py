"""The lessons in real JupyterLab."""

import json
from functools import partial

import pandas as pd
import pytest
from jupyterlab_driver import jupyterlab
from lesson_runner import LESSONS
from outside import ROOT
from python_calamine import CalamineWorkbook

import esteach as es

FIRST = "notebooks/01_simple_smoothing.ipynb"


@pytest.fixture(scope="module")
def lab():
    with jupyterlab() as lab:
        yield lab


def wait_for_a_new_picture(explorer, move):
    before = explorer.get_by_role("img").inner_html()
    move()
    explorer.page.wait_for_function(
        "([explorer, before]) => explorer.querySelector('[role=img]').innerHTML !== before",
        arg=[explorer.element_handle(), before],
    )


def assert_fits_on_the_screen(lab, explorer):
    lab.show(explorer)
    room = lab.page.locator(".jp-NotebookPanel-notebook").bounding_box()
    box, frame, marks = (part.bounding_box() for part in [explorer, *explorer.locator("svg").all()])
    assert room["y"] <= box["y"] and box["y"] + box["height"] <= room["y"] + room["height"]
    assert marks["x"] + marks["width"] <= room["x"] + room["width"]
    assert frame == marks, "The marks do not lie over their frame"


def work_by_keyboard(control):
    # JupyterLab takes the arrow keys from a closed list, so Space has to open it first.
    keys = control.evaluate(
        """c => c.type === 'checkbox' ? ['Space']
            : c.options ? ['Space', c.selectedIndex ? 'ArrowUp' : 'ArrowDown', 'Enter']
            : [c.ariaValueNow === c.ariaValueMax ? 'ArrowLeft' : 'ArrowRight']"""
    )
    control.focus()
    for key in keys:
        control.page.keyboard.press(key, delay=300)


def test_a_lesson_shows_pictures_then_goes_live_then_saves_as_pictures(lab):
    lab.open(FIRST)
    pictures = lab.page.locator(".jp-RenderedImage img")
    pictures.first.wait_for()
    assert lab.errors() == [] and lab.explorers().count() == 0

    lab.run_all()
    explorer = lab.explorers().filter(has_text="Best fit").first
    figures, picture = explorer.locator(".esteach-figures"), explorer.get_by_role("img")
    lab.show(explorer)
    assert "Forecasting MSE 11.87" in figures.text_content()
    opening = picture.screenshot()
    wait_for_a_new_picture(explorer, lambda: lab.drag(explorer.locator(".noUi-handle"), 300))
    figures.filter(has_text="Forecasting MSE 18.33 (+6.46)").wait_for()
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


def lesson_case(path):
    """The ordinary run opens a seasonal lesson and one with sliders over its own functions."""
    marks = [] if path.name[:2] in ("06", "19") else [pytest.mark.thorough]
    return pytest.param(path, id=path.stem, marks=marks)


@pytest.mark.parametrize("path", [lesson_case(path) for path in LESSONS])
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
        lab.show(explorer)
        wait_for_a_new_picture(explorer, partial(work_by_keyboard, control))
        assert_fits_on_the_screen(lab, explorer)
    assert lab.errors() == [] and lab.page.locator(".jp-OutputArea [role=alert]").count() == 0


FOUR_SLIDERS = """
import esteach as es
fit = es.holt_winters(es.load("airline_passengers"), 0.3, 0.01, 0.4, seasonal="multiplicative")
es.explore.weights(fit, horizon=12, indices=True).set(level_weight=0, season_weight=1)
"""


def test_the_tallest_explorer_fits_and_a_refusal_is_one_line(lab):
    refused = "es.explore.sliders(lambda weight: None, weight=(0.3, 0, 1))"
    lab.open(lab.write("tallest.ipynb", [FOUR_SLIDERS, refused]))
    lab.run_all()
    explorer = lab.explorers().first
    explorer.get_by_text("the opening setting").wait_for()
    assert_fits_on_the_screen(lab, explorer)
    (shown,) = lab.errors()
    assert shown.startswith("Your function returned nothing.") and "\n" not in shown.strip()


def test_a_slider_whose_kernel_has_gone_says_how_to_wake_it(lab):
    lab.open(lab.write("asleep.ipynb", ["import esteach as es", "es.explore.past_weights(0.3)"]))
    lab.run_all()
    explorer = lab.explorers().first
    handle, notice = explorer.locator(".noUi-handle"), explorer.get_by_text("are asleep")
    handle.wait_for()
    assert notice.is_hidden()

    session = "jupyterapp.shell.currentWidget.sessionContext"
    kernel = lab.page.evaluate(f"{session}.session.kernel.id")
    lab.page.request.delete(f"{lab.url}/api/kernels/{kernel}?token={lab.token}")  # as a cull does
    notice.wait_for()
    assert "Kernel ▸ Restart Kernel and Run All Cells" in notice.inner_text()
    asleep = explorer.element_handle()
    lab.page.get_by_role("menuitem", name="Kernel", exact=True).click()
    lab.page.locator(".lm-Menu").get_by_text("Restart Kernel and Run All Cells").click()
    asleep.wait_for_element_state("hidden")
    handle.wait_for()
    assert notice.is_hidden()
    wait_for_a_new_picture(explorer, partial(work_by_keyboard, handle))

    lab.page.evaluate(f"{session}.restartKernel()")
    notice.wait_for()


def test_from_a_real_file_to_a_workbook_in_lesson_14(lab, tmp_path):
    lab.open("notebooks/14_your_own_data.ipynb")
    lab.run_all()
    bench = lab.page.locator(".esteach-workbench")
    bench.get_by_role("textbox").fill("Month\tSales\n2020-01\t<b>lots</b>\n2020-02\t5\n2020-03\t6")
    bench.get_by_role("button", name="Read pasted text").click()
    assert "Row 2 holds '<b>lots</b>'" in bench.get_by_role("alert").inner_text()

    with lab.page.expect_file_chooser() as chooser:
        bench.get_by_role("button", name="Upload a file").click()
    chooser.value.set_files(ROOT / "esteach/data/practice/us_macro.csv")
    bench.get_by_label("Column").select_option("unemp")
    bench.get_by_text("Read unemp: 203 values, quarterly").wait_for()
    bench.get_by_text("2010 Q3").first.wait_for(state="attached")
    bench.get_by_label("Method").select_option("simple")
    bench.locator(".esteach-explorer:has([aria-label='Chart: Simple smoothing'])").wait_for()
    lab.drag(bench.locator(".noUi-handle").nth(1), -400)
    expected = es.simple(es.load("us_macro", "unemp"), 0).interval(4)
    bench.locator(".esteach-figures", has_text=f"Q4 {expected.iloc[0, 0]:.2f} (").wait_for()

    bench.get_by_role("button", name="Prepare downloads").click()
    for name in ("forecast.csv", "forecast.xlsx"):
        with lab.page.expect_download() as download:
            bench.get_by_role("link", name=f"Download {name}").click()
        download.value.save_as(tmp_path / name)
    saved = pd.read_csv(tmp_path / "forecast.csv", index_col=0)
    assert saved.to_numpy() == pytest.approx(expected.to_numpy())
    rows = CalamineWorkbook.from_path(tmp_path / "forecast.xlsx").get_sheet_by_index(0).to_python()
    assert rows[10][:2] == ["Level weight", 0] and rows[5 + 202][6] == 9.6
    assert lab.errors() == []


@pytest.mark.thorough
def test_an_upload_of_over_10_mb_is_read(lab, tmp_path):
    days = pd.date_range("2020-01-01", periods=4000).strftime("%Y-%m-%d")
    export = pd.DataFrame({"Date": days, "Sales": range(4000), "Remark": "x" * 3000})
    export.to_csv(tmp_path / "export.csv", index=False)
    lab.open("notebooks/14_your_own_data.ipynb")
    lab.run_all()
    bench = lab.page.locator(".esteach-workbench")
    with lab.page.expect_file_chooser() as chooser:
        bench.get_by_role("button", name="Upload a file").click()
    chooser.value.set_files(tmp_path / "export.csv")
    bench.get_by_text("Read Sales: 4000 values, daily").wait_for()
    assert lab.errors() == []
