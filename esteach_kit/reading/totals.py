"""Combine many rows into one value for each period: the work of `repeats` and `every`.

The rows are of one of two kinds. In a *record*, such as a till roll, each row is something that
happened, so a period with no row is 0. In a *series*, each row is one period's figure, so a period
with no row is a gap.
"""

import numpy as np
import pandas as pd

from esteach import checks, dates
from esteach.series import mend
from esteach_kit.reading import unfinished_periods
from esteach_kit.reading.ambiguity import Ambiguous
from esteach_kit.reading.calendars import Calendar
from esteach_kit.reading.keywords import EVERY, Keywords

_PANDAS_CODES = {"day": "D", "week": "W", "month": "M", "quarter": "Q", "year": "Y"}
_MONTHS_IN = {"M": 1, "Q": 3, "Y": 12}
# A series has a row for most of its periods, and seldom two. Anything else is a record.
_LEAST_FILLED = 0.75
_MOST_REPEATED = 0.1
# A date is a stray if it is one of so few, cut off from the rest by over half of the whole span.
_STRAY_SHARE = 0.1
# A period is offered only if the rows span this many: the first and last may be unfinished.
_FEWEST_PERIODS = 4
_UNEVEN = "The dates are too uneven to smooth: nothing lies between {} and {}."


def of_dated_rows(
    values: np.ndarray, calendar: Calendar, given: Keywords, is_long: bool, notes: list[str]
) -> pd.Series:
    """Return one value for each period. `is_long` says that a date has a row for each store."""
    has_value = ~np.isnan(values)
    if not has_value.any():
        raise ValueError("Every value in the series is missing. Give at least one number.")
    is_record = _is_record(calendar, is_long)
    months_a_row = _months_a_row(calendar, is_record)
    known = calendar.only(has_value)
    covered = known  # the moments that the values account for
    if given.every:
        periods = _longer_periods(calendar, given.every, is_record, months_a_row)
        rows = pd.Series(values, periods).iloc[_oldest_first(calendar.moments)]
        _refuse_stray_date(calendar.moments)
    else:
        rows = pd.Series(values, calendar.periods)
    if _must_share_weeks(calendar, given, is_record):
        days = _shared_among_days(values[has_value], known)
        rows = days.set_axis(days.index.to_period(rows.index.freq))
        if given.every != "year":  # 52 weeks make a year, though they lack a day or two
            covered = Calendar(days.index, days.index.to_period("D"))

    totals = up_to_last_value(combined(rows, given.combine_by), notes)
    if not given.every:
        require_even(totals.index)
    with_rows = totals.index
    totals = _with_empty_periods(totals, given, is_record)
    is_daily_total = dates.unit(totals.index) == "day" and given.repeats in ("sum", "count")
    if given.every or is_daily_total:
        totals = _whole_periods(totals, covered, months_a_row, notes)
    notes += _note_on_empty(totals.index.difference(with_rows), given)
    if given.every and given.combine_by == "sum" and not is_record:
        notes += _notes_on_uneven_sums(known, totals.dropna().index)
    return totals


def _must_share_weeks(calendar: Calendar, given: Keywords, is_record: bool) -> bool:
    """Are weekly figures being added up into periods that their weeks do not fit?"""
    if is_record or not _is_weekly(calendar) or given.combine_by != "sum":
        return False
    return given.every in ("month", "quarter", "year") or calendar.cut_at_new_year


def _is_weekly(calendar: Calendar) -> bool:
    return calendar.periods.freq.rule_code.startswith("W")


def _shared_among_days(values: np.ndarray, calendar: Calendar) -> pd.Series:
    """Give each day an equal part of its week's figure. Months of 4 and 5 weeks hide a season."""
    weeks = pd.DataFrame({"value": values, "days": calendar.days_covered()}, calendar.moments)
    weeks = weeks.groupby(level=0).agg({"value": "sum", "days": "first"})
    shares = (weeks["value"] / weeks["days"]).repeat(weeks["days"])
    days_before_the_end = shares.groupby(level=0).cumcount(ascending=False).to_numpy()
    return shares.set_axis(shares.index - pd.to_timedelta(days_before_the_end, "D"))


def of_numbered_rows(rows: pd.Series, given: Keywords, notes: list[str]) -> pd.Series:
    """Return one value for each period number, where the rows have no dates."""
    totals = up_to_last_value(combined(rows, given.repeats), notes)
    if given.repeats != "count":
        return totals
    counts, _ = mend(totals)
    notes += _note_on_empty(counts.index[counts.isna()], given)
    return counts.fillna(0)


