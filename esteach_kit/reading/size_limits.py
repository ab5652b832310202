"""Refuse a file that is too large, before it can fill the memory."""

import io
import re
import zipfile
from typing import IO
from xml.etree import ElementTree

MAX_BYTES = 200_000_000
MAX_ROWS = 5_000_000
MAX_CELLS = 30_000_000
# What has to be looked at cell by cell, or line by line, has lower limits.
_MAX_CLASSED_CELLS = 2_000_000
_MAX_UNSEPARATED_BYTES = 10_000_000
# So has a workbook, which is opened whole.
_MAX_WORKBOOK_CELLS = 10_000_000
_MAX_UNPACKED_XLSX = 400_000_000
_MAX_UNPACKED_ODS = 60_000_000
CURE = "Copy the dates and the columns that you need into a new CSV file, or export fewer rows."
# The tag of an xlsx cell that is not empty. It gives the letters and the row of its address.
_XLSX_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]+)(\d+)[^<>]*(?<!/)>""")
_BYTES_AT_A_TIME = 2**20


def _check(what: str, count: int, limit: int, unit: str) -> None:
    if count > limit:
        written = f"{limit // 10**6} MB" if unit == "bytes" else f"{limit:,} {unit}"
        raise ValueError(f"{what} is over the limit of {written}. {CURE}")


def check_bytes(count: int) -> None:
    """Refuse a file, or a text, of this length if it is too long."""
    _check("The file", count, MAX_BYTES, "bytes")


def check_grid(rows: int, cells: int) -> None:
    """Refuse a grid of this size if it is too large."""
    _check("The table", rows, MAX_ROWS, "rows")
    _check("The table", cells, MAX_CELLS, "cells")


def check_classed(cells: int) -> None:
    """Refuse to look at this many cells one by one, if they are too many."""
    what = "The table is not one list with a date on each row, so it"
    _check(what, cells, _MAX_CLASSED_CELLS, "cells")


def check_unseparated(lines: list[str]) -> None:
    """Refuse these lines, which are not split at a separator, if they are too long."""
    what = "The text has no columns between commas, semicolons or tabs, so it"
    _check(what, sum(map(len, lines)), _MAX_UNSEPARATED_BYTES, "bytes")


def check_workbook_cells(count: int) -> None:
    """Refuse a workbook that spans this many cells, if they are too many."""
    _check("The workbook", count, _MAX_WORKBOOK_CELLS, "cells")


def check_zipped_workbook(content: bytes) -> None:
    """Measure an xlsx or ods file before opening it: a small one can stand for a vast grid."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        limit = _MAX_UNPACKED_ODS if "content.xml" in archive.namelist() else _MAX_UNPACKED_XLSX
        unpacked = sum(member.file_size for member in archive.infolist())
        _check("Unpacked, the workbook", unpacked, limit, "bytes")
        cells = 0
        for member in archive.infolist():
            with archive.open(member) as xml:  # reading fails if it is larger than it says
                cells += _ods_cells(xml) if member.filename == "content.xml" else _xlsx_cells(xml)
        check_workbook_cells(cells)


def _xlsx_cells(xml: IO[bytes]) -> int:
    """Count the cells from A1 to the last row and column that hold anything."""
    width = 0
    height = 0
    unfinished_tag = b""
    while piece := xml.read(_BYTES_AT_A_TIME):
        piece = unfinished_tag + piece
        unfinished_tag = piece[piece.rfind(b"<") :][:_BYTES_AT_A_TIME]
        addresses = _XLSX_CELL.findall(piece)
        if addresses:
            letters, rows = zip(*addresses, strict=True)
            width = max(width, *map(_column_number, set(letters)))
            height = max(height, *map(int, set(rows)))
    return width * height


def _column_number(letters: bytes) -> int:
    """A is 1, Z is 26 and AA is 27."""
    number = 0
    for letter in letters[:8]:  # Excel stops at three, and eight are far over the limit
        number = number * 26 + letter - ord("A") + 1
    return number


def _ods_cells(xml: IO[bytes]) -> int:
    sheets = ElementTree.parse(xml).iterfind(".//{*}table")
    return sum(map(_ods_sheet_cells, sheets))


def _ods_sheet_cells(sheet: ElementTree.Element) -> int:
    """Count the cells from A1 to the last row and column that hold anything."""
    height = 0
    width = 0
    row_number = 0
    for row in sheet.iterfind(".//{*}table-row"):
        row_number += _times_repeated(row, "rows")
        column_number = 0
        for cell in row:
            column_number += _times_repeated(cell, "columns")
            if len(cell) or any("value" in attribute for attribute in cell.attrib):
                height = row_number
                width = max(width, column_number)
    return height * width


def _times_repeated(element: ElementTree.Element, rows_or_columns: str) -> int:
    """An ods file writes a run of like rows or cells once, with a count."""
    for attribute, count in element.items():
        if attribute.endswith(f"number-{rows_or_columns}-repeated"):
            return int(count)
    return 1
