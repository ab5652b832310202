"""Grids of years by months or quarters, brought to a line for each season of each year."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from esteach_kit.reading import numbers
from esteach_kit.reading.calendars import FISCAL_MONTHS
from esteach_kit.reading.cell_kinds import (
    Grid,
    Line,
    cell_of,
    dates_of_kind,
    fiscal_years,
    is_total,
    numbers_in,
)
from esteach_kit.reading.date_labels import Dates, Parts, distinct, month_of
from esteach_kit.reading.heading_words import is_year_heading
from esteach_kit.reading.table import SEARCHED, Table
from esteach_kit.reading.whole_dates import centuries

_Seasons = dict[int, int]  # each column that stands for a season, and that season's first month
_NUMBERED_SEASONS = {tuple(range(1, 13)): "month", (1, 2, 3, 4): "quarter"}


class _Entry(NamedTuple):
    """One cell of the grid. Entries sort by date."""

    year: int
    month: int
    row: int
    column: int


def find(grid: Grid, across: bool = False) -> Table | None:
    """Find a heading of months or quarters, and return the table of the years down its side."""
    for top, line in enumerate(grid[:SEARCHED]):
        seasons = _seasons(line)
        if not seasons:
            continue
        headed = [column for column, cell in enumerate(line) if is_year_heading(cell.text)]
        to_the_left = range(min(seasons))
        years_in = {column: _years(grid, top, column) for column in [*headed, *to_the_left]}
        year_column = max(years_in, key=lambda column: distinct(years_in[column]), default=0)
        years = years_in.get(year_column)
        # Seasons that run on past a lone year show that the year is just a heading.
        if not years or (len(years) == 1 and _runs_on(line, seasons)):
            continue
        table = Table(grid, header=[line], body=list(years), dates=years, across=across)
        table = replace(table, date_columns=(year_column,), taken={year_column})
        is_kept = [row >= top or not numbers_in(line) for row, line in enumerate(grid)]
        return table.only(np.array(is_kept))
    return None


def is_grid(table: Table) -> bool:
    """Is this a table of years, with seasons for headings?"""
    return bool(table.is_yearly and table.header and _seasons(table.header[-1]))


def listed(table: Table) -> Table:
    """Give each season of a grid a line: its year's labels, then its value."""
    heading_line = table.header[-1]
    seasons = _seasons(heading_line)
    _refuse_fiscal_order(seasons)
    notes = _account_for_yearless(table, list(seasons))
    if _come_twice(heading_line, seasons):
        notes.append("Some seasons come twice, and only the first set was read.")

    label_columns = _label_columns(table, seasons)
    header = [[heading_line[column] for column in label_columns] + [cell_of("")]]
    lines = []
    dates = {}
    places = []
    for number, entry in enumerate(_entries(table, seasons)):
        lines.append([table.grid[entry.row][column] for column in [*label_columns, entry.column]])
        dates[number] = {"year": entry.year, "month": entry.month}
        row, column = (entry.column, entry.row) if table.across else (entry.row, entry.column)
        places.append(f"Row {row + 1}, column {column + 1}")
    return Table(lines, header, body=list(dates), dates=dates, places=places, notes=notes)


def _entries(table: Table, seasons: _Seasons) -> list[_Entry]:
    """List the cells in order of date. Blanks at either end only square the grid, and are cut."""
    full_years = centuries({parts["year"] for parts in table.dates.values()})
    entries = []
    for row, parts in table.dates.items():
        year = full_years[parts["year"]]
        entries += [_Entry(year, month, row, column) for column, month in seasons.items()]
    entries.sort()
    is_known = [not table.grid[entry.row][entry.column].is_missing for entry in entries]
    known = np.flatnonzero(is_known)
    return entries[known[0] : known[-1] + 1] if len(known) else entries


def _label_columns(table: Table, seasons: _Seasons) -> list[int]:
    """List the columns that say whose year it is. Other numbers on the right are totals."""
    first_line = table.grid[table.body[0]]
    labels = []
    for column in table.free:
        if column not in seasons and (column < min(seasons) or first_line[column].is_label):
            labels.append(column)
    return labels


