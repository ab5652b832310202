"""Let pandas split a long text, where its first lines show that it is a regular table."""

import io
import re
from typing import NamedTuple

import pandas as pd
from pandas.api.types import infer_dtype

from esteach_kit.reading import size_limits, text_rows

# Numbers that read the same in any country. 1.234 does not, and 007 may be a label.
_WHOLE = re.compile(r"-?(0|[1-9]\d{0,11})")
_DECIMAL = re.compile(r"-?\d+\.(\d\d?|\d{4,})")


class Bulk(NamedTuple):
    """A long text's cells."""

    top: list[list[str]]  # its first rows, as `text_rows` splits them
    rest: pd.DataFrame  # each column is text, or numbers
    separator: str


def split(text: str) -> Bulk | None:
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
    row_count = rest.count("\n") + (not rest.endswith("\n"))
    size_limits.check_grid(row_count, row_count * width)

    kinds = [_kinds_allowed(cells) for cells in zip(*data, strict=True)]
    try:
        table = pd.read_csv(
            io.BytesIO(rest.encode()),
            sep=separator,
            header=None,
            dtype={column: object for column in range(width) if kinds[column] == ["string"]},
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=separator != "\t",
            low_memory=False,  # or the first row of each batch may lose its last cells, unsaid
        )
    except ValueError:  # such as a row that is too wide
        return None
    if table.shape != (row_count, width):  # a quote runs on over lines, and may not be meant to
        return None
    if any(
        infer_dtype(table[column], skipna=False) not in kinds[column] for column in range(width)
    ):
        return None
    return Bulk(top, table, separator)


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
