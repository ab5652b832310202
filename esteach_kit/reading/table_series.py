"""From a table to its series: pick the column, read its numbers, and give each its period."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from esteach_kit.reading import (
    calendars,
    columns,
    date_labels,
    heading_words,
    long_tables,
    numbers,
    totals,
    undated_rows,
    undated_tables,
)
from esteach_kit.reading.ambiguity import Ambiguous
from esteach_kit.reading.calendars import Calendar
from esteach_kit.reading.columns import Column
from esteach_kit.reading.keywords import Keywords
from esteach_kit.reading.table import Table, first_places

# So many rows and columns are enough to show which decimal mark the rest of a file uses.
_CLUES = 200


@dataclass(frozen=True)
class Found:
    """A series that has yet to be checked, and how it was made."""

    series: pd.Series
    unit: str = ""  # what was written beside each number, such as $ or %
    combined_by: str | None = None
    moments: pd.DatetimeIndex | None = None  # of the rows that were combined


def series_of(table: Table, separator: str, given: Keywords, notes: list[str]) -> Found:
    """Return one value for each period, and add to `notes` whatever was left out or assumed."""
    if table.dates:
        found = columns.columns_of(table)
        calendar = calendars.of_table(table, given, notes)
        periods = calendar.periods
        if calendar.cut_at_new_year:  # a week's two parts are no repeat, and are joined below
            periods = calendar.moments.to_period("D")
    else:
        table = undated_tables.with_blank_rows(table, given.blanks)
        found = columns.columns_of(table)
        calendar = None
        periods = undated_tables.periods(table, found, notes)
        refuse_to_total_undated(periods, given)
    try:
        column, keys = _choose(table, found, periods, given, calendar)
    except Ambiguous as question:
        if not (given.every or question.answers.get("where")):
            # No answer would change the dates, so judge them first.
            totals.require_even(calendar.periods if calendar else periods)
        if unread := _unread_seasons(table):
            cause = f"{question.cause} To date the rows by {unread[0]} too, write it as 1, 2, 3."
            raise Ambiguous(cause, **question.answers) from None
        raise
    if calendar and calendar.cut_at_new_year:
        given = replace(given, every=given.every or "week")

    notes += undated_rows.account(table, column.index if column else None)
    if column is None:
        rows, unit = pd.Series(1.0, periods, name="Count"), ""
    else:
        values, unit, said = _numbers(table, column.index, separator, given.decimal)
        rows = pd.Series(values, periods, name=column.title or None)
        if not unit and heading_words.PERCENT.search(column.title):
            unit = "%"
        notes += said + long_tables.notes_on_combining(rows, keys, given)
        notes += _note_on_a_namesake(column, found, given.column)

    if not (given.every or periods.has_duplicates or given.repeats == "count"):
        return Found(totals.up_to_last_value(_in_order(table, rows, notes), notes), unit)
    if calendar is None:
        series = totals.of_numbered_rows(rows, given, notes)
        return Found(series.rename(rows.name), unit, given.combine_by)
    series = totals.of_dated_rows(np.array(rows), calendar, given, bool(keys), notes)
    is_unchanged = np.array_equal(series.dropna(), rows.dropna().sort_index())
    if given.repeats is None and not is_unchanged:
        notes += _note_on_summing_a_rate(rows, unit)
    return Found(series.rename(rows.name), unit, given.combine_by, calendar.moments)


def _unread_seasons(table: Table) -> list[str]:
    """List the headings such as Week, if the dates that were read are only years."""
    texts = [cell.text for line in table.header for cell in line]
    seasons = list(filter(heading_words.SEASON.fullmatch, texts))
    return seasons if table.dates and table.is_yearly else []


def _note_on_a_namesake(column: Column, found: list[Column], wanted: str | int | None) -> list[str]:
    """Where stores 1, 2 and 3 head the columns, the second column is not the one headed 2."""
    names = [other.name for other in found if other.is_called(wanted)]
    if wanted is None or not names or column.is_called(wanted):
        return []
    return [f"{wanted} was taken to mean {column.name}. For the heading, give {names[0]!r}."]


def _note_on_summing_a_rate(rows: pd.Series, unit: str) -> list[str]:
    """Warn where `every` has added up what looks like a rate or a balance."""
    name = str(rows.name or "The column")
    is_named_so = heading_words.RATE_OR_BALANCE.search(name) or heading_words.STOCK.search(name)
    are_shares = rows.dropna().between(0, 1).all() and rows.nunique() > 2
    if not (is_named_so or are_shares or unit == "%"):
        return []
    return [
        f"{name} looks like a rate or a balance, and a sum of those means nothing. "
        'Use repeats="mean" for its average, or repeats="last" for its latest value.'
    ]


def refuse_to_total_undated(periods: pd.Index, given: Keywords) -> None:
    """Rows with no dates cannot be put into months, nor counted unless their numbers repeat."""
    if given.every:
        raise ValueError(
            f"No dates were found, so the rows cannot be totaled by {given.every}. "
            "Put a whole date beside each value, or read the file without every."
        )
    if given.repeats == "count" and not periods.has_duplicates:
        raise ValueError("No dates were found, so there are no periods to count the rows of.")


def _choose(
    table: Table, found: list[Column], periods: pd.Index, given: Keywords, calendar: Calendar | None
) -> tuple[Column | None, list[Column]]:
    """Return the column of values, or None to count the rows, and a long table's keys. Or ask."""
    keys = []
    is_combining = periods.has_duplicates or given.every
    if periods.has_duplicates:
        found = long_tables.with_codes(found, periods.factorize()[0])
        every = totals.for_a_record(calendar) if calendar and not given.combine_by else []
        keys = long_tables.settle(found, periods, given, every)
    if given.repeats == "count":
        return None, keys
    if is_combining and given.combine_by == "sum" and given.column is None:
        found = long_tables.summable(found)
    column = columns.pick(table, found, given.column)
    if is_combining and column.role == "code":
        raise Ambiguous(f"{column.name} holds codes, which cannot be combined.", repeats=["count"])
    return column, keys


def _numbers(table: Table, column: int, separator: str, decimal: str | None) -> numbers.Parsed:
    """Read one column's numbers, with the rest of the table as clues to the decimal mark."""
    if separator != "," and any(map(date_labels.is_continental, table.dates.values())):
        separator = ";"  # these dates hint at a decimal comma, as that separator does
    lines = [table.grid[row] for row in table.body[:_CLUES]]
    beside = [line[other].value for line in lines for other in table.free[:_CLUES]]
    same_column = (table.unfiltered or table).different(column).cells.tolist()
    clues = numbers.Clues(separator, beside, same_column)
    places, different = table.different(column)
    first_rows = table.rows[first_places(places)]

    def place(index: int) -> str:
        return table.place(first_rows[index], column)

    parsed = numbers.parse(different.tolist(), place, decimal, clues)
    return parsed._replace(values=parsed.values[places])


def _in_order(table: Table, rows: pd.Series, notes: list[str]) -> pd.Series:
    """Put the oldest value first. Any other disorder is sorted later, with a note."""
    if isinstance(rows.index, pd.RangeIndex):
        return undated_tables.without_sum(table, rows, notes)
    if rows.index.is_monotonic_decreasing or not table.dates:
        return rows.sort_index()
    return rows
