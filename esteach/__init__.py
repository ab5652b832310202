"""Forecasting by exponential smoothing, as the course teaches it.

>>> import esteach as es
>>> fit = es.simple(es.load("victoria"), 0.3)
>>> fit.forecast(1).round(2).to_list()
[30.48]

What to read first
------------------
1. recursion.py     The one loop, `smooth`. Every smoothing method is a setting of it.
2. seasons.py       Moving averages, and the seasonal indices that come from them.
3. start_values.py  The level, the trend and the indices that each method starts from.
4. methods.py       `simple`, `trend`, `holt_winters` and the rest, which put those three together.

To see how a damped trend is computed, find `trend = trend_modifier * trend` in recursion.py.
`es.trend` gets there in three steps: methods.py describes the run, `trend_start` in
start_values.py gives its first level and trend, and worksheet.py calls the loop, once for the data
and once more for the future.

What a method returns
---------------------
fit.py                  `Fit`: its table, forecasts, accuracy and chart.
worksheet.py            `Run`, the record behind a fit, which calls the loop.
accuracy.py             MSE, MAD, `mape`, `smape` and `mase`.
intervals.py            The limits around a forecast.

The other tools of the lessons
------------------------------
adjustment.py           `seasonal_adjust`.
seasonal_regression.py  `regression`.
tuning.py               `tune`, `data_table` and `alternating_search`, which choose weights.
search.py               The search that `tune` runs in place of Solver.
backtesting.py          `backtest`.
ranking.py              `compare`.
book.py                 Checks the lessons' numbers against those that the sources print.
data/                   `load` and `load_m3`, and the series themselves.
charts/                 The charts.
explore/                The sliders.

Forecasting with no settings to choose
--------------------------------------
automatic.py            `auto`, which tests for a season and averages two methods.
forecasting.py          `forecast`, for your own data, and `by_name`. The next four files serve it.
oddities.py             Finds freak values, runs of zeros and level shifts.
notices.py              Decides what to leave out, and says what was found in plain words.
season_learning.py      Measures a season that drifts, and decides how far to trust it.
blending.py             Forecasts what is left, with `auto`, and sets the limits.

Housekeeping
------------
series.py               Checks the data, for every method alike.
dates.py                Reads the labels, and tells each period's season.
checks.py               Checks the settings.
summary.py              How a result shows itself in a notebook.
saving.py               Writes a file without harming one that is there.
kit.py                  The one door to `esteach_kit`: file reading, Excel, self-checks, commands.
__main__.py             `python -m esteach`.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING
from typing import Any as _Any

from esteach import kit as _kit
from esteach.accuracy import mape, mase, smape
from esteach.adjustment import Adjustment, seasonal_adjust
from esteach.automatic import Auto, auto
from esteach.backtesting import Backtest, backtest
from esteach.data import M3Series, load, load_m3
from esteach.fit import Fit
from esteach.forecasting import Forecast, by_name, forecast
from esteach.methods import (
    drift,
    holt_winters,
    naive,
    seasonal_naive,
    seasonal_smoothing,
    simple,
    sobol_collins,
    theta,
    trend,
)
from esteach.ranking import Comparison, compare
from esteach.seasonal_regression import Regression, regression
from esteach.tuning import Search, alternating_search, data_table, tune

__all__ = [
    "Adjustment",
    "Auto",
    "Backtest",
    "Comparison",
    "Fit",
    "Forecast",
    "M3Series",
    "Regression",
    "Search",
    "alternating_search",
    "auto",
    "backtest",
    "by_name",
    "compare",
    "data_table",
    "drift",
    "forecast",
    "holt_winters",
    "load",
    "load_m3",
    "mape",
    "mase",
    "naive",
    "regression",
    "seasonal_adjust",
    "seasonal_naive",
    "seasonal_smoothing",
    "simple",
    "smape",
    "sobol_collins",
    "theta",
    "trend",
    "tune",
]

# Loaded on first use, so that importing esteach needs no plotting or widget library.
_MODULES = ("book", "charts", "exercises", "explore", "lesson")
_FUNCTIONS = ("download", "read_series")

if TYPE_CHECKING:  # never run: Tab completion and editors read these lines to find those names
    from esteach import book as book
    from esteach import charts as charts
    from esteach import explore as explore
    from esteach_kit.checker import exercises as exercises
    from esteach_kit.checker import lesson as lesson
    from esteach_kit.excel.downloads import download as download
    from esteach_kit.reading import read_series as read_series


def __getattr__(name: str) -> _Any:
    if name in _MODULES:
        return _import_module(f".{name}", __name__)
    if name in _FUNCTIONS:
        return _kit.load(name)
    raise AttributeError(f"esteach has nothing called {name!r}. See dir(esteach) for its names.")


def __dir__() -> list[str]:
    return sorted([*__all__, *_MODULES, *_FUNCTIONS])
