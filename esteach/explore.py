"""Charts with controls. Each returns an Explorer, which shows itself as the last line of a cell."""

from ._views.explorer import Explorer
from ._views.fit_explorers import past_weights, shocks, steps, weights

__all__ = ["Explorer", "past_weights", "shocks", "steps", "weights"]
