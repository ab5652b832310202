"""Memory held by the server and its kernels, in real JupyterLab: memory.py [closed] [open]

"closed" opens, runs and closes five lessons and their exercises. "open" runs every lesson in turn
as on Binder, and closes none. Set ESTEACH_KEEP_KERNELS=1 to see what Jupyter does by itself.
Memory is the sum of resident sizes, which counts shared libraries once for each process.
"""

import os
import sys
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tools"))
from jupyterlab_driver import jupyterlab
from outside import ROOT

from esteach_kit.jupyter.kernels import GRACE

LESSONS = [f"notebooks/{path.name}" for path in sorted(ROOT.glob("notebooks/*.ipynb"))]


def megabytes():
    server = next(p for p in psutil.Process().children() if "jupyterlab" in p.cmdline())
    total = 0
    for process in [server, *server.children(recursive=True)]:
        with suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss
    return total / 1e6


@contextmanager
def sampled():
    samples, done = [], threading.Event()

    def sample():
        while not done.wait(0.25):
            samples.append(megabytes())

    thread = threading.Thread(target=sample)
    thread.start()
    try:
        yield samples
    finally:
        done.set()
        thread.join()


def follow(lab, path):
    """Open a notebook in a new tab, as a link does, and run it."""
    lab.page.evaluate(
        "async path => { await jupyterapp.commands.execute('docmanager:open', {path}) }", path
    )
    lab.page.wait_for_function(
        """path => {
            const context = jupyterapp.shell.currentWidget?.sessionContext;
            return context?.path === path && context.session?.kernel?.status === 'idle';
        }""",
        arg=path,
    )
    lab.command("notebook:run-all-cells")
    assert lab.errors() == [], (path, lab.errors())


def closed_tabs():
    paths = [p for name in LESSONS[1:6] for p in (name, name.replace("notebooks", "exercises"))]
    with jupyterlab(("notebooks", "exercises")) as lab, sampled() as samples:
        lab.open(paths[0])
        for path in paths:
            follow(lab, path)
            lab.command("docmanager:save")
            lab.command("application:close")
        time.sleep(GRACE + 5)
        held = megabytes()
    print(f"Ten closed: {held:.0f} MB ({held / 500:.2f} of 500 MB). Peak {max(samples):.0f} MB")
    return held < 500


def open_tabs():
    os.environ["BINDER_LAUNCH_HOST"] = "http://127.0.0.1/"
    with jupyterlab() as lab, sampled() as samples:
        lab.open(LESSONS[0])
        for path in LESSONS:
            follow(lab, path)
    del os.environ["BINDER_LAUNCH_HOST"]
    peak = max(samples)
    print(f"{len(LESSONS)} left open: peak {peak:.0f} MB ({peak / 1000:.2f} of 1 GB)")
    return peak < 1000


if __name__ == "__main__":
    cases = {"closed": closed_tabs, "open": open_tabs}
    sys.exit(not all([cases[name]() for name in sys.argv[1:] or cases]))
