"""A real server, with the package's own settings, ends the right kernels and no others."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from unittest.mock import Mock

import nbformat
import pytest
import requests
import websocket
from check_laptop import port_once_listening
from jupyter_client.session import Session
from outside import ROOT

from esteach_kit.jupyter import kernels

LESSON = "import esteach as es\nes.lesson.start()"
SWITCHES = ("BINDER_LAUNCH_HOST", "JUPYTERHUB_USER", "ESTEACH_KEEP_KERNELS")


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.2)
    return found


class Browser:
    """Does over the server's API what JupyterLab does for its tabs."""

    def __init__(self, folder, port, token):
        self.folder, self.api, self.tabs = folder, f"127.0.0.1:{port}/api", {}
        self.headers = {"Authorization": f"token {token}"}

    def sessions(self, method="GET", **body):
        address = f"http://{self.api}/sessions"
        return requests.request(method, address, json=body, headers=self.headers).json()

    def alive(self):
        return {session["path"].removesuffix(".ipynb") for session in self.sessions()}

    def open(self, name, source=LESSON, run="1"):
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)])
        nbformat.write(notebook, self.folder / f"{name}.ipynb")
        kernel = self.sessions("POST", path=f"{name}.ipynb", type="notebook")["kernel"]["id"]
        address = f"ws://{self.api}/kernels/{kernel}/channels"
        self.tabs[name] = websocket.create_connection(address, header=self.headers, timeout=120)
        time.sleep(1.2)  # nobody runs a cell in the second that a tab opens
        if run:
            self.run(name, run)

    def run(self, name, code):
        self.send(name, "execute_request", {"code": code, "silent": False}, until="execute_input")
        time.sleep(0.5)  # so that it has finished before the next tab runs anything

    def type_in_a_box(self, name):
        self.run(name, "import ipywidgets\nbox = ipywidgets.Textarea(model_id='box')")
        update = {"method": "update", "state": {"value": "12, 15, 11"}, "buffer_paths": []}
        self.send(name, "comm_msg", {"comm_id": "box", "data": update}, until="comm_msg")

    def send(self, name, kind, content, until):
        request = Session().msg(kind, content) | {"channel": "shell"}
        self.tabs[name].send(json.dumps(request, default=str))
        while json.loads(self.tabs[name].recv())["msg_type"] != until:
            pass

    def close(self, *names):
        for name in names:
            self.tabs.pop(name).close()


@contextmanager
def server(home, **variables):
    shutil.copy(ROOT / "jupyter-config" / "esteach.json", home / "jupyter_server_config.json")
    hurry = "from esteach_kit.jupyter import kernels\nkernels.GRACE = 2"
    no_pings = "c.ServerApp.tornado_settings = {'ws_ping_interval': 0}"  # our tabs answer none
    (home / "jupyter_server_config.py").write_text(f"{hurry}\n{no_pings}")
    token = secrets.token_hex(16)
    variables |= {f"JUPYTER_{kind}_DIR": str(home) for kind in ("CONFIG", "RUNTIME", "DATA")}
    variables |= {name: os.environ[name] for name in os.environ.keys() - {*SWITCHES, *variables}}
    command = [sys.executable, "-m", "jupyter_server", "--allow-root", "--ip=127.0.0.1", "--port=0"]
    with subprocess.Popen(command, cwd=home, env=variables | {"JUPYTER_TOKEN": token}) as process:
        try:
            ready = wait_for(lambda: [p for p in home.glob("jpserver-*.json") if p.stat().st_size])
            yield Browser(home, port_once_listening(ready[0]), token)
        finally:
            process.terminate()


@pytest.mark.thorough
def test_at_home_only_closed_idle_course_notebooks_lose_their_kernels(tmp_path):
    with server(tmp_path) as browser:
        browser.open("thesis", "import esteach as es")
        browser.open("busy", run="import os, time\nwhile not os.path.exists('go'): time.sleep(0.1)")
        browser.close("thesis", "busy")
        for name in ("open", "closed", "latest"):
            browser.open(name)
        saved = (tmp_path / "closed.ipynb").read_bytes()
        browser.close("latest", "closed")
        wait_for(lambda: "closed" not in browser.alive())
        assert browser.alive() == {"thesis", "busy", "open", "latest"}
        assert (tmp_path / "closed.ipynb").read_bytes() == saved
        (tmp_path / "go").touch()
        wait_for(lambda: "latest" not in browser.alive())
        assert browser.alive() == {"thesis", "busy", "open"}


@pytest.mark.thorough
def test_on_binder_the_tabs_in_use_keep_their_kernels(tmp_path):
    with server(tmp_path, BINDER_LAUNCH_HOST="http://127.0.0.1/") as browser:
        browser.open("form")
        browser.type_in_a_box("form")
        for name in ("working", "left"):
            browser.open(name)
        for name in ("glance 1", "glance 2", "glance 3"):
            browser.open(name, run=None)
        browser.run("working", "2")
        wait_for(lambda: "glance 1" not in browser.alive())
        assert browser.alive() == {"form", "working", "left", "glance 2", "glance 3"}
        browser.run("glance 3", "3")
        wait_for(lambda: "left" not in browser.alive())
        assert browser.alive() == {"form", "working", "glance 2", "glance 3"}


def test_every_lesson_and_set_is_known_under_any_name():
    for path in [*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("exercises/*.ipynb")]:
        assert kernels.is_course("mine.ipynb", path.read_text(encoding="utf-8")), path.name


def test_released_copies_are_known_and_other_work_is_not():
    (handout,) = ROOT.glob("tests/released/36ac3cb/class/submissions/*.ipynb")
    assert kernels.is_course("homework.ipynb", handout.read_text(encoding="utf-8"))
    assert kernels.is_course("week 1.ipynb", "work = es.exercises.sign_in(student_id)")
    assert kernels.is_course("old/02_trend_smoothing-Copy1.ipynb", "import esteach as es")
    assert not kernels.is_course("00_start_here.ipynb", "import pandas as pd")
    assert not kernels.is_course("notebooks/budget.ipynb", "import esteach as es")


@pytest.mark.parametrize(("value", "timers"), [("", 1), ("1", 0)])
def test_it_can_be_turned_off(monkeypatch, value, timers):
    monkeypatch.setenv("ESTEACH_KEEP_KERNELS", value)
    monkeypatch.setattr(kernels, "PeriodicCallback", timer := Mock())
    kernels._load_jupyter_server_extension(Mock(gateway_config=Mock(gateway_enabled=False)))
    assert timer.call_count == timers
