"""Account for the values that lie beside no date, so that none is lost in silence."""

import re
from collections.abc import Iterator

import numpy as np

from esteach_kit.reading.ambiguity import Ambiguous
from esteach_kit.reading.cell_kinds import filled, is_total
from esteach_kit.reading.heading_words import is_date_heading
from esteach_kit.reading.table import Table


def account(table: Table, column: int | None) -> list[str]:
    """Refuse an undated value amid the dated ones, and write a note on any other.

    `column` holds the values. It is None if whole lines are being counted.
    """
    if not table.date_columns:
        return []
    lost = list(_undated_values(table, column))
    kinds = set()
    for row in lost:
        kind = table.grid[row][table.date_column].date_kind
        is_amid = table.body[0] < row < table.body[-1]
        if column is not None and is_amid and not kind:
            raise _refusal(table, row)
        kinds.add(kind)
    if kinds <= {"year", "quarter"} and not table.is_yearly:
        how_often = " and ".join(f"{kind}ly" for kind in sorted(kinds, reverse=True))
        return table.left_out(lost, f"holding {how_often} figures")
    return table.left_out(lost, "having no date like the others")


def _undated_values(table: Table, column: int | None) -> Iterator[int]:
    """Yield the undated lines that have values, less totals and repeated headings."""
    first = table.body[0]
    heading_rows = [row for row in range(first) if _is_heading(table, row, column)]
    if column is None:
        may_be_lost = np.arange(len(table.grid)) < table.body[-1]  # what follows is a footnote
    else:
        may_be_lost = table.values(column) != ""
    may_be_lost[: max(heading_rows, default=-1) + 1] = False
    may_be_lost[table.rows] = False

    heading_texts = [{cell.text for cell in line} for line in table.header]
    for row in np.flatnonzero(may_be_lost).tolist():
        line = table.grid[row]
        texts = {cell.text for cell in filled(line)}
        has_value = bool(texts) if column is None else line[column].is_number
        repeats_a_heading = row > first and any(texts <= heading for heading in heading_texts)
        if has_value and not repeats_a_heading and not is_total(line):
            yield row


def _is_heading(table: Table, row: int, column: int | None) -> bool:
    """Is this line above the data a heading? It may hold numbers, such as 2023 beside Date."""
    if column is None or table.grid[row][column].is_label:
        return True
    corner = table.grid[row][table.date_column].text
    if table.across and re.fullmatch(r"\D+", corner):  # such as a column of latitudes
        return True
    return is_date_heading(corner)


def _refusal(table: Table, row: int) -> ValueError:
    """Say what is wrong with a line's date. If another column does date it, offer that column."""
    line = table.grid[row]
    label = " ".join(line[column].text for column in table.date_columns).strip()
    fault = f"{label!r:.40} cannot be read as a date" if label else "no date"
    cause = f"{table.line(row)} has a value, but {fault}"
    others = [name for column, name in table.date_choices.items() if line[column].date_kind]
    if others and not table.across:
        used = table.date_choices[table.date_column]
        return Ambiguous(f"{cause} in column {used}. Correct it, or use other dates.", dates=others)
    return ValueError(f"{cause}. Correct it, or remove it.")
