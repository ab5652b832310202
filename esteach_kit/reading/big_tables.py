"""A list of thousands of rows: judge its layout by a sample, and class other cells only if need be.

No rule for reading a cell is written here. A long list has few different days, times and amounts,
so pandas finds the different ones, and each is read once, by the rules for any other file.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from esteach_kit.reading import (
    date_columns,
    layouts,
    season_grids,
    several_tables,
    size_limits,
    whole_dates,
)
from esteach_kit.reading.cell_kinds import Line, cell_of, classed
from esteach_kit.reading.date_labels import Dates, at_midnight
from esteach_kit.reading.keywords import Keywords
from esteach_kit.reading.table import Table, first_places, numbered_together

FEWEST_ROWS = 3000  # a shorter file is classed cell by cell
_SAMPLED = 200  # rows from the top, as many from the foot, and as many from between
_ISO_MOMENT = re.compile(r"\d{4}-\d\d-\d\d(?P<gap>[ T])\d\d:\d\d:\d\d")
_class_cell = lru_cache(maxsize=2**14)(cell_of)


class _GridOnDemand(Sequence[Line]):
    """A grid that classes a row when it is asked for."""

    def __init__(self, values: np.ndarray) -> None:
        self.values = values

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, row: Any) -> Any:
        return tuple(map(_class_cell, self.values[row]))


class _When(NamedTuple):
    """The date and the time of every row of a sheet."""

    days: Dates  # the different dates, by number. A number that is not here stands for no date
    day_numbers: np.ndarray  # for each row
    minutes: np.ndarray  # past midnight, for each row


@dataclass(frozen=True, kw_only=True)
class _BigTable(Table):
    """Its `body` lists every dated row, but its `cells` are a sample, and its `dates` days."""

    grid: _GridOnDemand
    when: _When

    def values(self, column: int) -> np.ndarray:
        return self.grid.values[:, column]

    def cells(self, column: int) -> Line:
        numbers, different = self.different(column)
        filled = np.flatnonzero((different != "")[numbers])
        firsts = first_places(numbers)[:_SAMPLED]  # a rare cell may be the one that tells
        sample = np.union1d(firsts, _some_of(filled))
        return list(map(_class_cell, different[numbers[sample]]))

    def only(self, is_kept: np.ndarray) -> Table:
        grid = _GridOnDemand(np.where(is_kept[:, np.newaxis], self.grid.values, ""))
        body = self.rows[is_kept[self.rows]].tolist()
        return replace(self, grid=grid, body=body)

    def moments(self, dayfirst: bool | None) -> pd.DatetimeIndex:
        numbers, _ = pd.factorize(self.when.day_numbers[self.rows])
        firsts = self.rows[first_places(numbers)]
        by_place = {self.line(row): self.when.days[self.when.day_numbers[row]] for row in firsts}
        days = pd.DatetimeIndex(whole_dates.resolve(by_place, dayfirst))
        return days[numbers] + self.when.minutes[self.rows].astype("timedelta64[m]")

    def date_numbers(self) -> np.ndarray:
        return numbered_together([self.when.day_numbers, self.when.minutes])[self.rows]


def table_of(values: np.ndarray, given: Keywords) -> Table | None:
    """Return the table, if the sheet is one long list with its dates running down."""
    if len(values) < FEWEST_ROWS:
        return None
    rows = _some_of(np.arange(len(values)))
    sample = _layout(values[rows], given)
    if sample is None:
        return None
    when = _when(values, sample.date_columns)
    is_dated = np.isin(when.day_numbers, list(when.days))

    # Rows with no date may begin a second table, so the sample must have them too.
    breaks = _rows_at_breaks(values[:, sample.date_column], is_dated, when)
    if not np.isin(breaks, rows).all():
        rows = np.union1d(rows, breaks)
        sample = _layout(values[rows], given)
    if sample is None or not _agree(sample, rows, when):
        return None
    is_dated[np.delete(rows, sample.body)] = False  # such as a title that is a date
    body = np.flatnonzero(is_dated)
    if (values[:, sample.date_column][body] == "").any():
        return None  # a date is written once over several rows, so no row can be read alone
    return _BigTable(
        grid=_GridOnDemand(values),
        header=sample.header,
        body=body.tolist(),
        dates=when.days,
        date_columns=sample.date_columns,
        date_choices=sample.date_choices,
        taken=sample.taken,
        notes=sample.notes,
        when=when,
    )


def _some_of(rows: np.ndarray) -> np.ndarray:
    """Take the first rows, the last, and some evenly between."""
    step = len(rows) // _SAMPLED + 1
    return np.unique(np.concatenate([rows[:_SAMPLED], rows[::step], rows[-_SAMPLED:]]))


def _layout(sample: np.ndarray, given: Keywords) -> Table | None:
    """Return the sample's table, if it is a single one, dated down the side."""
    size_limits.check_classed(sample.size)
    try:
        table = layouts.found_in(classed(sample), given)
    except ValueError:
        if given.dates is not None:  # it names no column of dates
            raise
        return None
    is_list = table.dates and not table.across and not season_grids.is_grid(table)
    return table if is_list and several_tables.is_one(table, given) else None


