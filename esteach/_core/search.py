"""Find the lowest point of a function within limits, trying many candidates at a time.

A run of the recursion costs little more for 500 candidates than for one, so the aim is few runs.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

_ELITE = 8


def first_lowest(scores: np.ndarray) -> int:
    """Return the first of the scores that tie for lowest, so that rounding never decides."""
    return int(np.argmax(scores <= scores.min() * (1 + 1e-10)))


def minimize(
    score: Callable[[np.ndarray], np.ndarray],
    grid_points: tuple[int, ...],
    *,
    starts: int,
    margin: float,
    tolerance: float,
) -> np.ndarray:
    """Return the best candidate, each of its coordinates from 0 to 1.

    `score` takes an array with a column for each candidate. A grid finds up to `starts` valleys
    that come within `margin` of the deepest.
    A cloud of candidates is then laid around the best point of each, and takes the shape of its
    own best members, so that it shrinks into a bowl and stretches along a ravine. It stops when
    those members agree to within `tolerance`, or plainly cannot win.
    """
    grid, cloud, cell = _patterns(grid_points)
    scores = score(grid)
    valleys = _valleys(scores.reshape(grid_points))[:starts]
    valleys = valleys[scores[valleys] <= scores.min() * (1 + margin)]
    centers, best = grid.T[valleys], scores[valleys]
    if not 0 < best[0] < np.inf:
        return centers[0]
    shapes, winner, lowest = cell, centers[0], best[0]
    for _ in range(60):
        points = (centers[:, None] + cloud @ shapes).clip(0, 1)
        scores = score(points.reshape(-1, len(grid)).T).reshape(len(centers), -1)
        rows, order = np.arange(len(centers))[:, None], scores.argsort(kind="stable")[:, :_ELITE]
        elite, elite_scores = points[rows, order], scores[rows, order]
        best = elite_scores[:, 0]
        if best.min() < lowest * (1 - 1e-10):
            winner, lowest = elite[first_lowest(best), 0], best.min()
        doubt = elite_scores[:, -1] - best
        going = (doubt > tolerance * best) & (best - 20 * doubt < lowest)
        if not going.any():
            break
        moves = elite - centers[:, None]
        spread = 1.5 * moves.swapaxes(1, 2) @ moves / _ELITE + 0.05 * shapes.swapaxes(1, 2) @ shapes
        shapes = np.linalg.cholesky(spread[going] + 1e-18 * np.eye(len(grid))).swapaxes(1, 2)
        centers = elite[going, 0]
    return winner


@cache
def _patterns(grid_points: tuple[int, ...]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    # Closer together near the limits, where the best weights often lie and errors change fastest.
    evenly = [np.linspace(0, 1, count) for count in grid_points]
    axes = [(x + np.sin(np.pi / 2 * x) ** 2) / 2 for x in evenly]
    grid = np.array([axis.ravel() for axis in np.meshgrid(*axes, indexing="ij")])
    # RandomState's stream is frozen across numpy versions, so the cloud is a fixed pattern.
    cloud = np.random.RandomState(0).standard_normal((100, len(axes)))
    cell = np.diag(0.7 / np.array(grid_points))[None]
    return grid, np.vstack([np.zeros(len(axes)), cloud, -cloud]), cell


def _valleys(scores: np.ndarray) -> np.ndarray:
    """List the grid points that no neighbor beats, deepest first."""
    lowest = np.ones(scores.shape, dtype=bool)
    for axis in range(scores.ndim):
        along, keep = scores.swapaxes(0, axis), lowest.swapaxes(0, axis)
        keep[1:] &= along[1:] < along[:-1]
        keep[:-1] &= along[:-1] <= along[1:]
    places = np.flatnonzero(lowest)
    return places[np.argsort(scores.ravel()[places], kind="stable")]
