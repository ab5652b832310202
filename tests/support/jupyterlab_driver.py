"""Drive a real JupyterLab in Chromium, on a copy of the notebooks, on this machine only."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import nbformat
import outside
from check_laptop import port_once_listening

# Only the calls to the internet are switched off. All else is as a student gets it.
SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}


@contextmanager
def jupyterlab(folders=("notebooks",), *, dark=False, size=(1366, 768), scale=1):
    """Yield a Lab that serves copies of the project's `folders`."""
    chromium = outside.program("Chromium")
    playwright = outside.package("playwright.sync_api")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        home = Path(scratch)
        (home / "course").mkdir()
        for folder in folders:
            shutil.copytree(outside.ROOT / folder, home / "course" / Path(folder).name)
        theme = {"apputils-extension/themes": {"theme": "JupyterLab Dark"}} if dark else {}
        for plugin, values in (SETTINGS | theme).items():
            path = home / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(json.dumps(values))
        with _server(home) as (url, token), playwright.sync_playwright() as driver:
            quiet = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
            browser = driver.chromium.launch(executable_path=chromium, args=quiet)
            viewport = {"width": size[0], "height": size[1]}
            page = browser.new_page(viewport=viewport, device_scale_factor=scale)
            page.set_default_timeout(120_000)
            try:
                yield Lab(page, url, token, home / "course")
            finally:
                browser.close()


@contextmanager
def _server(home):
    token = secrets.token_hex(16)
    environment = os.environ | {
        "JUPYTER_TOKEN": token,
        "JUPYTER_RUNTIME_DIR": str(home / "runtime"),
        "JUPYTER_CONFIG_DIR": str(home / "config"),
        "JUPYTER_DATA_DIR": str(home / "data"),
        "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
        "JUPYTERLAB_WORKSPACES_DIR": str(home / "workspaces"),
    }
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--port=0"]
    command += ["--ip=127.0.0.1", "--expose-app-in-browser", "--LabApp.extension_manager=readonly"]
    with (home / "server.log").open("w") as log:
        server = subprocess.Popen(
            command, cwd=home / "course", env=environment, stdout=log, stderr=log
        )
    try:
        deadline = time.monotonic() + 180
        while not (found := [p for p in home.glob("runtime/jpserver-*.json") if p.stat().st_size]):
            alive = server.poll() is None and time.monotonic() < deadline
            assert alive, (home / "server.log").read_text()
            time.sleep(0.2)
        yield f"http://127.0.0.1:{port_once_listening(found[0])}", token
    finally:
        server.terminate()
        try:
            server.wait(30)
        except subprocess.TimeoutExpired:
            server.kill()


class Lab:
    def __init__(self, page, url, token, folder):
        self.page, self.url, self.token, self.folder = page, url, token, folder

    def open(self, path):
        """Open a notebook alone, with the last one's kernel shut down, and wait for its own."""
        if self.page.url.startswith(f"{self.url}/"):  # quicker than loading the page again
            self.page.evaluate(
                """async path => {
                    for (const tab of [...jupyterapp.shell.widgets('main')]) tab.dispose();
                    await jupyterapp.serviceManager.sessions.shutdownAll();
                    await jupyterapp.commands.execute('docmanager:open', {path});
                }""",
                path,
            )
        else:
            self.page.goto(f"{self.url}/lab/tree/{path}?reset&token={self.token}")
        self.page.wait_for_function(
            """path => {
                const context = window.jupyterapp?.shell.currentWidget?.sessionContext;
                return context?.path === path && context.session?.kernel?.status === 'idle';
            }""",
            arg=path,
        )

    def write(self, path, sources):
        """Make a notebook of code cells, and return its path."""
        cells = [nbformat.v4.new_code_cell(source.strip()) for source in sources]
        kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), self.folder / path)
        return path

    def command(self, name):
        self.page.evaluate("async name => { await jupyterapp.commands.execute(name) }", name)

    def run_all(self):
        self.command("notebook:run-all-cells")
        self.page.wait_for_function(
            """() => ![...document.querySelectorAll('.jp-OutputArea-output')]
                .some(output => output.textContent.startsWith('Loading widget'))"""
        )

    def errors(self):
        """Return the text of every traceback, warning and dead widget on the page."""
        broken = self.page.locator(
            '[data-mime-type="application/vnd.jupyter.stderr"], '
            '[data-mime-type="application/vnd.jupyter.error"], '
            ".jupyter-widgets-error-widget, "
            '.jp-OutputArea-output:has-text("Error displaying widget")'
        )
        return broken.all_text_contents()

    def explorers(self):
        return self.page.locator(".esteach-explorer")

    def show(self, part):
        """Scroll a part to the middle. Cells take their true size only once they come near."""
        self.page.wait_for_function(
            """part => {
                const top = part.getBoundingClientRect().top;
                part.scrollIntoView({block: 'center'});
                const still = Math.abs(part.getBoundingClientRect().top - top) < 1;
                part.stillFor = still ? (part.stillFor ?? 0) + 1 : 0;
                return part.stillFor > 3 && !(part.stillFor = 0);
            }""",
            arg=part.element_handle(),
        )

    def drag(self, handle, pixels):
        self.show(handle)
        handle.hover()
        box = handle.bounding_box()
        self.page.mouse.down()
        self.page.mouse.move(box["x"] + box["width"] / 2 + pixels, box["y"] + 8, steps=8)
        self.page.mouse.up()
