"""A workbook that esteach wrote reads back, with what a student typed into it."""

import io

import outside
import pandas as pd
import pytest
from outside import ROOT

import esteach as es
from esteach_kit.reading import read


def typed_into(content, new):
    """Type values under the last one, as a student would, and save."""
    openpyxl = outside.package("openpyxl")
    book, file = openpyxl.load_workbook(io.BytesIO(content)), io.BytesIO()
    sheet = book.worksheets[0]
    column = next(cell.column for cell in sheet[4] if cell.value == "Actual")
    last = max(row for row in range(5, sheet.max_row + 1) if sheet.cell(row, column).value)
    for row, value in enumerate(new, last + 1):
        sheet.cell(row, column, value)
    book.save(file)
    return file.getvalue()


RESULTS = {
    "forecast": lambda: es.forecast(es.load("chlorine")),
    "simple": lambda: es.simple(es.load("victoria"), 0.3),
    "auto": lambda: es.auto(es.load("retail_sales")),
    "adjust": lambda: es.seasonal_adjust(es.load("hill_country"), "multiplicative"),
    "undated": lambda: es.simple([4, 9, 5, 8], 0.3),
    "weekly": lambda: es.naive(
        pd.Series([4, 9, 5], pd.date_range("2024-01-03", periods=3, freq="7D"))
    ),
    "weekdays": lambda: es.naive(pd.Series(range(1, 11), pd.bdate_range("2024-01-03", periods=10))),
}


RELEASED = sorted(ROOT.glob("tests/released/*/workbooks/*.xlsx"))


@pytest.mark.parametrize(
    ("name", "released"),
    [*((name, None) for name in RESULTS), *((path.stem, path) for path in RELEASED)],
)
def test_a_workbook_of_ours_reads_back_with_the_students_values(name, released, tmp_path):
    result = RESULTS[name]()
    content = (released or result.to_excel(tmp_path / "new.xlsx")).read_bytes()
    y, _, notes = read(content)
    pd.testing.assert_series_equal(y, result.y, check_index_type=False)
    assert notes == [] or name == "weekdays"

    new = [31, "32.5", *range(40, 80)]  # one is stored as text, and most are past the spare rows
    y = read(typed_into(content, new))[0]
    assert y.to_list() == [*result.y, *map(float, new)]
    assert y.index[len(result.y) :].equals(es.naive(result.y).forecast(len(new)).index)


def test_a_workbook_of_ours_can_be_totaled(tmp_path):
    months = es.load("victoria")
    y = read(es.simple(months, 0.3).to_excel(tmp_path / "new.xlsx"), every="quarter").series
    assert y.to_list() == months.to_numpy().reshape(4, 3).sum(axis=1).tolist()
