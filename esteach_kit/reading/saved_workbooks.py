"""Read back a workbook that esteach wrote: the Actual column of its first sheet."""

from itertools import pairwise
from typing import Any

import pandas as pd

from esteach import dates
from esteach_kit.reading import numbers, whole_dates
from esteach_kit.reading.cell_kinds import Cell, cell_of

_ROWS_SEARCHED = 20  # for the headings
_COLUMNS_OF_SETTINGS = 4  # which lie to the left of the table


def heading_row(rows: list[list[Any]]) -> int | None:
    """Return the row that heads such a sheet's table, or None for any other sheet."""
    for row, cells in enumerate(rows[:_ROWS_SEARCHED]):
        if "Actual" in cells and ("No.", "Period") in pairwise(cells[_COLUMNS_OF_SETTINGS:]):
            return row
    return None


def series(rows: list[list[Any]], decimal: str | None, notes: list[str]) -> pd.Series:
    """Return the values. Those below the last label belong to the periods after it."""
    labels, actuals = _labels_and_actuals(rows)
    places = list(actuals)
    parsed = numbers.parse(list(actuals.values()), places.__getitem__, decimal, numbers.Clues())
    notes += parsed.notes
    values = dict(zip(actuals, parsed.values, strict=True))
    periods = _periods(labels)

    end_of_labels = places.index(list(labels)[-1]) + 1
    for place in places[:end_of_labels]:
        if place not in labels and pd.notna(values[place]):
            raise ValueError(f"{place} has a value, but no period. Type its period, or remove it.")
    below = places[end_of_labels:]
    index = periods.append(dates.following(periods, len(below)))
    _, _, name = str(rows[0][0]).partition(": ")  # the title is "Method: name"
    return pd.Series([values[place] for place in [*labels, *below]], index, name=name or None)


def _labels_and_actuals(rows: list[list[Any]]) -> tuple[dict[str, Cell], dict[str, Any]]:
    """Return the Period cells that are filled, and all the Actual cells, by where they are."""
    top = heading_row(rows) or 0
    period_column = rows[top].index("Period")
    actual_column = rows[top].index("Actual")
    labels = {}
    actuals = {}
    for row in range(top + 1, len(rows)):
        label = rows[row][period_column]
        if label == "Start":  # the row of start values
            continue
        place = f"Row {row + 1}"
        actuals[place] = rows[row][actual_column]
        if label != "":
            labels[place] = cell_of(label)
    return labels, actuals


def _periods(labels: dict[str, Cell]) -> pd.Index:
    if len(labels) < 2:
        raise ValueError("The sheet's Period column is empty. Copy the data to a new file.")
    wholes = [cell.whole for cell in labels.values()]
    if all(wholes):
        return dates.as_periods(pd.Index(wholes))
    for place, cell in labels.items():
        if "year" not in cell.parts:
            raise ValueError(f"{place} has a Period that cannot be read as a date. Correct it.")
    parts = {place: cell.parts for place, cell in labels.items()}
    return dates.as_periods(pd.DatetimeIndex(whole_dates.resolve(parts, dayfirst=None)))
