"""Read the screens that a lesson writes in its cells' metadata. See docs/book.md."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from nbformat import NotebookNode

from webbook.blocks import Block, blocks_of, without_marks
from webbook.board import BOARD
from webbook.slides import Slide, standard_slides, to_project


def slides_of(notebook: NotebookNode) -> list[Slide]:
    """Return all of a lesson's screens, in order."""
    blocks = blocks_of(notebook)
    standard = standard_slides(blocks)
    unquoted = dict(standard)
    written: list[tuple[float, Slide]] = []
    # A screen stands at the last thing that it quotes from its own cell, or else at the cell's
    # end, but never after the screen that is written next. So they are placed from last to first.
    for cell in reversed(range(len(notebook.cells))):
        latest = sum(block.cell <= cell for block in blocks) - 0.5
        for text in reversed(_screens_in(notebook.cells[cell])):
            slide, quoted = _read(text, cell, blocks, standard)
            own = [place for place in quoted if blocks[place].cell == cell]
            latest = min(latest, max(own, default=latest))
            written.insert(0, (latest, slide))
            for place in quoted:
                unquoted.pop(place, None)
    in_order = sorted([*written, *unquoted.items()], key=lambda pair: pair[0])
    return [slide for _, slide in in_order]


def screens_text(cell: NotebookNode) -> str:
    """Return the Markdown that a cell keeps for the class view, with its test marks."""
    lines = cell.metadata.get("screens", [])
    return lines if isinstance(lines, str) else "\n".join(lines)


def _screens_in(cell: NotebookNode) -> list[str]:
    above, *screens = re.split(r"(?m)^## ", screens_text(cell))
    if above.strip():
        raise ValueError(f'Start a screen with "## " and its heading, above: {above.strip()}')
    return screens


def _read(
    text: str, cell: int, blocks: Sequence[Block], standard: Mapping[int, Slide]
) -> tuple[Slide, list[int]]:
    """Make one screen. Return it with the places of the blocks that it quotes."""
    heading, *lines = text.splitlines()
    slide = Slide("marked", heading)
    shown: list[str] = []
    hidden: list[str] = []
    part = shown
    quoted, outputs = [], []
    for line in lines:
        if line.strip() == "---":
            part = hidden
        elif line.startswith("@ "):
            words, _, reworded = line.removeprefix("@ ").partition(" => ")
            place = _find(words, cell, blocks)
            block = blocks[place]
            quoted.append(place)
            if block.kind == "code":
                outputs.append((block.cell, part is hidden))
            elif place in standard:
                slide = standard[place]
                part += ["", reworded or slide.words, ""]
            else:
                part += ["", reworded or block.inside or block.text, ""]
        elif line.startswith("= ") and not BOARD.match(line):
            raise ValueError(f'Write "= name = rule = numbers = result", in place of "{line}".')
        else:
            part.append(line)
    if len(outputs) > 1 or len(standard.keys() & quoted) > 1:
        raise ValueError(f'"{heading}" has two questions or two outputs. Give each a screen.')
    if outputs:
        slide = replace(slide, output=outputs[0][0], hides_output=outputs[0][1])
    answer = to_project("\n".join(hidden)) or slide.answer
    slide = replace(slide, heading=heading, words=to_project("\n".join(shown)), answer=answer)
    return slide, quoted


def _find(words: str, cell: int, blocks: Sequence[Block]) -> int:
    """Return the place of the one block that holds `words`, in this cell or else in the lesson."""
    anywhere = []
    for place, block in enumerate(blocks):
        if block.kind != "heading" and words.strip() in without_marks(block.text):
            anywhere.append(place)
    in_this_cell = [place for place in anywhere if blocks[place].cell == cell]
    found = in_this_cell or anywhere
    if len(found) != 1:
        raise ValueError(
            f'"@ {words}" fits {len(found)} paragraphs or code cells, and must fit one. '
            f'Change it in the "screens" metadata of cell {cell + 1}.'
        )
    return found[0]
