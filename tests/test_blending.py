"""es.forecast's numbers follow the recipe, hold what they claim, and are never absurd."""

import numpy as np
import pytest
from made_up_sales import case

import esteach as es
from esteach.fit import rerun
from esteach.forecasting import blend_of

pytestmark = pytest.mark.filterwarnings("error", "ignore:There is no value")


def test_the_first_limits_can_be_worked_by_hand():
    y = es.load("alief")
    plain, logs = es.auto(y), es.auto(np.log(y))

    def one_step(auto):
        return np.dot(auto.shares, [fit.table["forecast"] for fit in auto.fits])

    errors = np.log(y / ((one_step(plain) + np.exp(one_step(logs))) / 2))
    mad = np.average(errors.abs(), weights=0.9 ** np.arange(12)[::-1])
    spread = 1.25 * mad * np.sqrt(12 / (12 - 3))
    forecast = (plain.forecast(1).iloc[0] + np.exp(logs.forecast(1).iloc[0])) / 2
    factor = np.exp(2.262157 * spread)  # T.INV.2T(0.05, 9)
    expected = [forecast, forecast / factor, forecast * factor]
    np.testing.assert_allclose(es.forecast(y).table.iloc[0], expected, rtol=1e-6)


def test_the_errors_some_steps_ahead_are_those_of_the_fits_from_each_origin():
    model = blend_of(es.forecast(es.load("retail_sales") - 60))  # so not in percent
    fits = zip(model.plain.shares, model.plain.fits, strict=True)
    from_20 = sum(share * rerun(fit, y=fit.y.iloc[:20]).forecast(3).iloc[2] for share, fit in fits)
    assert model.past_errors(3)[2, 22] == pytest.approx(model.adjusted[22] - from_20)


@pytest.mark.parametrize(
    ("values", "horizon", "last"),
    [
        (np.arange(10, 121, 10), 3, 150),
        (np.arange(100, 276, 5), 12, 335),
        (100 * 1.05 ** np.arange(24), 6, 100 * 1.05**29),
        (np.arange(300, 100, -10), 3, 80),
    ],
)
def test_a_perfectly_steady_change_is_followed_with_no_doubt(values, horizon, last):
    np.testing.assert_allclose(es.forecast(values, horizon).table.iloc[-1], last, rtol=1e-6)


def test_growth_gets_a_share_that_rises_with_its_t():
    changes = 10 + np.resize([4, -4], 16)
    t = 10 / (changes.std(ddof=1) / 4)
    growth = blend_of(es.forecast(-50 + np.cumsum([0, *changes]))).growth
    assert growth[:2] == pytest.approx((1 - 25 / t**2, 10))
    assert blend_of(es.forecast(es.load("nile"))).growth.share == 0


def test_the_airlines_next_july_is_above_its_last():
    y = es.load("airline_passengers")
    assert es.forecast(y).table.loc["1961-07", "forecast"] > y["1960-07"]


def test_the_limits_forget_old_errors():
    noise = np.random.default_rng(0).normal(0, 1, 80) * np.repeat([30, 3], 40)
    calm_now, wild_now = (es.forecast(500 + each).table.iloc[0] for each in (noise, noise[::-1]))
    assert calm_now["upper"] - 500 < 15 and wild_now["upper"] - 500 > 45


def test_a_launch_does_not_widen_the_limits_for_ever():
    table = es.forecast(case("launch_then_steady")).table
    assert table.min(axis=None) > 800 and table.max(axis=None) < 1200


def test_a_margin_in_the_datas_units_grows_with_the_season():
    shape = np.array([0.4, 0.8, 1.2, 1.6])
    values = np.resize(shape, 80) * np.random.default_rng(0).normal(100, 10, 80)
    values[[5, 22, 43]] = 0  # too many zeros for percentages
    result = es.forecast(values, period=4, as_is=True)
    margins = result.table["upper"] - result.table["forecast"]
    assert not blend_of(result).in_percent
    assert margins.iloc[3] / margins.iloc[0] == pytest.approx(4, rel=0.2)


