"""Draw a question's numbers and work its steps. A draw that is not fair is drawn again."""

import math
import re
import warnings
from collections import Counter
from dataclasses import dataclass, field
from random import Random

from esteach_kit.exams.calculator import (
    MOST_DECIMALS,
    Formula,
    rounded,
    shown,
    shown_as_money,
    with_dice,
)
from esteach_kit.exams.question_files import (
    PLACEHOLDER,
    Calculation,
    Decision,
    Part,
    Question,
    Step,
)

# A word, where an exam's seed is a number. So no exam can have the practice paper's seed.
PRACTICE_SEED = "practice"
_MOST_DRAWS = 2000
_CANDIDATES = 12  # each version is the best of this many fair draws
# A slip's number lies more than this many tolerances from the right one, and from other slips'.
_SLIP_GAP = 3
# A decision's two sides differ by more than this many tolerances, so that a student who keeps
# one decimal too few still decides rightly. They also differ by this share of the larger side.
_DECISION_GAP = 10
_DECISION_SHARE = 0.02
_NUMBER_OR_MONEY = re.compile(f"([$£€]?){PLACEHOLDER.pattern}")


@dataclass(frozen=True)
class WorkedStep:
    """One line of a key. A calculation has a value, and the other steps have only words."""

    says: str
    points: float
    working: str = ""
    value: float | None = None
    tolerance: float = 0
    slips: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class WorkedPart:
    """A part with its numbers in."""

    ask: str
    decimals: int
    steps: list[WorkedStep]

    @property
    def points(self) -> float:
        """The points of all its steps."""
        return sum(step.points for step in self.steps)


@dataclass(frozen=True)
class WorkedQuestion:
    """One version of a question. `values` and `tolerances` hold each number and step by name."""

    question: Question
    title: str
    text: str
    parts: list[WorkedPart]
    values: dict[str, float]
    tolerances: dict[str, float]

    @property
    def points(self) -> float:
        """The points of all its parts."""
        return sum(part.points for part in self.parts)

    def shared_answers(self, other: "WorkedQuestion") -> int:
        """Count the steps whose number could be copied from another version."""
        pairs = zip(self.answers, other.answers, strict=True)
        return sum(mine == theirs for mine, theirs in pairs)

    @property
    def answers(self) -> list[float]:
        """The number of each step that has one."""
        steps = [step for part in self.parts for step in part.steps]
        return [step.value for step in steps if step.value is not None]


def dice_for(*words: object) -> Random:
    """Return random numbers that depend on these words alone, in any version of Python."""
    dice = Random()
    dice.seed("/".join(map(str, words)), version=2)
    return dice


def practice_version(question: Question) -> WorkedQuestion:
    """Return the question as a practice paper has it."""
    return fair_draw(question, dice_for(PRACTICE_SEED, question.path.name))


def exam_versions(question: Question, seed: int, count: int) -> list[WorkedQuestion]:
    """Return versions that share few answers with one another, or with the practice paper."""
    practice = practice_version(question)
    versions: list[WorkedQuestion] = []
    for number in range(1, count + 1):
        dice = dice_for(seed, question.path.name, number)
        versions.append(_least_alike(question, dice, [practice, *versions]))
    different = {tuple(version.values.values()) for version in versions}
    if question.numbers and len(different) < count:
        warnings.warn(
            f"Some versions of {question.path.name} have the same numbers. Widen its ranges.",
            stacklevel=2,
        )
    return versions


def _least_alike(question: Question, dice: Random, others: list[WorkedQuestion]) -> WorkedQuestion:
    def shared_with_others(version: WorkedQuestion) -> list[int]:
        """The worst likeness comes first, so that it counts the most."""
        return sorted(map(version.shared_answers, others), reverse=True)

    candidates = [fair_draw(question, dice) for _ in range(_CANDIDATES)]
    return min(candidates, key=shared_with_others)


def fair_draw(question: Question, dice: Random) -> WorkedQuestion:
    """Draw until a draw is fair. If none is, the ValueError gives the commonest fault."""
    faults: Counter[str] = Counter()
    for _ in range(_MOST_DRAWS):
        try:
            return _draw(question, dice)
        except ValueError as fault:
            faults[str(fault)] += 1
    commonest = max(faults, key=faults.__getitem__)
    raise ValueError(
        f"{question.path}: none of {_MOST_DRAWS:,} draws was fair. Most often, {commonest}."
    )


