"""Read a series from a file as people really save it. docs/reading.md lists the forms."""

import math
from typing import Any

import numpy as np
import pandas as pd

from ..._core import checks, dates
from ..._core.series import mend
from . import calendars, cells, labels, layout, numbers, table
from .ambiguity import Ambiguous


def read_series(
    source: Any,
    column: str | int | None = None,
    *,
    sheet: str | int | None = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    repeats: str | None = None,
    blanks: str | None = None,
    encoding: str | None = None,
    quiet: bool = False,
) -> pd.Series:
    r"""Read a CSV, TSV, xlsx, xls or ods file, or pasted text, and say what was read.

    `source` is a path, bytes, an open file or the text itself. The keywords are needed only when
    an error asks for one. Columns and sheets go by name, or by number from 1.

    >>> y = read_series("Month;Sales\nJan-99;1.200,50 €\nFeb-99;1.310,00 €")
    Read Sales: 2 values, monthly, from 1999-01 to 1999-02, with no gaps.
    """
    series, description, notes = read(
        source, column, sheet, decimal, dayfirst, repeats, blanks, encoding
    )
    if notes:
        checks.warn(" ".join(notes))
    if not quiet:
        print(description)
    return series


def read(
    source: Any,
    column: str | int | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    repeats: str | None = None,
    blanks: str | None = None,
    encoding: str | None = None,
) -> tuple[pd.Series, str, list[str]]:
    """Return the series, a sentence on what was read, and notes on what was mended or left out."""
    choices = {
        "decimal": (decimal, (".", ",")),
        "repeats": (repeats, calendars.REPEATS),
        "blanks": (blanks, ("gap", "skip")),
    }
    for name, (value, options) in choices.items():
        if value is not None:
            checks.choice(name, value, options)
    rows, separator = cells.load(source, sheet, encoding)
    rows, found, place = _upright(rows)
    body = list(found.rows) if found else table.undated_body(rows)
    c, title = table.value_column(rows, body, found.columns if found else (), column)
    notes: list[str] = []
    if found:
        _refuse_second_table(rows, found, c, place)
        notes += _strays(rows, found, c, place)
        if separator != "," and any(map(labels.is_continental, found.rows.values())):
            separator = ";"  # these dates hint at a decimal comma, as that separator does
    elif not any(cell != "" for r in body for other, cell in enumerate(rows[r]) if other != c):
        body = _with_blank_rows(rows, body, blanks)
    elif subtotals := table.among_months(rows, body):
        body = [r for r in body if r not in subtotals]
        notes += _left_out(place, [r + 1 for r in subtotals], "a month's name")

    texts = {f"{place} {r + 1}": rows[r][c] for r in body}
    neighbors = [
        cell
        for r in body[:200]
        for i, cell in enumerate(rows[r])
        if not (found and i in found.columns)
    ]
    values, unit = numbers.parse(texts, decimal, separator, neighbors)
    if found:
        moments = labels.resolve(dict(zip(texts, found.rows.values(), strict=True)), dayfirst)
        date_heading = layout.heading(rows, body[0], min(found.columns))
        series = calendars.dated(values, moments, repeats, date_heading)
        series = calendars.without_closed_days(series, notes)
    else:
        series = _undated(rows, body, c, values, notes)
    series, mended = mend(series.rename("".join(filter(str.isprintable, title)) or None))
    return series, _describe(series, unit), notes + mended


def _upright(rows: cells.Rows) -> tuple[cells.Rows, layout.Dates | None, str]:
    """Return the rows with time running down them, their dates, and the word for one of them."""
    if not rows or not rows[0]:
        return rows, None, "Row"
    if listed := layout.as_list(rows):
        return listed, layout.find_dates(listed), "Value"
    found, across = layout.find_dates(rows), layout.transposed(rows)
    numeric_rows = sum(any(map(numbers.looks_numeric, row)) for row in rows)
    if (
        not found
        and len(across) > numeric_rows
        and ((found := layout.find_dates(across)) or numeric_rows == 1)
    ):
        return across, found, "Column"
    return rows, found, "Row"


