"""Find the column of dates that runs down a grid, and make a table of the rows that it dates."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import pairwise

from esteach_kit.reading import numeric_dates, split_dates
from esteach_kit.reading.cell_kinds import (
    Cell,
    Grid,
    Line,
    cell_of,
    dates_of_kind,
    filled,
    fiscal_years,
    numbers_in,
    turned,
)
from esteach_kit.reading.date_labels import Dates, distinct
from esteach_kit.reading.heading_words import (
    PART_HEADINGS,
    folded,
    is_date_heading,
    is_year_heading,
)
from esteach_kit.reading.table import SEARCHED, Table, header_of, headings

# Kinds of date that may share a column. Excel turns some of a column's months into whole dates.
_FAMILIES = {"day": "month", "month": "month", "week": "week", "quarter": "quarter"}
_NEARLY_ALL = 0.9


@dataclass(frozen=True)
class _Candidate:
    """One way to date a grid's lines."""

    dates: Dates
    columns: tuple[int, ...]  # where they came from: one column, or a year's and then a month's
    is_written: bool  # written out as dates, and not as numbers such as 2024 or 202403


def dated_table(grid: Grid, searched: int) -> Table | None:
    """Return the table that the best column of dates gives, if one of the first `searched` does."""
    candidates = _candidates(grid, searched)
    if not candidates:
        return None
    # Of those with nearly the finest dates, take a written one, and then the leftmost.
    finest = max(distinct(candidate.dates) for candidate in candidates)
    fine = [candidate for candidate in candidates if distinct(candidate.dates) * 2 > finest]
    best = min(fine, key=lambda candidate: (not candidate.is_written, candidate.columns))
    return _table(grid, best, candidates)


def table_dated_by(grid: Grid, wanted: str | int) -> Table | None:
    """Return the table dated by the column with this heading, or else this number from 1."""
    columns = turned(grid)
    named = [index for index, column in enumerate(columns) if _is_headed(column, wanted)]
    numbered = [index for index in range(len(columns)) if str(index + 1) == str(wanted)]
    for index in numbered + named:
        candidate = _candidate(grid, index, columns[index], SEARCHED, is_named=True)
        if candidate:
            return _table(grid, candidate, [candidate])
    return None


def dates_in_first(grid: Grid) -> Dates:
    """Return the dates of the first column, with any parts of them that the others hold."""
    candidate = _candidate(grid, 0, turned(grid)[0], SEARCHED, is_named=True)
    return candidate.dates if candidate else {}


def _is_headed(column: Line, wanted: str | int) -> bool:
    return folded(wanted) in [folded(cell.text) for cell in column[:SEARCHED] if cell.is_label]


def date_choices(grid: Grid) -> dict[int, str]:
    """Name each column that could date the lines, as `dates` would name it."""
    return _names(grid, _candidates(grid, SEARCHED)) if any(map(filled, grid)) else {}


def _names(grid: Grid, candidates: list[_Candidate]) -> dict[int, str]:
    """Name each candidate by its heading, or by its number if no heading tells it apart."""
    titles = {}
    for candidate in candidates:
        index = candidate.columns[0]
        over = headings(header_of(grid, min(candidate.dates)), index)
        titles[index] = over[-1] if over else ""
    uses = Counter(map(folded, titles.values()))
    for index, title in titles.items():
        if not cell_of(title).is_label or uses[folded(title)] > 1:
            titles[index] = str(index + 1)
    return titles


def _table(grid: Grid, chosen: _Candidate, candidates: list[_Candidate]) -> Table:
    header = header_of(grid, min(chosen.dates))
    taken = set(chosen.columns)
    for index, column in enumerate(turned(grid)):
        if _restates(column, chosen.dates, headings(header, index)):
            taken.add(index)
    # Numbers that could be years are more likely values, so they are not offered as other dates.
    written = [other for other in candidates if other.is_written]
    return Table(
        grid,
        header,
        body=list(chosen.dates),
        dates=chosen.dates,
        taken=taken,
        date_columns=chosen.columns,
        date_choices=_names(grid, [chosen, *written]),
    )


def _candidates(grid: Grid, searched: int) -> list[_Candidate]:
    """List the ways to date the lines that leave some numbers, and date a third of them."""
    columns = turned(grid)
    counts = [numbers_in(column) for column in columns]
    most, total = max(counts), sum(counts)
    found = []
    for index, column in enumerate(columns[:searched]):
        candidate = _candidate(grid, index, column, searched)
        if candidate is None:
            continue
        leaves_values = candidate.is_written or counts[index] < total
        if leaves_values and len(candidate.dates) * 3 >= most:
            found.append(candidate)
    return found


