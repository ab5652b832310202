"""Several tables on one sheet, one under another or side by side: keep one of them."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from esteach_kit.reading.ambiguity import Ambiguous
from esteach_kit.reading.cell_kinds import Grid, Line, filled, numbers_in, turned
from esteach_kit.reading.heading_words import folded, is_date_heading
from esteach_kit.reading.keywords import Keywords
from esteach_kit.reading.table import Table, Where, headings

_LINES_OF_HEADING = 3  # the most that are looked at, over each table


@dataclass(frozen=True)
class _Block:
    """One of the tables that lie one under another."""

    name: str  # as where={"Block": name} asks for it
    rows: range  # from its title to the next block's
    body: list[int]
    header: Grid


def is_one(table: Table, given: Keywords) -> bool:
    """Is there nothing here for `one_table` to choose between?"""
    return len(_blocks(table, given)) == 1


def one_table(table: Table, given: Keywords) -> tuple[Table, Where]:
    """Of tables that lie one under another, keep the one that `where` names, or ask for it.

    Return it, and what is left of `where`.
    """
    where = given.where or {}
    rest = {heading: label for heading, label in where.items() if folded(heading) != "block"}
    wanted = [folded(label) for heading, label in where.items() if heading not in rest]
    blocks = _blocks(table, given)
    if len(blocks) == 1:
        return table, where
    for block in blocks:
        if folded(block.name) in wanted:
            kept = table.only(np.isin(range(len(table.grid)), block.rows))
            body = [row for row in kept.body if row >= block.body[0]]
            return replace(kept, header=block.header, body=body), rest

    offered = [block for block in blocks if len(block.body) > 1]
    if not table.dates:
        over_time = [block for block in offered if _names_time(block.header)]
        offered = over_time or offered
        if len(offered) == 1:  # the others are summaries
            rows = range(offered[0].body[0], offered[0].body[-1] + 1)
            return replace(table, body=[row for row in table.body if row in rows]), where
    cause = f"{table.line(blocks[1].rows.start)} begins a second table."
    if not offered:
        raise ValueError(f"{cause} Keep one table in the file.")
    raise Ambiguous(cause, where=[rest | {"Block": block.name} for block in offered])


def _blocks(table: Table, given: Keywords) -> list[_Block]:
    if table.dates:
        _refuse_moved_dates(table)
    names_a_block = "block" in map(folded, given.where or {})
    may_repeat = bool(given.repeats and table.dates and not names_a_block)
    bodies = _bodies_by_top(table, may_repeat)
    tops = [*bodies, len(table.grid)]
    return [_block(table, range(top, end), bodies[top]) for top, end in pairwise(tops)]


def _refuse_moved_dates(table: Table) -> None:
    """Two exports, pasted together with their dates in different columns, would be read as one."""
    over_the_dates: dict[frozenset[str], str] = {}
    for line in table.grid:
        cell = line[table.date_column]
        if cell.is_label and not cell.date_kind:
            texts = [other.text for other in filled(line)]
            if over_the_dates.setdefault(frozenset(texts), cell.text) != cell.text:
                raise ValueError(
                    f"The headings come again in another order: {', '.join(texts):.60}. "
                    f"Put the {table.column_word}s in one order throughout."
                )


def _block(table: Table, rows: range, body: list[int]) -> _Block:
    above = [line for line in table.grid[rows.start : body[0]] if filled(line)]
    above = above[-_LINES_OF_HEADING:]
    titles = [line for line in above if len(filled(line)) == 1]
    title = "Untitled"
    if above:
        title_line = titles[-1] if titles else above[-1]
        title = ", ".join(cell.text for cell in filled(title_line))
    name = f"{title:.40} (from {table.line(body[0]).lower()})"
    header = [line for line in above if _heads(line, table.grid[body[0]])]
    return _Block(name, rows, body, header or table.header)


def _bodies_by_top(table: Table, may_repeat: bool) -> dict[int, list[int]]:
    """Give each table's top row, and its rows of data.

    A table begins after a break in the data, if it has new headings or its rows start over.
    """
    grid = table.grid
    data = table.body if table.dates else _with_numbers(table)
    breaks = sum(later - earlier > 1 for earlier, later in pairwise(data))
    if breaks * 2 > len(data):
        return {0: data}  # a line of flags follows each line of values

    bodies: dict[int, list[int]] = {}
    top = 0
    known_headings = table.header
    seen: set[tuple[str, ...]] = set()
    for before, row in pairwise([data[0], *data]):
        identity = _identity(table, row)
        between = grid[before + 1 : row]
        header = [line for line in between if _heads(line, grid[row])]
        if identity in seen and not between:
            may_repeat = True  # as on a till roll
        has_new_headings = any(line not in known_headings for line in header)
        starts_over = identity in seen and not may_repeat
        if _is_break(table, between, header) and (has_new_headings or starts_over):
            top = next((above for above in range(before + 1, row) if _is_words(grid[above])), row)
            known_headings = header or known_headings
            seen = set()
        seen.add(identity)
        bodies.setdefault(top, []).append(row)
    return bodies


def _with_numbers(table: Table) -> list[int]:
    return [row for row in table.body if numbers_in(table.grid[row])]


def _identity(table: Table, row: int) -> tuple[str, ...]:
    """Return a row's date, or else its first cell, and then its labels."""
    line = table.grid[row]
    when = table.dates.get(row) or filled(line)[0].text
    undated = [cell for cell in line if not cell.date_kind]
    return (str(when), *(cell.text for cell in undated if cell.is_label))


def _is_break(table: Table, between: Grid, header: Grid) -> bool:
    """Could these lines, which lie between two rows of data, part two tables?"""
    if table.dates:
        return bool(between)
    # With no dates to go by, a word among the values may only be a typing error.
    has_empty_line = not all(map(filled, between))
    return bool(header) and has_empty_line


def _is_words(line: Line) -> bool:
    return bool(filled(line)) and not numbers_in(line)


def _heads(line: Line, below: Line) -> bool:
    """Does this line hold no numbers, and a word over the last number of the line below?"""
    over_numbers = [cell for cell, under in zip(line, below, strict=True) if under.is_number]
    return bool(over_numbers) and over_numbers[-1].is_label and _is_words(line)


def _names_time(header: Grid) -> bool:
    return any(is_date_heading(cell.text) for line in header for cell in line)


def leftmost(table: Table) -> Table:
    """Of tables that lie side by side, keep the first, and write a note."""
    columns = turned([table.grid[row] for row in table.body])
    # Each table needs a column of values after its dates.
    for index in range(max(table.date_columns) + 2, len(columns) - 1):
        if _begins_a_table(table, columns, index):
            where = f"{table.column_word} {index + 1}"
            note = f"Other dates begin in {where}, so that table was left out."
            return replace(table, taken=table.taken | set(range(index, len(columns))), notes=[note])
    return table


def _begins_a_table(table: Table, columns: Grid, index: int) -> bool:
    """Is this a second run of dates, which is set apart or headed like the first?"""
    first = table.date_column
    cells = filled(columns[index])
    kinds = {cell.date_kind for cell in cells}
    if columns[index] == columns[first] or kinds != {columns[first][0].date_kind}:
        return False
    is_set_apart = table.across or not filled(columns[index - 1])
    is_headed_alike = headings(table.header, index)[-1:] == headings(table.header, first)[-1:]
    if not (is_set_apart or is_headed_alike):
        return False
    wholes = [cell.whole or 0 for cell in cells]
    steps = {later - earlier for earlier, later in pairwise(wholes)}
    return not numbers_in(cells) or steps <= {-1, 1}  # numbers are years only if they count
