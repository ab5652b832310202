"""run.py's set-up, with a stand-in for venv and pip so that it can be cut short at will."""

import ast
import importlib.util
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from outside import ROOT


@pytest.fixture
def run(tmp_path, monkeypatch):
    for name in ("run.py", "requirements.txt", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    spec = importlib.util.spec_from_file_location("run", tmp_path / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.steps, module.failing = [], None

    def call(command, **_):
        module.steps.append(command[2])
        Path(module.BIN).mkdir(parents=True, exist_ok=True)
        Path(module.PYTHON).touch()
        return command[2] == module.failing

    monkeypatch.setattr(module.subprocess, "call", call)
    monkeypatch.setattr(module.subprocess, "check_output", lambda line, **_: os.stat(line[0]))
    return module


def test_a_second_start_installs_nothing_and_tests_add_to_the_first(run):
    for requirements in ["requirements.txt"] * 2 + ["requirements-test.txt", "requirements.txt"]:
        run.set_up(requirements)
    assert run.steps == ["venv", "pip", "pip"]


def test_an_install_that_was_cut_short_starts_afresh(run):
    run.set_up("requirements.txt")
    run.failing = "pip"
    with pytest.raises(SystemExit, match="run this command again"):
        run.set_up("requirements-test.txt")
    debris = Path(run.VENV, "half-written")
    debris.touch()
    run.failing = None
    run.set_up("requirements.txt")
    assert run.steps[-2:] == ["venv", "pip"] and not debris.exists()


def test_changed_requirements_are_installed(run):
    run.set_up("requirements.txt")
    Path(run.ROOT, "requirements.txt").write_text("numpy\n")
    run.set_up("requirements.txt")
    assert run.steps == ["venv", "pip"] * 2


def test_an_environment_whose_python_no_longer_starts_is_made_again(run, monkeypatch):
    def no_python_at_its_home(line, **_):
        raise subprocess.CalledProcessError(103, line)

    run.set_up("requirements.txt")
    monkeypatch.setattr(run.subprocess, "check_output", no_python_at_its_home)
    run.set_up("requirements.txt")
    assert run.steps == ["venv", "pip"] * 2


def test_nothing_is_installed_over_an_environment_that_cannot_be_cleared(run, monkeypatch):
    Path(run.VENV).mkdir()
    monkeypatch.setattr(run.shutil, "rmtree", lambda *_, **__: None)  # as when Windows locks it
    with pytest.raises(SystemExit, match="in use or locked"):
        run.set_up("requirements.txt")
    assert run.steps == []


def test_the_pth_file_that_pip_has_just_written_goes_and_no_other(run, monkeypatch):
    libraries = Path(run.VENV, "Lib" if os.name == "nt" else "lib/python3.11", "site-packages")

    def install(command, **_):
        libraries.mkdir(parents=True, exist_ok=True)
        for name in ("_esteach.pth", "_editable_impl_esteach.pth", "coverage.pth"):
            (libraries / name).touch()

    monkeypatch.setattr(run.subprocess, "call", install)
    run.set_up("requirements.txt")
    assert sorted(os.listdir(libraries)) == ["coverage.pth", "esteach", "esteach_kit"]


def test_a_zip_that_was_not_extracted_gets_a_plain_message(run):
    Path(run.ROOT, "requirements.txt").unlink()
    with pytest.raises(SystemExit, match="Extract All"):
        run.main([])
    assert run.steps == []


def test_too_old_a_python_gets_a_plain_message(run, monkeypatch):
    monkeypatch.setattr(sys, "version_info", (3, 9, 1))
    with pytest.raises(SystemExit, match=r"needs Python 3\.11 or newer, and this is Python 3\.9"):
        run.main([])
    assert run.steps == []


def test_it_needs_only_the_standard_library_and_old_syntax():
    nodes = list(ast.walk(ast.parse((ROOT / "run.py").read_text(encoding="utf-8"))))
    imported = {node.names[0].name for node in nodes if isinstance(node, ast.Import)}
    assert imported <= sys.stdlib_module_names
    assert not any(isinstance(node, ast.JoinedStr) or getattr(node, "returns", 0) for node in nodes)


@pytest.mark.parametrize(("room", "blamed"), [(100, "path is too long"), (200, "your connection")])
def test_a_failed_install_names_a_path_that_is_too_long(run, monkeypatch, room, blamed):
    def open_as_on_windows(path, *args, **settings):
        if len(path) > len(run.VENV) + room:
            raise FileNotFoundError(path)
        return open(path, *args, **settings)

    monkeypatch.setattr(run, "open", open_as_on_windows, raising=False)
    run.failing = "pip"
    with pytest.raises(SystemExit, match=blamed) as stop:
        run.set_up("requirements.txt")
    assert (run.ROOT in str(stop.value)) == (room == 100)


@pytest.mark.parametrize("command", ["forecast", "assign", "mark", "exam"])
def test_the_kits_commands_are_handed_on_with_their_arguments(run, command):
    assert command in run.COMMANDS and command in run.__doc__
    assert run.arguments(command, ["week1"]) == ["-m", "esteach", command, "week1"]


def test_only_the_site_and_the_tests_install_sphinx(run):
    assert run.NEEDS["site"] == "requirements-site.txt"
    assert "-r requirements-site.txt" in (ROOT / run.NEEDS["test"]).read_text(encoding="utf-8")
    assert "sphinx==" in (ROOT / run.NEEDS["site"]).read_text(encoding="utf-8")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    students = (ROOT / "requirements.txt").read_text(encoding="utf-8") + str(project)
    assert "sphinx" not in students.lower() and "-r " not in students
