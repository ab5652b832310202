"""Put values on the calendar that their dates imply."""

import re
from datetime import datetime

import numpy as np
import pandas as pd

from ..._core import checks, dates
from .ambiguity import Ambiguous
from .layout import FISCAL_MONTHS

REPEATS = ("sum", "mean", "last")
_WEEK_START = re.compile(r"begin|start|commenc|w/c|week of", re.I)
_DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


def dated(
    values: list[float], moments: list[datetime], repeats: str | None, heading: str
) -> pd.Series:
    """Return the values by period. A week ends on its date, unless the `heading` says otherwise."""
    days = pd.DatetimeIndex(moments)
    series = pd.Series(values, dates.as_periods(days))
    if dates.unit(series.index) == "week" and _WEEK_START.search(heading):
        series.index = dates.as_periods(days + pd.Timedelta(days=6))
    if series.index.has_duplicates:
        if repeats is None:
            twice = checks.some(series.index[series.index.duplicated()].unique())
            cause = f"More than one value falls in {twice}. How should they be combined?"
            raise Ambiguous(cause, "repeats", REPEATS)
        groups = series.groupby(level=0)
        return groups.sum(min_count=1) if repeats == "sum" else groups.agg(repeats)
    steps = set(np.diff(days.year * 12 + days.month))
    for step in (1, 3, -1, -3):  # the months run on steadily, but slip a year at New Year
        back = step - 12 * np.sign(step)
        if {step, back} <= steps and not any((other - step) % 12 for other in steps):
            raise ValueError(FISCAL_MONTHS)
    return series.iloc[::-1] if series.index.is_monotonic_decreasing else series


def without_closed_days(series: pd.Series, notes: list[str]) -> pd.Series:
    """Number daily values by open day, if some day of the week never has one in three weeks."""
    known = series.dropna().sort_index()
    if dates.unit(series.index) != "day" or len(known) < 15:
        return series
    is_open = np.isin(range(7), known.index.day_of_week)
    if not 4 <= is_open.sum() < 7:
        return series
    days = known.index.to_timestamp().to_numpy().astype("datetime64[D]")
    closed = " or ".join(day for day, used in zip(_DAYS, is_open, strict=True) if not used)
    notes.append(
        f"No {closed} has a value, so the periods are the open days, numbered from {days[0]} to "
        f"{days[-1]}. For a weekly pattern, give a period of {is_open.sum()}."
    )
    return known.set_axis(np.busday_count(days[0], days, weekmask=is_open.tolist()) + 1)
