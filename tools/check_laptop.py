"""Go through a first week from a folder with an accent and a space in its name.

Usage: python tools/check_laptop.py [FOLDER]

It copies the course, lets run.py set itself up, forecasts a file, starts JupyterLab on 127.0.0.1,
marks a small class, and runs every lesson under nbval. It needs only Python and a connection. Name
a FOLDER to keep the copy in, and a second check has nothing to install.
"""

import csv
import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
LESSON = "01_simple_smoothing"
PATIENCE = 180  # seconds for any one step, which is ample on a busy computer
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
JUPYTERS_FOLDERS = [
    "JUPYTER_RUNTIME",
    "JUPYTER_CONFIG",
    "JUPYTER_DATA",
    "JUPYTERLAB_SETTINGS",
    "JUPYTERLAB_WORKSPACES",
]
NO_NEWS = {"fetchNews": "false", "checkForUpdates": False}  # both would call the internet


def copy_of_the_course(folder: Path) -> Path:
    """Copy what a student's zip would hold."""
    course = folder.resolve() / "Zoë B" / "esteach"
    left_out = shutil.ignore_patterns(".*", "site", "__pycache__")
    shutil.copytree(ROOT, course, ignore=left_out, dirs_exist_ok=True)
    return course


def run(course: Path, *words: str, inside: Path) -> None:
    """Give run.py a command. Inside the course's own folder, Python would find it unaided."""
    subprocess.run([sys.executable, course / "run.py", *words], cwd=inside, check=True)


def require(is_so: bool, fault: str) -> None:
    """Fail the check, unless something is so."""
    if not is_so:
        raise RuntimeError(fault)


def forecast_a_file(course: Path, desk: Path) -> None:
    """Forecast one workbook into another."""
    shutil.copy(course / "tests/samples/victoria.xlsx", desk / "ventes d'été.xlsx")
    run(course, "forecast", "ventes d'été.xlsx", "--output", "prévision.xlsx", inside=desk)
    require(zipfile.is_zipfile(desk / "prévision.xlsx"), "The forecast wrote no workbook.")


@dataclass(frozen=True)
class Server:
    """A JupyterLab that is running."""

    address: str
    token: str
    log: Path

    def ask(self, method: str, path: str, body: object = None) -> Any:
        """Make one request of its API, and return the answer."""
        request = urllib.request.Request(
            f"{self.address}/api/{path}",
            data=None if body is None else json.dumps(body).encode(),
            headers={"Authorization": f"token {self.token}"},
            method=method,
        )
        without_a_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with without_a_proxy.open(request, timeout=PATIENCE) as answer:
            return json.loads(answer.read() or "null")


@contextmanager
def jupyterlab(course: Path, desk: Path) -> Iterator[Server]:
    """Start the course as a student does, but with its settings on the desk. Then shut it down."""
    token = secrets.token_hex(16)
    variables = os.environ | {"JUPYTER_TOKEN": token}
    for kind in JUPYTERS_FOLDERS:
        variables[f"{kind}_DIR"] = str(desk / kind)
    news = desk / "JUPYTERLAB_SETTINGS/@jupyterlab/apputils-extension"
    news.mkdir(parents=True)
    (news / "notification.jupyterlab-settings").write_text(json.dumps(NO_NEWS))
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0"]
    options += ["--expose-app-in-browser", "--LabApp.extension_manager=readonly"]
    log = desk / "jupyterlab.log"
    with log.open("wb") as file:
        command = [sys.executable, str(course / "run.py"), *options]
        process = subprocess.Popen(command, cwd=desk, env=variables, stdout=file, stderr=file)
    try:
        port = port_of(process, log, desk / "JUPYTER_RUNTIME")
        server = Server(f"http://127.0.0.1:{port}", token, log)
        try:
            yield server
        finally:
            server.ask("POST", "shutdown", {})  # on Windows, ending run.py would not end it
            process.wait(PATIENCE)
    except Exception:
        print(log.read_text(encoding="ascii", errors="backslashreplace"))
        raise
    finally:
        process.kill()


