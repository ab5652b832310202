"""What a slider costs in real JupyterLab: time and bytes a step, and lag on a slow network."""

import asyncio
import io
import json
import sys
import threading
from contextlib import redirect_stdout, suppress
from pathlib import Path
from statistics import median

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tools"))
from jupyterlab_driver import jupyterlab  # noqa: E402
from lesson_runner import LESSONS, run_lesson  # noqa: E402

import esteach as es  # noqa: E402

ROUNDS, MOVES = 4, 15
DELAY = 0.100  # seconds added to each round trip

EXPLORER = """
import esteach as es
y = es.load("victoria")
es.explore.weights(es.simple(y, 0.3), horizon=12)
"""

HEAVIEST = """
passengers = es.load("airline_passengers")
fit = es.holt_winters(passengers, 0.3, 0.01, 0.4, seasonal="multiplicative")
es.explore.weights(fit, horizon=12, indices=True)
"""

# The same forecasts, labels and size, written the usual way.
INTERACT = """
import matplotlib.pyplot as plt
from ipywidgets import FloatSlider, interact

@interact(weight=FloatSlider(0.3, min=0, max=1, step=0.01))
def show(weight):
    fit = es.simple(y, weight)
    figure, axes = plt.subplots(figsize=(7.5, 3.3), dpi=96)
    axes.plot(range(1, 13), y.to_numpy(), "o-", label="Actual")
    axes.plot(range(1, 13), fit.table["forecast"].to_numpy(), "D--", label="One-step forecast")
    axes.plot(range(13, 25), fit.forecast(12).to_numpy(), "D:", label="Future forecast")
    axes.axvspan(0.5, 6.5, alpha=0.2, label="Warm-up")
    axes.axvspan(12.5, 24.5, alpha=0.2)
    axes.set(title="Simple smoothing", xlabel="Month", ylabel="Passengers")
    axes.grid(axis="y")
    axes.legend(ncols=4, loc="upper right")
    plt.show()
"""

# The least that any explorer could take: one that has nothing to work out or draw.
FLOOR = """
from base64 import b64encode
from ipywidgets import FloatSlider, Image, VBox

svg = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" id="{}"/>'
def address(weight):
    return b"data:image/svg+xml;base64," + b64encode(svg.format(weight).encode())

dot, slider = Image(value=address(0), format="url"), FloatSlider(0.3, max=1, step=0.01)
slider.observe(lambda change: setattr(dot, "value", address(change.new)), "value")
VBox([slider, dot])
"""

# The clock runs inside the page, from the key press until the new picture is laid out in it,
# and on until it is painted. Painting waits for the screen, which hides small differences.
ONE_MOVE = """(cell, key) => new Promise(done => {
    const stop = () => {
        watch.disconnect();
        cell.getBoundingClientRect();
        const ready = performance.now() - start;
        requestAnimationFrame(() => setTimeout(() => done([ready, performance.now() - start])));
    };
    const old = cell.querySelector('svg[role=img][aria-label^=Chart]');
    const watch = new MutationObserver(() => old.isConnected || stop());
    if (old) watch.observe(cell, {childList: true, subtree: true});
    else cell.addEventListener('load', stop, {capture: true, once: true});
    const start = performance.now();
    cell.querySelector('.noUi-handle').dispatchEvent(new KeyboardEvent('keydown', {key}));
})"""

# Note when the hand reaches each weight, and when the picture reaches each forecasting MSE.
WATCH = """explorer => {
    window.seen = {hand: [], picture: []};
    const note = (list, text) => list.at(-1)?.[0] === text || list.push([text, performance.now()]);
    new MutationObserver(() => {
        note(seen.hand, explorer.querySelector('.widget-readout').textContent);
        note(seen.picture, explorer.querySelectorAll('.esteach-figures b')[0].textContent);
    }).observe(explorer, {childList: true, subtree: true});
}"""


def time_steps(lab):
    """Print the time of a step for each cell. Return the bytes of a step that draws nothing."""
    cells = {"explorer": EXPLORER, "heaviest": HEAVIEST, "@interact": INTERACT, "floor": FLOOR}
    times, sizes, received = {name: [] for name in cells}, {name: [] for name in cells}, []
    lab.page.on("websocket", lambda s: s.on("framereceived", lambda f: received.append(len(f))))
    lab.open(lab.write("steps.ipynb", cells.values()))
    lab.run_all()
    for turn in range(ROUNDS):
        for number, name in enumerate(cells):
            cell = lab.page.locator(".jp-CodeCell").nth(number)
            cell.locator(".noUi-handle").first.wait_for()
            lab.show(cell.locator(".jp-OutputArea").first)
            for move in range(MOVES):
                received.clear()
                key = "ArrowLeft" if turn % 2 else "ArrowRight"
                times[name].append(cell.evaluate(ONE_MOVE, key))
                lab.page.wait_for_timeout(250 + move)  # out of step with the screen's refresh
                sizes[name].append(sum(received))
    print(f"Median of {ROUNDS * MOVES} steps")
    for name in cells:
        taken, size = np.median(times[name], axis=0), median(sizes[name]) / 1000
        ready, painted = taken / np.median(times["floor"], axis=0)
        print(
            f"  {name:10}{size:6.1f} kB; ready in {taken[0]:.0f} ms, {ready:.2f} times the floor; "
            f"painted in {taken[1]:.0f} ms, {painted:.2f} times"
        )
    return median(sizes["floor"])


