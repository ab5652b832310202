"""Tables whose dates repeat: keep some of the rows, or check that they may be combined.

In a *long table*, each date has a row for each store, item or country. The columns that tell those
rows apart are its *keys*. A till roll repeats its dates too, but no keys account for its rows.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from esteach import checks
from esteach_kit.reading import heading_words
from esteach_kit.reading.ambiguity import Ambiguous
from esteach_kit.reading.cell_kinds import is_wordy, text_of, whole_of
from esteach_kit.reading.columns import Column, almost_numbers, columns_of, likely, matching
from esteach_kit.reading.heading_words import counted, folded
from esteach_kit.reading.keywords import REPEATS, Keywords
from esteach_kit.reading.numbers import looks_numeric
from esteach_kit.reading.table import Different, Table, Where, numbered_together

_LIKE_A_PHONE = re.compile(r"(0|\+)[\d ]{8,}$")  # no amount is written so
_NEARLY_ALL = 0.9
_FEWEST_SERIAL_NUMBERS = 6  # fewer could be quantities that happen to rise
# A key's labels recur. A column with more labels than this, for each row, names single rows.
_MOST_LABELS_A_ROW = 0.7
# Keys account for a table if they tell this share of its rows apart, which allows for a slip ...
_TOLD_APART = 0.99
# ... and if the series that they mark out have, on average, this many rows.
_FEWEST_ROWS_A_SERIES = 1.4
# Customers tell a day's orders apart too, by chance. But each comes on under this share of dates.
_LEAST_SHARE_OF_DATES = 0.05


def narrowed(table: Table, where: Where) -> Table:
    """Keep the file's rows that hold each of `where`'s labels under its heading."""
    for heading, label in where.items():
        columns = columns_of(table)
        key = _column_called(table, columns, heading, label)
        spellings = {text for text in set(key.texts) if folded(text) == folded(label)}
        if not spellings:
            options = [dict(where) | {heading: text} for text in dict.fromkeys(key.texts)]
            raise Ambiguous(f"No row has {label!r} under {heading}.", where=options)

        # Codes are known by how they run through all the rows, so find them before any go.
        coded = with_codes(columns, table.date_numbers())
        codes = {column.index for column in coded if column.role == "code"}
        texts = Different(*pd.factorize(table.values(key.index))).each(text_of)
        table = replace(
            table.only(pd.Index(texts, dtype=object).isin(spellings)),
            codes=frozenset(codes),
            unfiltered=table.unfiltered or table,
            lines_in_all=table.lines_in_all or len(table.body),
            notes=[*table.notes, *_notes_on_near_misses(key, heading, label)],
        )
        if "" in set(key.texts) - spellings and _count_different(table.date_numbers()) == 1:
            raise ValueError(
                f"{label!r} is beside only one date. If a blank under {heading} means the label "
                "above it, fill the labels down, or use a pivot table's Repeat All Item Labels."
            )
    return table


def _column_called(table: Table, columns: Sequence[Column], heading: str, label: Any) -> Column:
    for column in columns:
        if column.is_called(heading):
            return column
    if table.across:
        raise ValueError(f"Time runs across here. To pick a row, give {label!r} as the column.")
    raise ValueError(f"No column is headed {heading!r}. Check its spelling in the file.")


def _notes_on_near_misses(key: Column, heading: str, label: Any) -> list[str]:
    """Name the rows that may belong with those kept: the blank ones, or a likely typing error."""
    wanted = folded(label)
    if not wanted:
        return []
    counts = Counter(key.texts)
    lone = [text for text, count in counts.items() if count == 1]
    alike = [text for text in lone if wanted in folded(text)]
    near = [text for text in alike if folded(text) != wanted]
    notes = []
    if counts[""]:
        notes.append(f"Left out: {counted(counts[''], 'row')} with nothing under {heading}.")
    if near:
        notes.append(f"The one row with {near[0]!r:.40} under {heading} was not taken for {label}.")
    return notes


def with_codes(columns: Sequence[Column], date_numbers: np.ndarray) -> list[Column]:
    """Where dates repeat, whole numbers may name a store or a receipt, and measure nothing.

    Here and below, `date_numbers` has a number for each row, the same where the dates are.
    """
    return [
        replace(column, role="code") if _names_things(column, date_numbers) else column
        for column in columns
    ]


def _names_things(column: Column, date_numbers: np.ndarray) -> bool:
    if column.role != "values" or heading_words.AMOUNT.search(column.title):
        return False
    numbers = [cell for cell in column.cells if cell.is_number]
    if any(_LIKE_A_PHONE.match(cell.text) for cell in numbers):
        return True
    if not numbers or any(cell.whole is None for cell in numbers):
        return False
    if heading_words.THING.fullmatch(column.title):
        return True
    wholes = column.different.each(whole_of)
    wholes = wholes[pd.notna(wholes)].astype(np.int64)
    return _is_serial(wholes) or _is_serial(wholes[::-1]) or _recurs_each_date(wholes, date_numbers)


def _is_serial(wholes: np.ndarray) -> bool:
    """Do these count up as receipts do: never back, and seldom past a number?"""
    steps = np.diff(wholes)
    if _count_different(wholes) < _FEWEST_SERIAL_NUMBERS or steps.min() < 0:
        return False
    return np.sum(steps == 1) >= _NEARLY_ALL * np.sum(steps > 0)


def _recurs_each_date(wholes: np.ndarray, date_numbers: np.ndarray) -> bool:
    """Does each number come once on nearly every date, as a store's number would?"""
    rows = len(date_numbers)
    if len(wholes) < rows:
        return False
    once_a_date = _count_different(date_numbers, pd.factorize(wholes)[0]) == rows
    rows_if_all_came = _count_different(wholes) * _count_different(date_numbers)
    return once_a_date and rows >= _NEARLY_ALL * rows_if_all_came


