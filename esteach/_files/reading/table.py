"""Pick the column of values, and the rows that belong to the series."""

import re
from collections.abc import Collection

from ..._core import checks
from .ambiguity import Ambiguous
from .cells import Rows
from .layout import heading, whole
from .numbers import is_missing, looks_numeric

_ABBREVIATED = re.compile(r"\W?\d[\d.,]* ?(k|m|mn|b|bn)", re.I)


def value_column(
    rows: Rows, body: list[int], taken: Collection[int], column: str | int | None
) -> tuple[int, str]:
    """Return the place and heading of the values. `body` lists rows; `taken` columns hold dates."""
    names, counts = {}, {}
    for c in sorted(set(range(len(rows[0]))) - set(taken)):
        cells = [rows[r][c] for r in body if not is_missing(rows[r][c])]
        counts[c] = sum(map(looks_numeric, cells))
        title = heading(rows, body[0], c)
        # A headed column with some numbers, or with 1.1M, may be the one that is wanted.
        partly = counts[c] or any(_ABBREVIATED.fullmatch(str(cell)) for cell in cells)
        if (counts[c] and counts[c] * 2 >= len(cells)) or (partly and title):
            names[c] = title
    if not names:
        raise ValueError(
            "No column of numbers was found. Put dates in one column and values in the next, "
            "or give values alone, one to a line."
        )
    usable = [name and not looks_numeric(name) for name in names.values()]
    names = {c: name if ok else "" for (c, name), ok in zip(names.items(), usable, strict=True)}
    options = {
        c: n if n and list(names.values()).count(n) == 1 else c + 1 for c, n in names.items()
    }
    if column is not None:
        wanted = str(column).strip().lower()
        matches = [c for c in names if names[c].lower() == wanted]
        matches = matches or [c for c in names if str(c + 1) == wanted]
        if len(matches) != 1:
            cause = f"No single column of numbers is called {column!r}."
            raise Ambiguous(cause, "column", options.values())
        return matches[0], names[matches[0]]
    likely = [c for c in names if row_numbers(rows, body, c) is None or c == max(names)]
    likely = [c for c in likely if counts[c] > 1 or names[c]] or likely  # a stray number is a note
    if len(likely) > 1:
        raise Ambiguous("Several columns hold numbers.", "column", [options[c] for c in likely])
    return likely[0], names[likely[0]]


def row_numbers(rows: Rows, body: list[int], c: int) -> list[int] | None:
    """Return a column's values if they only number the rows or the periods."""
    numbers = [number for r in body if (number := whole(rows[r][c])) is not None]
    if len(numbers) < max(len(body), 2):
        return None
    steps = {b - a for a, b in zip(numbers, numbers[1:], strict=False)}
    named = re.fullmatch(r"period|t|time|week|month|day|quarter", heading(rows, body[0], c), re.I)
    return numbers if named or (steps in ({1}, {-1}) and min(numbers) in (0, 1)) else None


def left_out(place: str, numbers: list[int], why: str) -> list[str]:
    """Write a note on the rows with these `numbers`, if there are any."""
    noun, verb = (f"{place}s", "were") if len(numbers) > 1 else (place, "was")
    return [f"{noun} {checks.some(numbers)} {verb} left out, for {why}."] if numbers else []
