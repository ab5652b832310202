"""Class and name a table's columns, and pick the one that holds the values."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from esteach_kit.reading import heading_words
from esteach_kit.reading.ambiguity import Ambiguous
from esteach_kit.reading.cell_kinds import Cell, Line, filled, is_wordy, text_of, whole_of
from esteach_kit.reading.date_labels import recognize
from esteach_kit.reading.heading_words import folded, is_date_heading
from esteach_kit.reading.table import Different, Table, headings

_ABBREVIATED = re.compile(r"\W?\d[\d.,]* ?(k|m|mn|b|bn)", re.I)  # such as 1.2M
_WITH_A_WORD = re.compile(r"\W?\d[\d.,]* ?[a-z]+", re.I)  # such as 12.50 DR or 3 kg


@dataclass(frozen=True)
class Column:
    """One column of a table, other than its dates."""

    index: int
    cells: Line  # of a big table, only a sample
    headings: list[str]  # all that is written over it
    title: str  # the best of that, which becomes the series' name
    name: str  # as it is offered: unlike the title, this tells it from every other
    role: str  # "values", "label", or "code" for numbers that name or count the rows
    different: Different  # all its cells

    @cached_property
    def texts(self) -> np.ndarray:
        """The cell of every line, as it is written."""
        return self.different.each(text_of)

    def is_called(self, name: object) -> bool:
        """Is `name` written anywhere over it?"""
        return folded(name) in map(folded, [self.name, self.title, *self.headings])


def columns_of(table: Table) -> list[Column]:
    """Return the columns other than the dates."""
    titles = _titles(table)
    uses = Counter(map(folded, titles.values()))
    found = []
    for index, title in titles.items():
        cells = table.cells(index)
        over = headings(table.header, index)
        is_unique = uses[folded(title)] == 1
        # A title that is a year could be mistaken for the column's number.
        if title and is_unique and not recognize(title).parts.get("year"):
            name = title
        elif over:
            name = f"{title or over[-1]} ({table.column_word} {index + 1})"
        else:
            first = next((cell.text for cell in cells if not cell.is_missing), "")
            name = f"{table.column_word.capitalize()} {index + 1}, starting {first:.20}"
        role = _role(table, index, cells)
        found.append(Column(index, cells, over, title, name, role, table.different(index)))
    return found


class _Merit(NamedTuple):
    """How well a line of headings names the columns. Lines are compared field by field."""

    has_words: bool
    different_texts: int
    heads_the_dates: bool


def _titles(table: Table) -> dict[int, str]:
    """Title the columns by the header line that best tells them apart, then by more if need be."""
    likeliest_first = table.header if table.date_columns else table.header[::-1]
    titles = dict.fromkeys(table.free, "")
    for line in sorted(likeliest_first, key=lambda line: _merit(table, line), reverse=True):
        uses = Counter(titles.values())
        longer = dict(titles)
        for index, title in titles.items():
            if not title or uses[title] > 1:
                longer[index] = _joined(title, line[index])
        if _count_different(longer) > _count_different(titles):
            titles = longer
    return titles


def _merit(table: Table, line: Line) -> _Merit:
    cells = filled([line[index] for index in table.free])
    heads_most_columns = len(cells) * 2 > max(len(table.free), 2)
    over_the_dates = line[table.date_column]
    return _Merit(
        has_words=heads_most_columns and is_wordy(cells),
        different_texts=len({cell.text for cell in cells if not cell.is_number}),
        heads_the_dates=is_date_heading(over_the_dates.text),
    )


def _count_different(titles: dict[int, str]) -> int:
    return len(set(titles.values()) - {""})


def _joined(title: str, cell: Cell) -> str:
    text = "" if cell.is_number else "".join(filter(str.isprintable, cell.text))
    return ", ".join(filter(None, (title, text)))


def _role(table: Table, index: int, cells: Line) -> str:
    if index in table.codes:
        return "code"
    known = [cell for cell in cells if not cell.is_missing]
    numbers = sum(cell.is_number or bool(_ABBREVIATED.fullmatch(cell.text)) for cell in known)
    # Under a heading, a few numbers are enough: the rest may be typing errors, to be named.
    least_share = 0.25 if headings(table.header, index) else 0.5
    if not numbers or numbers < least_share * len(known):
        return "label"
    if table.across:  # only a row such as Week, 45, 46 is no series
        numbers_periods = any(map(is_date_heading, headings(table.header, index)))
        return "code" if numbers_periods and not table.dates else "values"
    return "code" if _holds_codes(table, index, cells) else "values"


def _holds_codes(table: Table, index: int, cells: Line) -> bool:
    """Do this column's numbers name, place or count the rows, and measure nothing?"""
    over = headings(table.header, index)
    heading = over[-1] if over else ""
    if heading_words.PLACE.fullmatch(heading):
        return True

    numbers = [cell for cell in cells if cell.is_number]
    all_whole = all(cell.whole is not None for cell in numbers)
    has_fractions = any(re.search(r"[.,]", cell.text) for cell in numbers if cell.whole is None)
    if not has_fractions and heading_words.CODE.fullmatch(heading):  # 84029R is no sum in rand
        return True
    # pandas and R write their row numbers first, with no heading.
    is_row_names = table.dates and table.header and index == 0 and not over
    if all_whole and is_row_names:
        return True

    is_last = index == table.free[-1]
    may_count = not table.dates or any(cell.whole in (0, 1) for cell in cells)
    if all_whole and may_count and not is_last:
        wholes = table.different(index).each(whole_of)
        if row_numbers(wholes.tolist(), [] if table.dates else over):
            return True
    texts = [cell.text for cell in cells if not cell.is_missing]
    return is_date_heading(heading) and sorted(texts) in (texts, texts[::-1])


