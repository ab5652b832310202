"""Run a notebook from the top, and then again wherever that may not be how the student ran it.

A rerun can only make a question right. Each puts back something that no other can:

The handout's data   The student changed `y` for one question, and ran the first cell again.
A name from below    A cell needs one that is set further down. runner.py does this one, and needs
                     no saved run counts for it.
The student's order  A name was used twice, and the saved check passed before it changed.
Earlier slips        The key's values stand in for a wrong answer's. The student's other names must
                     stay as they are, so this cannot share a run with the handout's data.

checker/carrying.py also credits a carried slip, from the answers alone. It cannot see a route of
the student's own, and the rerun here cannot see a number that was typed in from Excel.
tests/kit/marking/test_reruns.py has, for each, a notebook that loses marks without it.
"""

import os
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from operator import attrgetter

from traitlets.config import Config

from esteach_kit.checker.judging import carried
from esteach_kit.checker.key import load_key
from esteach_kit.marking.attempts import Examiner, Given, Timer
from esteach_kit.marking.code_to_run import Job, Step
from esteach_kit.marking.outcomes import RIGHT, Outcome
from esteach_kit.marking.runner import Run, Shell
from esteach_kit.marking.true_numbers import TrueNumbers, true_numbers

_RIGHT_IN_THEIR_ORDER = (
    "has its marks. It is right when the cells are run in the student's order, though not from "
    "the top."
)


@dataclass(frozen=True)
class Marked:
    """An outcome for each question, and the student's true numbers."""

    outcomes: list[Outcome]
    true_numbers: TrueNumbers
    skipped_installs: bool = False


def run_job(job: Job, stopped: dict[str, str], announce: Callable[[str | float], None]) -> Marked:
    """Mark a notebook, leaving out the pieces that `stopped` an earlier try.

    `announce` is told how long the key takes on this machine, and then each piece as it starts.
    """
    began = time.process_time()
    truth = true_numbers(load_key(job.set_name), job.series)
    announce(time.process_time() - began)

    examiner = Examiner(job, Timer(announce, stopped))
    settings = Config({"HistoryManager": {"enabled": False}})
    shell = Shell.instance(config=settings, ipython_dir=os.getcwd())
    fresh_names = dict(shell.user_ns)
    skipped_installs = False

    def run_afresh(steps: list[Step], put_right: Sequence[int] = ()) -> list[Outcome]:
        nonlocal skipped_installs
        shell.user_ns.clear()
        shell.user_ns.update(fresh_names)
        run = Run(shell, examiner)
        outcomes = run.outcomes_of(steps, put_right)
        skipped_installs |= run.skipped_installs
        return _with_passes_confirmed(outcomes, steps, run)

    as_it_stands, *other_ways = job.runs
    with shell.builtin_trap:  # gives the code Jupyter's own names, such as get_ipython
        outcomes = run_afresh(as_it_stands)
        for steps in other_ways:
            if not all(outcome.is_right for outcome in outcomes):
                pairs = zip(outcomes, run_afresh(steps), strict=True)
                outcomes = [new if new.is_right else old for old, new in pairs]
        if job.carries_slips:
            outcomes = _with_slips_put_right(outcomes, partial(run_afresh, as_it_stands))
    return Marked(outcomes, truth, skipped_installs)


def _with_passes_confirmed(outcomes: list[Outcome], steps: list[Step], run: Run) -> list[Outcome]:
    """If a saved "Correct" was not earned from the top, run on in the student's own order.

    The saved words earn nothing. The code, as it now is, must hand that check the right answer.
    """
    by_question = dict(enumerate(outcomes, 1))
    to_confirm = set()
    for step in steps:
        for question in step.passed:
            had_it_right = any(each.outcome.is_right for each in run.attempts[question])
            if not had_it_right and not by_question[question].is_right:
                to_confirm.add(question)
    if not to_confirm:
        return outcomes

    were_run = [step for step in steps if step.run_count]
    for step in sorted(were_run, key=attrgetter("run_count")):
        run.run_cell(step)
        for question in to_confirm.intersection(step.passed):
            value = run.work.checked.get(question, ...)
            outcome = run.examiner.attempt(question, value, Given.TO_A_CHECK, step).outcome
            if outcome.is_right:
                note = f"Question {question} {_RIGHT_IN_THEIR_ORDER}"
                by_question[question] = replace(outcome, note=note)
    return list(by_question.values())


def _with_slips_put_right(
    outcomes: list[Outcome], run_with_right: Callable[[list[int]], list[Outcome]]
) -> list[Outcome]:
    """Give a wrong answer its marks if its code is right once the earlier slips are put right."""
    by_question = dict(enumerate(outcomes, 1))
    slips: list[int] = []
    for question, outcome in by_question.items():
        if outcome.state != "wrong" or outcome.fault:
            continue
        may_be_carried = slips and outcome.uses_other_cells
        if may_be_carried and run_with_right(slips)[question - 1].is_right:
            needed = slips
            for slip in reversed(slips):  # name no question whose slip makes no difference
                others = [each for each in needed if each != slip]
                if others and run_with_right(others)[question - 1].is_right:
                    needed = others
            said = carried(tuple(needed)).cause
            by_question[question] = replace(RIGHT, said=said, value=outcome.value)
        slips.append(question)
    return list(by_question.values())
