"""es.forecast is safe to act on, says what it saw, and shows digits that a person would read."""

import re

import pandas as pd
import pytest
from made_up_sales import YEAR, case, simulated

import esteach as es
from esteach.forecasting import readable_table

pytestmark = pytest.mark.filterwarnings("error", "ignore:There is no value")


def test_a_freak_last_value_does_not_bend_the_forecast():
    y = simulated()
    y.iloc[-1] *= 10
    result = es.forecast(y)
    assert result.notices[0].startswith("A freak value: 2023-12")
    assert result.table["forecast"].sum() == pytest.approx(YEAR.sum(), rel=0.03)
    assert es.forecast(y, as_is=True).table["forecast"].sum() > 1.2 * YEAR.sum()


def test_an_ordinary_series_gets_a_cycle_and_no_notice():
    result = es.forecast(simulated())
    assert list(result.table) == ["forecast", "lower", "upper"] and result.notices == []
    assert result.table.index.equals(pd.period_range("2024-01", "2024-12", freq="M"))
    assert len(es.forecast(simulated().to_list()).table) == 6


def test_a_gap_is_a_notice_and_not_a_warning(recwarn):
    assert es.forecast([4, 5, None, 6, 5, 7]).notices[0].startswith("There is no value for 3.")
    assert not recwarn.list


def test_the_ranking_is_worked_out_once_and_only_when_asked_for(monkeypatch):
    calls = []
    monkeypatch.setattr("esteach.forecasting.rank", lambda *given, **_: calls.append(given) or "it")
    result = es.forecast(simulated())
    repr(result), result.plot()
    assert calls == []
    assert (result.ranking, result.ranking, len(calls)) == ("it", "it", 1)
    assert es.forecast([1, 2, 3]).ranking is None


def test_it_shows_its_notices_then_a_chart_then_a_table(monkeypatch):
    shown = []
    monkeypatch.setattr("IPython.display.display", lambda *things, **_: shown.extend(things))
    es.forecast(case("last_value_spike") * 5)._ipython_display_()
    notices, chart, table = shown
    assert "A freak value" in notices["text/html"] and isinstance(chart, es.charts.Chart)
    assert all(re.fullmatch(r"(1,)?\d{3}", cell) for cell in table.to_numpy().ravel())


@pytest.mark.parametrize(
    ("value", "text"), [(1138.300781, "1,138"), (53.2719, "53.27"), (0.00123456, "0.001235")]
)
def test_a_table_shows_about_four_digits(value, text):
    assert readable_table(pd.DataFrame({"forecast": [value]})).iat[0, 0] == text


@pytest.mark.parametrize("name", ["percent_past_100", "percent_heading"])
def test_a_percentage_that_passes_100_is_said_to(name):
    y = case(name)
    assert "pass 100" in es.forecast(y).notices[-1]
    assert es.forecast(y.to_list()).notices == []


def test_it_can_be_backtested_like_any_method():
    y = es.load("retail_sales")
    test = es.backtest(es.forecast, y, start=39)
    assert test.table["forecast"].iloc[0] == es.forecast(y.iloc[:39]).forecast(1).iloc[0]


def test_a_backtest_keeps_its_place_after_a_gap():
    y = es.load("retail_sales")
    y.iloc[38] = None
    test = es.backtest(es.forecast, y, start=39)
    assert test.table["forecast"].iloc[0] == es.forecast(y.iloc[:38]).forecast(2).iloc[1]


def test_the_ranking_judges_the_forecast_itself_and_by_name_knows_it():
    y = es.load("retail_sales")
    result = es.forecast(y)
    alone = es.backtest(es.forecast, y, horizon=4, max_origins=8).accuracy()
    assert result.ranking.table.loc["forecast", "mad"] == alone.loc["all", "mad"]
    pd.testing.assert_frame_equal(es.by_name("forecast", y).table, result.table)


def test_its_fits_are_still_autos_on_the_values_that_were_used():
    result = es.forecast(es.load("hill_country"))
    automatic = es.auto(result.y)
    assert result.shares == automatic.shares and result.seasonal == "multiplicative"
    pd.testing.assert_frame_equal(result.fits[1].table, automatic.fits[1].table)


@pytest.mark.parametrize("form", [pd.Series.to_frame, pd.Series.to_dict])
def test_dates_may_be_a_tables_index_or_a_dicts_keys(form):
    y = es.load("hill_country")
    given = form(y.to_timestamp())
    assert es.forecast(given).table.to_numpy() == pytest.approx(es.forecast(y).table.to_numpy())


def test_a_table_of_dates_and_sales_keeps_its_season():
    y = es.load("hill_country")
    table = pd.DataFrame({"Month": y.index.astype(str), "Sales": y.to_numpy()})
    pd.testing.assert_frame_equal(es.forecast(table).table, es.forecast(y).table, check_names=False)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"y": [5]}, "One value cannot show"),
        ({"horizon": 0}, "horizon is 0"),
        ({"coverage": 95}, "between 0 and 1"),
        ({"period": 1.5}, "period is 1.5"),
    ],
)
def test_bad_input_is_named(given, words):
    with pytest.raises(ValueError, match=words):
        es.forecast(**{"y": [4, 6, 5, 7]} | given)