def _draw(question: Question, dice: Random) -> WorkedQuestion:
    """Draw the numbers once, and work the question. An unfair draw is a ValueError."""
    sheet = _Sheet()
    functions = with_dice(dice)
    for name, formula in question.numbers.items():
        sheet.values[name] = rounded(formula.value(sheet.values, functions), MOST_DECIMALS)
        sheet.tolerances[name] = 0
    parts = [sheet.work_part(part) for part in question.parts]
    for name, value in sheet.values.items():
        if value < 0 and name not in question.may_be_negative:
            raise ValueError(f"{name} is negative. If it may be, list it in may_be_negative")
    for requirement in question.require:
        if not requirement.holds(sheet.values):
            raise ValueError(f'"{requirement.text}" is not so. Change it, or the ranges')
    title = sheet.filled(question.title)
    text = sheet.filled(question.text)
    return WorkedQuestion(question, title, text, parts, sheet.values, sheet.tolerances)


@dataclass
class _Sheet:
    """The working so far. It rounds each step as the paper asks, and carries on from that."""

    values: dict[str, float] = field(default_factory=dict)
    tolerances: dict[str, float] = field(default_factory=dict)

    def filled(self, text: str) -> str:
        def number_for(place: re.Match[str]) -> str:
            currency, name = place.groups()
            number = self.values[name]
            return shown_as_money(currency, number) if currency else shown(number)

        return _NUMBER_OR_MONEY.sub(number_for, text)

    def work_part(self, part: Part) -> WorkedPart:
        steps = [self._work_step(step, part.decimals) for step in part.steps]
        return WorkedPart(self.filled(part.ask), part.decimals, steps)

    def _work_step(self, step: Step, decimals: int) -> WorkedStep:
        if isinstance(step, Calculation):
            return self._calculate(step, decimals)
        if isinstance(step, Decision):
            return self._decide(step)
        return WorkedStep(self.filled(step.says), step.points)

    def _calculate(self, step: Calculation, decimals: int) -> WorkedStep:
        last_digit = 10.0**-decimals
        unrounded = step.formula.value(self.values)
        value = rounded(unrounded, decimals)
        if value == 0:
            raise ValueError(f"{step.name} comes to 0, which would make one version easier")

        drift = self._drift(step.formula)
        if drift or not math.isclose(value, unrounded, rel_tol=1e-12):
            drift += last_digit  # this step's own rounding may then go either way
        tolerance = rounded(math.ceil(round(drift / last_digit, 6)) * last_digit, decimals)

        slips: dict[str, float] = {}
        least_gap = _SLIP_GAP * max(tolerance, last_digit)
        for mistake, formula in step.slips.items():
            wrong = rounded(formula.value(self.values), decimals)
            if any(abs(wrong - other) <= least_gap for other in [value, *slips.values()]):
                raise ValueError(
                    f'the slip "{mistake}" comes too near to {step.name}, or to another slip. '
                    "Change the ranges, or ask for more decimals"
                )
            slips[mistake] = wrong

        is_looked_up = step.formula.text in self.values
        working = "" if is_looked_up else step.formula.working(self.values)
        self.values[step.name] = value
        self.tolerances[step.name] = tolerance
        return WorkedStep(self.filled(step.says), step.points, working, value, tolerance, slips)

    def _decide(self, step: Decision) -> WorkedStep:
        comparison = step.comparison
        left = comparison.left.value(self.values)
        right = comparison.right.value(self.values)
        drift = self._drift(comparison.left) + self._drift(comparison.right)
        least_gap = max(_DECISION_GAP * drift, _DECISION_SHARE * max(abs(left), abs(right)))
        if abs(left - right) <= least_gap:
            raise ValueError(f'"{comparison.text}" is too close to call. Change the ranges')
        answer = step.if_true if comparison.holds(self.values) else step.if_false
        relation = "less" if left < right else "more"
        working = f"{shown(left)} is {relation} than {shown(right)}. {self.filled(answer)}"
        return WorkedStep(self.filled(step.says), step.points, working)

    def _drift(self, formula: Formula) -> float:
        """Return how far the result can move, when each earlier step moves by its tolerance."""
        middle = formula.value(self.values)
        total = 0.0
        for name in formula.names:
            if self.tolerances[name]:
                low = self.values | {name: self.values[name] - self.tolerances[name]}
                high = self.values | {name: self.values[name] + self.tolerances[name]}
                total += max(abs(formula.value(low) - middle), abs(formula.value(high) - middle))
        return total
