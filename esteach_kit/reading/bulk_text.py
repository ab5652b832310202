"""Let pandas split a long text, where its first lines show that it is a regular table."""

import io
import re
from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd
from pandas.api.types import infer_dtype

from esteach_kit.reading import size_limits, text_rows
from esteach_kit.reading.progress import Show

_SLOW_TEXT = 10_000_000  # characters
_CHARACTERS_AT_A_TIME = 1_000_000
# Numbers that read the same in any country. 1.234 does not, and 007 may be a label.
_WHOLE = re.compile(r"-?(0|[1-9]\d{0,11})")
_DECIMAL = re.compile(r"-?\d+\.(\d\d?|\d{4,})")


class Bulk(NamedTuple):
    """A long text's cells."""

    top: list[list[str]]  # its first rows, as `text_rows` splits them
    rest: list[pd.DataFrame]  # in batches. Each column of a batch is text, or numbers
    separator: str


def split(text: str, show: Show) -> Bulk | None:
    """Split the text, or return None if `text_rows` must look at every line."""
    *lines, rest = text.split("\n", text_rows.LINES_SEARCHED)
    if len(lines) < text_rows.LINES_SEARCHED or lines[-1].count('"') % 2:
        return None
    rows, separator = text_rows.split("\n".join(lines))
    top = list(rows)
    width = max(map(len, top))
    data = top[len(top) // 10 :]  # below any titles and headings
    is_regular = set(map(len, data)) == {width} and text_rows.usual_width(top) == width
    if separator in ("", " ") or not is_regular:
        return None
    size_limits.check_grid(rest.count("\n"), rest.count("\n") * width)

    kinds = [_kinds_allowed(cells) for cells in zip(*data, strict=True)]
    batches = []
    rows_read = len(top)
    for piece in _pieces(rest):
        batch = _batch(piece, lines[-1], separator, kinds)
        if batch is None:
            return None
        batches.append(batch)
        rows_read += len(batch)
        if len(text) > _SLOW_TEXT:
            show(f"Reading row {rows_read:,}...")
    return Bulk(top, batches, separator)


def _pieces(text: str) -> Iterator[str]:
    """Cut the text into runs of whole lines, each with its line end."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _CHARACTERS_AT_A_TIME) + 1 or len(text)
        yield text[start:end].removesuffix("\n") + "\n"
        start = end


def _batch(piece: str, model: str, separator: str, kinds: list[list[str]]) -> pd.DataFrame | None:
    """Split a piece of text, or return None if any line is out of the ordinary.

    pandas counts the columns by its first line, so a `model` line goes first and is then dropped.
    Its own batches will not do: pandas 2 silently cuts a wide row that begins one.
    """
    try:
        table = pd.read_csv(
            io.BytesIO(f"{model}\n{piece}".encode()),
            sep=separator,
            header=None,
            dtype={column: object for column, kind in enumerate(kinds) if kind == ["string"]},
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=separator != "\t",
            low_memory=False,
        ).iloc[1:]
    except ValueError:  # such as a row that is too wide
        return None
    if table.shape != (piece.count("\n"), len(kinds)):  # a quote runs on, and may not be meant to
        return None
    for column, kind in enumerate(kinds):
        if infer_dtype(table[column], skipna=False) not in kind:
            return None
    return table


def _kinds_allowed(cells: tuple[str, ...]) -> list[str]:
    """Say how pandas may hold a column that begins with these cells, in `infer_dtype`'s words.

    Text is always safe. Numbers are quicker where most cells differ, as amounts and receipts do.
    """
    mostly_differ = len(set(cells)) * 2 >= len(cells)
    if mostly_differ and all(map(_WHOLE.fullmatch, cells)):
        return ["string", "integer"]
    if mostly_differ and any(map(_DECIMAL.fullmatch, cells)):
        return ["string", "integer", "floating"]
    return ["string"]
