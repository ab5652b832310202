"""Turn a series' labels into evenly spaced periods, and tell which season each is in.

In order: reading the labels (`as_periods`), counting along them (`positions`, `following`), and
their seasons (`season_count`, `seasons`).

Here `periods` is always a series' labels: a PeriodIndex if it has dates, and period numbers if it
has none. `period`, as in every method's arguments, is the number of seasons in a cycle.
"""

from datetime import date
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from esteach import checks


class _Unit(NamedTuple):
    name: str
    in_a_cycle: int


# The units of time, by the first letter of pandas' code for each.
_UNITS = {
    "Y": _Unit("year", in_a_cycle=1),
    "Q": _Unit("quarter", in_a_cycle=4),
    "M": _Unit("month", in_a_cycle=12),
    "W": _Unit("week", in_a_cycle=52),
    "D": _Unit("day", in_a_cycle=7),
    "h": _Unit("hour", in_a_cycle=24),
}
_WEEKDAYS = ("MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN")
_WEEKEND = [5, 6]  # Monday is day 0
# Whole-number labels that all lie in this span are years, unless esteach itself counted them out.
_EARLIEST_YEAR = 1700
_LATEST_YEAR = 2200
_SHORTEST_MONTH = 26  # days: February, when a weekend moves one of its ends
_SHORTEST_DAY = 0.9  # a daily reading may come an hour or two early
_MINUTES_IN_A_DAY = 24 * 60
# Fewer dates than this show closed days only if they cover this share of the open ones.
_FEW_DATES = 15
_SHARE_OF_OPEN_DAYS = 0.75
_UNDATED = "To use the values in the order given, without dates, pass y.to_list()."


class _CountedByEsteach(str):
    """The heading "period", marked as one that esteach put over period numbers.

    Period 2001 looks just like the year 2001, and a user's own years may be headed "period" too.
    pandas carries a heading through every slice and sum, so its type can tell the two apart.
    """


_COUNTED = _CountedByEsteach("period")


def period_numbers(first: int, count: int) -> pd.RangeIndex:
    """Return `count` labels for undated values. They are never taken for years."""
    return pd.RangeIndex(first, first + count, name=_COUNTED)


def as_period_numbers(labels: pd.Index) -> pd.Index:
    """Mark labels as period numbers, so that they are never taken for years."""
    return labels.rename(_COUNTED)


def holds_numbers(column: Any) -> bool:
    """Tell whether an array, a Series or an index is stored as numbers, and not as text."""
    return column.dtype.kind in "iuf"  # numpy's letters for integers, unsigned ones and floats


def as_periods(labels: pd.Index) -> pd.Index:
    """Return the labels, in the order given, as a PeriodIndex or as period numbers."""
    if isinstance(labels, pd.MultiIndex):
        raise ValueError(f"The series has several levels of labels. Give it dates. {_UNDATED}")
    if labels.hasnans:
        row = np.flatnonzero(labels.isna())[0] + 1
        raise ValueError(f"Value number {row} has no date. Fill the date in, or remove the row.")
    if isinstance(labels, pd.PeriodIndex):
        return labels
    if holds_numbers(labels) and not np.any(labels.to_numpy() % 1):
        return _from_whole_numbers(labels)
    if isinstance(labels, pd.DatetimeIndex):
        moments = labels.tz_localize(None)
        return _from_dates(from_utc(moments) if str(labels.tz) == "UTC" else moments)
    written = _as_moments(labels)
    if written is None:
        raise ValueError(
            f"The labels ({checks.some(labels)}) are not dates that can be read safely. Write them "
            f"year first, as in 2024-03, or let es.read_series(y) work them out. {_UNDATED}"
        )
    return _from_dates(written)


