"""Labels become periods: dates, period numbers, and days that are never open."""

import pickle

import numpy as np
import pandas as pd
import pytest
from example_series import VALUES, WEEK, dated, open_on

import esteach as es
from esteach import dates

pytestmark = pytest.mark.filterwarnings("error")


def next_label(y):
    return str(es.simple(y, 0.3).forecast(1).index[0])


@pytest.mark.parametrize(
    ("index", "following"),
    [
        (pd.date_range("2000-01-01", periods=12, freq="MS"), "2001-01"),
        (pd.date_range("2000-01-31", periods=12, freq="ME", tz="Europe/Paris"), "2001-01"),
        (pd.date_range("2000-01-01", periods=12, freq="BME"), "2001-01"),
        (pd.date_range("2000-01-01", periods=12, freq="WOM-1FRI"), "2001-01"),
        (pd.date_range("2000-01-01", periods=12, freq="2MS"), "2002-01"),
        (pd.date_range("2000-01-01", periods=12, freq="QS"), "2003Q1"),
        (pd.date_range("2000-01-01", periods=12, freq="YE"), "2012"),
        (pd.date_range("2000-01-01", periods=12, freq="7D"), "2000-03-19/2000-03-25"),
        (pd.date_range("2000-01-01", periods=12, freq="28D"), "2000-11-26/2000-12-02"),
        (pd.date_range("2000-01-01", periods=12, freq="D").date, "2000-01-13"),
        (pd.date_range("2000-01-01", periods=12, freq="h"), "2000-01-01 12:00"),
        ([f"2000-{month:02}" for month in range(1, 13)], "2001-01"),
        (range(1987, 1999), "1999"),
        (range(5, 17), "17"),
    ],
)
def test_forecasts_continue_the_labels(index, following):
    assert next_label(pd.Series(VALUES, index)) == following


@pytest.mark.parametrize(
    "days",
    [
        "Mon Tue Wed Thu Fri",
        "Mon Tue Wed Thu Fri Sat",
        "Tue Wed Thu Fri Sat",
        "Tue Thu Sat",
        "Sat Sun",
    ],
)
@pytest.mark.parametrize("period", [None, 7])
def test_closed_days_are_no_part_of_the_week(days, period):
    y, n = open_on(days), len(days.split())
    forecast = es.auto(y, period=period).forecast(2 * n)
    np.testing.assert_allclose(forecast, WEEK[:n] * 2)
    assert forecast.index.strftime("%a").to_list() == days.split() * 2
    assert forecast.index[0].start_time == y.index[-n] + pd.Timedelta(weeks=1)


def test_blank_weekends_a_holiday_and_a_midweek_end():
    y = open_on("Mon Tue Wed Thu Fri").iloc[:-2].asfreq("D").drop(pd.Timestamp("2024-02-19"))
    with pytest.warns(UserWarning, match="no value for 2024-02-19. A gap"):
        fit = es.holt_winters(y, 0.2, 0, 0.2, period=5)
    np.testing.assert_allclose(fit.forecast(3), [90, 150, 100])
    assert str(fit.forecast(3).index[-1]) == "2024-03-25"


def test_every_tool_keeps_to_the_open_days():
    y = open_on("Mon Tue Wed Thu Fri Sat")
    assert es.backtest(es.seasonal_naive, y, horizon=8).accuracy().loc["all", "mad"] == 0
    np.testing.assert_allclose(es.regression(y, coding="dummy").forecast(6), WEEK)
    seasons = es.seasonal_adjust(y, "multiplicative")
    restored = seasons.restore(es.simple(seasons.adjusted, 0.3).forecast(8))
    np.testing.assert_allclose(restored.dropna(), WEEK + WEEK[:2])
    with pytest.raises(ValueError, match="6 days a week.*period=6"):
        es.auto(y, period=5)


def test_one_missing_day_is_a_gap_and_no_closure():
    y = pd.Series(1.0, pd.date_range("2024-01-01", periods=9)).drop(pd.Timestamp("2024-01-03"))
    with pytest.warns(UserWarning, match="no value for 2024-01-03"):
        assert len(es.naive(y).y) == 9


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: es.simple(dated("2000-01-01", None), 0.3), "number 2 has no date"),
        (lambda: es.simple(pd.Series([1, 2], ["1/2/00", "1/3/00"]), 0.3), "read_series"),
        (lambda: es.simple(pd.Series([1, 2], [3, 1]), 0.3), "sort_index"),
        (lambda: es.simple(VALUES, 0.3, seasonal="additive"), "Give period="),
    ],
)
def test_bad_input_is_refused_with_cause_and_cure(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_few_scattered_dates_do_not_close_the_days_that_they_miss():
    y = dated("2024-03-05", "2024-03-07", "2024-03-09", "2024-03-13", "2024-03-22")
    with pytest.warns(UserWarning, match="no value"):
        fit = es.naive(y)
    assert len(fit.y) == 18 and str(fit.forecast(2).index[-1]) == "2024-03-24"


@pytest.mark.parametrize(("step", "count"), [("30min", 48), ("15min", 96), ("7min", None)])
def test_minutes_that_divide_a_day_have_a_daily_cycle(step, count):
    y = pd.Series(1.0, pd.date_range("2024-01-01", periods=8, freq=step))
    assert dates.natural_period(es.naive(y).y.index) == count
    assert es.simple(y, 0.3, seasonal="additive", indices=[1, -1]).period == 2


LONG = 100 + np.resize([-3.0, 1.0, 2.0], 2000)


@pytest.mark.parametrize(
    "handle",
    [
        lambda y: y.iloc[-240:],
        lambda y: 2 * y.loc[1761:] + 1,
        lambda y: y[y.index > 1760].dropna(),
        lambda y: pd.concat([y.iloc[-240:-6], y.iloc[-6:]]),
        lambda y: pickle.loads(pickle.dumps(y.iloc[-240:])),
    ],
)
def test_our_period_numbers_are_never_taken_for_years(handle):
    automatic = es.auto(handle(es.naive(LONG).y))
    assert automatic.forecast(2).index.to_list() == [2001, 2002]
    assert not [line for line in automatic.explanation if line.startswith("Intervals for yearly")]


def test_two_thousand_undated_values_can_be_charted_and_restored():
    assert es.auto(LONG).plot().description
    adjustment = es.seasonal_adjust(LONG, "additive", period=3)
    flat = es.simple(adjustment.adjusted, 0.3).forecast(3)
    for labelled in (flat, pd.Series([100, 100, 100], [2001, 2002, 2003])):
        assert adjustment.restore(labelled).round(6).to_dict() == {2001: 102, 2002: 97, 2003: 101}


def test_a_users_years_are_years_even_under_the_heading_period():
    y = pd.Series(VALUES, pd.RangeIndex(1987, 1999, name="period"))
    assert es.naive(y).forecast(1).index[0] == pd.Period("1999", "Y")


def test_many_closed_days_need_the_open_ones_to_be_mostly_filled():
    open_days = pd.bdate_range("2024-01-01", periods=60, freq="C", weekmask="Tue Thu Sat")
    periods = open_days.to_period("D")
    assert sum(dates.open_days(periods.delete([7, 30]))) == 3
    assert dates.open_days(periods[::2]) is None
