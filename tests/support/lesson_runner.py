"""Run a lesson in this process, and check what its prose says against what its code computes.

docs/adding-a-lesson.md explains the marks that the prose carries.
"""

import ast
import io
import re
from contextlib import redirect_stdout
from dataclasses import dataclass, field
from functools import cache

import nbformat
from board_check import faults_on_boards, without_arithmetic
from outside import ROOT

from webbook.screens import screens_text

LESSONS = sorted((ROOT / "notebooks").glob("*.ipynb"))

NUMBER = r"(?<![\w.])[-−]?\d+(?:,\d{3})*(?:\.\d+)?"
QUOTE = re.compile(rf"({NUMBER})(%?)\**<!--=(.*?)-->", re.S)
GIVEN = re.compile(rf"({NUMBER})%?\**<!--given-->")
CLAIM = re.compile(r"<!--true (.*?)-->", re.S)
OPTION = re.compile(r"<summary>[A-Z]\. .*?</summary>\s*(\S*)", re.S)
WORKING = re.compile(r"<details.*?```python\n(.*?)```", re.S)
NOT_RESULTS = re.compile(
    r"<!--.*?-->|```.*?```|`[^`]*`|\]\([^)]*\)|</?[a-z][^>]*>"
    r"|^\s*(#+ )?\d+\. |\b\d\d (?=·)|\[\d\d "
    r"|\b(?:[Ff]igure|[Ss]ection|[Tt]able|[Cc]hapter|[Ll]esson|[Ee]quation|paper)s?\s+"
    r"\d[\d.-]*(?:(?:,|,?\s+and|\s+to)\s+\d[\d.-]*)*"
    r"|(?<![\d.])(?:18|19|20)\d\d(?:[-–]\d\d)?(?![.,]?\d)|(?<![\d.,])0\d\b(?!\.\d)",
    re.S | re.M,
)


@dataclass
class Run:
    notebook: nbformat.NotebookNode
    shown: list = field(default_factory=list)  # the value of each cell's last line
    faults: list = field(default_factory=list)  # where the prose and the code disagree

    def all(self, kind):
        return [value for value in self.shown if isinstance(value, kind)]

    @property
    def prose(self):
        return [cell.source for cell in self.notebook.cells if cell.cell_type == "markdown"]


@cache
def run_lesson(path):
    return run_notebook(nbformat.read(path, as_version=4))


def run_notebook(notebook):
    run, names, accounted, on_screens = Run(notebook), {}, set(), set()
    for before, cell in zip([None, *notebook.cells], notebook.cells, strict=False):
        if cell.cell_type == "code":
            tree = ast.parse(cell.source)
            accounted |= _typed_numbers(tree)
            last = tree.body.pop() if tree.body and isinstance(tree.body[-1], ast.Expr) else None
            exec(compile(tree, "<cell>", "exec"), names)
            if last:
                run.shown.append(eval(compile(ast.Expression(last.value), "<cell>", "eval"), names))
        else:
            run.faults += _faults_in_marks(cell.source, names)
            accounted |= _marked_numbers(cell.source)
            run.faults += _faults_in_options(cell.source)
            if before and before.cell_type == "code" and "es.lesson.check(" in before.source:
                run.faults += _faults_in_working(cell.source, before.source, names)
        run.faults += _faults_in_marks(screens_text(cell), names)
        run.faults += faults_on_boards(screens_text(cell))
        on_screens |= _marked_numbers(screens_text(cell))
    for source in run.prose:
        run.faults += _unchecked(source, accounted)
    for cell in notebook.cells:
        words = re.sub(r"(?m)^@ .*?( => |$)", "", without_arithmetic(screens_text(cell)))
        run.faults += _unchecked(words, accounted | on_screens | _printed_numbers(cell))
    return run


def _faults_in_marks(source, names):
    faults = []
    for text, _, expression in QUOTE.findall(source):
        value = float(eval(expression.strip(), names))
        half_digit = 0.5 * 10 ** -len(text.partition(".")[2])
        if not abs(value - _value(text)) <= half_digit + 1e-9:
            faults.append(f"The prose says {text}, but {expression.strip()} is {value}")
    claims = CLAIM.findall(source)
    faults += [f"Not true: {claim}" for claim in claims if not eval(claim.strip(), names)]
    if source.count("<!--=") != len(QUOTE.findall(source)):
        faults.append(f"A mark does not follow a number in: {source[:60]}")
    return faults


def _unchecked(source, accounted):
    faults = []
    for text in re.findall(NUMBER, NOT_RESULTS.sub(" ", source)):
        counting = "." not in text and abs(_value(text)) <= 12
        if not counting and abs(_value(text)) not in accounted:
            faults.append(f"Nothing checks {text} in: {source[:60]}")
    return faults


def _marked_numbers(source):
    quoted = [text for text, _, _ in QUOTE.findall(source)]
    return {abs(_value(text)) for text in quoted + GIVEN.findall(source)}


def _printed_numbers(cell):
    """The numbers in a cell's saved text and tables, which nbval compares with a fresh run."""
    outputs = cell.get("outputs", [])
    printed = " ".join(o.get("text") or o.get("data", {}).get("text/plain", "") for o in outputs)
    return {abs(_value(text)) for text in re.findall(NUMBER, printed)}


def _faults_in_options(source):
    """Each pick-an-answer question has one right option, and gives a verdict on all."""
    questions = re.split(r"(?=<summary>A\. )", source)[1:]
    verdicts = [sorted(OPTION.findall(question)) for question in questions]
    return [
        f"The options say {said}, in: {source[:60]}"
        for said in verdicts
        if len(said) < 2 or said != ["No."] * (len(said) - 1) + ["Yes."]
    ]


def _faults_in_working(source, check, names):
    """A reader who copies the folded working into the answer's cell is told that it is right."""
    working = WORKING.match(source)
    if not working:
        return []
    with redirect_stdout(io.StringIO()) as verdict:
        exec(f"{working[1]}\n{check}", dict(names))
    return [] if "Correct" in verdict.getvalue() else [f"The check refuses: {working[1]}"]


def _value(text):
    return float(text.replace("−", "-").replace(",", ""))


def _typed_numbers(tree):
    constants = [node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)]
    return {value for value in constants if type(value) in (int, float)}
