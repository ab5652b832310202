"""A column is known by anything that is written over it."""

import pytest
from made_up_files import assert_reads_as

from esteach_kit.reading import read

pytestmark = pytest.mark.filterwarnings("error")


SERIES_START = (
    ",Food,Food\nType,Original,Trend\nStart,Jan-2021,Jan-2021\nNo. Obs,3,3\nID,A31T,A32V\n"
)


# Each kind of table: its text, the keywords it needs, its first period, values, and note.
KINDS = {
    "dates in the header too": (
        SERIES_START + "Jan-2021,4,7\nFeb-2021,6,9\nMar-2021,5,8",
        {"column": "Trend"},
        "2021-01",
        [7, 9, 8],
        "",
    ),
    "headings above a gap": (
        "Title,Cash,Bills\n\nID,F1A,F2B\n2020-01,4,9\n2020-02,6,7",
        {"column": "Cash"},
        "2020-01",
        [4, 6],
        "",
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_kinds_of_table(kind):
    assert_reads_as(*KINDS[kind])


@pytest.mark.parametrize(
    ("heading", "unit"),
    [("On time %", "%"), ("Share (percent)", "%"), ("Sales with 20% tax", None), ("Sales", None)],
)
def test_a_heading_may_say_that_the_values_are_in_percent(heading, unit):
    y = read(f"Month,{heading}\n2023-01,69.7\n2023-02,71.2").series
    assert y.attrs.get("unit") == unit


def test_a_column_number_that_is_also_a_heading_gets_a_note():
    stores = "Date,1,2,3\n2024-01,10,20,30\n2024-02,11,22,33"
    y, _, notes = read(stores, column=2)
    assert y.to_list() == [10, 11]
    assert notes == ["2 was taken to mean 1 (column 2). For the heading, give '2 (column 3)'."]
    y, _, notes = read(stores, column="2 (column 3)")
    assert (y.to_list(), notes) == ([20, 22], [])


@pytest.mark.parametrize("column", [None, "Amount"])
@pytest.mark.parametrize("second_day", [1, 2])
def test_a_word_beside_every_number_is_named(column, second_day):
    text = f"Date,Amount\n2024-01-01,5.20 DR\n2024-01-0{second_day},7.10 CR\n2024-01-03,1.00 DR"
    with pytest.raises(ValueError, match="To use Amount, write cells such as '5.20 DR'"):
        read(text, column=column)


def test_years_beside_numbered_months_are_told_how_to_be_one_series():
    rows = [f"{month},{month + 20},{month + 40}" for month in range(1, 13)]
    with pytest.raises(ValueError, match="Years make one series if .* Jan, Feb"):
        read("\n".join(["Month,2023,2024", *rows]))
