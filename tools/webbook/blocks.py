"""Split a lesson into blocks: headings, paragraphs, folds and code cells."""

import re
from dataclasses import dataclass
from typing import Literal, cast

from nbformat import NotebookNode

Kind = Literal["heading", "paragraph", "fold", "code"]

_MARK = re.compile(r"<!--.*?-->", re.S)
_CODE_OR_MARK = re.compile(r"(```.*?```|`[^`\n]*`)|<!--.*?-->", re.S)
_BLOCK = re.compile(
    r"""(?P<fold> <details.*?</details> )
      | (?P<heading> ^\#+[ ][^\n]* )
      | (?P<paragraph> ```.*?``` | \S.*?(?=\n\s*\n|\n<details|\n\#+[ ]|\Z) )""",
    re.S | re.M | re.X,
)
_ADVICE_ON_DOTS = re.compile(r" Replace the (three )?dots[^.]*\.")
_FOLD = re.compile(r"<details[^>]*>\s*<summary>(.*?)</summary>(.*)</details>", re.S)


@dataclass(frozen=True)
class Block:
    """One piece of a lesson. Its `text` still holds the test marks."""

    kind: Kind
    text: str
    cell: int  # the place of its cell in the notebook
    section: str  # the nearest heading above it, or its own text if it is one

    @property
    def summary(self) -> str:
        """The line that a fold shows while it is shut. Other blocks have none."""
        parts = _FOLD.match(self.text)
        return parts[1] if parts else ""

    @property
    def is_working(self) -> bool:
        """Whether this is the folded working of a "Your turn"."""
        return "Show the working" in self.summary

    @property
    def inside(self) -> str:
        """What a fold hides."""
        parts = _FOLD.match(self.text)
        return parts[2].strip() if parts else ""


def blocks_of(notebook: NotebookNode) -> list[Block]:
    """List a notebook's blocks, in order."""
    blocks = []
    section = ""
    for place, cell in enumerate(notebook.cells):
        if cell.cell_type == "code":
            blocks.append(Block("code", cell.source, place, section))
            continue
        for found in _BLOCK.finditer(_with_marks_on_one_line(cell.source)):
            if found["heading"]:
                section = without_marks(found["heading"]).lstrip("# ")
            blocks.append(Block(cast(Kind, found.lastgroup), found[0], place, section))
    return blocks


def without_marks(markdown: str) -> str:
    """Drop the test marks from prose, but for those that are quoted as code."""
    return _CODE_OR_MARK.sub(lambda found: found[1] or "", markdown)


def for_the_book(markdown: str) -> str:
    """Drop the test marks, and the advice on typing into a cell, which a page does not have."""
    return _ADVICE_ON_DOTS.sub("", without_marks(markdown))


def is_folded(cell: NotebookNode) -> bool:
    """Tell whether a cell's code is collapsed in the notebook."""
    return bool(cell.metadata.get("jupyter", {}).get("source_hidden"))


def _with_marks_on_one_line(markdown: str) -> str:
    """A blank line inside a mark must not end its paragraph."""
    return _MARK.sub(lambda mark: mark[0].replace("\n", " "), markdown)
