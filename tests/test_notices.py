"""What stands out in a series is named, and only what is plainly not ordinary is left out."""

import numpy as np
import pandas as pd
import pytest
from made_up_sales import OWN_DATA, YEAR, case, simulated

import esteach as es
from esteach.notices import look_over
from esteach.series import as_series
from esteach_kit.own_data.weighing_up import fitted

pytestmark = pytest.mark.filterwarnings("error", "ignore:There is no value")


def notices(y, period=None):
    return " ".join(look_over(as_series(y), period, as_is=False).notices)


@pytest.mark.parametrize("months", [26, 36, 60])
@pytest.mark.parametrize("seed", range(6))
def test_a_typing_slip_anywhere_is_named_and_does_no_harm(months, seed):
    y = simulated(months, seed)
    at = np.random.default_rng(seed).integers(months)
    y.iloc[at] *= 10
    history = look_over(y, None, as_is=False)
    assert f"A freak value: {y.index[at]}" in history.notices[0]
    assert history.y.count() == months - 1
    ahead = fitted(history, "auto").forecast(12)
    np.testing.assert_allclose(ahead, np.roll(YEAR, -months), rtol=0.2)


def test_a_stock_out_is_left_out_but_longer_closing_zeros_are_kept():
    y = simulated()
    y.iloc[14:17] = y.iloc[-4:] = 0
    history = look_over(y, None, as_is=False)
    assert history.y.isna().sum() == 3 and (history.y.iloc[-4:] == 0).all()
    assert "stock-out" in history.notices[0] and "as if demand had stopped" in history.notices[1]


def test_sales_that_have_paused_for_longer_before_have_not_stopped():
    y = simulated()
    y.iloc[14:22] = y.iloc[-4:] = 0
    result = es.forecast(y)
    assert "as a pause" in result.notices[0]
    np.testing.assert_allclose(result.table["forecast"], YEAR, rtol=0.1)


def test_an_off_season_is_no_stock_out_and_no_slow_mover():
    y = simulated()
    y[y.index.month <= 6] = 0
    assert notices(y) == ""


def test_a_level_shift_is_named_and_kept():
    assert notices(es.load("nile")) == ""  # its shift of 1899 is long past
    y = simulated()
    y.iloc[-3:] += 150
    history = look_over(y, None, as_is=False)
    assert history.y.equals(y) and "shifted up" in history.notices[-1]


def test_a_peak_is_not_removed_while_it_could_be_the_season():
    christmas = np.resize([100, 104, 98, 101, 97, 103, 99, 102, 96, 100, 105, 300], 36)
    short = pd.Series(christmas[:20], pd.period_range("2020-01", periods=20, freq="M"))
    for y in (short, christmas):
        assert not look_over(as_series(y), None, as_is=False).was_cut
    assert "too short to rule out a season" in es.forecast(short.iloc[:11]).notices[0]
    assert notices(christmas, 12) == ""


def test_ordinary_series_raise_no_alarm():
    for name in ("alief", "chlorine", "hill_country", "retail_sales", "airline_passengers"):
        assert notices(es.load(name)) == ""
    assert [notices(simulated(seed=seed)) for seed in range(20)] == [""] * 20
    assert notices(100 * 1.15 ** np.arange(30), 1) == ""
    walks = 100 + np.random.default_rng(0).normal(0, 3, (40, 60)).cumsum(axis=1)
    assert sum(bool(notices(walk, 1)) for walk in walks) <= 4


@pytest.mark.parametrize("seed", range(40))
def test_any_history_gets_a_forecast(seed):
    random = np.random.default_rng(seed)
    n = int(random.choice([1, 2, 5, 11, 24, 25, 40]))
    values = random.choice([0, 0, 1, 5, 5, 5, 1000, np.nan][random.integers(6) :], n)
    values[0] = random.choice([0, 5])
    y = as_series(pd.Series(values, pd.period_range("2020-01", periods=n, freq="M")))
    ahead = fitted(look_over(y, None, as_is=False), "auto").forecast(3)
    assert ahead.min() >= 0 and ahead.index[0] == y.last_valid_index() + 1


@pytest.mark.parametrize("name", ["december_peak_daily", "yearly_cycle_daily"])
def test_days_with_a_yearly_pattern_are_offered_months_and_show_no_shift(name):
    said = notices(case(name))
    assert said.startswith("These days have a yearly pattern") and 'every="month"' in said
    assert "shifted" not in said
    assert "yearly pattern" not in notices(case(name), 365)


def test_days_with_only_a_weekly_pattern_are_left_alone():
    random = np.random.default_rng(0)
    values = np.resize([90, 80, 85, 95, 120, 160, 70], 1100) + random.normal(0, 8, 1100)
    assert "yearly" not in notices(pd.Series(values, pd.date_range("2021-01-04", periods=1100)))


