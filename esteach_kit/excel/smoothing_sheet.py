"""The sheet that runs the recursion: SIMPLE, TREND, their seasonal forms, and the rest."""

import math
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from esteach.fit import Fit, run_of, title_of
from esteach.worksheet import Run
from esteach_kit.excel.data_columns import ANY_NUMBER, write_data
from esteach_kit.excel.data_table import AccuracyRows, write_data_table
from esteach_kit.excel.forecast_block import ANSWER_ROWS, write_answer, write_margin
from esteach_kit.excel.line_charts import draw, points
from esteach_kit.excel.sheet import (
    INDEX,
    POSITIVE,
    WEIGHT,
    WHOLE,
    Input,
    Rule,
    Sheet,
    between,
    whole,
)
from esteach_kit.excel.xlsx import Book, Formula

NOT_NEGATIVE = Rule("ISNUMBER(#)*(#>=0)", "a number of zero or more")


def write_smoothing(
    book: Book, name: str, fit: Fit, copied: list[Formula] | None = None, floored: bool = True
) -> Sheet:
    """Write a fit whose data are typed here, or `copied` from a first sheet that has the floor.

    Its indices are on another sheet. The parts of `es.forecast` are not `floored`.
    """
    run = run_of(fit)
    sheet = Sheet(book, name, title_of(fit), fit.y)
    has_floor = floored if copied else run.floor > -math.inf
    write_data(sheet, _headings(run, has_floor), fit.period, copied or _rule_for_data(run))

    sheet.row += ANSWER_ROWS
    _inputs(sheet, run)
    if has_floor and not copied:
        sheet.line("Lowest forecast allowed", run.floor, name="lowest")
    _start_values(sheet, run)
    _forecasts(sheet, fit)
    _corrections(sheet, fit)
    if has_floor:
        write_floored(sheet, run.path.forecast, run.floor, run.skipped)

    accuracy = _accuracy(sheet, fit, "original")
    adjusted_accuracy = _accuracy(sheet, fit, "adjusted") if run.multiplicative else accuracy
    error_lines = _outliers(sheet, fit, adjusted_accuracy)
    margin = Formula("margin", write_margin(sheet, run))
    write_answer(sheet, run.path.forecast, margin, run.floor if has_floor else None)
    draw(sheet, "Errors and control limits", error_lines)
    if fit.method in ("simple", "trend") and not copied:
        write_data_table(sheet, run, accuracy)
    return sheet


def write_floored(sheet: Sheet, forecasts: np.ndarray, floor: float, first: int = 0) -> None:
    """Show forecasts no lower than the cell `lowest`. MAX ignores that cell if it holds text."""
    floored = np.maximum(forecasts, floor)
    sheet.fill_down("floored", "=MAX(lowest,{forecast})", floored, first, bold=True)


def _headings(run: Run, has_floor: bool) -> dict[str, str]:
    """List the columns that this method needs, from left to right."""
    headings: dict[str, str] = {}
    if run.seasonal:
        headings |= {"index": "Seasonal index", "adjusted": "Adjusted", "base": "Adjusted forecast"}
    if has_floor:
        headings |= {"forecast": "Before the floor", "floored": "Forecast"}
    else:
        headings["forecast"] = "Forecast"
    headings["error"] = "Error"
    if run.multiplicative:
        headings["adjusted_error"] = "Adjusted error"
    headings["level"] = "Level"
    if run.has_trend:
        headings["trend"] = "Trend"
    if "season_weight" in run.weights:
        headings["updated"] = "Updated index"
    return headings | {"outlier": "Outlier"}


def _rule_for_data(run: Run) -> Rule:
    if run.multiplicative:
        return POSITIVE
    return NOT_NEGATIVE if run.floor > -math.inf else Rule()


def _inputs(sheet: Sheet, run: Run) -> None:
    sheet.heading("Inputs")
    for key, weight in run.weights.items():
        typed = Input(weight, between(0, 2 if key == "trend_modifier" else 1))
        sheet.line(key.replace("_", " ").capitalize(), typed, name=key, **WEIGHT)
    cycle = len(run.start.indices)
    fewest = {"sobol_collins": 2 * cycle, "seasonal_smoothing": cycle}.get(run.method, 1)
    rule = whole(fewest, "next_period-1", "the last value's number")
    sheet.line("Periods in the warm-up", Input(run.warmup, rule), name="warmup", **WHOLE)
    if run.method in ("sobol_collins", "seasonal_smoothing"):
        gap = f"COUNT({sheet.name}!{sheet.range('actual', cycle)})<{cycle}"
        sheet.check(gap, f"This method starts from the first {cycle} values. Fill them all in.")