def weigh_lessons(envelope):
    """Walk every control of every lesson from end to end, and add up what each step sends."""
    steps = {False: [], True: []}
    for path in LESSONS:
        with redirect_stdout(io.StringIO()):
            lesson = run_lesson(path)
        for explorer in lesson.all(es.explore.Explorer):
            for control in explorer.controls.values():
                for value in walk(control):
                    frame, control.value = explorer._frame.value, value
                    new = explorer._frame.value != frame
                    sent = explorer._marks_and_words.value + (explorer._frame.value if new else "")
                    steps[new].append(
                        (envelope + len(json.dumps(sent, ensure_ascii=False).encode())) / 1000
                    )
                explorer.buttons["Reset"].click()
    for new, sizes in steps.items():
        kind = "that need new axes" if new else "within the axes"
        sent = f"median {median(sizes):.1f} kB, most {max(sizes):.1f}"
        print(f"In the lessons, {len(sizes)} steps {kind}: {sent}")


def walk(control):
    if hasattr(control, "max"):
        return np.linspace(control.min, control.max, 21).astype(type(control.value)).tolist()
    options = getattr(control, "options", (True, False))
    return [option[1] if isinstance(option, tuple) else option for option in options]


def slow_proxy(port):
    """Relay a port of this machine, holding all bytes back in each direction. Return its own."""
    loop = asyncio.new_event_loop()

    async def relay(reader, writer):
        with suppress(ConnectionError):
            while chunk := await reader.read(2**20):
                loop.call_later(DELAY / 2, writer.write, chunk)
        loop.call_later(DELAY, writer.close)

    async def connect(reader, writer):
        far_reader, far_writer = await asyncio.open_connection("127.0.0.1", port)
        await asyncio.gather(relay(reader, far_writer), relay(far_reader, writer))

    threading.Thread(target=loop.run_forever, daemon=True).start()
    opening = asyncio.start_server(connect, "127.0.0.1", 0)
    server = asyncio.run_coroutine_threadsafe(opening, loop).result()
    return server.sockets[0].getsockname()[1]


def drag_slowly(lab):
    """Drag without a pause, and see whether the picture's lag grows as the drag goes on."""
    host, _, port = lab.url.rpartition(":")
    lab.url = f"{host}:{slow_proxy(int(port))}"
    lab.open(lab.write("drag.ipynb", [EXPLORER.replace("0.3", "0")]))
    lab.run_all()
    explorer = lab.explorers().first
    track = explorer.locator(".noUi-base").bounding_box()
    explorer.locator(".noUi-handle").hover()
    explorer.evaluate(WATCH)
    lab.page.mouse.down()
    for x in range(int(track["width"]) + 2):
        lab.page.mouse.move(track["x"] + x, track["y"])
    lab.page.mouse.up()
    lab.page.wait_for_timeout(3000)
    hand, picture = lab.page.evaluate("[seen.hand, seen.picture]")
    fit = es.simple(es.load("victoria"), 0)
    mse = {w: fit.with_weights(level_weight=float(w)).accuracy()["mse"].iloc[0] for w, _ in hand}
    reached = {f"{mse[weight]:.2f}": time for weight, time in hand}
    lags = [time - reached[figure] for figure, time in picture if figure in reached]
    assert picture[-1][0] == f"{mse[hand[-1][0]]:.2f}", "The picture never caught up"
    early, _, late = map(median, np.array_split(lags, 3))
    print(
        f"A drag of {(hand[-1][1] - hand[0][1]) / 1000:.1f} s with {1000 * DELAY:.0f} ms added: "
        f"{len(lags)} pictures, {early:.0f} ms behind in its first third, {late:.0f} in its last, "
        f"and at rest {lags[-1]:.0f} ms after the hand"
    )


def main():
    with jupyterlab(folders=(), scale=2) as lab:
        envelope = time_steps(lab)
        drag_slowly(lab)
    weigh_lessons(envelope)


if __name__ == "__main__":
    main()
