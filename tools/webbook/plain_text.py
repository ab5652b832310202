"""Write a lesson's screens as plain text, so that they can be read without building the book."""

import re

from nbformat import NotebookNode

from webbook.board import BOARD, sums_on
from webbook.screens import slides_of
from webbook.slides import Slide


def screens_as_text(notebook: NotebookNode) -> str:
    """Return every screen in order, with its hidden parts labelled."""
    screens = []
    for number, slide in enumerate(slides_of(notebook), start=1):
        parts = [f"===== {number}. {slide.heading} =====", *_parts(slide, notebook)]
        screens.append(re.sub(r"\n{3,}", "\n\n", "\n\n".join(parts)).strip())
    return "\n\n\n".join(screens)


def _parts(slide: Slide, notebook: NotebookNode) -> list[str]:
    output = "" if slide.output is None else _saved_output(notebook.cells[slide.output])
    parts = [BOARD.sub(_with_results_labelled, slide.words), "" if slide.hides_output else output]
    parts += [f"{option.words}\n    [hidden: {option.reason}]" for option in slide.options]
    if slide.answer or slide.hides_output:
        answer = re.sub(r"(?m)^= ", "    ", slide.answer)
        parts += ["[hidden until asked for:]", answer, output if slide.hides_output else ""]
    return parts


def _with_results_labelled(board: re.Match[str]) -> str:
    lines: list[str] = []
    for line in sums_on(board[0]):
        numbers = f"[once the result above is shown:] {line.numbers}" if lines else line.numbers
        shown = " = ".join(filter(None, [line.name, line.rule, numbers]))
        lines.append(f"    {shown} = [hidden: {line.result}]")
    return "\n".join(lines)


def _saved_output(cell: NotebookNode) -> str:
    """Return what a cell shows. A chart or an explorer gives its own description."""
    pictures = [output for output in cell.outputs if "image/png" in output.get("data", {})]
    if pictures:
        described = pictures[0].metadata.get("image/png", {}).get("alt", "")
        return f"[{pictures[0].data.get('text/plain', '')}\n{described}]"
    return "\n".join(output.get("text") or output.data["text/plain"] for output in cell.outputs)
