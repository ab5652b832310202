"""Find what a forecaster would notice on a chart: freak values, runs of zeros, a jump in level.

These only find things. notices.py decides what to do about them, and says so.
"""

import math
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from esteach.start_values import known_rows, slope_of

_FEWEST_VALUES = 10  # with fewer, nothing is usual yet
_SPREAD_PER_MEDIAN_MISS = 1.5  # bell-shaped noise has a spread of 1.5 times its median size
_FREAK_SPREADS = 6  # a freak misses by this many spreads,
_FREAK_SHARE = 0.4  # and by this share of the level
_STRETCH_EDGE = 0.25  # an odd stretch lasts while its logarithms are this far off
_SHORTFALL_SPREADS = 4  # a last period may be unfinished if it is this many spreads short,
_SHORTFALL_SHARE = 0.25  # and this share of the usual
_SHIFT_STANDARD_ERRORS = 5  # a shift is this many standard errors high,
_SHIFT_SHARE = 0.15  # and this share of the level before it
_LAUNCH = 3  # the opening values that show what size a series began at
_NEW_SCALE = 5  # a business this many times smaller, or larger, is another business


class Usual(NamedTuple):
    """What was to be expected in each period. Medians measure it, so a freak cannot bend it."""

    level: np.ndarray
    season: np.ndarray

    @property
    def value(self) -> np.ndarray:
        """The level with its season added."""
        return self.level + self.season


class Shift(NamedTuple):
    """A lasting jump in level."""

    position: int
    size: float


def usual_values(values: np.ndarray, period: int | None) -> Usual:
    """Find the local level, and how far the same season stands from it in nearby cycles."""
    lag = period if period and len(values) >= 2 * period else 1
    changes = values[lag:] - values[:-lag]
    changes = changes[~np.isnan(changes)]
    slope = np.median(changes) / lag if len(changes) else slope_of(values)
    line = slope * np.arange(len(values))
    window = lag * math.ceil(9 / lag)  # whole cycles, and at least nine values
    level = line + _running_median(values - line, window)
    if lag == 1:
        return Usual(level, np.zeros(len(values)))

    swings_grow_with_level = (level > 0).all() and np.nanmin(values) >= 0
    scale = level if swings_grow_with_level else 1
    swings = _same_season((values - level) / scale, lag, cycles=3)
    return Usual(level, np.nan_to_num(_median_of_each_column(swings)) * scale)


def freaks(values: np.ndarray, period: int | None) -> np.ndarray:
    """Tell which values are freaks: far from the usual, and from the values around them."""
    if np.count_nonzero(~np.isnan(values)) < _FEWEST_VALUES:
        return np.zeros(len(values), dtype=bool)
    usual = usual_values(values, period)
    miss = np.abs(values - usual.value)
    size = np.fmax(np.abs(usual.level), np.abs(usual.value))
    far_off = miss > np.fmax(_FREAK_SPREADS * _noise(miss), _FREAK_SHARE * size)
    # A freak makes the same season of other cycles look odd. Only the wilder of them is.
    suspects = far_off & (np.abs(values - usual.level) > np.abs(usual.season))
    if not suspects.any():
        return suspects

    odd = _abrupt(values, usual.season, suspects)
    others = np.where(odd, np.nan, values)
    if odd.any() and level_shift(others, period):
        # A shift upsets the level and the season alike, so then only a record nearby counts.
        odd &= _records(values, others, reach=period or 4)
    return odd


def odd_stretches(values: np.ndarray, period: int | None) -> np.ndarray:
    """Tell which values lie in a dip or a boom of several periods, which is now over.

    Such a stretch bends the medians that `freaks` goes by, so each value is set beside its own
    season in the cycles before and after.
    """
    odd = np.zeros(len(values), dtype=bool)
    if not period or len(values) < 2 * period or np.nanmin(values) < 0:
        return odd
    logs = np.log(np.where(values > 0, values, np.nan))
    changes = logs[period:] - logs[:-period]
    if np.count_nonzero(~np.isnan(changes)) < _FEWEST_VALUES:
        return odd
    growth = np.nanmedian(changes)
    noise = _SPREAD_PER_MEDIAN_MISS * np.nanmedian(np.abs(changes - growth))
    logs = logs - growth * np.arange(len(logs)) / period
    others = _same_season(logs, period, cycles=1)
    nearby = _running_median(logs, 2 * period)
    for direction in (-1, 1):
        beyond = np.fmin(*(direction * (logs - others)))
        for run in runs_of(beyond > max(_FREAK_SPREADS / 2 * noise, _STRETCH_EDGE)):
            # In two cycles, either could be the odd one. It is the one that is far from the level.
            depth = np.minimum(beyond, direction * (logs - nearby))[run].max()
            is_over = run.start > 0 and run.stop < len(values)
            is_deep = depth > max(_FREAK_SPREADS * noise, np.log(2))
            odd[run] |= is_over and is_deep and 1 < run.stop - run.start <= period / 2
    return odd