def port_of(process: subprocess.Popen[bytes], log: Path, runtime: Path) -> int:
    """Wait for the server to say that it is running, and return the port that it chose."""
    deadline = time.monotonic() + PATIENCE
    while b"is running at" not in log.read_bytes():
        is_starting = process.poll() is None and time.monotonic() < deadline
        require(is_starting, "JupyterLab did not start.")
        time.sleep(0.2)
    (record,) = runtime.glob("jpserver-*.json")
    return port_once_listening(record)


def port_once_listening(record: Path) -> int:
    """Return the port in a server's record. It writes that a moment before it starts to listen."""
    port = json.loads(record.read_bytes())["port"]
    deadline = time.monotonic() + PATIENCE
    while True:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return port
        require(time.monotonic() < deadline, "Jupyter did not start to listen.")
        time.sleep(0.1)


def try_the_servers_extensions(course: Path, desk: Path) -> None:
    """Save a notebook that holds a live explorer, and see that only its picture is kept."""
    views = {WIDGET_VIEW: {"model_id": "live"}, "text/plain": "its picture"}
    output = {"output_type": "display_data", "data": views, "metadata": {"esteach": {}}}
    cell = {"cell_type": "code", "source": "", "metadata": {}, "execution_count": 1}
    cells = [cell | {"outputs": [output]}]
    notebook = {"nbformat": 4, "nbformat_minor": 4, "metadata": {}, "cells": cells}
    with jupyterlab(course, desk) as server:
        server.ask("PUT", "contents/saved.ipynb", {"type": "notebook", "content": notebook})
        saved = (course / "saved.ipynb").read_text(encoding="utf-8")
        require("its picture" in saved and WIDGET_VIEW not in saved, "The save hook did not run.")
        is_sweeping = b"esteach ends course kernels" in server.log.read_bytes()
        require(is_sweeping, "The extension that ends kernels did not load.")


def mark_a_class(course: Path, desk: Path) -> None:
    """Set a homework for three. Two hand in the solutions, and one an untouched copy."""
    source = course / "exercises" / "instructor" / f"{LESSON}.ipynb"
    (desk / "roster.csv").write_text("id,name\ns1,Zoë B\ns2,Łukasz C\ns3,Sam D\n", encoding="utf-8")
    run(course, "assign", str(source), "roster.csv", "week 1", inside=desk)
    solutions = answer_cells(json.loads(source.read_bytes()))
    (desk / "reçus").mkdir()
    for student in ("s1", "s2", "s3"):
        handout = desk / "week 1" / "handouts" / f"{LESSON}_{student}.ipynb"
        notebook = json.loads(handout.read_bytes())
        if student != "s3":
            for theirs, solution in zip(answer_cells(notebook), solutions, strict=True):
                theirs["source"] = solution["source"]
        (desk / "reçus" / handout.name).write_text(json.dumps(notebook))
    run(course, "mark", "week 1", "reçus", inside=desk)

    with (desk / "week 1/marks-1/marks.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    totals = {row["name"]: row["automatic_total"] for row in rows}
    full = rows[0]["out_of"]
    expected = {"Zoë B": full, "Łukasz C": full, "Sam D": "0"}
    require(totals == expected, f"The marks are {totals!a}, and should be {expected!a}.")


def answer_cells(notebook: dict[str, Any]) -> list[dict[str, Any]]:
    """Return the cells in which a student writes code."""
    code = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    return [cell for cell in code if cell["metadata"].get("nbgrader", {}).get("solution")]


def run_lessons(course: Path, lessons: str = "notebooks") -> None:
    """Run lessons under nbval, in the student's own environment."""
    scripts = course / ".venv" / ("Scripts" if os.name == "nt" else "bin")
    variables = os.environ | {"PATH": f"{scripts}{os.pathsep}{os.environ['PATH']}"}
    pytest = [str(scripts / "python"), "-m", "pytest", "-q", "--nbval", lessons]
    subprocess.run(pytest, cwd=course, env=variables, check=True)


def main() -> None:
    """Run the check. Any failure ends it with a status other than 0."""
    words = sys.argv[1:]
    if len(words) > 1 or any(word.startswith("-") for word in words):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        course = copy_of_the_course(Path(words[0] if words else scratch))
        desk = Path(scratch, "Zoë's desk")
        desk.mkdir()
        forecast_a_file(course, desk)
        try_the_servers_extensions(course, desk)
        mark_a_class(course, desk)
        run_lessons(course)
    print("The check passed.")


if __name__ == "__main__":
    main()
