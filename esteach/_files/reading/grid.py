"""Tables with years down the side and months or quarters across, or the other way round."""

from typing import Any

import numpy as np

from .cells import Rows
from .labels import centuries, fiscal_year, month_of, recognize
from .layout import FISCAL_MONTHS, YEAR_HEADING, is_total, transposed, whole
from .numbers import is_missing, looks_numeric, parse


def as_list(rows: Rows) -> Rows | None:
    """Turn a grid of years by months or quarters into a list of dates and values."""
    for grid in (rows, transposed(rows)):
        for top, header in enumerate(grid[:50]):
            if not (seasons := _seasons_across(header)):
                continue
            below = [(row, _year_in(row[: min(seasons)])) for row in grid[top + 1 :]]
            years = [(row, year) for row, year in below if year is not None]
            if not years:
                continue
            _refuse_stray_rows(below, header, list(seasons))
            months = list(seasons.values())
            if months != sorted(months):
                raise ValueError(FISCAL_MONTHS)
            full = centuries({year for _, year in years if year < 100})
            listed = [
                [f"{full.get(y, y)}-{m:02}", row[c]] for row, y in years for c, m in seasons.items()
            ]
            listed.sort(key=lambda row: row[0])
            filled = [i for i, row in enumerate(listed) if not is_missing(row[1])]
            if filled:  # blanks before the first value and after the last only square the grid
                return listed[filled[0] : filled[-1] + 1]
    return None


def _refuse_stray_rows(
    below: list[tuple[list[Any], int | None]], header: list[Any], columns: list[int]
) -> None:
    """Values with no year must be a total, or the header again."""
    dated = [row for row, year in below if year is not None]
    for row, year in below:
        label = " ".join(map(str, row[: min(columns)])).strip()
        if year is not None or row == header or (is_total(row) and not label[:4].isdigit()):
            continue
        if any(looks_numeric(row[c]) for c in columns) and not _adds_up(row, dated, columns):
            raise ValueError(
                f"Some values are labeled {label!r:.40}, which is not a year. "
                "Write just the year there, or remove them."
            )


def _seasons_across(header: list[Any]) -> dict[int, int]:
    named = {c: parts for c, (kind, parts) in enumerate(map(recognize, header)) if kind == "season"}
    months = {c: parts for c, parts in named.items() if "m" in parts} or named
    seasons = {c: month_of(parts) for c, parts in months.items()}
    counted = {c: number for c, cell in enumerate(header) if (number := whole(cell))}
    if not seasons and list(counted.values()) in ([*range(1, 13)], [1, 2, 3, 4]) and min(counted):
        labeled = (
            YEAR_HEADING.match(str(header[min(counted) - 1])) or header[min(counted) - 1] == ""
        )
        seasons = {c: (n - 1) * 12 // len(counted) + 1 for c, n in counted.items() if labeled}
    return seasons if len(seasons) == len(set(seasons.values())) >= 4 else {}


def _year_in(cells: list[Any]) -> int | None:
    years = [parts["y"] for kind, parts in map(recognize, cells) if kind == "year"]
    years = years or list(filter(None, map(fiscal_year, cells)))
    return years[0] if years else None


def _adds_up(row: list[Any], above: list[list[Any]], columns: list[int]) -> bool:
    """Is this row the sum of those above it, in every one of `columns`?"""
    cells = {f"{r} {c}": line[c] for r, line in enumerate([*above, row]) for c in columns}
    try:
        values = np.nan_to_num(parse(cells, None, ",", [])[0]).reshape(-1, len(columns))
    except ValueError:
        return False
    return bool(np.allclose(values[:-1].sum(axis=0), values[-1]))
