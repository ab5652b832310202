"""The keywords of `read_series`, checked and kept together."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from esteach import checks

REPEATS = ("sum", "mean", "last", "count")
EVERY = ("day", "week", "month", "quarter", "year")  # from the shortest to the longest
_CHOICES = {"decimal": (".", ","), "repeats": REPEATS, "every": EVERY, "blanks": ("gap", "skip")}


@dataclass(frozen=True)
class Keywords:
    """What the caller has said about a file. None leaves a matter to the reader."""

    column: str | int | None = None
    every: str | None = None
    dates: str | int | None = None
    where: Mapping[str, Any] | None = None
    sheet: str | int | None = None
    decimal: str | None = None
    dayfirst: bool | None = None
    repeats: str | None = None
    blanks: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if getattr(self, name) is not None:
                checks.choice(name, getattr(self, name), choices)
        if not isinstance(self.where, Mapping | None):
            raise ValueError(f"where is {self.where!r:.40}. Write it as {{'store': 'North'}}.")

    @property
    def combine_by(self) -> str | None:
        """How the rows of one period become one value. `every` alone adds them up."""
        return self.repeats or ("sum" if self.every else None)
