"""Read a series from a file as people really save it. docs/reading.md lists the forms.

`read`, below, takes these steps in order.

1. From a source to rows of cells: file_rows.py, within size_limits.py. A workbook is opened by
   workbook_rows.py, and a DataFrame laid out by frame_rows.py. Text is split by text_rows.py, by
   spaced_columns.py if spaces part it, or by bulk_text.py if it is long and regular.
   A workbook that esteach wrote is read by saved_workbooks.py, and skips steps 2 to 4.
2. Class each cell as a number, a date, a missing mark or a label: cell_kinds.py, which asks
   numbers.py and date_labels.py.
3. Find the table: layouts.py. It tries dates that run down or across (date_columns.py, with
   numeric_dates.py and split_dates.py), a grid of years by months (season_grids.py), and values
   with no dates (undated_tables.py). It keeps one table of several (several_tables.py). Every
   layout ends as the `Table` of table.py. For a long list, big_tables.py takes steps 2 and 3 on
   a sample.
4. From the table to a series: table_series.py. It settles the dates (whole_dates.py), finds their
   period (calendars.py), asks about repeated ones (long_tables.py), picks the column (columns.py,
   with heading_words.py), and accounts for values that have no date (undated_rows.py).
5. Combine each period's rows (totals.py), and leave out part periods (unfinished_periods.py).
6. Check the series as every method does, and say what was read.

keywords.py holds what the caller said. Any step may ask for more, by the error in ambiguity.py.
A slow one says what it is doing through progress.py.
"""

from __future__ import annotations

import sys
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from esteach import checks, dates
from esteach.series import mend
from esteach_kit.reading import (
    big_tables,
    calendars,
    cell_kinds,
    date_columns,
    file_rows,
    layouts,
    long_tables,
    progress,
    saved_workbooks,
    size_limits,
    table_series,
    totals,
    unfinished_periods,
)
from esteach_kit.reading.ambiguity import Ambiguous
from esteach_kit.reading.heading_words import counted, folded
from esteach_kit.reading.keywords import Keywords
from esteach_kit.reading.table import Table
from esteach_kit.reading.table_series import Found

_HOW_OFTEN = {"period": "evenly spaced", "day": "daily"}  # the others just add -ly
_COMBINED = {"sum": "sum", "mean": "average", "last": "last", "count": "number"}
# Enough of a file to show which of its columns hold dates.
_FIRST_ROWS = 300
_MANY_CELLS = 100_000  # so many may take some seconds


def read_series(
    source: Any,
    column: str | int | None = None,
    *,
    every: str | None = None,
    dates: str | int | None = None,
    where: Mapping[str, Any] | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    repeats: str | None = None,
    blanks: str | None = None,
    encoding: str | None = None,
    quiet: bool = False,
) -> pd.Series:
    r"""Read a series from a file, pasted text or a DataFrame, and say what was read.

    Start with the source alone. If the file could be read in two ways, the error names the
    keyword to add. Always check the line that says what was read.

    Parameters
    ----------
    source : str, path, bytes, open file, DataFrame or Series
        The name of a CSV, TSV, xlsx, xls or ods file, such as "sales.xlsx". Or the cells
        themselves, copied from Excel and pasted between triple quotes. Or a pandas table, with
        its dates in a column or in its index.
    column : str or int, optional
        The column that holds the values: its heading, or its number counting from 1. If time
        runs across the sheet, give the row's label.
    every : {"day", "week", "month", "quarter", "year"}, optional
        Add up the rows of each such period, as a pivot table would. A first or last period that
        the rows cover only in part is left out. In a record of sales, a period with no sale is 0.
    dates : str or int, optional
        The column that holds the dates, if several do: its heading, or its number from 1.
    where : dict, optional
        Keep only some rows, as a filter would. {"store": "North"} keeps those that have North
        under the heading store.
    sheet : str or int, optional
        The sheet of a workbook: its name, or its number from 1.
    decimal : {".", ","}, optional
        The decimal mark. Give "," if 1.234 means more than a thousand.
    dayfirst : bool, optional
        True if 01/02/2024 is the 1st of February, and False if it is January the 2nd.
    repeats : {"sum", "mean", "last", "count"}, optional
        How the rows of one period become one value. With `every`, it is "sum" unless you say.
    blanks : {"gap", "skip"}, optional
        Whether an empty row among values with no dates is a missing value, or nothing at all.
    encoding : str, optional
        How the text is stored, such as "cp1250". Give it only if a heading comes out garbled.
    quiet : bool, default False
        True drops the line that says what was read, and any progress. Warnings still show.

    Returns
    -------
    pandas.Series
        One value for each period, oldest first, with NaN in any gap. Every method takes it.

    Examples
    --------
    >>> import esteach as es
    >>> y = es.read_series("Month;Sales\nJan-99;1.200,50 €\nFeb-99;1.310,00 €")
    Read Sales: 2 values, monthly, from 1999-01 to 1999-02, with no gaps.
    >>> y.to_list()
    [1200.5, 1310.0]

    A made-up till roll has a row for each sale. `every` adds them up.

    >>> till = '''Date,Paid
    ... 2024-01-01,3
    ... 2024-01-01,5
    ... 2024-01-20,3
    ... 2024-02-09,7
    ... 2024-02-29,3'''
    >>> es.read_series(till, every="month", quiet=True).to_list()
    [11.0, 10.0]
    >>> es.read_series(till, every="month", repeats="count", quiet=True).to_list()
    [3.0, 2.0]
    """
    with progress.on_one_line(sys.stdout) as show:
        reading = read(
            source,
            progress.unseen if quiet else show,
            column=column,
            every=every,
            dates=dates,
            where=where,
            sheet=sheet,
            decimal=decimal,
            dayfirst=dayfirst,
            repeats=repeats,
            blanks=blanks,
            encoding=encoding,
        )
    if reading.notes:
        checks.warn(" ".join(reading.notes))
    if not quiet:
        print(reading.description)
    return reading.series