def combined(rows: pd.Series, how: str | None) -> pd.Series:
    """Combine the rows that share a label. A period of nothing but blanks stays blank."""
    groups = rows.groupby(level=0)
    return groups.sum(min_count=1) if how == "sum" else groups.agg(how).astype(float)


def up_to_last_value(series: pd.Series, notes: list[str]) -> pd.Series:
    """Drop the periods after the last value: rows made ready for the future are not data."""
    known = series.index[series.notna()]
    if not len(known) or known.max() == series.index.max():
        return series
    is_dated = isinstance(series.index, pd.PeriodIndex)
    which = f"after {known.max()}" if is_dated else "at the end"
    notes.append(f"The periods {which} have no values, so they are left to be forecast.")
    return series[series.index <= known.max()]


def require_even(periods: pd.Index) -> None:
    """If most periods have no row, offer longer ones."""
    known = periods.unique().sort_values()
    try:
        mend(pd.Series(0.0, known))
    except ValueError as error:
        if not isinstance(known, pd.PeriodIndex):
            raise
        _refuse_stray_date(periods.start_time)
        widest = np.diff(known.asi8).argmax()
        cause = _UNEVEN.format(known[widest], known[widest + 1])
        longer = [every for every in _worth_offering(known) if _is_shorter(known, every)]
        if not longer:
            raise ValueError(f"{cause} Correct a mistyped date, or add the rows.") from error
        cure = (
            "Longer periods can hold the total of an amount or, by repeats, the latest of a rate."
        )
        raise Ambiguous(f"{cause} {cure}", every=longer) from error


def for_a_record(calendar: Calendar) -> list[str]:
    """List the values of `every` to offer, if the dates repeat as a record's do."""
    return _choices_of_every(calendar) if _is_record(calendar, is_long=False) else []


def _choices_of_every(calendar: Calendar) -> list[str]:
    """List the values of `every` that would make a series of these rows."""
    offered = _worth_offering(calendar.moments.to_period("D"))
    if _months_a_row(calendar, is_record=True) or not _is_record(calendar, is_long=False):
        return [every for every in offered if not _is_longer(calendar.periods, every)]
    return offered


def _worth_offering(periods: pd.PeriodIndex) -> list[str]:
    """List the values of `every` that would cut the span of `periods` into several."""
    ends = periods[[periods.argmin(), periods.argmax()]].start_time
    offered = []
    for every in EVERY:
        first, last = ends.to_period(_PANDAS_CODES[every]).asi8
        if last - first + 1 >= _FEWEST_PERIODS:
            offered.append(every)
    return offered


def _length(frequency: str | pd.DateOffset) -> pd.Timedelta:
    """Measure a kind of period by one example of it."""
    example = pd.Period("2001-01-01", frequency)
    return (example + 1).start_time - example.start_time


def _is_shorter(periods: pd.PeriodIndex, every: str) -> bool:
    return _length(periods.freq) < _length(_PANDAS_CODES[every])


def _is_longer(periods: pd.PeriodIndex, every: str) -> bool:
    return _length(periods.freq) > _length(_PANDAS_CODES[every])


def _names_months(moments: pd.DatetimeIndex) -> bool:
    """Are the dates all on one day of the month, or all on its last?"""
    return moments.day.nunique() == 1 or moments.is_month_end.all()


def _is_record(calendar: Calendar, is_long: bool) -> bool:
    """Is each row something that happened, and not the figure for a period?"""
    if calendar.cut_at_new_year:
        return False
    labels = calendar.moments if calendar.by_the_clock else calendar.periods
    if not is_long and labels.duplicated().mean() > _MOST_REPEATED:
        return True
    if _names_months(calendar.moments):
        return False
    periods = calendar.moments.to_period("D") if calendar.by_the_clock else calendar.periods
    places = dates.positions(periods.unique())
    return len(places) < _LEAST_FILLED * (places.max() + 1)


def _months_a_row(calendar: Calendar, is_record: bool) -> int:
    """Count the months that each row stands for, or give 0 if it stands for less than one."""
    if is_record and not _names_months(calendar.moments):
        return 0
    frequency = calendar.periods.freq
    return frequency.n * _MONTHS_IN.get(frequency.rule_code[0], 0)