def test_days_lean_toward_their_long_average_only_if_they_come_back_to_it():
    week = np.resize([90, 80, 85, 95, 120, 160, 70], 280)
    paydays = 1 + np.cos(2 * np.pi * (np.arange(280) - 279) / 20) / 5  # it ends on a crest
    ahead = es.forecast(week * paydays, 56, period=7).table["forecast"]
    assert ahead.mean() == pytest.approx(week.mean(), rel=0.05)
    assert blend_of(es.forecast(week * np.linspace(1, 3, 280), period=7)).lean < 0.05


def test_days_that_have_found_a_new_level_stay_there():
    week = np.resize([90, 80, 85, 95, 120, 160, 70], 700)
    values = week * np.random.default_rng(0).normal(1, 0.1, 700)
    values *= 1 + np.cos(2 * np.pi * np.arange(700) / 14) / 6
    values[-21:] /= 2
    ahead = es.forecast(values, 14, period=7).table["forecast"]
    assert ahead.mean() == pytest.approx(week.mean() / 2, rel=0.2)


def share_held(method, values):
    """Forecast the last six values of each simulated series from those before."""
    held = []
    for row in values:
        limits = method(row[:-6]).interval(6)
        held.append((limits["lower"] <= row[-6:]) & (row[-6:] <= limits["upper"]))
    return np.mean(held)


def test_limits_hold_what_they_claim_where_errors_are_percentages():
    values = 100 * np.exp(np.random.default_rng(0).normal(0, 0.2, (60, 66)))
    assert share_held(es.forecast, values) == pytest.approx(0.95, abs=0.03)


def test_on_a_fast_growing_business_they_hold_far_more_than_autos():
    yearly_growth = np.random.default_rng(0).normal(0.1, 0.08, (40, 26))
    values = 100 * np.exp(yearly_growth.cumsum(axis=1))
    assert share_held(es.forecast, values) > share_held(es.auto, values) + 0.25


@pytest.mark.parametrize("unit", [1e-6, 1e6])
def test_the_unit_makes_no_difference(unit):
    y = es.load("retail_sales")
    np.testing.assert_allclose(es.forecast(y * unit).table, es.forecast(y).table * unit, rtol=1e-9)


def test_a_longer_horizon_leaves_the_first_periods_alone_and_limits_never_narrow():
    short, long = (es.forecast(es.load("alief"), horizon).table for horizon in (2, 20))
    np.testing.assert_allclose(long.iloc[:2], short)
    assert (long["forecast"] / long["lower"]).is_monotonic_increasing


@pytest.mark.parametrize("shift", [-28, -35])
def test_zeros_and_negative_values_get_autos_forecast(shift):
    y = es.load("victoria") + shift
    table = es.forecast(y).table
    np.testing.assert_allclose(table["forecast"], es.auto(y).forecast(12))
    np.testing.assert_allclose(table["lower"] + table["upper"], 2 * table["forecast"])


@pytest.mark.parametrize("seed", range(60))
def test_no_limit_is_absurd_on_a_short_or_lumpy_series(seed):
    random = np.random.default_rng(seed)
    values = np.exp(random.normal(0, random.choice([0.3, 1, 4]), random.choice([2, 3, 5, 8, 30])))
    values = [values, np.sort(values), np.sort(values)[::-1], values.round()][seed % 4]
    result = es.forecast(values, 24, period=1)
    forecast, lower, upper = result.table.to_numpy().T
    assert (lower >= 0).all() and (lower <= forecast).all() and (forecast <= upper).all()
    plain = es.auto(result.y).forecast(24)
    assert (upper <= 3.000001 * np.maximum(result.y.max(), plain)).all()


def test_a_limit_that_is_held_down_says_so():
    assert "cannot tell how high" in es.forecast([5, 500]).notices[-1]
