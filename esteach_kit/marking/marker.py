"""Take one student from their files to their result."""

import re

from esteach_kit.marking import left_blank
from esteach_kit.marking.assignment import Assignment
from esteach_kit.marking.best_file import best_first
from esteach_kit.marking.code_to_run import Job, ways_to_run
from esteach_kit.marking.handout_cells import Handout, LaidNotebook, SameSet
from esteach_kit.marking.outcomes import Outcome
from esteach_kit.marking.owners import Upload, typed_id
from esteach_kit.marking.report import notes_on_choice, notes_on_notebook, notes_on_outcomes
from esteach_kit.marking.result_cache import ResultCache
from esteach_kit.marking.results import Result
from esteach_kit.marking.roster import Student, by_code
from esteach_kit.marking.submissions import File
from esteach_kit.marking.time_limits import Stopped, run_within_limits
from esteach_kit.marking.written_answer import written_answer

_SERIES_OPENED_BY_NAME = re.compile(r"""start\([^)]*?series=["'](\w+)""")


class Marker:
    """Marks the students of one assignment."""

    def __init__(self, assignment: Assignment, cache: ResultCache) -> None:
        self.assignment = assignment
        self.handout = Handout(assignment)
        self.cache = cache

    def mark(self, student: Student, uploads: list[Upload]) -> Result:
        """Mark the best of a student's files."""
        if not uploads:
            return Result(student, notes=["Nothing was handed in."])
        chosen, *others = best_first(uploads, student, self.handout)
        senders = [upload.sender for upload in [chosen, *others] if upload.sender]
        result = Result(student, sender=senders[0] if senders else None, path=chosen.file.path)

        notebook = LaidNotebook(chosen.file, self.handout)
        if notebook.same_set is SameSet.NO:
            # Run with no cells, it gives the true numbers, for marking the work by hand.
            self._run(LaidNotebook(File(()), self.handout), result)
            blank = left_blank.for_the_wrong_file(chosen.file, self.assignment.name)
            outcomes = [blank] * len(self.assignment.worth)
        else:
            result.notes += notes_on_choice(chosen, others, student)
            result.notes += notes_on_notebook(notebook, self._is_anothers(notebook, student))
            result.written = written_answer(notebook)
            for question, column in enumerate(self.assignment.worth, 1):
                result.work[column] = notebook.work_on(question)
            outcomes = self._run(notebook, result)
            other_files = [upload.file for upload in others]
            outcomes = self._without_doubtful_zeros(outcomes, notebook, other_files, result)

        result.notes += notes_on_outcomes(outcomes)
        for (column, worth), outcome in zip(self.assignment.worth.items(), outcomes, strict=True):
            result.outcomes[column] = outcome
            if not outcome.is_blank:
                result.points[column] = worth if outcome.is_right else 0
        return result

    def _run(self, notebook: LaidNotebook, result: Result) -> list[Outcome]:
        """Run a notebook, unless that has been done, and add its true numbers to the result."""
        series = result.student.series
        opened_on = self._series_opened(notebook)
        job = Job(
            set_name=self.assignment.name,
            series=series,
            runs=ways_to_run(notebook),
            opened_on="" if opened_on == series else opened_on,
            carries_slips=self.assignment.carries_slips,
            last_answer_counts=self.assignment.last_answer_counts,
            near_is_right=self.assignment.near_is_right,
        )
        marked = self.cache.find(job)
        if marked is None:
            result.was_run = True
            try:
                marked = run_within_limits(job, self.cache.seconds)
            except Stopped as stop:
                blank = left_blank.for_no_python()
                if stop.piece:
                    blank = left_blank.for_stopped_code("Its code", f"{stop}, again and again")
                return [blank] * len(self.assignment.worth)
            self.cache.keep(job, marked)
        result.true_numbers = marked.true_numbers
        if marked.skipped_installs:
            result.notes.append("It installs packages. Those lines were skipped.")
        return marked.outcomes

    def _without_doubtful_zeros(
        self, outcomes: list[Outcome], notebook: LaidNotebook, others: list[File], result: Result
    ) -> list[Outcome]:
        kept = []
        for question, outcome in enumerate(outcomes, 1):
            blank = None
            if outcome.state in ("wrong", "unanswered") and result.true_numbers:
                right_answer = result.true_numbers.answers[question - 1]
                blank = left_blank.for_a_doubtful_zero(
                    outcome, question, right_answer, notebook, others, self.assignment
                )
            kept.append(blank or outcome)
        return kept

    def _series_opened(self, notebook: LaidNotebook) -> str:
        """Return the series that the student saw, as far as the notebook tells."""
        signed_in = by_code(self.assignment.students).get(typed_id(notebook.file))
        if signed_in:
            return signed_in.series
        return self.assignment.key.series if notebook.is_practice_copy else ""

    def _is_anothers(self, notebook: LaidNotebook, student: Student) -> bool:
        """Tell whether it was opened on any series but the student's."""
        opened = {
            self._series_opened(notebook),
            *_SERIES_OPENED_BY_NAME.findall(notebook.file.code),
        }
        return bool(opened - {"", student.series})
