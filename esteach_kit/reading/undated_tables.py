"""Values with no dates. Dropping or adding a row would shift the seasons, so none goes unsaid."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from esteach_kit.reading.ambiguity import Ambiguous
from esteach_kit.reading.cell_kinds import Cell, Grid, Line, filled, is_total, numbers_in, turned
from esteach_kit.reading.columns import Column, row_numbers
from esteach_kit.reading.date_labels import YEARS
from esteach_kit.reading.heading_words import is_date_heading
from esteach_kit.reading.table import Table, header_of, headings

NO_NUMBERS = "No numbers were found. Give a column of values, with or without dates."
_NUMBERED_PERIOD = re.compile(
    r"(period|quarter|qtr|month|week|wk|day|year|d_|w)[ _-]?\d+"  # Week 7
    r"|(.*\D)?(19|20)\d\d(\D.*)?",  # anything with a year in it
    re.I,
)
_MISTYPED_FIRST = re.compile(r"\d[\d.,]*\S{0,3}")  # such as 12O, but not a title with a number
_MISTYPED_LAST = re.compile(r"\W?\d.*")  # such as 150 (est)
_ROWS_SEARCHED = 20  # for labels that count time
_COLUMNS_SEARCHED = 3
_ANY_NUMBER = "9"  # in the shape of a label


def counts_time(line: Line) -> bool:
    """Do these labels run Jan, Feb or Week 1, Week 2, or 45, 46 after a word such as Week?"""
    cells = filled(line)
    for place, cell in enumerate(cells):
        if is_date_heading(cell.text) and _count_on(cells[place + 1 : place + 4]):
            return True
    return sum(map(_names_a_period, cells)) > max(2, len(cells) / 2)


def _count_on(cells: Line) -> bool:
    """Do these begin at 1, or run 45, 46, 47 or 52, 1, 2? Years do not count."""
    numbers = [cell.whole or 0 for cell in cells]
    if numbers[:1] == [1]:
        return True
    if len(numbers) < 3 or not all(number in range(1, YEARS.start) for number in numbers):
        return False
    return all(later in (1, earlier + 1) for earlier, later in pairwise(numbers))


def _names_a_period(cell: Cell) -> bool:
    if not cell.is_label:
        return False
    return cell.date_kind == "season" or bool(_NUMBERED_PERIOD.fullmatch(cell.text))


def find(grid: Grid) -> Table:
    """Return all the lines that could hold the series, whichever way it runs."""
    sideways = turned(grid)
    time_runs_across = any(map(counts_time, grid[:_ROWS_SEARCHED]))
    time_runs_down = any(map(counts_time, sideways[:_COLUMNS_SEARCHED]))
    is_one_row = len(_rows_with_numbers(grid)) == 1 and len(sideways) > 1
    across = is_one_row or (time_runs_across and not time_runs_down)
    if across:
        grid = sideways
    body = _rows_of_values(grid)
    return Table(grid, header_of(grid, body[0]), body, across=across)


def _rows_with_numbers(grid: Grid) -> list[int]:
    return [row for row, line in enumerate(grid) if numbers_in(line)]


def _rows_of_values(grid: Grid) -> list[int]:
    """List the rows from the first value to the last, less empty ones, totals and headings."""
    numeric = [row for row in _rows_with_numbers(grid) if not is_total(grid[row])]
    if not numeric:
        raise ValueError(NO_NUMBERS)
    first = numeric[0]
    if _begins_with_year_heading(grid, numeric):
        first += 1
    while first and any(cell.is_missing for cell in filled(grid[first - 1])):
        first -= 1  # a mark such as #N/A holds its period's place

    heading_lines = [line for line in header_of(grid, numeric[0]) if not numbers_in(line)]
    rows = []
    for row in range(first, _last_value(grid, numeric) + 1):
        line = grid[row]
        repeats_a_heading = row > numeric[0] and line in heading_lines
        if filled(line) and not is_total(line) and not repeats_a_heading:
            rows.append(row)
    return rows


def _last_value(grid: Grid, numeric: list[int]) -> int:
    """Find where the values end. A bare "Total" in the lower half announces the number under it."""
    first, last = numeric[0], numeric[-1]
    for row in range(first, last):
        if not numbers_in(grid[row]) and is_total(grid[row]):
            return row - 1 if row > (first + last) / 2 else last
    return last


def _begins_with_year_heading(grid: Grid, numeric: list[int]) -> bool:
    """Is the first number a year, at the very top of a column that is nowhere near it?"""
    top = numeric[0]
    cells = filled(grid[top])
    has_heading = top > 0 and filled(grid[top - 1])
    if len(numeric) < 4 or has_heading or len(cells) > 1 or cells[0].date_kind != "year":
        return False
    column = grid[top].index(cells[0])
    whole_parts = [re.sub(r"[.,]\d{1,2}$|\D", "", grid[row][column].text) for row in numeric[1:]]
    return all(len(digits) != 4 for digits in whole_parts)


def trimmed(table: Table) -> Table:
    """Keep the rows that are labeled alike. Any other that might have been a value gets a note."""
    body = _labeled_alike(table)
    notes = table.left_out(_possible_values(table.grid, body), "being unlike the other values")
    return replace(table, header=header_of(table.grid, body[0]), body=body, notes=notes)


def _possible_values(grid: Grid, body: list[int]) -> list[int]:
    """List the rows outside `body` that a person might have meant as values."""
    numeric = _rows_with_numbers(grid)
    rows = set(numeric) - set(body)
    below = [row for row in rows if row >= body[-1]]
    rows -= {row for row in below if is_total(grid[row])}
    if any(is_date_heading(cell.text) for cell in grid[numeric[0]]):
        rows.discard(numeric[0])  # such as Week, 2023

    for row, mistyped in ((body[0] - 1, _MISTYPED_FIRST), (body[-1] + 1, _MISTYPED_LAST)):
        is_words = row in range(len(grid)) and row not in numeric
        if is_words and any(mistyped.fullmatch(cell.text) for cell in grid[row]):
            rows.add(row)
    return sorted(rows)


def _labeled_alike(table: Table) -> list[int]:
    """If most rows are labeled Jan, Feb or 1, 2 or Week 1, Week 2, keep those alone."""
    grid, body = table.grid, table.body
    in_use = [column for column in table.free if len(filled(table.cells(column))) * 2 > len(body)]
    if len(in_use) < 2:
        return body
    label_column = in_use[0]
    shapes = {row: _shape(grid[row][label_column]) for row in body}
    [(usual, count)] = Counter(shapes.values()).most_common(1)
    if not usual or count * 2 <= len(body):
        return body

    alike = [row for row in body if shapes[row] == usual]
    among_them = [row for row in body if row in range(alike[0], alike[-1])]
    # A quarter among months is a subtotal. Any other label is mistyped, and holds its place.
    mistyped = [row for row in among_them if shapes[row] not in (usual, "quarter")]
    if usual == _ANY_NUMBER:
        labels = [grid[row][label_column].whole for row in alike]
        if not row_numbers(labels, headings(header_of(grid, alike[0]), label_column)):
            return body  # they are values, and no labels
        if mistyped:
            place = table.place(mistyped[0], label_column)
            raise ValueError(f"{place} has no period number. Add it, or remove its value.")
    return sorted(alike + mistyped)


def _shape(label: Cell) -> str:
    """Tell what kind of label this is: "month", "quarter", "week 9" for Week 12, or "" for text."""
    if label.date_kind == "season":
        return "month" if "month" in label.parts else "quarter"
    if label.is_number:
        return _ANY_NUMBER
    shape = re.sub(r"\d+", _ANY_NUMBER, label.text.lower())
    return shape if _ANY_NUMBER in shape else ""


def with_blank_rows(table: Table, blanks: str | None) -> Table:
    """In a lone column, an empty row may be a missing value, and dropping it shifts the seasons."""
    grid, body = table.grid, table.body
    if any(len(filled(grid[row])) > 1 for row in body):
        return table
    empty = [row for row in range(body[0], body[-1]) if not filled(grid[row])]
    if blanks == "gap":
        return replace(table, body=sorted(body + empty))
    if empty and blanks is None and not _is_double_spaced(body, empty):
        cause = f"{table.line(empty[0])} is empty, and with no dates it may or may not be a gap."
        raise Ambiguous(cause, blanks=("gap", "skip"))
    return table


def _is_double_spaced(body: list[int], empty: list[int]) -> bool:
    """Does an empty row come before every value but the first?"""
    return len(empty) > 1 and [row + 1 for row in empty] == body[1:]


def periods(table: Table, columns: Sequence[Column], notes: list[str]) -> pd.Index:
    """Return the rows' period numbers if they have any, or else count the rows from 0."""
    last_numeric = max((column.index for column in columns if column.role != "label"), default=0)
    to_the_left = [column for column in columns if column.index < last_numeric]
    for column in to_the_left:
        numbers = row_numbers([cell.whole for cell in column.cells], column.headings)
        if numbers and not _are_seasons(numbers, to_the_left):
            in_order = sorted(numbers) in (numbers, numbers[::-1])
            if not in_order and len(set(numbers)) == len(numbers):
                notes.append("The period numbers were out of order, and have been sorted.")
            return pd.Index(numbers)

    for column in to_the_left:
        labels = filled(column.cells)
        if column.role != "values" and len(labels) * 2 > len(table.body):
            notes.append(
                f"Labels such as {labels[0].text!r:.40} are not whole dates, "
                f"so the {table.row_word}s are taken in order."
            )
            break
    return pd.RangeIndex(len(table.body))


