"""What a student holds while working a set: a series, and a checker for it."""

import sys
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from ..._core import checks
from .judging import RIGHT, judge
from .key import Key, load_key
from .pools import series_for


class NotRight(Exception):
    """Raised when a question is marked and the answer is wrong. Its text is the feedback."""


@dataclass(repr=False)
class Work:
    """Checks answers, and gives hints and worked solutions, for one exercise set."""

    _key: Key
    _series_name: str
    _student: str | None
    _hints_given: dict[int, int] = field(default_factory=dict)

    @property
    def series(self) -> pd.Series:
        """Your series: a stretch of a real one from the M3 competition, numbered from 1."""
        return series_for(self._key.pool, self._series_name)

    def show_values(self) -> None:
        """Offer the series as a folded column of numbers, to read or to copy into Excel."""
        from IPython.display import display

        y = self.series
        rows = "".join(f"<tr><td>{t}</td><td>{value:.10g}</td></tr>" for t, value in y.items())
        html = (
            f"<details><summary>Show the {len(y)} values, to read or to copy into Excel</summary>"
            f"<table><tr><th>Period</th><th>Value</th></tr>{rows}</table></details>"
        )
        display({"text/html": html, "text/plain": y.to_string()}, raw=True)

    def check(self, number: int, answer: Any) -> None:
        """Say whether `answer` is right, and if it is one of the usual mistakes, which."""
        verdict = self._judge(self._checked(number), answer)
        print(f"Question {number}: {verdict}")
        if verdict != RIGHT:
            print(f"For a hint, run work.hint({number}) in a new cell.")

    def hint(self, number: int) -> None:
        """Give the next hint. Each time you run it, you get one more."""
        hints = self._key.questions[self._checked(number) - 1].hints
        shown = self._hints_given[number] = min(self._hints_given.get(number, 0) + 1, len(hints))
        for count, hint in enumerate(hints[:shown], 1):
            print(f"Hint {count} of {len(hints)}: {hint}")
        if shown < len(hints):
            print("Run this cell again for another.")
        elif self._student is None:
            print(f"Still stuck? work.solution({number}) shows a worked solution.")

    def solution(self, number: int) -> None:
        """Show a worked solution, unless this copy is an assignment."""
        question = self._key.questions[self._checked(number) - 1]
        if self._student is None:
            print(question.solution)
        else:
            print("This copy is an assignment, so it has hints but no worked solutions.")

    def _require(self, number: int, answer: Any) -> None:
        """The hidden test: nbgrader gives a question its marks if this raises nothing."""
        if (verdict := self._judge(number, answer)) != RIGHT:
            raise NotRight("Not answered." if verdict.startswith("Not answered") else verdict)

    def _judge(self, number: int, answer: Any) -> str:
        verdict = judge(self._key, self.series, number, answer)
        y = sys._getframe(2).f_globals.get("y")  # the notebook's, which is easily altered
        if verdict != RIGHT and isinstance(y, pd.Series) and not y.equals(self.series):
            verdict += (
                " Also, y is no longer your series. Run the first cell again, and make changes "
                "only to a copy: y.copy()."
            )
        return verdict

    def _checked(self, number: int) -> int:
        return checks.count("The question's number", number, 1, len(self._key.questions))

    def __repr__(self) -> str:
        return f"{len(self._key.questions)} questions on M3 series {self._series_name}"


def start(name: str, *, student: str | None = None, series: str | None = None) -> Work:
    """Open an exercise set. An assigned copy names its `student`, and their own `series`.

    >>> start("01_simple_smoothing").check(1, ...)  # doctest: +ELLIPSIS
    Question 1: Not answered yet...
    """
    key = load_key(name)
    return Work(key, series or key.series, student)
