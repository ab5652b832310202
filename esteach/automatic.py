"""An automatic forecast: test for a season, adjust, fit two methods, and combine them."""

from __future__ import annotations

from dataclasses import dataclass
from math import isnan, sqrt
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from esteach import checks, dates, kit
from esteach.fit import TITLES, Fit, run_of, settings_of, title_of
from esteach.intervals import limits
from esteach.recursion import NO_SEASON, State, Weights, smooth
from esteach.saving import save
from esteach.search import combinations, first_lowest
from esteach.seasons import moving_average, normalize, remove, season_means
from esteach.series import Values, as_series
from esteach.start_values import (
    Cycle,
    known_rows,
    simple_start,
    theta_start,
    trend_start,
    usual_warmup,
)
from esteach.summary import Summarized, Summary
from esteach.tuning import GARDNERS_TRIALS
from esteach.worksheet import Run

HORIZON_WITHOUT_SEASONS = 6
_FEWEST_FOR_A_TREND = 5
_WEIGHT_FOR_FEW_VALUES = 0.5  # there are too few errors to choose one by
# Theta tries level weights of 0.05, 0.1, ... 1, and the damped trend tries Gardner's trial values.
# Their order decides a tie.
_THETA_TRIALS = np.arange(1, 21) / 20
_DAMPED_TRIALS = combinations(
    {name: GARDNERS_TRIALS[name] for name in ("trend_weight", "level_weight", "trend_modifier")}
)
# Both sets go through the loop together, Theta's first, which takes half the time of two runs.
_ALL_TRIALS = Weights(
    level_weight=np.append(_THETA_TRIALS, _DAMPED_TRIALS["level_weight"]),
    trend_weight=np.append(np.zeros_like(_THETA_TRIALS), _DAMPED_TRIALS["trend_weight"]),
    trend_modifier=np.append(np.ones_like(_THETA_TRIALS), _DAMPED_TRIALS["trend_modifier"]),
)
_IS_THETA = np.arange(len(_ALL_TRIALS.level_weight)) < len(_THETA_TRIALS)

# A bell curve holds 90% of its values within 1.645 standard deviations, and 90% below 1.28.
_TWO_TAILED_90 = 1.645
_ONE_TAILED_90 = 1.28
# An F ratio that shows a season by itself is four times what chance gives. With few degrees of
# freedom chance gives more, so the margin is divided by their number, and added.
_CONVINCING_F = 4
_MARGIN_FOR_FEW_VALUES = 30
# Changes that differ by this small a share of the values are the same, but for rounding.
_SAME_CHANGE = 1e-9

YEARLY_CAUTION = (
    "Intervals for yearly data run narrow: on the yearly series of the M3 competition, "
    "auto's 95% intervals held 84% of what happened."
)


def auto(y: Values, *, period: int | None = None) -> Auto:
    """Forecast with no settings to choose: two parts Theta to one part damped trend (lesson 12).

    It tests for a season, takes out any that it finds, and chooses each method's weights by MSE.

    Parameters
    ----------
    y : list or Series
        The values, oldest first. Write None for one that is missing.
    period : int, optional
        The number of seasons in a cycle, such as 12 for months. Dates usually tell it. Undated
        values are tested for a season only if you give it, and 1 means that there is none.

    Returns
    -------
    Auto
        Ask it for `.forecast(6)`, `.interval(6)`, `.explanation` or `.plot()`.

    Examples
    --------
    >>> import esteach as es
    >>> es.auto(es.load("retail_sales")).forecast(4).round(1).to_list()
    [49.1, 60.4, 58.9, 86.7]
    """
    series = as_series(y)
    values = series.to_numpy()
    season = find_season(values, dates.season_count_if_any(series.index, period))
    cycle = season.indices
    adjusted = remove(values, np.resize(cycle, len(values)), season.kind == "multiplicative")

    def fit(method: str, start: State, weights: dict[str, float]) -> Fit:
        run = Run(
            method=method,
            y=series,
            weights=weights,
            start=start,
            warmup=usual_warmup(len(values), len(cycle)),
            seasonal=season.kind,
            given=how_adjusted(values, cycle) if season.kind else {},
        )
        return Fit(run)

    if np.count_nonzero(~np.isnan(values)) < _FEWEST_FOR_A_TREND:
        start = simple_start(adjusted, cycle, warmup=len(values))
        simple = fit("simple", start, {"level_weight": _WEIGHT_FOR_FEW_VALUES})
        return Auto(fits=(simple,), shares=(1.0,), _about_season=season.about)

    start_of_theta = theta_start(adjusted, cycle)
    start_of_damped = trend_start(adjusted, cycle)
    best = _best_weights(adjusted, start_of_theta, start_of_damped)
    theta = fit("theta", start_of_theta, best.theta)
    damped = fit("trend", start_of_damped, best.damped)
    return Auto(fits=(theta, damped), shares=(2 / 3, 1 / 3), _about_season=season.about)