def _refuse_second_table(rows: cells.Rows, found: layout.Dates, c: int, place: str) -> None:
    """A new heading among the dated rows means that the values below it are something else."""
    first = min(found.rows)
    same = layout.heading(rows, first, c)
    for r in sorted(set(range(first, max(found.rows))) - set(found.rows)):
        cell = rows[r][c]
        if not (cell == same or numbers.looks_numeric(cell) or numbers.is_missing(cell)):
            raise ValueError(
                f"{place} {r + 1} holds {cell!r:.40}, which looks like the heading of a second "
                "table. Keep one table in the file."
            )


def _strays(rows: cells.Rows, found: layout.Dates, c: int, place: str) -> list[str]:
    """Account for each number in the values' column that has no date."""
    first, last, outside = min(found.rows), max(found.rows), []
    for r, row in enumerate(rows):
        if r in found.rows or not numbers.looks_numeric(row[c]) or layout.is_total(row):
            continue
        label = " ".join(str(row[other]) for other in sorted(found.columns)).strip()
        if first < r < last and not labels.recognize(row[min(found.columns)])[0]:
            fault = f"{label!r:.40} cannot be read as a date" if label else "no date"
            raise ValueError(f"{place} {r + 1} has a value, but {fault}. Correct it, or remove it.")
        outside.append(r + 1)
    return _left_out(place, outside, "a date like the others")


def _left_out(place: str, numbers: list[int], lack: str) -> list[str]:
    which = (
        f"{place}s {checks.some(numbers)} were"
        if numbers[1:]
        else f"{place} {checks.some(numbers)} was"
    )
    return [f"{which} left out, for want of {lack}."] if numbers else []


def _with_blank_rows(rows: cells.Rows, body: list[int], blanks: str | None) -> list[int]:
    """In a lone column, an empty row may be a missing value, and dropping it shifts the seasons."""
    empty = [r for r in range(body[0], body[-1]) if all(cell == "" for cell in rows[r])]
    double_spaced = len(empty) == len(body) - 1 > 1 and {r + 1 for r in empty} <= set(body)
    if empty and blanks is None and not double_spaced:
        cause = f"Row {empty[0] + 1} is empty, and with no dates it may or may not be a gap."
        raise Ambiguous(cause, "blanks", ("gap", "skip"))
    return sorted(body + empty) if blanks == "gap" else body


def _undated(
    rows: cells.Rows, body: list[int], c: int, values: list[float], notes: list[str]
) -> pd.Series:
    for other in range(c):
        if counted := table.row_numbers(rows, body, other):
            return pd.Series(values, counted).sort_index()
    for other in range(c):
        if sum(isinstance(rows[r][other], str) and rows[r][other] != "" for r in body) * 2 > len(
            body
        ):
            label = rows[body[0]][other]
            notes.append(
                f"Labels such as {label!r:.40} are not whole dates, so the rows are taken in order."
            )
            break
    if len(values) > 2 and 1700 <= values[0] <= 2200 and set(np.diff(values)) in ({1}, {-1}):
        raise ValueError("The only numbers are years. Put the values in a column beside them.")
    if len(values) > 4 and values[-1] and math.isclose(values[-1], pd.Series(values[:-1]).sum()):
        notes.append(f"Row {body[-1] + 1} was left out, as it is the total of the rows above.")
        values = values[:-1]
    return pd.Series(values)


def _describe(y: pd.Series, unit: str) -> str:
    how_often = {"period": "evenly spaced", "day": "daily"}.get(
        word := dates.unit(y.index), f"{word}ly"
    )
    if not isinstance(y.index, pd.PeriodIndex):
        how_often = "undated"
    gaps = int(y.isna().sum())
    return (
        f"Read {y.name or 'one column'}{' (in percent)' * (unit == '%')}: "
        f"{y.count()} values, {how_often}, "
        f"from {y.index[0]} to {y.index[-1]}, with {gaps or 'no'} gap{'s' * (gaps != 1)}."
    )
