"""Write the book's front page, which also sets the order of the sidebar."""

from collections.abc import Sequence
from pathlib import Path

import esteach as es
from webbook import project
from webbook.outputs import explorer_html, render, write
from webbook.recording import record


def add_front_page(
    folder: Path, book: Path, pages: Sequence[Path], reference: Sequence[str]
) -> None:
    """Write index.md in `folder`. `reference` names the pages of the Python reference."""
    titles = {page.stem: project.title_of(page) for page in pages if page in project.lessons()}
    exercises = [page.stem for page in pages if page in project.exercises()]
    docs = [project.address(page) for page in pages if page.parent == project.ROOT / "docs"]
    front_page = render(
        "front_page.md",
        explorer=explorer_html(record(_first_slider(), ""), "front_page", book),
        titles=titles,
        with_exercises=exercises,
        docs=docs,
        reference=reference,
    )
    write(folder / "index.md", front_page)


def _first_slider() -> es.explore.Explorer:
    """Lesson 01's forecast, with nothing on it that needs a lesson to explain."""
    passengers = es.load("victoria")

    def forecasts(weight: float) -> list[float]:
        return es.simple(passengers, level_weight=weight).table["forecast"].to_list()

    title = "Passengers at a small airport"
    return es.explore.sliders(forecasts, passengers, title=title, weight=(0.3, 0, 1, 0.02))
