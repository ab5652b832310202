"""Check a series: every method starts here, so every method treats bad data alike."""

import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from esteach import checks, dates

Values: TypeAlias = Sequence[Any] | np.ndarray | pd.Series

_LARGEST_VALUE = 1e150  # the square of a much larger number would overflow
# Dates that span this many periods for each value, and a few more, are not one regular series.
_MOST_PERIODS_PER_VALUE = 4
_SPARE_PERIODS = 8


class Mended(NamedTuple):
    """A checked series, and a sentence for each thing that had to be mended."""

    series: pd.Series
    notes: list[str]


def as_series(y: Values, *, quiet: bool = False) -> pd.Series:
    """Return `y` as floats on evenly spaced periods, oldest first, with NaN in any gap.

    Whatever had to be mended is said in one warning, unless `quiet`.
    """
    if _is_tidy(y):  # the usual case, and worth a short cut when fitting thousands of series
        periods = dates.period_numbers(1, len(y))
        name = getattr(y, "name", None)
        return pd.Series(np.array(y, dtype=float), periods, name=name, copy=False)
    series, notes = mend(y)
    if notes and not quiet:
        checks.warn(" ".join(notes))
    return series


def mend(y: Values) -> Mended:
    """Do the work of `as_series`, and hand back its notes in place of a warning."""
    given = _one_column(y)
    periods = dates.as_periods(given.index)
    numbers = _numbers(given, periods)
    notes = []

    if periods.has_duplicates:
        twice = checks.some(periods[periods.duplicated()].unique())
        if not dates.repeated_by_the_clock(given.index, periods):
            raise ValueError(
                f"More than one value falls in {twice}. Keep one value for each period, "
                f"or add them up with y.groupby({_grouper(given.index, periods)}).sum()."
            )
        notes.append(f"The clocks went back, so {twice} came twice. Its values were averaged.")
        averaged = pd.Series(numbers, periods).groupby(level=0, sort=False).mean()
        periods = averaged.index
        numbers = averaged.to_numpy()

    week = dates.open_days(periods[~np.isnan(numbers)])
    if week:  # a closed day's blank is no gap
        is_open = np.array(week)[periods.day_of_week]
        periods = periods[is_open]
        numbers = numbers[is_open]

    places = dates.positions(periods)
    _refuse_uneven_dates(periods, places)
    if np.any(np.diff(places) < 0):
        notes.append("The dates were out of order, and have been sorted.")
    values = np.full(places.max() + 1, np.nan)
    values[places] = numbers

    opening_blanks = int(np.isnan(values).argmin())
    values = values[opening_blanks:]
    index = dates.following(periods, len(values), after=int(places.argmin()), skip=opening_blanks)
    if opening_blanks:
        notes.append(f"Blanks at the start were dropped, so the series begins at {index[0]}.")
    if np.isnan(values).any():
        gaps = checks.some(index[np.isnan(values)])
        notes.append(f"There is no value for {gaps}. A gap keeps its place, and is carried over.")
    return Mended(pd.Series(values, index=index, name=given.name, copy=False), notes)


def _refuse_uneven_dates(periods: pd.Index, places: np.ndarray) -> None:
    """Refuse a series that would be nearly all gaps, and name the widest of them."""
    if places.max() < _MOST_PERIODS_PER_VALUE * len(places) + _SPARE_PERIODS:
        return
    order = np.argsort(places)
    widest = np.diff(places[order]).argmax()
    before = periods[order[widest]]
    after = periods[order[widest + 1]]
    raise ValueError(
        f"The dates are too uneven to smooth: nothing lies between {before} and {after}. "
        "Correct a mistyped date, or give one value for each week or month: the total of an "
        "amount, or the latest of a rate."
    )


def _grouper(labels: pd.Index, periods: pd.Index) -> str:
    """Write what to group by. Labels that differ can still fall in one period."""
    if len(labels.unique()) == len(periods.unique()) or not isinstance(labels, pd.DatetimeIndex):
        return "level=0"
    return f"y.index.tz_localize(None).to_period({periods.freqstr!r})"


@contextmanager
def gaps_already_reported() -> Iterator[None]:
    """Keep a series that is fitted many times from warning of its gaps each time."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "There is no value")
        yield


def _is_tidy(y: Any) -> bool:
    """Is this an undated run of ordinary numbers, with no gaps?"""
    if isinstance(y, pd.Series):
        labels = y.index
        counted = isinstance(labels, pd.RangeIndex) and labels.start in (0, 1) and labels.step == 1
        if not counted:
            return False
        y = y.to_numpy()
    if type(y) is not np.ndarray or y.ndim != 1 or y.size == 0:
        return False
    return dates.holds_numbers(y) and bool(np.abs(y).max() <= _LARGEST_VALUE)  # NaN fails this too


def as_numbers(y: Values) -> np.ndarray:
    """Return the values of `y` as floats, in the order given, whatever their labels."""
    given = _one_column(y)
    is_labelled = isinstance(y, pd.Series | pd.DataFrame | Mapping)
    labels = given.index if is_labelled else given.index + 1  # for the messages
    return _numbers(given, labels)


def _one_column(y: Any) -> pd.Series:
    """Turn a list, an array, a dict or a one-column table into a Series."""
    if isinstance(y, pd.DataFrame):
        if y.shape[1] != 1:
            raise ValueError(
                f"This table has {y.shape[1]} columns ({checks.some(y.columns)}). "
                "Make a series of it first, which keeps its dates: y = es.read_series(table)."
            )
        y = y.iloc[:, 0]
    elif isinstance(y, str | bytes | set) or not isinstance(y, Iterable):
        raise ValueError(
            f"Expected a list, array or Series of numbers, not {y!r:.40}. "
            "Use load for a bundled series, or read_series for a file."
        )
    elif isinstance(y, np.ndarray) and y.ndim != 1:
        raise ValueError(f"This array has shape {y.shape}. Pick one column, as in values[:, 0].")
    elif not isinstance(y, pd.Series):
        y = pd.Series(y if isinstance(y, np.ndarray | Mapping) else list(y))
    if y.empty:
        raise ValueError("The series is empty. Give at least one value.")
    return y


def _numbers(given: pd.Series, periods: pd.Index) -> np.ndarray:
    """Return the values as floats, or name the period whose value is not a usable number."""
    if not dates.holds_numbers(given):
        for label, value in zip(periods, given, strict=True):
            is_blank = value is None or value is pd.NA
            is_number = isinstance(value, Real | Decimal) and not isinstance(value, bool)
            if not (is_blank or is_number):
                raise ValueError(
                    f"Period {label} holds {value!r:.40}, which is not a number. "
                    "Replace it with a number, or with None if the value is missing."
                )
    numbers = given.to_numpy(dtype=float, na_value=np.nan)
    too_big = np.abs(numbers) > _LARGEST_VALUE
    if too_big.any():
        raise ValueError(
            "The value is infinite or too large to square at period "
            f"{checks.some(periods[too_big])}. "
            "Correct it, or replace it with None if the value is missing."
        )
    if np.isnan(numbers).all():
        raise ValueError("Every value in the series is missing. Give at least one number.")
    return numbers


def require_positive(y: pd.Series) -> None:
    """Refuse values that a multiplicative season cannot describe."""
    bad = y.to_numpy() <= 0
    if bad.any():
        raise ValueError(
            f"The value is zero or negative at period {checks.some(y.index[bad])}. Multiplicative "
            "seasons need values above zero. Use additive seasons, or None for a missing value."
        )
