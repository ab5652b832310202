"""Carry a student's earlier slip on, to see what a later question would then give.

Only their earlier answers are needed, so the names in their notebook do not matter, and the work
may have been done in Excel. Each wrong answer is read in the ways that `_readings` lists, and the
key's later solutions are run again from there. A slip reaches them through the names that they
use, or through a setting that they type again, which the question lists as `retyped`.
"""

import ast
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from esteach_kit.checker.accepting import Standard, is_right
from esteach_kit.checker.comparing import agree, distance, numbers
from esteach_kit.checker.key import Key, Question, Worked, first_names, work_question
from esteach_kit.checker.steps import run_steps

# A figure that no known slip explains is carried on only if it is within this factor of the true
# one. A figure of 0, or a huge one, would make most of a later step's working not matter.
_WIDEST_FACTOR = 10


@dataclass(frozen=True)
class _Route:
    """One account of a student's work so far."""

    names: dict[str, Any]  # what it has named
    slipped_in: tuple[int, ...] = ()  # the questions where it slipped
    mistyped: dict[str, str] = field(default_factory=dict)  # such as {"0.3": "0.2"}


@dataclass(frozen=True)
class _Reading:
    """One account of a wrong answer."""

    names: dict[str, Any]
    slip: str = ""  # the mistaken code, if it is a slip that the key knows


def carried_from(
    key: Key,
    y: pd.Series,
    number: int,
    answer: Any,
    earlier: Mapping[int, Any],
    accepts: Standard = is_right,
) -> tuple[int, ...]:
    """Return the earlier questions whose slips, carried on correctly, give `answer`, if any do."""
    questions = key.questions[:number]
    shortened = _without_repeated_fits(questions)
    settings = questions[-1].retyped
    passed_on = _names_passed_on(shortened)
    for place, question in enumerate(shortened[:-1], 1):
        if any(setting in question.solution for setting in settings):
            passed_on.setdefault(place, set())
    if not any(place in earlier for place in passed_on) or not numbers(answer).any():
        return ()

    routes = [_Route(first_names(y))]
    for place in range(1, number):
        their_answer = earlier.get(place, ...) if place in passed_on else ...
        longer_routes = []
        for route in routes:
            for worked in _ways_to_work(questions[place - 1], shortened[place - 1], route):
                longer_routes.append(replace(route, names=worked.names_after))
                if their_answer is ...:
                    continue
                with suppress(Exception):  # an answer can be any object at all
                    for reading in _readings(worked, their_answer, passed_on[place]):
                        mistyped = route.mistyped | _mistyped(worked, reading.slip, settings)
                        slipped_in = (*route.slipped_in, place)
                        longer_routes.append(_Route(reading.names, slipped_in, mistyped))
        routes = longer_routes

    # Shortest first, so that no question is blamed whose slip made no difference. Then earliest.
    with_slips = [route for route in routes if route.slipped_in]
    for route in sorted(with_slips, key=lambda route: (len(route.slipped_in), route.slipped_in)):
        for worked in _ways_to_work(questions[-1], shortened[-1], route):
            with suppress(Exception):
                if accepts(worked, answer):
                    return route.slipped_in
    return ()


def _ways_to_work(question: Question, shortened: Question, route: _Route) -> list[Worked]:
    """Work a question from a route's names, and again with its mistyped settings typed anew."""
    solution = question.solution
    for setting in question.retyped:
        solution = solution.replace(setting, route.mistyped.get(setting, setting))
    ways = [shortened]
    if solution != question.solution:
        ways.append(replace(question, solution=solution))

    workable = []
    for way in ways:
        with suppress(Exception):  # a slip may leave a later solution unable to run
            workable.append(work_question(way, route.names))
    return workable


def _mistyped(worked: Worked, slip: str, settings: list[str]) -> dict[str, str]:
    """If a slip changes one of these settings and nothing else, say what it puts in its place."""
    for setting in settings:
        text_around = worked.question.solution.split(setting)
        match = re.fullmatch("(.*)".join(map(re.escape, text_around)), slip)
        if match and len(set(match.groups())) == 1:
            return {setting: match[1]}
    return {}


