"""esteach lab: lay out the course in a folder, and open JupyterLab there."""

import argparse
import hashlib
import json
import os
import sys
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the materials inside the package. In a clone they lie beside it.
MATERIALS = _PACKAGE / "_materials" if (_PACKAGE / "_materials").is_dir() else _PACKAGE.parent
_LAID_OUT = [
    "notebooks/*.ipynb",
    "exercises/*.ipynb",
    "exercises/practice_*.html",
    "docs/*.md",
    "docs/*.png",
]
# It holds {"format": 1, "files": {path: the SHA-256 of what was last laid there}}.
_RECORD = ".esteach.json"
_FIRST_LESSON = "notebooks/00_start_here.ipynb"


def configure(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument("folder", nargs="?", default="esteach-course", type=Path)
    parser.add_argument("--no-launch", action="store_true", help="only lay out the files")
    parser.epilog = "Other options, such as --no-browser or --port=8899, go to JupyterLab."
    parser.set_defaults(others=[])


def run(args: argparse.Namespace) -> int:
    """Lay out the files, and run JupyterLab until it is shut down."""
    folder = args.folder.resolve()
    if folder != MATERIALS:
        kept = lay_out(folder)
        print(f"The course is in {folder}.")
        if kept:
            print(f"Kept your own version of: {', '.join(kept)}.")
    if not args.no_launch:
        from jupyterlab.labapp import LabApp

        os.chdir(folder)
        LabApp.launch_instance(_server_options(args.others))
    return 0


def _server_options(given: list[str]) -> list[str]:
    options = ["--ServerApp.root_dir=.", f"--LabApp.default_url=/lab/tree/{_FIRST_LESSON}"]
    # Jupyter opens the browser by way of a file in AppData. The Microsoft Store's Python writes
    # to a private copy of that folder, so the browser would say that the file is not found.
    if sys.platform == "win32" and "use_redirect_file" not in " ".join(given):
        options.append("--ServerApp.use_redirect_file=False")
    return [*options, *given]


def lay_out(folder: Path) -> list[str]:
    """Copy in what is missing, and update what is untouched. Return the files left as they were."""
    laid = _digests_last_laid(folder)
    kept = []
    for source in _sources():
        name = source.relative_to(MATERIALS).as_posix()
        target = folder / name
        content = source.read_bytes()
        newest = _digest(content)
        present = _digest(target.read_bytes()) if target.exists() else None
        if present not in (None, laid.get(name), newest):
            kept.append(name)
            continue
        if present != newest:
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(content)
        laid[name] = newest
    (folder / _RECORD).write_text(json.dumps({"format": 1, "files": laid}), encoding="utf-8")
    return kept


def _sources() -> list[Path]:
    return [source for pattern in _LAID_OUT for source in sorted(MATERIALS.glob(pattern))]


def _digests_last_laid(folder: Path) -> dict[str, str]:
    try:
        record = json.loads((folder / _RECORD).read_text(encoding="utf-8"))
        return dict(record["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}  # with no record, any file that differs is taken to be the student's


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