def _longer_periods(
    calendar: Calendar, every: str, is_record: bool, months_a_row: int
) -> pd.PeriodIndex:
    """Give each row its day, week, month, quarter or year. A week runs from Monday to Sunday."""
    rows_are_periods = months_a_row or not is_record
    if rows_are_periods and _is_longer(calendar.periods, every):
        cause = f"Each row covers more than a {every}, and cannot be split."
        possible = [other for other in EVERY if not _is_longer(calendar.periods, other)]
        if not possible:
            raise ValueError(f"{cause} Read the file without every.")
        raise Ambiguous(cause, every=possible)
    if rows_are_periods and dates.unit(calendar.periods) == every:
        return calendar.periods  # so a file's weeks keep the day on which they end
    return calendar.moments.to_period(_PANDAS_CODES[every])


def _oldest_first(moments: pd.DatetimeIndex) -> np.ndarray:
    """Order the rows by time. Rows of one moment follow the direction that the file runs in."""
    places = np.arange(len(moments))
    if moments[0] > moments[-1]:
        places = places[::-1]
    return places[np.argsort(moments[places], kind="stable")]


def _refuse_stray_date(moments: pd.DatetimeIndex) -> None:
    """A mistyped year would otherwise add years of zeros."""
    in_order = moments.sort_values()
    if len(in_order) < 2:
        return
    gaps = in_order[1:] - in_order[:-1]
    rows_before = gaps.argmax() + 1
    fewer_rows = min(rows_before, len(in_order) - rows_before)
    is_cut_off = gaps.max() > (in_order[-1] - in_order[0]) / 2
    if is_cut_off and fewer_rows < _STRAY_SHARE * len(in_order):
        cause = _UNEVEN.format(in_order[rows_before - 1].date(), in_order[rows_before].date())
        raise ValueError(f"{cause} Correct a mistyped date, or remove its row.")


def _with_empty_periods(totals: pd.Series, given: Keywords, is_record: bool) -> pd.Series:
    """Add the periods that have no row, where their value is known. Closed days stay out."""
    periods = _first_to_last(totals.index)
    if given.repeats == "count" or (is_record and given.combine_by == "sum"):
        return totals.reindex(periods, fill_value=0.0)
    if is_record and given.every and given.repeats == "last":
        return totals.reindex(periods, method="ffill")
    return totals


def _first_to_last(periods: pd.Index) -> pd.Index:
    return dates.following(periods, dates.positions(periods).max() + 1, after=0, skip=0)


def _note_on_empty(empty: pd.Index, given: Keywords) -> list[str]:
    if not len(empty):
        return []
    fate = "keeps the value before it" if given.repeats == "last" else "is counted as 0"
    return [f"A period with no rows {fate}: {checks.some(empty)}."]


def _whole_periods(
    totals: pd.Series, calendar: Calendar, months_a_row: int, notes: list[str]
) -> pd.Series:
    """Leave out an unfinished first or last period. If none is left, offer shorter ones."""
    totals = totals.loc[totals.first_valid_index() :]
    whole = unfinished_periods.without_part_periods(totals, calendar, months_a_row, notes)
    if whole.notna().any():
        return whole
    cause = f"The rows do not cover one whole {dates.unit(totals.index)}."
    shorter = _choices_of_every(calendar)
    if not shorter:
        raise ValueError(f"{cause} Give a longer history.")
    raise Ambiguous(cause, every=shorter)


def _notes_on_uneven_sums(calendar: Calendar, summed: pd.PeriodIndex) -> list[str]:
    """Say where the sums of a series hold unequal numbers of its periods."""
    unit = dates.unit(summed)
    if not _is_shorter(calendar.periods, unit):
        return []
    notes = []
    if _is_weekly(calendar):
        notes.append(f"A week that lies in two {unit}s is shared between them by days.")
    missing = _missing_periods(calendar)
    touched = missing.asfreq(summed.freq, "start").union(missing.asfreq(summed.freq, "end"))
    low = summed.intersection(touched)
    if len(low):
        notes.append(
            f"There is no value for {checks.some(missing)}, so the sum may be low "
            f"for {checks.some(low)}."
        )
    return notes


def _missing_periods(calendar: Calendar) -> pd.PeriodIndex:
    """List the gaps in a series. A day or an hour that is always closed is no gap."""
    known = calendar.periods.unique().sort_values()
    missing = _first_to_last(known).difference(known)
    if calendar.by_the_clock:
        return missing[_minute_of_week(missing).isin(_minute_of_week(known))]
    return missing


def _minute_of_week(periods: pd.PeriodIndex) -> pd.Index:
    return (periods.day_of_week * 24 + periods.hour) * 60 + periods.minute
