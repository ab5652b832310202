"""Leave out a first or last period that the rows cover only in part: it would read as a slump."""

from datetime import date

import numpy as np
import pandas as pd

from esteach import dates
from esteach_kit.reading.calendars import Calendar
from esteach_kit.reading.keywords import EVERY

# A shop's habits change, so each end of its record is judged by this many trading days there.
_NEARBY_DAYS = 30
# A run of days without a row is usual if one run in ten is as long. So a holiday is not usual.
_USUAL_RUN = 0.9
# It takes this many other days to show when a till usually opens and closes.
_DAYS_TO_COMPARE = 3
_DAY = pd.Timedelta(days=1)
_LONG_WEEKEND = 3 * _DAY


def today() -> date:
    """Return the date. Tests put a fixed one in its place."""
    return date.today()


def without_today(series: pd.Series, notes: list[str]) -> pd.Series:
    """Leave out the last day, week, month, quarter or year, if today falls in it."""
    unit = dates.unit(series.index)
    if unit not in EVERY or series.count() < 2:
        return series
    last = series.index.max()
    if last != pd.Period(today(), last.freq):
        return series
    notes.append(f"{last} was left out, as that {unit} is not over yet.")
    return series[series.index != last]


def without_part_periods(
    totals: pd.Series, calendar: Calendar, months_a_row: int, notes: list[str]
) -> pd.Series:
    """Leave out the first period if the rows begin late in it, and the last if they stop early.

    `calendar` dates the rows that have values. `months_a_row` is 0 unless each row stands for a
    whole month (1), quarter (3) or the like.
    """
    moments = calendar.moments
    first, last = totals.index[0], totals.index[-1]
    unit = dates.unit(totals.index)
    if months_a_row:
        step = pd.DateOffset(months=months_a_row)
        begins_late = moments.min() - step >= first.start_time
        stops_early = moments.max() + step <= last.end_time
        began, stopped = f"{moments.min():%Y-%m}", f"{moments.max():%Y-%m}"
    else:
        days = _trading_days(calendar)
        missed_at_start = _days_missed(days[:_NEARBY_DAYS], first.start_time, days[0] - _DAY)
        missed_at_end = _days_missed(days[-_NEARBY_DAYS:], days[-1] + _DAY, last.end_time)
        begins_late, stops_early = missed_at_start > 0, missed_at_end > 0
        begins_soon = days[0] - first.start_time <= _LONG_WEEKEND  # shops often shut on the 1st
        if missed_at_start == 1 and begins_soon and unit not in ("day", "week"):
            begins_late = False
            notes.append(f"{first} lacks its first day, which is taken to be a holiday.")
        began, stopped = _written(moments.min()), _written(moments.max())

    if begins_late:
        notes.append(f"{first} was left out as a part {unit}: the rows begin at {began}.")
        totals = totals[totals.index != first]
    if stops_early:
        notes.append(f"{last} was left out as a part {unit}: the rows stop at {stopped}.")
        totals = totals[totals.index != last]
    return totals


def _trading_days(calendar: Calendar) -> pd.DatetimeIndex:
    """List the days that have rows, less a first or last day that has only some of its hours."""
    midnights = calendar.moments.normalize()
    times = pd.Series(calendar.moments - midnights, midnights).groupby(level=0)
    opening, closing = times.min(), times.max()
    days = opening.index
    days_between = len(days) - 2
    if days_between < (1 if calendar.by_the_clock else _DAYS_TO_COMPARE):
        return days
    usual_opening, usual_closing = opening.iloc[1:-1], closing.iloc[1:-1]
    if opening.iloc[0] > usual_opening.max() + np.ptp(usual_opening):
        days = days[1:]
    if closing.iloc[-1] < usual_closing.min() - np.ptp(usual_closing):
        days = days[:-1]
    return days


def _days_missed(nearby: pd.DatetimeIndex, start: pd.Timestamp, end: pd.Timestamp) -> int:
    """Count the open days from `start` to `end`, or give 0 if so long a lull is usual.

    The trading days in `nearby` show which days of the week are open, and how long a lull is.
    """
    too_few = len(nearby) < 7  # to have shown every open day
    is_open = [too_few or weekday in nearby.day_of_week for weekday in range(7)]
    days = nearby.to_numpy().astype("datetime64[D]")
    lulls = np.busday_count(days[:-1], days[1:], is_open) - 1
    usual = np.quantile(lulls, _USUAL_RUN, method="lower") if len(lulls) else 0
    missed = int(np.busday_count(start.date(), (end + _DAY).date(), is_open))
    return missed if missed > usual else 0


def _written(moment: pd.Timestamp) -> str:
    return f"{moment:%Y-%m-%d %H:%M}".removesuffix(" 00:00")