def _when(values: np.ndarray, columns: Sequence[int]) -> _When:
    """Set the times of day aside, and read the different dates that are left as a short table."""
    minutes = np.zeros(len(values), dtype=int)
    days = []
    for column in columns:
        at_midnights, times = _at_midnights(values[:, column])
        days.append(at_midnights)
        minutes += times
    day_numbers = numbered_together([pd.factorize(day)[0] for day in days])
    first_rows = first_places(day_numbers)
    size_limits.check_classed(len(first_rows) * len(columns))
    any_values = np.ones(len(first_rows), dtype=float)
    short = np.column_stack([*(day[first_rows] for day in days), any_values])
    return _When(date_columns.dates_in_first(classed(short)), day_numbers, minutes)


def _at_midnights(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Do `at_midnight` to each cell. pandas does it at once to those like 2024-03-31 14:00:59."""
    days = np.empty(len(cells), dtype=object)
    minutes = np.zeros(len(cells), dtype=int)
    is_taken = np.zeros(len(cells), dtype=bool)
    like = _ISO_MOMENT.fullmatch(str(cells[len(cells) // 2]))
    if like:
        form = f"%Y-%m-%d{like['gap']}%H:%M:%S"
        moments = pd.to_datetime(cells, format=form, errors="coerce", cache=False).to_numpy()
        is_taken = ~np.isnat(moments)
        since_1970 = moments[is_taken].astype("datetime64[m]").astype(np.int64)
        day_counts, minutes[is_taken] = np.divmod(since_1970, 24 * 60)
        numbers, counts = pd.factorize(day_counts)
        midnights = [f"{day} 0:00" for day in counts.astype("datetime64[D]")]
        days[is_taken] = np.array(midnights, dtype=object)[numbers]
    numbers, different = pd.factorize(cells[~is_taken])
    at_midnights, times = np.frompyfunc(at_midnight, 1, 2)(different)
    days[~is_taken], minutes[~is_taken] = at_midnights[numbers], times[numbers]
    return days, minutes


def _rows_at_breaks(labels: np.ndarray, is_dated: np.ndarray, when: _When) -> np.ndarray:
    """List some undated rows, the rows beside them, and earlier rows of the same moments."""
    undated = np.flatnonzero(~is_dated)
    different = undated[first_places(pd.factorize(labels[undated])[0])]
    edges = np.flatnonzero(np.diff(is_dated))
    shown = np.concatenate([undated[:_SAMPLED], different[:_SAMPLED], edges[:_SAMPLED]])
    beside = np.concatenate([shown - 1, shown, shown + 1]).clip(0, len(labels) - 1)
    moments = numbered_together([when.day_numbers, when.minutes])
    return np.union1d(beside, first_places(moments)[moments[beside]])


def _agree(sample: Table, rows: np.ndarray, when: _When) -> bool:
    """Has each dated row of the sample been given the same day by both readings?"""
    no_time = dict.fromkeys(("hour", "minute", "am_pm"))
    days = {row: when.days.get(when.day_numbers[rows[row]], {}) for row in sample.dates}
    return all(parts | no_time == days[row] | no_time for row, parts in sample.dates.items())
