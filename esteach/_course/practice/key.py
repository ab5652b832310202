"""An exercise set's key: its solutions and usual mistakes, as code that is run on any series.

tools/make_exercises.py writes the keys in data/keys from the instructor's notebooks.
"""

import copy
import json
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ..._core import checks
from ..._files.bundled import DATA

USUAL_MISTAKES = {
    "shifted": "Your values are one period out of step. A forecast belongs to the period it is "
    "for, and is made before that period's actual value is seen.",
    "sign": "The sign of the error is reversed. An error is the actual value minus the forecast.",
    "complement": "The weight and its complement (1 − weight) have changed places. The weight is "
    "the share that goes to the new information.",
    "squared": "That is a mean of squares, the MSE. The RMSE takes one more step.",
    "sample": "That is measured on the wrong sample. Check which periods the question asks about.",
    "unrestored": "That is still seasonally adjusted. The season has not been put back.",
    "backward": "The season went the wrong way. Subtract or divide to take it out; add or multiply "
    "to put it back.",
    "unnormalized": "The indices have not been normalized. Check what they should add up to.",
    "uncompounded": "The modifier has not been compounded. It shrinks the trend again at every "
    "step ahead.",
    "season": "That uses the index of the wrong season. Check which season the period is in.",
}


@dataclass(frozen=True)
class Question:
    """`answer` names the variable to check. `given` is the code that comes before the question."""

    answer: str
    given: str
    solution: str
    hints: list[str]
    mistakes: list[list[str]]  # text in the solution, its mistaken form, and what to say
    trials: str = ""  # for a function: code that lists the arguments to try it on
    options: list[str] | None = None

    def planted(self) -> Iterator[tuple[str, str]]:
        """Yield each mistaken solution, with its message."""
        for right, wrong, message in self.mistakes:
            yield self.solution.replace(right, wrong), USUAL_MISTAKES.get(message, message)


@dataclass(frozen=True)
class Key:
    """`pool` is the kind of series that the set needs, and `series` the one for studying alone."""

    pool: str
    series: str
    questions: list[Question]


def key_from(data: dict[str, Any]) -> Key:
    """Build a key from its stored form."""
    return Key(data["pool"], data["series"], [Question(**q) for q in data["questions"]])


def load_key(name: str) -> Key:
    """Return the key of the set called `name`."""
    names = sorted(path.stem for path in (DATA / "keys").glob("*.json"))
    path = DATA / "keys" / f"{checks.choice('The exercise set', name, names)}.json"
    return key_from(json.loads(path.read_text(encoding="utf-8")))


def worked(key: Key, y: pd.Series, number: int, code: str | None = None) -> tuple[Any, list[Any]]:
    """Run a question's solution, or other `code` in its place. Return the answer and its trials."""
    names: dict[str, Any] = {"y": y.copy(), "print": lambda *_, **__: None}
    question = key.questions[number - 1]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        exec("import esteach as es", names)
        for earlier in key.questions[: number - 1]:
            exec(f"{earlier.given}\n{earlier.solution}", names)
        exec(question.given, names)
        trials = eval(question.trials, names) if question.trials else []
        exec(question.solution if code is None else code, names)
    return names[question.answer], trials


def results(answer: Any, trials: list[Any]) -> list[Any]:
    """Return what is compared: a function's result on each trial, or else the answer itself."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return [answer(*copy.deepcopy(arguments)) for arguments in trials] if trials else [answer]
