"""An exercise set's key: its solutions and usual mistakes, as code that is run on any series.

tools/make_exercises.py writes the keys in keys/ from the instructor's notebooks.
"""

import copy
import io
import json
import re
import tomllib
import warnings
from collections.abc import Iterator
from contextlib import redirect_stdout
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from statistics import NormalDist
from typing import Any, NamedTuple

import pandas as pd

from esteach import checks
from esteach_kit.checker.figures import t_inv
from esteach_kit.checker.steps import Rounding, run_steps

_HERE = Path(__file__).parent
WORDS = tomllib.loads((_HERE / "feedback.toml").read_text(encoding="utf-8"))


@dataclass(frozen=True)
class Question:
    """One question, as docs/writing-exercises.md describes it."""

    answer: str  # the name of the variable to check
    given: str  # the code that comes before the question
    solution: str
    hints: list[str]
    mistakes: list[list[str]]  # text in the solution, its mistaken form, and what to say
    slips: list[list[str]] = field(default_factory=list)  # the same, but a series may hide them
    trials: str = ""  # for a function: code that lists the arguments to try it on
    options: list[str] | None = None  # for a multiple choice: the words that the answer may be
    # Text of the solution that the question does not state, and a student types again from above.
    retyped: list[str] = field(default_factory=list)

    def listed_slips(self) -> dict[str, str]:
        """Map mistaken code to its message, for each mistake and slip that this question lists."""
        messages = {}
        for right_text, wrong_text, message in self.mistakes + self.slips:
            messages[self.solution.replace(right_text, wrong_text)] = _in_full(message)
        return messages

    def general_slips(self) -> dict[str, str]:
        """Map mistaken code to its message, for the rewrites that are tried on every solution."""
        messages = {}
        for pattern, wrong_forms, message in WORDS["rewrites"]:
            for match in re.finditer(pattern, self.solution):
                before = self.solution[: match.start()]
                after = self.solution[match.end() :]
                for wrong_form in wrong_forms:
                    made_once = before + match.expand(wrong_form) + after
                    made_everywhere = re.sub(pattern, wrong_form, self.solution)
                    messages[made_once] = _in_full(message)
                    messages[made_everywhere] = _in_full(message)
        return messages


def _in_full(message: str) -> str:
    """A message may be just a name from [usual] in feedback.toml."""
    return WORDS["usual"].get(message, message)


@dataclass(frozen=True)
class Key:
    """`pool` is the kind of series that the set needs, and `series` the one for studying alone."""

    pool: str
    series: str
    questions: list[Question]


def key_from(data: dict[str, Any]) -> Key:
    """Build a key from its stored form."""
    questions = [Question(**stored) for stored in data["questions"]]
    return Key(data["pool"], data["series"], questions)


def load_key(name: str) -> Key:
    """Return the key of the set called `name`."""
    names = sorted(path.stem for path in (_HERE / "keys").glob("*.json"))
    name = checks.choice("The exercise set", name, names)
    text = (_HERE / "keys" / f"{name}.json").read_text(encoding="utf-8")
    return key_from(json.loads(text))


class Worked(NamedTuple):
    """A question worked on one series.

    Answers are compared by their *results*, which are always a list: what a function returns on
    each trial, or else just the answer itself.
    """

    answer: Any
    trials: list[Any]  # for a function: the arguments of each call
    question: Question
    names: dict[str, Any]  # all that was named before the solution ran
    names_after: dict[str, Any]
    runs: dict[tuple[str, Rounding | None], list[Any]]  # the results that are known already

    def results(self, code: str, rounding: Rounding | None = None) -> list[Any]:
        """Run `code` in the solution's place, and return the results of its answer."""
        if code == self.question.solution and rounding is None:
            return self.results_of(self.answer)
        if (code, rounding) not in self.runs:
            names = run_steps(code, self.names, rounding)
            self.runs[code, rounding] = self.results_of(names[self.question.answer])
        return self.runs[code, rounding]

    def results_of(self, answer: Any) -> list[Any]:
        """Return the results of an answer."""
        if self.trials:
            return [_attempt(answer, trial) for trial in self.trials]
        return [answer]


def first_names(y: pd.Series) -> dict[str, Any]:
    """Return what is named before a set's first question. Its `print` shows nothing."""
    names = {"y": y.copy(), "print": lambda *_, **__: None}
    for_slips = {"norm_s_inv": NormalDist().inv_cdf, "t_inv": t_inv}
    return run_steps("import esteach as es", names | for_slips)


def work_question(question: Question, names_so_far: dict[str, Any]) -> Worked:
    """Run what one question gives, and then its solution."""
    names = run_steps(question.given, names_so_far)
    names_after = run_steps(question.solution, names)
    trials = eval(question.trials, names) if question.trials else []
    return Worked(names_after[question.answer], trials, question, names, names_after, runs={})


def each_worked(key: Key, y: pd.Series) -> Iterator[Worked]:
    """Run the solutions in turn. Each can use what those before it named."""
    names = first_names(y)
    for question in key.questions:
        latest = work_question(question, names)
        yield latest
        names = latest.names_after


def worked(key: Key, y: pd.Series, number: int) -> Worked:
    """Run the solutions as far as question `number`."""
    return next(islice(each_worked(key, y), number - 1, None))


def _attempt(function: Any, trial: tuple[Any, ...]) -> Any:
    """Return what the function returns, or else the error that it raises."""
    try:
        with warnings.catch_warnings(action="ignore"), redirect_stdout(io.StringIO()):
            return function(*copy.deepcopy(trial))
    except (Exception, SystemExit) as error:
        return error
