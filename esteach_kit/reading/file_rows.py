"""From a path, bytes or text to rows of cells. The content tells the format, not the name."""

import codecs
import re
from collections.abc import Iterable, Sequence
from datetime import date
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from esteach_kit.reading import bulk_text, frame_rows, size_limits, text_rows, workbook_rows
from esteach_kit.reading.progress import Show
from esteach_kit.reading.table import Different

_FILE_NAME = re.compile(r"[^\r\n\t]*[^\W\d][^\r\n\t]*")  # one line, with a letter in it
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'(.*?)'?""")  # Excel's two ways: ="007" and '007
_ZERO_WIDTH_SPACE = "\u200b"
_UNREADABLE = "\ufffd"  # what decoding puts in place of a bad byte
_UNTIDY = ("  ", "| ", " |", "|=", "|'")  # in cells that are joined by bars
_SLOW_WORKBOOK = 1_000_000  # bytes
_ROWS_BETWEEN_REPORTS = 50_000


class Sheet(NamedTuple):
    """A source's cells, in rows and columns."""

    values: np.ndarray  # each is text, or a float that was stored as a number. An empty one is ""
    separator: str  # what lay between them, if they came from text


def load(source: Any, sheet: str | int | None, encoding: str | None, show: Show) -> Sheet:
    """Return the cells of any source. One that is loaded already comes back as it is."""
    if isinstance(source, Sheet):
        return source
    if is_frame(source):
        return Sheet(_tidy_grid(frame_rows.of_frame(source), show), "")
    content = _content(source)
    if isinstance(content, bytes) and workbook_rows.is_workbook(content):
        if len(content) > _SLOW_WORKBOOK:
            show("Opening a large workbook. As a CSV file it would be quicker...")
        return Sheet(_tidy_grid(workbook_rows.of_sheet(content, sheet), show), "")
    text = text_rows.checked(content if isinstance(content, str) else _decode(content, encoding))
    del content  # it may be large
    bulk = bulk_text.split(text, show)
    if bulk:
        grids = [_tidy_grid(bulk.top, show)]
        for batch in bulk.rest:
            grids.append(np.array([_tidy_column(cells) for _, cells in batch.items()]).T)
        return Sheet(np.vstack(grids), bulk.separator)
    rows, separator = text_rows.split(text)
    return Sheet(_tidy_grid(rows, show), separator)


def _tidy_grid(rows: Iterable[Sequence[Any]], show: Show) -> np.ndarray:
    """Tidy the cells, and pad the rows to one length. Like cells share their memory."""
    tidy = lru_cache(maxsize=2**16, typed=True)(_tidy)
    cells: list[str | float] = []
    widths = []
    for row in rows:
        cells += map(tidy, row)
        widths.append(len(row))
        if len(widths) % _ROWS_BETWEEN_REPORTS == 0:
            show(f"Reading row {len(widths):,}...")
    width = max(widths, default=0)
    size_limits.check_grid(len(widths), len(widths) * width)
    grid = np.full((len(widths), width), "", dtype=object)
    is_given = np.arange(width) < np.array(widths)[:, np.newaxis]
    grid[is_given] = np.array(cells, dtype=object)
    return grid


def _tidy_column(cells: pd.Series) -> np.ndarray:
    """Tidy a column that is all numbers or all text. One look at the text shows if it needs it."""
    if not isinstance(cells.iloc[0], str):
        return cells.to_numpy(float).astype(object)
    texts = cells.to_numpy(object)
    joined = f"|{'|'.join(texts.tolist())}|"
    if joined.isprintable() and not any(sign in joined for sign in _UNTIDY):
        return texts
    return Different(*pd.factorize(texts)).each(_tidy)


def is_frame(source: Any) -> bool:
    """Is this a table that pandas holds already?"""
    return isinstance(source, pd.DataFrame | pd.Series)


def _content(source: Any) -> bytes | str:
    """Return a file's bytes, or pasted text."""
    if hasattr(source, "read"):
        source = source.read(size_limits.MAX_BYTES + 1)  # enough to tell that it is too large
    elif isinstance(source, str | Path) and is_file(source):
        path = Path(source).expanduser()
        size_limits.check_bytes(path.stat().st_size)
        source = path.read_bytes()
    elif isinstance(source, Path) or (isinstance(source, str) and _FILE_NAME.fullmatch(source)):
        raise ValueError(f"There is no file {source}. Check its name and its folder.")
    if not isinstance(source, str | bytes | bytearray | memoryview):
        raise ValueError(
            "Give a file's path, its bytes, an open file, pasted text, or a DataFrame."
        )
    size_limits.check_bytes(len(source))
    return source if isinstance(source, str) else bytes(source)


def is_file(path: str | Path) -> bool:
    """Is there a file of this name? Pasted text may be far too long for one."""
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
    bad_bytes = damaged.count(_UNREADABLE)
    good_accents = len(damaged) - len(damaged.encode("ascii", errors="ignore")) - bad_bytes
    if good_accents > bad_bytes:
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
    if not isinstance(cell, str):
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            return float(cell)
        cell = cell.isoformat() if isinstance(cell, date) else str(cell)
    text = " ".join(cell.replace(_ZERO_WIDTH_SPACE, "").split())
    wrapped = text.startswith(("=", "'")) and _KEPT_AS_TEXT.fullmatch(text)
    return "".join(wrapped.groups(default="")) if wrapped else text
