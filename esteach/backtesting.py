"""Rolling-origin tests: forecast from many past dates, each with only the data known then."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from esteach import checks, dates
from esteach.accuracy import measures
from esteach.series import Values, as_series, gaps_already_reported
from esteach.start_values import FEWEST_TO_START_FROM, known_rows
from esteach.summary import Summarized, Summary
from esteach.tuning import presets, tune


class _Row(NamedTuple):
    """One forecast of a backtest."""

    origin: Any
    step: int
    period: Any
    forecast: float
    actual: float


def backtest(
    method: Callable[..., Any],
    y: Values,
    *,
    horizon: int = 1,
    start: int | None = None,
    max_origins: int | None = None,
    **settings: Any,
) -> Backtest:
    """Test a method honestly: fit on the first values, forecast, add a value, repeat (lesson 12).

    The last period known each time is called the origin. Indices and start values are measured
    afresh at every origin, and any weight that you do not give is tuned afresh.

    Parameters
    ----------
    method : function
        Such as `es.trend`, `es.naive` or `es.auto`, with no brackets after it. Your own function
        will do, if it takes a series and returns something with a `forecast`.
    y : list or Series
        The values, oldest first. Write None for one that is missing.
    horizon : int, default 1
        How many periods ahead to forecast from each origin.
    start : int, optional
        How many values are known at the first origin. The default is half the data, but at
        least six values and two cycles of any season.
    max_origins : int, optional
        Use only this many origins, evenly spread. By default every one is used.
    **settings
        Any of the method's own settings, such as `seasonal="additive"` or `level_weight=0.3`.

    Returns
    -------
    Backtest
        Ask it for `.accuracy()` or `.table`.

    Examples
    --------
    >>> import esteach as es
    >>> test = es.backtest(es.naive, [1, 2, 4, 7], start=2)
    >>> test.table["error"].to_list()
    [2.0, 3.0]
    """
    if not callable(method):
        raise ValueError("Name a method first, without quotes, as in backtest(es.simple, y).")
    series = as_series(y)
    horizon = checks.count("horizon", horizon)
    has_weights = "level_weight" in inspect.signature(method).parameters
    period = _seasons_needed(method, series, settings)
    rows = []
    fits = {}
    for known in origins(series, start, period, max_origins):
        past = series.iloc[:known].copy()
        future = series.iloc[known : known + horizon]
        origin = past.index[-1]
        try:
            with gaps_already_reported():
                if has_weights:
                    fits[origin] = tune(method, past, **({"sample": "all"} | settings))
                else:
                    fits[origin] = method(past, **settings)
            forecasts = np.asarray(_for_the_future(fits[origin].forecast, past, len(future)))
        except ValueError as error:
            raise ValueError(f"At the origin {origin}: {error} A later start may help.") from error
        for step, (label, actual) in enumerate(future.items(), start=1):
            rows.append(_Row(origin, step, label, forecasts[step - 1], actual))
    table = pd.DataFrame(rows)
    table["error"] = table["actual"] - table["forecast"]
    return Backtest(series, table, fits)


def _for_the_future(forecast: Callable[[int], Any], past: pd.Series, horizon: int) -> Any:
    """Forecast what follows `past`. `es.forecast` begins earlier, if `past` ends in blanks."""
    forecasts = forecast(horizon)
    blanks = len(past) - 1 - known_rows(past.to_numpy())[-1]
    if blanks and isinstance(forecasts, pd.Series) and forecasts.index[0] == past.index[-blanks]:
        return forecast(blanks + horizon).iloc[blanks:]
    return forecasts


def _seasons_needed(
    method: Callable[..., Any], y: pd.Series, settings: dict[str, Any]
) -> int | None:
    """Return the seasons in a cycle, if the method will measure a season with these settings."""
    settings = presets(method) | settings
    takes = inspect.signature(method).parameters
    # A method that takes `indices` uses a season only when asked to.
    always_seasonal = "period" in takes and "indices" not in takes
    if always_seasonal or settings.get("seasonal"):
        return settings.get("period") or dates.natural_period(y.index)
    return None


def origins(y: pd.Series, start: int | None, period: int | None, most: int | None) -> list[int]:
    """List how many values are known at each origin."""
    latest = int(known_rows(y.to_numpy())[-1])  # this leaves one value to forecast
    if latest < 2:
        raise ValueError("A backtest needs at least three periods. Give more data.")
    if start is None:
        start = _usual_start(len(y), latest, period)
    every = np.arange(checks.count("start", start, 1, latest), latest + 1)
    if most is not None and checks.count("max_origins", most) < len(every):
        evenly_spread = np.linspace(0, len(every) - 1, most).round().astype(int)
        every = every[evenly_spread]
    return every.tolist()


def _usual_start(length: int, latest: int, period: int | None) -> int:
    """Start half way, and after two cycles if the data have room for them."""
    start = max(length // 2, FEWEST_TO_START_FROM)
    if period and 2 * period <= latest:
        start = max(start, 2 * period)
    return min(start, latest)


@dataclass(frozen=True, repr=False, eq=False)
class Backtest(Summarized):
    """The forecasts of a rolling-origin test, beside what happened. `es.backtest` returns one.

    Its method `accuracy` measures their errors.

    Attributes
    ----------
    table : DataFrame
        A row for each forecast: its `origin`, how many periods ahead it looked (`step`), the
        `period` that it was for, and the `forecast`, `actual` and `error`.
    fits : dict
        The fit that was made at each origin.
    y : Series
        The data.

    Examples
    --------
    >>> import esteach as es
    >>> es.backtest(es.naive, [1, 2, 4, 7], start=2).table
       origin  step  period  forecast  actual  error
    0       2     1       3       2.0     4.0    2.0
    1       3     1       4       4.0     7.0    3.0
    """

    y: pd.Series
    table: pd.DataFrame
    fits: dict[Any, Any]

    def accuracy(self) -> pd.DataFrame:
        """Measure the errors at each step ahead, and over all the steps.

        Returns
        -------
        DataFrame
            A row for each step, and the row "all". The columns are `n` (the number of errors),
            `sse`, `mse`, `rmse`, `mad`, `mape` (in percent) and `bias`.

        Examples
        --------
        >>> import esteach as es
        >>> test = es.backtest(es.naive, [1, 2, 4, 7], horizon=2, start=2)
        >>> test.accuracy()["mad"].round(2).to_dict()
        {1: 2.5, 2: 5.0, 'all': 3.33}
        """
        groups = {step: rows for step, rows in self.table.groupby("step")}
        groups["all"] = self.table
        measured = []
        for rows in groups.values():
            measured.append(measures(rows["actual"].to_numpy(), rows["error"].to_numpy()))
        return pd.DataFrame(measured, index=pd.Index(list(groups), name="step"))

    def _summary(self) -> Summary:
        origins = list(self.fits)
        overall = self.accuracy().loc["all"]
        lines = [
            f"{len(origins)} origins, from {origins[0]} to {origins[-1]}",
            f"{overall['n']:.0f} forecasts, up to {self.table['step'].max()} ahead",
        ]
        table = overall[["mse", "rmse", "mad", "bias"]].map(checks.readable).to_frame("all").T
        return Summary("Backtest", lines, table)
