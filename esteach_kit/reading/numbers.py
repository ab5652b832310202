"""Read a column of numbers as people write them: $1,200.50, 1.200,50 €, (12) or 7*."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from esteach_kit.reading.ambiguity import Ambiguous

_MISSING = re.compile(
    r"|[-–—]{1,3}|\.{1,4}|…|\*+|[?/]"  # nothing, dashes, dots and the like
    r"|:( [a-z]{1,3})?|\((na|[dsx])\)|\[[cuwxz]\]"  # the marks of statistics offices
    r"|missing|none|null|not available|no data|nan|n/?[ad]|n\.[ad]\.?|\\n"
    r"|#(n/?[adbv]|div/0!|value!|ref!|num!)",  # Excel's errors
    re.I,
)
_PLAIN = re.compile(r"[0-9]+(\.[0-9]+)?")
_NUMBER = re.compile(
    r"(?P<before>[^\d.,]*(?:[a-z]\. ?)?)"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?\.?)"
    r"(?P<exponent>e[-+]?\d+)?"
    r"(?P<after>\D*)",
    re.I,
)
_SUPERSCRIPT = re.compile("[⁰¹²³⁴-⁹]+$")
_FOOTNOTE = re.compile(
    r" ?([*†#]+|[(\[][a-zA-Z][)\]]| [bcdefprsu]{1,3})$"  # 7*, 6(P), 112 b
    r"|(?<=,\d{3})[A-Fre]$|(?<=\.\d)[ACDEFre]$"  # 1,200E, 6.5r
)
_TYPESET_MARKS = str.maketrans("−–’", "--'")
_ACCOUNTING_ZERO = re.compile(r"[$£€¥] ?-|- ?[$£€¥]")  # as Excel's Accounting format writes 0
# Any three capitals would let a product code such as ABC123 pass for a number.
_CURRENCY_CODES = (
    "AED|ARS|AUD|BRL|CAD|CHF|CLP|CNY|COP|CZK|DKK|EGP|EUR|GBP|HKD|HUF|IDR|ILS|INR|JPY|KES|KRW|MXN|"
    "MYR|NGN|NOK|NZD|PHP|PKR|PLN|RMB|RON|RUB|SAR|SEK|SGD|THB|TRY|TWD|UAH|USD|VND|ZAR"
)
_UNIT = re.compile(
    _CURRENCY_CODES + r"|[A-Z]{0,2}\$|%|R|(kr|Fr|Ft|Rs|lei)\.?"
    r"|(?=.*[^\x00-\x7f])\S{1,4}"  # any short sign that is not ASCII, such as € or zł
    r"|"  # or no unit
)
_LONGEST_NUMBER = 60  # characters
_LESS_THAN = 0.5  # "<1" is taken as half of its limit


def _pattern_for(decimal: str, thousands: str) -> re.Pattern[str]:
    """Match the digits of a number that is written with these two marks."""
    decimal, thousands = re.escape(decimal), re.escape(thousands)
    in_threes = rf"[1-9]\d{{0,2}}(?:[{thousands}' ]\d{{3}})+"
    in_lakhs = rf"[1-9]\d?(?:{thousands}\d\d)+{thousands}\d{{3}}"  # India's 12,34,567
    return re.compile(rf"(?:\d*|{in_threes}|{in_lakhs})(?:{decimal}\d*)?")


_PATTERN_BY_MARK = {".": _pattern_for(".", ","), ",": _pattern_for(",", ".")}


@dataclass(frozen=True)
class Clues:
    """What else a file shows of its decimal mark."""

    separator: str = ""
    beside: Sequence[Any] = ()  # cells of the same rows
    same_column: Sequence[Any] = ()  # with those of the rows that `where` did not keep


class Parsed(NamedTuple):
    """A column's values, with NaN for a missing one."""

    values: np.ndarray
    unit: str
    notes: list[str]


class _Written(NamedTuple):
    """A number taken apart, before its decimal mark is known."""

    factor: float  # 1, -1 or _LESS_THAN
    digits: str  # with their points and commas
    exponent: str = ""
    unit: str = ""

    def value(self, decimal: str) -> float:
        bare = re.sub(f"[^\\d{decimal}]", "", self.digits)
        return self.factor * float(bare.replace(",", ".") + self.exponent)


def is_missing(cell: Any) -> bool:
    """Is this a blank, or one of the usual marks for one?"""
    return isinstance(cell, str) and bool(_MISSING.fullmatch(cell))


def looks_numeric(cell: Any) -> bool:
    """Is this a number, under either decimal mark?"""
    if isinstance(cell, str):
        return _taken_apart(cell) is not None
    return type(cell) in (int, float)


def parse(
    cells: Sequence[Any], place: Callable[[int], str], decimal: str | None, clues: Clues
) -> Parsed:
    """Read a column. `place` says where a cell is, such as "Row 7", given its place in `cells`."""
    values = np.array([math.nan if isinstance(cell, str) else cell for cell in cells], dtype=float)
    written = _written_numbers(cells, place)
    unit = _one_unit(written.values())
    digits = [number.digits for number in written.values()]
    stored = values[values >= 0].round()
    digits += [f"{value:.0f}" for value in np.unique(stored[stored < 1000])]
    decimal = decimal or _decimal_mark(digits, unit, clues)

    for index, number in written.items():
        if not _PATTERN_BY_MARK[decimal].fullmatch(number.digits):
            unlike = [at for at in written if _marks_that_fit([written[at].digits]) == [decimal]]
            seen_in = f" of {place(unlike[0]).lower()}" if unlike else ""
            raise ValueError(
                f"{place(index)} holds {cells[index]!r}, which does not fit the decimal mark "
                f"{decimal!r}{seen_in}. Write all the values in one way."
            )
        values[index] = number.value(decimal)

    notes = []
    limits = [index for index, number in written.items() if number.factor == _LESS_THAN]
    if limits:
        index = limits[0]
        notes.append(f"{place(index)} holds {cells[index]}, which is taken as {values[index]:g}.")
    code = _missing_code(np.unique(values[~np.isnan(values)]))
    if code is not None:
        notes.append(f"{code:g} is taken as a mark for a missing value.")
        values[values == code] = math.nan
    return Parsed(values, unit, notes)


