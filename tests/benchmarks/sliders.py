"""Time from moving a slider to the new picture, in real JupyterLab, against plain @interact."""

import statistics
import sys
from pathlib import Path

import nbformat

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from jupyterlab_driver import jupyterlab  # noqa: E402

ROUNDS, MOVES = 4, 15

EXPLORER = """
import esteach as es
y = es.load("victoria")
es.explore.weights(es.simple(y, 0.3), horizon=12)
"""

# The same marks, labels and size in pixels, written the usual way.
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
from ipywidgets import Image, VBox

svg = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" id="{}"/>'
def address(weight):
    return b"data:image/svg+xml;base64," + b64encode(svg.format(weight).encode())

dot, slider = Image(value=address(0), format="url"), FloatSlider(0.3, max=1, step=0.01)
slider.observe(lambda change: setattr(dot, "value", address(change.new)), "value")
VBox([slider, dot])
"""

# The clock runs inside the page, from the key press until the browser has loaded the picture.
ONE_MOVE = """(cell, key) => new Promise(done => {
    const stop = () => done(performance.now() - start);
    cell.addEventListener('load', stop, {capture: true, once: true});
    const start = performance.now();
    cell.querySelector('.noUi-handle').dispatchEvent(new KeyboardEvent('keydown', {key}));
})"""


def main():
    cells = [nbformat.v4.new_code_cell(source.strip()) for source in (EXPLORER, INTERACT, FLOOR)]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    times = {"explorer": [], "@interact": [], "floor": []}
    with jupyterlab(folders=()) as lab:
        nbformat.write(
            nbformat.v4.new_notebook(cells=cells, metadata=kernel), lab.folder / "b.ipynb"
        )
        lab.open("b.ipynb")
        lab.run_all()
        for turn in range(ROUNDS):
            for number, name in enumerate(times):
                cell = lab.page.locator(".jp-CodeCell").nth(number)
                cell.locator("img").scroll_into_view_if_needed()
                for _ in range(MOVES):
                    lab.page.wait_for_timeout(250)
                    key = "ArrowLeft" if turn % 2 else "ArrowRight"
                    times[name].append(cell.evaluate(ONE_MOVE, key))
    ours, plain, floor = map(statistics.median, times.values())
    print(f"Median of {ROUNDS * MOVES} moves: explorer {ours:.0f} ms, @interact {plain:.0f} ms")
    print(f"Ratio {ours / plain:.2f} (must be 0.20 or less; the goal is 0.10)")
    print(f"A widget that draws nothing: {floor:.0f} ms, ratio {floor / plain:.2f}")


if __name__ == "__main__":
    main()
