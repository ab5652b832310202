"""Move a lesson's sliders in Firefox and in WebKit, Safari's engine: in JupyterLab and in the book.

Usage: xvfb-run -a .venv/bin/python tools/check_browsers.py [FOLDER]

First, on Debian:
    apt-get install firefox-esr webkit2gtk-driver xvfb
    .venv/bin/pip install selenium==4.51.0 marionette-driver==3.7.1

It works on a copy of the course, served on 127.0.0.1. Name a FOLDER to keep the copy in, and a
second check has nothing to install. A picture of each page is left there too.
"""

import shutil
import socket
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from check_laptop import (
    LESSON,
    PATIENCE,
    ROOT,
    Server,
    copy_of_the_course,
    jupyterlab,
    require,
    run,
)
from marionette_driver.marionette import Marionette
from selenium import webdriver

EXPLORERS = (ROOT / "notebooks" / f"{LESSON}.ipynb").read_bytes().count(b'"explorer": true')
RIGHT_ARROW = "\ue014"  # as WebDriver numbers the keys
DRAG = -40  # pixels
ERRORS = '[data-mime-type$=".stderr"], [data-mime-type$=".error"], .jupyter-widgets-error-widget'
NOTEBOOK = "window.jupyterapp?.shell.currentWidget"


@dataclass(frozen=True)
class Browser:
    """What the check needs of a browser. Debian has no Selenium driver for Firefox."""

    name: str
    go_to: Callable[[str], None]
    script: Callable[..., Any]
    drag: Callable[[Any], None]
    picture: Callable[[], bytes]

    def wait_for(self, what: str, expression: str, *arguments: Any) -> Any:
        """Return a JavaScript expression's value, once it is true."""
        deadline = time.monotonic() + PATIENCE
        while not (value := self.script(f"return {expression}", *arguments)):
            require(time.monotonic() < deadline, f"{self.name} waited in vain for {what}.")
            time.sleep(0.3)
        return value


@contextmanager
def firefox() -> Iterator[Browser]:
    """Start Firefox, with a profile of its own."""
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        port = listener.getsockname()[1]
    driver = Marionette(port=port, bin=shutil.which("firefox-esr"), gecko_log="/dev/null")

    def script(text: str, *arguments: Any) -> Any:
        return driver.execute_script(text, arguments, sandbox=None)

    def drag(element: Any) -> None:
        mouse = driver.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        mouse.pointer_move(0, 0, origin=element).pointer_down()
        mouse.pointer_move(DRAG, 0, duration=250, origin="pointer").pointer_up().perform()

    try:
        version = driver.start_session()["browserVersion"]
        driver.set_window_rect(width=1280, height=900)
        picture = partial(driver.screenshot, format="binary", full=False)
        yield Browser(f"Firefox {version}", driver.navigate, script, drag, picture)
    finally:
        driver.cleanup()


@contextmanager
def webkit() -> Iterator[Browser]:
    """Start WebKitGTK's own small browser."""
    options = webdriver.WebKitGTKOptions()
    options.binary_location = str(next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser")))
    options.add_argument("--automation")
    service = webdriver.WebKitGTKService(shutil.which("WebKitWebDriver"))
    with webdriver.WebKitGTK(options=options, service=service) as driver:

        def drag(element: Any) -> None:
            webdriver.ActionChains(driver).drag_and_drop_by_offset(element, DRAG, 0).perform()

        driver.set_window_size(1280, 900)
        name = f"WebKit {driver.capabilities['browserVersion']}"
        yield Browser(name, driver.get, driver.execute_script, drag, driver.get_screenshot_as_png)


def move_the_sliders(browser: Browser, explorers: str, handles: str) -> None:
    """Move each explorer's first slider, by key and by mouse, and see its chart change."""
    require(EXPLORERS > 0, f"{LESSON} has no explorer to try.")
    found = f"[...document.querySelectorAll('{explorers}:has({handles})')]"
    browser.wait_for(f"all {EXPLORERS} explorers", f"{found}.length == {EXPLORERS}")
    for explorer in browser.script(f"return {found}"):
        handle = browser.script(f"return arguments[0].querySelector('{handles}')", explorer)
        for _ in range(3):  # what lies above takes its true size only as it comes near
            browser.script("arguments[0].scrollIntoView({block: 'center'})", explorer)
            time.sleep(0.5)
        browser.wait_for("a slider to wake", "!arguments[0].matches(':disabled')", handle)
        drawn = "[...arguments[0].querySelectorAll('svg')].map(svg => svg.innerHTML).join()"
        for move in (partial(handle.send_keys, RIGHT_ARROW), partial(browser.drag, handle)):
            before = browser.wait_for("a chart", drawn, explorer)
            move()
            browser.wait_for("a chart to change", f"{drawn} != arguments[1]", explorer, before)


def try_jupyterlab(browser: Browser, server: Server) -> None:
    """Run the lesson, and move its sliders."""
    browser.go_to(f"{server.address}/lab/tree/notebooks/{LESSON}.ipynb?reset&token={server.token}")
    browser.wait_for("a kernel", f"{NOTEBOOK}?.sessionContext?.session?.kernel?.status == 'idle'")
    browser.script(
        "jupyterapp.commands.execute('notebook:run-all-cells').then(() => window.ran = 1)"
    )
    browser.wait_for("the lesson to run", "window.ran")
    move_the_sliders(browser, ".esteach-explorer", ".noUi-handle")
    faults = browser.script(
        f"return [...document.querySelectorAll('{ERRORS}')].map(e => e.textContent)"
    )
    require(not faults, f"{browser.name} showed errors: {faults}")


def try_the_book(browser: Browser, book: Path) -> None:
    """Open the lesson's page from its folder, and move its sliders."""
    browser.go_to((book / "notebooks" / f"{LESSON}.html").as_uri())
    move_the_sliders(browser, ".es-explorer", "[type=range]")


@contextmanager
def pictured(browser: Browser, path: Path) -> Iterator[None]:
    """Save a picture of the page afterwards, even on a failure."""
    try:
        yield
    finally:
        path.write_bytes(browser.picture())


def main() -> None:
    """Run the check. Any failure ends it with a status other than 0."""
    words = sys.argv[1:]
    is_equipped = shutil.which("firefox-esr") and shutil.which("WebKitWebDriver")
    if not is_equipped or len(words) > 1 or any(word.startswith("-") for word in words):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(words[0] if words else scratch)
        course = copy_of_the_course(folder)
        book = Path(scratch, "book")
        run(course, "site", str(book), "--lessons", LESSON[:2], inside=course)
        for start in (firefox, webkit):
            desk = Path(tempfile.mkdtemp(dir=scratch))
            with jupyterlab(course, desk) as server, start() as browser:
                with pictured(browser, folder / f"{start.__name__}-lab.png"):
                    try_jupyterlab(browser, server)
                with pictured(browser, folder / f"{start.__name__}-book.png"):
                    try_the_book(browser, book)
            print(f"{browser.name} moved {EXPLORERS} sliders in JupyterLab, and in the book.")
    print("The check passed.")


if __name__ == "__main__":
    main()
