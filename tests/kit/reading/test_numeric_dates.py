"""Dates that are written as plain numbers."""

import pandas as pd
import pytest
from made_up_files import assert_reads_as, question

from esteach_kit.reading import read

pytestmark = pytest.mark.filterwarnings("error")


# Each kind of table: its text, the keywords it needs, its first period, values, and note.
KINDS = {
    "decimal months": (
        "n,time,x\n1,1949,4\n2,1949.08333,6\n3,1949.16667,5",
        {},
        "1949-01",
        [4, 6, 5],
        "",
    ),
    "October as .1": ("Date,P\n1871.09,4\n1871.1,6\n1871.11,5", {}, "1871-09", [4, 6, 5], ""),
    "Unix time": (
        "timestamp,p\n1672531200,4\n1672617600,6\n1672704000,5",
        {},
        "2023-01-01",
        [4, 6, 5],
        "",
    ),
    "YYMMDD": (
        "Site  Date    N\nAB    991231  4\nAB    000107  6\nAB    000114  5",
        {},
        "1999-12-25/1999-12-31",
        [4, 6, 5],
        "",
    ),
    "YYMMDD with no heading": (
        "\n".join(f"{day:%y%m%d};{day.day}" for day in pd.date_range("1999-12-20", periods=14)),
        {},
        "1999-12-20",
        [*range(20, 32), 1, 2],
        "",
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_kinds_of_table(kind):
    assert_reads_as(*KINDS[kind])


def test_values_that_could_be_yymmdd_within_one_month_stay_values():
    text = "Sales,Costs\n" + "\n".join(f"{120101 + 2 * n},{n * n}" for n in range(14))
    assert question(text).answers == {"column": ["Sales", "Costs"]}


@pytest.mark.parametrize("heading", ["Week", "YearWeek", "year_week"])
def test_a_year_and_its_week_in_one_number(heading):
    y = read(f"{heading},Units\n202351,5\n202352,6\n202401,8\n202402,7").series
    assert y.to_list() == [5, 6, 8, 7]
    assert str(y.index[2]) == "2024-01-01/2024-01-07"


def test_six_digit_dates_under_week_stay_dates():
    y = read("Week,Units\n200119,5\n200126,6\n200202,8\n200209,7").series
    assert str(y.index[0]) == "2020-01-13/2020-01-19"
