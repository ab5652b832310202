"""A sample of the book, built once: its files, and then its pages in Chromium."""

import io
import random
import re
import tomllib
from contextlib import redirect_stderr
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
import outside
import pytest
from book_browser import reading
from bs4 import BeautifulSoup
from outside import ROOT

import esteach as es
from esteach_kit.excel.downloads import Download
from webbook import build, project
from webbook.live_parts import Check, live_parts, run_cells
from webbook.outputs import explorer_html
from webbook.recording import Recording, record
from webbook.verdicts import verdict_on

# Between them, these have sliders, a menu, tick boxes, Best fit, questions and workbooks.
SAMPLE = [
    ROOT / "notebooks/01_simple_smoothing.ipynb",
    ROOT / "notebooks/11_seasonal_regression.ipynb",
]
LESSON = "notebooks/01_simple_smoothing.html"
CLASS_VIEW = "class/01_simple_smoothing.html"
REPOSITORY = "https://example.org/course"
each_sample = pytest.mark.parametrize("lesson", SAMPLE, ids=lambda path: path.stem)


@pytest.fixture(scope="module")
def cache(tmp_path_factory):
    return tmp_path_factory.mktemp("recordings")


@pytest.fixture(scope="module")
def book(tmp_path_factory, cache):
    folder = tmp_path_factory.mktemp("a book")
    (folder / "notes.txt").write_text("mine")
    with redirect_stderr(io.StringIO()) as warnings:
        build.build(folder, SAMPLE, repository=REPOSITORY, cache=cache)
    assert warnings.getvalue() == ""
    return folder


@pytest.fixture(scope="module")
def browser(book):
    with reading(book) as reader:
        yield reader


@pytest.fixture
def reader(browser):
    browser.page.goto("about:blank")  # or a page that is opened again keeps its scroll
    browser.faults.clear()
    browser.page.set_viewport_size({"width": 1366, "height": 768})
    yield browser
    assert browser.faults == []
    assert [url for url in browser.requests if not url.startswith(("file:", "data:"))] == []


@pytest.fixture(scope="module")
def in_python():
    """What each cell of the sample gives in a run of its own."""
    return {lesson: dict(run_cells(project.read_notebook(lesson))) for lesson in SAMPLE}


def soup(book, address):
    return BeautifulSoup((book / address).read_text(encoding="utf-8"), "html.parser")


def test_every_released_address_is_kept(book):
    released = (Path(__file__).parent / "released_addresses.txt").read_text().split()
    sources = [*project.lessons(), *project.exercises(), *project.docs()]
    whole_book = {project.address(path.with_suffix(".html")) for path in sources}
    assert set(released) <= whole_book | {"index.html"}
    left_out = {path.stem for path in project.lessons() if path not in SAMPLE}
    in_sample = [address for address in released if Path(address).stem not in left_out]
    assert [address for address in in_sample if not (book / address).exists()] == []


def test_the_front_page_leads_to_every_lesson_and_nothing_else_in_the_folder_is_lost(book):
    links = {link["href"] for link in soup(book, "index.html").select("article a")}
    for lesson in SAMPLE:
        assert {f"notebooks/{lesson.stem}.html", f"class/{lesson.stem}.html"} <= links
    assert {"exercises/practice_paper.html", "exercises/practice_key.html"} <= links
    assert (book / "notes.txt").read_text() == "mine"


def test_no_link_is_broken_and_no_page_loads_anything_from_outside(book):
    pages = [page for page in book.rglob("*.html") if "_static" not in page.parts]
    for page in pages:
        html = page.read_text(encoding="utf-8")
        assert "No description has been provided" not in html
        for tag, link in re.findall(r'<(\w+) [^>]*?(?:href|src)="([^"#][^"]*)"', html):
            parts = urlsplit(link)
            assert tag == "a" or not parts.netloc, f"{page.name}: {link}"
            assert parts.scheme or (page.parent / unquote(parts.path)).exists(), (page.name, link)