def _forecasts(sheet: Sheet, fit: Fit) -> None:
    """Write the first half of the recursion: each period's forecast, and its error."""
    run, table = run_of(fit), fit.table
    put_back, take_out = ("*", "/") if run.multiplicative else ("+", "-")
    forecast = f"{{level-1}}+{_carried_trend(run)}" if run.has_trend else "{level-1}"
    if run.seasonal:
        _down(sheet, run, "base", forecast, table["adjusted_forecast"])
        adjusted = f'=IF({{actual}}="","",{{actual}}{take_out}{{index}})'
        sheet.fill_down("adjusted", adjusted, table["adjusted"].to_numpy())
        indices = [_index(run, t, value) for t, value in enumerate(run.index_used)]
        sheet.fill("index", indices, **_look_of_an_index(run))
        forecast = f"{{base}}{put_back}{{index}}"
    _down(sheet, run, "forecast", forecast, table["forecast"], bold="floored" not in sheet.places)
    _down(sheet, run, "error", 'IF({actual}="",0,{actual}-{forecast})', table["error"].fillna(0))
    if run.multiplicative:
        _down(sheet, run, "adjusted_error", "{error}/{index}", table["adjusted_error"].fillna(0))


def _corrections(sheet: Sheet, fit: Fit) -> None:
    """Write the second half: the level, the trend and the index that each error leaves."""
    run, table = run_of(fit), fit.table
    base = "{base}" if run.seasonal else "{forecast}"
    error = "{adjusted_error}" if run.multiplicative else "{error}"
    _down(sheet, run, "level", f"{base}+level_weight*{error}", table["level"])
    if run.has_trend:
        trend = _carried_trend(run)
        if "trend_weight" in run.weights:
            trend += f"+trend_weight*{error}"
        _down(sheet, run, "trend", trend, table["trend"])
    if "season_weight" not in run.weights:
        return

    share = "{error}/{base}" if run.multiplicative else "{error}"
    updated = f"{{index}}+season_weight*(1-level_weight)*{share}"
    _down(sheet, run, "updated", updated, table["updated_index"], **_look_of_an_index(run))
    opening = "={actual}-start_level"
    if run.method == "seasonal_naive":  # each season's first known value
        opening = "{=INDEX(actuals,MATCH(1,(seasons={season})*ISNUMBER(actuals),0))}"
    sheet.fill_down("updated", opening, run.path.updated_index[: run.skipped])
    if run.multiplicative:
        fallen = f'season_weight*COUNTIFS(forecasts,"<=0",actuals,{ANY_NUMBER})>0'
        sheet.check(fallen, "Forecasts fall to zero. Use additive seasons, or a lower modifier.")


def _down(sheet: Sheet, run: Run, key: str, text: str, values: pd.Series, **look: Any) -> None:
    """Write a formula down a column, from the first period that is forecast."""
    sheet.fill_down(key, f"={text}", values.to_numpy(), first=run.skipped, **look)


def _carried_trend(run: Run) -> str:
    return "trend_modifier*{trend-1}" if "trend_modifier" in run.weights else "{trend-1}"


def _look_of_an_index(run: Run) -> dict[str, Any]:
    return INDEX if run.multiplicative else {}


def _index(run: Run, t: int, value: float) -> Formula:
    """Fetch the index for period `t`: from the sheet Seasons, or from a cycle further up."""
    period = len(run.start.indices)
    learns = "season_weight" in run.weights
    if learns and t >= period:
        return Formula(f"={{updated-{period}}}", value)
    if learns and run.skipped:
        return Formula("={updated}", value)
    return Formula("=INDEX(indices,{season})", value)


class _Start(NamedTuple):
    """A method's formulas for its start values. `values` is how many they are measured on."""

    level: str
    trend: str = ""
    values: int | None = None


def _start_formulas(sheet: Sheet, run: Run) -> _Start:
    """These are esteach/start_values.py, as a spreadsheet would have it."""
    data = "adjusteds" if run.seasonal else "actuals"
    first = f"INDEX({data},1)"
    first_cycle = f"AVERAGE({sheet.range('actual', len(run.start.indices))})"
    mean_step = f"(INDEX({data},start_span)-{first})/(start_span-1)"
    early = '"<="&start_span'
    early_mean = f"AVERAGEIF(periods,{early},{data})"
    early_time = f"AVERAGEIFS(periods,periods,{early},actuals,{ANY_NUMBER})"
    on_the_line = _Start("line_intercept+AVERAGE(averages)", "line_slope")
    if run.multiplicative:
        on_the_line = _Start("line_intercept*AVERAGE(averages)", "line_slope*AVERAGE(averages)")
    by_method = {
        "simple": _Start(f'AVERAGEIF(periods,"<="&warmup,{data})'),
        "trend": _Start(f"{first}-start_trend", mean_step, values=5),
        "theta": _Start(
            f"{early_mean}-start_trend*{early_time}", f"SLOPE({data},periods)/2", values=6
        ),
        "seasonal_smoothing": _Start(first_cycle),
        "holt_winters": on_the_line,
        "sobol_collins": _Start(
            f"{first_cycle}/INDEX(indices_used,2)-start_trend", "SLOPE(Seasons!actuals,periods)"
        ),
        "naive": _Start(first),
        "drift": _Start(first, mean_step, values=len(run.y)),
        "seasonal_naive": _Start("0"),
    }
    return by_method[run.method]