def _are_seasons(numbers: list[int], columns: Sequence[Column]) -> bool:
    """Numbers that start over at 1 are seasons, unless a label such as a store's changes then."""
    restarts = [later for earlier, later in pairwise(numbers) if later != earlier + 1]
    if set(restarts) != {1} or numbers == [2, 1]:  # which is two periods, the newer first
        return False
    for column in columns:
        names_things = column.role == "label" and not is_date_heading(column.title)
        one_for_each_run = len(set(column.texts)) == len(restarts) + 1
        if names_things and one_for_each_run and not counts_time(column.cells):
            return False
    return True


def without_sum(table: Table, series: pd.Series, notes: list[str]) -> pd.Series:
    """Drop a bare sum from the foot of unnumbered values, and any mean under it."""
    values = series.to_list()
    if len(values) > 2 and values[0] in YEARS and set(np.diff(values)) in ({1}, {-1}):
        raise ValueError("The only numbers are years. Put the values in a column beside them.")
    for count in (len(values) - 1, len(values) - 2):
        if count > 2 and _sum_up(values[count:], series.iloc[:count]):
            notes += table.left_out(table.body[count:], "summing up the rows above")
            return series.iloc[:count]
    return series


def _sum_up(foot: list[float], above: pd.Series) -> bool:
    """Is `foot` the sum of the values above, and perhaps then their rounded mean?"""
    total, *means = foot
    is_their_sum = total != 0 and math.isclose(total, above.sum())
    return is_their_sum and all(math.isclose(mean, above.mean(), rel_tol=0.01) for mean in means)
