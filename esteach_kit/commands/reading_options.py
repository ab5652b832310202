"""The flags that say how to read a file, and the reader's questions put as flags."""

import argparse
import os
import re
import shlex
import sys
from dataclasses import fields
from typing import Any

from esteach_kit.reading import Reading, progress, read
from esteach_kit.reading.ambiguity import Ambiguous
from esteach_kit.reading.keywords import EVERY, REPEATS, Keywords

WINDOWS = os.name == "nt"
# What some shell still acts on between double quotes. PowerShell takes curly quotes for straight.
_ACTIVE_IN_QUOTES = re.compile(r'["`!“”„]|\$[^ )]|\\(\W|$)|%.*%')


def configure(parser: argparse.ArgumentParser) -> None:
    """Declare the flags."""
    parser.add_argument(
        "--every", choices=EVERY, help="add up the rows of each such period, as for a till roll"
    )
    add = parser.add_argument_group("needed only when a message asks").add_argument
    add("--column", help="its heading or its number from 1; a row's label if time runs across")
    add("--dates", metavar="COLUMN", help="the column of dates, if there are several")
    add(
        "--where",
        action="append",
        metavar="HEADING=LABEL",
        type=_condition,
        help="keep one series of a long table, as in store=North; may be repeated",
    )
    add("--sheet", help="its name, or its number from 1")
    add("--decimal", choices=".,", metavar="MARK", help="the decimal mark: . or ,")
    add("--dayfirst", action=argparse.BooleanOptionalAction, help="is 01/02 the 1st of February?")
    add("--repeats", choices=REPEATS, help="how to combine a period's rows (with --every: sum)")
    add("--blanks", choices=("gap", "skip"), help="what an empty row among undated values is")
    add("--encoding", help="such as cp1250, if a heading comes out garbled")


def read_file(args: argparse.Namespace) -> Reading:
    """Return the series in `args.file`, a description of it, and notes on what was mended."""
    keywords = {field.name: getattr(args, field.name) for field in fields(Keywords)}
    keywords["where"] = dict(args.where or ())
    try:
        with progress.on_one_line(sys.stderr) as show:
            reading = read(args.file, show, **keywords)
    except Ambiguous as question:
        raise ValueError(f"{question.cause} Add {question.listed(_flag)}.") from question
    notes = [re.sub(r'repeats="(\w+)"', r"--repeats \1", note) for note in reading.notes]
    return reading._replace(notes=notes)


def _condition(text: str) -> tuple[str, str]:
    """Split at the first equals sign. One that is part of the heading is written twice."""
    match = re.fullmatch(r"(?P<heading>(?:[^=]|==)+)=(?P<label>.*)", text, re.S)
    if not match:
        raise argparse.ArgumentTypeError(f"write {text!r} as a heading and a label: store=North")
    return match["heading"].replace("==", "="), match["label"]


def _flag(keyword: str, value: Any) -> str:
    """Write one answer to a question as it would be typed."""
    if keyword == "dayfirst":
        return "--dayfirst" if value else "--no-dayfirst"
    if keyword == "where":  # the conditions before the last are on the command line already
        heading, label = list(value.items())[-1]
        value = f"{heading.replace('=', '==')}={label}"
    text = "".join(filter(str.isprintable, value))
    joiner = "=" if text.startswith("-") else " "  # or the value would be taken for a flag
    return f"--{keyword}{joiner}{_quoted(text)}"


def _quoted(text: str) -> str:
    """Quote a name from the file, so that pasting it into a terminal can run nothing."""
    if not _ACTIVE_IN_QUOTES.search(text):
        return f'"{text}"'
    if not WINDOWS:
        return shlex.quote(text)
    # PowerShell's quoting, which cmd ignores: so what cmd would act on is struck out.
    harmless = re.sub("[&|<>^%‘’‚‛]", "?", text)
    return "'" + harmless.replace("'", "''") + "'"