def test_the_marks_and_the_folded_code_are_out_of_sight(book):
    for address in (LESSON, CLASS_VIEW):
        html = (book / address).read_text(encoding="utf-8")
        assert not re.search(r"(<|&lt;)!--(=|true|given)", html)
        assert "with_the_slip" not in html and "Run this to check" not in html
    assert "Printed" in soup(book, LESSON).select(".cell_output")[-1].text.title()
    cases = (book / "exercises/spreadsheet_detective.html").read_text(encoding="utf-8")
    assert "adjusted_forecast" not in cases, "Folded code would give a case away"
    assert "&lt;!--given--&gt;" in (book / "docs/adding-a-lesson.html").read_text("utf-8")


def test_a_page_keeps_the_questions_pictures_and_figures_with_no_script_run(book):
    page = soup(book, LESSON)
    assert "Put your answer in place of the dots" not in page.text and "Your turn." in page.text
    options = [fold for fold in page("details") if fold.summary.text.startswith("A. ")]
    assert options and all(fold.p.text.startswith(("Yes.", "No.")) for fold in options)
    pictures = page.select(".es-picture img")
    assert pictures and all(len(p["alt"]) > 40 and int(p["width"]) <= 900 for p in pictures)
    assert "Forecasting MAD 3.11" in " ".join(page.text.split())


def test_nothing_of_the_instructors_or_of_the_exams_is_published(book):
    texts = [path for path in book.rglob("*") if path.suffix in (".html", ".js", ".py", ".txt")]
    ours = [path for path in texts if "_static" not in path.parts]
    everything = "".join(path.read_text(encoding="utf-8") for path in ours)
    assert not [
        path for path in book.rglob("*") if re.search(r"instructor|\.ipynb|\.toml", path.name)
    ]
    hints = [
        hint
        for path in ROOT.glob("exercises/instructor/*.ipynb")
        for cell in project.read_notebook(path).cells
        if cell.cell_type == "raw"
        for hint in tomllib.loads(cell.source).get("hints", [])
    ]
    questions = ROOT.glob("esteach_kit/exams/questions/*.toml")
    stories = [tomllib.loads(path.read_text("utf-8"))["text"].strip()[:40] for path in questions]
    assert len(hints) > 100 and len(stories) > 20
    # The docs teach an author with one example of each, and the practice paper is meant to be read.
    public = [*project.docs(), *ROOT.glob("exercises/practice_*.html")]
    meant = "".join(path.read_text(encoding="utf-8") for path in public)
    assert [text for text in hints + stories if text in everything and text not in meant] == []


def test_the_reference_has_every_public_function_with_its_arguments(book):
    for module in (es, es.charts, es.explore, es.lesson):
        name = "esteach" if module is es else f"esteach.{module.__name__.rpartition('.')[2]}"
        html = (book / f"reference/{name}.html").read_text(encoding="utf-8")
        assert [part for part in module.__all__ if f'id="{name}.{part}"' not in html] == []
    simple = soup(book, "reference/esteach.html").find(id="esteach.simple").parent
    assert "level_weight" in simple.select_one(".field-list").text


def test_the_loop_that_lesson_10_links_to_is_a_page(book):
    source = (ROOT / "esteach/recursion.py").read_text(encoding="utf-8")
    assert (
        soup(book, "esteach/recursion.html").select_one("article pre").text.strip()
        == source.strip()
    )
    assert (book / "esteach/recursion.py").read_text(encoding="utf-8") == source


def test_a_lesson_has_a_binder_button(book):
    button = soup(book, LESSON).find("a", string="Open on Binder")
    assert button["href"] == (
        "https://mybinder.org/v2/git/https%3A%2F%2Fexample.org%2Fcourse/HEAD"
        "?urlpath=lab/tree/notebooks/01_simple_smoothing.ipynb"
    )


