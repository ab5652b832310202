"""Choose the layout that dates the most numbers: time down, time across, or a grid of seasons."""

from dataclasses import replace

from esteach_kit.reading import (
    columns,
    date_columns,
    long_tables,
    season_grids,
    several_tables,
    undated_tables,
)
from esteach_kit.reading.ambiguity import Ambiguous
from esteach_kit.reading.cell_kinds import Grid, filled, numbers_in, turned
from esteach_kit.reading.date_labels import distinct
from esteach_kit.reading.keywords import Keywords
from esteach_kit.reading.table import SEARCHED, Table

# If months or days date under this share of the numbers, look for a grid of seasons.
_FEW = 0.25
# A layout that dates this share of what the best one does is as likely as the best.
_NEARLY_AS_MANY = 0.75


def table_of(grid: Grid, given: Keywords) -> Table:
    """Find the table, keep the one that is asked for, and bring it to a line for each period."""
    found = found_in(grid, given)
    table, where = several_tables.one_table(found, given)
    if not table.dates:
        table = undated_tables.trimmed(table)
    elif season_grids.is_grid(table):
        table = season_grids.listed(table)
    else:
        table = replace(table, lines_in_all=len(found.body))
    return long_tables.narrowed(table, where)


def found_in(grid: Grid, given: Keywords) -> Table:
    """Return the grid's lines of data, under the likeliest layout."""
    if not any(map(filled, grid)):
        raise ValueError(undated_tables.NO_NUMBERS)
    if given.dates is None:
        return columns.one_of(_likely_layouts(grid), given.column)
    table = date_columns.table_dated_by(grid, given.dates)
    if table:
        return several_tables.leftmost(table)
    cause = f"No column of dates is called {given.dates!r}."
    choices = date_columns.date_choices(grid).values()
    if not choices:
        raise ValueError(f"{cause} Read the file without dates, or put whole dates in one column.")
    raise Ambiguous(cause, dates=choices)


def _likely_layouts(grid: Grid) -> list[Table]:
    """Return the table that dates the most numbers, or two if both date nearly as many."""
    sideways = turned(grid)
    down = date_columns.dated_table(grid, SEARCHED)
    rows_above = down.body[0] if down and _numbers_dated(down) else SEARCHED
    tables = [table for table in (down, _across(sideways, rows_above)) if table]

    # A grid of seasons dates the same numbers as its years do, and more finely.
    finely_dated = [_numbers_dated(table) for table in tables if not table.is_yearly]
    if max(finely_dated, default=0) < _FEW * sum(map(numbers_in, grid)):
        years = season_grids.find(grid) or season_grids.find(sideways, across=True)
        if years:
            return [years]
    if not tables:
        return [undated_tables.find(grid)]

    most = max(map(_numbers_dated, tables))
    tables = [table for table in tables if _numbers_dated(table) >= _NEARLY_AS_MANY * most]
    without_repeats = [table for table in tables if distinct(table.dates) == len(table.body)]
    return [several_tables.leftmost(table) for table in without_repeats or tables]


def _numbers_dated(table: Table) -> int:
    return sum(table.grid[row][column].is_number for row in table.body for column in table.free)


def _across(sideways: Grid, rows_above: int) -> Table | None:
    """Read a row of dates, among the first `rows_above`, as the heading of all that is under it."""
    table = date_columns.dated_table(sideways, searched=rows_above)
    if table is None:
        return None
    if table.is_yearly and undated_tables.counts_time(sideways[0]):
        return None  # beside Week 1 and Week 2, years name two series
    if _lies_among_values(table):
        return None  # they only happen to look like years
    header = table.header
    if not header:  # the labels may be on the right
        after = sideways[table.body[-1] + 1 :][:1]
        header = [line for line in after if not numbers_in(line)]
    above_the_dates = set(range(min(table.date_columns)))
    return replace(table, header=header, across=True, taken=table.taken | above_the_dates)


def _lies_among_values(table: Table) -> bool:
    """Is this row of "dates" all numbers, with more numbers or a pair of headings over it?"""
    date_row = min(table.date_columns)
    lines = [table.grid[row] for row in table.body]
    if date_row == 0 or not all(lines[0][part].is_number for part in table.date_columns):
        return False
    above = [line[date_row - 1] for line in lines]
    two_headings = len(above) == 2 and all(cell.is_label for cell in above)
    return two_headings or numbers_in(above) > 1
