"""Split text into rows of cells. The hard part is the comma, which may also be inside a number."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise
from typing import NamedTuple

from esteach_kit.reading import size_limits, spaced_columns
from esteach_kit.reading.date_labels import YEARS, recognize
from esteach_kit.reading.numbers import looks_numeric

_LINE_ENDS = ("\r\n", "\r", "\u2028", "\x85")
_OTHER_FORMATS = ("%PDF", "<?xml", "<html", "<!DOCTYPE", '{"')
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?\n')  # a first line that Excel obeys
# Neither #N/A nor order #1001 is a comment.
_COMMENT = re.compile(r'"?#(?!n/?[adbv]\b|\w+/?0?!)[ #a-z=-]|[#%]( |$)', re.I)
_VALUE_AFTER_SEPARATOR = re.compile(r"[,;|\t]\W*\d")
_NUMBER_PAIR = re.compile(r"(\d+)[, ](\d+)")
_NUMBER_WITH_COMMA = re.compile(r"[-$£(]*\d{1,3},\d[\d.]*\)?")
_PACKED_DATES = range(1700_01, 2201_00_00)  # from 170001, a month, to 22001231, a day
LINES_SEARCHED = 2000  # for the separator
_Rows = list[list[str]]


class Split(NamedTuple):
    """Rows of cells, and what lay between the cells: "" if there is only one column."""

    rows: Iterable[list[str]]  # a long text is split only as its rows are asked for
    separator: str


def checked(text: str) -> str:
    """Return the text with plain line ends, unless it is no table or too large a one."""
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    for line_end in _LINE_ENDS:
        text = text.replace(line_end, "\n")
    if "\0" in text or text.lstrip().startswith(_OTHER_FORMATS):
        raise ValueError("This is not a table or a workbook. Save it as CSV or .xlsx.")
    could_have_too_many = len(text) > size_limits.MAX_CELLS
    separators = max(map(text.count, ",;\t|")) if could_have_too_many else 0
    size_limits.check_grid(rows=text.count("\n"), cells=separators)
    return text


def split(text: str) -> Split:
    """Split text into cells. A comment becomes an empty row, so that rows keep their numbers."""
    lines = text.split("\n")
    declared = _DECLARED_SEPARATOR.match(text)
    if declared:
        return Split(_split_at(["", *lines[1:]], declared[1]), declared[1])

    top = next((row for row, line in enumerate(lines) if _is_uncommented(line)), 0)
    table_lines = ["" if _is_remark(line) else line for line in lines[top:]]
    rows, separator = _split_lines([""] * top + table_lines)
    rest = iter(rows)
    first_rows = list(islice(rest, top + 1))
    comments = [row for row in range(top) if lines[row].strip()]
    if comments:  # the last of them may be the headings
        cells = _cells_of_comment(lines[comments[-1]], separator)
        if len(cells) == len(first_rows[top]) and _has_number(first_rows[top]):
            first_rows[comments[-1]] = cells
    return Split(chain(first_rows, rest), separator)


def _is_uncommented(line: str) -> bool:
    return bool(line.strip()) and not _COMMENT.match(line)


def _is_remark(line: str) -> bool:
    """Inside a table, a line with values in it is no comment, as in "# of orders,12,15"."""
    return bool(_COMMENT.match(line)) and not _VALUE_AFTER_SEPARATOR.search(line)


def _cells_of_comment(comment: str, separator: str) -> list[str]:
    text = comment.lstrip("#% ")
    if separator == " ":
        return text.split()
    return text.split(separator) if separator else [text]


def _has_digit(line: str) -> bool:
    return bool(re.search(r"\d", line))


def _has_number(row: list[str]) -> bool:
    return any(map(looks_numeric, row))


def _split_lines(written: list[str]) -> Split:
    """Try a tab, a semicolon or a bar; then one list, one column and spaces; and last a comma."""
    lines = [line.strip() for line in written]
    filled = [line for line in lines[:LINES_SEARCHED] if line]
    data = [line for line in filled if _has_digit(line)]
    for separator in "\t;|":
        if sum(separator in line for line in data) * 2 >= max(len(data), 1):
            return Split(_split_at(written, separator), separator)

    above = lines[: lines.index(data[0])] if data else []
    items = _one_list(filled, data)
    if items and '"' not in "".join(written):
        return Split([[] for _ in above] + [items], ",")
    if _is_one_column([line for line in filled if not line.startswith(",")]):
        size_limits.check_unseparated(lines)
        return Split(([line.strip('"')] for line in lines), "")
    heading = next(filter(None, reversed(above)), "")
    if spaced_columns.is_spaced(data, heading):
        size_limits.check_unseparated(lines)
        return Split(spaced_columns.split(written, data, heading), " ")
    return Split(_without_split_numbers(_split_at(written, ",")), ",")


def _one_list(filled: list[str], data: list[str]) -> list[str]:
    """If the only line of digits is a list such as 28, 27, 33, return its items."""
    if len(data) != 1:
        return []
    headings = [line for line in filled if line not in data]
    if any("," in line for line in headings):
        return []
    size_limits.check_unseparated(data)
    items = re.split(r"[,:] *| +", data[0])
    return items if len(items) > 2 else []


def _is_one_column(lines: list[str]) -> bool:
    """Tell 12,5 (a decimal comma) from 1987,21 (a year and its value)."""
    is_number = [looks_numeric(line.strip('"')) for line in lines]
    if not any(is_number) or sum(is_number) * 2 < sum(map(_has_digit, lines)):
        return False
    first = is_number.index(True)
    if first and not re.search(r"\S[, ]\s*\S", lines[first - 1]):
        return True  # a one-word heading

    numbers = [line for line, numeric in zip(lines, is_number, strict=True) if numeric]
    pairs = filter(None, map(_NUMBER_PAIR.match, numbers))
    before_the_comma = [int(pair[1]) for pair in pairs]
    has_periods = _could_be_periods(before_the_comma)
    has_two_headings = _has_two_headings(lines, is_number)
    if len(before_the_comma) < len(numbers):  # some lines hold a lone number, so ask for more
        return not (has_periods and has_two_headings)
    return not (has_periods or has_two_headings)


def _could_be_periods(numbers: list[int]) -> bool:
    """Do these count up or down in ones, or could they all be dates?"""
    if {later - earlier for earlier, later in pairwise(numbers)} in ({1}, {-1}):
        return True
    are_dates = all(number in YEARS or number in _PACKED_DATES for number in numbers)
    return are_dates and len(set(numbers)) > 1


def _has_two_headings(lines: list[str], is_number: list[bool]) -> bool:
    """Does a line of words with a comma lie just over a number with a comma?"""
    for row in range(1, len(lines)):
        both_have_commas = "," in lines[row - 1] and "," in lines[row]
        if both_have_commas and is_number[row] and not is_number[row - 1]:
            return True
    return False


def _without_split_numbers(rows: Iterator[list[str]]) -> Iterator[list[str]]:
    """Pass the rows on. Refuse an unquoted 1,200, which leaves its row wider than the others."""
    first_rows = list(islice(rows, LINES_SEARCHED))
    top = _first_with_number(first_rows)
    width = usual_width(first_rows)
    for row, cells in enumerate(chain(first_rows, rows)):
        if row >= top and len(cells) > width:
            rejoined = ",".join(cells[width - 1 : width + 1])
            if not _has_number(cells):
                width = len(cells)  # this may head a wider table
            elif width > 1 and _NUMBER_WITH_COMMA.fullmatch(rejoined):
                raise ValueError(
                    f"Row {row + 1} has more cells than the others, so {rejoined} may be one "
                    "number. Put quotes around such numbers, or give every column a heading."
                )
        yield cells


def _first_with_number(rows: _Rows) -> int:
    return next((row for row, cells in enumerate(rows) if _has_number(cells)), len(rows))


def usual_width(rows: _Rows) -> int:
    """Count the headings, or else the cells of the shortest row that has a number and more."""
    above = list(filter(any, rows[: _first_with_number(rows)]))
    if above and len(above[-1]) > 1:
        return len(above[-1])
    widths = map(len, filter(_has_number, rows))
    return min((width for width in widths if width > 1), default=0)


def _split_at(lines: list[str], separator: str) -> Iterator[list[str]]:
    """Split each line. A quote that is not closed would swallow rows, so it is refused."""
    ended = (line + "\n" for line in lines)
    reader = csv.reader(ended, delimiter=separator, skipinitialspace=separator != "\t")
    lines_read = 0
    try:
        for cells in reader:
            if reader.line_num > lines_read + 1:  # as an address may, in its quotes
                first, second = lines[lines_read : lines_read + 2]
                if _dated_places(first, separator) & _dated_places(second, separator):
                    raise csv.Error("a cell holds the next row")
            lines_read = reader.line_num
            yield cells
    except csv.Error as error:
        raise ValueError(
            f"The text is not a table ({error}). Look for an unclosed quote on line "
            f"{lines_read + 1}."
        ) from error


def _dated_places(line: str, separator: str) -> set[int]:
    """Tell which of a line's cells are dates, taking no notice of quotes."""
    kinds = [recognize(cell).kind for cell in line.split(separator)]
    return {place for place, kind in enumerate(kinds) if kind in ("day", "month")}
