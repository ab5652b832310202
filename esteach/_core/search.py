"""Find the lowest point of a function within limits, trying many candidates at a time."""

from collections.abc import Callable
from functools import cache

import numpy as np

_GRID_POINTS = {1: 101, 2: 21, 3: 8, 4: 6}
_CLOUD, _ELITE = 96, 8


def first_lowest(scores: np.ndarray) -> int:
    """Return the first of the scores that tie for lowest, so that rounding never decides."""
    return int(np.argmax(scores <= scores.min() * (1 + 1e-10)))


def minimize(
    score: Callable[[np.ndarray], np.ndarray],
    low: np.ndarray,
    high: np.ndarray,
    *,
    starts: int,
    tolerance: float,
) -> np.ndarray:
    """Return the best candidate. `score` takes an array with one column for each candidate.

    A coarse grid finds the deepest few valleys. A cloud of candidates is then laid around the
    best point of each, and takes the shape of its own best members, so that it shrinks into a
    bowl and stretches along a ravine. It stops when those members agree to within `tolerance`.
    """
    size = len(low)
    grid, cloud = _patterns(size)

    def scores_at(points: np.ndarray) -> np.ndarray:
        candidates = low + points.reshape(-1, size) * (high - low)
        return score(np.ascontiguousarray(candidates.T)).reshape(points.shape[:-1])

    scores = scores_at(grid)
    valleys = _valleys(scores)[:starts]
    centers, best = grid.reshape(-1, size)[valleys], scores.ravel()[valleys]
    shapes = np.tile(np.eye(size) / _GRID_POINTS[size], (len(valleys), 1, 1))
    for _ in range(60 if 0 < best[0] < np.inf else 0):
        points = np.clip(centers[:, None] + cloud @ shapes, 0, 1)
        scores = scores_at(points)
        rows = np.arange(len(centers))[:, None]
        order = np.argsort(scores, kind="stable")[:, :_ELITE]
        elite, elite_scores = points[rows, order], scores[rows, order]
        moves = elite - centers[:, None]
        spread = 1.5 * moves.swapaxes(1, 2) @ moves / _ELITE + 0.05 * shapes.swapaxes(1, 2) @ shapes
        shapes = np.linalg.cholesky(spread + 1e-18 * np.eye(size)).swapaxes(1, 2)
        centers, best = elite[:, 0], elite_scores[:, 0]
        doubt = elite_scores[:, -1] - best
        if np.all((doubt <= tolerance * best) | (best - 10 * doubt > best.min())):
            break
    return low + centers[first_lowest(best)] * (high - low)


@cache
def _patterns(size: int) -> tuple[np.ndarray, np.ndarray]:
    axes = [np.linspace(0, 1, _GRID_POINTS[size])] * size
    grid = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)
    # RandomState's stream is frozen across numpy versions, so the cloud is a fixed pattern.
    cloud = np.random.RandomState(0).standard_normal((_CLOUD // 2, size))
    return grid, np.vstack([np.zeros(size), cloud, -cloud])


def _valleys(scores: np.ndarray) -> np.ndarray:
    """List the grid points that no neighbour beats, deepest first."""
    lowest = np.ones(scores.shape, dtype=bool)
    for axis in range(scores.ndim):
        along, keep = scores.swapaxes(0, axis), lowest.swapaxes(0, axis)
        keep[1:] &= along[1:] < along[:-1]
        keep[:-1] &= along[:-1] <= along[1:]
    places = np.flatnonzero(lowest)
    return places[np.argsort(scores.ravel()[places], kind="stable")]
