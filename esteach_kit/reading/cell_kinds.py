"""Class each cell once. Rows, columns and the layout are all judged from these classes."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from esteach_kit.reading import numbers
from esteach_kit.reading.date_labels import Dates, Parts, fiscal_year, recognize

_TOTAL = re.compile(
    r"(^|\W)(subtotal|totals?|totale|totaal|sum|summe|gesamt|average|avg|mean|ytd)(\W|$)", re.I
)
_WHOLE_NUMBER = re.compile(r"\d{1,18}(\.0+)?")
_CODE = re.compile(r"\S*\d\S*|[^a-z ]*")  # one word with a digit in it, or with no small letter
_CELLS_SEARCHED = 50  # for a name among codes


@dataclass(frozen=True, slots=True)
class Cell:
    """A cell may have two classes: 2020 is a number and a date until its neighbours tell which."""

    value: str | float
    text: str
    is_missing: bool
    is_number: bool
    whole: int | None  # its value, if it is written as a plain whole number
    date_kind: str  # such as "month", or "" if it is no date. date_labels.py lists them
    parts: Parts  # of its date

    @property
    def is_label(self) -> bool:
        """Is it text, other than a number or a missing mark?"""
        return not (self.is_number or self.is_missing)


Line = Sequence[Cell]  # a row or a column
Grid = Sequence[Line]


def text_of(value: str | float) -> str:
    """Return a cell as it would be written."""
    return value if isinstance(value, str) else f"{value:.15g}"


def whole_of(value: str | float) -> int | None:
    """Return a cell's value, if it is written as a plain whole number."""
    if isinstance(value, str):
        return int(float(value)) if _WHOLE_NUMBER.fullmatch(value) else None
    is_whole = value.is_integer() and 0 <= value < 1e15
    return int(value) if is_whole else None


def cell_of(value: str | float) -> Cell:
    """Class one cell."""
    text = text_of(value)
    date = recognize(text)
    return Cell(
        value,
        text,
        is_missing=numbers.is_missing(value),
        is_number=numbers.looks_numeric(value),
        whole=whole_of(text),
        date_kind=date.kind,
        parts=date.parts,
    )


def classed(rows: Iterable[Iterable[Any]]) -> Grid:
    """Class every cell, doing the work once for cells that are alike."""
    remembered = cache(cell_of)
    return [tuple(map(remembered, row)) for row in rows]


def turned(grid: Grid) -> Grid:
    """Swap rows and columns."""
    return list(zip(*grid, strict=True))


def numbers_in(line: Line) -> int:
    """Count the numbers in a row or a column."""
    return sum(cell.is_number for cell in line)


def filled(line: Line) -> list[Cell]:
    """Return the cells that are not empty."""
    return [cell for cell in line if cell.text]


def dates_of_kind(column: Line, kind: str) -> Dates:
    """Return a column's dates of one kind, such as "year", by row."""
    return {row: cell.parts for row, cell in enumerate(column) if cell.date_kind == kind}


def fiscal_years(column: Line) -> Dates:
    """Return the first year of each label such as 2009-10, by row."""
    years = [fiscal_year(cell.text) for cell in column]
    return {row: {"year": year} for row, year in enumerate(years) if year}


def is_wordy(cells: Line) -> bool:
    """Are these names that a person would read, and not codes such as AUS or v4169?"""
    return not all(_CODE.fullmatch(cell.text) for cell in cells[:_CELLS_SEARCHED])


def is_total(line: Line) -> bool:
    """Does a row call itself a total or an average? A remark after its numbers does not count."""
    numeric = [column for column, cell in enumerate(line) if cell.is_number]
    last_number = max(numeric, default=len(line))
    return any(_TOTAL.search(cell.text) for cell in line[:last_number])