def like_their_season(
    values: np.ndarray, odd: np.ndarray, period: int | None, slip: int = 0
) -> np.ndarray:
    """Tell which values are close to an ordinary one, whole cycles and `slip` periods away."""
    if not period:
        return np.zeros(len(values), dtype=bool)
    ordinary = np.roll(np.where(odd, np.nan, values), slip)
    neighbours = _same_season(ordinary, period, cycles=1)
    return (np.abs(values - neighbours) < _FREAK_SHARE * np.abs(neighbours)).any(axis=0)


def recurring(values: np.ndarray, odd: np.ndarray, period: int | None) -> np.ndarray:
    """Tell which odd values are like something that has happened at another time.

    Either another value was at least half as far from the usual, the same way, or a peak of the
    season came one period early or late, as Easter does.
    """
    usual = usual_values(np.where(odd, np.nan, values), period)
    size = np.fmax(np.abs(usual.level), np.abs(usual.value))
    misses = (values - usual.value) / np.where(size > 0, size, np.nan)
    found = np.zeros(len(values), dtype=bool)
    for run in runs_of(odd):
        miss = misses[run.start : run.stop].mean()
        elsewhere = np.delete(misses, slice(max(run.start - 1, 0), run.stop + 1))
        found[run] = np.any(elsewhere * np.sign(miss) >= max(abs(miss) / 2, _FREAK_SHARE))
    early = like_their_season(values, odd, period, slip=1)
    late = like_their_season(values, odd, period, slip=-1)
    return odd & (found | ((early | late) & (misses > 0)))


def ends_short(values: np.ndarray, period: int | None) -> bool:
    """Is the last value far short of the usual, as that of an unfinished period would be?"""
    if not period or np.count_nonzero(~np.isnan(values)) <= max(2 * period, _FEWEST_VALUES):
        return False
    if not 0 < values[-1] < values[-1 - period]:
        return False
    # The usual is measured without the last value, which would pull it down.
    expected = usual_values(np.append(values[:-1], np.nan), period).value
    shortfall = expected - values
    noise = _noise(np.abs(shortfall))[-1]
    enough = max(_SHORTFALL_SPREADS * noise, _SHORTFALL_SHARE * expected[-1])
    # If the period before fell short too, demand may really be falling.
    return bool(shortfall[-1] > enough and shortfall[-2] < enough / 2)


def zero_runs(values: np.ndarray, period: int | None, closed: np.ndarray) -> list[slice]:
    """List the runs of three or more zeros, unless zeros are usual when open, or in that season."""
    zero = values == 0
    runs = [run for run in runs_of(zero) if run.stop - run.start >= 3]
    outside_the_runs = ~closed
    for run in runs:
        outside_the_runs[run] = False
    rest = zero[outside_the_runs]
    zeros_are_usual = len(rest) < 3 or rest.mean() > 0.1
    if zeros_are_usual:
        return []
    unusual = []
    for run in runs:
        when_open = np.sum(~closed[run])
        is_a_long_weekend = 0 < when_open < 3
        if not is_a_long_weekend and not _comes_round_again(zero, run, period):
            unusual.append(run)
    return unusual


def level_shift(values: np.ndarray, period: int | None) -> Shift | None:
    """Find a lasting jump in level among the latest 240 values, if there plainly is one."""
    times = np.flatnonzero(~np.isnan(values))[-240:]
    if len(times) < _FEWEST_VALUES:
        return None
    adjusted = (values - usual_values(values, period).season)[times]
    position = _likeliest_step(times, adjusted)
    columns = np.column_stack([np.ones(len(times)), times, times >= position])

    # A series that wanders would seem to step too, so what carries over is taken out first.
    misses = _left_over(columns, adjusted)
    carry = max(misses[1:] @ misses[:-1] / (misses @ misses or 1), 0)
    columns = columns[1:] - carry * columns[:-1]
    fresh = adjusted[1:] - carry * adjusted[:-1]
    jump = np.linalg.lstsq(columns, fresh, rcond=None)[0][-1]
    noise = np.std(_left_over(columns, fresh), ddof=3)
    standard_error = noise * np.linalg.pinv(columns.T @ columns)[-1, -1] ** 0.5

    level_before = abs(np.median(adjusted[times < position][-6:]))
    enough = max(_SHIFT_STANDARD_ERRORS * standard_error, _SHIFT_SHARE * level_before, 1e-9)
    return Shift(position, float(jump)) if abs(jump) > enough else None


