"""Which M3 series suit a kind of exercise, which of those suit one set, and who gets which."""

import hashlib
from functools import cache
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from esteach.automatic import find_season
from esteach.data import catalog
from esteach.start_values import slope_of
from esteach_kit.checker.comparing import distance
from esteach_kit.checker.key import Key, Worked, each_worked
from esteach_kit.checker.pools import POOLS, series_for

# A trend is measured by how far it moves the series from end to end, in standard deviations.
_CLEAR_TREND = 3  # a straight line scores about 3.5
_SLIGHT_TREND = 1.5
_CLEAR_SEASON = 0.1  # from the lowest index to the highest
_VISIBLE_NOISE = 0.05  # the standard deviation, as a share of the mean
# Each of two numbers has room for rounding, of 1, so they can be told apart beyond 2.
_CLEARLY_APART = 2


def draw_series(key: Key, set_name: str, student_id: str, taken: set[str]) -> str:
    """The ID fixes an order of the pool. Take the first that is free, and that suits the set."""

    def place_in_order(series: str) -> bytes:
        return hashlib.sha256(f"{set_name}/{student_id}/{series}".encode()).digest()

    pool = set(members(key.pool)) - {key.series}
    free = sorted(pool - taken, key=place_in_order)
    shared = sorted(pool & taken, key=place_in_order)
    for series in free + shared:
        if not unsound(key, series):
            return series
    raise ValueError(f"The set does not work on any series. {unsound(key, key.series)}")


@cache
def members(pool: str) -> list[str]:
    """List the series that suit `pool`."""
    kind, length = POOLS[pool]
    suits = {"level": _is_level, "trend": _has_a_trend, "season": _has_a_season}[pool]
    names = []
    for series in catalog().values():
        if series.type == kind and len(series.x) >= length:
            history = np.asarray(series.x, dtype=float)
            if suits(history[-length:], history):
                names.append(series.sn)
    return names


def _is_level(values: np.ndarray, history: np.ndarray) -> bool:
    """Two years are too few to show a season, so the whole history is tested for one."""
    kind_of_season, _, _ = find_season(history, 12)
    is_noisy = values.std() > _VISIBLE_NOISE * values.mean()
    return bool(kind_of_season is None and abs(_trend(values)) < _SLIGHT_TREND and is_noisy)


def _has_a_trend(values: np.ndarray, history: np.ndarray) -> bool:
    """The starting trend comes from the first five values, so those must rise too."""
    return bool(_trend(values) > _CLEAR_TREND and values[4] > values[0])


def _has_a_season(values: np.ndarray, history: np.ndarray) -> bool:
    kind_of_season, indices, _ = find_season(values, 4)
    return kind_of_season == "multiplicative" and bool(np.ptp(indices) > _CLEAR_SEASON)


def _trend(values: np.ndarray) -> float:
    return float(slope_of(values) * len(values) / (values.std() or 1))


class _Way(NamedTuple):
    """One way to work a question, right or mistaken, and the results that it gives."""

    name: str
    results: list[Any]


def unsound(key: Key, name: str) -> str | None:
    """Say why a series does not suit a set: a solution fails, or two outcomes look alike.

    Only a question's `mistakes` count, so that adding `slips` never leaves a class short of series.
    """
    solutions = each_worked(key, series_for(key.pool, name))
    for number, question in enumerate(key.questions, 1):
        try:
            ways = _ways_to_work(next(solutions))
        except (ValueError, ArithmeticError) as error:
            return f"Question {number} fails: {error}"
        right = ways[0].results
        if distance(right, right):  # only a blank or an error is unlike itself
            return f"Question {number} has no answer"
        least_distance = 0 if question.options else _CLEARLY_APART
        for earlier, later in combinations(ways, 2):
            if not distance(later.results, earlier.results) > least_distance:
                return f"Question {number} cannot tell {later.name!r} from {earlier.name!r}"
    return None


def _ways_to_work(worked: Worked) -> list[_Way]:
    """Run the solution, and then each of its usual mistakes."""
    solution = worked.question.solution
    ways = [_Way("the solution", worked.results(solution))]
    for right_text, wrong_text, message in worked.question.mistakes:
        ways.append(_Way(message, worked.results(solution.replace(right_text, wrong_text))))
    return ways