def _refuse_fiscal_order(seasons: _Seasons) -> None:
    """Refuse Q3, Q4, Q1, Q2: seasons that run in order, but through New Year."""
    steps = {later - earlier for earlier, later in pairwise(seasons.values())}
    steps_round_the_year = {step % 12 for step in steps}
    if len(steps) > 1 and len(steps_round_the_year) == 1:
        raise ValueError(FISCAL_MONTHS)


def _runs_on(line: Line, seasons: _Seasons) -> bool:
    """Does a season come again, straight after the last?"""
    after = max(seasons) + 1
    return after < len(line) and line[after] in [line[column] for column in seasons]


def _come_twice(line: Line, seasons: _Seasons) -> bool:
    """Do the seasons start over? One more Dec, after the year's average, is something else."""
    after = max(seasons) + 1
    again = [cell for cell in line[after:] if cell in line[:after]]
    return _runs_on(line, seasons) or len(dates_of_kind(again, "season")) > 1


def _seasons(line: Line) -> _Seasons:
    """Return the month that each column stands for, if the line goes through a year."""
    named = dates_of_kind(line, "season")
    months = {column: parts for column, parts in named.items() if "month" in parts}
    first_columns: dict[int, int] = {}
    for column, parts in (months or named or _numbered_seasons(line)).items():
        first_columns.setdefault(month_of(parts), column)

    steps = [(later - earlier) % 12 for earlier, later in pairwise(first_columns)]
    like_steps = max(map(steps.count, steps), default=0)
    is_even = like_steps >= max(len(steps) - 1, 3)  # one season may be missing
    if is_even or len(first_columns) == 12:
        return {column: month for month, column in first_columns.items()}
    return {}


def _numbered_seasons(line: Line) -> dict[int, Parts]:
    """Read 1 to 12, or 1 to 4, as seasons if they follow an empty corner or the word Year."""
    wholes = {column: cell.whole for column, cell in enumerate(line) if cell.whole}
    part = _NUMBERED_SEASONS.get(tuple(wholes.values()))
    if part is None or min(wholes) == 0:
        return {}
    corner = line[min(wholes) - 1].text
    if corner and not is_year_heading(corner):
        return {}
    return {column: {part: number} for column, number in wholes.items()}


def _years(grid: Grid, top: int, column: int) -> Dates:
    """Return the years that a column holds below row `top`."""
    cells = [line[column] for line in grid]
    years = fiscal_years(cells) | dates_of_kind(cells, "year")
    return {row: years[row] for row in sorted(years) if row > top}


def _account_for_yearless(table: Table, season_columns: list[int]) -> list[str]:
    """Account for values with no year: a total, the heading again, or something to be told of."""
    first, last = min(table.dates), max(table.dates)
    lost = []
    for row, line in enumerate(table.grid):
        has_values = any(line[column].is_number for column in season_columns)
        if row in table.dates or line in table.header or not has_values:
            continue
        label = " ".join(cell.text for cell in line[: min(season_columns)]).strip()
        begins_as_a_year = label[:4].isdigit()
        if (is_total(line) and not begins_as_a_year) or _adds_up(table, row, season_columns):
            continue
        should_be_a_year = not label or begins_as_a_year or row < last
        if row > first and should_be_a_year:
            raise ValueError(
                f"{table.line(row)} is labeled {label!r:.40}, which is not a "
                "year. Write just the year there, or remove its values."
            )
        lost.append(row)
    return table.left_out(lost, "having no year")


def _adds_up(table: Table, total_row: int, season_columns: list[int]) -> bool:
    """Is this row the sum of the years, season by season?"""
    lines = [table.grid[row] for row in [*table.body, total_row]]
    cells = [line[column].value for line in lines for column in season_columns]
    try:
        parsed = numbers.parse(cells, str, None, numbers.Clues(separator=","))
    except ValueError:
        return False
    values = np.nan_to_num(parsed.values).reshape(-1, len(season_columns))
    return bool(np.allclose(values[:-1].sum(axis=0), values[-1]))
