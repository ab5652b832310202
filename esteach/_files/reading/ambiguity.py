"""The error for a file that could be read in more than one way."""

from collections.abc import Iterable
from typing import Any


class Ambiguous(ValueError):
    """Carries the `keyword` that settles the doubt and its `options`, for a menu or a flag."""

    def __init__(self, cause: str, keyword: str, options: Iterable[Any]) -> None:
        self.cause, self.keyword, self.options = cause, keyword, list(options)
        choices = " or ".join(f"{keyword}={option!r}" for option in self.options[:12])
        super().__init__(f"{cause} Pass {choices}{', ...' * (len(self.options) > 12)}.")
