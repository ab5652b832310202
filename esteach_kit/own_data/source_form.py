"""The controls by which a student gives a file or pastes a table, and says how to read it."""

import re
from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets as widgets
import pandas as pd

from esteach.explore.controls import menu
from esteach.explore.explorer import alert
from esteach_kit.reading import date_choices, file_rows, read
from esteach_kit.reading.ambiguity import Ambiguous
from esteach_kit.reading.keywords import EVERY, REPEATS

_ANSWER_WORDS = {
    True: "Day first",
    False: "Month first",
    ".": "A point, as in 1,234.50",
    ",": "A comma, as in 1.234,50",
    "gap": "It is a missing value",
    "skip": "Ignore it",
    "sum": "Add up each period's rows",
    "mean": "Average each period's rows",
    "last": "Keep each period's last row",
    "count": "Count each period's rows",
}
_QUESTION_LABELS = {
    "column": "Column or row",
    "where": "Rows to use",
    "repeats": "Rows to use",
    "sheet": "Sheet",
    "decimal": "Decimal mark",
    "dayfirst": "Date order",
    "blanks": "Empty row",
}
_UNSET = ""  # a menu whose value is None shows a blank, and not its first line
_ROW_THAT_WRAPS = {"flex_flow": "row wrap"}


class SourceForm:
    """Calls `on_read` with each series that it reads, or with None when the source is unclear.

    The menus `every`, `repeats` and `dates` set those keywords. Any other keyword gets a menu in
    `questions` when the reader asks for it.
    """

    def __init__(self, on_read: Callable[[pd.Series | None], None]) -> None:
        self._on_read = on_read
        self._source: Any = None
        self._cells: Any = None  # the source, opened once for all the menus' readings of it
        self._answers: dict[str, Any] = {}
        self._setting_menus = False

        self.upload = widgets.FileUpload(description="Upload a file", layout={"width": "180px"})
        hint = "Cells from Excel, or a file's name"
        self.paste = widgets.Textarea(description="Or paste", placeholder=hint, rows=2)
        self.read_pasted = widgets.Button(description="Read pasted text")
        periods = {"As in the file": _UNSET} | {every.capitalize(): every for every in EVERY}
        self.every = menu("Total by", periods, _UNSET)
        self.repeats = menu("How", {_ANSWER_WORDS[way]: way for way in REPEATS}, "sum")
        self.dates = menu("Dates from", [], None)
        self.questions = widgets.VBox()
        self.message = widgets.HTML()

        menus = [self.every, self.repeats, self.dates]
        sources = [self.upload, self.paste, self.read_pasted]
        rows = [widgets.HBox(row, layout=_ROW_THAT_WRAPS) for row in (sources, menus)]
        self.widget = widgets.VBox([*rows, self.questions, self.message])
        self._show_menus()
        self.upload.observe(self._uploaded, "value")
        self.read_pasted.on_click(self._pasted)
        for control in menus:
            control.observe(self._menu_changed, "value")

    def load(self, source: Any) -> None:
        """Read a new source, forgetting what was said about the last."""
        self._source = source
        self._answers = {}
        self.questions.children = ()
        self._setting_menus = True
        self.every.value = _UNSET
        self.repeats.value = "sum"
        self._setting_menus = False
        self._open()
        self._read()

    def _uploaded(self, _: Any) -> None:
        if self.upload.value:
            self.load(self.upload.value[0].content.tobytes())

    def _pasted(self, _: Any) -> None:
        """A file's name will do too, as a hub or a proxy may drop a large upload."""
        name = self.paste.value.strip().strip('"')
        self.load(name if file_rows.is_file(name) else self.paste.value + "\n")

    def _menu_changed(self, _: Any) -> None:
        if self._setting_menus or self._source is None:
            return
        # A question that is still open is asked again, if it still arises.
        asked = self.questions.children
        self.questions.children = [question for question in asked if question.value is not None]
        self._read()

    def _open(self) -> None:
        try:
            sheet = self._answers.get("sheet")
            self._cells = file_rows.load(self._source, sheet, None, self._say)
            names = date_choices(self._cells)
        except ValueError:  # reading the source will say what is wrong with it
            self._cells = self._source
            names = []
        self._offer_dates(names, chosen=_UNSET)

    def _say(self, doing: str) -> None:
        self.message.value = f'<p role="status">{escape(doing)}</p>'

    def _offer_dates(self, names: list[str], chosen: str) -> None:
        self._setting_menus = True
        self.dates.options = [("The likeliest column", _UNSET), *((name, name) for name in names)]
        self.dates.value = chosen
        self._setting_menus = False

    def _date_names(self) -> list[str]:
        return [name for _, name in self.dates.options if name]

    def _show_menus(self) -> None:
        """Show each menu only where it has something to settle."""
        _show(self.every, self._source is not None)
        _show(self.repeats, bool(self.every.value) and "repeats" not in self._answers)
        _show(self.dates, len(self._date_names()) > 1)

    def _keywords(self) -> dict[str, Any]:
        keywords = {"every": self.every.value or None, "dates": self.dates.value or None}
        if self.every.value and self.repeats.value != "sum":  # `every` adds up by itself
            keywords["repeats"] = self.repeats.value
        return keywords | self._answers

    def _read(self) -> None:
        series = None
        try:
            series, description, notes = read(self._cells, self._say, **self._keywords())
        except Ambiguous as question:
            self.message.value = alert(f"{question.cause} {self._ask(question)}")
        except ValueError as error:
            self.message.value = alert(str(error))
        else:
            with_menus = re.sub(r'repeats="(\w+)"', _as_menu_line, " ".join(notes))
            said = f"<b>{escape(description)}</b> {escape(with_menus)}"
            self.message.value = f'<p class="mathjax_ignore" style="line-height:1.5">{said}</p>'
        self._show_menus()
        self._on_read(series)

    def _ask(self, question: Ambiguous) -> str:
        """Offer the answers in a menu, and return the sentence that points to it."""
        if "every" in question.answers:
            periods = " or ".join(every.capitalize() for every in question.answers["every"])
            if question.answers.get("where"):
                self._add_menu(Ambiguous(question.cause, where=question.answers["where"]))
            return f'Under "Total by", choose {periods}.'
        if "dates" in question.answers:
            names = dict.fromkeys([*self._date_names(), *question.answers["dates"]])
            self._offer_dates(list(names), chosen=self.dates.value)
            return f'Under "Dates from", choose {" or ".join(question.answers["dates"])}.'
        self._add_menu(question)
        return "Choose from the list above."

    def _add_menu(self, question: Ambiguous) -> None:
        keywords = [keyword for keyword, values in question.answers.items() if values]
        options = {}
        for keyword in keywords:
            for value in question.answers[keyword]:
                options[_worded(keyword, value)] = {keyword: value}
        control = menu(_QUESTION_LABELS[keywords[0]], options, None)
        earlier_menus = self.questions.children
        earlier_answers = dict(self._answers)

        def answer(change: Any) -> None:  # a new answer here withdraws the questions after it
            self.questions.children = (*earlier_menus, control)
            self._answers = earlier_answers | change.new
            if "sheet" in change.new:
                self._open()
            self._read()

        control.observe(answer, "value")
        self.questions.children = (*earlier_menus, control)


def _show(control: Any, is_shown: bool) -> None:
    control.layout.display = None if is_shown else "none"


def _as_menu_line(keyword: re.Match[str]) -> str:
    return f'"{_ANSWER_WORDS[keyword[1]]}"'


def _worded(keyword: str, value: Any) -> str:
    """Write one answer as a line of a menu."""
    if keyword == "where":
        heading, label = list(value.items())[-1]
        return f"{heading}: {label or '(blank)'}"
    if keyword in ("column", "sheet"):
        return str(value)
    return _ANSWER_WORDS[value]
