"""From a path, bytes or text to rows of cells. The content tells the format, not the name."""

import codecs
import re
from datetime import date
from pathlib import Path
from typing import Any

import pandas as pd

from esteach_kit.reading import frame_rows, size_limits, text_rows, workbook_rows

# A cell is text, or a float that a workbook held as a number. An empty one is "".
Rows = list[list[Any]]

_FILE_NAME = re.compile(r"[^\r\n\t]*[^\W\d][^\r\n\t]*")  # one line, with a letter in it
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'(.*?)'?""")  # Excel's two ways: ="007" and '007
_ZERO_WIDTH_SPACE = "\u200b"
_UNREADABLE = "\ufffd"  # what decoding puts in place of a bad byte


def load(source: Any, sheet: str | int | None, encoding: str | None) -> tuple[Rows, str]:
    """Return the rows, all of one length, and the separator if they came from text."""
    if is_frame(source):
        rows, separator = list(map(list, frame_rows.of_frame(source))), ""
    elif isinstance(content := _content(source), str):
        rows, separator = text_rows.split(content)
    elif workbook_rows.is_workbook(content):
        rows, separator = workbook_rows.of_sheet(content, sheet), ""
    else:
        rows, separator = text_rows.split(_decode(content, encoding))
    width = max(map(len, rows), default=0)
    size_limits.check_cells(len(rows) * width)
    padded = [row + [""] * (width - len(row)) for row in rows]
    return [list(map(_tidy, row)) for row in padded], separator


def is_frame(source: Any) -> bool:
    """Is this a table that pandas holds already?"""
    return isinstance(source, pd.DataFrame | pd.Series)


def _content(source: Any) -> bytes | str:
    """Return a file's bytes, or pasted text."""
    enough = size_limits.MAX_BYTES + 1  # to tell that a file is too large
    if hasattr(source, "read"):
        source = source.read(enough)
    elif isinstance(source, str | Path) and _is_file(source):
        with Path(source).expanduser().open("rb") as file:
            source = file.read(enough)
    elif isinstance(source, Path) or (isinstance(source, str) and _FILE_NAME.fullmatch(source)):
        raise ValueError(f"There is no file {source}. Check its name and its folder.")
    if not isinstance(source, str | bytes | bytearray | memoryview):
        raise ValueError(
            "Give a file's path, its bytes, an open file, pasted text, or a DataFrame."
        )
    size_limits.check_bytes(len(source))
    return source if isinstance(source, str) else bytes(source)


def _is_file(path: str | Path) -> bool:
    try:
        return Path(path).expanduser().is_file()
    except (OSError, RuntimeError):
        return False


def _decode(content: bytes, encoding: str | None) -> str:
    if encoding is None:
        encoding = _wide_encoding(content[:400])
    try:
        return content.decode(encoding or "utf-8")
    except (UnicodeDecodeError, LookupError) as error:
        if encoding:
            raise ValueError(f"The file is not {encoding} text. Save it as CSV UTF-8.") from error
    damaged = content.decode("utf-8", errors="replace")
    good_accents = re.findall(f"[^\x00-\x7f{_UNREADABLE}]", damaged)
    if len(good_accents) > damaged.count(_UNREADABLE):
        return damaged  # UTF-8 with a stray byte
    # Digits and separators are the same in every Windows code page, so only labels can suffer.
    return content.decode("cp1252", errors="replace")


def _wide_encoding(start: bytes) -> str | None:
    """Know UTF-16 or UTF-32 by its opening mark, or UTF-16 by the zero beside each letter."""
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if start.count(0) <= len(start) // 4:
        return None
    zeros_come_second = start[1::2].count(0) > start[::2].count(0)
    return "utf-16-le" if zeros_come_second else "utf-16-be"


def _tidy(cell: Any) -> str | float:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell)
    if isinstance(cell, date):
        return cell.isoformat()
    text = " ".join(str(cell).replace(_ZERO_WIDTH_SPACE, "").split())
    wrapped = _KEPT_AS_TEXT.fullmatch(text)
    return "".join(wrapped.groups(default="")) if wrapped else text
