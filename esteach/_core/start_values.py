"""Where each method's level, trend and indices start."""

import numpy as np
import pandas as pd

from . import checks
from .recursion import State
from .seasonal import remove, require_cycles, season_means


def usual_warmup(length: int, period: int) -> int:
    """The sources' rule of thumb: half the data, but at least six values or two cycles."""
    return min(length, max(length // 2, 6, 2 * period))


def trend_start(values: np.ndarray) -> tuple[float, float]:
    """Return Gardner's level and trend: the mean of the first four differences, one step back."""
    # Four differences add up to the fifth value minus the first, which also spans a gap.
    fifth = np.flatnonzero(~np.isnan(values))[:5][-1]
    slope = float((values[fifth] - values[0]) / fifth)
    return float(values[0]) - slope, slope


def theta_start(values: np.ndarray) -> tuple[float, float]:
    """Return a level and a trend: half the regression slope, through the first six values."""
    half, first = slope_of(values) / 2, np.flatnonzero(~np.isnan(values))[:6]
    return float(np.mean(values[first] - half * (first + 1))), half


def slope_of(values: np.ndarray) -> float:
    """Return the least squares slope against time, or 0 for a single value."""
    t = np.flatnonzero(~np.isnan(values))
    centered = t - t.mean()
    return float(centered @ (values[t] - values[0]) / (centered @ centered or 1))


def complete_first_cycle(y: pd.Series, period: int) -> np.ndarray:
    """Return the first cycle, for a method that cannot start without all of it."""
    first = y.iloc[:period]
    if first.hasnans:
        gaps = checks.some(first.index[first.isna()])
        raise ValueError(
            f"This method starts from a whole first cycle, and {gaps} has no value. "
            "Fill it in, start the series after it, or use holt_winters."
        )
    return first.to_numpy()


def opening_cycles(values: np.ndarray, period: int) -> np.ndarray:
    """Return the first two cycles, or as many more as it takes to see past their gaps."""
    for end in range(2 * period, len(values) + period, period):
        known = ~np.isnan(values[:end])
        every_season = len(set(np.flatnonzero(known) % period)) == period
        if every_season and np.any(known[period:] & known[:-period]):
            return values[:end]
    raise ValueError(
        "Gaps leave too little to start from: every season needs a value, and some season needs "
        "one in two cycles running. Fill in the gaps, or give more data."
    )


def opening_line(values: np.ndarray, period: int) -> tuple[float, float]:
    """Return the intercept and slope of a line that grows as each season does, cycle to cycle."""
    slope = np.nanmean(values[period:] - values[:-period]) / period
    return np.nanmean(values - slope * np.arange(1, len(values) + 1)), slope


def line_and_season(y: pd.Series, period: int, multiplicative: bool) -> State:
    """Return Holt-Winters' start: that line, and the average distance of each season from it."""
    require_cycles(y, period, 2)
    values = opening_cycles(y.to_numpy(), period)
    t = np.arange(1, len(values) + 1)
    level, slope = opening_line(values, period)
    line = level + slope * t
    if multiplicative and line.min() <= 0:
        raise ValueError(
            f"The starting line is below zero at period {y.index[line.argmin()]}, too steep for "
            "multiplicative seasons. Use additive seasons, or give all three initial values."
        )
    averages = season_means(remove(values, line, multiplicative), (t - 1) % period + 1, period)
    # What normalizing takes out of the indices belongs to the line.
    excess = averages.mean()
    level, slope = (level * excess, slope * excess) if multiplicative else (level + excess, slope)
    indices = remove(averages, excess, multiplicative)
    return State(float(level), float(slope), tuple(indices.tolist()))
