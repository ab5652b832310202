"""Dates that are split over several columns, such as Year and Month, or Date and Time."""

from itertools import pairwise
from typing import NamedTuple

from esteach_kit.reading.cell_kinds import Cell, Grid, is_total
from esteach_kit.reading.date_labels import Dates, Parts, distinct
from esteach_kit.reading.heading_words import CODE, PART_HEADINGS, THING
from esteach_kit.reading.table import header_of, headings

# Which part may be added to a date that goes no finer than which, in the order that they are tried.
_REFINEMENTS = (
    ("year", "month"),
    ("month", "day"),
    ("year", "day_of_year"),
    ("year", "week"),
    ("year", "quarter"),
    ("day", "hour"),
    ("day_of_year", "hour"),
)
_LARGEST = {"month": 12, "quarter": 4, "week": 53, "day_of_year": 366, "day": 31, "hour": 24}
# With no heading to go by, numbers that go round and round are known by their largest.
_PART_BY_LARGEST = {4: "quarter", 12: "month", 31: "day", 52: "week", 53: "week"}
# A true part tells dates apart: with it, there are at least this many times as many.
_CLEAR_GAIN = 1.5


class _PartColumn(NamedTuple):
    """A column that may hold one part of each date."""

    part: str  # such as "month"
    by_row: Dates
    is_certain: bool  # its heading or its cells say so


def completed(grid: Grid, index: int, dates: Dates, searched: int) -> tuple[Dates, tuple[int, ...]]:
    """Add to the dates of column `index` each finer part that another holds. List those used."""
    first = min(dates)
    finest = _finest_part(dates[first])
    used = [index]
    others = _part_columns(grid, first, searched) if finest != "hour" else {}
    others.pop(index, None)
    for coarse, fine in _REFINEMENTS:
        for other_index, other in others.items():
            if finest != coarse or other.part != fine:
                continue
            finer = _with_part(grid, first, dates, used[-1], other)
            if finer and _is_better(finer, dates, other):
                dates = finer
                finest = fine
                used.append(other_index)
    return dates, tuple(used)


def _finest_part(parts: Parts) -> str:
    if "hour" in parts:
        return "hour"
    if "first" in parts:  # as in 1/2/2024
        return "day"
    return next(part for part in ("day", "week", "month", "quarter", "year") if part in parts)


def _with_part(grid: Grid, first: int, dates: Dates, last_used: int, other: _PartColumn) -> Dates:
    """Join a part to the dates. A year is often written only on its first row, so carry it down."""
    finer = {}
    latest = dates[min(dates)]
    for row in range(first, len(grid)):
        latest = dates.get(row, latest)
        is_dated = row in dates or not grid[row][last_used].text
        if is_dated and row in other.by_row:
            finer[row] = latest | other.by_row[row] | {"last_added": other.part}
    return finer


def _is_better(finer: Dates, dates: Dates, other: _PartColumn) -> bool:
    gain = distinct(finer) / distinct(dates)
    if not other.is_certain:
        return gain >= _CLEAR_GAIN
    only_two_rows = len(finer) == 2 and len(dates) == 2
    could_not_gain = only_two_rows or distinct(other.by_row) == 1
    return gain > 1 or could_not_gain


def _part_columns(grid: Grid, first: int, searched: int) -> dict[int, _PartColumn]:
    """Find the columns that may hold a part of each date, from row `first` down."""
    header = header_of(grid, first)
    width = len(grid[0])
    found = {}
    for index in range(min(searched, width)):
        cells = _filled_cells(grid, first, index)
        wholes = {row: cell.whole for row, cell in cells.items() if cell.whole is not None}
        over = headings(header, index)
        column = _written_part(cells) or _headed_part(wholes, over)
        if column is None and index < width - 1:  # the last column is left for the values
            column = _cycling_part(wholes, over)
        if column:
            found[index] = column
    return found


def _filled_cells(grid: Grid, first: int, index: int) -> dict[int, Cell]:
    """Return a column's cells by row, less the empty ones and a total at the foot."""
    rows = [row for row in range(first, len(grid)) if grid[row][index].text]
    if rows and is_total(grid[rows[-1]]):
        rows.pop()
    return {row: grid[row][index] for row in rows}


def _written_part(cells: dict[int, Cell]) -> _PartColumn | None:
    """Know a column of Jan, Feb or Q1, Q2 or 09:00, 10:00."""
    lone = {row: cell.parts for row, cell in cells.items() if cell.date_kind in ("season", "clock")}
    for part in ("month", "quarter", "hour"):
        by_row = {row: parts for row, parts in lone.items() if part in parts}
        is_most = len(by_row) * 2 > max(len(cells), 2)
        # Mar and Ago could be places, unless other months come too, or nothing else does.
        if is_most and (len(by_row) == len(cells) or distinct(by_row) > 2):
            return _PartColumn(part, by_row, is_certain=True)
    return None


def _headed_part(wholes: dict[int, int], over: list[str]) -> _PartColumn | None:
    """Know a column under a heading such as Month, if three quarters of its numbers could be."""
    for part, largest in _LARGEST.items():
        if not any(map(PART_HEADINGS[part].match, over)):
            continue
        by_row = {row: {part: number} for row, number in wholes.items() if number <= largest}
        if by_row and len(by_row) >= 0.75 * len(wholes):
            return _PartColumn(part, by_row, is_certain=True)
    return None


def _cycling_part(wholes: dict[int, int], over: list[str]) -> _PartColumn | None:
    """Know a column that counts from 1 to 4, 12, 31 or 52, and starts over."""
    numbers = list(wholes.values())
    part = _PART_BY_LARGEST.get(max(numbers, default=0))
    if part is None or len(set(numbers)) <= 2 or 0 in numbers or any(map(_heads_things, over)):
        return None
    for earlier, later in pairwise(numbers):
        if abs(later - earlier) > 1 and 1 not in (earlier, later):
            return None
    by_row = {row: {part: number} for row, number in wholes.items()}
    return _PartColumn(part, by_row, is_certain=False)


def _heads_things(heading: str) -> bool:
    """Four stores are not four quarters."""
    return bool(THING.fullmatch(heading) or CODE.fullmatch(heading))
