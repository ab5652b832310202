"""auto gives a sensible forecast for awkward series, and says what it did."""

import numpy as np
import pytest

import esteach as es

pytestmark = pytest.mark.filterwarnings("error", "ignore:There is no value")


@pytest.mark.parametrize("y", [[5], [5, 9], [9, 2, 7], [4, None, None, 8], [0, 0, 3, 0]])
def test_a_short_series_is_forecast_within_its_range(y):
    fit = es.auto(y, period=12)
    assert fit.forecast(20).between(fit.y.min(), fit.y.max()).all() and "too few" in repr(fit)


@pytest.mark.parametrize("value", [0, 0.1, -3])
def test_a_constant(value):
    fit = es.auto([value] * 40, period=4)
    assert fit.seasonal is None
    np.testing.assert_allclose(fit.interval(5), value, atol=1e-12)


def test_zeros_make_the_season_additive_and_no_forecast_is_negative():
    fit = es.auto([0, 30, 80, 10, 0, 22, 70, 4, 0, 15, 55, 0, 0, 9, 41, 0], period=4)
    limits = fit.interval(8)
    assert fit.seasonal == "additive" and limits.min(axis=None) == 0
    assert limits["forecast"].idxmax() == 19 and "not above zero" in repr(fit)


def test_gaps_and_a_mid_year_start_keep_the_season():
    y = es.load("hill_country").iloc[3:]
    y.iloc[[7, 16, 25]] = np.nan
    assert es.auto(y).forecast(12).idxmax().month == 12


def test_the_forecast_is_the_stated_mix_of_fits_that_a_student_can_make():
    y = es.load("airline_passengers")
    fit = es.auto(y)
    indices = es.seasonal_adjust(y, "multiplicative", method="centered").indices
    theta, damped = (
        method(y, **part.weights, seasonal="multiplicative", indices=indices).forecast(12)
        for method, part in zip((es.theta, es.trend), fit.fits, strict=True)
    )
    np.testing.assert_allclose(fit.forecast(12), (2 * theta + damped) / 3)
    np.testing.assert_allclose(es.auto(y * 1e-6).forecast(12), fit.forecast(12) * 1e-6)


def test_editing_the_data_that_it_hands_out_changes_nothing():
    automatic = es.auto([9, 7, 5, 3, 1, 0])
    handed = automatic.y
    handed.iloc[0] = -1
    assert automatic.y.iloc[0] == 9 and automatic.forecast(9).min() == 0


def test_two_cycles_of_a_smooth_wave_are_enough_and_noise_seldom_passes():
    random = np.random.default_rng(0)
    wave = 100 + 30 * np.sin(np.arange(24) * np.pi / 6) + random.normal(0, 1, 24)
    assert es.auto(wave, period=12).seasonal == "multiplicative"
    found = [es.auto(random.normal(100, 5, 48), period=12).seasonal for _ in range(100)]
    assert found.count(None) >= 90


def test_a_slow_series_is_not_said_to_have_a_season():
    for column in ("realgdp", "cpi", "unemp"):  # published with the season already taken out
        assert es.auto(es.load("us_macro", column)).seasonal is None
    walks = 1000 + np.random.default_rng(0).normal(size=(100, 120)).cumsum(axis=1)
    assert [es.auto(walk, period=4).seasonal for walk in walks].count(None) >= 80
