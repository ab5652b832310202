"""A progress bar that leaves a stable line behind in a saved notebook."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

import ipywidgets as widgets
from IPython.display import display

Item = TypeVar("Item")


def progress(items: Iterable[Item]) -> Iterator[Item]:
    """Hand over the items one by one, moving a bar along as each is done."""
    every = list(items)
    bar = widgets.IntProgress(max=max(len(every), 1), description="Working")
    view = bar._repr_mimebundle_() | {"text/plain": f"A progress bar for {len(every)} steps."}
    display(view, metadata={"esteach": {"progress": True}}, raw=True)
    for item in every:
        yield item
        bar.value += 1
    bar.description, bar.bar_style = "Done", "success"