def _count_different(*columns: np.ndarray) -> int:
    """Count the different rows that these columns of whole numbers make."""
    return int(numbered_together(columns).max()) + 1


def settle(
    columns: Sequence[Column], periods: pd.Index, given: Keywords, every: Sequence[str]
) -> list[Column]:
    """Ask what to do with repeated dates, unless the keywords say and the rows may be combined.

    Return the keys of a long table, or none if the rows are only events. `every` lists the
    periods to offer for those.
    """
    date_numbers, _ = periods.factorize()
    keys = _keys(columns, date_numbers)
    is_long = _account_for_rows(keys, date_numbers)
    values = [column for column in columns if column.role == "values"]
    barriers = [key for key in keys if _bars_combining(key, is_long, columns, given)]
    if len(periods) < _LEAST_SHARE_OF_DATES * _count_series(keys) * periods.nunique():
        is_long = False
    may_combine = given.combine_by and values and not barriers
    if may_combine or given.repeats == "count":
        return keys if is_long else []
    if not values:
        cause = f"The dates repeat, and no column holds amounts to add up.{almost_numbers(columns)}"
        raise Ambiguous(f"{cause} The rows can be counted.", repeats=["count"])

    repeated = periods[periods.duplicated()].unique().sort_values()
    cause = f"More than one value falls in {checks.some(repeated)}."
    options = []
    if keys:
        key = (barriers or keys)[0]
        labels = _labels_with_a_series(key, values, date_numbers, is_long)
        options = [dict(given.where or {}) | {key.name: label} for label in labels]
    if barriers:
        cause += f" The rows differ in {key.name}, and cannot be combined."
        raise Ambiguous(cause, where=options, repeats=[] if options else ["count"])
    if every and not is_long:
        cause += " Total the rows by a period."
        if options:
            cause += f" You may first keep one {key.name}."
        raise Ambiguous(cause, every=every, where=options)
    if not options:
        raise Ambiguous(f"{cause} How should they be combined?", repeats=REPEATS)
    ways = _ways_to_combine(values) if is_long else REPEATS
    cause += f" Keep one {key.name}, or combine the rows." if ways else f" Keep one {key.name}."
    raise Ambiguous(cause, where=options, repeats=ways)


def _bars_combining(key: Column, is_long: bool, columns: Sequence[Column], given: Keywords) -> bool:
    """Rows cannot be combined if they differ in their unit, or if one is the others' total."""
    labels = set(map(text_of, key.different.cells))
    if not heading_words.UNIT.fullmatch(key.title):
        return is_long and any(map(heading_words.EVERYTHING.fullmatch, labels))
    is_currency = "currency" in key.title.lower()
    is_a_shops = is_currency or not is_long  # and not a measure in a table of statistics
    if is_a_shops and len(labels - {""}) < 2:
        return False  # a blank is no second unit: a shop may fill in one line of each order

    if given.column is not None:
        wanted = matching(columns, given.column)
    else:  # if there are several, the caller will be asked which, and that one is then judged
        wanted = likely(summable(columns) if given.combine_by == "sum" else columns)
    for column in wanted:
        if _has_its_own(column, key, columns):
            return False
        # A count of goods is in no currency, and a till's takings are in no unit of weight.
        untouched = heading_words.QUANTITY if is_currency else heading_words.MONEY
        if is_a_shops and untouched.search(column.title):
            return False
    return True


