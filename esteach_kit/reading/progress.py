"""Give a sign of life while a large file is read."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TextIO

Show = Callable[[str], None]  # is told, now and then, what the reader is doing


def unseen(doing: str) -> None:
    """Show nothing."""


@contextmanager
def on_one_line(stream: TextIO) -> Iterator[Show]:
    """Write each message over the last, in a terminal or a notebook, and wipe it at the end."""
    width = 0

    def show(doing: str) -> None:
        nonlocal width
        width = max(width, len(doing))
        print("\r" + doing.ljust(width), end="", file=stream, flush=True)

    try:
        yield show
    finally:
        if width:
            print("\r" + " " * width, end="\r", file=stream, flush=True)
