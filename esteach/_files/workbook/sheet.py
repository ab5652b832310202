"""The layout that every sheet shares: inputs and results in A:C, and a table from column E."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

HEADER_ROW, FIRST_COLUMN = 3, 4  # counted from 0. The row under the header holds start values.
_INPUT = {"bg_color": "#FFF2CC", "border": 1, "border_color": "#D9C27A"}
_HEADER = {"bold": True, "bottom": 1, "bg_color": "#E7EEF5", "text_wrap": True, "align": "right"}


@dataclass(frozen=True)
class Formula:
    """A formula, and the value that it gives, which is saved for programs that do not calculate.

    In a table, {level} is that column's cell in the same row, and {level-1} the one above.
    """

    text: str
    value: Any


@dataclass(frozen=True)
class Input:
    """A value that the user may type over."""

    value: Any


class Sheet:
    """Writes one worksheet. Call `columns` first, so that formulas can name them."""

    def __init__(self, book: Any, name: str, title: str, size: float) -> None:
        self.book, self.name, self.cells = book, name, book.add_worksheet(name)
        self.digits = "#,##0." + "0" * (
            2 if not 0 < size < 1 else min(4 - int(math.log10(size)), 12)
        )
        self.row = HEADER_ROW  # the next free row of A:C
        self._formats: dict[Any, Any] = {}
        self._places: dict[str, int] = {}
        self._length = 0
        self.put(0, 0, title, bold=True, font_size=14)
        self.put(1, 0, "Type in the yellow cells. Everything else recalculates.", italic=True)
        for columns, width in (("A:A", 32), ("B:C", 14), ("D:D", 2), ("E:E", 7), ("F:Z", 12)):
            self.cells.set_column(columns, width)
        self.cells.set_row(HEADER_ROW, 32)
        self.cells.freeze_panes(HEADER_ROW + 1, 0)
        self.cells.hide_gridlines(2)
        self.cells.set_landscape()
        self.cells.fit_to_pages(1, 0)

    def columns(self, headings: dict[str, str], length: int) -> None:
        """Head the table's columns. Each gets a range name in the plural, such as `errors`."""
        self._length = length
        for place, (key, heading) in enumerate(headings.items(), FIRST_COLUMN):
            self._places[key] = place
            self.put(HEADER_ROW, place, heading, **_HEADER)
            if key != "index":
                self.define(f"{key}s", self.range(key, 0, length - 1))

    def fill(self, key: str, contents: Sequence[Any], first: int = 0, **look: Any) -> None:
        """Write a column's cells from period `first` (0 is the first; -1 is the start row)."""
        for t, content in enumerate(contents, first):
            if isinstance(content, Formula):
                content = Formula(self._resolved(content.text, t), content.value)
            self.put(HEADER_ROW + 2 + t, self._places[key], content, **look)

    def fill_down(self, key: str, text: str, values: Any, first: int = 0, **look: Any) -> None:
        """Write one formula down a column."""
        self.fill(key, [Formula(text, value) for value in values[first:]], first, **look)

    def heading(self, *labels: str) -> None:
        """Start a block in A:C."""
        self.row += self.row > HEADER_ROW
        for column, label in enumerate([*labels, "", ""][:3]):
            self.put(self.row, column, label, **_HEADER | {"align": "right" if column else "left"})
        self.row += 1

    def line(self, label: Any, *contents: Any, name: str = "", **look: Any) -> int:
        """Add a line to A:C, and return its row number. `name` names its first value."""
        self.put(self.row, 0, label, align="left", num_format="General")
        for column, content in enumerate(contents, 1):
            self.put(self.row, column, content, **look)
        self.row += 1
        if name:
            self.define(name, f"$B${self.row}")
        return self.row

    def define(self, name: str, cells: str, everywhere: bool = False) -> None:
        """Name some cells. The first sheet's names hold everywhere; others' hold on their sheet."""
        sheet = quote_sheetname(self.name)
        scope = "" if everywhere or self.cells.index == 0 else f"{sheet}!"
        self.book.define_name(scope + name, f"={sheet}!{cells}")

    def cell(self, key: str, t: int, fixed: bool = False) -> str:
        """Return the address of a column's cell for period `t`."""
        return xl_rowcol_to_cell(HEADER_ROW + 2 + t, self._places[key], fixed, fixed)

    def range(self, key: str, first: int, last: int) -> str:
        """Return the fixed address of a stretch of a column."""
        return f"{self.cell(key, first, True)}:{self.cell(key, last, True)}"

    def link(self, key: str, values: Sequence[float]) -> list[Formula]:
        """Return formulas by which another sheet can copy a column, blanks and all."""
        cells = [f"{quote_sheetname(self.name)}!{self.cell(key, t)}" for t in range(len(values))]
        return [Formula(f'=IF({c}="","",{c})', v) for c, v in zip(cells, values, strict=True)]

    def chart(self, title: str, series: dict[str, dict[str, Any]]) -> None:
        """Draw columns of the table as lines, under the blocks in A:C."""
        chart, sheet = self.book.add_chart({"type": "line"}), quote_sheetname(self.name)
        for key, line in series.items():
            chart.add_series(
                {
                    "name": [self.name, HEADER_ROW, self._places[key]],
                    "categories": f"={sheet}!{self.range('date', 0, self._length - 1)}",
                    "values": f"={sheet}!{self.range(key, 0, self._length - 1)}",
                    "line": {"width": 1.5} | line,
                }
            )
        chart.set_title({"name": title, "name_font": {"size": 11}})
        chart.set_legend({"position": "bottom"})
        chart.set_x_axis({"label_position": "low", "num_font": {"size": 8, "rotation": -45}})
        grid = {"visible": True, "line": {"color": "#E6E6E6"}}
        chart.set_y_axis({"num_format": "General", "major_gridlines": grid})
        chart.set_size({"width": 432, "height": 290})
        self.cells.insert_chart(self.row + 1, 0, chart, {"description": title})
        self.row += 16

    def put(self, row: int, column: int, content: Any, **look: Any) -> None:
        """Write one cell. Only a Formula is ever a formula: any text stays text."""
        look = {"num_format": self.digits} | (_INPUT if isinstance(content, Input) else {}) | look
        key = tuple(sorted(look.items()))
        if key not in self._formats:
            self._formats[key] = self.book.add_format(look)
        style = self._formats[key]
        value = content.value if isinstance(content, Formula | Input) else content
        blank = value is None or value != value
        if isinstance(content, Formula):
            self.cells.write_formula(
                row, column, content.text, style, "" if blank else float(value)
            )
        elif blank:
            self.cells.write_blank(row, column, None, style)
        elif isinstance(value, str):
            self.cells.write_string(row, column, value, style)
        else:
            self.cells.write_number(row, column, value, style)

    def _resolved(self, text: str, t: int) -> str:
        return re.sub(r"\{(\w+)([-+]\d+)?\}", lambda m: self.cell(m[1], t + int(m[2] or 0)), text)