def from_utc(moments: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """Put Europe's midnights, written in UTC, back on their days. Other times are left alone.

    They show themselves by falling an hour earlier in summer, as 00:00 and then 23:00 in London.
    """
    hours = (moments - moments.normalize()).unique() / pd.Timedelta(hours=1)
    are_midnights = set(hours) in ({0, 23}, {23, 22}, {22, 21})
    is_hourly = pd.Timedelta(hours=1) in moments.unique().sort_values().diff()
    return moments.ceil("D") if are_midnights and not is_hourly else moments


def _as_moments(labels: pd.Index) -> pd.DatetimeIndex | None:
    """Read labels that are all dates, or all text with the year first. Otherwise return None."""
    all_dates = all(isinstance(label, date | pd.Period) for label in labels)
    all_year_first = all(isinstance(label, str) and label[:4].isdigit() for label in labels)
    if not (all_dates or all_year_first):
        return None
    try:
        moments = [_first_moment(label) for label in labels]
    except ValueError:
        return None
    return pd.DatetimeIndex([moment.tz_localize(None) for moment in moments])


def _first_moment(label: Any) -> pd.Timestamp:
    if isinstance(label, str) and "Q" in label.upper():
        label = pd.Period(label.replace(" ", ""), freq="Q")
    return label.start_time if isinstance(label, pd.Period) else pd.Timestamp(label)


def _from_whole_numbers(labels: pd.Index) -> pd.Index:
    """Read whole numbers as years if they look like years, and otherwise as period numbers."""
    numbers = labels.to_numpy(dtype=int)
    look_like_years = numbers.min() >= _EARLIEST_YEAR and numbers.max() <= _LATEST_YEAR
    if look_like_years and not isinstance(labels.name, _CountedByEsteach):
        return _from_dates(pd.DatetimeIndex([f"{year}-01-01" for year in numbers]))
    steps = np.diff(numbers)
    if np.any(steps <= 0):
        raise ValueError(
            f"Label {numbers[1:][steps <= 0][0]} is repeated or out of order. If the labels are "
            f"period numbers, keep one value for each and pass y.sort_index(). {_UNDATED}"
        )
    step = np.gcd.reduce(steps) or 1
    # pandas counts rows from 0, and the course counts periods from 1, in ones.
    if step != 1 or numbers[0] <= 0:
        numbers = (numbers - numbers[0]) // step + 1
    return as_period_numbers(pd.Index(numbers))


def _from_dates(dates: pd.DatetimeIndex) -> pd.PeriodIndex:
    distinct = dates.unique().sort_values()
    if len(distinct) > 1:
        return dates.to_period(_frequency(distinct))
    if len(dates) > 1:
        return dates.to_period("D")  # the caller reports the repeat
    raise ValueError(f"One date ({dates[0]:%Y-%m-%d}) cannot tell the frequency. {_UNDATED}")


def _frequency(dates: pd.DatetimeIndex) -> str:
    """Return pandas' code for the spacing of sorted dates, such as "1M" or "2W-FRI"."""
    days_apart = np.asarray((dates[1:] - dates[:-1]) / pd.Timedelta(days=1))
    usual_days_apart = np.median(days_apart)
    whole_weeks = not np.any(days_apart % 7)
    same_day_of_month = dates.day.nunique() == 1 or (dates.day == dates.days_in_month).all()
    # Every fourth Friday is not monthly, though the last Friday of each month is.
    by_weeks = whole_weeks and not same_day_of_month and not np.any(days_apart % days_apart.min())

    if usual_days_apart >= _SHORTEST_MONTH and not by_weeks:
        months = np.gcd.reduce(np.diff(dates.year * 12 + dates.month))
        if months % 12 == 0:
            return f"{max(months // 12, 1)}Y"
        if months % 3 == 0:
            return f"{months // 3}Q"
        return f"{months}M"
    if whole_weeks:
        weeks = np.gcd.reduce(days_apart.astype(int)) // 7
        return f"{weeks}W-{_WEEKDAYS[dates[0].weekday()]}"
    if usual_days_apart == 7:  # weekly, with the odd date moved by a holiday
        return "W"
    if usual_days_apart > _SHORTEST_DAY:
        return "D"
    minutes_apart = np.round(days_apart * _MINUTES_IN_A_DAY).astype(int)
    minutes = int(np.gcd.reduce(minutes_apart)) or 1
    return f"{minutes // 60}h" if minutes % 60 == 0 else f"{minutes}min"


def repeated_by_the_clock(labels: pd.Index, periods: pd.Index) -> bool:
    """Are the repeats all different moments, which share an hour only as the clocks went back?"""
    if not isinstance(periods, pd.PeriodIndex) or isinstance(labels, pd.PeriodIndex):
        return False
    repeats = [_first_moment(label) for label in labels[periods.duplicated(keep=False)]]
    clock_times = {moment.tz_localize(None) for moment in repeats}
    true_times = {(moment.tz_localize(None), moment.utcoffset()) for moment in repeats}
    all_different = len(true_times) == len(repeats)
    return all_different and len(repeats) == 2 * len(clock_times)


def open_days(periods: Any) -> list[bool] | None:
    """Say which days from Monday to Sunday have data, if some never do and two or more do.

    One skipped weekend is evidence enough. Any other day must have been skipped twice. And
    scattered dates miss some weekdays by chance, so the open days must be mostly filled, unless
    there are many dates and only one or two closed days.
    """
    if not isinstance(periods, pd.PeriodIndex) or periods.freqstr != "D":
        return None
    closed = sorted(set(range(7)) - set(periods.day_of_week.unique()))
    if len(closed) not in range(1, 6):
        return None
    week = [day not in closed for day in range(7)]
    days = _as_days(periods.asi8)
    days_spanned = (days.max() - days.min()).astype(int)
    days_skipped = days_spanned - np.busday_count(days.min(), days.max(), week)
    enough = len(closed) if closed == _WEEKEND else 2 * len(closed)
    if days_skipped < enough:
        return None
    open_days_spanned = days_spanned - days_skipped + 1
    mostly_filled = len(np.unique(days)) >= _SHARE_OF_OPEN_DAYS * open_days_spanned
    if len(closed) > 2:
        return week if mostly_filled else None
    return week if mostly_filled or len(days) >= _FEW_DATES else None


def _as_days(serial_numbers: Any) -> Any:
    """Turn pandas' serial numbers for days (`asi8`) into dates that numpy's workday tools take."""
    return serial_numbers.astype("datetime64[D]")


def positions(periods: Any, calendar: Any = None) -> np.ndarray:
    """Count how many periods each label lies after the earliest.

    Days on which `calendar` (by default, `periods` itself) is always closed do not count.
    """
    week = open_days(periods if calendar is None else calendar)
    if week:
        days = _as_days(periods.asi8)
        return np.busday_count(days.min(), days, week)  # Excel's NETWORKDAYS.INTL
    if isinstance(periods, pd.PeriodIndex):
        serial_numbers = periods.asi8
        step = periods.freq.n
    else:
        serial_numbers = periods.to_numpy()
        step = 1
    steps, leftover = np.divmod(serial_numbers - serial_numbers.min(), step)
    if leftover.any():
        raise ValueError(f"{periods[leftover > 0][0]} overlaps its neighbour. Correct that date.")
    return steps


def following(periods: Any, horizon: int, after: int = -1, skip: int = 1) -> pd.Index:
    """Return `horizon` labels in a row, starting `skip` periods on from `periods[after]`."""
    if not isinstance(periods, pd.PeriodIndex):
        return period_numbers(periods[after] + skip, horizon)
    start = periods.asi8[after]
    steps = np.arange(skip, skip + horizon)
    week = open_days(periods)
    if week:
        days = np.busday_offset(_as_days(start), steps, weekmask=week)  # Excel's WORKDAY.INTL
        serial_numbers = days.astype("int64")
    else:
        serial_numbers = start + steps * periods.freq.n
    return pd.PeriodIndex(pd.arrays.PeriodArray(serial_numbers, dtype=periods.dtype), name="period")


def _unit_of(periods: Any) -> _Unit | None:
    """Return the unit of time that the periods are counted in, be it one at a time or several."""
    if not isinstance(periods, pd.PeriodIndex):
        return None
    return _UNITS.get(periods.freq.rule_code[0])


def unit(periods: Any) -> str:
    """Name one period in plain words: 'month', 'year', or just 'period'."""
    counted_in = _unit_of(periods)
    if counted_in and periods.freq.n == 1:
        return counted_in.name
    return "period"


def in_minutes(periods: Any) -> bool:
    """Tell whether the periods are counted in minutes, as half hours are."""
    return isinstance(periods, pd.PeriodIndex) and periods.freq.rule_code == "min"


def natural_period(periods: Any) -> int | None:
    """Return the seasons in a cycle if the dates tell (1 for yearly data), else None."""
    week = open_days(periods)
    if week:
        return sum(week)
    counted_in = _unit_of(periods)
    if counted_in:
        in_a_cycle = counted_in.in_a_cycle
    elif in_minutes(periods):
        in_a_cycle = _MINUTES_IN_A_DAY
    else:
        return None
    count, leftover = divmod(in_a_cycle, periods.freq.n)
    return None if leftover else count


def season_count(periods: pd.Index, period: int | None) -> int:
    """Return the seasons in a cycle: `period` if it is given, else what the dates tell."""
    if period is not None:
        return _given_count(periods, period, low=2)
    count = natural_period(periods)
    if count is None or count == 1:
        raise ValueError(
            "The labels of this series do not tell how many seasons make a cycle. Give period=, "
            "such as period=12 for months or period=4 for quarters. Yearly data have no seasons."
        )
    return count


def season_count_if_any(periods: pd.Index, period: int | None) -> int | None:
    """Like `season_count`, but None if there are no seasons. A `period` of 1 says so too."""
    count = natural_period(periods) if period is None else _given_count(periods, period, low=1)
    return None if count == 1 else count


def _given_count(periods: pd.Index, period: int, low: int) -> int:
    """Check a `period` that was typed. For daily data, 7 means a week of however many open days."""
    count = checks.count("period", period, low)
    means_a_week = count in (5, 6, 7) and unit(periods) == "day"
    if not means_a_week:
        return count
    week = natural_period(periods) or 7
    if count not in (week, 7):
        raise ValueError(
            f"These dates have {week} days a week, so a cycle of {count} would slip against the "
            f"week. Use period={week}, or pass the open days as a list, with None for each holiday."
        )
    return week


def by_calendar(periods: Any, period: int) -> bool:
    """Tell whether the seasons are the months or quarters of a year."""
    in_months_or_quarters = _unit_of(periods) in (_UNITS["M"], _UNITS["Q"])
    return in_months_or_quarters and period == natural_period(periods)


def seasons_before(periods: Any, period: int) -> int:
    """Count the seasons of its cycle that come before the first period: 2 for March."""
    if not by_calendar(periods, period):
        return 0
    first = periods[0]
    number = first.month if _unit_of(periods) == _UNITS["M"] else first.quarter
    return (number - 1) // periods.freq.n


def seasons(periods: Any, period: int) -> np.ndarray:
    """Number each period's season from 1: by the calendar if it applies, else from the start."""
    return (seasons_before(periods, period) + np.arange(len(periods))) % period + 1


def season_numbers(period: int) -> pd.RangeIndex:
    """Return the labels for one index a season: 1 to `period`."""
    return pd.RangeIndex(1, period + 1, name="season")
