"""Two laptops on which pip's .pth file fails, simulated with a real environment and no install."""

import json
import os
import runpy
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import check_laptop
import pytest

pytestmark = pytest.mark.skipif(os.name == "nt", reason="The simulation needs symbolic links.")
NO_ACCENTS = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


def set_up_as_an_earlier_release_did(course):
    """Make .venv, with this environment's libraries lent to it. Return its site-packages."""
    environment = course / ".venv"
    venv.create(environment, symlinks=True)
    (libraries,) = environment.glob("lib/python*/site-packages")
    for library in Path(sysconfig.get_path("purelib")).iterdir():
        if library.suffix != ".pth" and "esteach" not in library.name:
            (libraries / library.name).symlink_to(library)
    for folder in ("etc", "share"):
        (environment / folder).symlink_to(Path(sys.prefix, folder))
    run = runpy.run_path(str(course / "run.py"))
    Path(run["STAMP"]).write_text(json.dumps({run["fingerprint"](): ["requirements.txt"]}))
    return libraries


def start_the_command(course, desk):
    """Do what the environment's own esteach script does, with no help from run.py."""
    script = "from esteach_kit.commands.cli import main; import esteach; main(['exam', '--list'])"
    command = [course / ".venv/bin/python", "-c", script]
    return subprocess.run(command, cwd=desk, capture_output=True, text=True, errors="replace")


@pytest.fixture(params=["accent", "hidden"])
def course(request, tmp_path, monkeypatch):
    """A copy of the course whose environment cannot import it."""
    course = check_laptop.copy_of_the_course(tmp_path)
    libraries = set_up_as_an_earlier_release_did(course)
    monkeypatch.delenv("PYTHONPATH", raising=False)
    if request.param == "hidden":
        # Linux has no hidden flag. So the file is put out of Python's sight by its name.
        (libraries / "_esteach.pth.hidden").write_text(str(course), encoding="utf-8")
        symptom = "No module named 'esteach_kit'"
    else:
        if sys.version_info >= (3, 12, 4):
            pytest.skip("From 3.12.4, Python reads a .pth file as UTF-8.")
        (libraries / "_esteach.pth").write_text(str(course), encoding="utf-8")
        for name, value in NO_ACCENTS.items():
            monkeypatch.setenv(name, value)
        symptom = "UnicodeDecodeError"
    assert symptom in start_the_command(course, tmp_path).stderr
    return course


def test_one_start_mends_the_environment_for_every_program_in_it(course, tmp_path):
    check_laptop.run(course, "exam", "--list", inside=tmp_path)
    assert "01a_three_months" in start_the_command(course, tmp_path).stdout
    assert (course / ".venv/share").is_symlink(), "It should not have been made again."


@pytest.mark.thorough
def test_the_server_the_kernels_and_the_marker_find_the_course(course, tmp_path):
    check_laptop.try_the_servers_extensions(course, tmp_path)
    check_laptop.mark_a_class(course, tmp_path)
    check_laptop.run_lessons(course, "notebooks/01_simple_smoothing.ipynb")
