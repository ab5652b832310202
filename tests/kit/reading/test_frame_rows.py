"""A DataFrame or a Series is read as a file would be."""

import numpy as np
import pandas as pd
import pytest
from made_up_files import EXPORTS, OWN_DATA, outcomes, question

import esteach as es
from esteach_kit.reading import read

pytestmark = pytest.mark.filterwarnings("error")

MONTHS = pd.period_range("2021-11", periods=14, freq="M")
SALES = [310.5, 290, 305, 2020, 330, 301, 299, 315, 340, 322, 318, 350, 360, 345]
DATES = {
    "periods": MONTHS,
    "datetimes": MONTHS.to_timestamp(),
    "a time zone": MONTHS.to_timestamp().tz_localize("Europe/Berlin"),
    "dates": MONTHS.to_timestamp().date,
    "text": MONTHS.strftime("%b-%y"),
    "categories": pd.Categorical(MONTHS.strftime("%d/%m/%Y")),
    "whole numbers": MONTHS.year * 100 + MONTHS.month,
}


@pytest.mark.parametrize("kind", DATES)
def test_dates_may_be_in_a_column_or_in_the_index(kind):
    table = pd.DataFrame({"when": DATES[kind], "sales": SALES})
    indexed = table.set_index("when")
    for source in (table, table[["sales", "when"]], table[::-1], indexed, indexed["sales"]):
        y, _, notes = read(source)
        assert y.index.equals(MONTHS) and (y.to_list(), y.name, notes) == (SALES, "sales", [])


@pytest.mark.parametrize("frequency", ["Y", "Q", "2M", "W-FRI", "D", "h"])
def test_a_tidy_series_comes_back_as_it_was(frequency):
    y = pd.Series(SALES, pd.period_range("2001-01-01", periods=14, freq=frequency))
    y.attrs["unit"] = "%"
    back = read(y).series
    assert back.index.equals(y.index) and back.to_list() == SALES and back.attrs == y.attrs


def test_years_in_the_index_are_dates_and_row_numbers_are_not():
    assert str(read(pd.Series([5, 9, 7], [2019, 2020, 2021])).series.index[0]) == "2019"
    y = read(pd.DataFrame([5, 9, None, 7], [40, 3, 17, 8], dtype="Int64")).series
    np.testing.assert_array_equal(y, [5, 9, np.nan, 7])


def test_labels_may_have_several_levels():
    table = pd.DataFrame({"Year": MONTHS.year, "Month": MONTHS.month, "sales": SALES})
    assert read(table.groupby(["Year", "Month"]).sum()).series.index.equals(MONTHS)
    wide = pd.DataFrame({("sales", "North"): SALES, ("sales", "South"): SALES[::-1]}, MONTHS)
    assert read(wide, column="South").series.to_list() == SALES[::-1]


@pytest.mark.parametrize(
    "path",
    [EXPORTS / "long_format.csv", EXPORTS / "wide_many_rows.csv", OWN_DATA / "shop_orders.csv"],
    ids=lambda path: path.name,
)
def test_a_table_gets_the_questions_and_the_series_of_its_file(path):
    table = pd.read_csv(path)
    for (options, y), (same_options, same) in zip(outcomes(path), outcomes(table), strict=True):
        assert options == same_options and y.equals(same)
    assert table.equals(pd.read_csv(path))


def test_a_question_gives_the_whole_call_that_answers_it():
    table = pd.DataFrame({"month": MONTHS, "sales": SALES, "costs": SALES[::-1]})
    assert str(question(table, every="quarter")).endswith(
        "Pass column='sales' or column='costs', "
        "as in y = es.read_series(table, every='quarter', column='sales')."
    )


def test_a_method_gives_advice_that_keeps_the_dates():
    table = pd.DataFrame({"month": MONTHS, "sales": SALES})
    with pytest.raises(ValueError, match=r"y = es\.read_series\(table\)"):
        es.naive(table)


@pytest.mark.parametrize("table", [pd.DataFrame(), pd.DataFrame(columns=["month", "sales"])])
def test_an_empty_table_is_refused(table):
    with pytest.raises(ValueError, match="No numbers"):
        read(table)
