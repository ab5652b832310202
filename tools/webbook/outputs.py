"""Write a lesson's outputs as HTML, for its page and for its class view, with the files they need.

Both pages are one folder deep, so each address here starts with "../".
"""

import json
from base64 import b64decode
from dataclasses import dataclass
from functools import cache
from html import escape
from pathlib import Path
from typing import Any

import jinja2
from nbformat import NotebookNode

from esteach_kit.excel.downloads import Download
from webbook.live_parts import LivePart, LiveParts, NeedsPython, Question
from webbook.recording import Recording


@cache
def _templates() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def render(template: str, **values: Any) -> str:
    """Fill in one of templates/."""
    return _templates().get_template(template).render(values)


def write(path: Path, content: str | bytes) -> None:
    """Write a file, making its folder if need be."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)


def explorer_html(recording: Recording, name: str, book: Path, to_top: str = "") -> str:
    """Write a recording's file, and return its explorer. `to_top` leads from the page to `book`."""
    # A page that is opened from a folder may not fetch data, but it may load a script.
    address = f"recordings/{name}.js"
    data = json.dumps(recording.packed(), separators=(",", ":"))
    write(book / address, f"esteachRecorded({json.dumps(name)},{data});\n")
    return render("explorer.html", name=name, address=to_top + address, recording=recording)


@dataclass(frozen=True)
class Outputs:
    """The outputs of one lesson."""

    lesson: str  # its file's name, with no ending
    notebook: NotebookNode
    parts: LiveParts
    book: Path  # the folder that the book is built in

    def html(self, cell: int) -> str:
        """Return all that a code cell shows."""
        part = self.parts.get(cell)
        if isinstance(part, Question):
            return self._live(part, cell)
        pieces = []
        for place, output in enumerate(self.notebook.cells[cell].outputs):
            # A picture is saved in place of each live thing, and is all that a workbench gets.
            replaced = isinstance(part, Recording | Download)
            if not (replaced and output.output_type == "execute_result"):
                pieces.append(self._saved(output, f"{cell}-{place}"))
        if isinstance(part, NeedsPython):
            pieces.insert(0, self._live(part, cell))
        elif part is not None:
            pieces.append(self._live(part, cell))
        return "".join(pieces)

    def _live(self, part: LivePart, cell: int) -> str:
        name = f"{self.lesson}-{cell}"
        if isinstance(part, Recording):
            return explorer_html(part, name, self.book, to_top="../")
        if isinstance(part, Question):
            verdicts = [[[s.start, s.verdict] for s in stretches] for stretches in part.verdicts]
            return render("answer.html", name=name, label=part.name, verdicts=verdicts)
        if isinstance(part, Download):
            address = f"workbooks/{self.lesson}/{Path(part.filename).name}"
            write(self.book / address, part.content)
            return render("download.html", address=address, filename=part.filename)
        return render("needs_python.html", what=part.what)

    def _saved(self, output: NotebookNode, name: str) -> str:
        data = output.get("data", {})
        if output.get("metadata", {}).get("esteach", {}).get("progress"):
            return ""
        if "image/png" in data:
            address = f"pictures/{self.lesson}-{name}.png"
            write(self.book / address, b64decode(data["image/png"]))
            about = output.metadata.get("image/png", {})
            return render("picture.html", address=address, about=about)
        if "text/html" in data:
            # A wide table scrolls sideways, which a keyboard can do only if it can stop there.
            stop = ' tabindex="0"' if "<table" in data["text/html"] else ""
            return f'<div class="es-html"{stop}>{data["text/html"]}</div>'
        text = output.get("text") or data.get("text/plain", "")
        return f'<pre class="es-text">{escape(text.rstrip())}</pre>'
