"""The ways to get the course: a wheel, a git address, and Binder."""

import os
import re
import shutil
import subprocess
import sys
import venv
import zipfile
from types import SimpleNamespace

import outside
import pytest
from outside import ROOT

from esteach_kit.commands import lab_command
from esteach_kit.commands.cli import main


def call(*command, **settings):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **settings)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A git repository that holds the project as it stands."""
    git, folder = outside.program("git"), tmp_path_factory.mktemp("copy") / "project"
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "site", "__pycache__"))
    author = ["-c", "user.name=Test", "-c", "user.email=test@example.com"]
    for step in (["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "-m", "Copy"]):
        call(git, *step, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    """A new environment. The second route finds the libraries that the first one brought."""
    folder = tmp_path_factory.mktemp("env")
    venv.create(folder, with_pip=True)
    return folder


@pytest.mark.thorough
@pytest.mark.parametrize("route", ["wheel", "git"])
def test_a_clean_install_lays_out_the_course_and_runs_a_lesson(
    repository, environment, tmp_path, monkeypatch, route
):
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)  # so each library compiles once
    monkeypatch.delenv("PYTHONPATH", raising=False)
    package = f"git+{repository.as_uri()}"
    if route == "wheel":
        call(sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", tmp_path, repository)
        (package,) = tmp_path.glob("*.whl")
        assert not [name for name in zipfile.ZipFile(package).namelist() if "/instructor" in name]
    scripts = environment / ("Scripts" if os.name == "nt" else "bin")
    call(scripts / "python", "-m", "pip", "uninstall", "--yes", "esteach")
    assert not list(scripts.glob("esteach*"))
    call(scripts / "python", "-m", "pip", "install", "--no-compile", package, "nbval")
    here = {"cwd": tmp_path, "env": os.environ | {"PATH": f"{scripts}{os.pathsep}{os.defpath}"}}
    call(scripts / "esteach", "lab", "my course", "--no-launch", **here)
    for folder in ("notebooks", "exercises"):
        laid = sorted(path.name for path in (tmp_path / "my course" / folder).iterdir())
        pages = ["practice_key.html", "practice_paper.html"] if folder == "exercises" else []
        assert laid == sorted([path.name for path in (ROOT / folder).glob("*.ipynb")] + pages)
    call(scripts / "esteach", "exam", "midterm", "--lessons", "1", **here)
    assert (tmp_path / "midterm/key-1.html").exists()
    assert (environment / "etc/jupyter/jupyter_server_config.d/esteach.json").exists()
    lesson, exercises = (
        f"my course/{f}/01_simple_smoothing.ipynb" for f in ("notebooks", "exercises")
    )
    assert " passed" in call(scripts / "pytest", "--nbval", lesson, **here)
    call(scripts / "jupyter", "execute", exercises, **here)
    if route == "wheel":
        (tmp_path / "roster.csv").write_text("id,name\ns001,Sam Lee")
        source = ROOT / "exercises" / "instructor" / "01_simple_smoothing.ipynb"
        call(scripts / "esteach", "assign", source, "roster.csv", "week1", **here)
        submissions = ROOT / "tests" / "released" / "36ac3cb" / "class" / "submissions"
        assert "1 of 1" in call(scripts / "esteach", "mark", "week1", submissions, **here)
        assert "Correct." in (tmp_path / "week1/marks-1/feedback/s001.html").read_text("utf-8")


def test_laying_out_again_keeps_the_students_work_and_updates_the_rest(tmp_path, monkeypatch):
    source, folder = tmp_path / "package" / "notebooks", tmp_path / "course"
    source.mkdir(parents=True)
    monkeypatch.setattr(lab_command, "MATERIALS", source.parent)
    names = ["changed.ipynb", "untouched.ipynb", "deleted.ipynb"]
    for name in names:
        (source / name).write_text("first")
    assert lab_command.lay_out(folder) == []
    (folder / "notebooks/changed.ipynb").write_text("my work")
    (folder / "notebooks/deleted.ipynb").unlink()
    for name in names:
        (source / name).write_text("second")
    for _ in range(2):
        assert lab_command.lay_out(folder) == ["notebooks/changed.ipynb"]
        now = [(folder / "notebooks" / name).read_text() for name in names]
        assert now == ["my work", "second", "second"]
        (folder / ".esteach.json").write_text("damaged")


@pytest.mark.parametrize(
    ("system", "given", "settings"),
    [
        ("win32", [], ["False"]),
        ("win32", ["--ServerApp.use_redirect_file=True"], ["True"]),
        ("linux", [], []),
    ],
)
def test_on_windows_the_browser_gets_the_address_and_not_a_file(
    tmp_path, monkeypatch, system, given, settings
):
    options = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("jupyterlab.labapp.LabApp.launch_instance", options.extend)
    monkeypatch.setattr(lab_command, "sys", SimpleNamespace(platform=system))
    assert main(["lab", str(ROOT), *given]) == 0
    assert [each.partition("=")[2] for each in options if "use_redirect_file" in each] == settings


def test_binders_recipe_installs_the_requirements_on_python_3_12(repository):
    outside.package("repo2docker")
    recipe = call(sys.executable, "-m", "repo2docker", "--no-build", "--user-id=1000",
                  "--user-name=student", repository)  # fmt: skip
    assert "environment-2epy-2d3-2e12" in recipe  # environment.py-3.12, escaped
    # requirements.txt installs the project itself, so it must come after the files are copied in.
    install = re.search(r'pip install --no-cache-dir -r "requirements.txt"', recipe)
    assert install and recipe.index("src/ ${REPO_DIR}") < install.start()