def _has_its_own(column: Column, unit: Column, columns: Sequence[Column]) -> bool:
    """Converted Amount is in Converted Currency, so plain Currency says nothing about it."""
    first_word = re.split(r"[\W_]", column.title)[0]
    names = [f"{first_word}{space}{unit.title}" for space in " _"]
    return any(other.is_called(name) for other in columns for name in names)


def _ways_to_combine(values: Sequence[Column]) -> Sequence[str]:
    """Say how the series of a long table may be combined, going by what they measure."""
    titles = [column.title for column in likely(values)]
    if all(re.search(r"(^|_)value$", title, re.I) for title in titles):
        return ()  # nothing says that these are amounts of one kind
    if all(map(heading_words.RATE_OR_BALANCE.search, titles)):
        return ("mean",)
    return ("sum", "mean")


def _keys(columns: Sequence[Column], date_numbers: np.ndarray) -> list[Column]:
    """Return the columns whose labels tell a date's rows apart, the most telling first."""
    keys = []
    date_count = _count_different(date_numbers)
    for column in columns:
        if column.role == "values" or column.cells[0].date_kind == "clock":
            continue
        labels_recur = len(column.different.cells) < _MOST_LABELS_A_ROW * len(date_numbers)
        if labels_recur and _rows_told_apart([column], date_numbers) > date_count:
            keys.append(column)
    keys.sort(key=lambda key: _rows_told_apart([key], date_numbers), reverse=True)

    names = [key for key in keys if is_wordy(key.cells)]
    if _account_for_rows(names, date_numbers) or not _account_for_rows(keys, date_numbers):
        keys.sort(key=lambda key: not is_wordy(key.cells))  # names first, if they do as well
    return keys


def _rows_told_apart(keys: Sequence[Column], date_numbers: np.ndarray) -> int:
    """Count the different pairings of a date with the keys' labels."""
    return _count_different(date_numbers, *(key.different.numbers for key in keys))


def _count_series(keys: Sequence[Column]) -> int:
    return _count_different(*(key.different.numbers for key in keys)) if keys else 0


def _account_for_rows(keys: Sequence[Column], date_numbers: np.ndarray) -> bool:
    """Do these keys split the table into series, with one row to a date in each?"""
    enough_rows = _TOLD_APART * len(date_numbers)
    if enough_rows < _FEWEST_ROWS_A_SERIES * _count_series(keys):
        return False
    return _rows_told_apart(keys, date_numbers) >= enough_rows


def _labels_with_a_series(
    key: Column, values: Sequence[Column], date_numbers: np.ndarray, is_long: bool
) -> list[str]:
    """List the key's labels that have values on enough dates to make a series."""
    has_value = np.any([column.different.each(looks_numeric) for column in values], axis=0)
    is_offered = has_value.astype(bool) & (is_long | (key.texts != ""))
    dates = pd.Series(date_numbers[is_offered]).groupby(key.texts[is_offered], sort=False).nunique()
    fewest = 2 if is_long else max(2, _count_different(date_numbers) / 2)
    return dates.index[dates >= fewest].to_list()


def summable(columns: Sequence[Column]) -> list[Column]:
    """Leave out rates, balances and the like, unless there is nothing else to add up."""
    amounts = [
        column for column in columns if not heading_words.RATE_OR_BALANCE.search(column.title)
    ]
    return amounts if any(column.role == "values" for column in amounts) else list(columns)


def notes_on_combining(rows: pd.Series, keys: Sequence[Column], given: Keywords) -> list[str]:
    """Name the series of a long table that are combined, and any period that lacks some."""
    if not keys:
        return []
    over = " and ".join(map(_with_labels, keys[:2]))
    notes = [f"Each period's {given.combine_by} is taken over {over}."]
    counts = rows.dropna().groupby(level=0).count()
    usual = counts.mode().max()
    unusual = counts[counts != usual].iloc[::-1]  # the latest matter most
    if len(unusual):
        others = checks.some([f"{period} has {count}" for period, count in unusual.items()])
        notes.append(f"Most periods have {counted(usual, 'row')} with a value, but {others}.")
    return notes


def _with_labels(key: Column) -> str:
    """Write "Store (North, South)"."""
    labels = [text or "blank" for text in dict.fromkeys(key.texts)]
    return f"{key.name} ({checks.some(labels)})"