class _BestWeights(NamedTuple):
    theta: dict[str, float]
    damped: dict[str, float]


def _best_weights(adjusted: np.ndarray, theta: State, damped: State) -> _BestWeights:
    """Run every trial from its method's start values, and keep each method's least SSE."""
    start = State(
        level=np.where(_IS_THETA, theta.level, damped.level),
        trend=np.where(_IS_THETA, theta.trend, damped.trend),
    )
    values = adjusted.tolist()
    sse = np.zeros(len(_IS_THETA))
    for actual, step in zip(values, smooth(values, start, _ALL_TRIALS), strict=True):
        if not isnan(actual):
            sse += np.square(actual - step.forecast)
    best_theta = first_lowest(sse[_IS_THETA])
    best_damped = first_lowest(sse[~_IS_THETA])
    names = ("level_weight", "trend_weight", "trend_modifier")
    return _BestWeights(
        theta={"level_weight": _THETA_TRIALS[best_theta]},
        damped={name: _DAMPED_TRIALS[name][best_damped] for name in names},
    )


@dataclass(frozen=True, repr=False, eq=False)
class Auto(Summarized):
    """An automatic forecast, which is a weighted average of fits. `es.auto` returns one.

    Its methods are `forecast`, `interval`, `plot` and `to_excel`. It never changes: whatever it
    hands you is a copy.

    Attributes
    ----------
    explanation : list of str
        What was done, in plain words.
    fits : tuple of Fit
        The fits that are averaged. Each has its own `table`, `weights` and `accuracy()`.
    shares : tuple of float
        Each fit's share of the forecast.
    seasonal : str or None
        The kind of season that was found.
    y : Series
        The data.

    Examples
    --------
    >>> import esteach as es
    >>> automatic = es.auto(es.load("retail_sales"))
    >>> automatic.seasonal
    'multiplicative'
    >>> [fit.method for fit in automatic.fits]
    ['theta', 'trend']
    """

    fits: tuple[Fit, ...]
    shares: tuple[float, ...]
    _about_season: str

    @property
    def y(self) -> pd.Series:
        """A copy of the data: oldest first, with NaN in any gap."""
        return self.fits[0].y

    @property
    def seasonal(self) -> str | None:
        """The kind of season that was used: "additive", "multiplicative", or None."""
        return self.fits[0].seasonal

    @property
    def explanation(self) -> list[str]:
        """What was done, in plain words: a list of sentences."""
        lines = [self._about_season]
        for fit, share in zip(self.fits, self.shares, strict=True):
            lines.append(f"{share:.0%} of the forecast: {TITLES[fit.method]} ({settings_of(fit)}).")
        if len(self.fits) == 1:
            lines.append("There are too few values to trust a trend, so none is projected.")
        else:
            lines.append("Each has the weights with the least MSE. Two methods are safer than one.")
        if floor_for(self.y) == 0:
            lines.append("No value is negative, so no forecast is allowed to be.")
        if dates.unit(self.y.index) == "year":
            lines.append(YEARLY_CAUTION)
        return lines

    def forecast(self, horizon: int) -> pd.Series:
        """Forecast the periods that come after the data. If no value is negative, none will be.

        Parameters
        ----------
        horizon : int
            How many periods ahead to forecast.

        Returns
        -------
        Series
            One forecast for each coming period.

        Examples
        --------
        >>> import esteach as es
        >>> es.auto([7, 7, 7]).forecast(2).to_list()
        [7.0, 7.0]
        """
        y = self.y
        horizon = checks.count("horizon", horizon)
        averaged = average_ahead(self, horizon)
        periods = dates.following(y.index, horizon)
        return pd.Series(np.maximum(averaged, floor_for(y)), periods, name="forecast")

    def interval(self, horizon: int, coverage: float = 0.95) -> pd.DataFrame:
        """Forecast, with a lower and an upper limit: the same average of the fits' own limits.

        Parameters
        ----------
        horizon : int
            How many periods ahead to forecast.
        coverage : float, default 0.95
            The share of actual values that should fall between the limits.

        Returns
        -------
        DataFrame
            A row for each coming period, with the columns `forecast`, `lower` and `upper`.

        Examples
        --------
        >>> import esteach as es
        >>> limits = es.auto(es.load("retail_sales")).interval(2).round(1)
        >>> limits["lower"].to_list(), limits["upper"].to_list()
        ([46.4, 56.6], [51.8, 64.2])
        """
        each_fits = [fit.interval(horizon, coverage)[["lower", "upper"]] for fit in self.fits]
        lower, upper = np.average(each_fits, axis=0, weights=self.shares).T
        return limits(self.forecast(horizon), lower, upper, floor_for(self.y))

    def plot(self, horizon: int | None = None) -> Any:
        """Chart the data and the forecasts of the future.

        Parameters
        ----------
        horizon : int, optional
            How many periods ahead to show. The default is one cycle, or six without seasons.

        Returns
        -------
        Chart
            It shows itself if it is the last line of a cell.

        Examples
        --------
        >>> import esteach as es
        >>> chart = es.auto(es.load("retail_sales")).plot(horizon=8)
        """
        from esteach.charts import lines

        if horizon is None:
            horizon = self.fits[0].period or HORIZON_WITHOUT_SEASONS
        both = {"Actual": self.y, "Future forecast": self.forecast(horizon)}
        return lines(
            both, title=name_of_method(self), styles=["actual", "future"], future_after=self.y
        )

    def to_excel(
        self, path: str | Path, *, horizon: int | None = None, overwrite: bool = False
    ) -> Path:
        """Write each fit's worksheet, and their average, as an Excel workbook of live formulas.

        Parameters
        ----------
        path : str or Path
            The file to write. Its name must end in .xlsx.
        horizon : int, optional
            How many periods ahead the workbook forecasts.
        overwrite : bool, default False
            True lets it replace a file that is already there.

        Returns
        -------
        Path
            The file that was written.

        Examples
        --------
        >>> import esteach as es
        >>> from tempfile import TemporaryDirectory
        >>> automatic = es.auto(es.load("retail_sales"))
        >>> with TemporaryDirectory() as folder:
        ...     print(automatic.to_excel(f"{folder}/sales.xlsx", horizon=4).name)
        sales.xlsx
        """
        workbook = kit.load("workbook")
        return save(path, workbook(self, horizon), ".xlsx", overwrite)

    def _summary(self) -> Summary:
        return Summary(name_of_method(self), self.explanation, pd.DataFrame())


