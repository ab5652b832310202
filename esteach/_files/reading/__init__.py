"""Read a series from a file as people really save it. docs/reading.md lists the forms."""

from typing import Any

import pandas as pd

from ..._core import checks, dates
from ..._core.series import mend
from . import calendars, cells, grid, labels, layout, numbers, table, undated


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
    notes: list[str] = []
    body = list(found.rows) if found else undated.body(rows, place, notes)
    c, title = table.value_column(rows, body, found.columns if found else (), column)
    if found:
        _refuse_second_table(rows, found, c, place)
        notes += _strays(rows, found, c, place)
        if separator != "," and any(map(labels.is_continental, found.rows.values())):
            separator = ";"  # these dates hint at a decimal comma, as that separator does
    elif not any(cell != "" for r in body for other, cell in enumerate(rows[r]) if other != c):
        body = undated.with_blank_rows(rows, body, blanks)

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
        series = undated.series(rows, body, c, values, notes)
    series, mended = mend(series.rename("".join(filter(str.isprintable, title)) or None))
    return series, _describe(series, unit), notes + mended


def _upright(rows: cells.Rows) -> tuple[cells.Rows, layout.Dates | None, str]:
    """Return the rows with time running down them, their dates, and the word for one of them."""
    if not rows or not rows[0]:
        return rows, None, "Row"
    if listed := grid.as_list(rows):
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
    return table.left_out(place, outside, "having no date like the others")


def _describe(y: pd.Series, unit: str) -> str:
    how_often = {"period": "evenly spaced", "day": "daily"}.get(
        word := dates.unit(y.index), f"{word}ly"
    )
    if not isinstance(y.index, pd.PeriodIndex):
        how_often = "undated"
    count, gaps = int(y.count()), int(y.isna().sum())
    return (
        f"Read {y.name or 'one column'}{' (in percent)' * (unit == '%')}: "
        f"{count} value{'s' * (count != 1)}, {how_often}, "
        f"from {y.index[0]} to {y.index[-1]}, with {gaps or 'no'} gap{'s' * (gaps != 1)}."
    )
