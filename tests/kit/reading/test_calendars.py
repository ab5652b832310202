"""How the dates are spaced tells the period."""

import numpy as np
import pandas as pd
import pytest
from made_up_files import EXPORTS, OWN_DATA, assert_reads_as, question, span

import esteach as es
from esteach_kit.reading import read

pytestmark = pytest.mark.filterwarnings("error")


# Each kind of table: its text, the keywords it needs, its first period, values, and note.
KINDS = {
    "hours combined by day": (
        "Date,Time,N\n2024-03-01,22:00,4\n2024-03-01,23:00,6\n2024-03-02,0:00,5",
        {"repeats": "sum"},
        "2024-03-01",
        [10, 5],
        "",
    ),
    "clocks go back": (
        "t,N\n2024-10-27T01:00+02:00,1\n2024-10-27T02:00+02:00,4\n2024-10-27T02:00+01:00,6\n"
        "2024-10-27T03:00+01:00,9",
        {"repeats": "mean"},
        "2024-10-27 01:00",
        [1, 5, 9],
        "",
    ),
    "years of whole weeks": (
        "End,N\n2019-12-28,4\n2021-01-02,6\n2022-01-01,5",
        {},
        "2019",
        [4, 6, 5],
        "",
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_kinds_of_table(kind):
    assert_reads_as(*KINDS[kind])


@pytest.mark.parametrize(
    ("name", "first", "last", "order"),
    [
        ("r_ts.csv", "2019Q1", "2023Q4", 1),
        ("13_week_quarters.csv", "2018Q4", "2023Q3", 0),
        ("date_hour.csv", "2024-03-01 00:00", "2024-03-01 23:00", 1),
        ("future_rows_blank.csv", "2021-01", "2024-06", 0),
    ],
)
def test_calendars(name, first, last, order):
    y, table = read(EXPORTS / name)[0], pd.read_csv(EXPORTS / name).dropna()
    assert span(y) == (first, last)
    assert y.to_list() == table.sort_values(table.columns[order]).iloc[:, -1].to_list()


def test_working_days_keep_their_weekly_pattern_across_a_holiday():
    y = pd.Series([100, 80, 80, 90, 150] * 12, pd.bdate_range("2024-01-01", periods=60))
    with pytest.warns(UserWarning, match="No Saturday or Sunday.*5 days.*no value for 2024-01-15"):
        days = es.read_series(y.drop("2024-01-15").to_csv(header=["Sales"]), quiet=True)
    for period in (None, 5):
        with pytest.warns(UserWarning, match="no value for 2024-01-15"):
            forecast = es.auto(days, period=period).forecast(5)
        assert forecast.round().to_list() == [100, 80, 80, 90, 150]
        assert str(forecast.index[0]) == "2024-03-25"


def test_a_few_scattered_rows_close_no_day_of_the_week():
    description = read(OWN_DATA / "few_rows_statement.csv", column="Amount").description
    assert "4 values, daily, from 2025-03-11 to 2025-03-20, with 6 gaps" in description


def test_half_hours_have_a_daily_cycle():
    forecast = es.auto(read(OWN_DATA / "half_hours.csv").series).forecast(48)
    np.testing.assert_allclose(forecast["2025-03-13 08:00":"2025-03-13 17:30"], 2, atol=0.15)
    assert forecast[:"2025-03-13 07:30"].max() < 0.5


def by_excels_weeks(days):
    """Total a daily series as a pivot table would by YEAR and WEEKNUM."""
    starts_on_sunday = days.index.to_period("Y").start_time.day_of_week == 6
    week = days.index.strftime("%U").astype(int) + 1 - starts_on_sunday
    return days.groupby([days.index.year.rename("Year"), week.rename("Week")]).sum().reset_index()


@pytest.mark.parametrize("first", [2015, 2020, 2022])
def test_excels_weeks_are_joined_at_new_year(first):
    dates = pd.date_range(f"{first}-01-01", f"{first + 2}-12-31")
    days = pd.Series(np.random.default_rng(0).integers(50, 150, len(dates)), dates, name="Sales")
    weeks = days.groupby(dates.to_period("W-SAT"))
    whole_weeks = weeks.sum()[weeks.count() == 7]
    table = by_excels_weeks(days)
    y, _, notes = read(table)
    assert y.index.equals(whole_weeks.index) and "WEEKNUM" in notes[0]
    np.testing.assert_allclose(y, whole_weeks)
    np.testing.assert_allclose(read(table, every="year").series, days.groupby(dates.year).sum())

    stores = pd.concat([table.assign(Store="North"), table.assign(Store="South")])
    assert question(stores).answers["where"] == [{"Store": "North"}, {"Store": "South"}]
    np.testing.assert_allclose(read(stores, repeats="sum").series, 2 * whole_weeks)


def test_excels_last_week_of_2024_is_not_in_2025():
    assert span(read(OWN_DATA / "excel_week_numbers.csv").series)[1] == "2024-12-22/2024-12-28"


@pytest.mark.parametrize("zone", ["Europe/London", "Europe/Berlin", "Europe/Athens"])
@pytest.mark.parametrize(("step", "code"), [("D", "D"), ("MS", "M")])
def test_local_midnights_in_utc_keep_their_dates(zone, step, code):
    local = pd.date_range("2023-01-01", "2024-12-31", freq=step)
    y = pd.Series(np.arange(len(local)) % 17, local.tz_localize(zone).tz_convert("UTC"), name="N")
    seconds = y.set_axis(pd.Index([int(moment.timestamp()) for moment in y.index], name="Date"))
    for source in (y, y.to_csv(date_format="%Y-%m-%dT%H:%M:%SZ"), seconds.to_csv()):
        found, _, notes = read(source)
        assert found.index.equals(local.to_period(code)) and "local midnights" in notes[0]
    assert es.naive(y).y.index.equals(local.to_period(code))


def test_the_sample_of_utc_midnights_has_140_days():
    y = read(OWN_DATA / "utc_midnights.csv").series
    assert (y.count(), *span(y)) == (140, "2025-01-06", "2025-05-25")


def test_other_times_keep_their_dates_and_a_late_one_in_utc_is_doubted():
    days = [f"2025-01-0{day}T{{}},{day * day}" for day in range(1, 5)]
    y, _, notes = read("\n".join(days).format(*["15:00Z"] * 4))
    assert span(y)[0] == "2025-01-01" and "each date is a day early" in notes[0]
    y, _, notes = read("\n".join(days).format("22:00", "22:00", "23:00", "23:00"))
    assert span(y)[0] == "2025-01-01" and notes == []


def test_a_shop_that_opens_three_days_a_week_is_forecast_on_those():
    y, _, notes = read(OWN_DATA / "three_days_a_week.csv")
    assert notes == ["No Monday, Wednesday, Friday or Sunday has a value, so a week has 3 days."]
    forecast = es.forecast(y, 6).forecast(6)
    assert forecast.index.strftime("%a").to_list() == ["Tue", "Thu", "Sat"] * 2
    np.testing.assert_allclose(forecast, [1000, 1000, 2000] * 2, rtol=0.06)
