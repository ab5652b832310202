"""es.forecast's season drifts, is trusted as far as the data allow, and knows a closed period."""

import numpy as np
import pandas as pd
import pytest
from made_up_sales import YEAR, case

import esteach as es
from esteach.season_learning import learn_season

pytestmark = pytest.mark.filterwarnings("error", "ignore:There is no value")


def ahead(name, **settings):
    return es.forecast(case(name), **settings).table


def test_the_indices_can_be_worked_by_hand():
    y = pd.Series([80.0, 124, 96, 84, 120, 100, 74, 130, 98])
    baseline = y.rolling(3, center=True).mean().to_numpy().copy()
    baseline[0] = baseline[1] - (baseline[4] - baseline[1]) / 3
    baseline[8] = baseline[7] + (baseline[7] - baseline[4]) / 3
    ratios = (y / baseline).to_numpy().reshape(3, 3)
    weights = np.array([0.64, 0.8, 1]) / 2.44
    averages = weights @ ratios
    one_over_n = weights @ weights
    within = np.mean(weights @ (ratios - averages) ** 2) / (1 - one_over_n)
    trust = 1 - within * one_over_n / averages.var()
    season = learn_season(y, 3)
    assert season.trust == pytest.approx(trust)
    np.testing.assert_allclose(season.coming, 1 + trust * (averages / averages.mean() - 1))


def test_a_season_that_changes_is_followed():
    values = np.concatenate([np.tile([90, 110, 100, 100], 10), np.tile([110, 90, 100, 100], 10)])
    coming = learn_season(pd.Series(values, dtype=float), 4).coming
    assert coming[0] > 1.06 and coming[1] < 0.94


@pytest.mark.parametrize(("cycle", "length"), [(4, 24), (7, 140), (12, 36), (12, 20), (52, 130)])
def test_noise_is_seldom_given_a_season(cycle, length):
    noise = np.random.default_rng(0).normal(100, 10, (100, length))
    assert sum(learn_season(pd.Series(row), cycle).trust > 0 for row in noise) <= 15


def test_a_slow_mover_gets_no_season_and_no_closed_day():
    for row in np.random.default_rng(0).poisson(0.3, (40, 140)):
        assert learn_season(pd.Series(row, dtype=float), 7).kind is None


@pytest.mark.parametrize("length", [15, 20, 36])
def test_a_straight_line_has_no_season(length):
    assert learn_season(pd.Series(100 + 5.0 * np.arange(length)), 12).kind is None


def test_negative_values_get_an_additive_season():
    result = es.forecast(np.resize(YEAR, 36) - 200, period=12)
    assert result.seasonal == "additive"
    np.testing.assert_allclose(result.table["forecast"], YEAR - 200, atol=0.01)


def test_a_yearly_wave_is_found_in_weeks_and_in_days():
    assert ahead("weekly_wave")["forecast"].iloc[25] == pytest.approx(1500, rel=0.05)
    days = ahead("daily_wave", period=365)["forecast"]
    assert days["2025-04-02"] == pytest.approx(1500, rel=0.05)


def test_a_long_cycle_is_ironed_out_but_a_sharp_peak_is_not():
    steps = np.diff(ahead("daily_wave", period=365)["forecast"])
    assert np.abs(steps).mean() < np.abs(np.diff(case("daily_wave"))).mean() / 4
    assert ahead("christmas_week")["forecast"].max() == pytest.approx(2450, rel=0.05)


def test_a_peak_keeps_to_the_calendar_over_many_years_of_weeks():
    weeks = pd.period_range("2008-01-07", "2024-06-30", freq="W")
    holds_christmas = (weeks.end_time.month == 12) & (weeks.end_time.day >= 25)
    y = pd.Series(100.0 + 200 * holds_christmas + np.resize([1, -2, 1], len(weeks)), weeks)
    christmas_week = 25  # of the 52 to come
    by_calendar = learn_season(y, 52).coming
    by_counting = learn_season(y.reset_index(drop=True), 52).coming
    assert by_calendar.argmax() == christmas_week
    assert by_calendar[christmas_week] > by_counting[christmas_week] + 0.3


def test_one_old_zero_does_not_flatten_a_growing_season():
    assert ahead("one_old_zero").loc["2025-07", "forecast"] > 3000


@pytest.mark.parametrize("name", ["closed_sundays", "newly_closed_day"])
def test_a_closed_day_is_0_and_pulls_no_other_down(name):
    table, latest_weeks = ahead(name), case(name).to_numpy()[-21:].reshape(3, 7)
    assert table.iloc[6].to_list() == [0, 0, 0]
    np.testing.assert_allclose(table["forecast"][:6], latest_weeks.mean(axis=0)[:6], rtol=0.13)


def test_a_day_that_has_opened_again_is_forecast_at_its_full_size():
    y = case("newly_closed_day").to_numpy()[::-1]  # nine closed weeks, and then open ones
    assert es.forecast(y[:98], period=7).table["forecast"].iloc[0] == pytest.approx(1200, rel=0.1)


def test_closed_months_are_0():
    forecast = ahead("summer_only")["forecast"]
    assert forecast["2025-07"] == pytest.approx(2190, rel=0.05)
    assert (forecast > 0).to_list() == [5 <= month <= 9 for month in range(1, 13)]


def test_under_two_cycles_a_peak_seen_once_is_expected_again():
    december = ahead("twenty_months").loc["2024-12"]
    assert december["forecast"] > 1800 and december["lower"] < 2200 < december["upper"]
    assert december["lower"] < 0.75 * december["forecast"]  # but it is no certainty
    (notice,) = es.forecast(case("twenty_months")).notices
    assert notice.startswith("The forecast takes 2023-12 for part of the season")
