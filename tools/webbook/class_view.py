"""Write a lesson's class view: its screens, on one page of their own."""

from markdown_it import MarkdownIt

from webbook.board import BOARD, sums_on
from webbook.live_parts import Question
from webbook.outputs import Outputs, render, write
from webbook.screens import slides_of

_MARKDOWN = MarkdownIt("commonmark").enable("table")


def add_class_view(outputs: Outputs, title: str) -> None:
    """Write class/LESSON.html in the book's folder."""
    page = render(
        "class_view.html",
        title=title,
        slides=slides_of(outputs.notebook),
        outputs=outputs,
        with_a_box=[cell for cell, part in outputs.parts.items() if isinstance(part, Question)],
        as_html=_as_html,
        inline=_MARKDOWN.renderInline,
    )
    write(outputs.book / "class" / f"{outputs.lesson}.html", page)


def _as_html(markdown: str) -> str:
    def drawn(board: str) -> str:
        html = render("board.html", sums=sums_on(board), inline=_MARKDOWN.renderInline)
        return f"\n{html}\n"  # a blank line on each side sets it apart from the Markdown

    return _MARKDOWN.render(BOARD.sub(lambda board: drawn(board[0]), markdown))
