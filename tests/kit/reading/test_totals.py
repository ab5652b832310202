"""Rows are combined into one value for each period."""

import numpy as np
import pandas as pd
import pytest
from made_up_files import EXPORTS, OWN_DATA, assert_reads_as, outcomes, panel, question, till_roll

import esteach as es
from esteach_kit.reading import read

pytestmark = pytest.mark.filterwarnings("error")


# Each kind of table: its text, the keywords it needs, its first period, values, and note.
KINDS = {
    "a day with no rows": (
        "When\n2024-03-01 09:15\n2024-03-01 17:41\n2024-03-02 10:03\n2024-03-04 11:00",
        {"repeats": "count"},
        "2024-03-01",
        [2, 1, 0, 1],
        "counted as 0",
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_kinds_of_table(kind):
    assert_reads_as(*KINDS[kind])


def test_the_first_forecast_follows_the_last_value():
    with pytest.warns(UserWarning, match="periods after 2024-06 have no values"):
        y = es.read_series(EXPORTS / "future_rows_blank.csv", quiet=True)
    assert str(es.naive(y).forecast(1).index[0]) == "2024-07"


@pytest.mark.parametrize(
    "text",
    [
        "Changed,Rate\n04 Feb 10,2\n06 May 10,3\n10 Mar 21,1\n18 Mar 21,4\n04 Aug 22,5",
        "Changed,Rate,Spread\n04 Feb 10,2,7\n06 May 10,3,9\n18 Mar 21,4,6\n04 Aug 22,5,8",
    ],
)
def test_uneven_dates_are_refused_before_any_question(text):
    with pytest.raises(ValueError, match="too uneven.*latest of a rate"):
        read(text)


def test_a_market_stall_is_offered_weeks_and_a_week_with_no_market_is_0():
    stall = OWN_DATA / "market_stall.csv"
    assert question(stall, repeats="sum").answers == {"every": ["week", "month"]}
    y, description, notes = read(stall, every="week")
    assert y.to_list() == [50, 0, 0] + [50] * 15 + [100] * 17
    assert description.endswith("Each value is the sum of one week's rows.")
    assert notes == [
        "A period with no rows is counted as 0: 2025-01-06/2025-01-12, 2025-01-13/2025-01-19."
    ]


def test_a_day_with_no_sale_is_0_but_has_no_average():
    sales = OWN_DATA / "no_sale_days.csv"
    assert read(sales, repeats="sum").series.mean() == pytest.approx(100 / 3)
    assert read(sales, repeats="mean").series.isna().sum() == 100


@pytest.mark.parametrize(
    ("every", "code", "repeats"),
    [("week", "W", None), ("month", "M", "mean"), ("quarter", "Q", "last"), ("year", "Y", "count")],
)
def test_a_shuffled_till_roll_agrees_with_pandas(every, code, repeats):
    random = np.random.default_rng(0)
    days = pd.date_range("2018-01-01", "2023-12-31").repeat(2)  # from a Monday to a Sunday
    minutes = pd.to_timedelta(np.tile([540, 900], len(days) // 2) + days.day, "min")
    paid = pd.Series(random.integers(1, 90, len(days)) / 2, days + minutes, name="Paid")
    text = paid.sample(frac=1, random_state=0).to_csv(index_label="Date")
    y, _, notes = read(text, every=every, repeats=repeats)
    expected = paid.groupby(paid.index.to_period(code)).agg(repeats or "sum")
    assert y.index.equals(expected.index) and notes == []
    np.testing.assert_allclose(y, expected)


@pytest.mark.parametrize(
    ("name", "every", "code", "count"),
    [
        ("half_hours.csv", "day", "D", 10),
        ("opening_hours.csv", "day", "D", 30),
        ("opening_hours.csv", "week", "W", 6),
        ("december_peak_daily.csv", "month", "M", 35),
        ("yearly_cycle_daily.csv", "month", "M", 46),
        ("fall_then_steady.csv", "quarter", "Q", 16),
    ],
)
def test_a_finer_series_is_totaled(name, every, code, count):
    fine = pd.read_csv(OWN_DATA / name, index_col=0, parse_dates=True).iloc[:, 0]
    expected = fine.groupby(fine.index.to_period(code)).sum().iloc[:count]
    y = read(OWN_DATA / name, every=every).series
    assert y.index.equals(expected.index) and len(y) == count
    np.testing.assert_allclose(y, expected)


def test_in_a_series_a_missing_month_is_a_gap_and_a_missing_day_is_named():
    days = pd.Series(1, pd.date_range("2023-01-01", "2023-12-31"), name="Sales")
    text = days[days.index.month != 5].drop("2023-02-14").to_csv()
    y, _, notes = read(text, every="month")
    assert y["2023-02"] == 27 and np.isnan(y["2023-05"])
    assert "no value for 2023-02-14" in notes[0] and notes[0].endswith("may be low for 2023-02.")


def fridays(first, last):
    return pd.Series(70, pd.date_range(first, last, freq="7D"), name="N").to_csv()


def test_weeks_keep_their_last_day_and_are_shared_between_months_by_days():
    text = fridays("2023-01-06", "2023-03-31")
    assert read(text, every="week").series.equals(read(text).series)
    y, _, notes = read(text, every="month")
    assert y.to_list() == [310, 280, 310] and "shared between them by days" in notes[-1]
    y, _, notes = read(text.replace("2023-02-03,70", "2023-02-03,"), every="month")
    assert y.to_list() == [270, 250, 310] and "low for 2023-01, 2023-02" in notes[-1]


def test_52_weeks_make_a_year():
    assert read(fridays("2022-01-07", "2023-12-29"), every="year").series.to_list() == [3650, 3630]


def test_months_of_weeks_no_longer_jump_by_a_week():
    y = read(OWN_DATA / "weeks_by_month.csv", every="month").series
    weeks = read(OWN_DATA / "weeks_by_month.csv").series
    days = pd.Series(np.repeat(weeks.to_numpy() / 7, 7))
    months = pd.period_range("2021-01-30", periods=len(days), freq="D").asfreq("M")
    np.testing.assert_allclose(y, days.groupby(months).sum()[y.index])


@pytest.mark.parametrize("repeats", [None, "mean", "count"])
def test_a_month_that_lacks_its_first_week_is_a_part_month(repeats):
    y, _, notes = read(fridays("2023-01-13", "2023-03-31"), every="month", repeats=repeats)
    assert str(y.index[0]) == "2023-02" and "2023-01 was left out as a part month" in notes[0]


def test_a_month_of_nothing_but_blanks_is_a_gap_and_not_0():
    text = (
        "Month,Store,N\n2020-01,A,1\n2020-01,B,2\n2020-02,A,\n2020-02,B,\n2020-03,A,4\n2020-03,B,5"
    )
    np.testing.assert_array_equal(read(text, repeats="sum").series, [3, np.nan, 9])


def test_the_closing_balance_of_a_statement_that_runs_backwards_is_its_top_row():
    days = pd.date_range("2024-01-01", "2024-03-31").repeat(2)
    balance = pd.Series(7.5 * np.arange(len(days)), days, name="Balance")
    for statement in (balance, balance[::-1]):
        y = read(statement.to_csv(), every="month", repeats="last").series
        assert y.to_list() == [7.5 * 61, 7.5 * 119, 7.5 * 181]


@pytest.mark.parametrize(
    ("name", "values", "is_warned"),
    [
        ("Answer rate", [90, 94], True),
        ("Closing balance", [900, 940], True),
        ("Units on hand", [900, 940], True),
        ("Answered", [0.9, 0.94, 0.8], True),
        ("Answered", ["90%", "94%"], True),
        ("Sales", [0, 1], False),
    ],
)
def test_a_rate_or_a_balance_is_not_added_up_in_silence(name, values, is_warned):
    text = pd.Series(
        np.resize(values, 59), pd.date_range("2025-01-01", periods=59), name=name
    ).to_csv()
    notes = read(text, every="month").notes
    assert ('repeats="mean"' in " ".join(notes)) == is_warned
    assert read(text, every="month", repeats="sum").notes == read(text, every="day").notes == []


def test_the_rows_that_an_option_leaves_out_are_counted():
    roll = till_roll("2024-01-10", "2024-04-19")
    assert read(roll, every="month").description.endswith("It uses 120 of the 202 rows.")
    one_store = read(panel("store", "North", "South"), where={"store": "North"})
    assert one_store.description.endswith("It uses 3 of the 6 rows.")


def test_stores_are_added_up_and_named():
    y, _, notes = read(panel("store", "North", "South"), every="quarter")
    assert y.to_list() == [222] and "store (North, South)" in notes[0]
    assert list(question(panel("unit", "kg", "EUR"), every="quarter").answers["where"])


def test_the_latest_of_a_rate_holds_until_it_changes():
    text = "Changed,Rate\n2021-06-20,5\n2021-06-10,6\n2021-06-04,4\n"
    text += "2021-02-11,3\n2021-02-04,7\n2021-01-02,2"
    assert "month" in question(text).answers["every"]
    y, _, notes = read(text, every="month", repeats="last")
    assert y.to_list() == [2, 3, 3, 3, 3, 5] and "keeps the value before it" in notes[0]


def test_a_long_period_cannot_be_split():
    asked = question(OWN_DATA / "fall_then_steady.csv", every="week")
    assert asked.answers == {"every": ["month", "quarter", "year"]}


@pytest.mark.parametrize(
    ("source", "every", "message"),
    [
        ("4\n5\n9", "month", "No dates were found"),
        ("2020-01,4\n2020-02,5", "monthly", "every is 'monthly'. Choose 'day' or"),
        ("2020-01,4\n2020-02,5", "year", "do not cover one whole year"),
        (
            till_roll("2024-01-01", "2024-03-31") + "\n2014-02-03 10:00,4",
            "month",
            "between 2014-02-03 and 2024-01-01. Correct a mistyped date",
        ),
    ],
    ids=["undated", "misspelt", "too short", "mistyped year"],
)
def test_what_cannot_be_totaled_is_refused(source, every, message):
    with pytest.raises(ValueError, match=message):
        read(source, every=every)


@pytest.mark.parametrize("every", [None, "day", "year"])
@pytest.mark.parametrize("name", ["market_stall", "no_sale_days", "receipt_numbers"])
def test_every_answer_about_a_record_leads_to_a_series(name, every):
    found = [y for _, y in outcomes(OWN_DATA / f"{name}.csv", {"every": every})]
    assert found and all(y.count() > 2 for y in found)