def test_a_lesson_that_has_not_changed_is_not_run_again(book, cache, capsys):
    assert live_parts(SAMPLE[1], cache) and capsys.readouterr().out == ""


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["--lessons", "77"], "There is no lesson 77"),
        (["--repository", "git@example.org:course"], "starts with https://"),
        (["--repository", "https://me:secret@example.org/course"], "no user name or password"),
        ([str(ROOT)], "a folder of its own"),
        ([str(ROOT / "run.py")], "a folder of its own"),
    ],
)
def test_a_wrong_option_is_refused_before_any_work(arguments, said, capsys):
    with pytest.raises(SystemExit):
        build.main(arguments)
    assert said in capsys.readouterr().err


def test_a_lesson_that_was_cleared_or_does_not_run_is_named(tmp_path):
    lesson, cell = tmp_path / "20_new.ipynb", nbformat.v4.new_code_cell("1 / 0")
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), lesson)
    with pytest.raises(SystemExit, match="run.py refresh notebooks/20_new.ipynb"):
        build.build(tmp_path / "book", [lesson], cache=tmp_path)
    with pytest.raises(ZeroDivisionError, match="20_new.ipynb does not run"):
        live_parts(lesson, tmp_path)
    assert list(tmp_path.iterdir()) == [lesson]


MOVE = """(control, stop) => {
    if (control.type === 'checkbox') control.checked = stop === 1;
    else if (control.type === 'range') control.value = stop;
    else control.selectedIndex = stop;
    control.dispatchEvent(new Event('input', {bubbles: true}));
}"""
OUTLINES = "part => [...part.querySelectorAll('path')].map(path => path.getAttribute('d'))"


def assert_same(shown, explorer):
    """Compare the page with a live explorer: the words always, and the lines if the axes agree."""
    frame, readout = (BeautifulSoup(w.value, "html.parser") for w in explorer.widget.children[-2:])
    assert shown.locator(".es-readout").text_content() == readout.text
    same_axes = shown.locator(".es-frame").evaluate(OUTLINES) == [p["d"] for p in frame("path")]
    if same_axes:  # they may not, as axes that were widened are kept for as long as they will do
        assert shown.locator(".es-readout").evaluate(OUTLINES) == [p["d"] for p in readout("path")]
    return same_axes


@each_sample
def test_the_page_shows_what_python_gives(lesson, reader, cache, in_python):
    page, dice = reader.open(f"notebooks/{lesson.stem}.html"), random.Random(1)
    parts = live_parts(lesson, cache)
    live = {
        cell: it for cell, it in in_python[lesson].items() if isinstance(it, es.explore.Explorer)
    }
    assert len(live) == page.locator(".es-explorer").count() > 1
    for cell, explorer in live.items():
        shown = reader.wake(page.locator(f'[data-name="{lesson.stem}-{cell}"]'))
        assert isinstance(parts[cell], Recording) and assert_same(shown, explorer)
        for control in parts[cell].controls:
            for stop in (0, len(control.values) - 1, dice.randrange(len(control.values))):
                shown.get_by_label(control.label, exact=True).evaluate(MOVE, stop)
                assert_same(shown, explorer.set(**{control.name: control.values[stop]}))
        for label, button in explorer.buttons.items():
            shown.locator(f'button[value="{label}"]').dispatch_event("click")
            button.click()
            assert assert_same(shown, explorer) or label != "Reset"


def test_a_slider_works_by_keyboard_and_says_where_it_stands(reader):
    shown = reader.wake(reader.open(LESSON).locator('.es-explorer:has-text("Best fit")').first)
    slider = shown.get_by_role("slider", name="Level weight")
    assert slider.get_attribute("aria-valuetext") == "0.30"
    for key, weight in [("ArrowRight", 0.31), ("End", 1), ("Home", 0)]:
        slider.press(key)
        mse = es.simple(es.load("victoria"), weight).accuracy().loc["forecasting", "mse"]
        assert slider.get_attribute("aria-valuetext") == f"{weight:.2f}"
        assert shown.locator(".es-value").text_content() == f"{weight:.2f}"
        assert f"Forecasting MSE {mse:.2f}" in shown.locator(".es-readout").text_content()


def test_the_front_page_has_a_slider_that_moves(reader):
    shown = reader.wake(reader.open("index.html").locator(".es-explorer"))
    shown.get_by_role("slider").press("End")
    # At a weight of 1, December's forecast is November's 27 passengers.
    assert "to 27.00 at Dec 2000" in shown.locator(".es-readout").text_content()


