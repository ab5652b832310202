"""Laws that hold for any series, tried on seeded, simulated ones."""

import numpy as np
import pandas as pd
import pytest

import esteach as es

KINDS = ["additive", "multiplicative"]


@pytest.fixture(params=range(8))
def case(request):
    random = np.random.default_rng(request.param)
    period = int(random.choice([2, 4, 7, 12]))
    n = int(random.integers(2 * period + 4, 5 * period + 4))
    y = 100 + random.normal(0.3, 1, n).cumsum() + np.resize(random.normal(0, 8, period), n)
    return y, period, *random.uniform(0.05, 0.95, 3), random.uniform(0.7, 1.05)


def test_simple_smoothing_is_a_weighted_average_of_the_past(case):
    y, _, weight, *_ = case
    fit = es.simple(y, weight)
    shares = weight * (1 - weight) ** np.arange(len(y))
    expected = shares @ y[::-1] + (1 - weight) ** len(y) * fit.initial_level
    assert fit.forecast(1).iloc[0] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("kind", KINDS)
def test_error_correction_form_equals_weighted_average_form(case, kind):
    y, period, a, b, c, modifier = case
    fit = es.holt_winters(y, a, a * b, c, modifier, seasonal=kind, period=period)
    level, trend, indices = fit.initial_level, fit.initial_trend, fit.initial_indices.to_list()
    for t, actual in enumerate(y):
        base, index = level + modifier * trend, indices[t]
        new = a * (actual - index if kind == "additive" else actual / index) + (1 - a) * base
        level, trend = new, b * (new - level) + (1 - b) * modifier * trend
        share = c if kind == "additive" else c * (1 - a)
        seen = actual - level if kind == "additive" else actual / base
        indices.append(share * seen + (1 - share) * index)
    last = fit.table.iloc[-1]
    np.testing.assert_allclose(last[["level", "trend"]], [level, trend], atol=1e-9)
    np.testing.assert_allclose(fit.table["updated_index"], indices[period:], atol=1e-9)
    np.testing.assert_allclose(fit.table["seasonal_index"], indices[:-period], atol=1e-9)


@pytest.mark.parametrize("kind", KINDS)
def test_scale_and_shift_carry_through(case, kind):
    y, period, a, b, c, modifier = case
    shift = -5000 if kind == "additive" else 0
    season = {"seasonal": kind, "period": period}
    for method in (
        lambda y: es.simple(y, a),
        lambda y: es.simple(y, a, **season),
        lambda y: es.trend(y, a, b / 5, modifier, **season),
        lambda y: es.holt_winters(y, a, b / 5, c, modifier, **season),
        lambda y: es.seasonal_smoothing(y, a, c, period=period),
    ):
        moved = method(1000 * y + shift).forecast(15)
        np.testing.assert_allclose(moved, 1000 * method(y).forecast(15) + shift, rtol=1e-9)


@pytest.mark.parametrize("method", ["moving_average", "centered", "averages", "regression"])
@pytest.mark.parametrize("kind", KINDS)
def test_indices_are_normalized_and_restoring_undoes_adjusting(case, kind, method):
    y, period, *_ = case
    adjustment = es.seasonal_adjust(y, kind, period=period, method=method)
    assert adjustment.indices.sum() == pytest.approx(0 if kind == "additive" else period, abs=1e-9)
    np.testing.assert_allclose(adjustment.restore(adjustment.adjusted), y)
    np.testing.assert_allclose(adjustment.restore(adjustment.adjusted.to_list()), y)


@pytest.mark.parametrize("kind", KINDS)
def test_a_seasonal_fit_is_adjust_smooth_restore(case, kind):
    y, _, a, b, _, modifier = case
    y = pd.Series(y, pd.period_range("1999Q3", periods=len(y), freq="Q"))
    adjustment = es.seasonal_adjust(y, kind)
    whole = es.trend(y, a, b / 5, modifier, seasonal=kind)
    by_steps = adjustment.restore(es.trend(adjustment.adjusted, a, b / 5, modifier).forecast(9))
    pd.testing.assert_series_equal(whole.forecast(9), by_steps)
