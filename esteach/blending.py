"""The numbers behind `es.forecast`, once season_learning.py has taken the season out (steps 1-3).

4. Forecast twice with `auto`, once from the values and once from their logarithms, and average.
   Days also lean toward their long average, as far as they have come back to it before.
5. Follow growth that is beyond doubt.
6. Smooth the sizes of the errors. That sets the first limits, which widen with each step ahead.

The errors are log(actual / forecast), which is nearly a percentage. Zeros and negative values have
no logarithm, and very large errors make poor percentages. Then `auto` forecasts alone, and the
errors stay in the data's own units. docs/formulas.md gives each step in full.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from esteach import checks, dates
from esteach.automatic import Auto, auto, average_ahead, floor_for
from esteach.fit import run_of
from esteach.intervals import limits, t_multiplier
from esteach.recursion import State, Weights, smooth
from esteach.season_learning import Season, is_a_week, learn_season
from esteach.series import gaps_already_reported
from esteach.start_values import known_rows

# Percentages are used only if the first 95% limits lie within this factor of the forecast.
_WIDEST_FACTOR = 5
_FEW_ZEROS = 0.02  # in a seasonal series, the logarithms skip up to this share of zeros
# Logarithms can run away. So nothing may pass this many times the largest value so far, or this
# many times `auto`'s own forecast, if that is larger.
CEILING = 3
LARGEST_LOG = 300  # far past any ceiling, and short of where the computer's numbers overflow

LONG_WEIGHT = 0.02  # the level weight of the long average
_DAYS_TO_COME_BACK = 14  # the lean is measured on forecasts up to this far ahead
_BEYOND_DOUBT = 5  # standard errors
_FEWEST_FOR_GROWTH = 5

_ERROR_WEIGHT = 0.1
_DAILY_ERROR_WEIGHT = 0.01  # a few quiet days say little about the next months
SPREAD_PER_MAD = 1.25  # for bell-shaped errors
MOST_FREEDOM = 16  # a MAD smoothed at 0.1 is about as sure as an RMSE of this many errors
_TIMES_THE_LINES_ERRORS = 3  # on a steady line, the MAD is at most this many times the line's own
_DOUBT_IN_AN_INDEX = 0.25  # a peak that was seen once may not come again at the same height
_MOST_STEPS_MEASURED = 240  # further ahead than this, theory alone widens the limits


class Growth(NamedTuple):
    """A steady line onward from the latest value, and its share of the forecast."""

    share: float = 0.0
    step: float = 0.0  # the mean change in a period
    of_logarithms: bool = False


@gaps_already_reported()
def blend(y: pd.Series, cycle: int | None, *, has_stopped: bool = False) -> Blend:
    """Take the season out of a series that has been checked, and fit `auto` to what is left."""
    season = learn_season(y, cycle)
    if has_stopped:
        season = season._replace(coming=np.zeros_like(season.coming))
    adjusted = season.take_out(y.to_numpy())
    in_days = is_a_week(y.index, cycle)
    error_weight = _DAILY_ERROR_WEIGHT if in_days else _ERROR_WEIGHT
    model = Blend(y, season, adjusted, error_weight, plain=_auto(adjusted))

    zeros_allowed = _FEW_ZEROS * model.count if season.trust else 0
    if np.nanmin(adjusted) >= 0 and np.sum(adjusted == 0) <= zeros_allowed:
        both = replace(model, logs=_auto(_log(adjusted)))
        freedom = max(both.count - both.numbers_fitted, 1)
        spread = np.sqrt(np.nansum(both.past_errors(1) ** 2) / freedom)
        if t_multiplier(0.95, freedom) * spread < np.log(_WIDEST_FACTOR):
            model = both
    if season.trust and in_days:
        model = replace(model, lean=model.best_lean())
    return model


@dataclass(frozen=True, eq=False)
class Blend:
    """`plain` is `auto` on the adjusted values, and `logs` is `auto` on their logarithms.

    All its working is on the adjusted scale. Only `forecast` and `interval` put the season back.
    """

    y: pd.Series
    season: Season
    adjusted: np.ndarray
    error_weight: float
    plain: Auto
    logs: Auto | None = None
    lean: float = 0.0  # the long average's share of the forecast

    @cached_property
    def floor(self) -> float:
        """0 for a series that is never negative, and otherwise no floor at all."""
        return floor_for(self.y)

    @cached_property
    def count(self) -> int:
        """How many values there are, without the gaps and the closed periods."""
        return len(known_rows(self.adjusted))

    @property
    def in_percent(self) -> bool:
        """Whether the errors are percentages. Otherwise they are in the data's units."""
        return self.logs is not None

    @cached_property
    def latest(self) -> int:
        """The row of the last value that has an error. Any after it are steps ahead as well."""
        return int(known_rows(_log(self.adjusted) if self.in_percent else self.adjusted)[-1])

    def steps_ahead(self, horizon: int) -> np.ndarray:
        """Count the periods from the latest value to each coming one."""
        return len(self.y) + np.arange(horizon) - self.latest

    def forecast(self, horizon: int) -> pd.Series:
        """Forecast the next `horizon` periods."""
        return self._with_season_and_dates(self.ahead(checks.count("horizon", horizon)))

    def _with_season_and_dates(self, ahead: np.ndarray) -> pd.Series:
        periods = dates.following(self.y.index, len(ahead))
        return pd.Series(self.season.put_back(ahead), periods, name="forecast")

    def interval(self, horizon: int, coverage: float) -> pd.DataFrame:
        """Forecast, with limits that should hold what happens `coverage` of the time."""
        horizon = checks.count("horizon", horizon)
        middle = self.ahead(horizon)
        forecast = self._with_season_and_dates(middle)
        margin = t_multiplier(coverage, self.freedom) * self.spreads_ahead(horizon)
        if self.in_percent:
            lower, upper = middle / _exp(margin), middle * _exp(margin)
        else:
            lower, upper = middle - margin, middle + margin
        upper = np.minimum(upper, self.ceiling(self.plain_ahead(horizon)))
        put_back = self.season.put_back
        return limits(forecast, put_back(lower), put_back(upper), self.floor)

    # Step 4: two forecasts, and a long average.

    def ahead(self, horizon: int) -> np.ndarray:
        """Forecast the adjusted values: step 4, moved part of the way to step 5's line."""
        from_values = self.plain_ahead(horizon)
        from_logs = average_ahead(self.logs, horizon) if self.logs else None
        forecast = self._average(from_values, from_logs)
        if self.lean:
            forecast = forecast + self.lean * (self.long_average[-1] - forecast)
        line = np.clip(self.line(self.steps_ahead(horizon)), self.floor, self.ceiling(from_values))
        return forecast + self.growth.share * (line - forecast)

    def plain_ahead(self, horizon: int) -> np.ndarray:
        """Return `auto`'s own forecasts of the adjusted values."""
        return np.maximum(average_ahead(self.plain, horizon), self.floor)

    def ceiling(self, from_values: np.ndarray) -> np.ndarray:
        """Return the most that is believable, beside each of `auto`'s own forecasts."""
        if self.floor < 0:  # a profit or a temperature has no size to take a multiple of
            return np.full(from_values.shape, np.inf)
        return CEILING * np.maximum(np.nanmax(self.adjusted), from_values)

    def _average(self, from_values: np.ndarray, from_logs: np.ndarray | None) -> np.ndarray:
        if from_logs is None:
            return from_values
        return (from_values + np.minimum(_exp(from_logs), self.ceiling(from_values))) / 2

    @cached_property
    def long_average(self) -> np.ndarray:
        """Simple smoothing with a very low weight: its forecast for each period, and one more."""
        opening = self.adjusted[known_rows(self.adjusted)][: round(1 / LONG_WEIGHT)]
        steps = smooth([*self.adjusted, np.nan], State(opening.mean()), Weights(LONG_WEIGHT))
        return np.array([step.forecast for step in steps])

    def best_lean(self) -> float:
        """Find the share of the long average that would have given the least squared error."""
        if self._is_further_off_than_ever():
            return 0.0
        forecasts = self._past_forecasts(_DAYS_TO_COME_BACK)
        errors = self.adjusted - forecasts
        to_the_average = self._past_long_averages(_DAYS_TO_COME_BACK) - forecasts
        known = ~np.isnan(errors)
        errors, to_the_average = errors[known], to_the_average[known]
        slope = errors @ to_the_average / (to_the_average @ to_the_average or 1)
        return float(np.clip(slope, 0, 1))

    def _is_further_off_than_ever(self) -> bool:
        """Have the latest days strayed further from the long average than any that came back?"""
        gaps = pd.Series(self.adjusted - self.long_average[:-1])
        by_fortnight = gaps.rolling(_DAYS_TO_COME_BACK, min_periods=1).mean().dropna()
        earlier = by_fortnight.iloc[: -round(1 / LONG_WEIGHT)]
        return not earlier.min() <= by_fortnight.iloc[-1] <= earlier.max()

    def _past_forecasts(self, steps: int) -> np.ndarray:
        """Return each period's forecast: row 0 as made one step before, row 1 two steps, ..."""
        steps = min(steps, len(self.y))
        from_values = np.maximum(_past_forecasts_of(self.plain, steps), self.floor)
        from_logs = _past_forecasts_of(self.logs, steps) if self.logs else None
        forecasts = self._average(from_values, from_logs)
        if self.lean:
            forecasts = forecasts + self.lean * (self._past_long_averages(steps) - forecasts)
        return forecasts

    def _past_long_averages(self, steps: int) -> np.ndarray:
        return _by_period_forecast(np.tile(self.long_average, (min(steps, len(self.y)), 1)))

    # Step 5: growth that is beyond doubt.

    @cached_property
    def growth(self) -> Growth:
        """The steadier of two lines: by the same amount each period, or by the same percentage."""
        by_amount = _growth_of(self.adjusted)
        if not self.in_percent:
            return by_amount
        by_percent = _growth_of(_log(self.adjusted))._replace(of_logarithms=True)
        return by_percent if by_percent.share > by_amount.share else by_amount

    def line(self, steps: np.ndarray) -> np.ndarray:
        """Follow the steady line for some steps from the latest value."""
        return self._grown(self.adjusted[self.latest], steps)

    def _grown(self, start: np.ndarray, steps: np.ndarray) -> np.ndarray:
        if self.growth.of_logarithms:
            return start * _exp(self.growth.step * steps)
        return start + self.growth.step * steps

    # Step 6: the limits.

    def past_errors(self, steps: int) -> np.ndarray:
        """Return each period's error: row 0 as forecast one step before, row 1 two steps, ..."""
        return self._errors_of(self._past_forecasts(steps))

    def _errors_of(self, forecasts: np.ndarray) -> np.ndarray:
        if not self.in_percent:
            return self.adjusted - forecasts
        with np.errstate(divide="ignore"):  # a forecast may dwindle to nothing
            errors = _log(self.adjusted) - np.log(np.maximum(forecasts, 0))
        return np.clip(errors, -LARGEST_LOG, LARGEST_LOG)

    def _smoothed_mad(self, errors: np.ndarray) -> float:
        """Average the errors' sizes, with weights that fall with age as in simple smoothing."""
        known = known_rows(errors)
        weights = (1 - self.error_weight) ** (known[-1] - known)
        return float(np.average(np.abs(errors[known]), weights=weights))

    @cached_property
    def most_mad(self) -> float:
        """A bound on the MAD, for a series so steady that its line hardly ever misses."""
        if not self.growth.share:
            return np.inf
        known = known_rows(self.adjusted)
        forecasts = np.full(len(self.y), np.nan)
        forecasts[known[1:]] = self._grown(self.adjusted[known[:-1]], np.diff(known))
        return _TIMES_THE_LINES_ERRORS * self._smoothed_mad(self._errors_of(forecasts))

    @property
    def numbers_fitted(self) -> int:
        """A level, a trend and a weight. A very short series gets a level alone."""
        return 1 if len(self.plain.fits) == 1 else 3

    @cached_property
    def indices_fitted(self) -> float:
        """How many numbers the season counts as. An index that is half trusted counts as half."""
        open_seasons = len(self.season.coming)
        if self.season.multiplicative:
            open_seasons = int(np.count_nonzero(self.season.coming))
        return min(self.season.trust * max(open_seasons - 1, 0), 0.9 * self.count)

    @cached_property
    def mad(self) -> float:
        """The smoothed size of the one-step errors."""
        return min(self._smoothed_mad(self.past_errors(1)[0]), self.most_mad)

    @cached_property
    def spread(self) -> float:
        """The standard deviation that the next error is expected to have."""
        count, indices = self.count, self.indices_fitted
        # Past errors flatter whatever was fitted to them. The indices' own noise is still to come.
        for_the_fit = count / max(count - self.numbers_fitted, 1)
        for_the_indices = (count + indices) / (count - indices)
        return float(SPREAD_PER_MAD * self.mad * np.sqrt(for_the_fit * for_the_indices))

    @cached_property
    def freedom(self) -> int:
        """The degrees of freedom: how many errors there are, less the numbers fitted to them."""
        left = int(self.count - self.numbers_fitted - self.indices_fitted)
        return min(max(left, 1), MOST_FREEDOM)

    @property
    def doubt_in_the_season(self) -> float:
        """The share of an index's logarithm that may be wrong, if some have been seen only once."""
        seen_once = len(self.y) < 2 * len(self.season.coming)
        return _DOUBT_IN_AN_INDEX if seen_once else 0.0

    def spreads_ahead(self, horizon: int) -> np.ndarray:
        """Return the usual size of each coming period's error."""
        steps = self.steps_ahead(horizon)
        spreads = self.spread * self.widening(steps[-1])[steps - 1]
        if not self.in_percent:
            return spreads
        swings = np.nan_to_num(_log(np.resize(self.season.coming, horizon)))
        return np.hypot(spreads, self.doubt_in_the_season * swings)

    def widening(self, steps: int) -> np.ndarray:
        """Return the spread at 1, 2, 3... steps ahead, as a multiple of the first.

        It is what theory gives, or what the past shows, whichever is more. It never narrows.
        """
        weights = [fit.weights["level_weight"] for fit in self.plain.fits]
        level_weight = (1 - self.lean) * np.dot(self.plain.shares, weights)
        later = np.arange(steps)  # 0 at the first step
        # Each error on the way moves the level, and the slope itself is unsure.
        moving_level = later * level_weight**2
        unsure_slope = (later * level_weight) ** 2 / self.count
        widening = np.sqrt(1 + moving_level + unsure_slope)

        sizes = np.abs(self.past_errors(min(steps, _MOST_STEPS_MEASURED)))
        counts = np.count_nonzero(~np.isnan(sizes), axis=1)
        mads = np.nansum(sizes, axis=1) / np.maximum(counts, 1)
        if mads[0] > 0:
            widening[: len(mads)] = np.maximum(widening[: len(mads)], mads / mads[0])
        return np.maximum.accumulate(widening)