def _start_values(sheet: Sheet, run: Run) -> None:
    start = _start_formulas(sheet, run)
    sheet.heading("Start values")
    if start.values:
        text = f"{{=SMALL(IF(ISNUMBER(actuals),periods),MIN({start.values},COUNT(actuals)))}}"
        last = np.flatnonzero(run.y.notna())[: start.values][-1] + 1
        sheet.line("Measured up to period no.", Formula(text, last), name="start_span", **WHOLE)
    states = {"level": Formula(f"={start.level}", run.start.level)}
    if run.has_trend:
        states["trend"] = Formula(f"={start.trend}", run.start.trend)
    for state, formula in states.items():
        content = Input(formula.value) if f"initial_{state}" in run.given else formula
        sheet.line(state.capitalize(), content, name=f"start_{state}")
        sheet.fill(state, [Formula(f"=start_{state}", formula.value)], first=run.skipped - 1)
    if not run.skipped:
        sheet.fill("date", ["Start"], first=-1, align="right", italic=True)


def _accuracy(sheet: Sheet, fit: Fit, scale: str) -> AccuracyRows:
    """Measure the errors of both samples."""
    accuracy = fit.accuracy(scale)
    errors = "adjusted_errors" if scale == "adjusted" else "errors"
    heading = "Accuracy (adjusted scale)" if scale == "adjusted" else "Accuracy"
    sheet.heading(heading, "Warm-up", "Forecasting")
    rows = AccuracyRows(*range(sheet.row + 1, sheet.row + 6))
    samples = {"B": "(periods<=warmup)", "C": "(periods>warmup)"}
    formulas = {
        "n": "=SUMPRODUCT({sample}*ISNUMBER(actuals)*ISNUMBER(forecasts))",
        "sse": f"=SUMPRODUCT({{sample}}*{errors}^2)",
        "mse": f"={{letter}}{rows.sse}/MAX({{letter}}{rows.n},1)",
        "rmse": f"=SQRT({{letter}}{rows.mse})",
        "mad": f"=SUMPRODUCT({{sample}}*ABS({errors}))/MAX({{letter}}{rows.n},1)",
    }
    # Two decimals would show a tiny MSE as 0.00.
    look: dict[str, Any] = {"num_format": "General"} if accuracy["mse"].max() < 0.1 else {}
    for measure, text in formulas.items():
        texts = [text.format(letter=letter, sample=sample) for letter, sample in samples.items()]
        cells = map(Formula, texts, accuracy[measure])
        if measure == "n":
            sheet.line("Errors counted", *cells, **WHOLE)
        else:
            sheet.line(measure.upper(), *cells, **look)
    return rows


def _outliers(sheet: Sheet, fit: Fit, rows: AccuracyRows) -> dict[str, list[Formula]]:
    """Flag the errors that lie beyond the control limits, and return the lines of their chart."""
    run, limit = run_of(fit), fit.control_limit
    flags = fit.y.index.isin(fit.outliers).astype(int)
    sheet.heading("Outliers")
    text = f"=3*IF(B{rows.n}>0,B{rows.rmse},C{rows.rmse})"
    sheet.line("Control limit (3 × RMSE)", Formula(text, limit), name="control_limit")
    sheet.line("Errors beyond it", Formula("=SUM(outliers)", flags.sum()), **WHOLE)
    error = "adjusted_error" if run.multiplicative else "error"
    beyond = f"=IF(ABS({{{error}}})>control_limit+1E-12*ABS({{forecast}}),1,0)"
    sheet.fill_down("outlier", beyond, flags, first=run.skipped, **WHOLE)
    cell = sheet.from_outside("control_limit")
    return {
        "Error": points(sheet, error, beside="actual"),
        "Upper limit": [Formula(f"={cell}", limit)] * len(flags),
        "Lower limit": [Formula(f"=-{cell}", -limit)] * len(flags),
    }