def _readings(worked: Worked, answer: Any, passed_on: set[str]) -> Iterator[_Reading]:
    """Yield what a student who gave this answer may have done, if the answer is wrong."""
    is_blank_or_zero = not worked.trials and not numbers(answer).any()
    if is_blank_or_zero or is_right(worked, answer):
        return
    given = worked.results_of(answer)

    # They made a slip that the key knows.
    is_explained = False
    for code in [*worked.question.listed_slips(), *worked.question.general_slips()]:
        with suppress(Exception):  # a slip that cannot be made on this series was not made
            results = worked.results(code)
            if distance(given, results) <= 1:
                is_explained = is_explained or agree(given, results)
                yield _Reading(run_steps(code, worked.names), code)

    if not _is_serious(given, worked.results_of(worked.answer)):
        return

    # They used the wrong answer itself.
    answer_name = worked.question.answer
    if answer_name in passed_on:
        as_given = _in_the_keys_form(answer, worked.answer)
        yield _Reading({**worked.names_after, answer_name: as_given})

    # One figure on the way was wrong, for a reason that the key does not know.
    if not is_explained:
        for name in sorted(passed_on - {answer_name}):
            suited = _with_figure_to_suit(worked, name, answer)
            if suited:
                yield _Reading(run_steps(suited, worked.names))


def _is_serious(given: list[Any], expected: list[Any]) -> bool:
    """Say whether results look like a real try: of the right shape, and near the right size."""
    if len(given) > 1 and agree(given, [given[0]] * len(given)):
        return False  # a function that gives the same whatever it is given
    theirs, ours = numbers(given[0]), numbers(expected[0])
    if theirs.size != ours.size or not ours.any():
        return False
    factor = np.abs(theirs).max() / np.abs(ours).max()
    return bool(1 / _WIDEST_FACTOR <= factor <= _WIDEST_FACTOR)


def _in_the_keys_form(answer: Any, right: Any) -> Any:
    """Make a number a plain float, and a column a plain list, as the key's solutions expect."""
    if callable(right):
        return answer
    values = numbers(answer).tolist()
    return values if np.ndim(right) else values[0]


def _with_figure_to_suit(worked: Worked, name: str, answer: Any) -> str | None:
    """Return the solution with `name` set to the number that leads to `answer`, if there is one."""
    true_figure = worked.names_after[name]
    if not isinstance(true_figure, float) or not isinstance(worked.answer, float):
        return None

    def solution_with(figure: float) -> str:
        line = f"{name} = {float(figure)!r}"
        return re.sub(rf"^{name} = .*", line, worked.question.solution, flags=re.MULTILINE)

    # Suppose that the answer moves in a straight line with the figure, and then check that it did.
    change_on_doubling = worked.results(solution_with(2 * true_figure))[0] - worked.answer
    if not change_on_doubling:
        return None
    factor = 1 + (numbers(answer)[0] - worked.answer) / change_on_doubling
    if not 1 / _WIDEST_FACTOR <= factor <= _WIDEST_FACTOR:
        return None
    code = solution_with(factor * true_figure)
    return code if agree([answer], worked.results(code)) else None


def _without_repeated_fits(questions: list[Question]) -> list[Question]:
    """Drop a solution's first line if an earlier one opens the same way.

    The key makes the fit again so that each solution can be read alone. A student uses the one
    that they already have.
    """
    first_lines, shortened = set(), []
    for question in questions:
        first_line, _, other_lines = question.solution.partition("\n")
        is_repeated = first_line in first_lines and " = es." in first_line
        shortened.append(replace(question, solution=other_lines) if is_repeated else question)
        first_lines.add(first_line)
    return shortened


def _names_passed_on(questions: list[Question]) -> dict[int, set[str]]:
    """Find the earlier questions that the last one builds on, and the names that each passes on."""
    passed_on = {}
    needed = _names_needed(questions[-1].solution)
    for place in range(len(questions) - 1, 0, -1):
        solution = questions[place - 1].solution
        supplied = needed & _names_set(ast.parse(solution))
        if supplied:
            passed_on[place] = supplied
            needed = (needed - supplied) | _names_needed(solution)
    return passed_on


def _names_needed(code: str) -> set[str]:
    """Return the names that `code` reads without having set them first."""
    needed: set[str] = set()
    already_set: set[str] = set()
    for step in ast.parse(code).body:
        if isinstance(step, ast.FunctionDef):
            continue  # a function's solution uses only what it is given
        if isinstance(step, ast.For):
            already_set |= _names_set(step)
        needed |= _names_used(step, ast.Load) - already_set
        already_set |= _names_set(step)
    return needed


def _names_set(code: ast.AST) -> set[str]:
    functions = {node.name for node in ast.walk(code) if isinstance(node, ast.FunctionDef)}
    return functions or _names_used(code, ast.Store)


def _names_used(code: ast.AST, use: type[ast.expr_context]) -> set[str]:
    names = [node for node in ast.walk(code) if isinstance(node, ast.Name)]
    return {name.id for name in names if isinstance(name.ctx, use)}
