"""Find the dates among a sheet's cells: which rows they label, and which columns hold them."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import Any

from .cells import Rows
from .labels import Parts, fiscal_year, from_serial, recognize
from .numbers import looks_numeric

_DATE_HEADING = re.compile(r"date|period|time|month|week|day|datum|fecha", re.I)
YEAR_HEADING = re.compile(r"^(year|yr|fy|jahr|ann[eé]e|año|anno|jaar|ano)s?$", re.I)
_PART_HEADINGS = {
    "m": re.compile(r"^(month|mon|mo|mth|m|monat|mois|mes|mese|maand)\b", re.I),
    "q": re.compile(r"^(quarter|qtr|q|quartal|trimestre)\b", re.I),
    "w": re.compile(r"^(week|wk|kw)\b", re.I),
    "d": re.compile(r"^(day|d|tag|jour)$", re.I),
}
_TOTAL = re.compile(
    r"(^|\W)(subtotal|totals?|totale|totaal|sum|summe|gesamt|average|avg|mean|ytd)(\W|$)",
    re.I,
)
FISCAL_MONTHS = (
    "The year does not change between December and January, so it is unclear which year "
    "each month is in. List whole dates in one column, and the values in the next."
)


@dataclass(frozen=True)
class Dates:
    """The parts of the date on each dated row, and the columns that they came from."""

    rows: dict[int, Parts]
    columns: set[int]


def find_dates(rows: Rows) -> Dates | None:
    """Find a column of whole dates, or of years with months, quarters or weeks beside it."""
    columns = [[recognize(cell) for cell in column] for column in zip(*rows, strict=True)]
    numeric = [sum(map(looks_numeric, column)) for column in zip(*rows, strict=True)]
    found = []
    for c, column in enumerate(columns):
        fiscal = {r: {"y": year} for r, row in enumerate(rows) if (year := fiscal_year(row[c]))}
        months = {r for r, (kind, _) in enumerate(column) if kind == "month"}
        if len({parts["y"] for parts in fiscal.values()}) > 1 and months <= set(fiscal):
            return _with_seasons(rows, c, fiscal) or Dates(fiscal, {c})
        kinds = Counter(kind for kind, _ in column if kind in ("day", "week", "month", "quarter"))
        for kind, count in kinds.most_common(1):
            # Excel turns some of a column's months into whole dates, so those two may mix.
            alike = {"day", "month"} if kind in ("day", "month") else {kind}
            dated = _dated_rows(rows, column, alike)
            if dated and count > 1 and len(dated) * 3 >= max(numeric):
                found.append((len({str(parts) for parts in dated.values()}), -c, dated))
    if found:
        _, c, dated = max(found, key=lambda candidate: candidate[:2])
        return Dates(dated, {-other for _, other, _ in found} | _part_columns(rows, min(dated)))
    for c, column in enumerate(columns):
        if any(numeric[:c] + numeric[c + 1 :]) and (
            dates := _numeric_dates(rows, c, column, numeric[c])
        ):
            return dates
    return None


def heading(rows: Rows, first: int, column: int) -> str:
    """Return a column's heading: the nearest text above row `first`, in the table's header."""
    above = [row for row in rows[max(first - 4, 0) : first] if any(cell != "" for cell in row)]
    cell = above[-1][column] if above else ""
    return f"{cell:g}" if isinstance(cell, float) else cell


def transposed(rows: Rows) -> Rows:
    """Swap rows and columns."""
    return [list(column) for column in zip(*rows, strict=True)]


def is_total(row: list[object]) -> bool:
    """Does a row call itself a total or an average? A remark after its numbers does not count."""
    last = max((c for c, cell in enumerate(row) if looks_numeric(cell)), default=len(row))
    return any(isinstance(cell, str) and _TOTAL.search(cell) for cell in row[:last])


def whole(cell: Any) -> int | None:
    """Return a cell as a whole number, if it is one."""
    if isinstance(cell, float):
        return int(cell) if cell.is_integer() else None
    return int(float(cell)) if re.fullmatch(r"\d{1,9}(\.0+)?", cell) else None


def _dated_rows(rows: Rows, column: list[tuple[str, Parts]], kinds: set[str]) -> dict[int, Parts]:
    """Return a column's dates, but for one that stands alone in a title or a footer."""
    dated = {r: parts for r, (kind, parts) in enumerate(column) if kind in kinds}
    for r, inward in ((min(dated), 1), (max(dated), -1)) if len(dated) > 1 else ():
        if sum(cell != "" for cell in rows[r]) == 1 and column[r + inward][0] not in kinds:
            beside = rows[r + inward]
            if not any(map(looks_numeric, beside)):  # else it is a year that heads its months
                del dated[r]
    return dated


