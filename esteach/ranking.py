"""The methods by name, each ready tuned, and `compare`, which backtests them all on a series."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from esteach import checks, dates, methods
from esteach.accuracy import naive_mad
from esteach.automatic import HORIZON_WITHOUT_SEASONS, auto, find_season, how_adjusted
from esteach.backtesting import Backtest, backtest, origins
from esteach.fit import Fit, rerun
from esteach.series import Values, as_series, gaps_already_reported
from esteach.summary import Summarized, Summary
from esteach.tuning import Method, tune


def _without_seasons(method: Method, y: pd.Series, period: int | None) -> Fit:
    return method(y)


def _adjust_and_tune(method: Method, y: pd.Series, period: int | None) -> Fit:
    season = find_season(y.to_numpy(), dates.season_count_if_any(y.index, period))
    if season.kind is None:
        return tune(method, y, sample="all")
    from_season_1 = np.roll(season.indices, dates.seasons_before(y.index, len(season.indices)))
    fit = tune(method, y, sample="all", seasonal=season.kind, period=period, indices=from_season_1)
    return rerun(fit, given=how_adjusted(y.to_numpy(), season.indices))


def _tuned_holt_winters(y: pd.Series, period: int | None) -> Fit:
    kind = "multiplicative" if y.min() > 0 else "additive"
    return tune(methods.holt_winters, y, sample="all", seasonal=kind, period=period)


# Each is called as method(y, period=...). The simplest come first, and so win a tie.
METHODS: dict[str, Callable[..., Any]] = {
    "naive": partial(_without_seasons, methods.naive),
    "seasonal_naive": methods.seasonal_naive,
    "drift": partial(_without_seasons, methods.drift),
    "simple": partial(_adjust_and_tune, methods.simple),
    "trend": partial(_adjust_and_tune, methods.trend),
    "theta": partial(_adjust_and_tune, methods.theta),
    "holt_winters": _tuned_holt_winters,
    "auto": auto,
}
_NEED_A_SEASON = ("seasonal_naive", "holt_winters")
_TIE_DECIMALS = 12  # errors that agree this far, as a share of the largest value, are a tie


def compare(
    y: Values,
    *,
    horizon: int = 1,
    period: int | None = None,
    start: int | None = None,
    max_origins: int | None = 12,
) -> Comparison:
    """Backtest every method, benchmarks included, from the same origins, and rank them by MAD.

    Parameters
    ----------
    y : list or Series
        The values, oldest first. Write None for one that is missing.
    horizon : int, default 1
        How many periods ahead to forecast from each origin.
    period : int, optional
        The number of seasons in a cycle, such as 12 for months. Dates usually tell it.
    start : int, optional
        How many values are known at the first origin. The default is as in `backtest`.
    max_origins : int or None, default 12
        The most origins to use, evenly spread. None uses every one, and is slower.

    Returns
    -------
    Comparison
        Its `.table` ranks the methods, and `.best` names the first.

    Examples
    --------
    >>> import esteach as es
    >>> es.compare([2, 4, 6, 8, 10, 12, 14, 16]).best
    'drift'
    """
    series = as_series(y)
    horizon = checks.count("horizon", horizon)
    return rank(
        METHODS, series, horizon, period, start=start, max_origins=max_origins, measure="mad"
    )


def rank(
    contenders: dict[str, Callable[..., Any]],
    series: pd.Series,
    horizon: int,
    period: int | None,
    *,
    start: int | None,
    max_origins: int | None,
    measure: str,
) -> Comparison:
    """Compare some methods on a series that has been checked, and sort them by `measure`."""
    season_count = dates.season_count_if_any(series.index, period)
    known = origins(series, start, season_count, max_origins)
    tests = {}
    left_out = {}
    for name, method in contenders.items():
        if season_count is None and name in _NEED_A_SEASON:
            continue
        try:
            with gaps_already_reported():
                tests[name] = backtest(
                    method,
                    series,
                    horizon=horizon,
                    start=known[0],
                    max_origins=max_origins,
                    period=period,
                )
        except ValueError as error:
            left_out[name] = str(error.__cause__ or error)

    columns = ["mad", "rmse", "mape", "bias"]
    rows = {name: test.accuracy().loc["all", columns] for name, test in tests.items()}
    table = pd.DataFrame(rows).T.rename_axis("method")
    benchmark = naive_mad(series.to_numpy()[: known[0]], lag=season_count or 1)
    if benchmark:
        table.insert(2, "mase", table["mad"] / benchmark)
    largest = series.abs().max() or 1
    best_first = (table[measure] / largest).round(_TIE_DECIMALS).sort_values(kind="stable").index

    first = series.index[known[0] - 1]
    last = series.index[known[-1] - 1]
    tested = f"{len(known)} origins from {first} to {last}, forecasting up to {horizon} ahead"
    return Comparison(table.loc[best_first], left_out, tested, tests)


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(Summarized):
    """The methods, ranked by their backtests on one series. `es.compare` returns one.

    Attributes
    ----------
    table : DataFrame
        A row for each method, best first, with its `mad`, `rmse`, `mase`, `mape` and `bias`.
    best : str
        The name of the first. `es.by_name` fits it.
    left_out : dict
        The reason, for each method that could not be tested.

    Examples
    --------
    >>> import esteach as es
    >>> ranking = es.compare(es.load("victoria"))
    >>> list(ranking.left_out)  # one year is too little to measure a season
    ['seasonal_naive', 'holt_winters']
    """

    table: pd.DataFrame
    left_out: dict[str, str]
    _tested: str
    _backtests: dict[str, Backtest]

    @property
    def best(self) -> str:
        """The name of the method with the lowest MAD. A tie goes to the simpler one."""
        return str(self.table.index[0])

    def _summary(self) -> Summary:
        lines = [self._tested]
        lines += [f"Left out {name}. {why}" for name, why in self.left_out.items()]
        finite = self.table.loc[:, np.isfinite(self.table).all()]  # a zero makes the MAPE infinite
        table = finite.map(checks.readable).rename_axis(None)
        return Summary("Methods ranked by backtest, best first", lines, table)


def backtests_of(comparison: Comparison) -> dict[str, Backtest]:
    """Return the test behind each row of a ranking."""
    return comparison._backtests


def usual_horizon(y: pd.Series, period: int | None) -> int:
    """Look one cycle ahead, or six periods if there are no seasons."""
    return dates.season_count_if_any(y.index, period) or HORIZON_WITHOUT_SEASONS