def test_hours_that_are_never_open_are_offered_days():
    assert 'every="day"' in notices(case("opening_hours"))
    assert "every=" not in notices(case("half_hours"))


def test_a_low_last_value_is_named_whenever_it_is_read():
    y = pd.read_csv(OWN_DATA / "partial_last_month.csv", index_col=0)["Sales"]
    result = es.forecast(y)
    assert result.notices[0].startswith("The last value is low: 2026-12 (6,350, where about")
    assert result.table.loc["2027-01", "forecast"] == pytest.approx(10_840, rel=0.02)
    kept = es.forecast(y, as_is=True)
    assert "It was kept" in kept.notices[0] and kept.y.iloc[-1] == 6350


def test_a_series_that_settled_on_a_new_scale_is_forecast_from_there():
    y = case("fall_then_steady")
    result = es.forecast(y)
    assert result.notices[0].startswith("Since 2022-08 the values have stayed near 13")
    np.testing.assert_allclose(result.table["forecast"], y.iloc[-12:], rtol=0.1)
    assert len(es.forecast(y, as_is=True).y) == len(y)


@pytest.mark.parametrize("name", ["christmas_week", "monthly_spike", "easter"])
def test_peaks_that_recur_are_kept_and_named_once(name):
    y = case(name)
    result = es.forecast(y)
    assert result.y.notna().all() and result.y.index[-1] == y.index[-1]
    (notice,) = result.notices
    assert notice.startswith("Peaks recur that the forecast cannot time")


def test_a_peak_unlike_those_that_recur_is_still_left_out():
    y = case("monthly_spike")
    y.iloc[-10] = 30_000
    assert es.forecast(y).y.isna().sum() == 1


def test_a_lockdown_is_named_and_the_season_survives_it():
    y = es.read_series(OWN_DATA / "lockdown.csv", quiet=True)
    result = es.forecast(y)
    assert result.notices[0].startswith("From 2020-03 to 2020-07") and result.seasonal
    assert "clear those cells" in es.forecast(y, as_is=True).notices[0]


def test_sales_that_have_stopped_are_forecast_at_0():
    result = es.forecast(case("discontinued"))
    assert "as if demand had stopped" in result.notices[0]
    assert (result.table == 0).all(axis=None) and (result.forecast(30) == 0).all()


def test_days_that_end_in_a_short_closure_have_not_stopped():
    y = case("closed_sundays")
    usual = es.forecast(y).table["forecast"]
    y.iloc[-4:] = 0
    result = es.forecast(y)
    assert "as a pause" in result.notices[0]
    np.testing.assert_allclose(result.table["forecast"], usual, rtol=0.1)
    y.iloc[-21:] = 0
    assert (es.forecast(y).table["forecast"] == 0).all()


def test_a_running_total_is_named_and_steady_growth_is_not():
    assert "running total" in es.forecast(case("running_total")).notices[0]
    assert es.forecast(range(10, 121, 10)).notices == []
    assert es.forecast(100 * 1.02 ** np.arange(40)).notices == []


def test_a_forecast_far_past_the_data_says_what_it_rests_on():
    assert "rests on the growth going on" in es.forecast(case("first_year")).notices[-1]


@pytest.mark.parametrize(
    ("values", "cycle"),
    [
        ([80, 120, 95, 150, 88, 127, 104, 171, 93, 139, 108, 196, 97, 146, 115, 224], 4),
        (simulated(24).to_list(), 12),
        (case("closed_sundays").to_list(), 7),
        (case("weekly_wave").to_list(), 52),
    ],
)
def test_undated_values_that_repeat_are_told_the_period_to_give(values, cycle):
    assert es.forecast(values).notices[-1].endswith(f"give period={cycle}.")
    for period in (1, cycle):
        assert "period=" not in " ".join(es.forecast(values, period=period).notices)


def test_undated_noise_is_offered_no_period():
    for row in np.random.default_rng(0).normal(100, 5, (30, 30)):
        assert es.forecast(row).notices == []


def test_what_is_routine_is_in_the_explanation():
    y = simulated(300)
    y.iloc[-20] = np.nan
    result = es.forecast(y)
    said = " ".join(result.explanation)
    assert result.notices == [] and "latest 240 values" in said and "no value for" in said
    assert len(es.forecast(y, as_is=True).y) == 300


def test_blanks_at_the_end_are_said_to_be_forecast():
    result = es.forecast([*es.load("victoria"), None, None])
    assert result.notices == [
        "The data end in blanks (13, 14), so the forecast begins at the first."
    ]
    assert result.table.index[0] == 13 and "gap" not in " ".join(result.explanation)
