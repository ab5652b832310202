"""Make an exam's files, and write all of them or none."""

import re
import shlex
import tempfile
from pathlib import Path

from esteach_kit.exams.exam_pages import Front, Paper, key_page, paper_page
from esteach_kit.exams.fair_draws import exam_versions
from esteach_kit.exams.question_files import Question

_SEED_NOTE = """\
Seed: {seed}

Keep this to yourself: whoever has the seed can make the keys.
To make the same exam again, or more versions, run this from inside this folder:

esteach exam again --questions questions --versions {count} --seed {seed} {front}
"""
# Between double quotes, bash, zsh, cmd and PowerShell all take any other character as it is.
_SPECIAL_IN_A_SHELL = re.compile(r'["“”„$`%!\\]')


def make_papers(questions: list[Question], front: Front, seed: int, count: int) -> list[Paper]:
    """Return `count` versions of the exam."""
    drawn = [exam_versions(question, seed, count) for question in questions]
    papers = []
    for place in range(count):
        papers.append(Paper(front, place + 1, [versions[place] for versions in drawn]))
    return papers


def write_exam(folder: Path, papers: list[Paper], seed: int) -> None:
    """Write the papers, their keys, the seed and a copy of the questions into a new folder."""
    folder = folder.resolve()
    if folder.exists() and not _is_spare(folder):
        raise ValueError(f"{folder} is in use, and an exam overwrites nothing. Name a new folder.")
    files = _files(papers, seed)
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".exam-", dir=folder.parent) as workshop:
            draft = Path(workshop, "draft")
            (draft / "questions").mkdir(parents=True)
            for name, content in files.items():
                (draft / name).write_bytes(content)
            if folder.exists():
                folder.rmdir()  # this fails if a file has arrived meanwhile
            draft.rename(folder)
    except OSError as error:
        raise ValueError(
            f"{folder} cannot be written ({error.strerror}). Name another folder."
        ) from error


def _is_spare(folder: Path) -> bool:
    """An empty folder can be replaced, unless the terminal stands in it."""
    return folder.is_dir() and folder != Path.cwd() and not any(folder.iterdir())


def _files(papers: list[Paper], seed: int) -> dict[str, bytes]:
    # This .gitignore hides the whole folder from git, wherever the folder is put.
    files = {".gitignore": b"*\n"}
    note = _SEED_NOTE.format(seed=seed, count=len(papers), front=_as_options(papers[0].front))
    files["seed.txt"] = note.encode()
    for paper in papers:
        files[f"paper-{paper.version}.html"] = paper_page(paper).encode()
        files[f"key-{paper.version}.html"] = key_page(paper).encode()
    for worked in papers[0].questions:
        files[f"questions/{worked.question.path.name}"] = worked.question.path.read_bytes()
    return files


def _as_options(front: Front) -> str:
    # The = keeps a text that starts with a dash from being read as an option.
    options = [f"--title={_quoted(front.title)}"]
    if front.minutes:
        options.append(f"--minutes {front.minutes}")
    options += [f"--instructions={_quoted(line)}" for line in front.instructions]
    return " ".join(options)


def _quoted(text: str) -> str:
    return shlex.quote(text) if _SPECIAL_IN_A_SHELL.search(text) else f'"{text}"'
