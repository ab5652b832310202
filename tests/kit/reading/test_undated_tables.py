"""With no dates, no row is dropped or moved in silence."""

import pytest
from made_up_files import NORTH, OWN_DATA, assert_reads_as, ends_and_values

from esteach_kit.reading import read

pytestmark = pytest.mark.filterwarnings("error")


# Each kind of table: its text, the keywords it needs, its first period, values, and note.
KINDS = {
    "no years, across": (
        "Item,Jan,Feb,Mar,Total\nA,1,9,2,12\nB,4,6,5,15\nC,3,3,1,7\nD,8,2,2,12\nE,1,2,1,4",
        {"column": "B"},
        "1",
        [4, 6, 5],
        "columns are taken in order",
    ),
    "numbered weeks of two stores": (
        "Week,store,N\n1,North,4\n2,North,6\n3,North,5\n1,South,9\n2,South,7\n3,South,8",
        NORTH,
        "1",
        [4, 6, 5],
        "",
    ),
    "repeated heading": ("Sales\n4\n6\nSales\n5\n9", {}, "1", [4, 6, 5, 9], ""),
}


@pytest.mark.parametrize("kind", KINDS)
def test_kinds_of_table(kind):
    assert_reads_as(*KINDS[kind])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Year,Sales\n2020,120\n2021,135\n2022,128\n,383", "Row 5 was left out"),
        ("Sales\n#N/A\n120\n135\n128", "Blanks at the start"),
        ("Sales\n120\n135\n128\n150 (est)", "Row 5 was left out"),
        ("Sales\n12O\n120\n135\n128", "Row 2 was left out"),
        ("2023\n120\n135\n128", "Row 1 was left out"),
        ("Sales\n120\n135\n128\nAverage\n127.7", "Row 6 was left out"),
        ("Sales\n120\n135\n128\n383", "Row 5 was left out"),
        ("Sales\n120\n135\n128\n383\n127.7", "Rows 5, 6 were left out"),
        ("Month,2023\nJan,120\nFeb,135\nMar,128", "Labels such as 'Jan'"),
        ("Month,N\nJan,120\nFbe,135\nMar,128", "Labels such as 'Jan'"),
        ("Month,N\nJan,120\nFeb,135\nMar,128\nSource: ONS, 2024", "Row 5 was left out"),
        ("Week,N\n1,120\n2,135\n3,128\n\nTarget,200", "Row 6 was left out"),
        ("Week,N\nWeek 1,120\nWeek 2,135\nWeek 3,128\nMax,135", "Row 5 was left out"),
        ("Week,N\n1,120\n3,128\n2,135\n\nTotal,383", "have been sorted"),
        ("Quarter,N\n4,120\n1,135\n2,128", "taken in order"),
        ("Week,N\n51,120\n52,135\n1,128", "taken in order"),
        ("Kind,N\nHigh,120\nAverage,95\nLow,135\nHigh,128", "Row 3 was left out"),
    ],
)
def test_a_row_that_is_left_out_or_moved_is_reported(text, said):
    with pytest.warns(UserWarning, match=said):
        assert ends_and_values(text)[2] == [120, 135, 128]


def test_subtotals_among_month_names_are_left_out():
    with pytest.warns(UserWarning, match="Rows 5, 8 were left out"):
        assert ends_and_values("Month,N\nJan,1\nFeb,2\nMar,3\nQ1,6\nApr,4\nMay,7\nYear,17")[2] == [
            1,
            2,
            3,
            4,
            7,
        ]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("4\n5\n6\n7\n22", "Row 5 was left out"),
        ("2020-01,4\n2020-02,5\n2020-03,6\n2020-04,7\n,22", "Row 5 was left out"),
        ("a,4\nb,5\nc,6\nd,7", "taken in order"),
    ],
)
def test_a_guess_is_never_silent(text, note):
    with pytest.warns(UserWarning, match=note):
        assert ends_and_values(text)[2] == [4, 5, 6, 7]


def test_weeks_that_run_across_may_begin_at_any_number():
    y = read(OWN_DATA / "weeks_across.csv").series
    assert (y.name, len(y), y.iloc[0], y.iloc[-1]) == ("Units", 11, 979, 1176)