def start_of_a_new_scale(values: np.ndarray, period: int | None) -> int | None:
    """Find where a series settled at a fifth of its old size, or five times it, if it has."""
    length = max(period or 0, _FEWEST_VALUES)
    recent = values[-length:]
    if not (recent > 0).all():
        return None
    low, high = recent.min() / 1.25, recent.max() * 1.25  # the range that it now keeps to
    outside = np.flatnonzero((values < low) | (values > high))
    if len(outside) < _LAUNCH:
        return None
    start = int(outside[-1]) + 1
    if len(outside) >= length:
        old_size = np.nanmedian(values[max(start - 2 * length, 0) : start])
    elif start <= len(values) / 3:  # a short launch, long ago
        old_size = np.nanmedian(values[:_LAUNCH])
    else:
        return None
    has_moved = old_size > _NEW_SCALE * recent.max() or old_size < recent.min() / _NEW_SCALE
    first_half, second_half = np.array_split(values[start:][known_rows(values[start:])], 2)
    growth = second_half.mean() / first_half.mean()
    has_settled = 2 / 3 < growth < 3 / 2
    return start if has_moved and has_settled else None


def _noise(miss: np.ndarray) -> np.ndarray:
    """Noise may grow with the level, so it is measured nearby as well as overall."""
    typical_miss = np.fmax(np.nanmedian(miss), _running_median(miss, 25))
    return _SPREAD_PER_MEDIAN_MISS * typical_miss


def _abrupt(values: np.ndarray, season: np.ndarray, suspects: np.ndarray) -> np.ndarray:
    """Keep the suspects that jump away from the values beside them. A steep curve does not."""
    adjusted = values - season
    ordinary = np.flatnonzero(~suspects & ~np.isnan(values))
    beside = np.interp(np.arange(len(values)), ordinary, adjusted[ordinary])
    size = np.fmin(np.abs(beside), np.abs(beside + season))
    jumps = np.abs(adjusted - beside) > _FREAK_SHARE * size
    abrupt = suspects.copy()
    for run in runs_of(suspects):
        abrupt[run] = jumps[run].all()
    return abrupt


def _records(values: np.ndarray, others: np.ndarray, reach: int) -> np.ndarray:
    """Tell which values pass the highest or the lowest of the others nearby, by a fifth."""
    nearby = pd.Series(others).rolling(2 * reach + 1, min_periods=1, center=True)
    return ((values > 1.2 * nearby.max()) | (values < 0.8 * nearby.min())).to_numpy()


def _comes_round_again(zero: np.ndarray, run: slice, period: int | None) -> bool:
    """Are the same seasons mostly zero a cycle before and after, as in an off-season?"""
    if not period:
        return False
    inside = np.arange(run.start, run.stop)
    nearby = np.setdiff1d([inside - period, inside + period], inside)
    nearby = nearby[(nearby >= 0) & (nearby < len(zero))]
    return bool(len(nearby) and zero[nearby].mean() > 0.5)


def _likeliest_step(times: np.ndarray, values: np.ndarray) -> int:
    """Try a line with a step at each place, and return the place where the step explains most."""
    places = times[4:-1]  # a level needs a few values before it, and two after
    line = np.column_stack([np.ones(len(times)), times])
    steps = _left_over(line, np.greater_equal.outer(times, places).astype(float))
    explained = (values @ steps) ** 2 / (steps**2).sum(axis=0)
    return int(places[explained.argmax()])


def _left_over(columns: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Return what a regression on `columns` leaves unexplained."""
    return values - columns @ (np.linalg.pinv(columns) @ values)


def runs_of(flags: np.ndarray) -> list[slice]:
    """List the stretches in which `flags` is true."""
    runs, start = [], 0
    for flag, group in groupby(flags.tolist()):
        stop = start + len(list(group))
        if flag:
            runs.append(slice(start, stop))
        start = stop
    return runs


def _same_season(values: np.ndarray, period: int, cycles: int) -> np.ndarray:
    """Under each value, list the same season's values up to `cycles` before and after."""
    padded = np.pad(values, cycles * period, constant_values=np.nan)
    starts = [cycle * period for cycle in range(2 * cycles + 1) if cycle != cycles]
    return np.array([padded[start : start + len(values)] for start in starts])


def _median_of_each_column(table: np.ndarray) -> np.ndarray:
    """Blanks are passed over, and a column of nothing but blanks gets a blank."""
    ordered = np.sort(table, axis=0)  # blanks go last
    count = np.count_nonzero(~np.isnan(table), axis=0)
    columns = np.arange(table.shape[1])
    return (ordered[(count - 1) // 2, columns] + ordered[count // 2, columns]) / 2


def _running_median(values: np.ndarray, window: int) -> np.ndarray:
    """Near either end the window stops sliding, so that it always holds whole cycles."""
    window = min(window, len(values))
    medians = _median_of_each_column(sliding_window_view(values, window).T)
    if np.isnan(medians).any():  # a gap as long as the window takes the median beside it
        medians = pd.Series(medians).ffill().bfill().to_numpy()
    window_starts = np.arange(len(values)) - (window - 1) // 2
    return medians[np.clip(window_starts, 0, len(medians) - 1)]
