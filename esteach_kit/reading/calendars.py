"""Put a table's lines on the calendar that their dates imply: hours, days, weeks or months."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from esteach import dates
from esteach_kit.reading import whole_dates
from esteach_kit.reading.keywords import Keywords
from esteach_kit.reading.table import Table, headings

FISCAL_MONTHS = (
    "The year does not change between December and January, so it is unclear which year "
    "each month is in. List whole dates in one column, and the values in the next."
)
_WEEK_START = re.compile(r"begin|start|commenc|w/c|week of", re.I)
_DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_MINUTES_A_DAY = 24 * 60
_EARLIEST_MIDNIGHT = pd.Timedelta(hours=11)  # in UTC, which is New Zealand's in summer
_DAYS_A_MONTH = 365.25 / 12


@dataclass(frozen=True)
class Calendar:
    """When each line of a table is."""

    moments: pd.DatetimeIndex  # its date, with its time of day if it has one
    periods: pd.PeriodIndex  # the period that it falls in, going by how the dates are spaced
    by_the_clock: bool = False  # the times mark even steps, as a meter's do and a till's do not
    cut_at_new_year: bool = False  # the lines are weeks, but none runs from one year into the next

    def only(self, is_kept: np.ndarray) -> "Calendar":
        """Keep some of the lines."""
        return replace(self, moments=self.moments[is_kept], periods=self.periods[is_kept])

    def days_covered(self) -> np.ndarray:
        """Count the days that each line of a weekly table stands for. Its date is their last."""
        days = np.full(len(self.moments), 7 * self.periods.freq.n)
        if not self.cut_at_new_year:
            return days
        since_saturday = (self.moments.day_of_week + 1) % 7 + 1
        return np.minimum(since_saturday, self.moments.day_of_year).to_numpy()


def of_table(table: Table, given: Keywords, notes: list[str]) -> Calendar:
    """Date each line. A week ends on its date, unless its heading says otherwise."""
    written = table.moments(given.dayfirst)
    if all("utc" in parts for parts in table.dates.values()):
        written = _from_utc(written, notes)
    if "week" in table.first_date and whole_dates.are_excels_weeks(table.dates.values(), notes):
        return Calendar(written, written.to_period("W-SAT"), cut_at_new_year=True)
    by_the_clock = _by_the_clock(written)
    if by_the_clock and not _only_days_can_be_combined(table, written, given):
        moments = written
    else:
        moments = written.normalize()
    _refuse_fiscal_months(moments)
    times_of_day = written - moments

    gaps = np.diff(moments.unique().sort_values()) / np.timedelta64(1, "D")
    is_weekly = len(gaps) and np.median(gaps) == 7
    if is_weekly and any(map(_WEEK_START.search, headings(table.header, table.date_column))):
        moments += pd.Timedelta(days=6)
    moments = _months_of_whole_weeks(moments, gaps)
    return Calendar(moments + times_of_day, dates.as_periods(moments), by_the_clock)


def _from_utc(moments: pd.DatetimeIndex, notes: list[str]) -> pd.DatetimeIndex:
    """East of Greenwich, a day's first moment is on the day before in UTC."""
    local = dates.from_utc(moments)
    times = (local - local.normalize()).unique()
    if not local.equals(moments):
        notes.append("The times are local midnights written in UTC, so each has its local date.")
    elif len(times) <= 2 and times.min() >= _EARLIEST_MIDNIGHT:
        notes.append(
            f"The dates are in UTC, at {local[0]:%H:%M}. If that is midnight where the data come "
            "from, each date is a day early: export them in local time."
        )
    return local


def of_periods(periods: pd.PeriodIndex) -> Calendar:
    """Make the calendar of a series that is already in periods."""
    if dates.unit(periods) == "week":
        return Calendar(periods.end_time.normalize(), periods)
    return Calendar(periods.start_time, periods, _by_the_clock(periods.start_time))


def _by_the_clock(moments: pd.DatetimeIndex) -> bool:
    """Do the times of day mark even periods, and not just when each thing happened?"""
    minutes = pd.unique((moments - moments.min()) // pd.Timedelta(minutes=1))
    step = np.gcd.reduce(minutes)
    if not 0 < step < _MINUTES_A_DAY:
        return False
    share_filled = len(minutes) / (minutes.max() / step + 1)
    # Office hours fill a quarter of the clock. Times that repeat suggest a till, so need more.
    return share_filled > (0.25 if moments.is_unique else 0.5)


def _only_days_can_be_combined(table: Table, moments: pd.DatetimeIndex, given: Keywords) -> bool:
    """With the time in a column of its own, and no two alike, `repeats` can only mean days."""
    if given.every or not given.repeats:
        return False
    return table.first_date.get("last_added") == "hour" and moments.is_unique


def _refuse_fiscal_months(moments: pd.DatetimeIndex) -> None:
    """Refuse months or quarters that run on steadily, but slip by a year at New Year."""
    if not moments.is_unique:
        return
    steps = set(np.diff(_month_numbers(moments)))
    for step in (1, 3, -1, -3):
        slipped = step - 12 * np.sign(step)
        slips_only_by_years = all((other - step) % 12 == 0 for other in steps)
        if {step, slipped} <= steps and slips_only_by_years:
            raise ValueError(FISCAL_MONTHS)


def _months_of_whole_weeks(moments: pd.DatetimeIndex, gaps: np.ndarray) -> pd.DatetimeIndex:
    """Move a firm's months, quarters or years of whole weeks to the calendar months they stand for.

    Such a period may end a few days past its month. `gaps` holds the days between the dates.
    """
    if not len(gaps) or (gaps % 7).any() or gaps.min() < 28:
        return moments
    is_four_weekly = not (gaps % 28).any() and gaps.min() < 52 * 7
    months_apart = np.round(gaps / _DAYS_A_MONTH)
    if is_four_weekly or months_apart.min() not in (1, 3, 12):
        return moments
    for shifted in (moments, moments - pd.Timedelta(days=15)):
        in_order = shifted.unique().sort_values()
        if np.array_equal(np.diff(_month_numbers(in_order)), months_apart):
            return shifted.to_period("M").to_timestamp()
    return moments


def _month_numbers(moments: pd.DatetimeIndex) -> pd.Index:
    return moments.year * 12 + moments.month


def closed_days(periods: pd.Index) -> list[str]:
    """Write a note on the days of the week that are never open, if there are any."""
    open_days = dates.open_days(periods)
    if not open_days:
        return []
    closed = [name for name, is_open in zip(_DAY_NAMES, open_days, strict=True) if not is_open]
    listed = " or ".join(filter(None, [", ".join(closed[:-1]), closed[-1]]))
    return [f"No {listed} has a value, so a week has {sum(open_days)} days."]