def _part_columns(rows: Rows, first: int) -> set[int]:
    patterns = [YEAR_HEADING, *_PART_HEADINGS.values()]
    headings = [heading(rows, first, c) for c in range(len(rows[0]))]
    return {c for c, text in enumerate(headings) if any(p.fullmatch(text) for p in patterns)}


def _numeric_dates(
    rows: Rows, c: int, column: list[tuple[str, Parts]], numbers: int
) -> Dates | None:
    """Read years, 202403 and Excel's day counts as dates, if a whole column runs as such."""
    for kind in ("packed", "year"):
        dated = _dated_rows(rows, column, {kind})
        if not dated or sum(k == kind for k, _ in column) < numbers - (numbers > 6):
            continue
        if kind == "year" and (split := _with_seasons(rows, c, dated)):
            return split
        years = sorted(parts["y"] for parts in dated.values())
        steps = Counter(b - a for a, b in zip(years, years[1:], strict=False))
        steady = len(years) > 1 and (
            steps[1] * 2 > len(years) - 1 or (c == 0 and len(steps) == 1 and 0 not in steps)
        )
        if kind == "packed" or steady or YEAR_HEADING.match(heading(rows, min(dated), c)):
            return Dates(dated, {c})
    serials = {r: n for r, row in enumerate(rows) if (n := whole(row[c])) and 10_000 < n < 80_000}
    if len(serials) == numbers > 2:
        days = sorted(serials.values())
        monthly = all(28 <= b - a <= 31 for a, b in zip(days, days[1:], strict=False))
        if monthly or _DATE_HEADING.fullmatch(heading(rows, min(serials), c)):
            return Dates({r: from_serial(n) for r, n in serials.items()}, {c})
    return None


def _with_seasons(rows: Rows, c: int, years: dict[int, Parts]) -> Dates | None:
    first, extra = min(years), {}
    for other in set(range(len(rows[0]))) - {c}:
        cells = {r: row[other] for r, row in enumerate(rows) if r >= first}
        named = {
            r: parts
            for r, cell in cells.items()
            for kind, parts in [recognize(cell)]
            if kind == "season"
        }
        numbers = {r: n for r, cell in cells.items() if (n := whole(cell))}
        key = next(
            (k for k, p in _PART_HEADINGS.items() if p.match(heading(rows, first, other))), None
        )
        cycle, run = max(numbers.values(), default=0), list(numbers.values())
        steps = {(b - a) % cycle for a, b in zip(run, run[1:], strict=False)}
        if (
            not key
            and other < len(rows[0]) - 1
            and cycle in (4, 12)
            and steps in ({1}, {cycle - 1})
        ):
            key = "m" if cycle == 12 else "q"
        if len(named) > 1 or (key and numbers):
            extra[other] = named or {r: {str(key): n} for r, n in numbers.items()}
    if not extra:
        return None
    dated, year = {}, years[first]
    for r in range(first, len(rows)):
        year = years.get(r, year)  # a year is often written only on its first row
        if (r in years or rows[r][c] == "") and all(r in parts for parts in extra.values()):
            dated[r] = year | {k: v for parts in extra.values() for k, v in parts[r].items()}
    if not dated:
        return None
    # Seasons go with years that repeat. Two rows are too few to tell, and may straddle New Year.
    run = [parts["y"] for parts in dated.values()]
    plausible = len(set(run)) * 3 <= len(run) * 2 if len(run) > 2 else max(run) - min(run) <= 1
    return Dates(dated, {c, *extra}) if plausible else None
