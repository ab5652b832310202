"""Real series get the right answer, or an error that names the period and the cure."""

import numpy as np
import pandas as pd
import pytest

import esteach as es

pytestmark = pytest.mark.filterwarnings("error")
VALUES = [28, 27, 33, 25, 34, 33, 35, 30, 33, 35, 27, 29]


def next_label(y):
    return str(es.simple(y, 0.3).forecast(1).index[0])


@pytest.mark.parametrize(
    "kind", [list, tuple, np.array, pd.Series, pd.DataFrame, iter, lambda v: pd.array(v, "Int64")]
)
def test_any_container_of_integers_gives_the_books_forecast(kind):
    forecast = es.simple(kind(VALUES), 0.3).forecast(2)
    assert forecast.round(2).to_dict() == {13: 30.48, 14: 30.48}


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


def test_a_gap_moves_the_states_on_as_if_its_error_were_zero():
    with pytest.warns(UserWarning, match="no value for 3"):
        gappy = es.trend([10, 12, None, 17, 18, 21], 0.5, 0.1, 0.9, initial_trend=2)
    filled = gappy.y.fillna(gappy.table["forecast"])
    whole = es.trend(filled, 0.5, 0.1, 0.9, initial_trend=2)
    np.testing.assert_allclose(gappy.table[["level", "trend"]], whole.table[["level", "trend"]])
    assert gappy.accuracy()["n"].sum() == 5


def test_the_starting_trend_spans_a_gap():
    with pytest.warns(UserWarning):
        fit = es.trend([2, 4, None, 8, 10, 12, 14], 0.5, 0.1)
    assert (fit.initial_level, fit.initial_trend) == (0, 2)


def test_skipped_and_unsorted_dates_are_mended_in_one_warning_at_the_callers_line():
    y = es.load("hill_country")
    with pytest.warns(UserWarning, match="sorted.*1963-05") as caught:
        mended = es.tune(es.trend, y.drop(y.index[16])[::-1], seasonal="multiplicative")
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(UserWarning):
        blank = es.tune(es.trend, y.mask(y.index == "1963-05"), seasonal="multiplicative")
    pd.testing.assert_series_equal(mended.forecast(12), blank.forecast(12))


def test_blanks_at_the_ends():
    with pytest.warns(UserWarning, match="begins at 3.*no value for 15"):
        fit = es.simple([None, np.nan, *VALUES, None], 0.3)
    assert fit.forecast(1).round(2).to_dict() == {16: 30.48}


@pytest.mark.parametrize("method", ["moving_average", "centered", "averages", "regression"])
@pytest.mark.parametrize(("freq", "period"), [("M", 12), ("Q", 4), ("D", 7), ("W", 52)])
def test_a_mid_year_start_and_a_part_year_keep_their_seasons(method, freq, period):
    index = pd.period_range("2001-08-15", periods=3 * period + 2 + period, freq=freq)
    calendar = {"M": index.month, "Q": index.quarter}
    season = np.asarray(calendar.get(freq, np.arange(len(index)) % period + 1))
    pattern = np.arange(period) - (period - 1) / 2
    truth = pd.Series(100 + pattern[season - 1], index)
    y = truth.iloc[:-period]
    indices = es.seasonal_adjust(y, "additive", method=method).indices
    np.testing.assert_allclose(indices, pattern, atol=1e-9)
    for fit in (
        es.simple(y, 0.3, seasonal="additive", indices=indices),
        es.trend(y, 0.3, 0.1, seasonal="multiplicative"),
        es.holt_winters(y, 0.3, 0.1, 0.2),
        es.seasonal_smoothing(y, 0.3, 0.2),
    ):
        np.testing.assert_allclose(fit.forecast(period), truth.iloc[-period:])
        assert fit.indices.idxmax() == fit.initial_indices.idxmax() == period


@pytest.mark.parametrize("value", [0, 0.1, 7])
def test_a_constant_has_no_errors_outliers_or_nans(value):
    for fit in (es.tune(es.simple, [value] * 20), es.tune(es.trend, [value] * 20)):
        np.testing.assert_allclose(fit.forecast(3), value)
        np.testing.assert_allclose(fit.accuracy().drop(columns="n"), 0, atol=1e-12)
        assert fit.outliers.empty


def test_a_very_short_series_is_all_warm_up():
    assert es.simple([5], 0.3).forecast(1).to_dict() == {2: 5}
    fit = es.trend([5, 7], 0.3, 0.1)
    assert fit.forecast(1).to_dict() == {3: 9}
    assert (fit.accuracy().loc["forecasting"] == 0).all()


@pytest.mark.parametrize(("n", "period", "warmup"), [(8, None, 6), (31, None, 15), (30, 12, 24)])
def test_the_default_warm_up(n, period, warmup):
    seasonal = "additive" if period else None
    assert es.simple(range(n), 0.3, seasonal=seasonal, period=period).warmup == warmup


def with_value(value):
    y = es.load("hill_country").astype(object)
    y.iloc[4] = value
    return y


