"""The error for a file that could be read in more than one way."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

_MOST_SHOWN = 12
_MOST_SHOWN_AFTER_OTHERS = 4


class Ambiguous(ValueError):
    """A question. `answers` holds, for each keyword that would settle it, the values on offer.

    Python shows the answers as keywords, the command as flags, and the workbench as a menu.
    """

    def __init__(self, cause: str, **answers: Iterable[Any]) -> None:
        self.cause = cause
        self.answers = {keyword: list(values) for keyword, values in answers.items()}
        super().__init__(f"{cause} Pass {self.listed(_as_keyword)}.")

    def name_the_call(self, given: Mapping[str, Any]) -> None:
        """Add a whole call to the message. One who gave a table to `forecast` has made none yet."""
        keyword = next(keyword for keyword, values in self.answers.items() if values)
        keywords = {name: value for name, value in given.items() if value is not None}
        keywords[keyword] = self.answers[keyword][0]
        written = ", ".join(_as_keyword(name, value) for name, value in keywords.items())
        call = f"y = es.read_series(table, {written})"
        self.args = (f"{self.cause} Pass {self.listed(_as_keyword)}, as in {call}.",)

    def listed(self, write: Callable[[str, Any], str]) -> str:
        """List the first few answers for each keyword, as `write` words them."""
        written: list[str] = []
        for keyword, values in self.answers.items():
            most = _MOST_SHOWN_AFTER_OTHERS if written else _MOST_SHOWN
            written += [write(keyword, value) for value in values[:most]]
            if len(values) > most:
                written[-1] += f" (or one of {len(values) - most} more)"
        return " or ".join(written)


def _as_keyword(keyword: str, value: Any) -> str:
    return f"{keyword}={value!r}"
