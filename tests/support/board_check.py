"""Work each line of a class screen's board as a student with a calculator would."""

import math
import re

from webbook.blocks import without_marks
from webbook.board import BOARD, sums_on

AS_PYTHON = {
    r"(?<=\d),(?=\d{3})": "",
    r"([\d.]+)%": r"(\1 / 100)",
    r"√([\d.]+)": r"√(\1)",
    r"<sup>(.*?)</sup>": r"**(\1)",
    "√": "sqrt",
    "−": "-",
    "×": "*",
    "÷": "/",
    "²": "**2",
    "³": "**3",
}
FUNCTIONS = {"sqrt": math.sqrt, "ln": math.log, "exp": math.exp}
RESULT = re.compile(r"([-−]?[\d,]+(?:\.(\d+))?)(%?)\**<!--=")


def faults_on_boards(screens):
    faults = []
    for line in sums_on("\n".join(BOARD.findall(screens))):
        if fault := _fault(line):
            faults.append(f"On the board, {line.name}: {fault}")
    return faults


def without_arithmetic(screens):
    """Leave only the names and rules of each board. Its numbers are checked by their result."""

    def in_words(board):
        return "\n".join(f"{line.name} {line.rule}" for line in sums_on(board[0]))

    return BOARD.sub(in_words, screens)


def _fault(line):
    result = RESULT.search(line.result)
    if not result:
        return "the result needs a mark, <!--= ... -->, to tie it to the lesson's code"
    try:
        worked = _calculate(line.numbers) * (100 if result[3] else 1)
    except (SyntaxError, NameError, TypeError):
        return f"{line.numbers} is not arithmetic"
    # The board's numbers are rounded, so the result's last digit may be one out.
    last_digit = 10 ** -len(result[2] or "")
    if abs(worked - _calculate(result[1])) > last_digit + 1e-9:
        return f"{line.numbers} makes {worked}, not {result[1]}"
    return None


def _calculate(arithmetic):
    code = without_marks(arithmetic)
    for written, python in AS_PYTHON.items():
        code = re.sub(written, python, code)
    return eval(code, {"__builtins__": FUNCTIONS})
