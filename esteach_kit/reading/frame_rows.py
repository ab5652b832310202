"""Lay a DataFrame or a Series out as a sheet, so that it is read just as a file would be."""

from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd
from pandas.api.types import is_hashable

from esteach_kit.reading.date_labels import YEARS


def of_frame(source: pd.DataFrame | pd.Series) -> Iterator[Sequence[Any]]:
    """Yield the headings and then the rows. The index comes first, unless it only counts rows."""
    table = pd.DataFrame(source)
    index = table.index
    labels = [] if _only_counts(index) else [*map(index.get_level_values, range(index.nlevels))]
    for level in range(table.columns.nlevels):
        headings = table.columns.get_level_values(level)
        over_values = [""] * len(headings) if _only_counts(headings) else _cells(headings)
        yield [*map(_heading, labels), *over_values]
    columns = [column for _, column in table.items()]
    yield from zip(*map(_cells, labels + columns), strict=True)


def _only_counts(labels: pd.Index) -> bool:
    """Are these the numbers that pandas gives to rows or columns which have no names?"""
    if labels.name is not None or labels.dtype.kind not in "iu":
        return False
    return labels.empty or labels.min() < YEARS.start or labels.max() >= YEARS.stop


def _heading(labels: pd.Index) -> str:
    if labels.name is not None:
        return str(labels.name)
    return "Date" if isinstance(labels, pd.DatetimeIndex | pd.PeriodIndex) else ""


def _cells(column: pd.Series | pd.Index) -> list[Any]:
    """Return the cells, with dates as text and "" for a missing value."""
    cells = pd.Series(column.array)
    is_known = cells.notna()
    if cells.dtype.kind == "M":
        cells = cells.astype(str)
    elif cells.dtype == object:  # a cell may hold anything, even a list
        cells = cells.where(cells.map(is_hashable), cells.map(str))
    return cells.astype(object).where(is_known, "").to_list()
