"""Numbers with flags, codes and either decimal mark."""

import pytest
from made_up_files import EXPORTS, NORTH, OWN_DATA, assert_reads_as, question

from esteach_kit.reading import read

pytestmark = pytest.mark.filterwarnings("error")


# Each kind of table: its text, the keywords it needs, its first period, values, and note.
KINDS = {
    "flags": (
        "geo\\time\t2003 \t2002 \t2001 \nAT\t5 bp\t4 \t: c\nBE\t1 \t9 \t3 ",
        {"column": "AT"},
        "2002",
        [4, 5],
        "Blanks at the start",
    ),
    "a code for missing": ("2020,4\n2021,6\n2022,-99.99", {}, "2020", [4, 6], "-99.99 is taken as"),
    "a true -99": ("2020,400\n2021,-60\n2022,-99", {}, "2020", [400, -60, -99], ""),
    "less than one": (
        EXPORTS / "less_than_one.csv",
        {},
        "2024-01-01/2024-01-07",
        [0.5, 0.5, 4, 9],
        "<1",
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_kinds_of_table(kind):
    assert_reads_as(*KINDS[kind])


def test_a_point_among_values_in_the_hundreds_is_asked_about():
    regions, where = OWN_DATA / "dotted_thousands.csv", {"GEO": "Nordland"}
    assert question(regions, where=where).answers == {"decimal": [".", ","]}
    assert read(regions, where=where, decimal=",").series.to_list() == [*range(3100, 3288, 17)]
    assert "decimal" in question("2020,980\n2021,1.020\n2022,1.140").answers


def test_a_point_is_a_decimal_where_the_other_values_agree():
    assert read("2020,99.875\n2021,100\n2022,100.125").series.to_list() == [99.875, 100, 100.125]
    text = "Year,store,N\n2020,North,3.100\n2020,South,410\n2021,North,3.117\n2021,South,413.5"
    assert read(text, **NORTH).series.to_list() == [3.1, 3.117]


def test_a_series_in_percent_says_so_and_keeps_its_name():
    y, description, _ = read(OWN_DATA / "percent_past_100.csv")
    assert (y.name, y.attrs["unit"]) == ("On time", "%") and "(in percent)" in description
    assert read("2020,$4\n2021,$6").series.attrs == {}


def test_a_change_of_decimal_mark_names_a_row_of_each_kind():
    with pytest.raises(ValueError, match=r"Row 4 holds '3,5'.* mark '\.' of row 2\."):
        read("Year;Paid\n2020;1.5\n2021;2.5\n2022;3,5")