def average_ahead(result: Auto, horizon: int) -> np.ndarray:
    """Average the fits' forecasts, before any floor. A forecast of logarithms must have none."""
    forecasts = [run_of(fit).ahead(horizon).forecast for fit in result.fits]
    return np.dot(result.shares, forecasts)


def floor_for(y: pd.Series) -> float:
    """Return 0 for data that are never negative, whose forecasts should not be either."""
    return -np.inf if np.any(y.to_numpy() < 0) else 0.0


def name_of_method(result: Any) -> str:
    """Give a title to anything that forecasts."""
    if isinstance(result, Fit):
        return title_of(result)
    if isinstance(result, Auto):
        return "Automatic forecast"
    return type(result).__name__  # Regression, or Forecast


# The test for a season, and its frozen indices. `es.forecast` has its own, in season_learning.py.


class FoundSeason(NamedTuple):
    """What `find_season` found."""

    kind: str | None  # None if there is no season
    indices: Cycle
    about: str  # a sentence for the reader


def find_season(values: np.ndarray, period: int | None) -> FoundSeason:
    """Test for a pattern that repeats every `period` values, and measure it if there is one."""
    if period is None:
        return _none("No season was tried: the data are yearly, or no period was given.")
    if len(values) < 2 * period:
        return _none(f"No season was tried: that takes two cycles, or {2 * period} values.")
    seasons = np.arange(len(values)) % period + 1
    if not _changes_repeat(values, seasons, period):
        return _none(f"No season was used: nothing repeats clearly every {period} periods.")
    multiplicative = bool(np.nanmin(values) > 0)
    averages = _season_averages(values, seasons, period, multiplicative)
    if np.isnan(averages).any():
        return _none("No season was used: gaps leave some seasons with nothing to measure.")
    kind = "multiplicative" if multiplicative else "additive"
    why = "" if multiplicative else " (some values are not above zero)"
    about = (
        f"A pattern repeats every {period} periods. It was taken out with {kind} indices{why} "
        "from a centered moving average, and put back at the end."
    )
    return FoundSeason(kind, tuple(normalize(averages, multiplicative).tolist()), about)


