"""Workbooks hold live formulas that agree with esteach, as recalculated by LibreOffice."""

import io
import re
import subprocess
import zipfile

import numpy as np
import outside
import pytest
from lesson_runner import LESSONS, run_lesson

import esteach as es
from esteach._views.downloads import Download

openpyxl = outside.package("openpyxl")
pytestmark = pytest.mark.filterwarnings("ignore:There is no value")

KINDS = ("additive", "multiplicative")
GIVEN = list(np.linspace(0.7, 1.3, 12))
MAKERS = {
    "simple": lambda y, w: es.simple(y, w),
    "trend": lambda y, w: es.trend(y, w, 0.1, 0.9),
    "given": lambda y, w: es.trend(y, w, 0.1, seasonal=KINDS[1], indices=GIVEN, initial_trend=1),
    "sobol_collins": lambda y, w: es.sobol_collins(y, w, history=30, index_decimals=4),
    "seasonal_smoothing": lambda y, w: es.seasonal_smoothing(y, w, 0.3),
    "holt_winters_given": lambda y, w: es.holt_winters(y, w, 0.1, 0.3, initial_indices=GIVEN),
    "theta": lambda y, w: es.theta(y, w, seasonal=KINDS[1]),
    "odd_period": lambda y, w: es.simple(y.to_list(), w, seasonal=KINDS[0], period=7),
    "drift": lambda y, w: es.drift(y).with_weights(level_weight=w),
    "seasonal_naive": lambda y, w: es.seasonal_naive(y).with_weights(level_weight=w),
}
for kind in KINDS:
    MAKERS[f"simple_{kind}"] = lambda y, w, k=kind: es.simple(y, w, seasonal=k)
    MAKERS[f"trend_{kind}"] = lambda y, w, k=kind: es.trend(y, w, 0.1, 0.9, seasonal=k)
    MAKERS[f"holt_winters_{kind}"] = lambda y, w, k=kind: es.holt_winters(
        y, w, 0.1, 0.3, 0.9, seasonal=k
    )
    for method in ("moving_average", "centered", "averages", "regression"):
        MAKERS[f"{method}_{kind}"] = lambda y, w, k=kind, m=method: es.seasonal_adjust(
            y, k, method=m
        )
COLUMNS = {"Seasonal index": "seasonal_index", "Adjusted forecast": "adjusted_forecast"}


def series(awkward, changed=False):
    y = es.load("airline_passengers").iloc[4 * awkward : 72 + awkward]
    if awkward:
        y.iloc[17] = np.nan
    if changed:
        y.iloc[[0, 4, 30, 40]] = [150, 90, np.nan, 400]
    return y


def columns(sheet):
    return {cells[3].value: cells[5:] for cells in sheet.iter_cols(min_col=5)}


def lines(sheet):
    """Map each label in column A to the cells beside its first use."""
    return {row[0].value: row[1:3] for row in reversed(list(sheet.iter_rows(max_col=3)))}


