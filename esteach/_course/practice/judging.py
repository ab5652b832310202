"""Decide whether an answer is right, and if not, what to say without giving it away."""

from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from .key import Key, results, worked

RIGHT = "Correct."
UNANSWERED = "Not answered yet. Replace the three dots with your answer, and run both cells."
_CLOSE = 0.001  # room for rounding along the way, as a share of the answer's size
_NEARLY = 0.02
_LISTS = (
    " It is tried on plain numbers and lists, of several lengths. A list has no .iloc or .mean:"
    " use square brackets, sum, len and a loop."
)


def judge(key: Key, y: pd.Series, number: int, answer: Any) -> str:
    """Return RIGHT, UNANSWERED, or a sentence about what is wrong."""
    question = key.questions[number - 1]
    if answer is ... or answer is None:
        return UNANSWERED
    solution, trials = worked(key, y, number)
    if trials and not callable(answer):
        return "This question wants a function. Keep the def line, and write your steps under it."
    try:
        given = results(answer, trials)
    except (Exception, SystemExit) as error:
        misused = isinstance(error, AttributeError | IndexError | TypeError)
        return f"Your function stopped with {type(error).__name__}: {error}." + _LISTS * misused
    if all(result is None for result in given):
        return "Not answered yet. Your function needs some steps, and a return line."
    expected = results(solution, trials)
    for result, right in zip(given, expected, strict=True):
        if fault := _wrong_form(result, right, question.options):
            return fault

    # The nearest candidate wins, so that generous rounding never lets a known mistake pass.
    candidates = [(expected, RIGHT), *mistaken(key, y, number)]
    distances = [distance(given, values) for values, _ in candidates]
    if min(distances) <= 1:
        return candidates[int(np.argmin(distances))][1]
    if trials and distance(given[:1], expected[:1]) <= 1:
        return "That works on your series, but not on others. Use only what the function is given."
    if question.options is None:
        ours, theirs = _numbers(expected[0]), _numbers(given[0])
        if ours.size != theirs.size:
            return f"There should be {ours.size} number{'s' * (ours.size > 1)}, not {theirs.size}."
        if distance([-theirs], expected[:1]) <= 1:
            return "The size is right, but check the sign."
        near = np.abs(theirs - ours).max() <= _NEARLY * np.abs(ours).max()
        if near and not trials and not isinstance(expected[0], Integral):
            return (
                "Close, but not close enough. Check each step, and keep more digits as you go: "
                "the figures in a summary are rounded."
            )
    return "Not right yet. Read the question again, or ask for a hint."


def mistaken(key: Key, y: pd.Series, number: int) -> list[tuple[list[Any], str]]:
    """Return what each usual mistake gives on this series, with its message."""
    planted = key.questions[number - 1].planted()
    return [(results(*worked(key, y, number, code)), message) for code, message in planted]


def distance(given: list[Any], expected: list[Any]) -> float:
    """Measure how far results are from those expected. Up to 1 counts as the same."""
    return max(map(_distance, given, expected))


def _distance(given: Any, expected: Any) -> float:
    if isinstance(expected, str):
        return 0.0 if str(given).strip().lower() == expected.lower() else np.inf
    theirs, ours = _numbers(given), _numbers(expected)
    if theirs.size != ours.size:
        return np.inf
    gap, size = np.abs(theirs - ours).max(initial=0), np.abs(ours).max(initial=0)
    if isinstance(expected, Integral):  # a count, or a period's number
        return 0.0 if gap < 1e-9 else np.inf
    # Rounding to the digits shown is allowed, as long as it moves the answer by under 1%.
    rounding = next((0.5 * 10.0**-d for d in range(9) if (theirs.round(d) == theirs).all()), 0.0)
    return float(gap / (_CLOSE * size + (rounding if rounding <= 0.01 * size else 0) + 1e-12))


def _wrong_form(given: Any, expected: Any, options: list[str] | None) -> str | None:
    if options:
        fits = isinstance(given, str) and given.strip().lower() in map(str.lower, options)
        return (
            None
            if fits
            else f"Answer with one of these, in quotes: {', '.join(map(repr, options))}."
        )
    try:
        if np.asarray(given).dtype.kind in "bUS":
            raise TypeError
        finite = np.isfinite(_numbers(given)).all()
    except (TypeError, ValueError):
        wanted = "a list of numbers" if np.ndim(expected) else "a number"
        return f"This question wants {wanted}, with no quotes."
    return None if finite else "Your answer has a blank (NaN) or an infinity in it. Find out why."


def _numbers(value: Any) -> np.ndarray:
    return np.asarray(value, dtype=float).ravel()