def test_stacked_sliders_line_up(reader, book):
    def forecasts(a, a_much_longer_name):
        return [a, a_much_longer_name]

    explorer = es.explore.sliders(forecasts, a=(1, 1, 2), a_much_longer_name=(1, 1, 2))
    html = explorer_html(record(explorer, ""), "stacked", book)
    page = reader.open("index.html")
    page.locator(".es-explorer").evaluate("(old, html) => old.outerHTML = html", html)
    upper, lower = (slider.bounding_box() for slider in page.get_by_role("slider").all())
    assert upper["y"] < lower["y"]
    assert (upper["x"], upper["width"]) == (lower["x"], lower["width"])


def test_the_keyboard_can_scroll_a_wide_table(reader):
    reader.page.set_viewport_size({"width": 360, "height": 740})
    table = reader.open(LESSON).locator('.es-html:has(table):has-text("forecasting_mse")').first
    assert table.get_attribute("tabindex") == "0"  # Safari stops at nothing without it
    table.press("ArrowRight")
    reader.page.wait_for_function("table => table.scrollLeft > 0", arg=table.element_handle())


def test_a_recording_loads_only_when_its_explorer_comes_near(reader):
    last = reader.open(LESSON).locator(".es-explorer").last
    assert reader.recordings_loaded() == [] and last.locator("input").is_disabled()
    reader.wake(last)
    assert f"{last.get_attribute('data-name')}.js" in reader.recordings_loaded()


def test_a_recording_that_is_missing_leaves_the_controls_off_and_says_so(reader):
    shown = reader.open(LESSON).locator(".es-explorer").last
    shown.evaluate("shown => shown.dataset.recording = 'gone.js'")
    shown.scroll_into_view_if_needed()
    shown.get_by_text("did not load").wait_for()
    assert shown.locator("input").is_disabled()
    reader.faults.clear()


ANSWER = """(form, typed) => typed.map(text => {
    form.querySelector('input').value = text;
    form.requestSubmit();
    return form.querySelector('.es-verdict').textContent;
})"""


@each_sample
def test_a_typed_answer_gets_the_lessons_own_verdict(lesson, reader, in_python):
    form, dice = (
        reader.open(f"notebooks/{lesson.stem}.html").locator(".es-answer").first,
        random.Random(2),
    )
    check = next(it for it in in_python[lesson].values() if isinstance(it, Check))
    typed = ["0", "-1000000", "1000000"]
    for known in [check.right, -check.right, check.right / 100, *check.slips.values()]:
        for decimals in range(10):
            nearby = [
                known * (1 + dice.uniform(-1, 1) * 10 ** -dice.randint(1, 5)) for _ in range(6)
            ]
            typed += [f"{number:.{decimals}f}" for number in [known, *nearby]]
    verdicts = form.evaluate(ANSWER, typed)
    assert verdicts == [verdict_on(float(text), check.right, check.slips) for text in typed]
    assert {"Correct.", *(f"Not yet. {slip}" for slip in check.slips)} <= set(verdicts)


def test_what_is_not_a_number_gets_advice(reader):
    form = reader.open(LESSON).locator(".es-answer").first
    said = form.evaluate(
        ANSWER, ["29,98", "30%", "", "<b>3</b>", "28.68 + 1", " 29.98 ", "−29.976"]
    )
    assert "comma" in said[0] and "% sign" in said[1]
    assert all("type one number" in line for line in said[2:5])
    assert said[5:] == ["Correct.", verdict_on(-29.976, 29.976, {})]


def test_a_workbook_link_gives_the_real_file(reader, in_python):
    link = reader.open(LESSON).get_by_role("link", name="Download victoria.xlsx")
    with reader.page.expect_download() as download:
        link.click()
    offer = next(it for it in in_python[SAMPLE[0]].values() if isinstance(it, Download))
    files = [Path(download.value.path()).read_bytes(), offer.content]
    books = [outside.package("openpyxl").load_workbook(io.BytesIO(file)) for file in files]
    got, wanted = ([cell.value for cell in book.active["H"]] for book in books)
    assert download.value.suggested_filename == "victoria.xlsx" and got == wanted and "=J5" in got