def _written_numbers(cells: Sequence[Any], place: Callable[[int], str]) -> dict[int, _Written]:
    """Take apart each cell that holds text, and refuse one that is not a number."""
    written = {}
    for index, cell in enumerate(cells):
        if not isinstance(cell, str) or is_missing(cell):
            continue
        number = _taken_apart(cell)
        if number is None:
            raise ValueError(
                f"{place(index)} holds {cell!r:.40}, which is not a number. "
                "Correct it, or empty it."
            )
        written[index] = number
    return written


def _one_unit(written: Iterable[_Written]) -> str:
    """Return the numbers' unit. A currency may be left off some of them, but % may not."""
    units = {number.unit for number in written}
    if len(units - {""}) > 1 or {"%", ""} <= units:
        mixed = " and ".join(unit or "plain numbers" for unit in sorted(units))
        raise ValueError(f"The values mix {mixed}. Write them all in one unit.")
    return max(units, default="")


def _missing_code(known: np.ndarray) -> float | None:
    """Among different values, in order, find one such as -999 that lies far below the others."""
    if len(known) <= 2 or not re.fullmatch(r"-99+(\.9+)?", f"{known[0]:g}"):
        return None
    lowest, next_lowest, highest = known[0], known[1], known[-1]
    return lowest if next_lowest >= 0 or next_lowest - lowest > highest - next_lowest else None


@lru_cache(maxsize=2**16)  # a cell is asked about when it is classed, and again when it is read
def _taken_apart(text: str) -> _Written | None:
    """Take a number apart, or return None if the text is not one."""
    if len(text) > _LONGEST_NUMBER:
        return None
    if _PLAIN.fullmatch(text):
        return _Written(1, text)
    text = unicodedata.normalize("NFKC", _SUPERSCRIPT.sub("", text))
    text = _FOOTNOTE.sub("", text).translate(_TYPESET_MARKS)
    if _ACCOUNTING_ZERO.fullmatch(text):
        text = text.replace("-", "0")
    match = _NUMBER.fullmatch(text.removeprefix("<"))
    if not match or not _marks_that_fit([match["digits"]]):
        return None

    around = match["before"] + match["after"]
    signs = re.sub(r"[^-+()]", "", around)
    unit = re.sub(r"[-+() ]", "", around)
    is_product_code = len(unit) == 3 and "-" in match["before"][1:]  # such as CAD-12
    if signs not in ("", "+", "-", "()") or not _UNIT.fullmatch(unit) or is_product_code:
        return None
    factor = _LESS_THAN if text.startswith("<") else 1
    if signs in ("-", "()"):
        factor = -1
    return _Written(factor, match["digits"], match["exponent"] or "", unit)


def _marks_that_fit(digits: list[str]) -> list[str]:
    """List the decimal marks under which all of these are numbers."""
    return [mark for mark in ".," if _count_fitting(digits, mark) == len(digits)]


def _count_fitting(digits: list[str], mark: str) -> int:
    return sum(bool(_PATTERN_BY_MARK[mark].fullmatch(text)) for text in digits)


def _digits_of(cells: Sequence[Any]) -> list[str]:
    """Return the digits of those cells that are numbers written as text."""
    written = [_taken_apart(cell) for cell in cells if isinstance(cell, str)]
    return [number.digits for number in written if number]


def _decimal_mark(digits: list[str], unit: str, clues: Clues) -> str:
    """Tell whether the decimal mark is a point or a comma, or else ask."""
    marked = [text for text in digits if re.search("[.,]", text)]
    if len(_marks_that_fit(digits)) < 2 or not marked:
        # If neither mark fits all, the caller names the odd one out.
        return max(".,", key=lambda mark: _count_fitting(digits, mark))

    # Each is like 1,234 or 1.234. Other cells, the currency or the smaller values may tell.
    other_rows = _digits_of(clues.same_column)
    for others in (_digits_of(clues.beside), other_rows):
        fitting = _marks_that_fit(others)
        if len(fitting) == 1:
            return fitting[0]
    if unit in ("$", "£"):
        return "."
    marks = set("".join(marked)) & set(".,")
    if marks == {","} and _hundreds(digits):
        return "."
    if marks == {"."} and not _points_may_group(digits, other_rows, unit, clues.separator):
        return "."
    cause = f"The mark in {marked[0]} could be a decimal mark or a thousands separator."
    raise Ambiguous(f"{cause} Which is the decimal mark?", decimal=".,")


def _hundreds(digits: list[str]) -> list[int]:
    return [int(text) for text in digits if re.fullmatch(r"\d{3}", text)]


def _points_may_group(digits: list[str], other_rows: list[str], unit: str, separator: str) -> bool:
    """Is there a reason to doubt that 3.100 is a little over 3?"""
    column = digits + other_rows
    as_decimals = [float(text) for text in column if re.fullmatch(r"\d+\.\d{3}", text)]
    if min(as_decimals, default=math.inf) * 10 < max(_hundreds(column), default=0):
        return True  # as a decimal, it would be dwarfed by the values that have no point
    if separator == ",":
        return False
    return separator == ";" or unit == "€" or bool(_hundreds(digits))
