"""The method that is used is the one that was tested, and limits that failed are said to have."""

import re

import numpy as np
import pytest
from made_up_sales import CASES, simulated

import esteach as es
from esteach.forecasting import history_of
from esteach.ranking import backtests_of
from esteach.series import as_series
from esteach_kit.own_data.weighing_up import doubts_about_limits, fitted

pytestmark = pytest.mark.filterwarnings("error", "ignore:There is no value")


def test_the_fit_that_is_used_is_the_one_that_was_tested():
    y = es.read_series(CASES / "long_growing.csv", quiet=True)
    result = es.forecast(y, 12, period=1)
    tested = backtests_of(result.ranking)["drift"]
    assert fitted(history_of(result), "drift").y.equals(tested.y) and len(tested.y) == 240


def test_intervals_that_failed_their_backtest_are_said_to():
    y = as_series(100 * 1.08 ** np.arange(40))
    test = es.backtest(es.naive, y, horizon=3)
    assert re.search(r"held only 1\d%", doubts_about_limits(es.naive(y), test)[0])
    steady = simulated()
    assert doubts_about_limits(es.auto(steady), es.backtest(es.auto, steady, horizon=3)) == []
