"""Of several tables on one sheet, one is read."""

import pandas as pd
import pytest
from made_up_files import assert_reads_as, outcomes, question

from esteach_kit.reading import read

pytestmark = pytest.mark.filterwarnings("error")


# Each kind of table: its text, the keywords it needs, its first period, values, and note.
KINDS = {
    "blocks": (
        "North\nMonth,N\n2020-01,1\n2020-02,5\n\nSouth\nMonth,N\n2020-01,7\n2020-02,9",
        {"where": {"Block": "South (from row 8)"}},
        "2020-01",
        [7, 9],
        "",
    ),
    "side by side": (
        "Date,Oil,,Date,Gas\n2020-01,4,,2021-05,1\n2020-02,6,,2021-06,9",
        {},
        "2020-01",
        [4, 6],
        "Other dates begin in column 4",
    ),
    "a summary under the values": (
        "Week,N\n1,4\n2,6\n3,5\n\nShop,Best\nBath,9\nYork,7",
        {},
        "1",
        [4, 6, 5],
        "Rows 7, 8 were left out",
    ),
    "a remark is no second table": (
        "Month,N,Note\n2020-01,4,\nRefit,,shut for a week\n2020-02,6,\n2020-03,5,",
        {},
        "2020-01",
        [4, 6, 5],
        "",
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_kinds_of_table(kind):
    assert_reads_as(*KINDS[kind])


REPORT = """# Made-up report
Users,Events
39,583

# The month before
Users,Events
7,69

# This month
Nth day,new,returning
0000,8,2
0001,9,0
0002,5,1

# The month before
Nth day,new,returning
0000,1,7
0001,4,3
0002,2,6

Town,Users
Bath,30
York,9
"""


def test_stacked_tables_are_offered_by_name_alone():
    blocks = [{"Block": f"Nth day, new, returning (from row {row})"} for row in (11, 17)]
    assert question(REPORT).answers == question(REPORT, repeats="sum").answers == {"where": blocks}
    found = [(y.name, y.to_list()) for _, y in outcomes(REPORT)]
    assert found == [
        ("new", [8, 9, 5]),
        ("returning", [2, 0, 1]),
        ("new", [1, 4, 2]),
        ("returning", [7, 3, 6]),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Month,Sales\n2020-01,1\n2020-02,5\n\nMonth,Costs\n2020-01,7\n2020-02,9",
        "Year,Sales\n2020,1\n2021,5\nYear,Costs\n2022,7\n2023,9",
        "Week,Sales\n1,1\n2,5\n\nWeek,Costs\n1,7\n2,9",
    ],
)
def test_a_stacked_table_has_its_own_headings(text):
    assert {y.name: y.to_list() for _, y in outcomes(text)} == {"Sales": [1, 5], "Costs": [7, 9]}


def test_stacked_dates_are_combined_only_when_that_is_asked_for():
    text = KINDS["blocks"][0]
    assert list(question(text).answers) == ["where"]
    assert read(text, repeats="sum")[0].to_list() == [8, 14]


def test_a_page_break_does_not_part_a_till_roll():
    text = "Date,N\n2020-01,4\n2020-01,6\n\nDate,N\n2020-01,5\n2020-02,7\n2020-02,1"
    assert "sum" in question(text).answers["repeats"]


def test_a_stacked_grid_has_its_own_seasons():
    text = "North\nYear,Q1,Q2,Q3,Q4\n2020,1,2,3,4\n2021,5,6,7,8\n\n"
    text += "South\nYear,Q4,Q3,Q2,Q1\n2020,14,13,12,11\n2021,18,17,16,15"
    found = {options["where"]["Block"]: y.to_list() for options, y in outcomes(text)}
    assert found == {"North (from row 3)": [*range(1, 9)], "South (from row 8)": [*range(11, 19)]}


@pytest.mark.parametrize(("above", "below"), [(30, 10), (10, 30), (3500, 700), (700, 3500)])
def test_exports_pasted_with_their_dates_in_different_columns_are_refused(above, below):
    days = pd.date_range("2010-01-01", periods=above + below)
    sales = pd.DataFrame({"Order": range(len(days)), "Date": days, "Amount": 2.5})
    moved = sales[["Date", "Amount", "Order"]]
    text = sales[:above].to_csv(index=False) + moved[above:].to_csv(index=False)
    with pytest.raises(ValueError, match="another order: Date, Amount, Order"):
        read(text, column="Amount")
