"""Build the book, step by step."""

import argparse
import os
import shutil
import tempfile
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from sphinx.cmd.build import build_main

from webbook import project
from webbook.class_view import add_class_view
from webbook.front_page import add_front_page
from webbook.live_parts import LiveParts, live_parts
from webbook.outputs import Outputs, write
from webbook.plain_text import screens_as_text
from webbook.reference import add_reference
from webbook.sources import Sources

CACHE = project.ROOT / "build" / "recordings"
_MOST_WORKERS = 4  # each takes a few hundred MB


def build(
    folder: Path,
    lessons: Sequence[Path] | None = None,
    *,
    repository: str | None = None,
    branch: str = "HEAD",
    cache: Path = CACHE,
) -> None:
    """Write the book into `folder`, with every lesson or only with `lessons`.

    Nothing there is touched until the whole book is ready, and nothing is ever deleted.
    """
    lessons = project.lessons() if lessons is None else lessons
    _refuse_unsaved(lessons)
    for lesson in lessons:
        _screens(lesson)  # a fault in one should not wait until the lessons have run
    left_out = {path.name for path in project.lessons() if path not in lessons}
    exercises = [path for path in project.exercises() if path.name not in left_out]
    pages = [*lessons, *exercises, *project.docs()]
    with tempfile.TemporaryDirectory() as scratch:
        book = Path(scratch, "book")
        sources = Sources(Path(scratch, "sources"), pages, repository, branch)
        for lesson, parts in zip(lessons, _run_lessons(lessons, cache), strict=True):
            outputs = Outputs(lesson.stem, project.read_notebook(lesson), parts, book)
            sources.add_notebook(lesson, outputs)
            add_class_view(outputs, project.title_of(lesson))
        for path in exercises:
            sources.add_notebook(path)
        for path in project.docs():
            sources.add_doc(path)
        _add_plain_files(sources, book)
        add_front_page(sources.folder, book, pages, add_reference(sources.folder))
        _run_sphinx(sources.folder, book, Path(scratch, "doctrees"))
        shutil.copytree(book, folder, dirs_exist_ok=True)


def _refuse_unsaved(lessons: Sequence[Path]) -> None:
    """The book shows saved outputs, so it would have holes where a cell was cleared or failed."""
    for lesson in lessons:
        for cell in project.read_notebook(lesson).cells:
            failed = any(output.output_type == "error" for output in cell.get("outputs", []))
            if failed or (cell.cell_type == "code" and cell.source and not cell.execution_count):
                raise SystemExit(
                    f"{lesson.name} was saved with a cell that failed or was not run. "
                    f"Run `python run.py refresh notebooks/{lesson.name}`, and build again."
                )


def _screens(lesson: Path) -> str:
    try:
        return screens_as_text(project.read_notebook(lesson))
    except ValueError as error:
        raise SystemExit(f"{lesson.name} has a screen that cannot be made. {error}") from error


def _run_lessons(lessons: Sequence[Path], cache: Path) -> list[LiveParts]:
    workers = min(os.cpu_count() or 1, _MOST_WORKERS)
    with ProcessPoolExecutor(workers) as pool:
        return list(pool.map(partial(live_parts, cache=cache), lessons))


def _add_plain_files(sources: Sources, book: Path) -> None:
    prose = "".join(page.read_text("utf-8") for page in [*project.lessons(), *project.docs()])
    for path in project.plain_files():
        address = project.address(path)
        write(book / address, path.read_bytes())
        if path.suffix in (".png", ".svg"):  # Sphinx makes its own copy of a picture in a page
            write(sources.folder / address, path.read_bytes())
        if path.suffix == ".py" and f"{address})" in prose:  # a page links to it
            sources.add_listing(path)


def _run_sphinx(sources: Path, book: Path, doctrees: Path) -> None:
    print("Writing the pages", flush=True)
    settings = ["--conf-dir", Path(__file__).parent, "--doctree-dir", doctrees, "--quiet"]
    if build_main([str(argument) for argument in [*settings, sources, book]]):
        raise SystemExit("Sphinx could not build the book. Its message is above.")


def main(arguments: Sequence[str] | None = None) -> None:
    """Build the book that the command line asks for."""
    parser = argparse.ArgumentParser(
        prog="python run.py site", description="Build the course as a web book."
    )
    parser.add_argument(
        "folder",
        nargs="?",
        type=Path,
        default=project.ROOT / "site",
        help="site/, if none is named",
    )
    parser.add_argument(
        "--lessons", nargs="+", type=_lesson, metavar="N", help="only these, for a quick look"
    )
    parser.add_argument(
        "--repository",
        type=_repository,
        metavar="ADDRESS",
        help="the https address of a public copy, to give each lesson a Binder button",
    )
    parser.add_argument("--branch", default="HEAD", help="the branch or tag that Binder opens")
    parser.add_argument(
        "--text", action="store_true", help="print the class views as text, and build nothing"
    )
    asked = parser.parse_args(arguments)
    if asked.folder.is_file() or asked.folder.resolve() == project.ROOT:
        parser.error(f"The book needs a folder of its own, and {asked.folder} is not one.")
    lessons = sorted(set(asked.lessons)) if asked.lessons else None
    if asked.text:
        print(*map(_screens, lessons or project.lessons()), sep="\n\n\n")
        return
    build(asked.folder, lessons, repository=asked.repository, branch=asked.branch)
    print(f"Open {asked.folder / 'index.html'} in a browser.")


def _lesson(number: str) -> Path:
    by_number = {path.name[:2]: path for path in project.lessons()}
    if number.zfill(2) not in by_number:
        known = f"{min(by_number)} to {max(by_number)}"
        raise argparse.ArgumentTypeError(f"There is no lesson {number}. Give numbers from {known}.")
    return by_number[number.zfill(2)]


def _repository(address: str) -> str:
    if not address.startswith("https://") or "@" in address:
        raise argparse.ArgumentTypeError(
            "Give the address of the repository's web page. It starts with https://, and holds "
            "no user name or password, as it will be published."
        )
    return address