class Reading(NamedTuple):
    """A series, and what to tell the person whose file it came from."""

    series: pd.Series  # if it was written in percent, its attrs["unit"] is "%"
    description: str  # the line that says what was read
    notes: list[str]  # a sentence for each thing that was mended, assumed or left out


def read(source: Any, show: progress.Show = progress.unseen, **keywords: Any) -> Reading:
    """Do the work of `read_series`, and return its messages unprinted."""
    given = Keywords(**keywords)
    is_frame = file_rows.is_frame(source)
    if is_frame:  # its NaN is a missing value, and no mere empty line
        given = replace(given, blanks=given.blanks or "gap")
    try:
        reading = _read(source, given, show)
    except Ambiguous as question:
        if is_frame:
            question.name_the_call(keywords)
        raise
    except MemoryError:
        raise ValueError(f"There is too little memory for this. {size_limits.CURE}") from None
    if is_frame:
        reading.series.attrs = source.attrs | reading.series.attrs
    return reading


def _read(source: Any, given: Keywords, show: progress.Show) -> Reading:
    values, separator = file_rows.load(source, given.sheet, given.encoding, show)
    if values.size > _MANY_CELLS:
        show("Working out the dates and the values...")
    notes: list[str] = []
    about_rows = ""
    if _is_saved_workbook(values[:_FIRST_ROWS].tolist(), given):
        found = _from_saved_workbook(values.tolist(), given, notes)
        series = found.series
    else:
        table = _table(values, given)
        notes += table.notes
        found = table_series.series_of(table, separator, given, notes)
        series = unfinished_periods.without_today(found.series, notes)
        series = totals.up_to_last_value(series, notes)
        about_rows = _about_rows(table, found, series)

    if isinstance(series.index, pd.PeriodIndex):
        totals.require_even(series.index)
    series, mended = mend(series)
    if found.unit == "%":
        series.attrs["unit"] = "%"
    notes += calendars.closed_days(series.index) + mended
    return Reading(series, _describe(series, found) + about_rows, notes)


def _table(values: np.ndarray, given: Keywords) -> Table:
    """Judge a long list by a sample of its rows, and anything else by all its cells."""
    table = big_tables.table_of(values, given)
    if table:
        return long_tables.narrowed(table, given.where or {})
    size_limits.check_classed(values.size)
    return layouts.table_of(cell_kinds.classed(values), given)


def date_choices(source: Any, **keywords: Any) -> list[str]:
    """List the values that `dates` could take for this source."""
    given = Keywords(**keywords)
    values, _ = file_rows.load(source, given.sheet, given.encoding, progress.unseen)
    first_rows = cell_kinds.classed(values[:_FIRST_ROWS])
    return list(date_columns.date_choices(first_rows).values())


def _is_saved_workbook(rows: list[list[Any]], given: Keywords) -> bool:
    """Is this a workbook that esteach wrote, with nothing asked for but its Actual column?"""
    wants_actual = folded(given.column or "Actual") == "actual"
    return wants_actual and saved_workbooks.heading_row(rows) is not None


def _from_saved_workbook(rows: list[list[Any]], given: Keywords, notes: list[str]) -> Found:
    series = saved_workbooks.series(rows, given.decimal, notes)
    series = totals.up_to_last_value(series, notes=[])  # its spare rows need no note
    if not given.every:
        return Found(series)
    if not isinstance(series.index, pd.PeriodIndex):
        table_series.refuse_to_total_undated(series.index, given)
    calendar = calendars.of_periods(series.index)
    totaled = totals.of_dated_rows(series.to_numpy(), calendar, given, is_long=False, notes=notes)
    return Found(totaled.rename(series.name), combined_by=given.combine_by)


def _about_rows(table: Table, found: Found, series: pd.Series) -> str:
    """Say how many rows were used, if some were not, and which of several columns dated them."""
    used = len(table.body)
    in_all = table.lines_in_all or used
    if found.moments is not None:
        periods = series.index
        used = found.moments.to_series().between(periods[0].start_time, periods[-1].end_time).sum()
    said = ""
    if used < in_all:
        line = "cell" if table.places else table.row_word
        said += f" It uses {used:,} of the {in_all:,} {line}s."
    if len(table.date_choices) > 1:
        name = table.date_choices[table.date_column]
        said += f" The dates are from {table.column_word} {name}."
    return said


def _describe(series: pd.Series, found: Found) -> str:
    """Write the line that says what was read."""
    name = series.name or "one column"
    if found.unit == "%":
        name = f"{name} (in percent)"
    period = dates.unit(series.index)
    how_often = _HOW_OFTEN.get(period, f"{period}ly")
    if not isinstance(series.index, pd.PeriodIndex):
        how_often = "undated"
    values = counted(int(series.count()), "value")
    gaps = counted(int(series.isna().sum()), "gap")
    span = f"from {series.index[0]} to {series.index[-1]}"
    line = f"Read {name}: {values}, {how_often}, {span}, with {gaps}."
    if found.combined_by:
        line += f" Each value is the {_COMBINED[found.combined_by]} of one {period}'s rows."
    return line