def row_numbers(wholes: list[int | None], over: list[str]) -> list[int]:
    """Return a column's whole numbers if they only number the rows or the periods."""
    numbers = [whole for whole in wholes if whole is not None]
    if len(numbers) < max(len(wholes), 2):
        return []
    steps = {later - earlier for earlier, later in pairwise(numbers)}
    counts_from_the_start = steps in ({1}, {-1}) and min(numbers) <= 1
    is_headed_as_time = any(is_date_heading(text) or text.lower() == "t" for text in over)
    return numbers if is_headed_as_time or counts_from_the_start else []


def likely(columns: Sequence[Column]) -> list[Column]:
    """Return the columns worth offering. Codes and constants are a last resort."""
    numeric = [column for column in columns if column.role != "label"]
    values = [column for column in numeric if column.role == "values"]
    offered = values or numeric
    return list(filter(_may_vary, offered)) or offered


def _may_vary(column: Column) -> bool:
    """Two or three equal values may be chance. More make a constant."""
    texts = [cell.text for cell in column.cells if not cell.is_missing]
    return len(set(texts)) > 1 or len(texts) in (2, 3)


def matching(columns: Sequence[Column], wanted: str | int) -> list[Column]:
    """Return the columns of numbers that `wanted` names, or else numbers from 1."""
    numeric = [column for column in columns if column.role != "label"]
    by_name = [column for column in numeric if folded(column.name) == folded(wanted)]
    by_number = [column for column in numeric if str(column.index + 1) == folded(wanted)]
    by_any_heading = [column for column in numeric if column.is_called(wanted)]
    return by_name or by_number or by_any_heading


def pick(table: Table, columns: Sequence[Column], wanted: str | int | None) -> Column:
    """Return the column of values, or ask which it is."""
    offered = likely(columns)
    if not offered:
        cure = "Put dates in one column and values in the next, or values alone, one to a line."
        raise ValueError(f"No column of numbers was found.{almost_numbers(columns)} {cure}")
    if wanted is None:
        found = offered
        cause = f"Several {table.column_word}s hold numbers."
        is_year = [cell.date_kind == "year" for line in table.header for cell in line]
        if not table.dates and sum(is_year) == len(found):
            cause += " Years make one series if their seasons are written Jan, Feb or Q1, Q2."
    else:
        found = matching(columns, wanted)
        cause = f"No single {table.column_word} of numbers is called {wanted!r}."
        cause += almost_numbers([column for column in columns if column.is_called(wanted)])
    if len(found) == 1:
        return found[0]
    raise Ambiguous(cause, column=[column.name for column in found or offered])


def almost_numbers(columns: Sequence[Column]) -> str:
    """Write a sentence to add to a refusal, if only a word keeps a column from being numbers."""
    for column in columns:
        text = column.cells[0].text
        if column.role == "label" and _WITH_A_WORD.fullmatch(text):
            return f" To use {column.name}, write cells such as {text!r:.40} as signed numbers."
    return ""


def one_of(tables: list[Table], wanted: str | int | None) -> Table:
    """Where time could run down or across, let the name of a column or a row decide."""
    if len(tables) == 1:
        return tables[0]
    names = []
    for table in tables:
        columns = columns_of(table)
        if wanted is not None and matching(columns, wanted):
            return table
        names += [column.name for column in likely(columns)]
    if names:
        raise Ambiguous("Dates run both down and across. Which column or row is it?", column=names)
    return tables[0]