def _auto(values: np.ndarray) -> Auto:
    """Fit `auto`. It must start on a value, so any opening gaps take the first that there is."""
    first = known_rows(values)[0]
    return auto(np.append(np.full(first, values[first]), values[first:]))


def _past_forecasts_of(result: Auto, steps: int) -> np.ndarray:
    """Return what `auto` forecast for each period, 1, 2, 3... steps before."""
    from_each_origin = []
    for fit in result.fits:
        run = run_of(fit)
        levels = np.append(run.start.level, run.path.level)
        trends = np.append(run.start.trend, run.path.trend)
        modifier = fit.weights.get("trend_modifier", 1.0)
        trends_added = np.cumsum(modifier ** np.arange(1, steps + 1))
        from_each_origin.append(levels + np.outer(trends_added, trends))
    return _by_period_forecast(np.average(from_each_origin, axis=0, weights=result.shares))


def _by_period_forecast(from_each_origin: np.ndarray) -> np.ndarray:
    """Move each forecast from the column of its origin to that of the period which it is for."""
    steps, origins = from_each_origin.shape
    forecasts = np.full((steps, origins - 1), np.nan)  # the first periods came too early for some
    for step in range(steps):
        forecasts[step, step:] = from_each_origin[step, : origins - 1 - step]
    return forecasts


def _growth_of(values: np.ndarray) -> Growth:
    """Set the mean change against its standard error. The steadier it is, the more its share."""
    known = known_rows(values)
    if len(known) < _FEWEST_FOR_GROWTH:
        return Growth()
    changes, periods = np.diff(values[known]), np.diff(known)  # a change may span a gap
    step = changes.sum() / periods.sum()
    variance = np.sum((changes - step * periods) ** 2 / periods) / (len(changes) - 1)
    needed = _BEYOND_DOUBT * np.sqrt(variance / periods.sum())
    if abs(step) <= needed:
        return Growth()
    return Growth(share=float(1 - (needed / step) ** 2), step=float(step))


def _log(values: np.ndarray) -> np.ndarray:
    """Take logarithms. A zero has none, and becomes a gap."""
    return np.log(np.where(values > 0, values, np.nan))


def _exp(logarithms: np.ndarray) -> np.ndarray:
    return np.exp(np.minimum(logarithms, LARGEST_LOG))