def how_adjusted(values: np.ndarray, cycle: Cycle) -> dict[str, Any]:
    """Tell a workbook how `find_season` got its indices. Formulas cannot bridge gaps as it does."""
    return {"indices": cycle} if np.isnan(values).any() else {"adjusted_by": "centered"}


def _none(about: str) -> FoundSeason:
    return FoundSeason(kind=None, indices=NO_SEASON, about=about)


def _season_averages(
    values: np.ndarray, seasons: np.ndarray, period: int, multiplicative: bool
) -> np.ndarray:
    """Compare each value with the centered moving average, and average by season."""
    # Gaps are bridged for the baseline only, so that one blank does not cost a whole window.
    known = known_rows(values)
    bridged = np.interp(np.arange(len(values)), known, values[known])
    baseline = moving_average(bridged, period, centered=True)
    averages = season_means(remove(values, baseline, multiplicative), seasons, period)
    if np.isnan(averages).any():  # a gap fell on a season's only average: reach out to the ends
        extended = pd.Series(baseline).ffill().bfill().to_numpy()
        nearest = season_means(remove(values, extended, multiplicative), seasons, period)
        averages = np.where(np.isnan(averages), nearest, averages)
    return averages


def _changes_repeat(values: np.ndarray, seasons: np.ndarray, period: int) -> bool:
    """Does the season explain enough of the change from each period to the next?

    The test is an F ratio: how much the changes differ between seasons, against how much they
    differ within one.
    """
    changes = np.diff(values)
    seasons = seasons[1:][~np.isnan(changes)]
    changes = changes[~np.isnan(changes)]
    freedom = len(changes) - period
    if freedom < 1:
        return False
    usual_for_season = season_means(changes, seasons, period)[seasons - 1]
    between = np.var(usual_for_season) / (period - 1)
    within = np.var(changes - usual_for_season) / freedom
    rounding = (_SAME_CHANGE * np.nanmax(np.abs(values))) ** 2
    return bool(between > _f_ratio_needed(values, period, freedom) * within + rounding)


def _f_ratio_needed(values: np.ndarray, period: int, freedom: int) -> float:
    """Ask for a modest F ratio if the autocorrelation agrees, and for a very high one if not.

    Any long, slow series follows its last cycle, so the autocorrelation must be confirmed. And
    two or three cycles are too few for even a perfect smooth wave to pass it.
    """
    if _follows_last_cycle(values, period):
        chance_spread = sqrt(2 / (period - 1))  # with no season, the ratio is 1 give or take
        return 1 + _ONE_TAILED_90 * chance_spread
    return _CONVINCING_F + _MARGIN_FOR_FEW_VALUES / freedom


def _follows_last_cycle(values: np.ndarray, period: int) -> bool:
    """Is the correlation with one cycle earlier beyond chance, at the 90% level?"""
    if np.nanmin(values) == np.nanmax(values):
        return False
    deviations = np.nan_to_num(values - np.nanmean(values))
    # Each deviation times the one 0, 1, ... `period` periods later, summed.
    products = np.correlate(np.append(deviations, np.zeros(period)), deviations)
    correlations = products[1:] / products[0]
    at_one_cycle = correlations[-1]
    at_shorter_lags = correlations[:-1]
    # Bartlett's formula: correlation at the shorter lags makes chance wider.
    standard_error = np.sqrt((1 + 2 * at_shorter_lags @ at_shorter_lags) / len(values))
    return bool(at_one_cycle > _TWO_TAILED_90 * standard_error)