def test_search_works_from_a_folder(reader):
    page = reader.open("search.html?q=passengers+shifts")
    page.locator('#search-results a[href*="01_simple_smoothing"]').first.wait_for()


def test_a_link_to_a_heading_of_the_old_site_still_finds_it(reader):
    reader.open(f"{LESSON}#What-to-remember").wait_for_url("**#what-to-remember")


def test_a_lesson_fits_a_phone(reader):
    reader.page.set_viewport_size({"width": 360, "height": 740})
    page = reader.open(LESSON)
    shown = reader.wake(page.locator('.es-explorer:has-text("Best fit")').first)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    for part in shown.locator("input, button, svg").all():
        box = part.bounding_box()
        assert box["x"] + box["width"] <= 360
    page.locator("button.primary-toggle:visible").click()
    page.get_by_role("link", name="Seasonal regression").locator("visible=true").first.click()
    page.wait_for_url("**/11_seasonal_regression.html")


def test_the_class_view_shows_one_slide_at_a_time_and_keeps_its_answers_back(reader):
    reader.page.set_viewport_size({"width": 1920, "height": 1080})
    page = reader.open(CLASS_VIEW)
    slide, count = page.locator(".slide:visible"), page.locator(".slide").count()
    answers = slide.locator(".secret:visible, .option[open]")
    with_answers = 0
    for number in range(1, count + 1):
        assert (
            slide.count() == 1 and page.locator("#count").text_content() == f"{number} of {count}"
        )
        assert answers.count() == 0
        while page.get_by_role("button", name="Show the answer").count():
            page.keyboard.press("a")
        with_answers += answers.count()
        size, spill = slide.evaluate(
            "s => [parseFloat(s.style.fontSize), s.scrollHeight - s.clientHeight]"
        )
        assert size >= 30 and spill <= 1
        page.keyboard.press("ArrowRight")
    assert with_answers >= 8
    page.keyboard.press("ArrowLeft")
    assert page.url.endswith(f"#{count - 1}")


def test_a_board_gives_up_one_result_at_a_time(reader):
    page = reader.open(f"{CLASS_VIEW}#4")
    seen = []
    for _ in range(4):
        seen.append(" ".join(page.locator(".slide:visible .board").inner_text().split()))
        page.keyboard.press("a")
    rule = "February's forecast = forecast + weight × error"
    assert seen[0] == seen[3] == f"Error = actual − forecast = 28 − 30 = {rule}"
    assert seen[1].endswith(f"= −2 {rule} = 30 + 0.3 × (−2) =")
    assert seen[2].endswith("= 30 + 0.3 × (−2) = 29.4")


def test_the_class_view_names_its_background_in_the_dark_theme(reader):
    """A contrast checker takes a page that names none to be white."""
    reader.page.emulate_media(color_scheme="dark")
    page = reader.open(CLASS_VIEW)
    background = page.evaluate("getComputedStyle(document.documentElement).backgroundColor")
    reader.page.emulate_media(color_scheme="light")
    assert background.startswith("rgb(") and max(map(int, re.findall(r"\d+", background))) < 40


def test_in_the_class_view_a_slider_keeps_the_arrow_keys_but_not_the_clickers(reader):
    page = reader.open(CLASS_VIEW)
    number = page.evaluate(
        "[...document.querySelectorAll('.slide')].findIndex(s => s.matches('.prediction')) + 1"
    )
    reader.open(f"{CLASS_VIEW}#{number}")
    slider = reader.wake(page.locator(".slide:visible .es-explorer")).get_by_role("slider")
    slider.press("ArrowRight")
    assert slider.get_attribute("aria-valuetext") == "0.31" and page.url.endswith(f"#{number}")
    slider.press("PageDown")
    assert page.url.endswith(f"#{number + 1}")
