"""Charts with controls. Each returns an Explorer, which shows itself as the last line of a cell."""

from ._views.explorer import Explorer
from ._views.fit_explorers import past_weights, shocks, steps, weights
from ._views.season_explorers import (
    both_adjustments,
    growing_level,
    hidden_trend,
    regression,
    window,
)

__all__ = [
    "Explorer",
    "both_adjustments",
    "growing_level",
    "hidden_trend",
    "past_weights",
    "regression",
    "shocks",
    "steps",
    "weights",
    "window",
]
