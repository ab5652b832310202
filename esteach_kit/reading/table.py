"""A table in the one form that every layout is brought to: a line for each period, running down.

Where time runs across a file, its grid is turned. So a "row" of a table may be a column of the
file, and messages use `line`, `place` and the two words below to name things as the file does.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from esteach import checks
from esteach_kit.reading import whole_dates
from esteach_kit.reading.cell_kinds import Grid, Line, cell_of, filled, numbers_in
from esteach_kit.reading.date_labels import Dates, Parts

SEARCHED = 60  # rows, or columns, in which to look for dates
Where = Mapping[str, Any]  # headings, and the label to keep under each


class Different(NamedTuple):
    """A column, held as its different cells."""

    numbers: np.ndarray  # for each line, the place of its cell in `cells`
    cells: np.ndarray  # in the order that they first come

    def each(self, function: Callable[[Any], Any]) -> np.ndarray:
        """Return what `function` gives for each line's cell."""
        return np.array(list(map(function, self.cells)), dtype=object)[self.numbers]


@dataclass(frozen=True)
class Table:
    """A grid, and what is known of it. Rows and columns are numbered from 0."""

    grid: Grid
    header: Grid  # the lines of headings
    body: list[int]  # the rows of data
    dates: Dates = field(default_factory=dict)  # their dates, if they have any
    date_columns: tuple[int, ...] = ()  # where those came from
    date_choices: dict[int, str] = field(default_factory=dict)  # each column of dates, and its name
    taken: set[int] = field(default_factory=set)  # columns that cannot hold the values
    codes: frozenset[int] = frozenset()  # columns seen to name things, before rows were dropped
    unfiltered: "Table | None" = None  # as it was before `where` dropped some of its lines
    lines_in_all: int = 0  # in the body, before any were dropped
    across: bool = False  # the grid is turned
    places: Sequence[str] = ()  # where each row's value was, if it came from a grid of seasons
    notes: Sequence[str] = ()

    @property
    def row_word(self) -> str:
        """What the file would call one of these rows."""
        return "column" if self.across else "row"

    @property
    def column_word(self) -> str:
        """What the file would call one of these columns."""
        return "row" if self.across else "column"

    @property
    def is_yearly(self) -> bool:
        """Are the dates years, with nothing finer?"""
        return set(self.first_date) == {"year"}

    @property
    def first_date(self) -> Parts:
        """The parts of one date, which show how all are written."""
        return next(iter(self.dates.values()))

    @property
    def date_column(self) -> int:
        """The first column that the dates came from, or else the first of all."""
        return self.date_columns[0] if self.date_columns else 0

    @cached_property
    def rows(self) -> np.ndarray:
        """The body, as an array."""
        return np.array(self.body, dtype=int)

    @cached_property
    def free(self) -> list[int]:
        """The columns that could hold the values."""
        return [column for column in range(len(self.grid[0])) if column not in self.taken]

    def cells(self, column: int) -> Line:
        """Return one column of the body."""
        return [self.grid[row][column] for row in self.body]

    def values(self, column: int) -> np.ndarray:
        """Return what one column holds in every row of the grid, unclassed."""
        return np.array([line[column].value for line in self.grid], dtype=object)

    def different(self, column: int) -> Different:
        """Find the different cells of one column of the body, so that each is read only once."""
        if column not in self._found:
            self._found[column] = Different(*pd.factorize(self.values(column)[self.rows]))
        return self._found[column]

    @cached_property
    def _found(self) -> dict[int, Different]:
        return {}

    def only(self, is_kept: np.ndarray) -> "Table":
        """Keep some rows of the grid. The others are blanked, so that these keep their numbers."""
        blank = [cell_of("")] * len(self.grid[0])
        grid = [line if is_kept[row] else blank for row, line in enumerate(self.grid)]
        dates = {row: parts for row, parts in self.dates.items() if is_kept[row]}
        body = [row for row in self.body if is_kept[row]]
        return replace(self, grid=grid, dates=dates, body=body)

    def moments(self, dayfirst: bool | None) -> pd.DatetimeIndex:
        """Return the date and time of each line of the body."""
        by_place = {self.place(row, self.date_column): parts for row, parts in self.dates.items()}
        return pd.DatetimeIndex(whole_dates.resolve(by_place, dayfirst))

    def date_numbers(self) -> np.ndarray:
        """Give the lines of the body numbers that are equal where their dates are written alike."""
        dates = [str(self.dates.get(row, row)) for row in self.body]
        return pd.factorize(np.array(dates, dtype=object))[0]

    def line(self, row: int) -> str:
        """Name a row as the file would."""
        return f"{self.row_word.capitalize()} {row + 1}"

    def place(self, row: int, column: int) -> str:
        """Say where a cell is in the file itself."""
        if self.places:
            return self.places[row]
        return f"Row {column + 1}, column {row + 1}" if self.across else f"Row {row + 1}"

    def left_out(self, rows: Sequence[int], why: str) -> list[str]:
        """Write a note on these rows, if there are any."""
        if not rows:
            return []
        noun = self.row_word.capitalize()
        numbers = checks.some([row + 1 for row in rows])
        subject = f"{noun}s {numbers} were" if len(rows) > 1 else f"{noun} {numbers} was"
        return [f"{subject} left out, for {why}."]


def numbered_together(columns: Sequence[np.ndarray]) -> np.ndarray:
    """Number the different rows of these columns of whole numbers from 0, as they first come."""
    numbers = np.zeros(len(columns[0]), dtype=np.int64)
    for column in columns:
        if numbers.max() > 2**31:  # the product might overflow
            numbers, _ = pd.factorize(numbers)
        numbers = numbers * (column.max() + 1) + column
    return pd.factorize(numbers)[0]


def first_places(numbers: np.ndarray) -> np.ndarray:
    """Find where each of the numbers that `pd.factorize` gave comes first: as a new highest."""
    return np.flatnonzero(np.diff(np.maximum.accumulate(numbers), prepend=-1))


def header_of(grid: Grid, first: int) -> Grid:
    """Return the block of lines just above row `first`, less any data of another frequency."""
    upwards: list[Line] = []
    past_an_empty_line = False
    for line in reversed(grid[:first]):
        cells = filled(line)
        if not cells:
            past_an_empty_line = bool(upwards)
        elif past_an_empty_line and not _is_as_full(line, upwards[-1]):
            break  # it is a title
        elif not _is_dated_data(cells):
            upwards.append(line)
    return upwards[::-1]


def _is_as_full(line: Line, heading_line: Line) -> bool:
    count = len(filled(line))
    return count > 2 and count == len(filled(heading_line))


def _is_dated_data(cells: Line) -> bool:
    return bool(cells[0].date_kind) and numbers_in(cells[1:]) * 2 >= len(cells)


def headings(header: Grid, column: int) -> list[str]:
    """Return all that is written over a column, from the top."""
    return [line[column].text for line in header if line[column].text]
