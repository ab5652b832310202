"""Score many candidate weights in one run of the recursion."""

from collections.abc import Callable, Iterator, Mapping
from itertools import chain, tee
from typing import Any

import numpy as np

from . import checks
from .fit import SCALES, Fit
from .recursion import Weights, smooth


def scorer(
    fit: Fit, criterion: str, sample: str, scale: str
) -> Callable[[Mapping[str, Any]], np.ndarray]:
    """Return a function from arrays of weights to their MSE or MAD. A breakdown scores infinity."""
    power = {"mse": 2, "mad": 1}[checks.choice("criterion", criterion, ("mse", "mad"))]
    adjusted = checks.choice("scale", scale, SCALES) == "adjusted" and fit._multiplicative
    values, rows = fit.y.to_numpy(), fit._rows(sample)
    scored = np.full(len(values), np.nan)
    scored[rows] = values[rows]
    values, scored = values[fit._skip : rows.stop].tolist(), scored[fit._skip : rows.stop]
    known = scored[~np.isnan(scored)]
    if not len(known):
        raise ValueError(
            f"The {sample} sample has no forecast errors to judge weights by (the warm-up is "
            f"{fit.warmup} of {len(fit.y)} periods). Change warmup, or choose another sample."
        )
    rounding = (1e-12 * np.abs(known).max()) ** power

    def score(candidates: Mapping[str, Any]) -> np.ndarray:
        weights = Weights(**{**fit.weights, **candidates})
        blank = np.zeros(np.broadcast(*weights).size)
        start = fit._start._replace(level=fit._start.level + blank)
        steps = smooth(values, start, weights, fit._multiplicative)
        if fit._multiplicative and np.any(weights.season_weight):
            steps = ((np.where(step[0] > 0, step[0], np.inf), *step[1:]) for step in steps)
        indices = None
        if adjusted:
            steps, again = tee(steps)
            indices = (index + blank for index in chain(start.indices, (step[3] for step in again)))
        with np.errstate(all="ignore"):
            mean = total_error(scored, steps, len(blank), power, indices) / len(known)
        mean[np.isnan(mean)], mean[mean <= rounding] = np.inf, 0.0
        return mean

    return score


def total_error(
    scored: np.ndarray,
    steps: Iterator[tuple[Any, ...]],
    candidates: int,
    power: int = 2,
    divisors: Iterator[np.ndarray] | None = None,
) -> np.ndarray:
    """Sum each candidate's squared (or absolute) errors, where `scored` has a value."""
    total = np.zeros(candidates)
    row: Any = np.dtype((float, (candidates,)))
    forecasts = (step[0] for step in steps)
    for first in range(0, len(scored), 128):  # in blocks, to keep a long series small in memory
        actual = scored[first : first + 128]
        errors = np.fromiter(forecasts, row, len(actual))
        errors -= actual[:, None]
        if divisors:
            errors /= np.fromiter(divisors, row, len(actual))
        errors[np.isnan(actual)] = 0
        total += np.einsum("ij,ij->j", errors, errors if power == 2 else np.sign(errors))
    return total