def numbers(cells):
    return np.array([np.nan if cell.value in (None, "") else cell.value for cell in cells], float)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Each workbook as written, and as LibreOffice recalculates it, with and without edits."""
    office, folder = outside.program("LibreOffice"), tmp_path_factory.mktemp("books")
    for name, make in (MAKERS | {"auto": lambda y, w: es.auto(y)}).items():
        for awkward in (False, True):
            book = openpyxl.load_workbook(
                make(series(awkward), 0.3).to_excel(folder / f"{name}{awkward}.xlsx")
            )
            book.save(folder / f"{name}{awkward}-same.xlsx")  # openpyxl drops the cached values
            sheet = book.worksheets[0]
            for cell, value in zip(columns(sheet)["Actual"], series(awkward, True), strict=False):
                cell.value = None if np.isnan(value) else value
            if "Level weight" in lines(sheet):
                lines(sheet)["Level weight"][0].value = 0.55
            book.save(folder / f"{name}{awkward}-edited.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run(
        [*command, *folder.glob("*-*.xlsx")], check=True, capture_output=True, timeout=900
    )
    return folder


@pytest.mark.parametrize("awkward", [False, True], ids=["tidy", "gap and mid-year start"])
@pytest.mark.parametrize("name", MAKERS)
def test_after_changing_a_weight_and_data_it_matches_esteach(folder, name, awkward):
    sheet = openpyxl.load_workbook(
        folder / f"out/{name}{awkward}-edited.xlsx", data_only=True
    ).worksheets[0]
    result, found = MAKERS[name](series(awkward, True), 0.55), columns(sheet)
    close = {"rtol": 1e-9, "atol": 1e-9}
    table, skip = result.table, getattr(result, "_skip", 0)
    shared = {h: COLUMNS.get(h, h.lower().replace(" ", "_")) for h in filter(None, found)}
    shared = {heading: key for heading, key in shared.items() if key in table}
    assert len(shared) >= 4
    for heading, key in shared.items():
        expected = table[key].fillna(0) if "error" in key else table[key]
        np.testing.assert_allclose(
            numbers(found[heading])[skip : len(table)], expected.iloc[skip:], **close
        )
    if isinstance(result, es.Adjustment):
        np.testing.assert_allclose(numbers(lines(sheet)["Variance"]), result.variation["variance"])
        return
    ahead = numbers(found["Forecast"])[len(table) : len(table) + 12]
    np.testing.assert_allclose(ahead, result.forecast(12), **close)
    for measure in ("sse", "mse", "rmse", "mad"):
        np.testing.assert_allclose(
            numbers(lines(sheet)[measure.upper()]), result.accuracy()[measure], **close
        )
    assert lines(sheet)["Control limit (3 × RMSE)"][0].value == pytest.approx(
        result.control_limit, rel=1e-9
    )
    assert lines(sheet)["Errors beyond it"][0].value == len(result.outliers)


@pytest.mark.parametrize("awkward", [False, True])
@pytest.mark.parametrize("name", [*MAKERS, "auto"])
def test_every_cached_value_is_what_its_formula_gives(folder, name, awkward):
    written, recalculated = (
        openpyxl.load_workbook(folder / path, data_only=True)
        for path in (f"{name}{awkward}.xlsx", f"out/{name}{awkward}-same.xlsx")
    )
    for sheet in written:
        for cell in (cell for row in sheet for cell in row):
            ours, theirs = cell.value, recalculated[sheet.title][cell.coordinate].value
            expected = (
                pytest.approx(ours, rel=1e-9, abs=1e-9)
                if isinstance(ours, int | float)
                else ours or None
            )
            assert (None if theirs == "" else theirs) == expected, (
                f"{sheet.title}!{cell.coordinate}"
            )
    assert "xl/charts/chart1.xml" in zipfile.ZipFile(folder / f"{name}{awkward}.xlsx").namelist()


def test_the_automatic_forecast_is_in_its_workbook(folder):
    sheet = openpyxl.load_workbook(folder / "out/autoFalse-same.xlsx", data_only=True)["Forecast"]
    np.testing.assert_allclose(
        numbers(columns(sheet)["Forecast"])[72:84], es.auto(series(False)).forecast(12)
    )


def test_labels_stay_text_and_files_are_not_overwritten(tmp_path):
    fit = es.simple(es.load("victoria").rename("=1+1"), 0.3)
    path = fit.to_excel(tmp_path / "book.xlsx")
    title = openpyxl.load_workbook(path).active["A1"]
    assert title.data_type == "s" and title.value.endswith("=1+1")
    path.write_bytes(b"my work")
    with pytest.raises(ValueError, match="overwrite=True"):
        fit.to_excel(path)
    assert path.read_bytes() == b"my work"
    assert fit.to_excel(path, overwrite=True).read_bytes()[:2] == b"PK"
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("path", LESSONS[1:14], ids=lambda path: path.stem)
def test_a_lessons_formulas_are_the_ones_in_its_workbook(path):
    run = run_lesson(path)
    books = [openpyxl.load_workbook(io.BytesIO(offer.content)) for offer in run.all(Download)]
    held = {
        (c.coordinate, c.value) for book in books for sheet in book for row in sheet for c in row
    }
    shown = re.findall(r"(?:`([A-Z]+\d+)`[^`\n]*)?`(=[^`=][^`]*)`(?!<!--not)", "\n".join(run.prose))
    assert books and (shown or path.name >= "12")
    for address, formula in shown:
        assert any(text == formula and address in ("", where) for where, text in held), formula
