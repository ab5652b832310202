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
