"""The screens that every lesson gets: its opening, its questions and its recap.

screens.py adds those that a lesson writes for itself.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from webbook.blocks import Block, for_the_book

_POLL = re.compile(r"\*\*(Quick question|From lesson \d\d)\.\*\*\s*")
_YOUR_TURN = re.compile(r"\*\*Your turn\.\*\*\s*")
_PREDICTION = re.compile(r"\*\*Before you [^*]*\*\*")
_OPTION = re.compile(r"[A-Z]\. ")
_RECAP = "What to remember"


@dataclass(frozen=True)
class Option:
    """One answer to a poll."""

    words: str
    reason: str

    @property
    def is_right(self) -> bool:
        """Whether this is the answer."""
        return self.reason.startswith("Yes.")


@dataclass(frozen=True)
class Slide:
    """One screen. Its words and its answer are Markdown, and may hold a board (board.py)."""

    kind: str
    heading: str
    words: str = ""
    options: list[Option] = field(default_factory=list)
    answer: str = ""  # hidden until it is asked for
    output: int | None = None  # the cell whose chart, explorer or table is shown
    hides_output: bool = False  # the output is part of the answer
    check: int | None = None  # the cell that judges a "Your turn"


def standard_slides(blocks: Sequence[Block]) -> dict[int, Slide]:
    """Return the screens that need no mark, each by the place of the paragraph that it shows."""
    slides = {}
    for place, block in enumerate(blocks):
        if _POLL.match(block.text):
            slides[place] = _poll(blocks[place:])
        elif _YOUR_TURN.match(block.text):
            slides[place] = _turn(blocks[place:])
        elif _PREDICTION.match(block.text):
            slides[place] = _prediction(blocks[place:])
        elif place == 1 and block.kind == "paragraph":
            slides[place] = Slide("decision", block.section, to_project(block.text))
        elif block.section == _RECAP and block.text.startswith(("- ", "1. ")):
            slides[place] = Slide("recap", _RECAP, to_project(block.text))
    return slides


# Each of these takes the lesson from the question's first paragraph on.


def _poll(blocks: Sequence[Block]) -> Slide:
    question = _opening_paragraphs(blocks)
    folds = takewhile(lambda fold: _OPTION.match(fold.summary), blocks[len(question) :])
    options = [Option(to_project(fold.summary), to_project(fold.inside)) for fold in folds]
    _, heading, words = _POLL.split("\n\n".join(question), maxsplit=1)
    return Slide("poll", heading, to_project(words), options)


def _turn(blocks: Sequence[Block]) -> Slide:
    words = _YOUR_TURN.sub("", "\n\n".join(_opening_paragraphs(blocks)))
    later = _until_the_next(_YOUR_TURN, blocks)
    check = next((block.cell for block in later if "es.lesson.check(" in block.text), None)
    working = _inside("Show the working", later)
    return Slide("turn", "Your turn", to_project(words), answer=working, check=check)


def _prediction(blocks: Sequence[Block]) -> Slide:
    question = blocks[0]
    later = _until_the_next(_PREDICTION, blocks)
    in_section = [block for block in later if block.section == question.section]
    code = [block for block in in_section if block.kind == "code"]
    explorer = next((block.cell for block in code if "es.explore." in block.text), None)
    answer = _inside("Check your prediction", later)
    words = to_project(question.text)
    return Slide("prediction", question.section, words, answer=answer, output=explorer)


def _opening_paragraphs(blocks: Sequence[Block]) -> list[str]:
    return [block.text for block in takewhile(lambda block: block.kind == "paragraph", blocks)]


def _until_the_next(opening: re.Pattern[str], blocks: Sequence[Block]) -> list[Block]:
    return list(takewhile(lambda block: not opening.match(block.text), blocks[1:]))


def _inside(summary: str, blocks: Sequence[Block]) -> str:
    """Return what the first fold of that name hides."""
    return next((to_project(block.inside) for block in blocks if summary in block.summary), "")


def to_project(markdown: str) -> str:
    """Make prose fit to project: a class neither clicks answers nor follows links."""
    plain = for_the_book(markdown).replace(" Click your answer.", "")
    return re.sub(r"\[([^\[\]]*)\]\([^)\s]+\)", r"\1", plain).strip()
