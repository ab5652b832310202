"""A paper and its key, each as one web page that needs no other file."""

import re
from dataclasses import dataclass
from functools import cache
from itertools import groupby

import jinja2

from esteach_kit.exams.calculator import shown
from esteach_kit.exams.fair_draws import WorkedQuestion

# Markdown's line of dashes under a table's headings. It may be typed, and is not needed.
_RULED_LINE = re.compile(r"\|[ :|]*--[ :|-]*")


@dataclass(frozen=True)
class Front:
    """What stands at the front of every version."""

    title: str
    minutes: int | None = None
    instructions: tuple[str, ...] = ()


@dataclass(frozen=True)
class Paper:
    """One version of an exam. The practice paper has no version number."""

    front: Front
    version: int | None
    questions: list[WorkedQuestion]

    @property
    def points(self) -> float:
        """The points of all its questions."""
        return sum(question.points for question in self.questions)


def paper_page(paper: Paper) -> str:
    """Return the page that a student writes on."""
    return _templates().get_template("paper.html").render(paper=paper)


def key_page(paper: Paper) -> str:
    """Return the same questions, with every step worked."""
    return _templates().get_template("key.html").render(paper=paper)


def _blocks(text: str) -> list[str | list[list[str]]]:
    """Split a text into its paragraphs, and its tables as rows of cells."""
    blocks: list[str | list[list[str]]] = []
    for kind, lines in groupby(map(str.strip, text.splitlines()), key=_kind_of_line):
        if kind == "table":
            blocks.append([_cells(line) for line in lines if not _RULED_LINE.fullmatch(line)])
        elif kind == "prose":
            blocks.append(" ".join(lines))
    return blocks


def _kind_of_line(line: str) -> str:
    if not line:
        return "blank"
    return "table" if line.startswith("|") else "prose"


def _cells(line: str) -> list[str]:
    return [cell.strip() for cell in line.removeprefix("|").removesuffix("|").split("|")]


def _counted(count: float, thing: str) -> str:
    return f"1 {thing}" if count == 1 else f"{shown(count)} {thing}s"


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("esteach_kit.exams"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters.update(blocks=_blocks, counted=_counted, shown=shown)
    return templates