def dated(*dates):
    return pd.Series(range(len(dates)), pd.to_datetime(list(dates)))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: es.simple(with_value("n/a"), 0.3), "1962-05 holds 'n/a'.*Replace"),
        (lambda: es.simple(with_value("12"), 0.3), "1962-05 holds '12'"),
        (lambda: es.simple(with_value(True), 0.3), "1962-05 holds True"),
        (lambda: es.simple(with_value(np.inf), 0.3), "infinite.*1962-05.*Correct"),
        (lambda: es.seasonal_adjust(with_value(0), "multiplicative"), "1962-05.*Use additive"),
        (lambda: es.trend(with_value(-1), 0.3, 0.1, seasonal="multiplicative"), "1962-05"),
        (lambda: es.sobol_collins(with_value(0), 0.3, history=24), "1962-05"),
        (lambda: es.simple(dated("2000-01-01", "2000-02-01", "2000-02-01"), 0.3), "2000-02.*Keep"),
        (
            lambda: es.simple(dated("2000-01-01", "2000-01-02", "2020-01-03", "2000-01-03"), 0.3),
            "2020",
        ),
        (lambda: es.simple(dated("2000-01-01", None), 0.3), "number 2 has no date"),
        (lambda: es.simple(pd.Series([1, 2], ["1/2/00", "1/3/00"]), 0.3), "read_series"),
        (lambda: es.simple(pd.Series([1, 2], [3, 1]), 0.3), "sort_index"),
        (lambda: es.simple([], 0.3), "empty"),
        (lambda: es.simple([None], 0.3), "Every value"),
        (lambda: es.simple("victoria", 0.3), "Use load"),
        (lambda: es.simple(np.ones((3, 2)), 0.3), "Pick one column"),
        (lambda: es.simple(VALUES, 30), "level_weight is 30.*from 0 to 1"),
        (lambda: es.simple(VALUES, np.nan), "level_weight is nan"),
        (lambda: es.simple(VALUES, "0.3"), "without quotes"),
        (lambda: es.trend(VALUES, 0.3, -0.1), "trend_weight"),
        (lambda: es.trend(VALUES, 0.3, 0.1, 85), "trend_modifier"),
        (lambda: es.trend([5], 0.3, 0.1), "a trend needs two"),
        (lambda: es.trend(range(2000), 0.1, 0.05, 1.9), r"At period \d+ .*Lower"),
        (lambda: es.trend(VALUES, 0.3, 0.1, 1.5).forecast(5000), r"At period \d+ .*Lower"),
        (lambda: es.simple(VALUES, 0.3, warmup=13), "from 1 to 12"),
        (lambda: es.simple(VALUES, 0.3).forecast(0), "horizon is 0"),
        (lambda: es.simple(VALUES, 0.3, seasonal="additive"), "Give period="),
        (lambda: es.simple(VALUES, 0.3, period=4), "Add seasonal="),
        (lambda: es.simple(VALUES, 0.3, seasonal="mult"), "Choose 'additive' or"),
        (lambda: es.simple(es.load("victoria"), 0.3, seasonal="additive"), "takes 24 periods"),
        (
            lambda: es.simple(es.load("victoria"), 0.3, seasonal="additive", indices=[1, -1]),
            "2 indices",
        ),
        (lambda: es.simple(VALUES, 0.3, seasonal="multiplicative", indices=[1, -1]), "season 2"),
        (lambda: es.tune(es.simple, [1, 2, 3], sample="forecasting"), "Change warmup"),
        (lambda: es.load("vicotria"), "'victoria'"),
        (lambda: es.load("us_macro"), "'cpi'"),
    ],
)
def test_bad_input_is_refused_with_cause_and_cure(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_fit_is_not_changed_by_later_edits_to_its_data():
    y = es.load("victoria")
    fit = es.simple(y, 0.3)
    y.iloc[:] = 0
    assert fit.table["actual"].to_list() == VALUES


def test_weekly_carbon_dioxide_with_its_gaps():
    with pytest.warns(UserWarning, match="and 56 more"):
        fit = es.holt_winters(es.load("co2_weekly"), 0.5, 0.01, 0.2)
    assert fit.period == 52 and fit.table["forecast"].notna().all()
    with pytest.warns(UserWarning):  # over decades, 52 weeks drift away from the calendar
        early = es.holt_winters(fit.y.iloc[:400], 0.5, 0.01, 0.2)
    assert early.forecast(52).idxmax().month == 5  # Mauna Loa peaks in May


def test_a_gap_that_spoils_every_window_is_named_with_a_cure_that_works():
    y = es.load("hill_country").iloc[:24]
    y.iloc[11] = np.nan
    with pytest.warns(UserWarning), pytest.raises(ValueError, match="1962-12.*regression"):
        es.simple(y, 0.3, seasonal="additive")
    with pytest.warns(UserWarning):
        assert es.seasonal_adjust(y, "additive", method="regression").indices.idxmax() == 12
