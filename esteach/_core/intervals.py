"""Prediction intervals: by formula where one holds, else by running the recursion on noise."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from . import checks
from .recursion import State, Weights, smooth

if TYPE_CHECKING:
    from .fit import Fit

_PATHS = 10_000
# With a multiplicative season, the noise may scale with the index, with the forecast, or not.
_NOISE_SIZES: dict[str, Callable[[Any, Any], Any]] = {
    "index": lambda forecast, index: index,
    "forecast": lambda forecast, index: np.abs(forecast),
    "constant": lambda forecast, index: np.ones_like(forecast),
}


def interval(fit: "Fit", horizon: int, coverage: float) -> pd.DataFrame:
    """Return the forecasts, each with limits that should hold it `coverage` of the time."""
    forecast, coverage = fit.forecast(horizon), checked_coverage(coverage)
    noise, sigma, freedom = _noise(fit)
    multiplier = t_multiplier(coverage, freedom)
    if noise == "index" and not (fit._multiplicative and fit.weights.get("season_weight")):
        index = np.resize(fit._end.indices, len(forecast)) if fit._multiplicative else 1
        margin = multiplier * sigma * np.sqrt(_variance_growth(fit, len(forecast))) * index
        return limits(forecast, forecast - margin, forecast + margin)
    # Widened as the formula is, for not knowing the size of the noise exactly.
    sigma *= multiplier / t_multiplier(coverage, 10**9)
    tails = [0.5 - coverage / 2, 0.5 + coverage / 2]
    lower, upper = np.array(
        [np.quantile(values, tails) for values in _simulate(fit, len(forecast), noise, sigma)]
    ).T
    return limits(forecast, np.minimum(lower, forecast), np.maximum(upper, forecast))


def limits(forecast: pd.Series, lower: Any, upper: Any) -> pd.DataFrame:
    """Put forecasts and their limits in one table."""
    table = pd.DataFrame({"forecast": forecast, "lower": lower, "upper": upper})
    if not np.isfinite(table.to_numpy()).all():
        raise ValueError(
            "The interval grows without limit. Shorten the horizon, or damp the trend."
        )
    return table


def checked_coverage(coverage: float) -> float:
    """Check a coverage, which people often type as a percentage."""
    if not 0 < checks.number("coverage", coverage) < 1:
        raise ValueError(f"coverage is {coverage}. Give a share between 0 and 1, such as 0.95.")
    return float(coverage)


@cache
def t_multiplier(coverage: float, freedom: int) -> float:
    """Excel's T.INV.2T(1 - coverage, freedom).

    Writing t as sqrt(freedom) * tan(angle) makes its density a power of a cosine, easy to sum.

    >>> round(t_multiplier(0.95, 10), 3)
    2.228
    """
    edges = np.linspace(0, min(np.pi / 2, 12 / freedom**0.5), 20_001)
    area = np.r_[0, np.cumsum(np.cos((edges[1:] + edges[:-1]) / 2) ** (freedom - 1))]
    return float(freedom**0.5 * np.tan(np.interp(coverage * area[-1], area, edges)))


def _noise(fit: "Fit") -> tuple[str, float, int]:
    """Return what the noise scales with, its size, and the degrees of freedom behind that."""
    errors = fit.y.to_numpy() - fit._path[0]
    known = ~np.isnan(errors)
    errors, forecasts = errors[known], fit._path[0][known]
    if len(errors) <= (2 if "trend_weight" in fit.weights else fit.method != "naive"):
        raise ValueError(
            f"There are too few forecast errors ({len(errors)}) to tell how large errors can be. "
            "An interval needs a longer series."
        )
    sizes = {"index": np.ones(len(errors))}
    if fit._multiplicative:
        sizes = {
            name: size(forecasts, fit._index_used[known]) for name, size in _NOISE_SIZES.items()
        }
    sse = {name: np.sum((errors / size) ** 2) for name, size in sizes.items() if size.all()}
    # The most likely of them, if the errors are bell-shaped.
    noise = min(sse, key=lambda name: sse[name] * np.exp(2 * np.log(sizes[name]).mean()))
    freedom = max(len(errors) - _numbers_estimated(fit), 1)
    return noise, float(sse[noise] / freedom) ** 0.5, freedom


def _numbers_estimated(fit: "Fit") -> int:
    """Count the numbers that were fitted to the same errors, which makes those look too small."""
    if fit.method in ("naive", "seasonal_naive", "drift"):
        return int(fit.method == "drift")
    if fit.method == "seasonal_smoothing":  # its start values come from periods with no errors
        return len(fit.weights)
    has_trend = "trend_weight" in fit.weights or fit.method in ("sobol_collins", "theta")
    return len(fit.weights) + has_trend + len(fit._start.indices)


def _variance_growth(fit: "Fit", horizon: int) -> np.ndarray:
    """Return each step's variance, in units of the noise's.

    One error of 1 moves every later forecast by some amount. A step's variance is its own noise
    plus the squares of all those echoes, which the recursion gives from a start of nothing.
    """
    blanks = int(np.isnan(fit.y.to_numpy())[::-1].argmin())  # these are steps ahead as well
    nothing = State(0.0, 0.0, (0.0,) * len(fit._start.indices))
    run = smooth([1.0] + [np.nan] * (blanks + horizon - 1), nothing, Weights(**fit.weights))
    growth = 1 + np.cumsum(np.square([forecast for forecast, *_ in run]))
    if fit.method == "drift":  # its slope is an average of past changes, and is itself unsure
        growth += np.arange(1, len(growth) + 1) ** 2 / (len(fit.y) - blanks - 1)
    return growth[blanks:]


def _simulate(fit: "Fit", horizon: int, noise: str, sigma: float) -> Iterator[np.ndarray]:
    """Yield many possible values for each step. Draws are made step by step, from one seed."""
    blanks = int(np.isnan(fit.y.to_numpy())[::-1].argmin())
    state = fit._state_after(len(fit.y) - blanks)
    random, weights = np.random.RandomState(0), Weights(**fit.weights)
    for step in range(blanks + horizon):
        ((forecast, *_),) = smooth([np.nan], state, weights, True)
        draws = random.standard_normal(_PATHS // 2)
        size = sigma * _NOISE_SIZES[noise](forecast, state.indices[0])
        actual = forecast + size * np.r_[draws, -draws]
        ((_, level, trend, index),) = smooth([actual], state, weights, True)
        state = State(level, trend, (*state.indices[1:], index))
        if step >= blanks:
            yield actual
