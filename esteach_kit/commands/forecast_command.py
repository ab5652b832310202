"""esteach forecast: from a file to a forecast, in a terminal."""

import argparse
import re
import sys
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from esteach import checks
from esteach.backtesting import Backtest
from esteach.forecasting import DEFAULT, forecast, history_of, readable_table
from esteach.intervals import checked_coverage
from esteach.notices import History, bounds_reached, look_over_lightly
from esteach.ranking import METHODS, usual_horizon
from esteach.saving import save
from esteach.series import gaps_already_reported
from esteach_kit.commands import reading_options
from esteach_kit.own_data.weighing_up import (
    backtest_of,
    doubts_about_limits,
    fitted,
    verdict,
)


class _Report(NamedTuple):
    """A forecast, and the lines that are printed before its numbers."""

    result: Any
    history: History
    notices: list[str]
    ranking: list[str]
    method: list[str]


def configure(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("file", type=Path, help="a CSV, TSV, xlsx, xls or ods file")
    add("--horizon", type=int, help="periods to forecast (default: one cycle, or 6)")
    methods = [DEFAULT, *METHODS, "best"]
    add("--method", choices=methods, help="in place of es.forecast; best is the backtest's winner")
    add("--as-is", action="store_true", help="keep in the values that would be left out")
    add("--period", type=int, help="seasons in a cycle, if the dates do not tell; 1 for none")
    add("--coverage", type=float, default=0.95, help="of the intervals (default: 0.95)")
    add("--output", type=Path, help="also write a .xlsx workbook, a .csv table or a .png chart")
    add("--overwrite", action="store_true", help="replace the output file if it exists")
    reading_options.configure(parser)


@gaps_already_reported()  # by the reader's notes
def run(args: argparse.Namespace) -> int:
    """Read, forecast and report. Nothing is printed until all of it has worked."""
    checked_coverage(args.coverage)
    _check_output(args)
    y, description, notes = reading_options.read_file(args)
    horizon = usual_horizon(y, args.period) if args.horizon is None else args.horizon
    checks.count("--horizon", horizon, 1, 10_000)

    if args.method in METHODS:
        history = look_over_lightly(y, args.period, as_is=args.as_is)
        report = _by_method(y, history, args.method, horizon, args.coverage, test=None)
    else:
        report = _ranked(y, horizon, args)
    limits = report.result.interval(horizon, args.coverage)
    notices = [_with_flags(line) for line in report.notices]
    if report.history.was_cut:
        notices.append("To keep every value in, add --as-is.")
    heading = f"Forecasts, with {100 * args.coverage:g}% prediction intervals"
    paragraphs = [
        [description, *notes],
        notices,
        report.ranking,
        report.method,
        [heading, readable_table(limits).to_string()],
    ]
    if args.output:
        paragraphs.append([f"Wrote {_write(args, report.result, limits)}"])

    text = "\n\n".join("\n".join(lines) for lines in paragraphs if lines)
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "replace").decode(encoding))
    return 0


def _ranked(y: pd.Series, horizon: int, args: argparse.Namespace) -> _Report:
    """Give `es.forecast`'s answer, or the winner's if it was asked for, with the ranking."""
    result = forecast(y, horizon, period=args.period, coverage=args.coverage, as_is=args.as_is)
    if result.ranking is None:
        return _Report(result, history_of(result), result.notices, [], result.explanation)
    clear_winner, words = verdict(result)
    if args.method == "best" and result.ranking.best != DEFAULT:
        winner = result.ranking.best
        test = backtest_of(result, winner)
        report = _by_method(y, history_of(result), winner, horizon, args.coverage, test)
        return report._replace(ranking=[repr(result.ranking), words])

    if clear_winner:
        words += " To switch, add --method best."
    if result.ranking.best != DEFAULT:
        words += f" The numbers below are es.forecast's, whose row is called {DEFAULT}."
    about_method = result.explanation + doubts_about_limits(result, backtest_of(result, DEFAULT))
    ranking = [repr(result.ranking), words]
    return _Report(result, history_of(result), result.notices, ranking, about_method)


def _by_method(
    y: pd.Series,
    history: History,
    method: str,
    horizon: int,
    coverage: float,
    test: Backtest | None,
) -> _Report:
    """Fit one of the course's methods, as the textbook has it. `test` is its backtest, if any."""
    fit = fitted(history, method)
    notices = history.notices + bounds_reached(y, fit.interval(horizon, coverage))
    return _Report(fit, history, notices, [], [repr(fit), *doubts_about_limits(fit, test)])


def _with_flags(notice: str) -> str:
    """A notice gives its advice in Python. Here, every="month" is typed --every month."""
    return re.sub(r'\b(every|period)="?(\w+)"?', r"--\1 \2", notice)


def _check_output(args: argparse.Namespace) -> None:
    if args.output is None:
        return
    if args.output.suffix.lower() not in (".xlsx", ".csv", ".png"):
        raise ValueError(f"--output is {args.output}. End it with .xlsx, .csv or .png.")
    if args.output.exists() and args.file.exists() and args.output.samefile(args.file):
        raise ValueError("--output names the data file itself. Choose another name.")
    if args.output.exists() and not args.overwrite:
        raise ValueError(f"{args.output} already exists. Choose another name, or add --overwrite.")


def _write(args: argparse.Namespace, result: Any, limits: pd.DataFrame) -> Path:
    suffix = args.output.suffix.lower()
    if suffix == ".xlsx":
        return result.to_excel(args.output, horizon=len(limits), overwrite=args.overwrite)
    if suffix == ".csv":
        return save(args.output, limits.to_csv().encode(), suffix, args.overwrite)
    from esteach.charts import fan  # matplotlib is slow to load, and only a picture needs it

    return fan(result, len(limits), args.coverage).save(args.output, overwrite=args.overwrite)
