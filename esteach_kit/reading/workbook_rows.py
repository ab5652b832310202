"""Open an xlsx, xls or ods workbook, and take the rows of the sheet that holds the numbers."""

import io
import zipfile
from itertools import chain
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from esteach_kit.reading import saved_workbooks, size_limits
from esteach_kit.reading.ambiguity import Ambiguous
from esteach_kit.reading.numbers import looks_numeric

_ZIP_START = b"PK\x03\x04"  # xlsx and ods
_XLS_START = b"\xd0\xcf\x11\xe0"
_SEARCHED = 200  # rows, for numbers, in each sheet
_Rows = list[list[Any]]


def is_workbook(content: bytes) -> bool:
    """Does the file begin as a workbook does?"""
    return content.startswith((_ZIP_START, _XLS_START))


def of_sheet(content: bytes, sheet: str | int | None) -> _Rows:
    """Return the rows of the sheet with this name or number, or else of the one with numbers."""
    sheets = _sheets(content)
    tops = {name: sheets[name].to_python(skip_empty_area=False, nrows=_SEARCHED) for name in sheets}
    name = _chosen(tops, sheet)
    return [] if name is None else sheets[name].to_python(skip_empty_area=False)


def _chosen(tops: dict[str, _Rows], sheet: str | int | None) -> str | None:
    """Name the sheet to read, given the first rows of each."""
    names = list(tops)
    with_numbers = [name for name in names if _holds_numbers(tops[name])]
    if sheet is not None:
        by_number = {str(number): name for number, name in enumerate(names, 1)}
        name = str(sheet) if sheet in tops else by_number.get(str(sheet))
        if name is None:
            raise Ambiguous(f"The workbook has no sheet {sheet!r}.", sheet=with_numbers or names)
        return name
    if names and saved_workbooks.heading_row(tops[names[0]]) is not None:
        return names[0]
    if len(with_numbers) > 1:
        raise Ambiguous("Several sheets hold numbers.", sheet=with_numbers)
    return with_numbers[0] if with_numbers else None


def _sheets(content: bytes) -> dict[str, CalamineSheet]:
    sheets = {}
    try:
        if content.startswith(_ZIP_START):
            size_limits.check_zipped_workbook(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for name in book.sheet_names:
            sheets[name] = book.get_sheet_by_name(name)
            last_row, last_column = sheets[name].end or (0, 0)
            size_limits.check_workbook_cells((last_row + 1) * (last_column + 1))
    except (CalamineError, zipfile.BadZipFile, ElementTree.ParseError, RuntimeError) as error:
        raise ValueError(
            "The workbook is damaged or has a password. Open it in Excel, and save it as CSV."
        ) from error
    return sheets


def _holds_numbers(rows: _Rows) -> bool:
    return sum(map(looks_numeric, chain.from_iterable(rows))) > 1