def _candidate(
    grid: Grid, index: int, column: Line, searched: int, is_named: bool = False
) -> _Candidate | None:
    """Date the lines by one column, if it can be. `is_named` says that the caller chose it."""
    written = _written(column)
    dates = _without_titles(grid, written or numeric_dates.of_column(grid, index, column, is_named))
    if len(dates) < 2 and all("month" in parts for parts in dates.values()):
        return None  # a lone year may yet be split by a column of months, but a lone month may not
    dates, used = split_dates.completed(grid, index, dates, searched)
    if distinct(dates) < 2:
        return None
    if written or is_named or _could_not_be_values(grid, index, dates, is_split=len(used) > 1):
        return _Candidate(dates, used, is_written=bool(written))
    return None


def _written(column: Line) -> Dates:
    """Return the dates of a column's commonest frequency, where they are written out as dates."""
    fiscal = fiscal_years(column)
    # 2009-10 could be October, so it is a fiscal year only if every "month" could be one.
    if distinct(fiscal) > 1 and set(dates_of_kind(column, "month")) <= set(fiscal):
        return fiscal
    families: dict[str, Dates] = defaultdict(dict)
    for row, cell in enumerate(column):
        if cell.date_kind in _FAMILIES:
            families[_FAMILIES[cell.date_kind]][row] = cell.parts
    for row, parts in _seasons_under_years(column).items():
        families["month" if "month" in parts else "quarter"][row] = parts
    commonest = max(families.values(), key=len, default={})
    return dict(sorted(commonest.items()))


def _seasons_under_years(column: Line) -> Dates:
    """Date each month or quarter by the year above it, as in a pivot table."""
    dates = {}
    year = None
    for row, cell in enumerate(column):
        year = cell.parts.get("year", year)
        if cell.date_kind == "season" and year:
            dates[row] = cell.parts | {"year": year}
    years = {parts["year"] for parts in dates.values()}
    # One year over all the months may only be a title's.
    return dates if len(years) > 1 and distinct(dates) == len(dates) else {}


def _without_titles(grid: Grid, dates: Dates) -> Dates:
    """Drop a date that stands alone above or below the rest, unless it heads lines of numbers."""
    if len(dates) < 2:
        return dates
    first, last = min(dates), max(dates)
    kept = dict(dates)
    for row, neighbor in ((first, first + 1), (last, last - 1)):
        stands_alone = len(filled(grid[row])) == 1 and neighbor not in kept
        if stands_alone and not numbers_in(grid[neighbor]):
            del kept[row]
    return kept


def _could_not_be_values(grid: Grid, index: int, dates: Dates, is_split: bool) -> bool:
    """Numbers near 2000 are years if their heading says so, or if they count or recur steadily."""
    over = headings(header_of(grid, min(dates)), index)
    if any(map(is_year_heading, over)) or any(map(is_date_heading, over)):
        return True
    years = sorted({parts["year"] for parts in dates.values()})
    steps = Counter(later - earlier for earlier, later in pairwise(years))
    mostly_count_in_ones = steps[1] * 2 > len(years) - 1
    is_steady = mostly_count_in_ones or (index == 0 and len(steps) == 1)
    if is_split:  # seasons go with years that recur, though two rows may straddle New Year
        years_recur = len(years) * 3 <= len(dates) * 2
        return years_recur or (len(dates) == 2 and is_steady)
    if {"month", "week"} & set(dates[min(dates)]):
        return True
    come_once_each = len(years) == len(dates)
    is_last_column = index == len(grid[0]) - 1
    recur_in_a_long_table = 2 < len(years) <= len(dates) / 2 and not is_last_column
    return is_steady and (come_once_each or recur_in_a_long_table)


def _restates(column: Line, dates: Dates, over: list[str]) -> bool:
    """Does this column only give the dates again, or a part of them?"""
    if any(pattern.fullmatch(text) for text in over for pattern in PART_HEADINGS.values()):
        return all(_could_be_a_part(column[row]) for row in dates)
    same_year = sum(column[row].parts.get("year") == dates[row]["year"] for row in dates)
    return same_year > _NEARLY_ALL * len(dates)


def _could_be_a_part(cell: Cell) -> bool:
    """Is this a date, a word, or a number no larger than a week's?"""
    return bool(cell.date_kind) or not cell.is_number or cell.whole in range(54)
