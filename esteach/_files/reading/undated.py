"""Values with no dates. Dropping or adding a row would shift the seasons, so none goes unsaid."""

import math
import re
from collections import Counter
from typing import Any

import numpy as np
import pandas as pd

from .ambiguity import Ambiguous
from .cells import Rows
from .labels import recognize
from .layout import is_total, whole
from .numbers import is_missing, looks_numeric
from .table import left_out, row_numbers

_TIME_WORD = re.compile(r"period|quarter|month|week|day", re.I)


def body(rows: Rows, place: str, notes: list[str]) -> list[int]:
    """List the rows of the series. Any other that might have been a value goes in `notes`."""
    numeric = [r for r, row in enumerate(rows) if any(map(looks_numeric, row))]
    kept = [r for r in numeric if not is_total(rows[r])]
    if not kept:
        raise ValueError("No numbers were found. Give a column of values, with or without dates.")
    first, last = kept[0], kept[-1]
    # A bare "Total" announces the number under it.
    ends = [r for r in range(first, last) if is_total(rows[r]) and r not in numeric]
    last = ends[0] - 1 if ends and ends[0] > (first + last) / 2 else last
    first += _is_year_heading(rows, kept)
    while first and _is_marked_missing(rows[first - 1]):
        first -= 1
    while last + 1 < len(rows) and _is_marked_missing(rows[last + 1]):
        last += 1
    inside = [r for r in range(first, last + 1) if any(cell != "" for cell in rows[r])]
    chosen = _labeled_alike(rows, [r for r in inside if not is_total(rows[r])], place)

    doubtful = {r for r in numeric if r < chosen[-1] or not is_total(rows[r])} - set(chosen)
    doubtful -= {r for r in numeric[:1] if any(_TIME_WORD.fullmatch(str(c)) for c in rows[r])}
    for r, pattern in ((chosen[0] - 1, r"\d[\d.,]*\S{0,3}"), (chosen[-1] + 1, r"\W?\d.*")):
        if 0 <= r < len(rows) and r not in numeric:  # such as 12O, or 150 (est)
            doubtful |= {r for cell in rows[r] if re.fullmatch(pattern, str(cell))}
    notes += left_out(place, sorted(r + 1 for r in doubtful), "being unlike the other values")
    return chosen


def with_blank_rows(rows: Rows, body: list[int], blanks: str | None) -> list[int]:
    """In a lone column, an empty row may be a missing value, and dropping it shifts the seasons."""
    empty = [r for r in range(body[0], body[-1]) if all(cell == "" for cell in rows[r])]
    double_spaced = len(empty) == len(body) - 1 > 1 and {r + 1 for r in empty} <= set(body)
    if empty and blanks is None and not double_spaced:
        cause = f"Row {empty[0] + 1} is empty, and with no dates it may or may not be a gap."
        raise Ambiguous(cause, "blanks", ("gap", "skip"))
    return sorted(body + empty) if blanks == "gap" else body


def series(rows: Rows, body: list[int], c: int, values: list[float], notes: list[str]) -> pd.Series:
    """Return the values of column `c`: by their period numbers if they have any, else in order."""
    for other in range(c):
        if counted := row_numbers(rows, body, other):
            breaks = {b for a, b in zip(counted, counted[1:], strict=False) if b != a + 1}
            if breaks != {1} or counted == [2, 1]:  # else they are seasons, which start over
                if sorted(counted) not in (counted, counted[::-1]):
                    notes.append("The period numbers were out of order, and have been sorted.")
                return pd.Series(values, counted).sort_index()
    for other in range(c):
        texts = [rows[r][other] for r in body if isinstance(rows[r][other], str) and rows[r][other]]
        if len(texts) * 2 > len(body):
            notes.append(
                f"Labels such as {texts[0]!r:.40} are not whole dates, so the rows are taken in "
                "order."
            )
            break
    if len(values) > 2 and 1700 <= values[0] <= 2200 and set(np.diff(values)) in ({1}, {-1}):
        raise ValueError("The only numbers are years. Put the values in a column beside them.")
    for count in (len(values) - 1, len(values) - 2):  # a bare sum, perhaps with a mean under it
        above, below = pd.Series(values[: max(count, 0)], dtype=float), values[count:]
        summed = count > 2 and below[0] and math.isclose(below[0], above.sum())
        if summed and all(math.isclose(v, above.mean(), rel_tol=0.01) for v in below[1:]):
            notes += left_out("Row", [r + 1 for r in body[count:]], "summing up the rows above")
            return above
    return pd.Series(values)


def _is_marked_missing(row: list[Any]) -> bool:
    return any(cell != "" and is_missing(cell) for cell in row)


def _is_year_heading(rows: Rows, numeric: list[int]) -> bool:
    """Is the first number a year, at the very top of a column that is nowhere near it?"""
    top = numeric[0]
    if len(numeric) < 4 or (top and any(cell != "" for cell in rows[top - 1])):
        return False
    cells = [(c, cell) for c, cell in enumerate(rows[top]) if cell != ""]
    if len(cells) > 1 or not 1900 <= (whole(cells[0][1]) or 0) <= 2100:
        return False
    digits = [
        re.sub(r"\D", "", re.sub(r"[.,]\d{1,2}$", "", str(rows[r][cells[0][0]])))
        for r in numeric[1:]
    ]
    return all(len(text) != 4 for text in digits)


def _labeled_alike(rows: Rows, body: list[int], place: str) -> list[int]:
    """If most rows are labeled Jan, Feb or 1, 2 or Week 1, Week 2, keep those alone."""
    used = [c for c in range(len(rows[0])) if any(rows[r][c] != "" for r in body)]
    shapes = {r: _shape(rows[r][used[0]]) for r in body}
    usual, count = Counter(shapes.values()).most_common(1)[0]
    alike = [r for r in body if shapes[r] == usual]
    counting = usual != "9" or row_numbers(rows, alike, used[0])
    if len(used) < 2 or not usual or count * 2 <= len(body) or not counting:
        return body
    odd = [r for r in body if alike[0] < r < alike[-1] and shapes[r] not in (usual, "quarter")]
    if odd and usual == "9":
        raise ValueError(f"{place} {odd[0] + 1} has no period number. Add it, or remove the row.")
    return sorted(alike + odd)  # a mistyped label still holds its place


def _shape(label: Any) -> str:
    """Tell what kind of label this is, or "" if it is free text."""
    kind, parts = recognize(label)
    if kind == "season":
        return "month" if "m" in parts else "quarter"
    if looks_numeric(label):
        return "9"
    return re.sub(r"\d+", "9", label.lower()) if re.search(r"\d", label) else ""
